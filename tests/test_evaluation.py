"""How a table's recipes are run, judged and stored, on tables small enough to work by hand."""

import json
from operator import itemgetter

import numpy as np
import pandas as pd
import pytest
from making import stream
from scipy import optimize

import nonlintools as nt
from nonlintools.replication import _evaluate, catalogue, samples, store
from nonlintools.replication._evaluate import Printed, evaluate
from nonlintools.replication._recipes import (
    Alternative,
    Design,
    Figure,
    NoData,
    Quantile,
    Rejections,
    Statistic,
    Table,
)

ROOT = np.random.SeedSequence(0)
NOISE = Design(nt.dgp.ARIMA(), 2)


def counting(series, rng):
    """1, 2, 3, … whatever the series."""
    return np.arange(1.0, len(series) + 1)[:, None]


def judged(values, recipe, reps=1_000, their_reps=4_000, nobs=None, **declared):
    printed = pd.DataFrame(
        {"cell": range(len(values)), "value": values}, index=range(7, 7 + len(values))
    )
    return evaluate(Table("", their_reps, recipe, **declared), printed, reps, ROOT, nobs=nobs)


def limit(ours, far):
    """The printed rate, on the side of `far`, that is three pooled errors from ours."""

    def excess(theirs):
        pooled = (ours + 4 * theirs) / 5
        return (ours - theirs) ** 2 - 9 * pooled * (1 - pooled) * (1 / 1_000 + 1 / 4_000)

    return optimize.brentq(excess, ours, far)


@pytest.mark.parametrize(("sign", "critical", "factor"), [(1, 800, 1), (-1, 201, 1), (1, 800, 0.1)])
def test_a_rate_agrees_within_three_pooled_errors(sign, critical, factor):
    recipe = Rejections(NOISE, Statistic(counting, sign=sign), critical, factor)
    rates = [factor * (limit(0.2, far) + gap) for far in (0, 1) for gap in (-1e-5, 1e-5)]
    found = judged([f"{rate:.7f}" for rate in rates], lambda row: recipe)
    assert found["agrees"].tolist() == [False, True, True, False]
    assert found["replicated"].tolist() == pytest.approx([0.2 * factor] * 4)
    assert found["se"].tolist() == pytest.approx([factor * np.sqrt(0.2 * 0.8 / 1_000)] * 4)
    assert found["published"].tolist() == pytest.approx(rates, abs=1e-7)
    assert list(found)[:5] == ["cell", "published", "replicated", "se", "agrees"]
    assert "same_verdict" not in found
    assert found["tail"].isna().all()


def test_a_rate_printed_short_is_rounded_like_its_neighbours():
    recipe = Rejections(NOISE, Statistic(counting), 700)
    assert judged(["0.4"], lambda row: recipe._replace(critical=680))["agrees"].item()
    assert not judged(["0.4"], lambda row: recipe._replace(critical=710))["agrees"].item()
    assert not judged(["0.4", "0.123"], lambda row: recipe._replace(critical=680))["agrees"][0]
    tenth = recipe._replace(factor=0.1, critical=680)
    assert judged(["0.04"], lambda row: tenth)["agrees"].item()


def test_a_critical_value_agrees_when_its_tail_probability_does():
    """Three pooled errors about 0.1 reach from 0.069 to 0.132."""
    recipe = Quantile(NOISE, Statistic(counting), 0.1)
    found = judged(["867.5", "868.5", "930.5", "932.5"], lambda row: recipe)
    assert found["tail"].tolist() == [0.133, 0.132, 0.07, 0.068]
    assert found["agrees"].tolist() == [False, True, True, False]
    assert found["replicated"].tolist() == pytest.approx([900.1] * 4)
    assert found["se"].tolist() == pytest.approx([999 * np.sqrt(0.09 / 1_000)] * 4)
    draws = np.arange(1.0, 1_001)
    for value, agrees in ((857, False), (858, True), (940, True), (943, False)):
        outcome = _evaluate._quantile(recipe, draws, Printed(value, 10), 4_000)
        assert (outcome.agrees, outcome.tail) == (agrees, (1_000 - value) / 1_000)
    assert _evaluate._quantile(recipe._replace(level=0.001), draws, Printed(1, 0), 1).se > 0


def test_an_alternative_explains_a_miss_and_a_note_goes_with_the_rest():
    def rate(share):
        return Rejections(NOISE, Statistic(counting), 1_000 * (1 - share))

    def alternative(row):
        return Alternative("why", rate(row["cell"] / 4), row["cell"] == 2) if row["cell"] else None

    values = ["0.250", "0.125", "0.500", "0.500"]
    found = judged(values, lambda row: rate(0.125), alternative=alternative, note=lambda row: "hm")
    assert found[
        ["status", "cause", "alternative_agrees", "fitted_on", "note"]
    ].values.tolist() == [
        ["unexplained", "", False, False, "hm"],
        ["agrees", "why", False, False, ""],
        ["explained", "why", True, True, ""],
        ["unexplained", "why", False, False, "hm"],
    ]
    assert found["alternative"].tolist() == pytest.approx([np.nan, 0.25, 0.5, 0.75], nan_ok=True)


