"""Kruse and Sandberg (2010)."""

from functools import partial

import numpy as np

from .._core.jit import Floats
from .._core.null import ChiSquare
from ..dgp import ARIMA, GARCH, TVSTAR, ChiSquared, Normal, Process, RandomWalk, StudentT
from ..linearity._scaled import implied_b
from ..linearity.harvey_leybourne import HarveyLeybourne, harvey_leybourne
from ..linearity.kruse_sandberg import KruseSandberg, kruse_sandberg
from ..montecarlo.engine import Rows
from ..unitroot.hml import hml
from ._recipes import Alternative, Design, Figure, Quantile, Rejections, Row, Statistic, Table, part
from ._samples import sample

SHOCKS = {"normal": Normal(), "chi2": ChiSquared(1), "t3": StudentT(3), "garch": GARCH()}
_ONE_LAG = {"lags": 1, "max_lags": None, "level": 0.05}


def _test(
    nobs: int, trend: str = "c", robust: bool = False, benchmarks: bool = False
) -> KruseSandberg:
    lags = KruseSandberg.configure(nobs, trend=trend, robust=robust, **_ONE_LAG).lags
    return KruseSandberg(nobs, trend, lags, 0.05, robust, benchmarks)


def _b(row: Row) -> Quantile:
    """At T = 10,000 unless told otherwise: the paper's 100,000 takes ten times as long."""
    test = _test(row.get("T", 10_000), {"a": "n", "b": "c", "c": "ct"}[row["case"]])
    statistic = Statistic(Rows(test), partial(implied_b, df=test.df, level=row["level"]))
    return Quantile(Design(RandomWalk(), test.nobs), statistic, row["level"])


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


def _size_note(row: Row) -> str:
    return "This design has a root of −1, so it is not I(0)." * (
        (row["rho"], row["phi"]) == (0, -0.5)
    )


def _power(row: Row) -> Rejections:
    roots = row["phi1"], row["phi2"], row["phi3"], row["phi4"]
    return _rejections(row, TVSTAR(*roots, differences=bool(row["order"])))


def _inflation() -> Floats:
    prices = np.log(sample("us_cpi_monthly")["cpiaucsl_2010"])
    return 100 * prices.diff()["1973-08":"2010-04"].to_numpy()


def _application(row: Row) -> Figure:
    y, name = _inflation(), row["test"]
    if name == "W_HL":
        return Figure(harvey_leybourne(y, lags=1).statistic)
    result = kruse_sandberg(y, lags=1, robust=name == "W_star_robust")
    return Figure(result.components.get(name, result.statistic))


def _application_with_full_length(row: Row) -> Alternative:
    """Every regression on the same 439 rows, with the series' length in place of their number."""
    y, name = _inflation(), row["test"]
    scale = len(y) / (len(y) - 2)
    value = _application(row).value
    if name == "W_0":
        value = kruse_sandberg(y[1:], lags=1).components[name]
    value *= 1 if name == "W_star_robust" else scale
    return Alternative("T in place of the regression's rows, on one common sample", Figure(value))


def _stationarity(bandwidth: int) -> Figure:
    y = _inflation()
    return Figure(hml(y, k=round(len(y) ** (2 / 3)), bandwidth=bandwidth).statistic)


TABLES = {
    "1": Table("The constant b", 100_000, _b),
    "2": Table("Size under three distributions", 5_000, _size, note=_size_note),
    "3": Table("Size under GARCH", 5_000, _size, note=_size_note),
    "4": Table("Power, I(0)", 5_000, _power),
    "5": Table("Power, I(1)", 5_000, _power),
    "6": Table("US inflation", 0, _application, _application_with_full_length),
    "text": Table(
        "The stationarity of US inflation",
        0,
        lambda row: _stationarity(17),
        lambda row: Alternative("Bartlett weights 1 − j/(l + 1)", _stationarity(18)),
    ),
}
