"""Each hazard detector against its slow version, just short of its threshold and just beyond."""

from functools import partial

import numpy as np
import pytest
import reference_hazards as slow
from scipy.signal import lfilter

import nonlintools as nt
from nonlintools._verdict import cautions, hazards
from nonlintools._verdict.hazards import Hazard
from scripts.studies._designs import draw

SHOCKS = np.random.default_rng(1).standard_normal(600)
T = np.arange(60)


def arma(ar=(), ma=(), nobs=60, start=0):
    return lfilter([1, *ma], [1, *-np.array(ar)], SHOCKS[start : start + nobs])


def either_side(detector, series, quiet, loud):
    """Two series, of nearly the same parameter, of which only the second sets off the detector."""
    assert not detector(series(quiet)) and detector(series(loud))
    for _ in range(12):
        middle = (quiet + loud) / 2
        quiet, loud = (quiet, middle) if detector(series(middle)) else (middle, loud)
    return series(quiet), series(loud)


def assert_same(found, expected):
    assert (found and found[:2]) == (expected and expected[:2])
    if expected:
        assert np.append(*found[2:]) == pytest.approx(np.append(*expected[2:]), abs=1e-8)


def seasons(x, periods):
    return next(hazards._seasons(x, periods), None)


def drift(x):
    return next(hazards._drift(x), None)


@pytest.mark.parametrize(
    ("order", "nobs", "reached"),
    [(1, 30, True), (3, 30, True), (9, 120, True), (9, 119, False), (10, 200, False)],
)
def test_the_model_has_a_lagged_change_for_fifteen_values_up_to_eight(order, nobs, reached):
    x = arma([0] * (order - 1) + [-0.9], nobs=nobs)
    found = hazards._model(x)
    assert (found.order, found.adf) == pytest.approx(slow.model(x)[:2])
    assert (found.order == order) == reached


@pytest.mark.parametrize(
    ("pattern", "periods", "period"),
    [
        (np.sin(np.pi * T / 6 + 1), (4, 7, 12), 12),
        (T % 7 == 3, (5, 7), 7),
        (T % 4 == 0, (4,), 4),
    ],
    ids=["a wave", "one day a week", "one quarter"],
)
def test_seasons_are_found_at_one_percent_over_all_the_tests_made(pattern, periods, period):
    detector = partial(slow.seasons, periods=periods)
    quiet, loud = either_side(detector, lambda size: arma([0.3]) + size * pattern, 0, 8)
    assert (seasons(quiet, periods), seasons(loud, periods).where) == (None, period)
    assert_same(seasons(loud, periods), detector(loud))


def test_a_season_must_come_round_three_times():
    x = arma() + 20 * (T % 12 == 5)
    assert (seasons(x[:35], (12,)), seasons(x[:36], (12,)).where) == (None, 12)


def test_the_shorter_period_wins_when_both_are_beyond_doubt():
    x = SHOCKS + 1e4 * (np.arange(600) % 4 == 0)
    assert seasons(x, (12, 4)).where == 4


def test_the_usual_size_follows_the_volatility_and_not_the_events():
    residuals = SHOCKS[:60] * np.repeat([1, 3], 30)
    residuals[[5, 12, 20, 50]] = 40, -30, -25, 20
    assert hazards._usual_size(residuals) == pytest.approx(slow.usual_size(residuals))
    assert (hazards._usual_size(np.zeros(30)) > 0).all()


@pytest.mark.parametrize(
    ("ar", "where", "lasting"),
    [
        ([0.5], 30, 0),
        ([0.5], 59, 0),
        ([0.7], 20, 0.7),
        ([1], 40, 1),
        ([1.2, -0.5], 25, 0.7),
    ],
)
def test_an_event_must_stand_out_among_all_dates(ar, where, lasting):
    shape = (where <= T) * lasting ** abs(T - where)
    quiet, loud = either_side(slow.event, lambda size: arma(ar) - size * shape, 0, 16)
    assert (hazards._event(quiet), hazards._event(loud).where) == (None, where)
    assert_same(hazards._event(loud), slow.event(loud))


@pytest.mark.parametrize("ar", [[0.3], [1.2, -0.5]])
@pytest.mark.parametrize("where", [0, 1, 2, 57])
@pytest.mark.parametrize("lasting", [0, 0.7, 1])
def test_an_event_near_either_end(ar, where, lasting):
    x = arma(ar) + 30 * (where <= T) * lasting ** abs(T - where)
    assert_same(hazards._event(x), slow.event(x))


def test_an_outlier_in_the_first_value_shows_through_the_next():
    x = arma([0.9], nobs=200) + 12 * (np.arange(200) == 0)
    assert hazards._event(x)[:2] == ("outlier", 0)
    assert_same(hazards._event(x), slow.event(x))


@pytest.mark.parametrize("ar", [[0.2], [0.3, -0.7]])
def test_a_step_needs_a_t_ratio_of_five(ar):
    base = arma(ar, nobs=40)
    quiet, loud = either_side(slow.step, lambda size: base + size * (T[:40] >= 22), 0, 12)
    assert hazards._step(quiet) is None
    assert_same(hazards._step(loud), slow.step(loud))


