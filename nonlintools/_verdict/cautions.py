"""Each hazard in words, with its dates and with what the p-values are without it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from .._checks.dates import as_dates, label
from .._checks.errors import Untestable
from .._checks.series import CheckedSeries
from .._joint.union import Bootstrapped
from .._procedures.procedure import STATISTIC
from .._reports.result import TestResult
from .._runtime.jit import Floats
from ..unitroot.adf import ADF
from .hazards import Hazard, cancelling_average, find_hazards, leans
from .influence import HANDFUL, bridged, most_influential
from .wording import LEVEL, UNIT_ROOT, listed, shown

# From a null hypothesis, values and a trend to a p-value.
Retest = Callable[[str, Floats, str], float]

_EVENTS = {
    "outlier": ("an outlier", "outliers"),
    "spike": ("a spike that decays", "spikes that decay"),
    "shift": ("a shift in level", "shifts in level"),
}
# By the days between observations. A five-day week has a median of one day too.
_PERIODS = {(0.04, 0.05): (24,), (1, 1): (5, 7), (7, 7): (52,), (28, 31): (12,), (89, 92): (4,)}


class Caution(NamedTuple):
    """`pvalues` are those without the hazard, for the tests that were run again."""

    text: str
    positions: tuple[int, ...]
    pvalues: Mapping[str, float]


def _periods(labels: pd.Index | None) -> tuple[int, ...]:
    """The lengths of season that the dates allow."""
    dates = None if labels is None else as_dates(labels)
    if dates is None:
        return 4, 7, 12
    days = dates.diff().median() / pd.Timedelta(days=1)
    return next((periods for (low, high), periods in _PERIODS.items() if low <= days <= high), ())


def plainly_reverts(y: Floats, trend: str) -> bool:
    """Whether ADF, with the few lags that BIC takes, rejects at 0.1%.

    The modified AIC gives such a series many lags, and the joint test then has little power.
    """
    test = ADF.configure(len(y), trend=trend, lags="bic", max_lags=None)
    row = test.run(y[None])[0]
    return bool(test.null(row).pvalue(row[STATISTIC]) <= 0.001)


def hazards_of(series: CheckedSeries, trend: str) -> list[Hazard]:
    return find_hazards(series.values, trend, _periods(series.labels))


class Examination:
    """The cautions on a series, and the p-values with every hazard allowed for."""

    def __init__(
        self,
        series: CheckedSeries,
        trend: str,
        tests: Mapping[str, Bootstrapped],
        results: Mapping[str, TestResult],
        retest: Retest,
    ) -> None:
        self._series, self._trend, self._tests = series, trend, tests
        self._results, self._retest = results, retest
        hazards = hazards_of(series, trend)
        self.drifts = any(hazard.kind == "drift" for hazard in hazards)
        cleaned = series.values - sum(hazard.effect for hazard in hazards)
        self.plainly_reverts = plainly_reverts(cleaned, trend) and plainly_reverts(
            series.values, trend
        )
        self.cautions = list(self._on_hazards(hazards))
        self.allowed = dict(self.cautions[-1].pvalues) if hazards else {}
        if not any(hazard.kind in _EVENTS for hazard in hazards):
            for caution in self._on_influence():
                self.cautions.append(caution)
                self.allowed |= caution.pvalues
        self.cautions += [*self._on_cancelling(), *self._on_leverage(cleaned)]

    def _date(self, position: int) -> str:
        labels = self._series.labels
        if labels is None:
            return f"observation {position + 1}"
        monthly = isinstance(labels, pd.DatetimeIndex) and (labels.day == 1).all()
        if monthly and labels.normalize().is_unique:
            return labels[position].strftime("%Y" if (labels.month == 1).all() else "%Y-%m")
        return label(labels[position])

    def _without(self, hazards: Sequence[Hazard], words: str) -> Caution:
        values = self._series.values - sum(hazard.effect for hazard in hazards)
        trend = "ct" if any(hazard.kind == "drift" for hazard in hazards) else self._trend
        positions = tuple(hazard.where for hazard in hazards if hazard.kind in _EVENTS)
        try:
            pvalues = {null: self._retest(null, values, trend) for null in self._results}
        except Untestable:
            nothing = dict.fromkeys(self._results, 1.0)
            return Caution(f"{words} too little is left to test.", positions, nothing)
        moves = [
            f"{shown(pvalues[n])} for {n} (was {shown(r.pvalue)})" for n, r in self._results.items()
        ]
        return Caution(f"{words} the p-value is {listed(moves)}.", positions, pvalues)

    def _on_hazards(self, hazards: Sequence[Hazard]) -> Iterator[Caution]:
        """The last caution has all of them taken out."""
        groups: dict[str, list[Hazard]] = {}
        for hazard in sorted(hazards, key=lambda hazard: hazard.where):
            groups.setdefault("outlier" if hazard.kind == "spike" else hazard.kind, []).append(
                hazard
            )
        for kind, group in groups.items():
            yield self._without(group, self._described(kind, group))
        if len(groups) > 1:
            yield self._without(hazards, "With all of these allowed for,")._replace(positions=())

    def _described(self, kind: str, group: Sequence[Hazard]) -> str:
        first, span = (
            group[0],
            f"from {self._date(0)} to {self._date(len(self._series.values) - 1)}",
        )
        if kind == "drift":
            return (
                f"The series drifts {'up' if first.size > 0 else 'down'}, by {abs(first.size):.3g} "
                f'a period {span}, and these tests assume no drift or trend. With trend="ct",'
            )
        if kind == "seasons":
            return (
                f"A seasonal pattern repeats every {first.where} observations {span}, with a range "
                f"of {first.size:.3g}. With the seasonal means removed,"
            )
        # A later pass may correct the size of an event that an earlier one found.
        sizes: dict[int, float] = {}
        kinds: dict[str, list[int]] = {}
        for hazard in group:
            if hazard.where not in sizes:
                kinds.setdefault(hazard.kind, []).append(hazard.where)
            sizes[hazard.where] = sizes.get(hazard.where, 0) + hazard.size
        named = [
            f"{_EVENTS[kind][len(places) > 1]} at "
            + listed([f"{self._date(t)} ({sizes[t]:+.3g})" for t in places])
            for kind, places in kinds.items()
        ]
        return (
            f"The series has {', and '.join(named)}. Without {'them' if len(sizes) > 1 else 'it'},"
        )

    def _on_influence(self) -> Iterator[Caution]:
        y = self._series.values
        for null, result in self._results.items():
            if max(result.pvalue, self.allowed.get(null, 0)) > LEVEL:
                continue
            positions = most_influential(y, self._tests[null], result)
            without = bridged(y, positions)
            if null == UNIT_ROOT and plainly_reverts(without, self._trend):
                continue  # the p-value could rise only through a change of lags
            try:
                pvalue = self._retest(null, without, self._trend)
            except Untestable:
                pvalue = 1.0
            # Removing the most helpful observations weakens any result, so ask for a collapse.
            if pvalue > np.clip(25 * result.pvalue, 0.2, 0.5):
                text = (
                    f"The rejection of {null} rests on {HANDFUL} observations: "
                    f"{listed([self._date(t) for t in positions])}. With each replaced by a line "
                    f"between its neighbours, the p-value is {shown(pvalue)} "
                    f"(was {shown(result.pvalue)})."
                )
                yield Caution(text, tuple(positions), {null: pvalue})

    def _on_cancelling(self) -> Iterator[Caution]:
        rejected = self._results[UNIT_ROOT].pvalue <= LEVEL
        if rejected and (theta := cancelling_average(self._series.values)):
            text = (
                f"A unit root whose changes have a moving average of {theta:.2f} fits better than "
                "a stationary autoregression. In a short sample, such a unit root is rejected too "
                "often."
            )
            yield Caution(text, (), {})

    def _on_leverage(self, cleaned: Floats) -> Iterator[Caution]:
        rejected = any(r.pvalue <= LEVEL for null, r in self._results.items() if null != UNIT_ROOT)
        if rejected and (side := leans(cleaned)):
            moves = ("fall", "rise")[::-side]
            text = (
                f"The series is more volatile after a {moves[0]} than after a {moves[1]}. The "
                "bootstrap's random signs cannot copy that, and the two tests of linearity can "
                "then reject about twice as often as they should."
            )
            yield Caution(text, (), {})
