"""Vogelsang's scaling, W* = exp(−b/|ADF|)·W, which gives I(0) and I(1) one critical value.

The constant b depends on the level. The papers state it at 1, 5 and 10%. Elsewhere it follows a
simulated curve, shifted so that it passes through the stated values.
"""

from abc import abstractmethod
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from scipy import special

from .._checks.options import Seed
from .._nulls.distributions import GRID, Null, Resampled
from .._nulls.surfaces import stored
from .._procedures.procedure import LAGS, STATISTIC, Procedure, Resampler
from .._regression.deterministic import Deterministic
from .._regression.lags import Lags
from .._runtime.jit import Floats
from .null_model import linear_model

WALD, ADF_RATIO = 3, 4  # the output's columns

# At 1, 5 and 10%. Kruse and Sandberg's are their Table 1. Harvey and Leybourne's are those that
# Table 5 of Harvey, Leybourne and Xiao (2007) implies.
STATED_LEVELS = (0.01, 0.05, 0.10)
STATED = {
    "harvey_leybourne": (0.203, 0.227, 0.241),
    "kruse_sandberg/n": (0.250, 0.255, 0.275),
    "kruse_sandberg/c": (0.405, 0.425, 0.455),
    "kruse_sandberg/ct": (0.825, 0.855, 0.905),
}


def implied_b(rows: Floats, df: int, level: float) -> Floats:
    """The b at which each series would just reject. Its upper `level` quantile is the test's b."""
    return np.abs(rows[:, ADF_RATIO]) * np.log(rows[:, WALD] / special.chdtri(df, level))


@cache
def _curve(key: str, df: int) -> tuple[Floats, Floats]:
    """The logarithm of the χ² critical value, and b, at every level in GRID."""
    simulated = np.array(stored(key.partition("/")[0])["b"][key])
    misses = np.array(STATED[key]) - np.interp(STATED_LEVELS, GRID, simulated)
    b = simulated + np.interp(np.log(GRID), np.log(STATED_LEVELS), misses)
    return np.log(special.chdtri(df, GRID)), b


def b_at(key: str, df: int, level: Any) -> Any:
    """b at any level: linear in the log critical value between levels, constant beyond them."""
    log_critical, b = _curve(key, df)
    return np.interp(-np.log(special.chdtri(df, level)), -log_critical, b)


def smallest_level(key: str, df: int, log_wald: Floats, adf: Floats) -> Floats:
    """The smallest level at which each test rejects."""
    log_critical, b = _curve(key, df)
    margins = log_wald[:, None] - b / np.abs(adf)[:, None] - log_critical
    first = np.where((margins >= 0).any(axis=1), (margins >= 0).argmax(axis=1), len(GRID))
    before, after = np.maximum(first - 1, 0), np.minimum(first, len(GRID) - 1)
    series = np.arange(len(adf))
    short, enough = margins[series, before], margins[series, after]
    inside = before < after
    # Between two levels the margin is linear in the log critical value. Beyond them b is constant.
    slope = (log_critical[after] - log_critical[before]) / np.where(inside, short - enough, 1.0)
    crossing = log_critical[before] + short * np.where(inside, slope, 1.0)
    return special.chdtrc(df, np.exp(crossing))


@dataclass(frozen=True)
class ScaledChiSquare:
    """The null distribution of W*, computed with the constant `b`, given the ADF statistic."""

    key: str
    df: int
    b: float
    adf: float
    bounds = (0.0, 1.0)

    @property
    def source(self) -> str:
        return f"asymptotic chi-square({self.df}), with each level's own b"

    def pvalue(self, statistic: Any) -> Any:
        with np.errstate(divide="ignore", invalid="ignore"):  # W* underflows if |ADF| is tiny
            log_wald = np.log([statistic]) + self.b / abs(self.adf)
            return smallest_level(self.key, self.df, log_wald, np.array([self.adf]))[0]

    def _own_critical(self, level: Any) -> Any:
        exponent = (b_at(self.key, self.df, level) - self.b) / abs(self.adf)
        return special.chdtri(self.df, level) * np.exp(np.minimum(exponent, 600))

    def critical(self, level: Any) -> Any:
        # When |ADF| is tiny a stricter level can have the lower hurdle. It then counts for both.
        stricter = np.less(GRID, np.asarray(level)[..., None])
        hurdles = np.where(stricter, self._own_critical(GRID), np.inf).min(axis=-1)
        return np.minimum(self._own_critical(level), hurdles)


@dataclass(frozen=True)
class ScaledProcedure(Procedure):
    """A W* test. Its kernel fills in W and the ADF statistic, as the first two parts."""

    deterministic: Deterministic
    lags: Lags
    level: float

    @property
    @abstractmethod
    def key(self) -> str:
        """The name of the test's constants in STATED."""

    @property
    @abstractmethod
    def df(self) -> int:
        """The number of restrictions."""

    @abstractmethod
    def unscaled(self, batch: Floats) -> Floats:
        """Run the kernel, which leaves the statistic's own column empty."""

    @property
    def b(self) -> float:
        return float(b_at(self.key, self.df, self.level))

    def compute(self, batch: Floats) -> Floats:
        out = self.unscaled(batch)
        out[:, STATISTIC] = out[:, WALD] * np.exp(-self.b / np.abs(out[:, ADF_RATIO]))
        return out

    def null(self, row: Floats) -> Null:
        return ScaledChiSquare(self.key, self.df, self.b, float(row[ADF_RATIO]))

    def pvalues(self, rows: Floats) -> Floats:
        return smallest_level(self.key, self.df, np.log(rows[:, WALD]), rows[:, ADF_RATIO])

    def components(self, row: Floats) -> dict[str, Any]:
        return super().components(row) | {"b": self.b}

    def lags_used(self, y: Floats, row: Floats) -> int | tuple[int, ...]:
        return self.lags.with_first().reported(row[LAGS])

    def resampler(self, y: Floats, row: Floats) -> Resampler:
        return linear_model(y, self.lags.with_first().chosen(row[LAGS]), self.deterministic)

    def bootstrapped(self, y: Floats, row: Floats, draws: int, rng: Seed) -> Null:
        """Rank the draws with the b for 5%, so that `level` cannot change the p-value."""
        rows = self.bootstrap_rows(y, row, draws, rng)
        b = STATED[self.key][1]
        exponents = (b - self.b) / abs(row[ADF_RATIO]) - b / np.abs(rows[:, ADF_RATIO])
        return Resampled(rows[:, WALD] * np.exp(np.minimum(exponents, 600)), self.sign)
