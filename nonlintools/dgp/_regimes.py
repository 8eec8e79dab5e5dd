"""First-order autoregressions whose root depends on the last observation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from .._runtime.jit import Floats, kernel
from ._process import Parameter, Process, draw, ends

# Each step waits for the one before, but series do not wait for each other. Advancing several
# together keeps the processor busy.
_TOGETHER = 8


@kernel
def _smooth_transition(batch: Floats, parameters: Floats, logistic: bool) -> None:
    """The columns of `parameters` are rho, phi, gamma and then the locations."""
    reps, nobs = batch.shape
    for first in range(0, reps, _TOGETHER):
        for t in range(1, nobs):
            for i in range(first, min(first + _TOGETHER, reps)):
                last, distance = batch[i, t - 1], 1.0
                for j in range(3, parameters.shape[1]):
                    distance *= last - parameters[i, j]
                if logistic:
                    weight = 2 / (1 + math.exp(-parameters[i, 2] * distance)) - 1
                else:
                    weight = 1 - math.exp(-parameters[i, 2] * distance * distance)
                batch[i, t] += (parameters[i, 0] + parameters[i, 1] * weight) * last


@dataclass(frozen=True)
class _SmoothTransition(Process):
    phi: Parameter
    gamma: Parameter
    rho: Parameter = field(default=1.0, kw_only=True)

    _logistic = False

    def _locations(self) -> tuple[Parameter, ...]:
        raise NotImplementedError

    def _check(self) -> None:
        self._scalars("rho", "phi")
        self._scalars("gamma", low=0)
        self._locations()

    def _filter(self, shocks: Floats, rng: np.random.Generator) -> Floats:
        parameters = draw(rng, len(shocks), self.rho, self.phi, self.gamma, *self._locations())
        _smooth_transition(shocks, parameters, self._logistic)
        return shocks


@dataclass(frozen=True)
class ESTAR(_SmoothTransition):
    """y_t = rho·y_{t−1} + phi·y_{t−1}·G + ε_t, with G = 1 − exp(−gamma·(y_{t−1} − c)²).

    The root is `rho` (one, by default) at `c`, and `rho + phi` far from it.
    """

    c: Parameter = 0.0

    def _locations(self) -> tuple[Parameter, ...]:
        self._scalars("c")
        return (self.c,)


@dataclass(frozen=True)
class KESTAR(_SmoothTransition):
    """As `ESTAR`, with G = 1 − exp(−gamma·Π(y_{t−1} − r)²) over the locations r in `roots`."""

    roots: Sequence[Parameter] = (0.0,)

    def _locations(self) -> tuple[Parameter, ...]:
        if not (roots := self._sequence("roots")):
            raise ValueError("roots is empty. Give at least one location, such as (0, 3).")
        return roots


@dataclass(frozen=True)
class LSTAR(_SmoothTransition):
    """y_t = rho·y_{t−1} + phi·y_{t−1}·G + ε_t, with G = 2/(1 + exp(−gamma·(y_{t−1} − c))) − 1.

    The root is `rho − phi` far below `c` and `rho + phi` far above; `rho` is zero by default.
    """

    c: Parameter = 0.0
    rho: Parameter = field(default=0.0, kw_only=True)

    _logistic = True

    def _locations(self) -> tuple[Parameter, ...]:
        self._scalars("c")
        return (self.c,)


@dataclass(frozen=True)
class LSTAR2(_SmoothTransition):
    """As `ESTAR`, with G = 2/(1 + exp(−gamma·(y_{t−1} − c1)(y_{t−1} − c2))) − 1."""

    c1: Parameter = 0.0
    c2: Parameter = 0.0

    _logistic = True

    def _locations(self) -> tuple[Parameter, ...]:
        self._scalars("c1", "c2")
        return self.c1, self.c2


@kernel
def _threshold(batch: Floats, roots: Floats, thresholds: Floats) -> None:
    for i in range(len(batch)):
        y = batch[i]
        for t in range(1, len(y)):
            regime = 0
            for threshold in thresholds[i]:
                regime += y[t - 1] > threshold
            y[t] += roots[i, regime] * y[t - 1]


@dataclass(frozen=True)
class SETAR(Process):
    """y_t = a·y_{t−1} + ε_t, where a is the entry of `coefficients` for y_{t−1}'s regime.

    The rising `thresholds` divide the regimes, lowest first. A value on a threshold belongs to
    the regime below it.
    """

    coefficients: Sequence[Parameter]
    thresholds: Sequence[Parameter] = (0.0,)

    def _check(self) -> None:
        coefficients, thresholds = self._sequence("coefficients"), self._sequence("thresholds")
        if len(coefficients) != len(thresholds) + 1:
            raise ValueError(
                f"{len(thresholds)} thresholds make {len(thresholds) + 1} regimes, but there are "
                f"{len(coefficients)} coefficients. Give one for each regime."
            )
        if any(ends(low)[1] > ends(high)[0] for low, high in pairwise(thresholds)):
            raise ValueError("thresholds must rise. List the lowest first.")

    def _filter(self, shocks: Floats, rng: np.random.Generator) -> Floats:
        reps = len(shocks)
        _threshold(shocks, draw(rng, reps, *self.coefficients), draw(rng, reps, *self.thresholds))
        return shocks
