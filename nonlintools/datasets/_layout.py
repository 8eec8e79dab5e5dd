"""Find the table among a file's titles, empty rows and footnotes."""

import re
from collections import Counter
from itertools import pairwise, zip_longest
from typing import NamedTuple

from ._cells import Grid
from ._dates import is_date, is_date_name
from ._numbers import Cell, is_missing, is_number

_SAMPLE = 400  # rows, enough to tell what each column holds


class Layout(NamedTuple):
    """The table's columns and their names, its rows' lines, and which column holds text dates."""

    names: list[str]
    columns: list[list[Cell]]
    lines: list[int]
    dated: int | None
    has_header: bool


def _text(cell: Cell) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else f"{cell:g}"


def _at(row: list[Cell], j: int) -> Cell:
    return row[j] if j < len(row) else ""


def _is_value(cell: Cell) -> bool:
    return is_number(cell) or is_date(cell)


def _upright(grid: Grid) -> Grid:
    """Turn a table whose dates run across the page."""
    for i, row in enumerate(grid.rows[:30]):
        years = [int(t) for t in map(_text, row) if len(t) == 4 and t.isdecimal() and t[0] in "12"]
        in_step = sum(abs(a - b) == 1 for a, b in pairwise(years))
        if max(sum(map(is_date, row)), in_step) >= max(10, len(row) / 2):
            table = [line for line in grid.rows[i:] if sum(map(_is_value, line)) > 1]
            rows = [list(column) for column in zip_longest(*table, fillvalue="")]
            return Grid(rows, [grid.lines[i]] * len(rows), grid.delimiter)
    return grid


def _header(above: list[list[Cell]], used: list[int], dated: int | None) -> list[Cell]:
    """The nearest row that names the columns, unless a row of units stands in between."""
    named = [
        row for row in above if 2 * sum(not is_missing(_at(row, j)) for j in used) >= len(used)
    ]
    if len(used) > 1 or dated is not None:  # a title fills only the first cell
        named = [row for row in named if any(cell != "" for cell in row[1:])]
    for row in reversed(named[-3:]):
        if is_date_name(_text(_at(row, dated or 0))):
            return row
    wordy = [row for row in named if len({_at(row, j) for j in used}) == len(used)]
    wordy = [row for row in wordy if not any(_is_value(_at(row, j)) for j in used)]
    return (wordy or named or [[]])[-1]


def find_table(grid: Grid, skip_empty: bool | None) -> Layout:
    """Cut the grid down to its table. Nothing inside the table is dropped but empty rows."""
    grid = _upright(grid)
    rows = grid.rows
    sample = rows[:: max(1, len(rows) // _SAMPLE)]
    numbers = Counter(j for row in sample for j, cell in enumerate(row) if is_number(cell))
    dates = Counter(j for row in sample for j, cell in enumerate(row) if is_date(cell))
    if not numbers:
        raise ValueError(
            "The file holds no column of numbers. Check that it is the right file, or set "
            "delimiter."
        )
    most = max(numbers.values())
    # A date of publication repeats itself down the column, and the dates of the series do not.
    variety = {j: len({_at(row, j) for row in sample}) for j in dates if 2 * dates[j] >= most}
    dated = min((j for j in variety if 2 * variety[j] > max(variety.values())), default=None)
    used = sorted(j for j, count in numbers.items() if 10 * count > most)

    def is_data(row: list[Cell]) -> bool:
        if dated is not None:
            return is_date(_at(row, dated))
        cells = [_at(row, j) for j in used]
        return any(map(is_number, cells)) and (is_number(cells[0]) or is_missing(cells[0]))

    def has_values(row: list[Cell]) -> bool:
        return any(is_number(_at(row, j)) for j in used)

    first = next(i for i, row in enumerate(rows) if is_data(row))
    # A title can be a date, and a header can hold a number.
    for i in range(first, min(first + 30, len(rows))):
        if is_data(rows[i]) and has_values(rows[i]):
            break
        if not is_data(rows[i]) and sum(cell != "" for cell in rows[i]) > 1:
            first = next((k for k in range(i, len(rows)) if is_data(rows[k])), first)
    last = next(i for i in reversed(range(len(rows))) if is_data(rows[i]))

    def is_stray(i: int) -> bool:
        """A mistyped first or last row must be refused later, and not pass for a title."""
        lead = (
            _text(_at(rows[i], used[0] if dated is None else dated)) if 0 <= i < len(rows) else ""
        )
        figures = 2 * sum(map(str.isdigit, lead)) >= len(lead) > 0
        if re.fullmatch(r"#[A-Z/0]+[!?]|-?[Ii]nf(inity)?", lead):
            return True
        return figures and (dated is None or has_values(rows[i]))

    first, last = first - is_stray(first - 1), last + is_stray(last + 1)
    body = [i for i in range(first, last + 1) if any(cell != "" for cell in rows[i])]
    # With nothing else on the line, an empty row may be a missing value. Double spacing is not.
    alone = all(sum(cell != "" for cell in rows[i]) == 1 for i in body) and dated is None
    if alone and last - first + 1 > len(body) and any(b - a == 1 for a, b in pairwise(body)):
        if skip_empty is None:
            empty = next(a + 1 for a, b in pairwise(body) if b - a > 1)
            raise ValueError(
                f"Line {grid.lines[empty]} is empty, and without dates that may be a missing "
                "value. Set skip_empty to say whether to pass over it."
            )
        body = body if skip_empty else list(range(first, last + 1))
    header = _header(rows[:first], used, dated)
    width = max(max((j + 1 for j, c in enumerate(rows[i]) if c != ""), default=0) for i in body)
    if header and grid.delimiter and width > len(header):
        long = next(i for i in body if any(cell != "" for cell in rows[i][len(header) :]))
        if width - len(header) > 1 or long != first or is_date_name(_text(header[0])):
            raise ValueError(
                f"Line {grid.lines[long]} has more fields than the header. Quote numbers that "
                "contain the delimiter, or set delimiter."
            )
        header = ["", *header]  # R leaves out the name of its row labels
    names = [_text(_at(header, j)) for j in range(width)]
    columns = [[_at(rows[i], j) for i in body] for j in range(width)]
    return Layout(names, columns, [grid.lines[i] for i in body], dated, bool(header))
