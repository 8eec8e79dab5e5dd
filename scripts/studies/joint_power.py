"""The joint tests, and the unions' members, against the processes of the comparison.

A member's p-value is from the union's own bootstrap. `adjusted` is the rate at the cut-off at which
the test rejects 5% of random walks of that length, interpolated between two attainable p-values.
"""

from itertools import product

import numpy as np
import pandas as pd

import nonlintools as nt

from ._cells import DRAWS, SIZES, outcomes
from .comparison import PROCESSES

SEED = 84_001
TESTS = ("joint_unit_root", "joint_linearity", "fractional_linearity")
CELLS = [(seed, *cell) for seed, cell in enumerate(product(TESTS, PROCESSES, SIZES), SEED)]


def replications(test, process):
    """More where a union's power is judged, and for the walk by which it is adjusted."""
    linear = process.startswith(("random walk,", "long memory"))
    judged = {
        "joint_unit_root": not linear and "differences" not in process,
        "joint_linearity": not linear and not process.startswith("AR"),
    }
    return 1_000 if judged.get(test) else 200


def run(seed, test, process, nobs):
    rng, found = np.random.default_rng(seed), []
    for _ in range(replications(test, process)):
        result = getattr(nt, test)(
            PROCESSES[process].sample(nobs, rng=rng), bootstrap=DRAWS, rng=rng
        )
        members = {name: p for name, p in result.components.items() if name != "d"}
        found.append({"joint": result.pvalue, **members})
    return pd.DataFrame(found)


def shares(pvalues):
    """The share that rejects at each attainable level, from zero up."""
    counts = np.bincount(np.rint(pvalues * (DRAWS + 1)).astype(int), minlength=DRAWS + 2)
    return counts.cumsum() / len(pvalues)


def rows():
    walks = {}
    for (seed, test, process, nobs), found in outcomes(run, CELLS):
        for member, pvalues in found.items():
            sizes = walks.setdefault((test, member, nobs), shares(pvalues))  # the walk comes first
            yield {
                "test": test,
                "member": member,
                "process": process,
                "T": nobs,
                "rate": (pvalues <= 0.05).mean(),
                "adjusted": np.interp(0.05, sizes, shares(pvalues)),
                "reps": len(found),
                "seed": seed,
            }
