"""Which columns of a table date its rows, and which divide them into a panel's members."""

import pytest
from sheets import lines, spelled, table

from nonlintools.datasets._reading import columns
from nonlintools.datasets._reading.axis import find_axis
from nonlintools.datasets._reading.columns import Position
from nonlintools.datasets._reading.panels import find_panel

each = pytest.mark.parametrize


def dated(text, chosen=None):
    """The columns of the dates, and the last date."""
    times, places = find_axis(table(text), chosen, None)
    return times and (places, spelled(times.index[-1:]))


FOUR = range(1, 5)


@each(
    ("text", "places", "last"),
    [
        ("a,b,x|1990Q1,1991Q1,1|1990Q2,1991Q2,2", [0], "1990-04"),
        ("a,date,x|1990Q1,1991Q1,1|1990Q2,1991Q2,2", [1], "1991-04"),
        ("date,b,x|2024Q1,1990Q1,1|2024Q1,1990Q2,2", [1], "1990-04"),
        ("date,b,x|2024Q1,1990Q1,1|2024Q1,1990Q2,2|2024Q2,1990Q3,2", [0], "2024-04"),
        ("date,b|2024Q1,1990Q1|2024Q1,1990Q2|2024Q2,1990Q3|2024Q2,1990Q4", [1], "1990-10"),
        ("updated,year,x|" + lines("2024Q{0},199{0},5", FOUR), [1], "1994"),
        ("updated,x|" + lines("2024Q{0},5", FOUR), [0], "2024-10"),
        ("base,year,x|1980Q1,1990,1|1980Q1,1991,2|1980Q2,1992,3", [1], "1992"),
        ("base,year,x|1980Q1,1990,1|1980Q2,1991,2|1980Q3,1992,3", [0], "1980-07"),
        ("date,year,x|1980Q1,1990,1|1980Q1,1991,2|1980Q2,1992,3", [0], "1980-04"),
        ("d,x|1990Q1,1|1990Q1,2", [0], "1990"),
        ("d,x|1990 Jan,1|Feb,2|Mar,3", [0], "1990-03"),
        ("d,c,x|2000-01-03,09:30,1|2000-01-03,1:00 PM,2", [0, 1], "2000-01-03T13:00:00"),
        ("d,c,x|2000-01-03 00:00,9:30,1|2000-01-03 02:00,9:30,2", [0], "2000-01-03T02:00:00"),
        ("month,year,x|1,1990,5|2,1990,6", [1, 0], "1990-02"),
        ("year,quarter,x|1990,1,5|1990,2,6", [0, 1], "1990-04"),
        ("year,quarter,x|FY1990,4,5|FY1991,1,6", [0, 1], "1991"),
        ("year,period,x|1990,1,5|1990,2,6", [0, 1], "1990-02"),
        ("year,period,x|1990,M1,5|1990,M2,6", [0, 1], "1990-02"),
        ("year,k,x|1990,M01,5|1990,M02,6", [0, 1], "1990-02"),
        ("year,k,x|1990,M1,5|1990,M2,6", [0], "1990"),
        ("year,k,x|" + lines("1990,Q{},5", FOUR), [0, 1], "1990-10"),
        ("year,country,x|1990,MAR,5|1990,MAR,6", [0], "1990"),
        ("year,m,x|" + lines("1990,{},5", FOUR), [0, 1], "1990-04"),
        ("year,,x|" + lines("1990,{},5", range(1, 13)), [0, 1], "1990-12"),
        ("year,m,x|" + lines("1990,{},5", (1, 2, 4)), [0], "1990"),
        ("year,m,x|" + lines("1990,{},5", range(1, 6)), [0], "1990"),
        ("year,z,x|" + lines("1990,{},5", FOUR), [0], "1990"),
        ("year,x,m|" + lines("1990,5,{}", FOUR), [0], "1990"),
        ("year,week,x|2015,52,5|2015,53,6", [0, 1], "2015-12-28"),
        ("year,week,x|2015,52,5|2015,54,6", [0], "2015"),
        ("year,week,x|2015,0,5|2015,1,6", [0], "2015"),
        ("year,quarter,month,x|1990,1,2,5|1990,1,3,6", [0, 2], "1990-03"),
        ("year,a,b,x|1990,Qtr1,Feb,5|1990,Qtr1,Mar,6", [0, 2], "1990-03"),
        ("year,month,week,x|1990,1,1,5|1990,1,2,6", [0, 2], "1990-01-08"),
        ("year,week,month,day,x|1990,5,1,30,5|1990,5,1,31,6", [0, 2, 3], "1990-01-31"),
        ("year,month,day,hour|1990,2,3,0|1990,2,3,24", [0, 1, 2, 3], "1990-02-04"),
        ("year,month,hour,x|1990,2,3,5|1990,3,4,5", [0, 1], "1990-03"),
        ("year,quarter,day,x|1990,1,3,5|1990,2,4,5", [0, 1], "1990-04"),
        ("year,month,x|1990,11,5|,12,6", [0, 1], "1990-12"),
        ("year,month,x|1990,12,5|1991,,6", [0, 1], "1991"),
        ("a,year,month|1980,1990,1|1980,1990,2", [1, 2], "1990-02"),
        ("a,x|199001,1|199002,2|199003,3", [0], "1990-03"),
        ("a,x|" + lines("{},5", [*range(1990, 1999), 2010]), [0], "2010"),
        ("a,x|" + lines("{},5", [*range(1990, 1995)] * 2), [0], "1994"),
        ("year,x|1990,1|1999,2", [0], "1999"),
        ("x,a|5,1990|7,1991|6,1992", [1], "1992"),
        ("x,a,y|" + lines("5,1990.{},5", ("00", 25, 50)), [1], "1990-07"),
        ("u,v,a,y|" + lines("p,q,1990.{},5", ("00", 25, 50)), [2], "1990-07"),
        ("t,x|1,5|2,7|3,6", [0], "3"),
        ("obs,x|3,5|2,7|1,6", [0], "1"),
        ("x,t,y|5,1,5|9,2,7|6,3,6", [1], "3"),
        ("t,x|" + lines("{},5", (1, 2, 3, 4, 1, 2, 3)), [0], "3"),
        ("time,x|" + lines("{},5", [*FOUR] * 2), [0], "4"),
    ],
)
def test_the_dates_are_found(text, places, last):
    assert dated(text) == (places, last)


