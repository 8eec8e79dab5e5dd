"""Which of a file's series is read, under what name, and with which notes."""

import re

import numpy as np
import pytest
from sheets import lines, read, read_many, stepped

from nonlintools.datasets._reading import extract
from nonlintools.datasets._reading.columns import Position

each = pytest.mark.parametrize


def columns(header):
    """A table in which each series' first value is its position, from 0."""
    count = header.split("|")[-1].count(",")
    rows = (f"199{i}," + ",".join(str(j + i / 2) for j in range(count)) for i in range(3))
    return "|".join([header, *rows])


@each(
    ("header", "column", "position"),
    [
        ("d,x,X", "X", 1),
        ("d,x,Y z", " y   Z ", 1),
        ("d,x (y),Y", "y", 1),
        ("date,a,b|,U,u", "u", 1),
        ("date,a,b|,B,c", "B", 1),
        ("d,a: Aland,b: Bland", "bland", 1),
        *((",A,,B,|date,x,y,x,y", name, 2) for name in ("B / x", "x,B", "x/B", "b x", ["x", "B"])),
        ("d,x,x", "x #1", 1),
        ("d,x,y", 0, 0),
        ("d,x,y", np.int64(1), 1),
        ("d,x,y", Position("1"), 1),
        ("date,1,0", Position("1"), 0),
        ("date,1,0", "1", 0),
        ("date,2,7", 2, 0),
        ("date,x,y|,1,4", Position("1"), 1),
        ("date,x,y|,1,4", Position("4"), 1),
        ("d,x,True", True, 1),
    ],
)
def test_a_series_answers_to_its_strictest_label(header, column, position):
    assert read(columns(header), column).iloc[0] == position


@each(("header", "noted"), [("date,1,0", True), ("date,0,1", False), ("date,x,y", False)])
def test_a_position_is_pointed_out_only_if_it_names_another_series(header, noted):
    assert bool(read(columns(header), 1).attrs["notes"]) is noted


def wide(count):
    return columns("d," + ",".join(f"s{k}x" for k in range(count)))


def months(count):
    return "|".join(f"{1990 + k // 12}-{k % 12 + 1:02},{k}" for k in range(count))


def annual(count):
    return lines("{},5", range(1950, 1950 + count))


def members(name, count):
    rows = (f"g{k},{year},{k}.{year}" for k in range(count) for year in (1990, 1991))
    return f"{name},year,x|" + "|".join(rows)


def undated(years, others):
    names = [f"kausi {1990 + k}" for k in range(years)] + [f"s{k}x" for k in range(others)]
    return ",".join(names) + ("|" + ",".join("5" * len(names))) * 2


TWO = f"{columns('d,x,y')}||Second|{columns('d,x,z')}"