def test_figures_from_data():
    recipes = [Figure(2.5, (2.25,)), Figure(2.56, (2.55,)), Figure(9, (3,), True), NoData("Lost.")]
    recipes.append(Figure(7, (3,)))
    other = Alternative("why", Figure(2.5, (3,)))
    options = {"their_reps": 0, "alternative": lambda row: other if row["cell"] == 4 else None}
    found = judged(["2", *["2.5"] * 4], lambda row: recipes[row["cell"]], **options)
    assert found[["agrees", "status", "standing", "same_verdict", "note"]].values.tolist() == [
        [True, "agrees", "equal", False, ""],
        [False, "unexplained", "close", False, ""],
        [False, "unexplained", "solved", False, ""],
        [False, "no data", "no data", False, "Lost."],
        [False, "explained", "equal", True, ""],
    ]
    assert found["se"].tolist() == pytest.approx([0, 0, 0, np.nan, 0], nan_ok=True)
    starred = pd.DataFrame({"stars": [0, 1], "value": "1"})
    found = evaluate(Table("", 0, lambda row: Figure(3, (2,))), starred, 0, ROOT)
    assert found["same_verdict"].tolist() == [False, True]


def whole(series, rng):
    return series


def test_cells_of_one_design_share_series_from_a_stream_named_by_the_design():
    def recipe(row):
        design = Design(nt.dgp.ARIMA(), row["T"], copy=row["cell"] // 2)
        return Quantile(design, Statistic(whole, itemgetter((slice(None), row["cell"]))), 0.5)

    found = judged(["0"] * 3, recipe, reps=101, nobs=3)["replicated"]
    keys = [_evaluate._seed(ROOT, Design(nt.dgp.ARIMA(), 3, copy)).spawn_key for copy in (0, 0, 1)]
    medians = [
        np.median(stream(0, *key, 0).standard_normal((101, 3))[:, j]) for j, key in enumerate(keys)
    ]
    assert (found.tolist(), keys[0] != keys[2]) == (pytest.approx(medians), True)


def test_a_designs_stream_is_that_of_the_stored_run():
    design = Design(nt.dgp.SETAR((1, -0.0), burn=2), 50)
    spelt = [["SETAR", [("burn", 2.0), ("coefficients", [1.0, 0.0])]], 50.0, 0.0]
    assert repr(_evaluate._spelt_out(design)) == repr(spelt)


def test_run_takes_the_papers_replications_and_the_stored_seed_by_default(monkeypatch):
    calls, stored = [], nt.replication.results("kruse2008", 2, details=True)

    def evaluated(table, printed, reps, root, executor, nobs):
        calls.append((reps, root.entropy, nobs))
        return stored.assign(agrees=False, alternative_agrees=True)

    monkeypatch.setattr(catalogue, "evaluate", evaluated)
    assert list(nt.replication.run("kruse2008", 2))[-1] == "agrees"
    found = nt.replication.run("kruse2008", 2, 100, 0, details=True)
    assert found["standing"].tolist() == ["as run" if c else "unexplained" for c in stored["cause"]]
    nt.replication.run("kruse2008", 1, nobs=40)
    assert calls == [(5_000, 2026, None), (100, 0, None), (20_000, 2026, 40)]


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (1, {"reps": 99}, "from 100 to 100,000,000"),
        (1, {"nobs": 39}, "from 40 to 1,000,000"),
        (2, {"nobs": 50}, "only to tables of critical values"),
        ("text", {"nobs": 50}, "only to tables of critical values"),
        (1, {"executor": 2}, "executor must be"),
        (4, {}, "table, for kruse2008, must be one of"),
    ],
)
def test_what_run_refuses(table, options, message):
    with pytest.raises(ValueError, match=message):
        nt.replication.run("kruse2008", table, **options)


def test_unknown_names():
    for look_up in (lambda: nt.replication.study("x"), lambda: nt.replication.results("x", 1)):
        with pytest.raises(ValueError, match="must be one of"):
            look_up()


def test_a_sample_is_read_from_the_named_folder(tmp_path, monkeypatch):
    (tmp_path / "x.csv").write_text("date,a\n1990-01-01,2\n")
    monkeypatch.setenv("NONLINTOOLS_DATA", str(tmp_path))
    assert samples.sample("x")["a"].to_dict() == {pd.Timestamp("1990"): 2}
    with pytest.raises(ValueError, match=r"sample, y\.csv"):
        samples.sample("y")


TABLE = pd.DataFrame(
    {"x": [1 / 3, np.nan], "agrees": [True, False], "status": "a", "cause": "", "note": ["", "n"]}
)


def test_a_stored_table_comes_back_and_is_not_overwritten(tmp_path):
    store.open_folder(folder := tmp_path / "new/folder", {"seed": 1})
    assert json.loads((folder / "replication.json").read_text()) == {"format": 1, "seed": 1}
    assert store.load(folder, "p", "1", 2) is None
    store.save(folder, "p", "1", TABLE)
    store.open_folder(folder, {"seed": 1})
    with pytest.raises(FileExistsError):
        store.save(folder, "p", "1", TABLE[:1])
    pd.testing.assert_frame_equal(store.load(folder, "p", "1", 2), TABLE, rtol=1e-9)
    store.save(folder, "p", "1", TABLE[:1], replace=True)
    assert len(store.load(folder, "p", "1", 1)) == 1
    store.open_folder(tmp_path, {})  # a folder that exists already


@pytest.mark.parametrize(
    "frame",
    [
        TABLE[:1],
        TABLE.assign(agrees=2),
        TABLE.assign(status=["a", None]),
        TABLE.drop(columns="note"),
    ],
)
def test_a_damaged_table_is_refused(frame, tmp_path):
    store.save(tmp_path, "p", "1", frame)
    with pytest.raises(ValueError, match="not a whole table"):
        store.load(tmp_path, "p", "1", 2)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("p_table1.csv", "", "unknown origin"),
        ("replication.json", "{", "is damaged"),
        ("replication.json", '{"format": 2, "seed": 1}', "other settings"),
    ],
)
def test_anothers_folder_is_left_alone(name, text, message, tmp_path):
    (tmp_path / name).write_text(text)
    with pytest.raises(ValueError, match=message):
        store.open_folder(tmp_path, {"seed": 1})
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: text}
