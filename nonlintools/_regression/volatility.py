"""A series' volatility as a slowly moving function of time."""

import math

import numpy as np

from .._runtime.jit import Floats, kernel

_BANDWIDTH = 0.07  # of T: weights exp(−distance/bandwidth) then have a standard deviation of 0.1·T


@kernel
def _smooth(batch: Floats, decay: float, out: Floats) -> None:
    """Σ_s decay^|t − s|·x_s, by one pass in each direction."""
    for i in range(len(batch)):
        x, total, before, after = batch[i], out[i], 0.0, 0.0
        for t in range(len(x)):
            before = x[t] + decay * before
            total[t] = before
        for t in range(len(x) - 1, -1, -1):
            total[t] += decay * after
            after = x[t] + decay * after


def local_deviations(batch: Floats) -> Floats:
    """The root of a weighted mean of the squares around each date, for each row."""
    nobs = batch.shape[1]
    decay, sums, weights = (
        math.exp(-1 / (_BANDWIDTH * nobs)),
        np.empty(batch.shape),
        np.empty((1, nobs)),
    )
    _smooth(batch * batch, decay, sums)
    _smooth(np.ones((1, nobs)), decay, weights)
    sums /= weights
    return np.sqrt(sums, out=sums)
