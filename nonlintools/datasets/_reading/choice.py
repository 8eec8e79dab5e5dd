"""Which of a file's series the user means."""

import difflib
import re
from collections import defaultdict
from collections.abc import Callable
from numbers import Integral
from typing import Any

import pandas as pd

from .catalogue import Entry
from .columns import Position
from .extract import extract, fineness, frequencies
from .header import JOINT
from .words import fold

_SHOWN = 30  # names in a message


def _keys(entries: list[Entry], plain: bool = False) -> str:
    """`plain` leaves out the table's title, which the main table's series do not need."""
    plain = plain and len({entry.name for entry in entries}) == len(entries)
    shown = [entry.name if plain else entry.key for entry in entries[:_SHOWN]]
    more = f" or {len(entries) - _SHOWN:,} more" * (len(entries) > _SHOWN)
    return f"one of {shown}{more}"


def _aliases(entry: Entry) -> set[str]:
    """Its labels and titles, and the pieces of labels such as M,IX,DE or US: United States."""
    labels = [fold(label) for label in (entry.name, *entry.labels)]
    pieces = (piece.strip() for label in labels for piece in re.split(r"[,;:()\[\]]", label))
    return {*labels, *pieces, *map(fold, entry.source.table.titles)} - {""}


def _labelled(entries: list[Entry], column: Any) -> list[Entry]:
    """The entries that answer to this label, or to all of these, in the strictest way."""
    several = isinstance(column, tuple | list)
    parts = [" ".join(str(part).split()) for part in (column if several else [column])]
    text, folded = parts[0] if len(parts) == 1 else None, set(map(fold, parts))
    tests: list[Callable[[Entry], bool]] = [
        lambda entry: entry.key == text,
        lambda entry: entry.name == text,
        lambda entry: {fold(entry.name)} == folded,
        lambda entry: all(part in entry.labels for part in parts),
        lambda entry: folded <= _aliases(entry),
    ]
    for test in tests if parts else []:
        if found := list(filter(test, entries)):
            return found
    for separator in (" / ", ",", "/", " ") if text and not several else ():
        if separator in parts[0] and (found := _labelled(entries, parts[0].split(separator))):
            return found
    return []


def _no_such(entries: list[Entry], column: Any) -> ValueError:
    table, wanted = entries[0].source.table, fold(str(column))
    for j in range(table.ids.shape[1]):
        if j not in table.numeric and wanted in map(fold, table.header.labels(j)):
            if not (present := table.present(j)).any():
                return ValueError(f"The series {column!r} has no values. Set column to another.")
            example = table.text(int(present.argmax()), j)[:40]
            return ValueError(
                f"Column {column!r} holds text such as {example!r}, and not numbers. Set column "
                f"to {_keys(entries)}."
            )
    if len(entries) > _SHOWN:  # the likeliest first
        close = difflib.get_close_matches(wanted, [fold(e.key) for e in entries[:5_000]], 10)
        entries = sorted(
            entries, key=lambda e: wanted not in (key := fold(e.key)) and key not in close
        )
    remedy = f"Set column to {_keys(entries)}."
    if len(entries) == 1 and table.padded:
        remedy = "The file's columns are parts of the year, and make one series. Leave column out."
    return ValueError(f"There is no such column as {column!r}. {remedy}")


def _ambiguous(entries: list[Entry], column: Any) -> ValueError:
    source = entries[0].source
    if column is not None:
        return ValueError(
            f"{len(entries):,} series are called {column!r}. Set column to {_keys(entries)}."
        )
    doubt, table = source.doubt, source.table
    if table.header.main is None and table.grid.delimiter == ",":
        doubt = "If the commas are decimal marks, set decimal to ','."
    what = "series" if source.is_panel else "columns of numbers"
    remedy = f"{doubt} If not, set" if doubt else "Set"
    names = _keys(entries, plain=True)
    return ValueError(f"The file has {len(entries):,} {what}. {remedy} column to {names}.")


def _one_of(entries: list[Entry], column: Any, frequency: str | None) -> Entry:
    """The only entry in the first table that has any, or its namesake at a finer frequency."""
    if frequency is not None and len(entries) > 1:
        entries = [entry for entry in entries if frequency in frequencies(entry)] or entries
    first = [e for e in entries if e.source.table.level == entries[0].source.table.level]
    if len(first) > 1:
        raise _ambiguous(first, column)
    namesakes = [entry for entry in entries if fold(entry.name) == fold(first[0].name)]
    if len(namesakes) == 1:
        return first[0]
    return max(namesakes, key=lambda entry: max(map(fineness, frequencies(entry)), default=-2))


def _noted(series: pd.Series, note: str) -> pd.Series:
    series.attrs["notes"] += (note,)
    return series


def read_one(
    entries: list[Entry], column: Any, frequency: str | None, decimal: str | None
) -> pd.Series:
    """The series with this label or position, or the only one if `column` is None."""
    if column is None:
        found = [entry for entry in entries if not entry.minor]
        return extract(_one_of(found, None, frequency), frequency, decimal)
    counted = isinstance(column, Integral) and not isinstance(column, bool)
    found = _labelled(entries, column)
    if isinstance(column, Position) and column.isdecimal():
        # A number in some row of the header, such as the count of decimals, is no name.
        counted = not any(column in re.split(f"=|{JOINT}", entry.name) for entry in found)
    if counted and (not found or int(column) < len(entries)):
        if not 0 <= int(column) < len(entries):
            raise _no_such(entries, column)
        entry = entries[int(column)]
        series = extract(entry, frequency, decimal)
        if found and entry not in found:
            note = f"Column {column} was taken as a position, from 0, and is {entry.key!r}."
            return _noted(series, note)
        return series
    if not found:
        raise _no_such(entries, column)
    if (name := fold(found[0].name)) == fold(str(column)):  # in another table, case may differ
        level, same = found[0].source.table.level, set(found)
        found = [
            entry
            for entry in entries
            if entry in same or (entry.source.table.level != level and fold(entry.name) == name)
        ]
    found = [entry for entry in found if not entry.minor] or found
    return extract(_one_of(found, column, frequency), frequency, decimal)


def read_all(entries: list[Entry], frequency: str | None, decimal: str | None) -> list[pd.Series]:
    """Every series of the main table that has values at this frequency."""
    level, below = entries[0].source.table.level, defaultdict(list)
    for entry in entries:
        if entry.source.table.level != level:
            below[entry.name].append(entry)
    main = [entry for entry in entries if entry.source.table.level == level and not entry.minor]
    chosen = [_one_of([entry, *below[entry.name][:20]], entry.name, frequency) for entry in main]
    kept = [e for e in chosen if (found := frequencies(e)) and frequency in (None, *found)]
    series = [extract(entry, frequency, decimal) for entry in kept or chosen]
    if len(series) < len(chosen):
        lacking = f"{len(chosen) - len(kept):,} of the file's series"
        return [_noted(y, f"{lacking} had no {frequency or 'usable'} values.") for y in series]
    return series
