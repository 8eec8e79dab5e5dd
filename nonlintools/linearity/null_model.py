"""The linear model from which a linearity test's bootstrap draws."""

from .._nulls.bootstrap import Autoregression, levels_model, unit_root_model
from .._nulls.surfaces import SHORTEST
from .._procedures.procedure import STATISTIC
from .._regression.deterministic import Deterministic
from .._regression.lags import Lags
from .._runtime.jit import Floats
from ..unitroot.adf import ADF

LINEAR = "linear, with or without a unit root"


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
