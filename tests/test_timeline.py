"""Which labels and columns tell the time, which only count, and which say nothing."""

import datetime

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from sheets import spelled

from nonlintools._checks import timeline as module
from nonlintools._checks.row_labels import _cut_from_row_numbers, rising_years, unread_dates
from nonlintools._checks.timeline import holds_time, is_identifier, plain, timeline

each = pytest.mark.parametrize


def told(index):
    """The dates, or the ranks if the labels only give an order."""
    found = timeline(index)
    return found and (spelled(found.dates) if found.calendar else found.dates.asi8.tolist())


@each(
    ("name", "labels", "expected"),
    [
        ("fiscal_year", [1992, 1991, 1990], "1992 1991 1990"),
        (None, [1501.0, 1500.0], "1501 1500"),
        (None, [2200.0, 2199.0], "2200 2199"),
        (None, [1500.0, 1499.0], None),
        (None, [2201.0, 2200.0], None),
        (None, [1990.35, 1990.02, 1990.01], [2, 1, 0]),
        (None, [1990.01, 1990.02, 1990.03, 1990.04, 1990.01], [0, 1, 2, 3, 0]),
        (None, [1990.3, 1990.01, 1990.7, 1990.2], None),
        (None, ["1990.9", "1990.10", "1990.11"], "1990-09 1990-10 1990-11"),
        ("year", [801, 800], "0801 0800"),
        ("year", [1, 0, -1], [2, 1, 0]),
        ("t", [30, 10, 20], [2, 0, 1]),
        ("month", [9, 8, 7], [2, 1, 0]),
        ("month", [1, 3, 2], None),
        ("month", [1, 1, 2], None),
        ("month", [1, 2.5, 3], None),
        ("price", [1, 2, 3], None),
        (None, ["10:00", "9:30"], [1, 0]),
        (None, ["9:30", "11:00", "10:00"], None),
        (None, ["9:30", "9:30", "10:00"], None),
        (None, [np.nan, 1990, np.nan, 1992], "NaT 1990 NaT 1992"),
        (None, [1990, 1991, np.nan], "1990 1991 NaT"),
        (None, [np.nan, np.nan], None),
        (None, ["a", None, "b"], None),
        (None, range(1990, 1992), "1990 1991"),
    ],
    ids=str,
)
def test_one_level(name, labels, expected):
    assert told(pd.Index(labels, name=name)) == expected


