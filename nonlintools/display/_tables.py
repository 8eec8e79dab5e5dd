"""A published table with our figures beneath the printed ones."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape
from itertools import groupby
from typing import Any

from ..replication import results
from ..replication.catalogue import IN_TEXT, Paper, find, on_a_table
from ..replication.printed import published
from ..replication.standing import (
    AS_DESCRIBED,
    AS_RUN,
    CLOSE,
    DIFFERENT,
    EQUAL,
    NO_DATA,
    SOLVED,
    UNDER_A_FIT,
    UNEXPLAINED,
)
from ._arrangements import arrange

_BLUE, _YELLOW, _RED = "rgba(86,180,233,.3)", "rgba(230,159,0,.25)", "rgba(213,94,0,.3)"
# The mark, the shade and the words for each standing but plain agreement.
_MARKS = {
    AS_RUN: ("†", _BLUE, "Agrees as run"),
    UNDER_A_FIT: ("§", _YELLOW, "Agrees under a fit"),
    UNEXPLAINED: ("‡", _RED, "Unexplained"),
    CLOSE: ("≈", _BLUE, "Close"),
    DIFFERENT: ("≠", _RED, "Different"),
    SOLVED: ("°", _YELLOW, "A constant was found from this cell, so it does not count"),
}
_STYLE = (
    "<style>.nt-table{overflow-x:auto}"
    ".nt-table :is(td,th){padding:.2em .3em!important;line-height:1.25;white-space:nowrap}"
    ".nt-table td{text-align:right!important;vertical-align:top!important}"
    ".nt-table thead th{text-align:center!important;white-space:normal}"
    ".nt-table tbody th{text-align:left!important;font-weight:normal}"
    ".nt-table table{margin-bottom:1em}</style>"
)


def _cell(row: Any, printed: str, is_rate: bool) -> str:
    digits = len(printed.partition(".")[2])

    def text(value: float) -> str:
        if is_rate:
            return f"{100 * value:.1f}"
        places = digits or 3 * (value < 1_000)  # the print has no room for decimals
        return f"{value:.{places}f}" if abs(value) < 1e8 else f"{value:.1e}"

    lines = [(text(row.published) if is_rate else printed) + "*" * getattr(row, "stars", 0)]
    lines.append("<b>none</b>" if row.standing == NO_DATA else f"<b>{text(row.replicated)}</b>")
    if row.cause and row.standing != AS_DESCRIBED:
        lines.append(f"<i>{text(row.alternative)}</i>")
    mark, colour, _ = _MARKS.get(row.standing, ("", "", ""))
    lines[-1] = f"{mark} {lines[-1]}".lstrip()
    shade = f' style="background:{colour}"' * bool(mark)
    return f"<td{shade}>{'<br>'.join(lines).replace('-', '−')}</td>"


def _head(names: list[str], columns: list[tuple[str, ...]]) -> Iterator[str]:
    depth = len(columns[0])
    for level in range(1, depth + 1):
        corner = (f'<th scope="col">{escape(name) * (level == depth)}</th>' for name in names)
        spans = ((key[-1], len(list(run))) for key, run in groupby(c[:level] for c in columns))
        labels = (f'<th scope="col" colspan="{n}">{escape(label)}</th>' for label, n in spans)
        yield f"<tr>{''.join(corner)}{''.join(labels)}</tr>"


def _legend(cells: Any, is_rate: bool) -> str:
    missed = cells[cells["standing"] != AS_DESCRIBED]
    causes, notes = ([*filter(None, dict.fromkeys(missed[key]))] for key in ("cause", "note"))
    parts = [f"Printed above, ours in bold below{', in per cent' * is_rate}."]
    if causes:
        parts.append(f"In italics, with {'; or with '.join(causes)}.")
    if (missed["alternative_agrees"] & (missed["standing"] == UNEXPLAINED)).any():
        parts.append("That convention fails its block, so it earns no cell.")
    present = set(cells["standing"])
    parts += [f"{mark}\xa0{words}." for key, (mark, _, words) in _MARKS.items() if key in present]
    return escape(" ".join(parts + notes + ["Stars are the paper's."] * ("stars" in cells)))


def _score(cells: Any) -> str:
    counts = cells["standing"].value_counts()
    agree = cells["standing"].isin([AS_DESCRIBED, EQUAL]).sum()
    more = [f", {counts[key]} more {key}" for key in (AS_RUN, UNDER_A_FIT) if key in counts]
    more += [f", {counts.get(CLOSE)} close"] * (CLOSE in counts)
    return f"{agree} of {len(cells)} cells agree{''.join(more)}"


def _panels(columns: list[tuple[str, ...]], room: int) -> list[list[tuple[str, ...]]]:
    """Split a wide table at its top headings, so that no panel has more columns than fit."""
    panels: list[list[tuple[str, ...]]] = [[]]
    for _, run in groupby(columns, key=lambda labels: labels[0]):
        group = list(run)
        if panels[-1] and len(panels[-1]) + len(group) > room:
            panels.append([])
        panels[-1] += group
    return panels


def table_html(paper: Paper, name: str, folded: bool) -> tuple[str, str]:
    """The table, and its title."""
    declared, cells = find(paper, name), results(paper, name, details=True)
    is_rate = bool(declared.reps) and bool(cells["tail"].isna().all())
    down, across = arrange(paper, name, cells)
    rows, columns = ([tuple(labels) for labels in frame.to_numpy()] for frame in (down, across))
    texts = [
        _cell(r, p, is_rate)
        for r, p in zip(cells.itertuples(), published(paper, name)["value"], strict=True)
    ]
    grid = dict(zip(zip(rows, columns, strict=True), texts, strict=True))
    assert len(grid) == len(cells), "two cells share a place"

    def nested(labels: list[tuple[str, ...]]) -> list[tuple[str, ...]]:
        order = list(dict.fromkeys(key[:i] for key in labels for i in range(len(key) + 1)))
        return sorted(
            set(labels), key=lambda key: [order.index(key[: i + 1]) for i in range(len(key))]
        )

    def panel(shown: list[tuple[str, ...]]) -> str:
        body = []
        for row in nested(rows):
            labels = "".join(f'<th scope="row">{escape(label)}</th>' for label in row)
            figures = "".join(grid.get((row, column), "<td></td>") for column in shown)
            body.append(f"<tr>{labels}{figures}</tr>")
        return (
            f'<table class="dataframe"><thead>{"".join(_head(list(down), shown))}</thead>'
            f"<tbody>{''.join(body)}</tbody></table>"
        )

    number = "From the text" if name == IN_TEXT else f"Table {name}"
    title = f"{number}. {declared.title}: {_score(cells)}"
    room = (11 if is_rate else 8) - len(down.columns)
    html = (
        f"<p><small>{_legend(cells, is_rate)}</small></p>"
        f'{_STYLE}<div class="nt-table" tabindex="0" role="region" aria-label="{escape(title)}">'
        f"{''.join(map(panel, _panels(nested(columns), room)))}</div>"
    )
    state = "" if folded else " open"
    return f"<details{state}><summary><b>{escape(title)}</b></summary>{html}</details>", title


@on_a_table
def table(paper: Paper, *names: str | int, folded: bool = False) -> None:
    """Show stored tables in a notebook, arranged as in the paper, with misses marked.

    Parameters
    ----------
    folded : bool
        Whether to show only each table's title until the reader opens it.

    Examples
    --------
    >>> table("kruse2008", 1)  # doctest: +ELLIPSIS
    {...'Table 1. Critical values of τ: ... of 9 cells agree...'}
    """
    from IPython.display import display

    for name in names:
        html, title = table_html(paper, str(name), folded)
        display({"text/html": html, "text/plain": title}, raw=True)
