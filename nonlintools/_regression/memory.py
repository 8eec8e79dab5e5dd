"""Estimate the memory parameter d of an ARFI(p, d), for many series at once.

For each d on a grid the series is fractionally differenced, its equally differenced deterministic
terms are taken out, and autoregressions of every order are fitted to what is left. A parabola
through the three lowest log sums of squares places each order's minimum between the nodes.
"""

import math
from functools import lru_cache

import numpy as np
from scipy import fft

from .._runtime.jit import Floats, Integers, kernel, routine
from .fitting import Fit, Regression, declare, regress
from .fractional import padded_length, transfer
from .lags import Lags, up_to
from .linalg import dot
from .variables import CHANGE, variables

HIGHEST_ORDER = 3
_PER_UNIT = 8
GRID = np.arange(-2, 11) / _PER_UNIT  # −0.25 to 1.25


@routine
def remove_terms(u: Floats, terms: Floats) -> None:
    """Take the rows of `terms`, which it makes orthogonal, out of `u` by least squares."""
    for j in range(len(terms)):
        term = terms[j]
        for m in range(j + 1, len(terms) + 1):
            other = terms[m] if m < len(terms) else u
            weight = dot(other, term) / dot(term, term)
            for t in range(len(term)):
                other[t] -= weight * term[t]


def filtered_terms(d: Floats, nobs: int, count: int) -> Floats:
    """(1 − L)^d applied to a constant and to time: `count` rows for each d."""
    j, out = np.arange(1, nobs), np.ones((len(d), count, nobs))
    for m in range(count):  # the m-fold sum of a constant has the weights of (1 − L)^(d − 1 − m)
        np.cumprod((j + m - d[:, None]) / j, axis=1, out=out[:, m, 1:])
    return out


@lru_cache(maxsize=4)
def _bases(nobs: int, count: int) -> Floats:
    """The filtered terms at each node, orthonormal."""
    return np.linalg.qr(filtered_terms(GRID, nobs, count).swapaxes(1, 2))[0].swapaxes(1, 2).copy()


@kernel
def _log_rss(batch: Floats, again: bool, basis: Floats, u: Floats, fit: Fit, out: Floats) -> None:
    """For each order. The rows of `batch` may be too long, and are differenced `again` if asked."""
    for i in range(len(batch)):
        x, later, rest = batch[i], batch[i, 1:], u[1:]
        u[0], share = x[0], 1.0 if again else 0.0
        for t in range(len(rest)):
            rest[t] = later[t] - share * x[t]
        for term in basis:
            weight = dot(u, term)
            for t in range(len(u)):
                u[t] -= weight * term[t]
        k, n, _ = regress(fit, 0, i)
        rss = 0.0 if n else math.nan
        for order in range(k, -1, -1):
            rss += fit.r[order, k] * fit.r[order, k]
            out[i, order] = math.log(rss)


def _profiles(levels: Floats, spectrum: np.ndarray, count: int) -> Floats:
    """The log sum of squares by node, series and order."""
    nobs, out = levels.shape[1], np.empty((len(GRID), len(levels), HIGHEST_ORDER + 1))
    rows, lags = variables(nobs), Lags("fixed", up_to(HIGHEST_ORDER))
    fit, bases = declare(rows, Regression((), lags), origin=0), _bases(nobs, count)
    for node, d in enumerate(GRID[:_PER_UNIT]):
        u = (
            fft.irfft(spectrum * transfer(d, nobs), padded_length(nobs), overwrite_x=True)
            if d
            else levels
        )
        for j in range(node, len(GRID), _PER_UNIT):  # d + 1 needs no second transform
            _log_rss(u, j > node, bases[j], rows[CHANGE], fit, out[j])
    return out


def estimate_memory(levels: Floats, spectrum: np.ndarray, count: int) -> tuple[Floats, Integers]:
    """Each series' d, or NaN, and its order by BIC. `spectrum` is the padded FFT of `levels`."""
    profiles, n = _profiles(levels, spectrum, count), levels.shape[1] - HIGHEST_ORDER
    middle = profiles.argmin(axis=0).clip(1, len(GRID) - 2)
    left, centre, right = np.take_along_axis(profiles, middle + np.arange(-1, 2)[:, None, None], 0)
    slope, bend = (right - left) / 2, left + right - 2 * centre
    step = np.clip(-slope / np.maximum(bend, 1e-12), -1, 1)
    lowest = centre + step * (slope + step * bend / 2)
    order = (n * lowest + math.log(n) * np.arange(HIGHEST_ORDER + 1)).argmin(axis=1)
    return (GRID[middle] + step / _PER_UNIT)[np.arange(len(order)), order], order
