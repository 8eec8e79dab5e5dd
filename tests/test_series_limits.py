"""The edges of what is accepted as a series, and of what earns it a caution."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from scipy import sparse

from nonlintools._checks import series
from nonlintools._checks.containers import as_pandas
from nonlintools._checks.frames import _is_label
from nonlintools._checks.series import check_series, columns_of, is_deterministic

each = pytest.mark.parametrize
MONTHS = pd.date_range("1990", periods=4, freq="MS")
Y = [1.0, 4.0, 2.0, 8.0]


def single(*values):
    return np.array(values, "float32")


@each(
    "y",
    [
        [1, 1],
        [1e150, 0, 1],
        [1e-150, 0, 1e-151],
        [1, 1 - 9 * 2.0**-53, 1],
        [-1024, 2.0**-40, 1024],
        single(-1024, 1.0625 * 2.0**-12, 1024),
        single(1e7, 1e7 + 99, 1e7 + 199),
    ],
    ids=str,
)
def test_just_accepted(y):
    assert check_series(y).values.tolist() == list(y)


@each(
    ("y", "message"),
    [
        ([0, 1, -1.2e150], r"size 1e\+150 cannot be squared"),
        ([9e-151, 0, 1e-151], "size 9e-151 cannot be squared"),
        ([0, 0, 0], "constant"),
        ([1, 1 - 8 * 2.0**-53, 1], "constant"),
        ([-1024, 2.0**-41, 1024], "exactly linear"),
        (single(-1024, 2.0**-12, 1024), "exactly linear"),
        (pd.Series([-1024, 2.0**-12, 1024], dtype="Float32"), "exactly linear"),
        (single(1e7, 1e7 + 100, 1e7 + 201), "exactly linear"),
        ([1, np.inf], r"infinite value at position 1\. "),
        (pd.Series([np.nan, 1, np.nan, 2]), r"\(NaN\) at position 2\. "),
        (pd.Series([np.nan, 1, np.nan, 2], [*"abcd"]), r"at position 2 \(c\)"),
        (pd.Series([1, np.nan, 3, 2], MONTHS[::-1]), r"at position 1 \(1990-03-01\)"),
        ([1, pd.NA, 2], r"\(NaN\) at position 1"),
        (np.array([1, True, 2], object), "position 1 is 'True', a bool"),
        (np.array([1, "x" * 99], object), "position 1 is 'x{40}', a str"),
        ([True, False], "true/false"),
        ([[1, 2], [3]], "ragged"),
        (np.ones((2, 2)), r"an array of shape \(2, 2\)"),
        (np.ones((1, 2, 2)), r"shape \(1, 2, 2\)"),
        ({1, 2}, "got a set"),
        (sparse.csr_matrix(np.eye(2)), "got a csr_matrix"),
        (pd.DataFrame({"a": Y, "b": Y}), "has 2 columns and a test takes one series. Pick a col"),
        (pd.DataFrame({"d": MONTHS, "a": Y, "b": Y}), "has 2 columns of values and"),
        (pd.DataFrame({"d": MONTHS, "a": np.nan}), "Every value"),
        (pd.DataFrame({"d": MONTHS, "a": Y})[:0], "has 2 columns and"),
        (pd.DataFrame({"d": MONTHS}), "holds dates"),
        (pd.DataFrame(dict.fromkeys("abcdefghijkl", MONTHS)), r"'i', 'j'\], and no numbers"),
        (xr.Dataset({"a": 1.0}, {"t": MONTHS}), "No variable of the Dataset runs along 't'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_just_refused(y, message):
    with pytest.raises(ValueError, match=message):
        check_series(y)


def test_the_longest_series_is_accepted(monkeypatch):
    monkeypatch.setattr(series, "MAX_OBSERVATIONS", 4)
    assert check_series(Y).values.tolist() == Y
    with pytest.raises(ValueError, match="has 5 observations and the limit is 4"):
        check_series([*Y, 3])


@each("dtype", ["float64", "Float64"])
def test_the_values_are_a_copy(dtype):
    y = pd.Series(Y, dtype=dtype)
    check_series(y).values[0] = 9
    assert y.tolist() == Y


def test_three_values_are_enough_to_be_ordered_and_named():
    checked = check_series(pd.Series(Y[:3], MONTHS[2::-1], name=7))
    assert (checked.values.tolist(), checked.name) == ([2, 4, 1], "7")
    assert check_series(pd.Series(Y)).name is None


T = np.arange(60.0)


@each(
    ("y", "exact"),
    [
        (np.sin(T) + 0.9**T + T, True),
        (np.sin(T) + np.sin(T / 2), False),
        (np.sin(T) + 1e-8 * np.random.default_rng(0).normal(size=60), False),
        (1e9 * np.sin(T), True),
        (np.r_[np.zeros(40), np.random.default_rng(0).normal(size=20)], False),
    ],
)
def test_a_formula_is_a_trend_and_three_lags(y, exact):
    assert is_deterministic(y) is exact


def amid(*changes, pairs=10):
    """A series that otherwise moves up and down by one."""
    return np.cumsum([100, *[1, -1] * pairs, *changes, *[1, -1] * pairs])


@each(
    ("y", "note"),
    [
        ([0, 0, 0, 0, 1, 3], "The series does not move in 3 of 5 periods"),
        ([0, 0, 0, 1, 3], "The series has one value in 3 of 5 periods"),
        ([0, 0, 1, 1, 2], None),
        ([0, 1, 0, 2, 0], None),
        (amid(12, -12), None),
        (amid(12, -12) + 5 * np.arange(43), None),
        (amid(12.5, -12.5), "One jump, at position 21, makes up 89% "),
        (amid(12.5, -12.5) + 5 * np.arange(43), "One jump, at position 21, makes up 89% "),
        (amid(20, -10, -10), "One jump, at position 21, makes up 78% "),
        (amid(-10, -10, 20), "One jump, at position 23, makes up 78% "),
        (amid(15, -20, 5), "One jump, at position 21,"),
        (amid(14, -20, 6), "One jump, at position 22,"),
        (amid(20, -20)[20:], "One jump, at position 1, makes up 98% "),
        (amid(20, -20, pairs=200), "One jump, at position 401, makes up 50% "),
        (amid(20, -20, pairs=201), None),
        (np.cumsum([0, 20, -20, *[1, -1] * 400]), None),
    ],
)
def test_cautions(y, note):
    assert [text[: len(note or "")] for text in check_series(y).notes] == ([note] if note else [])


@each(
    ("name", "values", "expected"),
    [
        ("Unnamed: 0", [5, 3, 9], True),
        ("index", [5, 3, 5], False),
        ("x", [5, 3, 9], False),
        ("id", [5, 5, 5], True),
        ("id", ["5", "5", "5"], True),
        ("x", ["1", "2", "a", "b", "c"], True),
        ("x", ["$1", "2%", "a", "b"], False),
        ("x", pd.array([None, None], "string"), False),
        ("index", [0.5, 1.5], False),
    ],
)
def test_a_column_names_rows_or_measures_them(name, values, expected):
    assert _is_label(pd.Index(values, name=name)) is expected


def test_columns_that_are_series_stay_as_they_are():
    frame = pd.DataFrame({"a": np.array(Y, "float16"), "b": np.nan, "c": [(1, 2)] * 4})
    assert [(y.name, y.index.nlevels) for y in columns_of(frame)] == [("a", 1), ("b", 1), ("c", 1)]


def test_a_column_of_two_labels_is_mentioned_after_the_readers_notes():
    frame = pd.DataFrame({"v": Y, "same": "a", "two": [*"aaab"]}, MONTHS)
    frame.attrs["notes"] = ("Read so.",)
    first, second = check_series(frame).notes
    assert first == "Read so." and second.endswith("not tested: 'two'.")


@each("y", [np.array([Y]).view(np.matrix), sparse.coo_array(np.array(Y)), np.array([Y])])
def test_one_row_is_a_series(y):
    assert check_series(y).values.tolist() == Y


def test_polars_keeps_names_zones_and_whole_numbers():
    moments = pl.Series("d", MONTHS.to_numpy()).dt.replace_time_zone("Asia/Tokyo")
    assert str(as_pandas(moments)[0]) == "1990-01-01 00:00:00+09:00"
    assert as_pandas(pl.Series("a", Y)).name == "a" and as_pandas(pl.Series(Y)).name is None
    assert as_pandas(pl.Series([2**60 + 1])).tolist() == [2**60 + 1]


def test_a_dataset_gives_a_column_for_each_series_in_it():
    both = (("t", "site"), np.c_[Y, Y[::-1]])
    variables = {"a": both, "t_bnds": both, "height": ("site", [1, 2]), "b": ("t", Y)}
    data = xr.Dataset(variables, {"t": MONTHS, "site": ["x", "y"], "remark": ("t", [*"abcd"])})
    frame = as_pandas(data)
    assert frame.to_dict("list") == {"a x": Y, "a y": Y[::-1], "b": Y}
    assert frame.index.tolist() == MONTHS.tolist()
    assert list(as_pandas(data["a"].rename(None))) == ["site x", "site y"]
    assert as_pandas(data["b"]).name == "b"
