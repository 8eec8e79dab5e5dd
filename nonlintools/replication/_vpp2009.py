"""Venetis, Paya and Peel (2009)."""

import math

import numpy as np

from .._core.jit import Floats
from .._core.procedure import LAGS, ROWS, STATISTIC, Procedure
from ..dgp import ARIMA, KESTAR, Process, RandomWalk
from ..unitroot.adf import ADF
from ..unitroot.k_estar import KEstar
from ..unitroot.kss import KSS
from ._kruse2008 import KSS_CRITICAL
from ._recipes import Alternative, Design, Figure, Quantile, Rejections, Row, Table, part
from ._samples import sample

_F_CRITICAL = {1: 9.79, 2: 14.14, 3: 17.92, 4: 20.19}  # Table 2b at 5%
_BURN = 150


def _critical_value(row: Row, zero_root: bool) -> Quantile:
    nobs = row.get("T", 5_000)
    test = KEstar.configure(nobs, k=row["k"], zero_root=zero_root, delay=1, lags=0, max_lags=None)
    return Quantile(Design(RandomWalk(), nobs), part(test), row["level"])


def _too_small(row: Row) -> str:
    return "The printed value is too small; why is a conjecture." * (row["k"] > 3)


def _rejections(row: Row, process: Process, lags: int = 0) -> Rejections:
    design, name = Design(process, row["T"], row.get("k", 0)), row["test"]
    options = {"delay": 1, "lags": lags, "max_lags": None}
    if name.startswith("KSS"):
        trend = name.removeprefix("KSS_")
        test = KSS.configure(design.nobs, trend=trend, **options)
        return Rejections(design, part(test), KSS_CRITICAL[trend][1])
    k = row.get("k") or int(name[1])
    statistic = part(KEstar.configure(design.nobs, k=k, zero_root=True, **options))
    return Rejections(design, statistic, _F_CRITICAL[k])


def _power(row: Row) -> Rejections:
    roots = (0, 3, 6)[: row["fixed_points"]]
    return _rejections(row, KESTAR(row["gamma"], row["theta"], roots, burn=_BURN))


def _size(row: Row) -> Rejections:
    return _rejections(row, ARIMA(ar=row["rho"], d=1, burn=_BURN), lags=int(row["rho"] > 0))


def _with_full_length(recipe: Rejections) -> Rejections:
    """The variance is RSS/T, where the library has RSS/n for F and RSS/(n − k) for KSS."""
    nobs, is_ratio = recipe.design.nobs, recipe.statistic.sign < 0

    def read(rows: Floats) -> Floats:
        if is_ratio:
            return rows[:, STATISTIC] * np.sqrt(nobs / (rows[:, ROWS] - rows[:, LAGS] - 1))
        return rows[:, STATISTIC] * nobs / rows[:, ROWS]

    return recipe._replace(statistic=recipe.statistic._replace(read=read))


def _other_size(row: Row) -> Alternative:
    return Alternative("variance estimated as RSS/T", _with_full_length(_size(row)))


def _other_power(row: Row) -> Alternative:
    recipe = _with_full_length(_power(row))
    if row["T"] == 50 and math.isclose(row["theta"], 0.01 / 80):
        return Alternative("printed at a tenth of the power", recipe._replace(factor=0.1))
    return Alternative("variance estimated as RSS/T", recipe)


def _with_null_variance(row: Row) -> Alternative:
    def read(rows: Floats) -> Floats:
        t, n = rows[:, STATISTIC], rows[:, ROWS]
        return t * np.sqrt((n - 1) / (n - 1 + t * t))

    recipe = _power(row)
    recipe = recipe._replace(statistic=recipe.statistic._replace(read=read))
    return Alternative("variance estimated under the null", recipe)


def _on_real_rate(kind: type[Procedure], **options: object) -> Figure:
    data = sample("us_tbill_cpi_monthly")
    prices = np.log(data["cpiaucns"])
    y = (data["tb3ms"] - 400 * (prices.shift(-3) - prices))["1973":"2005"].to_numpy()
    test = kind.configure(len(y), lags="prune", max_lags=9, **options)
    return Figure(test.compute(y[None].copy())[0, STATISTIC])


def _unit_root_tests(row: Row) -> Figure:
    name, trend = row["test"].split("_")
    if name == "ADF":
        return _on_real_rate(ADF, trend=trend)
    return _on_real_rate(KSS, trend=trend, delay=row["delay"])


def _f_tests(row: Row, zero_root: bool) -> Figure:
    return _on_real_rate(KEstar, k=row["k"], delay=row["delay"], zero_root=zero_root)


def _other_source(row: Row) -> str:
    return "Our series are the US originals, not the IMF's copies."


TABLES = {
    "1": Table("Power of KSS", 50_000, _power, _with_null_variance),
    "2a": Table(
        "Critical values", 50_000, lambda row: _critical_value(row, False), note=_too_small
    ),
    "2b": Table(
        "Critical values, one location at zero",
        50_000,
        lambda row: _critical_value(row, True),
        note=_too_small,
    ),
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
