"""What the command line's flags do to a series before it is tested."""

import argparse

import numpy as np
import pandas as pd
import pytest
from sheets import stepped

from nonlintools.cli import _series

each = pytest.mark.parametrize
PARSER = argparse.ArgumentParser()
_series.add_arguments(PARSER)
MONTHS = pd.date_range("1990", periods=24, freq="MS")
DECIMAL = pd.Index(np.round(1990 + np.arange(24) / 12, 7))
DAYS = stepped([1] * 4)


def prepared(values, index, flags):
    y = pd.Series(values, index, float, "x")
    y.attrs["notes"] = ()
    return _series._prepare(y, PARSER.parse_args(["a.csv", *flags.split()]))


@each("index", [MONTHS, DECIMAL], ids=["dates", "decimal years"])
@each(
    ("flags", "first", "last"),
    [
        ("--start 1991", 12, 23),
        ("--end 1990", 0, 11),
        ("--start 1990q2 --end 1990-Q3", 3, 8),
        ("--start 1990M2 --end 1990-02", 1, 1),
        ("--start 1990-02-01 --end 1990-04-01", 1, 3),
        ("--start 1990-02-02 --end 1990-03-31", 2, 2),
        ("--start 1980 --end 2000", 0, 23),
    ],
)
def test_a_range_includes_both_ends(index, flags, first, last):
    assert prepared(range(24), index, flags).tolist() == list(range(first, last + 1))


def test_a_day_in_decimal_years_is_its_share_of_the_month():
    index = 1990 + (3 + np.arange(30) / 30) / 12
    assert prepared(range(30), index, "--start 1990-04-16 --end 1990-04-17").tolist() == [15, 16]


@each(
    ("flags", "changes"),
    [("", [3, -2, 6]), ("--start 1990", [3, -2, 6]), ("--start 1990-03", [-2, 6])],
)
def test_a_difference_uses_the_value_before_the_range(flags, changes):
    y = prepared([1, 4, 2, 8], MONTHS[:4], f"--diff {flags}")
    assert (y.name, y.tolist()) == ("diff(x)", changes)


def test_logarithms_of_small_values():
    y = prepared([1, 0.5], None, "--log")
    assert (y.name, y.tolist()) == ("log(x)", [0, np.log(0.5)])


@each(
    ("values", "index", "flags", "message"),
    [
        (1, MONTHS, "--start 1991 --end 1990", "runs from 1990-01-01 to 1991-12-01"),
        (1, MONTHS, "--end 1990-13", "--end 1990-13 is not a possible date"),
        (1, MONTHS, "--start 90", "--start must be like"),
        ([1, 2], None, "--end 1990", "need dates"),
        (1, MONTHS, "--drop-holidays", "is for daily data"),
        ([1, 2], None, "--drop-holidays", "is for daily data"),
        ([2, 0, 3], MONTHS[:3], "--log", "'x' is 0 at 1990-02-01"),
        ([1, 0, -3], MONTHS[:3], "--log", "'x' is 0 at 1990-02-01"),
        ([1, None, 2, 8, 3], MONTHS[:5], "--diff", "missing value .* position 1"),
        ([1, None, 2, 8, 3], DAYS, "", "position 1 .* without 'x' are holidays, add --drop"),
    ],
)
def test_refused(values, index, flags, message):
    with pytest.raises(ValueError, match=message):
        prepared(values, index, flags)


@each(("second", "count"), [(None, 4), (4, 5)])
def test_holidays_are_mentioned_only_if_any_were_dropped(second, count):
    y = prepared([1, second, 2, 8, 3], DAYS, "--drop-holidays")
    assert (len(y), len(y.attrs["notes"])) == (count, 5 - count)


def test_a_missing_first_day_is_no_holiday():
    assert len(prepared([None, 4, 2, 8, 3], DAYS, "")) == 5


def test_the_readers_advice_names_flags():
    advice = "Set dayfirst, set date_column, or leave decimal out of the column."
    assert _series._with_flags(advice) == (
        "Set --dayfirst or --no-dayfirst, set --date-column, or leave --decimal out of the column."
    )


@each(
    ("flags", "values"),
    [("--delimiter tab", [2, 1]), (r"--delimiter \t", [2, 1]), ("--date-column False", [1, 2])],
)
def test_words_that_stand_for_what_a_shell_cannot_type(tmp_path, flags, values):
    (tmp_path / "a").write_text("date\tx\n1991\t1\n1990\t2\n")
    (y,) = _series.series(PARSER.parse_args([str(tmp_path / "a"), *flags.split()]))
    assert y.tolist() == values
