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
    """One code for each combination, counting from 0."""
    result = codes[0]
    for more in codes[1:]:
        pairs = result.astype(np.int64) * (int(more.max()) + 1) + more
        result = pd.factorize(pairs, size_hint=1024)[0].astype(np.int32)
    return result


def _count(*codes: np.ndarray) -> int:
    *first, last = codes
    pairs = _combined(*first).astype(np.int64) * (int(last.max()) + 1) + last if first else last
    return int(np.count_nonzero(np.diff(np.sort(pairs)))) + 1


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
            leading = j < max(axis.columns, default=0) + 2 and filled[0]
            if leading and not (filled[1:] & filled[:-1]).any():  # written once for all its rows
                codes = codes[0][filled][np.cumsum(filled) - 1], codes[1]
            found[j] = codes
    return found


def _identifiers(table: Table, axis: Axis, when: np.ndarray, codes: dict[int, _Codes]) -> list[int]:
    """Those that are named as such, and as few more as leave no date repeated."""
    roles = {j: role(table.header.name(j)) for j in codes}
    # SDMX puts every dimension of a series before its period.
    sdmx = axis.columns and fold(table.name(axis.columns[0])).startswith("time_period")
    groups = np.zeros(len(when), np.int32)
    chosen: list[int] = []
    codes = {j: column for j, column in codes.items() if len(column[1]) > 1}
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
        when = pd.factorize(times.index.to_numpy(), size_hint=1024)[0].astype(np.int32)
        when = when if times.kinds is None else _combined(when, times.kinds)
    codes = _candidates(table, axis, repeated)
    if not codes:
        return Panel([Member("", (), ALL)], [], {})
    chosen = _identifiers(table, axis, when, codes)
    groups = _combined(np.zeros_like(when), *(codes[j][0] for j in chosen))
    count = int(groups.max()) + 1
    order = np.argsort(groups, kind="stable")
    edges = np.searchsorted(groups[order], np.arange(count + 1))
    steady = [j for j, (own, _) in codes.items() if (own[order[edges[:-1]]][groups] == own).all()]
    steady = [j for j in steady if j in chosen or count > 1 or j not in table.numeric]
    names, members = {j: table.name(j) for j in steady}, []
    for start, stop in pairwise(edges):
        words = {j: codes[j][1][codes[j][0][order[start]]] for j in steady}
        tagged = {j: f"{names[j]}={word}" for j, word in words.items()}
        # A bare number would pass for a position.
        name = JOINT.join(words[j] if words[j].strip("0123456789") else tagged[j] for j in chosen)
        labels = (*filter(None, words.values()), *tagged.values())
        members.append(Member(name, labels, order[start:stop] if chosen else ALL))
    return Panel(members, steady, {j: len(np.unique(codes[j][0])) for j in chosen})
