"""`simulate` and its result."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._checks.options import (
    MAX_OBSERVATIONS,
    MAX_REPLICATIONS,
    Seed,
    seed_sequence,
    significance_level,
    whole_number,
)
from .._runtime.progress import announce
from ..dgp import Process
from .engine import Job, check_executor, collect, measure_for

Tests = Mapping[str, Callable[..., Any]] | Callable[..., Any]


@dataclass(frozen=True, eq=False, repr=False)
class Simulation:
    """The outcome of :func:`simulate`.

    Attributes
    ----------
    statistics : pandas.DataFrame
        A row for each replication and a column for each test.
    """

    statistics: pd.DataFrame
    _pvalues: pd.DataFrame
    _floors: Mapping[str, float]

    @property
    def pvalues(self) -> pd.DataFrame:
        """The p-values, arranged as `statistics`, of the tests that give one."""
        if self._pvalues.columns.empty:
            raise ValueError(
                "None of the tests returned a p-value. Compare the statistics with a critical "
                "value, or have the function return an object with a statistic and a pvalue."
            )
        return self._pvalues

    def rejection_rate(self, level: float = 0.05) -> pd.Series:
        """The share of replications in which each test that gives a p-value rejects.

        Parameters
        ----------
        level : float
            The significance level. One below the smallest p-value that a test can give is an error.
        """
        level = significance_level(level)
        for name, floor in self._floors.items():
            if level < floor:
                raise ValueError(
                    f"The p-values of {name!r} go no lower than {floor:g}, so they do not settle a "
                    f"test at level {level:g}. Use a higher level, or more bootstrap draws."
                )
        return (self.pvalues <= level).mean().rename("rejection rate")

    def standard_error(self, level: float = 0.05) -> pd.Series:
        """The Monte Carlo standard error of each rejection rate.

        Parameters
        ----------
        level : float
            The significance level.
        """
        rate = self.rejection_rate(level)
        return np.sqrt(rate * (1 - rate) / len(self.statistics)).rename("standard error")

    def __repr__(self) -> str:
        names = ", ".join(map(str, self.statistics.columns))
        return f"<Simulation: {len(self.statistics):,} replications of {names}>"


def _named(tests: Any) -> Mapping[str, Callable[..., Any]]:
    if callable(tests):
        function = tests.func if isinstance(tests, functools.partial) else tests
        return {getattr(function, "__name__", "test"): tests}
    if not (isinstance(tests, Mapping) and tests and all(map(callable, tests.values()))):
        raise ValueError(
            'tests must be a function, or a dict of them such as {"tau": nonlintools.kruse}.'
        )
    return tests


def simulate(
    process: Process,
    tests: Tests,
    nobs: int,
    reps: int = 10_000,
    *,
    rng: Seed = None,
    executor: Executor | None = None,
    progress: bool | None = None,
) -> Simulation:
    """Run tests on many series drawn from a process.

    Parameters
    ----------
    process : dgp.Process
        The data-generating process.
    tests : dict of functions, or one function
        The library's tests, and ``functools.partial`` of them, run compiled on whole batches; a
        bootstrap then takes its seeds from `rng`. Any other function is called on one series at
        a time, and returns a number or an object with ``statistic`` and ``pvalue``.
    nobs : int
        The length of each series.
    reps : int
        The number of series.
    rng : int or numpy.random.Generator, optional
        The seed. The results do not depend on the executor or on the number of cores.
    executor : concurrent.futures.Executor, optional
        Where to run. The default is a thread for each core, or the calling thread if a test is
        not the library's. Dask's ``client.get_executor()`` uses a cluster.
    progress : bool, optional
        Whether to show a progress bar. By default one appears after two seconds, in a terminal
        or a notebook.

    Returns
    -------
    Simulation

    Raises
    ------
    ValueError
        If the process explodes or a test fails on any series. No replication is dropped.

    Examples
    --------
    >>> from functools import partial
    >>> import nonlintools as nt
    >>> tests = {"tau": partial(nt.kruse, lags=0)}
    >>> run = nt.simulate(nt.dgp.RandomWalk(), tests, nobs=300, reps=20_000, rng=0)
    >>> float(run.rejection_rate(0.05)["tau"].round(2))
    0.05
    """
    if not isinstance(process, Process):
        raise ValueError(
            f"process must be a process such as nonlintools.dgp.RandomWalk(), not {process!r}."
        )
    check_executor(executor)
    nobs = whole_number("nobs", nobs, 1, MAX_OBSERVATIONS)
    reps = whole_number("reps", reps, 1, MAX_REPLICATIONS)
    measures = {name: measure_for(test, nobs) for name, test in _named(tests).items()}
    if executor is None and progress is not False:
        seconds = reps * sum(measure.cost() for measure in measures.values())
        announce("this simulation", seconds, "Fewer replications or draws would be quicker.")
    results = collect(Job(process, measures, nobs), reps, seed_sequence(rng), executor, progress)
    pvalues, floors = {}, {}
    for name, out in results.items():
        missing = np.isnan(out[:, 1])
        if not missing.any():
            pvalues[name] = out[:, 1]
            if getattr(measures[name], "draws", 0) or (out[:, 1] <= out[:, 2]).any():
                floors[name] = float(out[:, 2].max())
        elif not missing.all():
            raise ValueError(
                f"The test {name!r} has no p-value in replication {missing.argmax()}, though it "
                "has in others. Make the function return one for every series."
            )
    statistics = pd.DataFrame({name: out[:, 0] for name, out in results.items()})
    return Simulation(statistics.rename_axis("replication"), pd.DataFrame(pvalues), floors)
