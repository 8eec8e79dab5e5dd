"""From a file to rows of cells: encodings, delimiters, workbooks and Stata files."""

import codecs
import csv
import datetime
import io
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ._dates import is_date
from ._numbers import Cell, is_missing, is_number

MAX_BYTES = 100_000_000
_MAX_CELLS = 25_000_000
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "cp949", "gbk", "cp950"]
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_NO_DELIMITER = "\x1f"


class Grid(NamedTuple):
    """The rows of a file, the line on which each ends, and the delimiter if the file is text."""

    rows: list[list[Cell]]
    lines: list[int]
    delimiter: str | None = None


def _guess_encoding(data: bytes) -> str:
    for mark, name in _MARKS.items():
        if data.startswith(mark):
            return name
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > len(data[:4000]) / 4 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode("utf-8")
        return "utf-8"
    except UnicodeDecodeError:
        pass
    # Only names depend on the code page. Western text has few accented letters in a row.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = b"\n".join([line for line in data.splitlines() if not line.isascii()][:200])
    match = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return match.encoding if match else "cp1252"


def _decode(data: bytes, encoding: str | None) -> str:
    encoding = encoding or _guess_encoding(data)
    try:
        text = data.decode(encoding)
    except (LookupError, TypeError):
        raise ValueError(f"encoding {encoding!r} is unknown. Try 'utf-8' or 'cp1252'.") from None
    except UnicodeError:
        raise ValueError(
            f"The file is not {encoding} text. Set encoding, or save it as UTF-8."
        ) from None
    text = text.rstrip("\x00\x1a").replace("\ufeff", "").replace("\u200b", "")
    if "\x00" in text:
        raise ValueError("The file is not text, xlsx or Stata. Save it as CSV, or set encoding.")
    return text


def _tidy(value: Any) -> Cell:
    """Numbers stay numbers, and everything else becomes trimmed text."""
    if isinstance(value, str):
        return value.strip()
    if value is None or pd.isna(value):
        return ""
    if isinstance(value, datetime.date):
        return value.isoformat()
    return (
        float(value) if isinstance(value, int | float) and type(value) is not bool else str(value)
    )


def _split(lines: list[str], delimiter: str) -> Grid:
    if delimiter == " ":
        lines = [line.replace("\t", " ").strip() + "\n" for line in lines]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    grid = Grid([], [], delimiter)
    try:
        for row in reader:
            grid.rows.append([cell.strip() for cell in row])
            grid.lines.append(reader.line_num)
    except csv.Error as error:
        raise ValueError(
            f"Line {reader.line_num} is not valid CSV ({error}). Look for an unclosed quote."
        ) from None
    return grid


def _fitness(sample: list[str], delimiter: str) -> float:
    """The share of the text that the delimiter cuts into dates and numbers."""
    try:
        cells = [str(cell) for row in _split(sample, delimiter).rows for cell in row]
    except ValueError:
        return 0.0
    good = sum(len(c) for c in cells if is_number(c) or is_date(c) or is_missing(c))
    return good / max(1, sum(map(len, cells)))


