"""Linear processes: the null hypotheses."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._checks.options import real_number, whole_number
from .._regression.fractional import difference
from .._runtime.jit import Floats, kernel
from ._process import Parameter, Process, accumulate, draw


@kernel
def _arma(batch: Floats, ar: Floats, ma: Floats) -> None:
    nobs = batch.shape[1]
    for i in range(len(batch)):
        y = batch[i]
        for t in range(nobs - 1, 0, -1):  # backwards, while the earlier entries are still shocks
            for j in range(min(ma.shape[1], t)):
                y[t] += ma[i, j] * y[t - 1 - j]
        for t in range(1, nobs):
            for j in range(min(ar.shape[1], t)):
                y[t] += ar[i, j] * y[t - 1 - j]


@dataclass(frozen=True)
class RandomWalk(Process):
    """y_t = drift + y_{t−1} + ε_t."""

    drift: Parameter = 0.0

    def _check(self) -> None:
        self._scalars("drift")

    def _filter(self, shocks: Floats, rng: np.random.Generator) -> Floats:
        if self.drift != 0:
            shocks += draw(rng, len(shocks), self.drift)
        accumulate(shocks)
        return shocks


@dataclass(frozen=True)
class ARIMA(Process):
    """x_t = Σ ar_j·x_{t−j} + ε_t + Σ ma_j·ε_{t−j}, where x is y differenced `d` times.

    `ar` and `ma` are each one coefficient or a list. Note the plus sign before `ma`.
    """

    ar: Sequence[Parameter] | Parameter = ()
    d: int = 0
    ma: Sequence[Parameter] | Parameter = ()

    def _check(self) -> None:
        self._sequence("ar")
        self._sequence("ma")
        whole_number("d (for a fraction, use ARFI)", self.d, 0, 2)

    def _filter(self, shocks: Floats, rng: np.random.Generator) -> Floats:
        ar, ma = (draw(rng, len(shocks), *self._sequence(name)) for name in ("ar", "ma"))
        _arma(shocks, ar, ma)
        for _ in range(self.d):
            accumulate(shocks)
        return shocks


@dataclass(frozen=True)
class ARFI(Process):
    """Long memory: (1 − L)^d y_t = u_t, with u_t = Σ ar_j·u_{t−j} + ε_t and zeros before t = 1.

    `d` is a number from −0.5 to 1.5; from 0.5 up the process is nonstationary.
    """

    d: float
    ar: Sequence[Parameter] | Parameter = ()

    def _check(self) -> None:
        real_number("d", self.d, -0.5, 1.5)
        self._sequence("ar")

    def _filter(self, shocks: Floats, rng: np.random.Generator) -> Floats:
        if ar := self._sequence("ar"):
            _arma(shocks, draw(rng, len(shocks), *ar), np.empty((len(shocks), 0)))
        return difference(shocks, -float(self.d))
