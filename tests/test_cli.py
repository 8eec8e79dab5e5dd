import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import nonlintools as nt
from nonlintools.cli import main
from nonlintools.replication import catalogue

RATES = nt.datasets.load("us_interest_rates")


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    RATES.to_csv("rates.csv")

    def run(command):
        try:
            status = main(command.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def test_options_reach_the_test(run):
    status, out, _ = run(
        "test rates.csv --column TB3MS --log --diff --start 1980Q2 --end 1999 --test kss "
        "--lags 1,3 --delay 1-2 --trend ct --bootstrap 99 --seed 4 --format json"
    )
    y = np.log(RATES["TB3MS"]).diff()["1980-04":"1999-12"]
    expected = nt.kss(y, lags=[1, 3], delay=[1, 2], trend="ct", bootstrap=99, rng=4)
    (found,) = json.loads(out)["results"]
    assert (status, found["series"], found["nobs"]) == (0, "diff(log(TB3MS))", expected.nobs)
    assert (found["statistic"], found["pvalue"]) == pytest.approx(
        (expected.statistic, expected.pvalue)
    )


@pytest.mark.parametrize("kind", ["text", "markdown", "latex", "csv", "json"])
def test_the_default_is_the_battery(run, kind):
    report = nt.battery(RATES)
    expected = f"{report!r}\n" if kind == "text" else getattr(report, f"to_{kind}")()
    assert run(f"test rates.csv --all-columns --format {kind}") == (0, expected, "")


def test_holidays_are_dropped_only_on_request(run):
    days = pd.Series(RATES["TB3MS"].to_numpy()[:200], pd.bdate_range("2001", periods=200))
    days.mask(np.arange(200) == 50).to_csv("days.csv", na_rep=".")
    assert "position 50" in run("test days.csv")[2]
    assert (
        "199 in the regression" not in run("test days.csv --drop-holidays --test adf --lags 0")[1]
    )
    assert "198 in the regression" in run("test days.csv --drop-holidays --test adf --lags 0")[1]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("test nothing.csv", "no file nothing.csv"),
        ("test .", "is a folder"),
        ("test rates.csv", "Set --column to one of"),
        ("test rates.csv --all-columns --test adf --k 2", "takes --k"),
        ("test rates.csv --all-columns --test long_memory", "Add --d"),
        (
            "test rates.csv --all-columns --test adf --test hlx --trend ct",
            "cannot allow for a trend",
        ),
        ("test rates.csv --all-columns --lags many", "must be one of"),
        ("test rates.csv --all-columns --start 2050", "runs from 1954-07-01"),
        ("test rates.csv --all-columns --start yesterday", "must be like 1990"),
        ("test rates.csv --all-columns --output rates.csv", "exists already"),
        ("test rates.csv --test nothing", "invalid choice"),
        ("replicate kruse2009", "must be one of"),
        ("replicate kruse2008 9", "must be one of"),
        ("replicate kruse2008 3 --reps 1", "--reps"),
        ("replicate kruse2008 3 --nobs 50", "critical values"),
        ("replicate kruse2008 3 --output rates.csv", "is a file"),
        ("", "required"),
    ],
)
def test_an_error_is_one_line(run, command, message):
    before = Path("rates.csv").read_bytes()
    status, out, err = run(command)
    assert (status > 0, out, err.count("\n")) == (True, "", 1)
    assert message in err
    assert Path("rates.csv").read_bytes() == before


def test_output_goes_only_where_told(run):
    assert "of 84 cells agree" in run("replicate kruse2008 3 --reps 100")[1]
    assert run("test rates.csv --column TB3MS --format latex --output out.tex") == (0, "", "")
    assert sorted(path.name for path in Path().iterdir()) == ["out.tex", "rates.csv"]


def test_an_interrupted_run_resumes(run, monkeypatch):
    command, compute, computed = "replicate kruse2008 --reps 100 --output", catalogue.run, []

    def interrupt_once(paper, table, *args, **options):
        computed.append(table)
        if computed == ["1", "2"]:
            raise KeyboardInterrupt
        return compute(paper, table, *args, **options)

    run(f"{command} whole")
    monkeypatch.setattr(catalogue, "run", interrupt_once)
    assert run(f"{command} broken")[0] == 130
    assert "of 147 cells agree" in run(f"{command} broken")[1]
    assert computed == ["1", "2", "2", "3"]
    whole, broken = (
        {p.name: p.read_text() for p in Path(f).iterdir()} for f in ("whole", "broken")
    )
    assert whole == broken
    assert "other settings" in run(f"{command} whole --seed 1")[2]


def test_a_folder_in_format_1_still_opens(run):
    shutil.copytree(Path(__file__).parent / "format1", "old")
    status, out, _ = run("replicate kruse2008 1 --reps 100 --output old")
    assert (status, out.endswith("[kept]\n")) == (0, True)
    kept = Path("old/kruse2008_table1.csv").read_bytes()
    status, out, _ = run("replicate kruse2008 --reps 100 --output old")
    assert (status, out.count("[kept]"), "of 147 cells" in out) == (0, 1, True)
    assert Path("old/kruse2008_table1.csv").read_bytes() == kept
    assert "standing" in Path("old/kruse2008_table2.csv").read_text()
    Path("old/kruse2008_table1.csv").write_text("level,trend\n")
    assert "not a whole table" in run("replicate kruse2008 1 --reps 100 --output old")[2]
