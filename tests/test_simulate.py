import subprocess
import sys
import threading
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
import pytest
from catalogue import TESTS
from distributed import Client, LocalCluster

import nonlintools as nt
from nonlintools.cli import main

PROCESS = nt.dgp.ESTAR(-1, nt.dgp.Uniform(0.001, 0.01), burn=50)
SOME = {"tau": nt.kruse, "hlx": nt.hlx}


def test_batches_give_what_single_calls_give():
    compiled = nt.simulate(PROCESS, TESTS, 90, 30, rng=1)
    wrapped = {name: lambda y, test=test: test(y) for name, test in TESTS.items()}
    single = nt.simulate(PROCESS, wrapped, 90, 30, rng=1)
    pd.testing.assert_frame_equal(compiled.statistics, single.statistics)
    pd.testing.assert_frame_equal(compiled.pvalues, single.pvalues)


def test_threads_do_not_matter_and_seeds_do():
    tests = SOME | {"bootstrap": partial(nt.kss, lags=0, bootstrap=99)}
    run = partial(nt.simulate, PROCESS, tests, 400, 800)
    expected = run(rng=5)
    for threads in (1, 3):
        with ThreadPoolExecutor(threads) as pool:
            again = run(rng=5, executor=pool)
        assert again.statistics.equals(expected.statistics)
        assert again.pvalues.equals(expected.pvalues)
    assert not run(rng=6).statistics.equals(expected.statistics)
    assert expected.statistics["tau"].is_unique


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
        run(100_000, executor=pool)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30e6  # the series would take 240 MB


def test_progress_bar(capsys):
    nt.simulate(PROCESS, nt.adf, 50, 100, progress=True)
    assert "series" in capsys.readouterr().err


def test_importing_compiles_and_draws_nothing():
    code = (
        "import sys, nonlintools; from nonlintools._regression.linalg import dot;"
        "print(dot.signatures, {'matplotlib', 'ipywidgets'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[] set()\n"


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        yield client


def test_dask_gives_the_same_numbers(client):
    run = partial(nt.simulate, PROCESS, SOME, 200, 30_000, rng=2)
    assert run(executor=client.get_executor()).statistics.equals(run().statistics)


def test_replicate_on_a_scheduler(client, tmp_path):
    command = ["replicate", "kruse2008", "3", "--reps", "200", "--output"]
    assert main([*command, str(tmp_path / "a")]) == 0
    assert main([*command, str(tmp_path / "b"), "--scheduler", client.scheduler.address]) == 0
    here, there = ((tmp_path / name / "kruse2008_table3.csv").read_text() for name in "ab")
    assert here == there


def test_a_lost_worker_changes_nothing(client):
    run = partial(nt.simulate, PROCESS, SOME, 300, 200_000, rng=3)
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
