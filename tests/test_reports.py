"""Results, the battery and their exports."""

import csv
import dataclasses
import io
import json
import pickle

import pandas as pd
import pytest
from catalogue import TESTS
from statsmodels.stats.diagnostic import acorr_ljungbox, het_arch
from statsmodels.stats.stattools import jarque_bera

import nonlintools as nt
from nonlintools import dgp
from nonlintools._core import diagnostics

WALK = dgp.RandomWalk().sample(300, rng=1)
NAME = '=<b>50%_x & $y$ | "z"\n\\input{a}'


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


def test_a_pvalue_beyond_the_simulations_prints_as_a_bound():
    result = nt.kruse(dgp.ARIMA().sample(500, rng=0), lags=0)
    assert "< 0.0001" in repr(result)
    with pytest.raises(ValueError, match="does not settle"):
        result.reject(1e-6)


@pytest.mark.parametrize("make", [nt.kruse, nt.battery])
def test_a_name_stays_text(make):
    report = make(pd.Series(WALK, name=NAME))
    assert "<b>" not in report._repr_html_() + report.to_markdown()
    assert r"=\textless{}b\textgreater{}50\%\_x \& \$y\$" in report.to_latex()
    assert r"\input" not in report.to_latex()
    assert next(csv.DictReader(io.StringIO(report.to_csv())))["series"] == "'" + NAME
    assert json.loads(report.to_json())["results"][0]["series"] == NAME


def test_exports_keep_every_digit():
    report = nt.battery(WALK)
    expected = [result.statistic for result in report.results]
    assert [
        float(row["statistic"]) for row in csv.DictReader(io.StringIO(report.to_csv()))
    ] == expected
    assert [row["statistic"] for row in json.loads(report.to_json())["results"]] == expected
    assert len(report.plot().axes) == len(expected)


def test_the_battery_runs_the_librarys_own_tests_on_each_column():
    frame = nt.datasets.load("real_exchange_rates")[["GBR", "JPN"]]
    report = nt.battery(frame, bootstrap=99, rng=3)
    expected = [nt.kruse(frame[name], bootstrap=99, rng=3).pvalue for name in frame]
    assert report.to_frame().loc["Kruse", "pvalue"].tolist() == expected
    assert "18 tests were run" in report.reading
    with pytest.raises(ValueError, match="Column 'flat': The series is constant"):
        nt.battery(frame.assign(flat=1))


@pytest.mark.parametrize(
    ("process", "options", "phrases"),
    [
        (dgp.RandomWalk(), {}, ["do not reject a unit root", "does not show that there is one"]),
        (dgp.LSTAR(0.9, 0.9), {}, ["reject a unit root", "reject linearity", "does not say which"]),
        (dgp.ARIMA(0.5, shocks=dgp.GARCH()), {}, ["finds ARCH", "rerun with a bootstrap"]),
        (dgp.ARIMA(0.5, shocks=dgp.GARCH()), {"bootstrap": 99}, ["p-values allow for it"]),
        (dgp.ARFI(0.6), {}, ["conflict"]),
        (dgp.RandomWalk(1), {"trend": "ct"}, ["4 tests were run", "left out"]),
    ],
)
def test_the_reading(process, options, phrases):
    reading = nt.battery(process.sample(1_000, rng=1), rng=0, **options).reading
    assert [phrase for phrase in phrases if phrase not in reading] == []


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_residual_checks_equal_statsmodels():
    e = dgp.ARIMA(0.1, shocks=dgp.GARCH()).sample(300, rng=0)
    assert diagnostics.arch(e, 4).pvalue == pytest.approx(het_arch(e, nlags=4)[1])
    assert diagnostics.jarque_bera(e).statistic == pytest.approx(jarque_bera(e)[0])
    theirs = acorr_ljungbox(e, [14], model_df=2)["lb_pvalue"].item()
    assert diagnostics.ljung_box(e, 14, 2).pvalue == pytest.approx(theirs)
