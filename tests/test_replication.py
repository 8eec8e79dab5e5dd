"""The replication: its rules, its stored results against the code, and its claims on a new seed."""

import os
from functools import cache
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from scipy import linalg, special

import nonlintools as nt
from nonlintools import dgp
from nonlintools.replication import _evaluate, _yen, catalogue, results, standing
from nonlintools.replication._evaluate import _seed, evaluate, shares_agree
from nonlintools.replication._memory_variants import AsDescribed, AsRun, Truncated
from nonlintools.replication._rank_loss import WithRankLoss
from nonlintools.replication._recipes import Design, Figure
from nonlintools.replication.printed import published
from nonlintools.unitroot.long_memory import LongMemory
from scripts.studies import yen
from tests import reference

ALL = [(paper, name) for paper, tables in catalogue.PAPERS.items() for name in tables]
SIMULATED = [pair for pair in ALL if catalogue.find(*pair).reps]
# At the paper's replications one cell of these takes up to a minute, so a fresh run checks them.
COSTLY = [("kruse_sandberg2010", "1"), ("vpp2009", "2a"), ("vpp2009", "2b")]
FRESH_SEED = 90_210  # used for nothing else, so no convention was chosen on it
needs_samples = pytest.mark.skipif(
    not os.environ.get("NONLINTOOLS_DATA"),
    reason="NONLINTOOLS_DATA does not name the papers' samples",
)


def assert_same(fresh, stored):
    pd.testing.assert_frame_equal(
        fresh, stored.reset_index(drop=True), check_dtype=False, rtol=1e-6
    )


@cache
def stored_cells(paper):
    frames = {name: results(paper, name, details=True) for name in catalogue.simulated(paper)}
    return pd.concat(frames)


