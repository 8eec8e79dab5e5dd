"""Long work: it is kept, it shows itself, it blocks nothing else, and it can be stopped.

A timeout here only ends a test that would otherwise hang.
"""

import io
import threading
from concurrent.futures import CancelledError, ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

import nonlintools as nt
from nonlintools._procedures import procedure, simulated
from nonlintools._procedures.record import records
from nonlintools._runtime import progress, threads

Y = nt.dgp.RandomWalk().sample(60, rng=0)
UNUSUAL = partial(nt.adf, Y, lags=[2])


@pytest.fixture
def simulations(tmp_path, monkeypatch):
    """The sizes of the simulations made, with an empty cache and a small budget."""
    made, draw = [], simulated.null_draws
    monkeypatch.setattr(simulated, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr(simulated, "_BUDGET", 0.01)
    monkeypatch.setattr(simulated, "null_draws", lambda *a: made.append(a[1]) or draw(*a))
    simulated._slot.cache_clear()
    yield made
    simulated._slot.cache_clear()


def in_a_new_process(function):
    simulated._slot.cache_clear()
    return function()


def test_a_simulated_null_is_kept_until_the_code_changes(simulations, tmp_path, monkeypatch):
    first, again = UNUSUAL(), in_a_new_process(UNUSUAL)
    assert (first, repr(first), simulations) == (again, repr(again), [10_000])
    (path,) = (tmp_path / "nulls").iterdir()
    path.write_bytes(path.read_bytes()[:-8])
    assert (in_a_new_process(UNUSUAL), len(simulations)) == (first, 2)
    monkeypatch.setattr(simulated, "_CODE", "another release")
    assert (in_a_new_process(UNUSUAL), len(simulations)) == (first, 3)
    assert nt.adf(Y, lags=[3]).critical_values != first.critical_values


def test_a_test_without_a_surface_simulates_its_null(simulations, monkeypatch):
    shipped = nt.kruse(Y, lags=0)
    monkeypatch.setattr(records()["kruse"].procedure, "family", "not built")
    monkeypatch.setattr(simulated, "_shipped", simulated._shipped.__wrapped__)
    result = nt.kruse(Y, lags=0)
    assert "10,000 simulations" in repr(result)
    assert result.pvalue == pytest.approx(shipped.pvalue, abs=0.012)


def test_one_simulation_serves_all_who_need_it_and_blocks_nobody_else(simulations, monkeypatch):
    started, release, draw = threading.Event(), threading.Event(), simulated.null_draws

    def held(tests, *args):
        if tests[0].lags.lags == (2,):
            started.set()
            assert release.wait(120)
        return draw(tests, *args)

    monkeypatch.setattr(simulated, "null_draws", held)
    with ThreadPoolExecutor(3) as pool:
        waiting = [pool.submit(UNUSUAL) for _ in range(2)]
        assert started.wait(120)
        try:
            pool.submit(lambda: (nt.kss(Y), nt.adf(Y, lags=[3]))).result(100)
        finally:
            release.set()
    assert (waiting[0].result(), len(simulations)) == (waiting[1].result(), 2)


@pytest.mark.parametrize(
    ("name", "nobs", "options", "simulated_as"),
    [
        ("adf", 2_000, {"lags": [1, 12]}, (2_000, 12)),
        ("adf", 9_000, {"lags": [1, 12]}, (5_000, 12)),
        ("adf", 2_000, {"max_lags": 9}, (2_000, 9)),
        ("k_estar", 2_000, {"k": 2, "delay": range(1, 13)}, (2_000, 4)),
        ("k_estar", 2_000, {"k": 2, "delay": range(1, 13), "lags": "aic"}, (2_000, 25)),
        ("k_estar", 299, {"k": 5, "delay": range(1, 61)}, (299, 15)),
        ("long_memory", 9_000, {"d": 0.9, "against": "setar1"}, (9_000, 0)),
    ],
)
def test_a_cheaper_test_stands_in_only_where_it_can(name, nobs, options, simulated_as):
    found = simulated._stand_in(records()[name].configure(nobs, **options))
    assert (found.nobs, found.lags.longest) == simulated_as


class Stop(Exception):
    pass


def stop(*args):
    raise Stop


@pytest.mark.parametrize(
    ("target", "call", "words"),
    [
        ((simulated, "null_draws"), lambda y: nt.adf(y, lags=500), "this null distribution"),
        (
            (procedure.Procedure, "bootstrapped"),
            lambda y: nt.adf(y, lags=500, bootstrap=99_999),
            "this bootstrap",
        ),
        (
            (nt.montecarlo.simulation, "collect"),
            lambda y: nt.simulate(nt.dgp.RandomWalk(), partial(nt.hlx, bootstrap=999), 300, 10**6),
            "this simulation",
        ),
    ],
)
def test_many_minutes_are_announced_before_they_start(target, call, words, monkeypatch, capsys):
    monkeypatch.delenv("NONLINTOOLS_QUIET")
    monkeypatch.setattr(progress, "cores", lambda: 2)
    nt.hlx(Y, bootstrap=99)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(*target, stop)
    with pytest.raises(Stop):
        call(nt.dgp.RandomWalk().sample(2_000, rng=0))
    assert f"{words} may take about" in capsys.readouterr().err


class Terminal(io.StringIO):
    def __init__(self, awaited):
        super().__init__()
        self.awaited, self.seen = awaited, threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        if self.awaited in text:
            self.seen.set()
        return super().write(text)


def test_a_bar_appears_and_moves_during_a_long_step(monkeypatch):
    monkeypatch.delenv("NONLINTOOLS_QUIET")
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr("sys.stderr", terminal := Terminal("3/10"))
    with progress.Progress("Outer", 10) as bar, progress.Progress("Inner", 10):
        bar.advance(3)
        assert terminal.seen.wait(60)
    assert "Outer" in terminal.getvalue()
    assert "Inner" not in terminal.getvalue()


def test_short_work_shows_nothing(monkeypatch):
    monkeypatch.delenv("NONLINTOOLS_QUIET")
    monkeypatch.setattr(progress, "DELAY", 600)
    monkeypatch.setattr("sys.stderr", terminal := Terminal(""))
    nt.hlx(Y, bootstrap=99)
    assert terminal.getvalue() == ""


def test_an_interruption_stops_the_workers_within_a_batch(monkeypatch):
    """A batch here is a thousand bootstraps, of which a worker may finish the one in hand."""
    running, interrupted, calls = threading.Event(), threading.Event(), []
    bootstrap = procedure.Procedure.bootstrapped

    def counted(*args):
        calls.append(running.set())
        interrupted.wait(120)
        return bootstrap(*args)

    def ctrl_c(*args):
        assert running.wait(120)
        raise KeyboardInterrupt

    monkeypatch.setattr(procedure.Procedure, "bootstrapped", counted)
    monkeypatch.setattr(threads, "wait", ctrl_c)
    with ThreadPoolExecutor(1) as pool:
        with pytest.raises(KeyboardInterrupt):
            nt.simulate(
                nt.dgp.RandomWalk(), partial(nt.hlx, bootstrap=99), 60, 3_000, executor=pool
            )
        interrupted.set()
    assert len(calls) == 1


def test_a_workers_own_workers_stop_with_it():
    started, left, seen = threading.Event(), threading.Event(), []

    def inner(task):
        started.set()
        left.wait(60)
        with pytest.raises(CancelledError):
            threads.checkpoint()
        seen.append(task)

    def outer(task):
        with ThreadPoolExecutor(1) as pool, threads.in_order(inner, [task], pool) as outcomes:
            return list(outcomes) if task else started.wait(60)

    with ThreadPoolExecutor(2) as pool:
        with threads.in_order(outer, [0, 1], pool) as outcomes:
            next(outcomes)
        left.set()
    assert seen == [1]


@pytest.mark.parametrize("seconds", [0.03, 5])
def test_costly_work_is_cut_up_without_changing_it(seconds, monkeypatch):
    test, batch = records()["kruse"].configure(60), nt.dgp.RandomWalk().sample(60, 7, rng=0)
    expected, sizes, compute = test.compute(batch), [], type(test).compute
    monkeypatch.setattr(type(test), "cost", lambda self: seconds)
    monkeypatch.setattr(type(test), "compute", lambda t, b: sizes.append(len(b)) or compute(t, b))
    assert np.array_equal(test.run(batch), expected)
    assert sizes == ([3, 3, 1] if seconds < 1 else [1] * 7)
