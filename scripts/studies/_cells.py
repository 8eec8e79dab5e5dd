"""Run a long study's cells on all cores. If NONLINTOOLS_RESUME names a folder, keep them there."""

import os
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import pandas as pd

from nonlintools._runtime.files import write_atomically
from nonlintools._runtime.threads import cores

SIZES, DRAWS = (100, 250, 1_000), 99


def kept(run, cell):
    """The frame that `run` gives for a cell, whose first entry is its seed."""
    if not (folder := os.environ.get("NONLINTOOLS_RESUME")):
        return run(*cell)
    path = Path(folder, f"{cell[0]}.csv")
    if not path.exists():
        write_atomically(path, run(*cell).to_csv(index=False), replace=True)
    return pd.read_csv(path)


def outcomes(run, cells):
    with ProcessPoolExecutor(cores(), get_context("spawn")) as pool:
        yield from zip(cells, pool.map(partial(kept, run), cells), strict=True)
