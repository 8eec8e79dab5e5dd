"""The verdict: its cautions, its words, its figure and where it leads."""

import csv
import io
import json
import pickle
import re
from functools import partial

import numpy as np
import pandas as pd
import pytest

import nonlintools as nt
from nonlintools import dgp
from nonlintools._verdict import hazards, influence
from nonlintools._verdict.wording import LINEARITY, LONG_MEMORY, UNIT_ROOT, paragraphs
from nonlintools.cli import main
from scripts.studies import cautions, joint_power, joint_size

T = np.arange(240)
MONTHS = pd.period_range("1990-01", periods=240, freq="M")
WALK, CALM = dgp.RandomWalk().sample(240, rng=3), dgp.ARIMA(0.5).sample(240, rng=3)
verdict = partial(nt.verdict, bootstrap=199)


def test_it_holds_the_three_joint_tests():
    found = verdict(WALK, trend="ct", rng=5)
    tests = nt.joint_unit_root, nt.joint_linearity, nt.fractional_linearity
    expected = [test(WALK, trend="ct", bootstrap=199, rng=5) for test in tests]
    assert [found.unit_root, found.linearity, found.long_memory] == expected
    assert (found.cautions, pickle.loads(pickle.dumps(found))) == ((), found)
    assert "A linear series with a unit root" in repr(found)


