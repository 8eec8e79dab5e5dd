"""`battery` and its result."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._checks.errors import Untestable
from .._checks.options import Seed, Trend, bootstrap_draws, seed_sequence
from .._checks.series import CheckedSeries, check_series, columns_of
from .._joint.union import SHORTEST
from .._nulls.bootstrap import least_squares
from .._procedures.help import documented
from .._procedures.procedure import LAGS
from .._procedures.record import Options, Record, records
from .._regression import diagnostics
from .._regression.deterministic import Deterministic
from .._regression.dickey_fuller import t_ratios
from .._regression.lags import parse_lags, up_to
from .._reports.entry import Entry
from .._reports.export import Exportable, one_line
from .._reports.result import TestResult, entry_of
from .._runtime.jit import Floats
from .._runtime.progress import Progress
from .._verdict.cautions import hazards_of
from .._verdict.verdict import judge
from .reading import Outcome, caution, read

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MAX_COLUMNS = 1_000
_ARCH_LAGS = 4
_DRAWS, _LONGEST_JUDGED = 999, 20_000
_NO_TREND = "Tests that cannot allow for a trend were left out."


class Failure(NamedTuple):
    """A test that could not be run on a series."""

    series: str
    test: str
    reason: str


@dataclass(frozen=True)
class _Lead:
    """A series' verdict, which costs more than the whole table and so waits until it is read."""

    series: CheckedSeries = field(compare=False)
    trend: str
    draws: int
    root: np.random.SeedSequence = field(compare=False)

    @cached_property
    def blocks(self) -> list[str]:
        if len(self.series.values) > _LONGEST_JUDGED:
            return ["Verdict: For so long a series it takes a while. Call nonlintools.verdict."]
        try:
            found = judge(self.series._replace(notes=()), self.trend, self.draws, self.root)
        except Untestable as error:
            return [f"Verdict: There is none. {error}"]
        return found.reading.split("\n\n")[:-1]  # the table has its own further reading


class _Tested(NamedTuple):
    name: str
    results: list[TestResult]
    failures: list[Failure]
    arch: diagnostics.Check | None
    paragraphs: list[tuple[str, str]]
    lead: _Lead | None


