"""A long table holds several series one under another. Its identifiers tell them apart."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from .axis import Axis
from .header import JOINT
from .numbers import as_text
from .periods import period
from .table import ALL, Rows, Table
from .words import fold, role

_LEADING = 60  # columns, among which identifiers are sought
_Codes = tuple[np.ndarray, list[str]]


class Member(NamedTuple):
    """The rows of one series, and the words that they all have. Alone, it has no name."""

    name: str
    labels: tuple[str, ...]
    rows: Rows


class Panel(NamedTuple):
    """`columns` describe the members, and so hold no series; `identifiers` are among them."""

    members: list[Member]
    columns: list[int]
    identifiers: dict[int, int]  # and how many values each takes


def _combined(*codes: np.ndarray) -> np.ndarray:
    """One code, counting from 0, for each combination."""
    result = np.zeros(len(codes[0]), np.int64)
    for more in codes:
        result = pd.factorize(result * (int(more.max()) + 1) + more)[0]
    return result


def _count(*codes: np.ndarray) -> int:
    return int(_combined(*codes).max()) + 1


def _candidates(table: Table, axis: Axis, repeated: bool) -> dict[int, _Codes]:
    """The columns that might describe the rows: words first, and then whole numbers."""
    found = {}
    for j in sorted(range(min(table.ids.shape[1], _LEADING)), key=table.numeric.__contains__):
        name, cells = role(table.header.name(j)), table.sample(j)
        if j in axis.columns or name in ("flag", "value") or table.is_named_as_dates(j):
            continue
        whole = all(as_text(cell).isdecimal() for cell in cells)
        if not cells or (j in table.numeric and not (whole and (repeated or name == "id"))):
            continue
        if codes := table.codes(j):
            filled = table.ids[:, j] > 0
            if j < max(axis.columns, default=0) + 2 and filled[0] and filled.mean() <= 0.5:
                codes = codes[0][filled][np.cumsum(filled) - 1], codes[1]  # written only once
            found[j] = codes
    return found


def _identifiers(table: Table, axis: Axis, when: np.ndarray, codes: dict[int, _Codes]) -> list[int]:
    """Those that are named as such, and as few more as leave no date repeated."""
    roles = {j: role(table.header.name(j)) for j in codes}
    # SDMX puts every dimension of a series before its period.
    sdmx = axis.columns and fold(table.name(axis.columns[0])).startswith("time_period")
    groups, chosen = np.zeros(len(when), np.int64), []
    for j in codes:
        dimension = sdmx and j < axis.columns[0] and roles[j] not in ("frequency", "stamp")
        if roles[j] == "id" or (
            dimension and j not in table.numeric and not period(codes[j][1][0])
        ):
            split = _combined(groups, codes[j][0])
            if groups.max() < split.max() < len(when) / 2:
                groups, chosen = split, [*chosen, j]
    named, distinct = list(chosen), _count(groups, when)
    for j in sorted(codes, key=lambda j: roles[j] != "group"):
        if distinct == len(when):
            break
        split = _combined(groups, codes[j][0])
        gain = _count(split, when) - distinct
        # A column that parts a date or two by chance is no identifier.
        if gain > 0 and gain >= 2 * (split.max() - groups.max()):
            groups, chosen, distinct = split, [*chosen, j], distinct + gain
    for j in [j for j in chosen if j not in named]:
        if _count(when, *(codes[k][0] for k in chosen if k != j)) == distinct:
            chosen.remove(j)
    return sorted(chosen)


def find_panel(table: Table, axis: Axis) -> Panel:
    times, when = axis.times, np.arange(len(table.ids))
    repeated = times is not None and not times.index.is_unique
    if times is not None and repeated:
        when = pd.factorize(times.index)[0]
        when = when if times.kinds is None else _combined(when, times.kinds)
    codes = _candidates(table, axis, repeated)
    if not codes:
        return Panel([Member("", (), ALL)], [], {})
    chosen = _identifiers(table, axis, when, codes)
    groups = _combined(np.zeros_like(when), *(codes[j][0] for j in chosen))
    count = int(groups.max()) + 1
    steady = [j for j in codes if _count(groups, codes[j][0]) == count]
    steady = [j for j in steady if j in chosen or count > 1 or j not in table.numeric]
    order = np.argsort(groups, kind="stable")
    names, members = {j: table.name(j) for j in steady}, []
    for start, stop in pairwise(np.searchsorted(groups[order], np.arange(count + 1))):
        words = {j: codes[j][1][codes[j][0][order[start]]] for j in steady}
        tagged = {j: f"{names[j]}={word}" for j, word in words.items()}
        # A bare number would pass for a position.
        name = JOINT.join(words[j] if words[j].strip("0123456789") else tagged[j] for j in chosen)
        labels = (*filter(None, words.values()), *tagged.values())
        members.append(Member(name, labels, order[start:stop] if chosen else ALL))
    return Panel(members, steady, {j: len(codes[j][1]) for j in chosen})
