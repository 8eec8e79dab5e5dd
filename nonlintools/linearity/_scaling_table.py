"""Simulate the constant b of a W* test at every level, from long random walks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from .._nulls.distributions import GRID
from .._procedures.record import Options, Record
from .._procedures.surface_fitting import SEED, crossed
from .._runtime.batches import Batch, batches
from .._runtime.jit import Floats
from .._runtime.threads import in_order
from ..dgp import RandomWalk
from .scaled import ScaledProcedure, implied_b

_NOBS, _REPS = 2_000, 400_000


def _unscaled(test: ScaledProcedure, batch: Batch) -> Floats:
    return test.unscaled(RandomWalk().sample(_NOBS, batch.size, batch.generator()))


@dataclass(frozen=True)
class ScalingTable:
    """A curve for each combination of `options`."""

    options: Mapping[str, Sequence[Any]] = field(default_factory=dict)

    group = "scaling"

    def build(self, record: Record, share: float) -> dict[str, Any]:
        reps, curves = int(share * _REPS), {}
        for options in crossed(self.options):
            test = record.configure(_NOBS, lags=1, **options)
            work = batches(np.random.SeedSequence(SEED), reps, _NOBS)
            with in_order(partial(_unscaled, test), work) as outcomes:
                rows = np.vstack(list(outcomes))
            curves[test.key] = [
                round(float(np.quantile(implied_b(rows, test.df, level), 1 - level)), 4)
                for level in GRID
            ]
        about = {"seed": SEED, "replications": {_NOBS: reps}, "levels": GRID.tolist()}
        return {record.name: about | {"b": curves}}

    def audited(self, nobs: int) -> Iterator[Options]:
        """Nothing: the p-values are asymptotic."""
        return iter(())
