"""Each process against its equation, stepped through in Python."""

import dataclasses
from functools import partial

import numpy as np
import pytest
import reference
from scipy import signal
from scipy.special import expit

from nonlintools import dgp
from nonlintools.dgp import _process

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


@pytest.mark.parametrize("burn", [0, 25])
@pytest.mark.parametrize(("process", "mean"), EQUATIONS, ids=lambda x: type(x).__name__)
def test_first_order_processes(process, mean, burn):
    """Time stands at zero during the burn-in. Eleven series are more than advance together."""
    paths = np.random.default_rng(3).standard_normal((11, burn + NOBS))
    for path in paths:
        for t in range(burn + NOBS):
            path[t] += mean(path[t - 1] if t else 0.0, max(t + 1 - burn, 0))
    process = dataclasses.replace(process, burn=burn)
    np.testing.assert_allclose(process.sample(NOBS, 11, rng=3), paths[:, burn:], atol=1e-9)
    assert process.sample(NOBS, rng=3) == pytest.approx(paths[0, burn:])


def test_the_speeds_and_the_date_of_a_transition():
    late = expit(4 * (np.arange(2, NOBS + 1) / NOBS - 0.2))
    y = dgp.TVAR(0, 0.8, 4, 0.2).sample(NOBS, rng=3)
    assert y[1:] == pytest.approx(0.8 * late * y[:-1] + SHOCKS[1:])
    y = dgp.TVSTAR(0, 0, 0, 0.8, 2, 4, 0.2).sample(NOBS, rng=3)
    assert y[1:] == pytest.approx(0.8 * late * expit(2 * y[:-1]) * y[:-1] + SHOCKS[1:])


def test_a_value_on_a_threshold_is_in_the_regime_below():
    y = dgp.SETAR((0.1, 0.5, 0.9), (SHOCKS[0], SHOCKS[0])).sample(2, rng=3)
    assert y[1] == pytest.approx(0.1 * y[0] + SHOCKS[1])


@pytest.mark.parametrize("d", [0, 1, 2])
def test_arima(d):
    expected = signal.lfilter([1, 0.4, -0.3], [1, -0.5, 0.2], SHOCKS)
    y = dgp.ARIMA([0.5, -0.2], d, np.array([0.4, -0.3])).sample(NOBS, rng=3)
    assert np.diff(np.append(np.zeros(d), y), d) == pytest.approx(expected)


@pytest.mark.parametrize("nobs", [1, 41, NOBS])
@pytest.mark.parametrize("ar", [(), (0.3,)])
def test_arfi(ar, nobs):
    u = reference.fractional_difference(dgp.ARFI(0.7, ar).sample(nobs, rng=3), 0.7)
    assert signal.lfilter([1, *-np.array(ar)], 1, u) == pytest.approx(SHOCKS[:nobs])


def test_garch():
    e = dgp.ARIMA(shocks=dgp.GARCH(0.4, 0.3, 0.5)).sample(NOBS, rng=3)
    h = (e / SHOCKS) ** 2
    assert h == pytest.approx([2, *(0.4 + 0.3 * e[:-1] ** 2 + 0.5 * h[:-1])])


@pytest.mark.parametrize(
    ("shocks", "draw"),
    [
        (dgp.Normal(2), lambda rng: rng.normal(0, 2, NOBS)),
        (dgp.ChiSquared(3), lambda rng: rng.chisquare(3, NOBS) - 3),
        (dgp.StudentT(10), lambda rng: rng.standard_t(10, NOBS)),
    ],
)
def test_independent_shocks(shocks, draw):
    assert dgp.ARIMA(shocks=shocks).sample(NOBS, rng=0) == pytest.approx(
        draw(np.random.default_rng(0))
    )


def test_burn_in_and_differences():
    whole = dgp.ESTAR(-1, 0.1).sample(NOBS, rng=3)
    part = dgp.ESTAR(-1, 0.1, burn=30, differences=True).sample(NOBS - 30, rng=3)
    assert part == pytest.approx(whole[30:].cumsum())


def test_a_uniform_parameter_is_drawn_for_each_series():
    y = dgp.RandomWalk(dgp.Uniform(1, 2), shocks=dgp.Normal(1e-9)).sample(5, reps=2_000, rng=0)
    assert np.quantile(y[:, 0], [0, 0.5, 1]) == pytest.approx([1, 1.5, 2], abs=0.04)
    assert y[:, 4] == pytest.approx(5 * y[:, 0])


