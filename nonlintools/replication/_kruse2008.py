"""Kruse (2008)."""

import numpy as np

from ..dgp import ARIMA, ESTAR, LSTAR2, RandomWalk, Uniform
from ..unitroot.adf import adf
from ..unitroot.kruse import Kruse, kruse
from ..unitroot.kss import KSS, kss
from ._recipes import Alternative, Design, Figure, Quantile, Rejections, Row, Table, part
from .samples import sample

LEVELS = (0.01, 0.05, 0.10)
# From Table 1 of Kapetanios, Shin and Snell (2003), and from this paper's Table 1.
KSS_CRITICAL = {"n": (-2.82, -2.22, -1.92), "c": (-3.48, -2.93, -2.66), "ct": (-3.93, -3.40, -3.13)}
TAU_CRITICAL = {"n": (13.15, 9.53, 7.85), "c": (13.75, 10.17, 8.60), "ct": (17.10, 12.82, 11.10)}
ADF_CRITICAL = (-3.43, -2.86, -2.57)  # the Dickey-Fuller limit, with a constant
_BURN = 500  # section 4 deletes these from every simulated series


def _rejections(row: Row, design: Design, lags: int | str) -> Rejections:
    options = {"trend": row["trend"], "lags": lags, "max_lags": None}
    place = LEVELS.index(row.get("level", 0.05))
    if row["test"] == "tau":
        tau = Kruse.configure(design.nobs, **options)
        return Rejections(design, part(tau), TAU_CRITICAL[row["trend"]][place])
    test = KSS.configure(design.nobs, delay=1, **options)
    return Rejections(design, part(test), KSS_CRITICAL[row["trend"]][place])


def _critical_value(row: Row) -> Quantile:
    nobs = row.get("T", 1_000)
    tau = Kruse.configure(nobs, trend=row["trend"], lags=0, max_lags=None)
    return Quantile(Design(RandomWalk(burn=_BURN), nobs), part(tau), row["level"])


def _size_design(row: Row) -> Design:
    errors = {"iid": {}, "ar1": {"ar": Uniform(0, 0.4)}, "ma1": {"ma": Uniform(-0.4, 0)}}
    return Design(ARIMA(d=1, burn=_BURN, **errors[row["errors"]]), row["T"])  # type: ignore[arg-type]


def _size(row: Row) -> Rejections:
    """The paper leaves the lags unstated: none for independent errors, and otherwise one."""
    return _rejections(row, _size_design(row), int(row["errors"] != "iid"))


def _size_with_chosen_lags(row: Row) -> Alternative | None:
    if row["errors"] != "ma1":
        return None
    return Alternative(
        "lags chosen by t-tests under MA errors", _rejections(row, _size_design(row), "t-stat")
    )


def _power(row: Row) -> Rejections:
    gamma, c = Uniform(row["gamma_low"], row["gamma_high"]), Uniform(row["c_low"], row["c_high"])
    process = (
        ESTAR(-1, gamma, c, burn=_BURN)
        if row["model"] == "estar"
        else LSTAR2(-1, gamma, 0, c, burn=_BURN)
    )
    return _rejections(row, Design(process, row["T"]), 0)


def _application(row: Row) -> Figure:
    y = np.log(sample("euro_area_reer_monthly").loc["1993":"2007", f"reer_{row['index']}"])
    test = {"ADF": adf, "KSS": kss, "tau": kruse}[row["test"]]
    critical = {"ADF": ADF_CRITICAL, "KSS": KSS_CRITICAL["c"], "tau": TAU_CRITICAL["c"]}
    return Figure(test(y, lags=1).statistic, critical[row["test"]])


TABLES = {
    "1": Table("Critical values of τ", 20_000, _critical_value),
    "2": Table("Size", 5_000, _size, _size_with_chosen_lags),
    "3": Table("Power", 5_000, _power),
    "text": Table(
        "The euro area's real exchange rate",
        0,
        _application,
        note=lambda row: "The paper's series is not public; ours is another index.",
    ),
}
