"""A frame's columns, divided into the series and what labels their rows."""

import re

import pandas as pd

from .timeline import holds_time, is_identifier, plain, timeline

_NUMBER = re.compile(r"\s*[-+($€£]*\d[\d,]*\.?\d*(e[-+]?\d+)?[%)]?\s*", re.IGNORECASE)
_ROW_NUMBERS = re.compile(r"|index|level_0|rownames|unnamed: 0", re.IGNORECASE)


def notes_of(y: pd.Series | pd.DataFrame) -> tuple[str, ...]:
    """What the file reader had to say about a series."""
    notes = y.attrs.get("notes")
    return notes if isinstance(notes, tuple) and all(isinstance(n, str) for n in notes) else ()


def _is_label(column: pd.Index) -> bool:
    """Whether a column that does not tell the time names its rows, rather than measuring them."""
    column = plain(column.dropna())
    if column.inferred_type == "integer":
        return is_identifier(column) or (
            column.is_unique and _ROW_NUMBERS.fullmatch(str(column.name)) is not None
        )
    if column.inferred_type != "string" or not len(column):
        return False
    # Numbers held as text stay among the series, to be refused there and not lost in silence.
    numbers = sum(_NUMBER.fullmatch(text) is not None for text in column[:200])
    return is_identifier(column) or 2 * numbers < len(column[:200])


def _divide(frame: pd.DataFrame) -> tuple[list[pd.Series], list[object]]:
    """The series, indexed by every label of their rows, and the names of the columns of dates."""
    columns = [column for _, column in frame.items()]
    if len(columns) < 2 or not len(frame):
        return columns, []
    series, times, others = [], [], []
    for column in columns:
        # An index cannot hold half-precision numbers, and dates are never kept in them.
        entries = None if column.dtype == "float16" else pd.Index(column, tupleize_cols=False)
        if entries is not None and holds_time(entries):
            times.append(entries)
        elif entries is not None and _is_label(entries):
            others.append(entries)
        else:
            series.append(column)
    empty = []
    if times and any(column.notna().any() for column in series):  # a download's unused flags
        empty = [column.name for column in series if column.isna().all()]
        series = [column for column in series if column.notna().any()]
    if not series:
        raise ValueError(
            f"The frame has dates or text in {[*frame.columns[:10]]}, and no numbers to test. "
            "Convert the values, for instance with pandas.to_numeric, and keep any dates."
        )
    if not times + others:
        return series, []
    levels = [frame.index.get_level_values(i) for i in range(frame.index.nlevels)]
    index = pd.MultiIndex.from_arrays([*levels, *times, *others])
    series = [column.set_axis(index) for column in series]
    if left_out := [other.name for other in others if other.nunique() > 1] + empty:
        names = ", ".join(map(repr, left_out))
        note = f"Columns of labels, or with no values, were not tested: {names}."
        for column in series:
            column.attrs = {"notes": (*notes_of(frame), note)}
    return series, [time.name for time in times]


def series_in(frame: pd.DataFrame) -> list[pd.Series]:
    """Each column of values, with the frame's dates in its index."""
    return _divide(frame)[0]


def only_series(frame: pd.DataFrame) -> pd.Series:
    """The one column of values, with the frame's dates in its index."""
    series, times = _divide(frame)
    if len(series) == 1:
        return series[0]
    advice = "Pick a column"
    if times:  # a column taken alone would leave its dates behind
        timeline(series[0].index[series[0].notna()])  # a panel needs other advice
        advice = f"Pick one together with the dates, such as {[*times, series[0].name]}"
    raise ValueError(
        f"The frame has {len(series)} columns{' of values' * bool(times)} and a test takes one "
        f"series. {advice}, or use nonlintools.battery to test them all."
    )
