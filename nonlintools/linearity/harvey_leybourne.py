"""Harvey and Leybourne's W* test."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

from numpy.typing import ArrayLike

from .._core.jit import Floats, Integers, kernel
from .._core.lags import parse_lags, require_length
from .._core.linalg import t_ratio, wald
from .._core.options import Seed, significance_level
from .._core.procedure import apply, implements
from .._core.regression import LEVEL, ONE, design, load, regress, workspace
from .._core.result import Description, TestResult
from ..unitroot.adf import adf_design
from ._base import CHANGE_2, CHANGE_3, LEVEL_2, LEVEL_3, LINEAR, POWER_ROWS, fill_powers
from ._scaled import ADF_RATIO, WALD, ScaledProcedure

_TERMS = ((ONE, 0), (LEVEL, 1), (LEVEL_2, 1), (LEVEL_3, 1), (CHANGE_2, 1), (CHANGE_3, 1))


@kernel
def _harvey_leybourne(batch: Floats, plan: Integers, adf: Integers, out: Floats) -> None:
    work = workspace(batch.shape[1], POWER_ROWS, plan)
    for i in range(len(batch)):
        load(work, batch[i], 1)
        fill_powers(work)
        k, n, lags = regress(work, plan)
        if n:
            out[i, 1], out[i, 2], out[i, WALD] = lags, n, wald(work.r, 4, k, n)
        k, n, lags = regress(work, adf)
        if n:
            out[i, ADF_RATIO] = t_ratio(work.r, k - 1, k, n)


@dataclass(frozen=True)
class HarveyLeybourne(ScaledProcedure):
    parts = ("W", "ADF")
    key = "harvey_leybourne"
    df = 4

    @classmethod
    def configure(cls, nobs: int, *, lags: Any, max_lags: Any, level: Any) -> Self:
        require_length(nobs, 19)
        rule = parse_lags(lags, max_lags, nobs, terms=len(_TERMS), rate=8)
        return cls(nobs, "c", rule, significance_level(level))

    def unscaled(self, batch: Floats) -> Floats:
        out = self.blank(len(batch))
        plan = design(self.nobs, _TERMS, self.lags.with_first(), least=1)
        _harvey_leybourne(batch, plan, adf_design(self.nobs, "c", self.lags), out)
        return out

    def describe(self, row: Floats) -> Description:
        return Description(
            "Harvey-Leybourne",
            "Harvey-Leybourne (2007) test",
            LINEAR,
            "nonlinear in levels or differences",
            f"b for {100 * self.level:g}%",
            str(self.lags),
        )


@implements(HarveyLeybourne)
def harvey_leybourne(
    y: ArrayLike,
    *,
    lags: int | str | Sequence[int] = "t-stat",
    max_lags: int | None = None,
    level: float = 0.05,
    bootstrap: int = 0,
    rng: Seed = None,
) -> TestResult:
    """Test linearity with one regression for I(0) and I(1) alike (Harvey and Leybourne 2007).

    y_t is regressed on 1, y_{t−1}, its square and cube, Δy_{t−1}, its square and cube, and further
    lagged differences. W tests the four nonlinear terms, and W* = exp(−b/abs(ADF))·W is compared
    with χ²(4). The constants b, 0.203, 0.227 and 0.241 at 1, 5 and 10%, are those implied by
    Table 5 of Harvey, Leybourne and Xiao (2007). :func:`hlx` usually has more power.

    Parameters
    ----------
    y, lags, max_lags, bootstrap, rng
        As for :func:`hlx`. The regression always has the first lag.
    level : float
        The level whose b enters the reported statistic. The p-value does not depend on it: it is
        the smallest level at which the test, with that level's own b, rejects. The critical
        values are on the reported statistic's scale, so only that at `level` is χ²'s own.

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
