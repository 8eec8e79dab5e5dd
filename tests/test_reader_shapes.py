"""Tables that run across the page, stand side by side, or have a column for each month."""

import pytest
from sheets import grid, lines, read, spelled, table, written

from nonlintools.datasets._reading import calendars, shapes

each = pytest.mark.parametrize
ACROSS = "k,1990,1991,1992"
DOWN = "k,a|1990,1|1991,2|1992,3"


@each(
    ("cells", "expected"),
    [
        ("1990Q1 1990Q2 1995Q1", True),
        ("1990Q1 1990Q2 1990Q2", False),
        ("1990Q1 1990Q2 1990 1995", True),
        ("1990Q1 1990Q2 1990 1995 1997", False),
        ("1990 1991", False),
        ("1990 1990 1990", False),
        ("1992 1992 1991 1991 1990", True),
        ("1970 1980 1990", True),
        ("1970 1981 1992", False),
        ("1990 1991 1992 1993 1995 1998", True),
        ("1990 1991 1992 1995 1999", False),
    ],
)
def test_periods_are_in_step(cells, expected):
    assert shapes._in_step(cells.split()) is expected


@each(
    ("text", "turned"),
    [
        (f"{ACROSS}|a,1,2,3", [DOWN]),
        (f"{ACROSS}||a,1,2,3", [DOWN]),
        (f"{ACROSS}|a,1,2,3|2024Q1", ["k,a,2024Q1|1990,1|1991,2|1992,3"]),
        (f"{ACROSS},Base|a,1,2,3,4", [DOWN]),
        (f"{ACROSS},x,y,z|a,1,2,3,4,5,6", [DOWN]),
        (f"{ACROSS},199x|a,1,2,3,4", [DOWN + "|199x,4"]),
        (f"{ACROSS},|a,1,2,3,4", [DOWN + "|,4"]),
        ("k,1990,oops,1991,1992|a,1,9,2,3", ["k,a|1990,1|oops,9|1991,2|1992,3"]),
        ("1990,1991,1992,k|1,2,3,a", [DOWN]),
        (f"n,7,8|{ACROSS}|a,1,2,3", [DOWN]),
        ("k,1990,,,|,Q1,Q2,Q3,Q4|a,1,2,3,4", ["k,,a|1990,Q1,1|,Q2,2|,Q3,3|,Q4,4"]),
        (
            ",x,y,x,y|k,1990,1990,1991,1992|a,1,2,3,4",
            ["k,,a|1990,x,1|1990,y,2|1991,x,3|1992,y,4"],
        ),
        (f",x,y,z|{ACROSS}|a,1,2,3", [DOWN]),
        ("k,1990,1990,1991,1992|a,1,2,3,4", ["k,a|1990,1|1990,2|1991,3|1992,4"]),
        (f"{ACROSS}|a,1,2,3|{ACROSS}|a,1,2,3", [DOWN, DOWN]),
        (f"{ACROSS}|a,1,2,3||j,1990,1991,1992|a,1,2,3", [DOWN, "j" + DOWN[1:]]),
        (f"{ACROSS}|a,1,2,3|k,1993,1994,1995|a,4,5,6", [DOWN + "|1993,4|1994,5|1995,6"]),
        (f"{ACROSS}|a,1,2,3|k,1993,1994,1995|b,4,5,6", [DOWN, "k,b|1993,4|1994,5|1995,6"]),
        (
            f"{ACROSS}|a,1,2,3|b,1990,1991,1992|c,4,5,6",
            ["k,a,b,c|1990,1,1990,4|1991,2,1991,5|1992,3,1992,6"],
        ),
    ],
)
def test_a_table_across_the_page_is_turned(text, turned):
    assert list(map(written, shapes.upright(grid(text)))) == turned


@each(
    "text",
    [
        "1990,1991,1992|1,2,3",
        ACROSS,
        f"{ACROSS}|a,b,c,d",
        f"{ACROSS},w,x,y,z|a,1,2,3,4,5,6,7",
        f"{ACROSS}|" + lines("{},1,2,3", (1980, 1981, 1982)),
        f"{ACROSS}|a,2024Q1,2,3",
        f"{ACROSS}|a,1,2,3|b,1,2,3|c,2024Q1,2,3",
        f"n,7,8,9|{ACROSS}|a,1,2,3",
        f"n,7,8,9|Title|{ACROSS}|a,1,2,3",
        "k,1990,,|,Q1,Q2,Q3|a,1,2,3",
        "k,1990,,,2024Q1|,Q1,Q2,Q3,Q4|a,1,2,3,4",
    ],
)
def test_any_other_table_is_left_as_it_is(text):
    cells = grid(text)
    assert [found is cells for found in shapes.upright(cells)] == [True]


