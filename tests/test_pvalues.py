"""P-values and critical values, against SciPy, hand-worked cases and slow searches."""

import json

import numpy as np
import pandas as pd
import pytest
import reference
from making import configured
from scipy import optimize, stats

import nonlintools as nt
from nonlintools._nulls.distributions import Resampled, Tabulated
from nonlintools._nulls.surfaces import FOLDER
from nonlintools.linearity.scaled import ScaledChiSquare
from nonlintools.replication.printed import published

Y = nt.dgp.ARIMA(ar=(0.6, 0.2)).sample(150, rng=3)
LEVELS = [0.01, 0.05, 0.10]


@pytest.mark.parametrize(
    ("test", "options", "law", "source"),
    [
        (nt.hlx, {}, stats.chi2(2), "chi-square(2)"),
        (nt.hml, {}, stats.norm, "standard normal"),
        (nt.terasvirta, {"order": 1}, stats.chi2(3), "chi-square(3)"),
        (nt.terasvirta, {"order": 2, "delay": 2}, stats.chi2(6), "chi-square(6)"),
        (nt.terasvirta, {"order": 2, "delay": 3}, stats.chi2(9), "chi-square(9)"),
    ],
)
def test_asymptotic_pvalues(test, options, law, source):
    result = test(Y, **options)
    assert result.pvalue == pytest.approx(law.sf(result.statistic))
    assert list(result.critical_values) == ["1%", "5%", "10%"]
    assert list(result.critical_values.values()) == pytest.approx(law.isf(LEVELS))
    assert result.to_frame()["pvalue_source"].item() == f"asymptotic {source}"
    assert result._null.bounds == (0, 1)


def test_terasvirta_names_the_model_by_the_smallest_pvalue():
    named = set()
    for y in nt.dgp.ARIMA(0.5).sample(60, reps=12, rng=0):
        parts = nt.terasvirta(y, order=1).components
        estar = np.argmin(reference.terasvirta(y, 1)[1]) == 1
        assert (parts["model"], parts["df"]) == ("ESTAR" if estar else "LSTAR", 3)
        named.add(parts["model"])
    assert len(named) == 2


@pytest.mark.parametrize(("ratios", "model"), [((2, 3, 1), "ESTAR"), ((3, 1, 2), "LSTAR")])
def test_terasvirta_goes_by_f_when_the_pvalues_underflow(ratios, model):
    row = np.array([1e5, 1, 1e6, 3, *(1e5 * np.array(ratios))])
    parts = configured(nt.terasvirta, 1_000, order=1).components(row)
    assert (parts["p_H03"], parts["model"]) == (0, model)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("count", "lowest"), [(100_000, 0.0001), (20_000, 0.0005), (19_000, 0.001)]
)
def test_a_table_of_normal_draws_is_the_normal_distribution(sign, count, lowest):
    null = Tabulated.from_draws(stats.norm.ppf(np.arange(0.5, count) / count), sign, "")
    levels = np.array([0.003, 0.01, 0.044, 0.5, 0.83])
    assert null.bounds == (lowest, 0.999)
    assert null.critical(levels) == pytest.approx(sign * stats.norm.isf(levels), abs=0.004)
    assert null.pvalue(sign * stats.norm.isf(levels)) == pytest.approx(levels, rel=0.012)
    assert null.pvalue(sign * np.array([9, -9])).tolist() == [lowest, 0.999]
    assert null.pvalue(null.critical(np.array(LEVELS))).tolist() == LEVELS
    assert null.pvalue(null.critical(0.012345678912)) == 0.012345678912


@pytest.mark.parametrize("sign", [1, -1])
def test_a_bootstrap_counts_the_observed_statistic_and_ties(sign):
    null = Resampled(sign * np.random.default_rng(0).permutation(np.arange(1.0, 100)), sign)
    statistics = sign * np.array([100, 99, 95.5, 95, 1, 0])
    assert null.pvalue(statistics).tolist() == [0.01, 0.02, 0.05, 0.06, 1, 1]
    # In floating point, 0.29 · 100 is just short of 29.
    critical = null.critical(np.array([0.001, 0.01, 0.05, 0.059, 0.29, 1]))
    assert (sign * critical).tolist() == [99, 99, 95, 95, 71, 1]
    assert (null.bounds, null.source) == ((0.01, 1), "wild bootstrap, 99 draws")


