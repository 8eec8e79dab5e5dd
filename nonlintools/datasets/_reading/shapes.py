"""Tables whose periods run across the page, or that stand side by side."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .grid import Grid
from .numbers import Cell, as_text, is_absent, is_number
from .periods import has_year, is_date, is_part, is_year
from .words import is_date_name

_TOP = 60  # rows, within which the first header is sought


class _Heading(NamedTuple):
    """The rows that hold a table's periods, and the columns in which they do."""

    rows: list[int]
    columns: list[int]


def _in_step(cells: list[Cell]) -> bool:
    """Whether the periods are written out, or are numbers that mostly change by one small step."""
    if 2 * sum(map(is_date, cells)) >= len(cells):
        return len(set(cells)) > 2
    numbers = [int(found[0]) for cell in cells if (found := re.match(r"\d+", as_text(cell)))]
    steps = Counter(b - a for a, b in pairwise(numbers) if a != b)
    step, count = steps.most_common(1)[0] if steps else (0, 0)
    return count > 1 and abs(step) <= 10 and count >= 0.6 * steps.total()


def _dates_run_down(grid: Grid, i: int) -> bool:
    cells = grid.sample(grid.ids[i + 1 : i + 41, 0], 40)
    dates = list(filter(has_year, cells))
    return 2 * len(dates) > len(cells) and _in_step(dates)


def _heading(grid: Grid, i: int) -> _Heading | None:
    """The periods in row `i`, or the years in it and their months or quarters in the next."""
    row, rows = grid.row(i), [i]
    columns = [j for j, cell in enumerate(row) if has_year(cell)]
    if not columns or i + 1 == len(grid.ids):
        return None
    below = grid.row(i + 1)
    parts = [j for j, cell in enumerate(below) if is_part(cell)]
    if len({below[j] for j in parts}) > 3 and all(is_year(row[j]) for j in columns[-2:]):
        row, rows, columns = below, [i, i + 1], sorted({*parts, *(j for j in columns if j)})
    elif not _in_step([row[j] for j in columns]):
        return None
    if 2 * len(columns) < sum(cell != "" for cell in row[columns[0] :]):
        return None
    under = grid.sample(grid.ids[rows[-1] + 1 : rows[-1] + 200, columns].ravel(), 2_000)
    if not any(map(is_number, under)) or _dates_run_down(grid, i):
        return None
    if any(map(is_date, grid.sample(grid.ids[rows[-1] + 1 : rows[-1] + 4, columns[0]], 3))):
        return None
    if len(rows) == 1 and i and len({row[j] for j in columns}) < len(columns):
        rows = [i, i - 1] if grid.ids[i - 1, columns].any() else rows  # what tells them apart
    return _Heading(rows, columns)


def _headings(grid: Grid) -> list[_Heading]:
    found, numbers_above = None, False
    for i in range(min(_TOP, len(grid.ids)) if grid.ids.shape[1] > 3 else 0):
        found = _heading(grid, i)
        if found and (len(found.columns) >= 10 or not numbers_above):
            break
        found, numbers_above = None, numbers_above or sum(map(is_number, grid.row(i)[:50])) > 2
    if found is None:
        return []
    headings, column = [found], grid.ids[:, found.columns[0]]
    corner = grid.row(found.rows[0])[0]
    cells = (cell for batch in grid.batches(column) for cell in batch)
    for i, cell in enumerate(cells):
        if i > max(headings[-1].rows) + 1 and has_year(cell):
            apart = not grid.ids[i - 1, found.columns].any() or grid.row(i)[0] == corner
            if apart and (another := _heading(grid, i)):
                headings.append(another)
    return headings


