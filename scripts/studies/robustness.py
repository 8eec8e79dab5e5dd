"""How often each test, with its default options, rejects a true null when life is less tidy."""

from functools import partial

import nonlintools as nt
from nonlintools import dgp

SEED = 78_001
# The sample size, the moving-average coefficient, the shocks and the bootstrap's draws.
SETTINGS = {
    "T = 30": (30, 0, dgp.Normal(), 0),
    "T = 50": (50, 0, dgp.Normal(), 0),
    "T = 250": (250, 0, dgp.Normal(), 0),
    "MA +0.5": (250, 0.5, dgp.Normal(), 0),
    "MA −0.5": (250, -0.5, dgp.Normal(), 0),
    "MA −0.8": (250, -0.8, dgp.Normal(), 0),
    "t(3)": (250, 0, dgp.StudentT(3), 0),
    "GARCH": (250, 0, dgp.GARCH(), 0),
    "GARCH, bootstrap": (250, 0, dgp.GARCH(), 199),
    "T = 50, bootstrap": (50, 0, dgp.Normal(), 199),
}
UNIT_ROOT = {"ADF": nt.adf, "KSS": nt.kss, "Kruse": nt.kruse, "F2": partial(nt.k_estar, k=2)}
LINEARITY = {
    "Teräsvirta": nt.terasvirta,
    "Harvey-Leybourne": nt.harvey_leybourne,
    "HLX": nt.hlx,
    "Kruse-Sandberg": nt.kruse_sandberg,
    "Kruse-Sandberg, robust": partial(nt.kruse_sandberg, robust=True),
}
MEMORY = {
    "STAR2": partial(nt.long_memory, d=0.7),
    "STAR2, BIC lags": partial(nt.long_memory, d=0.7, lags="bic"),
    "SETAR3": partial(nt.long_memory, d=0.7, against="setar3"),
}


def experiments():
    for setting, (nobs, ma, shocks, draws) in SETTINGS.items():
        inverted = [-((-ma) ** j) for j in range(1, 41)] if ma else ()  # the MA(1) as a long AR
        for null, process, tests in [
            ("random walk", dgp.ARIMA(d=1, ma=ma, shocks=shocks), UNIT_ROOT | LINEARITY),
            ("AR, root 0.9", dgp.ARIMA(0.9, ma=ma, shocks=shocks), LINEARITY | {"HML": nt.hml}),
            ("long memory, d = 0.7", dgp.ARFI(0.7, inverted, shocks=shocks), MEMORY),
        ]:
            if draws:
                tests = {n: partial(t, bootstrap=draws) for n, t in tests.items() if n != "HML"}
            yield setting, null, process, tests, nobs, 2_000 if draws else 20_000


def rows():
    for seed, (setting, null, process, tests, nobs, reps) in enumerate(experiments(), SEED):
        run = nt.simulate(process, tests, nobs, reps, rng=seed, progress=False)
        for test, rate in run.rejection_rate().items():
            where = {"setting": setting, "null": null, "test": test}
            yield where | {"rate": rate, "reps": reps, "seed": seed}
