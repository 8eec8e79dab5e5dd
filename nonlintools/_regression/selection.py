"""Lag rules that have a regression of their own, and are applied before a test's.

Each gives a row for each series: its number of lags, or -1 if the regression is degenerate, and
then their positions among the candidates.
"""

import numpy as np

from .._runtime.jit import Floats, Integers, kernel
from .deterministic import Deterministic
from .fitting import Fit, Regression, declare, regress
from .lags import Lags
from .linalg import dot, solve_transposed, t_ratio
from .variables import load, variables

_NORMAL_5 = 1.959963984540054  # the two-sided critical value


@kernel
def _prune(batch: Floats, powers: int, rows: Floats, fit: Fit, out: Integers) -> None:
    row = fit.block[0]
    for i in range(len(batch)):
        load(rows, batch[i], powers)
        k, n, _ = regress(fit, 0, i)
        kept = 0 if n else -1
        for j in range(k if n else 0):
            for m in range(k):
                row[m] = m == j
            solve_transposed(fit.r, k, row)  # row j of the inverse of R
            ratio = 0.0
            for m in range(j, k):
                ratio += row[m] * t_ratio(fit.r, m, k, n)
            if ratio * ratio > _NORMAL_5 * _NORMAL_5 * dot(row[:k], row):
                kept += 1
                out[i, kept] = j
        out[i, 0] = kept


def pruned(batch: Floats, terms: Deterministic, lags: Lags) -> Integers:
    """The lags that are significant at 5% in an autoregression of the changes on all of them."""
    rows, out = variables(batch.shape[1]), np.zeros((len(batch), 1 + len(lags.lags)), np.int64)
    fit = declare(rows, Regression((), Lags("fixed", lags.lags)))
    _prune(batch, terms.count, rows, fit, out)
    return out


def first_lags(counts: np.ndarray, candidates: int) -> Integers:
    """The rows that stand for the first so many lags."""
    out = np.tile(np.arange(-1, candidates), (len(counts), 1))
    out[:, 0] = counts
    return out


def selected(batch: Floats, terms: Deterministic, lags: Lags) -> Integers | None:
    """Apply the rule, unless it is one that a test's own regression applies."""
    return pruned(batch, terms, lags) if lags.rule == "prune" else None
