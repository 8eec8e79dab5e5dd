"""Kruse and Sandberg's test of linearity against a time-varying STAR."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .._checks.options import LagChoice, Seed, Trend, flag, significance_level
from .._procedures.procedure import Procedure, apply
from .._procedures.record import Hypothesis, record
from .._regression.deterministic import TRENDS, Deterministic
from .._regression.dickey_fuller import dickey_fuller
from .._regression.fitting import Fit, Regression, cost, declare, regress
from .._regression.lags import Lags, parse_lags, require_length
from .._regression.linalg import dot, reflect, solve_transposed, t_ratio, wald
from .._regression.selection import first_lags
from .._regression.variables import CHANGE, EXTRA, LEVEL, ONE, TIME, load, multiply, variables
from .._reports.entry import Description
from .._reports.result import TestResult
from .._runtime.jit import Floats, kernel, routine
from ._scaling_table import ScalingTable
from .null_model import LINEAR
from .scaled import ADF_RATIO, WALD, ScaledProcedure

# The rows: t is time, y the level and d the change. Lagging a product lags its t too, which
# leaves the space that the regressors span as it is.
_YY, _TY, _TYY, _DD, _TD, _TDD, _TT, _TTT, _TTY, _ROWS = range(EXTRA, EXTRA + 10)
_PRODUCTS = np.array(
    [
        (_YY, LEVEL, LEVEL),
        (_TY, TIME, LEVEL),
        (_TYY, TIME, _YY),
        (_DD, CHANGE, CHANGE),
        (_TD, TIME, CHANGE),
        (_TDD, TIME, _DD),
        (_TT, TIME, TIME),
        (_TTT, TIME, _TT),
        (_TTY, TIME, _TY),
    ]
)
_IN_LEVELS, _IN_CHANGES = (_TY, _YY, _TYY), (_TD, _DD, _TDD)
_FROM_TREND = {"n": (), "c": (TIME,), "ct": (_TT, _TTT, _TTY)}


@routine
def _robust_wald(fit: Fit, tested: int, k: int, n: int, q: Floats) -> float:
    """White's Wald statistic, in its HC1 form, for the regression that has just been fitted."""
    r, first = fit.r, k - tested
    for j in range(k + 1):  # modified Gram-Schmidt: Q's columns go into q, end to end
        column, source = q[j * n : (j + 1) * n], fit.flat[fit.columns[j] + fit.nobs - n :]
        for t in range(n):
            column[t] = source[t]
        for i in range(j):
            basis = q[i * n :]
            weight = r[i, j] = dot(column, basis)
            for t in range(n):
                column[t] -= weight * basis[t]
        r[j, j] = math.sqrt(dot(column, column))
        inverse = 1.0 / r[j, j]
        for t in range(n):
            column[t] *= inverse
    # On orthonormal regressors the estimates are R's last column, and their covariance is the
    # cross products of the regressors times the residuals.
    estimates, residuals = fit.products[0, :tested], q[k * n :]
    for j in range(tested):
        scores, estimates[j] = q[(first + j) * n :], r[first + j, k] / r[k, k]
        for t in range(n):
            scores[t] *= residuals[t]
        fit.columns[j] = (first + j) * n
    if not reflect(q, fit.columns, tested, 0, n, fit.block, r):
        return math.nan
    solve_transposed(r, tested, estimates)
    return dot(estimates, estimates) * (n - k) / n


@routine
def _fill(rows: Floats, y: Floats, powers: int) -> None:
    load(rows, y, powers)
    for j in range(9 if powers == 2 else 6):
        multiply(rows, _PRODUCTS[j, 0], _PRODUCTS[j, 1], _PRODUCTS[j, 2])


@kernel
def _kruse_sandberg(
    batch: Floats,
    powers: int,
    tested: int,
    rows: Floats,
    fits: tuple[Fit, Fit, Fit],
    benchmarks: bool,
    q: Floats,
    out: Floats,
) -> None:
    """`q` is room for the robust statistic, and empty for the ordinary one."""
    linear, full, others = fits
    for i in range(len(batch)):
        _fill(rows, batch[i], powers)
        k, n, lags = regress(linear, 0, i)
        if not n:
            continue
        out[i, ADF_RATIO], full.given[0, 0] = t_ratio(linear.r, k - 1, k, n), lags
        k, n, lags = regress(full, 0, 0)
        if not n:
            continue
        out[i, 1], out[i, 2] = lags, n
        out[i, WALD] = _robust_wald(full, tested, k, n, q) if len(q) else wald(full.r, tested, k, n)
        for j in range(2 if benchmarks else 0):
            k, n, lags = regress(others, j, i)
            out[i, ADF_RATIO + 1 + j] = wald(others.r, 4, k, n) if n else math.nan
            if not n:
                out[i, WALD] = math.nan


