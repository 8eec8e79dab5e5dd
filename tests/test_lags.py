"""Default caps on the lags, minimum lengths, and the lags and rows that a result reports."""

import numpy as np
import pytest
import reference
from making import configured
from reference import diff, lag

import nonlintools as nt
from nonlintools import dgp

Y = dgp.ARIMA((0.5, 0, -0.3), 1).sample(150, rng=2)
LENGTHS = [*range(5, 150), 299, 1_000, 12_345]
# A test, its other regressors with any terms removed beforehand, its rate, and its own minimum.
REGRESSIONS = [
    (nt.adf, {"trend": "n"}, 1, 12, 0),
    (nt.adf, {"trend": "ct"}, 3, 12, 0),
    (nt.kss, {}, 2, 12, 0),
    (nt.kss, {"trend": "ct", "delay": [2, 3, 9]}, 3, 12, 0),
    (nt.kruse, {}, 3, 12, 0),
    (nt.k_estar, {"k": 5}, 12, 12, 0),
    (nt.k_estar, {"k": 3, "zero_root": True, "delay": [2, 3, 9]}, 6, 12, 0),
    (nt.long_memory, {"d": 0.7, "against": "star1"}, 2, 12, 0),
    (nt.long_memory, {"d": 0.7, "against": "setar3", "trend": "ct"}, 5, 12, 0),
    (nt.hlx, {}, 4, 8, 17),
    (nt.harvey_leybourne, {}, 6, 8, 19),
    (nt.kruse_sandberg, {"trend": "n"}, 7, 12, 20),
    (nt.kruse_sandberg, {}, 9, 12, 22),
    (nt.kruse_sandberg, {"trend": "ct"}, 12, 12, 25),
]
every_regression = pytest.mark.parametrize(
    ("test", "options", "terms", "rate", "least"), REGRESSIONS
)


def assert_needs(length, test, remedy="", **options):
    assert configured(test, length, **options).nobs == length
    with pytest.raises(ValueError, match="too short") as refusal:
        configured(test, length - 1, **options)
    assert f"it has {length - 1} observations" in str(refusal.value)
    assert f"at least {length}. Use a longer series{remedy}" in str(refusal.value)


@every_regression
def test_the_default_cap_leaves_ten_degrees_of_freedom(test, options, terms, rate, least):
    delay = max(options.get("delay", [1]))
    for nobs in LENGTHS:
        most = int(min(rate * (nobs / 100) ** 0.25, nobs / 5))
        fitting = [p for p in range(most + 1) if nobs - max(delay, p + 1) - terms - p >= 10]
        if fitting and nobs >= least:
            cap = configured(test, nobs, lags="aic", **options).lags.longest
            assert cap == max(*fitting, test is nt.kruse_sandberg), nobs
        else:
            with pytest.raises(ValueError, match="too short"):
                configured(test, nobs, lags="aic", **options)


@every_regression
def test_minimum_lengths(test, options, terms, rate, least):
    delay = max(options.get("delay", [1]))
    assert_needs(max(least, delay + terms + 10), test, ".", lags=0, **options)
    assert_needs(13 + terms + 12 + 10, test, " or fewer lags.", lags=12, **options)
    assert_needs(21 + terms + 2 + 10, test, " or fewer lags.", lags=[1, 20], **options)
    remedy = " or a smaller max_lags."
    assert_needs(13 + terms + 12 + 10, test, remedy, lags="bic", max_lags=12, **options)


@pytest.mark.parametrize("delay", [1, 2, 7])
def test_terasvirtas_highest_order(delay):
    def spare(nobs, order):
        regressors = 1 + 4 * order + 3 * (delay > order)
        return nobs - max(order, delay) - regressors

    for nobs in [*LENGTHS, 506, 507]:
        most = max(1, int(min(8 * (nobs / 100) ** 0.25, 12, nobs / 10)))
        fitting = [p for p in range(1, most + 1) if all(spare(nobs, q + 1) >= 10 for q in range(p))]
        if fitting:
            assert configured(nt.terasvirta, nobs, delay=delay).lags.longest == max(fitting)
        else:
            with pytest.raises(ValueError, match="too short"):
                configured(nt.terasvirta, nobs, delay=delay)
    for order in (1, 2, 7):
        assert_needs(10 - spare(0, order), nt.terasvirta, " or a lower", order=order, delay=delay)
    assert_needs(56, nt.terasvirta, " or a smaller max_order", max_order=9, delay=delay)


def test_hmls_lag_and_bandwidth():
    assert_needs(16, nt.hml, ".")
    assert_needs(40, nt.hml, " or a smaller k.", k=30)
    for nobs in LENGTHS[11:]:
        test = configured(nt.hml, nobs)
        assert (test.k, test.bandwidth) == (
            round((2 * nobs) ** 0.5),
            round(12 * (nobs / 100) ** 0.25),
        )
    result = nt.hml(Y, k=130, bandwidth=45)  # wider than the twenty products
    assert (result.lags, result.nobs, dict(result.components)) == (130, 20, {})
    assert result.statistic == pytest.approx(reference.hml(Y, 130, 45))