def _guess_delimiter(lines: list[str], decimal: str | None) -> str:
    filled = [line for line in lines[:400] if line.strip()]
    sample = filled[len(filled) // 4 :]  # clear of most titles
    usual = [d for d in "\t;|," if 2 * sum(d in line for line in sample) >= len(sample) > 0]
    if usual:
        best = max(usual, key=lambda d: round(_fitness(sample, d), 1))
        if best != ",":
            return best
    # What is left may be commas inside numbers, in one column or between spaces.
    whole = _fitness(sample, _NO_DELIMITER)
    if "," in usual:
        above = [line for line in filled if not re.match(r"""["']?[-+−.]?\d""", line.strip())][:20]
        one_name = any(not is_missing(x.strip()) for x in above) and "," not in "".join(above[-1:])
        years = all(re.match(r"\d{4},", line) for line in sample[:-5])
        if whole > 0.8 and (decimal == "," or (one_name and not years)):
            return _NO_DELIMITER
        if _fitness(sample, " ") <= max(_fitness(sample, ","), 0.8):
            return ","
    spaced = 2 * sum(bool(re.search(r"\S[ \t]+\S", line)) for line in sample) >= len(sample)
    return " " if spaced and _fitness(sample, " ") > whole + 0.1 else _NO_DELIMITER


def _text(text: str, delimiter: str | None, decimal: str | None) -> Grid:
    lines = list(io.StringIO(text, newline=""))
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?[\r\n]*', lines[0], re.IGNORECASE)):
        lines[0], delimiter = "\n", delimiter or declared[1]
    if delimiter is None:
        delimiter = _guess_delimiter(lines, decimal)
    elif not isinstance(delimiter, str) or len(delimiter) != 1 or delimiter in '"\r\n':
        raise ValueError(f"delimiter must be one character, such as ';', not {delimiter!r}.")
    return _split(lines, delimiter)


def _sheet_rows(sheet: Any) -> list[list[Cell]]:
    sheet.reset_dimensions()  # some writers record them wrongly
    rows, cells = [], 0
    for row in sheet.iter_rows(values_only=True):
        rows.append([_tidy(value) for value in row])
        if (cells := cells + len(row)) > _MAX_CELLS:
            raise MemoryError
    return rows


def _workbook(data: bytes, name: str | None) -> Grid:
    import openpyxl

    try:
        if (
            sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).filelist)
            > 5 * MAX_BYTES
        ):
            raise MemoryError
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            titles = [sheet.title for sheet in book.worksheets]
            sheets = {t: _sheet_rows(book[t]) for t in titles if name in (None, t)}
    except MemoryError:
        raise ValueError("The workbook is past the size limit. Save the series as CSV.") from None
    except Exception:  # openpyxl lets through whatever its parsers raise
        raise ValueError(
            "The file is an archive but not a readable xlsx workbook. Unzip it, or save it again "
            "as xlsx or CSV."
        ) from None
    if not sheets:
        raise ValueError(f"There is no sheet {name!r}. Set sheet to one of {titles}.")
    numbers = {
        t: sum(is_number(c) for row in rows[:500] for c in row) for t, rows in sheets.items()
    }
    with_data = [title for title, count in numbers.items() if count >= 10]
    if len(with_data) > 1:
        raise ValueError(f"Several sheets hold data. Set sheet to one of {with_data}.")
    rows = sheets[max(numbers, key=numbers.__getitem__)]
    return Grid(rows, list(range(1, len(rows) + 1)))


def _stata(data: bytes) -> Grid:
    try:
        frame = pd.read_stata(io.BytesIO(data), convert_categoricals=False)
    except Exception:  # as does pandas' Stata reader
        raise ValueError("The file is not a readable Stata dataset. Export it as CSV.") from None
    for name in frame.select_dtypes("float32"):  # as Stata shows them, without binary dust
        frame[name] = frame[name].to_numpy().astype(str).astype(float)
    rows = [[_tidy(value) for value in row] for row in frame.astype(object).to_numpy()]
    return Grid([list(frame.columns), *rows], list(range(len(rows) + 1)))


def read_cells(
    path: Path, sheet: str | None, encoding: str | None, delimiter: str | None, decimal: str | None
) -> Grid:
    """Read a file of any supported kind. Its contents decide the kind, and not its name."""
    if path.is_dir():
        raise ValueError(f"{path} is a folder. Name a file in it.")
    try:
        with path.open("rb") as file:
            too_large = path.stat().st_size > MAX_BYTES
            data = b"" if too_large else file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise FileNotFoundError(f"There is no file {path}. Check its name and folder.") from None
    if too_large or len(data) > MAX_BYTES:
        raise ValueError(
            f"The file is larger than the limit of {MAX_BYTES // 10**6} MB. Save the columns that "
            "you need in a file of their own."
        )
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data, sheet)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("The file is an old or protected Excel workbook. Save it as xlsx or CSV.")
    if sheet is not None:
        raise ValueError("The file is not a workbook, so it has no sheets. Leave sheet out.")
    if re.match(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", data):
        return _stata(data)
    return _text(_decode(data, encoding), delimiter, decimal)