@pytest.mark.parametrize(("kind", "count"), [(dgp.TVAR, 2), (dgp.TVSTAR, 4)])
def test_stability_takes_every_root_inside_the_unit_circle(kind, count):
    assert kind(*[0.99, dgp.Uniform(-0.99, 0)] * (count // 2)).is_stable
    for place in range(count):
        for root in (1, -1, dgp.Uniform(0, 1)):
            assert not kind(*(root if i == place else 0 for i in range(count))).is_stable


PROCESSES = [process for process, _ in EQUATIONS] + [dgp.ARIMA(), dgp.ARFI(0.5)]
PARTS = [dgp.Normal(), dgp.StudentT(), dgp.ChiSquared(), dgp.GARCH(), dgp.Uniform(1, 1)]


@pytest.mark.parametrize("made", PROCESSES + PARTS, ids=lambda x: type(x).__name__)
def test_every_parameter_is_checked_and_then_fixed(made):
    for field in dataclasses.fields(made):
        with pytest.raises(ValueError, match=field.name):
            dataclasses.replace(made, **{field.name: np.nan})
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(made, field.name, 0)


@pytest.mark.parametrize("drift", [1, -1])
def test_a_series_explodes_at_a_million_million_times_its_shocks(drift):
    limit = 1e12 * np.abs(SHOCKS[-32:]).max()
    assert (
        drift * dgp.RandomWalk(0.99 * drift * limit / NOBS).sample(NOBS, rng=3)[-1] > 0.98 * limit
    )
    with pytest.raises(ValueError, match="explosive"):
        dgp.RandomWalk(1.01 * drift * limit / NOBS).sample(NOBS, rng=3)


def test_the_limit_on_values_counts_the_burn_in(monkeypatch):
    with pytest.raises(ValueError, match="more than 500,000,000 values"):
        dgp.RandomWalk(burn=1).sample(10_000_000, 50)
    monkeypatch.setattr(_process, "_MOST_VALUES", 60)
    assert dgp.RandomWalk(burn=10).sample(20, 2).shape == (2, 20)
    assert dgp.RandomWalk().sample(1, 1).shape == (1, 1)


@pytest.mark.parametrize(
    ("ar", "most", "sizes"),
    [(0.5, 999, [3, 3, 1]), ([dgp.Uniform(0, 1)], 210, [7]), (dgp.Uniform(0, 1), 209, [3, 3, 1])],
)
def test_a_long_burn_in_is_drawn_in_pieces(ar, most, sizes, monkeypatch):
    process, sample, asked = dgp.ARIMA(ar, burn=20), dgp.Process.sample, []
    whole = process.sample(10, 7, rng=0)
    monkeypatch.setattr(_process, "_PIECE", 100)
    monkeypatch.setattr(_process, "_MOST_VALUES", most)
    monkeypatch.setattr(dgp.Process, "sample", lambda *a: asked.append(a[2]) or sample(*a))
    pieces = partial(dgp.sample_in_pieces, process, rng=np.random.default_rng(0))
    assert np.array_equal(pieces(10, 7), whole) == (most != 209)
    assert asked == sizes
    assert pieces(100, 2).shape == (2, 100)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: dgp.ESTAR(-1, -0.1), "gamma"),
        (lambda: dgp.SETAR((0.5,), (0,)), "one for each regime"),
        (lambda: dgp.SETAR((0.5,), (0, 1)), "2 thresholds make 3 regimes, but there are 1"),
        (lambda: dgp.SETAR((0, 0, 0), (dgp.Uniform(0, 2), dgp.Uniform(1, 3))), "must rise"),
        (lambda: dgp.KESTAR(-1, 1, ()), "roots is empty"),
        (lambda: dgp.ARIMA().sample(0), "nobs must be"),
        (lambda: dgp.ARIMA().sample(9, 0), "reps must be"),
        (lambda: dgp.GARCH(0.1, 0.5, 0.5), "below 1"),
        (lambda: dgp.Uniform(2, 1), "Swap"),
        (lambda: dgp.RandomWalk(shocks="garch"), "shocks must be"),
        (lambda: dgp.ARIMA(1.5).sample(300), "explosive"),
    ],
)
def test_bad_processes(make, message):
    with pytest.raises(ValueError, match=message):
        make()
