"""Which of a series' labels tell the time, and so settle its order."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from .._runtime.jit import Floats
from .date_parts import from_parts, meaning, meanings
from .date_text import part_numbers, times_of_day
from .dates import UNSTACK, YEARS, as_dates, newest_first
from .row_labels import UNREAD, rising_years, unread_dates

_PARTS = ("half", "quarter", "month", "week", "period", "day")
_SECONDS = {"hour": 3600, "minute": 60, "second": 1}
_COUNTERS = ("year", "date", "time", "period")
_NUMERIC = ("integer", "floating", "mixed-integer-float", "decimal")
_IDENTIFIER = re.compile(
    r"(.*[_ ])?(id|code|country|iso3?|geo|location|ticker|symbol|permno|gvkey|firm|entity)",
    re.IGNORECASE,
)


class Timeline(NamedTuple):
    """The user's labels, and a date for each. If they only give an order, the dates are ranks."""

    labels: pd.Index
    dates: pd.DatetimeIndex
    calendar: bool = True
    notes: tuple[str, ...] = ()


def plain(labels: pd.Index) -> pd.Index:
    """The labels themselves, if they are held as codes."""
    if isinstance(labels.dtype, pd.CategoricalDtype | pd.SparseDtype):
        return pd.Index(list(labels), name=labels.name, tupleize_cols=False)
    if str(labels.dtype).startswith("dictionary"):  # Arrow's categories
        return pd.Index(list(labels), name=labels.name)
    return labels


def is_identifier(labels: pd.Index) -> bool:
    """Whether labels are named as a panel's series are, and each marks several rows."""
    return bool(_IDENTIFIER.fullmatch(str(labels.name))) and 3 * labels.nunique() <= len(labels)


def _ranked(labels: pd.Index, keys: np.ndarray) -> Timeline:
    ranks = np.unique(keys, return_inverse=True)[1]
    return Timeline(labels, pd.DatetimeIndex(ranks.astype("M8[s]")), calendar=False)


def _numbers(labels: pd.Index) -> Floats | None:
    """Labels that are numbers, even if written as text."""
    if labels.inferred_type not in (*_NUMERIC, "string"):
        return None
    if labels.inferred_type == "string" and any(str(t).endswith(".10") for t in labels[:24]):
        return None  # October, where 1990.1 is January
    try:
        return np.asarray(labels, dtype=float)
    except (ValueError, TypeError, OverflowError):
        return None


