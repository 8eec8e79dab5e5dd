"""One p-value from five unit-root tests."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Self, cast

from numpy.typing import ArrayLike

from .._checks.options import Seed, Trend
from .._nulls.bootstrap import unit_root_model
from .._procedures.procedure import LAGS, Procedure, Resampler, apply
from .._procedures.record import Hypothesis, record
from .._regression.deterministic import Deterministic
from .._regression.lags import require_length, up_to
from .._reports.entry import Description
from .._reports.result import TestResult
from .._runtime.jit import Floats
from ..unitroot.adf import ADF
from ..unitroot.kruse import Kruse
from ..unitroot.kss import KSS
from .union import CHAPTER, SHORTEST, Union, always_bootstrapped, steadied_lags


@dataclass(frozen=True)
class JointUnitRoot(Union):
    @classmethod
    def configure(cls, nobs: int, *, trend: Any) -> Self:
        terms = Deterministic.checked(trend)
        require_length(nobs, SHORTEST)
        tau = Kruse.configure(nobs, trend=trend, lags="maic", max_lags=None)
        options = {"trend": trend, "lags": "maic", "max_lags": tau.lags.longest}
        members: dict[str, Procedure] = {}
        members["ADF"] = ADF.configure(nobs, **options)
        members["KSS"] = KSS.configure(nobs, delay=1, **options)
        members["Kruse"] = tau
        if terms.count:
            members["DF-GLS"] = ADF.configure(nobs, detrend="gls", **options)
            members["GLS-KSS"] = KSS.configure(nobs, delay=1, detrend="gls", **options)
        return cls(nobs, terms, tau.lags, tuple(members.items()))

    def member_rows(self, batch: Floats) -> list[Floats]:
        given = steadied_lags(batch, self.deterministic, self.lags)
        return [cast(ADF, member).with_lags(batch, given) for _, member in self.members]

    def resampler(self, y: Floats, row: Floats) -> Resampler:
        return unit_root_model(y, up_to(int(row[LAGS])), self.deterministic.count)

    def describe(self, row: Floats) -> Description:
        return Description(
            "Joint unit root",
            "Joint unit-root test",
            "unit root",
            "stationary, linear or not",
            self.member_words(),
            str(self.lags),
        )


@record(JointUnitRoot, Hypothesis.UNIT_ROOT, chapter=CHAPTER, examples=({"bootstrap": 99},))
@always_bootstrapped
def joint_unit_root(
    y: ArrayLike, *, trend: Trend = "c", bootstrap: int = 999, rng: Seed = 0
) -> TestResult:
    """Test for a unit root with five tests at once, and get one valid p-value.

    The members are ADF, KSS, Kruse's τ, DF-GLS and GLS-KSS; with ``trend="n"``, the first three.
    Each is a regression of the form::

        Δy_t = (terms in y_{t−1}) + Σ ρ_j·Δy_{t−j} + ε_t,

    at the lags that the modified AIC picks once the changes are scaled by their local volatility.
    The null hypothesis is a unit root, whose shocks may be autocorrelated and change in variance;
    the alternative is a stationary series, linear or not.

    All members are run on the series and on the same wild-bootstrap copies, with the lags chosen
    again in each. The statistic is the smallest of their p-values, less a fraction of one rank
    that breaks ties. The p-value is the share of copies that do as well, so it allows for the
    choice of test and of lags.

    Returns
    -------
    TestResult
        Its components are the members' own bootstrap p-values.

    Examples
    --------
    >>> import nonlintools as nt
    >>> result = nt.joint_unit_root(nt.dgp.ESTAR(phi=-1, gamma=0.01).sample(300, rng=0))
    >>> result.reject(), list(result.components)
    (True, ['ADF', 'KSS', 'Kruse', 'DF-GLS', 'GLS-KSS'])
    """
    return apply(JointUnitRoot, y, bootstrap, rng, trend=trend)
