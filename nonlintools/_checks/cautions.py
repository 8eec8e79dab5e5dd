"""Notes on a series that can be tested, but whose p-values deserve little trust."""

import numpy as np
import pandas as pd

from .._runtime.jit import Floats
from .dates import label

_TIMES_USUAL = 12  # times the median change: eight standard deviations, if changes are normal
_CONTINUOUS = (
    "The methods assume a variable that moves continuously, so p-values deserve little trust. "
    "If it stands still for one long spell, they can be far too small: test the rest by itself."
)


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
    """Say if the series mostly stands still, or if one jump dwarfs the rest, at any level."""
    if note := _stillness(values, changes):
        return [note]
    drift = (values.item(-1) - values.item(0)) / len(changes)
    squares = changes - drift
    total = squares.dot(squares)
    squares *= squares
    i = int(squares.argmax())
    if 6 * squares.item(i) <= total:
        return []
    start = max(i - 1, 0)
    jump = squares[start : i + 2]  # a spike is a change and its reversal
    if 2 * jump.sum() <= total or squares[i] <= _TIMES_USUAL**2 * np.median(squares):
        return []
    first = start + int(np.argmax(2 * jump > squares[i])) + 1
    place = f"position {positions[first]}" if labels is None else label(labels[first])
    return [
        f"One jump, at {place}, makes up {jump.sum() / total:.0%} of the variance of the changes, "
        "and can cause a rejection by itself. Check it, and prefer bootstrap p-values."
    ]