@each(("count", "turned"), [(9, False), (10, True)])
def test_under_rows_of_numbers_it_takes_ten_periods(count, turned):
    cells = grid("n,7,8,9|k," + ",".join(map(str, range(1990, 1990 + count))) + "|a" + ",5" * count)
    assert (shapes.upright(cells)[0] is not cells) is turned


@each(("titles", "turned"), [(59, True), (60, False)])
def test_periods_are_sought_in_the_first_sixty_lines(titles, turned):
    cells = grid("Title|" * titles + f"{ACROSS}|a,1,2,3")
    assert (shapes.upright(cells)[0] is not cells) is turned


@each(
    ("rows", "down"),
    [
        ("1980|1981|1982|a|b", True),
        ("1980|1981|1982|a|b|c", False),
        ("1980|1987|1982", False),
    ],
)
def test_dates_run_down_if_most_rows_have_them_in_step(rows, down):
    assert shapes._dates_run_down(grid("k|" + rows), 0) is down


@each(("flag", "noted"), [("p", True), (":", False), ("", False)])
def test_flags_between_the_periods_are_dropped_with_a_note(flag, noted):
    (turned,) = shapes.upright(grid(f"k,1990,,1991,,1992|a,1,{flag},2,,3"))
    assert (written(turned), bool(turned.notes)) == (DOWN, noted)


def test_each_turned_table_has_its_own_titles():
    text = f"A,5|B|C|D|{ACROSS}|a,1,2,3|E|F|b,4,5,6|G,H|k,1993,1994,1995|a,1,2,3"
    assert [t.titles for t in shapes.upright(grid(text))] == [("A 5", "B", "C", "D"), ("F", "G H")]


@each(("title", "continued"), [("A", True), ("B", False)])
def test_a_new_title_starts_a_new_table(title, continued):
    (first,) = shapes.upright(grid(f"A|{ACROSS}|a,1,2,3"))
    (second,) = shapes.upright(grid(f"{title}|k,1993,1994,1995|a,4,5,6"))
    assert (shapes._continued(first, second) is not None) is continued


@each(
    ("header", "row", "widths"),
    [
        ("d,a,d,b", "1990Q{0},1,1991Q{0},2", [2, 2]),
        ("d,a,,d.1,b,c,d_2,e", "1990Q{0},1,,1991Q{0},2,3,1992Q{0},4", [3, 3, 2]),
        ("k,Year,a,year,b", "x,199{0},1,198{0},2", [3, 2]),
        ("", "1990Q{0},1,1991Q{0},2", [2, 2]),
        ("d,a,e,b", "1990Q{0},1,1991Q{0},2", [4]),
        ("d,a,d,b", "199{0},1,198{0},2", [4]),
        ("date,a,date,b", "1990Q{0},1,198{0},2", [4]),
        ("d,a,d,b", "1990Q{0},1,1991Q1,2", [4]),
        ("d,a,d,b", "1990Q{0},x,1991Q{0},2", [4]),
        ("year,year,b", "199{0},198{0},2", [3]),
        ("d,a,d,k,b", "1990Q{0},1,1991Q{0},x,2", [5]),
        ("d,a,d,b,d,c", "1990Q{0},1,1991Q{0},x,1992Q{0},2", [4, 2]),
    ],
)
def test_tables_side_by_side(header, row, widths):
    cells = grid(f"{header}|{lines(row, (1, 2, 3))}".lstrip("|"))
    assert [part.ids.shape[1] for part in shapes.side_by_side(cells)] == widths


@each(
    ("text", "found"),
    [
        ("1990Q1|1990Q2", None),
        ("1990Q1|1990Q2|1990Q3|a|b|c", None),
        ("a|b|1990Q1|1990Q2|1990Q3", ("b", True)),
        ("Date|1990|1991Q1|1992Q1", ("date", False)),
    ],
)
def test_a_column_of_dates_has_three_and_little_else(text, found):
    assert shapes._date_column(grid(text), 0) == found


