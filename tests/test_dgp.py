"""Each process against its equation, stepped through in Python."""

import numpy as np
import pytest
import reference
from scipy.special import expit

from nonlintools import dgp

NOBS = 80


def tv_star(y, t):
    high, late = expit(5 * y), expit(25 * (t / NOBS - 0.5))
    return y * (
        (0.1 * (1 - high) + 0.5 * high) * (1 - late) + (-0.2 * (1 - high) + 0.9 * high) * late
    )


EQUATIONS = [
    (dgp.RandomWalk(0.3), lambda y, t: y + 0.3),
    (dgp.ESTAR(-0.8, 0.1, 2), lambda y, t: y - 0.8 * y * (1 - np.exp(-0.1 * (y - 2) ** 2))),
    (dgp.KESTAR(-1, 0.1, (0, 3)), lambda y, t: y * np.exp(-0.1 * (y * (y - 3)) ** 2)),
    (dgp.LSTAR(0.7, 2, 1, rho=0.1), lambda y, t: y * (0.1 + 0.7 * np.tanh(y - 1))),
    (dgp.LSTAR2(-1, 0.1, 0, 4), lambda y, t: y + y * (1 - 2 * expit(0.1 * y * (y - 4)))),
    (
        dgp.SETAR((0.5, 1.2, 0.9), (-1, 2)),
        lambda y, t: y * (0.5 if y <= -1 else 1.2 if y <= 2 else 0.9),
    ),
    (dgp.TVSTAR(0.1, 0.5, -0.2, 0.9), tv_star),
    (dgp.TVAR(0.2, 0.8), lambda y, t: y * (0.2 + 0.6 * expit(25 * (t / NOBS - 0.5)))),
]
SHOCKS = np.random.default_rng(3).standard_normal(NOBS)


@pytest.mark.parametrize(("process", "mean"), EQUATIONS, ids=lambda x: type(x).__name__)
def test_first_order_processes(process, mean):
    path = [0.0]
    for t, shock in enumerate(SHOCKS, 1):
        path.append(mean(path[-1], t) + shock)
    assert process.sample(NOBS, rng=3) == pytest.approx(path[1:])


def test_arima_and_arfi():
    x = np.diff(dgp.ARIMA((0.5, -0.2), 1, 0.4).sample(NOBS, rng=3), prepend=0)
    assert x[2:] - 0.5 * x[1:-1] + 0.2 * x[:-2] == pytest.approx(SHOCKS[2:] + 0.4 * SHOCKS[1:-1])
    u = reference.fractional_difference(dgp.ARFI(0.7, ar=0.3).sample(NOBS, rng=3), 0.7)
    assert u[1:] - 0.3 * u[:-1] == pytest.approx(SHOCKS[1:])


def test_garch():
    e = dgp.ARIMA(shocks=dgp.GARCH()).sample(NOBS, rng=3)
    h = (e / SHOCKS) ** 2
    assert h[1:] == pytest.approx(0.1 + 0.3 * e[:-1] ** 2 + 0.6 * h[:-1])


@pytest.mark.parametrize(("shocks", "variance"), [(dgp.ChiSquared(1), 2), (dgp.StudentT(10), 1.25)])
def test_shocks_are_centred(shocks, variance):
    e = dgp.ARIMA(shocks=shocks).sample(400_000, rng=0)
    assert (e.mean(), e.var()) == pytest.approx((0, variance), abs=0.04)


def test_burn_in_and_differences():
    whole = dgp.ESTAR(-1, 0.1).sample(NOBS, rng=3)
    part = dgp.ESTAR(-1, 0.1, burn=30, differences=True).sample(NOBS - 30, rng=3)
    assert part == pytest.approx(whole[30:].cumsum())


def test_a_uniform_parameter_is_drawn_for_each_series():
    y = dgp.RandomWalk(dgp.Uniform(1, 2), shocks=dgp.Normal(1e-9)).sample(5, reps=2_000, rng=0)
    assert np.quantile(y[:, 0], [0, 0.5, 1]) == pytest.approx([1, 1.5, 2], abs=0.04)
    assert y[:, 4] == pytest.approx(5 * y[:, 0])


def test_stability_condition():
    assert dgp.TVSTAR(-0.3, 0.3, 0.3, 0.9).is_stable
    assert not dgp.TVSTAR(0.5, 0.7, 0.7, 1.0).is_stable


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: dgp.ESTAR(-1, -0.1), "gamma"),
        (lambda: dgp.SETAR((0.5,), (0,)), "one for each regime"),
        (lambda: dgp.GARCH(0.1, 0.5, 0.5), "below 1"),
        (lambda: dgp.Uniform(2, 1), "Swap"),
        (lambda: dgp.RandomWalk(shocks="garch"), "shocks must be"),
        (lambda: dgp.ARIMA(1.5).sample(300), "explosive"),
    ],
)
def test_bad_processes(make, message):
    with pytest.raises(ValueError, match=message):
        make()
