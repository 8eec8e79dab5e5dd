"""`verdict` and its result."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._checks.options import Seed, Trend, seed_sequence
from .._checks.series import CheckedSeries, check_series
from .._joint.fractional import FractionalLinearity
from .._joint.linearity import JointLinearity
from .._joint.union import CHAPTER, Bootstrapped, Union, always_bootstrapped
from .._joint.unit_root import JointUnitRoot
from .._procedures.help import documented
from .._procedures.procedure import apply
from .._procedures.record import records
from .._reports.entry import Entry
from .._reports.export import Exportable, one_line
from .._reports.result import TestResult, entry_of
from .._runtime.jit import Floats
from .._runtime.progress import Progress
from . import figure
from .cautions import Examination
from .wording import LINEARITY, LONG_MEMORY, UNIT_ROOT, paragraphs

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TESTS: dict[str, type[Bootstrapped]] = {
    UNIT_ROOT: JointUnitRoot,
    LINEARITY: JointLinearity,
    LONG_MEMORY: FractionalLinearity,
}


@dataclass(frozen=True, repr=False)
class Verdict(Exportable):
    """The outcome of :func:`verdict`. It has the same exports as a :class:`TestResult`.

    Attributes
    ----------
    unit_root : TestResult
        The result of :func:`joint_unit_root`.
    linearity : TestResult
        The result of :func:`joint_linearity`.
    long_memory : TestResult
        The result of :func:`fractional_linearity`.
    cautions : tuple of str
        Each feature of the series that may have fooled the tests, with its dates and with the
        p-values without it.
    """

    unit_root: TestResult
    linearity: TestResult
    long_memory: TestResult
    cautions: tuple[str, ...]
    _paragraphs: tuple[tuple[str, str], ...]
    _series: CheckedSeries = field(compare=False)
    _marked: tuple[int, ...]
    _allowed: Mapping[str, float] = field(compare=False)

    @property
    def reading(self) -> str:
        """The answer and the cautions, in words that may change between releases."""
        return "\n\n".join(f"{topic}: {text}" for topic, text in self._paragraphs)

    def plot(self) -> Figure:
        """Draw the series, with the dates in the cautions marked, above the three p-values."""
        pvalues = dict(zip(_TESTS, (entry.pvalue for entry in self._entries()), strict=True))
        return figure.draw(self._series, self._marked, pvalues, self._allowed)

    def _entries(self) -> list[Entry]:
        entries = map(entry_of, (self.unit_root, self.linearity, self.long_memory))
        return [entry._replace(notes=entry.notes + self.cautions) for entry in entries]

    def _extras(self) -> dict[str, Any]:
        return {"cautions": self.cautions, "reading": self.reading}

    def _footnote(self) -> str:
        return " ".join([super()._footnote(), *self.cautions])

    def _heading(self) -> str:
        name = one_line(self._series.name or "A series")
        return f"{name}, {len(self._series.values):,} observations"

    def __repr__(self) -> str:
        blocks = [textwrap.fill(f"{topic}: {text}", 88) for topic, text in self._paragraphs]
        return f"{self._heading()}\n{'-' * len(self._heading())}\n" + "\n\n".join(blocks)

    def _repr_html_(self) -> str:
        blocks = "".join(f"<p><b>{t}:</b> {escape(text)}</p>" for t, text in self._paragraphs)
        look = "padding-left: 1em; border-left: 3px solid #0072B2"
        return (
            f'<div class="tex2jax_ignore mathjax_ignore" style="{look}">'
            f"<p><i>{escape(self._heading())}</i></p>{blocks}</div>"
        )


def _chapters(tests: Mapping[str, Bootstrapped], results: Mapping[str, TestResult]) -> list[str]:
    """The verdict's own, and that of the leading member of each union that rejects."""
    homes = {record.procedure: record.chapter for record in records().values()}
    found = [CHAPTER]
    for null, test in tests.items():
        if isinstance(test, Union) and results[null].reject():
            found.append(homes[type(test.leader(results[null].components))])
    return list(dict.fromkeys(found))


def judge(
    series: CheckedSeries, trend: Any, bootstrap: Any, root: np.random.SeedSequence
) -> Verdict:
    """The verdict on a series that has been checked."""

    def retest(null: str, values: Floats, trend: str) -> float:
        return apply(
            _TESTS[null], series._replace(values=values), bootstrap, root, trend=trend
        ).pvalue

    with Progress("Reaching a verdict"):
        results = {
            n: apply(kind, series, bootstrap, root, trend=trend) for n, kind in _TESTS.items()
        }
        tests = {n: kind.configure(len(series.values), trend=trend) for n, kind in _TESTS.items()}
        found = Examination(series, trend, tests, results, retest)
    cautions = tuple(caution.text for caution in found.cautions)
    pvalues = {null: result.pvalue for null, result in results.items()}
    trending = trend == "ct" or found.drifts
    d = results[LONG_MEMORY].components["d"]
    chapters, plain = _chapters(tests, results), found.plainly_reverts
    *answer, further = paragraphs(pvalues, found.allowed, d, trending, chapters, plain)
    words = [*answer, *(("Caution", text) for text in cautions), further]
    words += [("Note", note) for note in series.notes]
    marked = tuple(sorted({t for caution in found.cautions for t in caution.positions}))
    three = results[UNIT_ROOT], results[LINEARITY], results[LONG_MEMORY]
    return Verdict(*three, cautions, tuple(words), series, marked, found.allowed)


@documented
@always_bootstrapped
def verdict(y: ArrayLike, *, trend: Trend = "c", bootstrap: int = 999, rng: Seed = 0) -> Verdict:
    """Say whether a series has a unit root, and whether it is linear, in a few plain sentences.

    It runs :func:`joint_unit_root`, :func:`joint_linearity` and :func:`fractional_linearity`. It
    also looks for what fools them: a drift or trend, outliers, spikes, shifts in level, seasons, a
    strongly negative moving average, volatility that depends on the sign of the last shock, and a
    rejection that rests on three observations. Each becomes a caution. The answer counts a
    rejection, at 5%, only if it survives the cautions, and calls a series nonlinear only if both
    tests of linearity reject. An outlier in the very first observation often goes unseen.

    Parameters
    ----------
    trend : {"c", "n", "ct"}
        A constant, nothing, or a constant and a linear trend. Use ``"ct"`` for a series that tends
        to rise or fall.

    Returns
    -------
    Verdict

    Examples
    --------
    >>> import nonlintools as nt
    >>> y = nt.dgp.RandomWalk(drift=0.5).sample(200, rng=0)
    >>> nt.verdict(y).cautions[0][:20]
    'The series drifts up'
    >>> nt.verdict(y, trend="ct").cautions
    ()
    """
    return judge(check_series(y), trend, bootstrap, seed_sequence(rng))
