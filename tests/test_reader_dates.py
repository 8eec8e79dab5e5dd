"""A file's column of labels or numbers, read as dates."""

import datetime

import numpy as np
import pandas as pd
import pytest
from sheets import spelled, stepped

from nonlintools.datasets._reading import dates, serials

each = pytest.mark.parametrize
NOW = datetime.date.today().year


def times(text, dayfirst=None, split=False):
    fields = dates.read_fields([text.split("|")])
    return dates.read_times(fields, dayfirst, lambda i, why: ValueError(f"{i} {why}"), split)


@each(
    ("text", "expected"),
    [
        ("1990H1|1990H2", "1990 1990-07"),
        ("1990-01|1990-02|1990-03|1990-04", "1990 1990-02 1990-03 1990-04"),
        ("1990-02|1990-03|1990-04|1991-01", "1990-04 1990-07 1990-10 1991"),
        ("1990-02|1990-03|1991-01", "1990-02 1990-03 1991"),
        ("1999-00|2000-01", "1999 2000"),
        ("2000-01", "2000"),
        ("2001-02", "2001-02"),
        ("2001-02|2002-02", "2001-02 2002-02"),
        ("1990KW01|1990KW04", "1990 1990-10"),
        ("1990KW01|1990KW05", "1990 1990-01-29"),
        ("2015W01|2016W01|2015W53", "2014-12-29 2016-01-04 2015-12-28"),
        ("1990 Nov|Dec|1991 Jan|Feb|Annual", "1990-11 1990-12 1991 1991-02 1991"),
        ("1990 Q3|Q4|Q1", "1990-07 1990-10 1990"),
        ("1990 Q1|1991 Q2|Q3", "1990 1991-04 1991-07"),
        ("1990Q3|1990Q4|1990Q1|1991Q2", "1990-07 1990-10 1990 1991-04"),
        ("1990-02-03 04:05:06|1969-12-31", "1990-02-03T04:05:06 1969-12-31"),
        ("1990-02-03 10:00+02:00|1990-02-03 24:00", "1990-02-03T08:00:00 1990-02-04"),
        ("13/02/1990|01/03/1990", "1990-02-13 1990-03"),
        ("02/13/1990|03/02/1990", "1990-02-13 1990-03-02"),
        ("02/02/1990|03/03/1990", "1990-02-02 1990-03-03"),
        ("01.02.1990|01.03.1990", "1990-02 1990-03"),
    ],
)
def test_labels(text, expected):
    assert spelled(times(text).index) == expected


@each(
    ("text", "options", "message"),
    [
        ("Jan|1990 Feb", {}, "0 has no year"),
        ("1990 Q3|Q4|Q1|Q2|1991 Q3", {}, "2 belongs to a year that does not start"),
        ("1991 Q3|1990 Q2|Q1|Q4|Q3", {}, "3 belongs to a year"),
        ("1990M12|1990M1|1991M2", {"split": True}, "1 belongs to a year"),
        ("1990-02-28|1990-02-29", {}, "1 is not a possible date, given the others"),
        ("1990M1|1990M0", {}, "1 is not a possible"),
        ("1990M12|1990M14", {}, "1 is not a possible"),
        ("1990W1|1990W54", {}, "1 is not a possible"),
        ("1990-02-03 24:00|1990-02-04 24:01", {}, "1 is not a possible"),
        ("13/01/1990|14/01/1990|01/15/1990", {}, "2 is not a possible date, given"),
        ("01/12/1990|01/13/1990", {"dayfirst": True}, "1 is not a possible date with this"),
        ("01/12/1990|13/13/1990", {"dayfirst": False}, "1 is not a possible date, given"),
        ("01/01/1990|01/02/1990|01/03/1990", {}, "1 may have the day or the month first"),
    ],
)
def test_the_row_at_fault(text, options, message):
    with pytest.raises(ValueError, match=f"^{message}"):
        times(text, **options)


