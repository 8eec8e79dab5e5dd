"""Each bootstrap against copies that are rebuilt slowly, from the same signs."""

import numpy as np
import pytest
import reference
from making import configured, stream
from reference import diff, lag

import nonlintools as nt
from nonlintools import dgp
from nonlintools._nulls import bootstrap
from nonlintools.linearity.hlx import HLX

SEED = 5
WALK = dgp.ARIMA((0.5, 0, -0.3), 1, shocks=dgp.GARCH()).sample(120, rng=2) + 4
STATIONARY = dgp.ARIMA((0.9, -0.5), shocks=dgp.GARCH()).sample(120, rng=1) + 1
SERIES = {"walk": WALK, "stationary": STATIONARY}


def listed(lags):
    return list(range(1, lags + 1)) if isinstance(lags, int) else list(lags)


def fitted(y, columns, sizes):
    """The coefficients, and rows of HC2 residuals with random signs, in batches of these sizes."""
    fit = reference.OLS(y, columns)
    shocks = fit.residuals / np.sqrt(1 - np.diag(fit.x @ fit.projector))
    heads = [stream(SEED, i).integers(2, size=(n, fit.n), dtype=bool) for i, n in enumerate(sizes)]
    return fit.beta, np.where(np.vstack(heads), shocks, -shocks)


def rebuilt(y, lags, terms, pulled=False, sizes=(99,)):
    """Copies from a regression of Δy on its lags, on `terms` and, if `pulled`, on the level."""
    columns = [lag(diff(y), j) for j in lags] + terms + [lag(y)] * pulled
    beta, shocks = fitted(diff(y), columns, sizes)
    copies, first = np.tile(y, (len(shocks), 1)), len(y) - shocks.shape[1]
    for t in range(first, len(y)):
        row = [copies[:, t - j] - copies[:, t - j - 1] for j in lags] + [x[t] for x in terms]
        row += [copies[:, t - 1]] * pulled
        change = sum(b * x for b, x in zip(beta, row, strict=True)) + shocks[:, t - first]
        copies[:, t] = copies[:, t - 1] + change
    return copies


def with_unit_root(y, lags, trend, **options):
    return rebuilt(y, lags, [np.ones(len(y))] * (trend == "ct"), **options)


def linear(y, lags, trend):
    """The null of a linearity test."""
    if reference.adf(y, trend, lags) > nt.adf(y, trend=trend, lags=0).critical_values["5%"]:
        return with_unit_root(y, lags, trend)
    return rebuilt(y, lags, reference.deterministic(len(y), trend), pulled=True)


