import subprocess
import sys
import threading
import time
import tracemalloc
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from functools import partial
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from catalogue import TESTS
from making import configured, stream, walks

import nonlintools as nt
from nonlintools._runtime import batches
from nonlintools.cli import main
from nonlintools.montecarlo import engine, simulation

PROCESS = nt.dgp.ESTAR(-1, nt.dgp.Uniform(0.001, 0.01), burn=50)
SOME = {"tau": nt.kruse, "hlx": nt.hlx}


def test_batches_give_what_single_calls_give():
    """But for a bootstrap, whose seeds come from the batch."""
    tests = {name: test for name, test in TESTS.items() if "bootstrap" not in test.keywords}
    compiled = nt.simulate(PROCESS, tests, 90, 30, rng=1)
    wrapped = {name: lambda y, test=test: test(y) for name, test in tests.items()}
    single = nt.simulate(PROCESS, wrapped, 90, 30, rng=1)
    pd.testing.assert_frame_equal(compiled.statistics, single.statistics)
    pd.testing.assert_frame_equal(compiled.pvalues, single.pvalues)


def test_threads_do_not_matter_and_seeds_do(monkeypatch):
    monkeypatch.setattr(batches, "_MOST_SERIES", 10)
    tests = SOME | {"bootstrap": partial(nt.kss, lags=0, bootstrap=99)}
    run = partial(nt.simulate, PROCESS, tests, 60, 45)
    expected = run(rng=5)
    for threads in (1, 3):
        with ThreadPoolExecutor(threads) as pool:
            again = run(rng=5, executor=pool)
        assert again.statistics.equals(expected.statistics)
        assert again.pvalues.equals(expected.pvalues)
    assert not run(rng=6).statistics.equals(expected.statistics)
    assert expected.statistics["tau"].is_unique


def test_each_batch_has_its_own_stream():
    run = nt.simulate(nt.dgp.RandomWalk(), lambda y: y[-1], 1_000, 160, rng=3)
    last = [stream(3, i).standard_normal((n, 1_000)).sum(axis=1) for i, n in enumerate((150, 10))]
    assert run.statistics["<lambda>"].tolist() == pytest.approx(np.concatenate(last))
    assert run.statistics.index.name == "replication"
    assert repr(run) == "<Simulation: 160 replications of <lambda>>"
    with pytest.raises(ValueError, match="None of the tests returned a p-value"):
        run.rejection_rate()
    root = np.random.SeedSequence(0)
    assert [batch.size for batch in batches.batches(root, 2, 200_000)] == [1, 1]


def test_each_bootstrap_takes_its_seed_from_the_batch_whatever_its_companions():
    test = partial(nt.adf, lags=0, bootstrap=99)
    run = nt.simulate(nt.dgp.RandomWalk(), {"a": test, "b": test}, 50, 4, rng=3)
    rng = stream(3, 0)
    expected = [test(y, rng=rng).pvalue for y in rng.standard_normal((4, 50)).cumsum(axis=1)]
    assert run.pvalues["a"].tolist() == run.pvalues["b"].tolist() == expected


def test_a_function_cannot_spoil_the_series_for_the_next_and_runs_in_the_callers_thread():
    def spoil(y):
        y[:] = 0
        return threading.current_thread() is threading.main_thread()

    run = nt.simulate(nt.dgp.RandomWalk(), {"spoil": spoil, "sum": np.sum}, 20, 3, rng=0)
    assert run.statistics["sum"].tolist() == pytest.approx(walks(0, 3, 20).sum(axis=1))
    assert run.statistics["spoil"].tolist() == [1, 1, 1]


def test_a_pvalue_at_the_level_rejects():
    pvalues = iter([0, 0.05, 0.06, 1])
    run = nt.simulate(PROCESS, lambda y: SimpleNamespace(statistic=1, pvalue=next(pvalues)), 1, 4)
    assert (run.rejection_rate().item(), run.standard_error().item()) == (0.5, 0.25)


def test_only_a_partial_with_keywords_is_compiled():
    inner = partial(nt.k_estar, k=1, lags=1)
    inner.note = "An attribute stops Python from merging nested partials."
    measure = engine.measure_for(partial(inner, lags=2, bootstrap=199), 80)
    assert measure == engine.Compiled(configured(nt.k_estar, 80, k=1, lags=2), 199)
    assert engine.measure_for(nt.hml, 80).draws == 0
    assert isinstance(engine.measure_for(partial(nt.adf, np.zeros(3)), 80), engine.OneByOne)
    assert list(nt.simulate(PROCESS, partial(nt.kss, lags=0), 50, 1).statistics) == ["kss"]


@pytest.mark.parametrize(
    ("test", "reps", "sizes"),
    [
        (nt.hml, 7, [4, 3]),
        (nt.hml, 45, [20, 20, 5]),
        (np.mean, 3, [1, 1, 1]),
        (partial(nt.adf, bootstrap=99), 3, [1, 1, 1]),
    ],
)
def test_another_process_gets_quick_batches_several_at_a_time(test, reps, sizes):
    sent = []

    class Elsewhere(Executor):
        def submit(self, job, group):
            sent.append(len(group))
            future = Future()
            future.set_result([(batch, [np.ones((batch.size, 3))]) for batch in group])
            return future

    nt.simulate(PROCESS, test, 1_000_000, reps, executor=Elsewhere())
    assert sent == sizes


