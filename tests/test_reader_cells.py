"""What one cell says: a number, a period, or what a column is for."""

from collections import Counter

import numpy as np
import pytest
from sheets import grid, lines, read, table

from nonlintools.datasets._reading import grid as grids
from nonlintools.datasets._reading import numbers, periods, words
from nonlintools.datasets._reading.periods import NO_YEAR, Kind, Period
from nonlintools.datasets._reading.table import ALL, Table, flags_note, listed

each = pytest.mark.parametrize


@each(
    ("cell", "point", "comma"),
    [
        ("1,234", 1234, 1.234),
        ("1,234.5", 1234.5, None),
        ("1.234,5", None, 1234.5),
        ("12,34,567", 1234567, None),
        ("1'234", 1234, 1234),
        ("(5)", -5, -5),
        ("(5", None, None),
        ("5-", -5, -5),
        ("− 5", -5, -5),
        ("$5", 5, 5),
        ('="5"', 5, 5),
        ("１２", 12, 12),
        ("12²", 12, 12),
        ("1²2", None, None),
        ("p 5", 5, 5),
        ("%", None, None),
        (2.5, 2.5, 2.5),
        *((cell, np.nan, np.nan) for cell in ("", "NA", "x", ": c", "- p", '"NA"')),
    ],
)
def test_a_number_with_each_decimal_mark(cell, point, comma):
    np.testing.assert_equal([numbers.as_number(cell, mark) for mark in ".,"], [point, comma])


@each(
    ("cell", "number", "absent"),
    [
        *((cell, True, False) for cell in ("5", "1,5", "5 p", 0.0, numbers.UNCALCULATED)),
        *((cell, False, True) for cell in ("", "n/a", "(x)", ".a", "-(1)")),
        ("5a5", False, False),
        ("abc", False, False),
        ("0," + "1" * 58, True, False),
        ("0," + "1" * 59, False, False),
    ],
)
def test_a_cell_is_a_number_or_absent_or_neither(cell, number, absent):
    assert (numbers.is_number(cell), numbers.is_absent(cell)) == (number, absent)


@each(
    ("cells", "mark", "expected"),
    [
        (["1.5", "", "-2e1"], ".", [1.5, np.nan, -20]),
        (["1,5"], ",", [1.5]),
        (["1,5"], ".", None),
        (["1-5"], ".", None),
        ([1.5], ".", None),
    ],
)
def test_the_quick_route_takes_only_bare_numbers(cells, mark, expected):
    np.testing.assert_equal(numbers.as_plain_numbers(cells, mark), expected)


@each(
    ("cells", "mark"),
    [
        (["1.5"], "."),
        (["1,5", 2.5, "7"], ","),
        (["1,234", "1.234"], None),
        (["1.5", "1,5"], None),
        (["1.5"] * 20 + ["1,5"] * 21, ","),
        (["1.5"] * 21 + ["1,5"] * 30, "."),
    ],
)
def test_the_cells_vote_on_the_mark_until_the_lead_is_clear(cells, mark):
    assert numbers.evident_mark(cells) == mark


@each(
    ("cells", "delimiter", "mark"),
    [
        (["12", 1.5], ";", "."),
        (["1,234", "987"], ",", "."),
        (["1,234", "98"], ";", ","),
        (["1.234"], "\t", "."),
        (["1.234"], ";", None),
        (["1,234"], "\t", None),
        (["1.234", "987"], "\t", None),
    ],
)
def test_custom_settles_the_mark_or_the_user_must(cells, delimiter, mark):
    if mark:
        assert numbers.customary_mark(cells, delimiter, "x") == mark
    else:
        with pytest.raises(ValueError, match=f"In column 'x', '{cells[0]}' may have"):
            numbers.customary_mark(cells, delimiter, "x")