@pytest.mark.parametrize("base", [WALK, CALM], ids=["walk", "stationary"])
@pytest.mark.parametrize("units", [1, 1e-60])
@pytest.mark.parametrize(
    ("kind", "where", "size", "effect"),
    [
        ("outlier", 100, -9, -9.0 * (T == 100)),
        ("spike", 30, 14, 14 * (T >= 30) * 0.7 ** abs(T - 30)),
        ("shift", 170, 9, 9.0 * (T >= 170)),
        ("seasons", 12, 8, 4 * np.sin(np.pi * T / 6)),
        ("seasons", 4, 3, 3.0 * (T % 4 == 1)),
        ("drift", 0, -0.4, -0.4 * T),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_each_hazard_is_found_and_measured(base, units, kind, where, size, effect):
    (found,) = hazards.find_hazards(units * (base + effect), "c", (4, 12))
    assert (found.kind, found.where) == (kind, where)
    assert found.size / units == pytest.approx(size, rel=0.3)
    if kind != "drift":
        assert np.ptp(found.effect / units - effect) < 0.35 * abs(size)


def test_a_small_shift_and_a_gentle_trend_in_a_stationary_series():
    (shift,) = hazards.find_hazards(CALM + 2.8 * (T >= 120), "ct", ())
    assert (shift.kind, abs(shift.where - 120) < 4, round(shift.size)) == ("shift", True, 3)
    (trend,) = hazards.find_hazards(CALM + 0.02 * T, "c", ())
    assert (trend.kind, round(trend.size, 2)) == ("drift", 0.02)


def test_false_alarms_are_rare_and_changing_volatility_is_none():
    shocks = dgp.ARIMA().sample(200, 300, rng=1)
    for series, most in [(shocks, 0.12), (shocks * np.linspace(1, 3, 200), 0.2)]:
        alarms = [bool(hazards.find_hazards(y, "c", (4, 12))) for y in series.cumsum(axis=1)]
        assert 0.02 < np.mean(alarms) < most


def test_a_caution_has_the_date_and_the_pvalue_without_it():
    y = pd.Series(WALK + 25.0 * (T == 100), MONTHS, name="<x>")
    found = verdict(y)
    (hazard,) = hazards.find_hazards(y.to_numpy(), "c", ())
    without = nt.joint_linearity(y - hazard.effect, bootstrap=199).pvalue
    (text,) = found.cautions
    assert text.startswith("The series has an outlier at 1998-05 (+2")
    assert f"{without:.3f} for linearity (was {found.linearity.pvalue:.3f})" in text
    assert (
        found.unit_root.reject() or found.long_memory.reject(),
        "not survive the cautions" in found.reading,
    ) == (True, True)
    assert json.loads(found.to_json())["cautions"] == [text]
    assert [text in row["notes"] for row in csv.DictReader(io.StringIO(found.to_csv()))] == [
        True
    ] * 3
    assert all("outlier at 1998-05" in out for out in (found.to_latex(), found.to_markdown()))
    assert "&lt;x&gt;" in found._repr_html_()
    top, bottom = found.plot().axes
    assert top.lines[1].get_ydata().tolist() == [y.iloc[100]]
    assert list(bottom.lines[0].get_xdata()) == found.to_frame()["pvalue"].tolist()
    assert bottom.lines[1].get_xdata()[1] == without


def test_several_hazards_are_also_removed_together():
    y = WALK + 0.5 * T + 12.0 * (T == 50)
    drift, outlier, both = verdict(y).cautions
    assert f"{nt.joint_unit_root(y, trend='ct', bootstrap=199).pvalue:.3f} for a unit root" in drift
    assert ("drifts up" in drift, "observation 51" in outlier, "all of these" in both) == (
        True,
    ) * 3


@pytest.mark.parametrize(
    ("index", "seen"), [(MONTHS, True), (pd.period_range("1950Q1", periods=240, freq="Q"), False)]
)
def test_the_dates_say_which_seasons_are_possible(index, seen):
    found = verdict(pd.Series(CALM + np.sin(np.pi * T / 6), index))
    assert any("every 12 observations" in text for text in found.cautions) == seen


def test_a_rejection_that_rests_on_a_handful_of_rows():
    assert influence.bridged(np.array([9.0, 1, 9, 9, 4]), [0, 2, 3]).tolist() == [1, 1, 2, 3, 4]
    walks = dgp.RandomWalk(shocks=dgp.GARCH()).sample(80, 300, rng=0)
    test = partial(nt.joint_linearity, bootstrap=199)
    y, text = next(
        (y, text)
        for y in walks
        if test(y).reject()
        for text in verdict(y).cautions
        if text.startswith("The rejection of linearity rests on 3 observations")
    )
    rows = [int(number) - 1 for number in re.findall(r"observation (\d+)", text)]
    without = test(influence.bridged(y, rows)).pvalue
    assert (len(rows), without > 0.2, f"p-value is {without:.3f}" in text) == (3, True, True)
    assert verdict(dgp.SETAR((-0.5, 0.8)).sample(400, rng=0)).cautions == ()


def test_a_cancelling_moving_average_is_told_from_an_autoregression():
    found = [hazards.cancelling_average(y) for y in dgp.ARIMA(d=1, ma=-0.8).sample(200, 30, rng=0)]
    assert np.median([theta or 0 for theta in found]) == pytest.approx(-0.8, abs=0.06)
    assert not any(map(hazards.cancelling_average, dgp.ARIMA(0.5).sample(200, 30, rng=0)))


@pytest.mark.parametrize(
    ("pvalues", "allowed", "answer", "more"),
    [
        ((0.05, 0.05, 0.01), {}, "reverts to its mean, and it is nonlinear", "which nonlinear"),
        ((0.01, 0.051, 0.5), {}, "no firm sign of nonlinearity", "long memory, which fits"),
        ((0.3, 0.01, 0.01), {}, "nonlinear, and it may have a unit root", "A slow return"),
        ((0.3, 0.01, 0.2), {}, "may have a unit root. The evidence on", "through long memory"),
        ((0.01, 0.2, 0.01), {}, "reverts to its mean. The evidence on", "Only one of the two"),
        ((0.3, 0.3, 0.3), {}, "would look like this one", "(p = 0.300) or linear long memory"),
        ((0.01, 0.3, 0.3), {UNIT_ROOT: 0.06}, "No rejection survives", "of a unit root does not"),
        ((0.3, 0.3, 0.3), {UNIT_ROOT: 0.05}, "allowed for, the tests reject a unit root", ""),
    ],
)
def test_the_words(pvalues, allowed, answer, more):
    named = dict(zip((UNIT_ROOT, LINEARITY, LONG_MEMORY), pvalues, strict=True))
    words = dict(paragraphs(named, allowed, 0.6, False, ["the primer"]))
    assert answer in words.pop("Verdict")
    assert more in " ".join(words.values())


def test_a_plainly_stationary_series_is_never_called_a_walk():
    """The modified AIC's long lags cost the joint test power here, and make its p-value jumpy."""
    found = [nt.verdict(y, bootstrap=99) for y in dgp.ARIMA(0.3).sample(120, 25, rng=0)]
    missed = [v.reading for v in found if not v.unit_root.reject()]
    assert missed
    assert all("seems to revert to its mean" in text and "too short" in text for text in missed)
    assert not any("a unit root rests on" in v.reading for v in found)


def test_one_shift_is_one_event():
    series = dgp.ARIMA(0.5).sample(240, 10, rng=0) + 8.0 * (T >= 120)
    found = [[(h.kind, h.where) for h in hazards.find_hazards(y, "ct", ())] for y in series]
    assert found.count([("shift", 120)]) >= 8


def test_the_further_reading_follows_the_leading_member():
    assert "Kruse and Sandberg" in verdict(dgp.TVAR(-0.5, 0.8).sample(300, rng=0)).reading


def test_it_leads_the_battery_and_the_command(tmp_path, capsys):
    y = pd.Series(WALK + T, MONTHS, name="y")
    report, answer = nt.battery(y), nt.verdict(y).reading.split("\n\n")[0]
    assert report.reading.startswith(answer)
    assert "But the series drifts" in report.reading
    assert "mean reversion" not in report.reading
    y.to_csv(tmp_path / "y.csv")
    assert main(["test", str(tmp_path / "y.csv")]) == 0
    assert " ".join(capsys.readouterr().out.split()).startswith(answer)
    assert main(["test", str(tmp_path / "y.csv"), "--test", "joint_linearity"]) == 0
    assert f"{nt.joint_linearity(y).pvalue:.4f}" in capsys.readouterr().out
    assert "Verdict: There is none. The series is too short" in nt.battery(WALK[:25]).reading


@pytest.mark.parametrize(
    ("study", "place", "column"), [(joint_size, 6, "rate"), (cautions, 15, "cautioned")]
)
@pytest.mark.slow
def test_a_stored_cell_comes_out_again(study, place, column, monkeypatch):
    cell = study.CELLS[place]
    monkeypatch.setattr(study, "outcomes", lambda run, cells: [(cell, run(*cell))])
    stored = nt.replication.study(study.__name__.split(".")[-1]).set_index("seed")
    assert next(study.rows())[column] == pytest.approx(stored.loc[cell[0], column], abs=0.0011)


def test_size_adjusted_power_interpolates(monkeypatch):
    null = pd.DataFrame({"joint": [0.01] * 2 + [0.02] * 6 + [1.0] * 92})
    other = pd.DataFrame({"joint": [0.01] * 40 + [0.02] * 20 + [0.05] * 40})
    cells = [((1, "joint_linearity", name, 100), f) for name, f in {"a": null, "b": other}.items()]
    monkeypatch.setattr(joint_power, "outcomes", lambda *_: cells)
    found = [row[name] for row in joint_power.rows() for name in ("rate", "adjusted")]
    assert found == pytest.approx([0.08, 0.05, 1, 0.5])
