"""The Dickey-Fuller regression, of which several tests are made."""

import numpy as np

from .._runtime.jit import Floats, Integers, kernel
from .deterministic import Deterministic
from .fitting import Fit, Regression, declare, regress
from .lags import Lags
from .linalg import t_ratio
from .variables import LEVEL, load, variables


def dickey_fuller(terms: Deterministic, lags: Lags, least: int = 0) -> Regression:
    """The lagged level is the last regressor."""
    return Regression((*terms.regressors, (LEVEL, 1)), lags, least)


@kernel
def _t_ratios(batch: Floats, powers: int, rows: Floats, fit: Fit, out: Floats) -> None:
    for i in range(len(batch)):
        load(rows, batch[i], powers)
        k, n, lags = regress(fit, 0, i)
        if n:
            out[i, 0], out[i, 1], out[i, 2] = t_ratio(fit.r, k - 1, k, n), lags, n


def t_ratios(
    batch: Floats, terms: Deterministic, lags: Lags, given: Integers | None = None
) -> Floats:
    """For each series, the t-ratio of the level and the numbers of lags and of rows, or NaN."""
    rows, out = variables(batch.shape[1]), np.full((len(batch), 3), np.nan)
    fit = declare(rows, dickey_fuller(terms, lags), given=given)
    _t_ratios(*terms.remove(batch), rows, fit, out)
    return out