@dataclass(frozen=True, repr=False)
class Battery(Exportable):
    """The outcome of :func:`battery`. It has the same exports as a :class:`TestResult`."""

    _tested: tuple[_Tested, ...]

    @property
    def results(self) -> tuple[TestResult, ...]:
        """Every test's result, in the order of the rows of :meth:`to_frame`."""
        return tuple(result for series in self._tested for result in series.results)

    @property
    def not_run(self) -> tuple[tuple[str, str, str], ...]:
        """The ``series``, ``test`` and ``reason`` of each test that could not be run."""
        return tuple(failure for series in self._tested for failure in series.failures)

    @property
    def reading(self) -> str:
        """The verdict, then what the table shows, in words that may change between releases."""
        return "\n\n".join([*self._verdicts(), *self._on_the_table()])

    def _titled(self, blocks: Callable[[_Tested], list[str]]) -> list[str]:
        titled = []
        with Progress("Reading", len(self._tested)) as progress:
            for series in self._tested:
                found = blocks(series)
                titled += [f"== {one_line(series.name)} =="] * bool(found and self._tested[1:])
                titled += found
                progress.advance()
        return titled

    def _verdicts(self) -> list[str]:
        return self._titled(lambda series: series.lead.blocks if series.lead else [])

    def _on_the_table(self) -> list[str]:
        blocks = self._titled(lambda series: [f"{t}: {text}" for t, text in series.paragraphs])
        return [*blocks, caution(len(self.results), len(self._tested))]

    def plot(self) -> Figure:
        """Draw each statistic on its null distribution, for at most four series."""
        import matplotlib.pyplot as plt

        if len(self._tested) > 4:
            raise ValueError("That is too many panels. Plot single results, or fewer series.")
        results = self.results
        rows = -(-len(results) // 2)
        figure = plt.figure(figsize=(8, 2.3 * rows), layout="constrained")
        for place, result in enumerate(results, 1):
            ax = result.plot(figure.add_subplot(rows, 2, place))
            ax.set_title(one_line(entry_of(result).series), fontsize="small", parse_math=False)
        return figure

    def _entries(self) -> list[Entry]:
        return [entry_of(result) for result in self.results]

    def _extras(self) -> dict[str, Any]:
        arch = [{"series": s.name, **s.arch._asdict()} for s in self._tested if s.arch]
        not_run = [failure._asdict() for series in self._tested for failure in series.failures]
        return {"arch": arch, "not_run": not_run, "reading": self.reading}

    def _footnote(self) -> str:
        left_out = [f"{test}{f' on {name}' * bool(name)}" for name, test, _ in self.not_run]
        return super()._footnote() + f" Could not be run: {', '.join(left_out)}." * bool(left_out)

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
        before, after = (
            [textwrap.fill(block, 88) for block in blocks]
            for blocks in (self._verdicts(), self._on_the_table())
        )
        return "\n\n".join([*before, "\n".join(lines), *after])

    def _repr_html_(self) -> str:
        def quoted(blocks: list[str], look: str) -> str:
            words = "".join(f"<p>{escape(block)}</p>" for block in blocks)
            return f'<div style="margin: 1em 0; padding-left: 1em; {look}">{words}</div>' * bool(
                words
            )

        table = pd.DataFrame(self._cells()).to_html(index=False, border=0)
        before = quoted(self._verdicts(), "border-left: 3px solid #0072B2")
        after = quoted(self._on_the_table(), "border-left: 3px solid #999; font-size: 0.9em")
        return f'<div class="tex2jax_ignore mathjax_ignore">{before}{table}{after}</div>'


def usual_tests(trend: str) -> list[Record]:
    """The battery's tests. A trending series is given only to those that can remove its trend."""
    usual = [test for test in records().values() if test.battery is not None]
    return [test for test in usual if trend != "ct" or "trend" in test.options]


def _arch(values: Floats, trend: str) -> diagnostics.Check | None:
    """The LM test on an autoregression's residuals, if the series is long enough for one."""
    terms = Deterministic(trend)
    try:
        rule = parse_lags("bic", None, len(values), terms=terms.count + 1)
    except Untestable:
        return None
    count = np.nan_to_num(t_ratios(values[None], terms, rule)[0, LAGS])
    others = [values[:-1] - values.mean(), np.ones(len(values) - 1), np.arange(len(values) - 1.0)]
    others = others[: max(2, 1 + terms.count)]
    _, _, residuals = least_squares(np.diff(values), up_to(int(count)), others, rescaled=False)
    return diagnostics.arch(residuals, _ARCH_LAGS)


def _one_series(y: Any, tests: Sequence[Record], options: Options, progress: Progress) -> _Tested:
    series, trend = check_series(y), options.get("trend", "c")
    name, usual = series.name or "", list(tests) == usual_tests(trend)
    outcomes, results, failures = [], [], []
    for test in tests:
        taken = test.supplied | {k: v for k, v in options.items() if k in test.options}
        try:
            results.append(test.function(series, **taken))
            outcomes.append(Outcome(test, entry_of(results[-1]), taken.get("trend") == "ct"))
        except Untestable as error:
            failures.append(Failure(name, test.name, str(error)))
        progress.advance()
    if not results:
        raise Untestable(failures[0].reason)
    arch = _arch(series.values, trend)
    bootstrapped = all(options.get("bootstrap", t.defaults.get("bootstrap")) for t in tests)
    hazards = hazards_of(series, trend) if len(series.values) >= SHORTEST else []
    paragraphs = read(outcomes, arch, bootstrapped, any(h.kind == "drift" for h in hazards))
    paragraphs += [("Note", _NO_TREND)] * (trend == "ct" and usual)
    for reason in dict.fromkeys(failure.reason for failure in failures):
        names = ", ".join(failure.test for failure in failures if failure.reason == reason)
        paragraphs.append(("Not run", f"{names}. {reason}"))
    draws, root = options.get("bootstrap") or _DRAWS, seed_sequence(options.get("rng", 0))
    lead = _Lead(series, trend, draws, root) if usual else None
    return _Tested(name, results, failures, arch, paragraphs, lead)


def run_tests(columns: Sequence[Any], tests: Sequence[Record], options: Options) -> Battery:
    """Give each series to each test, with those of the options that it takes."""
    if not 1 <= len(columns) <= _MAX_COLUMNS:
        raise ValueError(f"Pass from 1 to {_MAX_COLUMNS:,} columns, not {len(columns):,}.")
    tested = []
    with Progress("Testing", len(columns) * len(tests), "tests") as progress:
        for y in columns:
            try:
                tested.append(_one_series(y, tests, options, progress))
            except ValueError as error:
                if len(columns) == 1:
                    raise
                raise ValueError(f"Column {y.name!r}: {error}") from None
    return Battery(tuple(tested))


@documented
def battery(y: ArrayLike, *, trend: Trend = "c", bootstrap: int = 0, rng: Seed = None) -> Battery:
    """Run the unit-root and linearity tests side by side, and say what they show.

    The tests are ADF, KSS, Kruse's τ, F₂, HML, HLX, Harvey-Leybourne, Kruse-Sandberg and
    Teräsvirta's, each with its default lags. :func:`long_memory` is left out, because it needs a
    value of d. An LM test with four lags looks for ARCH, which calls for the bootstrap; HML has
    none. A test that cannot be run on the series is left out, and the reading says why.

    The printout and the reading begin with the series' :func:`verdict`, which is worked out when
    they are first asked for. It takes the battery's `bootstrap` and `rng`, if they are set.

    Parameters
    ----------
    y : list, array, Series or frame
        The series. Each column of a frame is tested by itself.
    trend : {"c", "n", "ct"}
        A constant, nothing, or a constant and a linear trend. With ``"ct"``, only the tests that
        can allow for a trend are run.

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
    options: Options = {"trend": Deterministic.checked(trend).trend}
    options["bootstrap"] = bootstrap_draws(bootstrap)
    if bootstrap or rng is not None:
        options["rng"] = seed_sequence(rng)
    return run_tests(columns_of(y), usual_tests(trend), options)
