"""From an entry of the catalogue to a Series, with notes on what was decided on the way."""

from collections import Counter
from typing import Literal, get_args

import numpy as np
import pandas as pd

from ..._checks.dates import label
from .catalogue import Entry
from .dates import spacing
from .numbers import as_text
from .periods import Kind
from .table import flags_note

Frequency = Literal["annual", "semiannual", "quarterly", "monthly", "weekly", "daily"]
FREQUENCIES: tuple[str, ...] = get_args(Frequency)  # in the order of Kind
_USUAL_CODES = (-99.9, -99.99, -999, -999.9, -999.99, -9999, -99999)
_NO_FLAG = {"", "A", "Normal value", "F", "Free", "A: Normal value", "F: Free"}


def fineness(frequency: str | None) -> int:
    return FREQUENCIES.index(frequency) if frequency in FREQUENCIES else -1


def _thinned(dates: pd.Index, present: np.ndarray) -> bool:
    """Whether the values are evenly spread and far apart, as quarters among months are."""
    if present.all() or present.sum() < 4 or not isinstance(dates, pd.DatetimeIndex):
        return False
    own, every = spacing(dates[present]), spacing(dates)
    if own is None or fineness(own) >= fineness(every):
        return False
    unit = "M8[D]" if own == "weekly" else "M8[M]"
    return len(set(np.diff(np.sort(dates[present].to_numpy().astype(unit))).tolist())) == 1


def frequencies(entry: Entry) -> dict[str | None, np.ndarray]:
    """The entry's rows at each frequency in which it has values, from coarse to fine."""
    table, times = entry.source.table, entry.source.axis.times
    rows = np.arange(len(table.ids)) if isinstance(entry.rows, slice) else entry.rows
    present = table.present(entry.column, entry.rows)
    if times is None or not present.any():
        return {None: rows} if present.any() else {}
    dates = times.index[entry.rows]
    kinds = np.zeros(len(rows), int) if times.kinds is None else times.kinds[entry.rows].copy()
    for kind in set(np.unique(kinds).tolist()) - {Kind.DAILY} if Kind.DAILY in kinds else ():
        both = (kinds == kind) | (kinds == Kind.DAILY)  # a spreadsheet made days of some labels
        if dates[both].is_unique and spacing(dates[both]) == FREQUENCIES[kind]:
            kinds[both] = kind
    found: dict[str | None, np.ndarray] = {}
    for kind in np.unique(kinds[present]):
        own = kinds == kind
        if _thinned(dates[own], present[own]):
            own &= present
        name = spacing(dates[own])
        if times.kinds is not None and (name in found or (name is None and kind != Kind.DAILY)):
            name = FREQUENCIES[kind]
        found[name] = rows[own]
    return found


def _chosen(entry: Entry, wanted: str | None) -> tuple[np.ndarray, list[str]]:
    found, table = frequencies(entry), entry.source.table
    if not found:
        raise ValueError(f"The series {entry.name!r} has no values. Set column to another.")
    names = [name or "other" for name in found]
    if wanted is not None and wanted not in found:
        has = f"{' and '.join(names)} values" if any(found) else "no dates of a known frequency"
        raise ValueError(
            f"The series {entry.name!r} has {has}, and no {wanted} ones are made from them. Leave "
            "frequency out."
        )
    name = wanted or list(found)[-1]
    rows, notes = found[name], []
    if len(found) > 1:
        mixed = f"The file has {', '.join(names[:-1])} and {names[-1]} values"
        if wanted is None and len(rows) < min(20, max(map(len, found.values()))):
            raise ValueError(f"{mixed}, but only {len(rows)} of the last. Set frequency to one.")
        remedy = " Set frequency for others." * (wanted is None)
        notes.append(f"{mixed}; the {name or 'other'} ones were read.{remedy}")
    elif len(rows) < len(table.ids[entry.rows, 0]) and not table.padded:
        notes.append(f"The series has only {name} values, so the file's other rows were left out.")
    return rows, notes


def _flags_beside(entry: Entry, rows: np.ndarray) -> list[str]:
    table = entry.source.table
    for j in entry.source.flag_columns.get(entry.column, []):
        flags: Counter[str] = Counter()
        for cells in table.grid.batches(table.ids[rows, j]):
            flags.update(text for text in map(as_text, cells) if text not in _NO_FLAG)
        if flags:
            return [flags_note(flags, f"in column {table.name(j)!r} ")]
    return []


def _apply_codes(values: np.ndarray, declared: tuple[float, ...]) -> list[str]:
    """Blank the values that the file calls missing, and point out one that may be."""
    if (coded := np.isin(values, declared)).any():
        note = f"As the file says, {values[coded][0]:g} was read as a missing value."
        values[coded] = np.nan
        return [note]
    lowest = np.nanmin(values)
    if lowest in _USUAL_CODES and not ((values > lowest) & (values < lowest / 2)).any():
        return [f"The value {lowest:g} was read as a number, but may stand for a missing one."]
    return []


def _short_rows(entry: Entry, rows: np.ndarray) -> list[str]:
    """Between spaces, an empty cell leaves no trace, and those after it move left."""
    table = entry.source.table
    if table.grid.delimiter != " " or table.padded:
        return []
    short = rows[(table.ids[rows, table.numeric[-1]] == 0) & (table.ids[rows, entry.column] > 0)]
    if not len(short):
        return []
    line = table.line(short[0], entry.column)
    return [f"Line {line} has too few fields. Its last columns were taken to be the empty ones."]


def extract(entry: Entry, frequency: str | None, decimal: str | None) -> pd.Series:
    source, table, times = entry.source, entry.source.table, entry.source.axis.times
    rows, chosen = _chosen(entry, frequency)
    values, converted = table.numbers(entry.column, rows, decimal)
    notes = [*table.notes, *chosen, *converted, *_short_rows(entry, rows)]
    notes += _flags_beside(entry, rows[~np.isnan(values)])
    notes += _apply_codes(values, table.missing_codes)
    index = None if times is None else times.index[rows]
    if source.in_file_order:
        if index is not None and not (index.is_monotonic_increasing and index.is_unique):
            notes.append("The rows were kept in the file's order, but their dates do not rise.")
        index = None
    elif times is not None and index is not None:
        if index.has_duplicates:
            i = int(index.duplicated().argmax())
            raise ValueError(
                f"Line {table.line(rows[i], source.axis.columns[0])}: the date {label(index[i])} "
                "is repeated. Keep one row for each date, or add a column that names each series."
            )
        index = index.rename("date") if isinstance(index, pd.DatetimeIndex) else index
        notes += times.notes
    series = pd.Series(values, index, name=entry.name).sort_index()
    if table.padded:
        series = series.loc[series.first_valid_index() : series.last_valid_index()]
    series.attrs["notes"] = tuple(notes)
    return series
