"""An LM test of linear long memory, with d estimated."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from .._checks.options import Seed, Trend
from .._nulls.bootstrap import short_memory_model
from .._procedures.procedure import LAGS, Resampler, apply
from .._procedures.record import Hypothesis, record
from .._regression.fitting import Fit, Regression, cost, declare, regress
from .._regression.fractional import difference, padded_length
from .._regression.lags import Lags, require_length, up_to
from .._regression.linalg import wald
from .._regression.memory import GRID, HIGHEST_ORDER, estimate_memory, filtered_terms, remove_terms
from .._regression.selection import first_lags
from .._regression.variables import CHANGE, EXTRA, LEVEL, ONE, multiply, standardise, variables
from .._reports.entry import Description
from .._reports.result import TestResult
from .._runtime.jit import Floats, Integers, kernel
from .union import CHAPTER, SHORTEST, Bootstrapped, always_bootstrapped, with_a_mean

_U, _SCORE, _SQUARE, _CUBE = CHANGE, EXTRA, EXTRA + 1, EXTRA + 2
_TERMS = ((ONE, 0), (_SCORE, 0), (LEVEL, 1), (_SQUARE, 1), (_CUBE, 1))
_CANDIDATES = Lags("given", up_to(HIGHEST_ORDER))


@kernel
def _residuals(u: Floats, terms: Floats, row: Floats, fit: Fit, out: Floats) -> None:
    """Take its `terms` out of each u, and put the residuals of its autoregression into `out`."""
    for i in range(len(u)):
        x, e, r, slopes = u[i], out[i], fit.r, fit.block[0]
        remove_terms(x, terms[i])
        for t in range(len(x)):
            row[t] = e[t] = x[t]
        k, n, _ = regress(fit, 0, i)
        for j in range(k - 1 if n else -1, -1, -1):
            slopes[j] = r[j, k] / r[j, j]
            for m in range(j + 1, k):
                slopes[j] -= r[j, m] * slopes[m] / r[j, j]
            later, slope = e[j + 1 :], slopes[j]
            for t in range(len(later)):
                later[t] -= slope * x[t]


@kernel
def _lm(levels: Floats, u: Floats, scores: Floats, rows: Floats, fit: Fit, out: Floats) -> None:
    for i in range(len(levels)):
        for t in range(levels.shape[1]):
            rows[LEVEL, t], rows[_U, t], rows[_SCORE, t] = levels[i, t], u[i, t], scores[i, t]
        multiply(rows, _SQUARE, LEVEL, LEVEL)
        multiply(rows, _CUBE, _SQUARE, LEVEL)
        k, n, lags = regress(fit, 0, i)
        if n:
            out[i, 0], out[i, 1], out[i, 2] = wald(fit.r, 2, k, n), lags, n


@dataclass(frozen=True)
class FractionalLinearity(Bootstrapped):
    parts = ("d",)

    @classmethod
    def configure(cls, nobs: int, *, trend: Any) -> Self:
        terms = with_a_mean(trend)
        require_length(nobs, SHORTEST)
        return cls(nobs, terms)

    def _fitted(self, levels: Floats) -> tuple[Floats, Integers, Floats, Floats]:
        """The null model's d and lags, the filtered series u, and the residuals."""
        nobs, size, count = self.nobs, padded_length(self.nobs), self.deterministic.count
        spectrum = fft.rfft(levels, size)
        d, order = estimate_memory(levels, spectrum, count)
        terms, given = filtered_terms(d, nobs, count), first_lags(order, HIGHEST_ORDER)
        spectrum *= fft.rfft(np.diff(terms[:, 0], prepend=0), size)  # the filter's own weights
        u, rows = fft.irfft(spectrum, size, overwrite_x=True)[:, :nobs].copy(), variables(nobs)
        residuals = np.empty(u.shape)
        fit = declare(rows, Regression((), _CANDIDATES, reach=0), origin=0, given=given)
        _residuals(u, terms, rows[_U], fit, residuals)
        return d, given, u, residuals

    def compute(self, batch: Floats) -> Floats:
        levels, size = standardise(*self.deterministic.remove(batch))[0], padded_length(self.nobs)
        out, rows = self.blank(len(batch)), variables(self.nobs, _CUBE + 1)
        out[:, -1], given, u, residuals = self._fitted(levels)
        spectrum = fft.rfft(residuals, size)
        spectrum *= fft.rfft(np.append(0, 1 / np.arange(1, self.nobs)), size)
        scores = fft.irfft(spectrum, size, overwrite_x=True)
        fit = declare(rows, Regression(_TERMS, _CANDIDATES), origin=0, given=given)
        _lm(levels, u, scores, rows, fit, out)
        return out

    def cost(self) -> float:
        return (len(GRID) + 3) * cost(self.nobs, 0, HIGHEST_ORDER) + 300e-9 * self.nobs

    def resampler(self, y: Floats, row: Floats) -> Resampler:
        d, _, u, _ = self._fitted(standardise(*self.deterministic.remove(y[None]))[0])
        model = short_memory_model(u[0], up_to(int(row[LAGS])))
        return lambda rng, reps: difference(model(rng, reps), -d[0])

    def describe(self, row: Floats) -> Description:
        return Description(
            "Fractional linearity",
            "Fractional linearity test",
            "linear long memory, with any d",
            "a pull that is nonlinear in the level",
            f"{self.deterministic.as_removed}, d estimated",
            f"chosen by BIC from at most {HIGHEST_ORDER}",
        )


@record(FractionalLinearity, Hypothesis.LONG_MEMORY, chapter=CHAPTER, examples=({"bootstrap": 99},))
@always_bootstrapped
def fractional_linearity(
    y: ArrayLike, *, trend: Trend = "c", bootstrap: int = 999, rng: Seed = 0
) -> TestResult:
    """Test linear long memory against a nonlinear pull, without knowing d.

    An ARFI(p, d) is fitted by least squares, with d from −0.25 to 1.25, and p ≤ 3 by BIC. Let u be
    the fractionally differenced series, e the residual, and s_t = Σ e_{t−j}/j the score for d. The
    regression is::

        u_t = α + Σ φ_j·u_{t−j} + δ·s_t
              + β₁·y_{t−1} + β₂·y²_{t−1} + β₃·y³_{t−1} + ε_t.

    The null hypothesis is β₂ = β₃ = 0, a linear series with any d; the alternative is a pull that
    is nonlinear in the level. The statistic is n(RSS_r/RSS_u − 1), and large values reject. Its
    p-value is from a wild bootstrap of the fitted model, with d and p estimated again in each copy.

    Parameters
    ----------
    trend : {"c", "n", "ct"}
        With ``"ct"``, the model has a linear trend. It always has a mean, so ``"n"`` is the same
        as ``"c"``.

    Returns
    -------
    TestResult
        Its component ``d`` is the estimate under the null hypothesis.

    Examples
    --------
    >>> import nonlintools as nt
    >>> result = nt.fractional_linearity(nt.dgp.ARFI(0.7).sample(1000, rng=0))
    >>> result.reject(), round(result.components["d"], 1)
    (False, 0.7)
    """
    return apply(FractionalLinearity, y, bootstrap, rng, trend=trend)