def quarters(year, count):
    return [10 * (year + k // 4) + k % 4 + 1 for k in range(count)]


@each(
    ("numbers", "last"),
    [
        (quarters(1990, 13), "1993"),
        (quarters(1990, 12), None),
        (quarters(1500, 14), "1503-04"),
        (quarters(1499, 14), None),
        (quarters(2196, 16), "2199-10"),
        (quarters(2197, 16), None),
        ([*range(199001, 199013), 199102], "1991-02"),
        (range(199001, 199020), None),
        (range(199001, 201001, 100), None),
        (range(19900301, 19900332), "1990-03-31"),
        (range(19901231, 20101231, 10_000), "2009-12-31"),
    ],
)
def test_a_date_packed_into_a_number(numbers, last):
    dates = module._packed(np.array(numbers, float))
    assert (dates if dates is None else spelled(dates[-1:])) == last


@each(
    ("name", "values", "expected"),
    [
        ("x", pd.to_datetime(["1990", "1991"]), True),
        ("year", [1990, 1991], False),
        ("year", [1990, 1997, 1991], True),
        ("date", [1990, 1997, 1991], True),
        ("x", [1990, 1997, 1991], False),
        ("x", [1990, 1991, 1992], True),
        ("x", [1990, 1990.083, 1990.167, 1990.25], True),
        ("x", [1990, 1990, 1990], False),
        ("base_year", [1990, 1990, 1990], True),
        ("year", [1990, 1991, np.inf], False),
        ("year", [True, False, True], False),
        ("x", pd.to_timedelta([1, 5, 2], unit="s"), True),
        ("x", [datetime.time(hour) for hour in (1, 5, 2)], True),
        ("month", ["a", "b", "c"], True),
        ("x", ["a", "b", "c"], False),
        ("x", ["1990Q1", "1990Q2", "1990Q3"], True),
        ("time", [0.5, 0.7, 1.9], True),
        ("time", [0.5, 1.5, 2.5, 3.5, 0.5], True),
        ("time", [0.5, 1.9, 0.7], False),
        ("run_time", [0.5, 0.7, 1.9], False),
        ("x", [1, 2, 3], False),
        ("half", [1, 2, 1, 2, 1], True),
        ("half", [1.5, 2, 1.5, 2, 1.5], False),
        ("day", [1, 2, 5, 3], False),
    ],
)
def test_a_column_that_tells_the_time(name, values, expected):
    assert holds_time(pd.Index(values, name=name)) is expected


@each(
    ("numbers", "steady"),
    [
        ([0, 1, 2, 3, 5], True),
        ([0, 1, 2, 3, 4, 5, 7, 9], False),
        ([0.1, 0.2, 0.3, 0.4], True),
        ([1, 2, 1, 2, 1], False),
    ],
)
def test_three_steps_in_four_make_a_count(numbers, steady):
    assert module._steady(np.array(numbers, float)) is steady


@each(
    ("numbers", "expected"),
    [([1, 1, 2], True), ([2, 1, 1], True), ([1, 2, 1], False), ([2, 1, 2], False)],
)
def test_one_way_allows_a_pause(numbers, expected):
    assert module._one_way(np.array(numbers)) is expected


def levels(**arrays):
    return pd.MultiIndex.from_arrays(list(arrays.values()), names=list(arrays))


DAY = pd.to_datetime(["1990-03-05"] * 2)
MARCH = pd.to_datetime(["1990-03"] * 2)


@each(
    ("arrays", "expected"),
    [
        ({"year": [1990] * 2, "fiscal_quarter": [3, 4]}, "1990-07 1990-10"),
        ({"year": [1990] * 2, "month_of_year": [11, 12]}, "1990-11 1990-12"),
        ({"date": MARCH, "day": [1, 31]}, "1990-03 1990-03-31"),
        (
            {"date": DAY, "hour": [1, 2], "minute": [3, 4], "second": [5, 6]},
            "1990-03-05T01:03:05 1990-03-05T02:04:06",
        ),
        ({"date": DAY, "x": pd.to_timedelta(["0h", "2h"])}, "1990-03-05 1990-03-05T02:00:00"),
        ({"date": DAY, "x": ["0:00", "9:30"]}, "1990-03-05 1990-03-05T09:30:00"),
        ({"date": DAY, "t": [2, 1]}, [1, 0]),
        ({"date": DAY, "x": ["a", "b"]}, "1990-03-05 1990-03-05"),
        ({"date": DAY + pd.to_timedelta([0, 1], "D"), "hour": [5, 5]}, "1990-03-05 1990-03-06"),
        ({"t": [2, 1], "date": ["1990Q1", "1990Q2"]}, "1990 1990-04"),
        ({"x": ["a", "a"], "y": [1990, 1991]}, "1990 1991"),
        ({"x": ["a", "a", "b"], "y": ["c"] * 3}, None),
        ({"x": ["base 1990"] * 2, "y": [2, 1]}, None),
        ({"t": [1, 2], "y": [1991, 1990]}, [0, 1]),
        ({"year": [1991, 1991, 1990], "x": ["1980Q1", "1980Q2", "1980Q3"]}, "1980 1980-04 1980-07"),
    ],
)
def test_several_levels(arrays, expected):
    assert told(levels(**arrays)) == expected


@each(
    ("arrays", "names"),
    [
        *(([[1990, 1991], [1, last]], ["year", "period"]) for last in (4, 12, 52, 53)),
        ([[1990, 1991], [1, 12], [5, 6]], ["year", "month", "day"]),
        ([[1990, 1991], [1, 12], [5, 6], [7, 8]], [None] * 4),
        ([[1990, 1991], [1, 5]], [None] * 2),
        ([[1990, 1991], [2, 12]], [None] * 2),
        ([[1990, 1991], [1.0, 12.0]], [None] * 2),
        ([[90, 91], [1, 12]], [None] * 2),
        ([pd.Index([1990, 1991], name="a"), [1, 12]], ["a", None]),
    ],
)
def test_levels_left_by_grouping_get_names(arrays, names):
    assert [level.name for level in module._name_parts(list(map(pd.Index, arrays)))] == names


@each(
    ("arrays", "message"),
    [
        ({"x": [*"aaabbb"], "year": [1990, 1991, 1992] * 2}, "'x' divides the rows into 2 groups"),
        ({"x": [*"abcabc"], "id": [*"aaabbb"], "year": [1990, 1991, 1992] * 2}, "'id' divides"),
        ({"x": [*"aabb"], "y": [*"cdef"]}, "'x' divides"),
        ({"t": [1, 2], "x": ["sty 1991", "sty 1990"]}, "cannot be read"),
        ({"a": ["1990Q1", "1990Q2"], "b": ["1990Q2", "1990Q1"]}, "a and b run in opposite"),
    ],
)
def test_levels_that_are_refused(arrays, message):
    with pytest.raises(ValueError, match=message):
        timeline(levels(**arrays))


def test_two_repeated_dates_make_no_panel():
    assert told(levels(x=[*"aabb"], year=[1990, 1991] * 2)) == "1990 1991 1990 1991"


@each(
    ("name", "labels", "expected"),
    [("firm_id", "aaabbb", True), ("id", "aaabb", False), ("regime", "aaabbb", False)],
)
def test_an_identifier_marks_three_rows_or_more(name, labels, expected):
    assert is_identifier(pd.Index([*labels], name=name)) is expected


def test_codes_give_way_to_their_labels():
    coded = pd.arrays.ArrowExtensionArray(pa.array([1990, 1991]).dictionary_encode())
    assert told(pd.Index(coded, name="year")) == "1990 1991"
    pairs = pd.CategoricalIndex(pd.Series([(1, 2), (3, 4)]))
    assert plain(pairs).nlevels == 1


@each(
    ("labels", "years"),
    [
        *(([low, low + 1], True) for low in (1500, 2199)),
        *(([low, low + 1], False) for low in (1499, 2200)),
        ([1990, 1995, 2000], True),
        ([1995, 2005, 2015], True),
        ([1991, 1996, 2001], False),
        ([1990, 1992, 1994], False),
        ([*range(1900, 2000, 5), 2005], True),
        ([*range(1900, 2000, 5), 2002], False),
        ([*range(1990, 2001), 2005], True),
        ([*range(1990, 2000), 2005], False),
        *((falling, False) for falling in ([2101, 2100], [1500, 1499], [1949, 1000], [1950, 999])),
    ],
    ids=str,
)
def test_unnamed_numbers_are_years_if_they_rise_as_years_do(labels, years):
    assert rising_years(pd.Index(labels)) is years


@each("labels", [[2100, 2099, 2098], [1501, 1500], [1950, 1000], [1990, 1990, 1991]])
def test_numbers_that_may_be_years_must_rise(labels):
    with pytest.raises(ValueError, match=f"go from {labels[0]} to {labels[-1]} without"):
        rising_years(pd.Index(labels))


@each(
    ("whole", "cut"),
    [
        ([499, 1992, 1991], True),
        ([500, 1992, 1991], False),
        ([0, 1991, 1992], False),
        ([1992, 1991, 0], False),
        ([0, 1991, 1991, 5], False),
    ],
)
def test_a_slice_of_shuffled_row_numbers_holds_no_years(whole, cut):
    assert _cut_from_row_numbers(pd.Index(np.array(whole)[1:], copy=False)) is cut


def test_years_from_a_matrix_are_not_row_numbers():
    assert rising_years(pd.Index(np.array([[1990, 1991], [3, 2]])[0], copy=False))


FALLING = [f"rok {year}" for year in range(1999, 1990, -1)]


@each(
    ("labels", "noted"),
    [
        (["sty 1990", "lut 1990", "sty 1991"], True),
        (["1990 x2", "1990 x1", "1991 x1"], True),
        (["rok 1990", "rok 1991"], False),
        (["x2 1990", "x1 1991"], False),
        (["1990 x9", "1990 x10"], False),
        ([*FALLING[:8], "a", "b"], False),
    ],
)
def test_unknown_spellings_get_a_note_unless_their_numbers_settle_the_order(labels, noted):
    assert unread_dates(pd.Index(labels)) is noted


@each(
    "labels",
    [
        [*FALLING, "a"],
        ["a", *FALLING],
        ["sty 1990", "lut 1990"],
        ["a 1990", "a 1990", "a 1991"],
        ["x" * 50 + " 1991", "y" * 50 + " 1990"],
    ],
)
def test_unknown_spellings_whose_order_is_in_doubt(labels):
    with pytest.raises(ValueError, match=f"from '{labels[0][:40]}' to '{labels[-1][:40]}', look"):
        unread_dates(pd.Index(labels))
