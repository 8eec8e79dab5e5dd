"""The quick route to a regression's factor. The careful route would hide its faults."""

import numpy as np
import pytest

from nonlintools import dgp
from nonlintools._regression import dickey_fuller, linalg
from nonlintools._regression.deterministic import CONSTANT
from nonlintools._regression.fitting import declare
from nonlintools._regression.lags import Lags
from nonlintools._regression.variables import variables


def factored(products):
    k = len(products)
    r = np.pad(products, (0, linalg.PADDING), constant_values=np.nan)
    return np.triu(r[:k, :k]) if linalg.cholesky.py_func(r, k) else None


@pytest.mark.parametrize("k", [1, 4, 9])
def test_cholesky(k):
    x = np.random.default_rng(k).normal(size=(30, k))
    assert factored(x.T @ x) == pytest.approx(np.linalg.cholesky(x.T @ x).T)


@pytest.mark.parametrize(("unexplained", "gives_up"), [(1.1e-5, False), (0.9e-5, True)])
def test_cholesky_gives_up_before_it_loses_five_digits(unexplained, gives_up):
    products = 100 * np.array([[1, 1], [1, 1 + unexplained]])
    assert (factored(products) is None) == gives_up


@pytest.mark.parametrize("lags", [Lags("fixed", (2, 5)), Lags("aic", tuple(range(1, 10)))], ids=str)
def test_an_ordinary_series_needs_no_reflections(lags):
    series, rows, out = dgp.ARIMA(0.5, 1).sample(200, 5, rng=0), variables(200), np.empty((5, 3))
    fit = declare(rows, dickey_fuller.dickey_fuller(CONSTANT, lags))
    fit.block[:, linalg.BLOCK] = 7.0  # only a reflection writes here
    dickey_fuller._t_ratios(series, 1, rows, fit, out)
    assert (fit.block[:, linalg.BLOCK] == 7).all()
    x = np.array([fit.flat[offset + fit.shared : offset + 200] for offset in fit.table])
    k = len(x) - linalg.PADDING
    np.testing.assert_allclose(fit.products[:k, :k], x[:k] @ x[:k].T, atol=1e-10)
