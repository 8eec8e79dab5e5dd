"""Every table by paper and name, stored or run afresh."""

from __future__ import annotations

from concurrent.futures import Executor
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from .._checks.options import MAX_REPLICATIONS, Seed, one_of, seed_sequence, whole_number
from .._procedures.help import sharing
from ..montecarlo.engine import check_executor
from . import _hlx2007, _kapetanios_shin2003, _kruse2008, _kruse_sandberg2010, _vpp2009, store
from ._evaluate import evaluate
from ._recipes import Table
from .printed import published
from .standing import blocks, graded

SEED = 2026
STORED = Path(__file__).parent / "stored"
IN_TEXT = "text"  # the name under which figures from a paper's running text are kept
PAPERS = {
    "kruse2008": _kruse2008.TABLES,
    "hlx2007": _hlx2007.TABLES,
    "kruse_sandberg2010": _kruse_sandberg2010.TABLES,
    "vpp2009": _vpp2009.TABLES,
    "kapetanios_shin2003": _kapetanios_shin2003.TABLES,
}

Paper = Literal["kruse2008", "hlx2007", "kruse_sandberg2010", "vpp2009", "kapetanios_shin2003"]

on_a_table = sharing(
    """
paper : {"kruse2008", "hlx2007", "kruse_sandberg2010", "vpp2009", "kapetanios_shin2003"}
    The paper.
table : str or int
    The table's number, such as ``"4a"``. Kruse's two papers also have ``"text"``, for figures
    in their running text.
*names : str or int
    The tables' numbers, such as ``"4a"``.
details : bool
    Whether to add the diagnosis:

    - ``status``: agrees, explained (by a convention that holds), unexplained or no data.
    - ``tail``: the tail probability of a printed critical value.
    - ``alternative`` and ``alternative_agrees``: the figure under the convention that
      ``cause`` names. ``fitted_on`` says whether the convention was fitted to this cell.
    - ``note``: what is known about a miss.
    - ``standing``: for a simulated cell, as described, as run, under a fit or unexplained.
      For a cell from data, equal, close, different, no data, or solved if a constant was
      found from it; this scores ``alternative`` where there is one.
    - ``same_verdict``, for a cell from data: whether that figure earns the paper's stars.
"""
)


def find(paper: Any, table: Any) -> Table:
    names = PAPERS[one_of("paper", paper, PAPERS)]
    return names[one_of(f"table, for {paper},", str(table), names)]


def _columns(frame: pd.DataFrame, details: bool) -> pd.DataFrame:
    return frame if details else frame.loc[:, :"agrees"]


def simulated(paper: str) -> list[str]:
    return [name for name, table in PAPERS[paper].items() if table.reps]


def grade(paper: Any, fresh: dict[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """Grade a paper's fresh tables. Where a block reaches beyond them, the stored run fills it."""
    frames = [fresh[n] if n in fresh else results(paper, n, details=True) for n in simulated(paper)]
    judged = blocks(pd.concat(frames, ignore_index=True))
    return {n: graded(f, judged) if PAPERS[paper][n].reps else f for n, f in fresh.items()}


def tables() -> pd.DataFrame:
    """List the papers' tables.

    Returns
    -------
    pandas.DataFrame
        A row for each table: ``paper``, ``table``, ``title``, ``cells``, and ``reps``, the
        paper's number of replications, which is 0 for an application.

    Examples
    --------
    >>> import nonlintools as nt
    >>> listed = nt.replication.tables()
    >>> len(listed), int(listed["cells"].sum())
    (51, 5130)
    """
    rows = [
        (paper, name, table.title, len(published(paper, name)), table.reps)
        for paper, named in PAPERS.items()
        for name, table in named.items()
        if name != IN_TEXT
    ]
    return pd.DataFrame(rows, columns=["paper", "table", "title", "cells", "reps"])


@on_a_table
def results(paper: Paper, table: str | int, *, details: bool = False) -> pd.DataFrame:
    """The stored replication of a table, run with the paper's replications and seed 2026.

    Returns
    -------
    pandas.DataFrame
        A row for each cell: the columns that identify it, then ``published``, ``replicated``,
        its Monte Carlo error ``se``, and ``agrees``, all as the text describes the design. Where
        the data allow no figure, ``replicated`` is missing and the note says why.

    Examples
    --------
    >>> import nonlintools as nt
    >>> list(nt.replication.results("kruse2008", "1"))
    ['level', 'trend', 'published', 'replicated', 'se', 'agrees']
    """
    find(paper, table)
    frame = store.load(STORED, paper, str(table), len(published(paper, str(table))))
    assert frame is not None
    return _columns(frame, details)


@on_a_table
def run(
    paper: Paper,
    table: str | int,
    reps: int | None = None,
    rng: Seed = None,
    executor: Executor | None = None,
    *,
    nobs: int | None = None,
    details: bool = False,
) -> pd.DataFrame:
    """Replicate a table afresh.

    An application needs the paper's sample, in the folder that the environment variable
    ``NONLINTOOLS_DATA`` names.

    Parameters
    ----------
    reps : int, optional
        The replications of each design, from 100 up; by default the paper's number.
    rng : int or numpy.random.Generator, optional
        The seed; by default that of the stored run.
    executor : concurrent.futures.Executor, optional
        Where to run. The default is a thread for each core; Dask's ``client.get_executor()`` uses
        a cluster.
    nobs : int, optional
        For a table of critical values, the length of the series. By default it is the paper's,
        but 10,000 and not 100,000 for Kruse and Sandberg's Table 1.

    Returns
    -------
    pandas.DataFrame
        With the columns of :func:`results`. A convention that reaches into other tables is judged
        on this run together with their stored results.

    Examples
    --------
    >>> import nonlintools as nt
    >>> len(nt.replication.run("kruse2008", "3", reps=200, rng=0))
    84
    """
    declared, printed = find(paper, table), published(paper, str(table))
    check_executor(executor)
    reps = declared.reps if reps is None else whole_number("reps", reps, 100, MAX_REPLICATIONS)
    if nobs is not None:
        if "T" in printed or not declared.reps:
            raise ValueError("nobs applies only to tables of critical values. Leave it out.")
        nobs = whole_number("nobs", nobs, 40, 1_000_000)
    root = seed_sequence(SEED if rng is None else rng)
    cells = evaluate(declared, printed, reps, root, executor, nobs)
    return _columns(grade(paper, {str(table): cells})[str(table)], details)
