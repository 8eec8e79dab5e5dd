"""A published table with our figures beneath the printed ones."""

from collections.abc import Iterator
from html import escape
from itertools import groupby
from typing import Any

from ..replication import results
from ..replication._catalogue import IN_TEXT, find
from ..replication._evaluate import EXPLAINED, NO_DATA, UNEXPLAINED
from ..replication._published import published
from ._arrangements import arrange

_MARKS = {EXPLAINED: ("†", "rgba(86,180,233,.3)"), UNEXPLAINED: ("‡", "rgba(230,159,0,.35)")}
_STYLE = (
    "<style>.nt-table{overflow-x:auto}"
    ".nt-table :is(td,th){padding:.2em .45em!important;line-height:1.25;white-space:nowrap}"
    ".nt-table td{text-align:right!important}"
    ".nt-table thead th{text-align:center!important;white-space:normal}"
    ".nt-table tbody th{text-align:left!important;font-weight:normal}</style>"
)


def _cell(row: Any, printed: str, is_rate: bool) -> str:
    digits = len(printed.partition(".")[2])
    if is_rate:
        printed, ours = f"{100 * row.published:.1f}", f"{100 * row.replicated:.1f}"
    else:
        ours = (
            f"{row.replicated:.{digits}f}" if abs(row.replicated) < 1e8 else f"{row.replicated:.1e}"
        )
    printed += "*" * getattr(row, "stars", 0)
    mark, colour = _MARKS.get(row.status, ("", ""))
    ours = "none" if row.status == NO_DATA else ours
    shade = f' style="background:{colour}"' * bool(mark)
    printed, ours = printed.replace("-", "−"), ours.replace("-", "−")
    return f"<td{shade}>{printed}<br>{mark and mark + ' '}<b>{ours}</b></td>"


def _head(names: list[str], columns: list[tuple[str, ...]]) -> Iterator[str]:
    depth = len(columns[0])
    for level in range(1, depth + 1):
        corner = (f'<th scope="col">{escape(name) * (level == depth)}</th>' for name in names)
        spans = ((key[-1], len(list(run))) for key, run in groupby(c[:level] for c in columns))
        labels = (f'<th scope="col" colspan="{n}">{escape(label)}</th>' for label, n in spans)
        yield f"<tr>{''.join(corner)}{''.join(labels)}</tr>"


def _legend(cells: Any, is_rate: bool) -> str:
    def distinct(status: str, column: str) -> list[str]:
        return [
            text for text in dict.fromkeys(cells.loc[cells["status"] == status, column]) if text
        ]

    parts = [f"Printed above, ours in bold below{', in per cent' * is_rate}."]
    if causes := distinct(EXPLAINED, "cause"):
        parts.append(f"†\xa0Differs, but agrees given: {' / '.join(causes)}.")
    if (cells["status"] == UNEXPLAINED).any():
        parts += ["‡\xa0Differs, unexplained.", *distinct(UNEXPLAINED, "note")]
    if "stars" in cells:
        parts.append("Stars are the paper's.")
    return escape(" ".join(parts + distinct(NO_DATA, "note")))


def table_html(paper: str, name: str, folded: bool) -> tuple[str, str]:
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

    columns, body = nested(columns), []
    for row in nested(rows):
        labels = "".join(f'<th scope="row">{escape(label)}</th>' for label in row)
        body.append(f"<tr>{labels}{''.join(grid.get((row, c), '<td></td>') for c in columns)}</tr>")
    number = "From the text" if name == IN_TEXT else f"Table {name}"
    title = f"{number}. {declared.title}: {cells['agrees'].sum()} of {len(cells)} cells agree"
    html = (
        f'{_STYLE}<div class="nt-table" tabindex="0" role="region" aria-label="{escape(title)}">'
        f'<table class="dataframe"><thead>{"".join(_head(list(down), columns))}</thead>'
        f"<tbody>{''.join(body)}</tbody></table></div>"
        f"<p><small>{_legend(cells, is_rate)}</small></p>"
    )
    state = "" if folded else " open"
    return f"<details{state}><summary><b>{escape(title)}</b></summary>{html}</details>", title


def table(paper: str, *names: str | int, folded: bool = False) -> None:
    """Show stored tables in a notebook, arranged as in the paper, with misses marked.

    Parameters
    ----------
    paper, *names
        The paper and its tables, as for :func:`nonlintools.replication.results`.
    folded : bool
        Whether to show only each table's title until the reader opens it.

    Examples
    --------
    >>> table("kruse2008", 1)  # doctest: +ELLIPSIS
    {...'Table 1. Critical values of τ: ... of 9 cells agree'}
    """
    from IPython.display import display

    for name in names:
        html, title = table_html(paper, str(name), folded)
        display({"text/html": html, "text/plain": title}, raw=True)
