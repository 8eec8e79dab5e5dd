"""What comes before a test's regression: its terms, its lags and the series' volatility."""

import numpy as np
import pytest
import reference as slow
import reference_hazards

from nonlintools import dgp
from nonlintools._regression import memory, selection
from nonlintools._regression.deterministic import CONSTANT, GLS, Deterministic, detrending
from nonlintools._regression.lags import Lags
from nonlintools._regression.volatility import local_deviations

BATCH = dgp.ARIMA((0.6, 0.2), ma=-0.3).sample(30, 40, rng=0) + 2
FOUR = (1, 2, 3, 4)


def chosen(rows):
    return [(row[1 : 1 + row[0]] + 1).tolist() for row in rows]


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_the_modified_aic_in_short_series_where_the_choice_is_close(trend):
    rows = selection.selected(BATCH, Deterministic(trend), Lags("maic", FOUR))
    assert chosen(rows) == [list(FOUR[: slow.modified_aic(y, trend, 4)]) for y in BATCH]
    assert {0, 4} <= set(rows[:, 0])


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_pruning_keeps_each_lag_that_is_significant_beside_the_others(trend):
    rows = selection.selected(BATCH, Deterministic(trend), Lags("prune", FOUR))
    expected = [slow.choose(slow.diff(slow.detrend(y, trend)), [], "prune", 4) for y in BATCH]
    assert chosen(rows) == expected


@pytest.mark.parametrize("rule", ["prune", "maic"])
def test_a_degenerate_series_is_marked_and_spoils_no_other(rule):
    batch = np.array([BATCH[0], np.arange(30.0) % 2, BATCH[0]])
    first, degenerate, last = selection.selected(batch, CONSTANT, Lags(rule, FOUR))
    assert (degenerate[0], last.tolist()) == (-1, first.tolist())


def test_other_rules_are_left_to_the_tests_own_regression():
    assert selection.selected(BATCH, CONSTANT, Lags("bic", FOUR)) is None


def test_local_deviations_are_weighted_means_on_both_sides():
    expected = np.array([reference_hazards.local_deviations(x) for x in BATCH[:3]])
    assert local_deviations(BATCH[:3]) == pytest.approx(expected)


def test_a_constant_and_a_trend_are_differenced_like_the_series():
    terms, memories = [np.ones(9), np.arange(1.0, 10)], np.array([-0.25, 0.4, 1])
    expected = np.array([[slow.fractional_difference(x, d) for x in terms] for d in memories])
    assert memory.filtered_terms(memories, 9, 2) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("trend", "detrend", "facts"),
    [
        ("n", "ols", ("n", 0, "no constant", "raw data")),
        ("c", "ols", ("c", 1, "constant", "demeaned")),
        ("ct", "ols", ("ct", 2, "constant and trend", "detrended")),
        ("c", "gls", ("c-gls", 0, *["demeaned by GLS with c = -7"] * 2)),
        ("ct", "gls", ("ct-gls", 0, *["detrended by GLS with c = -13.5"] * 2)),
    ],
)
def test_the_terms_name_themselves(trend, detrend, facts):
    terms = detrending(trend, detrend, (-7.0, -13.5))
    assert (terms.key, len(terms.regressors), terms.as_regressors, terms.as_removed) == facts


def test_gls_needs_something_to_remove():
    with pytest.raises(ValueError, match='Set trend to "c" or "ct"'):
        detrending("n", "gls", (-7.0, -13.5))


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_gls_fits_the_terms_to_quasi_differences_whatever_the_mean(trend):
    y = np.round(64 * BATCH[0])
    expected = slow.gls_detrend(y, trend, -6)
    removed, left = GLS(trend, -6).remove(np.array([y, y + 2.0**50]))
    assert (removed, left) == (pytest.approx(np.array([expected] * 2)), 0)
