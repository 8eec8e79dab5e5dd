"""Tests whose null distribution is known only by simulation.

A distribution comes from a shipped surface, from this process' memory, from the user's cache
folder, or from a simulation, in that order. Its size depends on the options alone, so a p-value is
the same on every machine.
"""

import threading
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any, Protocol, Self

import numpy as np

from .._checks.errors import Untestable
from .._nulls.distributions import GRID, Null, Tabulated
from .._nulls.surfaces import LONGEST, Point, look_up
from .._runtime.batches import Batch, batches
from .._runtime.cache import Shelf, cache_folder, source_digest
from .._runtime.jit import Floats
from .._runtime.progress import Progress, announce
from .._runtime.threads import PATIENCE, checkpoint, in_order
from .procedure import STATISTIC, Procedure

SEED = 20_030_359
# With the fewest draws, a 5% test's true level has a standard error of 0.22 points.
_MOST_DRAWS, _FEWEST_DRAWS, _FEWEST_IF_LONG = 200_000, 10_000, 5_000
_BUDGET = 6.0  # seconds of one slow core
_DRAWING = 25e-9  # seconds for each observation
_CACHE_LIMIT = 1_000_000  # bytes: some 3,000 distributions
_CODE = source_digest("**/*.py")


class Source(Protocol):
    """A process."""

    def sample(self, nobs: int, reps: int | None = None, rng: Any = None) -> Floats: ...


@dataclass(frozen=True)
class SimulatedProcedure(Procedure):
    """A test that takes its distribution from a shipped surface, or else simulates it."""

    @abstractmethod
    def null_process(self) -> Source:
        """The Gaussian null."""

    def point(self) -> Point | None:
        """The place of these options on a surface, which need not have been built yet."""
        return None

    def longest(self) -> int:
        """The length whose distribution serves for any longer series."""
        return LONGEST

    def cheaper(self) -> Self:
        """A test with all but the same null distribution, if there is one that costs less."""
        return self

    def shortened(self, nobs: int) -> Self:
        """The same test for a shorter series."""
        return replace(self, nobs=nobs)

    def null(self, row: Floats) -> Null:
        return distribution(self)

    @classmethod
    def statistics(cls, procedures: Sequence[Any], batch: Floats) -> Floats:
        """A row for each of several procedures of this kind. Override this to share their work."""
        return np.array([procedure.run(batch)[:, STATISTIC] for procedure in procedures])


def _statistics(procedures: Sequence[SimulatedProcedure], batch: Batch) -> Floats:
    first = procedures[0]
    series = first.null_process().sample(first.nobs, batch.size, batch.generator())
    return first.statistics(procedures, series)


def null_draws(
    procedures: Sequence[SimulatedProcedure], reps: int, root: np.random.SeedSequence
) -> Floats:
    """The statistics of tests that share a null, on the same series: a row for each test."""
    work, draws = batches(root, reps, procedures[0].nobs), []
    with (
        Progress("Simulating the null distribution", reps) as progress,
        in_order(partial(_statistics, procedures), work) as outcomes,
    ):
        for outcome in outcomes:
            if np.isnan(outcome).any():
                raise Untestable(
                    "With these options the test regression is singular for some series from the "
                    "null, so it has no p-value. Use fewer lags or a longer series."
                )
            draws.append(outcome)
            progress.advance(outcome.shape[1])
    return np.hstack(draws)


def _seconds(procedure: SimulatedProcedure) -> float:
    return procedure.cost() + _DRAWING * procedure.nobs


def _stand_in(procedure: SimulatedProcedure) -> SimulatedProcedure:
    """The test whose distribution is simulated."""
    if procedure.nobs > procedure.longest():
        procedure = procedure.shortened(procedure.longest())
    return procedure.cheaper() if _FEWEST_DRAWS * _seconds(procedure) > _BUDGET else procedure


def _simulated(procedure: SimulatedProcedure) -> Tabulated:
    fewest = _FEWEST_DRAWS if procedure.nobs <= LONGEST else _FEWEST_IF_LONG
    reps = max(fewest, min(_MOST_DRAWS, int(_BUDGET / _seconds(procedure)) // 5_000 * 5_000))
    source = f"finite-sample distribution for T = {procedure.nobs:,} ({reps:,} simulations)"
    shelf = Shelf(cache_folder() / "nulls", ".null", _CACHE_LIMIT)
    key = repr([procedure, reps, SEED, _CODE, np.__version__])
    if kept := shelf.get(key):
        values = np.frombuffer(kept, "<f8")
        return Tabulated(values, procedure.sign, source, len(GRID) - len(values))
    remedy = "It is done once and kept. A bootstrap of 999 draws, or fewer lags, would be quicker."
    announce("simulating this null distribution", reps * _seconds(procedure), remedy)
    draws = null_draws([procedure], reps, np.random.SeedSequence(SEED))[0]
    null = Tabulated.from_draws(draws, procedure.sign, source)
    shelf.put(key, null.values.astype("<f8").tobytes())
    return null


class _Slot:
    """One distribution. Threads that need it wait for a single simulation, and no others wait."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.null: Tabulated | None = None


_SLOTS_LOCK = threading.Lock()


@lru_cache(maxsize=4096)
def _slot(procedure: SimulatedProcedure) -> _Slot:
    return _Slot()


@lru_cache(maxsize=4096)
def _shipped(procedure: SimulatedProcedure) -> Tabulated | None:
    point = procedure.point()
    return look_up(point, procedure.sign, procedure.nobs) if point else None


def distribution(procedure: SimulatedProcedure) -> Tabulated:
    """The null distribution."""
    if null := _shipped(procedure):
        return null
    procedure = _stand_in(procedure)
    with _SLOTS_LOCK:
        slot = _slot(procedure)
    while not slot.lock.acquire(timeout=PATIENCE):
        checkpoint()
    try:
        slot.null = slot.null or _simulated(procedure)
        return slot.null
    finally:
        slot.lock.release()
