"""What kind of file this is. Its contents decide, and not its name."""

import gzip
import io
import re
import zipfile
import zlib
from pathlib import Path, PurePath

from .grid import MAX_BYTES, Grid
from .text import read_text
from .workbooks import read_stata, read_workbook

_FOREIGN = {
    rb"New MicroTSP Workfile|EViews File": "an EViews workfile",
    rb"RD[ABX][23]\n|X\n\0\0\0[\2\3]": "R data",
    rb"\$FL[23]": "an SPSS dataset",
    rb"HEADER RECORD\*{7}|\0{12}\xc2\xea\x81\x60": "a SAS dataset",
    rb"MATLAB \d\.\d MAT": "MATLAB data",
    rb"PAR1\x15|ARROW1\0": "a Parquet or Arrow table",
    rb"%PDF-": "a PDF document",
    rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table|head|meta)": "a web page or XML",
    rb'(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"': "JSON",
}
_COMPANIONS = re.compile(r"meta_?data|read_?me|caract|charact|licen[cs]e|^\.", re.IGNORECASE)


def _within_limit(size: int) -> None:
    if size > MAX_BYTES:
        raise ValueError(
            f"The file is larger than the limit of {MAX_BYTES // 10**6} MB. Save the columns that "
            "you need in a file of their own."
        )


def _read(file: io.IOBase | gzip.GzipFile) -> bytes:
    """In pieces, since a single read reserves memory for as much as it may be given."""
    data = io.BytesIO()
    while piece := file.read(1 << 20):
        data.write(piece)
        _within_limit(data.tell())
    return data.getvalue()


def _unpacked(data: bytes) -> bytes:
    """The data file inside a gzip or zip archive. Anything else is returned as it is."""
    try:
        if data.startswith(b"\x1f\x8b"):
            return _read(gzip.GzipFile(fileobj=io.BytesIO(data)))
        if not data.startswith(b"PK\x03\x04"):
            return data
        archive = zipfile.ZipFile(io.BytesIO(data))
        names = [name for name in archive.namelist() if not name.endswith("/")]
        if "[Content_Types].xml" in names or "mimetype" in names:
            return data
        names = [name for name in names if not _COMPANIONS.search(PurePath(name).name)] or names
        if len(names) != 1:
            raise ValueError(f"The archive holds {len(names)} files. Unzip it, and name one.")
        _within_limit(archive.getinfo(names[0]).file_size)
        return archive.read(names[0])
    except (zipfile.BadZipFile, OSError, EOFError, zlib.error, RuntimeError):
        raise ValueError(
            "The file is not a readable xlsx workbook or archive: it is damaged, cut short or "
            "locked. Download it again, or save it as CSV."
        ) from None


def read_cells(
    path: Path, sheet: str | None, encoding: str | None, delimiter: str | None, decimal: str | None
) -> Grid:
    """Read a file of any supported kind."""
    if path.is_dir():
        raise ValueError(f"{path} is a folder. Name a file in it.")
    try:
        with path.open("rb") as file:
            _within_limit(path.stat().st_size)
            data = _unpacked(_read(file))
    except FileNotFoundError:
        raise FileNotFoundError(f"There is no file {path}. Check its name and folder.") from None
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return read_workbook(data, sheet)
    for start, kind in _FOREIGN.items():
        if re.match(start, data[:200]):
            if path.suffix.lower() == ".wf2":  # JSON, with no mark of its own
                kind = "an EViews workfile"
            raise ValueError(f"The file is {kind}, which is not read. Export it as CSV or xlsx.")
    if sheet is not None:
        raise ValueError("The file is not a workbook, so it has no sheets. Leave sheet out.")
    if re.match(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", data):
        return read_stata(data)
    return read_text(data, encoding, delimiter, decimal)
