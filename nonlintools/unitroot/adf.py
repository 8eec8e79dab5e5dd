"""The augmented Dickey-Fuller test."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Self

from numpy.typing import ArrayLike

from .._checks.options import Seed, Trend, UnitRootLags
from .._procedures.procedure import apply
from .._procedures.record import Hypothesis, record
from .._regression.deterministic import Deterministic
from .._regression.dickey_fuller import t_ratios
from .._reports.entry import Description
from .._reports.result import TestResult
from .._runtime.jit import Floats, Integers
from ._base import UNIT_ROOT, UnitRootProcedure, unit_root_lags
from ._lag_surface import LagSurface


@dataclass(frozen=True)
class ADF(UnitRootProcedure):
    family = "adf"
    sign = -1

    @classmethod
    def configure(cls, nobs: int, *, trend: Any, lags: Any, max_lags: Any) -> Self:
        deterministic = Deterministic.checked(trend)
        rule = unit_root_lags(lags, max_lags, nobs, deterministic.count + 1)
        return cls(nobs, deterministic, rule)

    @property
    def terms(self) -> int:
        return len(self.deterministic.regressors) + 1

    def with_lags(self, batch: Floats, given: Integers | None) -> Floats:
        return t_ratios(batch, self.deterministic, self.lags, given)

    def describe(self, row: Floats) -> Description:
        terms = self.deterministic.as_regressors
        title = "Augmented Dickey-Fuller test"
        return Description("ADF", title, UNIT_ROOT, "stationary and linear", terms, str(self.lags))


@record(
    ADF,
    Hypothesis.UNIT_ROOT,
    chapter="the primer",
    tables=LagSurface(unusual=[{"lags": [1, 4]}]),
    battery=1,
    linear=True,
)
def adf(
    y: ArrayLike,
    *,
    trend: Trend = "c",
    lags: UnitRootLags = "bic",
    max_lags: int | None = None,
    bootstrap: int = 0,
    rng: Seed = None,
) -> TestResult:
    """Test for a unit root against a stationary linear autoregression (Dickey and Fuller 1979).

    The regression is::

        Δy_t = trend + π·y_{t−1} + Σ ρ_j·Δy_{t−j} + ε_t.

    The null hypothesis is π = 0, a unit root; the alternative is π < 0. The statistic is the
    t-ratio of π, and small values reject. The p-value allows for the sample size, the trend and
    the way the lags were set.

    Returns
    -------
    TestResult

    Examples
    --------
    >>> import nonlintools as nt
    >>> nt.adf(nt.dgp.RandomWalk().sample(300, rng=1)).reject()
    False
    >>> nt.adf(nt.dgp.ARIMA(ar=0.5).sample(300, rng=1)).reject()
    True
    """
    return apply(ADF, y, bootstrap, rng, trend=trend, lags=lags, max_lags=max_lags)
