"""The stationarity test of Harris, McCabe and Leybourne."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Self

from numpy.typing import ArrayLike

from .._checks.options import MAX_LAGS, MAX_OBSERVATIONS, whole_number
from .._nulls.distributions import Null, StandardNormal
from .._procedures.procedure import LAGS, ROWS, Procedure, apply
from .._procedures.record import Hypothesis, record
from .._regression.fitting import cost
from .._regression.lags import MIN_DEGREES_OF_FREEDOM, require_length
from .._regression.variables import EXTRA, LEVEL, load, variables
from .._reports.entry import Description
from .._reports.result import TestResult
from .._runtime.jit import Floats, kernel, routine


def default_lag(nobs: int) -> int:
    return round(math.sqrt(2 * nobs))


def default_bandwidth(nobs: int) -> int:
    return round(12 * (nobs / 100) ** 0.25)


@routine
def autocovariance_ratio(rows: Floats, k: int, bandwidth: int) -> float:
    """S for the demeaned series in the row LEVEL. Overwrites the row EXTRA.

    With Bartlett's weights, the long-run variance is a mean of squared moving sums, those that
    overhang the ends included. So one pass serves for any bandwidth.
    """
    level, later = rows[LEVEL], rows[LEVEL, k:]
    n = len(later)
    sums, total, width = rows[EXTRA, :n], 0.0, min(bandwidth, n)
    for t in range(n):
        total += later[t] * level[t]
        sums[t] = total
    variance, ahead = (bandwidth - width) * total * total, sums[width:]
    for t in range(len(ahead)):
        variance += (ahead[t] - sums[t]) * (ahead[t] - sums[t])
    for t in range(width):
        rest = total - sums[n - 1 - t]
        variance += sums[t] * sums[t] + rest * rest
    return total / math.sqrt(variance / bandwidth)  # the factors of T cancel


@kernel
def _hml(batch: Floats, k: int, bandwidth: int, rows: Floats, out: Floats) -> None:
    for i in range(len(batch)):
        load(rows, batch[i], 1)
        out[i, 0] = autocovariance_ratio(rows, k, bandwidth)


@dataclass(frozen=True)
class HML(Procedure):
    k: int
    bandwidth: int

    @classmethod
    def configure(cls, nobs: int, *, k: Any, bandwidth: Any) -> Self:
        if k is None:
            require_length(nobs, 16)
            k = default_lag(nobs)
        k = whole_number("k", k, 1, MAX_OBSERVATIONS)
        require_length(nobs, k + MIN_DEGREES_OF_FREEDOM, " or a smaller k")
        if bandwidth is None:
            return cls(nobs, k, default_bandwidth(nobs))
        return cls(nobs, k, whole_number("bandwidth", bandwidth, 1, min(nobs, 10 * MAX_LAGS)))

    def compute(self, batch: Floats) -> Floats:
        out = self.blank(len(batch))
        out[:, LAGS], out[:, ROWS] = self.k, self.nobs - self.k
        _hml(batch, self.k, self.bandwidth, variables(self.nobs, EXTRA + 1), out)
        return out

    def cost(self) -> float:
        return cost(self.nobs, 0, 0)

    def null(self, row: Floats) -> Null:
        return StandardNormal()

    def describe(self, row: Floats) -> Description:
        return Description(
            "HML",
            "Harris-McCabe-Leybourne (2003) test",
            "stationary",
            "unit root",
            f"demeaned, bandwidth {self.bandwidth}",
            "of the autocovariance",
        )


@record(HML, Hypothesis.STATIONARITY, chapter="the primer", battery=5, flags={"k": None})
def hml(y: ArrayLike, *, k: int | None = None, bandwidth: int | None = None) -> TestResult:
    """Test stationarity against a unit root (Harris, McCabe and Leybourne 2003).

    There is no regression. With a_t = (y_t − ȳ)(y_{t−k} − ȳ), the statistic is::

        S = Σ a_t / (√T·ω),

    where ω² is the long-run variance of a_t. The null hypothesis is that the series is stationary
    about its mean, linear or not, and S is then asymptotically standard normal. The alternative
    is a unit root. Large values reject.

    Parameters
    ----------
    k : int, optional
        The autocovariance's lag; by default √(2T), rounded. The result reports it as ``lags``.
    bandwidth : int, optional
        The Bartlett bandwidth of the standard error; by default 12·(T/100)^¼, rounded.

    Returns
    -------
    TestResult

    Examples
    --------
    >>> import nonlintools as nt
    >>> nt.hml(nt.dgp.RandomWalk().sample(1000, rng=0)).reject()
    True
    """
    return apply(HML, y, k=k, bandwidth=bandwidth)
