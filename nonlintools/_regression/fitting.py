"""Regressions with lags, declared in Python and fitted in compiled code.

Regressions that are declared together share one matrix of cross products, taken once for each
series over the dates that all of them have. Each fit copies its part of that matrix, adds the few
earlier dates that it has besides, and factors it. A lag search and its refit thus make no second
pass over the data.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from .._runtime.jit import Floats, Integers, routine
from .lags import AIC, FIXED, GIVEN, RULES, T_STAT, Lags
from .linalg import PADDING, cholesky, cross_products, reflect, scratch
from .variables import CHANGE

_RULE, _LEAST, _REACH, _TERMS, _COUNT, _HEADER = range(6)
_NORMAL_10 = 1.6448536269514722  # the two-sided critical value
_NONE_GIVEN = np.zeros((0, 0), np.int64)


class Regression(NamedTuple):
    """A dependent variable on its own `lags` and on `terms`.

    Each term is a row of variables and a lag; tested terms come last. A search keeps at `least` so
    many lags. The terms exist from time `reach` on.
    """

    terms: tuple[tuple[int, int], ...]
    lags: Lags
    least: int = 0
    reach: int = 1


class Fit(NamedTuple):
    """Some regressions, and the memory in which they are fitted.

    `table` has the offset of every distinct column: the terms, the `dependent` variable, its lags.
    A row of `plans` is a header, then one regression's terms and lags as places in that table.
    After a fit, `r` is the factor of its `columns`: the lags, the terms, the dependent variable.
    """

    flat: Floats
    table: Integers
    plans: Integers
    given: Integers
    places: np.ndarray
    columns: Integers
    products: Floats
    r: Floats
    block: Floats
    nobs: int
    dependent: int
    origin: int
    shared: int
    consecutive: bool


@lru_cache(maxsize=256)
def _layout(
    nobs: int, regressions: tuple[Regression, ...], dependent: int, origin: int
) -> tuple[Integers, Integers, tuple[Any, ...]]:
    terms = list(dict.fromkeys(term for each in regressions for term in each.terms))
    lags = sorted({lag for each in regressions for lag in each.lags.lags})
    table = [row * nobs - lag for row, lag in [*terms, *((dependent, lag) for lag in [0, *lags])]]
    plans = np.zeros((len(regressions), _HEADER + len(table)), np.int64)
    for plan, each in zip(plans, regressions, strict=True):
        places = [terms.index(term) for term in each.terms]
        places += [len(terms) + 1 + lags.index(lag) for lag in each.lags.lags]
        header = RULES[each.lags.rule], each.least, each.reach, len(each.terms), len(each.lags.lags)
        plan[: _HEADER + len(places)] = *header, *places
    longest = max(lags, default=0)
    shared = max(origin + longest, *(each.reach for each in regressions))
    sizes = nobs, len(terms), origin, shared, longest == len(lags)
    return np.array(table + table[-1:] * PADDING, np.int64), plans, sizes


def declare(
    rows: Floats,
    *regressions: Regression,
    dependent: int = CHANGE,
    origin: int = 1,
    given: Integers | None = None,
) -> Fit:
    """Prepare regressions of the row `dependent`, which exists from time `origin` on.

    Where another kernel has applied the lag rule, a row of `given` has a series' number of lags,
    and then their positions among the candidates.
    """
    table, plans, sizes = _layout(rows.shape[1], regressions, dependent, origin)
    size, given = len(table), _NONE_GIVEN if given is None else given
    # An unsigned index needs no check for a negative one. Any stale column must be a valid one.
    indices = np.empty(size, np.uint32), table.copy()
    matrices = np.empty((size, size)), np.empty((size, size)), scratch(size)
    return Fit(rows.reshape(-1), table, plans, given, *indices, *matrices, *sizes)


def cost(nobs: int, terms: int, lags: int) -> float:
    """Roughly the seconds that one regression takes on one slow core."""
    k = terms + lags + 1
    return 1e-9 * (nobs * (4 + (terms + 1) * (3 + k / 5)) + k * k * (10 + k / 8))


@routine
def measure(fit: Fit, lags: int) -> None:
    """Take the cross products of the terms, the dependent variable and its first `lags` lags."""
    flat, table, products, first = fit.flat, fit.table, fit.products, fit.dependent + 1
    k = first + lags
    rows = first if fit.consecutive else k
    cross_products(flat, table, rows, k, fit.shared, fit.nobs, products)
    # Lagging both columns of a product changes only its end terms.
    for i in range(rows, k):
        entering, leaving = flat[table[i] + fit.shared], flat[table[i] + fit.nobs]
        for j in range(i, k):
            ends = entering * flat[table[j] + fit.shared] - leaving * flat[table[j] + fit.nobs]
            products[i, j] = products[i - 1, j - 1] + ends
        if not products[i, i] > 1e-3 * products[i - 1, i - 1]:
            products[i, i] = math.nan  # an outlier left the sum and took its digits along
    for j in range(k):
        for i in range(j):
            products[j, i] = products[i, j]


@routine
def factor(fit: Fit, k: int, start: int) -> int:
    """Factor the first `k` places and the dependent variable, from time `start` on.

    Returns the number of rows, or 0 for collinear regressors or a perfect fit.
    """
    flat, places, columns, r = fit.flat, fit.places, fit.columns, fit.r
    places[k] = fit.dependent
    for j in range(k + 1):
        columns[j], products = fit.table[places[j]], fit.products[places[j]]
        for i in range(j + 1):
            r[i, j] = products[places[i]]
    if start < fit.shared:
        cross_products(flat, columns, k + 1, k + 1, start, fit.shared, fit.block)
        for j in range(k + 1):
            for i in range(j + 1):
                r[i, j] += fit.block[i, j]
    if cholesky(r, k + 1) or reflect(flat, columns, k + 1, start, fit.nobs, fit.block, r):
        return fit.nobs - start
    return 0


@routine
def choose(fit: Fit, which: int) -> int:
    """The number of lags by a rule that needs one factorisation; -1 if that is degenerate."""
    plan = fit.plans[which]
    terms, best = plan[_TERMS], plan[_COUNT]
    if plan[_RULE] == FIXED:
        return best
    k, r = terms + best, fit.r
    for j in range(k):
        fit.places[j] = plan[_HEADER + j]
    n = factor(fit, k, max(plan[_REACH], fit.origin + best))
    if not n:
        return -1
    # Comparing RSS·exp(penalty·lags/n) ranks the candidates as the criterion does, with no logs.
    step = math.exp((2.0 if plan[_RULE] == AIC else math.log(n)) / n)
    rss = lowest = r[k, k] * r[k, k]
    reward = 1.0
    for j in range(k - 1, terms + plan[_LEAST] - 1, -1):
        gain = r[j, k] * r[j, k]
        if plan[_RULE] == T_STAT:
            if gain * (n - j - 1) > _NORMAL_10 * _NORMAL_10 * rss:
                break
            best = j - terms
        else:
            reward /= step
            if (rss + gain) * reward <= lowest:
                best, lowest = j - terms, (rss + gain) * reward
        rss += gain
    return best


@routine
def regress(fit: Fit, which: int, series: int) -> tuple[int, int, int]:
    """Choose one regression's lags, and fit it on the longest sample that they leave.

    Regression 0 must come first: it takes the cross products. Returns the numbers of regressors,
    of rows and of lags. No rows means a degenerate regression.
    """
    plan, places = fit.plans[which], fit.places
    terms, is_given = plan[_TERMS], plan[_RULE] == GIVEN
    count = fit.given[series, 0] if is_given else 0
    if which == 0:
        lags = len(fit.table) - PADDING - fit.dependent - 1
        if is_given and len(fit.plans) == 1:
            lags = fit.given[series, count] + 1 if count > 0 else 0
        measure(fit, lags)
    if not is_given:
        count = choose(fit, which)
    if count < 0:
        return 0, 0, 0
    longest = 0
    for j in range(count):
        places[j] = plan[_HEADER + terms + (fit.given[series, 1 + j] if is_given else j)]
        longest = fit.table[fit.dependent] - fit.table[places[j]]
    for j in range(terms):
        places[count + j] = plan[_HEADER + j]
    return count + terms, factor(fit, count + terms, max(plan[_REACH], fit.origin + longest)), count