@dataclass(frozen=True)
class KruseSandberg(ScaledProcedure):
    """Without `benchmarks`, W⁰ and W¹ are not computed."""

    robust: bool
    benchmarks: bool = True

    parts = ("W", "ADF", "W_0", "W_1")

    @classmethod
    def configure(
        cls, nobs: int, *, trend: Any, robust: Any, lags: Any, max_lags: Any, level: Any
    ) -> Self:
        deterministic = Deterministic.checked(trend)
        terms = deterministic.count + 7 + len(_FROM_TREND[trend])
        require_length(nobs, terms + 13)
        rule = parse_lags(lags, max_lags, nobs, terms=terms).with_first()
        return cls(nobs, deterministic, rule, significance_level(level), flag("robust", robust))

    @property
    def key(self) -> str:
        return f"kruse_sandberg/{self.deterministic.key}"

    @property
    def df(self) -> int:
        return 6 + len(_FROM_TREND[self.deterministic.trend])

    def unscaled(self, batch: Floats) -> Floats:
        def lagged(*rows: int) -> tuple[tuple[int, int], ...]:
            return tuple((row, 1) for row in rows)

        rows, out = variables(self.nobs, _ROWS), self.blank(len(batch))
        trend, candidates, no_lags = self.deterministic, self.lags.lags, Lags("fixed", ())
        terms = lagged(LEVEL, *_FROM_TREND[trend.trend], *_IN_LEVELS, *_IN_CHANGES)
        full = Regression((*trend.regressors, *terms), Lags("given", candidates))
        fits = (
            declare(rows, dickey_fuller(trend, self.lags, least=1)),  # the restricted model
            declare(rows, full, given=first_lags(np.zeros(1), len(candidates))),
            declare(
                rows,
                Regression(lagged(ONE, LEVEL, TIME, *_IN_LEVELS), no_lags),
                Regression(lagged(ONE, CHANGE, TIME, *_IN_CHANGES), no_lags, reach=2),
            ),
        )
        q = np.empty(self.robust * len(fits[1].table) * self.nobs)
        _kruse_sandberg(batch, trend.count, self.df, rows, fits, self.benchmarks, q, out)
        return out

    def cost(self) -> float:
        full = cost(self.nobs, self.df + 3, len(self.lags.lags) if self.lags.rule == "fixed" else 1)
        return cost(self.nobs, 3, len(self.lags.lags)) + full * (1 + self.robust)

    def bootstrap_rows(self, y: Floats, row: Floats, draws: int, rng: Seed) -> Floats:
        return Procedure.bootstrap_rows(replace(self, benchmarks=False), y, row, draws, rng)

    def describe(self, row: Floats) -> Description:
        terms = self.deterministic.as_regressors
        return Description(
            "Kruse-Sandberg",
            "Kruse-Sandberg (2010) test",
            LINEAR,
            "nonlinear, or changing through time, or both",
            f"{terms}, {'robust (HC1), ' if self.robust else ''}b for {100 * self.level:g}%",
            str(self.lags),
        )


@record(
    KruseSandberg,
    Hypothesis.LINEARITY,
    chapter="the chapter on Kruse and Sandberg (2010)",
    tables=ScalingTable({"trend": TRENDS}),
    battery=8,
    examples=({}, {"robust": True}),
    alone="Coefficients that change through time would do this, as well as nonlinearity.",
)
def kruse_sandberg(
    y: ArrayLike,
    *,
    trend: Trend = "c",
    robust: bool = False,
    lags: LagChoice = "bic",
    max_lags: int | None = None,
    level: float = 0.05,
    bootstrap: int = 0,
    rng: Seed = None,
) -> TestResult:
    """Test linearity against a time-varying STAR, for I(0) or I(1) (Kruse and Sandberg 2010).

    With s = t/T, x = y_{t−1} and v = Δy_{t−1}, the regression is::

        Δy_t = trend + π·x + Σ ρ_j·Δy_{t−j}
               + β'·(s·x, x², s·x², s·v, v², s·v², ...) + ε_t,

    where the dots are s if there is a constant, and s², s³ and s²·x if there is a trend. The null
    hypothesis is β = 0, a linear series with or without a unit root; the alternative is
    nonlinearity, change through time, or both. W tests these 6, 7 or 9 terms, and
    W* = exp(−b/abs(ADF))·W is compared with χ². Large values reject.

    Parameters
    ----------
    trend : {"c", "n", "ct"}
        A constant, nothing, or a constant and a linear trend: the paper's cases b, a and c. With
        ``"n"``, the limit under a unit root depends on the shocks'
        skewness and kurtosis, and the p-value is that for normal shocks.
    robust : bool
        Whether W uses White's covariance matrix, in its HC1 form. Without the bootstrap it
        rejects too often in samples of a few hundred.
    lags : {"bic", "aic", "t-stat"}, int or list of int
        The lagged differences, chosen in the linear model. The first is always included.

    Returns
    -------
    TestResult
        Its components are ``W``, ``ADF``, ``b``, and the paper's χ²(4) benchmarks ``W_0`` and
        ``W_1``, which assume I(0) and I(1). These two always have a constant and no further lags,
        are never robust, and use the detrended series if `trend` is ``"ct"``.

    Examples
    --------
    >>> import nonlintools as nt
    >>> y = nt.dgp.TVSTAR(-0.3, 0.3, 0.3, 0.9).sample(300, rng=0)
    >>> nt.kruse_sandberg(y, bootstrap=199, rng=0).pvalue
    0.005
    """
    options = {"trend": trend, "robust": robust, "level": level}
    return apply(KruseSandberg, y, bootstrap, rng, lags=lags, max_lags=max_lags, **options)
