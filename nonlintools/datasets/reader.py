"""A user's file, as a Series."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from .._checks.options import flag, one_of
from .._runtime.progress import Progress
from ._reading.catalogue import list_series
from ._reading.choice import read_all, read_one
from ._reading.columns import Position
from ._reading.extract import FREQUENCIES, Frequency
from ._reading.files import read_cells
from ._reading.layout import find_tables

__all__ = ["FREQUENCIES", "Position", "read_columns", "read_series"]

FilePath = str | os.PathLike[str]
Column = str | int | tuple[str, ...]
DateColumn = str | int | Literal[False]


def read_columns(
    path: FilePath,
    columns: list[Any] | None,
    *,
    frequency: str | None = None,
    sheet: str | None = None,
    date_column: DateColumn | None = None,
    dayfirst: bool | None = None,
    skip_empty: bool | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
) -> list[pd.Series]:
    """Read the given columns: the only one if `columns` is empty, and all if it is None."""
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must be a file's name, not a {type(path).__name__}.")
    frequency = None if frequency is None else one_of("frequency", frequency, FREQUENCIES)
    decimal = None if decimal is None else one_of("decimal", decimal, ".,")
    dayfirst = None if dayfirst is None else flag("dayfirst", dayfirst)
    skip_empty = None if skip_empty is None else flag("skip_empty", skip_empty)
    with Progress("Reading the file"):
        grid = read_cells(Path(path).expanduser(), sheet, encoding, delimiter, decimal)
        entries = list_series(find_tables(grid, skip_empty), date_column, dayfirst, columns == [])
        if columns is None:
            return read_all(entries, frequency, decimal)
        return [read_one(entries, column, frequency, decimal) for column in columns or [None]]


def read_series(
    path: FilePath,
    column: Column | None = None,
    *,
    frequency: Frequency | None = None,
    sheet: str | None = None,
    date_column: DateColumn | None = None,
    dayfirst: bool | None = None,
    skip_empty: bool | None = None,
    decimal: Literal[".", ","] | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
) -> pd.Series:
    """Read one series from a text file, a workbook or a Stata dataset, as it was downloaded.

    The reader finds the table among titles and footnotes, whether its dates run down the page,
    across it, or in a grid of years and months. It detects the encoding, the delimiter, the
    decimal mark and the style of dates. Where a file can be read in two ways, the error names the
    option that settles it.

    Parameters
    ----------
    path : str or path
        A CSV, TSV, xlsx, xls, ods or Stata file of up to 100 MB. It may be zipped.
    column : str, tuple of str or int, optional
        Which series, if there are several. Give any of its labels: a name in the header, or a
        panel's identifier such as ``"DEU"``. Where one is not enough, give several, as in
        ``("Close", "AAPL")``. An int is a position among the series, from 0.
    frequency : {"annual", "semiannual", "quarterly", "monthly", "weekly", "daily"}, optional
        Which rows, if the file mixes frequencies. The default is the finest. Nothing is averaged.
    sheet : str, optional
        The workbook's sheet. Needed only if several hold data.
    date_column : str, int or False, optional
        The name of the dates, or their position among all columns, from 0. False takes the rows
        in the order of the file, without dates.
    dayfirst : bool, optional
        Whether 01/02/1990 is the first of February.
    skip_empty : bool, optional
        For one column without dates: whether an empty row is passed over, or is a missing value.
    decimal : {".", ","}, optional
        The decimal mark.
    delimiter : str, optional
        The character between the fields of a text file.
    encoding : str, optional
        The encoding of a text file, such as ``"cp1250"``.

    Returns
    -------
    pandas.Series
        Oldest first, indexed by date if the file has dates. Missing values are NaN.
        ``attrs["notes"]`` holds a sentence on each thing that the reader decided, such as a
        frequency chosen or flags dropped, and every test of the series repeats them.

    Raises
    ------
    ValueError
        If the file is ambiguous or damaged. The message gives the cause and the remedy.
    FileNotFoundError
        If there is no such file.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import nonlintools as nt
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "rate.csv")
    ...     _ = path.write_text("Quartal;Zins\\n1990Q3;8,4 p\\n1990Q2;8,2\\n1990Q1;8,3\\n")
    ...     y = nt.read_series(path)
    >>> y.tolist()
    [8.3, 8.2, 8.4]
    >>> y.attrs["notes"]
    ("1 value is flagged ('p'). The flags were dropped.",)
    """
    return read_columns(
        path,
        [] if column is None else [column],
        frequency=frequency,
        sheet=sheet,
        date_column=date_column,
        dayfirst=dayfirst,
        skip_empty=skip_empty,
        decimal=decimal,
        delimiter=delimiter,
        encoding=encoding,
    )[0]
