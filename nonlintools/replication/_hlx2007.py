"""Harvey, Leybourne and Xiao (2007)."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from .._nulls.distributions import ChiSquare
from .._procedures.procedure import STATISTIC
from .._regression.lags import Lags, up_to
from .._runtime.jit import Floats
from ..dgp import ARIMA, ESTAR, LSTAR, SETAR, Process
from ..linearity.harvey_leybourne import HarveyLeybourne, harvey_leybourne
from ..linearity.hlx import HLX
from ._recipes import Alternative, Design, Figure, NoData, Rejections, Row, Table, part
from .samples import sample

_WEIGHTS = "Bartlett weights 1 − j/(l + 1) in S"
_STARS = (0.10, 0.05, 0.01)
_COUNTRIES = {
    "Australia": "AUS",
    "Canada": "CAN",
    "New Zealand": "NZL",
    "Switzerland": "CHE",
    "US": "USA",
}


class _WiderKernel(HLX):
    """S has the Bartlett weights 1 − j/(l + 1), where the paper's equation (17) has 1 − j/l."""

    def bandwidth(self) -> int:
        return super().bandwidth() + 1


def _rejections(row: Row, process: Process, lags: Any, as_run: bool = False) -> Rejections:
    design = Design(process, row["T"])
    if row["test"] == "W_star":
        star = HarveyLeybourne.configure(design.nobs, lags=lags, max_lags=None, level=0.05)
        return Rejections(design, part(star), ChiSquare(4).critical(0.05))
    test = (_WiderKernel if as_run else HLX).configure(design.nobs, lags=lags, max_lags=None)
    if as_run and lags == 1:
        test = replace(test, level_lags=Lags("fixed", up_to(0)))
    name = "statistic" if row["test"] == "W_lambda" else row["test"]
    return Rejections(design, part(test, name), ChiSquare(2).critical(0.05))


def _linear(row: Row) -> Process:
    return ARIMA(ar=row["rho"], ma=-row["psi"])


def _smooth(kind: type[LSTAR] | type[ESTAR], row: Row) -> Process:
    return kind(row["delta"], row["theta"], rho=row["phi"], differences=bool(row["order"]))


def _threshold(row: Row) -> Process:
    return SETAR((row["phi"], row["delta"]), differences=bool(row["order"]))


def _simulated(title: str, process: Callable[[Row], Process]) -> Table:
    def recipe(row: Row, as_run: bool = False) -> Rejections:
        """The size table chooses its lags. The power tables have one for I(1) data, else none."""
        return _rejections(row, process(row), row.get("order", "t-stat"), as_run)

    def alternative(row: Row) -> Alternative | None:
        has_s = row["test"] in ("W_P", "W_lambda")
        if row.get("order") and (has_s or row["test"] == "W_0"):
            cause = f"no lagged difference in W₀ for I(1) data, and {_WEIGHTS}"
            return Alternative(cause, recipe(row, as_run=True))
        return Alternative(_WEIGHTS, recipe(row, as_run=True)) if has_s else None

    return Table(title, 20_000, recipe, alternative)


def _rate(country: str) -> Floats:
    return sample("oecd_3m_rates_monthly").loc["1978":"2006", _COUNTRIES[country]].to_numpy()


def _weighted(y: Floats, kind: type[HLX]) -> Figure:
    test = kind.configure(len(y), lags="t-stat", max_lags=None)
    statistic = test.compute(y[None].copy())[0, STATISTIC]
    return Figure(statistic, tuple(map(ChiSquare(2).critical, _STARS)))


def _application_as_run(row: Row) -> Alternative | None:
    if row["test"] != "W_lambda" or row["country"] not in _COUNTRIES:
        return None
    return Alternative(_WEIGHTS, _weighted(_rate(row["country"]), _WiderKernel))


def _application(row: Row) -> Figure | NoData:
    if row["country"] not in _COUNTRIES:
        return NoData("The public UK series starts in 1986, eight years into the sample.")
    y = _rate(row["country"])
    if row["test"] == "W_lambda":
        return _weighted(y, HLX)
    # Each W* serves one level, and there earns all of that level's stars or none.
    level = int(row["test"].split("_")[-1]) / 100
    critical = (ChiSquare(4).critical(level),) * (_STARS.index(level) + 1)
    statistic = harvey_leybourne(y, level=level).statistic
    return Figure(statistic, critical, solved=row["country"] == "Australia")  # for b


def _application_note(row: Row) -> str:
    return "Our series are the 2020 vintage, and the b of W* is known to three digits only."


TABLES = {
    "1": _simulated("Size", _linear),
    "2": _simulated("Power against LSTAR", partial(_smooth, LSTAR)),
    "3": _simulated("Power against ESTAR", partial(_smooth, ESTAR)),
    "4": _simulated("Power against SETAR", _threshold),
    "5": Table(
        "Short-term interest rates", 0, _application, _application_as_run, _application_note
    ),
}
