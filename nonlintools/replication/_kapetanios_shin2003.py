"""Kapetanios and Shin (2003)."""

from dataclasses import replace
from functools import cache
from operator import itemgetter
from typing import Any

import numpy as np

from .._procedures.procedure import ROWS, STATISTIC
from .._runtime.jit import Floats
from ..dgp import ARFI, ESTAR, SETAR, Process
from ..unitroot.long_memory import LongMemory
from . import _yen
from ._memory_variants import AsDescribed, AsRun, Truncated
from ._recipes import (
    Alternative,
    Design,
    Figure,
    NoData,
    Quantile,
    Rejections,
    Row,
    Statistic,
    Table,
)
from .printed import published

# The roots of the lower, middle and upper regimes, and the threshold, by experiment.
_ROOTS = [(0.95, 1.0, 0.95), (0.9, 1.0, 0.9), (0.85, 1.0, 0.95)]
_ROOTS += [(0.95, 1.2, 0.95), (0.9, 1.2, 0.9), (0.95, 1.2, 0.85)]
SETAR_EXPERIMENTS = dict(enumerate([(roots, r) for r in (0.15, 1.65, 3.15) for roots in _ROOTS], 2))
# α, γ and θ, by experiment.
_STARS = [(1.0, gamma, theta) for gamma in (-0.01, -0.05, -0.1) for theta in (0.01, 0.05, 0.1)]
_STARS += [(*outer, theta) for outer in ((1.3, -0.4), (1.5, -0.6)) for theta in (0.05, 0.25)]
STAR_EXPERIMENTS = dict(enumerate(_STARS, 2))

_CUT_OFF = 200  # the lags at which the paper cuts off its autoregression


def _options(row: Row) -> dict[str, Any]:
    against = row["test"].partition("_")[0].lower()
    fixed = {"summary": "avg", "thresholds": None, "max_lags": None}
    return {"d": row["d"], "against": against, "lags": row.get("lags", 0), **fixed}


def _test(row: Row, nobs: int, **changes: Any) -> LongMemory:
    return LongMemory.configure(nobs, **_options(row) | {"trend": row.get("trend", "n")} | changes)


def _column(row: Row) -> int:
    summary = row["test"].partition("_")[2]
    return ROWS + 1 + LongMemory.parts.index(summary) if summary else STATISTIC


def _statistic(row: Row, measure: AsDescribed | AsRun) -> Statistic:
    return Statistic(measure, itemgetter((slice(None), _column(row))))


def _at_zero(row: Row, nobs: int) -> LongMemory:
    """The paper's limits are those of a threshold at zero."""
    zero = {"SETAR1_avg": [0], "SETAR2_avg": [0], "SETAR3_avg": [(0, 0)]}.get(row["test"])
    return _test(row, nobs, thresholds=zero)


def _critical_value(row: Row) -> Quantile:
    """The paper states no T; we take 1,000."""
    nobs, level = row.get("T", 1_000), round(1 - row["printed_quantile"], 2)
    statistic = _statistic(row, AsDescribed(_at_zero(row, nobs)))
    return Quantile(Design(ARFI(row["d"]), nobs), statistic, level)


def _critical_value_as_run(row: Row) -> Alternative:
    nobs, level = row.get("T", 4_000), max(_critical_value(row).level, 0.02)
    design = Design(Truncated(row["d"] - 1, _CUT_OFF, differences=True), _CUT_OFF + nobs)
    recipe = Quantile(design, _statistic(row, AsRun(_at_zero(row, nobs + 1), _CUT_OFF)), level)
    cause = "the authors' filter, T = 4,000, and 98% in the rows labelled 99%"
    return Alternative(cause, recipe, fitted_on=row["d"] in (0.6, 0.8))


@cache
def printed_critical(test: str, d: float) -> float:
    """Table 1 at 5%. On the library's scale, exp has the same critical value as avg."""
    table = published("kapetanios_shin2003", "1").set_index(["printed_quantile", "test", "d"])
    return float(table.loc[(0.95, test.replace("exp", "avg"), d), "value"])


