"""Replications in fixed batches, so that no number depends on who computes it, or when."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack
from typing import NamedTuple, TypeVar

import numpy as np

_Task = TypeVar("_Task")
_Outcome = TypeVar("_Outcome")

# A batch of about a megabyte stays in a core's cache. Changing this changes every seeded result.
_VALUES = 150_000
_MOST_SERIES = 1_000


class Batch(NamedTuple):
    """Replications `start` to `stop`, with a random stream of their own."""

    root: np.random.SeedSequence
    number: int
    start: int
    stop: int

    @property
    def size(self) -> int:
        return self.stop - self.start

    def generator(self) -> np.random.Generator:
        child = np.random.SeedSequence(
            self.root.entropy, spawn_key=(*self.root.spawn_key, self.number)
        )
        return np.random.Generator(np.random.SFC64(child))


def batches(root: np.random.SeedSequence, reps: int, nobs: int) -> Iterator[Batch]:
    """Split `reps` series of length `nobs`."""
    size = max(1, min(_MOST_SERIES, _VALUES // nobs))
    for number, start in enumerate(range(0, reps, size)):
        yield Batch(root, number, start, min(start + size, reps))


def cores() -> int:
    """The number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_order(
    function: Callable[[_Task], _Outcome], tasks: Iterable[_Task], executor: Executor | None = None
) -> Iterator[_Outcome]:
    """Map over `tasks`, on all cores by default, with a bounded number of them under way."""
    pending: deque[Future[_Outcome]] = deque()
    window = max(256, 4 * cores())
    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(cores()))
        try:
            for task in tasks:
                pending.append(pool.submit(function, task))
                if len(pending) > window:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            for future in pending:
                future.cancel()
