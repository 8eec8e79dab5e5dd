"""What fools the tests: seasons, outliers, spikes, shifts in level, and a drift.

Each detector is set to fire on one to three in a hundred series from a Gaussian autoregression,
with or without a unit root.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np
from scipy import special

from .._nulls.bootstrap import least_squares
from .._procedures.procedure import LAGS, STATISTIC
from .._regression.deterministic import Deterministic
from .._regression.dickey_fuller import t_ratios
from .._regression.lags import Lags, up_to
from .._regression.volatility import local_deviations
from .._runtime.jit import Floats

Kind = Literal["seasons", "outlier", "spike", "shift", "drift"]

_CHANCE = 0.01  # of a false alarm, for seasons and for single events
_MOST_EVENTS = 5
_SHAPES: dict[Kind, float] = {"outlier": 0.0, "spike": 0.7, "shift": 1.0}  # the share that lasts
_HORIZON = 12  # the periods over which a shape is matched
_STEP = 5.0  # for the largest t-ratio of a step, at about 1% under a unit root
_LEVERAGE = 2.6  # for the t-ratio of the last shock in the size of the next, at 1%
_DRIFT, _TREND, _STATIONARY = 2.25, 3.3, -4.05  # for the mean change, a slope, and ADF with a trend


class Hazard(NamedTuple):
    """`effect` is what it adds to the series. `where` is a position, or the seasons' period."""

    kind: Kind
    where: int
    size: float
    effect: Floats


class _Model(NamedTuple):
    """An autoregression in levels with a constant and a trend, of the order that BIC picks."""

    order: int
    adf: float
    coefficients: Floats
    regressors: Floats
    residuals: Floats


def _lagged(x: Floats, order: int) -> Floats:
    """Columns for the constant, time, and the lags of `x`."""
    lags = [x[order - lag : len(x) - lag] for lag in up_to(order)]
    return np.column_stack([np.ones(len(x) - order), np.linspace(-1, 1, len(x) - order), *lags])


