"""First-order autoregressions whose roots drift through the sample."""

import math
from dataclasses import dataclass

import numpy as np

from .._runtime.jit import Floats, kernel
from ._process import Parameter, Process, draw, ends


@kernel
def _tv_star(batch: Floats, parameters: Floats, burn: int) -> None:
    nobs = batch.shape[1] - burn
    for i in range(len(batch)):
        y = batch[i]
        phi1, phi2, phi3, phi4, gamma1, gamma2, c = parameters[i]
        for t in range(1, len(y)):
            late = 1 / (1 + math.exp(-gamma2 * (max(t + 1 - burn, 0) / nobs - c)))
            high = 1 / (1 + math.exp(-gamma1 * y[t - 1]))
            below, above = phi1 + late * (phi3 - phi1), phi2 + late * (phi4 - phi2)
            y[t] += (below + high * (above - below)) * y[t - 1]


def _inside_unit_circle(*roots: Parameter) -> bool:
    return all(abs(end) < 1 for root in roots for end in ends(root))


@dataclass(frozen=True)
class TVSTAR(Process):
    """The time-varying STAR of Kruse and Sandberg (2010).

    Early in the sample the root runs from `phi1`, for low y_{t−1}, to `phi2`, for high; late in
    the sample, from `phi3` to `phi4`. Both transitions are logistic: in y_{t−1} about zero at
    speed `gamma1`, and in t/T about `c` at speed `gamma2`. Time stands at zero during burn-in.
    """

    phi1: Parameter
    phi2: Parameter
    phi3: Parameter
    phi4: Parameter
    gamma1: Parameter = 5.0
    gamma2: Parameter = 25.0
    c: Parameter = 0.5

    def _check(self) -> None:
        self._scalars("phi1", "phi2", "phi3", "phi4")
        self._scalars("gamma1", "gamma2", low=0)
        self._scalars("c", low=0, high=1)

    @property
    def is_stable(self) -> bool:
        """Whether both regimes' roots stay inside the unit circle throughout the transition.

        The roots move along straight lines, so it is enough that all four ends do.
        """
        return _inside_unit_circle(self.phi1, self.phi2, self.phi3, self.phi4)

    def _filter(self, shocks: Floats, rng: np.random.Generator) -> Floats:
        roots = self.phi1, self.phi2, self.phi3, self.phi4
        parameters = draw(rng, len(shocks), *roots, self.gamma1, self.gamma2, self.c)
        _tv_star(shocks, parameters, self.burn)
        return shocks


@dataclass(frozen=True)
class TVAR(Process):
    """A linear autoregression whose root moves from `early` to `late`.

    The transition is logistic in t/T, about `c` at speed `gamma`.
    """

    early: Parameter
    late: Parameter
    gamma: Parameter = 25.0
    c: Parameter = 0.5

    def _check(self) -> None:
        self._scalars("early", "late")
        self._scalars("gamma", low=0)
        self._scalars("c", low=0, high=1)

    @property
    def is_stable(self) -> bool:
        """Whether the root stays inside the unit circle throughout the transition."""
        return _inside_unit_circle(self.early, self.late)

    def _filter(self, shocks: Floats, rng: np.random.Generator) -> Floats:
        drawn = draw(rng, len(shocks), self.early, self.late, 0.0, self.gamma, self.c)
        _tv_star(shocks, np.ascontiguousarray(drawn[:, [0, 0, 1, 1, 2, 3, 4]]), self.burn)
        return shocks
