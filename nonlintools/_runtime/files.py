"""Writing a file without ever leaving half of one, or replacing one by accident."""

import os
import uuid
from pathlib import Path


def write_atomically(path: Path, contents: str | bytes, *, replace: bool = False) -> None:
    """Write `contents` beside `path`, then move them there. An existing file needs `replace`."""
    temporary = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(contents.encode("utf-8") if isinstance(contents, str) else contents)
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
