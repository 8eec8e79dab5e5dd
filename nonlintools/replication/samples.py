"""The papers' own samples, which are not ours to distribute. The book's data page lists them."""

import os
from functools import lru_cache
from pathlib import Path

import pandas as pd

VARIABLE = "NONLINTOOLS_DATA"


class MissingDataError(ValueError):
    """The folder with the papers' samples is not at hand."""


@lru_cache(maxsize=16)
def _read(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, index_col="date", parse_dates=True)


def sample(name: str) -> pd.DataFrame:
    """One file from the folder that NONLINTOOLS_DATA names."""
    folder = os.environ.get(VARIABLE)
    if not folder or not (path := Path(folder, f"{name}.csv")).is_file():
        raise MissingDataError(
            f"This table needs the paper's sample, {name}.csv. Set {VARIABLE} to the folder that "
            "holds it (the book's data page gives the sources), or read the stored results."
        )
    return _read(path.resolve())
