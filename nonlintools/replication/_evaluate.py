"""Run a table's recipes, and judge each figure against the printed one."""

import math
import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import fields, is_dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._runtime.jit import Floats
from .._runtime.progress import Progress
from ..montecarlo.engine import Job, collect
from ._recipes import Design, Figure, NoData, Quantile, Recipe, Rejections, Table
from .standing import AGREES, EXPLAINED, NO_DATA, SOLVED, UNEXPLAINED, nearness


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


def _spelt_out(value: Any) -> Any:
    """Equal designs are spelt alike: 1 as 1.0, and a field at its default not at all."""
    if is_dataclass(value):
        given = [(f.name, getattr(value, f.name), f.default) for f in fields(value)]
        named = sorted((name, _spelt_out(x)) for name, x, default in given if x != default)
        return [type(value).__name__, named]
    if isinstance(value, tuple | list):
        return [_spelt_out(entry) for entry in value]
    return float(value) + 0.0


def _seed(root: np.random.SeedSequence, design: Design) -> np.random.SeedSequence:
    """A design's stream depends on nothing but the seed and the design itself."""
    key = zlib.crc32(repr(_spelt_out(design)).encode())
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
    with Progress("Replicating", reps * len(designs)) as bar:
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
            bar.advance(reps)


def _scored(figure: Figure, printed: Printed, stars: int | None) -> dict[str, Any]:
    if figure.solved:
        return {"standing": SOLVED}
    theirs = figure.stars(printed.value) if stars is None else stars
    return {
        "standing": nearness(figure.value, *printed),
        "same_verdict": figure.stars(figure.value) == theirs,
    }


def evaluate(
    table: Table,
    published: pd.DataFrame,
    reps: int,
    root: np.random.SeedSequence,
    executor: Executor | None = None,
    nobs: int | None = None,
) -> pd.DataFrame:
    """Replicate the rows of `published`, whose values are text, as printed.

    Simulated cells have yet to be `graded`, which takes the paper's other tables.
    """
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
        record = {
            "published": printed[i].value,
            "replicated": ours.value,
            "se": ours.se,
            "agrees": ours.agrees,
            "status": status,
            "tail": ours.tail,
            "alternative": other.value,
            "alternative_agrees": other.agrees,
            "cause": others[i].cause if i in others else "",
            "note": table.note(rows[i]) if status == UNEXPLAINED else "",
            "standing": "",
            "fitted_on": i in others and others[i].fitted_on,
            "same_verdict": False,
        }
        scored = others[i].recipe if i in others else recipe
        if isinstance(scored, NoData):
            record |= {"status": NO_DATA, "standing": NO_DATA, "note": scored.reason}
        elif isinstance(scored, Figure):
            record |= _scored(scored, printed[i], rows[i].get("stars"))
        records.append(record)
    frame = pd.concat([keys.reset_index(drop=True), pd.DataFrame(records)], axis=1)
    return frame.drop(columns="same_verdict") if table.reps else frame
