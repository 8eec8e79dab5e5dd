"""Dates from a year and its parts, and the names under which those are held."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from .._runtime.jit import Floats

_NAMES = {
    "year": "year yr fy fyear jahr année annee año ano anno jaar",
    "half": "half semester halfyear",
    "quarter": "quarter qtr q quartal trimestre",
    "month": "month mon mo mth monat mois mes mês mese maand",
    "week": "week wk woche semaine semana",
    "period": "period periode période periodo per",
    "day": "day doy dayofyear tag jour dia día",
    "hour": "hour hr stunde heure hora",
    "minute": "minute",
    "second": "second",
    "date": "date datum fecha datetime timestamp",
    "time": "time t timeperiod zeit temps tiempo wave",
}
_MEANINGS = {name: part for part, names in _NAMES.items() for name in names.split()}
_WORD = re.compile(r"[A-Z]?[^\W\d_A-Z]+|[A-Z]+")
_MONTHS_IN = {"half": 6, "quarter": 3, "month": 1}


def meaning(name: object) -> str | None:
    """The unit of time that a whole name stands for, such as "year" for "Jahr" or "Years"."""
    if not isinstance(name, str) or name in ("T", "Q"):  # a temperature, a quantity
        return None
    text = re.sub(r"[\s_.]", "", name).lower()
    return _MEANINGS.get(text) or _MEANINGS.get(text.removesuffix("s") if text[3:] else text)


def meanings(name: object) -> set[str]:
    """The units of time that a name's words stand for, such as "year" for "fiscal_year"."""
    words = _WORD.findall(name) if isinstance(name, str) else []
    return {found for word in [name, *words] if (found := meaning(word))}


def from_months(months: np.ndarray) -> pd.DatetimeIndex:
    """The first day of each month, counted from January 1970."""
    return pd.DatetimeIndex(months.astype("int64").astype("M8[M]").astype("M8[s]"))


def _from_weeks(year: np.ndarray, week: np.ndarray) -> pd.DatetimeIndex:
    """Calendars differ on which years have a week 0 or 53, so the data say which do."""
    offset = year - year.min()
    first, last = np.full(offset.max() + 1, 1), np.full(offset.max() + 1, 52)
    np.minimum.at(first, offset, week)
    np.maximum.at(last, offset, week)
    before = np.cumsum(last - first + 1) - (last - first + 1)
    days = 7 * (before[offset] + week - first[offset]) + 3  # 4 January is always in week 1
    return from_months(12 * (year.min(keepdims=True) - 1970))[0] + pd.Index(days.astype("m8[D]"))


def from_parts(parts: Mapping[str, Floats]) -> pd.DatetimeIndex:
    """Join a year to the finest of its parts. An impossible or incomplete date becomes NaT."""
    parts = dict(parts)
    if (period := parts.pop("period", None)) is not None:
        most = np.nan_to_num(period).max()
        kind = "half" if most < 3 else "quarter" if most < 5 else "month" if most < 14 else "week"
        parts.setdefault(kind, period)
    ones = np.ones(len(parts["year"]))
    unit = next((name for name in ("month", "week", "quarter", "half") if name in parts), None)
    if "week" in parts and "day" not in parts:
        unit = "week"
    table = np.array([parts["year"], parts[unit] if unit else ones, parts.get("day", ones)])
    length = _MONTHS_IN.get(unit or "", 12)
    lowest, highest = (0, 53) if unit == "week" else (1, 12 // length)
    valid = (table.T.clip([1, lowest, 1], [9999, highest, 366]) == table.T).all(axis=1)
    valid &= (table == table.round()).all(axis=0)
    year, number, day = np.where(valid, table, table[:, [valid.argmax()]] if valid.any() else 1)
    days = (day - 1).astype("int64").astype("m8[D]")
    if unit == "week":
        return (_from_weeks(year.astype("int64"), number.astype("int64")) + days).where(valid)
    months = 12 * (year - 1970) + (number - 1) * length
    dates = from_months(months) + days
    return dates.where(valid & (dates < from_months(months + length)))