@each(
    "text",
    [
        "year|1990|1991|1992",
        "t|1|2|3",
        "w|spring 90|autumn 90",
        "a,x|1990,1|1991,2",
        "a,x|1990,1|1991,2|1992,3|1999,4",
        "a,x|19900228,1|19900229,2|19900301,3",
        "a,x|" + lines("{},5", [*range(1990, 1994)] * 2),
        "x,a|" + lines("5,{}", [*range(1990, 1995)] * 2),
        "x,a|" + lines("5,{}", [*range(1990, 1999), 2010]),
        "x,a|" + lines("5,1990.{}", ("00", 25, 50)),
        "x,y,a,z|" + lines("5,5,1990.{},5", ("00", 25, 50)),
        "x,t|5,1|9,2|6,3",
        "t,x|1,5|3,7|4,6",
        "t,x|" + lines("{},5", (1, 2, 3, 4, 1, 2)),
        "t,x|" + lines("{},5", [1, 2, 3, 5] * 2),
        "t,x|" + lines("{},5", [1, 3, 2, 4] * 2),
        "a,x|" + lines("{},5", [*FOUR] * 2),
        "id,x|AB12,1|AB13,2",
        "w,x|a,1|b 90,2",
        "w,x|Jan,1|Feb,2",
        "date,x|NA,1|NA,2",
    ],
)
def test_no_dates_are_invented(text):
    assert dated(text) is None


