"""What must hold for any series."""

from functools import partial

import numpy as np
import pytest
from catalogue import PLAIN, TESTS, WITH_BOOTSTRAP, WITH_TREND, record
from hypothesis import given
from hypothesis import strategies as st

import nonlintools as nt
from nonlintools import dgp

PROCESSES = [dgp.RandomWalk(), dgp.ARIMA(0.6, ma=0.4), dgp.ESTAR(-1, 0.05, 2), dgp.ARFI(0.8)]
series = st.builds(
    lambda process, nobs, seed: process.sample(nobs, rng=seed),
    st.sampled_from(PROCESSES),
    st.integers(50, 400),
    st.integers(0, 10**6),
)
SETAR = partial(nt.long_memory, d=0.8, against="setar3")
every_test = pytest.mark.parametrize("test", TESTS.values(), ids=TESTS)


@every_test
@given(y=series, factor=st.sampled_from([1e-100, 1e-6, -1, 3.7, 1e6, 1e100]))
def test_units_and_sign_do_not_matter(test, y, factor):
    result, scaled = test(y), test(factor * y)
    assert scaled.lags == result.lags
    assert (scaled.statistic, scaled.pvalue) == pytest.approx((result.statistic, result.pvalue))


@every_test
@given(y=series, shift=st.floats(-1e4, 1e4))
def test_the_mean_does_not_matter(test, y, shift):
    assert test(y + shift).statistic == pytest.approx(test(y).statistic, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("name", WITH_TREND)
@given(y=series, slope=st.floats(-10, 10))
def test_a_trend_does_not_matter_once_allowed_for(name, y, slope):
    test = partial(TESTS[name], trend="ct")
    expected = pytest.approx(test(y).statistic, rel=1e-6, abs=1e-6)
    assert test(y + slope * np.arange(len(y))).statistic == expected


def assert_consistent(result, lower_tail):
    for label, level in {"1%": 0.01, "5%": 0.05, "10%": 0.10}.items():
        beyond = (result.statistic < result.critical_values[label]) == lower_tail
        assert result.reject(level) == (result.pvalue <= level) == beyond


@pytest.mark.parametrize("name", TESTS)
@given(y=series)
def test_pvalue_critical_values_and_verdict_agree(name, y):
    assert_consistent(TESTS[name](y), record(TESTS[name]).procedure.sign < 0)


@pytest.mark.parametrize("name", WITH_BOOTSTRAP)
@given(y=series, seed=st.integers(0, 99))
def test_the_bootstrap_is_a_seeded_count(name, y, seed):
    result = TESTS[name](y, bootstrap=99, rng=seed)
    assert_consistent(result, record(TESTS[name]).procedure.sign < 0)
    assert result.pvalue in {count / 100 for count in range(1, 101)}
    assert result == TESTS[name](y, bootstrap=99, rng=seed)
    assert name not in PLAIN or result.statistic == TESTS[name](y).statistic


@pytest.mark.parametrize("test", [nt.harvey_leybourne, nt.kruse_sandberg])
@given(y=series)
def test_w_star_has_one_pvalue_and_the_stated_verdicts(test, y):
    from scipy.stats import chi2

    for level in (0.01, 0.05, 0.10):
        result = test(y, level=level)
        assert result.pvalue == pytest.approx(test(y).pvalue)
        critical = chi2.isf(level, 4 if test is nt.harvey_leybourne else 7)
        assert result.reject(level) == (result.statistic > critical)


@given(y=series)
def test_more_locations_never_lower_f(y):
    statistics = [nt.k_estar(y, k, lags=1).statistic for k in range(1, 6)]
    assert statistics == sorted(statistics)


@given(y=series)
def test_summaries_are_ordered(y):
    parts = SETAR(y).components
    assert parts["avg"] <= parts["exp"] <= parts["sup"]


@given(y=series)
def test_w_lambda_lies_between_its_parts(y):
    result = nt.hlx(y)
    low, high = sorted(result.components[name] for name in ("W_0", "W_1"))
    assert low - 1e-9 <= result.statistic <= high + 1e-9


def test_the_exp_summary_cannot_overflow():
    result = SETAR(dgp.ARIMA(-0.5).sample(20_000, rng=0), trend="n")
    assert 2_000 < result.statistic < np.inf
    assert '"mean_exp": null' in result.to_json()
