"""Find the best fit: screen many starting values, then climb from the most promising."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, product
from typing import NamedTuple

import numpy as np
from scipy import optimize

from .._runtime.jit import Floats, kernel
from ._specification import ATTRACTOR, LOCATIONS, LOG_SPEED, PHI, Specification, residuals

_CLIMBS = 6
_LOG_SPEED_LIMIT = 12.0  # beyond it G is 0 or 1 at nearly every standardised observation
_GARCH_BOUNDS = [(1e-8, np.inf), (0.0, 2.0), (0.0, 0.9999)]


class Estimate(NamedTuple):
    """`garch` is ω, α and β, or empty. `variances` are those of the `errors`."""

    theta: Floats
    garch: Floats
    loglikelihood: float
    errors: Floats
    variances: Floats


@kernel
def _variances(errors: Floats, slopes: Floats, garch: Floats, h: Floats, dh: Floats) -> None:
    """The GARCH recursion from the sample variance, and its derivatives by every parameter."""
    n, m = slopes.shape
    for t in range(n):
        h[0] += errors[t] ** 2 / n
        for j in range(m):
            dh[0, j] -= 2 * errors[t] * slopes[t, j] / n
    for t in range(1, n):
        h[t] = garch[0] + garch[1] * errors[t - 1] ** 2 + garch[2] * h[t - 1]
        for j in range(m):
            dh[t, j] = -2 * garch[1] * errors[t - 1] * slopes[t - 1, j]
        dh[t, m], dh[t, m + 1], dh[t, m + 2] = 1.0, errors[t - 1] ** 2, h[t - 1]
        for j in range(m + 3):
            dh[t, j] += garch[2] * dh[t - 1, j]


def evaluate(
    model: Specification, theta: Floats, garch: Floats, x: Floats
) -> tuple[Estimate, Floats, Floats]:
    """The fit at these parameters, each observation's score, and a root of the information."""
    errors, slopes = residuals(model, theta, x)
    if len(garch):
        h, dh = np.zeros(len(errors)), np.zeros((len(errors), slopes.shape[1] + 3))
        _variances(errors, slopes, garch, h, dh)
        slopes = np.column_stack([slopes, np.zeros((len(h), 3))])
        scores = slopes * (errors / h)[:, None] + dh * ((errors**2 / h - 1) / (2 * h))[:, None]
        root = np.vstack([slopes / np.sqrt(h)[:, None], dh / (np.sqrt(2) * h[:, None])])
    else:
        h = np.full(len(errors), max(np.mean(errors**2), 1e-30))
        scores, root = slopes * (errors / h)[:, None], slopes / np.sqrt(h[0])
    value = -0.5 * float(np.sum(np.log(2 * np.pi * h) + errors**2 / h))
    return Estimate(theta, garch, value, errors, h), scores, root


def bounds(model: Specification, x: Floats) -> Floats:
    """The lowest and highest values of the free parameters. Locations stay near the data."""
    limits = np.tile([-np.inf, np.inf], (model.size, 1))
    limits[LOG_SPEED] = -_LOG_SPEED_LIMIT, _LOG_SPEED_LIMIT
    limits[ATTRACTOR : LOCATIONS + model.k] = x.min() - np.ptp(x), x.max() + np.ptp(x)
    return np.vstack([limits[model.free], *_GARCH_BOUNDS[: 3 * model.garch]])


def _starts(model: Specification, x: Floats) -> Iterator[Floats]:
    """Locations at the series' quantiles, and speeds at which G is a half here and there."""
    points = np.quantile(x, np.linspace(0.03, 0.97, (13, 7, 5, 4, 4)[model.k - 1]))
    seen = set()
    for first, rest in product(points, combinations_with_replacement(points, model.k - 1)):
        theta = np.zeros(model.size)
        theta[ATTRACTOR] = np.median(x)
        # Locations that start together would stay together.
        theta[model.locations] = np.array([first, *rest]) + 0.01 * np.arange(model.k)
        theta = model.restrict(theta)
        if (key := tuple(theta)) not in seen:
            seen.add(key)
            squares = np.prod(x[:, None] - theta[model.locations], axis=1) ** 2
            for half in np.quantile(squares, [0.25, 0.6, 0.9, 1]) * [1, 1, 1, 3]:
                theta[LOG_SPEED] = np.clip(np.log(np.log(2) / (half + 1e-12)), -11, 11)
                yield theta.copy()


def _screen(model: Specification, x: Floats) -> list[Floats]:
    """Given the transition the model is linear, so each start costs one regression."""
    linear = (model.free >= LOCATIONS + model.k) | ((model.free >= PHI) & (model.free < ATTRACTOR))
    ranked = []
    for theta in _starts(model, x):
        errors, slopes = residuals(model, theta, x)
        terms = slopes[:, linear]
        step = np.linalg.solve(terms.T @ terms + 1e-9 * np.eye(linear.sum()), terms.T @ errors)
        theta[model.free[linear]] += step
        ranked.append((float(np.sum((errors - terms @ step) ** 2)), theta))
    distinct: dict[tuple[float, ...], Floats] = {}
    for _, theta in sorted(ranked, key=lambda entry: entry[0]):
        distinct.setdefault(tuple(theta[model.locations]), theta)
    return list(distinct.values())[:_CLIMBS]


def _least_squares(model: Specification, start: Floats, x: Floats) -> Estimate:
    low, high = bounds(model, x)[: len(model.free)].T
    found = optimize.least_squares(
        lambda free: -residuals(model, model.expand(free), x)[0],
        np.clip(start[model.free], low, high),
        lambda free: residuals(model, model.expand(free), x)[1],
        bounds=(low, high),
        ftol=1e-11,
        gtol=1e-12,
        max_nfev=200,
    )
    return evaluate(model, model.expand(found.x), np.empty(0), x)[0]


def _likelihood(model: Specification, start: Estimate, x: Floats) -> Estimate:
    garch = start.garch if len(start.garch) else np.array([0.1 * start.variances[0], 0.1, 0.8])
    root = evaluate(model, start.theta, garch, x)[2]
    scale = np.maximum(np.linalg.norm(root, axis=0), 1.0)  # about one standard error to a unit

    def at(scaled: Floats) -> tuple[Estimate, Floats, Floats]:
        values = scaled / scale
        return evaluate(model, model.expand(values[:-3]), values[-3:], x)

    def objective(scaled: Floats) -> tuple[float, Floats]:
        estimate, scores, _ = at(scaled)
        return -estimate.loglikelihood, -scores.sum(axis=0) / scale

    found = optimize.minimize(
        objective,
        np.append(start.theta[model.free], garch) * scale,
        jac=True,
        method="L-BFGS-B",
        bounds=bounds(model, x) * scale[:, None],
        options={"ftol": 1e-12, "maxiter": 500, "maxcor": 30},
    )
    return at(found.x)[0]


def search(model: Specification, x: Floats, known: Sequence[Estimate] = ()) -> Estimate:
    """The best fit found. `known` fits of related models are tried as starts too."""
    earlier = [fit._replace(theta=model.restrict(fit.theta)) for fit in known]
    starts = [*_screen(model, x), *(fit.theta for fit in earlier)]
    fits = [_least_squares(model, theta, x) for theta in starts]
    if model.garch:
        distinct = {round(fit.loglikelihood, 3): fit for fit in fits}
        fits = [_likelihood(model, fit, x) for fit in [*distinct.values(), *earlier]]
    return max(fits, key=lambda fit: fit.loglikelihood)
