"""The stationarity test of Harris, McCabe and Leybourne."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .._core.jit import Floats, kernel
from .._core.lags import MIN_DEGREES_OF_FREEDOM, require_length
from .._core.linalg import dot
from .._core.null import Null, StandardNormal
from .._core.options import MAX_LAGS, MAX_OBSERVATIONS, whole_number
from .._core.procedure import LAGS, ROWS, Procedure, apply, implements
from .._core.regression import EXTRA, LEVEL, Workspace, load, workspace
from .._core.result import Description, TestResult


def default_lag(nobs: int) -> int:
    return round(math.sqrt(2 * nobs))


def default_bandwidth(nobs: int) -> int:
    return round(12 * (nobs / 100) ** 0.25)


@kernel
def autocovariance_ratio(work: Workspace, k: int, bandwidth: int) -> float:
    """S for the demeaned series in the workspace. Overwrites the row EXTRA."""
    level, later = work.rows[LEVEL], work.rows[LEVEL, k:]
    n = len(later)
    products, total = work.rows[EXTRA, :n], 0.0
    for t in range(n):
        products[t] = later[t] * level[t]
        total += products[t]
    variance = dot(products, products)
    for j in range(1, min(bandwidth, n)):
        variance += 2 * (1 - j / bandwidth) * dot(products[j:], products)
    return total / math.sqrt(variance)  # the factors of T cancel


@kernel
def _hml(batch: Floats, k: int, bandwidth: int, out: Floats) -> None:
    work = workspace(batch.shape[1], EXTRA + 1, np.zeros(1, np.int64))
    for i in range(len(batch)):
        load(work, batch[i], 1)
        out[i, 0] = autocovariance_ratio(work, k, bandwidth)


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
        _hml(batch, self.k, self.bandwidth, out)
        return out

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


@implements(HML)
def hml(y: ArrayLike, *, k: int | None = None, bandwidth: int | None = None) -> TestResult:
    """Test stationarity against a unit root (Harris, McCabe and Leybourne 2003).

    The statistic S is the autocovariance at a distant lag `k`, divided by its standard error.
    It is asymptotically standard normal if the series is stationary about its mean, linear or
    not. Large values reject.

    Parameters
    ----------
    y : list, array, Series or one-column DataFrame
        The series.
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
