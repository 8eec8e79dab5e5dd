"""What all processes share: drawn parameters, burn-in, integration and the guard on explosion."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from .._checks.options import (
    MAX_OBSERVATIONS,
    MAX_REPLICATIONS,
    Seed,
    flag,
    generator,
    is_list,
    real_number,
    whole_number,
)
from .._runtime.jit import Floats, kernel
from .._runtime.threads import checkpoint
from ._shocks import Normal, Shocks, check_shocks, draw_shocks

_MOST_VALUES = 500_000_000  # 4 GB
_PIECE = 2_000_000
_EXPLODED = 1e12  # this many times the shocks' size, a series has all but lost them in rounding


@dataclass(frozen=True)
class Uniform:
    """A parameter that is drawn between `low` and `high`, afresh for each series."""

    low: float
    high: float

    def __post_init__(self) -> None:
        if real_number("low", self.low) > real_number("high", self.high):
            raise ValueError(f"low ({self.low}) is above high ({self.high}). Swap them.")


Parameter = float | Uniform


def ends(value: Parameter) -> tuple[float, float]:
    """The lowest and highest values that a parameter can take."""
    return (value.low, value.high) if isinstance(value, Uniform) else (value, value)


def draw(rng: np.random.Generator, reps: int, *parameters: Parameter) -> Floats:
    """The parameters of each series: a row for a series, a column for a parameter."""
    values = np.empty((reps, len(parameters)))
    for j, value in enumerate(parameters):
        values[:, j] = rng.uniform(*ends(value), reps) if isinstance(value, Uniform) else value
    return values


@kernel
def accumulate(batch: Floats) -> None:
    """Replace each row by its running sum."""
    for i in range(0, len(batch), 2):  # two at a time, since each sum waits for the last
        one, other, first, second = batch[i], batch[min(i + 1, len(batch) - 1)], 0.0, 0.0
        for t in range(len(one)):
            first, second = first + one[t], second + other[t]
            one[t], other[t] = first, second


@kernel
def _within(values: Floats, limit: float) -> bool:
    count = 0
    for t in range(len(values)):
        count += abs(values[t]) < limit
    return count == len(values)


@dataclass(frozen=True, kw_only=True)
class Process(ABC):
    """The options and the method that every process has. A process starts from zero.

    Parameters
    ----------
    shocks : Normal, StudentT, ChiSquared or GARCH
        The distribution of ε; standard normal by default.
    burn : int
        The number of initial observations to generate and discard.
    differences : bool
        If true, the process describes Δy, and its running sum is returned.
    """

    shocks: Shocks = field(default=Normal())
    burn: int = 0
    differences: bool = False

    def __post_init__(self) -> None:
        check_shocks("shocks", self.shocks)
        whole_number("burn", self.burn, 0, MAX_OBSERVATIONS)
        flag("differences", self.differences)
        self._check()

    @abstractmethod
    def _check(self) -> None:
        """Validate the process' own parameters."""

    @abstractmethod
    def _filter(self, shocks: Floats, rng: np.random.Generator) -> Floats:
        """Turn shocks into series, in place if that suits."""

    def _scalars(self, *names: str, low: float = -math.inf, high: float = math.inf) -> None:
        for name in names:
            for end in ends(getattr(self, name)):
                real_number(name, end, low, high)

    def _sequence(self, name: str) -> tuple[Parameter, ...]:
        """Check a parameter that is one value or several, and store it as a tuple."""
        given: Any = getattr(self, name)
        values = tuple(given) if is_list(given) else (given,)
        for value in values:
            for end in ends(value):
                real_number(f"Each entry of {name}", end)
        object.__setattr__(self, name, values)
        return values

    def sample(self, nobs: int, reps: int | None = None, rng: Seed = None) -> Floats:
        """Draw one series of length `nobs` or, with `reps`, an array of shape (reps, nobs).

        A process that explodes, at any date, raises ValueError.

        Parameters
        ----------
        nobs : int
            The length of a series, after the burn-in.
        reps : int, optional
            The number of series.
        rng : int or numpy.random.Generator, optional
            The seed.
        """
        nobs = whole_number("nobs", nobs, 1, MAX_OBSERVATIONS)
        count = 1 if reps is None else whole_number("reps", reps, 1, MAX_REPLICATIONS)
        if count * (nobs + self.burn) > _MOST_VALUES:
            raise ValueError(
                f"That is more than {_MOST_VALUES:,} values at once. Use nonlintools.simulate, "
                "which draws them in batches."
            )
        stream = generator(rng)
        shocks = draw_shocks(self.shocks, stream, (count, nobs + self.burn))
        limit = _EXPLODED * np.abs(shocks[0, -32:]).max()
        with np.errstate(all="ignore"):
            y = self._filter(shocks, stream)
        if not _within(y.ravel(), limit):
            raise ValueError(
                f"{self} is explosive: its series grow until the shocks are lost in rounding. "
                "Choose parameters for which the outer regimes' roots are at most one in size."
            )
        if self.burn:
            y = np.ascontiguousarray(y[:, self.burn :])
        if self.differences:
            accumulate(y)
        return y[0] if reps is None else y


def sample_in_pieces(process: Process, nobs: int, reps: int, rng: np.random.Generator) -> Floats:
    """`process.sample`, in little memory however long the burn-in, and with the same numbers.

    Drawn parameters follow all the shocks in the stream, so a process that has any is cut up only
    if it could not be drawn whole.
    """
    length, values = nobs + process.burn, [getattr(process, f.name) for f in fields(process)]
    drawn = any(isinstance(x, Uniform) for v in values for x in (v if is_list(v) else [v]))
    if reps * length <= (_MOST_VALUES if drawn else _PIECE):
        return process.sample(nobs, reps, rng)
    step, pieces = max(1, _PIECE // length), []
    for start in range(0, reps, step):
        checkpoint()
        pieces.append(process.sample(nobs, min(step, reps - start), rng).copy())
    return np.vstack(pieces)
