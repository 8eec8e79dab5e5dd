"""Which columns of a table say when each row was observed."""

import re
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .dates import UNREAD, Times, is_regular, read_fields, read_times
from .numbers import Cell, as_text, is_absent
from .periods import NO_YEAR, Kind, has_year, is_date, is_part, is_year, period
from .serials import numeric_times, steps_on
from .table import Table
from .words import fold, role

_LEADING = 60  # columns, among which the dates are sought
_NUMBERED = {"month": Kind.MONTHLY, "week": Kind.WEEKLY, "quarter": Kind.QUARTERLY}
_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AaPp][Mm])?")


class Axis(NamedTuple):
    """The rows' times, if they have any, and the columns that hold them."""

    times: Times | None
    columns: list[int]


class Position(str):
    """Text from the command line, which is a name if any column has it, and else a position."""


def _mostly(test: Any, cells: list[Cell]) -> bool:
    return 2 * sum(map(test, cells)) > len(cells)


def _may_be_in_order(table: Table, j: int) -> bool:
    """Whether labels that cannot be read might be those of one series, oldest first."""
    labels = [as_text(cell) for cell in table.grid.cells(table.ids[:20_000, j])]
    years = [found[0] for text in labels if (found := re.search(r"[12]\d{3}|\d\d$", text))]
    if len(years) not in (0, len(labels)) or len(set(labels)) < len(labels):
        return False
    alone = sum(map(is_year, labels))
    return years == sorted(years) and alone in (0, len(labels)) and not any(map(is_date, labels))


def _not_a_date(table: Table, i: int, j: int) -> ValueError:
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


