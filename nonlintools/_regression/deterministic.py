"""What a test takes out of a series before it looks for a pull."""

from dataclasses import dataclass
from typing import Any, Self

from .._checks.options import one_of
from .._runtime.jit import Floats
from .variables import ONE, TIME

TRENDS = ("n", "c", "ct")


@dataclass(frozen=True)
class Deterministic:
    """Nothing, a constant, or a constant and a trend, removed by least squares.

    A test hands every batch to `remove`, its null draws and bootstrap copies included. A subclass
    with other terms, or another way to fit them, therefore needs no change to any kernel.
    """

    trend: str

    @classmethod
    def checked(cls, trend: Any) -> Self:
        return cls(one_of("trend", trend, TRENDS))

    @property
    def count(self) -> int:
        """The number of terms."""
        return TRENDS.index(self.trend)

    @property
    def key(self) -> str:
        """Their name on a response surface."""
        return self.trend

    @property
    def regressors(self) -> tuple[tuple[int, int], ...]:
        """The terms, for a test that keeps them in its regression."""
        return ((ONE, 0), (TIME, 0))[: self.count]

    @property
    def as_regressors(self) -> str:
        return ("no constant", "constant", "constant and trend")[self.count]

    @property
    def as_removed(self) -> str:
        return ("raw data", "demeaned", "detrended")[self.count]

    def remove(self, batch: Floats) -> tuple[Floats, int]:
        """The batch, and the powers of time that a kernel has still to remove as it loads it."""
        return batch, self.count


NOTHING, CONSTANT = Deterministic("n"), Deterministic("c")