@each(
    ("text", "expected", "noted"),
    [
        ("2015w51|2015w52|2016w1|2016w2", "2015-12-17 2015-12-24 2016 2016-01-08", True),
        ("2014w51|2014w52|2015w1", "2014-12-15 2014-12-22 2014-12-29", False),
        ("2015w50|2015w51|2015w52|2016w2", "2015-12-07 2015-12-14 2015-12-21 2016-01-11", False),
    ],
)
def test_weeks_are_statas_only_if_that_closes_the_gap(text, expected, noted):
    assert (spelled(times(text).index), bool(times(text).notes)) == (expected, noted)


@each(
    ("short", "full"),
    [
        ([98, 99, 0, 1], [1998, 1999, 2000, 2001]),
        ([(NOW + 5) % 100], [NOW + 5]),
        ([(NOW + 6) % 100], [NOW - 94]),
        ([1950, 0, 1], [1950, 2000, 1901]),
        (np.arange(1880, 2001, 10) % 100, range(1880, 2001, 10)),
        (
            [*range(0, 100, 11), 10],
            [NOW + 5 - (NOW + 5 - y) % 100 for y in (*range(0, 100, 11), 10)],
        ),
    ],
)
def test_the_century(short, full):
    assert dates._centuries(np.array(short)).tolist() == list(full)


@each(
    ("name", "low", "high"),
    [
        ("annual", 364, 367),
        ("semiannual", 180, 185),
        ("quarterly", 88, 93),
        ("monthly", 28, 33),
        ("weekly", 6, 8),
        ("daily", 0.9, 4),
    ],
)
def test_the_usual_step_names_the_frequency(name, low, high):
    found = [
        dates.spacing(stepped([step, step, 999])) for step in (low - 0.1, low, high, high + 0.1)
    ]
    assert found == [None, name, name, None]


def test_one_date_or_a_count_has_no_frequency():
    assert dates.spacing(stepped([])) is None and dates.spacing(pd.Index([1, 2, 3])) is None
    assert not dates.is_regular(stepped([]))


@each(
    ("usual", "regular", "irregular"),
    [(1, 12, 13), (4, 12, 13), (5, 9, 12), (10, 18, 19), (26, 5, 50), (27, 14, 5), (30, 16, 15)],
)
def test_one_odd_step(usual, regular, irregular):
    assert dates.is_regular(stepped([usual, regular, usual]))
    assert not dates.is_regular(stepped([usual, irregular, usual]))


@each(
    ("values", "expected"),
    [
        *((x, True) for x in ([1, 2, 3], [3, 2, 1], [1, 2, 3, 4, 1], [1, 1, 5, 5, 9, 9])),
        *((x, False) for x in ([1, 2], [1, 2, 3, 1], [1, 3, 5, 2, 4])),
    ],
    ids=str,
)
def test_periods_step_on(values, expected):
    assert serials.steps_on(np.array(values)) is expected


@each("way", [1, -1])
def test_ten_values_must_all_go_one_way(way):
    found = [serials.is_monotonic(way * x) for x in (np.r_[:10], np.r_[:9], np.r_[0, :10])]
    assert found == [True, False, False]


def from_numbers(values, named):
    found = serials.numeric_times(np.array(values, float), named)
    return found and (spelled(found.index[:3]) if found.index.dtype.kind == "M" else "decimal")


def decimals(*steps):
    return 1990.0013 + np.cumsum([0, *steps])


@each(
    ("values", "expected"),
    [
        ([1500, 1500.25, 1500.5], "1500 1500-04 1500-07"),
        ([2199.5, 2199.75, 2200], "2199-07 2199-10 2200"),
        ([1990.3, 1990.4, 1991.1, 1991.2], "1990-07 1990-10 1991"),
        ([1990.11, 1990.12, 1991.01], "1990-11 1990-12 1991"),
        ([1990.125, 1990.375, 1990.625], "1990 1990-04 1990-07"),
        ([1990.04, 1990.12, 1990.21, 1990.29], "1990 1990-02 1990-03"),
        ([1990.08, 1990.16, 1990.25, 1990.33], "1990-02 1990-03 1990-04"),
        ([1990.072, 1990.155, 1990.238], "1990 1990-02 1990-03"),
        (2020 + np.r_[59:62] / 366, "2020-02-29 2020-03 2020-03-02"),
        (1990 + np.r_[:5, :5] / 4, "1990 1990-04 1990-07"),
        (1990 + np.r_[:9, 20] / 4, "1990 1990-04 1990-07"),
        (decimals(*[1 / 260] * 9), "decimal"),
        (decimals(*[0.097] * 9), "decimal"),
        (decimals(*[0.004] * 8, 0.006), "decimal"),
        ([1990, 1991], None),
        ([1990, 1991, np.nan], None),
        ([1499.5, 1499.75, 1500], None),
        ([2200, 2200.25, 2200.5], None),
        ([1990.013, 1990.61, 1990.27], None),
    ],
)
def test_numbers_that_need_no_name(values, expected):
    assert from_numbers(values, True) == from_numbers(values, False) == expected


