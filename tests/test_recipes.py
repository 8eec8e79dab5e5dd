"""Every simulated cell's recipe, against its paper's design written out a second time.

Nothing is simulated: a recipe's statistic is read off one series, and compared with a slow version.
"""

from functools import cache

import numpy as np
import pytest
import reference
from making import configured
from reference import diff, lag
from scipy.stats import chi2
from statsmodels.tsa.adfvalues import mackinnoncrit

import nonlintools as nt
from nonlintools import dgp
from nonlintools.dgp import Uniform
from nonlintools.linearity.scaled import ADF_RATIO, WALD
from nonlintools.replication import _kruse2008, catalogue
from nonlintools.replication._memory_variants import AsDescribed, AsRun, Truncated
from nonlintools.replication._rank_loss import WithRankLoss
from nonlintools.replication.printed import published

# At 1, 5 and 10%, from Kapetanios, Shin and Snell (2003).
KSS = {"n": (-2.82, -2.22, -1.92), "c": (-3.48, -2.93, -2.66), "ct": (-3.93, -3.40, -3.13)}
CHI2 = {df: chi2.isf(0.05, df) for df in (2, 4, 7)}


@cache
def series(nobs):
    return dgp.ARIMA((0.3, 0.3), 1, -0.9).sample(nobs, rng=nobs) + 1


@cache
def slow(name, nobs, *args, **options):
    return getattr(reference, name)(series(nobs), *args, **options)


@cache
def output(measure, nobs):
    return measure(series(nobs)[None], None)


@cache
def printed(paper, name, *keys):
    return published(paper, name).set_index(list(keys))["value"].astype(float).to_dict()


def cells(paper, name):
    """Each row, with its recipe and alternative. Both must bear out the stored run's labels."""
    table, stored = catalogue.find(paper, name), catalogue.results(paper, name, details=True)
    for row, kept in zip(
        published(paper, name).to_dict("records"), stored.itertuples(), strict=True
    ):
        other = table.alternative(row)
        assert (kept.cause, kept.fitted_on) == (
            (other.cause, other.fitted_on) if other else ("", False)
        )
        if not (kept.agrees or kept.alternative_agrees):
            assert kept.note == table.note(row)
        yield row, table.recipe(row), other and other.recipe


def assert_recipe(recipe, design, value, last, sign=1, factor=1):
    """`last` is the critical value or, for a quantile, the level."""
    assert tuple(recipe.design) == (*design, 0)[:3]
    found = recipe.statistic.read(output(recipe.statistic.measure, recipe.design.nobs))[0]
    assert np.isclose(found, value, rtol=1e-7)
    assert abs(recipe[2] - last) < 1e-9
    assert (recipe.statistic.sign, getattr(recipe, "factor", 1)) == (sign, factor)


def test_each_table_has_its_papers_replications():
    found = nt.replication.tables().groupby("paper")["reps"].agg(list).to_dict()
    assert found == {
        "kruse2008": [20_000, 5_000, 5_000],
        "hlx2007": [20_000] * 4 + [0],
        "kruse_sandberg2010": [100_000] + [5_000] * 4 + [0],
        "vpp2009": [50_000] * 7 + [0] * 3,
        "kapetanios_shin2003": [5_000] * 3 + [1_000] * 20 + [0] * 4,
    }
    assert [catalogue.find(paper, "text").reps for paper in found if "kruse" in paper] == [0, 0]


def test_critical_values_that_the_papers_borrow():
    assert _kruse2008.KSS_CRITICAL == KSS
    assert list(_kruse2008.ADF_CRITICAL) == mackinnoncrit(1, "c").round(2).tolist()


def test_kruses_critical_values():
    for row, recipe, _ in cells("kruse2008", "1"):
        value = slow("kruse", 1_000, trend=row["trend"])
        assert_recipe(recipe, (dgp.RandomWalk(burn=500), 1_000), value, row["level"])


@pytest.mark.parametrize("name", "23")
def test_kruses_size_and_power(name):
    for row, recipe, other in cells("kruse2008", name):
        trend, level, errors = row["trend"], row.get("level", 0.05), row.get("errors", "iid")
        if name == "2":
            terms = {"ar1": {"ar": Uniform(0, 0.4)}, "ma1": {"ma": Uniform(-0.4, 0)}}
            process = dgp.ARIMA(d=1, burn=500, **terms.get(errors, {}))
        else:
            gamma, c = (Uniform(row[f"{key}_low"], row[f"{key}_high"]) for key in ("gamma", "c"))
            process = dgp.ESTAR(-1, gamma, c, burn=500)
            process = process if row["model"] == "estar" else dgp.LSTAR2(-1, gamma, 0, c, burn=500)
        test, critical, sign = "kss", KSS[trend][(0.01, 0.05, 0.1).index(level)], -1
        if row["test"] == "tau":
            test, critical, sign = (
                "kruse",
                printed("kruse2008", "1", "level", "trend")[level, trend],
                1,
            )
        for cell, lags in ((recipe, int(errors != "iid")), (other, "t-stat"))[: 1 + bool(other)]:
            value = slow(test, 300, trend=trend, lags=lags, max_lags=15)
            assert_recipe(cell, (process, 300), value, critical, sign)


