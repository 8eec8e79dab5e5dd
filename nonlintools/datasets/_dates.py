"""Dates as people write them. A column is read as a whole, since one date is often ambiguous."""

import datetime
import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from .._checks.dates import as_dates, check_dates
from ._numbers import Cell

_MONTH_NAMES = (  # English, German, French and Spanish
    "jan januar january janv janvier ene enero",
    "feb februar february févr février febrero",
    "mar march mär märz mrz mars marzo",
    "apr april avr avril abr abril",
    "may mai mayo",
    "jun june juni juin junio",
    "jul july juli juil juillet julio",
    "aug august août ago agosto",
    "sep sept september septembre septiembre",
    "oct october okt oktober octobre octubre",
    "nov november novembre noviembre",
    "dec december dez dezember déc décembre dic diciembre",
)
_MONTHS = {name: i + 1 for i, names in enumerate(_MONTH_NAMES) for name in names.split()}
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_PARTS = {
    "Y": r"(?P<year>[12]\d{3})",
    "X": r"(?P<year>[12]\d{3}|\d\d)",
    "M": r"(?P<month>\d\d?)",
    "D": r"(?P<day>\d\d?)(?:st|nd|rd|th)?",
    "N": rf"(?P<month>{'|'.join(_MONTHS)})",
    "Q": r"(?P<quarter>[1-4])",
    "_": r"[-/.:,_ ]*",
    "T": r"(?:[t ,]+(?P<time>\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?) ?"
    r"(?:z|utc|(?P<offset>[-+]\d\d:?\d\d))?)?",
}
_FORMS = [
    re.compile(re.sub(r"[YXMDNQT_]", lambda part: _PARTS[part[0]], form))
    for form in (
        "Y[-/.]M[-/.]DT",
        r"(?P<first>\d\d?)(?P<mark>[-/.]) ?(?P<second>\d\d?)[-/.] ?XT",
        "X_q0?Q",
        "Y_(?P<quarter>i|ii|iii|iv)",
        "qQ_X",
        "QqX",
        "Y_[hs](?P<half>[12])",
        r"Y_w(?P<week>\d\d?)",
        "Y_mM",
        r"Y[-/: ](?P<period>\d\d?)",
        r"(?P<period>\d\d?)[-/]Y",
        "N_X",
        "Y_N",
        "(?:[a-z]+day, )?D_N_XT",
        "(?:[a-z]+day, )?N_D[-/, ]+XT",
        "Y_N_DT",
    )
]
_DATE_NAMES = re.compile(
    r"(observation|obs|time|ref)?[_ ]?"
    r"(timestamp|date|datum|fecha|data|time|period|periode|year|yr|jahr|"
    r"année|quarter|qtr|month|day|yyyymm|yyyymmdd)s?",
    re.IGNORECASE,
)


def _fields(cell: Cell) -> dict[str, str] | None:
    if isinstance(cell, str):
        text = " ".join(cell.lower().lstrip("'").split())
        for form in _FORMS:
            if match := form.fullmatch(text):
                return match.groupdict()
    return None


def is_date(cell: Cell) -> bool:
    """Whether a cell is a date that cannot be taken for a number."""
    return _fields(cell) is not None


def is_date_name(name: str) -> bool:
    return _DATE_NAMES.fullmatch(name) is not None


