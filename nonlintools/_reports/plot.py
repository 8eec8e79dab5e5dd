"""A statistic on its null distribution."""

from typing import TYPE_CHECKING

import numpy as np

from .._nulls.distributions import Null

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_null(
    null: Null, sign: int, statistic: float, name: str, label: str, ax: "Axes | None"
) -> "Axes":
    """Draw the density that the critical values imply, so that any null can be drawn."""
    import matplotlib.pyplot as plt

    if ax is None:
        _, ax = plt.subplots(figsize=(6.4, 3.2), layout="constrained")
    levels = np.linspace(max(null.bounds[0], 0.001), 0.999, 2_000)
    rising = -sign * null.critical(levels)
    edges = np.linspace(rising[0], rising[-1], 31)
    critical = float(null.critical(0.05))
    edges += -sign * critical - edges[np.abs(edges + sign * critical).argmin()]  # end a bar there
    density = np.diff(np.interp(edges, rising, levels)) / np.diff(edges)
    tail = int(np.abs(edges + sign * critical).argmin())
    edges *= -sign
    ax.stairs(density, edges, fill=True, color="#9ecae1", label="under the null")
    ax.stairs(density[:tail], edges[: tail + 1], fill=True, color="#E69F00", label="rejects at 5%")
    # A statistic far outside the distribution would squeeze it into a line.
    width = np.ptp(edges)
    shown = float(np.clip(statistic, edges.min() - width, edges.max() + width))
    beyond = "" if shown == statistic else " (off the scale)"
    ax.axvline(shown, color="black", linestyle="--" if beyond else "-", label=label + beyond)
    ax.set(xlabel=name, ylabel="density", ylim=(0, 1.45 * density.max()))
    ax.legend(loc="upper left" if sign > 0 else "upper right", fontsize="small", frameon=True)
    return ax
