"""Writing a file without ever leaving half of one, or replacing one by accident."""

import os
import uuid
from pathlib import Path


def write_atomically(path: Path, text: str, *, replace: bool = False) -> None:
    """Write `text` beside `path`, then move it there. An existing file needs `replace`."""
    temporary = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with temporary.open("x", encoding="utf-8", newline="") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        if not replace:
            try:
                os.link(temporary, path)  # unlike a rename, fails if the name is taken
                return
            except OSError:  # the name is taken, or the file system has no links
                if os.path.lexists(path):
                    raise FileExistsError(f"{path} exists already. Choose another name.") from None
        os.replace(temporary, path)
    finally:
        temporary.unlink(missing_ok=True)
