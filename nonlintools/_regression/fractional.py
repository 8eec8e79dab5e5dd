"""Fractional differencing by FFT."""

from functools import lru_cache

import numpy as np
from scipy import fft

from .._runtime.jit import Floats


def weights(d: float, nobs: int) -> Floats:
    """The first `nobs` coefficients of (1 - L)^d."""
    j = np.arange(1, nobs)
    return np.append(1.0, np.cumprod((j - 1 - d) / j))


def padded_length(nobs: int) -> int:
    """The length of a transform in which nothing wraps round."""
    return fft.next_fast_len(2 * nobs - 1, real=True)


@lru_cache(maxsize=16)
def transfer(d: float, nobs: int) -> np.ndarray:
    """The transform of (1 - L)^d."""
    return fft.rfft(weights(d, nobs), padded_length(nobs))


def difference(y: Floats, d: float) -> Floats:
    """(1 - L)^d y along the last axis, with zeros before the sample. Negative d integrates."""
    nobs = y.shape[-1]
    spectrum = fft.rfft(y, padded_length(nobs))
    spectrum *= transfer(d, nobs)
    return np.ascontiguousarray(
        fft.irfft(spectrum, padded_length(nobs), overwrite_x=True)[..., :nobs]
    )
