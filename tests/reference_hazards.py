"""Slow versions of the hazard detectors: plain least squares, one date at a time.

Each detector returns the kind, the place, the size and the effect of what it finds, or None.
"""

import numpy as np
from reference import OLS, choose, deterministic, diff, lag
from scipy import stats


def lags(x, order):
    return [lag(x, j + 1) for j in range(order)]


def model(x):
    """The order by BIC, the ADF statistic, and the columns of the autoregression in levels."""
    terms = deterministic(len(x), "ct")
    count = len(choose(diff(x), [lag(x), *terms], "bic", min(8, len(x) // 15)))
    adf = OLS(diff(x), [lag(x), *terms, *lags(diff(x), count)]).t[0]
    return count + 1, adf, terms + lags(x, count + 1)


def seasons(x, periods):
    t, kept, fits = np.arange(len(x)), deterministic(len(x), "ct") + lags(x, 2), []
    for period in periods:
        wave = [np.sin(2 * np.pi * t / period), np.cos(2 * np.pi * t / period)]
        for added in (wave, [1.0 * (t % period == s) for s in range(period - 1)]):
            full = OLS(x, kept + added)
            f = (OLS(x, kept).rss - full.rss) / len(added) / (full.rss / (full.n - full.k))
            fits.append((stats.f.sf(f, len(added), full.n - full.k), period))
    pvalue, period = min(fits)
    if pvalue >= 0.01 / len(fits):
        return None
    changes = np.array([np.nanmean(diff(x)[s::period]) for s in range(period)])
    pattern = np.cumsum(changes - changes.mean())
    return "seasons", period, np.ptp(pattern), (pattern - pattern.mean())[t % period]


def local_deviations(x):
    t = np.arange(len(x))
    weights = np.exp(-abs(t[:, None] - t) / (0.07 * len(x)))
    return np.sqrt(weights @ x**2 / weights.sum(axis=1))


def usual_size(residuals):
    ordinary = abs(residuals) < np.sort(abs(residuals))[-2]
    size = np.sqrt(np.mean(residuals[ordinary] ** 2))
    tamed = np.where(ordinary, residuals, size)
    for _ in range(2):
        pulled_in = np.minimum(abs(tamed), 3 * size)
        size = np.maximum(local_deviations(pulled_in), np.sqrt(np.mean(pulled_in**2)))
    return size


def event(x):
    """Regress a year's residuals on the mark that each shape, at each date, would leave in them."""
    nobs, (order, _, columns) = len(x), model(x)
    fit, found = OLS(x, columns), []
    sizes = usual_size(fit.residuals)
    filtering = np.eye(nobs) - sum(a * np.eye(nobs, k=-j) for j, a in enumerate(fit.beta[2:], 1))
    for kind, lasting in {"outlier": 0.0, "spike": 0.7, "shift": 1.0}.items():
        for t in range(0 if kind == "outlier" else order, nobs):
            shape = np.append(np.zeros(t), lasting ** np.arange(nobs - t))
            mark = filtering[order : t + 12] @ shape
            weight = max(mark @ mark, 0.25)
            size = mark @ fit.residuals[: len(mark)] / weight
            ratio = abs(size) * weight**0.5 / sizes[max(t - order, 0)]
            found.append((ratio, (kind, t, size, size * shape)))
    ratio, best = max(found, key=lambda pair: pair[0])
    return best if ratio > stats.norm.isf(0.01 / (4 * nobs)) else None


def step(x):
    order, _, columns = model(x)
    t, margin = np.arange(len(x)), max(3, (len(x) - order) // 20)
    dates = range(order + margin, len(x) - margin)
    ratio, date = max((abs(OLS(x, [*columns, 1.0 * (t >= s)]).t[-1]), s) for s in dates)
    size = OLS(x, [*columns[:2], 1.0 * (t >= date)]).beta[-1]
    return ("shift", date, size, size * (t >= date)) if ratio > 5 else None


def drift(x):
    order, adf, columns = model(x)
    ones, nothing = np.ones(len(x)), np.zeros(len(x))
    if abs(OLS(diff(x), [ones, *lags(diff(x), order - 1)]).t[0]) > 2.25:
        return "drift", 0, (x[-1] - x[0]) / (len(x) - 1), nothing
    if adf < -4.05 and abs(OLS(x, columns).t[1]) > 3.3:
        return "drift", 0, OLS(x, [ones, ones.cumsum()]).beta[1], nothing
    return None


def cancelling_average(x):
    """The coefficient alone. The first shock is a parameter, so this model has two."""
    order, fits = model(x)[0], []
    for theta in np.arange(-19, -7) / 20:
        shocks = [0.0]
        for change in np.diff(x):
            shocks.append(change - theta * shocks[-1])
        shocks = OLS(np.array(shocks), [(-theta) ** np.arange(len(x))]).residuals
        fits.append((shocks[order:] @ shocks[order:], theta))
    (rss, theta), rival = min(fits), OLS(x, [np.ones(len(x)), *lags(x, order)])
    gain = rival.n * np.log(rival.rss / rss) + (rival.k - 2) * np.log(rival.n)
    return theta if gain > 0 and -0.9 <= theta <= -0.55 else None