def _model(x: Floats) -> _Model:
    row = t_ratios(x[None], Deterministic("ct"), Lags("bic", up_to(min(8, len(x) // 15))))[0]
    order = 1 + int(np.nan_to_num(row[LAGS]))
    regressors = _lagged(x, order)
    beta = np.linalg.lstsq(regressors, x[order:], rcond=None)[0].astype(float)
    return _Model(order, row[STATISTIC], beta[2:], regressors, x[order:] - regressors @ beta)


def _rss(x: Floats, y: Floats) -> float:
    residuals = y - x @ np.linalg.lstsq(x, y, rcond=None)[0]
    return max(float(residuals @ residuals), 1e-20)


def _t_ratio(others: Floats, column: Floats, y: Floats) -> float:
    """The size of the t-ratio of `column`, beside the `others`."""
    full = _rss(np.column_stack([others, column]), y)
    return math.sqrt(max(_rss(others, y) / full - 1, 0) * (len(y) - others.shape[1] - 1))


def _seasons(x: Floats, periods: Sequence[int]) -> Iterator[Hazard]:
    """F tests of one wave, and of any pattern, beside two lags: more would mimic the seasons."""
    others, y, pvalues = _lagged(x, 2), x[2:], {}
    t, restricted = np.arange(len(y))[:, None], _rss(others, y)
    for period in (period for period in periods if 3 * period <= len(x)):
        tests = []
        for terms in (
            np.sin(2 * np.pi * t / period + [0, np.pi / 2]),
            t % period == range(1, period),
        ):
            count, left = terms.shape[1], len(y) - others.shape[1] - terms.shape[1]
            ratio = max(restricted / _rss(np.hstack([others, terms]), y) - 1, 0) * left / count
            tests.append((special.fdtrc(count, left, ratio), -ratio))
        pvalues[period] = min(tests)
    if pvalues and min(pvalues.values())[0] * 2 * len(pvalues) < _CHANCE:
        period = min(pvalues, key=pvalues.__getitem__)
        season = np.arange(len(x)) % period
        changes = np.bincount(season[1:], np.diff(x)) / np.bincount(season[1:])
        pattern = np.cumsum(changes - changes.mean())
        yield Hazard("seasons", period, float(np.ptp(pattern)), (pattern - pattern.mean())[season])


def _usual_size(residuals: Floats) -> Floats:
    """The residuals' deviation near each date, or overall if larger.

    An event must not hide behind its own size, so the two largest count as ordinary, and any
    others that are large are pulled in.
    """
    largest, rest = np.argpartition(np.abs(residuals), -2)[-2:], residuals.copy()
    rest[largest] = size = np.sqrt(np.mean(np.delete(rest, largest) ** 2))
    for _ in range(2):
        clipped = np.clip(rest, -3 * size, 3 * size)
        size = np.maximum(local_deviations(clipped[None])[0], np.sqrt(np.mean(clipped**2)))
    return np.maximum(size, 1e-10)


def _event(x: Floats) -> Hazard | None:
    """The shape and date that best explain the residuals, if they stand out."""
    model, nobs = _model(x), len(x)
    residuals = np.pad(model.residuals, (model.order, 0))
    size = np.pad(_usual_size(model.residuals), (model.order, 0), mode="edge")
    observed = np.arange(nobs) >= model.order
    best, bar = None, -special.ndtri(_CHANCE / (4 * nobs))
    for kind, lasting in _SHAPES.items():
        mark = np.convolve([1, *-model.coefficients], lasting ** np.arange(_HORIZON))[:_HORIZON]
        match = np.convolve(residuals, mark[::-1])[_HORIZON - 1 :]
        weight = np.maximum(np.convolve(observed, mark[::-1] ** 2)[_HORIZON - 1 :], 0.25)
        ratios = np.abs(match) / np.sqrt(weight) / size
        ratios[: model.order] *= kind == "outlier"
        if ratios[t := int(ratios.argmax())] > bar:
            effect = np.pad(match[t] / weight[t] * lasting ** np.arange(nobs - t), (t, 0))
            best, bar = Hazard(kind, t, effect[t], effect), ratios[t]
    return best


def _step(x: Floats) -> Hazard | None:
    """A shift in the mean, which an autoregression takes for persistence unless it is told."""
    model = _model(x)
    e, n = model.residuals, len(model.residuals)
    basis = np.linalg.qr(model.regressors)[0]
    # A step from each date on: its product with the residuals, and what the regressors leave of it.
    sums = np.cumsum(np.column_stack([e, basis])[::-1], axis=0)[::-1]
    left = np.arange(n, 0, -1) - (sums[:, 1:] ** 2).sum(axis=1)
    gains = sums[:, 0] ** 2 / np.maximum(left, 1e-6)
    margin = max(3, n // 20)
    t = margin + int(gains[margin:-margin].argmax())
    if gains[t] * (n - model.order - 3) <= _STEP**2 * (e @ e - gains[t]):
        return None
    return _shift(x, t + model.order)


def _shift(x: Floats, where: int) -> Hazard:
    step = (np.arange(len(x)) >= where) * 1.0
    size = np.linalg.lstsq(np.column_stack([_lagged(x, 0), step]), x, rcond=None)[0][-1]
    return Hazard("shift", where, size, size * step)


def _drift(x: Floats) -> Iterator[Hazard]:
    """A mean change that is far from zero, or a slope in a series that is stationary about it."""
    model, changes = _model(x), np.diff(x)
    order = model.order - 1
    walk = _lagged(changes, order)
    drifts = _t_ratio(walk[:, 2:], walk[:, 0], changes[order:]) > _DRIFT
    others, time = np.delete(model.regressors, 1, axis=1), model.regressors[:, 1]
    if drifts or (model.adf < _STATIONARY and _t_ratio(others, time, x[model.order :]) > _TREND):
        slope = changes.mean() if drifts else np.polyfit(np.arange(len(x)), x, 1)[0]
        yield Hazard("drift", 0, slope, np.zeros(len(x)))


def find_hazards(y: Floats, trend: str, periods: Sequence[int]) -> list[Hazard]:
    """Each is sought once those before it have been taken out. `periods` are possible seasons."""
    scale = y.std()
    x = (y - y.mean()) / scale
    found = list(_seasons(x, periods))

    def rest() -> Floats:
        return x - sum(hazard.effect for hazard in found)

    for _ in range(_MOST_EVENTS):
        if not (event := _event(rest())):
            break
        found.append(event)
    if step := _step(rest()):
        # The start of a shift looks like a spike, while the autoregression has not been told of it.
        for start in [h for h in found if h.kind == "spike" and 0 <= step.where - h.where <= 3][:1]:
            found = [hazard for hazard in found if hazard is not start]
            step = _shift(rest(), start.where)
        found.append(step)
    found += _drift(rest()) if trend != "ct" else ()
    return [h._replace(size=float(h.size * scale), effect=h.effect * scale) for h in found]


def leans(y: Floats) -> int:
    """−1 or 1 if shocks are larger after a fall, or a rise, than after its opposite; else 0."""
    e = _model((y - y.mean()) / y.std()).residuals
    others, sizes = np.column_stack([np.ones(len(e) - 1), np.abs(e[:-1])]), np.abs(e[1:])
    slope = np.linalg.lstsq(np.column_stack([others, e[:-1]]), sizes, rcond=None)[0][-1]
    return int(np.sign(slope)) * (_t_ratio(others, e[:-1], sizes) > _LEVERAGE)


def cancelling_average(y: Floats) -> float | None:
    """The coefficient of a strongly negative moving average in the changes, if that fits best.

    Its rival is an autoregression in levels, and BIC decides.
    """
    x, fits = (y - y.mean()) / y.std(), {}
    order = _model(x).order
    for theta in np.arange(-0.95, -0.39, 0.05):
        start = (-theta) ** np.arange(len(x))  # the inverse filter, and the trace of the start
        shocks = np.convolve(np.diff(x, prepend=0), start[start > 1e-17])[: len(x)]
        shocks -= start * (shocks @ start) / (start @ start)
        fits[float(theta)] = np.mean(shocks[order:] ** 2)
    theta, n = min(fits, key=fits.__getitem__), len(x) - order
    rival = np.mean(least_squares(x, up_to(order), [np.ones(len(x))], rescaled=False)[2] ** 2)
    better = fits[theta] < rival * n ** ((order - 1) / n)
    return theta if better and -0.93 < theta < -0.52 else None
