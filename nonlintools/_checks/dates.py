"""Checks on a series' dates: their order, and whether any is repeated or skipped."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from .._runtime.jit import Integers
from .date_parts import from_months
from .date_text import readings

_DAY = 86_400_000_000  # in microseconds
_LONGEST_CLOSURE = 12  # days; Japan's markets closed for eleven in 2019
YEARS = (1500, 2200)
UNSTACK = (
    "Give each series a column of its own beside the dates, with pivot or unstack, or select the "
    "rows of one series and keep their dates."
)


def label(value: object) -> str:
    """An index entry as a person writes it."""
    return str(value).removesuffix(" 00:00:00")


def _faults(dates: pd.DatetimeIndex) -> tuple[int, int, int]:
    """How many dates are missing, out of order, and after a gap."""
    missing = int(dates.isna().sum())
    dates = dates.dropna()
    dates = dates[::-1] if newest_first(dates) else dates
    steps = np.diff(ticks(dates))
    disorder = int((steps <= 0).sum())
    return missing, disorder, 0 if disorder or not len(steps) else int(_skips(dates, steps).sum())


def _from_text(index: pd.Index) -> pd.DatetimeIndex | None:
    """The most regular reading, unless one as regular runs the other way."""
    found = readings(index)
    if len(found) > 1:
        faults = [_faults(dates) for dates in found]
        found = [dates for dates, fault in zip(found, faults, strict=True) if fault == min(faults)]
    return found[0] if len({newest_first(dates) for dates in found}) == 1 else None


def _from_model_calendar(index: pd.Index) -> pd.DatetimeIndex:
    """Stand-ins for cftime's dates, whose calendars may have a 30 February or no leap year."""
    elapsed = pd.to_timedelta([moment - index[0] for moment in index])
    if len(index) > 1 and abs(elapsed[1]).days >= 28 and elapsed[1].days % 7:
        return from_months(np.array([12 * (t.year - 1970) + t.month - 1 for t in index]))
    return pd.Timestamp(0).as_unit("us") + elapsed


def _is_model_calendar(values: Iterable[object]) -> bool:
    """Whether these are all dates of the cftime package, as climate data have."""
    return all(type(value).__module__.startswith("cftime") for value in values)


def as_dates(index: pd.Index) -> pd.Index | None:
    """Return `index` as a DatetimeIndex, or None if it holds no dates.

    Numbers are read as years if they can be. Whether they are meant so is for the caller to say.
    """
    if isinstance(index, pd.DatetimeIndex):
        return index
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    if isinstance(index, pd.IntervalIndex):
        return index.left if isinstance(index.left, pd.DatetimeIndex) else None
    if not len(index):
        return None
    if index.dtype.kind == "M":  # held by Arrow
        return pd.DatetimeIndex(index.astype(object))
    kind = index.inferred_type
    if kind in ("integer", "floating"):
        years = index.to_numpy(dtype=float, na_value=np.nan)
        if not (YEARS[0] <= years.min() and years.max() <= YEARS[1]):
            return None
        months = np.round((years - 1970) * 12)  # 1990.25 is a quarter, as R writes it
        return None if np.abs(months - (years - 1970) * 12).max() > 0.05 else from_months(months)
    if kind in ("date", "datetime", "datetime64"):
        return pd.to_datetime(index, utc=True)
    if kind not in ("string", "period", "mixed", "mixed-integer"):
        return None
    if _is_model_calendar(index):
        return _from_model_calendar(index)
    if all(isinstance(entry, pd.Period) for entry in index):
        return pd.DatetimeIndex([entry.start_time for entry in index])
    return _from_text(index if kind == "string" else index.map(label))


