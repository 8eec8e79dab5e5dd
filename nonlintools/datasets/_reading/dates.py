"""A column of periods, as dates. It is read as a whole, since one label is often ambiguous."""

import datetime
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from .numbers import Cell
from .periods import NO_YEAR, Kind, Period, period_or_average

UNREAD = -1
FIELDS = np.dtype(list(zip(Period._fields, ["i1", "i2", "i2", "i2", "f8", "i4"], strict=True)))
_ISO = re.compile(r"(?:[12]\d{3}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?\0)*+", re.ASCII)
_MONTHS_IN = np.array([12, 6, 3, 1, 0, 1])  # for each frequency, from annual to daily
_SPACINGS = {
    "annual": (364, 367),
    "semiannual": (180, 185),
    "quarterly": (88, 93),
    "monthly": (28, 33),
    "weekly": (6, 8),
    "daily": (0.9, 4),
}


@dataclass(frozen=True)
class Times:
    """When each row was observed and, if its label tells, at which `Kind` of frequency."""

    index: pd.Index
    kinds: np.ndarray | None = None
    notes: tuple[str, ...] = ()


class Fault(NamedTuple):
    row: int
    problem: str


def _days(dates: pd.Index) -> np.ndarray:
    return np.diff(np.unique(dates.to_numpy())) / np.timedelta64(1, "D")


def spacing(dates: pd.Index) -> str | None:
    """The frequency that the usual step between the dates suggests."""
    if not isinstance(dates, pd.DatetimeIndex) or not len(steps := _days(dates)):
        return None
    usual = np.median(steps)
    return next((name for name, (low, high) in _SPACINGS.items() if low <= usual <= high), None)


def is_regular(dates: pd.Index) -> bool:
    """Whether no period is skipped, but for a market's closures."""
    steps = _days(dates)
    if not len(steps):
        return False
    usual = np.median(steps)
    if usual <= 4:
        return bool(steps.max() <= 12)
    return bool(steps.max() < 1.9 * usual and (usual < 27 or steps.min() > usual / 2))


def _iso_fields(cells: list) -> np.ndarray:
    if not _ISO.fullmatch("\0".join(cells) + "\0"):
        raise ValueError
    moments, fields = np.array(cells, "M8[s]"), np.zeros(len(cells), FIELDS)
    days, months = moments.astype("M8[D]"), moments.astype("M8[M]")
    years, numbers = np.divmod(months.astype(int), 12)
    fields["kind"], fields["year"], fields["number"] = Kind.DAILY, years + 1970, numbers + 1
    fields["day"], fields["seconds"] = (days - months).astype(int) + 1, (moments - days).astype(int)
    return fields


def read_fields(batches: Iterable[list[Cell]]) -> np.ndarray:
    """The `Period` of each cell, as an array of `FIELDS`. Where there is none, it is `UNREAD`."""

    def fields(cells: list[Cell]) -> np.ndarray:
        with suppress(TypeError, ValueError):
            return _iso_fields(cells)
        found = {cell: period_or_average(cell) or Period(UNREAD, NO_YEAR) for cell in set(cells)}
        return np.array([tuple(found[cell]) for cell in cells], FIELDS)

    return np.concatenate([fields(cells) for cells in batches])


