"""Where a file's tables begin and end, and what their columns are called."""

import pytest
from sheets import grid, lines, read, table

from nonlintools.datasets._reading import layout
from nonlintools.datasets._reading.header import Header, main_row, told_apart
from nonlintools.datasets._reading.rows import Survey

each = pytest.mark.parametrize


@each(
    ("text", "anchor", "keys", "values"),
    [
        ("x,d|1,1990Q1|2,1990Q2", 1, [1], [0]),
        ("2024Q1,1990Q1,1|2024Q1,1990Q2,2", 1, [1], [2]),
        ("2024Q1,1990Q1,1|2024Q1,1990Q2,2|2024Q2,1990Q3,2", 0, [0], [2]),
        ("2024Q1,1|2024Q1,2", None, [], [1]),
        ("1990Q1,1|1990Q2,2|a,3|b,4", 0, [0], [1]),
        ("1990Q1,1|1990Q2,2|a,3|b,4|c,5", None, [], [1]),
        ("1990 Jan,1|Feb,2|Mar,3", 0, [0], [1]),
        ("1990,Jan,1|,Feb,2", 1, [0, 1], [2]),
        ("Jan,1990,1|Feb,1990,2", 0, [0, 1], [2]),
        ("1,1990,Jan|2,1990,Feb", 2, [1, 2], [0]),
        ("1990,Jan,1980|1990,Feb,1985", 1, [0, 1], [2]),
        ("Jan,1,1990|Feb,2,1990", None, [], [1, 2]),
        ("1990,1,Jan|1991,2,Feb", 0, [0], [1]),
        ("1990|1991|1992", None, [], [0]),
        (lines("{},5", (1991, 1990, 1990, 1990)), 0, [0], [1]),
        (lines("{},5", (1990, 1990, 1990, 1991)), 0, [0], [1]),
        (lines("{},5", (1990, 1991, 1992, 1993, 1994, 1990)), 0, [0], [1]),
        (lines("{},5", (1990, 1991, 1992, 1993, 1990)), None, [], [0, 1]),
        ("1,2" + "|1" * 8, None, [], [0, 1]),
        ("1,2" + "|1" * 9, None, [], [0]),
        ("5," * 39 + "1990Q1|" + "5," * 39 + "1990Q2", 39, [39], list(range(39))),
    ],
)
def test_the_column_that_marks_observations(text, anchor, keys, values):
    survey = Survey(grid(text))
    assert (survey.anchor, survey.keys, survey.values) == (anchor, keys, values)


@each(
    ("text", "marks"),
    [
        ("x|1|2|3o", "-+++"),
        ("x|1|2|3oo", "-++-"),
        ("x|1|2||3o", "-++--"),
        ("x|#DIV/0!|1|2|-inf", "-++++"),
        ("M1|1|2|M1", "-+++"),
        ("10y|1|2", "-++"),
        ("1o5|1|2", "+++"),
        ("x|about 1.5|2|3", "-+++"),
        ("Version 1.5|2|3|x", "-++-"),
        ("|Version 1.5|2|3", "--++"),
        ("x|1|2|x|Version 1.5", "-++--"),
        ("a,b|NA,3|,4|1,2|3,4", "-++++"),
        ("a,b|NA,NA|1,2|3,4|Total,6", "--++-"),
        ("Janury 2012,5|February 2012,1|March 2012,2", "+++"),
        ("February 2012,1|March 2012,2|Apirl 2012,5", "+++"),
        ("December 2011,1|January 2012,2|Febuary 2012,5", "+++"),
        ("Decmber 2011,1|December 2011,2|January 2012,5", "+++"),
        ("February 2012,1|March 2012,2|Average of 2012,5", "++-"),
        ("February 2012,1|March 2012,2|Average 2011,5", "++-"),
        ("February 2012,1|March 2012,2|Averages 2012-2013,5", "++-"),
        ("2012-01,1|2012-02,2|2012-o3,", "++-"),
        ("2012-01,1|2012-02,2|,3", "++-"),
        ("1990,Jan,1|,Feb,2|,Mar,2|1991,,3|a,b,c", "++++-"),
        ("1990Q1,1|1990Q2,2|Q3,3", "+++"),
        ("1990Q1,1|1990Q2,2|Jan,3", "++-"),
        ("1990Q1,1|1990Q2,2|1990Q3,2|Jan,3|Feb,3", "+++++"),
    ],
)
def test_a_damaged_observation_stays_and_a_title_does_not(text, marks):
    assert "".join("-+"[int(x)] for x in Survey(grid(text)).observed[:-1]) == marks


def tables(text, skip_empty=None, delimiter=","):
    return layout.find_tables(grid(text, delimiter), skip_empty)


A, B = lines("1990Q{},1", (1, 2, 3)), lines("1991Q{},2", (1, 2, 3))


def years(first, count):
    return lines("{},5", range(first, first + count))