def _years(texts: list[str]) -> list[int]:
    """Two-digit years run on without a jump, and end no more than five years from now."""
    years = np.array([int(text) for text in texts])
    if years.max() < 100:
        years = np.unwrap(years, period=100).astype(int)
        return (years + (datetime.date.today().year + 5 - years.max()) // 100 * 100).tolist()
    latest = years.max() + 50
    return np.where(years < 100, years + (latest - years) // 100 * 100, years).tolist()


def _moment(
    year: int, fields: dict[str, str], dayfirst: bool, quarterly: bool
) -> datetime.datetime:
    if "week" in fields:
        return datetime.datetime.fromisocalendar(year, int(fields["week"]), 1)
    month, day = fields.get("month", fields.get("period", "1")), fields.get("day", "1")
    if "first" in fields:
        day, month = (fields["first"], fields["second"])[:: 1 if dayfirst else -1]
    period = fields.get("quarter") or fields.get("half") or month
    number = _MONTHS.get(period) or _ROMAN.get(period) or int(period)
    length = 6 if "half" in fields else 3 if "quarter" in fields or quarterly else 1
    moment = datetime.datetime(year, (number - 1) * length + 1, int(day))
    if clock := fields.get("time"):
        hours, minutes, seconds, *_ = [*map(float, clock.rstrip(" apm").split(":")), 0.0]
        if clock.endswith("m"):
            hours = hours % 12 + 12 * clock.endswith("pm")
        moment += datetime.timedelta(hours=hours, minutes=minutes, seconds=seconds)
        if (hours or minutes) and (offset := fields.get("offset")):  # midnight marks a whole day
            moment -= datetime.timedelta(
                hours=int(offset[:3]), minutes=int(offset[0] + offset[-2:])
            )
    return moment


def _is_regular(dates: pd.DatetimeIndex) -> bool:
    dates = dates.sort_values()
    try:
        check_dates(dates, dates, range(len(dates)))
    except ValueError:
        return False
    return True


def parse_dates(cells: Sequence[Cell], lines: Sequence[int], dayfirst: bool | None) -> pd.Index:
    """Read a column in which every cell passes `is_date`."""
    rows = [_fields(cell) or {} for cell in cells]
    years = _years([row["year"] for row in rows])
    periods = {int(row.get("period", 0)) for row in rows}
    quarterly = periods == {1, 2, 3, 4} and len(set(years)) > 1
    unordered = next((i for i, row in enumerate(rows) if "first" in row), None)
    readings, failures = [], []
    for order in [bool(dayfirst)] if dayfirst is not None or unordered is None else [True, False]:
        moments: list[datetime.datetime] = []
        try:
            moments.extend(
                _moment(*pair, order, quarterly) for pair in zip(years, rows, strict=True)
            )
            readings.append(pd.DatetimeIndex(moments))
        except ValueError:
            failures.append(len(moments))
    if not readings:
        i = max(failures)
        raise ValueError(
            f"Line {lines[i]}: {cells[i]!r} is not a possible date, given the others. Correct it."
        )
    if unordered is None or readings[0].equals(readings[-1]):
        return readings[0]
    regular = [dates for dates in readings if _is_regular(dates)]
    if len(regular) == 1:
        return regular[0]
    if rows[unordered]["mark"] == ".":  # nobody puts the month first between full stops
        return readings[0]
    i = int(np.argmax(readings[0] != readings[1]))
    raise ValueError(
        f"Line {lines[i]}: {cells[i]!r} may have the day or the month first. Set dayfirst."
    )


def numeric_dates(values: np.ndarray, named: bool) -> pd.Index | None:
    """Read 1990, 1990.25, 1990.01, 199001 or 19900131, if the numbers are plainly dates.

    In a column `named` as dates, gaps are allowed, and so are day numbers and Unix times.
    """
    if not np.isfinite(values).all() or len(values) < 3:
        return None
    whole, low, high = (values == values.round()).all(), values.min(), values.max()
    candidates: list[pd.Index | None] = []
    if low >= 1500 and high <= 2200:
        candidates.append(as_dates(pd.Index(values)))
        for scale, months in ((10, 3), (100, 1)):
            period = values % 1 * scale
            if (
                np.allclose(period, period.round())
                and 0.5 < period.min() < period.max() < 12.5 / months
            ):
                candidates.append(
                    as_dates(pd.Index(values // 1 + (period.round() - 1) * months / 12))
                )
    elif whole and low >= 1e5 and high < 1e8:
        layout = "%Y%m" if high < 1e6 else "%Y%m%d"
        parsed = pd.to_datetime(values.astype(int).astype(str), format=layout, errors="coerce")
        plausible = not parsed.hasnans and parsed.year.min() >= 1500 and parsed.year.max() <= 2200
        candidates.append(parsed if plausible else None)
    elif whole and named:
        if low >= 15_001 and high <= 22_004 and np.isin(values % 10, (1, 2, 3, 4)).all():
            candidates.append(as_dates(pd.Index(values // 10 + (values % 10 - 1) / 4)))
        elif high > 1e8 and high < 5e12:  # seconds or milliseconds since 1970
            candidates.append(pd.to_datetime(values, unit="s" if high < 5e9 else "ms"))
        elif low > 2200 and high < 80_000:
            candidates.append(pd.to_datetime(values, unit="D", origin="1899-12-30"))
    found = [dates for dates in candidates if dates is not None]
    regular = [dates for dates in found if _is_regular(dates)]
    steps = np.diff(values)
    in_order = len(values) >= 10 and ((steps > 0).all() or (steps < 0).all())
    return next(iter(regular or (found if named or in_order else [])), None)
