"""How a published figure is declared: as the experiment or computation that should give it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any, NamedTuple

from .._procedures.procedure import Procedure
from .._runtime.jit import Floats
from ..dgp import Process
from ..montecarlo.engine import Measure, Rows

Row = Mapping[str, Any]


class Statistic(NamedTuple):
    """What to run on each series, how to read its output, and the tail in which it rejects."""

    measure: Measure
    read: Callable[[Floats], Floats] = itemgetter((slice(None), 0))
    sign: int = 1


def part(procedure: Procedure, name: str = "statistic") -> Statistic:
    """A library test's statistic, or one of its parts."""
    column = itemgetter((slice(None), procedure.column(name)))
    return Statistic(Rows(procedure), column, procedure.sign)


class Design(NamedTuple):
    """Cells with one design share their series. `copy` tells independent runs of it apart."""

    process: Process
    nobs: int
    copy: int = 0


class Rejections(NamedTuple):
    """The share of series whose statistic lies beyond a critical value, times `factor`."""

    design: Design
    statistic: Statistic
    critical: float
    factor: float = 1.0


class Quantile(NamedTuple):
    """The critical value at a level."""

    design: Design
    statistic: Statistic
    level: float


class Figure(NamedTuple):
    """A statistic computed from data, and the critical values that earn it the paper's stars.

    Negative critical values reject below. `solved` marks a cell from which a constant was found.
    """

    value: float
    critical: tuple[float, ...]
    solved: bool = False

    def stars(self, value: float) -> int:
        return sum(value < c if c < 0 else value > c for c in self.critical)


class NoData(NamedTuple):
    """Why the data allow no figure."""

    reason: str


Recipe = Rejections | Quantile | Figure | NoData


class Alternative(NamedTuple):
    """The recipe under a convention that departs from the text.

    Cells with the same `cause` form a block. `fitted_on` marks those to which it was fitted.
    """

    cause: str
    recipe: Recipe
    fitted_on: bool = False


@dataclass(frozen=True)
class Table:
    """A published table. `reps` is the paper's count, and zero for an application.

    `recipe` may fill a gap in the paper's text, but contradicts nothing in it. `note` says what is
    known about a cell that misses both so and under its alternative.
    """

    title: str
    reps: int
    recipe: Callable[[Row], Recipe]
    alternative: Callable[[Row], Alternative | None] = field(default=lambda row: None)
    note: Callable[[Row], str] = field(default=lambda row: "")
