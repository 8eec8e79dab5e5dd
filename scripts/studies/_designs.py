"""The untidy linear series of the verdict's studies.

A design is a function of a length and a generator. None of them is nonlinear in its mean.
"""

import numpy as np
from scipy import signal

from nonlintools._regression.fractional import difference

BURN = 200


def _garch(nobs, rng, alpha, leverage):
    z, variance = rng.standard_normal(nobs + BURN), 1.0
    for t in range(len(z)):
        z[t] *= variance**0.5
        variance = 0.1 + (alpha + leverage * (z[t] < 0)) * z[t] ** 2 + 0.6 * variance
    return z[BURN:]


def _scaled(deviation):
    return lambda nobs, rng: deviation(np.arange(1, nobs + 1) / nobs) * rng.standard_normal(nobs)


SHOCKS = {
    "Gaussian": lambda nobs, rng: rng.standard_normal(nobs),
    "t(3)": lambda nobs, rng: rng.standard_t(3, nobs),
    "skewed": lambda nobs, rng: (rng.chisquare(3, nobs) - 3) / 6**0.5,
    "GARCH": lambda nobs, rng: _garch(nobs, rng, 0.3, 0),
    "GARCH with leverage": lambda nobs, rng: _garch(nobs, rng, 0.1, 0.4),
    "variance falls": _scaled(lambda s: np.where(s > 0.2, 1 / 3, 1)),
    "variance rises": _scaled(lambda s: np.where(s > 0.8, 3, 1)),
    "variance trends": _scaled(lambda s: 1 + 2 * s),
}


def _arfima(ar=0.0, d=0.0, ma=0.0, drift=0.0):
    def dynamics(shocks):
        x = signal.lfilter([1, ma], [1, -ar], shocks) + drift
        return x.cumsum() if d == 1 else difference(x, -d) if d else x

    return dynamics


DYNAMICS = {
    "walk": _arfima(d=1),
    "walk, AR(0.5)": _arfima(0.5, 1),
    "walk, AR(−0.5)": _arfima(-0.5, 1),
    "walk, MA(0.5)": _arfima(d=1, ma=0.5),
    "walk, MA(−0.5)": _arfima(d=1, ma=-0.5),
    "walk, MA(−0.8)": _arfima(d=1, ma=-0.8),
    "walk, drift 0.1": _arfima(d=1, drift=0.1),
    "walk, drift 0.5": _arfima(d=1, drift=0.5),
    "AR(0.3)": _arfima(0.3),
    "AR(0.8)": _arfima(0.8),
    "AR(0.95)": _arfima(0.95),
    "ARMA(0.7, 0.4)": _arfima(0.7, ma=0.4),
    "d = 0.3": _arfima(d=0.3),
    "d = 0.7": _arfima(d=0.7),
    "d = 0.3, AR(0.5)": _arfima(0.5, 0.3),
    "d = 0.7, AR(0.5)": _arfima(0.5, 0.7),
}


def _at_a_random_date(shape):
    """`shape` takes the periods since the date, which lies in the middle 80% of the sample."""

    def added(nobs, rng):
        since = np.arange(nobs) - rng.integers(nobs // 10, nobs - nobs // 10)
        return rng.choice([-1, 1]) * (since >= 0) * shape(np.maximum(since, 0))

    return added


# Sizes are in standard deviations of the Gaussian shocks.
ADDED = {
    "nothing": lambda nobs, rng: 0.0,
    "outlier of 5": _at_a_random_date(lambda since: 5.0 * (since == 0)),
    "outlier of 10": _at_a_random_date(lambda since: 10.0 * (since == 0)),
    "spike that decays": _at_a_random_date(lambda since: 10 * 0.7**since),
    "shift of 5": _at_a_random_date(lambda since: 5.0),
    "seasons": lambda nobs, rng: 1.5 * np.sin(np.pi * (np.arange(nobs) + rng.integers(12)) / 6),
}


def draw(dynamics, shocks, added, nobs, rng):
    return DYNAMICS[dynamics](SHOCKS[shocks](nobs, rng)) + ADDED[added](nobs, rng)
