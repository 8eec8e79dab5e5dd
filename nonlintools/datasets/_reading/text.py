"""Text files: their encoding and their delimiter."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from .grid import Grid, make_grid
from .numbers import is_missing, is_number
from .periods import is_date

_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "cp949", "gbk", "cp950"]
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_NO_DELIMITER = "\x1f"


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
    except UnicodeDecodeError as error:
        start = data.rfind(b"\n", 0, error.start) + 1
    sample = data[start : start + 1_000_000]
    # Only names depend on the code page. Western text has few accented letters in a row.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = b"\n".join([line for line in sample.splitlines() if not line.isascii()][:200])
    match = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return match.encoding if match else "cp1252"


def _lines(data: bytes, encoding: str | None) -> Iterator[list[str]]:
    """The file's lines, some thousands at a time."""
    binary = "The file is not text, a workbook or a Stata dataset. Save it as CSV."
    encoding = encoding or _guess_encoding(data)
    try:
        file = io.TextIOWrapper(io.BytesIO(data), encoding, newline="")
    except (LookupError, TypeError):
        raise ValueError(f"encoding {encoding!r} is unknown. Try 'utf-8' or 'cp1252'.") from None
    try:
        while lines := file.readlines(1 << 18):
            if not lines[-1].endswith(("\n", "\r")):
                lines[-1] = lines[-1].rstrip("\x00\x1a")
            text = "".join(lines)
            if "\x00" in text:
                raise ValueError(binary)
            if "\ufeff" in text or "\u200b" in text:
                lines = [line.replace("\ufeff", "").replace("\u200b", "") for line in lines]
            yield lines
    except UnicodeError:
        wrong = f"The file is not {encoding} text. Set encoding, or save it as UTF-8."
        raise ValueError(binary if b"\0\0\0\0" in data[:4000] else wrong) from None


def _split(lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    # The added line is an empty row, unless an open quote swallows it.
    reader = csv.reader(chain(lines, ["\n"]), delimiter=delimiter, skipinitialspace=True)
    start, end, row = 0, 0, []
    try:
        for row in reader:
            start, end = end + 1, reader.line_num
            yield end, row
    except csv.Error as error:
        raise ValueError(
            f"Line {end + 1} is not valid CSV ({error}). Look for an unclosed quote."
        ) from None
    if row and end - start > 1:
        raise ValueError(f"Line {start} opens a quote that is never closed. Close or remove it.")


def _fitness(sample: list[str], delimiter: str) -> float:
    """The share of the text that the delimiter cuts into dates and numbers."""
    rows = (next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in sample)
    if delimiter == " ":
        rows = (row for line in sample for _, row in _split([line], " "))
    cells = [cell.strip() for row in rows for cell in row]
    good = sum(len(c) for c in cells if is_number(c) or is_date(c) or is_missing(c))
    return good / max(1, sum(map(len, cells)))


def _guess_delimiter(lines: list[str], decimal: str | None) -> str:
    filled = [line[:2000] for line in lines[:400] if line.strip()]
    sample = filled[len(filled) // 4 :]  # clear of most titles
    usual = [d for d in "\t;|," if 2 * sum(d in line for line in sample) >= len(sample) > 0]
    sample = sample[:: 1 + sum(map(len, sample)) // 20_000]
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


def read_text(
    data: bytes, encoding: str | None, delimiter: str | None, decimal: str | None
) -> Grid:
    batches = _lines(data, encoding)
    lines = next(batches, [])
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?[\r\n]*', lines[0], re.IGNORECASE)):
        lines[0], delimiter = "\n", delimiter or declared[1]
    if delimiter is None:
        delimiter = _guess_delimiter(lines, decimal)
    elif not isinstance(delimiter, str) or len(delimiter) != 1 or delimiter in '"\r\n':
        raise ValueError(f"delimiter must be one character, such as ';', not {delimiter!r}.")
    return make_grid(_split(chain(lines, chain.from_iterable(batches)), delimiter), delimiter)
