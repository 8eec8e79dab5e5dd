"""The shocks that drive a process. All have mean zero."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from .._checks.options import real_number
from .._runtime.jit import Floats, kernel


def _positive(name: str, value: float) -> None:
    if real_number(name, value) <= 0:
        raise ValueError(f"{name} must be positive, not {value}.")


class Shocks(ABC):
    """A distribution of shocks."""

    @abstractmethod
    def _draw(self, rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
        """One series of shocks in each row."""


def draw_shocks(shocks: Shocks, rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
    return shocks._draw(rng, shape)


def check_shocks(name: str, shocks: object) -> None:
    if not isinstance(shocks, Shocks):
        raise ValueError(
            f"{name} must be dgp.Normal(), dgp.StudentT(df), dgp.ChiSquared(df) or "
            f"dgp.GARCH(omega, alpha, beta), not {shocks!r}."
        )


@dataclass(frozen=True)
class Normal(Shocks):
    """Independent normal shocks with standard deviation `scale`."""

    scale: float = 1.0

    def __post_init__(self) -> None:
        _positive("scale", self.scale)

    def _draw(self, rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
        shocks = rng.standard_normal(shape)
        if self.scale != 1:
            shocks *= self.scale
        return shocks


@dataclass(frozen=True)
class ChiSquared(Shocks):
    """Independent skewed shocks: χ²(df) − df, whose variance is 2·df."""

    df: float = 1.0

    def __post_init__(self) -> None:
        _positive("df", self.df)

    def _draw(self, rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
        return rng.chisquare(self.df, shape) - self.df


@dataclass(frozen=True)
class StudentT(Shocks):
    """Independent heavy-tailed shocks: Student's t(df), whose variance is df/(df − 2)."""

    df: float = 3.0

    def __post_init__(self) -> None:
        _positive("df", self.df)

    def _draw(self, rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
        return rng.standard_t(self.df, shape)


@kernel
def _garch(shocks: Floats, omega: float, alpha: float, beta: float) -> None:
    for row in shocks:
        variance = omega / (1 - alpha - beta)
        for t in range(len(row)):
            squared = row[t] * row[t]
            row[t] *= math.sqrt(variance)
            variance = omega + (alpha * squared + beta) * variance


@dataclass(frozen=True)
class GARCH(Shocks):
    """Normal shocks whose variance clusters: h_t = omega + alpha·ε²_{t−1} + beta·h_{t−1}.

    The variance starts at its long-run value. The defaults are those of Kruse and Sandberg (2010).
    """

    omega: float = 0.1
    alpha: float = 0.3
    beta: float = 0.6

    def __post_init__(self) -> None:
        _positive("omega", self.omega)
        if real_number("alpha", self.alpha, 0) + real_number("beta", self.beta, 0) >= 1:
            raise ValueError("alpha + beta must be below 1, or the variance is infinite.")

    def _draw(self, rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
        shocks = rng.standard_normal(shape)
        _garch(shocks, float(self.omega), float(self.alpha), float(self.beta))
        return shocks
