"""Kruse's τ test."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

from numpy.typing import ArrayLike

from .._core.jit import Floats, Integers, kernel
from .._core.linalg import t_ratio
from .._core.options import TRENDS, Seed, one_of
from .._core.procedure import apply, implements
from .._core.regression import EXTRA, LEVEL, design, load, multiply, regress, workspace
from .._core.result import Description, TestResult
from .._core.surfaces import Point, lag_point
from ._base import TREND_WORDS, UNIT_ROOT, UnitRootProcedure, unit_root_lags

_SQUARE, _CUBE = EXTRA, EXTRA + 1


@kernel
def _kruse(batch: Floats, trend: int, plan: Integers, out: Floats) -> None:
    work = workspace(batch.shape[1], EXTRA + 2, plan)
    for i in range(len(batch)):
        load(work, batch[i], trend)
        multiply(work, _SQUARE, LEVEL, LEVEL)
        multiply(work, _CUBE, _SQUARE, LEVEL)
        k, n, lags = regress(work, plan)
        if n:
            # β₂ made orthogonal to β₁ is the coefficient of y² before y³ joins the regression.
            square, cube = t_ratio(work.r, k - 2, k, n), t_ratio(work.r, k - 1, k, n)
            out[i, 0] = square * square + (cube * cube if cube < 0 else 0.0)
            out[i, 1], out[i, 2], out[i, 3], out[i, 4] = lags, n, cube, square


@dataclass(frozen=True)
class Kruse(UnitRootProcedure):
    parts = ("t_cubic", "t_square")

    @classmethod
    def configure(cls, nobs: int, *, trend: Any, lags: Any, max_lags: Any) -> Self:
        trend = one_of("trend", trend, TRENDS)
        return cls(nobs, trend, unit_root_lags(lags, max_lags, nobs, TRENDS[trend] + 2))

    def compute(self, batch: Floats) -> Floats:
        out = self.blank(len(batch))
        plan = design(self.nobs, [(_SQUARE, 1), (_CUBE, 1)], self.lags)
        _kruse(batch, TRENDS[self.trend], plan, out)
        return out

    def point(self) -> Point | None:
        return lag_point("kruse", self.trend, self.nobs, self.lags, 2)

    def describe(self, row: Floats) -> Description:
        return Description(
            "Kruse",
            "Kruse (2008) tau test",
            UNIT_ROOT,
            "stationary ESTAR with any location",
            TREND_WORDS[self.trend],
            str(self.lags),
        )


@implements(Kruse)
def kruse(
    y: ArrayLike,
    *,
    trend: str = "c",
    lags: int | str | Sequence[int] = "bic",
    max_lags: int | None = None,
    bootstrap: int = 0,
    rng: Seed = None,
) -> TestResult:
    """Test for a unit root against a stationary ESTAR with any location (Kruse 2008).

    The series is demeaned or detrended first. In Δy_t = β₁·y³_{t−1} + β₂·y²_{t−1} +
    Σ ρ_j·Δy_{t−j} + ε_t the null is β₁ = β₂ = 0, and the alternative β₁ < 0 or β₂ ≠ 0. The
    statistic τ adds the squared t-ratio of β₂, made orthogonal to β₁, to that of β₁, which counts
    only if its estimate is negative. Large values reject.

    Parameters
    ----------
    y, trend, lags, max_lags, bootstrap, rng
        As for :func:`adf`.

    Returns
    -------
    TestResult
        Its components are the two t-ratios, ``t_cubic`` and ``t_square``.

    Examples
    --------
    >>> import nonlintools as nt
    >>> y = nt.dgp.ESTAR(phi=-1, gamma=0.01, c=-5).sample(300, rng=0)
    >>> result = nt.kruse(y)
    >>> result.reject(), round(result.critical_values["5%"])
    (True, 10)
    """
    return apply(Kruse, y, bootstrap, rng, trend=trend, lags=lags, max_lags=max_lags)