@each(
    ("text", "spans"),
    [
        (f"2024Q1|Title|{A}", [(3, 3)]),
        (f"2024Q1|2024Q2|Title|{A}", [(4, 3)]),
        (f"2024Q1|2024Q2|2024Q3|Title|{A}", [(1, 6)]),
        (f"1989Q4||{A}", [(1, 4)]),
        (f"2024Q1,7|d,x|{A}", [(3, 3)]),
        (f"2024Q1,7|2024Q2,7|d,x|{A}", [(4, 3)]),
        (f"d,x|1989Q4,7|d,x|{A}", [(2, 4)]),
        (f"d,x|Title|2024Q1,7|d,x|{A}", [(5, 3)]),
        (f"Title|d,x|1989Q4,7|d,x|{A}", [(3, 4)]),
        (f"1989Q4,7|Break|{A}", [(1, 4)]),
        (f"{A}|Updated|1990Q4", [(1, 3)]),
        (f"{A}||2024Q1|2024Q2", [(1, 3)]),
        (f"{A}||2024Q1|2024Q2|2024Q3", [(1, 6)]),
        (f"{A}||1990Q4", [(1, 4)]),
        (f"{A}||1990-12-31", [(1, 3)]),
        (f"1989Q1,1||{A}||1990Q4", [(1, 5)]),
        (f"{A}||{B}", [(1, 6)]),
        (f"{A}||{A}", [(1, 3), (5, 3)]),
        (f"{A}||{A}|Updated|1990Q4", [(1, 3), (5, 3)]),
        (f"{A}||{B}||{A}", [(1, 6), (9, 3)]),
        (f"{A}||{B}||{B}", [(1, 6), (9, 3)]),
        (f"{A}||{years(1990, 3)}", [(1, 6)]),
        (f"d,x|{A}|d,x|{years(1990, 3)}", [(2, 3), (6, 3)]),
        (f"d,x|{A}||d,x|{B}", [(2, 6)]),
        (f"d,x|{A}||d,y|{B}", [(2, 3), (7, 3)]),
        (f"d,x|{A}|oops,y|{B}", [(2, 7)]),
        (f"d,x|{A}|oops,4|{B}", [(2, 7)]),
        (f"{years(1990, 3)}||{years(1991, 3)}", [(1, 6)]),
        (f"{years(1990, 6)}||{years(1993, 9)}", [(8, 9), (1, 6)]),
        (f"{years(1990, 7)}||{years(1994, 9)}", [(1, 16)]),
        (f"{years(1990, 10)}||{years(1990, 11)}", [(1, 10), (12, 11)]),
        (f"{years(1990, 9)}||{years(1990, 11)}", [(11, 11), (1, 9)]),
        (f"{years(1990, 3)}||{years(1990, 4)}||{years(1990, 4)}", [(5, 4), (1, 3), (10, 4)]),
        (lines("a,1990Q{},1", (1, 2, 3)) + "||" + lines("b,1990Q{},1", (1, 2, 3)), [(1, 6)]),
        ("x|1|2|3||y|4|5|6", [(2, 3), (7, 3)]),
        ("x|1|2|3|y|4|5|6", [(2, 7)]),
        ("x|1||2||3", [(2, 3)]),
        ("a,b|1,2|3,4||5,6", [(2, 3)]),
        ("a,b|1,2|3||5", [(2, 3)]),
    ],
)
def test_each_tables_first_line_and_length(text, spans):
    assert [(found.line(0, 0), len(found.ids)) for found in tables(text)] == spans


def test_a_long_double_spaced_file_is_one_table():
    (found,) = tables(lines("{},5|", [*range(1700, 2000)] * 2))
    assert len(found.ids) == 600


def test_rows_are_known_by_both_ends_of_a_long_stretch():
    survey = Survey(
        grid("|".join(f"{y}-{m:02},5" for y in range(1501, 2051) for m in range(1, 13)))
    )
    assert survey.identities(0, 6599) == survey.identities(0, 2999) | survey.identities(3600, 6599)


@each(
    ("text", "note"),
    [
        (f"d,x|{A}|Break|{B}", "line 5 ('Break'), inside"),
        (f"d,x|{A}|Break|Again|{B}", "line 5 ('Break') and 1 more, inside"),
        (f"d,x|{A}|Source|Total,6", "line 6 ('Total 6'), under"),
        (f"d,x|{A}|Total,6", "line 5 ('Total 6'), under"),
        (f"d,x|{A}|{'z' * 99},6", f"line 5 ('{'z' * 40}'), under"),
        ("x|1|2|3|4|5||y|4|5||6", "line 9 ('4') and 2 more, apart from"),
    ],
)
def test_what_is_passed_over_is_reported(text, note):
    assert tables(text)[0].notes == (f"The reader passed over {note} the table.",)


