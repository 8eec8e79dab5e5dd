"""A result's words and its plot, and the checks on residuals."""

import dataclasses
import pickle

import numpy as np
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from catalogue import TESTS
from making import configured
from matplotlib.figure import Figure
from statsmodels.stats.diagnostic import acorr_ljungbox, het_arch
from statsmodels.stats.stattools import jarque_bera

import nonlintools as nt
from nonlintools import dgp
from nonlintools._regression import diagnostics

WALK = dgp.RandomWalk().sample(300, rng=1)


@pytest.mark.parametrize("test", TESTS.values(), ids=TESTS)
def test_a_result_explains_itself_and_cannot_change(test):
    result = test(WALK)
    for text in (repr(result), result._repr_html_()):
        assert all(word in text for word in ("Null", "Alternative", "Verdict", "P-value from"))
    assert pickle.loads(pickle.dumps(result)) == result
    assert result.to_frame()["pvalue"].item() == result.pvalue
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.pvalue = 0
    with pytest.raises(TypeError):
        result.critical_values["5%"] = 0
    assert result.plot().lines[0].get_xdata()[0] == result.statistic


@pytest.mark.parametrize(
    ("test", "options", "words"),
    [
        (nt.adf, {"trend": "n"}, "ADF|unit root|stationary and linear|no constant"),
        (nt.adf, {}, "ADF|unit root|stationary and linear|constant"),
        (nt.adf, {"trend": "ct"}, "ADF|unit root|stationary and linear|constant and trend"),
        (nt.kss, {"delay": 3}, "KSS|unit root|stationary ESTAR|demeaned, delay 3"),
        (nt.kss, {"delay": [5, 2, 3], "trend": "n"}, "raw data, best of 3 delays from 2 to 5"),
        (nt.kruse, {"trend": "ct"}, "Kruse|unit root|stationary ESTAR with any location|detrended"),
        (nt.k_estar, {"k": 3}, "F3|unit root, without drift|stationary 3-ESTAR|k = 3, free loc"),
        (nt.k_estar, {"k": 1, "zero_root": True}, "k = 1, one location at zero, delay 1"),
        (nt.hml, {}, "HML|stationary|unit root|demeaned, bandwidth 16|of the autocovariance"),
        (nt.hlx, {"lags": 1}, "unit root|nonlinear in levels or differences||fixed|"),
        (nt.harvey_leybourne, {"level": 0.025}, "|b for 2.5%|chosen by t-tests from at most 10|"),
        (nt.kruse_sandberg, {}, "|constant, b for 5%|chosen by BIC from at most 15|"),
        (nt.kruse_sandberg, {"robust": True}, "|constant, robust (HC1), b for 5%|"),
        (nt.terasvirta, {"order": 2, "delay": 2}, "LSTAR or ESTAR|delay 2|of the level, fixed|"),
        (nt.kruse, {"lags": "prune", "max_lags": 4}, "|chosen by pruning from at most 4|"),
        (
            nt.long_memory,
            {"d": 0.75},
            "STAR2|long memory with d = 0.75|stationary ESTAR, or any other d|d = 0.75, demeaned|",
        ),
        (
            nt.long_memory,
            {"d": 0.6, "against": "setar3", "filter": "differences", "summary": "sup"},
            "|stationary SETAR, or any other d|d = 0.6, demeaned, filter on differences, sup over "
            "default thresholds|",
        ),
        (
            nt.long_memory,
            {"d": 0.6, "against": "setar1", "thresholds": [1, 2]},
            "symmetric SETAR, or any other d|d = 0.6, demeaned, exp over 2 given thresholds|",
        ),
    ],
)
def test_a_test_describes_its_hypotheses_and_options(test, options, words):
    procedure = configured(test, 300, **options)
    about = procedure.describe(procedure.compute(WALK[None])[0])
    assert (
        words in f"{about.name}|{about.null}|{about.alternative}|{about.options}|{about.lag_rule}|"
    )


