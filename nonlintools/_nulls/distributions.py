"""Null distributions. Each gives both p-values and critical values, so the two cannot disagree."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from scipy import special

from .._runtime.jit import Floats

LEVELS = {"1%": 0.01, "5%": 0.05, "10%": 0.10}
_USUAL_LEVELS = np.array(list(LEVELS.values()))

# The tail probabilities at which a simulated distribution is kept. Between them the statistic is
# close to linear in the normal quantile of the probability, and is interpolated on that scale.
_TAIL = [0.0001, 0.0002, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.015, 0.025, 0.035, 0.05, 0.075]
_TAIL += [0.1, 0.15, 0.2, 0.25, 0.3, 0.4]
GRID = np.array([*_TAIL, 0.5, *(round(1 - p, 4) for p in reversed(_TAIL[3:]))])
_PROBITS = special.ndtri(GRID)


class Null(Protocol):
    """What a result needs from the distribution of its statistic under the null hypothesis."""

    @property
    def source(self) -> str:
        """Where the p-value comes from, in words."""

    @property
    def bounds(self) -> tuple[float, float]:
        """The smallest and largest p-values that the distribution can tell apart."""

    def pvalue(self, statistic: Any) -> Any:
        """The probability of a statistic at least as extreme."""

    def critical(self, level: Any) -> Any:
        """The value beyond which a test at this level rejects."""


def critical_values(null: Null) -> dict[str, float]:
    """The critical values at 1, 5 and 10%."""
    return dict(zip(LEVELS, null.critical(_USUAL_LEVELS).tolist(), strict=True))


@dataclass(frozen=True)
class ChiSquare:
    """The upper tail of χ² with `df` degrees of freedom."""

    df: int
    bounds = (0.0, 1.0)

    @property
    def source(self) -> str:
        return f"asymptotic chi-square({self.df})"

    def pvalue(self, statistic: Any) -> Any:
        return special.chdtrc(self.df, statistic)

    def critical(self, level: Any) -> Any:
        return special.chdtri(self.df, level)


@dataclass(frozen=True)
class StandardNormal:
    """The upper tail of the standard normal distribution."""

    source = "asymptotic standard normal"
    bounds = (0.0, 1.0)

    def pvalue(self, statistic: Any) -> Any:
        return special.ndtr(-statistic)

    def critical(self, level: Any) -> Any:
        return -special.ndtri(level)


@dataclass(frozen=True, eq=False)
class Tabulated:
    """Critical values at the tail probabilities in GRID, less the first `skipped`.

    `sign` is 1 for a test that rejects in the upper tail, and -1 for the lower.
    """

    values: Floats
    sign: int
    source: str
    skipped: int = 0

    @classmethod
    def from_draws(cls, draws: Floats, sign: int, source: str) -> "Tabulated":
        """Tabulate as far into the tail as ten of the draws reach."""
        skipped = int(np.searchsorted(GRID, 10 / len(draws)))
        return cls(tail_quantiles(draws, sign)[skipped:], sign, source, skipped)

    @property
    def bounds(self) -> tuple[float, float]:
        return float(GRID[self.skipped]), float(GRID[-1])

    @cached_property
    def _rising(self) -> Floats:
        return -self.sign * self.values

    def pvalue(self, statistic: Any) -> Any:
        probit = np.interp(-self.sign * statistic, self._rising, _PROBITS[self.skipped :])
        # Rounding makes a p-value at a bound, or at a critical value, equal to it exactly.
        return special.ndtr(probit).round(12)

    def critical(self, level: Any) -> Any:
        return np.interp(special.ndtri(level), _PROBITS[self.skipped :], self.values)


def tail_quantiles(draws: Floats, sign: int) -> Floats:
    """The critical values of `draws` at every probability in GRID."""
    return sign * np.quantile(sign * draws, 1 - GRID)


@dataclass(frozen=True, eq=False)
class Resampled:
    """Bootstrap statistics; the observed one counts as a draw too."""

    draws: Floats
    sign: int

    @property
    def source(self) -> str:
        return f"wild bootstrap, {len(self.draws):,} draws"

    @property
    def bounds(self) -> tuple[float, float]:
        return 1 / (len(self.draws) + 1), 1.0

    @cached_property
    def _extreme_first(self) -> Floats:
        return np.sort(-self.sign * self.draws)

    def pvalue(self, statistic: Any) -> Any:
        count = np.searchsorted(self._extreme_first, -self.sign * statistic, side="right")
        return (count + 1) / (len(self.draws) + 1)

    def critical(self, level: Any) -> Any:
        rank = np.floor(np.multiply(level, len(self.draws) + 1) + 1e-9).astype(int)
        return -self.sign * self._extreme_first[np.clip(rank, 1, len(self.draws)) - 1]
