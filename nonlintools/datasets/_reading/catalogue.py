"""Every series that a file holds, with all that it may be called."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

from .axis import Axis, find_axis
from .calendars import unfolded
from .columns import is_counter
from .dates import spacing
from .header import JOINT, told_apart
from .numbers import as_text
from .panels import Panel, find_panel
from .table import Rows, Table
from .words import fold, role


@dataclass(frozen=True)
class Source:
    """A table, once it is understood. `doubt` says how that might be mistaken."""

    table: Table
    axis: Axis
    is_panel: bool
    in_file_order: bool
    doubt: str
    flag_columns: dict[int, list[int]]


@dataclass(slots=True, eq=False)
class Entry:
    """One series. Its `key` is unique; a `minor` one is read only if it is asked for."""

    source: Source
    column: int
    rows: Rows
    name: str
    labels: tuple[str, ...]
    minor: bool
    key: str = ""


def _axis(table: Table, date_column: Any, dayfirst: bool | None) -> Axis:
    if date_column is not False:
        return find_axis(table, date_column, dayfirst)
    try:  # the dates still tell one frequency, or one member of a panel, from another
        return find_axis(table, None, dayfirst)
    except ValueError:
        return Axis(None, [])


def _is_minor(table: Table, j: int, main: list[int], panel: Panel) -> bool:
    """Whether a column of numbers only describes the values, as a code or a year does."""
    name = table.header.name(j)
    if j in main:
        return False
    if any(fold(table.name(k)).startswith("obs_value") for k in main):
        return True
    if role(name) in ("flag", "attribute") or (table.is_named_as_dates(j) and fold(name) != "data"):
        return all(as_text(cell).isdecimal() for cell in table.sample(j))
    return bool(main) and all(len(set(table.sample(j, 60, m.rows))) < 2 for m in panel.members[:50])


def _doubt(table: Table, axis: Axis, panel: Panel, values: list[int]) -> str:
    """Periods in words that the reader does not know would pass for the names of series."""
    if axis.times is None:
        years = sum(bool(re.search(r"(19|20)\d\d", table.name(j))) for j in values)
        if years >= max(8, len(values) / 2):
            return "If the columns are periods, name them like 1990-01 or 1990Q1."
    elif len(values) > 11 or panel.identifiers:
        if spacing(axis.times.index) != "annual":
            return ""
        for j, count in panel.identifiers.items():
            if count in (4, 12) and role(table.header.name(j)) not in ("id", "group"):
                return (
                    f"If column {table.name(j)!r} holds months or quarters, write them like M01 "
                    "or Q1."
                )
        if len(values) in (12, 13) and not panel.identifiers:
            return "If the columns are months, name them Jan to Dec."
    return ""


def _flag_columns(table: Table, values: list[int], taken: set[int]) -> dict[int, list[int]]:
    """For each column of values, those that hold its flags."""
    others = set(range(table.ids.shape[1])) - taken - set(values)
    named = {j for j in others if role(table.header.name(j)) == "flag"}
    if len(values) == 1 and named:
        return {values[0]: sorted(named)}
    beside = [j for j in values if j + 1 in others]
    return {
        j: [j + 1]
        for j in beside
        if j + 1 in named or all(len(str(cell)) < 4 for cell in table.sample(j + 1, 20))
    }


def _entries(table: Table, date_column: Any, dayfirst: bool | None) -> list[Entry]:
    axis = _axis(table, date_column, dayfirst)
    panel = find_panel(table, axis)
    is_panel, taken = bool(panel.identifiers), {*axis.columns, *panel.columns}
    # Without dates, numbers that only look like them are a series like any other.
    freed = set(axis.columns) if date_column is False and not (is_panel or table.padded) else set()
    values = [j for j in table.numeric if j not in taken - freed]
    if len(values) > 1:
        values = [j for j in values if not is_counter(table, j)] or values
    if not values:
        raise ValueError("The file has dates but no column of numbers. Check it, or set delimiter.")
    main = [j for j in values if role(table.header.name(j)) == "value"]
    minor = {j for j in values if _is_minor(table, j, main, panel)}
    minor |= {j for j in freed if table.is_named_as_dates(j)}
    major = [j for j in values if j not in minor] or values
    values = major if is_panel else values
    header, names = told_apart(table.header, major)
    names = {j: names.get(j) or table.name(j) for j in values}
    flags, doubt = _flag_columns(table, major, taken), _doubt(table, axis, panel, major)
    source = Source(table, axis, is_panel, date_column is False, doubt, flags)
    labels, lesser = {j: tuple(header.labels(j)) for j in values}, set(values) - set(major)
    return [
        Entry(
            source,
            j,
            member.rows,
            JOINT.join(filter(None, [member.name, names[j] * (len(values) > 1 or not is_panel)])),
            labels[j] + member.labels,
            j in lesser,
        )
        for member in panel.members
        for j in values
    ]


def _add_keys(entries: list[Entry], tables: list[Table]) -> None:
    """Where names repeat, add the table's title, and failing that the series' position."""
    names = Counter(entry.name for entry in entries)
    places = {table: f"table {k + 1}" for k, table in enumerate(tables)}
    for entry in entries:
        table, entry.key = entry.source.table, entry.name
        if len(tables) > 1 and names[entry.name] > 1:
            entry.key = (table.titles[-1] if table.titles else places[table]) + JOINT + entry.name
    keys = Counter(entry.key for entry in entries)
    for position, entry in enumerate(entries):
        if keys[entry.key] > 1:
            entry.key += f" #{position}"


def _note_tables(entries: list[Entry], count: int) -> None:
    for table in {entry.source.table for entry in entries}:
        first = table.line(0, 0)
        title = f" ({table.titles[-1][:60]!r})" if table.titles and table.level != (0, 0) else ""
        note = f"Of the file's {count} tables, the one from line {first}{title} was read."
        if other := next((e for e in entries if e.source.table.level != table.level), None):
            note += f" For another, set column to a name such as {other.key!r}."
        table.notes += (note,)


def list_series(
    tables: list[Table], date_column: Any, dayfirst: bool | None, numbered: bool
) -> list[Entry]:
    """The series of every table, those of the main one first."""
    entries: list[Entry] = []
    for table in tables:
        try:
            entries += _entries(unfolded(table, numbered), date_column, dayfirst)
        except ValueError:
            if table.level == tables[0].level:
                raise
    _add_keys(entries, list(dict.fromkeys(entry.source.table for entry in entries)))
    if (count := len({table.level for table in tables})) > 1:
        _note_tables(entries, count)
    return entries
