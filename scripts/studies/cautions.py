"""Does the verdict warn when it should, and only then? No seed here was used to design it.

`cautioned` is the share of series with any caution. `unwarned` is the share in which some test
rejects a true null and there is none, and `worst_test` the largest such share for one test.
"""

from itertools import product

import numpy as np
import pandas as pd

import nonlintools as nt
from nonlintools._checks.series import check_series
from nonlintools._verdict.cautions import hazards_of

from ._cells import DRAWS, SIZES, outcomes
from ._designs import ADDED, draw

SEED, REPS = 85_001, 1_000
DESIGNS = [
    *product(["walk", "AR(0.8)"], ADDED),
    *product(["walk, drift 0.1", "walk, drift 0.5", "walk, MA(−0.8)"], ["nothing"]),
]
CELLS = [(seed, *d, nobs) for seed, (d, nobs) in enumerate(product(DESIGNS, SIZES), SEED)]


def run(seed, dynamics, added, nobs):
    rng, found = np.random.default_rng(seed), []
    true = ["linearity", "long_memory", *["unit_root"] * dynamics.startswith("walk")]
    for _ in range(REPS):
        y, own_seed = draw(dynamics, "Gaussian", added, nobs, rng), int(rng.integers(2**32))
        # A hazard always brings a caution, so then the bootstraps can be spared.
        result = None
        if not hazards_of(check_series(y), "c"):
            result = nt.verdict(y, bootstrap=DRAWS, rng=own_seed)
        cautioned = result is None or bool(result.cautions)
        unwarned = {null: not cautioned and getattr(result, null).reject() for null in true}
        found.append({"cautioned": cautioned, **unwarned})
    return pd.DataFrame(found)


def rows():
    for (seed, dynamics, added, nobs), found in outcomes(run, CELLS):
        unwarned = found.drop(columns="cautioned")
        yield {
            "dynamics": dynamics,
            "added": added,
            "T": nobs,
            "cautioned": found["cautioned"].mean(),
            "unwarned": unwarned.any(axis=1).mean(),
            "worst_test": unwarned.mean().max(),
            "reps": REPS,
            "seed": seed,
        }
