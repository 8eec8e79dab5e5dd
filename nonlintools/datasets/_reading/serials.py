"""Dates that are written as one number: 1990.25, 1990.01, 19901, day numbers and Unix times."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from .dates import Times, is_regular, spacing


def steps_on(values: np.ndarray) -> bool:
    """Whether the values mostly stay or move one way, to the next, as a panel's periods do."""
    distinct, ranks = np.unique(values, return_inverse=True)
    steps = np.diff(ranks)
    onward = max(np.count_nonzero(steps == 1), np.count_nonzero(steps == -1))
    return bool(len(distinct) > 2 and onward >= 0.75 * np.count_nonzero(steps))


def is_monotonic(values: np.ndarray) -> bool:
    """Whether many values all rise, or all fall."""
    rising, falling = values[1:] > values[:-1], values[1:] < values[:-1]
    return len(values) >= 10 and bool(rising.all() or falling.all())


def _months(years: np.ndarray, months: np.ndarray) -> pd.Index:
    counted = np.round((years - 1970) * 12 + months).astype(int)
    return pd.DatetimeIndex(counted.astype("M8[M]").astype("M8[us]"))


def _is_whole(values: np.ndarray, within: float) -> bool:
    return bool(np.abs(values - values.round()).max() <= within)


def _calendar_years(values: np.ndarray) -> Iterator[pd.Index]:
    """Each way in which years with decimals can be months or days."""
    years, parts = np.divmod(values, 1)
    if _is_whole(parts * 12, 0.05):
        yield _months(years, parts * 12)
    for scale, months in ((10, 3), (100, 1)):
        numbers = parts * scale
        if _is_whole(numbers, 1e-6) and 0.5 < numbers.min() < numbers.max() < 12.5 / months:
            yield _months(years, (numbers.round() - 1) * months)
    steps = np.diff(np.unique(values)) * 12
    for months in (1, 3):  # dated at their middle
        if len(steps) and np.abs(steps / months - 1).max() < 0.15:
            yield _months(years, (parts * 12 + 0.1) // months * months)
    first, following = (_months(years + ahead, 0 * years) for ahead in (0, 1))
    days = parts * (following - first).days.to_numpy()
    if _is_whole(days, 0.02):
        yield first + days.round().astype("m8[D]")


def _decimal_years(values: np.ndarray) -> Times:
    """R counts 260 or 365 days to every year, so its times match no calendar, and are kept."""
    steps = np.diff(np.unique(values))
    uneven = len(steps) > 0 and steps.max() > 1.5 * np.median(steps)
    note = "The times are decimal years with uneven steps; the rows were taken as consecutive."
    return Times(pd.Index(values, name="time"), None, (note,) * bool(uneven))


def _counted(values: np.ndarray, whole: bool) -> Times | None:
    """Quarters like 19901, and counts of days or seconds."""
    low, high = values.min(), values.max()
    if whole and low >= 15_001 and high <= 22_004 and np.isin(values % 10, (1, 2, 3, 4)).all():
        return Times(_months(values // 10, (values % 10 - 1) * 3))
    if whole and low > -5e12 and 1e8 < high < 5e12:  # seconds or milliseconds since 1970
        return Times(pd.DatetimeIndex(values.astype("M8[s]" if high < 5e9 else "M8[ms]")))
    if low > 2200 and high < 80_000 and (whole or steps_on(values)):
        dates = pd.to_datetime(values, unit="D", origin="1899-12-30").round("s")
        return Times(dates, None, ("The dates are numbers, and were read as Excel counts days.",))
    return None


def _follows_a_calendar(dates: pd.Index) -> bool:
    """More exactly than any measurement would."""
    if len(dates) < 20 or not dates.is_unique or not is_regular(dates):
        return False
    if (frequency := spacing(dates)) in ("daily", "weekly"):
        return dates.day_of_week.max() < 5 or dates.diff().nunique() == 1
    return frequency is not None and (dates.day.nunique() == 1 or dates.is_month_end.all())


def numeric_times(values: np.ndarray, named: bool) -> Times | None:
    """The numbers as times, if they plainly are.

    In a column `named` as dates, they may skip periods.
    """
    if not np.isfinite(values).all() or len(values) < 3:
        return None
    whole, low, high = _is_whole(values, 0), values.min(), values.max()
    if low >= 1500 and high <= 2200:
        found = list(_calendar_years(values))
        regular = [dates for dates in found if is_regular(dates)]
        steps = np.diff(np.unique(values))
        in_order = len(values) >= 10 and steps_on(values)
        if regular and (named or in_order or regular[0].is_unique):
            return Times(regular[0])
        if found and (named or is_monotonic(values)):
            return Times(found[0])
        even = in_order and steps.max() < 1.6 * steps.min() and steps.max() < 0.1
        return _decimal_years(values) if even or (named and steps_on(values)) else None
    times = _counted(values, whole)
    return times if named or (times and _follows_a_calendar(times.index)) else None