def test_a_long_wait_is_announced_unless_it_is_elsewhere_or_unwanted(monkeypatch):
    said = []
    monkeypatch.setattr(simulation, "announce", lambda what, seconds, remedy: said.append(seconds))
    tests = {"a": partial(nt.adf, bootstrap=99), "b": nt.hml, "c": np.mean}
    with ThreadPoolExecutor(1) as pool:
        for options in ({}, {"progress": False}, {"executor": pool}):
            nt.simulate(PROCESS, tests, 50, 2, **options)
    each = 100 * configured(nt.adf, 50).cost() + configured(nt.hml, 50).cost()
    assert said == [pytest.approx(2 * each)]


def test_a_failure_names_its_replication():
    values = iter([0.0] * 152 + [np.inf] * 8)
    with pytest.raises(ValueError, match="replication 152: the function returned NaN or infinity"):
        nt.simulate(PROCESS, lambda y: next(values), 1_000, 160)


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"tests": {}}, "tests must be"),
        ({"tests": [nt.adf]}, "tests must be"),
        ({"tests": {"a": nt.adf, "b": 1}}, "tests must be"),
        ({"tests": lambda y: "text"}, "returned a str"),
        ({"nobs": 0}, "nobs must be a whole number from 1 to 10,000,000"),
        ({"reps": 0}, "reps must be a whole number from 1 to 100,000,000"),
        ({"executor": 2}, "executor must be"),
    ],
)
def test_bad_arguments(changed, message):
    with pytest.raises(ValueError, match=message):
        nt.simulate(PROCESS, **{"tests": nt.adf, "nobs": 50, "reps": 2} | changed)


def test_rates_and_their_errors():
    run = nt.simulate(PROCESS, {"tau": nt.kruse, "mean": np.mean}, 100, 500, rng=0)
    rate = (run.pvalues["tau"] <= 0.1).mean()
    assert run.rejection_rate(0.1).to_dict() == {"tau": rate}
    assert run.standard_error(0.1)["tau"] == pytest.approx((rate * (1 - rate) / 500) ** 0.5)


@pytest.mark.parametrize(
    ("process", "test", "message"),
    [
        (nt.dgp.ARIMA(1.2), nt.kruse, "explosive"),
        (nt.dgp.ESTAR(nt.dgp.Uniform(-1, 0.5), 1), nt.kruse, "explosive"),
        (PROCESS, lambda y: np.nan if y[0] > 1 else 0, r"replication \d+"),
        (PROCESS, nt.k_estar, "missing a required argument"),
        (PROCESS, partial(nt.adf, trend="x"), "trend"),
        (nt.dgp.RandomWalk, nt.adf, "must be a process"),
    ],
)
def test_no_replication_is_dropped(process, test, message):
    with pytest.raises(ValueError, match=message):
        nt.simulate(process, test, 300, 200, rng=0)


def test_memory_holds_the_statistics_and_not_the_series():
    run = partial(nt.simulate, nt.dgp.RandomWalk(), partial(nt.kruse, lags=0), 300, rng=0)
    run(10)
    tracemalloc.start()
    with ThreadPoolExecutor(2) as pool:
        run(40_000, executor=pool)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30e6  # the series would take 96 MB


def test_progress_bar(capsys):
    nt.simulate(PROCESS, nt.adf, 50, 100, progress=True)
    assert "series" in capsys.readouterr().err


@pytest.mark.slow
def test_importing_compiles_and_draws_nothing():
    code = (
        "import sys, nonlintools; from nonlintools._regression.linalg import dot;"
        "print(dot.signatures, {'matplotlib', 'ipywidgets', 'scipy.stats'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[] set()\n"


@pytest.fixture(scope="module")
def client():
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        yield client


@pytest.mark.slow
def test_dask_gives_the_same_numbers(client):
    run = partial(nt.simulate, PROCESS, SOME, 200, 12_000, rng=2)
    assert run(executor=client.get_executor()).statistics.equals(run().statistics)


@pytest.mark.slow
def test_replicate_on_a_scheduler(client, tmp_path):
    command = ["replicate", "kruse2008", "3", "--reps", "200", "--output"]
    assert main([*command, str(tmp_path / "a")]) == 0
    assert main([*command, str(tmp_path / "b"), "--scheduler", client.scheduler.address]) == 0
    here, there = ((tmp_path / name / "kruse2008_table3.csv").read_text() for name in "ab")
    assert here == there


@pytest.mark.slow
def test_a_lost_worker_changes_nothing(client):
    run = partial(nt.simulate, PROCESS, SOME, 300, 60_000, rng=3)
    victim, lost_while_busy = client.cluster.workers[0], threading.Event()

    def kill_when_busy():
        for _ in range(6_000):
            if len(client.processing().get(victim.worker_address, ())) > 1:
                victim.process.process._process.kill()  # the worker that this cluster started
                return lost_while_busy.set()
            time.sleep(0.01)

    killer = threading.Thread(target=kill_when_busy)
    killer.start()
    survived = run(executor=client.get_executor())
    killer.join()
    assert lost_while_busy.is_set()
    assert survived.statistics.equals(run().statistics)