@each(
    ("values", "expected"),
    [
        ([1990, 1990.25, 1990.5, 1992], "1990 1990-04 1990-07"),
        ([1990, 1990.25, 1990.5] * 2, "1990 1990-04 1990-07"),
        ([1990, 1990.254, 1990.5, 1992], "1990 1990-04 1990-07"),
        ([1990, 1990.255, 1990.75], "decimal"),
        (2020 + np.array([0, 1.025, 2]) / 366, "decimal"),
        ([1990.3, 1990.4, 1990.5], "decimal"),
        ([1990.11, 1990.12, 1990.13], "decimal"),
        ([1990, 1990.01, 1990.02], "decimal"),
        (decimals(*[1 / 260] * 8), "decimal"),
        (decimals(*[0.11] * 9), "decimal"),
        (decimals(*[0.004] * 8, 0.007), "decimal"),
        ([15_001, 15_002, 15_003], "1500 1500-04 1500-07"),
        ([22_002, 22_003, 22_004], "2200-04 2200-07 2200-10"),
        ([14_994, 15_001, 15_002], "1941-01-18 1941-01-25 1941-01-26"),
        ([22_003, 22_004, 22_011], "1960-03-28 1960-03-29 1960-04-05"),
        ([19_903, 19_904, 19_905], "1954-06-28 1954-06-29 1954-06-30"),
        ([2201, 79_999, 36_526], "1906-01-09 2119-01-10 2000"),
        ([36_526, 36_526.5, 36_527], "2000 2000-01-01T12:00:00 2000-01-02"),
        ([0, 86_400, 1e8 + 1], "1970 1970-01-02 1973-03-03T09:46:41"),
        ([0, 864e5, 5e9], "1970 1970-01-02 1970-02-27T20:53:20"),
        ([-864e5, 0, 864e9], "1969-12-31 1970 1997-05-19"),
        ([2200, 2201, 2202], None),
        ([79_998, 79_999, 80_000], None),
        ([36_526, 36_527, 36_526.5], None),
        ([0, 1, 1e8], None),
        ([0, 1, 5e12], None),
        ([-5e12, 0, 1e9], None),
        ([0.5, 1, 1e9], None),
    ],
)
def test_numbers_that_are_dates_only_by_name(values, expected):
    assert (from_numbers(values, True), from_numbers(values, False)) == (expected, None)


@each(("step", "noted"), [(1.5, False), (1.75, True)])
def test_uneven_decimal_years_get_a_note(step, noted):
    assert bool(serials._decimal_years(1990 + np.cumsum([0, 1, 1, step]) / 256).notes) is noted


@each(
    ("index", "expected"),
    [
        (stepped([1] * 19), True),
        (stepped([1] * 18), False),
        (stepped([1] * 19 + [0]), False),
        (stepped([1] * 19 + [2]), False),
        (stepped([1, 1, 1, 1, 3] * 4), True),
        (stepped([1, 1, 1, 1, 1, 2] * 4), False),
        (stepped([1, 1, 1, 1, 3] * 4 + [14]), False),
        (stepped([7] * 20, "2001-01-07"), True),
        (stepped([30] * 20), False),
        (pd.date_range("2001", periods=20, freq="MS"), True),
        (pd.date_range("2001", periods=20, freq="ME"), True),
        (pd.date_range("2001", periods=20, freq="2MS"), False),
    ],
)
def test_unnamed_counts_of_days_must_follow_a_calendar(index, expected):
    assert serials._follows_a_calendar(index) == expected