def _packed(numbers: Floats) -> pd.DatetimeIndex | None:
    """Read 19901, 199001 or 19900131. Row numbers would soon reach a thirteenth month."""
    for scale, part in ((10, "quarter"), (100, "month"), (10_000, "month")):
        if YEARS[0] * scale <= numbers.min() and numbers.max() < YEARS[1] * scale:
            year, rest = np.divmod(numbers, scale)
            parts = {part: rest} if scale < 10_000 else {part: rest // 100, "day": rest % 100}
            dates = from_parts({"year": year} | parts)
            varied = dates.nunique() > 12 and (scale == 10_000 or rest.min() < rest.max())
            return dates if varied and not dates.hasnans else None
    return None


def _steady(numbers: Floats, kinds: int = 1) -> bool:
    """Whether most steps are of so few kinds, as in a count, even one that starts again."""
    counts = np.sort(np.unique(np.diff(numbers).round(6), return_counts=True)[1])
    return bool(counts[-kinds:].sum() >= 0.75 * (len(numbers) - 1))


def _whole(numbers: Floats) -> bool:
    return bool((numbers == numbers.round()).all())


def _one_way(numbers: Floats) -> bool:
    return bool((numbers[1:] >= numbers[:-1]).all() or (numbers[1:] <= numbers[:-1]).all())


def _from_numbers(labels: pd.Index, numbers: Floats) -> Timeline | None:
    """Whole numbers are years only if their name says so, since row numbers look the same."""
    unit, low, high = meaning(labels.name), numbers.min(), numbers.max()
    if (dates := _packed(numbers)) is not None:
        return Timeline(labels, dates)
    named = meanings(labels.name).intersection(_COUNTERS)
    if YEARS[0] <= low and high <= YEARS[1] and (named or labels.inferred_type != "integer"):
        if (dates := as_dates(pd.Index(numbers))) is not None:
            return Timeline(labels, dates)
        if _one_way(numbers) or _steady(numbers):
            return _ranked(labels, numbers)
    if unit == "year" and not (dates := from_parts({"year": numbers})).hasnans:
        return Timeline(labels, dates)
    counts = unit and labels.is_unique and _one_way(numbers) and _whole(numbers)
    if unit in _COUNTERS or counts:
        return _ranked(labels, numbers)
    return None


def _read(labels: pd.Index) -> Timeline | None:
    """One level of labels, if it certainly tells the time."""
    if labels.hasnans:
        known = labels.notna()
        if not known.any() or (found := _read(plain(labels[known]))) is None:
            return None
        dates = found.dates[np.maximum(known.cumsum() - 1, 0)].where(known)
        return Timeline(labels, dates, found.calendar)
    if labels.dtype.kind == "m":
        return _ranked(labels, pd.to_timedelta(labels).asi8)
    if (numbers := _numbers(labels)) is not None:
        return _from_numbers(labels, numbers)
    if (dates := as_dates(labels)) is not None:
        return Timeline(labels, dates)
    if labels.inferred_type in ("time", "string") and not np.isnan(times_of_day(labels[:1])[0]):
        seconds = times_of_day(labels)
        return _ranked(labels, seconds) if _one_way(seconds) and labels.is_unique else None
    return None


def holds_time(column: pd.Index) -> bool:
    """Whether a column holds dates or parts of them. Numbers must also behave as those do."""
    column = plain(column.dropna())
    if len(column) < 3 or column.dtype.kind in "bc":
        return column.dtype.kind == "M"
    unit = meaning(column.name)
    if (numbers := _numbers(column)) is None:
        if column.dtype.kind == "m" or column.inferred_type == "time":
            return True
        return (unit is not None and column.inferred_type == "string") or _read(column) is not None
    if not np.isfinite(numbers).all():
        return False
    if _packed(numbers) is not None:
        return True
    years = as_dates(pd.Index(numbers))
    if years is not None and unit in ("year", "date"):
        return True
    if years is not None and _steady(months := np.round(12 * numbers)):
        return bool(np.median(np.diff(months))) or bool(meanings(column.name))
    if meanings(column.name) and (_one_way(numbers) or _steady(numbers)) and _read(column):
        return True
    return unit is not None and _whole(numbers) and _steady(numbers, 2)


def _name_parts(levels: list[pd.Index]) -> list[pd.Index]:
    """Name the levels that grouping by the year and month of some dates leaves alike."""
    if len({level.name for level in levels}) > 1 or any(x.dtype.kind not in "iu" for x in levels):
        return levels
    year, part, *rest = levels
    if as_dates(year) is None or rest[1:] or part.min() != 1 or part.max() not in (4, 12, 52, 53):
        return levels
    names = ("year", "month", "day") if rest else ("year", "period")
    return [level.rename(name) for level, name in zip(levels, names, strict=True)]


def _refine(found: Timeline, levels: list[pd.Index]) -> Timeline:
    """Add to years their months and days, and to days their times, from the other levels."""
    parts, seconds = {}, np.zeros(len(found.dates))
    for level in levels:
        if level is found.labels:
            continue
        units = meanings(level.name) - {"year"}
        unit = meaning(level.name) or (units.pop() if len(units) == 1 else None)
        if level.dtype.kind == "m":
            seconds += pd.to_timedelta(level).total_seconds().to_numpy()
        elif not np.isnan(times_of_day(level[:1])[0]):
            seconds += times_of_day(level)
        elif unit in (*_PARTS, *_SECONDS):
            numbers = _numbers(level)
            parts[unit] = part_numbers(level) if numbers is None else numbers
    seconds += sum(length * parts.pop(unit, 0) for unit, length in _SECONDS.items())
    dates, known = found.dates, found.dates.dropna()
    if parts and known.is_year_start.all():
        dates = from_parts({"year": dates.year.to_numpy(dtype=float)} | parts)
    elif "day" in parts and known.is_month_start.all():
        seconds += 86_400 * (parts["day"] - 1)
    elif not seconds.any():
        return found
    dates = dates + pd.to_timedelta(seconds, unit="s").as_unit("us")
    return Timeline(dates, dates)


def _undated(levels: list[pd.Index]) -> Timeline | None:
    """Refuse labels that leave the order in doubt. Rising years give the order as it stands."""
    found = None
    for level in levels:
        if level.inferred_type == "integer" and not level.hasnans:
            if rising_years(level):
                found = Timeline(level, as_dates(level))
        elif level.dtype.kind in "OU" and level.nunique() > 1 and unread_dates(level):
            found = _ranked(level, np.arange(len(level)))._replace(notes=(UNREAD,))
    return found


def _refuse_panel(levels: list[pd.Index], found: Timeline | None) -> None:
    varying = [level for level in levels if level.nunique() > 1]
    groups = [level for level in varying if not level.is_unique and not holds_time(level)]
    if found is None:
        groups = (groups or [x for x in varying if not x.is_unique]) if varying[1:] else []
    elif found.dates.dropna().duplicated().sum() <= 2:
        groups = [level for level in groups if is_identifier(level)]
    if groups:
        group = next(filter(is_identifier, groups), groups[0])
        name = "one level of the index" if group.name is None else repr(group.name)
        raise ValueError(
            f"This looks like a panel and not one series: {name} divides the rows into "
            f"{group.nunique():,} groups. {UNSTACK} If it is one series, label it by its dates "
            "alone, one for each value."
        )


def _from_levels(levels: list[pd.Index]) -> Timeline | None:
    levels = _name_parts(levels)
    read = [found for level in levels if (found := _read(level)) is not None]
    read = [
        _refine(found, levels) if found.calendar and found.dates.has_duplicates else found
        for found in read
    ]
    read = [found for found in read if found.dates.nunique() > 1] or read
    best = max(read, key=lambda found: (found.calendar, found.dates.nunique()), default=None)
    _refuse_panel(levels, best)
    if best is None:
        return _undated(levels)
    if not best.calendar:  # a count may merely number the rows of a table that runs newest first
        _undated([level for level in levels if level.dtype.kind in "OU"])
    for other in read:
        rival = other.calendar == best.calendar and other.dates.is_unique
        if rival and newest_first(other.dates) != newest_first(best.dates):
            raise ValueError(
                f"The order of the series is in doubt: {best.labels.name or 'the index'} and "
                f"{other.labels.name or 'the index'} run in opposite directions. Keep only the "
                "dates of the observations."
            )
    return best


def timeline(index: pd.Index) -> Timeline | None:
    """The dates in an index, or None if it has none. Refuse a panel, or an order in doubt."""
    if isinstance(index, pd.DatetimeIndex):
        return Timeline(index, index)
    if isinstance(index, pd.RangeIndex) and index.name is None and index.start < 1000:
        return None
    levels = [plain(index.get_level_values(i)) for i in range(index.nlevels)]
    if levels[1:]:
        return _from_levels(levels)
    return _read(levels[0]) or _undated(levels)
