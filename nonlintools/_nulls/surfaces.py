"""Response surfaces: shipped regressions that give a test's quantiles at any sample size.

`python -m nonlintools.montecarlo.surfaces` rebuilds the files that this module reads.
"""

import json
import math
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._regression.lags import Lags
from .._runtime.jit import Floats
from .distributions import Tabulated

FOLDER = Path(__file__).parent / "tables"

# The range of the simulations. A longer series takes the distribution of the longest.
SHORTEST, LONGEST = 40, 5_000
MOST_LAGS = 12
LOWEST_D, HIGHEST_D = 0.5, 0.95


class Point(NamedTuple):
    """A place on the surface `key`, in the file `family`, given by its regressors."""

    family: str
    key: str
    regressors: tuple[float, ...]


@cache
def stored(family: str) -> dict[str, Any]:
    """The contents of one shipped file, or nothing if it has not been built."""
    path = FOLDER / f"{family}.json"
    return json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}


def lag_point(
    family: str, options: str, nobs: int, lags: Lags, terms: int, bends: bool = False
) -> Point | None:
    """Where a unit-root regression with `terms` other regressors lies, if on a surface.

    A surface that `bends` sharply as the sample grows, as an F test's does, has more regressors.
    """
    fixed = lags.rule == "fixed" and lags.consecutive and lags.longest <= min(MOST_LAGS, nobs // 5)
    searched = lags.usual and lags.rule != "prune"
    if nobs < SHORTEST or not (fixed or searched):
        return None
    nobs, p = min(nobs, LONGEST), lags.longest
    if searched:
        x = 50 / (nobs - terms)
        regressors = [min(p, 31) * x / 10]
        further = [x**1.5, x**2.5, x**3]
    else:
        x = 50 / (nobs - 2 * p - terms)  # the residual degrees of freedom, inverted
        regressors = [
            p * x,
            p * x * x,
            p * p * x * x,
            p * x**1.5,
            p * p * x,
            p**0.5 * x,
            p * x**0.5,
        ]
        further = [x**1.5, x**3, (p * x) ** 0.5, p**0.5 * x * x]
    regressors += further * (lags.rule == "maic" or (bends and (searched or terms >= 10)))
    return Point(family, f"{options}/{lags.rule}", (1.0, math.sqrt(x), x, x * x, *regressors))


def memory_point(family: str, options: str, nobs: int, d: float) -> Point | None:
    """Where a long-memory regression without lags lies, if on a surface."""
    if nobs < SHORTEST or not LOWEST_D <= d <= HIGHEST_D:
        return None
    x = math.log(min(nobs, LONGEST) / 400) / 2
    e = math.log((1.05 - d) / 0.25)  # the distribution changes fastest as d nears one
    regressors = [
        x**i * e**j for i, degree in enumerate((5, 5, 5, 4, 3)) for j in range(degree + 1)
    ]
    return Point(family, options, tuple(regressors))


def to_fitting_scale(quantiles: Floats, sign: int) -> Floats:
    """Upper-tail statistics are positive, and their logarithms are the smoother."""
    return np.log(quantiles) if sign > 0 else quantiles


def look_up(point: Point, sign: int, nobs: int) -> Tabulated | None:
    """The distribution at a point, if its surface has been built."""
    coefficients = stored(point.family).get("surfaces", {}).get(point.key)
    if coefficients is None:
        return None
    fitted = np.array(coefficients) @ np.array(point.regressors)
    values = np.sort(np.exp(fitted))[::-1] if sign > 0 else np.sort(fitted)
    source = f"finite-sample distribution for T = {min(nobs, LONGEST):,} (response surface)"
    return Tabulated(values, sign, source)
