"""A verdict's figure: the series with the dates of its cautions, above the three p-values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from .._checks.dates import as_dates
from .._checks.series import CheckedSeries
from .._reports.export import one_line
from .wording import LEVEL, shown

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_BLUE, _RED, _ORANGE = "#0072B2", "#D55E00", "#E69F00"


def _times(series: CheckedSeries) -> np.ndarray:
    if series.labels is None:
        return np.arange(1, len(series.values) + 1)
    dates = None if series.labels.dtype.kind in "iuf" else as_dates(series.labels)
    return (series.labels if dates is None else dates).to_numpy()


def draw(
    series: CheckedSeries,
    marked: Sequence[int],
    pvalues: Mapping[str, float],
    allowed: Mapping[str, float],
) -> Figure:
    import matplotlib.pyplot as plt

    figure, (top, bottom) = plt.subplots(
        2, figsize=(7, 4.8), height_ratios=(5, 3), layout="constrained"
    )
    times, at = _times(series), list(marked)
    top.plot(times, series.values, color=_BLUE, linewidth=1)
    top.set_title(one_line(series.name or "The series"), parse_math=False)
    if at:
        top.plot(times[at], series.values[at], "o", color=_RED, mfc="none", label="in a caution")
        top.legend(fontsize="small", frameon=True)
    rows = {null: -i for i, null in enumerate(pvalues)}
    lowest = min(0.001, *pvalues.values(), *allowed.values()) / 2
    bottom.axvspan(lowest, LEVEL, color=_ORANGE, alpha=0.25, linewidth=0, label="rejects at 5%")
    bottom.plot(list(pvalues.values()), list(rows.values()), "o", color=_BLUE, label="as it is")
    if allowed:
        places, name = [rows[null] for null in allowed], "with the cautions allowed for"
        bottom.plot(list(allowed.values()), places, "D", color=_RED, mfc="none", ms=8, label=name)
    bottom.set(xscale="log", xlim=(lowest, 1.3), ylim=(0.5 - len(rows), 0.5), xlabel="p-value")
    bottom.set_xticks(ticks := [0.001, 0.01, 0.05, 0.2, 1], [f"{tick:g}" for tick in ticks])
    bottom.set_yticks(list(rows.values()), [f"{n}\np = {shown(p)}" for n, p in pvalues.items()])
    bottom.tick_params(axis="y", labelsize="small")
    figure.legend(
        *bottom.get_legend_handles_labels(), loc="outside lower center", ncols=3, fontsize="small"
    )
    return figure
