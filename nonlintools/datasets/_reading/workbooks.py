"""Files whose cells have types: workbooks and Stata datasets.

openpyxl reads xlsx, because it tells a cell's format and formula, and can be interrupted.
calamine reads the other kinds of workbook.
"""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial
from itertools import islice
from typing import Any

import pandas as pd

from .grid import MAX_BYTES, Grid, make_grid, stored
from .numbers import UNCALCULATED, is_number
from .words import role

_Sheets = dict[str, Callable[[], Iterable[list[str]]]]
_ABOUT = re.compile(r"structure|contents|notes?|read ?me|meta ?data.*|c?h?aract.*", re.IGNORECASE)


def _text(value: Any, percent: bool = False) -> str:
    if isinstance(value, str):
        return value.replace("\0", "").replace("\ufeff", "").replace("\u200b", "")
    if value is None or pd.isna(value):
        return ""
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, int | float) and not isinstance(value, bool):
        return stored(value, percent)
    return str(value)


@cache
def _is_percent(style: str | None) -> bool:
    """A per cent sign multiplies what is shown by 100, unless it is quoted or escaped."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", style or "")


def _xlsx(data: bytes) -> _Sheets:
    import openpyxl

    @cache
    def book(values: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)

    def cells(title: str, values: bool) -> Iterator[Any]:
        sheet = book(values)[title]
        sheet.reset_dimensions()  # some writers record them wrongly
        return sheet.iter_rows()

    def shown(cell: Any) -> str:
        return "" if cell.value is None else _text(cell.value, _is_percent(cell.number_format))

    def result(cell: Any) -> str:
        return UNCALCULATED if cell.value is None and cell.data_type == "n" else shown(cell)

    def rows(title: str) -> Iterator[list[str]]:
        results = None  # a second pass over the sheet, begun at its first formula
        for i, row in enumerate(cells(title, False)):
            if results is None and any(cell.data_type == "f" for cell in row):
                results = islice(cells(title, True), i, None)
            pairs = zip(row, next(results) if results else row, strict=True)
            yield [result(b) if a.data_type == "f" else shown(a) for a, b in pairs]

    return {sheet.title: partial(rows, sheet.title) for sheet in book(False).worksheets}


def _other(data: bytes) -> _Sheets:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def rows(title: str) -> Iterator[list[str]]:
        for row in book.get_sheet_by_name(title).to_python(skip_empty_area=False):
            yield list(map(_text, row))

    titles = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    return {title: partial(rows, title) for title in titles}


@contextmanager
def _failing_as(message: str) -> Iterator[None]:
    """These libraries let through whatever their parsers raise, and Rust's panics as well."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            yield
    except (MemoryError, ImportError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException:
        raise ValueError(message) from None


def _grid(rows: Iterable[list[str]], failure: str) -> Grid:
    def numbered() -> Iterator[tuple[int, list[str]]]:
        with _failing_as(failure):
            for line, row in enumerate(rows, 1):
                while row and not row[-1]:  # a format can reach to the sheet's last column
                    row.pop()
                yield line, row

    return make_grid(numbered())


def _sheet_with_data(sheets: _Sheets, failure: str) -> tuple[str, tuple[str, ...]]:
    if len(sheets) == 1:
        return next(iter(sheets)), ()
    numbers = {}
    for title, rows in sheets.items():
        top = _grid(islice(rows(), 100), failure)
        numbers[title] = sum(map(is_number, top.sample(top.ids.ravel(), 5_000)))
    with_data = [title for title, count in numbers.items() if count >= 10]
    if len(with_data) < 2:
        return max(numbers, key=numbers.__getitem__), ()
    main = [title for title in with_data if not _ABOUT.fullmatch(title)]
    if len(main) != 1:
        raise ValueError(f"Several sheets hold data. Set sheet to one of {main or with_data}.")
    return main[0], (f"Of the sheets {with_data}, {main[0]!r} was read. Set sheet for another.",)


def read_workbook(data: bytes, name: str | None) -> Grid:
    failure = (
        "The file is not a readable xlsx, xls or ods workbook: it is damaged, or has a password. "
        "Save it again as xlsx or CSV."
    )
    with _failing_as(failure):
        parts = zipfile.ZipFile(io.BytesIO(data)).filelist if data.startswith(b"PK") else []
    if sum(part.file_size for part in parts) > 5 * MAX_BYTES:
        raise ValueError("The workbook is past the size limit. Save the series as CSV.")
    with _failing_as(failure):
        is_xlsx = any(re.search(r"workbook\d*\.xml$", part.filename) for part in parts)
        sheets = _xlsx(data) if is_xlsx else _other(data)
    if not sheets:
        raise ValueError("The workbook has no sheet of cells. Check that it is the right file.")
    title, notes = _sheet_with_data(sheets, failure) if name is None else (name, ())
    if not isinstance(title, str) or title not in sheets:
        raise ValueError(f"There is no sheet {name!r}. Set sheet to one of {list(sheets)}.")
    return replace(_grid(sheets[title](), failure), notes=notes)


def read_stata(data: bytes) -> Grid:
    with _failing_as("The file is not a readable Stata dataset. Export it as CSV."):
        frame = pd.read_stata(io.BytesIO(data), convert_categoricals=False)
    if groups := [name for name in frame if role(name) in ("id", "group")]:
        try:  # a panel's members are better known by their labels than by their codes
            with warnings.catch_warnings(action="ignore"):
                frame[groups] = pd.read_stata(io.BytesIO(data), columns=groups)
        except ValueError:  # two codes have one label
            pass

    def rows() -> Iterator[tuple[int, list[str]]]:
        yield 0, list(frame.columns)
        for start in range(0, len(frame), 5_000):
            part = frame.iloc[start : start + 5_000].copy()
            for name in part.select_dtypes("float32"):  # as Stata shows them, without binary dust
                part[name] = part[name].to_numpy().astype(str).astype(float)
            for line, row in enumerate(part.astype(object).to_numpy(), start + 1):
                yield line, list(map(_text, row))

    return make_grid(rows())
