"""The two ways in which this library compiles a function, and the array types that they take.

Compiled code allocates nothing: Python hands it every array. That spares numba's reference
counting, which is slow both to compile and to run.
"""

from collections.abc import Callable
from copy import copy
from typing import Any, NoReturn, TypeVar

import llvmlite.binding
import numba
import numpy as np
from numba.core.registry import CPUDispatcher
from numpy.typing import NDArray

from .kernel_cache import KernelCache, identity
from .progress import Progress
from .threads import checkpoint

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Reordering sums lets the compiler vectorise them. The other fast-math flags stay off, because
# they assume away the NaN with which a kernel reports a degenerate series.
_OPTIONS = {
    "nopython": True,
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract"},
    "no_cfunc_wrapper": True,
    "_nrt": False,
}


class _Kernel(CPUDispatcher):
    def __init__(self, function: Callable[..., Any], **options: Any) -> None:
        super().__init__(function, targetoptions=_OPTIONS | options)
        self._cache = KernelCache(self)

    def compile(self, sig: Any) -> Any:
        checkpoint()
        with Progress("Compiling, which is needed only once"):
            return super().compile(sig)

    def get_call_template(self, args: Any, kws: Any) -> Any:
        # numba would compile the function again for each constant that a caller passes.
        return super().get_call_template(tuple(map(numba.types.unliteral, args)), kws)


class _Routine(_Kernel):
    def add_overload(self, cres: Any) -> None:
        # numba would copy the routine into each of its callers, and optimise it again in each.
        # Have them call it where it is, under a name that is the same in every process.
        super().add_overload(cres)
        alias = copy(cres.fndesc)
        alias.mangled_name = f"nonlintools_{identity(self, cres.signature.args)}"
        address = cres.library.get_pointer_to_function(cres.fndesc.mangled_name)
        llvmlite.binding.add_symbol(alias.mangled_name, address)
        self.targetctx.insert_user_function(cres.entry_point, alias, ())

    def __call__(self, *args: Any) -> NoReturn:
        raise TypeError(f"{self} is a routine, which only compiled code can call.")


def _compiled(kind: type[_Kernel], function: Callable[..., Any], **options: Any) -> Any:
    return function if getattr(numba.config, "DISABLE_JIT", False) else kind(function, **options)


def kernel(function: _Function) -> _Function:
    """Compile `function` on first use, without the GIL, and keep the result on disk."""
    return _compiled(_Kernel, function)


def routine(function: _Function) -> _Function:
    """The same for a function that only compiled code calls. All its callers share one copy."""
    return _compiled(_Routine, function, no_cpython_wrapper=True)
