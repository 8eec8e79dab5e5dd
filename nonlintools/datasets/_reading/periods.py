"""One label of a period, such as 1990Q1, 1er trimestre 1990 or 31.01.1990, taken apart."""

import re
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from .numbers import Cell, as_text, is_number
from .words import MONTHS, WHOLE_YEAR, fold

NO_YEAR = -1


class Kind(IntEnum):
    """The frequencies from coarse to fine, and then the labels that need their column's help."""

    ANNUAL = 0
    SEMIANNUAL = 1
    QUARTERLY = 2
    MONTHLY = 3
    WEEKLY = 4
    DAILY = 5
    NUMBERED = 6  # 1990-02: a month, a quarter, or the end of a fiscal year
    KW = 7  # a Dutch quarter or a German week
    SLASHED = 8  # 01/02/1990
    DOTTED = 9  # 01.02.1990


class Period(NamedTuple):
    """`number` counts the month, quarter or week within the year."""

    kind: int
    year: int
    number: int = 1
    day: int = 1
    seconds: float = 0.0
    offset: int = 0  # seconds ahead of UTC


_NUMERALS = "i|ii|iii|iv|v|vi|vii|viii|ix|x|xi|xii"
_ROMAN = {numeral: i + 1 for i, numeral in enumerate(_NUMERALS.split("|"))}
_PARTS = {
    "Y": r"(?P<year>[12]\d{3})(?: ?[年년]| ?г)?",
    "X": r"'?(?P<year>[12]\d{3}|\d\d)(?: ?г)?",
    "M": r"(?P<number>\d\d?)",
    "D": r"(?P<day>\d\d?)(?:st|nd|rd|th|er)?",
    "N": r"(?P<name>[a-zа-я]{3,12})",
    "R": r"0?(?P<number>[1-4]|iv|i{1,3})",
    "O": r"\.?(?:st|nd|rd|th|er|eme|e|o|°)?",
    "Q": r"(?:q|qtr|quarter|quartal|quart|trimestre|trim|tri|t|kwartaal|kwartal|kvartal|kv|k|vj"
    r"|vierteljahr|ceyrek|квартал|кв|季度|분기)",
    "H": r"(?:h|s|half|semestre|sem|halbjahr|hj)",
    "_": r"[-/.:,_ (第]*(?:del? |of )?",
    "W": r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?",
}
_WITHIN_YEAR = [
    (Kind.QUARTERLY, "Q_R"),
    (Kind.QUARTERLY, "RO_Q"),
    (Kind.MONTHLY, "N"),
    (Kind.ANNUAL, "(?:m13|q05|s03|a01|jj00)"),  # as BLS and Statistics Netherlands write it
    (Kind.MONTHLY, "(?:m|mm|monat|month)_M"),
    (Kind.MONTHLY, "M ?[月월]"),
    (Kind.QUARTERLY, "N ?[-/] ?(?P<last>[a-z]{3,12})"),
    (Kind.SEMIANNUAL, "H_0?(?P<number>[12]|ii?)"),
    (Kind.SEMIANNUAL, "(?P<number>[12]|ii?)O_H"),
    (Kind.WEEKLY, "(?:w|wk|week|woche|semaine|semana)_M"),
    (Kind.KW, "kw_M"),
    (Kind.NUMBERED, f"(?P<number>{_NUMERALS})"),
    (Kind.KW, "RO_kw"),
]
_SPELLINGS = [
    (Kind.DAILY, r"Y[-/.] ?M[-/.] ?D"),
    (Kind.DOTTED, r"WM\. ?D[-/.] ?X"),
    (Kind.SLASHED, r"WM[-/] ?D[-/.] ?X"),
    (Kind.NUMBERED, r"Y[-/: ]M"),
    (Kind.NUMBERED, r"M[-/]Y"),
    (Kind.ANNUAL, r"(?:fy|cy|yr)? ?Y"),
    (Kind.ANNUAL, r"(?:fy ?)Y[-/]\d\d"),
    (Kind.ANNUAL, r"(?:fy ?)?Y[-/](?P<next>\d{4})"),
    (Kind.MONTHLY, r"Y(?P<number>0[1-9]|1[0-2])"),
    (Kind.DAILY, r"Y(?P<number>0[1-9]|1[0-2])(?P<day>[0-3]\d)"),
    *((kind, f"Y_{part}") for kind, part in _WITHIN_YEAR),
    *((kind, f"{part}_X") for kind, part in _WITHIN_YEAR[:3]),
    *((kind, f"{part}_Y") for kind, part in _WITHIN_YEAR[3:]),
    (Kind.QUARTERLY, "X_qR"),
    (Kind.DAILY, "WD_N_X"),
    (Kind.DAILY, "WN_D[-/, ]+X"),
    (Kind.DAILY, "Y_N_D"),
    (Kind.DAILY, "YmMdD"),
    (Kind.DAILY, "Y ?M[月월] ?D[日일]"),
    *_WITHIN_YEAR,
]
_CLOCK = re.compile(
    r"[tT ,]+(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?(?: ?([apAP])[mM])? ?"
    r"(?:[zZ]|UTC|utc|GMT|([-+])(\d\d):?(\d\d))?$"
)
_FLAG = re.compile(r" ?(?:[*†]+|[(\[](?:yr\d{4}\w*|[a-z]{1,4}\.?|\d)[)\]]|(?<=[\d ])[pre]| \d\))$")
_DECIMAL = re.compile(r"[-+]?\d*[.,]\d+|-\d+")


