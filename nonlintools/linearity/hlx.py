"""The weighted linearity test of Harvey, Leybourne and Xiao."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Self

from numpy.typing import ArrayLike

from .._checks.options import LagChoice, Seed
from .._nulls.distributions import ChiSquare, Null
from .._procedures.procedure import LAGS, Procedure, Resampler, apply
from .._procedures.record import Hypothesis, record
from .._regression.deterministic import CONSTANT
from .._regression.dickey_fuller import dickey_fuller
from .._regression.fitting import Fit, Regression, cost, declare, regress
from .._regression.lags import Lags, parse_lags, require_length
from .._regression.linalg import t_ratio, wald
from .._regression.variables import LEVEL, ONE, load, variables
from .._reports.entry import Description
from .._reports.result import TestResult
from .._runtime.jit import Floats, kernel
from ..unitroot.hml import autocovariance_ratio, default_bandwidth, default_lag
from ._base import CHANGE_2, CHANGE_3, HLX_CHAPTER, LEVEL_2, LEVEL_3, POWER_ROWS, fill_powers
from .null_model import LINEAR, linear_model

_G = 0.1  # the paper's constant in the weight, its equation (14)
_PRETEST = 1.6448536269514722  # the 5% critical value of S


@kernel
def _hlx(batch: Floats, lag: int, bandwidth: int, rows: Floats, fit: Fit, out: Floats) -> None:
    for i in range(len(batch)):
        load(rows, batch[i], 1)
        s = autocovariance_ratio(rows, lag, bandwidth)
        fill_powers(rows)
        k, n_u, lags_u = regress(fit, 0, i)
        u = t_ratio(fit.r, k - 1, k, n_u) if n_u else 0.0
        k, n_1, lags_1 = regress(fit, 1, i)
        w_1 = wald(fit.r, 2, k, n_1) if n_1 else 0.0
        k, n, lags = regress(fit, 2, i)
        if n and n_1 and n_u:
            w_0, weight, row = wald(fit.r, 2, k, n), math.exp(-_G * u * u / (s * s)), out[i]
            row[0], row[1], row[2] = (1 - weight) * w_0 + weight * w_1, lags, n
            row[3], row[4], row[5] = w_0, w_1, w_1 if s > _PRETEST else w_0
            row[6], row[7], row[8], row[9], row[10] = u, s, weight, lags_1, lags_u


@dataclass(frozen=True)
class HLX(Procedure):
    """`lags` serve W₁ and the ADF regression, and `level_lags` serve W₀."""

    lags: Lags
    level_lags: Lags

    parts = ("W_0", "W_1", "W_P", "U", "S", "weight", "_lags_1", "_lags_U")

    @classmethod
    def configure(cls, nobs: int, *, lags: Any, max_lags: Any) -> Self:
        require_length(nobs, 17)
        rule = parse_lags(lags, max_lags, nobs, terms=4, rate=8)
        return cls(nobs, rule, rule)

    def compute(self, batch: Floats) -> Floats:
        rows, out = variables(self.nobs, POWER_ROWS), self.blank(len(batch))
        fit = declare(
            rows,
            dickey_fuller(CONSTANT, self.lags),
            Regression(((CHANGE_2, 1), (CHANGE_3, 1)), self.lags.with_first(), least=1),
            Regression(((ONE, 0), (LEVEL, 1), (LEVEL_2, 1), (LEVEL_3, 1)), self.level_lags),
        )
        _hlx(batch, default_lag(self.nobs), self.bandwidth(), rows, fit, out)
        return out

    def cost(self) -> float:
        return 1.5 * cost(self.nobs, 6, len(self.lags.lags))

    def bandwidth(self) -> int:
        return default_bandwidth(self.nobs)

    def null(self, row: Floats) -> Null:
        return ChiSquare(2)

    def lags_used(self, y: Floats, row: Floats) -> int | tuple[int, ...]:
        return self.level_lags.reported(row[LAGS])

    def resampler(self, y: Floats, row: Floats) -> Resampler:
        return linear_model(y, self.lags.chosen(row[self.column("_lags_U")]), CONSTANT)

    def describe(self, row: Floats) -> Description:
        rule = str(self.lags)
        if self.lags.rule != "fixed":
            rule += f" for W_0; W_1 has {row[-2]:.0f} and U {row[-1]:.0f}"
        title = "Harvey-Leybourne-Xiao (2007) test"
        return Description("HLX", title, LINEAR, "nonlinear in levels or differences", "", rule)


@record(HLX, Hypothesis.LINEARITY, chapter=HLX_CHAPTER, battery=6)
def hlx(
    y: ArrayLike,
    *,
    lags: LagChoice = "t-stat",
    max_lags: int | None = None,
    bootstrap: int = 0,
    rng: Seed = None,
) -> TestResult:
    """Test linearity when the order of integration is unknown (Harvey, Leybourne and Xiao 2007).

    W₀ and W₁ are the Wald statistics of the squares and cubes in two regressions::

        y_t  = β₀ + β₁·y_{t−1} + β₂·y²_{t−1} + β₃·y³_{t−1} + Σ ρ_j·Δy_{t−j} + ε_t,
        Δy_t = λ₂·(Δy_{t−1})² + λ₃·(Δy_{t−1})³ + Σ ρ_j·Δy_{t−j} + ε_t.

    The null hypothesis is a linear series, with or without a unit root; the alternative is
    nonlinearity in levels or in differences. The statistic is W_λ = (1 − λ)·W₀ + λ·W₁, with the
    weight λ = exp(−0.1·(U/S)²), where U is the ADF statistic and S that of :func:`hml`. Under the
    null it is asymptotically χ²(2), and large values reject. The null has no drift or trend: a
    linear series with one is usually rejected, bootstrapped or not.

    Parameters
    ----------
    lags : {"t-stat", "bic", "aic"}, int or list of int
        The lagged differences: a rule, their number, or particular lags. A rule is applied to each
        regression, and to U's, separately; the result reports the choice for W₀. W₁ always has the
        first lag.
    max_lags : int, optional
        The longest lag that a rule considers. The default is 8·(T/100)^¼, and less in short series.

    Returns
    -------
    TestResult
        Its components are ``W_0``, ``W_1``, ``U``, ``S``, ``weight``, and ``W_P``, which is W₁ if
        S rejects stationarity at 5% and W₀ otherwise.

    Examples
    --------
    >>> import nonlintools as nt
    >>> y = nt.dgp.LSTAR(phi=0.9, gamma=0.9, differences=True).sample(300, rng=0)
    >>> result = nt.hlx(y)
    >>> result.reject(), result.components["weight"] > 0.5
    (True, True)
    """
    return apply(HLX, y, bootstrap, rng, lags=lags, max_lags=max_lags)
