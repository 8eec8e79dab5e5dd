"""The cautions, from given hazards and p-values, and the choice of influential observations."""

from types import SimpleNamespace
from unittest import mock

import numpy as np
import pandas as pd
import pytest

import nonlintools as nt
from nonlintools._checks.errors import Untestable
from nonlintools._checks.series import CheckedSeries
from nonlintools._verdict import cautions
from nonlintools._verdict.hazards import Hazard
from nonlintools._verdict.influence import bridged, most_influential
from nonlintools._verdict.wording import LINEARITY, UNIT_ROOT

Y, T = np.random.default_rng(0).standard_normal(60), np.arange(60)
MOVES = " the p-value is 0.700 for a unit root (was 0.300) and 0.700 for linearity (was 0.400)."
SPAN = "from observation 1 to observation 60"


def hazard(kind, where, size):
    return Hazard(kind, where, size, size * (where == T) * (kind != "drift"))


@pytest.fixture
def examine(monkeypatch):
    """An examination of Y in which the detectors, and each test run again, say what is given."""

    def examine(*found, before=(0.3, 0.4), after=0.7, labels=None, plain=(), theta=None):
        monkeypatch.setattr(cautions, "find_hazards", lambda *_: list(found))
        monkeypatch.setattr(cautions, "most_influential", lambda *_: [4, 9, 20])
        monkeypatch.setattr(cautions, "cancelling_average", lambda y: theta)
        monkeypatch.setattr(
            cautions, "plainly_reverts", lambda y, trend: any(np.allclose(y, x) for x in plain)
        )
        nulls = UNIT_ROOT, LINEARITY
        results = {n: SimpleNamespace(pvalue=p) for n, p in zip(nulls, before, strict=True)}
        retest = mock.Mock(side_effect=(lambda *_: after) if isinstance(after, float) else after)
        series = CheckedSeries(Y, None, (), labels)
        examination = cautions.Examination(series, "c", dict.fromkeys(nulls), results, retest)
        examination.retests = [call.args for call in retest.call_args_list]
        return examination

    return examine


@pytest.mark.parametrize(
    ("found", "words", "positions"),
    [
        (
            [("outlier", 9, 1.2345)],
            "The series has an outlier at observation 10 (+1.23). Without it,",
            (9,),
        ),
        (
            [("shift", 40, -2), ("shift", 9, 3)],
            "The series has shifts in level at observation 10 (+3) and observation 41 (-2). "
            "Without them,",
            (9, 40),
        ),
        (
            [("spike", 5, 4), ("outlier", 7, 2), ("spike", 8, 1)],
            "The series has spikes that decay at observation 6 (+4) and observation 9 (+1), and an "
            "outlier at observation 8 (+2). Without them,",
            (5, 7, 8),
        ),
        (
            [("spike", 5, 4), ("outlier", 5, -1)],
            "The series has a spike that decays at observation 6 (+3). Without it,",
            (5, 5),
        ),
        (
            [("seasons", 12, 2.345678)],
            f"A seasonal pattern repeats every 12 observations {SPAN}, with a range of 2.35. With "
            "the seasonal means removed,",
            (),
        ),
        *(
            (
                [("drift", 0, slope)],
                f"The series drifts {way}, by 0.0123 a period {SPAN}, and these tests assume no "
                'drift or trend. With trend="ct",',
                (),
            )
            for way, slope in {"up": 0.01234, "down": -0.01234}.items()
        ),
    ],
)
def test_hazards_of_one_kind_make_one_caution(examine, found, words, positions):
    examination = examine(*(hazard(*facts) for facts in found))
    pvalues = {UNIT_ROOT: 0.7, LINEARITY: 0.7}
    assert examination.cautions == [(words + MOVES, positions, pvalues)]
    assert (examination.allowed, examination.drifts) == (pvalues, "drifts" in words)


