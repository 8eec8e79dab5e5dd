"""The one way in which this library compiles a function, and the array types kernels take."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Reordering sums lets the compiler vectorise them. The other fast-math flags stay off, because
# they assume away the NaN with which a kernel reports a degenerate series.
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"reassoc", "contract"}}


def kernel(function: _Function) -> _Function:
    """Compile `function` on first use, without the GIL, and keep the result on disk."""
    jit: Any = numba.njit
    try:
        return jit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # no folder is writable: compile in every process instead
        return jit(**_OPTIONS)(function)
