"""The joint tests against slow versions, with the same random signs."""

from functools import partial

import numpy as np
import pytest
import reference as slow
from making import configured
from scipy import stats

import nonlintools as nt
from nonlintools import dgp
from nonlintools._joint.union import ranks
from nonlintools._procedures.record import record_of
from nonlintools._regression.fitting import cost
from nonlintools._reports.result import entry_of
from nonlintools._runtime.batches import batches

Y = dgp.ARIMA(0.93, ma=-0.5, shocks=dgp.GARCH()).sample(70, rng=2) * np.repeat([1, 3], 35) + 9
JOINT = [nt.joint_unit_root, nt.joint_linearity, nt.fractional_linearity]


def signs(count):
    (batch,) = batches(np.random.SeedSequence(0), 99, len(Y))
    return 2.0 * batch.generator().integers(2, size=(99, count), dtype=np.bool_) - 1


def steadied_order(y, trend):
    changes, t = np.diff(y), np.arange(len(y) - 1)
    changes = changes - changes.mean() * (trend == "ct")
    weights = np.exp(-abs(t[:, None] - t) / (0.07 * len(t)))
    steadied = changes / np.sqrt(weights @ changes**2 / weights.sum(axis=1))
    return slow.modified_aic(np.append(0, steadied.cumsum()), trend, slow.usual_max_lags(y))


def recursion(x, order, columns=()):
    """Wild-bootstrap copies of an autoregression for `x`, with HC2 residuals."""
    fit = slow.OLS(x, [*(slow.lag(x, j + 1) for j in range(order)), *columns])
    shocks = fit.residuals / np.sqrt(1 - np.diag(fit.x @ fit.projector))
    for flips in signs(len(shocks)):
        copy = list(x[:order])
        for shock in flips * shocks:
            copy.append(fit.beta[:order] @ copy[::-1][:order] + fit.beta[order:].sum() + shock)
        yield np.array(copy)


def walks(y, order, trend):
    changes = recursion(np.diff(y), order, [np.ones(len(y) - 1)] * (trend == "ct"))
    return [np.append(0, copy.cumsum()) + y[0] for copy in changes]


def union(evidence):
    """The p-value, and the members', from a row for the series and for each copy."""
    places = stats.rankdata(-np.array(evidence), "max", axis=0)
    scores = [(row.min(), row.sum()) for row in places]
    return np.mean([score <= scores[0] for score in scores]), list(places[0] / len(places))


def test_tied_statistics_share_the_worse_rank():
    assert ranks(np.array([[1.0], [3.0], [1.0], [2.0]])).ravel().tolist() == [4, 1, 4, 2]


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_joint_unit_root(trend):
    def members(y):
        options = {"trend": trend, "lags": steadied_order(y, trend)}
        found = [-slow.adf(y, **options), -slow.kss(y, **options), slow.kruse(y, **options)]
        gls = [slow.adf, slow.kss] * (trend != "n")
        return found + [-test(y, detrend="gls", **options) for test in gls]

    order = steadied_order(Y, trend)
    pvalue, own = union([members(y) for y in [Y, *walks(Y, order, trend)]])
    result = nt.joint_unit_root(Y, trend=trend, bootstrap=99)
    assert (result.pvalue, list(result.components.values()), result.lags) == (pvalue, own, order)
    assert min(own) - 0.01 < result.statistic <= min(own)


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_joint_linearity(trend):
    """The members are checked elsewhere, so here the library's own serve."""
    y = dgp.ARIMA(d=1, ma=-0.5).sample(len(Y), rng=1) + 0.3 * np.arange(len(Y)) * (trend == "ct")
    order = max(1, steadied_order(y, trend))
    assert not nt.adf(y, trend=trend, lags=order).reject(0.07)  # so the copies have a unit root
    tests = {
        "HLX": nt.hlx,
        "Harvey-Leybourne": nt.harvey_leybourne,
        "Kruse-Sandberg": nt.kruse_sandberg,
    }
    series = [slow.detrend(x, trend) for x in [y, *walks(y, order, trend)]]
    pvalue, own = union([[test(x).statistic for test in tests.values()] for x in series])
    result = nt.joint_linearity(y, trend=trend, bootstrap=99)
    assert (result.pvalue, result.lags) == (pvalue, order)
    assert result.components == dict(zip(tests, own, strict=True))


