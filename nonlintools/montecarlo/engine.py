"""Draw series in batches and run tests on them, on any executor."""

import functools
import inspect
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from tqdm import tqdm

from .._core.batches import Batch, batches, in_order
from .._core.jit import Floats
from .._core.options import bootstrap_draws
from .._core.procedure import DEGENERATE, LIBRARY_TESTS, STATISTIC, Procedure
from ..dgp import Process

# What runs on a batch: from series and a random stream to an array with a row for each series.
Measure = Callable[[Floats, np.random.Generator], Floats]

_BATCHES_PER_MESSAGE = 20  # for another process, so that sending a task costs little beside it


@dataclass(frozen=True)
class Rows:
    """A procedure's whole output."""

    procedure: Procedure

    def __call__(self, series: Floats, rng: np.random.Generator) -> Floats:
        return self.procedure.compute(series)


@dataclass(frozen=True)
class Compiled:
    """A library test's statistic and p-value."""

    procedure: Procedure
    draws: int

    def __call__(self, series: Floats, rng: np.random.Generator) -> Floats:
        rows = self.procedure.compute(series)
        if np.isnan(rows[:, STATISTIC]).any():
            return rows[:, :2]
        if not self.draws:
            return np.column_stack([rows[:, STATISTIC], self.procedure.pvalues(rows)])
        for y, row in zip(series, rows, strict=True):
            row[1] = self.procedure.bootstrapped(y, row, self.draws, rng).pvalue(row[STATISTIC])
        return rows[:, :2]


@dataclass(frozen=True)
class OneByOne:
    """Any other function's statistic, and its p-value if it has one."""

    function: Callable[[Floats], Any]

    def __call__(self, series: Floats, rng: np.random.Generator) -> Floats:
        out = np.empty((len(series), 2))
        for i, y in enumerate(series):
            result = self.function(y.copy())  # a copy: the next test must see the same series
            try:
                out[i, 0] = float(getattr(result, "statistic", result))
                out[i, 1] = float(getattr(result, "pvalue", np.nan))
            except (TypeError, ValueError):
                raise ValueError(
                    "A test must return a number, or an object with a statistic and a pvalue, "
                    f"but one returned a {type(result).__name__}. Wrap it in a function that does."
                ) from None
        return out


def measure_for(test: Callable[..., Any], nobs: int) -> Compiled | OneByOne:
    """Send a library test, or a partial of one, down the compiled path."""
    function: Any = test
    keywords: dict[str, Any] = {}
    while isinstance(function, functools.partial) and not function.args:
        function, keywords = function.func, function.keywords | keywords
    if not (inspect.isfunction(function) and function in LIBRARY_TESTS):
        return OneByOne(test)
    try:
        bound = inspect.signature(function).bind(None, **keywords)
    except TypeError as error:
        raise ValueError(
            f"{function.__name__}: {error}. Set a test's options with functools.partial."
        ) from None
    bound.apply_defaults()
    options = {name: value for name, value in bound.arguments.items() if name not in ("y", "rng")}
    draws = bootstrap_draws(options.pop("bootstrap", 0))
    return Compiled(LIBRARY_TESTS[function].configure(nobs, **options), draws)


@dataclass(frozen=True)
class Job:
    """Everything but the batch: what a worker needs."""

    process: Process
    measures: Mapping[Any, Measure]
    nobs: int

    def run(self, batch: Batch) -> list[Floats]:
        rng = batch.generator()
        series = self.process.sample(self.nobs, batch.size, rng)
        after_drawing, outputs = rng.bit_generator.state, []
        for name, measure in self.measures.items():
            rng.bit_generator.state = after_drawing  # no test's draws depend on its companions
            out = measure(series, rng)
            if not np.isfinite(out[:, STATISTIC]).all():
                failed = batch.start + int(np.argmin(np.isfinite(out[:, STATISTIC])))
                why = "the function returned NaN or infinity."
                if not isinstance(measure, OneByOne):
                    why = f"either the process is explosive, or {DEGENERATE}"
                raise ValueError(f"The test {name!r} fails on replication {failed}: {why}")
            outputs.append(out)
        return outputs

    def __call__(self, group: list[Batch]) -> list[tuple[Batch, list[Floats]]]:
        return [(batch, self.run(batch)) for batch in group]


def check_executor(executor: object) -> None:
    if executor is not None and not isinstance(executor, Executor):
        raise ValueError(
            "executor must be a concurrent.futures.Executor. For Dask, pass client.get_executor()."
        )


def _groups(work: Iterator[Batch], size: int) -> Iterator[list[Batch]]:
    while group := list(islice(work, size)):
        yield group


def collect(
    job: Job,
    reps: int,
    root: np.random.SeedSequence,
    executor: Executor | None = None,
    progress: bool | None = False,
) -> dict[Any, Floats]:
    """Each measure's output for all replications, in order.

    With `progress` None, a bar appears after two seconds, in a terminal or a notebook.
    """
    work = batches(root, reps, job.nobs)
    measures = job.measures.values()
    slow = any(isinstance(m, OneByOne) or getattr(m, "draws", 0) for m in measures)
    if executor is None and any(isinstance(measure, OneByOne) for measure in measures):
        outcomes = map(job, _groups(work, 1))  # the function may not be safe to share
    else:
        local = executor is None or isinstance(executor, ThreadPoolExecutor)
        size = 1 if local or slow else min(_BATCHES_PER_MESSAGE, 1 + reps * job.nobs // 2_000_000)
        outcomes = in_order(job, _groups(work, size), executor)  # type: ignore[assignment]
    results: dict[Any, Floats] = {}
    with progress_bar(reps, progress) as bar:
        for outcome in outcomes:
            for batch, outputs in outcome:
                for name, out in zip(job.measures, outputs, strict=True):
                    if name not in results:
                        results[name] = np.empty((reps, out.shape[1]))
                    results[name][batch.start : batch.stop] = out
                bar.update(batch.size)
    return results


def progress_bar(reps: int, progress: bool | None) -> tqdm:
    watched = "ipykernel" in sys.modules and not os.environ.get("NONLINTOOLS_QUIET")
    hidden = (False if watched else None) if progress is None else not progress
    delay = 2 if progress is None else 0
    return tqdm(
        total=reps, unit=" series", unit_scale=True, delay=delay, disable=hidden, leave=False
    )
