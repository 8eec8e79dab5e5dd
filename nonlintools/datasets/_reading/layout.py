"""Find the tables among a file's titles, empty rows and footnotes."""

import re
from dataclasses import dataclass, field

import numpy as np

from .grid import Grid
from .header import Header, main_row
from .numbers import as_text
from .periods import is_part, period
from .rows import Survey
from .shapes import side_by_side, upright
from .table import Table
from .words import is_date_name

_MAX_HEADER = 100  # rows


@dataclass
class _Span:
    """A table's first and last rows, and those between that are headings and not observations."""

    first: int
    last: int
    headings: list[int] = field(default_factory=list)


def _texts(grid: Grid, i: int) -> list[str]:
    return list(map(as_text, grid.row(i)))


def _sentence(grid: Grid, i: int) -> str:
    return " ".join(filter(None, _texts(grid, i)))


def _filled(survey: Survey, start: int, stop: int) -> list[int]:
    return (start + np.flatnonzero(survey.filled[start:stop])).tolist()


def _runs(survey: Survey) -> list[_Span]:
    """The unbroken stretches of observations, less any title or footnote that looks like one."""
    rows = np.flatnonzero(survey.observed)
    breaks = np.flatnonzero(np.diff(rows) > 1)
    seen = np.cumsum(survey.filled)
    worded = seen[rows[breaks + 1]] - seen[rows[breaks]] > 1
    if survey.anchor is None or np.count_nonzero(~worded) > 500:  # as in double spacing
        breaks = breaks[worded]
    firsts, lasts = rows[np.r_[0, breaks + 1]].tolist(), rows[np.r_[breaks, -1]].tolist()
    runs = [_Span(*ends) for ends in zip(firsts, lasts, strict=True)]

    def is_bare(run: _Span) -> bool:
        own = range(run.first, run.last + 1)
        return len(own) < 3 and not any(map(survey.has_values, own))

    while len(runs) > 1 and runs[0].last - runs[0].first < 2:
        gap = _filled(survey, runs[0].last + 1, runs[1].first)
        headed = any(map(survey.has_names, _filled(survey, 0, runs[0].first)[-1:]))
        if not (gap and is_bare(runs[0])) and (headed or not any(map(survey.has_names, gap))):
            break
        del runs[0]
    while len(runs) > 1 and is_bare(runs[-1]):
        if not _filled(survey, runs[-2].last + 1, runs[-1].first) and survey.anchor is not None:
            ends = (period(survey.lead(i)) for i in (runs[-2].last, runs[-1].first))
            if len({found and found[:2] for found in ends}) == 1:  # the same kind and year
                break
        del runs[-1]
    return runs


def _spans(survey: Survey) -> list[_Span]:
    """Join the stretches that continue one another."""
    grid, (first, *runs) = survey.grid, _runs(survey)
    spans, dated = [first], survey.anchor is not None
    top = {_sentence(grid, i) for i in _filled(survey, 0, first.first)[-_MAX_HEADER:]}
    known = survey.identities(first.first, first.last) if runs and dated else set()
    for run in runs:
        span = spans[-1]
        gap = _filled(survey, span.last + 1, run.first)
        spaced = len(gap) < run.first - span.last - 1
        names = [i for i in gap if survey.has_names(i)]
        if dated:
            own = survey.identities(run.first, run.last)
            again = len(own & known) >= max(3, min(len(own), len(known)) / 2)
            ends = [period(survey.lead(i)) for i in (span.last, run.first)]
            changed = len({found and found.kind for found in ends}) > 1
            new_names = [i for i in names if _sentence(grid, i) not in top]
            apart = again or bool(names and changed) or bool(new_names and spaced)
            if apart:
                known = own
            else:  # a row that may be a damaged observation stays, to be refused
                known |= own
                span.headings += [i for i in gap if i not in new_names and not survey.has_values(i)]
        else:
            apart = spaced and bool(names)
        if apart:
            spans.append(run)
        else:
            span.last = run.last
    return spans


def _body(survey: Survey, span: _Span, skip_empty: bool | None) -> np.ndarray:
    rows = span.first + np.flatnonzero(survey.filled[span.first : span.last + 1])
    steps = np.diff(rows)
    # With nothing else on the line, an empty row may be a missing value. Double spacing is not.
    unsure = survey.anchor is None and (steps > 1).any() and (steps == 1).any()
    if unsure and (np.count_nonzero(survey.grid.ids[rows], axis=1) == 1).all():
        if skip_empty is None:
            raise ValueError(
                f"Line {survey.grid.lines[rows[np.argmax(steps > 1)] + 1]} is empty, and without "
                "dates that may be a missing value. Set skip_empty to say whether to pass over it."
            )
        return rows if skip_empty else np.arange(span.first, span.last + 1)
    return rows[~np.isin(rows, span.headings)]