def assert_ranked_among(draws, result, sign=1):
    count, ordered = len(draws) + 1, sign * np.sort(sign * draws)
    assert result.pvalue == (1 + np.sum(sign * draws >= sign * result.statistic)) / count
    critical = [ordered[-(count * per_cent // 100)] for per_cent in (1, 5, 10)]
    assert list(result.critical_values.values()) == pytest.approx(critical, rel=1e-7)
    assert np.sort(result._null.draws) == pytest.approx(np.sort(draws), rel=1e-6, abs=1e-8)
    assert result.to_frame()["pvalue_source"].item() == f"wild bootstrap, {len(draws):,} draws"


@pytest.mark.parametrize("lags", [0, 2, [1, 3], "aic", "prune"], ids=str)
@pytest.mark.parametrize(
    ("test", "options", "sign"),
    [
        (nt.adf, {"trend": "ct"}, -1),
        (nt.adf, {"trend": "n"}, -1),
        (nt.kss, {"delay": [1, 2]}, -1),
        (nt.kruse, {"trend": "ct"}, 1),
        (nt.k_estar, {"k": 2, "zero_root": True}, 1),
    ],
)
def test_unit_root_tests(test, options, sign, lags):
    result = test(WALK, lags=lags, bootstrap=99, rng=SEED, **options)
    copies = with_unit_root(WALK, listed(result.lags), options.get("trend"))
    draws = configured(test, 120, lags=lags, **options).compute(copies)[:, 0]
    assert_ranked_among(draws, result, sign)


def test_many_draws_come_in_batches_with_streams_of_their_own():
    result = nt.adf(WALK, lags=1, bootstrap=1_199, rng=SEED)
    copies = with_unit_root(WALK, [1], "c", sizes=(1_000, 199))
    assert_ranked_among(configured(nt.adf, 120, lags=1).compute(copies)[:, 0], result, -1)


@pytest.mark.parametrize("name", SERIES)
@pytest.mark.parametrize("lags", [0, [1, 3], "t-stat"], ids=str)
def test_hlx_takes_the_lags_of_its_adf_regression(name, lags):
    y, options = SERIES[name], {"lags": lags, "max_lags": 6}
    chosen = reference.choose(diff(y), [lag(y), np.ones(120)], lags, 6)
    draws = configured(nt.hlx, 120, **options).compute(linear(y, chosen, "c"))[:, 0]
    assert_ranked_among(draws, nt.hlx(y, bootstrap=99, rng=SEED, **options))


@pytest.mark.parametrize("name", SERIES)
@pytest.mark.parametrize("order", [1, 4, "bic"])
def test_terasvirta(name, order):
    result = nt.terasvirta(SERIES[name], order=order, bootstrap=99, rng=SEED)
    copies = linear(SERIES[name], listed(result.lags - 1), "c")
    assert_ranked_among(configured(nt.terasvirta, 120, order=order).compute(copies)[:, 0], result)


@pytest.mark.parametrize("name", SERIES)
@pytest.mark.parametrize(
    ("test", "options"),
    [
        (nt.harvey_leybourne, {}),
        (nt.harvey_leybourne, {"lags": 0}),
        (nt.kruse_sandberg, {"trend": "n", "lags": [3]}),
        (nt.kruse_sandberg, {"trend": "c", "robust": True}),
        (nt.kruse_sandberg, {"trend": "ct"}),
    ],
)
def test_w_star_is_ranked_with_the_b_for_five_per_cent(name, test, options):
    y = SERIES[name]
    usual, strict = (test(y, level=p, bootstrap=99, rng=SEED, **options) for p in (0.05, 0.01))
    copies = linear(y, listed(usual.lags), options.get("trend", "c"))
    draws = configured(test, 120, **options).compute(copies)[:, 0]
    assert_ranked_among(draws, usual)
    assert_ranked_among(draws * strict.statistic / usual.statistic, strict)


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize(
    "options",
    [{"lags": 0}, {"lags": [1, 3], "against": "setar2"}, {"lags": "aic", "filter": "differences"}],
    ids=str,
)
def test_long_memory(trend, options):
    y, options = dgp.ARFI(0.7, 0.4).sample(120, rng=3) + 2, options | {"d": 0.7, "trend": trend}
    result = nt.long_memory(y, bootstrap=99, rng=SEED, **options)
    terms = [reference.fractional_difference(x, 0.7) for x in reference.deterministic(120, trend)]
    u, lags = reference.OLS(reference.fractional_difference(y, 0.7), terms).residuals, result.lags
    beta, shocks = fitted(u, [lag(u, j) for j in listed(lags)], [99])
    copies, first = np.tile(u, (99, 1)), 120 - shocks.shape[1]
    for t in range(first, 120):
        copies[:, t] = copies[:, [t - j for j in listed(lags)]] @ beta + shocks[:, t - first]
    copies = np.array([reference.fractional_difference(copy, -0.7) for copy in copies])
    assert_ranked_among(configured(nt.long_memory, 120, **options).compute(copies)[:, 0], result)


@pytest.mark.parametrize("nobs", [30, 100])
def test_a_linearity_test_keeps_the_unit_root_unless_adf_rejects_it(nobs):
    """Below the surface's shortest length, the critical value is that of the shortest."""
    critical = nt.adf(WALK[: max(nobs, 40)], lags=0).critical_values["5%"]
    test, series = configured(nt.hlx, nobs, lags=0), dgp.ARIMA(1 - 12 / nobs).sample(nobs, 60, 0)
    rejects = [reference.adf(y) < critical for y in series]
    roots = [
        test.resampler(*pair).largest_root()
        for pair in zip(series, test.compute(series), strict=True)
    ]
    assert [root < 0.999 for root in roots] == rejects
    assert 10 < sum(rejects) < 50


def test_no_null_model_is_explosive():
    growing = dgp.ARIMA((1.5, -0.45)).sample(60, rng=0)
    beta = reference.OLS(growing, [lag(growing), lag(growing, 2)]).beta
    roots = np.sort(np.roots([1, *-beta]))
    shrunk = bootstrap.short_memory_model(growing, (1, 2)).coefficients
    assert roots[1] > 1.05
    assert np.sort(np.roots([1, *-shrunk])) == pytest.approx(0.99 * roots / roots[1])
    integrated = bootstrap.unit_root_model(growing.cumsum(), (1,), 1).coefficients
    assert integrated == pytest.approx([1.99, -0.99])
    assert bootstrap.levels_model(growing, (), 1).coefficients.tolist() == [1]
    assert bootstrap.short_memory_model(growing, ()).largest_root() == 0
    assert bootstrap._stable(np.array([1.0])).tolist() == [0.99]
    assert bootstrap._stable(np.array([-1.2])) == pytest.approx([-0.99])


def test_a_residual_is_scaled_up_at_most_tenfold():
    y, x = STATIONARY[:20], np.append(np.ones(19), 300)
    plain = reference.OLS(y, [x]).residuals
    assert bootstrap.least_squares(y, (), [x], rescaled=False)[2] == pytest.approx(plain)
    assert bootstrap.least_squares(y, (), [x])[2][-1] == pytest.approx(10 * plain[-1])


def test_one_degenerate_copy_is_an_error(monkeypatch):
    def copies(rng, reps):
        return np.vstack([np.ones(120), rng.normal(size=(reps - 1, 120))])

    monkeypatch.setattr(HLX, "resampler", lambda *args: copies)
    with pytest.raises(ValueError, match="A bootstrap copy of the series cannot be tested"):
        nt.hlx(WALK, bootstrap=99)


def test_hml_has_no_bootstrap():
    with pytest.raises(ValueError, match="no bootstrap"):
        configured(nt.hml, 120).resampler(WALK, None)


def test_without_a_seed_two_bootstraps_differ():
    first, second = (nt.adf(WALK, bootstrap=99).critical_values for _ in range(2))
    assert first != second