@each(
    ("text", "names", "titles"),
    [
        (f"Title|d,x|{A}", ["d", "x"], ("Title",)),
        (f"a,b||d,x|{A}", ["d", "x"], ("a b",)),
        (f"a,b||,x|{A}", ["", "x"], ("a b",)),
        (f"a,b|,x|{A}", ["a", "x"], ()),
        (f",x|Date|{A}", ["Date", "x"], ()),
        (f",x|Remark|{A}", ["", "x"], ("Remark",)),
        (f"Date|{A}", ["", ""], ("Date",)),
        (f"a,NA|{A}", ["", ""], ("a NA",)),
        (f"d,x,y|{A}", ["d", "x", "y"], ()),
        ("Title||x|1|2", ["x"], ("Title",)),
        ("x|1,5|2,7", ["", "x"], ()),
        ("x,y|a,5,6|b,7,8", ["", "x", "y"], ()),
        ("Title|x,y|a,5,6|b,7,8", ["", "x", "y"], ("Title",)),
        ("Jan,Feb|1990,5|1991,7,8", ["", "Jan", "Feb"], ()),
        ("d,x|1990Q1,5,p|1990Q2,7,p", ["d", "x", ""], ()),
    ],
)
def test_names_and_titles(text, names, titles):
    (found,) = tables(text)
    assert [found.header.name(j) for j in range(found.ids.shape[1])] == names
    assert found.titles == titles


def test_between_spaces_a_word_too_many_is_no_column():
    assert tables("d x (index)|1990Q1 1|1990Q2 2", delimiter=" ")[0].ids.shape == (2, 2)


def test_a_table_with_no_header_takes_that_of_the_one_above_if_it_fits():
    wider = A.replace(",1", ",1,2")
    found = tables(f"d,x|{A}||d,y|{A}||{A}||{wider}")
    assert [one.header.name(1) for one in found] == ["x", "y", "y", ""]


@each(
    ("text", "line"),
    [
        ("date,x|1990Q1,1,234|1990Q2,1,235", 2),
        ("d,x|1990Q1,999|1990Q2,1,235", 3),
    ],
)
def test_more_fields_than_names(text, line):
    with pytest.raises(ValueError, match=f"Line {line} has more fields"):
        tables(text)


def test_the_empty_line_in_doubt_is_the_first():
    with pytest.raises(ValueError, match="Line 5 is empty"):
        tables("x|1|2|3|||4||5")
    assert read("x|1|2||4", skip_empty=False).fillna(0).tolist() == [1, 2, 0, 4]


@each(
    ("title", "codes"),
    [("Missing: -99.99 or 999", (-99.99, 999)), ("Missing in 1999 (99%)", ()), ("Code -99", ())],
)
def test_codes_for_missing_values_are_declared_above(title, codes):
    assert tables(f"{title}|d,x|{A}")[0].missing_codes == codes


def cells(text):
    return [line.split(",") for line in text.split("|")]


@each(
    ("text", "touching", "main"),
    [
        ("a,x,y|b,u,v", 0, 1),
        ("date,x,x|b,u,v", 0, 0),
        ("date,x,y|year,u,v", 0, 1),
        ("date,x,y|b,u,v|c,u,v", 0, 0),
        ("date,x,y|b,u,v|c,u,v|e,u,v", 0, 3),
        ("a,x,y|date,2024Q1,2024Q2", 0, 0),
        ("a,x,y|b,1,z", 0, 0),
        ("a,x,y|b,u,u", 0, 0),
        ("a,x,y|b,u,", 0, 0),
        ("a,x,x|b,u,", 0, 1),
        ("a,x,x|b,1,2", 0, 0),
        ("a,1,2|b,3,4", 0, 1),
        ("Title,x,y|b,u,v", 0, 0),
        (",x,y|b,u,v", 0, 0),
        (",x,y|b,u,v", 1, 1),
        ("a,NA,", 0, None),
        ("a,x,,", 0, None),
    ],
)
def test_the_row_that_names_the_columns(text, touching, main):
    rows = cells(text)
    assert main_row(rows, touching, list(range(1, len(rows[0]))), 0) == main


@each(
    ("text", "main", "names"),
    [
        (",A,B|d,x,y", 1, ["x", "y"]),
        (",A,B|d,x,x", 1, ["A", "B"]),
        (",A,A|d,x,x", 1, ["x", "x"]),
        (",1,2|,A,B|d,x,x", 2, ["A", "B"]),
        (",A,,B|d,x,y,x", 1, ["A / x", "A / y", "B / x"]),
        ("T,,B,|d,x,x,y", 1, ["x", "B / x", "B / y"]),
        ("d,x,x,y|,u,,", 0, ["x / u", "x", "y"]),
    ],
)
def test_columns_are_told_apart_by_as_few_rows_as_will_do(text, main, names):
    rows = cells(text)
    found = told_apart(Header(rows, main), list(range(1, len(rows[0]))))[1]
    assert list(found.values()) == names


def test_dates_may_be_named_in_the_last_row_of_a_header():
    body = table("a,x|1990,5")
    for text, named in (("a,x|b,|Date,", True), ("a,x|Date,|b,", False)):
        body.header = Header(cells(text), 0)
        assert body.is_named_as_dates(0) is named