@each(
    ("cell", "expected"),
    [
        (1990.0, (Kind.ANNUAL, 1990, 1, 1, 0, 0)),
        ("1500", Period(Kind.ANNUAL, 1500)),
        ("2200", Period(Kind.ANNUAL, 2200)),
        ("FY1499", Period(Kind.ANNUAL, 1499)),
        ("1990/1991", Period(Kind.ANNUAL, 1990)),
        ("1990 M13", Period(Kind.ANNUAL, 1990)),
        ("M13 1990", Period(Kind.ANNUAL, 1990)),
        ("1990 S2", Period(Kind.SEMIANNUAL, 1990, 2)),
        ("Q3 90", Period(Kind.QUARTERLY, 90, 3)),
        ("Feb-90", Period(Kind.MONTHLY, 90, 2)),
        ("1990-02", Period(Kind.NUMBERED, 1990, 2)),
        ("xii", Period(Kind.NUMBERED, NO_YEAR, 12)),
        ("Jan-Mar 1990", Period(Kind.MONTHLY, 1990, 1)),
        ("Oct-Dec 1990", Period(Kind.MONTHLY, 1990, 10)),
        ("Nov-Jan 1990", Period(Kind.MONTHLY, 1989, 11)),
        ("Dec-Feb", Period(Kind.MONTHLY, NO_YEAR, 12)),
        ("1990-02-03 1:02:03 PM", Period(Kind.DAILY, 1990, 2, 3, 46_923)),
        ("2/3/1990 12:00 am", Period(Kind.SLASHED, 1990, 2, 3, 0)),
        ("2.3.1990 12:00 pm", Period(Kind.DOTTED, 1990, 2, 3, 43_200)),
        ("1990-02-03T13:00-03:30", Period(Kind.DAILY, 1990, 2, 3, 46_800, -12_600)),
        ("1990" + " " * 44 + "Q2", Period(Kind.QUARTERLY, 1990, 2)),
        *((cell, None) for cell in ("", "1499", "2201", "1990.1", "1990/1992", "Jan-Apr 1990")),
        *(
            (cell, None)
            for cell in ("M13 90", "1990Q1 10:00", "abc 1990", "1990" + " " * 45 + "Q2")
        ),
    ],
)
def test_a_period(cell, expected):
    assert periods.period(cell) == expected


@each(
    ("cell", "kinds"),
    [
        ("1990", "has_year is_year"),
        ("FY1990", "has_year is_year is_date"),
        ("199001", "has_year"),
        ("Jan 01", "has_year is_date"),
        ("Q1", "is_part"),
        ("M13", "is_part"),
        ("Annual", ""),
    ],
)
def test_kinds_of_label(cell, kinds):
    names = ("has_year", "is_year", "is_part", "is_date")
    assert [name for name in names if getattr(periods, name)(cell)] == kinds.split()


def test_an_average_is_the_whole_year():
    found = [periods.period_or_average(cell) for cell in ("Avg.", "Total")]
    assert found == [Period(Kind.ANNUAL, NO_YEAR), None]


def test_a_month_needs_three_letters_and_one_meaning():
    found = [words.MONTHS.get(name) for name in ("jan", "december", "juil", "ja", "jui")]
    assert found == [1, 12, 7, None, None]


@each(
    ("name", "role"),
    [("", "counter"), ("%", None), ("AÑO", "year"), ("OBS_VALUE:Value", "value"), ("gdp", None)],
)
def test_what_a_column_is_for(name, role):
    assert words.role(name) == role


def test_lists_in_notes_are_short():
    assert listed([*"abcd"]) == "'a', 'b', 'c', 'd'"
    assert listed([*"abcde"]) == "'a', 'b', 'c', 'd', ..."
    assert listed(["x" * 99]) == repr("x" * 40)
    assert flags_note(Counter("pp"), "").startswith("2 values are flagged ('p')")


def test_a_sample_is_in_order_and_meets_every_month():
    sample = grids.spread(np.arange(720), 60)
    assert len(sample) == 60 and (np.diff(sample) > 0).all() and len(set(sample % 12)) == 12
    assert np.diff(sample).max() < 24
    assert grids.spread(np.arange(60), 60).tolist() == list(range(60))


