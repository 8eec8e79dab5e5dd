"""The stored results against the code that made them, and against the project's criteria."""

import os

import numpy as np
import pandas as pd
import pytest

import nonlintools as nt
from nonlintools.display._tables import table_html
from nonlintools.replication import _catalogue, results
from nonlintools.replication._evaluate import evaluate, shares_agree
from nonlintools.replication._published import published

ALL = [(paper, name) for paper, tables in _catalogue.PAPERS.items() for name in tables]
SIMULATED = [pair for pair in ALL if _catalogue.find(*pair).reps]
needs_samples = pytest.mark.skipif(
    not os.environ.get("NONLINTOOLS_DATA"),
    reason="NONLINTOOLS_DATA does not name the papers' samples",
)


def assert_same(fresh, stored):
    pd.testing.assert_frame_equal(
        fresh, stored.reset_index(drop=True), check_dtype=False, rtol=1e-6
    )


@pytest.mark.parametrize(("paper", "name"), SIMULATED)
def test_a_sample_of_stored_cells_comes_out_again(paper, name):
    table, stored = _catalogue.find(paper, name), results(paper, name, details=True)
    count = 1 if table.reps > 20_000 else 3
    rows = stored.sample(count, random_state=SIMULATED.index((paper, name))).index
    root = np.random.SeedSequence(_catalogue.SEED)
    assert_same(
        evaluate(table, published(paper, name).loc[rows], table.reps, root), stored.loc[rows]
    )


@needs_samples
@pytest.mark.parametrize(("paper", "name"), [pair for pair in ALL if pair not in SIMULATED])
def test_applications_come_out_again(paper, name):
    assert_same(nt.replication.run(paper, name, details=True), results(paper, name, details=True))


def test_an_application_says_what_it_lacks(monkeypatch):
    monkeypatch.delenv("NONLINTOOLS_DATA", raising=False)
    with pytest.raises(ValueError, match="Set NONLINTOOLS_DATA"):
        nt.replication.run("hlx2007", 5)


@pytest.mark.parametrize(("paper", "name"), ALL)
def test_every_cell_has_a_figure_or_a_reason_and_is_shown(paper, name):
    cells = results(paper, name, details=True)
    assert (
        np.isfinite(cells["replicated"]) | (cells["status"] == "no data") & (cells["note"] != "")
    ).all()
    assert cells["published"].tolist() == published(paper, name)["value"].astype(float).tolist()
    assert table_html(paper, name, False)[0].count("<br>") == len(cells)


@pytest.mark.parametrize(
    ("paper", "names", "least"),
    [("kruse2008", "123", 140), ("hlx2007", "1234", 1206), ("kruse_sandberg2010", "2345", 390)],
)
def test_enough_cells_agree(paper, names, least):
    assert sum(results(paper, name)["agrees"].sum() for name in names) >= least


def test_the_applications_headline_figures():
    rates = results("hlx2007", 5).set_index(["country", "test"])["replicated"]
    assert rates["Australia", "W_lambda"] == pytest.approx(20.27, abs=0.005)
    assert rates["US", "W_lambda"] == pytest.approx(30.20, abs=0.02)
    inflation = results("kruse_sandberg2010", 6).set_index("test")["replicated"]
    assert inflation["W_star_robust"] == pytest.approx(53.54, abs=0.1)


def test_the_rule_of_agreement():
    # Three pooled standard errors are 0.0302 here, and rounding adds 0.0005.
    assert shares_agree(0.53, 0.50, 0.0005, 5_000, 5_000)
    assert not shares_agree(0.531, 0.50, 0.0005, 5_000, 5_000)
    assert shares_agree(1.0, 1.0, 0.0005, 5_000, 5_000)
