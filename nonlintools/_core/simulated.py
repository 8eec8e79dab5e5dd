"""Tests whose null distribution is known only by simulation."""

import threading
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Self

import numpy as np

from .batches import Batch, batches, in_order
from .jit import Floats
from .null import Null, Tabulated
from .procedure import STATISTIC, Procedure
from .surfaces import LONGEST, Point, look_up

SEED = 20_030_359
_MOST_DRAWS, _FEWEST_DRAWS = 200_000, 50_000
_WORK = 600_000_000  # observations times regressions: a few seconds
_LOCK = threading.RLock()  # threads that need one distribution wait for a single simulation


@dataclass(frozen=True)
class SimulatedProcedure(Procedure):
    """A test that takes its distribution from a shipped surface, or else simulates it."""

    @abstractmethod
    def null_sample(self, rng: np.random.Generator, reps: int) -> Floats:
        """Series from the Gaussian null."""

    @abstractmethod
    def point(self) -> Point | None:
        """The place on a surface that covers these options, if one does."""

    def regressions(self) -> int:
        """How many regressions one statistic costs."""
        return 1

    def longest(self) -> int:
        """The length whose distribution serves for any longer series."""
        return LONGEST

    def shortened(self, nobs: int) -> Self:
        """The same test for a shorter series."""
        return replace(self, nobs=nobs)

    def null(self, row: Floats) -> Null:
        return distribution(self)


def _statistics(procedures: Sequence[SimulatedProcedure], batch: Batch) -> Floats:
    series = procedures[0].null_sample(batch.generator(), batch.size)
    return np.array([procedure.compute(series)[:, STATISTIC] for procedure in procedures])


def null_draws(
    procedures: Sequence[SimulatedProcedure], reps: int, root: np.random.SeedSequence
) -> Floats:
    """The statistics of tests that share a null, on the same series: a row for each test."""
    work = batches(root, reps, procedures[0].nobs)
    draws = np.hstack(list(in_order(partial(_statistics, procedures), work)))
    if np.isnan(draws).any():
        raise ValueError(
            "With these options the test regression is singular for some series from the null, "
            "so it has no p-value. Use fewer lags or a longer series."
        )
    return draws


@lru_cache(maxsize=4096)
def _distribution(procedure: SimulatedProcedure) -> Tabulated:
    if point := procedure.point():
        return look_up(point, procedure.sign, procedure.nobs)
    if procedure.nobs > procedure.longest():
        return _distribution(procedure.shortened(procedure.longest()))
    affordable = _WORK // (procedure.nobs * procedure.regressions())
    fewest = _FEWEST_DRAWS if procedure.nobs <= LONGEST else _FEWEST_DRAWS // 10
    reps = max(fewest, min(_MOST_DRAWS, affordable // 10_000 * 10_000))
    draws = null_draws([procedure], reps, np.random.SeedSequence(SEED))[0]
    source = f"finite-sample distribution for T = {procedure.nobs:,} ({reps:,} simulations)"
    return Tabulated.from_draws(draws, procedure.sign, source)


def distribution(procedure: SimulatedProcedure) -> Tabulated:
    """The null distribution, the same in every process, and kept for the rest of this one."""
    with _LOCK:
        return _distribution(procedure)
