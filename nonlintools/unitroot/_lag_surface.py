"""The grid of sample sizes and lags on which a unit-root test's surfaces are fitted and audited."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from .._nulls.surfaces import MOST_LAGS
from .._procedures.record import Options, Record
from .._procedures.surface_fitting import SIZES, Node, crossed, fit_surfaces, replications
from .._regression.deterministic import TRENDS
from .._regression.lags import SEARCHES

# The default max_lags steps up just after these sizes. Without them, the fit to quantiles that move
# fast with the sample size would confuse its effect with that of max_lags.
_BEFORE_STEPS = (49, 70, 99, 137)
_LONG = 200  # the audit spares itself some work beyond this length


def _lag_settings(nobs: int) -> list[Any]:
    counts = (0, 1, 2, 3, 5, 8, MOST_LAGS) if nobs <= 300 else (0, 4, MOST_LAGS)
    return [*SEARCHES, *sorted({min(count, nobs // 5) for count in counts})]


@dataclass(frozen=True)
class LagSurface:
    """A surface for each combination of `options`, and each way of setting the lags.

    The audit takes only the values in `thinned` for long series, and for short ones adds `unusual`
    options, whose distributions are simulated on demand. A surface that `bends` gets more nodes.
    """

    options: Mapping[str, Sequence[Any]] = field(default_factory=lambda: {"trend": TRENDS})
    unusual: Sequence[Options] = ()
    thinned: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    bends: bool = False

    group = "unit_root"

    def nodes(self) -> Iterator[Node]:
        grid = [(nobs, lags) for nobs in SIZES for lags in _lag_settings(nobs)]
        grid += product(_BEFORE_STEPS, SEARCHES) if self.bends else ()
        for number, (nobs, lags) in enumerate(grid):
            settings = [options | {"lags": lags} for options in crossed(self.options)]
            yield Node((1, number), nobs, replications(nobs), settings)

    def build(self, record: Record, share: float) -> dict[str, Any]:
        return fit_surfaces(record, self.nodes(), share, most_lags=MOST_LAGS)

    def audited(self, nobs: int) -> Iterator[Options]:
        options = {**self.options, **(self.thinned if nobs > _LONG else {})}
        for lags in (0, 2, 7, *SEARCHES) if nobs < 1_000 else (1, "bic"):
            yield from (setting | {"lags": lags} for setting in crossed(options))
        yield from self.unusual if nobs <= _LONG else ()
