"""Work on all cores that stops promptly when its caller does.

Ctrl-C reaches only the main thread, and only between compiled calls. So work is cut into short
pieces, and a worker asks between two of them whether anyone still wants the answer.
"""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any, TypeVar

_Task = TypeVar("_Task")
_Outcome = TypeVar("_Outcome")

PATIENCE = 0.1  # the seconds for which anything waits, or computes, without a checkpoint

# One event for each caller on whose behalf this thread is working.
_STOPS: ContextVar[tuple[threading.Event, ...]] = ContextVar("stops", default=())


def cores() -> int:
    """The number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def checkpoint() -> None:
    """Give up if the caller has."""
    for stop in _STOPS.get():
        if stop.is_set():
            raise CancelledError


def _work(stops: tuple[threading.Event, ...], function: Callable[[Any], Any], task: Any) -> Any:
    token = _STOPS.set(stops)
    try:
        checkpoint()
        return function(task)
    finally:
        _STOPS.reset(token)


def _outcome(future: Future[_Outcome]) -> _Outcome:
    while not wait([future], PATIENCE).done:
        checkpoint()
    return future.result()


@contextmanager
def in_order(
    function: Callable[[_Task], _Outcome], tasks: Iterable[_Task], executor: Executor | None = None
) -> Iterator[Iterator[_Outcome]]:
    """Map over `tasks`, on all cores by default. Leaving the block abandons what is unfinished."""
    pending: deque[Future[_Outcome]] = deque()
    pool, stop = executor or ThreadPoolExecutor(cores()), threading.Event()
    if isinstance(pool, ThreadPoolExecutor):
        function = partial(_work, (*_STOPS.get(), stop), function)

    def outcomes() -> Iterator[_Outcome]:
        for task in tasks:
            pending.append(pool.submit(function, task))
            if len(pending) > max(256, 4 * cores()):
                yield _outcome(pending.popleft())
        while pending:
            yield _outcome(pending.popleft())

    try:
        yield outcomes()
    finally:
        stop.set()
        for future in pending:
            future.cancel()
        if executor is None:
            pool.shutdown(wait=False)


def abandonable(function: Callable[[], _Outcome]) -> _Outcome:
    """Make one long compiled call on a thread that can be left behind."""
    future: Future[_Outcome] = Future()

    def call() -> None:
        try:
            future.set_result(function())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=call, daemon=True).start()
    return _outcome(future)
