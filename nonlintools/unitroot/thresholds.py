"""The grids of thresholds over which the SETAR tests are summarised."""

from typing import Any, NamedTuple

import numpy as np

from .._checks.options import is_list, real_number
from .._runtime.jit import Floats, Integers

POINTS = 8
MOST_THRESHOLDS = 1_000

Thresholds = tuple[tuple[float, float], ...]


class Grid(NamedTuple):
    """Cuts for −y and for y or |y|, a row for each series, and the pairs of them to try."""

    below: Floats
    above: Floats
    pairs: Integers


def parse_thresholds(text: str) -> list[Any]:
    """Read 1,2 or -1:1,-2:2."""
    entries = [tuple(map(float, entry.split(":"))) for entry in text.split(",")]
    return [entry if entry[1:] else entry[0] for entry in entries]


def check_thresholds(thresholds: Any, asymmetric: bool) -> Thresholds:
    """Return the user's thresholds as (lower, upper) pairs."""
    form = "(lower, upper) pairs" if asymmetric else "numbers r, for the regime |y| > r"
    if not is_list(thresholds) or not 1 <= len(thresholds) <= MOST_THRESHOLDS:
        raise ValueError(f"thresholds must be a list of 1 to {MOST_THRESHOLDS:,} {form}.")
    if not asymmetric:
        radii = [real_number("Each threshold", r, 0) for r in thresholds]
        return tuple((-r, r) for r in radii)
    if not all(is_list(pair) and len(pair) == 2 for pair in thresholds):
        raise ValueError(f"For against='setar3', thresholds must be a list of {form}.")
    pairs = [(real_number("A threshold", a), real_number("A threshold", b)) for a, b in thresholds]
    if any(lower > upper for lower, upper in pairs):
        raise ValueError("In each pair of thresholds the lower must come first.")
    return tuple(pairs)


def _decile(ordered: Floats, tenth: int) -> Floats:
    """As numpy.quantile, with the position found in whole numbers so that ties are exact."""
    index, rest = divmod(tenth * (ordered.shape[1] - 1), 10)
    low, high = ordered[:, index, None], ordered[:, index + 1, None]
    return low + rest / 10 * (high - low)


def grid_between(lower: Floats, upper: Floats, asymmetric: bool) -> Grid:
    """Every pair of a lower and an upper threshold or, for a symmetric test, each upper's size."""
    count = upper.shape[1]
    points = np.arange(count)
    if not asymmetric:
        return Grid(np.abs(upper), np.abs(upper), np.column_stack([points, points]))
    pairs = np.column_stack([points.repeat(count), np.tile(points, count)])
    return Grid(-lower, np.nextafter(upper, -np.inf), pairs)  # the upper regime includes its edge


def default_grid(levels: Floats, asymmetric: bool) -> Grid:
    """Eight evenly spaced thresholds a side, from the centre out to the outer deciles."""
    steps = np.linspace(0, 1, POINTS)
    if not asymmetric:
        cuts = _decile(np.sort(np.abs(levels)), 9) * steps
        return grid_between(-cuts, cuts, asymmetric)
    ordered, mean = np.sort(levels), levels.mean(axis=1, keepdims=True)
    lower = mean * (1 - steps) + np.minimum(_decile(ordered, 1), mean) * steps
    upper = mean * (1 - steps) + np.maximum(_decile(ordered, 9), mean) * steps
    return grid_between(lower, upper, asymmetric)


def given_grid(thresholds: Thresholds, sizes: Floats, asymmetric: bool) -> Grid:
    """The user's thresholds, in the units of each standardised series."""
    lower, lower_index = np.unique([pair[0] for pair in thresholds], return_inverse=True)
    upper, upper_index = np.unique([pair[1] for pair in thresholds], return_inverse=True)
    inverse = 1 / sizes[:, None]
    above = np.nextafter(upper * inverse, -np.inf) if asymmetric else upper * inverse
    return Grid(-lower * inverse, above, np.column_stack([upper_index, lower_index]))
