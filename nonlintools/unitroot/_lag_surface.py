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
_GLS = ({"trend": "c", "detrend": "gls"}, {"trend": "ct", "detrend": "gls"})
_LONG = 200  # the audit spares itself some work beyond this length


def _lag_settings(nobs: int) -> list[Any]:
    counts = (0, 1, 2, 3, 5, 8, MOST_LAGS) if nobs <= 300 else (0, 4, MOST_LAGS)
    return [*SEARCHES, *sorted({min(count, nobs // 5) for count in counts})]


@dataclass(frozen=True)
class LagSurface:
    """A surface for each combination of `options`, and each way of setting the lags.

    The audit takes only the values in `thinned` for long series, and for short ones adds `unusual`
    options, whose distributions are simulated on demand. A surface that `bends` gets more nodes.
    With `gls`, there are surfaces for GLS detrending and for the modified AIC too.
    """

    options: Mapping[str, Sequence[Any]] = field(default_factory=lambda: {"trend": TRENDS})
    unusual: Sequence[Options] = ()
    thinned: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    bends: bool = False
    gls: bool = False

    group = "unit_root"

    def nodes(self) -> Iterator[Node]:
        grid = [(nobs, lags) for nobs in SIZES for lags in _lag_settings(nobs)]
        grid += product(_BEFORE_STEPS, SEARCHES) if self.bends else ()
        for number, (nobs, lags) in enumerate(grid):
            settings = [options | {"lags": lags} for options in crossed(self.options)]
            yield Node((1, number), nobs, replications(nobs), settings)
        yield from self.gls_nodes(grid) if self.gls else ()

    def gls_nodes(self, grid: list[tuple[int, Any]]) -> Iterator[Node]:
        """These have a quarter of the replications."""
        for number, (nobs, lags) in enumerate([*grid, *product(SIZES + _BEFORE_STEPS, ["maic"])]):
            options = [*_GLS, *(crossed(self.options) if lags == "maic" else ())]
            settings = [setting | {"lags": lags} for setting in options]
            yield Node((2, number), nobs, replications(nobs) // 4, settings)

    def build(self, record: Record, share: float) -> dict[str, Any]:
        return fit_surfaces(record, self.nodes(), share, most_lags=MOST_LAGS)

    def audited(self, nobs: int) -> Iterator[Options]:
        options = {**self.options, **(self.thinned if nobs > _LONG else {})}
        for lags in (0, 2, 7, *SEARCHES) if nobs < 1_000 else (1, "bic"):
            yield from (setting | {"lags": lags} for setting in crossed(options))
        if self.gls and nobs < 1_000:
            yield from (setting | {"lags": "maic"} for setting in crossed(self.options))
            for setting, rule in product(
                _GLS, (0, 7, "bic", "maic") if nobs <= _LONG else ["maic"]
            ):
                yield setting | {"lags": rule}
        yield from self.unusual if nobs <= _LONG else ()