@each(
    ("text", "message"),
    [
        ("w,x|spring 90,1|autumn 90,2", "Line 2: 'spring 90' in column 'w' is not a date"),
        ("date,x|1990,1|17,2|18,3", "Line 3: '17' in column 'date' is not a date"),
        ("date,x|1990,1|1991,2|17,3", "Line 4: '17'"),
        ("date,x|19900228,1|19900229,2", "Line 3: '19900229' .* not a possible date"),
        ("month,x|" + lines("{},5", [*FOUR] * 2), "Line 2: '1' in column 'month'"),
        ("d,c|2000-01-03,9:30|2000-01-03,9:45|2000-01-03,x", "Line 4: 'x' .*'c' is not a time"),
        ("year,month|1990,1|1990,2|199x,3", "Line 4: '199x' in column 'year' is not a year"),
        ("year,month|1990,1|1990,2|1990Q1,3", "Line 4: '1990Q1' .* not a year"),
        ("year,month|1990,1|1990,2|Annual,3", "Line 4: 'Annual' .* not a year"),
        ("year,month|1990,1|1990,13", "Line 3: '13' in column 'month' is not a possible date"),
        ("year,month|1990,Jan|1990,Feb|1990,Mxr", "Line 4: 'Mxr' in column 'month' is not a date"),
        ("year,month,day|1990,1,31|1990,1,32", "Line 3: '32' .* not a possible day"),
        ("year,month,day,hour|1990,1,1,24|1990,1,1,25", "Line 3: '25' .* not a possible hour"),
    ],
)
def test_a_bad_date_is_placed(text, message):
    with pytest.raises(ValueError, match=message):
        dated(text)


MANY = "year,month,d,t,n2,x|1990,1,1980Q1,1,1970,5|1990,2,1980Q2,2,1975,9"


@each(
    ("chosen", "expected"),
    [
        ("year", ([0, 1], "1990-02")),
        ("MONTH", ([0, 1], "1990-02")),
        (2, ([2], "1980-04")),
        (Position("3"), ([3], "2")),
    ],
)
def test_the_user_may_choose_the_dates(chosen, expected):
    assert dated(MANY, chosen) == expected


@each(
    ("text", "chosen", "message"),
    [
        (MANY, "x", "Line 2: '5' in column 'x' is not a date"),
        (MANY, "z", r"no such column as 'z'. Set date_column to one of \['year', 'd', 'n2'\]"),
        (MANY, "2", "no such column"),
        (MANY, True, "no such column"),
        (MANY, Position("z"), "no such column"),
        ("a,b|1,2", 2, "Leave date_column out"),
        ("a,b,a|1,2,3", "a", r"Several columns are named 'a'. .* \[0, 2\]"),
    ],
)
def test_a_choice_that_cannot_be_met(text, chosen, message):
    with pytest.raises(ValueError, match=message):
        dated(text, chosen)


def test_an_exact_name_comes_before_a_loose_one_or_a_position():
    assert [columns.find_column(table("a,A,0|1,2,3"), x) for x in ("A", Position("0"))] == [1, 2]


@each(
    ("text", "expected"),
    [
        ("ID,x|4,0|5,0", True),
        ("a,x|4,0|5,0", False),
        ("n,x|4,0", False),
        ("n,x|4,0|6,0", False),
        ("n,x|4,0|5,0|4,0", False),
        ("n|4|5", False),
    ],
)
def test_a_counter_has_its_name_and_steps_by_one(text, expected):
    assert columns.is_counter(table(text), 0) == expected


@each(
    ("labels", "offered"),
    [
        *((labels, True) for labels in ("a|b", "a 90|b 91", "1990|1991")),
        *((labels, False) for labels in ("a|a", "a 91|b 90", "a 90|b", "1990Q1|x 1991")),
    ],
)
def test_the_files_order_is_offered_for_labels_that_may_rise(labels, offered):
    assert ("date_column" in str(columns.not_a_date(table("d|" + labels), 0, 0))) is offered


