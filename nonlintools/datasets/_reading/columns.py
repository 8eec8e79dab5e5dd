"""Questions about one column that may hold the dates."""

import re
from collections.abc import Callable
from numbers import Integral
from typing import Any

import numpy as np

from .numbers import Cell, as_text
from .periods import has_year, is_date, is_year
from .table import Table
from .words import fold, role


class Position(str):
    """Text from the command line, which is a name if any column has it, and else a position."""


def mostly(test: Callable[[Cell], bool], cells: list[Cell]) -> bool:
    return 2 * sum(map(test, cells)) > len(cells)


def _may_be_in_order(table: Table, j: int) -> bool:
    """Whether labels that cannot be read might be those of one series, oldest first."""
    labels = [as_text(cell) for cell in table.grid.cells(table.ids[:20_000, j])]
    years = [found[0] for text in labels if (found := re.search(r"[12]\d{3}|\d\d$", text))]
    if len(years) not in (0, len(labels)) or len(set(labels)) < len(labels):
        return False
    alone = sum(map(is_year, labels))
    return years == sorted(years) and alone in (0, len(labels)) and not any(map(is_date, labels))


def not_a_date(table: Table, i: int, j: int) -> ValueError:
    remedy = "Write dates like 1990-01-31 or 1990Q1."
    if _may_be_in_order(table, j):
        remedy += " Or, if the rows are consecutive and oldest first, set date_column to False."
    return table.refuse(i, j, f"is not a date. {remedy}")


def is_counter(table: Table, j: int) -> bool:
    """Whether a column only numbers the rows."""
    name = table.header.name(j)
    named = role(name) == "counter" or fold(name) == "id" or table.is_named_as_dates(j)
    if table.ids.shape[1] == 1 or not named:
        return False
    steps = np.diff(table.plain_numbers(j))
    return len(steps) > 0 and abs(steps[0]) == 1 and bool((steps == steps[0]).all())


def find_column(table: Table, column: Any) -> int:
    """The column with this label, or at this position among them all."""
    every = range(table.ids.shape[1])
    if isinstance(column, Integral) and not isinstance(column, bool):
        matches = [j for j in every if j == column]
    else:
        wanted = " ".join(str(column).split())
        matches = [j for j in every if table.name(j) == wanted]
        matches = matches or [j for j in every if fold(wanted) in map(fold, table.header.labels(j))]
        if isinstance(column, Position) and column.isdecimal():
            matches = matches or [j for j in every if j == int(column)]
    if len(matches) > 1:
        raise ValueError(
            f"Several columns are named {column!r}. Set date_column to one of {matches}."
        )
    if not matches:
        names = [table.name(j) for j in every if mostly(has_year, table.sample(j))]
        remedy = f"Set date_column to one of {names[:30]}." if names else "Leave date_column out."
        raise ValueError(f"There is no such column as {column!r}. {remedy}")
    return matches[0]
