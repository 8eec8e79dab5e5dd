"""The verdict on our copies of the five papers' series. This needs the samples in NONLINTOOLS_DATA.

A column that ends in `_allowed` is the p-value with the cautions allowed for, as they round it. No
value or date of a series is stored.
"""

import re

import numpy as np
import pandas as pd

import nonlintools as nt
from nonlintools.replication import _yen
from nonlintools.replication.samples import sample

SEED, DRAWS = 0, 999  # the verdict's defaults
NULLS = {"unit_root": "a unit root", "linearity": "linearity", "long_memory": "linear long memory"}
KINDS = {
    "drift": "The series drifts",
    "seasons": "A seasonal pattern",
    "outlier": "outliers? at",
    "spike": "spikes? that decays? at",
    "shift": "shifts? in level at",
    "three rows": "rests on 3 observations",
    "moving average": "have a moving average",
    "leverage": "more volatile after",
}
RATES = {
    "Australia": "AUS",
    "Canada": "CAN",
    "New Zealand": "NZL",
    "Switzerland": "CHE",
    "US": "USA",
}


def series():
    for index in ("broad", "narrow"):
        euro = sample("euro_area_reer_monthly").loc["1993":"2007", f"reer_{index}"]
        yield "kruse2008", f"{index} index", np.log(euro.dropna())
    for country, code in RATES.items():
        yield "hlx2007", country, sample("oecd_3m_rates_monthly").loc["1978":"2006", code]
    prices = np.log(sample("us_cpi_monthly")["cpiaucsl_2010"])
    yield "kruse_sandberg2010", "inflation", 100 * prices.diff()["1973-08":"2010-04"]
    data = sample("us_tbill_cpi_monthly")
    prices = np.log(data["cpiaucns"])
    yield "vpp2009", "real rate", (data["tb3ms"] - 400 * (prices.shift(-3) - prices))["1973":"2005"]
    for country in _yen.COUNTRIES:
        y = _yen.real_rate(country)
        # Only the spacing of the dates matters here: it sets the length of a season.
        yield (
            "kapetanios_shin2003",
            country,
            pd.Series(y, pd.period_range("1960", periods=len(y), freq="Q")),
        )


def summary(verdict):
    text, row = " ".join(verdict.cautions), {"d": verdict.long_memory.components["d"]}
    for name, null in NULLS.items():
        row[name] = getattr(verdict, name).pvalue
        pattern = rf"([\d.]+) for {null} \(was|rejection of {null} rests .*? p-value is ([\d.]+) "
        retests = [float("".join(found)) for found in re.findall(pattern, text)]
        row[f"{name}_allowed"] = retests[-1] if retests else row[name]
    return row | {"cautions": ", ".join(k for k, words in KINDS.items() if re.search(words, text))}


def rows():
    for paper, name, y in series():
        found = summary(nt.verdict(y, bootstrap=DRAWS, rng=SEED))
        yield {"paper": paper, "series": name, "T": len(y), **found, "reps": DRAWS, "seed": SEED}
