"""Notes on a series that can be tested, but whose p-values deserve little trust."""

import numpy as np
import pandas as pd

from .._runtime.jit import Floats
from .dates import label

_SHARE = 0.2  # of the sum of squared changes, in one change
_TIMES_USUAL = 12  # times the median change: eight standard deviations, if changes are normal
_CONTINUOUS = "The methods assume a variable that moves continuously, so p-values are only rough."


def _stillness(values: Floats, changes: Floats) -> str | None:
    still = len(changes) - np.count_nonzero(changes)
    if not still:
        return None
    if 2 * still > len(changes):
        return f"The series does not move in {still:,} of {len(changes):,} periods. {_CONTINUOUS}"
    half = len(values) // 2
    same = np.count_nonzero(values == np.partition(values, half)[half])
    if same > half:
        return f"The series has one value in {same:,} of {len(values):,} periods. {_CONTINUOUS}"
    return None


def cautions(
    values: Floats, changes: Floats, labels: pd.Index | None, positions: range
) -> list[str]:
    """Say if the series mostly stands still, or if one change dwarfs the rest, at any level."""
    if note := _stillness(values, changes):
        return [note]
    squares = (changes - (values[-1] - values[0]) / len(changes)) ** 2
    i, total = int(squares.argmax()), squares.sum()
    if squares[i] <= _SHARE * total or squares[i] <= _TIMES_USUAL**2 * np.median(squares):
        return []
    place = f"position {positions[i + 1]}" if labels is None else label(labels[i + 1])
    return [
        f"One change, at {place}, makes up {squares[i] / total:.0%} of the variance of the "
        "changes, and can cause a rejection by itself. Check it, and prefer bootstrap p-values."
    ]
