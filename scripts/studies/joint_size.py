"""How often each joint test rejects a true null at 5%. No seed here was used to design them."""

from itertools import product

import numpy as np
import pandas as pd

import nonlintools as nt

from ._cells import DRAWS, SIZES, outcomes
from ._designs import DYNAMICS, SHOCKS, draw

SEED, REPS = 83_001, 1_000


def nulls():
    """Each kind of shock with the plainest dynamics, each kind of dynamics, and a few mixtures."""
    walks = [name for name in DYNAMICS if name.startswith("walk,") and "0.1" not in name]
    stationary = [name for name in DYNAMICS if name.startswith("AR")]
    fractional = [name for name in DYNAMICS if name.startswith("d = ") and name != "d = 0.7"]
    mixed = [("walk, MA(−0.5)", "variance rises"), ("walk, AR(0.5)", "GARCH")]
    for test, plainest, others, mixtures in [
        ("joint_unit_root", "walk", walks, mixed),
        ("joint_linearity", "walk", walks + stationary, [mixed[0], ("AR(0.8)", "GARCH")]),
        (
            "fractional_linearity",
            "d = 0.7",
            [*fractional, "walk", "walk, AR(0.5)"],
            [("d = 0.3, AR(0.5)", "variance rises")],
        ),
    ]:
        for dynamics, shocks in [
            *product([plainest], SHOCKS),
            *product(others, ["Gaussian"]),
            *mixtures,
        ]:
            yield test, dynamics, shocks, "ct" if "drift" in dynamics else "c"


CELLS = [(seed, *null, nobs) for seed, (null, nobs) in enumerate(product(nulls(), SIZES), SEED)]


def run(seed, test, dynamics, shocks, trend, nobs):
    rng = np.random.default_rng(seed)
    series = (draw(dynamics, shocks, "nothing", nobs, rng) for _ in range(REPS))
    results = [getattr(nt, test)(y, trend=trend, bootstrap=DRAWS, rng=rng) for y in series]
    return pd.DataFrame({"pvalue": [result.pvalue for result in results]})


def rows():
    for (seed, *design), found in outcomes(run, CELLS):
        where = dict(zip(("test", "dynamics", "shocks", "trend", "T"), design, strict=True))
        yield where | {"rate": (found["pvalue"] <= 0.05).mean(), "reps": REPS, "seed": seed}
