"""The wild bootstrap on the designs of Kruse and Sandberg's Tables 3 to 5, with one lag."""

from functools import partial
from itertools import product

import nonlintools as nt
from nonlintools import dgp

SEED, DRAWS = 79_001, 199
TESTS = {
    "HLX": partial(nt.hlx, lags=1),
    "Kruse-Sandberg": partial(nt.kruse_sandberg, lags=1),
}
ALTERNATIVES = {
    "STAR": (0.3, 0.9, 0.3, 0.9),
    "TV-AR": (0.3, 0.3, 0.7, 0.7),
    "TV-STAR": (0.1, 0.5, 0.5, 0.9),
}


def experiments():
    for phi, rho, nobs in product((-0.5, 0, 0.5), (0, 0.8, 0.9, 1), (150, 300, 500)):
        process = dgp.ARIMA(ar=(rho + phi, -phi), shocks=dgp.GARCH())
        yield "size", f"φ = {phi}, ρ = {rho}", "GARCH", process, nobs, 5_000
    for (name, roots), order, shocks in product(
        ALTERNATIVES.items(), (0, 1), (dgp.Normal(), dgp.GARCH())
    ):
        process = dgp.TVSTAR(*roots, shocks=shocks, differences=bool(order))
        yield "power", f"{name}, I({order})", type(shocks).__name__, process, 300, 2_000


def rows():
    tests = {
        (name, draws): partial(test, bootstrap=draws)
        for name, test in TESTS.items()
        for draws in (0, DRAWS)
    }
    for seed, (kind, design, shocks, process, nobs, reps) in enumerate(experiments(), SEED):
        run = nt.simulate(process, tests, nobs, reps, rng=seed, progress=False)
        for (test, draws), rate in run.rejection_rate().items():
            where = {"kind": kind, "design": design, "shocks": shocks, "T": nobs, "test": test}
            yield where | {"draws": draws, "rate": rate, "reps": reps, "seed": seed}
