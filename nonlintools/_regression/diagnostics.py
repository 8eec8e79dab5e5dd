"""Checks on residuals. Each returns a statistic, its degrees of freedom and its χ² p-value."""

from typing import NamedTuple

import numpy as np
from scipy import special

from .._runtime.jit import Floats


class Check(NamedTuple):
    statistic: float
    df: int
    pvalue: float


def chi_square(statistic: float, df: int) -> Check:
    return Check(float(statistic), df, float(special.chdtrc(df, statistic)))


def arch(residuals: Floats, lags: int) -> Check:
    """Engle's LM test: n·R² from regressing the squared residuals on their own lags."""
    squares = (residuals / np.abs(residuals).max()) ** 2
    table = np.lib.stride_tricks.sliding_window_view(squares, lags + 1)
    table = table - table.mean(axis=0)
    x, y = table[:, :-1], table[:, -1]
    fitted = x @ np.linalg.lstsq(x, y, rcond=None)[0]
    return chi_square(len(y) * (fitted @ fitted) / max(y @ y, 1e-20), lags)


def ljung_box(residuals: Floats, lags: int, fitted: int) -> Check:
    """The first `lags` autocorrelations, for a model with `fitted` autoregressive terms."""
    e, n = residuals - residuals.mean(), len(residuals)
    total = sum((e[j:] @ e[:-j] / (e @ e)) ** 2 / (n - j) for j in range(1, lags + 1))
    return chi_square(n * (n + 2) * total, lags - fitted)


def jarque_bera(residuals: Floats) -> Check:
    z = (residuals - residuals.mean()) / residuals.std()
    return chi_square(len(z) * (np.mean(z**3) ** 2 / 6 + (np.mean(z**4) - 3) ** 2 / 24), 2)