@pytest.mark.parametrize("rule", ["aic", "bic", "t-stat", "prune"])
def test_a_rule_in_short_series_where_every_degree_of_freedom_tells(rule):
    series = dgp.ARIMA((0.3, 0.2), 1).sample(22, reps=150, rng=0)
    test = configured(nt.adf, 22, lags=rule, max_lags=3)
    for y, row in zip(series, test.compute(series), strict=True):
        lags = reference.choose(diff(y), [lag(y), np.ones(22)], rule, 3)
        assert test.lags_used(y, row) == (tuple(lags) if rule == "prune" else len(lags))
        assert row[1:].tolist() == [len(lags), 21 - max(lags, default=0)]


@pytest.mark.parametrize(
    ("test", "options", "lags", "nobs"),
    [
        (nt.adf, {"lags": 3}, 3, 146),
        (nt.adf, {"lags": []}, (), 149),
        (nt.kruse, {"lags": [5, 2]}, (2, 5), 144),
        (nt.kruse, {"lags": "prune", "max_lags": 4}, (1, 3), 146),
        (nt.kss, {"lags": "aic", "max_lags": 0}, 0, 149),
        (nt.kss, {"lags": 1, "delay": 6}, 1, 144),
        (nt.k_estar, {"k": 1, "lags": 2, "delay": 5}, 2, 145),
        (nt.long_memory, {"d": 0.8}, 0, 149),
        (nt.long_memory, {"d": 0.8, "lags": [3]}, (3,), 147),
        (nt.long_memory, {"d": 0.8, "lags": 2, "against": "setar1"}, 2, 148),
        (nt.hlx, {"lags": 0}, 0, 149),
        (nt.hlx, {"lags": [3]}, (3,), 146),
        (nt.harvey_leybourne, {"lags": 0}, 1, 148),
        (nt.harvey_leybourne, {"lags": [3]}, (1, 3), 146),
        (nt.kruse_sandberg, {"lags": 0}, 1, 148),
        (nt.kruse_sandberg, {"lags": [3]}, (1, 3), 146),
        (nt.terasvirta, {"order": 3}, 3, 147),
        (nt.terasvirta, {"order": 2, "delay": 5}, 2, 145),
    ],
)
def test_the_lags_and_rows_that_are_reported(test, options, lags, nobs):
    result = test(Y, bootstrap=99, rng=0, **options)
    assert (result.lags, result.nobs) == (lags, nobs)


def test_hlx_says_what_each_regression_chose():
    choices = set()
    for y in dgp.ARIMA(d=1, ma=0.3).sample(60, reps=25, rng=0):
        x, dy, one = lag(y), diff(y), np.ones(60)
        designs = ([one, x, x**2, x**3], 0), ([lag(dy) ** 2, lag(dy) ** 3], 1), ([one, x], 0)
        w0, w1, u = (len(reference.choose(dy, terms, "aic", 4, least)) for terms, least in designs)
        rule = f"{w0} (chosen by AIC from at most 4 for W_0; W_1 has {w1} and U {u})"
        assert rule in repr(nt.hlx(y, lags="aic", max_lags=4))
        choices.add((w0 == u, w1 == u))
    assert len(choices) > 2


def test_a_scan_of_kss_takes_the_lowest_statistic():
    series = dgp.ESTAR(-1, 0.05).sample(60, reps=12, rng=0)
    test = configured(nt.kss, 60, lags=0, delay=[1, 2, 4])
    for y, row in zip(series, test.compute(series), strict=True):
        singles = {delay: reference.kss(y, delay=delay) for delay in (1, 2, 4)}
        best = min(singles, key=singles.get)
        assert row[:3] == pytest.approx([singles[best], 0, 60 - best])
        assert test.components(row) == {"delay": best}


def test_a_scan_fails_if_any_delay_does():
    y = np.where(np.arange(60) % 3 == 2, 0.0, Y[:60])
    y[3::4] = y[2::4] = 0.0  # no two values that are two apart both differ from zero
    rows = [
        configured(nt.kss, 60, trend="n", lags=0, delay=d).compute(y[None]) for d in (1, [1, 3])
    ]
    assert [np.isnan(row[0, 0]) for row in rows] == [False, True]


@pytest.mark.parametrize("nobs", [300, 513, 514, 1_300])
@pytest.mark.parametrize("lags", [0, 3])
def test_nearly_collinear_regressors(nobs, lags):
    """The normal equations would keep too few digits, so blocks of rows are reflected."""
    y = dgp.ARIMA(0.5).sample(nobs, rng=0) + 30_000
    found = configured(nt.kruse, nobs, trend="n", lags=lags).compute(y[None])[0]
    fit = reference.kruse_fit(y, "n", lags)
    assert found[3] == pytest.approx(fit.t[0], rel=1e-7)


@pytest.mark.parametrize("place", [1, 3, 146, 148])
def test_a_huge_outlier_near_either_end(place):
    y = Y + 1e6 * (np.arange(150) >= place)
    found = configured(nt.adf, 150, lags=4).compute(y[None])[0, 0]
    assert found == pytest.approx(reference.adf(y, lags=4), rel=1e-6)
