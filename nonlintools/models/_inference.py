"""How precise a fit is, and tests on it."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._runtime.jit import Floats
from ._search import Estimate, bounds, evaluate, search
from ._specification import LOG_SPEED, Specification


class Precision(NamedTuple):
    """Standard errors of the free parameters, and what is wrong with the fit, if anything."""

    errors: Floats
    converged: bool
    identified: bool


def precision(model: Specification, estimate: Estimate, x: Floats) -> Precision:
    """Sandwich standard errors. One that the data do not determine is infinite."""
    _, scores, root = evaluate(model, estimate.theta, estimate.garch, x)
    values, limits = np.append(estimate.theta[model.free], estimate.garch), bounds(model, x)
    on_edge = np.abs(values[:, None] - limits).min(axis=1) < 1e-9 + 1e-4 * np.abs(values)
    scale = np.maximum(np.linalg.norm(root, axis=0), 1e-150)
    scores, (n, m) = scores / scale, scores.shape
    _, sizes, axes = np.linalg.svd(root / scale, full_matrices=False)
    flat = sizes < 1e-7
    inverse = axes[~flat].T / sizes[~flat] ** 2 @ axes[~flat]
    errors = np.linalg.norm(scores @ inverse, axis=0) * np.sqrt(n / (n - m)) / scale
    errors[(np.abs(axes[flat]) > 1e-3).any(axis=0)] = np.inf
    # At a maximum the scores of the parameters inside their bounds sum to zero.
    inside = scores[:, ~on_edge]
    left = inside.sum(axis=0) @ np.linalg.lstsq(inside, np.ones(n), rcond=1e-6)[0]
    # A 95% interval for the speed that spans a factor of 400 says nothing about it.
    identified = errors[LOG_SPEED] < 1.5 and not on_edge[: len(model.free)].any()
    return Precision(errors, bool(left < 0.01), bool(identified))


def likelihood_ratio(
    null: Specification, model: Specification, x: Floats, known: list[Estimate]
) -> tuple[float, Estimate]:
    """The LR statistic of `null` against the wider `model`, and the fit under the null."""
    narrow = search(null, x, known)
    wide = search(model, x, [*known, narrow])
    return max(0.0, 2 * (wide.loglikelihood - narrow.loglikelihood)), narrow


def monte_carlo_pvalue(
    model: Specification,
    estimate: Estimate,
    x: Floats,
    restriction: tuple[int, float],
    reps: int,
    rng: np.random.Generator,
) -> tuple[float, float]:
    """The LR statistic of one more restriction, and its rank among samples drawn under it.

    Each residual keeps its date and gets a random sign, so the volatility is the series' own.
    The regressors stay as observed: a fit with many lags can be explosive far from the data.
    """
    null = replace(model, fixed=(*model.fixed, restriction))
    observed, narrow = likelihood_ratio(null, model, x, [estimate])
    count = 0
    for _ in range(reps):
        flips = narrow.errors * rng.choice([-2.0, 0.0], len(narrow.errors))
        pair = replace(null, disturbance=flips), replace(model, disturbance=flips)
        count += likelihood_ratio(*pair, x, [narrow])[0] >= observed
    return observed, (count + 1) / (reps + 1)
