"""What the tests with a unit root for their null have in common."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from .._core.bootstrap import unit_root_model
from .._core.jit import Floats
from .._core.lags import SEARCHES, Lags, parse_lags
from .._core.options import TRENDS
from .._core.procedure import LAGS, STATISTIC, Resampler
from .._core.regression import design, pruned_lags
from .._core.simulated import SimulatedProcedure
from ..dgp import RandomWalk

UNIT_ROOT = "unit root"
TREND_WORDS = {"n": "raw data", "c": "demeaned", "ct": "detrended"}


def unit_root_lags(lags: Any, max_lags: Any, nobs: int, terms: int, reach: int = 1) -> Lags:
    """Check the lag options of a unit-root test, which may also prune."""
    return parse_lags(lags, max_lags, nobs, terms=terms, reach=reach, searches=(*SEARCHES, "prune"))


@dataclass(frozen=True)
class UnitRootProcedure(SimulatedProcedure):
    """A regression of Δy on its own lags and on functions of the level."""

    trend: str
    lags: Lags

    def null_sample(self, rng: np.random.Generator, reps: int) -> Floats:
        return RandomWalk().sample(self.nobs, reps, rng)

    def _chosen(self, y: Floats, row: Floats) -> tuple[int, ...]:
        if self.lags.rule != "prune":
            return self.lags.chosen(row[LAGS])
        return tuple(pruned_lags(y, TRENDS[self.trend], design(self.nobs, (), self.lags)).tolist())

    def lags_used(self, y: Floats, row: Floats) -> int | tuple[int, ...]:
        return self._chosen(y, row) if self.lags.rule == "prune" else self.lags.reported(row[LAGS])

    def resampler(self, y: Floats, row: Floats) -> Resampler:
        return unit_root_model(y, self._chosen(y, row), TRENDS[self.trend])


@dataclass(frozen=True)
class DelayedProcedure(UnitRootProcedure):
    """A test with a delay. Given several, its statistic is the most extreme of theirs."""

    delays: tuple[int, ...]

    parts: ClassVar[tuple[str, ...]] = ("delay",)

    @abstractmethod
    def at_delay(self, batch: Floats, delay: int, out: Floats) -> None:
        """Run the kernel for one delay."""

    def compute(self, batch: Floats) -> Floats:
        best = None
        for delay in self.delays:
            out = self.blank(len(batch))
            out[:, -1] = delay
            self.at_delay(batch, delay, out)
            if best is None:
                best = out
            else:
                gain = self.sign * (out[:, STATISTIC] - best[:, STATISTIC])
                replaced = (gain > 0) | np.isnan(out[:, STATISTIC])
                best[replaced] = out[replaced]
        assert best is not None
        return best

    def components(self, row: Floats) -> dict[str, Any]:
        return {"delay": int(row[-1])}

    def regressions(self) -> int:
        return len(self.delays)

    def delay_words(self) -> str:
        if len(self.delays) == 1:
            return f"delay {self.delays[0]}"
        return f"best of {len(self.delays)} delays from {self.delays[0]} to {self.delays[-1]}"