def printed_b(case):
    table = published("kruse_sandberg2010", "1").query("case == @case").sort_values("level")
    return pd.to_numeric(table["value"]).tolist()


W_STARS = {
    "harvey_leybourne": (nt.harvey_leybourne, {}, 4, [0.203, 0.227, 0.241]),
    "kruse_sandberg/n": (nt.kruse_sandberg, {"trend": "n"}, 6, printed_b("a")),
    "kruse_sandberg/c": (nt.kruse_sandberg, {"trend": "c"}, 7, printed_b("b")),
    "kruse_sandberg/ct": (nt.kruse_sandberg, {"trend": "ct"}, 9, printed_b("c")),
}


class SlowWStar:
    """The simulated curve of b, moved to pass through the printed values."""

    def __init__(self, key):
        *_, self.df, stated = W_STARS[key]
        table = json.loads((FOLDER / f"{key.split('/')[0]}.json").read_text())
        self.levels, simulated = table["levels"], np.array(table["b"][key])
        shifts = stated - simulated[[self.levels.index(level) for level in LEVELS]]
        self.curve = simulated + np.interp(np.log(self.levels), np.log(LEVELS), shifts)
        self.critical = stats.chi2.isf(self.levels, self.df)

    def b(self, critical):
        return np.interp(np.log(critical), np.log(self.critical[::-1]), self.curve[::-1])

    def pvalue(self, wald, adf):
        """The first level at which the test, with that level's b, rejects."""

        def margin(critical):
            return wald * np.exp(-self.b(critical) / abs(adf)) - critical

        hurdles = [1e4, *self.critical, 1e-300]
        first = next(i for i, critical in enumerate(hurdles) if margin(critical) >= 0)
        return stats.chi2.sf(optimize.brentq(margin, hurdles[first], hurdles[first - 1]), self.df)


@pytest.mark.parametrize("key", W_STARS)
def test_w_star_takes_each_levels_own_b(key):
    (test, options, df, stated), slow = W_STARS[key], SlowWStar(key)
    unstated = {level: slow.b(stats.chi2.isf(level, df)) for level in (1e-6, 0.003, 0.03, 0.33)}
    for level, b in (dict(zip(LEVELS, stated, strict=True)) | unstated).items():
        result = test(Y, level=level, **options)
        wald, adf = result.components["W"], abs(result.components["ADF"])
        assert result.components["b"] == pytest.approx(b)
        assert result.statistic == pytest.approx(wald * np.exp(-b / adf))
        assert result.pvalue == pytest.approx(slow.pvalue(wald, adf))
        critical = stats.chi2.isf(LEVELS, df) * np.exp((np.array(stated) - b) / adf)
        assert list(result.critical_values.values()) == pytest.approx(critical)
    assert result._null.bounds == (0, 1)
    assert result._null.source == f"asymptotic chi-square({df}), with each level's own b"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("key", W_STARS)
def test_the_pvalue_of_w_star_is_the_smallest_level_that_rejects(key):
    slow = SlowWStar(key)
    for adf in (-6, -1.5, -0.2, 0.05):
        null = ScaledChiSquare(key, slow.df, 0.3, adf)
        for wald in np.geomspace(0.01, 300, 40):
            expected = pytest.approx(slow.pvalue(wald, adf), rel=1e-6, abs=0)
            assert null.pvalue(wald * np.exp(-0.3 / abs(adf))) == expected
        assert null.pvalue(0.0) == 1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("key", W_STARS)
def test_w_star_near_an_adf_of_zero_still_agrees_with_its_critical_values(key):
    *_, df, stated = W_STARS[key]
    null = ScaledChiSquare(key, df, stated[1], -0.01)
    for level in LEVELS:
        critical = null.critical(level)
        assert null.pvalue(1.0001 * critical) <= level < null.pvalue(0.9999 * critical)
    assert np.isfinite(ScaledChiSquare(key, df, 0.0, 1e-9).critical(np.array(LEVELS))).all()
