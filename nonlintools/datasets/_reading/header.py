"""The rows above a table: which are titles, and what each column is called."""

from typing import NamedTuple

from .numbers import is_missing, is_number
from .periods import is_date
from .words import is_date_name, role

JOINT = " / "


class Header(NamedTuple):
    """The rows that label columns, the one that names them, and the first of those that touch."""

    rows: list[list[str]]
    main: int | None = None
    touching: int = 0

    def name(self, j: int) -> str:
        if self.main is not None and self.rows[self.main][j]:
            return self.rows[self.main][j]
        return next((row[j] for row in reversed(self.rows[self.touching :]) if row[j]), "")

    def labels(self, j: int) -> list[str]:
        return [row[j] for row in self.rows if row[j]]


def main_row(rows: list[list[str]], touching: int, values: list[int], lead: int) -> int | None:
    """The row that best names the columns of `values`. Column `lead` may say what each row is."""
    named = [
        i
        for i, row in enumerate(rows)
        if 2 * sum(not is_missing(row[j]) for j in values) >= len(values)
    ]
    undated = [i for i in named if not any(is_date(rows[i][j]) for j in values[:20])]
    for i in reversed(undated[-3:]):
        if is_date_name(rows[i][lead]):
            return i
    wordy = [i for i in undated if not any(is_number(rows[i][j]) for j in values[:200])]
    distinct = [i for i in wordy if len({rows[i][j] for j in values}) == len(values)]
    distinct = [i for i in distinct if all(rows[i][j] for j in values)] or distinct
    for i in distinct if lead not in values else []:
        if role(rows[i][lead]) in ("title", "id") or (i >= touching and not rows[i][lead]):
            return i
    return max(distinct or wordy or named, default=None)


def told_apart(header: Header, values: list[int]) -> tuple[Header, dict[int, str]]:
    """A name for each column of `values`, from as many rows as it takes to tell them apart."""
    names = {j: header.name(j) for j in values}
    if header.main is None or len(set(names.values())) == len(values):
        return header, names
    rows = [list(row) for row in header.rows]
    for row in rows[header.touching : -1]:  # a label over several columns stands in the first
        for j in range(values[0] + 1, len(row)):
            row[j] = row[j] or row[j - 1]

    def joined(chosen: list[int]) -> dict[int, str]:
        return {j: JOINT.join(rows[i][j] for i in sorted(chosen) if rows[i][j]) for j in values}

    chosen = [header.main]
    others = range(header.touching, len(rows))
    for i in sorted(others, key=lambda i: is_number(rows[i][values[0]])):  # words before codes
        if len(set(joined([*chosen, i]).values())) > len(set(joined(chosen).values())):
            chosen.append(i)
    if len(chosen) > 1 and len({rows[header.main][j] for j in values}) == 1:
        chosen.remove(header.main)
    return header._replace(rows=rows), joined(chosen)
