"""Numbers as people write them."""

import math
import re
import unicodedata
from collections.abc import Sequence

import numpy as np

Cell = str | float
UNCALCULATED = "#UNCALCULATED!"  # a formula whose result the workbook does not hold


class Percent(float):
    """A workbook's number that is shown multiplied by 100."""


_MISSING = {"", ".", "..", "...", "…", "-", "--", "–", "—", ":", "#n/a", "#n/a n/a", "#nv", "<na>"}
_MISSING |= {"na", "n/a", "n.a.", "nan", "nd", "null", "none", "missing", "\\n", "n.a", "n.d."}
_MISSING |= {"_", "---", "....", ".....", "(na)", "n/d", "n/e", "s.o.", "·", "***", "****", "*****"}
# These stand for a value among numbers, but elsewhere they may be names.
_WITHHELD = re.compile(r"[x/*]|nc|\.[a-z]|[(\[][a-z]{1,2}[)\]]|: ?[a-z@|]{1,6}", re.IGNORECASE)
_UNITS = re.compile(r"^(?:US|[ACR])?[$€£¥]\s*|\s*[%$€£¥]$|(?<=^[-+(])[$€£¥]\s*")
_SIGNS = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
# No flag may be a multiplier, such as k, m, bn or B: to drop one would change the value.
_FLAG = re.compile(
    r"(?:(?<=[\d.%:-])(?:\s*[(\[](?!(?i:[kmt]|[bmt]n|mm)\W)[A-Za-z]{1,2}(?:, ?[A-Za-z])*[)\]]"
    r"|\s*[(\[](?:note )?\d\d?[)\]]|\s+\d\)|\s*[*†‡¹²³⁰-⁹ᵖʳᵉ]+⁾?|[preEPR]"
    r"|\s+(?!bn|bp|pp)[bcdefinprsuvz]{1,4}(?:\W?@[A-Z])?|\s+[ABDEFPRSU]|\s+@[A-Z])$"
    r"|^(?:\([A-Za-z]\)\s*|[pres]\s+)(?=[-+−]?\d))"
)


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    return re.compile(rf"[-+]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PYTHON = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}
_NOT_PLAIN = {mark: re.compile(rf"[^-+0-9eE{mark}\0]") for mark in ".,"}


def as_text(cell: Cell) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else f"{cell:.15g}"


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _MISSING


def split_flag(text: str) -> tuple[str, str]:
    """A value and the mark that says it is provisional, say, or estimated."""
    flag = _FLAG.search(text)
    if flag is None:
        return text, ""
    return text[: flag.start()] + text[flag.end() :], flag[0].strip()


def is_absent(cell: Cell) -> bool:
    """Whether a cell in a column of numbers says that there is no value."""
    if not isinstance(cell, str) or cell[-1:].isdigit():
        return False
    return is_missing(cell) or bool(_WITHHELD.fullmatch(cell)) or is_missing(split_flag(cell)[0])


def _bare(text: str) -> str:
    """Without units, typographic signs, accountants' negatives and spreadsheets' text marks."""
    if not text.isascii() and not re.search("[¹²³⁰-⁹]", text):  # a raised digit is a footnote
        text = unicodedata.normalize("NFKC", text)
    text = _UNITS.sub("", text.translate(_SIGNS).removeprefix("=").strip("\"'"))
    if text.endswith("-") or (text.startswith("(") and text.endswith(")")):
        return "-" + text.removesuffix("-").strip("()")
    return re.sub(r"^([-+]) ", r"\1", text)


def as_number(cell: Cell, decimal: str) -> float | None:
    """The cell's value with this decimal mark: NaN if it is missing, None if it is no number."""
    if not isinstance(cell, str):
        return cell
    pattern = _PATTERNS[decimal]
    if not pattern.fullmatch(cell):
        if is_absent(cell):
            return math.nan
        if not pattern.fullmatch(cell := _bare(split_flag(cell)[0])):
            return math.nan if cell and is_missing(cell) else None
    return float(cell.translate(_TO_PYTHON[decimal]))


def as_plain_numbers(cells: list, decimal: str) -> np.ndarray | None:
    """The values all at once, if every cell is empty or a bare number."""
    try:
        text = "\0".join(cells)
        if _NOT_PLAIN[decimal].search(text):
            return None
        return np.array([cell or "nan" for cell in text.replace(",", ".").split("\0")], float)
    except (TypeError, ValueError):
        return None


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str) or _PATTERNS["."].fullmatch(cell) or cell == UNCALCULATED:
        return True
    if len(cell) > 60 or not re.search(r"\d", cell) or is_absent(cell):
        return False
    return any(as_number(cell, mark) is not None for mark in ",.")


def evident_mark(cells: Sequence[Cell]) -> str | None:
    """The decimal mark of most of the cells that can be read in only one way."""
    votes = 0
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            votes += (as_number(cell, ".") is not None) - (as_number(cell, ",") is not None)
            if abs(votes) > 20:
                break
    return None if not votes else "." if votes > 0 else ","


def customary_mark(cells: Sequence[Cell], delimiter: str | None, name: str) -> str:
    """The decimal mark where every value, like 1,234, can be read in both ways."""
    text = [cell for cell in cells if isinstance(cell, str)]
    example = next((cell for cell in text if re.search(r"\d[.,]\d", cell)), None)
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