@cache
def fresh_cells(paper):
    """Every simulated cell again, with a twentieth of the paper's replications, or at least 500."""
    frames, root, runs, collect = {}, np.random.SeedSequence(FRESH_SEED), {}, _evaluate.collect

    def once(job, reps, seed, executor):
        """Tables of different summaries read the same output."""
        if (key := (job.process, job.nobs, seed.spawn_key, reps, *job.measures)) not in runs:
            runs[key] = collect(job, reps, seed, executor)
        return runs[key]

    with mock.patch.object(_evaluate, "collect", once):
        for name in catalogue.simulated(paper):
            table = catalogue.find(paper, name)
            reps = min(max(table.reps // 20, 500), 2_500)
            frames[name] = evaluate(table, published(paper, name), reps, root)
    return pd.concat(frames)


@pytest.mark.slow
@pytest.mark.parametrize("paper", catalogue.PAPERS)
def test_each_credited_convention_holds_on_a_fresh_seed(paper):
    credited = set(stored_cells(paper).query("status == 'explained'")["cause"])
    fresh = standing.blocks(fresh_cells(paper))
    assert credited <= set(fresh.index[fresh["holds"]]), fresh


@pytest.mark.slow
@pytest.mark.parametrize(("paper", "name"), SIMULATED)
def test_a_tables_credited_cells_agree_on_a_fresh_seed(paper, name):
    """A miss by chance is rare, but neighbouring cells share their draws and miss together."""
    stored, fresh = stored_cells(paper).loc[name], fresh_cells(paper).loc[name]
    agrees = fresh["agrees"] | fresh["alternative_agrees"] & (stored["cause"] != "")
    misses = (~agrees)[stored["standing"] != "unexplained"]
    assert misses.sum() <= max(1, 0.1 * len(misses))


@pytest.mark.slow
@pytest.mark.parametrize("paper", list(catalogue.PAPERS)[:-1])
def test_cells_that_agree_as_described_do_so_on_a_fresh_seed(paper):
    """Every cell of the last paper is in some convention's block."""
    plain = stored_cells(paper).eval("agrees and cause == ''")
    assert fresh_cells(paper).loc[plain, "agrees"].mean() >= 0.97


@pytest.mark.slow
@pytest.mark.parametrize(("paper", "name"), COSTLY)
def test_the_costliest_stored_cells_are_near_a_fresh_run(paper, name):
    stored, fresh = stored_cells(paper).loc[name], fresh_cells(paper).loc[name]
    gaps = (fresh["replicated"] - stored["replicated"]) / np.hypot(fresh["se"], stored["se"])
    assert gaps.abs().max() < 4


@pytest.mark.slow
@pytest.mark.parametrize(("paper", "name"), [pair for pair in SIMULATED if pair not in COSTLY])
def test_a_stored_cell_of_each_table_comes_out_again(paper, name):
    table, stored = catalogue.find(paper, name), results(paper, name, details=True)
    shortest = stored[stored["T"] == stored["T"].min()] if "T" in stored else stored
    rows = shortest.sample(1, random_state=SIMULATED.index((paper, name))).index
    root = np.random.SeedSequence(catalogue.SEED)
    fresh = evaluate(table, published(paper, name).loc[rows], table.reps, root)
    assert_same(standing.graded(fresh, standing.blocks(stored_cells(paper))), stored.loc[rows])


@pytest.mark.parametrize("paper", catalogue.PAPERS)
def test_the_stored_standings_follow_from_the_rules(paper):
    cells = stored_cells(paper)
    pd.testing.assert_frame_equal(standing.graded(cells, standing.blocks(cells)), cells)


REAL_RATE = cache(_yen.real_rate)


@cache
def application(paper, name):
    with mock.patch.object(_yen, "real_rate", REAL_RATE):
        return nt.replication.run(paper, name, details=True)


@needs_samples
@pytest.mark.parametrize(("paper", "name"), [pair for pair in ALL if pair not in SIMULATED])
def test_applications_come_out_again(paper, name):
    assert_same(application(paper, name), results(paper, name, details=True))


@needs_samples
def test_the_applications_headline_figures():
    rates = application("hlx2007", "5").set_index(["country", "test"])
    assert rates["alternative"]["Australia", "W_lambda"] == pytest.approx(20.27, abs=0.005)
    assert rates["alternative"]["US", "W_lambda"] == pytest.approx(30.20, abs=0.005)
    assert (rates["standing"] == "solved").sum() == 3
    inflation = application("kruse_sandberg2010", "6").set_index("test")["alternative"]
    assert inflation["W_star_robust"] == pytest.approx(53.54, abs=0.1)


@needs_samples
@pytest.mark.parametrize(
    ("paper", "name", "row", "critical"),
    [
        ("hlx2007", "5", {"country": "US", "test": "W_lambda"}, [4.605, 5.991, 9.210]),
        ("hlx2007", "5", {"country": "US", "test": "W_star_10"}, [7.779]),
        ("hlx2007", "5", {"country": "US", "test": "W_star_1"}, [13.277] * 3),
        ("kruse2008", "text", {"index": "broad", "test": "tau"}, [13.75, 10.17, 8.60]),
        ("kruse_sandberg2010", "text", {"test": "S"}, [1.645]),
        ("vpp2009", "6a", {"delay": 1, "k": 2}, [15.44, 17.63, 22.12]),
    ],
)
def test_the_critical_values_behind_an_applications_stars(paper, name, row, critical):
    assert catalogue.find(paper, name).recipe(row).critical == pytest.approx(critical, abs=0.0005)


@needs_samples
def test_the_yen_tables_are_close_where_the_data_are():
    cells = pd.concat(application("kapetanios_shin2003", name) for name in ("24", "25"))
    seven = ["France", "Italy", "Belgium", "Finland", "Spain", "Singap", "Canada"]
    cells = cells[cells["country"].isin(seven)]
    assert len(cells) == 112
    assert cells["standing"].isin(["equal", "close"]).mean() >= 0.9


@needs_samples
def test_a_base_year_shifts_a_real_rate_and_the_yen_study_comes_out_again():
    shift = _yen.real_rate("Italy", 1990) - _yen.real_rate("Italy", 2000)
    assert np.ptp(shift) < 1e-12 < 0.1 < abs(shift[0])
    fresh = pd.DataFrame(row for row, _ in zip(yen.rows(), range(40), strict=False))
    pd.testing.assert_frame_equal(fresh, nt.replication.study("yen")[:40], rtol=1e-5)


def test_an_application_says_what_it_lacks(monkeypatch):
    monkeypatch.delenv("NONLINTOOLS_DATA", raising=False)
    with pytest.raises(ValueError, match="Set NONLINTOOLS_DATA"):
        nt.replication.run("hlx2007", 5)


def test_the_rule_of_agreement():
    # Three pooled standard errors are 0.0302 here, and rounding adds 0.0005.
    assert shares_agree(0.53, 0.50, 0.0005, 5_000, 5_000)
    assert not shares_agree(0.531, 0.50, 0.0005, 5_000, 5_000)
    assert shares_agree(1.0, 1.0, 0.0005, 5_000, 5_000)


@pytest.mark.parametrize(
    ("fitted", "agreeing", "word"),
    [(0, 97, "as run"), (0, 96, "unexplained"), (50, 90, "under a fit"), (50, 89, "unexplained")],
)
def test_a_convention_is_judged_on_its_whole_block(fitted, agreeing, word):
    """A hundred cells count, after those to which the convention was fitted, which all agree."""
    place = np.arange(fitted + 100)
    block = pd.DataFrame({"cause": "c", "fitted_on": place < fitted, "agrees": place == 0})
    block["alternative_agrees"] = place < fitted + agreeing
    found = standing.graded(block, standing.blocks(block))
    assert found["standing"].iloc[[0, 1, -1]].tolist() == ["as described", word, "unexplained"]
    assert found["status"][1] == ("unexplained" if word == "unexplained" else "explained")


@pytest.mark.parametrize(
    ("ours", "printed", "word"),
    [
        (20.274, 20.27, "equal"),
        (0.005, 0, "equal"),
        (0.1, 0, "close"),
        (21.2, 20.27, "close"),
        (21.3, 20.27, "different"),
        (-0.59, -0.5, "close"),
        (0.61, 0.5, "different"),
    ],
)
def test_how_near_a_figure_from_data_is(ours, printed, word):
    assert standing.nearness(ours, printed, 0.005) == word


def test_a_convention_fitted_to_all_its_cells_earns_nothing():
    block = pd.DataFrame({"cause": ["c", ""], "fitted_on": True, "alternative_agrees": True})
    judged = standing.blocks(block)[["cells", "counted", "agree", "holds"]]
    assert judged.to_numpy().tolist() == [[1, 0, 0, False]]


def test_stars_count_in_either_tail():
    assert [Figure(0, (-2.5, -3.0)).stars(x) for x in (3, -2.7, -3.1)] == [0, 1, 2]
    assert [Figure(0, (4.6, 6.0)).stars(x) for x in (-7, 5, 7)] == [0, 1, 2]
    assert [Figure(0, (c,)).stars(x) for c, x in ((-2, -2), (2, 2), (0.5, 1))] == [0, 0, 1]


def test_equal_designs_draw_the_same_series():
    root = np.random.SeedSequence(0)
    processes = dgp.ESTAR(-1, 1), dgp.ESTAR(-1.0, 1.0, 0.0), dgp.ESTAR(-1, 1, burn=1)
    one, same, other = (_seed(root, Design(process, 100)).spawn_key for process in processes)
    assert one == same != other


def memory_test(nobs, against, trend="n"):
    fixed = {"summary": "avg", "thresholds": None, "lags": 0, "max_lags": None}
    return LongMemory.configure(nobs, d=0.7, against=against, trend=trend, **fixed)


def short_filter(y, d, lags):
    j = np.arange(lags + 1)
    return np.convolve(y, special.binom(d, j) * (-1.0) ** j)[: len(y)]


def test_a_truncated_process_inverts_the_truncated_filter():
    y = Truncated(-0.3, 20, differences=True).sample(90, rng=0)
    shocks = np.diff(dgp.RandomWalk().sample(90, rng=0), prepend=0)
    assert short_filter(np.diff(y, prepend=0), -0.3, 20) == pytest.approx(shocks)


@pytest.mark.parametrize("against", ["star1", "setar1", "setar3"])
@pytest.mark.parametrize("trend", ["n", "ct"])
def test_the_authors_long_memory_tests(against, trend):
    series = 3 * dgp.ARFI(0.7).sample(150, rng=1) + 1
    y = reference.detrend(series, trend)
    u = short_filter(np.append(0, np.diff(y)), -0.3, 50)[50:]
    x, z = y[49:-1], u - y[50:]
    lower, upper = (
        y.mean() + (end - y.mean()) * np.arange(1, 6) / 6 for end in np.quantile(y, [0.05, 0.95])
    )
    designs = {
        "star1": [[x**3 + z]],
        "setar1": [[x * (abs(x) > abs(r)) + z] for r in upper],
        "setar3": [[x * (x < a), x * (x >= b), z] for a in lower for b in upper],
    }[against]
    expected = np.mean([reference.wald(u, [], [*filter(np.any, terms)]) for terms in designs])
    found = AsRun(memory_test(101, against, trend), 50)(series[None])[0, 0]
    assert found == pytest.approx(expected, rel=1e-8)


def corridor(y):
    shares = np.mean(y < 0) + np.outer([-1, 1], np.linspace(0, 0.5 / len(y) ** 0.2, 8))
    return np.quantile(y, shares.clip(0, 1), method="nearest")


@pytest.mark.parametrize("shift", [0, -99, 99])
def test_the_described_grid_is_a_corridor_of_quantiles_within_the_sample(shift):
    y = dgp.ARFI(0.7).sample(150, rng=1) + shift
    grid = AsDescribed(memory_test(150, "setar3")).grid(y[None])
    assert np.vstack([-grid.below, grid.above]) == pytest.approx(corridor(y))


@pytest.mark.parametrize("against", ["star1", "setar1", "setar3"])
def test_the_long_memory_tests_as_described(against):
    y = dgp.ARFI(0.7).sample(150, rng=1)
    u = reference.fractional_difference(y, 0.7)
    x, z = y[:-1], (y - u)[1:]
    lower, upper = corridor(y)
    designs = {
        "star1": [[x**3 + z]],
        "setar1": [[x * (abs(x) > abs(r)) + z] for r in upper],
        "setar3": [[x * (x < a), x * (x >= b), z] for a in lower for b in upper],
    }[against]
    expected = np.mean([reference.wald(u[1:], [], [*filter(np.any, terms)]) for terms in designs])
    assert AsDescribed(memory_test(150, against))(y[None])[0, 0] == pytest.approx(expected)


@pytest.mark.parametrize("zero_root", [False, True])
def test_the_loss_of_rank_is_that_of_a_pivoted_qr(zero_root):
    walks, lost = dgp.RandomWalk().sample(1_000, 30, rng=2), 0
    for y, (statistic, rank) in zip(walks, WithRankLoss(5, zero_root)(walks), strict=True):
        powers = (y[:-1, None] / np.sqrt(1_000)) ** np.arange(2 * zero_root, 12)
        q, r, _ = linalg.qr(powers, mode="economic", pivoting=True)
        kept = np.diag(r) ** 2 >= 1e-11 * r[0, 0] ** 2
        assert rank == kept.sum()
        # The kernel squares a condition number of up to 10^5.5.
        assert statistic == pytest.approx(reference.wald(np.diff(y), [], [*q.T[kept]]), rel=1e-3)
        lost += not kept.all()
    assert lost > 10


@pytest.mark.parametrize("zero_root", [False, True])
def test_at_full_rank_the_raw_powers_give_f(zero_root):
    y = dgp.RandomWalk().sample(50, rng=2)
    expected = [reference.k_estar(y, 1, zero_root=zero_root), 4 - 2 * zero_root]
    assert WithRankLoss(1, zero_root)(y[None])[0] == pytest.approx(expected)