def test_each_kind_is_taken_out_alone_and_then_all_together(examine):
    outlier, drift = hazard("outlier", 9, 5), hazard("drift", 0, 1)
    found = examine(outlier, drift, after=[0.1, 0.2, 0.3, 0.4, 0.7, 0.7])
    assert [(null, round((Y - y).sum()), trend) for null, y, trend in found.retests] == [
        (null, removed, trend)
        for removed, trend in [(0, "ct"), (5, "c"), (5, "ct")]
        for null in (UNIT_ROOT, LINEARITY)
    ]
    assert found.cautions[2] == ("With all of these allowed for," + MOVES, (), found.allowed)
    assert (found.allowed, found.drifts) == ({UNIT_ROOT: 0.7, LINEARITY: 0.7}, True)


def test_no_rejection_survives_if_nothing_is_left_to_test(examine):
    found = examine(hazard("shift", 9, 5), after=Untestable())
    assert found.cautions[0].text.endswith("(+5). Without it, too little is left to test.")
    assert (found.cautions[0].positions, found.allowed) == ((9,), {UNIT_ROOT: 1, LINEARITY: 1})
    (caution,) = examine(before=(0.3, 0.01), after=Untestable()).cautions
    assert caution.pvalues == {LINEARITY: 1}


def test_a_series_plainly_reverts_only_if_it_does_with_and_without_its_hazards(examine):
    outlier = hazard("outlier", 9, 5)
    cases = [Y], [Y - outlier.effect], [Y, Y - outlier.effect]
    assert [examine(outlier, plain=case).plainly_reverts for case in cases] == [False, False, True]


@pytest.mark.parametrize(
    ("labels", "date"),
    [
        (pd.date_range("1950", periods=60, freq="YS"), "1959"),
        (pd.date_range("1950", periods=60, freq="MS"), "1950-10"),
        (pd.date_range("1950-01-01 12:00", periods=60, freq="MS"), "1950-10"),
        (pd.date_range("1950", periods=60, freq="D"), "1950-01-10"),
        (pd.date_range("1950", periods=60, freq="min"), "1950-01-01 00:09:00"),
        (pd.period_range("1950", periods=60, freq="Q"), "1952Q2"),
        (pd.Index(range(1950, 2010)), "1959"),
    ],
)
def test_a_date_is_as_fine_as_the_series(examine, labels, date):
    (caution,) = examine(hazard("outlier", 9, 5), labels=labels).cautions
    assert f"an outlier at {date} (+5)" in caution.text


@pytest.mark.parametrize(
    ("periods", "steps"),
    [
        ((24,), ["h"]),
        ((5, 7), ["D", "B"]),
        ((52,), ["W"]),
        ((12,), ["MS", "28D", "31D"]),
        ((4,), ["QS", "89D", "92D"]),
        ((), ["30min", "90min", "2D", "6D", "8D", "27D", "32D", "88D", "93D", "YS"]),
    ],
)
def test_the_spacing_of_the_dates_gives_the_seasons(periods, steps):
    found = {cautions._periods(pd.date_range("2000", periods=40, freq=step)) for step in steps}
    assert found == {periods}


def test_without_dates_the_common_seasons_are_tried():
    assert cautions._periods(None) == cautions._periods(pd.Index(range(40))) == (4, 7, 12)


@pytest.mark.parametrize(("before", "bar"), [(0.001, 0.2), (1 / 64, 25 / 64), (0.05, 0.5)])
def test_a_rejection_rests_on_a_handful_only_if_it_collapses_without_them(examine, before, bar):
    assert examine(before=(0.051, before), after=bar).cautions == []
    found = examine(before=(0.051, before), after=bar + 0.001)
    text = (
        "The rejection of linearity rests on 3 observations: observation 5, observation 10 and "
        "observation 21. With each replaced by a line between its neighbours, the p-value is "
        f"{bar + 0.001:.3f} (was {before:.3f})."
    )
    assert found.cautions == [(text, (4, 9, 20), {LINEARITY: bar + 0.001})]
    assert (found.allowed, found.drifts) == ({LINEARITY: bar + 0.001}, False)
    ((null, y, trend),) = found.retests
    assert (null, np.flatnonzero(y != Y).tolist(), trend) == (LINEARITY, [4, 9, 20], "c")


