"""Kapetanios and Shin's tests of long memory against STAR and SETAR models."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, Self, get_args

import numpy as np
from numpy.typing import ArrayLike

from .._checks.options import LagChoice, Seed, Trend, one_of, real_number
from .._nulls.bootstrap import short_memory_model
from .._nulls.distributions import Null
from .._nulls.surfaces import LONGEST, Point, memory_point
from .._procedures.procedure import LAGS, STATISTIC, Resampler, apply
from .._procedures.record import Flag, Hypothesis, record
from .._procedures.simulated import SimulatedProcedure, distribution
from .._regression.deterministic import Deterministic
from .._regression.fitting import Regression, cost, declare
from .._regression.fractional import difference
from .._regression.lags import Lags, parse_lags
from .._regression.variables import standardise, variables
from .._reports.entry import Description
from .._reports.result import TestResult
from .._runtime.jit import Floats
from ..dgp import ARFI, Normal
from . import _memory_kernels as kernels
from ._memory_surface import FILTERS, SUMMARIES, MemorySurface
from .thresholds import (
    POINTS,
    Grid,
    Thresholds,
    check_thresholds,
    default_grid,
    given_grid,
    parse_thresholds,
)

Alternative = Literal["star1", "star2", "setar1", "setar2", "setar3"]
Summary = Literal["avg", "exp", "sup"]
Filter = Literal["levels", "differences"]
Radii = Sequence[float] | Sequence[tuple[float, float]]

# Where the null depends on the shocks' size, it is simulated at sizes a factor of √2 apart, and
# interpolated between them in so many steps.
_STEPS = 8
_FILTERING = 110  # nanoseconds for each observation, to integrate it and to difference it again


@dataclass(frozen=True)
class LongMemory(SimulatedProcedure):
    """`scale` is the standard deviation of the shocks with which the null is simulated."""

    d: float
    against: str
    summary: str
    thresholds: Thresholds | None
    deterministic: Deterministic
    lags: Lags
    filter: str = "levels"
    scale: float = 1.0

    parts = ("_scale", "avg", "exp", "sup")

    @classmethod
    def configure(
        cls,
        nobs: int,
        *,
        d: Any,
        against: Any,
        summary: Any,
        thresholds: Any,
        trend: Any,
        lags: Any,
        max_lags: Any,
        filter: Any = "levels",
    ) -> Self:
        if not 0.5 <= real_number("d", d) < 1:
            raise ValueError(
                f"d must be at least 0.5 and below 1, not {d}. For d = 1 use a unit-root test."
            )
        against = one_of("against", against, get_args(Alternative))
        summary, deterministic = one_of("summary", summary, SUMMARIES), Deterministic.checked(trend)
        if thresholds is not None:
            if against.startswith("star"):
                raise ValueError("thresholds apply to the SETAR tests only. Leave them out.")
            thresholds = check_thresholds(thresholds, against == "setar3")
        rule = parse_lags(lags, max_lags, nobs, terms=int(against[-1]) + deterministic.count)
        version = one_of("filter", filter, FILTERS)
        return cls(nobs, float(d), against, summary, thresholds, deterministic, rule, version)

    @property
    def is_star(self) -> bool:
        return self.against.startswith("star")

    @property
    def drifts(self) -> bool:
        """Whether the error in an estimated mean, which grows with T, enters a SETAR regression."""
        return not self.is_star and self.deterministic.count > 0 and self.filter == "levels"

    def filtered(self, levels: Floats) -> Floats:
        """The series u. Measuring y from its first value is the same as filtering its changes."""
        return difference(levels if self.filter == "levels" else levels - levels[:, :1], self.d)

    def compute(self, batch: Floats) -> Floats:
        levels, sizes = self.standardised(batch)
        return self.from_differences(levels, sizes, self.filtered(levels))

    def standardised(self, batch: Floats) -> tuple[Floats, Floats]:
        return standardise(*self.deterministic.remove(batch))

    @classmethod
    def statistics(cls, procedures: Sequence[Self], batch: Floats) -> Floats:
        """One run of a SETAR test gives all three summaries."""
        runs = {test: replace(test, summary="exp") for test in procedures}
        rows = {test: test.run(batch) for test in set(runs.values())}
        columns = [STATISTIC if test.is_star else test.column(test.summary) for test in procedures]
        return np.array(
            [rows[runs[test]][:, j] for test, j in zip(procedures, columns, strict=True)]
        )

    def grid(self, levels: Floats, sizes: Floats) -> Grid:
        if self.thresholds is None:
            return default_grid(levels, self.against == "setar3")
        return given_grid(self.thresholds, sizes, self.against == "setar3")

    def from_differences(
        self,
        levels: Floats,
        sizes: Floats,
        u: Floats,
        grid: Grid | None = None,
        z_sign: float = 1.0,
    ) -> Floats:
        """The statistics, given standardised series, their sizes and their differences."""
        out, terms = self.blank(len(levels)), int(self.against[-1])
        tested = ((kernels.OTHER, 0), (kernels.Z, 0))[:terms] if self.is_star else ((kernels.Z, 0),)
        rows = variables(self.nobs, kernels.OTHER + 1)
        fit = declare(rows, Regression(tested, self.lags), dependent=kernels.U, origin=0)
        if self.is_star:
            kernels.star(levels, sizes, u, z_sign, terms, rows, fit, out)
        else:
            grid = grid or self.grid(levels, sizes)
            regimes = np.zeros((2, max(grid.below.shape[1], grid.above.shape[1]), len(fit.table)))
            room = regimes, np.empty(len(grid.pairs))
            kernels.setar(levels, sizes, u, z_sign, terms, *grid, rows, fit, *room, out)
            out[:, STATISTIC] = out[:, self.column(self.summary)]
        return out

    def components(self, row: Floats) -> dict[str, Any]:
        if self.is_star:
            return {}
        parts = super().components(row)
        return parts | {"mean_exp": math.exp(parts["exp"] / 2) if parts["exp"] < 1400 else math.inf}

    def lags_used(self, y: Floats, row: Floats) -> int | tuple[int, ...]:
        return self.lags.reported(row[LAGS])

    def null_process(self) -> ARFI:
        return ARFI(self.d, shocks=Normal(self.scale))

    def cost(self) -> float:
        lags = len(self.lags.lags)
        cuts = 0 if self.is_star else len(self.thresholds or range(POINTS))
        cuts *= 2 if self.against == "setar3" else 1
        regimes = cuts * (2 + (lags if self.lags.rule == "fixed" else 1) / 3) + 15 * bool(cuts)
        # A distribution that depends on the units is simulated twice.
        seconds = cost(self.nobs, 2, lags) + 1e-9 * self.nobs * (_FILTERING + regimes)
        return seconds * (1 + self.depends_on_units)

    @property
    def depends_on_units(self) -> bool:
        return self.against == "star1" or self.thresholds is not None

    def longest(self) -> int:
        return 10 * LONGEST if self.drifts else LONGEST

    def notes(self, bootstrapped: bool) -> tuple[str, ...]:
        too_long = self.nobs > self.longest() and not bootstrapped
        if not self.drifts or not (self.d > 0.75 or too_long):
            return ()
        fault = "has no limit distribution" if self.d > 0.75 else "settles slowly as T grows"
        if too_long:
            verdict = "is too small" if self.d > 0.75 else "is approximate"
            fault += f", and beyond {self.longest():,} observations its p-value {verdict}"
        return (
            f"At d = {self.d:g}, with a mean or trend removed, this statistic {fault}. "
            'Use filter="differences", which holds its level at every sample size.',
        )

    def point(self) -> Point | None:
        if self.depends_on_units or self.lags.lags or min(self.nobs, self.longest()) > LONGEST:
            return None
        test = self.against if self.is_star else f"{self.against}-{self.summary}"
        return memory_point(
            FILTERS[self.filter], f"{test}/{self.deterministic.key}", self.nobs, self.d
        )

    def _scale_steps(self, rows: Floats) -> Floats:
        steps = np.round(2 * _STEPS * np.log2(rows[..., kernels.SCALE]))
        # Outside this range one of STAR₁'s two terms has swamped the other.
        return steps.clip(-20 * _STEPS, 12 * _STEPS) if self.is_star else steps

    def null(self, row: Floats) -> Null:
        if not self.depends_on_units:
            return distribution(self)
        node, step = divmod(int(self._scale_steps(row)), _STEPS)
        low, high = (
            distribution(replace(self, scale=2 ** (i / 2))) for i in (node, node + (step > 0))
        )
        values = low.values + step / _STEPS * (high.values - low.values)
        return replace(low, values=values, source=f"{low.source}, at the series' own scale")

    def pvalues(self, rows: Floats) -> Floats:
        if not self.depends_on_units:
            return super().pvalues(rows)
        steps, pvalues = self._scale_steps(rows), np.empty(len(rows))
        for step in np.unique(steps):
            alike = rows[steps == step]
            pvalues[steps == step] = self.null(alike[0]).pvalue(alike[:, STATISTIC])
        return pvalues

    def resampler(self, y: Floats, row: Floats) -> Resampler:
        # Estimate the trend from the differences. Differencing a demeaned series instead would
        # turn the error in the mean into large early residuals.
        terms = self.deterministic.count
        u = difference(y - y[0] if terms else y, self.d)
        if terms:
            x = difference(np.array([np.ones(self.nobs), np.arange(self.nobs)])[:terms], self.d).T
            u = u - x @ np.linalg.lstsq(x, u, rcond=None)[0]
        model = short_memory_model(u, self.lags.chosen(row[LAGS]))
        return lambda rng, reps: difference(model(rng, reps), -self.d)

    def describe(self, row: Floats) -> Description:
        options = f"d = {self.d:g}, {self.deterministic.as_removed}"
        if self.filter == "differences":
            options += ", filter on differences"
        if not self.is_star:
            grid = "default" if self.thresholds is None else f"{len(self.thresholds)} given"
            options += f", {self.summary} over {grid} thresholds"
        model = {"star": "ESTAR", "setar": "symmetric SETAR"}[self.against[:-1]]
        return Description(
            self.against.upper(),
            "Kapetanios-Shin (2003) test",
            f"long memory with d = {self.d:g}",
            f"stationary {'SETAR' if self.against == 'setar3' else model}, or any other d",
            options,
            str(self.lags),
        )


@record(
    LongMemory,
    Hypothesis.LONG_MEMORY,
    chapter="the chapter on Kapetanios and Shin (2003)",
    tables=MemorySurface(),
    examples=({"d": 0.8}, {"d": 0.8, "against": "setar3"}),
    flags={"thresholds": Flag("such as 1,2 or, for pairs, =-1:1,-2:2", parse_thresholds)},
)
def long_memory(
    y: ArrayLike,
    d: float,
    *,
    against: Alternative = "star2",
    summary: Summary = "exp",
    thresholds: Radii | None = None,
    trend: Trend = "c",
    lags: LagChoice = 0,
    max_lags: int | None = None,
    filter: Filter = "levels",
    bootstrap: int = 0,
    rng: Seed = None,
) -> TestResult:
    """Test long memory of order d against a stationary nonlinear model (Kapetanios and Shin 2003).

    The series is demeaned or detrended first. Let u_t = (1 − L)^d y_t, truncated at the start of
    the sample, and z_t = u_t − y_t. The regression is::

        u_t = β'·(terms in y_{t−1} and z_t) + Σ ρ_j·u_{t−j} + ε_t.

    The null hypothesis is β = 0, linear long memory; the alternative is a stationary STAR or
    SETAR. The statistic is n(RSS_r/RSS_u − 1), and large values reject. A wrong `d` also leads to
    rejection, so a rejection alone is no evidence of nonlinearity.

    Parameters
    ----------
    d : float
        The memory parameter under the null, from 0.5 to below 1. Fix it in advance.
    against : {"star2", "star1", "setar1", "setar2", "setar3"}
        The alternative, which sets the terms. Write y for y_{t−1}.
        STAR₁: y³ + z. STAR₂: y³ and z. SETAR₁: y·1(abs(y) > r) + z.
        SETAR₂: those two apart. SETAR₃: y·1(y < r₁), y·1(y ≥ r₂) and z. STAR₁ depends on the
        units of the series, and its p-value allows for them.
    summary : {"exp", "avg", "sup"}
        How a SETAR test combines its statistics over the thresholds. For statistics W, these are
        2·log(mean exp(W/2)), the mean, or the maximum.
    thresholds : list, optional
        Values of r or, for SETAR₃, pairs (r₁, r₂), in the units of the demeaned or detrended
        series and fixed in advance. By default r takes eight evenly spaced values from 0 to the
        90% quantile of abs(y); r₁ and r₂ take eight each, from the mean to the 10% and the 90%
        quantile, in all 64 pairs.
    lags : int, list of int or {"bic", "aic", "t-stat"}
        The lags of u. A SETAR test chooses them in the regression on z alone.
    filter : {"levels", "differences"}
        What is fractionally differenced. With "differences",
        u_t = (1 − L)^d (y_t − y_1), which depends on the changes of y alone.
        Prefer it for the SETAR tests. With "levels" the error in an estimated mean enters u, so
        for d > 3/4 their statistics grow without limit under the null; the p-value allows for that
        up to 50,000 observations only, and the result has a note.

    Returns
    -------
    TestResult
        A SETAR test's components are ``avg``, ``exp``, ``sup`` and ``mean_exp``, the paper's
        mean exp(W/2), which is infinite if it overflows.

    Examples
    --------
    >>> import nonlintools as nt
    >>> y = nt.dgp.ARFI(0.7).sample(400, rng=0)
    >>> nt.long_memory(y, 0.7).reject(), nt.long_memory(y, 0.95, against="setar3").reject()
    (False, True)
    """
    options = {"against": against, "summary": summary, "thresholds": thresholds, "trend": trend}
    return apply(
        LongMemory, y, bootstrap, rng, d=d, lags=lags, max_lags=max_lags, filter=filter, **options
    )
