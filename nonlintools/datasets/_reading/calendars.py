"""A table with a row for each year and a column for each month or quarter, made long."""

from dataclasses import replace

import numpy as np

from .header import Header
from .periods import NO_YEAR, Kind, is_year, period_or_average
from .table import Table, listed

_LETTERS = {Kind.SEMIANNUAL: "H", Kind.QUARTERLY: "Q", Kind.MONTHLY: "M"}
_MONTHS = [f"M{month}" for month in range(1, 13)]
_QUARTERS = ["Q1", "Q2", "Q3", "Q4"]
_ROMAN_QUARTERS = ["I", "II", "III", "IV"]


def _periods(row: list[str], numbered: bool) -> dict[int, str]:
    """The columns that are parts of a year, each with a label in one spelling."""
    found = {j: period_or_average(text) for j, text in enumerate(row)}
    parts = {j: part for j, part in found.items() if part and part.year == NO_YEAR}
    numerals = [row[j].upper() for j, part in parts.items() if part.kind == Kind.NUMBERED]
    letters = {**_LETTERS, Kind.NUMBERED: "Q" if numerals == _ROMAN_QUARTERS else "M"}
    labels = {
        j: f"{letters[Kind(part.kind)]}{part.number}"
        for j, part in parts.items()
        if part.kind in letters
    }
    digits = {j: f"M{int(text)}" for j, text in enumerate(row) if text.isdecimal()}
    if numbered and not labels and list(digits.values()) == _MONTHS:
        labels = digits
    # M1 to M3 may be measures of money, and Q1 to Q5 quintiles.
    spelled = sum(row[j].isalpha() and len(row[j]) > 2 for j in labels) > 2
    quarters = set(_QUARTERS) <= set(labels.values()) and "Q5" not in map(str.upper, row)
    if not (spelled or quarters or set(_MONTHS) <= set(labels.values())):
        return {}
    annual = {j: "A01" for j, part in parts.items() if part.kind == Kind.ANNUAL and j > min(labels)}
    return dict(sorted({**labels, **dict(list(annual.items())[:1])}.items()))


def _right_aligned(table: Table, year: int, columns: list[int]) -> np.ndarray:
    """Between spaces, the empty months before a series starts leave no trace."""
    ids = table.ids.copy()
    i = 0 if table.text(0, year) < table.text(-1, year) else len(ids) - 1
    if len(ids) > 1 and not ids[i, columns[-1]]:
        if table.ids.shape[1] - columns[0] not in (4, 12):
            raise table.refuse(
                i, year, "has too few values to place. Write NA for each missing one."
            )
        ids[i, columns] = np.roll(ids[i, columns], np.count_nonzero(ids[i, columns] == 0))
    return ids


def unfolded(table: Table, numbered: bool) -> Table:
    """The table with one row for each period. `numbered` lets the names 1 to 12 be months."""
    width = table.ids.shape[1]
    rows = reversed(table.header.rows if width < 200 else [])
    labels = next(filter(None, (_periods(row, numbered) for row in rows)), None)
    if labels is None:
        return table
    columns, kept = list(labels), min(labels)
    years = [
        j for j in range(kept) if (cells := table.sample(j)) and is_year(cells[len(cells) // 2])
    ]
    if not years:
        return table
    ids = _right_aligned(table, years[-1], columns) if table.grid.delimiter == " " else table.ids
    grid, periods = table.grid.extended(list(labels.values()))
    left = np.repeat(ids[:, :kept], len(columns), axis=0)
    long = np.column_stack([left, np.tile(periods, len(ids)), ids[:, columns].ravel()])
    names = ["year" if j == years[-1] else table.header.name(j) for j in range(kept)]
    # What stands above the months describes the series.
    above = [text for row in table.header.rows[:-1] for text in row[kept:] if text]
    name = next((text for text in (*table.titles, *above) if len(text) <= 60), "value")
    header = Header([*([""] * (kept + 1) + [text] for text in above), [*names, "period", name]])
    note = "The file has a row for each year, and its columns were read as parts of the year."
    if others := [table.name(j) for j in table.numeric if j > kept and j not in labels]:
        note = f"{note[:-1]}, except {listed(others)}."
    header = header._replace(main=len(above), touching=len(above))
    return replace(
        table, grid=grid, ids=long, header=header, notes=(*table.notes, note), padded=True
    )
