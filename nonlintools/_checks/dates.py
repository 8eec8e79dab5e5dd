"""Checks on a series' dates: their order, and whether any is repeated or skipped."""

import re

import numpy as np
import pandas as pd

from .._runtime.jit import Integers

_DAY = 86_400_000_000  # in microseconds
_LONGEST_CLOSURE = 12  # days; Japan's markets closed for eleven in 2019
_YEARS = (1500, 2200)
_PERIOD_TEXT = re.compile(r"(\d{4})[- ]?([QM])(\d{1,2})", re.IGNORECASE)


def label(value: object) -> str:
    """An index entry as a person writes it."""
    return str(value).removesuffix(" 00:00:00")


def _from_text(index: pd.Index) -> pd.Index | None:
    """Read ISO dates and labels such as 1990Q1, the spellings that cannot be misread."""
    periods = [_PERIOD_TEXT.fullmatch(text) if isinstance(text, str) else None for text in index]
    if all(periods):
        months = [
            12 * (int(m[1]) - 1970) + (int(m[3]) - 1) * (3 if m[2] in "Qq" else 1)
            for m in periods
            if m
        ]
        return pd.DatetimeIndex(np.array(months, "datetime64[M]").astype("datetime64[s]"))
    try:
        return pd.to_datetime(index, format="ISO8601")
    except (ValueError, TypeError):
        return None


def as_dates(index: pd.Index) -> pd.Index | None:
    """Return `index` as a DatetimeIndex or as whole years, or None if it holds no dates."""
    if isinstance(index, pd.DatetimeIndex):
        return index
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    if isinstance(index, pd.RangeIndex) and not _YEARS[0] <= index.start <= _YEARS[1]:
        return None
    kind = index.inferred_type
    if kind in ("integer", "floating"):
        years = index.to_numpy(dtype=float, na_value=np.nan)
        if not (_YEARS[0] <= years.min() and years.max() <= _YEARS[1]):
            return None
        months = np.round((years - 1970) * 12)  # 1990.25 is a quarter, as R writes it
        if np.abs(months - (years - 1970) * 12).max() > 0.05:
            return None
        return pd.DatetimeIndex(months.astype("int64").astype("datetime64[M]").astype("M8[s]"))
    if kind in ("date", "datetime"):
        return pd.to_datetime(index, utc=True)
    return _from_text(index) if kind == "string" else None


def _skips(dates: pd.DatetimeIndex, steps: Integers) -> np.ndarray:
    """Mark the steps that are too long for the series' frequency."""
    usual = np.median(steps)
    if usual >= 27 * _DAY and usual != 28 * _DAY:  # monthly or slower: count in months
        months = np.diff(dates.year.to_numpy() * 12 + dates.month.to_numpy())
        if months.min() > 0:
            return months != np.median(months).round()
    long = steps > 1.5 * usual
    if usual > 4 * _DAY:
        return long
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
    return dates.as_unit("us").asi8


def newest_first(dates: pd.DatetimeIndex) -> bool:
    """Whether most of the dates run backwards."""
    steps = np.diff(ticks(dates))
    return bool((steps < 0).sum() > (steps > 0).sum())


def check_dates(dates: pd.DatetimeIndex, labels: pd.Index, positions: range) -> None:
    """Refuse dates that repeat, go backwards or skip a period.

    `labels` and `positions` say where each date stands in the series that the user passed.
    """
    if dates.hasnans:
        where = positions[int(np.argmax(dates.isna()))]
        raise ValueError(f"The date at position {where} is missing. Give every value its date.")
    steps = np.diff(ticks(dates))
    if steps.min() == steps.max() > 0:
        return
    if steps.min() <= 0:
        i = int(np.argmax(steps <= 0)) + 1
        place = f"{label(labels[i])} (position {positions[i]})"
        if dates[i] in dates[:i]:
            raise ValueError(f"The date {place} is repeated. Keep one value for each date.")
        raise ValueError(
            f"The dates are out of order: {place} follows {label(labels[i - 1])}. "
            "Sort the series by date, with sort_index()."
        )
    skips = _skips(dates, steps)
    if skips.any():
        i = int(np.argmax(skips)) + 1
        raise ValueError(
            f"The dates skip from {label(labels[i - 1])} to {label(labels[i])} (position "
            f"{positions[i]}). Supply the missing values, or test a stretch without a gap. "
            "If the values really are consecutive, pass them without dates, with to_numpy()."
        )