def test_a_cell_knows_its_line():
    cells = grid('a,b||"c|d",|,e')
    assert [cells.line(k) for k in (1, 2, 3, 4)] == [1, 1, 4, 5]
    more, ids = cells.extended(["fg", "h"])
    assert more.cells(np.r_[4, ids, 0]) == ["e", "fg", "h", ""]


def test_the_limit_on_cells(monkeypatch):
    monkeypatch.setattr(grids, "_MAX_CELLS", 4)
    assert grids.make_grid([(1, ["a"]), (2, ["b", "c"])]).ids.tolist() == [[1, 0], [2, 3]]
    with pytest.raises(ValueError, match="too many rows and columns"):
        grids.make_grid([(1, ["a"]), (2, ["b", "c", "d"])])


def test_batches_join_without_a_seam(monkeypatch):
    monkeypatch.setattr(grids, "_BATCH", 2)
    text = "y,x|" + lines("199{0},{0}", range(5))
    assert read(text).tolist() == [0, 1, 2, 3, 4]
    with pytest.raises(ValueError, match="Line 7: '5o'"):
        read(text + "|1995,5o")


@each(
    ("cells", "numeric"),
    [("1|2|a", True), ("1|a", False), ("1|2|3|a|b", True), ("1|NA|NA", True), ("NA|NA", False)],
)
def test_a_column_is_numeric_if_most_of_its_values_are(cells, numeric):
    assert table("x|" + cells).numeric == [0] * numeric


def test_a_column_has_codes_unless_most_of_its_cells_differ():
    codes, texts = table("x|a|b|a|c").codes(0)
    assert (codes.tolist(), texts) == ([0, 1, 0, 2], ["a", "b", "c"])
    assert table("x|a|b|c|d").codes(0) is None
    assert table("x|a|b|c|d|a|a").codes(0) is not None


def test_other_columns_settle_the_mark_if_they_agree():
    assert table("a;b|1.234;1,5", ";").numbers(0, ALL, None)[0].tolist() == [1234]
    assert table("a;b;c|1,234;1,5;1.5", ";").numbers(0, ALL, None)[0].tolist() == [1.234]
    assert table("a;b|1.5;1,5", ";").numbers(0, ALL, None)[0].tolist() == [1.5]
    assert table("a;b|1990,25;1", ";").plain_numbers(0).tolist() == [1990.25]


@each(("decimal", "ending"), [(None, r"Correct it\.$"), (".", r"leave decimal out\.$")])
def test_a_bad_value_is_quoted_with_its_place(decimal, ending):
    with pytest.raises(ValueError, match=f"Line 4: 'x{{40}}' in column 'column 2' .*{ending}"):
        table("a,|1,2|1,3|1," + "x" * 99).numbers(1, np.array([0, 2]), decimal)


def test_an_empty_cell_is_on_the_line_of_its_row():
    assert table("a,b|1,2|,3").line(1, 0) == 3


def test_only_flags_on_values_are_counted():
    notes = table("x|p 1|2 r|-3|: c|4").numbers(0, ALL, None)[1]
    assert notes == ["2 values are flagged ('p', 'r'). The flags were dropped."]


@each(
    ("cells", "values", "noted"),
    [
        ([grids.stored(0.07, True), grids.stored(0), "5"], [7, 0, 5], False),
        ([grids.stored(0.07, True), grids.stored(1)], [0.07, 1], True),
        ([grids.stored(0.07), grids.stored(1)], [0.07, 1], False),
    ],
)
def test_percentages_are_scaled_unless_other_numbers_stand_among_them(cells, values, noted):
    typed = grids.make_grid(enumerate([cell] for cell in cells))
    found, notes = Table(typed, typed.ids).numbers(0, ALL, None)
    assert (found.tolist(), bool(notes)) == (values, noted)
