"""A file's cells, held as one string and a matrix of cell numbers.

A Python object for each cell would take many times the file's size. This takes little more than
the file, and turning or reshaping a table only moves numbers.
"""

from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from .numbers import Cell, Percent

MAX_BYTES = 100_000_000
_MAX_CELLS = 150_000_000
_BATCH = 20_000
_NUMBER, _PERCENT = "\0n", "\0p"  # no text file or workbook holds a null character


def stored(number: float, percent: bool = False) -> str:
    """A workbook's number, marked so that no decimal mark has to be guessed for it."""
    return (_PERCENT if percent else _NUMBER) + repr(float(number))


def _restored(text: str) -> Cell:
    if text[:1] != "\0":
        return text
    return Percent(text[2:]) if text.startswith(_PERCENT) else float(text[2:])


def spread(items: np.ndarray, count: int) -> np.ndarray:
    """Up to `count` items, in order. They are unevenly spaced, so as not to be all Januaries."""
    if len(items) <= count:
        return items
    return items[np.unique((np.arange(count) * 0.6180339887 % 1 * len(items)).astype(int))]


@dataclass(frozen=True)
class Grid:
    """Cell k is ``text[bounds[k]:bounds[k + 1]]``, and cell 0 stands for every empty one."""

    ids: np.ndarray
    text: str
    bounds: np.ndarray
    lines: np.ndarray  # for each row of the file, the line on which it ends
    last_ids: np.ndarray  # and the highest cell number so far
    widths: np.ndarray | None  # and its number of fields, while the grid is a text file's own
    delimiter: str | None
    typed: bool
    titles: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def cells(self, ids: np.ndarray) -> list[Cell]:
        text, starts, stops = self.text, self.bounds[ids].tolist(), self.bounds[ids + 1].tolist()
        found: list = [text[a:b] for a, b in zip(starts, stops, strict=True)]
        return list(map(_restored, found)) if self.typed else found

    def batches(self, ids: np.ndarray) -> Iterator[list[Cell]]:
        for start in range(0, len(ids), _BATCH):
            yield self.cells(ids[start : start + _BATCH])

    def row(self, i: int) -> list[Cell]:
        return self.cells(self.ids[i])

    def sample(self, ids: np.ndarray, count: int) -> list[Cell]:
        """Some of the cells that are not empty."""
        return self.cells(spread(ids[ids > 0], count))

    def line(self, cell: int) -> int:
        return int(self.lines[min(int(np.searchsorted(self.last_ids, cell)), len(self.lines) - 1)])

    def extended(self, texts: list[str]) -> tuple["Grid", np.ndarray]:
        """The grid with more cells in store, and their numbers."""
        ends = len(self.text) + np.cumsum([len(text) for text in texts])
        grid = replace(self, text=self.text + "".join(texts), bounds=np.append(self.bounds, ends))
        return grid, np.arange(len(texts), dtype=np.int32) + len(self.bounds) - 1


def make_grid(rows: Iterable[tuple[int, list[str]]], delimiter: str | None = None) -> Grid:
    """Store rows, each given with its line. Without a delimiter, they may hold `stored` numbers."""
    parts: list[str] = []
    waiting: list[str] = []
    sizes, fields, lines, width = array("i"), array("i"), array("i"), 1

    def store() -> None:
        if len(fields) * width > _MAX_CELLS:
            raise ValueError(
                "The table has too many rows and columns. Save the columns that you need in a "
                "file of their own."
            )
        trimmed = list(map(str.strip, waiting))
        parts.append("".join(trimmed))
        sizes.extend(map(len, trimmed))
        waiting.clear()

    for line, row in rows:
        waiting += row
        lines.append(line)
        fields.append(len(row))
        if len(row) > width:
            width = len(row)
        if len(waiting) > _BATCH:
            store()
    store()
    text = "".join(parts)
    parts.clear()
    lengths, widths = np.asarray(sizes), np.asarray(fields)
    filled = lengths > 0
    bounds = np.zeros(np.count_nonzero(filled) + 2, np.int32)
    np.cumsum(lengths[filled], out=bounds[2:])
    np.cumsum(filled, out=lengths)  # now the cells' numbers
    lengths *= filled
    ids = np.zeros((len(widths), width), np.int32)
    ids[np.arange(width) < widths[:, None]] = lengths
    last_ids = np.maximum.accumulate(ids.max(axis=1))
    typed = delimiter is None
    return Grid(
        ids, text, bounds, np.asarray(lines), last_ids, None if typed else widths, delimiter, typed
    )
