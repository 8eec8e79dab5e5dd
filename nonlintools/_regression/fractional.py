"""Fractional differencing by FFT."""

from functools import lru_cache

import numpy as np
from scipy import fft

from .._runtime.jit import Floats


def weights(d: float, nobs: int) -> Floats:
    """The first `nobs` coefficients of (1 - L)^d."""
    j = np.arange(1, nobs)
    return np.append(1.0, np.cumprod((j - 1 - d) / j))


@lru_cache(maxsize=8)
def _transfer(d: float, nobs: int) -> tuple[int, np.ndarray]:
    size = fft.next_fast_len(2 * nobs - 1, real=True)  # padded, so that nothing wraps round
    return size, fft.rfft(weights(d, nobs), size)


def difference(y: Floats, d: float) -> Floats:
    """(1 - L)^d y along the last axis, with zeros before the sample. Negative d integrates."""
    nobs = y.shape[-1]
    size, transfer = _transfer(d, nobs)
    spectrum = fft.rfft(y, size)
    spectrum *= transfer
    return np.ascontiguousarray(fft.irfft(spectrum, size, overwrite_x=True)[..., :nobs])
