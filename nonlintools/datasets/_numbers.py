"""Numbers as people write them."""

import math
import re
import unicodedata
from collections.abc import Sequence

Cell = str | float

_MISSING = {"", ".", "..", "...", "…", "-", "--", "–", "—", ":", "#n/a", "#n/a n/a", "#nv", "<na>"}
_MISSING |= {"na", "n/a", "n.a.", "nan", "nd", "null", "none", "missing", "\\n"}
_UNITS = re.compile(r"^(?:US|[ACR])?[$€£¥]\s*|\s*[%$€£¥]$|(?<=^[-+(])[$€£¥]\s*")
_SIGNS = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    return re.compile(rf"[-+]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PYTHON = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _MISSING


def _bare(text: str) -> str:
    """Without units, typographic signs, accountants' negatives and spreadsheets' text marks."""
    if not text.isascii() and not re.search("[¹²³⁰-⁹]", text):  # a raised digit is a footnote
        text = unicodedata.normalize("NFKC", text)
    text = _UNITS.sub("", text.translate(_SIGNS).removeprefix("=").strip("\"'"))
    if text.endswith("-") or (text.startswith("(") and text.endswith(")")):
        return "-" + text.removesuffix("-").strip("()")
    return text


def as_number(cell: Cell, decimal: str) -> float | None:
    """The cell's value with this decimal mark: NaN if it is missing, None if it is no number."""
    if not isinstance(cell, str):
        return cell
    pattern = _PATTERNS[decimal]
    if pattern.fullmatch(cell) or pattern.fullmatch(
        cell := cell if is_missing(cell) else _bare(cell)
    ):
        return float(cell.translate(_TO_PYTHON[decimal]))
    return math.nan if is_missing(cell) else None


def is_number(cell: Cell) -> bool:
    return not is_missing(cell) and any(as_number(cell, mark) is not None for mark in ".,")


def evident_mark(cells: Sequence[Cell]) -> str | None:
    """The decimal mark of most of the cells that can be read in only one way."""
    votes = 0
    for cell in cells[:5_000]:
        votes += (as_number(cell, ".") is not None) - (as_number(cell, ",") is not None)
    return None if not votes else "." if votes > 0 else ","


def customary_mark(cells: Sequence[Cell], delimiter: str | None, name: str) -> str:
    """The decimal mark where every value, like 1,234, can be read in both ways."""
    text = [cell for cell in cells if isinstance(cell, str)]
    example = next((cell for cell in text if "," in cell or "." in cell.strip(".")), None)
    if example is None or delimiter == ",":
        return "."
    # Beside 987, the value 1.012 is more likely a thousand than one.
    hundreds = any(re.fullmatch(r"-?[1-9]\d\d", cell) for cell in text)
    mark = "," if "," in example else "."
    if not hundreds and (mark == ",") == (delimiter == ";"):
        return mark
    raise ValueError(
        f"In column {name!r}, {example!r} may have a decimal mark or a thousands separator. "
        "Set decimal to '.' or ','."
    )
