"""One table of a file, whose columns are converted only when they are asked for."""

import unicodedata
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from .grid import Grid
from .header import Header
from .numbers import (
    UNCALCULATED,
    Cell,
    Percent,
    as_number,
    as_plain_numbers,
    as_text,
    customary_mark,
    evident_mark,
    is_absent,
    is_number,
    split_flag,
)
from .words import is_date_name

Rows = np.ndarray | slice
ALL = slice(None)


def listed(texts: list[str], most: int = 4) -> str:
    return ", ".join(repr(text[:40]) for text in texts[:most]) + ", ..." * (len(texts) > most)


def flags_note(flags: Counter[str], where: str) -> str:
    count = flags.total()
    values = "1 value is" if count == 1 else f"{count:,} values are"
    return f"{values} flagged {where}({listed(list(flags))}). The flags were dropped."


@dataclass(eq=False)
class Table:
    """`ids` holds the cells of the body. Tables of one `level` stand side by side."""

    grid: Grid
    ids: np.ndarray
    header: Header = field(default_factory=lambda: Header([]))
    titles: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    level: tuple[int, int] = (0, 0)
    missing_codes: tuple[float, ...] = ()
    padded: bool = False  # whether empty cells at the ends only fill out a year

    @cached_property
    def numeric(self) -> list[int]:
        """The columns that mostly hold numbers."""
        return [j for j in range(self.ids.shape[1]) if self._is_numeric(j)]

    def _is_numeric(self, j: int) -> bool:
        cells = [cell for cell in self.sample(j, 20) if not is_absent(cell)]
        if len(cells) < 10 or not all(map(is_number, cells)):
            cells = self.grid.sample(self.ids[self.present(j), j], 200)
        return 2 * sum(map(is_number, cells)) > len(cells)

    def name(self, j: int) -> str:
        return self.header.name(j) or f"column {j + 1}"

    def is_named_as_dates(self, j: int) -> bool:
        return any(map(is_date_name, [self.header.name(j), *self.header.labels(j)[-1:]]))

    def sample(self, j: int, count: int = 60, rows: Rows = ALL) -> list[Cell]:
        return self.grid.sample(self.ids[rows, j], count)

    def text(self, i: int, j: int) -> str:
        return as_text(self.grid.cells(self.ids[i, j : j + 1])[0])

    def line(self, i: int, j: int) -> int:
        row = self.ids[i]
        return self.grid.line(row[j] or row[np.argmax(row > 0)])

    def refuse(self, i: int, j: int, problem: str) -> ValueError:
        text, place = self.text(i, j), f"Line {self.line(i, j)}"
        if text == UNCALCULATED:
            return ValueError(
                f"{place}: column {self.name(j)!r} holds a formula whose result was not saved. "
                "Open the workbook in a spreadsheet program, and save it again."
            )
        return ValueError(f"{place}: {text[:40]!r} in column {self.name(j)!r} {problem}")

    def present(self, j: int, rows: Rows = ALL) -> np.ndarray:
        """Which of the cells are neither empty nor marked as missing."""
        parts = []
        for cells in self.grid.batches(self.ids[rows, j]):
            absent = set(filter(is_absent, set(cells)))
            parts.append(np.array([cell not in absent for cell in cells]))
        return np.concatenate(parts)

    def codes(self, j: int) -> tuple[np.ndarray, list[str]] | None:
        """A number for each cell and the text of each number, unless most of the cells differ."""
        known: dict[Cell, int] = {}
        parts = []
        for cells in self.grid.batches(self.ids[:, j]):
            parts.append(np.array([known.setdefault(c, len(known)) for c in cells], np.int32))
            if len(known) > len(self.ids) / 2 + 1:
                return None
        spellings = [unicodedata.normalize("NFKC", as_text(cell)) for cell in known]
        numbers = {text: k for k, text in enumerate(dict.fromkeys(spellings))}
        merged = np.array([numbers[text] for text in spellings], np.int32)
        return merged[np.concatenate(parts)], list(numbers)

    def _values(self, cells: list[Cell], mark: str) -> np.ndarray:
        """NaN where a cell is missing, and also where it is no number."""
        plain = as_plain_numbers(cells, mark)
        return np.array([as_number(c, mark) for c in cells], float) if plain is None else plain

    def plain_numbers(self, j: int) -> np.ndarray:
        """A column that may hold dates as numbers; NaN where it does not."""
        mark = "," if any("," in str(cell) for cell in self.sample(j)) else "."
        return np.concatenate([self._values(c, mark) for c in self.grid.batches(self.ids[:, j])])

    @cached_property
    def _usual_mark(self) -> str | None:
        marks = {evident_mark(self.sample(j, 200)) for j in self.numeric[:200]} - {None}
        return marks.pop() if len(marks) == 1 else None

    def numbers(self, j: int, rows: Rows, decimal: str | None) -> tuple[np.ndarray, list[str]]:
        """The values in some rows of a column, and notes on what was done to get them."""
        ids, sample = self.ids[rows, j], self.sample(j, 5_000, rows)
        mark = decimal or evident_mark(sample) or self._usual_mark
        mark = mark or customary_mark(sample, self.grid.delimiter, self.name(j))
        values, start, percents, others = np.empty(len(ids)), 0, 0, 0
        flags: Counter[str] = Counter()
        for cells in self.grid.batches(ids):
            part = values[start : start + len(cells)]
            if (plain := as_plain_numbers(cells, mark)) is not None:
                part[:] = plain
            else:
                found = [as_number(cell, mark) for cell in cells]
                if None in found:
                    i = np.arange(len(self.ids))[rows][start + found.index(None)]
                    remedy = "Correct it, or leave decimal out." if decimal else "Correct it."
                    problem = f"is not a number with the decimal mark {mark!r}. {remedy}"
                    raise self.refuse(i, j, problem)
                part[:] = found
                for cell, value in zip(cells, found, strict=True):
                    if not isinstance(cell, str):
                        percents += isinstance(cell, Percent)
                        others += not isinstance(cell, Percent) and cell != 0
                    elif value == value and not (cell[0].isdecimal() and cell[-1].isdecimal()):
                        flags[split_flag(cell)[1]] += 1
            start += len(cells)
        del flags[""]
        notes = [flags_note(flags, "")] if flags else []
        if percents and others:
            notes.append("Only some cells are shown as percentages, so those are fractions here.")
        elif percents:
            for i, cell in enumerate(cell for cells in self.grid.batches(ids) for cell in cells):
                if isinstance(cell, Percent):
                    values[i] = float(f"{100 * cell:.15g}")  # without the product's binary dust
        return values, notes
