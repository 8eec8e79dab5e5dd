"""What the linearity tests have in common: their null model, and rows of powers."""

from .._nulls.bootstrap import Autoregression, levels_model, unit_root_model
from .._nulls.surfaces import SHORTEST
from .._procedures.procedure import STATISTIC
from .._regression.deterministic import Deterministic
from .._regression.lags import Lags
from .._regression.variables import CHANGE, EXTRA, LEVEL
from .._runtime.jit import Floats, routine
from ..unitroot.adf import ADF

LINEAR = "linear, with or without a unit root"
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


def linear_model(y: Floats, lags: tuple[int, ...], terms: Deterministic) -> Autoregression:
    """The bootstrap's null model: it has a unit root unless the ADF test rejects one at 5%.

    An estimated root is biased below one. Copies drawn from it would be too stationary, and a
    test of a true random walk would reject too often.
    """
    pretest = ADF(len(y), terms, Lags("fixed", lags))
    row = pretest.compute(y[None])[0]
    # A pre-test needs no exact level. The distribution without lags is always on the surface.
    null = ADF(max(len(y), SHORTEST), terms, Lags("fixed", ())).null(row)
    if row[STATISTIC] < null.critical(0.05):
        return levels_model(y, lags, terms.count)
    return unit_root_model(y, lags, terms.count)
