"""F_k on raw powers, by a solver that drops the columns which it takes to be collinear."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._regression.linalg import dot
from .._runtime.jit import Floats, kernel, routine

TOLERANCE = 1e-11  # for r_ii²/r_11²; fitted to the 10% values for k = 4 and 5


@routine
def _explained(gram: Floats) -> tuple[float, int]:
    """The explained sum of squares, and the rank, by elimination with the largest pivot first.

    Its pivots are the squared diagonal of a pivoted QR factorisation. `gram` is X'X with X'y for a
    last column, and is used up.
    """
    terms, explained, least = len(gram), 0.0, 0.0
    for rank in range(terms):
        j = 0
        for m in range(terms):
            j = m if gram[m, m] > gram[j, j] else j
        least = least if rank else TOLERANCE * gram[j, j]
        if gram[j, j] < least:
            return explained, rank
        explained += gram[j, terms] * gram[j, terms] / gram[j, j]
        for m in range(terms):
            share = gram[m, j] / gram[j, j] if m != j else 0.0
            for c in range(terms + 1):
                gram[m, c] -= share * gram[j, c]
        for c in range(terms + 1):
            gram[j, c] = 0.0
    return explained, terms


@kernel
def _raw_powers(batch: Floats, lowest: int, powers: Floats, gram: Floats, out: Floats) -> None:
    """The last row of `powers` is room for the changes."""
    n, terms, change = batch.shape[1] - 1, len(gram), powers[-1]
    for i in range(len(batch)):
        y, later, scale = batch[i], batch[i, 1:], 1 / math.sqrt(n + 1)
        for t in range(n):
            change[t] = later[t] - y[t]
        for j in range(1, lowest + terms):
            new, last = powers[j], powers[j - 1]
            for t in range(n):
                new[t] = last[t] * y[t] * scale
        for total in range(2 * terms - 1):  # an entry depends only on the sum of its two powers
            moment = dot(powers[lowest + total // 2], powers[lowest + total - total // 2])
            for j in range(max(0, total - terms + 1), min(terms, total + 1)):
                gram[j, total - j] = moment
        for j in range(terms):
            gram[j, terms] = dot(powers[lowest + j], change)
        explained, rank = _explained(gram)
        out[i, 0], out[i, 1] = n * explained / (dot(change, change) - explained), rank


@dataclass(frozen=True)
class WithRankLoss:
    """The statistic, and the number of columns kept, with powers of y/√T as regressors."""

    k: int
    zero_root: bool

    def __call__(self, series: Floats, rng: Any = None) -> Floats:
        out, lowest = np.empty((len(series), 2)), 2 * self.zero_root
        powers, terms = np.ones((2 * self.k + 3, series.shape[1] - 1)), 2 * self.k + 2 - lowest
        _raw_powers(series, lowest, powers, np.empty((terms, terms + 1)), out)
        return out
