"""The grid of sample sizes and d on which the long-memory surfaces are fitted and audited."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from .._procedures.record import Options, Record
from .._procedures.surface_fitting import SIZES, Node, fit_surfaces, replications
from .._regression.deterministic import TRENDS

SUMMARIES = ("avg", "exp", "sup")
# What is fractionally differenced, and the file with the null distributions of each version.
FILTERS = {"levels": "long_memory", "differences": "long_memory_differences"}

_SETARS = ("setar1", "setar2", "setar3")
_D_VALUES = (0.5, 0.6, 0.7, 0.8, 0.87, 0.92, 0.95)
_SIZES = [nobs for nobs in SIZES if nobs not in (44, 60, 140, 300)]


class MemorySurface:
    group = "long_memory"

    def nodes(self) -> Iterator[Node]:
        tests = [("star2", "exp"), *product(_SETARS, SUMMARIES)]
        for version in FILTERS:
            for number, (nobs, d) in enumerate(product(_SIZES, _D_VALUES)):
                settings = [
                    {"d": d, "filter": version, "trend": trend, "against": test, "summary": summary}
                    for trend, (test, summary) in product(TRENDS, tests)
                ]
                # With the filter on differences the distributions move less.
                reps = replications(nobs) // (4 if version == "differences" else 1)
                yield Node((0, number), nobs, reps, settings)

    def build(self, record: Record, share: float) -> dict[str, Any]:
        return fit_surfaces(record, self.nodes(), share, d=_D_VALUES)

    def audited(self, nobs: int) -> Iterator[Options]:
        short = nobs < 200
        for d in (0.53, 0.75, 0.94, 0.99)[: 4 if short else 3]:
            trends = ("c",) if d > _D_VALUES[-1] else TRENDS if short else ("c", "ct")
            for against, trend in product(("star2", *_SETARS), trends):
                yield {"d": d, "against": against, "trend": trend, "lags": 0}
            if d == 0.75 and short:
                for summary in ("avg", "sup"):
                    yield {"d": d, "against": "setar3", "summary": summary, "lags": 0}
                for against, lags in (("star1", 0), ("star2", 2), ("setar2", "bic")):
                    yield {"d": d, "against": against, "lags": lags}
