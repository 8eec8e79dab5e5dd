"""Kapetanios and Shin (2003)."""

from functools import cache
from operator import itemgetter
from typing import Any

from ..dgp import ARFI, ESTAR, SETAR, Process
from ..unitroot.long_memory import LongMemory
from ._memory_variants import PRESAMPLE, WithoutCentre, WithPresample, WithTrueShocks
from ._published import published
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
    part,
)
from ._samples import sample

# The roots of the lower, middle and upper regimes, and the threshold, by experiment.
_ROOTS = [(0.95, 1.0, 0.95), (0.9, 1.0, 0.9), (0.85, 1.0, 0.95)]
_ROOTS += [(0.95, 1.2, 0.95), (0.9, 1.2, 0.9), (0.95, 1.2, 0.85)]
SETAR_EXPERIMENTS = dict(enumerate([(roots, r) for r in (0.15, 1.65, 3.15) for roots in _ROOTS], 2))
# α, γ and θ, by experiment.
_STARS = [(1.0, gamma, theta) for gamma in (-0.01, -0.05, -0.1) for theta in (0.01, 0.05, 0.1)]
_STARS += [(*outer, theta) for outer in ((1.3, -0.4), (1.5, -0.6)) for theta in (0.05, 0.25)]
STAR_EXPERIMENTS = dict(enumerate(_STARS, 2))

_LABELS = """US Germany France Italy UK Canada Austral Austria Belgium Czech Denmark Finland Greece
Hungary Iceland Korea Mexico Nether Zealand Norway Poland Portugal Spain Sweden Switzer Turkey Hong
Singap Malaysi Indones Thailand Philipp Argent Brazil Chile Colombia"""
_CODES = """USA DEU FRA ITA GBR CAN AUS AUT BEL CZE DNK FIN GRC HUN ISL KOR MEX NLD NZL NOR POL PRT
ESP SWE CHE TUR HKG SGP MYS IDN THA PHL ARG BRA CHL COL"""
_COUNTRIES = dict(zip(_LABELS.split(), _CODES.split(), strict=True))


def _test(row: Row, nobs: int, **changes: Any) -> LongMemory:
    options = {"trend": row.get("trend", "n"), "lags": row.get("lags", 0), "thresholds": None}
    against = row["test"].partition("_")[0].lower()
    return LongMemory.configure(
        nobs, d=row["d"], against=against, summary="avg", max_lags=None, **options | changes
    )


def _critical_value(row: Row) -> Quantile:
    """The paper states no T; we take 1,000. Its limits are those of a threshold at zero."""
    nobs = row.get("T", 1_000)
    zero = {"SETAR1_avg": [0], "SETAR2_avg": [0], "SETAR3_avg": [(0, 0)]}.get(row["test"])
    statistic = part(_test(row, nobs, thresholds=zero))
    return Quantile(Design(ARFI(row["d"]), nobs), statistic, round(1 - row["printed_quantile"], 2))


def _other_critical_value(row: Row) -> Alternative | None:
    recipe, causes = _critical_value(row), []
    if row["printed_quantile"] == 0.99:
        recipe = recipe._replace(level=0.02)
        causes.append("the 98% quantile, labelled 99%")
    if row["trend"] != "n":
        column = WithTrueShocks.order.index(row["test"].partition("_")[0].lower())
        statistic = Statistic(WithTrueShocks(row["d"], row["trend"]), itemgetter((..., column)))
        recipe = recipe._replace(statistic=statistic)
        causes.append("the true shocks in place of the computed differences")
    return Alternative("; ".join(causes), recipe) if causes else None


@cache
def _printed_critical(test: str, d: float) -> float:
    """Table 1 at 5%. On the library's scale, exp has the same critical value as avg."""
    table = published("kapetanios_shin2003", "1").set_index(["printed_quantile", "test", "d"])
    return float(table.loc[(0.95, test.replace("exp", "avg"), d), "value"])


def _power(row: Row) -> Rejections:
    name, _, summary = row["test"].partition("_")
    process: Process = ARFI(row["d"])
    if row["experiment"] > 1 and name.startswith("SETAR"):
        roots, r = SETAR_EXPERIMENTS[row["experiment"]]
        process = SETAR(roots, (-r, r))
    elif row["experiment"] > 1:
        alpha, gamma, theta = STAR_EXPERIMENTS[row["experiment"]]
        process = ESTAR(gamma, theta, rho=alpha)
    statistic = part(_test(row, row["T"]), summary or "statistic")
    return Rejections(
        Design(process, row["T"]), statistic, _printed_critical(row["test"], row["d"])
    )


def _with_unit_speed(row: Row) -> Alternative | None:
    if row["experiment"] == 1:
        return None
    alpha, gamma, _ = STAR_EXPERIMENTS[row["experiment"]]
    design = Design(ESTAR(gamma, 1.0, rho=alpha), row["T"] + PRESAMPLE)
    statistic = Statistic(WithPresample(_test(row, row["T"])))
    cause = "θ = 1 in every experiment, with a pre-sample"
    return Alternative(cause, _power(row)._replace(design=design, statistic=statistic))


def _without_centre(row: Row) -> Alternative | None:
    """Of some twenty grids that we tried on a part of these tables, this came closest."""
    name, _, summary = row["test"].partition("_")
    if name != "SETAR3":
        return None
    statistic = part(WithoutCentre(**vars(_test(row, row["T"]))), summary)
    return Alternative("a grid that leaves out the mean", _power(row)._replace(statistic=statistic))


def _application(row: Row) -> Figure | NoData:
    rates = sample("yen_real_rates_quarterly")
    if row["country"] not in _COUNTRIES:
        return NoData("We found no public price index for this country.")
    y = rates[_COUNTRIES[row["country"]]].dropna().to_numpy()
    test = _test(row, len(y), trend="c")
    found = test.compute(y[None].copy())[0]
    return Figure(found[0] if test.is_star else test.components(found)["mean_exp"])


def _power_table(name: str, d: float) -> Table:
    if name == "STAR":
        return Table(f"STAR tests, d = {d}", 1_000, _power, _with_unit_speed)
    note = "The paper does not state its grid of thresholds."
    return Table(f"{name} tests, d = {d}", 1_000, _power, _without_centre, lambda row: note)


_DS = (0.6, 0.7, 0.8, 0.9)
_IN_ORDER = [
    *(
        Table(f"Critical values, {data}", 5_000, _critical_value, _other_critical_value)
        for data in ("raw data", "demeaned", "detrended")
    ),
    *(
        _power_table(f"{shape} SETAR {summary}", d)
        for shape in ("Symmetric", "Asymmetric")
        for d in _DS
        for summary in ("avg", "exp")
    ),
    *(_power_table("STAR", d) for d in _DS),
    *(
        Table(
            f"Yen real exchange rates: {tests} tests, {lags}",
            0,
            _application,
            note=lambda row: (
                "Our prices come from other sources, and the paper's trend is unstated."
            ),
        )
        for tests in ("STAR", "SETAR")
        for lags in ("no lags", "four lags")
    ),
]
TABLES = {str(number): table for number, table in enumerate(_IN_ORDER, 1)}
