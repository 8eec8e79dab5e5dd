"""The yen's real exchange rates, and the rows of them that Kapetanios and Shin's tables fit."""

from typing import Any

import numpy as np
import pandas as pd

from .._runtime.jit import Floats
from ..unitroot.long_memory import LongMemory
from ._memory_variants import AsRun
from .samples import sample

_LABELS = """US Germany France Italy UK Canada Austral Austria Belgium Czech Denmark Finland Greece
Hungary Iceland Korea Mexico Nether Zealand Norway Poland Portugal Spain Sweden Switzer Turkey Hong
Singap Malaysi Indones Thailand Philipp Argent Brazil Chile Colombia"""
_CODES = """USA DEU FRA ITA GBR CAN AUS AUT BEL CZE DNK FIN GRC HUN ISL KOR MEX NLD NZL NOR POL PRT
ESP SWE CHE TUR HKG SGP MYS IDN THA PHL ARG BRA CHL COL"""
COUNTRIES = dict(zip(_LABELS.split(), _CODES.split(), strict=True))
_EURO = ("AUT", "BEL", "DEU", "ESP", "FIN", "FRA", "ITA", "NLD", "PRT")
BASE_YEAR = 1995


def _per_yen(code: str) -> pd.Series:
    """The nominal rate: a quarter's average where there is one, and otherwise its last value."""
    oecd, fed = (sample(f"usd_rates_{source}_avg_quarterly") for source in ("oecd", "fed"))
    last = sample("usd_rates_imf_eop_quarterly")
    if code == "USA":
        return 1 / oecd["JPN"]
    if code in oecd:
        return oecd[code] / oecd["JPN"]
    if code in fed:
        return fed[code].combine_first(last[code]) / oecd["JPN"]
    return last[code] / last["JPN"]


def real_rate(country: str, base_year: int = BASE_YEAR) -> Floats:
    """The log real rate, with both price indices at 100 in the base year, to 1998 for the euro."""
    code, prices = COUNTRIES[country], sample("cpi_quarterly")
    prices = prices / prices.loc[str(base_year)].mean()
    rate = np.log(_per_yen(code) * prices["JPN"] / prices[code])
    return rate[: "1998" if code in _EURO else "2000"].dropna().to_numpy()


def second_half(y: Floats, **options: Any) -> Floats:
    """The kernel's row for raw data whose first half serves only as the filter's presample."""
    dropped = len(y) // 2 + 1
    # The last of the dropped rows still supplies the first y_{t-1}, but no lag of u.
    kept = len(y) - dropped + (not options["lags"])
    test = LongMemory.configure(len(y), trend="n", **options).shortened(kept)
    return AsRun(test, lags=dropped - 3)(y[None].copy())[0]
