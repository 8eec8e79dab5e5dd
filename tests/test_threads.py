"""Work on other threads: its order, how far it runs ahead, and what happens when it is left."""

import os
import threading
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from unittest import mock

import numpy as np
import pytest

from nonlintools._runtime import threads
from nonlintools._runtime.batches import batches


def finished(function, task):
    future = Future()
    future.set_result(function(task))
    return future


def test_the_cores_are_those_that_the_process_may_use(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", {0: {2, 5, 7}}.get, raising=False)
    monkeypatch.setattr(os, "cpu_count", mock.Mock(side_effect=[8, None]))
    assert threads.cores() == 3
    monkeypatch.delattr(os, "sched_getaffinity")
    assert [threads.cores(), threads.cores()] == [8, 1]


@pytest.mark.parametrize(("cores", "ahead"), [(2, 256), (100, 400)])
def test_tasks_are_sent_only_so_far_ahead_and_come_back_in_order(cores, ahead, monkeypatch):
    monkeypatch.setattr(threads, "cores", lambda: cores)
    executor = mock.Mock(submit=mock.Mock(side_effect=finished))
    with threads.in_order(str, range(500), executor) as outcomes:
        assert (next(outcomes), executor.submit.call_count) == ("0", 1 + ahead)
        assert list(outcomes) == [str(task) for task in range(1, 500)]
    assert not executor.shutdown.called


def test_leaving_cancels_what_is_unfinished():
    futures = [finished(str, 0), Future(), Future()]
    executor = mock.Mock(submit=mock.Mock(side_effect=futures))
    with threads.in_order(str, range(3), executor) as outcomes:
        next(outcomes)
    assert [future.cancelled() for future in futures] == [False, True, True]


def test_its_own_pool_is_shut_down_without_waiting_for_the_work_in_hand(monkeypatch):
    monkeypatch.setattr(ThreadPoolExecutor, "shutdown", shutdown := mock.Mock())
    with threads.in_order(str, []):
        pass
    shutdown.assert_called_once_with(wait=False)


def test_a_stop_applies_to_its_own_task_and_not_to_the_threads_next():
    stop, function = threading.Event(), mock.Mock()
    stop.set()
    with ThreadPoolExecutor(1) as pool:
        refusal = pool.submit(threads._work, (threading.Event(), stop), function, 0).exception()
        assert isinstance(refusal, CancelledError) and not function.called
        assert pool.submit(threads.checkpoint).exception() is None


def test_a_worker_that_waits_for_another_gives_up_with_its_caller(monkeypatch):
    stop = threading.Event()
    waits = [mock.Mock(done=False), mock.Mock(done=True)]
    monkeypatch.setattr(threads, "wait", lambda *_: stop.set() or waits.pop(0))
    with pytest.raises(CancelledError):
        threads._work((stop,), threads._outcome, finished(str, 0))


def test_a_long_call_runs_on_a_thread_that_cannot_keep_the_process_alive():
    thread = threads.abandonable(threading.current_thread)
    assert thread.daemon and thread is not threading.current_thread()
    with pytest.raises(ZeroDivisionError):
        threads.abandonable(lambda: 1 / 0)


@pytest.mark.parametrize(("nobs", "size"), [(10, 1_000), (151, 993), (75_000, 2), (10**6, 1)])
def test_the_batches_on_which_every_seeded_result_depends(nobs, size):
    found = batches(np.random.SeedSequence(0), 2 * size + 1, nobs)
    expected = [(0, 0, size), (1, size, 2 * size), (2, 2 * size, 2 * size + 1)]
    assert [(batch.number, batch.start, batch.stop) for batch in found] == expected


def test_spawned_seeds_give_streams_of_their_own():
    root = np.random.SeedSequence(0)
    found = [b for seed in [root, *root.spawn(2)] for b in batches(seed, 2, 10**6)]
    assert len({batch.generator().random() for batch in found}) == 6
