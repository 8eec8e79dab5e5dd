"""What is slow to make and can be made again, kept in the user's cache folder.

An entry is one file, named by a hash of its key, written whole and read only if its checksum is
right. Processes therefore need no lock, and a missing, damaged or unwritable entry costs only time.
"""

import hashlib
import os
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import platformdirs

from .files import write_atomically

_CHECKSUM = hashlib.sha256().digest_size


def cache_folder() -> Path:
    """The folder that NONLINTOOLS_CACHE names, or else the system's usual one."""
    return Path(os.environ.get("NONLINTOOLS_CACHE") or platformdirs.user_cache_path("nonlintools"))


def digest(text: str) -> str:
    """A name that depends on all of `text`."""
    return hashlib.sha256(text.encode()).hexdigest()[:32]


def source_digest(*patterns: str) -> str:
    """A hash of the library's files that match. Take it at import, before they can change."""
    root, total = Path(__file__).parents[1], hashlib.sha256()
    for path in sorted(path for pattern in patterns for path in root.glob(pattern)):
        with suppress(OSError):
            total.update(path.read_bytes())
    return total.hexdigest()


@dataclass(frozen=True)
class Shelf:
    """Entries of one kind. Beyond `limit` bytes, those longest unused are dropped."""

    folder: Path
    suffix: str
    limit: int

    def get(self, key: str) -> bytes | None:
        path = self.folder / (digest(key) + self.suffix)
        try:
            stored = path.read_bytes()
        except OSError:
            return None
        contents = stored[_CHECKSUM:]
        if stored[:_CHECKSUM] != hashlib.sha256(key.encode() + contents).digest():
            return None
        with suppress(OSError):
            os.utime(path)
        return contents

    def put(self, key: str, contents: bytes) -> None:
        stored = hashlib.sha256(key.encode() + contents).digest() + contents
        with suppress(OSError):
            self.folder.mkdir(parents=True, exist_ok=True)
            write_atomically(self.folder / (digest(key) + self.suffix), stored, replace=True)
            self._trim()

    def _trim(self) -> None:
        # Only entries, and what a killed writer left of one: the folder may hold a user's files.
        ours = re.compile(rf"[0-9a-f]{{32}}{re.escape(self.suffix)}|\.[0-9a-f]{{32}}\.tmp")
        entries = []
        for entry in os.scandir(self.folder):
            with suppress(OSError):  # another process may be trimming too
                if ours.fullmatch(entry.name):
                    entries.append((entry.stat().st_mtime_ns, entry.stat().st_size, entry.path))
        total = 0
        for _, size, path in sorted(entries, reverse=True):
            total += size
            if total > self.limit:
                with suppress(OSError):
                    os.unlink(path)
