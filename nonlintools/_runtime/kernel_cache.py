"""Compiled kernels on disk, keyed by everything that went into them.

numba's own cache looks only at the file that defines a kernel, and so goes on serving it after a
function that it calls, or a constant that it reads, has changed in another file.
"""

import pickle
import sys
from contextlib import suppress
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import caching, config, serialize

from .cache import Shelf, cache_folder, digest, source_digest

# numba's own, whose types are not declared.
_SETTINGS: Any = config
_FORMAT: Any = caching.CompileResultCacheImpl

_LIMIT = 200_000_000  # bytes: many versions of every kernel
_PACKAGE = __name__.partition(".")[0]
_RECIPE = source_digest("_runtime/jit.py", "_runtime/kernel_cache.py")


def _code(code: CodeType, scope: dict[str, Any]) -> list[Any]:
    constants = [_code(c, scope) if isinstance(c, CodeType) else repr(c) for c in code.co_consts]
    read = [_spelt_out(scope[name]) for name in code.co_names if name in scope]
    return [code.co_name, code.co_code, code.co_argcount, code.co_names, constants, read]


def _spelt_out(value: Any) -> Any:
    """A global that a kernel reads, in full."""
    if hasattr(value, "py_func"):
        return fingerprint(value)
    if isinstance(value, ModuleType):
        if value.__name__.partition(".")[0] == _PACKAGE:
            raise TypeError(f"A kernel must import by name what it uses of {value.__name__}.")
        return value.__name__
    if isinstance(value, np.ndarray):
        return [value.dtype.str, value.tolist()]
    if isinstance(value, tuple):
        return [_spelt_out(entry) for entry in value]
    return [repr(value), getattr(value, "_fields", ())]


def fingerprint(dispatcher: Any) -> str:
    """A hash of a kernel's code and options, and of every kernel and constant that it reaches."""
    function = dispatcher.py_func
    options = {
        k: sorted(v) if isinstance(v, set) else v for k, v in dispatcher.targetoptions.items()
    }
    code = _code(function.__code__, function.__globals__)
    return digest(repr([function.__module__, code, function.__defaults__, options]))


def _with_fields(kind: Any) -> list[Any]:
    """An argument's type. The name of a named tuple's type leaves out its fields."""
    parts = getattr(kind, "types", ())
    return [str(kind), getattr(kind, "fields", ()), [_with_fields(part) for part in parts]]


def identity(dispatcher: Any, arguments: Any) -> str:
    """A name for the function as compiled for arguments of these types."""
    return digest(repr([fingerprint(dispatcher), [*map(_with_fields, arguments)]]))


def _callees(function: Any) -> dict[str, Any]:
    found = {name: function.__globals__.get(name) for name in function.__code__.co_names}
    return {name: value for name, value in found.items() if hasattr(value, "py_func")}


def _shelf() -> Shelf:
    root = Path(_SETTINGS.CACHE_DIR, _PACKAGE) if _SETTINGS.CACHE_DIR else cache_folder()
    return Shelf(root / "kernels", ".nbc", _LIMIT)


class KernelCache(caching.NullCache):
    """What a numba dispatcher asks for compiled code. Whatever goes wrong, it compiles afresh.

    An entry lists the routines that its code calls, which are loaded before it.
    """

    def __init__(self, dispatcher: Any) -> None:
        self._dispatcher = dispatcher

    def _key(self, arguments: Any, context: Any) -> str:
        tools = sys.version, numba.__version__, llvmlite.__version__, np.__version__
        machine = context.codegen().magic_tuple(), _SETTINGS.BOUNDSCHECK, repr(_SETTINGS.OPT)
        return repr([identity(self._dispatcher, arguments), _RECIPE, tools, machine])

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        target_context.refresh()
        with suppress(Exception):
            if stored := _shelf().get(self._key(sig, target_context)):
                calls, code = pickle.loads(stored)
                for name, callee in _callees(self._dispatcher.py_func).items():
                    for arguments in calls[name]:
                        callee.compile(arguments)
                return _FORMAT.rebuild(None, target_context, code)
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):
            if not data.library.has_dynamic_globals:  # addresses mean nothing to another process
                callees = _callees(self._dispatcher.py_func)
                calls = {name: callee.signatures for name, callee in callees.items()}
                stored = serialize.dumps((calls, _FORMAT.reduce(None, data)))
                _shelf().put(self._key(sig, data.target_context), stored)
