"""A replication at a glance."""

from __future__ import annotations

import matplotlib.pyplot as plt
import pandas as pd

from ..replication import results
from ..replication.catalogue import Paper, on_a_table
from ..replication.standing import AS_DESCRIBED, AS_RUN, UNDER_A_FIT, UNEXPLAINED
from ._style import COLORS

_LOOKS = {
    AS_DESCRIBED: ("o", COLORS["blue"]),
    AS_RUN: ("s", COLORS["sky"]),
    UNDER_A_FIT: ("^", COLORS["orange"]),
    UNEXPLAINED: ("x", COLORS["red"]),
}


@on_a_table
def agreement(paper: Paper, *names: str | int) -> None:
    """Plot replicated against printed rejection rates, and beside that their differences.

    Our rate is that of the design as the paper describes it. Its marker says whether the cell
    agrees so, agrees under a convention, or is unexplained.

    Examples
    --------
    >>> agreement("kruse2008", 2, 3)
    """
    if not names:
        raise ValueError("Name at least one table, as in agreement('kruse2008', 2, 3).")
    cells = pd.concat(results(paper, name, details=True) for name in names)
    if cells["tail"].notna().any() or "T" not in cells or cells["T"].isna().any():
        raise ValueError("Only tables of rejection rates can be plotted. Show others with table().")
    _, (left, right) = plt.subplots(1, 2, figsize=(7.4, 3.5), layout="constrained")
    left.axline((0, 0), slope=1, color=COLORS["grey"], linewidth=0.8, zorder=1.8)
    right.axhline(0, color=COLORS["grey"], linewidth=0.8, zorder=1.8)
    for words, (marker, colour) in _LOOKS.items():
        if len(some := 100 * cells.loc[cells["standing"] == words, ["published", "replicated"]]):
            look = {"marker": marker, "color": colour, "markersize": 3.5, "alpha": 0.7, "ls": ""}
            left.plot(some["published"], some["replicated"], label=f"{len(some):,} {words}", **look)
            right.plot(some["published"], some["replicated"] - some["published"], **look)
    left.set(xlabel="printed rate (%)", ylabel="our rate (%)")
    right.set(xlabel="printed rate (%)", ylabel="ours minus printed (points)")
    left.figure.legend(loc="outside upper center", ncols=4, columnspacing=0.8, handletextpad=0.1)
