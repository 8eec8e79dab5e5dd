"""The level of p-values whose null distribution is simulated on the spot, from fewer draws."""

from functools import partial

import nonlintools as nt

SEED, SIZES = 86_001, {300: 40_000, 2_000: 20_000}
UNUSUAL = {
    "own max_lags": partial(nt.kruse, max_lags=8),
    "lags=[1, 12]": partial(nt.kruse, lags=[1, 12]),
    "pruned lags": partial(nt.kruse, lags="prune"),
    "delay=2": partial(nt.kss, delay=2),
    "STAR2, BIC lags": partial(nt.long_memory, d=0.8, lags="bic"),
    "SETAR3, four lags": partial(nt.long_memory, d=0.8, lags=4, against="setar3"),
    "F2, twelve delays": partial(nt.k_estar, k=2, delay=range(1, 13)),
}


def rows():
    for seed, (nobs, reps) in enumerate(SIZES.items(), SEED):
        for process in (nt.dgp.RandomWalk(), nt.dgp.ARFI(0.8)):
            fractional = isinstance(process, nt.dgp.ARFI)
            tests = {name: t for name, t in UNUSUAL.items() if ("d" in t.keywords) == fractional}
            run = nt.simulate(process, tests, nobs, reps, rng=seed, progress=False)
            for name, rate in run.rejection_rate().items():
                yield {"options": name, "T": nobs, "rate": rate, "reps": reps, "seed": seed}
