"""The audit: does each simulated p-value hold its level under its own Gaussian null?

No seed, sample size or d here was used to fit the response surfaces.
"""

from functools import partial
from itertools import product

import nonlintools as nt

SEED = 77_001
SIZES = {51: 200_000, 83: 200_000, 170: 200_000, 420: 200_000, 1_300: 150_000}
TRENDS = ("n", "c", "ct")
ALTERNATIVES = ("star2", "setar1", "setar2", "setar3")


def unit_root_tests(nobs):
    long = nobs > 200
    for lags in (0, 2, 7, "aic", "bic", "t-stat") if nobs < 1_000 else (1, "bic"):
        for test, trend in product((nt.adf, nt.kss, nt.kruse), TRENDS):
            yield partial(test, trend=trend, lags=lags)
        for k, zero_root in product((1, 3, 5) if long else range(1, 6), (False, True)):
            yield partial(nt.k_estar, k=k, zero_root=zero_root, lags=lags)
    if not long:  # these distributions are simulated on demand
        yield partial(nt.adf, lags=[1, 4])
        yield partial(nt.kruse, lags="aic", max_lags=4)
        yield partial(nt.kss, delay=3, lags=1)
        yield partial(nt.k_estar, k=2, delay=range(1, 5), lags="prune", max_lags=4)


def memory_tests(nobs, d):
    test, on_surface = partial(nt.long_memory, d=d), d <= 0.95
    trends = ("c",) if not on_surface else TRENDS if nobs < 200 else ("c", "ct")
    for against, trend in product(ALTERNATIVES, trends):
        yield partial(test, against=against, trend=trend, lags=0)
    if d == 0.75 and nobs < 200:
        for summary in ("avg", "sup"):
            yield partial(test, against="setar3", summary=summary, lags=0)
        yield partial(test, against="star1", lags=0)
        yield partial(test, against="star2", lags=2)
        yield partial(test, against="setar2", lags="bic")


def experiments():
    for nobs in SIZES:
        yield nt.dgp.RandomWalk(), nobs, list(unit_root_tests(nobs))
        for d in (0.53, 0.75, 0.94, 0.99)[: 4 if nobs < 200 else 3]:
            yield nt.dgp.ARFI(d), nobs, list(memory_tests(nobs, d))


def rows():
    for seed, (process, nobs, tests) in enumerate(experiments(), SEED):
        run = nt.simulate(
            process, dict(enumerate(tests)), nobs, SIZES[nobs], rng=seed, progress=False
        )
        for level in (0.01, 0.05, 0.10):
            for test, rate in zip(tests, run.rejection_rate(level), strict=True):
                chosen = isinstance(test.keywords["lags"], str)
                yield {
                    "test": test.func.__name__,
                    "options": ", ".join(
                        f"{name}={value}" for name, value in test.keywords.items()
                    ),
                    "lags": "chosen" if chosen else "fixed",
                    "T": nobs,
                    "level": level,
                    "rate": rate,
                    "holds": abs(rate / level - 1) <= (0.2 if chosen else 0.1) + 1e-9,
                    "reps": SIZES[nobs],
                    "seed": seed,
                }