class _Finder:
    def __init__(self, table: Table, dayfirst: bool | None) -> None:
        self.table, self.dayfirst = table, dayfirst
        samples = {j: table.sample(j) for j in range(min(table.ids.shape[1], _LEADING))}
        self.samples = {j: c for j, c in samples.items() if not all(map(is_absent, c))}
        self.roles = {j: role(table.header.name(j)) for j in self.samples}
        self.named = [j for j in self.samples if table.is_named_as_dates(j)]

    def fields(self, j: int) -> np.ndarray:
        return read_fields(self.table.grid.batches(self.table.ids[:, j]))

    def dated(self, fields: np.ndarray, columns: list[int], split: bool = False) -> Axis:
        j = columns[1] if split else columns[0]
        if UNREAD in fields["kind"]:
            raise _not_a_date(self.table, int(np.argmax(fields["kind"] == UNREAD)), j)

        def refuse(i: int, problem: str) -> ValueError:
            return self.table.refuse(i, j, problem)

        return Axis(read_times(fields, self.dayfirst, refuse, split), columns)

    def has_clock(self, j: int) -> bool:
        cells = self.samples.get(j + 1, [])
        return _mostly(lambda cell: bool(_CLOCK.fullmatch(str(cell))), cells)

    def written(self, j: int) -> Axis:
        """Whole dates in one column, perhaps with their times of day in the next."""
        fields, table = self.fields(j), self.table
        if not self.has_clock(j) or fields["seconds"].any():
            return self.dated(fields, [j])
        batches = table.grid.batches(table.ids[:, j + 1])
        clocks = read_fields([f"2000-01-01 {cell}" for cell in cells] for cells in batches)
        if UNREAD in clocks["kind"]:
            i = int(np.argmax(clocks["kind"] == UNREAD))
            raise table.refuse(i, j + 1, "is not a time of day. Correct it.")
        fields["seconds"] = clocks["seconds"]
        return self.dated(fields, [j, j + 1])

    def part_of(self, year: int) -> int | None:
        """The column of months, weeks or quarters that goes with a column of years."""
        ranks = {}
        for j, cells in self.samples.items():
            name, texts = self.roles[j], set(map(as_text, cells))
            named = name in _NUMBERED or name == "period"
            if j == year or name in ("id", "flag", "frequency"):
                continue
            if _mostly(is_part, cells):
                # M1 to M3, or S1 and S2, may as well be the names of series.
                if named or max(map(len, texts)) > 2 or texts >= {"Q1", "Q2", "Q3", "Q4"}:
                    ranks[j] = max(found.kind for cell in cells if (found := period(cell)))
            elif all(text.isdecimal() and 0 < int(text) < 54 for text in texts):
                bare = j == year + 1 and fold(self.table.header.name(j)) in ("", "m", "q", "per")
                if named or (bare and max(map(int, texts)) in (4, 12) and len(texts) > 3):
                    ranks[j] = _NUMBERED.get(name or "", Kind.MONTHLY)
        if "day" in self.roles.values():
            ranks = {j: kind for j, kind in ranks.items() if kind != Kind.WEEKLY}
        return max(ranks, key=ranks.__getitem__, default=None)

    def split(self, year: int, part: int) -> Axis:
        """Years in one column, their parts in another, and perhaps days and hours in others."""
        table, columns = self.table, [year, part]
        years, fields = self.fields(year), self.fields(part)
        given = table.ids[:, year] > 0
        if (wrong := given & ((years["kind"] != Kind.ANNUAL) | (years["year"] == NO_YEAR))).any():
            raise table.refuse(int(np.argmax(wrong)), year, "is not a year. Correct it.")
        if part in table.numeric:
            numbers = table.plain_numbers(part)
            good = np.isin(numbers, range(54))
            fields["kind"][good] = _NUMBERED.get(self.roles[part] or "", Kind.NUMBERED)
            fields["number"][good] = numbers[good]
        fields["kind"][given & (table.ids[:, part] == 0)] = Kind.ANNUAL
        fields["year"] = years["year"]
        for name, field, scale, most in (("day", "day", 1, 31), ("hour", "seconds", 3600, 24)):
            j = next((j for j in table.numeric if self.roles.get(j) == name), None)
            if j is None or self.roles[part] != "month":
                break
            numbers = table.plain_numbers(j)
            if not (good := np.isin(numbers, range(most + 1))).all():
                raise table.refuse(
                    int(np.argmin(good)), j, f"is not a possible {name}. Correct it."
                )
            fields["kind"][fields["kind"] == Kind.MONTHLY], fields[field] = (
                Kind.DAILY,
                numbers * scale,
            )
            columns.append(j)
        return self.dated(fields, columns, split=True)

    def numeric(self, j: int, named: bool) -> Axis | None:
        """Dates written as numbers. Without a name to say so, they must behave as dates do."""
        if _mostly(has_year, self.table.sample(j)):
            fields = self.fields(j)
            if UNREAD not in fields["kind"] and (named or len(fields) > 2):
                try:
                    axis = self.dated(fields, [j])
                except ValueError:
                    if named:
                        raise
                    return None
                assert axis.times is not None
                dates = axis.times.index
                in_order = len(dates) >= 10 and steps_on(dates.to_numpy())
                return (
                    axis if named or in_order or (dates.is_unique and is_regular(dates)) else None
                )
        times = numeric_times(self.table.plain_numbers(j), named)
        return Axis(times, [j]) if times else None

    def counted(self, j: int) -> Axis | None:
        """Rows numbered 1, 2, 3, once or for each member of a panel."""
        if not is_counter(self.table, j):
            if j not in self.named and fold(self.table.header.name(j)) != "t":
                return None
            values = self.table.plain_numbers(j)
            distinct = np.unique(values)
            repeated = 3 * len(distinct) < 2 * len(values) and (np.diff(distinct) == 1).all()
            if not repeated or self.roles.get(j) in (*_NUMBERED, "day") or not steps_on(values):
                return None
        return Axis(Times(pd.Index(self.table.plain_numbers(j).astype(int))), [j])

    def unreadable(self, j: int) -> ValueError:
        cells = (cell for batch in self.table.grid.batches(self.table.ids[:, j]) for cell in batch)
        return _not_a_date(
            self.table, next((i for i, c in enumerate(cells) if not has_year(c)), 0), j
        )

    def holds_years(self, j: int) -> bool:
        return _mostly(is_year, self.samples.get(j, []))

    def chosen(self, j: int) -> Axis:
        for year in filter(self.holds_years, self.samples):
            if (part := self.part_of(year)) is not None and j in (year, part):
                return self.split(year, part)
        if j not in self.table.numeric:
            return self.written(j)
        if found := self.numeric(j, True) or self.counted(j):
            return found
        raise self.unreadable(j)

    def found(self) -> Axis:
        table, filled = self.table, list(self.samples)
        written = {
            j: len(set(cells))
            for j, cells in self.samples.items()
            if _mostly(lambda cell: period(cell) is not None, cells)
            and (
                any(map(is_date, cells)) or (_mostly(is_part, cells) and has_year(table.text(0, j)))
            )
        }
        years = sorted(filter(self.holds_years, filled), key=lambda j: j not in self.named)
        # Dates of publication or of a base period vary less than the series' own.
        least = max([1, *(len(set(self.samples[j])) - 1 for j in years if j in self.named)])
        own = [
            j
            for j, variety in written.items()
            if (variety > (1 if j in self.named else least) or self.has_clock(j))
            and not (self.roles[j] == "stamp" and self.named)
            and not (j in years and self.part_of(j) is not None)
        ]
        if own:
            varied = [j for j in own if 2 * written[j] > max(written[k] for k in own)]
            return self.written(min(varied, key=lambda j: j not in self.named))
        for year in years:
            if (part := self.part_of(year)) is not None:
                return self.split(year, part)
        numeric = [j for j in filled if j in table.numeric]
        unnamed = [j for j in numeric if j in (*filled[:2], numeric[0]) and j < table.numeric[-1]]
        for j in [*(j for j in self.named if j in numeric), *unnamed] if len(filled) > 1 else []:
            if axis := self.numeric(j, j in self.named):
                return axis
        for j in self.named or filled[:1]:
            if len(filled) > 1 and j in numeric and (axis := self.counted(j)):
                return axis
            if j in written:
                return self.written(j)
            # Dates that cannot be read might run backwards, so they are not passed over.
            figures = all(re.search(r"\d\d", str(cell)) for cell in self.samples[j][-9:])
            like_dates = figures and j not in numeric and self.roles[j] not in ("id", "group")
            if len(filled) > 1 and (j in self.named or like_dates):
                raise self.unreadable(j)
        counters = (self.counted(j) for j in numeric[:-1] if fold(table.header.name(j)) == "t")
        return next(filter(None, counters), Axis(None, []))


def _position(table: Table, column: Any) -> int:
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
        names = [table.name(j) for j in every if _mostly(has_year, table.sample(j))]
        remedy = f"Set date_column to one of {names[:30]}." if names else "Leave date_column out."
        raise ValueError(f"There is no such column as {column!r}. {remedy}")
    return matches[0]


def find_axis(table: Table, chosen: Any, dayfirst: bool | None) -> Axis:
    """The times in the `chosen` column, or wherever they are if it is None."""
    finder = _Finder(table, dayfirst)
    return finder.found() if chosen is None else finder.chosen(_position(table, chosen))