def _process(row: Row) -> Process:
    if row["experiment"] == 1:
        return Truncated(row["d"], _CUT_OFF)
    if row["test"].startswith("SETAR"):
        roots, r = SETAR_EXPERIMENTS[row["experiment"]]
        return SETAR(roots, (-r, r))
    alpha, gamma, theta = STAR_EXPERIMENTS[row["experiment"]]
    return ESTAR(gamma, theta, rho=alpha)


def _power(row: Row) -> Rejections:
    statistic = _statistic(row, AsDescribed(_test(row, row["T"])))
    critical = printed_critical(row["test"], row["d"])
    return Rejections(Design(_process(row), row["T"]), statistic, critical)


def _power_as_run(row: Row) -> Alternative:
    """After a burn-in of 200, the presample and the filter are each half as long as the sample."""
    nobs, half, process = row["T"], row["T"] // 2, _process(row)
    if isinstance(process, Truncated):
        process = Truncated(row["d"] - 1, half, differences=True)
    elif isinstance(process, ESTAR):
        process = replace(process, gamma=1.0, burn=200)
    elif isinstance(process, SETAR):
        mirrored = row["experiment"] in (7, 13, 19)
        roots = (0.85, 1.2, 0.95) if mirrored else process.coefficients
        process = replace(process, coefficients=roots, burn=200)
    statistic = _statistic(row, AsRun(_test(row, nobs + 1), half))
    recipe = _power(row)._replace(design=Design(process, half + nobs), statistic=statistic)
    if row["test"].startswith("STAR"):
        return Alternative("the authors' filter, and θ = 1 in every experiment", recipe)
    cause = "the authors' filter, a grid in sixths, and three experiments mirrored"
    return Alternative(cause, recipe, fitted_on=nobs == 200)


def _figure(row: Row, found: Floats) -> Figure:
    """The paper prints the mean of exp(W/2), and stars it against the critical value of avg."""
    value = found[_column(row)]
    with np.errstate(over="ignore"):
        value = value if row["test"].startswith("STAR") else np.exp(value / 2)
    return Figure(value, (printed_critical(row["test"], row["d"]),))


def _application(row: Row) -> Figure | NoData:
    """The text names no trend, but its stars are those of raw data."""
    if row["country"] not in _yen.COUNTRIES:
        return NoData("We found no public price index for Bolivia or Sri Lanka or Venezuela.")
    y = _yen.real_rate(row["country"])
    return _figure(row, AsDescribed(_test(row, len(y)))(y[None].copy())[0])


def _application_as_run(row: Row) -> Alternative | None:
    if row["country"] not in _yen.COUNTRIES:
        return None
    found = _yen.second_half(_yen.real_rate(row["country"]), **_options(row))
    return Alternative("the authors' filter, on the second half of the sample", _figure(row, found))


def _application_note(row: Row) -> str:
    grid = ", and no grid that we tried fits these tables" * row["test"].startswith("SETAR")
    return f"Our prices and rates come from other sources{grid}."


_DS = (0.6, 0.7, 0.8, 0.9)
_POWER_TITLES = [
    f"{shape} SETAR {summary} tests, d = {d}"
    for shape in ("Symmetric", "Asymmetric")
    for d in _DS
    for summary in ("avg", "exp")
] + [f"STAR tests, d = {d}" for d in _DS]
_IN_ORDER = [
    *(
        Table(f"Critical values, {data}", 5_000, _critical_value, _critical_value_as_run)
        for data in ("raw data", "demeaned", "detrended")
    ),
    *(Table(title, 1_000, _power, _power_as_run) for title in _POWER_TITLES),
    *(
        Table(
            f"Yen real exchange rates: {tests} tests, {lags}",
            0,
            _application,
            _application_as_run,
            _application_note,
        )
        for tests in ("STAR", "SETAR")
        for lags in ("no lags", "four lags")
    ),
]
TABLES = {str(number): table for number, table in enumerate(_IN_ORDER, 1)}
