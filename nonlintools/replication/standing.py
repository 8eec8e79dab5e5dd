"""What a cell's agreement is worth. A convention is judged on its whole block of cells.

The block of a convention is every cell to which it applies, in any table of the paper. If none of
them was used to fit it, it is established when 97% agree. Otherwise it is fitted, and holds when
90% of the other cells agree. A convention that fails earns no cell.
"""

import numpy as np
import pandas as pd

# The values of `status`, and the finer ones of `standing`.
AGREES, EXPLAINED, UNEXPLAINED, NO_DATA = "agrees", "explained", "unexplained", "no data"
AS_DESCRIBED, AS_RUN, UNDER_A_FIT = "as described", "as run", "under a fit"
EQUAL, CLOSE, DIFFERENT, SOLVED = "equal", "close", "different", "solved"

SIMULATED = (AS_DESCRIBED, AS_RUN, UNDER_A_FIT, UNEXPLAINED)
FROM_DATA = (EQUAL, CLOSE, DIFFERENT, NO_DATA, SOLVED)
PER_CENT_NEEDED = {AS_RUN: 97, UNDER_A_FIT: 90}


def blocks(cells: pd.DataFrame) -> pd.DataFrame:
    """A row for each convention among one paper's simulated cells, and whether it holds."""
    tried = cells[cells["cause"] != ""]
    flags = {"cells": 1, "counted": ~tried["fitted_on"]}
    flags["agree"] = tried["alternative_agrees"] & flags["counted"]
    counts = pd.DataFrame(flags).groupby(tried["cause"], sort=False).sum()
    counts["earns"] = np.where(counts["counted"] < counts["cells"], UNDER_A_FIT, AS_RUN)
    needed = counts["earns"].map(PER_CENT_NEEDED) * counts["counted"]
    return counts.assign(holds=(counts["counted"] > 0) & (100 * counts["agree"] >= needed))


def graded(cells: pd.DataFrame, judged: pd.DataFrame) -> pd.DataFrame:
    """Simulated cells with their status and standing, given their paper's `blocks`."""
    earned = cells["cause"].map(judged.loc[judged["holds"], "earns"])
    credited = earned.notna() & cells["alternative_agrees"]
    cases = [cells["agrees"], credited]
    return cells.assign(
        status=np.select(cases, [AGREES, EXPLAINED], UNEXPLAINED),
        standing=np.select(cases, [AS_DESCRIBED, earned.astype(object)], UNEXPLAINED),
    )


def nearness(ours: float, printed: float, rounding: float) -> str:
    """A figure from data is equal to the last digit, or close: within 5% or 0.1."""
    gap = abs(ours - printed)
    if gap <= rounding:
        return EQUAL
    return CLOSE if gap <= max(0.05 * abs(printed), 0.1) else DIFFERENT
