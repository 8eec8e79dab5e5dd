"""The Kapetanios-Shin-Snell test."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

from numpy.typing import ArrayLike

from .._core.jit import Floats, Integers, kernel
from .._core.linalg import t_ratio
from .._core.options import TRENDS, Seed, delays, one_of
from .._core.procedure import apply, implements
from .._core.regression import EXTRA, LEVEL, design, load, regress, workspace
from .._core.result import Description, TestResult
from .._core.surfaces import Point, lag_point
from ._base import TREND_WORDS, UNIT_ROOT, DelayedProcedure, unit_root_lags


@kernel
def _kss(batch: Floats, trend: int, delay: int, plan: Integers, out: Floats) -> None:
    work = workspace(batch.shape[1], EXTRA + 1, plan)
    level, latest, cubic = work.rows[LEVEL], work.rows[LEVEL, delay - 1 :], work.rows[EXTRA]
    for i in range(len(batch)):
        load(work, batch[i], trend)
        for t in range(len(latest)):
            cubic[t] = latest[t] * level[t] * level[t]
        k, n, lags = regress(work, plan)
        if n:
            out[i, 0], out[i, 1], out[i, 2] = t_ratio(work.r, k - 1, k, n), lags, n


@dataclass(frozen=True)
class KSS(DelayedProcedure):
    sign = -1

    @classmethod
    def configure(cls, nobs: int, *, trend: Any, lags: Any, max_lags: Any, delay: Any) -> Self:
        trend, scan = one_of("trend", trend, TRENDS), delays(delay)
        rule = unit_root_lags(lags, max_lags, nobs, TRENDS[trend] + 1, scan[-1])
        return cls(nobs, trend, rule, scan)

    def at_delay(self, batch: Floats, delay: int, out: Floats) -> None:
        plan = design(self.nobs, [(EXTRA, delay)], self.lags, reach=delay)
        _kss(batch, TRENDS[self.trend], delay, plan, out)

    def point(self) -> Point | None:
        return (
            lag_point("kss", self.trend, self.nobs, self.lags, 1) if self.delays == (1,) else None
        )

    def describe(self, row: Floats) -> Description:
        return Description(
            "KSS",
            "Kapetanios-Shin-Snell (2003) test",
            UNIT_ROOT,
            "stationary ESTAR",
            f"{TREND_WORDS[self.trend]}, {self.delay_words()}",
            str(self.lags),
        )


@implements(KSS)
def kss(
    y: ArrayLike,
    *,
    trend: str = "c",
    lags: int | str | Sequence[int] = "bic",
    max_lags: int | None = None,
    delay: int | Sequence[int] = 1,
    bootstrap: int = 0,
    rng: Seed = None,
) -> TestResult:
    """Test for a unit root against a stationary ESTAR (Kapetanios, Shin and Snell 2003).

    The series is demeaned or detrended first. The statistic is the t-ratio of β in
    Δy_t = β·y_{t−1}·y²_{t−delay} + Σ ρ_j·Δy_{t−j} + ε_t. Small values reject.

    Parameters
    ----------
    y, trend, lags, max_lags, bootstrap, rng
        As for :func:`adf`.
    delay : int or list of int
        The lag of the transition variable. Given a list or range, the statistic is the smallest
        over those delays, and the p-value allows for the scan.

    Returns
    -------
    TestResult
        Its component ``delay`` is the delay that gave the statistic.

    Examples
    --------
    >>> import nonlintools as nt
    >>> y = nt.dgp.ESTAR(phi=-1, gamma=0.01).sample(300, rng=0)
    >>> nt.kss(y, lags=0).reject()
    True
    """
    return apply(KSS, y, bootstrap, rng, trend=trend, lags=lags, max_lags=max_lags, delay=delay)