def filtered(y, d, trend):
    terms = [slow.fractional_difference(x, d) for x in slow.deterministic(len(y), trend)]
    return slow.OLS(slow.fractional_difference(y, d), terms).residuals


def fractional(y, trend):
    """The statistic, d, the order and the filtered series."""
    y, grid, fits = slow.detrend(y, trend), np.arange(-0.25, 1.3, 0.125), []
    series, rows = [filtered(y, d, trend) for d in grid], np.arange(len(y)) >= 3
    for p in range(4):
        profile = [np.log(slow.OLS(u, slow.augmentation(u, [], p, 3), rows).rss) for u in series]
        i = np.clip(np.argmin(profile), 1, len(grid) - 2)
        parabola = np.polyfit(grid[i - 1 : i + 2], profile[i - 1 : i + 2], 2)
        turn = np.clip(-parabola[1] / (2 * parabola[0]), grid[i - 1], grid[i + 1])
        d = min([turn, grid[i - 1], grid[i + 1]], key=partial(np.polyval, parabola))
        fits.append((rows.sum() * np.polyval(parabola, d) + p * np.log(rows.sum()), d, p))
    _, d, p = min(fits)
    u = filtered(y, d, trend)
    lags = slow.augmentation(u, [], p, 3)
    e = u - np.nan_to_num(np.reshape(lags, (p, len(u)))).T @ slow.OLS(u, lags).beta
    score = np.array([sum(e[t - j] / j for j in range(1, t + 1)) for t in range(len(e))])
    x = slow.lag(y)
    return slow.wald(u, [np.ones(len(y)), *lags, score, x], [x**2, x**3]), d, p, u


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize(
    "process",
    [
        dgp.ARFI(0.4),
        dgp.ARFI(0.8, (-0.3, -0.4, -0.5)),
        dgp.ARFI(1.5),
        dgp.ARIMA(ma=-0.9),
        dgp.SETAR((0, 0.9)),
        dgp.ARIMA(-0.6, 1),
    ],
    ids=range(6),
)
def test_the_fractional_statistic(process, trend):
    y = process.sample(150, rng=3) + 5
    row = record_of(nt.fractional_linearity).configure(150, trend=trend).compute(y[None])[0]
    assert row[[0, 3, 1]] == pytest.approx(fractional(y, trend)[:3], rel=1e-7)


def test_the_fractional_bootstrap():
    y = dgp.ARFI(0.7, -0.6).sample(len(Y), rng=0)
    statistic, d, order, u = fractional(y, "c")
    copies = np.array([slow.fractional_difference(x, -d) for x in recursion(u, order)])
    draws = np.sort(record_of(nt.fractional_linearity).configure(len(y)).compute(copies)[:, 0])
    result = nt.fractional_linearity(y, bootstrap=99)
    assert (order, result.pvalue) == (1, (1 + (draws >= statistic).sum()) / 100)
    assert result.critical_values["5%"] == pytest.approx(draws[-5])


@pytest.mark.parametrize("test", JOINT)
def test_reproducible_by_default_and_never_without_a_bootstrap(test):
    assert test(Y) == test(Y, bootstrap=999, rng=0) != test(Y, rng=1)
    with pytest.raises(ValueError, match="Set bootstrap to 99"):
        test(Y, bootstrap=0)


def test_in_a_simulation():
    tests = {test.__name__: partial(test, bootstrap=99) for test in JOINT}
    null = nt.simulate(dgp.RandomWalk(shocks=dgp.GARCH()), tests, 60, 100, rng=0)
    assert null.pvalues.mean().between(0.38, 0.6).all()  # the standard error is 0.03
    power = nt.simulate(dgp.SETAR((-0.5, 0.8)), tests, 300, 10, rng=0).rejection_rate()
    assert power.min() >= 0.7


@pytest.mark.parametrize("test", [*JOINT, nt.verdict])
@pytest.mark.parametrize("trend", ["c", "ct"])
def test_thirty_observations_are_needed(test, trend):
    assert len(test(Y[:30], trend=trend, bootstrap=99).to_frame()) in (1, 3)
    with pytest.raises(ValueError, match=r"has 29 observations.* at least 30\."):
        test(Y[:29], trend=trend, bootstrap=99)


