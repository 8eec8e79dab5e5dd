"""`battery` and its result."""

import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from html import escape
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._core import diagnostics
from .._core.bootstrap import least_squares
from .._core.export import Exportable, one_line
from .._core.lags import up_to
from .._core.options import TRENDS, Seed, bootstrap_draws, one_of, seed_sequence
from .._core.procedure import LAGS
from .._core.result import TestResult
from .._core.series import check_series
from ..linearity.harvey_leybourne import harvey_leybourne
from ..linearity.hlx import hlx
from ..linearity.kruse_sandberg import kruse_sandberg
from ..linearity.terasvirta import terasvirta
from ..unitroot.adf import ADF, adf
from ..unitroot.hml import hml
from ..unitroot.k_estar import k_estar
from ..unitroot.kruse import kruse
from ..unitroot.kss import kss
from .reading import caution, read

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Test = Callable[..., TestResult]

_ALL: list[Test] = [
    adf,
    kss,
    kruse,
    k_estar,
    hml,
    hlx,
    harvey_leybourne,
    kruse_sandberg,
    terasvirta,
]
_REQUIRED: dict[str, dict[str, Any]] = {"k_estar": {"k": 2}, "long_memory": {"d": None}}
_MAX_COLUMNS = 1_000
_ARCH_LAGS = 4
_NO_TREND = "Tests that cannot allow for a trend were left out."


class _Tested(NamedTuple):
    name: str
    results: list[TestResult]
    arch: diagnostics.Check
    paragraphs: list[tuple[str, str]]


