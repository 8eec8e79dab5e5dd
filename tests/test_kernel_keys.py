"""What a compiled kernel is kept under, and how it is compiled."""

import math
import threading
from collections import namedtuple
from concurrent.futures import CancelledError
from unittest import mock

import numba
import numpy as np
import pytest

from nonlintools._runtime import jit, kernel_cache, threads
from nonlintools._runtime.kernel_cache import KernelCache, fingerprint, identity

pytestmark = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")
SOURCE = "def f(x, y=1):\n    return x + A + 2"


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setenv("NONLINTOOLS_CACHE", str(tmp_path))


def made(source=SOURCE, wrap=jit.kernel, **names):
    scope = {"__name__": __name__, "A": 1} | names
    exec(source, scope)
    return wrap(scope["f"])


def test_comments_positions_and_unread_names_leave_a_fingerprint_alone():
    same = made(), made(f"\n\n{SOURCE}  # a remark"), made(B=5)
    assert len({fingerprint(kernel) for kernel in same}) == 1


def test_every_change_of_meaning_changes_it():
    edits = [("+ 2", "+ 3"), ("+ 2", "- 2"), ("y=1", "y=2"), ("x +", "y +")]
    edits += [("2", "x.real"), ("2", "x.imag"), ("2", "(lambda: 2)()"), ("2", "(lambda: 3)()")]
    kernels = [made(), made(wrap=jit.routine), made(__name__="math")]
    kernels += [made(SOURCE.replace(*edit)) for edit in edits]
    long = np.zeros(2_000)  # its repr leaves out the middle
    other = np.where(np.arange(2_000) == 1_000, 1, long)
    values = [
        2,
        1.0,
        math,
        np,
        long,
        other,
        long.astype("f4"),
        (long,),
        (other,),
        made(),
        made(A=2),
    ]
    values += [namedtuple("Pair", fields) for fields in ("a b", "b a")]
    kernels += [made(A=value) for value in values]
    assert len({fingerprint(kernel) for kernel in kernels}) == len(kernels)


def test_an_inner_function_counts_by_its_code_and_by_what_it_reads():
    source = "def f():\n    return (lambda: A)()"
    first, again, other = (made(source, A=value) for value in (1, 1, 2))
    assert fingerprint(first) == fingerprint(again) != fingerprint(other)


def test_a_module_of_the_library_cannot_hide_a_constant():
    with pytest.raises(TypeError, match=r"by name what it uses of nonlintools\._runtime\.threads"):
        fingerprint(made(A=threads))


def test_the_types_of_the_arguments_count_down_to_the_order_of_their_fields():
    pairs = [namedtuple("Pair", fields)(1, 2.0) for fields in ("a b", "b a")]
    values = [1, 1.0, *pairs, *((pair, 1) for pair in pairs)]
    assert len({identity(made(), [numba.typeof(value)]) for value in values}) == len(values)


@pytest.mark.parametrize(
    ("holder", "name"),
    [
        (numba, "__version__"),
        (np, "__version__"),
        (kernel_cache.llvmlite, "__version__"),
        (kernel_cache, "_RECIPE"),
        (numba.config, "BOUNDSCHECK"),
        (numba.config, "OPT"),
    ],
)
def test_code_from_other_tools_is_not_used(holder, name, monkeypatch):
    cache, machine = KernelCache(made()), mock.Mock()
    before = cache._key((), machine)
    assert before == cache._key((), machine) != cache._key((), mock.Mock())
    monkeypatch.setattr(holder, name, "another")
    assert cache._key((), machine) != before


def test_numbas_own_cache_folder_is_respected(tmp_path, monkeypatch):
    assert kernel_cache._shelf().folder == tmp_path / "kernels"
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "numba"))
    assert kernel_cache._shelf().folder == tmp_path / "numba/nonlintools/kernels"


def test_a_kernel_gives_infinity_and_nan_as_numpy_does_and_is_compiled_once():
    source = "def f(x):\n    return 1.0 / x if x == x else -1.0"
    first, again = made(source), made(source)
    assert [first(0.0), first(math.nan), again(4.0)] == [math.inf, -1, 0.25]
    assert (len(first.stats.cache_hits), len(again.stats.cache_hits)) == (0, 1)
    assert first.targetoptions["nogil"]


def test_a_routine_is_compiled_once_for_all_the_constants_passed_to_it():
    inner = made("def f(x):\n    return 2 * x", jit.routine)
    assert (made("def f():\n    return A(1) + A(2)", A=inner)(), len(inner.signatures)) == (6, 1)


def test_nothing_is_compiled_for_a_caller_who_has_given_up():
    stop, kernel = threading.Event(), made()
    with pytest.raises(CancelledError):
        threads._work((stop,), lambda x: stop.set() or kernel(x), 1.0)
    assert kernel.signatures == []


def test_with_the_compiler_off_functions_stay_as_they_are(monkeypatch):
    monkeypatch.setattr(numba.config, "DISABLE_JIT", True)
    assert jit.kernel(made) is jit.routine(made) is made
