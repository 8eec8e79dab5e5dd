"""The date for which each label of an index stands."""

import datetime

import cftime
import numpy as np
import pandas as pd
import pytest
from sheets import spelled

from nonlintools._checks.date_parts import from_parts, meaning, meanings
from nonlintools._checks.date_text import _with_century, part_numbers, readings, times_of_day
from nonlintools._checks.dates import as_dates

each = pytest.mark.parametrize
NOW = datetime.date.today().year


@each(
    ("labels", "dates"),
    [
        (["1990", "1991"], "1990 1991"),
        (["1990/91", "1991/92"], "1990 1991"),
        (["1998/1999", "1999/2000", "2000/2002"], "1998 1999 NaT"),
        (["1990-1990", "1991-1991"], "1990 1991"),
        (["1990 H2", "1991 H1"], "1990-07 1991"),
        (["1990 IV", "1991 I", "1991 QII"], "1990-10 1991 1991-04"),
        (["3rd quarter 1990", "4th quarter 1990"], "1990-07 1990-10"),
        (["1990Q1 p", "1990Q2 (r)"], "1990 1990-04"),
        (["Mär 1990", "août 1990", "dic 1990"], "1990-03 1990-08 1990-12"),
        (["Jan 98", "Feb 98", "Mar 8"], "1998 1998-02 NaT"),
        (["Jan 1990", "Feb 1990", "Total"], "1990 1990-02 NaT"),
        (["Total", "Jan 1990", "Feb 1990"], "NaT 1990 1990-02"),
        (["Jan 1990", "Feb 1990", "a", "b", "Mar 1990"], "1990 1990-02 NaT NaT 1990-03"),
        (["1990-01-31", "1990-02-28", "Total"], "1990-01-31 1990-02-28 NaT"),
        (["1990-W01", "1990-W02"], "1990-01-04 1990-01-11"),
        (["13/01/1990 1:02:03.5 pm"], "1990-01-13T13:02:03.500000"),
    ],
)
def test_text(labels, dates):
    assert spelled(as_dates(pd.Index(labels))) == dates


@each(
    "labels",
    [
        ["Jan 1990", "Feb 1990", "a", "b"],
        ["01/02/1990", "02/01/1990"],
        ["de 1990 x", "de 1991 x"],
        ["ja 1990", "fe 1990"],
        ["jui 1990", "jui 1991"],
        ["p 1990", "p 1991"],
        ["3000Q1", "3000Q2"],
        ["199Q1", "199Q2"],
        ["1990-001", "1990-002"],
        [True, False],
        [1499, 1500],
        [2200, 2201],
        [1990, 1990.005],
        [],
        pd.interval_range(1990, 1993),
    ],
    ids=str,
)
def test_no_dates(labels):
    assert as_dates(pd.Index(labels)) is None


@each(
    ("labels", "dates"),
    [
        ([1500, 2200], "1500 2200"),
        ([1990.004, 1990.083, 1990.75], "1990 1990-02 1990-10"),
        ([1990, "1991"], "1990 1991"),
        ([pd.Period("1990Q4"), pd.Period("1991-02")], "1990-10 1991-02"),
        ([cftime.DatetimeAllLeap(1850, month, 15) for month in (2, 3)], "1850-02 1850-03"),
        ([cftime.Datetime360Day(1850, month, 15) for month in (2, 1)], "1850-02 1850"),
        ([cftime.DatetimeNoLeap(1, 1, 1), cftime.DatetimeNoLeap(1, 2, 5)], "1970 1970-02-05"),
        ([cftime.Datetime360Day(1, 2, day) for day in (29, 30)], "1970 1970-01-02"),
        ([cftime.Datetime360Day(1, 2, 30)], "1970"),
    ],
)
def test_other_labels(labels, dates):
    assert spelled(as_dates(pd.Index(labels))) == dates


def test_moments_in_several_zones_are_compared_in_utc():
    moments = [datetime.datetime.fromisoformat(f"2001-01-01T12:00+0{k}:00") for k in (2, 1)]
    assert as_dates(pd.Index(moments, dtype=object)).hour.tolist() == [10, 11]


def test_an_offset_gives_the_local_clock_first_and_then_utc():
    found = readings(pd.Index(["2001-03-23T09:00+01:00", "2001-03-26T09:00+02:00"]))
    assert [dates.hour.tolist() for dates in found] == [[9, 9], [8, 7]]
    assert [dates.hour.tolist() for dates in readings(pd.Index(["20010323T0900"]))] == [[9]]