@pytest.mark.parametrize("test", JOINT[1:])
def test_the_tests_of_linearity_always_allow_for_a_mean(test):
    assert test(Y, trend="n", bootstrap=99) == test(Y, trend="c", bootstrap=99)


@pytest.mark.parametrize(
    ("test", "trend", "options", "lags"),
    [
        (JOINT[0], "n", "raw data, union of ADF, KSS, Kruse", "chosen by the modified AIC"),
        (JOINT[0], "ct", "detrended, union of ADF, KSS, Kruse, DF-GLS, GLS-KSS", "at most 10"),
        (
            JOINT[1],
            "c",
            "demeaned, union of HLX, Harvey-Leybourne, Kruse-Sandberg",
            "of the bootstrap's model, chosen by the modified AIC from at most 10",
        ),
        (JOINT[2], "ct", "detrended, d estimated", "chosen by BIC from at most 3"),
    ],
)
def test_a_result_says_what_was_done(test, trend, options, lags):
    about = entry_of(test(Y, trend=trend, bootstrap=99)).about
    assert about.options == options and lags in about.lag_rule


def test_the_rows_reported_are_those_of_the_first_regression():
    y = dgp.ARFI(0.7, -0.6).sample(len(Y), rng=0)
    unit_root, linearity, memory = (test(y, bootstrap=99) for test in JOINT)
    assert (unit_root.nobs, linearity.nobs) == (69 - unit_root.lags, nt.hlx(y).nobs)
    assert (memory.lags, memory.nobs) == (1, 69)
    assert memory.components == {"d": pytest.approx(fractional(y, "c")[1])}


@pytest.mark.parametrize("test", JOINT[:2])
def test_a_unions_statistic_is_its_least_pvalue_less_a_part_of_one_rank(test):
    result = test(Y, bootstrap=99)
    own = list(result.components.values())
    assert result.statistic == pytest.approx(min(own) - (1 - np.mean(own)) / 100)


@pytest.mark.parametrize(
    ("name", "member"),
    [
        ("HLX", nt.hlx),
        ("Harvey-Leybourne", nt.harvey_leybourne),
        ("Kruse-Sandberg", nt.kruse_sandberg),
    ],
)
def test_a_unions_evidence_is_the_statistic_of_its_leading_member(name, member):
    test, batch = configured(nt.joint_linearity, len(Y)), np.array([Y, Y[::-1]])
    components = dict.fromkeys(dict(test.members), 0.5) | {name: 0.1}
    assert test.evidence(batch, components) == pytest.approx([member(y).statistic for y in batch])


def test_the_fractional_statistic_in_a_batch_of_short_series():
    """Here BIC's choice is often close."""
    batch = dgp.ARFI(0.6, (-0.3, -0.3)).sample(30, 16, rng=0)
    test, expected = configured(JOINT[2], 30), np.array([fractional(y, "c")[:3] for y in batch])
    rows = test.compute(batch)
    assert rows[:, [0, 3, 1]] == pytest.approx(expected, rel=1e-6)
    assert test.evidence(batch, {}).tolist() == rows[:, 0].tolist()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("test", JOINT)
def test_a_constant_copy_has_no_statistic_and_spoils_no_other(test):
    procedure = configured(test, len(Y))
    flat, other = procedure.compute(np.array([np.ones(len(Y)), Y]))
    assert np.isnan(flat[0])
    assert other == pytest.approx(procedure.compute(Y[None])[0])


def test_the_cost_that_a_wait_is_announced_by_counts_every_regression():
    union = configured(nt.joint_unit_root, 1_000)
    members = sum(member.cost() for _, member in union.members)
    assert union.cost() == pytest.approx(members + 30e-6)
    # One for each of the thirteen nodes, three more for the fit and the test, and the transforms.
    assert configured(JOINT[2], 1_000).cost() == pytest.approx(16 * cost(1_000, 0, 3) + 300e-6)


def test_the_order_changes_where_bic_says():
    without, with_a_lag = (dgp.ARFI(0.5, ar).sample(30, rng=1) for ar in (0, -0.9))
    for _ in range(8):
        middle = (without + with_a_lag) / 2
        if fractional(middle, "c")[2]:
            with_a_lag = middle
        else:
            without = middle
    orders = configured(JOINT[2], 30).compute(np.array([without, with_a_lag]))[:, 1]
    assert orders.tolist() == [0, fractional(with_a_lag, "c")[2]] != [0, 0]
