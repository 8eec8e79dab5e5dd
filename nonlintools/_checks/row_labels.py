"""Labels that are not known to be dates, but may be. They never change the order of a series."""

import re

import numpy as np
import pandas as pd

from .dates import YEARS, label

_YEAR = re.compile(r"(?<!\d)(1[5-9]\d\d|20\d\d|2100)(?!\d)")
_LAST_PROJECTION = 2100
UNREAD = "The labels could not be read as dates. Their years rise, so their order was kept."


def _cut_from_row_numbers(labels: pd.Index) -> bool:
    """Whether the labels are a slice of a longer index that cannot be years.

    So it is in a groupby, whose groups are views of the whole table with its rows rearranged.
    """
    whole = labels.to_numpy().base
    if not isinstance(whole, np.ndarray) or whole.ndim != 1 or whole.dtype != labels.dtype:
        return False
    rows = pd.Index(whole)
    in_order = rows.is_monotonic_increasing or rows.is_monotonic_decreasing
    return bool(whole.min() < 500 and not in_order and rows.is_unique)


def rising_years(labels: pd.Index) -> bool:
    """Whether whole numbers rise as years do. Refuse them if they may be years and do not rise."""
    low, high = labels.min(), labels.max()
    if labels.is_monotonic_increasing and labels.is_unique:
        if low < YEARS[0] or high > YEARS[1]:
            return False
        # Rows picked from a panel step by its number of series, or unevenly.
        steps = np.diff(labels.to_numpy(dtype="int64"))
        step = steps.min()
        spaced = step == 1 or (step in (5, 10) and low % 5 == 0 and not (steps % step).any())
        return bool(spaced and np.mean(steps == step) > 0.9 and not _cut_from_row_numbers(labels))
    may_be_years = high <= _LAST_PROJECTION and (low >= YEARS[0] or (low >= 1000 and high >= 1950))
    if not may_be_years or _cut_from_row_numbers(labels):
        return False
    years, rows = 'say so with rename_axis("year")', "drop them with reset_index(drop=True)"
    if labels.name is not None:
        years, rows = f"rename {labels.name!r} to 'year'", "drop them"
    raise ValueError(
        f"The order of the series is in doubt: its labels go from {labels[0]} to {labels[-1]} "
        f"without rising throughout, and may be years or row numbers. If they are years, {years}. "
        f"If they are row numbers, give the series its dates, or put it oldest first and {rows}."
    )


def unread_dates(labels: pd.Index) -> bool:
    """Whether text names years that rise, in a spelling that is not known.

    Refuse it if it names years that do not, since it may then run backwards.
    """
    if not any(_YEAR.search(str(entry)) for entry in labels[:: len(labels) // 7 + 1]):
        return False
    texts = [label(entry) for entry in labels]
    years = pd.Index([int(found[0]) for text in texts if (found := _YEAR.search(text))])
    if len(years) < 0.9 * len(texts):
        return False
    numbers = pd.Series([tuple(map(int, re.findall(r"\d+", text))) for text in texts])
    if len(set(texts)) == len(texts) and years.is_monotonic_increasing:
        if years.is_unique or (numbers.is_monotonic_increasing and numbers.is_unique):
            return False
        if years[0] < years[-1]:
            return True
    raise ValueError(
        f"The order of the series is in doubt: its labels, from {texts[0][:40]!r} to "
        f"{texts[-1][:40]!r}, look like dates but cannot be read. Write them like 1990-01-31 or "
        "1990Q1, or convert them with pandas.to_datetime and a format."
    )
