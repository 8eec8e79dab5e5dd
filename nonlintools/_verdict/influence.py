"""The few observations on which a rejection rests most."""

import numpy as np

from .._joint.union import Bootstrapped
from .._reports.result import TestResult
from .._runtime.jit import Floats

HANDFUL = 3
_CANDIDATES = 15  # of each kind


def bridged(y: Floats, positions: list[int]) -> Floats:
    """`y` with a straight line between their neighbours in place of these observations."""
    kept = np.delete(np.arange(len(y)), positions)
    return np.interp(np.arange(len(y)), kept, y[kept])


def most_influential(y: Floats, test: Bootstrapped, result: TestResult) -> list[int]:
    """One at a time, the observations whose replacement weakens the leading statistic most.

    Only those far from their neighbours, or from the median, are tried.
    """
    chosen: list[int] = []
    for _ in range(HANDFUL):
        x = bridged(y, chosen)
        distances = np.abs(np.diff(np.pad(x, 1, mode="reflect"), 2)), np.abs(x - np.median(x))
        tried = {int(t) for far in distances for t in np.argsort(far)[-_CANDIDATES:]}
        candidates = sorted(tried - set(chosen))
        batch = np.array([bridged(y, [*chosen, t]) for t in candidates])
        evidence = np.nan_to_num(test.evidence(batch, result.components), nan=np.inf)
        chosen.append(candidates[int(evidence.argmin())])
    return sorted(chosen)
