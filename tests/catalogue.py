"""Every public test, with options that need no simulation of a null distribution."""

from functools import partial

import nonlintools as nt

TESTS = {
    "adf": nt.adf,
    "kss": nt.kss,
    "kruse": nt.kruse,
    "k_estar": partial(nt.k_estar, k=3),
    "star": partial(nt.long_memory, d=0.8),
    "setar": partial(nt.long_memory, d=0.8, against="setar3"),
    "hml": nt.hml,
    "terasvirta": nt.terasvirta,
    "harvey_leybourne": nt.harvey_leybourne,
    "hlx": nt.hlx,
    "kruse_sandberg": nt.kruse_sandberg,
    "robust": partial(nt.kruse_sandberg, robust=True),
}
WITH_BOOTSTRAP = {name: test for name, test in TESTS.items() if name != "hml"}
WITH_LAGS = {name: test for name, test in WITH_BOOTSTRAP.items() if name != "terasvirta"}
