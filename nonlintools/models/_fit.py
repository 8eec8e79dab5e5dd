"""`fit_k_estar` and its result."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from .._checks import options
from .._checks.errors import DEGENERATE
from .._checks.series import check_series, is_deterministic
from .._regression import diagnostics
from .._regression.lags import parse_lags, require_length
from .._runtime.jit import Floats
from ._fixed_points import fixed_points, outer_root
from ._inference import Precision, likelihood_ratio, monte_carlo_pvalue, precision
from ._search import Estimate, search
from ._specification import ATTRACTOR, LOCATIONS, LOG_SPEED, PHI, PI, Specification

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Attractor = Literal["location", "free"]

_MAX_OBSERVATIONS, _MAX_LAGS = 200_000, 50
_NOT_CONVERGED = "The fit has not converged. Try fewer lags or locations, or fix phi at -1."
_EXPLOSIVE = "Far from the locations the fitted model is explosive. Do not forecast with it."
_NOT_IDENTIFIED = (
    "The speed gamma is not identified: very different transitions fit about equally well, so the "
    "standard errors are unreliable. Fix phi, use fewer locations, or test for linearity first."
)


@dataclass(frozen=True, eq=False, repr=False)
class KEstarFit:
    """The outcome of :func:`fit_k_estar`. Print it for a summary.

    Attributes
    ----------
    notes : tuple of str
        What was done to the series first, and any warning about the fit.
    """

    notes: tuple[str, ...]
    _model: Specification
    _estimate: Estimate
    _precision: Precision
    _x: Floats
    _centre: float
    _scale: float

    @property
    def converged(self) -> bool:
        """Whether the best climb ended at a maximum."""
        return self._precision.converged

    @property
    def identified(self) -> bool:
        """Whether the data pin down the speed: log γ has a standard error below 1.5."""
        return self._precision.identified

    @property
    def nobs(self) -> int:
        """The number of residuals."""
        return len(self._estimate.errors)

    @property
    def loglikelihood(self) -> float:
        """The Gaussian log likelihood."""
        return self._estimate.loglikelihood - self.nobs * float(np.log(self._scale))

    @property
    def residuals(self) -> Floats:
        """The residuals, for the last `nobs` observations."""
        return self._estimate.errors * self._scale

    @property
    def params(self) -> pd.Series:
        """Every parameter, fixed ones included, in the series' units."""
        return self._table["estimate"].copy()

    @property
    def std_errors(self) -> pd.Series:
        """Sandwich standard errors: zero if a parameter is fixed, infinite if not determined."""
        return self._table["std_error"].copy()

    @cached_property
    def _ranked(self) -> list[int]:
        """The locations' entries, lowest location first."""
        return (LOCATIONS + np.argsort(self._estimate.theta[self._model.locations])).tolist()

    @cached_property
    def _table(self) -> pd.DataFrame:
        model, estimate, scale = self._model, self._estimate, self._scale
        values = np.append(estimate.theta, estimate.garch)
        errors, places = np.zeros(len(values)), slice(ATTRACTOR, LOCATIONS + model.k)
        errors[np.append(model.free, np.arange(model.size, len(values)))] = self._precision.errors
        errors[ATTRACTOR] = errors[LOCATIONS if model.tied else ATTRACTOR]
        values[LOG_SPEED] = np.exp(values[LOG_SPEED]) / scale ** (2 * model.k)
        errors[LOG_SPEED] *= values[LOG_SPEED]
        values[places], errors[places] = (
            self._centre + scale * values[places],
            scale * errors[places],
        )
        for column in (values, errors):
            column[model.size : model.size + 1] *= scale**2
            column[model.locations] = column[self._ranked]
        names = ["gamma", "phi", "pi", "attractor", *(f"r_{i + 1}" for i in range(model.k))]
        names += [f"{regime}_{lag}" for regime in ("inner", "outer") for lag in model.lags]
        names += ["omega", "alpha", "beta"] * model.garch
        return pd.DataFrame({"estimate": values, "std_error": errors}, names)

    def to_frame(self, level: float = 0.05) -> pd.DataFrame:
        """Estimates, standard errors and 1 − `level` intervals; that of γ is made for log γ.

        Parameters
        ----------
        level : float
            One less the intervals' coverage.
        """
        frame = self._table.copy()
        margin = special.ndtri(1 - options.significance_level(level) / 2) * frame["std_error"]
        frame["lower"], frame["upper"] = frame["estimate"] - margin, frame["estimate"] + margin
        speed = frame.loc["gamma", "estimate"]
        with np.errstate(over="ignore"):
            ends = speed * np.exp(np.array([-1, 1]) * margin["gamma"] / speed)
        frame.loc["gamma", ["lower", "upper"]] = ends
        return frame

    def fixed_points(self) -> pd.DataFrame:
        """Each ``point`` at which the model rests without shocks, and its ``stability``.

        A location other than the attractor draws the series in from one side only.
        """
        found = fixed_points(self._model, self._estimate.theta)
        rows = [(self._centre + self._scale * point, kind) for point, kind in found]
        return pd.DataFrame(rows, columns=["point", "stability"])

    def transition(self, z: ArrayLike) -> Floats:
        """The fitted G at the given values of the transition variable.

        Parameters
        ----------
        z : number or array
            The values, in the series' units.
        """
        theta = self._estimate.theta
        x = (np.asarray(z, float)[..., None] - self._centre) / self._scale
        product = np.prod(x - theta[self._model.locations], axis=-1)
        return -np.expm1(-np.exp(theta[LOG_SPEED]) * product**2)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the fitted G, with a dot for each observation.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; by default in a new figure.
        """
        import matplotlib.pyplot as plt

        if ax is None:
            _, ax = plt.subplots(layout="constrained")
        delay = self._model.delay
        z = self._centre + self._scale * self._x[self._model.reach - delay : -delay]
        grid = np.linspace(z.min(), z.max(), 400)
        ax.plot(grid, self.transition(grid), color="#767676", linewidth=1)
        ax.plot(z, self.transition(z), ".", color="#0072B2", alpha=0.5)
        ax.set(xlabel=f"$y_{{t-{delay}}}$", ylabel="transition $G$", ylim=(-0.04, 1.04))
        return ax

    def residual_checks(self) -> pd.DataFrame:
        """Tests of the standardised residuals for autocorrelation, ARCH and normality."""
        z, fitted = self._estimate.errors / np.sqrt(self._estimate.variances), len(self._model.lags)
        checks = {
            "autocorrelation (Ljung-Box)": diagnostics.ljung_box(z, fitted + 12, fitted),
            "ARCH (LM)": diagnostics.arch(z, 4),
            "normality (Jarque-Bera)": diagnostics.jarque_bera(z),
        }
        return pd.DataFrame(list(checks.values()), list(checks))

    def test_restrictions(self) -> pd.Series:
        """The LR test of the unit root and the fixed φ, as far as the fit imposed them.

        Returns its ``statistic``, ``df`` and χ² ``pvalue``, which assumes a stationary series.
        """
        model = self._model
        wider = replace(
            model, fixed=tuple(pair for pair in model.fixed if pair[0] not in (PHI, PI))
        )
        if wider == model:
            raise ValueError("This fit has no restriction to test. Set phi or unit_root.")
        statistic = likelihood_ratio(model, wider, self._x, [self._estimate])[0]
        return pd.Series(
            diagnostics.chi_square(statistic, len(model.fixed) - len(wider.fixed))._asdict()
        )

    def test_location(
        self, name: str, value: float = 0.0, *, reps: int = 199, rng: options.Seed = None
    ) -> pd.Series:
        """Test that a location, such as ``"r_2"``, equals `value`, by Monte Carlo.

        The model is fitted with the location fixed there, `reps` samples are drawn from that fit
        by a wild bootstrap that holds the regressors fixed, and both models are refitted to each.
        Returns the LR ``statistic`` and its ``pvalue``.

        Parameters
        ----------
        name : str
            The location, as `params` names it.
        value : float
            Its value under the null hypothesis.
        reps : int
            The number of samples, from 19 to 10,000.
        rng : int or numpy.random.Generator, optional
            The seed.
        """
        entries = {f"r_{i + 1}": entry for i, entry in enumerate(self._ranked)}
        entry = entries[options.one_of("name", name, entries)]
        if entry not in self._model.free:
            raise ValueError(f"{name} was fixed at zero, not estimated. Test another location.")
        point = (options.real_number("value", value) - self._centre) / self._scale
        reps, stream = options.whole_number("reps", reps, 19, 10_000), options.generator(rng)
        found = monte_carlo_pvalue(
            self._model, self._estimate, self._x, (entry, point), reps, stream
        )
        return pd.Series(found, ["statistic", "pvalue"])

    def __repr__(self) -> str:
        method = "maximum likelihood, GARCH(1,1)" if self._model.garch else "least squares"
        title = f"{self._model.k}-ESTAR with delay {self._model.delay}, by {method}"
        size = f"{self.nobs:,} observations, log likelihood {self.loglikelihood:.1f}"
        table = self.to_frame().to_string(float_format="{:.3g}".format)
        return "\n".join([title, size, table, *self.notes])


def _restrictions(unit_root: Any, phi: Any, zero_root: Any) -> tuple[tuple[int, float], ...]:
    fixed = [(PI, 0.0)] * options.flag("unit_root", unit_root)
    fixed += [(LOCATIONS, 0.0)] * options.flag("zero_root", zero_root)
    return (*fixed, *([] if phi is None else [(PHI, options.real_number("phi", phi, -10, 10))]))


def fit_k_estar(
    y: ArrayLike,
    k: int = 1,
    *,
    lags: int | Sequence[int] = 0,
    delay: int = 1,
    unit_root: bool = True,
    phi: float | None = None,
    attractor: Attractor = "location",
    zero_root: bool = False,
    garch: bool = False,
) -> KEstarFit:
    """Estimate an ESTAR model with k locations (Venetis, Paya and Peel 2009).

    The model is Δy_t = (π + φ·G)(y_{t−1} − μ) + Σ (inner_j + outer_j·G)·Δy_{t−j} + ε_t, with
    G = 1 − exp(−γ·Π(y_{t−delay} − r_i)²). The paper's restrictions are the default unit root and
    ``phi=-1``. The series is standardised, up to some hundreds of starting values are screened,
    and the best six are refined. A warning says if the fit has not converged, or if γ is not
    identified.

    Parameters
    ----------
    y : list, array, Series or one-column DataFrame
        The series, in any units.
    k : int
        The number of locations r_i, from 1 (the usual ESTAR) to 5.
    lags : int or list of int
        The lagged differences: their number, or particular lags.
    delay : int
        The lag of the transition variable.
    unit_root : bool
        Whether π is zero, so that the series is a random walk at each location.
    phi : float, optional
        A value at which to fix φ. At −1, the series forgets its level far from the locations.
    attractor : {"location", "free"}
        Whether μ, to which the series is pulled, is one of the locations or a further parameter.
    zero_root : bool
        Whether one location is zero. Unless the attractor is free, it is that one.
    garch : bool
        Whether the errors are GARCH(1,1), with parameters ``omega``, ``alpha`` and ``beta``. The
        fit is then by Gaussian maximum likelihood, and otherwise by least squares.

    Returns
    -------
    KEstarFit

    Examples
    --------
    >>> import nonlintools as nt
    >>> y = nt.dgp.KESTAR(phi=-1, gamma=0.04, roots=(0, 3)).sample(2000, rng=0)
    >>> fit = nt.models.fit_k_estar(y, 2, phi=-1)
    >>> [(round(point), kind) for point, kind in fit.fixed_points().to_numpy()]
    [(0, 'stable'), (3, 'attracts from above')]
    """
    values, _, notes, _ = check_series(y)
    if isinstance(lags, str):
        raise ValueError("lags must be a number or a list here. Take them from a test's result.")
    model = Specification(
        options.whole_number("k", k, 1, 5),
        parse_lags(lags, None, _MAX_OBSERVATIONS, terms=0).lags,  # the length is checked below
        options.whole_number("delay", delay, 1, options.MAX_DELAY),
        options.one_of("attractor", attractor, ("location", "free")) == "location",
        options.flag("garch", garch),
        _restrictions(unit_root, phi, zero_root),
    )
    require_length(len(values), model.reach + model.size + 20 + 30 * garch, " or fewer lags")
    if len(values) > _MAX_OBSERVATIONS or len(model.lags) > _MAX_LAGS:
        raise ValueError(
            f"A fit takes at most {_MAX_OBSERVATIONS:,} observations and {_MAX_LAGS} lags. "
            "Use fewer."
        )
    centre, scale = 0.0 if zero_root else float(values.mean()), float(values.std())
    if abs(2 * k * np.log10(scale)) > 290:
        raise ValueError("In these units gamma is too large or small to write down. Rescale y.")
    x = (values - centre) / scale
    estimate = search(model, x)
    if np.mean(estimate.errors**2) < 1e-14 or is_deterministic(values):
        raise ValueError(f"This series cannot be fitted: {DEGENERATE}")
    found = precision(model, estimate, x)
    problems = [_NOT_CONVERGED] * (not found.converged) + [_NOT_IDENTIFIED] * (not found.identified)
    for problem in problems:
        warnings.warn(problem, RuntimeWarning, stacklevel=2)
    notes += (_EXPLOSIVE,) * (outer_root(model, estimate.theta) >= 1)
    return KEstarFit((*notes, *problems), model, estimate, found, x, centre, scale)