@each(
    ("text", "column", "message"),
    [
        *((columns("d,x,y"), c, r"no such column .* \['x', 'y'\]\.$") for c in (2, -1, "1", ())),
        (columns("d,x"), "z", r"Set column to one of \['x'\]"),
        (columns(",A,,B,|date,x,y,x,y"), ("x B",), "no such column"),
        (columns("d,x,x"), "x", r"^2 series are called 'x'. .*\['x #0', 'x #1'\]"),
        (columns("d,x,x"), None, r"\['x #0', 'x #1'\]"),
        (TWO, None, r"^The file has 2 columns of numbers. Set column to one of \['x', 'y'\]"),
        (TWO, "w", r"\['table 1 / x', 'y', 'Second / x', 'z'\]"),
        ("1,5|3,2|2,7", None, "commas are decimal marks, set decimal to ','. If not, set column"),
        ("year,x,k|1990,1,|1991,2," + "z" * 99, "K", "'K' holds text such as 'z{40}', and .*'x'"),
        ("year,x,k|1990,1,NA|1991,2,", "k", "'k' has no values"),
        ("year,k|1990,a|1991,b|1992,c", None, "has dates but no column of numbers"),
        (wide(30), None, r"'s29x'\]\.$"),
        (wide(31), None, r"'s29x'\] or 1 more\.$"),
        (wide(30), "s29", r"one of \['s0x', 's1x', "),
        (columns("d," + "a," * 30 + "inflation"), "inflaton", r"one of \['inflation', "),
        (columns("d," + "a," * 30 + "a rate of inflation"), "of", r"one of \['a rate of"),
        *((wide(k), None, "If the columns are months") for k in (12, 13)),
        *((wide(k), None, r"numbers\. Set column") for k in (11, 14)),
        (wide(12).replace("|199", "|1990M1"), None, r"numbers\. Set column"),
        *((members("k", k), None, "If column 'k' holds months") for k in (4, 12)),
        (members("k", 5), None, r"has 5 series\. Set column"),
        (members("country", 4), None, r"has 4 series\. Set column"),
        (undated(8, 8), None, "If the columns are periods"),
        (undated(8, 9), None, r"numbers\. Set column"),
        (undated(7, 0), None, r"numbers\. Set column"),
        (f"d,x|{annual(20)}|{months(19)}", None, "annual and monthly values, but only 19 of"),
        ("d,x|1990Q1,1|1990Q2,2|1990Q1,3", None, "Line 4: the date 1990-01-01 is repeated"),
        ("geo,year,x|a,1990,1|a,1991,2|b,1990,|b,1991,", "b", "'b' has no values"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals_say_what_to_ask_for(text, column, message):
    with pytest.raises(ValueError, match=message):
        read(text, column)


@each(
    ("text", "names"),
    [
        ("year,n,x|1990,1,5|1991,2,9|1992,3,6", ["x"]),
        ("year,n|1990,1|1991,2|1992,3", ["n"]),
        ("year,OBS_VALUE,x|1990,1,5|1991,2,9", ["OBS_VALUE"]),
        ("year,Value,x|1990,1,5|1991,2,9", ["Value", "x"]),
        ("year,Value,x|1990,1,5|1991,2,5", ["Value"]),
        ("year,y,x|1990,1,5|1991,2,5", ["y", "x"]),
        ("year,decimals,x|1990,1,5|1991,2,9", ["x"]),
        ("year,decimals|1990,1|1991,2", ["decimals"]),
        ("year,status,x|1990,1.5,5|1991,2,9", ["status", "x"]),
        ("d,year,x|1990Q1,1990,5|1990Q2,1990,9", ["x"]),
        ("d,data,x|1990Q1,1,5|1990Q2,7,9", ["data", "x"]),
        (
            "geo,year,x,y|a,1990,.1,.2|a,1991,.3,.4|b,1990,.5,|b,1991,.6,",
            ["a / x", "a / y", "b / x"],
        ),
        ("geo,year,value,y|a,1990,1,.2|a,1991,3,.2|b,1990,5,.7|b,1991,6,.7", ["a", "b"]),
        (TWO, ["x", "y"]),
    ],
)
def test_all_columns_leave_out_those_that_only_describe(text, names):
    assert [y.name for y in read_many(text)] == names


def test_a_column_that_only_describes_can_be_asked_for():
    assert read("year,decimals,x|1990,1,5|1991,3,9", "decimals").tolist() == [1, 3]
    assert read("date,decimals,x|,u,u|1990,1,5|1991,3,9", "u").tolist() == [5, 9]


def test_without_dates_years_are_a_series_unless_named_as_dates():
    rows = "|1990,5|1991,9|1992,6"
    assert [y.name for y in read_many("a,x" + rows, date_column=False)] == ["a", "x"]
    assert [y.name for y in read_many("year,x" + rows, date_column=False)] == ["x"]
    assert read("year,x" + rows, date_column=False).attrs["notes"] == ()
    assert "do not rise" in read(f"year,x{rows}|1992,7", date_column=False).attrs["notes"][0]


def test_only_dates_get_the_name_date():
    assert read(columns("d,x")).index.name == "date"
    assert read("t,x|1,5|2,9|3,6").index.name is None


def test_each_table_says_how_to_get_another():
    first, second = (read("First|" + TWO, name).attrs["notes"] for name in ("y", "z"))
    start, more = "Of the file's 2 tables, the one from line", "For another, set column to a name"
    assert first == (f"{start} 3 was read. {more} such as 'Second / x'.",)
    assert second == (f"{start} 9 ('Second') was read. {more} such as 'First / x'.",)
    assert f"('{'z' * 60}')" in read(TWO.replace("Second", "z" * 99), "z").attrs["notes"][0]


def test_a_damaged_second_table_does_not_stop_the_first():
    y = read(f"{columns('d,x')}||d,z|1990-01-30,1|1990-01-31,2|1990-01-32,3")
    assert y.tolist() == [0, 0.5, 1] and y.attrs["notes"][0].endswith("line 2 was read.")


MIXED = "year,x,y|1990,1,|1991,2,|1990Q1,3,6|1990Q2,4,7|1990Q3,5,8"


@each(
    ("text", "frequency", "count", "note"),
    [
        (f"d,x|{annual(21)}|{months(20)}", None, 20, "monthly ones were read. Set frequency for"),
        (f"d,x|{annual(3)}|{months(3)}", None, 3, "The file has annual and monthly values; the"),
        (f"d,x|{annual(3)}|{months(2)}", "monthly", 2, "the monthly ones were read.$"),
        (f"d,x|{annual(1)}|{months(2)}", "annual", 1, "the annual ones were read.$"),
        (
            f"d,x|{annual(2)}|1990-01-05,1|1990-01-15,2|1990-01-25,3",
            None,
            3,
            "and other values; the other",
        ),
        ("d,x|1990Q1,1|1991Q1,2|1990M01,3|1991M01,4", None, 2, "annual and monthly"),
        ("d,x|1990-11,1|1990-12-01,2|1991-01,3", None, 3, "^$"),
        ("d,x|1990Q1,1|1990Q2,2|1990-01-01,3|1990-01-02,4", None, 2, "quarterly and daily"),
        (MIXED, "annual", 2, "the annual ones"),
    ],
)
def test_mixed_frequencies(text, frequency, count, note):
    y = read(text, frequency=frequency)
    notes = " ".join(y.attrs["notes"])
    assert len(y) == count and re.search(note, notes)


def test_all_columns_at_one_frequency():
    (y,) = read_many(MIXED, frequency="annual")
    assert y.attrs["notes"][-1] == "1 of the file's series had no annual values."
    assert [len(y.attrs["notes"]) for y in read_many(MIXED, frequency="quarterly")] == [1, 1]
    with pytest.raises(ValueError, match="has annual and quarterly values, and no daily"):
        read_many(MIXED, frequency="daily")
    with pytest.raises(ValueError, match="has no dates of a known frequency, and no daily"):
        read("x|1|2", frequency="daily")


def test_all_columns_take_a_finer_namesake_from_another_table():
    text = f"d,x|{annual(10)}||d,x|{months(12)}"
    assert [len(y) for y in read_many(text)] == [12]
    assert [len(y) for y in read_many(text, frequency="annual")] == [10]


def test_frequencies_rank_from_unknown_to_daily():
    assert [extract.fineness(name) for name in (None, "annual", "daily")] == [-1, 0, 5]


@each(
    ("step", "present", "thinned"),
    [
        (1, [0, 7, 14, 21], True),
        (1, [0, 7, 14], False),
        (1, [0, 7, 14, 22], False),
        (1, [0, 2, 4, 6], False),
        (1, [0, 10, 20, 30], False),
        (1, [0, 31, 59, 90], True),
        (7, [0, 1, 2, 3], False),
    ],
)
def test_values_evenly_spread_among_empty_rows_are_of_a_lower_frequency(step, present, thinned):
    assert extract._thinned(stepped([step] * 99), np.isin(range(100), present)) is thinned


@each(
    ("text", "flags"),
    [
        ("year,x,k|1990,1,abc|1991,2,", "'k' ('abc')"),
        ("year,x,k|1990,1,abcd|1991,2,", None),
        ("year,x,k|1990,1,A|1991,2,F", None),
        ("year,x,k|1990,1,|1991,,p|1992,2,", None),
        ("year,status,x|1990,revised,1|1991,,2", "'status' ('revised')"),
        ("year,x,status,y,flag|1990,1,revised,3,b|1991,2,,4,", "'status' ('revised')"),
        ("year,x,y,flag|1990,1,3,b|1991,2,4,", None),
    ],
)
def test_flags_in_a_column_of_their_own(text, flags):
    expected = (f"1 value is flagged in column {flags}. The flags were dropped.",) if flags else ()
    assert read(text, "x").attrs["notes"] == expected


@each("code", [-99.9, -99.99, -999, -999.9, -999.99, -9999, -99999])
def test_a_usual_code_is_suspect_if_no_value_comes_near(code):
    assert f"{code:g} was read as a number" in extract._apply_codes(np.r_[code, code / 2], ())[0]
    assert extract._apply_codes(np.r_[code, code / 2 - 1, 5], ()) == []


def test_only_declared_codes_are_blanked():
    values = np.array([-98, 999.0, 5])
    assert extract._apply_codes(values, ()) == []
    assert "999 was read as a missing" in extract._apply_codes(values, (-99, 999))[0]
    np.testing.assert_equal(values, [-98, np.nan, 5])


def test_between_spaces_a_short_row_is_pointed_out():
    text = "d x y|1990 1 2|1991 3|1992 4|1993 5 6"
    assert read(text, "x", delimiter=" ").attrs["notes"][0].startswith("Line 3 has too few")
    assert read(text, "y", delimiter=" ").attrs["notes"] == ()
    assert read(text.replace(" ", ","), "x").attrs["notes"] == ()
