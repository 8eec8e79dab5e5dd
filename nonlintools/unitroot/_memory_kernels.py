"""The kernels of the long-memory tests.

Each takes series y, already demeaned or detrended, and their fractional differences u. The part
of u_t that is known a period earlier is z_t = u_t − y_t; a `sign` of −1 gives the z of the
paper's text.
"""

import math

from .._regression.fitting import Fit, regress
from .._regression.linalg import dot, solve_transposed, wald
from .._regression.variables import EXTRA
from .._runtime.jit import Floats, Integers, kernel, routine

U, Z, OTHER = EXTRA, EXTRA + 1, EXTRA + 2  # the rows of variables
SCALE, AVG, EXP, SUP = range(3, 7)  # the output's columns

_REDUNDANT = 1e-13  # a regime with less of its own variation than this is left out


@routine
def _load(rows: Floats, y: Floats, u: Floats, sign: float) -> None:
    differenced, z = rows[U], rows[Z]
    for t in range(len(y)):
        differenced[t], z[t] = u[t], sign * (u[t] - y[t])


@kernel
def star(
    levels: Floats,
    sizes: Floats,
    u: Floats,
    sign: float,
    terms: int,
    rows: Floats,
    fit: Fit,
    out: Floats,
) -> None:
    """STAR₁ (one term, y³ + z in the series' own units) or STAR₂ (two terms)."""
    other, z = rows[OTHER, 1:], rows[Z, 1:]
    for i in range(len(levels)):
        y = levels[i]
        _load(rows, y, u[i], sign)
        mixed = 1 / (1 + sizes[i] ** 2) if terms == 1 else 0.0
        cubic = sizes[i] ** 2 * mixed if terms == 1 else 1.0
        for t in range(len(other)):
            other[t] = cubic * y[t] * y[t] * y[t] + mixed * z[t]
        k, n, lags = regress(fit, 0, i)
        if n:
            out[i, 0], out[i, 1], out[i, 2] = wald(fit.r, terms, k, n), lags, n
            out[i, SCALE] = sizes[i] * fit.r[k, k] / math.sqrt(n - k)


@routine
def _regimes(
    rows: Floats, fit: Fit, y: Floats, side: int, cuts: Floats, k: int, n: int, out: Floats
) -> None:
    """Describe x = y_{t-1}·1(beyond the cut), for each cut, in the terms of the fitted factor.

    Beyond means side·y > cut, or |y| > cut if `side` is zero. A row of `out` holds the
    coordinates of x along the k regressors and the residual, then the sum of squares that the
    regressors leave of x, then its whole sum of squares.
    """
    nobs = len(y)
    last, x = y[nobs - n - 1 :], rows[OTHER, :n]
    for g in range(len(cuts)):
        cut, row = cuts[g], out[g]
        for t in range(n):
            distance = side * last[t] if side else abs(last[t])
            x[t] = last[t] if distance > cut else 0.0
        for j in range(k + 1):
            row[j] = dot(x, fit.flat[fit.columns[j] + nobs - n :])
        solve_transposed(fit.r, k + 1, row)
        row[k + 2] = dot(x, x)
        row[k + 1] = row[k + 2] - dot(row[:k], row)


@routine
def _explained(r: Floats, k: int, terms: int, one: Floats, other: Floats) -> float:
    """The sum of squares that SETAR with so many `terms` explains, beyond the lags."""
    zz, zu, uu = r[k - 1, k - 1], r[k - 1, k], r[k, k]
    left, cross = one[k + 1], one[k] * uu
    if terms == 1:
        along_z = one[k - 1] + zz
        return (along_z * zu + cross) ** 2 / (max(left, 0.0) + along_z * along_z)
    explained, weight, shared = zu * zu, 0.0, 0.0
    if left > _REDUNDANT * one[k + 2]:
        explained += cross * cross / left
        shared = -dot(one[:k], other)  # the two regimes never overlap
        weight = shared / left
    if terms == 3:
        left = other[k + 1] - weight * shared
        if left > _REDUNDANT * other[k + 2]:
            explained += (other[k] * uu - weight * cross) ** 2 / left
    return explained


@kernel
def setar(
    levels: Floats,
    sizes: Floats,
    u: Floats,
    sign: float,
    terms: int,
    below: Floats,
    above: Floats,
    pairs: Integers,
    rows: Floats,
    fit: Fit,
    regimes: Floats,
    statistics: Floats,
    out: Floats,
) -> None:
    """Summarise the Wald statistic of SETAR₁, ₂ or ₃ over a grid of thresholds.

    Row i of `above` holds series i's cuts for y or |y|, and of `below` its cuts for −y. Each row
    of `pairs` picks one from `above` and one from `below`. `regimes` and `statistics` are room to
    work in.
    """
    upper, lower = regimes[0], regimes[1]
    for i in range(len(levels)):
        _load(rows, levels[i], u[i], sign)
        k, n, lags = regress(fit, 0, i)
        if not n:
            continue
        _regimes(rows, fit, levels[i], 1 if terms == 3 else 0, above[i], k, n, upper)
        if terms == 3:
            _regimes(rows, fit, levels[i], -1, below[i], k, n, lower)
        restricted = fit.r[k - 1, k] ** 2 + fit.r[k, k] ** 2
        total = largest = exponential = 0.0
        for g in range(len(pairs)):
            gain = _explained(fit.r, k, terms, upper[pairs[g, 0]], lower[pairs[g, 1]])
            perfect = restricted - gain < _REDUNDANT * restricted
            statistics[g] = math.nan if perfect else n * gain / (restricted - gain)
            total, largest = total + statistics[g], max(largest, statistics[g])
        if math.isnan(total):
            continue
        for statistic in statistics:
            exponential += math.exp((statistic - largest) / 2)
        out[i, 1], out[i, 2], out[i, SCALE] = lags, n, sizes[i] * fit.r[k, k] / math.sqrt(n - k)
        out[i, AVG], out[i, SUP] = total / len(pairs), largest
        out[i, EXP] = largest + 2 * math.log(exponential / len(pairs))
