"""Large arrays inside kernels.

Fresh memory costs a page fault every 4 kB, which for a series of a million observations takes
longer than the regression. NumPy avoids that by asking Linux for huge pages; numba does not ask.
"""

import sys
from typing import Any

import numpy as np
from numba import types

from .jit import Floats, kernel

_HUGE_PAGE, _MADV_HUGEPAGE = 1 << 21, 14

if sys.platform == "linux":
    _SIGNATURE = types.intc(types.intp, types.intp, types.intc)
    _madvise: Any = types.ExternalFunction("madvise", _SIGNATURE)

    @kernel
    def zeros(shape: tuple[int, int]) -> Floats:
        table = np.empty(shape)
        if table.nbytes > 4 * _HUGE_PAGE:
            start = (np.intp(table.ctypes.data) // _HUGE_PAGE + 1) * _HUGE_PAGE
            _madvise(start, table.nbytes - _HUGE_PAGE, _MADV_HUGEPAGE)
        flat = table.ravel()
        for i in range(len(flat)):
            flat[i] = 0.0
        return table

else:
    zeros = np.zeros