def test_a_printout_line_by_line():
    result = dataclasses.replace(
        nt.kss(pd.Series(WALK, name="a\nb<"), lags=[1, 2]),
        statistic=-3.14159,
        pvalue=0.05,
        critical_values={"1%": -3.5, "5%": -2.9, "10%": -2.6},
        nobs=1_234,
        components={"delay": 2, "ratio": 1 / 3},
        notes=("One.", "Two."),
    )
    expected = """\
Kapetanios-Shin-Snell (2003) test
---------------------------------
Series         a b<
Null           unit root
Alternative    stationary ESTAR
Statistic      -3.142
P-value        0.0500
Verdict        Reject the null at 5%.
Rejects below  -3.500 (1%), -2.900 (5%), -2.600 (10%)
P-value from   finite-sample distribution for T = 300 (response surface)
Options        demeaned, delay 1
Lags           [1, 2] (fixed)
Observations   1,234 in the regression
Components     delay = 2, ratio = 0.3333
Note           One.
Note           Two."""
    assert repr(result) == expected
    title, _, *lines = expected.splitlines()
    rows = BeautifulSoup(result._repr_html_(), "html.parser").select("tr")
    cells = [[title], *([line[:15].strip(), line[15:]] for line in lines)]
    assert [[cell.text for cell in row] for row in rows] == cells
    other = repr(dataclasses.replace(nt.hlx(WALK), pvalue=0.0501))
    assert "Do not reject the null at 5%.\nRejects above  9.210 (1%)" in other
    assert "Series" not in other
    assert "Options" not in other


def test_a_level_below_the_smallest_pvalue_is_settled_only_by_a_larger_pvalue():
    result = nt.kruse(dgp.ARIMA().sample(200, rng=0), bootstrap=99, rng=0)
    assert result.pvalue == 0.01
    assert result.reject(0.01)
    assert not dataclasses.replace(result, pvalue=0.02).reject(0.009)
    with pytest.raises(ValueError, match=r"at most 0\.01, which does not settle a test at level"):
        result.reject(0.009)
    with pytest.raises(ValueError, match="Write 5% as"):
        result.reject(5)


@pytest.mark.parametrize(("test", "sign"), [(nt.hlx, 1), (nt.hml, 1), (nt.adf, -1)])
def test_a_plot_shows_the_null_density_and_its_rejection_region(test, sign):
    result = test(WALK)
    ax = result.plot()
    (density, edges, _), (tail, tail_edges, _) = (patch.get_data() for patch in ax.patches)
    pvalues = np.nan_to_num(result._null.pvalue(edges), nan=1)  # χ² has no value below zero
    shares = np.diff(pvalues.clip(0.001, 0.999))
    assert density * np.abs(np.diff(edges)) == pytest.approx(shares, abs=2e-4)
    assert (len(density), shares.sum()) == (30, pytest.approx(1, abs=0.1))
    assert tail_edges[-1] == pytest.approx(result.critical_values["5%"])
    assert (sign * np.diff(edges) < 0).all()
    assert tail.tolist() == density[: len(tail)].tolist()
    assert all(patch.get_fill() for patch in ax.patches)
    assert ax.get_ylim() == pytest.approx((0, 1.45 * density.max()))
    name, legend = result.to_frame().index[0], ax.get_legend()
    label = f"{name} = {result.statistic:.2f}, p = {result.pvalue:.4f}"
    assert [text.get_text() for text in legend.texts] == ["under the null", "rejects at 5%", label]
    assert (ax.get_xlabel(), ax.lines[0].get_linestyle()) == (name, "-")
    assert legend._loc == legend.codes["upper left" if sign > 0 else "upper right"]
    assert legend.get_frame_on()
    assert ax.figure.get_size_inches().tolist() == [6.4, 3.2]


@pytest.mark.parametrize("side", [1, -1])
def test_a_statistic_far_outside_is_drawn_one_width_away(side):
    ax = Figure().subplots()
    assert dataclasses.replace(nt.hml(WALK), statistic=side * 99.0, pvalue=0.0).plot(ax) is ax
    edges, line = ax.patches[0].get_data().edges, ax.lines[0]
    assert side * line.get_xdata()[0] == pytest.approx(max(side * edges) + np.ptp(edges))
    assert line.get_label().endswith("99.00, p < 0.0001 (off the scale)")
    assert line.get_linestyle() == "--"


def test_the_heavier_subpackages_load_by_name():
    assert nt.__getattr__("display").__name__ == "nonlintools.display"
    assert not hasattr(nt, "nothing")


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_residual_checks_equal_statsmodels():
    e = dgp.ARIMA(0.1, shocks=dgp.GARCH()).sample(300, rng=0)
    assert diagnostics.arch(e, 4).pvalue == pytest.approx(het_arch(e, nlags=4)[1])
    assert diagnostics.arch(1e-100 * e, 4) == pytest.approx(diagnostics.arch(e, 4))
    assert diagnostics.arch(np.sign(e), 4) == (0, 4, 1)
    assert diagnostics.jarque_bera(e)[::2] == pytest.approx(jarque_bera(e)[:2], rel=1e-6, abs=0)
    theirs = acorr_ljungbox(e, [14], model_df=2)["lb_pvalue"].item()
    assert diagnostics.ljung_box(e, 14, 2).pvalue == pytest.approx(theirs)