NUMBERS = " ".join(map(str, range(1, 13)))
MONTHS = " ".join(f"M{k}" for k in range(1, 13))


@each(
    ("names", "labels"),
    [
        ("Jan Feb Mar", "M1 M2 M3"),
        ("Jan Feb", ""),
        ("M01 M02 M03", ""),
        ("I II III IV", "Q1 Q2 Q3 Q4"),
        ("I II III IV V VI VII VIII IX X XI XII", MONTHS),
        ("II IV VI", ""),
        ("Q1 Q2 Q3 Q4 H1", "Q1 Q2 Q3 Q4 H1"),
        ("Q1 Q2 Q3 Q4 q5", ""),
        ("Q1 Q2 Q3", ""),
        ("Jan Feb Mar Annual Avg", "M1 M2 M3 A01"),
        ("Jan Feb Mar W1 1990Q1", "M1 M2 M3"),
        (MONTHS, MONTHS),
        (NUMBERS, MONTHS),
        (NUMBERS + " 13", ""),
    ],
)
def test_columns_that_are_parts_of_a_year(names, labels):
    assert list(calendars._periods(["Year", *names.split()], True).values()) == labels.split()


def test_numbered_columns_are_series_if_one_is_asked_for():
    text = f"year {NUMBERS}|1990 {NUMBERS}|1991 {NUMBERS}".replace(" ", ",")
    assert (len(read(text)), read(text, "12").tolist()) == (24, [12, 12])


QUARTERS = "y Q1 Q2 Q3 Q4"


@each(
    ("text", "first", "values"),
    [
        (f"{QUARTERS}|1990 1|1991 2 3 4 5|1992 6", "1990-10", [1, 2, 3, 4, 5, 6]),
        (f"{QUARTERS}|1992 6|1991 2 3 4 5|1990 1", "1990-10", [1, 2, 3, 4, 5, 6]),
        (f"{QUARTERS}|1990 1 2 3|1991 4 5 6 7", "1990-04", [1, 2, 3, 4, 5, 6, 7]),
        (f"{QUARTERS}|1990 1 2 3 4|1991 5", "1990", [1, 2, 3, 4, 5]),
    ],
)
def test_between_spaces_a_short_first_year_ends_in_december(text, first, values):
    y = read(text, delimiter=" ")
    assert (spelled(y.index[:1]), y.tolist()) == (first, values)
    assert len(y.attrs["notes"]) == 1


def test_a_short_year_beside_a_total_cannot_be_placed():
    with pytest.raises(ValueError, match=r"Line 2: '1990' .* too few values"):
        read(f"{QUARTERS} Sum|1990 1 2 3|1991 1 2 3 4 10", delimiter=" ")


def test_between_commas_a_short_year_stays_in_place():
    y = read("y,Q1,Q2,Q3,Q4|1990,1,2,,|1991,3,4,5,6")
    assert y.fillna(0).tolist() == [1, 2, 0, 0, 3, 4, 5, 6]


@each(
    ("above", "name"),
    [
        ("", "value"),
        ("Sales|", "Sales"),
        (",Sales|", "Sales"),
        ("z" * 60 + "|", "z" * 60),
        ("z" * 61 + "|", "value"),
    ],
)
def test_a_grid_is_named_by_what_stands_above_it(above, name):
    y = read(f"{above}y,Jan,Feb,Mar|1990,1,2,3|1991,4,5,6")
    assert (y.name, y.tolist()) == (name, [1, 2, 3, 4, 5, 6])


def test_a_grid_says_which_columns_it_left_out():
    (note,) = read("y,Jan,Feb,Mar,Sum|1990,1,2,3,6|1991,4,5,6,15").attrs["notes"]
    assert note.endswith("parts of the year, except 'Sum'.")


def test_months_without_years_stay_as_columns():
    body = table("k,Jan,Feb,Mar|a,1,2,3|b,4,5,6")
    assert calendars.unfolded(body, True) is body


def test_the_years_are_those_next_to_the_months():
    y = read("base,y,Jan,Feb,Mar|1980,1990,1,2,3|1980,1991,4,5,6", "value")
    assert spelled(y.index[[0, -1]]) == "1990 1991-03"