@dataclass(frozen=True, repr=False)
class Battery(Exportable):
    """The outcome of :func:`battery`. It has the same exports as a :class:`TestResult`."""

    _tested: tuple[_Tested, ...]

    @property
    def results(self) -> tuple[TestResult, ...]:
        """Every test's result, in the order of the rows of :meth:`to_frame`."""
        return tuple(self._results())

    @property
    def reading(self) -> str:
        """What the tests show and what they do not, in words that may change between releases."""
        blocks = []
        for series in self._tested:
            blocks += [f"== {one_line(series.name)} =="] * (len(self._tested) > 1)
            blocks += [f"{topic}: {text}" for topic, text in series.paragraphs]
        return "\n\n".join([*blocks, caution(len(self._results()))])

    def to_frame(self) -> pd.DataFrame:
        """A row for each test and series, indexed by the test's name."""
        return pd.DataFrame(self._records()).set_index("test")

    def plot(self) -> "Figure":
        """Draw each statistic on its null distribution, for at most four series."""
        import matplotlib.pyplot as plt

        if len(self._tested) > 4:
            raise ValueError("That is too many panels. Plot single results, or fewer series.")
        results = self._results()
        rows = -(-len(results) // 2)
        figure = plt.figure(figsize=(8, 2.3 * rows), layout="constrained")
        for place, result in enumerate(results, 1):
            ax = result.plot(figure.add_subplot(rows, 2, place))
            ax.set_title(one_line(result._series or ""), fontsize="small", parse_math=False)
        return figure

    def _results(self) -> list[TestResult]:
        return [result for series in self._tested for result in series.results]

    def _extras(self) -> dict[str, Any]:
        arch = [{"series": series.name, **series.arch._asdict()} for series in self._tested]
        return {"arch": arch, "reading": self.reading}

    def __repr__(self) -> str:
        cells = self._cells()
        rows = [list(cells[0]), *([one_line(text) for text in row.values()] for row in cells)]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        left = len(widths) - 5
        lines = [
            "  ".join(
                t.ljust(widths[j]) if j < left else t.rjust(widths[j]) for j, t in enumerate(row)
            )
            for row in rows
        ]
        words = [textwrap.fill(block, 88) for block in self.reading.split("\n\n")]
        return "\n\n".join(["\n".join(lines), *words])

    def _repr_html_(self) -> str:
        table = pd.DataFrame(self._cells()).to_html(index=False, border=0)
        words = "".join(f"<p>{escape(block)}</p>" for block in self.reading.split("\n\n"))
        look = "margin-top: 1em; padding-left: 1em; border-left: 3px solid #999; font-size: 0.9em"
        words = f'<div style="{look}">{words}</div>'
        return f'<div class="tex2jax_ignore mathjax_ignore">{table}{words}</div>'


def usual_tests(trend: str) -> list[Test]:
    """The battery's tests. A trending series is given only to those that can remove its trend."""
    return [test for test in _ALL if trend != "ct" or "trend" in (test.__kwdefaults__ or ())]


def with_options(test: Test, options: dict[str, Any]) -> partial[TestResult]:
    """A test with those of the options that it takes."""
    required = _REQUIRED.get(test.__name__, {})
    taken = {*required, *(test.__kwdefaults__ or ())} - ({"k"} if test is hml else set())
    return partial(test, **required | {k: v for k, v in options.items() if k in taken})


def _arch(y: Any, trend: str) -> diagnostics.Check:
    values = check_series(y).values
    procedure = ADF.configure(len(values), trend=trend, lags="bic", max_lags=None)
    row = procedure.compute(values[None])[0]
    terms = [values[:-1] - values.mean(), np.ones(len(values) - 1), np.arange(len(values) - 1.0)]
    lags = up_to(int(max(0, row[LAGS])))
    others = terms[: 2 + (trend == "ct")]
    _, _, residuals = least_squares(np.diff(values), lags, others, rescaled=False)
    return diagnostics.arch(residuals, _ARCH_LAGS)


def run_tests(columns: Sequence[Any], tests: Sequence[Test], options: dict[str, Any]) -> Battery:
    """Give each series to each test, and read the results."""
    if not 1 <= len(columns) <= _MAX_COLUMNS:
        raise ValueError(f"Pass from 1 to {_MAX_COLUMNS:,} columns, not {len(columns):,}.")
    trend, tested = options.get("trend", "c"), []
    for y in columns:
        try:
            results = [with_options(test, options)(y) for test in tests]
            arch = _arch(y, trend)
        except ValueError as error:
            if len(columns) == 1:
                raise
            raise ValueError(f"Column {y.name!r}: {error}") from None
        paragraphs = read(results, arch, bool(options.get("bootstrap")))
        paragraphs += [("Note", _NO_TREND)] * (trend == "ct" and list(tests) == usual_tests(trend))
        tested.append(_Tested(results[0]._series or "", results, arch, paragraphs))
    return Battery(tuple(tested))


def battery(
    y: ArrayLike | pd.DataFrame, *, trend: str = "c", bootstrap: int = 0, rng: Seed = None
) -> Battery:
    """Run the unit-root and linearity tests side by side, and say what they show.

    The tests are ADF, KSS, Kruse's τ, F₂, HML, HLX, Harvey-Leybourne, Kruse-Sandberg and
    Teräsvirta's, each with its default lags. :func:`long_memory` is left out, because it needs a
    value of d. An LM test with four lags looks for ARCH, which calls for the bootstrap.

    Parameters
    ----------
    y : list, array, Series or DataFrame
        The series. Each column of a DataFrame is tested by itself.
    trend : {"c", "n", "ct"}
        As for :func:`adf`. With ``"ct"``, only the tests that can allow for a trend are run.
    bootstrap, rng
        As for :func:`adf`. They apply to every test but HML.

    Returns
    -------
    Battery

    Examples
    --------
    >>> import nonlintools as nt
    >>> report = nt.battery(nt.datasets.load("dollar_sterling"))
    >>> bool(report.to_frame().loc["Kruse", "pvalue"] < 0.05)
    True
    """
    options: dict[str, Any] = {"trend": one_of("trend", trend, TRENDS)}
    options |= {"bootstrap": bootstrap_draws(bootstrap), "rng": seed_sequence(rng)}
    columns = [column for _, column in y.items()] if isinstance(y, pd.DataFrame) else [y]
    return run_tests(columns, usual_tests(trend), options)
