"""Series that seldom move, or move once: each gets the tests that can be run, and a warning."""

import json

import numpy as np
import pandas as pd
import pytest

import nonlintools as nt
from nonlintools.cli import main

MONTHS = pd.date_range("2000-01", periods=120, freq="MS", name="date")
WALK = nt.dgp.RandomWalk().sample(120, rng=0)
MOVES = np.random.default_rng(0).choice([-0.25, 0, 0.25], 120, p=[0.15, 0.7, 0.15])
STEPS = pd.Series(5 + MOVES.cumsum(), MONTHS, name="rate")
STILL = {
    "steps": STEPS.to_numpy() - 5,
    "at the floor": np.r_[np.abs(WALK[:50]), np.zeros(70)],
    "mostly zero": np.where(np.arange(120) % 5 < 3, 0, WALK),
    "one spike": 1.0 * (np.arange(120) == 60),
    "one step": 1.0 * (np.arange(120) >= 60),
}


@pytest.mark.parametrize("y", STILL.values(), ids=STILL)
def test_the_level_decides_neither_refusals_nor_notes(y):
    report = nt.battery(y)
    assert len(report.results) + len(report.not_run) == 9
    assert all("little trust" in result.notes[0] for result in report.results)
    for level in (0.25, -0.1, 100):
        shifted = nt.battery(y + level)
        assert shifted.not_run == report.not_run
        assert [r.notes for r in shifted.results] == [r.notes for r in report.results]


def test_one_outlier_is_named():
    y = pd.Series(WALK + np.r_[np.zeros(80), 30 * 0.75 ** np.arange(40)], MONTHS)
    assert "One jump, at 2006-09-01" in nt.kruse(y).notes[0]
    assert "One jump, at 2006-09-01" in nt.kruse(y[::-1]).notes[1]
    assert "at position 30" in nt.kruse(WALK + 20 * (np.arange(120) == 30)).notes[0]
    assert "at position 80" in nt.battery(y.to_numpy()).reading


@pytest.mark.parametrize("nobs", [20, 50, 500])
def test_ordinary_series_get_no_note(nobs):
    assert not any(nt.adf(nt.dgp.RandomWalk().sample(nobs, rng=i)).notes for i in range(100))


@pytest.mark.parametrize("bootstrap", [0, 99])
def test_the_battery_survives_a_test_that_cannot_be_run(bootstrap):
    with pytest.raises(ValueError, match="collinear") as refusal:
        nt.hlx(STEPS)
    report = nt.battery(STEPS, bootstrap=bootstrap, rng=0)
    assert ("rate", "hlx", str(refusal.value)) in report.not_run
    assert report.to_frame().loc["ADF", "statistic"] == nt.adf(STEPS).statistic
    assert "Not run: hlx" in repr(report)
    failures = json.loads(report.to_json())["not_run"]
    assert {"series": "rate", "test": "hlx", "reason": str(refusal.value)} in failures


@pytest.mark.parametrize("kind", ["text", "json", "csv"])
def test_the_command_survives_it_too(kind, tmp_path, capsys):
    STEPS.to_csv(tmp_path / "rate.csv")
    assert main(["test", str(tmp_path / "rate.csv"), "--format", kind]) == 0
    out, err = capsys.readouterr()
    reasons = err if kind == "csv" else out
    assert "ADF" in out and "hlx" in reasons and "collinear" in reasons