@cache
def hlx_as_run(nobs, lags, most):
    y, parts = series(nobs), slow("hlx", nobs, lags, most)[1]
    s = reference.hml(y, bandwidth=round(12 * (nobs / 100) ** 0.25) + 1)
    w0, w1 = slow("hlx", nobs, 0 if lags == 1 else lags, most)[1]["W_0"], parts["W_1"]
    weight = np.exp(-0.1 * (parts["U"] / s) ** 2)
    return {"W_0": w0, "W_P": w1 if s > 1.645 else w0, "W_lambda": w0 + weight * (w1 - w0)}


@pytest.mark.parametrize("name", "1234")
def test_harvey_leybourne_and_xiao(name):
    for row, recipe, other in cells("hlx2007", name):
        nobs, lags, test = row["T"], row.get("order", "t-stat"), row["test"]
        most, kind = {150: 8, 300: 10}[nobs], {"differences": lags == 1}
        if name == "1":
            process = dgp.ARIMA(row["rho"], 0, -row["psi"])
        elif name == "4":
            process = dgp.SETAR((row["phi"], row["delta"]), (0,), **kind)
        else:
            smooth = dgp.LSTAR if name == "2" else dgp.ESTAR
            process = smooth(row["delta"], row["theta"], 0, rho=row["phi"], **kind)
        statistic, parts = slow("hlx", nobs, lags, most)
        parts = parts | {
            "W_lambda": statistic,
            "W_star": slow("harvey_leybourne", nobs, 0.227, lags, most),
        }
        critical = CHI2[4 if test == "W_star" else 2]
        assert_recipe(recipe, (process, nobs), parts[test], critical)
        if other:
            assert_recipe(other, (process, nobs), hlx_as_run(nobs, lags, most)[test], critical)


def test_kruse_and_sandbergs_b():
    for row, recipe, _ in cells("kruse_sandberg2010", "1"):
        trend, df = {"a": ("n", 6), "b": ("c", 7), "c": ("ct", 9)}[row["case"]]
        rows = configured(nt.kruse_sandberg, 10_000, trend=trend, lags=1).compute(
            series(10_000)[None]
        )
        b = abs(rows[0, ADF_RATIO]) * np.log(rows[0, WALD] / chi2.isf(row["level"], df))
        assert_recipe(recipe, (dgp.RandomWalk(), 10_000), b, row["level"])


@pytest.mark.parametrize("name", "2345")
def test_kruse_and_sandbergs_size_and_power(name):
    shocks = {"normal": dgp.Normal(1), "chi2": dgp.ChiSquared(1), "t3": dgp.StudentT(3)}
    shocks["garch"] = dgp.GARCH(0.1, 0.3, 0.6)
    for row, recipe, other in cells("kruse_sandberg2010", name):
        nobs, test = row["T"], row["test"]
        if name in "23":
            process = dgp.ARIMA(
                (row["rho"] + row["phi"], -row["phi"]), shocks=shocks[row["errors"]]
            )
        else:
            process = dgp.TVSTAR(
                *(row[f"phi{i}"] for i in "1234"), 5, 25, 0.5, differences=name == "5"
            )
        if test in ("W_0", "W_1"):
            value = reference.kruse_sandberg_benchmark(
                series(nobs) if test == "W_0" else diff(series(nobs))
            )
        elif test == "W_HL":
            value = slow("harvey_leybourne", nobs, 0.227, 1)
        else:
            value = slow("kruse_sandberg", nobs, 0.425, robust=test == "W_star_robust")
        if other:
            assert_recipe(other, (process, nobs), value, CHI2[7])
            value *= (nobs - 2) / (nobs - 12)  # HC0
        assert_recipe(recipe, (process, nobs), value, CHI2[7 if "star" in test else 4])


def f_statistic(nobs, k, zero_root, lags=0):
    test = configured(nt.k_estar, nobs, k=k, zero_root=zero_root, lags=lags)
    return test.compute(series(nobs)[None])[0, 0]


@pytest.mark.parametrize("name", ["2a", "2b"])
def test_venetis_paya_and_peels_critical_values(name):
    for row, recipe, other in cells("vpp2009", name):
        design, k, zero_root = (dgp.RandomWalk(), 5_000), row["k"], name == "2b"
        assert_recipe(recipe, design, f_statistic(5_000, k, zero_root), row["level"])
        if other:
            assert_recipe(
                other, design, output(WithRankLoss(k, zero_root), 5_000)[0, 0], row["level"]
            )