def _centuries(years: np.ndarray) -> np.ndarray:
    """Two-digit years run on without a jump, and end no more than five years from now."""
    latest = datetime.date.today().year + 5
    if years.max() >= 100:
        latest = years.max() + 50
    elif (np.abs(np.diff(running := np.unwrap(years, period=100))) <= 10).all():
        return running + (latest - running.max()) // 100 * 100
    return np.where(years < 100, years + (latest - years) // 100 * 100, years)


def _settle_kinds(fields: np.ndarray) -> None:
    kinds, years, numbers = fields["kind"], fields["year"], fields["number"]
    if (rows := kinds == Kind.NUMBERED).any():
        several_years = np.ptp(years[rows]) > 0
        if several_years and (numbers[rows] == (years[rows] + 1) % 100).all():
            kinds[rows], numbers[rows] = Kind.ANNUAL, 1
        else:
            quarters = several_years and np.unique(numbers[rows]).tolist() == [1, 2, 3, 4]
            kinds[rows] = Kind.QUARTERLY if quarters else Kind.MONTHLY
    if (rows := kinds == Kind.KW).any():
        kinds[rows] = Kind.QUARTERLY if numbers[rows].max() <= 4 else Kind.WEEKLY


def _fiscal_row(fields: np.ndarray) -> int | None:
    """Where January fails to start a new year, if the years change at some other month."""
    for kind, count in ((Kind.MONTHLY, 12), (Kind.QUARTERLY, 4)):
        rows = np.flatnonzero(fields["kind"] == kind)
        steps, same_year = np.diff(fields["number"][rows]), np.diff(fields["year"][rows]) == 0
        for way in (1, -1):
            onward, turn = steps == way, steps == way * (1 - count)
            in_order = (onward | turn).sum() > 0.8 * len(steps)
            if in_order and (turn & same_year).any() and (onward & ~same_year).any():
                return int(rows[np.argmax(turn & same_year) + 1])
    return None


def _moments(fields: np.ndarray, dayfirst: bool, iso_weeks: bool = True) -> np.ndarray:
    """The start of each period, or NaT where there is no such date."""
    swapped = (fields["kind"] >= Kind.SLASHED) & dayfirst
    numbers = np.where(swapped, fields["day"], fields["number"]).astype(np.int32)
    days = np.where(swapped, fields["number"], fields["day"])
    length = _MONTHS_IN.astype(np.int32)[np.minimum(fields["kind"], Kind.DAILY)]
    months = ((fields["year"].astype(np.int32) - 1970) * 12 + (numbers - 1) * length).astype(
        "M8[M]"
    )
    dates = months.astype("M8[D]") + (days - 1)
    possible = (dates.astype("M8[M]") == months) & (numbers >= 1) & (numbers * length <= 12)
    if (weeks := fields["kind"] == Kind.WEEKLY).any():
        if iso_weeks:  # the first is the week of the fourth of January
            dates[weeks] = np.busday_offset(dates[weeks] + 3, 0, "backward", weekmask="Mon")
        dates[weeks] += 7 * (numbers[weeks] - 1)
        possible &= numbers <= 53
    moments = dates.astype("M8[us]")
    if fields["seconds"].any():  # if not, each midnight marks a whole day, in any time zone
        moments += np.round((fields["seconds"] - fields["offset"]) * 1e6).astype("m8[us]")
        possible &= fields["seconds"] <= 86_400
    moments[~possible] = np.datetime64("NaT", "us")
    return moments


def _reading(fields: np.ndarray, dayfirst: bool | None) -> pd.Index | Fault:
    unordered = fields["kind"] >= Kind.SLASHED
    orders = [True, False] if dayfirst is None and unordered.any() else [bool(dayfirst)]
    tried = [pd.DatetimeIndex(_moments(fields, order)) for order in orders]
    readings = [dates for dates in tried if not dates.hasnans]
    if not readings:
        nearest = min(tried, key=lambda dates: dates.isna().sum())
        problem = "is not a possible date, given the others. Correct it."
        if dayfirst is not None and not np.isnat(_moments(fields, not dayfirst)).any():
            problem = "is not a possible date with this dayfirst. Leave it out."
        return Fault(int(nearest.isna().argmax()), problem)
    if readings[0].equals(readings[-1]):
        return readings[0]
    regular = [dates for dates in readings if is_regular(dates[unordered])]
    if len(regular) == 1:
        return regular[0]
    if Kind.SLASHED not in fields["kind"]:  # nobody puts the month first between full stops
        return readings[0]
    row = int(np.argmax(readings[0] != readings[1]))
    return Fault(row, "may have the day or the month first. Set dayfirst.")


def read_times(
    fields: np.ndarray, dayfirst: bool | None, refuse: Callable[[int, str], ValueError], split: bool
) -> Times:
    """Date the rows. `split` says that their years were given apart from their months."""
    known = fields["year"] != NO_YEAR
    if not known[0]:
        raise refuse(0, "has no year beside or above it. Write dates like 1990-01-31 or 1990Q1.")
    above = np.cumsum(known) - 1 if not known.all() else slice(None)
    fields["year"] = _centuries(fields["year"][known])[above]
    _settle_kinds(fields)
    if (split or not known.all()) and (row := _fiscal_row(fields)) is not None:
        problem = "belongs to a year that does not start in January. Give each its calendar year."
        raise refuse(row, problem)
    dates, kinds = _reading(fields, dayfirst), np.minimum(fields["kind"], Kind.DAILY.value)
    if isinstance(dates, Fault):
        raise refuse(*dates)
    if (kinds == Kind.WEEKLY).all() and fields["number"].max() == 52 and not is_regular(dates):
        plain = pd.DatetimeIndex(_moments(fields, False, iso_weeks=False))
        if is_regular(plain):
            return Times(plain, kinds, ("Every year was taken to have 52 weeks, as in Stata.",))
    return Times(dates, kinds)
