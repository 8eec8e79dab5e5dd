"""Tiny files and calendars, each written on one line. A bar ends a line of the file."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from nonlintools.datasets._reading.header import Header
from nonlintools.datasets._reading.table import Table
from nonlintools.datasets._reading.text import read_text
from nonlintools.datasets.reader import read_columns


def grid(text, delimiter=","):
    return read_text(text.replace("|", "\n").encode(), "utf-8", delimiter, None)


def table(text, delimiter=","):
    """The first line is the header, and all the others are the body."""
    cells = grid(text, delimiter)
    return Table(cells, cells.ids[1:-1], Header([cells.row(0)], 0))


def written(cells):
    """A grid in the notation that `grid` takes."""
    return "|".join(",".join(cells.row(i)).rstrip(",") for i in range(len(cells.ids))).rstrip("|")


def read_many(text, columns=None, **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "a.csv")
        path.write_text(text.replace("|", "\n") + "\n", encoding="utf-8")
        return read_columns(path, columns, **{"delimiter": ","} | options)


def read(text, column=None, **options):
    return read_many(text, [] if column is None else [column], **options)[0]


def lines(form, numbers):
    return "|".join(map(form.format, numbers))


def stepped(days, start="2001-01-01"):
    """Dates so many days apart. The default start is a Monday."""
    seconds = np.round(86_400 * np.cumsum([0, *days])).astype("m8[s]")
    return pd.DatetimeIndex(np.datetime64(start, "us") + seconds)


def spelled(dates):
    """The dates between spaces, each without the parts that only mark the start of its period."""
    texts = (str(date).replace(" ", "T").removesuffix("T00:00:00") for date in dates)
    return " ".join(text.removesuffix("-01").removesuffix("-01") for text in texts)