def _lacks_corner(table: Table, names: list[str], fields: int) -> bool:
    """Whether the header leaves out the name of the row labels, as R does."""
    if table.ids.shape[1] != fields + 1:
        return False
    counted = len(table.ids) > 1 and [table.text(i, 0) for i in (0, 1)] == ["1", "2"]
    full = bool(table.ids[0, -1]) and fields > 1 and not is_date_name(names[0])
    flags = fields not in table.numeric and not table.ids[:, -1].all()
    return counted or is_part(names[0]) or (full and not flags and fields in table.numeric)


def _add_header(table: Table, survey: Survey, above: list[int]) -> None:
    grid, width = table.grid, table.ids.shape[1]
    texts = {i: _texts(grid, i) for i in above}
    shifted = False
    if above and grid.widths is not None:
        last = above[-1]
        if shifted := _lacks_corner(table, texts[last], grid.widths[last]):
            texts[last] = ["", *texts[last]]
    values = [j for j in table.numeric if j not in survey.keys] or table.numeric or [0]
    # A title fills only the first cell.
    rows = [i for i in above if any(texts[i][1:width]) or values == [0]]
    if rows and above[-1] not in rows and is_date_name(texts[above[-1]][0]):
        rows.append(above[-1])  # the dates' name, on a line of its own
    blank = [i for i in range(rows[0], rows[-1]) if not survey.filled[i]] if rows else []
    touching = sum(i < max(blank, default=0) for i in rows)
    labels = [texts[i][:width] for i in rows]
    main = main_row(labels, touching, values, survey.anchor or 0)
    table.header = Header(labels, main, touching) if main is not None else Header([])
    lone = [i for i in above if i not in rows[touching:] or main is None]
    table.titles = (*grid.titles, *(_sentence(grid, i) for i in lone))
    if main is not None and grid.widths is not None:
        fields = grid.widths[rows[main]] + (shifted and rows[main] == above[-1])
        if extra := [j for j in table.numeric if j >= fields]:
            line = table.line(int(np.argmax(table.ids[:, extra[0]] > 0)), extra[0])
            raise ValueError(
                f"Line {line} has more fields than the header. Quote numbers that contain the "
                "delimiter, or set delimiter."
            )


def _passed_over(survey: Survey, rows: list[int], where: str) -> tuple[str, ...]:
    if not rows:
        return ()
    grid, more = survey.grid, f" and {len(rows) - 1:,} more" * (len(rows) > 1)
    line, text = grid.line(grid.ids[rows[0]].max()), _sentence(grid, rows[0])[:40]
    return (f"The reader passed over line {line} ({text!r}){more}, {where} the table.",)


def _missing_codes(grid: Grid, top: list[int]) -> tuple[float, ...]:
    """The numbers, such as -99.99, that the lines above the table declare to be missing values."""
    lines = [line for i in top if "missing" in (line := _sentence(grid, i)).lower()]
    return tuple(map(float, re.findall(r"(?<![\w.-])-?99+(?:\.\d+)?(?![\d%])", " ".join(lines))))


def _stacked(grid: Grid, skip_empty: bool | None) -> list[Table]:
    """The tables that stand one under another. The first of a useful length comes first."""
    survey = Survey(grid)
    spans, start = _spans(survey), 0
    tables: list[Table] = []
    lengths = [span.last - span.first + 1 for span in spans]
    main = next(k for k, length in enumerate(lengths) if length >= min(10, max(lengths)))
    codes = _missing_codes(grid, _filled(survey, 0, spans[0].first)[-_MAX_HEADER:])
    below = _filled(survey, spans[-1].last + 1, len(grid.ids))[:500]
    left = _passed_over(survey, list(filter(survey.has_values, below)), "under")
    for k, span in enumerate(spans):
        above, start = _filled(survey, start, span.first)[-_MAX_HEADER:], span.last + 1
        try:
            rows, ids = _body(survey, span, skip_empty), grid.ids[span.first : span.last + 1]
            if len(rows) < len(ids):
                ids = grid.ids[rows]
            used = ids.any(axis=0)
            if above and grid.delimiter != " ":  # a column can have a name and no values
                used |= grid.ids[above[-1]] > 0
            table = Table(grid, ids[:, : np.flatnonzero(used)[-1] + 1])
            _add_header(table, survey, above)
        except ValueError:
            if k == main:
                raise
            left += _passed_over(survey, _filled(survey, span.first, start), "apart from")
            continue
        if table.header.main is None and tables and tables[-1].ids.shape[1] == table.ids.shape[1]:
            table.header = tables[-1].header
        table.notes = (*grid.notes, *_passed_over(survey, span.headings, "inside"))
        table.missing_codes, table.level = codes, (0, 0 if k == main else k + 1)
        tables.append(table)
    for table in tables:
        table.notes += left
    return sorted(tables, key=lambda table: table.level)


def find_tables(grid: Grid, skip_empty: bool | None) -> list[Table]:
    """Every table, with its periods running down the page. The main one comes first."""
    tables: list[Table] = []
    for i, turned in enumerate(upright(grid)):
        for part in side_by_side(turned):
            for table in _stacked(part, skip_empty):
                table.level = (i, table.level[1])
                tables.append(table)
    return sorted(tables, key=lambda table: table.level)
