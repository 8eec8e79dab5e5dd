"""Venetis, Paya and Peel (2009)."""

import math
from functools import cache, partial

import numpy as np

from .._procedures.procedure import LAGS, ROWS, STATISTIC, Procedure
from .._runtime.jit import Floats
from ..dgp import ARIMA, KESTAR, Process, RandomWalk
from ..unitroot.adf import ADF
from ..unitroot.k_estar import KEstar
from ..unitroot.kss import KSS
from ._kruse2008 import ADF_CRITICAL, KSS_CRITICAL
from ._rank_loss import WithRankLoss
from ._recipes import Alternative, Design, Figure, Quantile, Rejections, Row, Statistic, Table, part
from .printed import published
from .samples import sample

_BURN = 150


@cache
def _printed_critical(k: int, zero_root: bool) -> tuple[float, ...]:
    """At 10, 5 and 1%."""
    table = published("vpp2009", "2b" if zero_root else "2a")
    return tuple(map(float, table.loc[table["k"] == k, "value"]))


def _critical_value(row: Row, zero_root: bool) -> Quantile:
    nobs = row.get("T", 5_000)
    test = KEstar.configure(nobs, k=row["k"], zero_root=zero_root, delay=1, lags=0, max_lags=None)
    return Quantile(Design(RandomWalk(), nobs), part(test), row["level"])


def _with_rank_loss(row: Row, zero_root: bool) -> Alternative | None:
    if row["k"] < 4:
        return None
    statistic = Statistic(WithRankLoss(row["k"], zero_root))
    recipe = _critical_value(row, zero_root)._replace(statistic=statistic)
    return Alternative("loss of rank among the raw powers", recipe, row["level"] == 0.1)


def _critical_values(title: str, zero_root: bool) -> Table:
    exact = partial(_critical_value, zero_root=zero_root)
    return Table(title, 50_000, exact, partial(_with_rank_loss, zero_root=zero_root))


def _rejections(row: Row, process: Process, lags: int = 0) -> Rejections:
    design, name = Design(process, row["T"], row.get("k", 0)), row["test"]
    options = {"delay": 1, "lags": lags, "max_lags": None}
    if name.startswith("KSS"):
        trend = name.removeprefix("KSS_")
        test = KSS.configure(design.nobs, trend=trend, **options)
        return Rejections(design, part(test), KSS_CRITICAL[trend][1])
    k = row.get("k") or int(name[1])
    statistic = part(KEstar.configure(design.nobs, k=k, zero_root=True, **options))
    return Rejections(design, statistic, _printed_critical(k, True)[1])


def _power(row: Row) -> Rejections:
    roots = (0, 3, 6)[: row["fixed_points"]]
    return _rejections(row, KESTAR(row["gamma"], row["theta"], roots, burn=_BURN))


def _size(row: Row, burn: int = 0) -> Rejections:
    """The text starts these series from zero, and discards observations for power only."""
    return _rejections(row, ARIMA(ar=row["rho"], d=1, burn=burn), lags=int(row["rho"] > 0))


def _with_full_length(recipe: Rejections) -> Rejections:
    """The variance is RSS/T, where the library has RSS/n for F and RSS/(n − k) for KSS."""
    nobs, is_ratio = recipe.design.nobs, recipe.statistic.sign < 0

    def read(rows: Floats) -> Floats:
        if is_ratio:
            return rows[:, STATISTIC] * np.sqrt(nobs / (rows[:, ROWS] - rows[:, LAGS] - 1))
        return rows[:, STATISTIC] * nobs / rows[:, ROWS]

    return recipe._replace(statistic=recipe.statistic._replace(read=read))


def _other_size(row: Row) -> Alternative:
    recipe = _with_full_length(_size(row, _BURN))
    return Alternative("RSS/T and a burn-in, in the size tables", recipe)


def _other_power(row: Row) -> Alternative:
    recipe = _with_full_length(_power(row))
    if row["T"] == 50 and math.isclose(row["theta"], 0.01 / 80):
        return Alternative("RSS/T, and a tenth of the power printed", recipe._replace(factor=0.1))
    return Alternative("variance estimated as RSS/T, in the power tables", recipe)


def _with_null_variance(row: Row) -> Alternative:
    def read(rows: Floats) -> Floats:
        t, n = rows[:, STATISTIC], rows[:, ROWS]
        return t * np.sqrt((n - 1) / (n - 1 + t * t))

    recipe = _power(row)
    recipe = recipe._replace(statistic=recipe.statistic._replace(read=read))
    return Alternative("variance estimated under the null", recipe)


def _on_real_rate(kind: type[Procedure], **options: object) -> float:
    data = sample("us_tbill_cpi_monthly")
    prices = np.log(data["cpiaucns"])
    y = (data["tb3ms"] - 400 * (prices.shift(-3) - prices))["1973":"2005"].to_numpy()
    test = kind.configure(len(y), lags="prune", max_lags=9, **options)
    return test.compute(y[None].copy())[0, STATISTIC]


def _unit_root_tests(row: Row) -> Figure:
    name, trend = row["test"].split("_")
    if name == "ADF":
        return Figure(_on_real_rate(ADF, trend=trend), ADF_CRITICAL)
    return Figure(_on_real_rate(KSS, trend=trend, delay=row["delay"]), KSS_CRITICAL[trend])


def _f_tests(row: Row, zero_root: bool) -> Figure:
    value = _on_real_rate(KEstar, k=row["k"], delay=row["delay"], zero_root=zero_root)
    return Figure(value, _printed_critical(row["k"], zero_root))


def _other_source(row: Row) -> str:
    return "Our series are the US originals, not the IMF's copies."


TABLES = {
    "1": Table("Power of KSS", 50_000, _power, _with_null_variance),
    "2a": _critical_values("Critical values", zero_root=False),
    "2b": _critical_values("Critical values, one location at zero", zero_root=True),
    "3a": Table("Size, independent errors", 50_000, _size, _other_size),
    "3b": Table("Size, AR(1) errors", 50_000, _size, _other_size),
    "4a": Table("Power, T = 50", 50_000, _power, _other_power),
    "4b": Table("Power, T = 100", 50_000, _power, _other_power),
    "5": Table("The US real rate: ADF and KSS", 0, _unit_root_tests, note=_other_source),
    "6a": Table(
        "The US real rate: F tests", 0, lambda row: _f_tests(row, False), note=_other_source
    ),
    "6b": Table(
        "The US real rate: F tests, one location at zero",
        0,
        lambda row: _f_tests(row, True),
        note=_other_source,
    ),
}
