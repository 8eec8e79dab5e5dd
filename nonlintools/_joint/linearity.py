"""One p-value from three linearity tests."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Self

from numpy.typing import ArrayLike

from .._checks.options import Seed, Trend
from .._procedures.procedure import Resampler, apply
from .._procedures.record import Hypothesis, record
from .._regression.lags import parse_lags, require_length, up_to
from .._regression.variables import standardise
from .._reports.entry import Description
from .._reports.result import TestResult
from .._runtime.jit import Floats
from ..linearity.harvey_leybourne import HarveyLeybourne
from ..linearity.hlx import HLX
from ..linearity.kruse_sandberg import KruseSandberg
from ..linearity.null_model import LINEAR, linear_model
from .union import CHAPTER, SHORTEST, Union, always_bootstrapped, steadied_lags, with_a_mean


@dataclass(frozen=True)
class JointLinearity(Union):
    """`lags` are the candidates for the bootstrap's model. The members choose their own."""

    @classmethod
    def configure(cls, nobs: int, *, trend: Any) -> Self:
        terms = with_a_mean(trend)
        require_length(nobs, SHORTEST)
        changing = KruseSandberg.configure(
            nobs, trend="c", robust=False, lags="bic", max_lags=None, level=0.05
        )
        members = {
            "HLX": HLX.configure(nobs, lags="t-stat", max_lags=None),
            "Harvey-Leybourne": HarveyLeybourne.configure(
                nobs, lags="t-stat", max_lags=None, level=0.05
            ),
            "Kruse-Sandberg": replace(changing, benchmarks=False),
        }
        lags = parse_lags("maic", None, nobs, terms=terms.count + 2, searches=("maic",))
        return cls(nobs, terms, lags, tuple(members.items()))

    def member_rows(self, batch: Floats) -> list[Floats]:
        if self.deterministic.count == 2:
            batch = standardise(*self.deterministic.remove(batch))[0]
        return [member.compute(batch) for _, member in self.members]

    def lags_used(self, y: Floats, row: Floats) -> int:
        return max(1, int(steadied_lags(y[None], self.deterministic, self.lags)[0, 0]))

    def resampler(self, y: Floats, row: Floats) -> Resampler:
        return linear_model(y, up_to(self.lags_used(y, row)), self.deterministic)

    def describe(self, row: Floats) -> Description:
        return Description(
            "Joint linearity",
            "Joint linearity test",
            LINEAR,
            "nonlinear in levels or differences, or changing through time",
            self.member_words(),
            f"of the bootstrap's model, {self.lags}",
        )


@record(JointLinearity, Hypothesis.LINEARITY, chapter=CHAPTER, examples=({"bootstrap": 99},))
@always_bootstrapped
def joint_linearity(
    y: ArrayLike, *, trend: Trend = "c", bootstrap: int = 999, rng: Seed = 0
) -> TestResult:
    """Test linearity with three tests at once, and get one p-value, for I(0) and I(1) alike.

    The members are :func:`hlx`, :func:`harvey_leybourne` and :func:`kruse_sandberg`, with their
    defaults. Each tests terms that it adds to a linear autoregression::

        Δy_t = α + π·y_{t−1} + Σ ρ_j·Δy_{t−j}
               + β'·(powers, and products with time) + ε_t.

    The null hypothesis is β = 0, with or without a unit root, and with shocks that may change in
    variance; the alternative is nonlinearity in levels or differences, or changing coefficients.

    All members are run on the series and on the same wild-bootstrap copies of a linear model,
    whose lags the modified AIC picks. The statistic is the smallest of their p-values, less a
    fraction of one rank that breaks ties. The p-value is the share of copies that do as well.

    Parameters
    ----------
    trend : {"c", "n", "ct"}
        With ``"ct"``, a linear trend is first removed from the series and from every copy. The
        members always allow for a mean, so ``"n"`` is the same as ``"c"``.

    Returns
    -------
    TestResult
        Its components are the members' own bootstrap p-values.

    Examples
    --------
    >>> import nonlintools as nt
    >>> nt.joint_linearity(nt.dgp.LSTAR(phi=0.9, gamma=0.9).sample(300, rng=0)).reject()
    True
    """
    return apply(JointLinearity, y, bootstrap, rng, trend=trend)
