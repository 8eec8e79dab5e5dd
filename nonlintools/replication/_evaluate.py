"""Run a table's recipes, and judge each figure against the printed one."""

import math
import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._core.jit import Floats
from ..montecarlo.engine import Job, collect, progress_bar
from ._recipes import Design, Figure, NoData, Quantile, Recipe, Rejections, Table

AGREES, EXPLAINED, UNEXPLAINED, NO_DATA = STATUSES = (
    "agrees",
    "explained",
    "unexplained",
    "no data",
)


class Printed(NamedTuple):
    """A published figure, and half a unit of its last digit."""

    value: float
    rounding: float


class Outcome(NamedTuple):
    """Our figure. For a critical value, `tail` is the printed one's tail probability."""

    value: float = math.nan
    se: float = math.nan
    agrees: bool = False
    tail: float = math.nan


def shares_agree(ours: float, theirs: float, rounding: float, reps: int, their_reps: int) -> bool:
    """Whether two shares lie within three pooled standard errors, beyond rounding."""
    pooled = min((ours * reps + theirs * their_reps) / (reps + their_reps), 1.0)
    error = math.sqrt(pooled * (1 - pooled) * (1 / reps + 1 / their_reps))
    return abs(ours - theirs) - rounding <= 3 * error + 1e-12


def _rate(recipe: Rejections, draws: Floats, printed: Printed, their_reps: int) -> Outcome:
    sign, factor, reps = recipe.statistic.sign, recipe.factor, len(draws)
    rate = float(np.mean(sign * draws > sign * recipe.critical))
    agrees = shares_agree(rate, printed.value / factor, printed.rounding / factor, reps, their_reps)
    return Outcome(factor * rate, factor * math.sqrt(rate * (1 - rate) / reps), agrees)


def _quantile(recipe: Quantile, draws: Floats, printed: Printed, their_reps: int) -> Outcome:
    level, reps = recipe.level, len(draws)
    spread = math.sqrt(level * (1 - level) / reps)
    low, value, high = np.quantile(draws, np.clip(1 - level + spread * np.array([-2, 0, 2]), 0, 1))
    least, tail, most = (np.mean(draws > printed.value + k * printed.rounding) for k in (1, 0, -1))
    nearest = float(np.clip(level, least, most))
    agrees = shares_agree(nearest, level, 0.0, reps, their_reps)
    return Outcome(float(value), float(high - low) / 4, agrees, float(tail))


def _seed(root: np.random.SeedSequence, design: Design) -> np.random.SeedSequence:
    """A design's stream depends on nothing but the seed and the design itself."""
    key = zlib.crc32(repr(tuple(design)).encode())
    return np.random.SeedSequence(root.entropy, spawn_key=(*root.spawn_key, key))


def _outcomes(
    tasks: Sequence[tuple[Recipe, Printed]],
    reps: int,
    their_reps: int,
    root: np.random.SeedSequence,
    executor: Executor | None,
) -> Iterator[tuple[int, Outcome]]:
    designs: dict[Design, list[tuple[int, Rejections | Quantile]]] = defaultdict(list)
    for i, (recipe, printed) in enumerate(tasks):
        if isinstance(recipe, Figure):
            close = abs(recipe.value - printed.value) <= printed.rounding
            yield i, Outcome(float(recipe.value), 0.0, bool(close))
        elif not isinstance(recipe, NoData):
            designs[recipe.design].append((i, recipe))
    with progress_bar(reps * len(designs), None) as bar:
        for design, cells in designs.items():
            measures = {cell.statistic.measure: cell.statistic.measure for _, cell in cells}
            job = Job(design.process, measures, design.nobs)
            rows = collect(job, reps, _seed(root, design), executor)
            for i, cell in cells:
                draws = cell.statistic.read(rows[cell.statistic.measure])
                if isinstance(cell, Rejections):
                    yield i, _rate(cell, draws, tasks[i][1], their_reps)
                else:
                    yield i, _quantile(cell, draws, tasks[i][1], their_reps)
            bar.update(reps)


def evaluate(
    table: Table,
    published: pd.DataFrame,
    reps: int,
    root: np.random.SeedSequence,
    executor: Executor | None = None,
    nobs: int | None = None,
) -> pd.DataFrame:
    """Replicate the rows of `published`, whose values are text, as printed."""
    keys = published.drop(columns="value")
    rows: list[dict[str, Any]] = keys.to_dict("records")
    digits = [len(text.partition(".")[2]) for text in published["value"]]
    # A rate printed as 1 is rounded like its neighbours.
    digits = [max(digits)] * len(digits) if table.reps else digits
    printed = [
        Printed(float(v), 0.5 / 10**d) for v, d in zip(published["value"], digits, strict=True)
    ]
    settings = {} if nobs is None else {"T": nobs}
    recipes = [table.recipe(row | settings) for row in rows]
    others = {
        i: entry for i, row in enumerate(rows) if (entry := table.alternative(row | settings))
    }
    tasks = [
        *zip(recipes, printed, strict=True),
        *((o.recipe, printed[i]) for i, o in others.items()),
    ]
    found = dict(_outcomes(tasks, reps, table.reps, root, executor))
    second = {i: found[len(rows) + place] for place, i in enumerate(others)}
    records = []
    for i, recipe in enumerate(recipes):
        ours, other = found.get(i, Outcome()), second.get(i, Outcome())
        status = AGREES if ours.agrees else EXPLAINED if other.agrees else UNEXPLAINED
        note = table.note(rows[i]) if status == UNEXPLAINED else ""
        if isinstance(recipe, NoData):
            status, note = NO_DATA, recipe.reason
        records.append(
            {
                "published": printed[i].value,
                "replicated": ours.value,
                "se": ours.se,
                "agrees": ours.agrees,
                "status": status,
                "tail": ours.tail,
                "alternative": other.value,
                "alternative_agrees": other.agrees,
                "cause": others[i].cause if i in others else "",
                "note": note,
            }
        )
    return pd.concat([keys.reset_index(drop=True), pd.DataFrame(records)], axis=1)
