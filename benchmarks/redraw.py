"""How long the chapters' own sliders take to redraw."""

import contextlib
import io
import time
from pathlib import Path
from unittest import mock

import matplotlib.pyplot as plt
import nbformat

from nonlintools.display import _sliders


def slowest_redraw():
    """Run each chapter as far as its last slider, and time the drawing and encoding of frames."""
    times = []

    def measure(draw, *, alt, **ranges):
        for position in (0, 1, -1):
            started = time.perf_counter()
            _sliders._encode(_sliders._frame(draw, ranges, [position] * len(ranges)), "png")
            if position:  # the first frame may load a kernel
                times.append(time.perf_counter() - started)

    plt.switch_backend("agg")
    with (
        mock.patch("nonlintools.display.sliders", measure),
        contextlib.redirect_stdout(io.StringIO()),
    ):
        for path in Path(__file__).parents[1].glob("chapters/*.ipynb"):
            cells = [c.source for c in nbformat.read(path, 4).cells if c.cell_type == "code"]
            last = max((i for i, code in enumerate(cells) if "sliders(" in code), default=-1)
            exec("\n".join(cells[: last + 1]), {})
            plt.close("all")
    return max(times)