def _skipped_weeks(dates: pd.DatetimeIndex, weeks: int) -> np.ndarray:
    """Count in weeks, on whichever day they begin, since a holiday moves a date within its week."""
    days = ticks(dates.tz_localize(None)) // _DAY
    return min((np.diff((days + start) // 7) > weeks for start in range(7)), key=np.sum)


def _skips(dates: pd.DatetimeIndex, steps: Integers) -> np.ndarray:
    """Mark the steps that are too long for the series' frequency."""
    usual = np.median(steps)
    if usual >= 27 * _DAY and usual != 28 * _DAY:  # monthly or slower: count in months
        months = np.diff(dates.year.to_numpy() * 12 + dates.month.to_numpy())
        if months.min() > 0:  # a quarter of thirteen weeks can end just inside the next month
            return (months != np.median(months).round()) & (np.abs(steps - usual) > usual / 5)
    long = steps > 1.5 * usual
    if usual > 4 * _DAY:
        weeks, days = divmod(round(usual / _DAY), 7)
        return long & _skipped_weeks(dates, weeks) if long.any() and not days else long
    if usual >= 0.9 * _DAY:
        weekdays = np.bincount(dates.day_of_week, minlength=7)
        has_weekends = weekdays.min() > weekdays.max() / 2
        return long if has_weekends else steps > _LONGEST_CLOSURE * _DAY
    # Within the day, a break is a market's closure if trading resumes at that time on most days.
    minute = (dates.hour * 60 + dates.minute).to_numpy()[1:]
    resumptions = np.bincount(minute[long], minlength=24 * 60)
    days = dates.normalize().nunique()
    closure = (resumptions[minute] >= max((days - 1) / 2, 1)) & (days > 1)
    return long & ~(closure & (steps <= _LONGEST_CLOSURE * _DAY))


def ticks(dates: pd.DatetimeIndex) -> Integers:
    """The dates in microseconds."""
    return (dates if dates.unit == "us" else dates.as_unit("us")).asi8


def newest_first(dates: pd.DatetimeIndex) -> bool:
    """Whether most of the dates run backwards."""
    moments = dates.asi8
    later, earlier = moments[1:], moments[:-1]
    return bool(np.count_nonzero(later < earlier) > np.count_nonzero(later > earlier))


def _disorder(dates: pd.DatetimeIndex, labels: pd.Index, positions: range) -> str:
    repeats = dates.duplicated()
    i = int(repeats.argmax() if repeats.any() else np.argmax(np.diff(dates.asi8) < 0) + 1)
    place = f"{label(labels[i])} (position {positions[i]})"
    if repeats.sum() > 2:
        return (
            f"The date {place} is repeated, as are others, so this may be a panel and not one "
            f"series. {UNSTACK} If it is one series, give each value a date of its own."
        )
    if repeats.any():
        return f"The date {place} is repeated. Keep one value for each date."
    text = " Text sorts by its spelling, so convert it first, with pandas.to_datetime and a format."
    return (
        f"The dates are out of order: {place} follows {label(labels[i - 1])}. Sort the series by "
        "date, with sort_index() if the dates are its index." + text * isinstance(labels[i], str)
    )


def check_dates(dates: pd.DatetimeIndex, labels: pd.Index, positions: range) -> None:
    """Refuse dates that repeat, go backwards or skip a period.

    `labels` and `positions` say where each date stands in the series that the user passed.
    """
    if dates.hasnans:
        i = int(np.argmax(dates.isna()))
        problem = "missing" if pd.isna(labels[i]) else f"{label(labels[i])[:40]!r}, not a date"
        raise ValueError(
            f"The date at position {positions[i]} is {problem}. Give every value its date, "
            "written like the others, and remove any row that is not an observation."
        )
    moments = dates.asi8  # in the dates' own unit, which may be finer than a microsecond
    steps = moments[1:] - moments[:-1]
    shortest, longest = int(steps.min()), int(steps.max())
    if shortest <= 0 and not (dates.is_monotonic_increasing and dates.is_unique):
        raise ValueError(_disorder(dates, labels, positions))
    if longest <= 1.2 * shortest:
        return
    skips = _skips(dates, np.diff(ticks(dates)))
    if skips.any():
        i = int(np.argmax(skips)) + 1
        bare = "to_numpy()" if positions.step > 0 else "to_numpy()[::-1], as they run newest first"
        raise ValueError(
            f"The dates skip from {label(labels[i - 1])} to {label(labels[i])} (position "
            f"{positions[i]}). Supply the missing values, or test a stretch without a gap. "
            f"If the values really are consecutive, pass them without dates, with {bare}."
        )
