"""How long a user waits for a null distribution, and for Ctrl-C."""

import signal
import subprocess
import sys
import tempfile
import time
import timeit
from functools import partial
from pathlib import Path
from unittest import mock

import nonlintools as nt
from nonlintools._procedures import simulated
from scripts.studies.on_demand import UNUSUAL


def waits():
    """The first call with unusual options, once its kernels are compiled."""
    for name, test in UNUSUAL.items():
        times = []
        for y in (nt.dgp.RandomWalk().sample(nobs, rng=0) for nobs in (300, 2_000)):
            test(y, bootstrap=99)
            with (
                tempfile.TemporaryDirectory() as empty,
                mock.patch.object(simulated, "cache_folder", partial(Path, empty)),
            ):
                times.append(timeit.timeit(partial(test, y), number=1))
        yield name, "{:.1f} s at T = 300, {:.1f} s at 2,000 (target 5 s)".format(*times)


def interruption():
    work = {
        "bootstraps": "nt.simulate(walk, partial(nt.hlx, bootstrap=999), 300, 10**6)",
        "500 lags": "nt.adf(walk.sample(2000), lags=500)",
    }
    start = (
        "import nonlintools as nt; from functools import partial; walk = nt.dgp.RandomWalk();"
        "nt.hlx(walk.sample(99), bootstrap=99); print(flush=True);"
    )
    for name, code in work.items():
        command = [sys.executable, "-c", start + code]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
            child.stdout.readline()
            time.sleep(2)
            child.send_signal(signal.SIGINT)
            yield f"Ctrl-C, {name}", f"{timeit.timeit(child.wait, number=1):.2f} s (target 1 s)"
