"""A user's file, as a Series."""

import os
import re
from dataclasses import dataclass
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._checks.dates import as_dates, label
from .._checks.options import flag, one_of
from .._runtime.jit import Floats
from ._cells import read_cells
from ._dates import is_date, is_date_name, numeric_dates, parse_dates
from ._layout import Layout, find_table
from ._numbers import Cell, as_number, customary_mark, evident_mark, is_missing, is_number

_COUNTER_NAMES = ("", "t", "n", "i", "id", "no", "obs", "index", "row", "rownames", "unnamed: 0")
_JOINTS = {"month": "-", "quarter": "q", "qtr": "q", "period": "-"}  # between year and period


@dataclass
class _Table:
    """A file's table, whose columns are converted only when they are asked for."""

    layout: Layout
    delimiter: str | None
    decimal: str | None

    def name(self, j: int) -> str:
        return self.layout.names[j] or f"column {j + 1}"

    def is_numeric(self, j: int) -> bool:
        cells = [cell for cell in self.layout.columns[j] if not is_missing(cell)][:200]
        return 2 * sum(map(is_number, cells)) > len(cells)

    def find(self, column: Any, option: str, among: list[int]) -> int:
        """A column by name, or by its position among the candidates."""
        names = [self.name(j) for j in among]
        if isinstance(column, Integral) and not isinstance(column, bool):
            matches = [j for i, j in enumerate(among) if i == column]
        else:
            wanted = " ".join(str(column).split())
            matches = [j for j in among if self.name(j) == wanted]
            matches = matches or [j for j in among if self.name(j).casefold() == wanted.casefold()]
        if len(matches) > 1:
            raise ValueError(f"Two columns are named {column!r}. Rename one, or give a position.")
        if not matches:
            raise ValueError(
                f"There is no such column as {column!r}. Set {option} to one of {names}."
            )
        return matches[0]

    def numbers(self, j: int) -> Floats:
        cells, others = self.layout.columns[j], self.layout.columns
        mark = self.decimal or evident_mark(cells)
        if not mark:
            marks = {evident_mark(column[:200]) for column in others} - {None}
            mark = marks.pop() if len(marks) == 1 else None
        mark = mark or customary_mark(cells, self.delimiter, self.name(j))
        values = [as_number(cell, mark) for cell in cells]
        if None in values:
            i = values.index(None)
            raise ValueError(
                f"Line {self.layout.lines[i]}: {str(cells[i])[:40]!r} in column {self.name(j)!r} "
                f"is not a number with the decimal mark {mark!r}. Correct it, or set decimal."
            )
        return np.array(values, float)

    def plain_numbers(self, j: int) -> Floats:
        """A column that may hold dates as numbers; NaN where it does not."""
        cells = self.layout.columns[j]
        mark = "," if "," in str(cells[-1]) + str(cells[len(cells) // 2]) + str(cells[0]) else "."
        return np.array([as_number(cell, mark) for cell in cells], float)

    def refuse_date(self, j: int, i: int) -> ValueError:
        return ValueError(
            f"Line {self.layout.lines[i]}: {str(self.layout.columns[j][i])[:40]!r} in column "
            f"{self.name(j)!r} is not a date. Write dates like 1990-01-31 or 1990Q1, or set "
            "date_column to False to take the rows in the order of the file."
        )

    def text_dates(self, j: int, dayfirst: bool | None) -> pd.Index:
        cells = self.layout.columns[j]
        for i, cell in enumerate(cells):
            if not is_date(cell):
                raise self.refuse_date(j, i)
        for clock in self.layout.columns[j + 1 : j + 2]:  # times of day, in the next column
            if all(re.fullmatch(r"\d\d?:\d\d(:\d\d)?", str(cell)) for cell in clock):
                timed: list[Cell] = [
                    f"{day} {time}" for day, time in zip(cells, clock, strict=True)
                ]
                cells = timed if all(map(is_date, timed)) else cells
        return parse_dates(cells, self.layout.lines, dayfirst)

    def split_dates(self) -> tuple[pd.Index, list[int]] | None:
        """Dates given as a column of years and one of months or quarters, and perhaps of days."""
        names = [name.lower() for name in self.layout.names]
        period = next((name for name in _JOINTS if name in names), None)
        if "year" not in names or period is None:
            return None
        used = [names.index(name) for name in ("year", period, "day") if name in names]
        year, part, *day = (
            [str(c).removesuffix(".0") for c in self.layout.columns[j]] for j in used
        )
        texts = [
            y + (_JOINTS[period] if p.isdigit() else " ") + p
            for y, p in zip(year, part, strict=True)
        ]
        if day:
            texts = [f"{text}-{d}" for text, d in zip(texts, day[0], strict=True)]
        if not all(map(is_date, texts)):
            return None
        return parse_dates(texts, self.layout.lines, None), used

    def index(self, chosen: Any, dayfirst: bool | None) -> tuple[pd.Index | None, list[int]]:
        """The rows' dates or numbers, if they have any, and the columns that hold them."""
        layout, every = self.layout, list(range(len(self.layout.names)))
        if chosen is False:
            return None, [] if layout.dated is None else [layout.dated]
        j = layout.dated if chosen is None else self.find(chosen, "date_column", every)
        if j is not None and not self.is_numeric(j):
            return self.text_dates(j, dayfirst), [j]
        if j is None and (found := self.split_dates()):
            return found
        named = [i for i in every if is_date_name(layout.names[i])] if j is None else [j]
        filled = [i for i in every if not all(map(is_missing, layout.columns[i]))]
        for i in [*named, *filled[:2]] if j is None else named:
            if len(filled) > 1 and self.is_numeric(i):
                dates = numeric_dates(self.plain_numbers(i), i in named)
                if dates is not None and (i in named or i < filled[-1]):
                    return dates, [i]
        for i in named or filled[:1] * (len(filled) > 1):
            if self.is_counter(i):
                return pd.Index(self.plain_numbers(i).astype(int)), [i]
            # Dates that cannot be read might run backwards, so they are not passed over.
            cells = layout.columns[i]
            like_dates = not self.is_numeric(i) and all(
                re.search(r"\d\d", str(c)) for c in cells[:9]
            )
            if len(filled) > 1 and (i in named or like_dates):
                raise self.refuse_date(i, next(k for k, c in enumerate(cells) if not is_date(c)))
        return None, []

    def is_counter(self, j: int) -> bool:
        name = self.layout.names[j]
        if len(self.layout.names) == 1 or not (
            name.lower() in _COUNTER_NAMES or is_date_name(name)
        ):
            return False
        steps = np.diff(self.plain_numbers(j))
        return len(steps) > 0 and abs(steps[0]) == 1 and bool((steps == steps[0]).all())


def read_columns(
    path: str | os.PathLike[str],
    columns: list[Any] | None,
    *,
    sheet: str | None = None,
    date_column: str | int | bool | None = None,
    dayfirst: bool | None = None,
    skip_empty: bool | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
) -> list[pd.Series]:
    """Read the given columns: the only one if `columns` is empty, and all if it is None."""
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must be a file's name, not a {type(path).__name__}.")
    decimal = None if decimal is None else one_of("decimal", decimal, ".,")
    dayfirst = None if dayfirst is None else flag("dayfirst", dayfirst)
    skip_empty = None if skip_empty is None else flag("skip_empty", skip_empty)
    grid = read_cells(Path(path).expanduser(), sheet, encoding, delimiter, decimal)
    table = _Table(find_table(grid, skip_empty), grid.delimiter, decimal)
    index, taken = table.index(date_column, dayfirst)
    numeric = [j for j in range(len(table.layout.names)) if j not in taken and table.is_numeric(j)]
    if len(numeric) > 1:
        numeric = [j for j in numeric if not table.is_counter(j)] or numeric
    if not numeric:
        raise ValueError("The file has dates but no column of numbers. Check it, or set delimiter.")
    if columns == [] and len(numeric) > 1:
        hint = "" if table.layout.has_header else " If the commas are decimal marks, set decimal."
        raise ValueError(
            f"The file has {len(numeric)} columns of numbers. Set column to one of "
            f"{[table.name(j) for j in numeric[:30]]}.{hint * (grid.delimiter == ',')}"
        )
    if index is not None and index.has_duplicates:
        i = int(index.duplicated().argmax())
        raise ValueError(
            f"Line {table.layout.lines[i]}: the date {label(index[i])} is repeated. Keep one row "
            "for each date, with a column for each series."
        )
    if index is not None and as_dates(index) is not None:
        index = index.rename("date")
    wanted = [table.find(column, "column", numeric) for column in columns or []] or numeric
    return [pd.Series(table.numbers(j), index, name=table.name(j)).sort_index() for j in wanted]


def read_series(
    path: str | os.PathLike[str],
    column: str | int | None = None,
    *,
    sheet: str | None = None,
    date_column: str | int | bool | None = None,
    dayfirst: bool | None = None,
    skip_empty: bool | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
) -> pd.Series:
    """Read one series from a CSV, TSV, xlsx or Stata file of up to 100 MB.

    Titles, empty rows and footnotes are passed over. The encoding, delimiter, decimal mark and
    style of dates are detected. Where a file can be read in two ways, the error names the option
    that settles it.

    Parameters
    ----------
    path : str or path
        The file.
    column : str or int, optional
        The column's name, or its position among the columns of numbers, from 0. Needed only if
        there are several.
    sheet : str, optional
        The workbook's sheet. Needed only if several hold data.
    date_column : str, int or False, optional
        The name or position of the dates, or False to take the rows in the order of the file.
    dayfirst : bool, optional
        Whether 01/02/1990 is the first of February.
    skip_empty : bool, optional
        For one column without dates: whether an empty row is passed over, or is a missing value.
    decimal : {".", ","}, optional
        The decimal mark.
    delimiter, encoding : str, optional
        For text files: the character between fields, and a name such as ``"cp1250"``.

    Returns
    -------
    pandas.Series
        Oldest first, indexed by date if the file has dates. Missing values are NaN.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import nonlintools as nt
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "rate.csv")
    ...     _ = path.write_text("Quartal;Zins\\n1990Q3;8,4\\n1990Q2;8,2\\n1990Q1;8,3\\n")
    ...     nt.read_series(path).tolist()
    [8.3, 8.2, 8.4]
    """
    return read_columns(
        path,
        [] if column is None else [column],
        sheet=sheet,
        date_column=date_column,
        dayfirst=dayfirst,
        skip_empty=skip_empty,
        decimal=decimal,
        delimiter=delimiter,
        encoding=encoding,
    )[0]