@pytest.mark.parametrize(("nobs", "first", "last"), [(40, 4, 36), (105, 6, 99)])
def test_a_step_is_not_placed_at_the_very_ends(nobs, first, last):
    for where in (first - 1, first, last, last + 1):
        x = arma(nobs=nobs) + 8 * (np.arange(nobs) >= where)
        found = hazards._step(x)
        assert_same(found, slow.step(x))
        assert (getattr(found, "where", None) == where) == (first <= where <= last)


@pytest.mark.parametrize(
    ("series", "quiet", "loud"),
    [
        (lambda slope: arma([1]) + slope * T, 0, 1),
        (lambda slope: arma([1.6, -0.6]) - slope * T, 0, 2),
        (lambda slope: arma() + slope * T, 0, 0.1),
        (lambda root: arma([root]) + 0.15 * T, 1, 0),
    ],
    ids=["mean change", "mean change beside a lag", "slope", "stationarity about the slope"],
)
def test_each_condition_for_a_drift(series, quiet, loud):
    quiet, loud = either_side(slow.drift, series, quiet, loud)
    assert drift(quiet) is None
    assert_same(drift(loud), slow.drift(loud))


def test_a_moving_average_counts_from_minus_055_to_minus_09():
    series = [arma([1], [ma], 200, start) for ma in np.arange(-20, -5) / 20 for start in (0, 200)]
    expected = [slow.cancelling_average(x) for x in series]
    assert [hazards.cancelling_average(9 + 5 * x) for x in series] == pytest.approx(expected)
    assert {None, -0.9, -0.55} <= set(expected)


@pytest.mark.parametrize("start", [0, 100, 200])
def test_bic_decides_between_the_moving_average_and_an_autoregression(start):
    def series(share):
        return (1 - share) * arma([0.9, -0.5], start=start) + share * arma([1], [-0.7], start=start)

    quiet, loud = either_side(slow.cancelling_average, series, 0, 1)
    assert hazards.cancelling_average(quiet) is None
    assert hazards.cancelling_average(loud) == pytest.approx(slow.cancelling_average(loud))


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_a_series_plainly_reverts_if_adf_rejects_at_a_tenth_of_a_percent(trend):
    def rejects(y):
        return nt.adf(y, trend=trend, lags="bic").pvalue <= 0.001

    sides = either_side(rejects, lambda root: arma([root]), 1, 0)
    assert [cautions.plainly_reverts(y, trend) for y in sides] == [False, True]


def test_the_five_largest_events_are_reported_in_the_series_units():
    y, places = arma([0.5], nobs=300), [200, 40, 120, 80, 260, 160]
    y[places] += [60, -45, 35, -25, 18, 12]
    found = hazards.find_hazards(1e9 + 100 * y, "ct", ())
    assert [(h.kind, h.where) for h in found] == [("outlier", t) for t in places[:5]]
    assert [h.size for h in found] == pytest.approx([6000, -4500, 3500, -2500, 1800], abs=350)
    assert [h.effect.sum() for h in found] == pytest.approx([h.size for h in found])


@pytest.mark.parametrize(
    ("events", "expected"),
    [
        ([("spike", 30)], [("shift", 30)]),
        ([("spike", 27)], [("shift", 27)]),
        ([("spike", 26)], [("spike", 26), ("shift", 30)]),
        ([("spike", 31)], [("spike", 31), ("shift", 30)]),
        ([("outlier", 30)], [("outlier", 30), ("shift", 30)]),
        ([("spike", 28), ("spike", 29)], [("spike", 29), ("shift", 28)]),
    ],
)
def test_a_spike_just_before_a_step_is_its_start(events, expected, monkeypatch):
    coming = iter([Hazard(kind, t, 1.0, 1.0 * (t == T)) for kind, t in events])
    monkeypatch.setattr(hazards, "_event", lambda x: next(coming, None))
    monkeypatch.setattr(hazards, "_step", lambda x: Hazard("shift", 30, 1.0, 1.0 * (T >= 30)))
    assert [hazard[:2] for hazard in hazards.find_hazards(arma(), "ct", ())] == expected


@pytest.mark.parametrize(("trend", "kinds"), [("n", ["drift"]), ("c", ["drift"]), ("ct", [])])
def test_a_drift_is_no_hazard_once_a_trend_is_allowed_for(trend, kinds):
    assert [hazard.kind for hazard in hazards.find_hazards(arma([1]) + T, trend, ())] == kinds


def test_leverage_is_found_with_its_sign_and_seldom_imagined():
    rng = np.random.default_rng(0)
    leaning, level = (
        [draw("walk", shocks, "nothing", 1_000, rng) for _ in range(20)]
        for shocks in ("GARCH with leverage", "Gaussian")
    )
    assert sum(hazards.leans(y) == -1 == -hazards.leans(-y) for y in leaning) >= 17
    assert sum(hazards.leans(y) != 0 for y in level) <= 1
