"""The F_k test of Venetis, Paya and Peel.

The regression holds powers of y up to 2k + 1, which are all but collinear. The kernel never forms
them. It builds Chebyshev polynomials on the series' range that span the same space, and the
statistic depends on nothing but that space.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Self

from numpy.typing import ArrayLike

from .._checks.options import Delay, Seed, UnitRootLags, delays, flag, whole_number
from .._nulls.surfaces import Point, lag_point
from .._procedures.procedure import apply
from .._procedures.record import Hypothesis, record
from .._regression.deterministic import CONSTANT, NOTHING
from .._regression.fitting import Fit, Regression, declare, regress
from .._regression.linalg import wald
from .._regression.selection import selected
from .._regression.variables import EXTRA, LEVEL, load, variables
from .._reports.entry import Description
from .._reports.result import TestResult
from .._runtime.jit import Floats, Integers, kernel, routine
from ._base import UNIT_ROOT, DelayedProcedure, unit_root_lags
from ._lag_surface import LagSurface


@routine
def _chebyshev(x: Floats, basis: Floats) -> tuple[float, float]:
    """Fill row j of `basis` with T_j on the range of `x`. Returns its centre and half-width."""
    # Two of each, since every comparison waits for the one before.
    low = high = lower = higher = x[-1]
    for t in range(0, len(x) - 1, 2):
        low, high = min(low, x[t]), max(high, x[t])
        lower, higher = min(lower, x[t + 1]), max(higher, x[t + 1])
    low, high = min(low, lower), max(high, higher)
    centre, half = (high + low) / 2, (high - low) / 2
    constant, first, inverse = basis[0], basis[1], 1 / half
    for t in range(len(x)):
        constant[t], first[t] = 1.0, (x[t] - centre) * inverse
    for j in range(2, len(basis)):
        new, last, before = basis[j], basis[j - 1], basis[j - 2]
        for t in range(len(x)):
            new[t] = 2 * first[t] * last[t] - before[t]
    return centre, half


@routine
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
    batch: Floats, order: int, zero_root: bool, delay: int, rows: Floats, fit: Fit, out: Floats
) -> None:
    x, latest = rows[LEVEL, : batch.shape[1] - delay], rows[LEVEL, delay - 1 :]
    basis, slopes, terms = rows[EXTRA:], fit.block[0], len(rows) - EXTRA
    for i in range(len(batch)):
        load(rows, batch[i], int(delay == 1 and not zero_root))  # only then is the mean irrelevant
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
                # A loop over the order, or a power, would keep this from being vectorised.
                square = x[t] * x[t]
                fourth = square * square
                power = (square if order & 1 else 1.0) * (fourth if order & 2 else 1.0)
                power *= fourth * fourth if order & 4 else 1.0
                row[t] += leading * (latest[t] - x[t]) * power
        k, n, lags = regress(fit, 0, i)
        if n:
            out[i, 0], out[i, 1], out[i, 2] = wald(fit.r, terms, k, n), lags, n


def _terms(k: int, zero_root: bool) -> int:
    return 2 * k + (0 if zero_root else 2)


@dataclass(frozen=True)
class KEstar(DelayedProcedure):
    k: int
    zero_root: bool

    family = "k_estar"

    @classmethod
    def configure(
        cls, nobs: int, *, k: Any, delay: Any, zero_root: Any, lags: Any, max_lags: Any
    ) -> Self:
        k, zero_root, scan = whole_number("k", k, 1, 5), flag("zero_root", zero_root), delays(delay)
        rule = unit_root_lags(lags, max_lags, nobs, _terms(k, zero_root), scan[-1])
        return cls(nobs, NOTHING, rule, scan, k, zero_root)

    @property
    def terms(self) -> int:
        return _terms(self.k, self.zero_root)

    def selected(self, batch: Floats) -> Integers | None:
        """The modified AIC needs a centre for the series: its mean, unless a location is known."""
        centred = self.lags.rule == "maic" and not self.zero_root
        return selected(batch, CONSTANT if centred else NOTHING, self.lags)

    def at_delay(self, batch: Floats, given: Integers | None, delay: int, out: Floats) -> None:
        rows = variables(self.nobs, EXTRA + self.terms)
        terms = tuple((EXTRA + j, delay) for j in range(self.terms))
        fit = declare(rows, Regression(terms, self.lags, reach=delay), given=given)
        _k_estar(batch, self.k, self.zero_root, delay, rows, fit, out)

    def point(self) -> Point | None:
        if self.delays != (1,):
            return None
        options = f"{self.k}/{'zero' if self.zero_root else 'free'}"
        return lag_point(self.family, options, self.nobs, self.lags, self.terms, bends=True)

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


@record(
    KEstar,
    Hypothesis.UNIT_ROOT,
    chapter="the chapter on Venetis, Paya and Peel (2009)",
    tables=LagSurface(
        {"k": range(1, 6), "zero_root": (False, True)},
        unusual=[{"k": 2, "delay": range(1, 5), "lags": "prune", "max_lags": 4}],
        thinned={"k": (1, 3, 5)},
        bends=True,
    ),
    battery=4,
    supplied={"k": 2},
    examples=({"k": 3},),
)
def k_estar(
    y: ArrayLike,
    k: int,
    *,
    delay: Delay = 1,
    zero_root: bool = False,
    lags: UnitRootLags = "bic",
    max_lags: int | None = None,
    bootstrap: int = 0,
    rng: Seed = None,
) -> TestResult:
    """Test for a unit root against an ESTAR with k locations (Venetis, Paya and Peel 2009).

    With x = y_{t−delay}, the regression is::

        Δy_t = α + π·y_{t−1} + β₂·x² + ... + β_{2k}·x^{2k} + δ·y_{t−1}·x^{2k}
               + Σ ρ_j·Δy_{t−j} + ε_t.

    The null hypothesis is that only the ρ_j differ from zero: a unit root without drift. The
    alternative is a stationary k-ESTAR. The statistic is F_k = n(RSS_r/RSS_u − 1), and large
    values reject. The critical values are simulated: the paper's are too small for k = 4 and 5.
    The paper drops insignificant lags, as ``lags="prune"`` does.

    Parameters
    ----------
    k : int
        The number of locations, from 1 to 5.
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
