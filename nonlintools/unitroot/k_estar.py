"""The F_k test of Venetis, Paya and Peel.

The regression holds powers of y up to 2k + 1, which are all but collinear. The kernel never forms
them. It builds Chebyshev polynomials on the series' range that span the same space, and the
statistic depends on nothing but that space.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .._core.jit import Floats, Integers, kernel
from .._core.linalg import wald
from .._core.options import Seed, delays, flag, whole_number
from .._core.procedure import apply, implements
from .._core.regression import EXTRA, LEVEL, design, load, regress, workspace
from .._core.result import Description, TestResult
from .._core.surfaces import Point, lag_point
from ._base import UNIT_ROOT, DelayedProcedure, unit_root_lags


@kernel
def _chebyshev(x: Floats, basis: Floats) -> tuple[float, float]:
    """Fill row j of `basis` with T_j on the range of `x`. Returns its centre and half-width."""
    low = high = x[0]
    for value in x:
        low, high = min(low, value), max(high, value)
    centre, half = (high + low) / 2, (high - low) / 2
    constant, first, inverse = basis[0], basis[1], 1 / half
    for t in range(len(x)):
        constant[t], first[t] = 1.0, (x[t] - centre) * inverse
    for j in range(2, len(basis)):
        new, last, before = basis[j], basis[j - 1], basis[j - 2]
        for t in range(len(x)):
            new[t] = 2 * first[t] * last[t] - before[t]
    return centre, half


@kernel
def _remove_linear_term(basis: Floats, zero: float, slopes: Floats) -> int:
    """Give every polynomial a zero slope at `zero`, using up the steepest, whose row is returned.

    What is left spans 1, x², x³, ... without x.
    """
    before, last, pivot = 0.0, 1.0, 1  # Chebyshev polynomials of the second kind
    for j in range(1, len(basis)):
        slopes[j] = j * last
        before, last = last, 2 * zero * last - before
        if j < len(basis) - 1 and abs(slopes[j]) > abs(slopes[pivot]):
            pivot = j
    steepest = basis[pivot]
    for j in range(1, len(basis)):
        if j != pivot:
            row, weight = basis[j], slopes[j] / slopes[pivot]
            for t in range(len(row)):
                row[t] -= weight * steepest[t]
    return pivot


@kernel
def _k_estar(
    batch: Floats, order: int, zero_root: bool, delay: int, plan: Integers, out: Floats
) -> None:
    nobs, terms = batch.shape[1], 2 * order + (0 if zero_root else 2)
    work = workspace(nobs, EXTRA + terms, plan)
    x, latest = work.rows[LEVEL, : nobs - delay], work.rows[LEVEL, delay - 1 :]
    basis, slopes = work.rows[EXTRA:], np.zeros(terms)
    for i in range(len(batch)):
        load(work, batch[i], int(delay == 1 and not zero_root))  # only then is the mean irrelevant
        centre, half = _chebyshev(x, basis)
        if zero_root:
            for row in basis:
                for t in range(len(x)):
                    row[t] *= x[t] * x[t]
        elif delay > 1:
            row = basis[_remove_linear_term(basis, -centre / half, slopes)]
            for t in range(len(x)):
                row[t] = latest[t] - centre
        if delay > 1:
            # The last row is leading·x^(2k+1) plus lower powers; make it leading·y_{t-1}·x^(2k).
            row, leading = basis[terms - 1], (2 / half) ** (terms - 1) / 2
            for t in range(len(x)):
                row[t] += leading * (latest[t] - x[t]) * (x[t] * x[t]) ** order
        k, n, lags = regress(work, plan)
        if n:
            out[i, 0], out[i, 1], out[i, 2] = wald(work.r, terms, k, n), lags, n


def _terms(k: int, zero_root: bool) -> int:
    return 2 * k + (0 if zero_root else 2)


@dataclass(frozen=True)
class KEstar(DelayedProcedure):
    k: int
    zero_root: bool

    @classmethod
    def configure(
        cls, nobs: int, *, k: Any, delay: Any, zero_root: Any, lags: Any, max_lags: Any
    ) -> Self:
        k, zero_root, scan = whole_number("k", k, 1, 5), flag("zero_root", zero_root), delays(delay)
        rule = unit_root_lags(lags, max_lags, nobs, _terms(k, zero_root), scan[-1])
        return cls(nobs, "n", rule, scan, k, zero_root)

    def at_delay(self, batch: Floats, delay: int, out: Floats) -> None:
        terms = [(EXTRA + j, delay) for j in range(_terms(self.k, self.zero_root))]
        plan = design(self.nobs, terms, self.lags, reach=delay)
        _k_estar(batch, self.k, self.zero_root, delay, plan, out)

    def regressions(self) -> int:
        return len(self.delays) * (self.k + 1) // 2

    def point(self) -> Point | None:
        if self.delays != (1,):
            return None
        options = f"{self.k}/{'zero' if self.zero_root else 'free'}"
        return lag_point("k_estar", options, self.nobs, self.lags, _terms(self.k, self.zero_root))

    def describe(self, row: Floats) -> Description:
        locations = "one location at zero" if self.zero_root else "free locations"
        return Description(
            f"F{self.k}",
            "Venetis-Paya-Peel (2009) test",
            f"{UNIT_ROOT}, without drift",
            f"stationary {self.k}-ESTAR",
            f"k = {self.k}, {locations}, {self.delay_words()}",
            str(self.lags),
        )


@implements(KEstar)
def k_estar(
    y: ArrayLike,
    k: int,
    *,
    delay: int | Sequence[int] = 1,
    zero_root: bool = False,
    lags: int | str | Sequence[int] = "bic",
    max_lags: int | None = None,
    bootstrap: int = 0,
    rng: Seed = None,
) -> TestResult:
    """Test for a unit root against an ESTAR with k locations (Venetis, Paya and Peel 2009).

    With x = y_{t−delay}, Δy_t is regressed on its lags and on 1, y_{t−1}, x², ..., x^{2k} and
    y_{t−1}·x^{2k}. The statistic F_k = n(RSS_r/RSS_u − 1) tests all but the lags. Large values
    reject. The critical values are simulated: the paper's are too small for k = 4 and 5.

    Parameters
    ----------
    y, lags, max_lags, bootstrap, rng
        As for :func:`adf`. The paper drops insignificant lags, as ``lags="prune"`` does.
    k : int
        The number of locations, from 1 to 5.
    delay : int or list of int
        The lag of the transition variable. Given a list or range, the statistic is the largest
        over those delays, and the p-value allows for the scan.
    zero_root : bool
        Whether one location is known to be zero. The regression then lacks 1 and y_{t−1}.

    Returns
    -------
    TestResult
        Its component ``delay`` is the delay that gave the statistic.

    Notes
    -----
    With `zero_root`, or a delay above one, the statistic depends on where zero lies, and the null
    is a random walk that starts there.

    Examples
    --------
    >>> import nonlintools as nt
    >>> y = nt.dgp.KESTAR(phi=-1, gamma=0.002, roots=(0, 3)).sample(300, rng=0)
    >>> nt.k_estar(y, 2).reject()
    True
    """
    return apply(
        KEstar,
        y,
        bootstrap,
        rng,
        k=k,
        delay=delay,
        zero_root=zero_root,
        lags=lags,
        max_lags=max_lags,
    )