def test_a_handful_is_sought_only_behind_a_rejection_that_nothing_else_explains(examine):
    seasons, outlier = hazard("seasons", 4, 1), hazard("outlier", 9, 5)
    found = examine(seasons, before=(0.01, 0.01), after=[0.06, 0.05, 0.9])
    assert (len(found.cautions), found.allowed) == (2, {UNIT_ROOT: 0.06, LINEARITY: 0.9})
    found = examine(seasons, outlier, before=(0.01, 0.01), after=0.01)
    assert len(found.retests) == 6


def test_a_series_that_plainly_reverts_without_the_handful_keeps_that_rejection(examine):
    assert list(examine(before=(0.01, 0.01)).allowed) == [UNIT_ROOT, LINEARITY]
    assert list(examine(before=(0.01, 0.01), plain=[bridged(Y, [4, 9, 20])]).allowed) == [LINEARITY]


def test_a_moving_average_matters_only_if_a_unit_root_is_rejected(examine):
    text = (
        "A unit root whose changes have a moving average of -0.80 fits better than a stationary "
        "autoregression. In a short sample, such a unit root is rejected too often."
    )
    found = examine(before=(0.05, 0.4), after=0.05, theta=-0.8)
    assert (found.cautions, found.allowed) == ([(text, (), {})], {})
    assert examine(before=(0.051, 0.4), theta=-0.8).cautions == []


def unusual(x):
    """The fifteen values furthest from their neighbours' mean, and from the median."""
    beside = [x[1], *(x[:-2] + x[2:]) / 2, x[-2]]
    return {t for far in (x - beside, x - np.median(x)) for t in np.argsort(-abs(far))[:15]}


@pytest.mark.parametrize("seed", range(4))
def test_influential_observations_are_chosen_one_at_a_time_among_the_unusual(seed):
    y, weights = np.random.default_rng(seed).standard_normal((2, 90))
    y = 50 + y.cumsum()
    test = mock.Mock(evidence=mock.Mock(side_effect=lambda batch, components: batch @ weights))
    found, chosen = most_influential(y, test, SimpleNamespace(components="its own")), []
    for call in test.evidence.call_args_list:
        candidates = sorted(unusual(bridged(y, chosen)) - set(chosen))
        tried = {t: bridged(y, [*chosen, t]) for t in candidates}
        assert np.array_equal(call.args[0], list(tried.values())) and call.args[1] == "its own"
        chosen.append(min(tried, key=lambda t: tried[t] @ weights))
    assert (found, len(set(found))) == (sorted(chosen), 3)


def test_a_replacement_that_cannot_be_tested_is_not_chosen():
    y = Y.copy()
    y[[10, 20, 30, 40]] = 90, 80, 70, 60
    test = mock.Mock(evidence=lambda batch, _: np.where(batch[:, 10] < 90, np.nan, batch.sum(1)))
    assert most_influential(y, test, mock.Mock()) == [20, 30, 40]


@pytest.mark.parametrize(("side", "words"), [(-1, "a fall than after a rise"), (1, "a rise than")])
def test_leverage_is_named_only_behind_a_rejection_of_linearity(side, words, monkeypatch):
    monkeypatch.setattr("nonlintools._verdict.cautions.leans", lambda y: side)
    curved, linear = (
        " ".join(nt.verdict(process.sample(300, rng=0), bootstrap=99).cautions)
        for process in (nt.dgp.SETAR((-0.5, 0.8)), nt.dgp.ARIMA(0.5))
    )
    assert (f"more volatile after {words}" in curved, "volatile" in linear) == (True, False)