@lru_cache(maxsize=1)
def _forms() -> list[tuple[Kind, re.Pattern[str]]]:
    return [
        (kind, re.compile(re.sub(f"[{''.join(_PARTS)}]", lambda part: _PARTS[part[0]], form)))
        for kind, form in _SPELLINGS
    ]


def _from_fields(kind: Kind, fields: dict[str, str]) -> Period | None:
    year, written = int(fields.get("year", NO_YEAR)), fields.get("number", "1")
    number = MONTHS.get(fields["name"]) if "name" in fields else _ROMAN.get(written) or int(written)
    if number is None or int(fields.get("next", year + 1)) != year + 1:
        return None
    if "last" in fields:  # three months, dated by the first; the year is that of the last
        if MONTHS.get(fields["last"]) != (number + 1) % 12 + 1:
            return None
        return Period(Kind.MONTHLY, year - (number > 10 and year > 0), number)
    return Period(kind, year, number, int(fields.get("day", 1)))


@lru_cache(maxsize=4096)
def _without_clock(text: str) -> Period | None:
    text = fold(text).lstrip("'")
    for attempt in dict.fromkeys([text, _FLAG.sub("", text)]):
        attempt = attempt.rstrip(".)")
        for kind, form in _forms():
            if (match := form.fullmatch(attempt)) and (
                found := _from_fields(kind, match.groupdict())
            ):
                return None if attempt.isdigit() and not 1500 <= found.year <= 2200 else found
    return None


def period(cell: Cell) -> Period | None:
    """What the cell says, if it can be a period. Jan or Q1 alone has `NO_YEAR`."""
    text = cell if isinstance(cell, str) else as_text(cell)
    if not text or len(text) > 50 or _DECIMAL.fullmatch(text):
        return None
    if ":" in text and (clock := _CLOCK.search(text)):
        found = _without_clock(text[: clock.start()])
        if found and found.kind in (Kind.DAILY, Kind.SLASHED, Kind.DOTTED):
            hours, minutes, seconds, half, sign, ahead, and_minutes = clock.groups()
            hour = int(hours) % 12 + 12 * (half in "pP") if half else int(hours)
            time = 3600 * hour + 60 * int(minutes) + float(seconds or 0)
            offset = 3600 * int(sign + ahead) + 60 * int(sign + and_minutes) if sign else 0
            return Period(*found[:4], time, offset)
    return _without_clock(text)


def period_or_average(cell: Cell) -> Period | None:
    """Among months, a word such as Annual is a period too."""
    found = period(cell)
    if found is None and WHOLE_YEAR.fullmatch(fold(as_text(cell)).rstrip(".")):
        return Period(Kind.ANNUAL, NO_YEAR)
    return found


def has_year(cell: Cell) -> bool:
    return (found := period(cell)) is not None and found.year != NO_YEAR


def is_year(cell: Cell) -> bool:
    return (found := period(cell)) is not None and found.kind == Kind.ANNUAL and found.year > 0


def is_part(cell: Cell) -> bool:
    """Whether a cell names a part of some year, as Jan and Q1 do."""
    return (found := period(cell)) is not None and found.year == NO_YEAR


def is_date(cell: Cell) -> bool:
    """Whether a cell is a date that cannot be taken for a number."""
    return has_year(cell) and not is_number(cell)
