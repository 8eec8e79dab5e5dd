"""The audit: does each simulated p-value hold its level under its own Gaussian null?

No seed, sample size or d here was used to fit the response surfaces.
"""

from functools import partial

import nonlintools as nt
from nonlintools._procedures.record import records

SEED = 77_001
SIZES = {51: 200_000, 83: 200_000, 170: 200_000, 420: 200_000, 1_300: 150_000}


def experiments():
    """Tests with the same null share their series."""
    for nobs in SIZES:
        nulls = {}
        for test in records().values():
            for options in test.tables.audited(nobs) if test.tables else ():
                process = test.configure(nobs, **options).null_process()
                nulls.setdefault(process, []).append(partial(test.function, **options))
        for process, tests in nulls.items():
            yield process, nobs, tests


def spelt_out(test):
    return ", ".join(f"{name}={value}" for name, value in test.keywords.items())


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
                    "options": spelt_out(test),
                    "lags": "chosen" if chosen else "fixed",
                    "T": nobs,
                    "level": level,
                    "rate": rate,
                    "holds": abs(rate / level - 1) <= (0.2 if chosen else 0.1) + 1e-9,
                    "reps": SIZES[nobs],
                    "seed": seed,
                }
