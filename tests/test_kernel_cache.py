"""Compiled kernels on disk. Each run is a new process, of a small program in two files."""

import os
import subprocess
import sys

import pytest

from nonlintools._regression.linalg import dot
from nonlintools._runtime.cache import Shelf

SHARED = """
from nonlintools._runtime.jit import routine
FACTOR = 2.0
@routine
def scaled(x):
    return FACTOR * x
"""
CALLER = """
from nonlintools._runtime.jit import kernel
from shared import scaled
@kernel
def total(x):
    return scaled(x) + 1.0
"""
# Importing the whole library would take longer than all the rest.
PROGRAM = """
import importlib.util, sys
package = importlib.util.find_spec("nonlintools")
sys.modules["nonlintools"] = importlib.util.module_from_spec(package)
from caller import total
print(total(10.0), "loaded" if total.stats.cache_hits else "compiled")
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "shared.py").write_text(SHARED)
    (tmp_path / "caller.py").write_text(CALLER)

    def run(cache=tmp_path / "cache"):
        path = os.pathsep.join([str(tmp_path), *sys.path])
        settings = {"NONLINTOOLS_CACHE": str(cache), "NUMBA_CACHE_DIR": "", "PYTHONPATH": path}
        done = subprocess.run(
            [sys.executable, "-B", "-c", PROGRAM], env=os.environ | settings, capture_output=True
        )
        assert (done.returncode, done.stderr) == (0, b"")
        return done.stdout.decode().strip()

    return run


def test_a_change_in_another_file_takes_effect_and_damage_heals(run, tmp_path):
    assert run() == "21.0 compiled"
    first, second = (tmp_path / "cache/kernels").iterdir()
    first.write_bytes(b"")
    second.write_bytes(second.read_bytes()[:-9])
    assert [run(), run()] == ["21.0 compiled", "21.0 loaded"]
    (tmp_path / "shared.py").write_text(SHARED.replace("2.0", "3.0"))
    assert run() == "31.0 compiled"
    (tmp_path / "shared.py").write_text(SHARED.replace("FACTOR * x", "FACTOR + x"))
    assert run() == "13.0 compiled"


def test_a_cache_that_cannot_be_written_costs_only_time(run, tmp_path):
    assert run(tmp_path / "shared.py/cache") == "21.0 compiled"


def test_python_cannot_call_a_routine():
    with pytest.raises(TypeError, match="only compiled code"):
        dot([1.0], [1.0])


def test_a_full_disk_leaves_nothing_behind(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    Shelf(tmp_path, ".x", 999).put("key", b"value")
    assert list(tmp_path.iterdir()) == []


def test_a_shelf_drops_what_is_longest_unused_and_only_its_own(tmp_path):
    shelf = Shelf(tmp_path, ".x", 3 * 132)  # a checksum takes 32 bytes
    (tmp_path / "thesis.x").write_bytes(bytes(999))
    for age, key in enumerate("abc"):
        before = set(tmp_path.iterdir())
        shelf.put(key, key.encode() * 100)
        os.utime(*set(tmp_path.iterdir()) - before, (age, age))
    assert shelf.get("a") == b"a" * 100
    shelf.put("d", b"d" * 100)
    assert [key for key in "abcd" if shelf.get(key)] == ["a", "c", "d"]
    assert (tmp_path / "thesis.x").exists()


def test_an_entry_with_one_wrong_bit_is_not_read(tmp_path):
    shelf = Shelf(tmp_path, ".x", 999)
    shelf.put("key", b"0")
    (path,) = tmp_path.iterdir()
    path.write_bytes(path.read_bytes()[:-1] + b"1")
    assert shelf.get("key") is None
