"""Harvey, Leybourne and Xiao (2007)."""

from typing import Any

from .._core.lags import Lags, up_to
from .._core.null import ChiSquare
from ..dgp import ARIMA, ESTAR, LSTAR, SETAR, Process
from ..linearity.harvey_leybourne import HarveyLeybourne, harvey_leybourne
from ..linearity.hlx import HLX, hlx
from ._recipes import Design, Figure, NoData, Rejections, Row, Table, part
from ._samples import sample

_COUNTRIES = {
    "Australia": "AUS",
    "Canada": "CAN",
    "New Zealand": "NZL",
    "Switzerland": "CHE",
    "US": "USA",
}


def _rejections(row: Row, process: Process, lags: Any) -> Rejections:
    design = Design(process, row["T"])
    if row["test"] == "W_star":
        star = HarveyLeybourne.configure(design.nobs, lags=lags, max_lags=None, level=0.05)
        return Rejections(design, part(star), ChiSquare(4).critical(0.05))
    test = HLX.configure(design.nobs, lags=lags, max_lags=None)
    if lags == 1:  # the printed I(1) panels give W₀ no lagged difference, though the text says one
        test = HLX(design.nobs, test.lags, Lags("fixed", up_to(0)))
    name = "statistic" if row["test"] == "W_lambda" else row["test"]
    return Rejections(design, part(test, name), ChiSquare(2).critical(0.05))


def _size(row: Row) -> Rejections:
    return _rejections(row, ARIMA(ar=row["rho"], ma=-row["psi"]), "t-stat")


def _smooth(kind: type[LSTAR] | type[ESTAR], row: Row) -> Rejections:
    process = kind(row["delta"], row["theta"], rho=row["phi"], differences=bool(row["order"]))
    return _rejections(row, process, row["order"])


def _threshold(row: Row) -> Rejections:
    process = SETAR((row["phi"], row["delta"]), differences=bool(row["order"]))
    return _rejections(row, process, row["order"])


def _application(row: Row) -> Figure | NoData:
    rates = sample("oecd_3m_rates_monthly")["1978":"2006"]
    if row["country"] not in _COUNTRIES:
        return NoData("The public UK series starts in 1986, eight years into the sample.")
    y = rates[_COUNTRIES[row["country"]]]
    if row["test"] == "W_lambda":
        return Figure(hlx(y).statistic)
    return Figure(harvey_leybourne(y, level=int(row["test"].split("_")[-1]) / 100).statistic)


def _application_note(row: Row) -> str:
    rounded = "" if row["test"] == "W_lambda" else ", and b is known to three digits only"
    return f"Our series is the 2020 vintage{rounded}."


TABLES = {
    "1": Table("Size", 20_000, _size),
    "2": Table("Power against LSTAR", 20_000, lambda row: _smooth(LSTAR, row)),
    "3": Table("Power against ESTAR", 20_000, lambda row: _smooth(ESTAR, row)),
    "4": Table("Power against SETAR", 20_000, _threshold),
    "5": Table("Short-term interest rates", 0, _application, note=_application_note),
}
