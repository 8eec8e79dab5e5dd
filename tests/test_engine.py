"""What a simulation measures on a batch, and how it hands out the batches."""

from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import nullcontext
from functools import partial
from unittest import mock

import numpy as np
import pytest

import nonlintools as nt
from nonlintools._reports.result import entry_of
from nonlintools.montecarlo import engine

WALK, ROOT = nt.dgp.RandomWalk(), np.random.SeedSequence(0)
SERIES = WALK.sample(50, 3, rng=0)


def test_both_routes_give_the_statistic_the_pvalue_and_its_floor():
    expected = np.array(
        [(r.statistic, r.pvalue, entry_of(r).bounds[0]) for r in map(nt.kss, SERIES)]
    )
    for measure in (engine.measure_for(nt.kss, 50), engine.OneByOne(nt.kss)):
        assert measure(SERIES, None) == pytest.approx(expected)
    plain = engine.OneByOne(np.max)(SERIES, None)
    assert np.array_equal(plain, [(y.max(), np.nan, 0) for y in SERIES], equal_nan=True)


@pytest.mark.parametrize("bootstrap", [0, 99])
def test_one_degenerate_series_is_named_before_any_pvalue_is_sought(bootstrap, monkeypatch):
    series = np.array([SERIES[0], np.ones(50), SERIES[1]])
    monkeypatch.setattr(engine, "sample_in_pieces", lambda *_: series)
    job = engine.Job(WALK, {"a": engine.measure_for(partial(nt.kss, bootstrap=bootstrap), 50)}, 50)
    with pytest.raises(ValueError, match="'a' fails on replication 1: either the process is"):
        engine.collect(job, 3, ROOT)


def test_a_users_function_can_be_stopped_between_two_series(monkeypatch):
    monkeypatch.setattr(engine, "checkpoint", mock.Mock(side_effect=[None, InterruptedError]))
    function = mock.Mock(return_value=1.0)
    with pytest.raises(InterruptedError):
        engine.OneByOne(function)(SERIES, None)
    assert function.call_count == 1


@pytest.mark.parametrize(
    ("kind", "tests", "sizes"),
    [
        (None, [nt.hml], [1, 1, 1, 1]),
        (ThreadPoolExecutor, [nt.hml], [1, 1, 1, 1]),
        (ThreadPoolExecutor, [np.mean], [1, 1, 1, 1]),
        (Executor, [nt.hml], [3, 1]),
        (Executor, [nt.hml, np.mean], [1, 1, 1, 1]),
    ],
)
def test_only_quick_batches_for_another_process_are_grouped(kind, tests, sizes, monkeypatch):
    monkeypatch.setattr(engine, "in_order", in_order := mock.Mock(return_value=nullcontext([])))
    measures = {test: engine.measure_for(test, 10**6) for test in tests}
    executor = kind and kind()
    engine.collect(engine.Job(WALK, measures, 10**6), 4, ROOT, executor)
    _, groups, used = in_order.call_args.args
    assert ([len(group) for group in groups], used) == (sizes, executor)


def test_one_function_of_the_users_keeps_all_the_work_on_the_callers_thread(monkeypatch):
    monkeypatch.setattr(engine, "in_order", in_order := mock.Mock())
    monkeypatch.setattr(engine, "Progress", progress := mock.MagicMock())
    progress.return_value.__exit__.return_value = False
    measures = {test: engine.measure_for(test, 50_000) for test in (nt.hlx, np.mean)}
    found = engine.collect(engine.Job(WALK, measures, 50_000), 4, ROOT)
    assert ([out.shape for out in found.values()], in_order.called) == ([(4, 3)] * 2, False)
    progress.assert_called_once_with("Simulating", 4, shown=False)
    advance = progress.return_value.__enter__.return_value.advance
    assert advance.call_args_list == [mock.call(3), mock.call(1)]
