"""The table of variables that a kernel fills for one series after another.

Each row is a variable, with every value at its own date.
"""

import math

import numpy as np

from .._runtime.jit import Floats, kernel, routine
from .linalg import dot

# The rows that every table has. A test's own rows start at EXTRA.
ONE, TIME, LEVEL, CHANGE, EXTRA = range(5)


def variables(nobs: int, count: int = EXTRA) -> Floats:
    """A table of `count` rows, with the constant and the centred time filled in."""
    rows = np.zeros((count, nobs))
    rows[ONE] = 1.0
    np.divide(np.arange(0.5 * (1 - nobs), 0.5 * nobs), nobs, out=rows[TIME])
    return rows


@routine
def load(rows: Floats, y: Floats, powers: int) -> float:
    """Put `y`, less so many `powers` of time and in units of its own size, into LEVEL and CHANGE.

    Returns that size, the root mean square.
    """
    level, time, nobs = rows[LEVEL], rows[TIME], len(y)
    mean = dot(y, rows[ONE]) / nobs if powers else 0.0
    squares = 0.0
    for t in range(nobs):
        level[t] = y[t] - mean
        squares += level[t] * level[t]
    if powers == 2:
        slope, squares = dot(level, time) * 12 / (nobs - 1 / nobs), 0.0
        for t in range(nobs):
            level[t] -= slope * time[t]
            squares += level[t] * level[t]
    size = math.sqrt(squares / nobs)
    inverse = 1.0 / size
    for t in range(nobs):
        level[t] *= inverse
    later, changes = level[1:], rows[CHANGE, 1:]
    for t in range(nobs - 1):
        changes[t] = later[t] - level[t]
    return size


@routine
def multiply(rows: Floats, into: int, left: int, right: int) -> None:
    """Set one row to the product of two others."""
    out, a, b = rows[into], rows[left], rows[right]
    for t in range(len(out)):
        out[t] = a[t] * b[t]


@kernel
def _standardise(batch: Floats, powers: int, rows: Floats, levels: Floats, sizes: Floats) -> None:
    level = rows[LEVEL]
    for i in range(len(batch)):
        sizes[i], out = load(rows, batch[i], powers), levels[i]
        for t in range(len(out)):
            out[t] = level[t]


def standardise(batch: Floats, powers: int) -> tuple[Floats, Floats]:
    """Each series as `load` leaves it, and the sizes."""
    levels, sizes = np.empty(batch.shape), np.empty(len(batch))
    _standardise(batch, powers, variables(batch.shape[1]), levels, sizes)
    return levels, sizes
