"""Kruse and Sandberg (2010)."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from .._nulls.distributions import ChiSquare
from .._procedures.procedure import ROWS, STATISTIC
from .._runtime.jit import Floats
from ..dgp import ARIMA, GARCH, TVSTAR, ChiSquared, Normal, Process, RandomWalk, StudentT
from ..linearity.harvey_leybourne import HarveyLeybourne, harvey_leybourne
from ..linearity.kruse_sandberg import KruseSandberg, kruse_sandberg
from ..linearity.scaled import implied_b
from ..montecarlo.engine import Rows
from ..unitroot.hml import hml
from ._recipes import Alternative, Design, Figure, Quantile, Rejections, Row, Statistic, Table, part
from .samples import sample

SHOCKS = {"normal": Normal(), "chi2": ChiSquared(1), "t3": StudentT(3), "garch": GARCH()}
_ONE_LAG = {"lags": 1, "max_lags": None, "level": 0.05}
_REGRESSORS = 10  # in case b, with one lag


def _test(
    nobs: int, trend: str = "c", robust: bool = False, benchmarks: bool = False
) -> KruseSandberg:
    test = KruseSandberg.configure(nobs, trend=trend, robust=robust, **_ONE_LAG)
    return replace(test, benchmarks=benchmarks)


def _b(row: Row) -> Quantile:
    """At T = 10,000 unless told otherwise: the paper's 100,000 takes ten times as long."""
    test = _test(row.get("T", 10_000), {"a": "n", "b": "c", "c": "ct"}[row["case"]])
    statistic = Statistic(Rows(test), partial(implied_b, df=test.df, level=row["level"]))
    return Quantile(Design(RandomWalk(), test.nobs), statistic, row["level"])


def _hc0(rows: Floats) -> Floats:
    """The robust statistic of the paper's equation (15), from the library's, which is HC1."""
    return rows[:, STATISTIC] * rows[:, ROWS] / (rows[:, ROWS] - _REGRESSORS)


def _rejections(row: Row, process: Process) -> Rejections:
    design, name = Design(process, row["T"]), row["test"]
    if name == "W_HL":
        statistic, df = part(HarveyLeybourne.configure(design.nobs, **_ONE_LAG)), 4
    elif name in ("W_0", "W_1"):
        statistic, df = part(_test(design.nobs, benchmarks=True), name), 4
    else:
        statistic, df = part(_test(design.nobs, robust=name == "W_star_robust")), 7
    return Rejections(design, statistic, ChiSquare(df).critical(0.05))


def size_process(rho: float, phi: float, errors: str) -> ARIMA:
    """y_t = rho·y_{t-1} + phi·Δy_{t-1} + ε_t."""
    return ARIMA(ar=(rho + phi, -phi), shocks=SHOCKS[errors])


def _size(row: Row) -> Rejections:
    return _rejections(row, size_process(row["rho"], row["phi"], row["errors"]))


def _simulated(title: str, recipe: Callable[[Row], Rejections], **options: Any) -> Table:
    def as_described(row: Row) -> Rejections:
        cell = recipe(row)
        if row["test"] != "W_star_robust":
            return cell
        return cell._replace(statistic=cell.statistic._replace(read=_hc0))

    def with_hc1(row: Row) -> Alternative | None:
        robust = row["test"] == "W_star_robust"
        return Alternative("HC1 in place of HC0", recipe(row)) if robust else None

    return Table(title, 5_000, as_described, with_hc1, **options)


def _size_note(row: Row) -> str:
    return "The design ρ = 0, φ = −0.5 has a root of −1, so it is not I(0)." * (
        (row["rho"], row["phi"]) == (0, -0.5)
    )


def _power(row: Row) -> Rejections:
    roots = row["phi1"], row["phi2"], row["phi3"], row["phi4"]
    return _rejections(row, TVSTAR(*roots, differences=bool(row["order"])))


def _inflation() -> Floats:
    prices = np.log(sample("us_cpi_monthly")["cpiaucsl_2010"])
    return 100 * prices.diff()["1973-08":"2010-04"].to_numpy()


def _statistic(y: Floats, name: str) -> float:
    if name == "W_HL":
        return harvey_leybourne(y, lags=1).statistic
    result = kruse_sandberg(y, lags=1, robust=name == "W_star_robust")
    return result.components.get(name, result.statistic)


def _application(row: Row) -> Figure:
    y, name = _inflation(), row["test"]
    rows = len(y) - 2
    scale = rows / (rows - _REGRESSORS) if name == "W_star_robust" else 1
    return Figure(scale * _statistic(y, name), (row["critical_value_5"],))


def _application_with_full_length(row: Row) -> Alternative:
    """Every regression on the same 439 rows, with the series' length in place of their number."""
    y, name = _inflation(), row["test"]
    scale = 1 if name == "W_star_robust" else len(y) / (len(y) - 2)
    value = scale * _statistic(y[1:] if name == "W_0" else y, name)
    cause = "one common sample, T in place of its rows, and HC1"
    return Alternative(cause, Figure(value, (row["critical_value_5"],)))


def _stationarity(bandwidth: int) -> Figure:
    y = _inflation()
    result = hml(y, k=round(len(y) ** (2 / 3)), bandwidth=bandwidth)
    return Figure(result.statistic, (result.critical_values["5%"],))


TABLES = {
    "1": Table("The constant b", 100_000, _b),
    "2": _simulated("Size under three distributions", _size, note=_size_note),
    "3": _simulated("Size under GARCH", _size, note=_size_note),
    "4": _simulated("Power, I(0)", _power),
    "5": _simulated("Power, I(1)", _power),
    "6": Table("US inflation", 0, _application, _application_with_full_length),
    "text": Table(
        "The stationarity of US inflation",
        0,
        lambda row: _stationarity(17),
        lambda row: Alternative("Bartlett weights 1 − j/(l + 1)", _stationarity(18)),
    ),
}
