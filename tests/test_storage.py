"""Files written whole, and the shelf that is made of them."""

import hashlib
import os
from pathlib import Path
from unittest import mock

import platformdirs
import pytest

import nonlintools as nt
from nonlintools._runtime.cache import Shelf, cache_folder, digest, source_digest
from nonlintools._runtime.files import write_atomically


@pytest.mark.parametrize("links", [True, False])
def test_a_file_is_replaced_only_on_request_with_or_without_links(links, tmp_path, monkeypatch):
    if not links:
        monkeypatch.setattr(os, "link", mock.Mock(side_effect=PermissionError))
    write_atomically(path := tmp_path / "a", "τ\n")
    with pytest.raises(FileExistsError, match=r"exists already\. Choose another name"):
        write_atomically(path, "other")
    assert path.read_bytes() == "τ\n".encode()
    write_atomically(path, b"\xff", replace=True)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"\xff", [path])


def test_the_contents_are_on_disk_before_the_file_has_its_name(tmp_path, monkeypatch):
    path, seen = tmp_path / "a", []
    monkeypatch.setattr(os, "fsync", lambda f: seen.append((os.fstat(f).st_size, path.exists())))
    write_atomically(path, "four")
    assert seen == [(4, False)]


def test_the_cache_folder_can_be_named(tmp_path, monkeypatch):
    monkeypatch.setenv("NONLINTOOLS_CACHE", str(tmp_path))
    assert cache_folder() == tmp_path
    monkeypatch.setenv("NONLINTOOLS_CACHE", "")
    assert cache_folder() == platformdirs.user_cache_path("nonlintools")


def test_the_digest_of_the_source_covers_the_files_that_match_in_any_order():
    names, root = ["_runtime/cache.py", "_runtime/jit.py"], Path(nt.__file__).parent
    expected = hashlib.sha256(b"".join((root / name).read_bytes() for name in names)).hexdigest()
    assert source_digest(*names) == source_digest("_runtime/j*.py", names[0], "_joint") == expected


def test_a_shelf_makes_its_folder_and_replaces_an_entry(tmp_path):
    shelf = Shelf(tmp_path / "a/b", ".x", 999)
    assert shelf.get("key") is None
    for contents in (b"old", b"new", b""):
        shelf.put("key", contents)
        assert shelf.get("key") == contents


def test_an_entry_under_another_keys_name_is_not_read(tmp_path):
    shelf = Shelf(tmp_path, ".x", 999)
    shelf.put("one", b"0")
    (tmp_path / f"{digest('one')}.x").rename(tmp_path / f"{digest('two')}.x")
    assert shelf.get("two") is None


@pytest.mark.parametrize(("limit", "kept"), [(32, False), (33, True)])
def test_a_shelf_keeps_to_its_limit_and_clears_what_a_killed_writer_left(limit, kept, tmp_path):
    left, foreign = tmp_path / f".{'0' * 32}.tmp", tmp_path / f"{'0' * 32}.y"
    for path in (left, foreign):
        path.write_bytes(b"0")
        os.utime(path, (0, 0))
    shelf = Shelf(tmp_path, ".x", limit)
    shelf.put("key", b"0")
    assert (bool(shelf.get("key")), left.exists(), foreign.exists()) == (kept, False, True)