def rows(*members, years=(1990, 1991, 1992)):
    return "|".join(f"{member},{year},{year % 7}.5" for member in members for year in years)


@each(
    ("text", "names", "described"),
    [
        ("k,year,x|" + rows("a", "b"), ["a", "b"], [0]),
        ("k,year,x|" + rows("a"), [""], [0]),
        ("k,year,x|" + rows(7), [""], []),
        ("id,year,x|" + rows(7), [""], []),
        ("k,year,x|" + rows(7, 8), ["k=7", "k=8"], [0]),
        ("k,year,x|" + rows(7.5, 8.5), [""], []),
        ("flag,year,x|" + rows("a", "b"), [""], []),
        ("j,k,year,x|" + rows("7,a", "8,b"), ["a", "b"], [0, 1]),
        ("k,region,year,x|" + rows("a,c", "b,d"), ["c", "d"], [0, 1]),
        ("iso,country,year,x|" + rows("a,c", "b,d"), ["a", "b"], [0, 1]),
        ("j,k,year,x|" + rows("a,c", "a,d", "b,c"), ["a / c", "a / d", "b / c"], [0, 1]),
        ("j,k,year,x|" + rows("a,c", "a,d", "b,e"), ["c", "d", "e"], [0, 1]),
        ("geo,k,year,x|" + rows("a,c", "a,d", "b,e"), ["a / c", "a / d", "b / e"], [0, 1]),
        ("k,year,x|a,1990,.1|,1991,.2|b,1990,.3|,1991,.4", ["a", "b"], [0]),
        ("year,k,x|1990,a,.1|1991,,.2|1990,b,.3|1991,,.4", ["a", "b"], [1]),
        ("year,x,k|1990,.1,a|1991,.2,|1990,.3,b|1991,.4,", [""], []),
        ("k,year,x|a,1990,.1|a,1991,.2|b,1991,.3|b,1992,.4", [""], []),
        ("id,year,x|7,1990,.1|7,1991,.2|8,1992,.3|8,1993,.4", ["id=7", "id=8"], [0]),
        ("id,year,x|a,1990,.1|a,1991,.2|b,1992,.3|c,1993,.4", [""], []),
        ("k,TIME_PERIOD,x|a,1990,.1|a,1991,.2|b,1992,.3|b,1993,.4", ["a", "b"], [0]),
        ("TIME_PERIOD,k,x|1990,a,.1|1991,a,.2|1992,b,.3|1993,b,.4", [""], []),
        ("freq,TIME_PERIOD,x|a,1990,.1|a,1991,.2|b,1992,.3|b,1993,.4", [""], []),
        ("k,TIME_PERIOD,x|1980Q1,1990,1|1980Q1,1991,2|1980Q2,1992,3|1980Q2,1993,4", [""], []),
        ("k,d,x|a,1990Q1,.1|a,1991Q1,.2|b,1990M1,.3|b,1991M1,.4", [""], []),
        ("geo,x|a,.1|a,.2|b,.3|b,.4", ["a", "b"], [0]),
    ],
)
def test_a_panels_members(text, names, described):
    body = table(text)
    panel = find_panel(body, find_axis(body, None, None))
    assert ([member.name for member in panel.members], sorted(panel.columns)) == (names, described)


def test_a_member_has_its_rows_and_answers_to_its_words():
    body = table("k,u,year,x|a,,1990,.1|b,kg,1990,.2|a,,1991,.3|b,kg,1991,.4")
    panel = find_panel(body, find_axis(body, None, None))
    assert [member.rows.tolist() for member in panel.members] == [[0, 2], [1, 3]]
    assert panel.members[1].labels == ("b", "kg", "k=b", "u=kg")
    assert panel.identifiers == {0: 2}