@each(
    ("short", "full"),
    [
        ([98, 99, 0, 1], [1998, 1999, 2000, 2001]),
        ([1, np.nan, 99], [2001, np.nan, 1999]),
        ([(NOW + 5) % 100], [NOW + 5]),
        ([(NOW + 6) % 100], [NOW - 94]),
        ([80, 20, 60, 0], [1880, 1920, 1960, 2000]),
    ],
)
def test_the_century(short, full):
    np.testing.assert_equal(_with_century(np.array(short, float)), full)


def test_times_of_day():
    seconds = {"09:30": 34_200, "0:00:07": 7, "12:01 am": 60, "12:00 PM": 43_200, "1:00pm": 46_800}
    seconds |= {"11:59:59.5 pm": 86_399.5, "noon": np.nan, "May 09:30": np.nan, None: np.nan}
    np.testing.assert_equal(times_of_day(pd.Index(list(seconds))), list(seconds.values()))


def test_the_numbers_of_parts():
    numbers = {"3": 3, "Q4": 4, "M09": 9, "March": 3, "iv": 4, "1-2": np.nan, None: np.nan}
    np.testing.assert_equal(part_numbers(pd.Index(list(numbers))), list(numbers.values()))


@each(
    ("parts", "dates"),
    [
        ({}, "1990 1990"),
        ({"half": [2, 3]}, "1990-07 NaT"),
        ({"quarter": [4, 5]}, "1990-10 NaT"),
        ({"month": [12, 13]}, "1990-12 NaT"),
        ({"month": [0, 1]}, "NaT 1990"),
        ({"month": [1.5, np.nan]}, "NaT NaT"),
        ({"period": [1, 2]}, "1990 1990-07"),
        ({"period": [2, 3]}, "1990-04 1990-07"),
        ({"period": [np.nan, 4]}, "NaT 1990-10"),
        ({"period": [2, 5]}, "1990-02 1990-05"),
        ({"period": [2, 13]}, "1990-02 NaT"),
        ({"period": [2, 14]}, "1990-01-11 1990-04-05"),
        ({"period": [5, 6], "month": [2, 3]}, "1990-02 1990-03"),
        ({"quarter": [1, 1], "month": [2, 3]}, "1990-02 1990-03"),
        ({"month": [1, 1], "week": [1, 2]}, "1990-01-04 1990-01-11"),
        ({"month": [2, 2], "week": [5, 6], "day": [3, 9]}, "1990-02-03 1990-02-09"),
        ({"week": [2, 2], "day": [1, 3]}, "1990-01-11 1990-01-13"),
        ({"week": [53, 54]}, "1991-01-03 NaT"),
        ({"week": [0, 1]}, "1990-01-04 1990-01-11"),
        ({"week": [-1, 1]}, "NaT 1990-01-04"),
        ({"month": [2, 2], "day": [28, 29]}, "1990-02-28 NaT"),
        ({"day": [0, 32]}, "NaT 1990-02"),
        ({"year": [1992, 1993], "day": [366, 366]}, "1992-12-31 NaT"),
        ({"year": [0, 1]}, "NaT 0001"),
        ({"year": [9999, 10_000]}, "9999 NaT"),
        ({"year": [1990, 1991], "week": [52, 1]}, "1990-12-27 1991-01-03"),
        ({"year": [1990, 1991], "week": [53, 1]}, "1991-01-03 1991-01-10"),
        ({"year": [1990, 1991], "week": [51, 2]}, "1990-12-20 1991-01-10"),
        ({"year": [1991, 1990], "week": [0, 52]}, "1991-01-03 1990-12-27"),
        ({"year": [np.nan, 1990], "week": [1, 2]}, "NaT 1990-01-11"),
    ],
    ids=str,
)
def test_a_year_and_its_parts(parts, dates):
    parts = {"year": [1990, 1990]} | parts
    assert spelled(from_parts({name: np.array(x, float) for name, x in parts.items()})) == dates


@each(
    ("name", "whole", "words"),
    [
        ("Years", "year", {"year"}),
        ("days", "day", {"day"}),
        ("mes", "month", {"month"}),
        ("day_of_year", "day", {"day", "year"}),
        ("fiscalYear", None, {"year"}),
        ("t", "time", {"time"}),
        *((name, None, set()) for name in ("T", "Q", "ts", "hrs", "yearly", 3, None)),
    ],
)
def test_what_a_name_means(name, whole, words):
    assert (meaning(name), meanings(name)) == (whole, words)