def _turned(grid: Grid, heading: _Heading, start: int, stop: int) -> Grid:
    """Make columns of the heading's rows and of those under it, up to row `stop`."""
    ids = grid.ids[np.r_[heading.rows, max(heading.rows) + 1 : stop]]
    ids = ids[ids.any(axis=1)].T
    labels, notes = [as_text(cell) for cell in grid.row(heading.rows[0])], grid.notes
    keep, flagged = ids.max(axis=1) > 0, False
    for j in set(range(heading.columns[0], len(ids))) - set(heading.columns):
        if not ids[j, : len(heading.rows)].any():
            cells = grid.sample(ids[j], 200)
            keep[j] = any(map(is_number, cells))
            flagged |= not keep[j] and not all(map(is_absent, cells))
        elif j > heading.columns[-1] and not re.search(r"\d", labels[j]):
            keep[j] = False
    if flagged:
        notes += ("The file has flags beside some of its values. They were dropped.",)
    above = [i for i in range(start, min(heading.rows)) if grid.ids[i].any()][-20:]
    if start:  # between two tables, only the last lines are titles
        above = [i for i in above[-3:] if not any(map(is_number, grid.row(i)))]
    titles = tuple(" ".join(map(as_text, grid.sample(grid.ids[i], 20))) for i in above)
    order = np.flatnonzero(keep)
    if heading.columns[0] == 0:  # the labels stand at the right
        order = np.r_[np.flatnonzero(~keep & (ids[:, 0] > 0)), order]
    return replace(grid, ids=ids[order], widths=None, titles=titles, notes=notes)


def _continued(first: Grid, second: Grid) -> Grid | None:
    """The two as one, if the second has the first's rows in other periods of the same kind."""
    if first.ids.shape[1] != second.ids.shape[1] or first.row(0)[1:] != second.row(0)[1:]:
        return None
    periods = [grid.cells(grid.ids[:, 0]) for grid in (first, second)]
    dated = [list(filter(has_year, cells)) for cells in periods]
    if set(dated[0]) & set(dated[1]) or set(second.titles) - set(first.titles):
        return None
    rest = second.ids[periods[1].index(dated[1][0]) :]
    return replace(first, ids=np.vstack([first.ids, rest]))


def upright(grid: Grid) -> list[Grid]:
    """The grid itself or, if its periods run across the page, each of its tables turned."""
    headings = _headings(grid)
    stops = [*(min(heading.rows) for heading in headings[1:]), len(grid.ids)]
    grids: list[Grid] = []
    for k, heading in enumerate(headings):
        turned = _turned(grid, heading, max(headings[k - 1].rows) + 1 if k else 0, stops[k])
        if grids and (whole := _continued(grids[-1], turned)):
            grids[-1] = whole
        else:
            grids.append(turned)
    return grids or [grid]


def _date_column(grid: Grid, j: int) -> tuple[str, bool] | None:
    """If a column starts with distinct dates: its name, and whether they are written out."""
    few = grid.sample(grid.ids[:2_000, j], 7)
    if 2 * sum(map(has_year, few)) <= len(few):
        return None
    cells = grid.cells(grid.ids[: _TOP + 20, j])
    dates = list(filter(has_year, cells))
    if len(dates) < 3 or len(set(dates)) < len(dates):
        return None
    first = cells.index(dates[0])
    name = re.sub(r"[._ ]?\d+$", "", as_text(cells[first - 1])) if first else ""
    if is_date_name(name):
        return name.lower(), is_date(dates[0])
    return (name, True) if is_date(dates[0]) else None


def side_by_side(grid: Grid) -> list[Grid]:
    """Cut the grid wherever dates like the first column of them stand between columns of values."""

    def has_numbers(start: int, stop: int) -> bool:
        return any(map(is_number, grid.sample(grid.ids[:2_000, start:stop].ravel(), 200)))

    dated = {
        j: kind for j in range(min(grid.ids.shape[1], 2_000)) if (kind := _date_column(grid, j))
    }
    starts = list(dated)[:1]
    for j, kind in dated.items():
        if (
            kind == dated[starts[0]]
            and has_numbers(starts[-1] + 1, j)
            and has_numbers(j + 1, j + 2)
        ):
            starts.append(j)
    if len(starts) < 2:
        return [grid]
    edges = pairwise([0, *starts[1:], grid.ids.shape[1]])
    return [replace(grid, ids=grid.ids[:, a:b], widths=None) for a, b in edges]
