"""Which columns of a table say when each row was observed."""

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .columns import find_column, is_counter, mostly, not_a_date
from .dates import UNREAD, Times, is_regular, read_fields, read_times
from .numbers import as_text, is_absent
from .periods import NO_YEAR, Kind, has_year, is_date, is_part, is_year, period
from .serials import is_monotonic, numeric_times, steps_on
from .table import Table
from .words import fold, role

_LEADING = 60  # columns, among which the dates are sought
_NUMBERED = {"month": Kind.MONTHLY, "week": Kind.WEEKLY, "quarter": Kind.QUARTERLY}
_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AaPp][Mm])?")


class Axis(NamedTuple):
    """The rows' times, if they have any, and the columns that hold them."""

    times: Times | None
    columns: list[int]


def _behaves_as_dates(axis: Axis) -> bool:
    assert axis.times is not None and axis.times.kinds is not None  # they were read from labels
    dates = axis.times.index[axis.times.kinds == axis.times.kinds.max()]
    in_order = dates.is_unique or (len(dates) >= 10 and steps_on(dates.to_numpy()))
    return is_monotonic(dates.to_numpy()) or (in_order and is_regular(dates))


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
            raise not_a_date(self.table, int(np.argmax(fields["kind"] == UNREAD)), j)

        def refuse(i: int, problem: str) -> ValueError:
            return self.table.refuse(i, j, problem)

        return Axis(read_times(fields, self.dayfirst, refuse, split), columns)

    def has_clock(self, j: int) -> bool:
        cells = self.samples.get(j + 1, [])
        return mostly(lambda cell: bool(_CLOCK.fullmatch(str(cell))), cells)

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
            if mostly(is_part, cells):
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
        if mostly(has_year, self.table.sample(j)):
            fields = self.fields(j)
            if UNREAD not in fields["kind"] and (named or len(fields) > 2):
                try:
                    axis = self.dated(fields, [j])
                except ValueError:
                    if named:
                        raise
                    return None
                return axis if named or _behaves_as_dates(axis) else None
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
        return not_a_date(
            self.table, next((i for i, c in enumerate(cells) if not has_year(c)), 0), j
        )

    def holds_years(self, j: int) -> bool:
        return mostly(is_year, self.samples.get(j, []))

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
            if mostly(lambda cell: period(cell) is not None, cells)
            and (
                any(map(is_date, cells)) or (mostly(is_part, cells) and has_year(table.text(0, j)))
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
        for j in numeric if len(numeric) > 1 and not self.named else []:  # anywhere, if exact
            if j not in unnamed and all(map(has_year, self.samples[j])):
                axis = self.numeric(j, False)
                if (
                    axis
                    and axis.times
                    and axis.times.index.is_unique
                    and is_regular(axis.times.index)
                ):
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


def find_axis(table: Table, chosen: Any, dayfirst: bool | None) -> Axis:
    """The times in the `chosen` column, or wherever they are if it is None."""
    finder = _Finder(table, dayfirst)
    return finder.found() if chosen is None else finder.chosen(find_column(table, chosen))
