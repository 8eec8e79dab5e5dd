"""What the linearity tests have in common: their null model, and rows of powers."""

from .._core.bootstrap import Autoregression, levels_model, unit_root_model
from .._core.jit import Floats, kernel
from .._core.lags import Lags
from .._core.options import TRENDS
from .._core.procedure import STATISTIC
from .._core.regression import CHANGE, EXTRA, LEVEL, Workspace, multiply
from .._core.surfaces import SHORTEST
from ..unitroot.adf import ADF

LINEAR = "linear, with or without a unit root"

LEVEL_2, LEVEL_3, CHANGE_2, CHANGE_3, POWER_ROWS = range(EXTRA, EXTRA + 5)


@kernel
def fill_powers(work: Workspace) -> None:
    """The squares and cubes of the level and of the change."""
    multiply(work, LEVEL_2, LEVEL, LEVEL)
    multiply(work, LEVEL_3, LEVEL_2, LEVEL)
    multiply(work, CHANGE_2, CHANGE, CHANGE)
    multiply(work, CHANGE_3, CHANGE_2, CHANGE)


def linear_model(y: Floats, lags: tuple[int, ...], trend: str) -> Autoregression:
    """The bootstrap's null model: it has a unit root unless the ADF test rejects one at 5%.

    An estimated root is biased below one. Copies drawn from it would be too stationary, and a
    test of a true random walk would reject too often.
    """
    pretest = ADF(len(y), trend, Lags("fixed", lags))
    row = pretest.compute(y[None])[0]
    # A pre-test needs no exact level. The distribution without lags is always on the surface.
    null = ADF(max(len(y), SHORTEST), trend, Lags("fixed", ())).null(row)
    if row[STATISTIC] < null.critical(0.05):
        return levels_model(y, lags, TRENDS[trend])
    return unit_root_model(y, lags, TRENDS[trend])
