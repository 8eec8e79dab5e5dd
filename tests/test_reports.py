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
from nonlintools._battery.battery import usual_tests
from nonlintools._battery.reading import Outcome, read
from nonlintools._procedures.record import record_of
from nonlintools._regression import diagnostics
from nonlintools._reports.result import entry_of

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
        (dgp.ARIMA(0.5, shocks=dgp.GARCH()), {"bootstrap": 99}, ["largely allow for it"]),
        (dgp.ARFI(0.6), {}, ["conflict"]),
        (dgp.RandomWalk(1), {"trend": "ct"}, ["4 tests were run", "left out"]),
    ],
)
def test_the_reading(process, options, phrases):
    reading = nt.battery(process.sample(1_000, rng=1), rng=0, **options).reading
    assert [phrase for phrase in phrases if phrase not in reading] == []


def with_pvalues(bootstrapped=False, **pvalues):
    """The reading of a walk's battery, with every p-value at one half unless it is given."""
    outcomes = []
    for test, result in zip(usual_tests("c"), nt.battery(WALK).results, strict=True):
        entry = entry_of(result)
        pvalue = pvalues.get(entry.about.name.replace("-", "_"), 0.5)
        outcomes.append(Outcome(test, entry._replace(pvalue=pvalue), False))
    return dict(read(outcomes, diagnostics.Check(1.0, 4, 0.9), bootstrapped))


@pytest.mark.parametrize(
    ("pvalue", "verdict"), [(0.013, "survives"), (0.016, "survives"), (0.017, "does not survive")]
)
def test_the_linearity_correction_names_its_three_tests(pvalue, verdict):
    text = with_pvalues(Kruse_Sandberg=pvalue)["Linearity"]
    counted = "3 tests (HLX, Harvey-Leybourne and Kruse-Sandberg)"
    assert f"The rejection {verdict} a Bonferroni correction for {counted}" in text
    assert "Terasvirta does not reject, and is not counted: it assumes a stationary series" in text


@pytest.mark.parametrize(("pvalue", "verdict"), [(0.012, "survives"), (0.013, "does not survive")])
def test_the_unit_root_correction_names_its_four_tests(pvalue, verdict):
    text = with_pvalues(KSS=pvalue, HML=0.001)["Unit root"]
    assert f"{verdict} a Bonferroni correction for 4 tests (ADF, KSS, Kruse and F2)" in text


@pytest.mark.parametrize(("hlx", "said"), [(0.5, "do not reject"), (0.04, "does not survive")])
def test_terasvirta_is_reported_but_cannot_carry_a_rejection(hlx, said):
    text = with_pvalues(HLX=hlx, Terasvirta=0.0001)["Linearity"]
    assert said in text
    assert "Terasvirta rejects, but is not counted: it assumes a stationary series" in text


@pytest.mark.parametrize(("pvalue", "verdict"), [(0.012, "survives"), (0.013, "does not survive")])
@pytest.mark.parametrize("name", ["Kruse_Sandberg", "Terasvirta"])
def test_a_bootstrapped_terasvirta_is_counted(name, pvalue, verdict):
    text = with_pvalues(bootstrapped=True, **{name: pvalue})["Linearity"]
    counted = "4 tests (HLX, Harvey-Leybourne, Kruse-Sandberg and Terasvirta)"
    assert f"The rejection {verdict} a Bonferroni correction for {counted}" in text
    assert "not counted" not in text


def test_the_further_reading_is_a_sentence():
    assert with_pvalues(ADF=0.1, HLX=0.1)["Further reading"] == (
        "In the book, see the primer and the chapter on Harvey, Leybourne and Xiao (2007)."
    )


def test_the_reading_names_drift_unless_a_trend_was_allowed_for():
    assert "the series drifts" in nt.battery(dgp.RandomWalk(1).sample(250, rng=0)).reading
    detrended = nt.battery(dgp.ARIMA(0.5).sample(250, rng=0), trend="ct").reading
    assert "ADF, KSS and Kruse reject a unit root" in detrended
    assert "drift" not in detrended + nt.battery(WALK).reading


def test_every_tests_notes_are_shown_once():
    outcomes = [
        Outcome(record_of(test), entry_of(test(WALK))._replace(notes=notes), False)
        for test, notes in {nt.adf: ("Shared.",), nt.kss: ("Shared.", "Its own.")}.items()
    ]
    paragraphs = read(outcomes, diagnostics.Check(1.0, 4, 0.9), bootstrapped=False)
    assert [text for topic, text in paragraphs if topic == "Note"] == ["Shared.", "Its own."]


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_residual_checks_equal_statsmodels():
    e = dgp.ARIMA(0.1, shocks=dgp.GARCH()).sample(300, rng=0)
    assert diagnostics.arch(e, 4).pvalue == pytest.approx(het_arch(e, nlags=4)[1])
    assert diagnostics.jarque_bera(e).statistic == pytest.approx(jarque_bera(e)[0])
    theirs = acorr_ljungbox(e, [14], model_df=2)["lb_pvalue"].item()
    assert diagnostics.ljung_box(e, 14, 2).pvalue == pytest.approx(theirs)
