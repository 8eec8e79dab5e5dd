"""Other versions of the long-memory statistics, with which misses are diagnosed."""

from dataclasses import dataclass

import numpy as np

from .._core.fractional import difference
from .._core.jit import Floats
from .._core.options import TRENDS
from ..unitroot._memory_kernels import standardise
from ..unitroot._thresholds import POINTS, Grid, default_grid
from ..unitroot.long_memory import LongMemory

PRESAMPLE = 200  # the lags at which the paper cuts off its autoregression


class WithoutCentre(LongMemory):
    """The default grid's eight steps, but starting one step away from the mean."""

    def grid(self, levels: Floats, sizes: Floats) -> Grid:
        return default_grid(levels, self.against == "setar3", first=1 / POINTS)


@dataclass(frozen=True)
class WithPresample:
    """A test on raw data whose fractional differences also see 200 earlier observations."""

    test: LongMemory

    def __call__(self, series: Floats, rng: np.random.Generator) -> Floats:
        levels, sizes = standardise(np.ascontiguousarray(series[:, PRESAMPLE:]), 0)
        u = difference(series, self.test.d)[:, PRESAMPLE:] / sizes[:, None]
        return self.test.from_differences(levels, sizes, u)


@dataclass(frozen=True)
class WithTrueShocks:
    """The five statistics at threshold zero, with the true shocks as the dependent variable.

    The regressors come from the demeaned or detrended series, as in the library's test.
    """

    d: float
    trend: str

    order = ("setar1", "setar2", "setar3", "star1", "star2")

    def __call__(self, series: Floats, rng: np.random.Generator) -> Floats:
        levels, sizes = standardise(series, TRENDS[self.trend])
        y = levels * sizes[:, None]
        u, x, z = difference(series, self.d)[:, 1:], y[:, :-1], (difference(y, self.d) - y)[:, 1:]
        cube, columns = x * x * x, []
        for terms in ([x + z], [x, z], [x * (x < 0), x * (x >= 0), z], [cube + z], [cube, z]):
            stacked = np.stack(terms, axis=1)
            cross = stacked @ u[..., None]
            explained = (cross * np.linalg.solve(stacked @ stacked.swapaxes(1, 2), cross)).sum(
                axis=(1, 2)
            )
            columns.append(u.shape[1] * explained / ((u * u).sum(axis=1) - explained))
        return np.column_stack(columns)
