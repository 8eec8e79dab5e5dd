"""Where dates skip, repeat or go backwards, and where they only seem to."""

import re

import numpy as np
import pandas as pd
import pytest
from sheets import stepped

from nonlintools._checks.dates import _faults, check_dates, newest_first

each = pytest.mark.parametrize


def gap(dates):
    """The position of the first date after a gap."""
    try:
        check_dates(dates, dates, range(len(dates)))
    except ValueError as error:
        return int(re.search(r"skip from .*position (\d+)", str(error))[1])
    return None


STEPS = {
    "four-weekly": ([28] * 14, None),
    "four-weekly, moved by a holiday": ([28, 28, 25, 31, 28], None),
    "four-weekly, with a gap that skips no month": ([56, 28, 28, 28], 1),
    "some day in each month": ([58, 30, 30, 30], None),
    "some day in each month, ever earlier": ([54, 27, 27, 27], None),
    "too often to be monthly": ([52, 26, 26, 26], 1),
    "thirty days, and one extra": ([30, 30, 30, 10, 30], None),
    "thirty days, and one lost": ([30, 30, 60, 30], 3),
    "ten days, half a step late": ([10, 10, 15, 10], None),
    "ten days, later still": ([10, 10, 16, 10], 3),
    "eight days": ([8, 8, 13, 8], 3),
    "five days": ([5, 5, 8, 5], 3),
    "four days, as a market's may be": ([4, 4, 7, 4, 4], None),
    "a lost week": ([7, 7, 14, 7], 3),
    "a lost fortnight": ([14, 14, 28, 14], 3),
    "the longest closure": ([1, 1, 12, 1, 1], None),
    "longer than any closure": ([1, 1, 13, 1, 1], 3),
    "nearly daily": ([0.9, 0.9, 3, 0.9], None),
    "more than daily": ([0.8, 0.8, 3, 0.8], 3),
    "too few days to show that weekends count": ([1] * 4 + [2] + [1] * 7, None),
    "every day of the week": ([1] * 4 + [2] + [1] * 14, 5),
    "half-hourly, around the clock": ([1 / 48] * 47 + [2 / 48] + [1 / 48] * 140, 48),
}


@each(("days", "position"), STEPS.values(), ids=STEPS)
def test_a_gap_is_judged_by_the_frequency(days, position):
    assert gap(stepped(days)) == position


def test_january_follows_december():
    assert gap(stepped([59, 30, 30, 30], "2000-12-01")) is None


@each(("days", "position"), [(108, None), (109, 3)])
def test_a_quarter_may_run_a_fifth_over(days, position):
    assert gap(stepped([90, 90, days, 89, 90], "2001-01-25")) == position


@each("day", range(1, 8))
def test_a_week_may_begin_on_any_day(day):
    assert gap(stepped([7, 7, 13, 1, 7], f"2001-01-0{day}")) is None


def sessions(*opens):
    """Four hours of trading from each opening hour, on one day after another."""
    return [24 * day + hour + k for day, hour in enumerate(opens) for k in range(4)]


HOURS = {
    "two days": (sessions(9, 9), None),
    "a break in the only day": ([9, 10, 11, 14, 15], 3),
    "lunch every day": ([24 * day + h for day in range(4) for h in (9, 10, 11, 14, 15, 16)], None),
    "a lost hour": (np.delete(sessions(9, 9, 9, 9), 6), 6),
    "half open later": (sessions(9, 9, 9, 10, 10), None),
    "fewer open later": (sessions(9, 9, 9, 9, 10, 10), 16),
    "closed for twelve days": ([*sessions(9, 9), 57, 345, 346, 347], None),
    "closed for thirteen": ([*sessions(9, 9), 57, 369, 370, 371], 9),
}


@each(("hours", "position"), HOURS.values(), ids=HOURS)
def test_a_market_closes_at_the_same_time_on_most_days(hours, position):
    assert gap(pd.Timestamp("2001") + pd.to_timedelta(hours, unit="h")) == position


def months(*numbers):
    return pd.DatetimeIndex([number and f"2001-{number:02}" for number in numbers])


@each(
    ("numbers", "message"),
    [
        ((1, 2, 2, 3), r"^The date 2001-02-01 \(position 12\) is repeated\. Keep one"),
        ((1, 2, 1, 2), r"2001-01-01 \(position 12\) is repeated\. Keep one"),
        ((1, 2, 3, 1, 2, 3), r"2001-01-01 \(position 13\) is repeated, as are others"),
        ((1, 2, 4, 3, 5), r"2001-03-01 \(position 13\) follows 2001-04-01\. .* its index\.$"),
        ((1, 2, 3, 5, 6), r"from 2001-03-01 to 2001-05-01 \(position 13\)"),
        ((1, 2, None, 4), "position 12 is missing"),
    ],
)
def test_a_fault_is_placed_in_the_users_own_series(numbers, message):
    with pytest.raises(ValueError, match=message):
        check_dates(months(*numbers), months(*numbers), range(10, 20))


def test_text_out_of_order_is_not_to_be_sorted_as_text():
    with pytest.raises(ValueError, match=r"Feb \(position 2\) follows Mar.* by its spelling"):
        check_dates(months(1, 3, 2), pd.Index(["Jan", "Mar", "Feb"]), range(3))


def test_a_long_label_is_cut_short():
    with pytest.raises(ValueError, match=r"position 1 is 'x{40}', not a date"):
        check_dates(months(1, None, 3), pd.Index(["Jan", "x" * 99, "Mar"]), range(3))


def test_nanoseconds_are_in_order_or_not():
    assert gap(pd.DatetimeIndex(np.array([1, 2, 3], "M8[ns]"))) is None
    with pytest.raises(ValueError, match=r"position 2\) follows"):
        check_dates(pd.DatetimeIndex(np.array([1, 3, 2], "M8[ns]")), pd.RangeIndex(3), range(3))


@each(
    ("numbers", "backwards"),
    [((3, 2, 1), True), ((2, 1, 1, 1), True), ((1, 1, 1, 2), False), ((1, 2, 1), False)],
)
def test_most_steps_decide_the_direction(numbers, backwards):
    assert newest_first(months(*numbers)) is backwards


@each(
    ("numbers", "faults"),
    [
        ((1,), (0, 0, 0)),
        ((1, 2, 3), (0, 0, 0)),
        ((1, None, 2, 4, 5), (1, 0, 1)),
        ((5, 4, 2, 1), (0, 0, 1)),
        ((1, 1, 2, 3, 9), (0, 1, 0)),
        ((1, 3, 2, 4, 6, 5, 7), (0, 2, 0)),
    ],
)
def test_a_readings_missing_disordered_and_skipped_dates_are_counted(numbers, faults):
    assert _faults(months(*numbers)) == faults
