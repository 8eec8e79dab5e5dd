"""What a verdict's figure shows."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from nonlintools._checks.series import CheckedSeries
from nonlintools._verdict import figure

Y = np.array([3.0, 1, 4, 1, 5])
PVALUES = {"first": 0.02, "second": 0.5, "third": 1.0}
MONTHS = pd.period_range("1990-01", periods=5, freq="M")


def draw(name=None, marked=(), pvalues=PVALUES, allowed=None):
    return figure.draw(CheckedSeries(Y, name, (), None), marked, pvalues, allowed or {})


def texts(artists):
    return [artist.get_text() for artist in artists]


@pytest.mark.parametrize(
    ("labels", "times"),
    [
        (None, [1, 2, 3, 4, 5]),
        (pd.Index(range(1990, 1995)), range(1990, 1995)),
        (MONTHS, MONTHS.to_timestamp()),
        (MONTHS.astype(str), MONTHS.to_timestamp()),
    ],
    ids=["none", "years", "periods", "text"],
)
def test_time_is_in_the_series_own_terms(labels, times):
    assert list(pd.Index(figure._times(CheckedSeries(Y, None, (), labels)))) == list(times)


def test_without_cautions_there_is_the_series_and_a_row_for_each_pvalue():
    drawn = draw()
    top, bottom = drawn.axes
    (series,), (points,), (band,) = top.lines, bottom.lines, bottom.patches
    assert (top.get_title(), top.get_legend()) == ("The series", None)
    assert series.get_ydata().tolist() == Y.tolist()
    assert points.get_xydata().tolist() == [[0.02, 0], [0.5, -1], [1, -2]]
    assert (bottom.get_yticks().tolist(), bottom.get_ylim()) == ([0, -1, -2], (-2.5, 0.5))
    assert texts(bottom.get_yticklabels()) == [f"{n}\np = {p:.3f}" for n, p in PVALUES.items()]
    assert (bottom.get_xscale(), bottom.get_xlabel()) == ("log", "p-value")
    assert bottom.get_xlim() == (0.0005, 1.3)
    assert texts(bottom.get_xticklabels()) == ["0.001", "0.01", "0.05", "0.2", "1"]
    assert bottom.get_xticks().tolist() == [0.001, 0.01, 0.05, 0.2, 1]
    edges = band.get_patch_transform().transform(band.get_path().vertices)[:, 0]
    assert (edges.min(), edges.max()) == pytest.approx((0.0005, 0.05))
    assert texts(drawn.legends[0].texts) == ["rejects at 5%", "as it is"]


def test_the_cautions_are_marked_without_hiding_what_they_mark():
    drawn = draw("$a$\nb", (0, 2), allowed={"third": 0.3, "first": 0.6})
    top, bottom = drawn.axes
    assert (top.get_title(), top.title.get_parse_math()) == ("$a$ b", False)
    assert top.lines[1].get_xydata().tolist() == [[1, 3], [3, 4]]
    assert texts(top.get_legend().texts) == ["in a caution"]
    assert top.get_legend().get_frame_on()  # or its marker would pass for a marked date
    points, allowed = bottom.lines
    assert allowed.get_xydata().tolist() == [[0.3, -2], [0.6, 0]]
    assert allowed.get_markerfacecolor() == top.lines[1].get_markerfacecolor() == "none"
    assert allowed.get_markersize() > points.get_markersize()
    assert texts(drawn.legends[0].texts)[2] == "with the cautions allowed for"


@pytest.mark.parametrize("where", ["pvalues", "allowed"])
def test_the_axis_reaches_below_the_smallest_pvalue(where):
    assert draw(**{where: PVALUES | {"second": 0.0001}}).axes[1].get_xlim()[0] == 0.00005


def test_it_fits_a_page_with_most_room_for_the_series():
    drawn = draw()
    assert drawn.get_size_inches().tolist() == [7, 4.8]
    assert list(drawn.axes[0].get_gridspec().get_height_ratios()) == [5, 3]
    assert drawn.axes[1].get_yticklabels()[0].get_size() < plt.rcParams["font.size"]
