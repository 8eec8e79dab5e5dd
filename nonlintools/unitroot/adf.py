"""The augmented Dickey-Fuller test."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Self

from numpy.typing import ArrayLike

from .._checks.options import Detrend, Seed, Trend, UnitRootLags
from .._procedures.procedure import apply
from .._procedures.record import Hypothesis, record
from .._regression.deterministic import GLS, detrending
from .._regression.dickey_fuller import t_ratios
from .._reports.entry import Description
from .._reports.result import TestResult
from .._runtime.jit import Floats, Integers
from ._base import LINEAR_C, UNIT_ROOT, UnitRootProcedure, unit_root_lags
from ._lag_surface import LagSurface


@dataclass(frozen=True)
class ADF(UnitRootProcedure):
    family = "adf"
    sign = -1

    @classmethod
    def configure(
        cls, nobs: int, *, trend: Any, lags: Any, max_lags: Any, detrend: Any = "ols"
    ) -> Self:
        deterministic = detrending(trend, detrend, LINEAR_C)
        rule = unit_root_lags(lags, max_lags, nobs, deterministic.count + 1)
        return cls(nobs, deterministic, rule)

    @property
    def terms(self) -> int:
        return len(self.deterministic.regressors) + 1

    def with_lags(self, batch: Floats, given: Integers | None) -> Floats:
        return t_ratios(batch, self.deterministic, self.lags, given)

    def describe(self, row: Floats) -> Description:
        terms = self.deterministic.as_regressors
        name, title = "ADF", "Augmented Dickey-Fuller test"
        if isinstance(self.deterministic, GLS):
            name, title = "DF-GLS", "Elliott-Rothenberg-Stock (1996) test"
        return Description(name, title, UNIT_ROOT, "stationary and linear", terms, str(self.lags))


@record(
    ADF,
    Hypothesis.UNIT_ROOT,
    chapter="the primer",
    tables=LagSurface(gls=True, unusual=[{"lags": [1, 4]}]),
    examples=({}, {"lags": "maic", "detrend": "gls"}),
    battery=1,
    linear=True,
)
def adf(
    y: ArrayLike,
    *,
    trend: Trend = "c",
    lags: UnitRootLags = "bic",
    max_lags: int | None = None,
    detrend: Detrend = "ols",
    bootstrap: int = 0,
    rng: Seed = None,
) -> TestResult:
    """Test for a unit root against a stationary linear autoregression (Dickey and Fuller 1979).

    The regression is::

        Δy_t = trend + π·y_{t−1} + Σ ρ_j·Δy_{t−j} + ε_t.

    The null hypothesis is π = 0, a unit root; the alternative is π < 0. The statistic is the
    t-ratio of π, and small values reject. The p-value allows for the sample size, the trend and
    the way the lags were set. With ``detrend="gls"`` this is the DF-GLS test of Elliott,
    Rothenberg and Stock (1996): the trend is removed first, with c = −7, or −13.5 for ``"ct"``.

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
    return apply(ADF, y, bootstrap, rng, trend=trend, detrend=detrend, lags=lags, max_lags=max_lags)
