"""Harvey and Leybourne's W* test."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Self

from numpy.typing import ArrayLike

from .._checks.options import LagChoice, Seed, significance_level
from .._procedures.procedure import apply
from .._procedures.record import Hypothesis, record
from .._regression.deterministic import CONSTANT
from .._regression.dickey_fuller import dickey_fuller
from .._regression.fitting import Fit, Regression, cost, declare, regress
from .._regression.lags import parse_lags, require_length
from .._regression.linalg import t_ratio, wald
from .._regression.variables import LEVEL, ONE, load, variables
from .._reports.entry import Description
from .._reports.result import TestResult
from .._runtime.jit import Floats, kernel
from ._base import CHANGE_2, CHANGE_3, HLX_CHAPTER, LEVEL_2, LEVEL_3, POWER_ROWS, fill_powers
from ._scaling_table import ScalingTable
from .null_model import LINEAR
from .scaled import ADF_RATIO, WALD, ScaledProcedure

_TERMS = ((ONE, 0), (LEVEL, 1), (LEVEL_2, 1), (LEVEL_3, 1), (CHANGE_2, 1), (CHANGE_3, 1))


@kernel
def _harvey_leybourne(batch: Floats, rows: Floats, fit: Fit, out: Floats) -> None:
    for i in range(len(batch)):
        load(rows, batch[i], 1)
        fill_powers(rows)
        k, n, lags = regress(fit, 0, i)
        if n:
            out[i, 1], out[i, 2], out[i, WALD] = lags, n, wald(fit.r, 4, k, n)
        k, n, lags = regress(fit, 1, i)
        if n:
            out[i, ADF_RATIO] = t_ratio(fit.r, k - 1, k, n)


@dataclass(frozen=True)
class HarveyLeybourne(ScaledProcedure):
    parts = ("W", "ADF")
    key = "harvey_leybourne"
    df = 4

    @classmethod
    def configure(cls, nobs: int, *, lags: Any, max_lags: Any, level: Any) -> Self:
        require_length(nobs, 19)
        rule = parse_lags(lags, max_lags, nobs, terms=len(_TERMS), rate=8)
        return cls(nobs, CONSTANT, rule, significance_level(level))

    def unscaled(self, batch: Floats) -> Floats:
        rows, out = variables(self.nobs, POWER_ROWS), self.blank(len(batch))
        tested = Regression(_TERMS, self.lags.with_first(), least=1)
        _harvey_leybourne(
            batch, rows, declare(rows, tested, dickey_fuller(CONSTANT, self.lags)), out
        )
        return out

    def cost(self) -> float:
        return 1.3 * cost(self.nobs, len(_TERMS), len(self.lags.lags))

    def describe(self, row: Floats) -> Description:
        return Description(
            "Harvey-Leybourne",
            "Harvey-Leybourne (2007) test",
            LINEAR,
            "nonlinear in levels or differences",
            f"b for {100 * self.level:g}%",
            str(self.lags),
        )


@record(
    HarveyLeybourne, Hypothesis.LINEARITY, chapter=HLX_CHAPTER, tables=ScalingTable(), battery=7
)
def harvey_leybourne(
    y: ArrayLike,
    *,
    lags: LagChoice = "t-stat",
    max_lags: int | None = None,
    level: float = 0.05,
    bootstrap: int = 0,
    rng: Seed = None,
) -> TestResult:
    """Test linearity with one regression for I(0) and I(1) alike (Harvey and Leybourne 2007).

    The regression is::

        y_t = β₀ + β₁·y_{t−1} + β₂·y²_{t−1} + β₃·y³_{t−1}
              + β₄·(Δy_{t−1})² + β₅·(Δy_{t−1})³ + Σ ρ_j·Δy_{t−j} + ε_t.

    The null hypothesis is β₂ = β₃ = β₄ = β₅ = 0, a linear series with or without a unit root; the
    alternative is nonlinearity in levels or in differences. W is the Wald statistic, and
    W* = exp(−b/abs(ADF))·W is compared with χ²(4). The constants b, 0.203, 0.227 and 0.241 at 1,
    5 and 10%, are those implied by Table 5 of Harvey, Leybourne and Xiao (2007). :func:`hlx`
    usually has more power.

    Parameters
    ----------
    lags : {"t-stat", "bic", "aic"}, int or list of int
        The lagged differences: a rule, their number, or particular lags. A rule is applied to this
        regression and to the ADF regression separately. This one always has the first lag.
    max_lags : int, optional
        The longest lag that a rule considers. The default is 8·(T/100)^¼, and less in short series.

    Returns
    -------
    TestResult
        Its components are ``W``, ``ADF`` and ``b``.

    Examples
    --------
    >>> import nonlintools as nt
    >>> y = nt.dgp.LSTAR(phi=0.9, gamma=0.9).sample(300, rng=0)
    >>> result = nt.harvey_leybourne(y)
    >>> result.reject(), round(result.critical_values["5%"], 3)
    (True, 9.488)
    """
    return apply(HarveyLeybourne, y, bootstrap, rng, lags=lags, max_lags=max_lags, level=level)
