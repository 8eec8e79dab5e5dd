"""Labels that spell dates. They are read together, since one alone is often ambiguous."""

import datetime
import re
import unicodedata
from collections import Counter
from functools import lru_cache

import numpy as np
import pandas as pd

from .._runtime.jit import Floats
from .date_parts import from_parts

_MONTHS = (  # in the languages of western Europe; three letters or more of a name will do
    "january januari janvier enero gennaio janeiro",
    "february februari fevrier febrero febbraio fevereiro",
    "march marz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august augustus augusti aout agosto",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_MARKS = {
    "Q": "q qtr quarter quartal t trim trimestre",
    "M": "m month",
    "W": "w wk week kw",
    "H": "h s half",
    "": "st nd rd th er de del of fy yr mon monday tue tues tuesday wed wednesday thu thur thurs "
    "thursday fri friday sat saturday sun sunday 年 月 日",
}
_ROMAN = ("i", "ii", "iii", "iv")
_FLAGS = ("p", "r", "e")  # provisional, revised, estimated

# A label's shape has Y for four digits, n for one or two, N for a month's name, and the marks.
# Each shape lists what its numbers can mean; yy is a year without its century.
_SHAPES = {
    "Y": ["year"],
    "YY": ["year end"],
    "Yn": ["year end", "year period"],
    "nY": ["period year"],
    "YN": ["year month"],
    "NY": ["month year"],
    "Nn": ["month yy"],
    "nN": ["yy month"],
    "YMn": ["year month"],
    "MnY": ["month year"],
    "YQn": ["year quarter"],
    "YnQ": ["year quarter"],
    "QnY": ["quarter year"],
    "nQY": ["quarter year"],
    "Qnn": ["quarter yy"],
    "nQn": ["yy quarter", "quarter yy"],
    "YHn": ["year half"],
    "HnY": ["half year"],
    "YWn": ["year week"],
    "WnY": ["week year"],
    "Ynn": ["year month day"],
    "YNn": ["year month day"],
    "YMnn": ["year month day"],
    "nNY": ["day month year"],
    "NnY": ["month day year"],
    "nNn": ["day month yy", "yy month day"],
    "Nnn": ["month day yy"],
    "nnY": ["day month year", "month day year"],
    "nnn": ["day month yy", "month day yy", "yy month day"],
}
_TOKEN = re.compile(r"[0-9]+|[^\W\d_]+")
_ISO = re.compile(r"\d{4}-\d\d-\d\d|\d{8}[T ]\d")
_OFFSET = r"(?<=:\d\d)(Z|[-+]\d\d:?\d\d)$"
_CLOCK = re.compile(
    r"(?:[t ,_]+|:(?=\d\d:\d\d:))(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?"
    r"(?:[a-z]{1,4}|[-+]\d\d:?\d\d)?$"
)


@lru_cache(maxsize=256)
def _word(word: str) -> tuple[str, tuple[str, ...]]:
    """A word's part in a shape, and the number that it stands for, if any."""
    for mark, words in _MARKS.items():
        if word in words.split():
            return mark, ()
    if (numeral := word.removeprefix("q")) in _ROMAN:
        return "Qn", (str(_ROMAN.index(numeral) + 1),)
    months = [i + 1 for i, names in enumerate(_MONTHS) if f" {word}" in f" {names}"]
    return ("N", (str(months[0]),)) if len(months) == 1 and word[2:] else ("?", ())


def _split(label: object) -> tuple[str, list[str], float]:
    """A label's shape, its numbers, and its time of day in seconds."""
    text = unicodedata.normalize("NFKD", str(label).lower().rstrip())
    text, seconds = re.sub("[\u0300-\u036f]", "", text), np.nan
    if clock := _CLOCK.search(text):
        hours = int(clock[1]) % 12 + 12 * (clock[4] == "pm") if clock[4] else int(clock[1])
        seconds = 3600 * hours + 60 * int(clock[2]) + float(clock[3] or 0)
        text = text[: clock.start()]
    shape, numbers = "", []
    for token in _TOKEN.findall(text):
        if "0" <= token[0] <= "9":
            shape += "n" if len(token) < 3 else "Y" if len(token) == 4 and token < "3" else "?"
            numbers.append(token)
        elif not (numbers and token in _FLAGS):
            mark, number = _word(token)
            shape += mark
            numbers += number
    return shape, numbers, seconds


def _with_century(years: Floats) -> Floats:
    """Let two-digit years run on without a jump, and end no more than five years from now."""
    known = ~np.isnan(years)
    years[known] = np.unwrap(years[known], period=100)
    return years + (datetime.date.today().year + 5 - years[known].max(initial=0)) // 100 * 100


def _reading(fields: list[str], rows: list[list[str] | None]) -> pd.DatetimeIndex:
    if "yy" in fields:
        rows = [row if row and len(row[fields.index("yy")]) == 2 else None for row in rows]
    table = np.array([row or ["nan"] * len(fields) for row in rows], dtype=float)
    parts = dict(zip(fields, table.T, strict=True))
    if "yy" in parts:
        parts["year"] = _with_century(parts.pop("yy"))
    if "end" in parts:  # a financial year, such as 1990/91
        parts["year"][(parts.pop("end") - parts["year"]) % 100 > 1] = np.nan
    return from_parts(parts)


def _iso_readings(labels: pd.Index) -> list[pd.DatetimeIndex]:
    """In UTC, and on the local clock, by which markets open at the same time all year."""
    texts = [labels]
    if re.search(_OFFSET, str(labels[0])):
        texts.insert(0, labels.astype(object).str.replace(_OFFSET, "", regex=True))
    return [pd.to_datetime(text, format="ISO8601", errors="coerce", utc=True) for text in texts]


def readings(labels: pd.Index) -> list[pd.DatetimeIndex]:
    """Each way of reading most of the labels as dates, with NaT for the others."""
    if _ISO.match(str(labels[0])) and not (found := _iso_readings(labels))[0].hasnans:
        return found
    if not any(_split(label)[0] in _SHAPES for label in labels[:: len(labels) // 7 + 1]):
        return []
    split = [_split(label) for label in labels]
    usual = Counter(shape for shape, _, _ in split).most_common(1)[0][0]
    rows = [numbers if shape == usual else None for shape, numbers, _ in split]
    clock = (1e6 * np.nan_to_num([seconds for _, _, seconds in split])).astype("m8[us]")
    found = [_reading(fields.split(), rows) + clock for fields in _SHAPES.get(usual, ())]
    return [dates for dates in found if 2 * dates.isna().sum() < len(labels)]


def part_numbers(labels: pd.Index) -> Floats:
    """The number in each label such as 3, Q3, M03 or March, or else NaN."""
    codes, distinct = pd.factorize(labels)
    found = [_split(label)[1] for label in distinct]
    return np.array([*(row[0] if len(row) == 1 else "nan" for row in found), "nan"], float)[codes]


def times_of_day(labels: pd.Index) -> Floats:
    """The seconds since midnight of each label such as 09:30, or else NaN."""
    codes, distinct = pd.factorize(labels)
    found = [_split(f" {label}") for label in distinct]
    return np.array([*(np.nan if shape else time for shape, _, time in found), np.nan])[codes]
