"""What the linearity tests have in common: rows of powers."""

from .._regression.variables import CHANGE, EXTRA, LEVEL
from .._runtime.jit import Floats, routine

HLX_CHAPTER = "the chapter on Harvey, Leybourne and Xiao (2007)"

LEVEL_2, LEVEL_3, CHANGE_2, CHANGE_3, POWER_ROWS = range(EXTRA, EXTRA + 5)


@routine
def fill_powers(rows: Floats) -> None:
    """The squares and cubes of the level and of the change."""
    for source, target in ((LEVEL, LEVEL_2), (CHANGE, CHANGE_2)):
        x, square, cube = rows[source], rows[target], rows[target + 1]
        for t in range(len(x)):
            square[t] = product = x[t] * x[t]
            cube[t] = product * x[t]
