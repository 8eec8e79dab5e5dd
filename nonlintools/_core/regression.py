"""A regression with lags, declared in Python and fitted in compiled code.

A kernel fills the rows of a workspace with its variables, each at its own date. `design` says
which rows, at which lags, enter a regression, and `regress` chooses the lags and fits it.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .jit import Floats, Integers, kernel
from .lags import AIC, FIXED, PRUNE, RULES, T_STAT, Lags
from .linalg import dot, factor, solve_transposed, t_ratio
from .memory import zeros

# The rows that every workspace has. A test's own rows start at EXTRA.
ONE, TIME, LEVEL, CHANGE, EXTRA = range(5)
DETERMINISTIC = ((ONE, 0), (TIME, 0))

_RULE, _LEAST, _REACH, _ORIGIN, _DEPENDENT, _TERMS, _HEADER = range(7)
_NORMAL_10 = 1.6448536269514722  # two-sided critical values
_NORMAL_5 = 1.959963984540054


class Workspace(NamedTuple):
    """Memory that a kernel reuses from one series to the next."""

    rows: Floats
    flat: Floats
    columns: Integers
    r: Floats
    spare: Floats


def design(
    nobs: int,
    terms: Sequence[tuple[int, int]],
    lags: Lags,
    *,
    least: int = 0,
    reach: int = 1,
    dependent: int = CHANGE,
    origin: int = 1,
) -> Integers:
    """Declare the regression of row `dependent` on its own `lags` and on `terms`.

    Each term is a row and a lag; tested terms come last. A search keeps at `least` so many lags.
    The terms exist from time `reach` on, and the dependent variable from time `origin`.
    """
    header = [RULES[lags.rule], least, reach, origin, dependent * nobs, len(terms)]
    return np.array([*header, *[row * nobs - lag for row, lag in terms], *lags.lags], np.int64)


@kernel
def workspace(nobs: int, rows: int, plan: Integers) -> Workspace:
    """Make a workspace of so many `rows`, large enough for `plan` and for any smaller design."""
    table = zeros((rows, nobs))
    for t in range(nobs):
        table[ONE, t] = 1.0
        table[TIME, t] = (t - 0.5 * (nobs - 1)) / nobs
    size = len(plan)
    columns = np.empty(size, np.int64)
    return Workspace(table, table.ravel(), columns, np.empty((size, size)), np.empty(size))


@kernel
def load(work: Workspace, y: Floats, trend: int) -> float:
    """Put `y`, less its `trend` terms and in units of its own size, into LEVEL and CHANGE.

    Returns that size, the root mean square.
    """
    level, change, time = work.rows[LEVEL], work.rows[CHANGE], work.rows[TIME]
    nobs = len(y)
    mean = dot(y, work.rows[ONE]) / nobs if trend else 0.0
    for t in range(nobs):
        level[t] = y[t] - mean
    if trend == 2:
        slope = dot(level, time) / dot(time, time)
        for t in range(nobs):
            level[t] -= slope * time[t]
    size = math.sqrt(dot(level, level) / nobs)
    inverse = 1.0 / size
    for t in range(nobs):
        level[t] *= inverse
    later, changes = level[1:], change[1:]
    for t in range(nobs - 1):
        changes[t] = later[t] - level[t]
    return size


@kernel
def multiply(work: Workspace, into: int, left: int, right: int) -> None:
    """Set one row to the product of two others."""
    out, a, b = work.rows[into], work.rows[left], work.rows[right]
    for t in range(len(out)):
        out[t] = a[t] * b[t]


@kernel
def _fit_all_lags(work: Workspace, plan: Integers, terms: int) -> int:
    """Factor the first `terms` terms, then every candidate lag. Returns the rows, or 0."""
    count = len(plan) - _HEADER - plan[_TERMS]
    for j in range(terms):
        work.columns[j] = plan[_HEADER + j]
    for lag in range(1, count + 1):
        work.columns[terms + lag - 1] = plan[_DEPENDENT] - lag
    work.columns[terms + count] = plan[_DEPENDENT]
    nobs = work.rows.shape[1]
    start = max(plan[_REACH] if terms else 0, plan[_ORIGIN] + count)
    fitted = factor(work.flat, work.columns, terms + count + 1, start, nobs, work.r)
    return nobs - start if fitted else 0


@kernel
def _search(work: Workspace, plan: Integers) -> int:
    """The number of lags, from one factorisation on a common sample; -1 if it is degenerate."""
    terms = plan[_TERMS]
    n = _fit_all_lags(work, plan, terms)
    if not n:
        return -1
    k, r = len(plan) - _HEADER, work.r
    # Comparing RSS·exp(penalty·lags/n) ranks the candidates as the criterion does, with no logs.
    step = math.exp((2.0 if plan[_RULE] == AIC else math.log(n)) / n)
    rss = lowest = r[k, k] * r[k, k]
    best, reward = k - terms, 1.0
    for j in range(k - 1, terms + plan[_LEAST] - 1, -1):
        gain = r[j, k] * r[j, k]
        if plan[_RULE] == T_STAT:
            if gain * (n - j - 1) > _NORMAL_10**2 * rss:
                break
            best = j - terms
        else:
            reward /= step
            if (rss + gain) * reward <= lowest:
                best, lowest = j - terms, (rss + gain) * reward
        rss += gain
    return best


@kernel
def prune(work: Workspace, plan: Integers) -> int:
    """Keep the lags that are significant at 5% in an autoregression on all of them.

    Their offsets go to the front of the workspace's columns. Returns their number, or -1.
    """
    k = len(plan) - _HEADER - plan[_TERMS]
    n = _fit_all_lags(work, plan, np.int64(0))  # type: ignore[arg-type]
    if not n:
        return -1
    kept, row = 0, work.spare
    for j in range(k):
        for m in range(k):
            row[m] = m == j
        solve_transposed(work.r, k, row)  # row j of the inverse of R
        ratio = 0.0
        for m in range(j, k):
            ratio += row[m] * t_ratio(work.r, m, k, n)
        if ratio * ratio > _NORMAL_5**2 * dot(row[:k], row[:k]):
            work.columns[kept] = plan[_DEPENDENT] - (j + 1)
            kept += 1
    return kept


@kernel
def lag_count(work: Workspace, plan: Integers) -> int:
    """Apply the plan's rule, and put the chosen lags' offsets at the front of the columns."""
    first = _HEADER + plan[_TERMS]
    if plan[_RULE] == PRUNE:
        return prune(work, plan)
    count = len(plan) - first if plan[_RULE] == FIXED else _search(work, plan)
    for j in range(count):
        work.columns[j] = plan[_DEPENDENT] - plan[first + j]
    return count


@kernel
def refit(work: Workspace, plan: Integers, count: int) -> tuple[int, int]:
    """Fit the terms with the `count` lags at the front of the columns, on the longest sample.

    Returns the numbers of regressors and of rows. No rows means a degenerate regression.
    """
    if count < 0:
        return 0, 0
    k = count + plan[_TERMS]
    for j in range(plan[_TERMS]):
        work.columns[count + j] = plan[_HEADER + j]
    work.columns[k] = plan[_DEPENDENT]
    longest = plan[_DEPENDENT] - work.columns[count - 1] if count else 0
    start, nobs = max(plan[_REACH], plan[_ORIGIN] + longest), work.rows.shape[1]
    return k, nobs - start if factor(work.flat, work.columns, k + 1, start, nobs, work.r) else 0


@kernel
def regress(work: Workspace, plan: Integers) -> tuple[int, int, int]:
    """Choose the lags and fit. Returns the numbers of regressors, of rows and of lags.

    The workspace then holds the factor of: the lags, the terms, the dependent variable.
    """
    count = lag_count(work, plan)
    k, n = refit(work, plan, count)
    return k, n, count


@kernel
def pruned_lags(y: Floats, trend: int, plan: Integers) -> Integers:
    """The lags that pruning keeps for one series."""
    work = workspace(len(y), EXTRA, plan)
    load(work, y, trend)
    kept = work.columns[: max(prune(work, plan), 0)]
    for j in range(len(kept)):
        kept[j] = plan[_DEPENDENT] - kept[j]
    return kept
