"""Which rows of a grid are observations."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from .grid import Grid, spread
from .numbers import Cell, as_text, is_missing, is_number
from .periods import has_year, is_date, is_part, is_year, period

_LEADING = 40  # columns, among which the dates are sought
_SHAPE = str.maketrans("123456789", "0" * 9)
_NAME_WITH_DIGITS = re.compile(r"[a-z&^]+[ _]?\d+|\d+[ -]?[ymwd][a-z]*", re.IGNORECASE)


def _passing(grid: Grid, j: int, test: Callable[[Cell], bool]) -> np.ndarray:
    """Test a column's cells. One that differs from a good one only in its digits is good too."""
    good: set[str] = set()
    found = []
    for cells in grid.batches(grid.ids[:, j]):
        texts: list = list(map(as_text, cells)) if grid.typed else cells
        shapes = "\0".join(texts).translate(_SHAPE).split("\0")
        for cell, shape in zip(cells, shapes, strict=True):
            if shape not in good and test(cell):
                good.add(shape)
        found.append(np.array([shape in good for shape in shapes]))
    return np.concatenate(found)


class Survey:
    """What a sample of rows says about the grid.

    `anchor` is the column that labels each observation with its period, if one plainly does.
    `keys` adds the column of years that it may need, and `values` are the other numbers.
    """

    def __init__(self, grid: Grid) -> None:
        self.grid, self.filled = grid, grid.ids.max(axis=1) > 0
        count = min(max(30_000 // grid.ids.shape[1], 30), 300)
        sample = [grid.row(i) for i in spread(np.flatnonzero(self.filled), count)]
        places = [
            [j for j, cell in enumerate(row) if cell != "" and is_number(cell)] for row in sample
        ]
        numbers = Counter(j for row in places for j in row)
        if not numbers:
            raise ValueError(
                "The file holds no column of numbers. Check that it is the right file, or set "
                "delimiter."
            )
        most = max(numbers.values())
        used = sorted(j for j, count in numbers.items() if 10 * count > most)
        columns = list(zip(*(row[:_LEADING] for row in sample), strict=True))
        self.anchor: int | None = None
        self.keys: list[int] = []
        self._partial = False
        self._find_anchor(columns, most, used[0] if len(numbers) > 1 else None)
        self.values = [j for j in used if j not in self.keys] or used
        self._words = [j for j in range(len(columns)) if j not in numbers]
        self.observed = self._observed()

    def _find_anchor(self, columns: list[tuple], most: int, first: int | None) -> None:
        periods = {j: [cell for cell in cells if period(cell)] for j, cells in enumerate(columns)}
        periods = {j: cells for j, cells in periods.items() if 2 * len(cells) >= most}
        # A date of publication repeats itself down the column, and the dates of the series do not.
        variety = {j: len(set(filter(is_date, cells))) for j, cells in periods.items()}
        # One month alone in its column is that column's name.
        parts = [j for j, cells in periods.items() if 3 * sum(map(is_part, cells)) > len(cells) > 1]
        if max(variety.values(), default=0) > 1 or any(variety.get(j) for j in parts):
            self.anchor = min(j for j in variety if 2 * variety[j] > max(variety.values()))
            self.keys, self._partial = [self.anchor], self.anchor in parts
            return
        for j in parts:
            beside = [k for k in (j - 1, j, j + 1) if 0 <= k < len(columns)]
            if years := [k for k in beside if any(map(is_year, columns[k]))]:
                self.anchor, self.keys, self._partial = j, sorted({j, years[0]}), True
                return
        if first in periods:  # 1990, 199001 or 19900131, if they run one way
            steps = list(pairwise(map(as_text, periods[first])))
            up, down = sum(a < b for a, b in steps), sum(a > b for a, b in steps)
            if max(up, down) > 0.75 * (up + down):
                self.anchor, self.keys = first, [first]

    def _observed(self) -> np.ndarray:
        grid = self.grid
        if self.anchor is None:
            observed = _passing(grid, self.values[0], is_number)
            for i in (
                np.flatnonzero(self.filled & ~observed).tolist() if len(self.values) > 1 else []
            ):
                observed[i] = is_missing(self.lead(i)) and self.has_values(i)
        else:
            test = (lambda cell: period(cell) is not None) if self._partial else has_year
            observed = _passing(grid, self.anchor, test)
            for j in set(self.keys) - {self.anchor}:
                observed |= _passing(grid, j, is_year)
        after, before = np.roll(observed, 1), np.roll(observed, -1)
        for i in np.flatnonzero(self.filled & ~observed & (after | before)).tolist():
            observed[i] = self._is_stray(i, i - 1 if after[i] else (i + 1) % len(observed))
        return observed

    def lead(self, i: int) -> str:
        j = self.values[0] if self.anchor is None else self.anchor
        return as_text(self.grid.cells(self.grid.ids[i, j : j + 1])[0])

    def _cells(self, i: int) -> list[Cell]:
        return self.grid.cells(self.grid.ids[i, self.values])

    def has_values(self, i: int) -> bool:
        return any(map(is_number, self._cells(i)))

    def has_names(self, i: int) -> bool:
        """Whether words stand where the values do."""
        cells = self._cells(i)
        return not any(map(is_number, cells)) and not all(map(is_missing, cells))

    def _is_stray(self, i: int, neighbour: int) -> bool:
        """A mistyped first or last row must be refused later, and not pass for a title."""
        lead = self.lead(i)
        if re.fullmatch(r"#[A-Z/0]+[!?]|-?[Ii]nf(inity)?", lead):
            return True
        figures = 2 * sum(map(str.isdigit, lead)) >= len(lead) > 0
        if self.anchor is None:
            if 0 < i < neighbour and re.search(r"\s-?\d+[.,]\d+$", lead) and self.has_names(i - 1):
                return True
            return figures and not (i < neighbour and _NAME_WITH_DIGITS.fullmatch(lead))
        years = re.findall(r"\d{4}", lead)
        alike = len(years) == 1 and years[0] in self.lead(neighbour) and len(lead.split()) < 3
        return (figures or alike) and self.has_values(i)

    def identities(self, first: int, last: int) -> set[int]:
        """What tells apart the rows near each end of a stretch: their dates and their words."""
        rows = np.arange(first, last + 1)
        rows = rows if len(rows) < 6_000 else np.r_[rows[:3_000], rows[-3_000:]]
        cells = {j: self.grid.cells(self.grid.ids[rows, j]) for j in [*self.keys, *self._words]}
        dated = (
            any(map(has_year, key)) for key in zip(*(cells[j] for j in self.keys), strict=True)
        )
        return {
            hash(row)
            for row, ok in zip(zip(*cells.values(), strict=True), dated, strict=True)
            if ok
        }