@pytest.mark.parametrize("name", ["1", "3a", "3b", "4a", "4b"])
def test_venetis_paya_and_peels_size_and_power(name):
    for row, recipe, other in cells("vpp2009", name):
        nobs, lags, (test, _, trend) = row["T"], int(name == "3b"), row["test"].partition("_")
        rows = nobs - 1 - lags
        if name[0] == "3":
            designs = [(dgp.ARIMA(row["rho"], 1, burn=burn), nobs, row["k"]) for burn in (0, 150)]
        else:
            roots = tuple(3 * i for i in range(row["fixed_points"]))
            designs = [(dgp.KESTAR(row["gamma"], row["theta"], roots, burn=150), nobs)] * 2
        if test == "KSS":
            value, critical, sign = slow("kss", nobs, trend, lags), KSS[trend][1], -1
            changed = value * np.sqrt(nobs / (rows - 1 - lags))
        else:
            k = int(test[1:] or row["k"])
            value, sign = f_statistic(nobs, k, True, lags), 1
            critical, changed = printed("vpp2009", "2b", "k", "level")[k, 0.05], value * nobs / rows
        if name == "1":
            y = reference.detrend(series(nobs), trend)
            changed = value * np.sqrt(
                reference.OLS(diff(y), [lag(y) ** 3]).rss / np.nansum(diff(y) ** 2)
            )
        assert_recipe(recipe, designs[0], value, critical, sign)
        misprinted = name == "4a" and row["theta"] == 0.000125
        assert_recipe(other, designs[1], changed, critical, sign, 0.1 if misprinted else 1)


@cache
def memory_test(nobs, test, d, trend="n", at_zero=False):
    against = test.split("_")[0].lower()
    zero = {"setar1": [0], "setar2": [0], "setar3": [(0, 0)]}.get(against) if at_zero else None
    return configured(
        nt.long_memory, nobs, d=d, against=against, summary="avg", trend=trend, thresholds=zero
    )


def assert_memory_recipe(recipe, row, design, measure, last):
    column = {"avg": 4, "exp": 5}.get(row["test"][-3:], 0)
    assert (tuple(recipe.design), recipe.statistic.measure) == ((*design, 0), measure)
    assert (recipe.statistic.read(np.arange(7)[None])[0], recipe.statistic.sign) == (column, 1)
    assert recipe[2] == last


@pytest.mark.parametrize("name", "123")
def test_kapetanios_and_shins_critical_values(name):
    for row, recipe, other in cells("kapetanios_shin2003", name):
        d, options = row["d"], (row["test"], row["d"], row["trend"], True)
        levels = {0.9: (0.1, 0.1), 0.95: (0.05, 0.05), 0.99: (0.01, 0.02)}[row["printed_quantile"]]
        measure = AsDescribed(memory_test(1_000, *options))
        assert_memory_recipe(recipe, row, (dgp.ARFI(d), 1_000), measure, levels[0])
        design = Truncated(d - 1, 200, differences=True), 4_200
        assert_memory_recipe(
            other, row, design, AsRun(memory_test(4_001, *options), 200), levels[1]
        )


def experiment(number, is_star, as_run):
    burn = 200 * as_run
    if is_star:
        rho = ([1] * 9 + [1.3, 1.3, 1.5, 1.5])[number - 2]
        phi = ([-0.01] * 3 + [-0.05] * 3 + [-0.1] * 3 + [-0.4, -0.4, -0.6, -0.6])[number - 2]
        theta = ([0.01, 0.05, 0.1] * 3 + [0.05, 0.25] * 2)[number - 2]
        return dgp.ESTAR(phi, 1 if as_run else theta, rho=rho, burn=burn)
    place, r = (number - 2) % 6, (0.15, 1.65, 3.15)[(number - 2) // 6]
    lower, upper = (
        (0.95, 0.9, 0.85, 0.95, 0.9, 0.95)[place],
        (0.95, 0.9, 0.95, 0.95, 0.9, 0.85)[place],
    )
    roots = lower, 1 if place < 3 else 1.2, upper
    return dgp.SETAR(roots[::-1] if as_run and place == 5 else roots, (-r, r), burn=burn)


@pytest.mark.parametrize("name", [str(number) for number in range(4, 24)])
def test_kapetanios_and_shins_power(name):
    table = printed("kapetanios_shin2003", "1", "printed_quantile", "test", "d")
    for row, recipe, other in cells("kapetanios_shin2003", name):
        nobs, d, test, half = row["T"], row["d"], row["test"], row["T"] // 2
        processes = Truncated(d, 200), Truncated(d - 1, half, differences=True)
        if row["experiment"] > 1:
            processes = [
                experiment(row["experiment"], "SETAR" not in test, run) for run in (False, True)
            ]
        critical = table[0.95, test.replace("exp", "avg"), d]
        measures = (
            AsDescribed(memory_test(nobs, test, d)),
            AsRun(memory_test(nobs + 1, test, d), half),
        )
        assert_memory_recipe(recipe, row, (processes[0], nobs), measures[0], critical)
        assert_memory_recipe(other, row, (processes[1], nobs + half), measures[1], critical)
    assert catalogue.find("kapetanios_shin2003", name).title.endswith(f"d = {d}")
