"""From whatever the user passed to a clean array, or to an error that says what to do."""

from numbers import Number
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._runtime.jit import Floats
from .dates import as_dates, check_dates, label, newest_first
from .options import MAX_OBSERVATIONS


class CheckedSeries(NamedTuple):
    """A private copy of the values, oldest first, and what was done to get them."""

    values: Floats
    name: str | None
    notes: tuple[str, ...]


def _one_column(y: Any) -> Any:
    """Return `y` as a Series or a one-dimensional array."""
    if isinstance(y, pd.DataFrame):
        if y.shape[1] != 1:
            raise ValueError(
                f"The DataFrame has {y.shape[1]} columns and a test takes one series. "
                "Pick a column, or use nonlintools.battery to test them all."
            )
        return y.iloc[:, 0]
    if isinstance(y, pd.Series):
        return y
    try:
        array = np.asanyarray(y)
    except ValueError:
        raise ValueError("The series is a ragged list. Pass one flat list of numbers.") from None
    if array.ndim == 2 and 1 in array.shape:
        array = np.asanyarray(array).reshape(-1)
    if array.ndim != 1:
        found = f"an array of shape {array.shape}" if array.ndim else f"a {type(y).__name__}"
        raise ValueError(f"Expected one series but got {found}. Pass a list, array or Series.")
    return array


def _as_floats(y: Any) -> Floats:
    """Copy `y` into doubles, with NaN for every kind of missing value."""
    if y.dtype.kind in "iuf":
        if isinstance(y, pd.Series):
            return y.to_numpy(dtype=np.float64, na_value=np.nan, copy=True)
        if isinstance(y, np.ma.MaskedArray):
            return np.ma.filled(y.astype(np.float64), np.nan)
        return np.array(y, dtype=np.float64)
    if y.dtype.kind != "O":
        kinds = {"b": "true/false values", "c": "complex numbers", "U": "text", "S": "text"}
        raise ValueError(
            f"The series holds {kinds.get(y.dtype.kind, y.dtype)}, not real numbers. "
            "Convert it first, for instance with pandas.to_numeric."
        )
    values = np.empty(len(y))
    for i, value in enumerate(y):
        if value is None or value is pd.NA:
            values[i] = np.nan
        elif isinstance(value, Number) and not isinstance(value, bool | complex):
            values[i] = float(value)  # type: ignore[arg-type]
        else:
            raise ValueError(
                f"The value at position {i} is {str(value)[:40]!r}, a {type(value).__name__} and "
                "not a number. Convert the series first, for instance with pandas.to_numeric."
            )
    return values


def _observed_span(values: Floats, index: pd.Index | None) -> tuple[int, int]:
    """Where the data start and stop, if nothing between is missing or infinite."""
    finite = np.isfinite(values)
    if finite.all():
        return 0, len(values)
    present = np.flatnonzero(~np.isnan(values))
    if not len(present):
        raise ValueError("Every value of the series is missing. Check the column and the dates.")
    start, stop = int(present[0]), int(present[-1]) + 1
    if not finite[start:stop].all():
        i = start + int(np.argmin(finite[start:stop]))
        place = f"position {i}"
        if index is not None and str(index[i]) != str(i):
            place += f" ({label(index[i])})"
        if np.isnan(values[i]):
            raise ValueError(
                f"The series has a missing value (NaN) at {place}. Closing the gap would change "
                "its dynamics: supply the value, or test the stretch before or after it."
            )
        raise ValueError(
            f"The series has an infinite value at {place}. Look for a division by zero or "
            "the logarithm of zero, and correct the value."
        )
    return start, stop


def _refuse_degenerate(values: Floats, epsilon: float) -> None:
    """Refuse a series with nothing random in it, at the precision in which it came."""
    low, high = float(values.min()), float(values.max())
    size = max(abs(low), abs(high))
    if size > 1e150 or 0 < size < 1e-150:
        raise ValueError(f"Values of size {size:.0e} cannot be squared. Change the series' units.")
    rounding = 8 * epsilon * size
    if high - low <= 8 * 2.0**-53 * size:
        raise ValueError("The series is constant, so there is nothing to test. Check the column.")
    changes = values[1:] - values[:-1]
    # Rounding to single precision can hide real noise, so there the line must also be a long one.
    if changes.max() - changes.min() <= min(rounding, 0.01 * abs(changes[0])):
        raise ValueError(
            "The series is exactly linear in time, so there is nothing random to test. "
            "Check that it is not a column of dates or row numbers."
        )
    zeros = len(values) - np.count_nonzero(values)
    if 2 * zeros > len(values):
        raise ValueError(
            f"The series is mostly zero ({zeros:,} of {len(values):,} values), and these tests "
            "need a variable that moves continuously. Aggregate it to a lower frequency, or "
            "check whether zero stands for a missing value."
        )


def check_series(y: Any) -> CheckedSeries:
    """Validate a list, array, Series or one-column DataFrame. The input is never modified."""
    y = _one_column(y)
    if len(y) > MAX_OBSERVATIONS:
        raise ValueError(
            f"The series has {len(y):,} observations and the limit is {MAX_OBSERVATIONS:,}. "
            "Test a part of it, or aggregate it to a lower frequency."
        )
    if not len(y):
        raise ValueError("The series is empty: it has no observations. Check the column and dates.")
    values = _as_floats(y)
    index = y.index if isinstance(y, pd.Series) else None
    start, stop = _observed_span(values, index)
    positions, notes = range(start, stop), []
    if len(positions) < len(values):
        notes.append(
            f"Missing values were trimmed: {start} at the start, {len(values) - stop} at the end."
        )
        values = values[start:stop]
        index = None if index is None else index[start:stop]
    if len(values) < 3:  # too short to judge; the test says how many observations it needs
        return CheckedSeries(values, None, ())
    if index is not None and (dates := as_dates(index)) is not None:
        if newest_first(dates):
            values, positions = values[::-1].copy(), positions[::-1]
            dates, index = dates[::-1], index[::-1]
            notes.append("The series was dated newest first, and was tested oldest first.")
        check_dates(dates, index, positions)
    single = y.dtype.kind == "f" and y.dtype.itemsize <= 4
    _refuse_degenerate(values, 2.0**-24 if single else 2.0**-53)
    name = y.name if isinstance(y, pd.Series) else None
    return CheckedSeries(values, None if name is None else str(name), tuple(notes))


def columns_of(y: Any) -> list[Any]:
    """The series in `y`: each column of a frame, or else `y` itself."""
    return [column for _, column in y.items()] if isinstance(y, pd.DataFrame) else [y]


def _has_noise(y: Floats) -> bool:
    x, n = y - y.mean(), len(y) - 3
    table = np.array([np.ones(n), np.arange(n), x[:-3], x[1:-2], x[2:-1], x[3:]])
    left = np.abs(np.diagonal(np.linalg.qr(table.T, mode="r")))
    return bool((left > 1e-11 * np.linalg.norm(table, axis=1)).all())


def is_deterministic(y: Floats) -> bool:
    """Whether a trend and three lags leave no noise, as with a parabola, a sine or a decay."""
    return not (_has_noise(y[:30]) or _has_noise(y))  # the start nearly always settles it
