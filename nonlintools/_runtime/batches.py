"""Replications in fixed batches, so that no number depends on who computes it, or when."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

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
