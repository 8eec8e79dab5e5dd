"""The replicated tables and their plots, as a reader sees them."""

import re
from html import unescape
from types import SimpleNamespace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from nonlintools import display
from nonlintools.display import _tables
from nonlintools.display._arrangements import arrange
from nonlintools.replication import catalogue, results
from nonlintools.replication.printed import published

ALL = [(paper, name) for paper, tables in catalogue.PAPERS.items() for name in tables]
MARKS = {"as run": "†", "under a fit": "§", "unexplained": "‡"}
MARKS |= {"close": "≈", "different": "≠", "solved": "°"}


def panels(html):
    """Each panel's names for its rows, and its cells by the headings of their row and column."""
    for head, body in re.findall(r"<thead>(.*?)</thead><tbody>(.*?)</tbody>", html):
        levels = [
            [
                unescape(text)
                for span, text in re.findall(r'colspan="(\d+)">(.*?)<', row)
                for _ in range(int(span))
            ]
            for row in head.split("</tr>")[:-1]
        ]
        cells = {}
        for row in body.split("</tr>")[:-1]:
            labels = tuple(map(unescape, re.findall(r'"row">(.*?)<', row)))
            texts = re.findall(r"<td.*?>(.*?)</td>", row)
            cells |= {
                (labels, c): text for c, text in zip(zip(*levels, strict=True), texts, strict=True)
            }
        yield [name for name in re.findall(r'"col">(.*?)<', head) if name], cells


@pytest.mark.parametrize(("paper", "name"), ALL)
def test_each_cell_shows_the_printed_figure_then_ours_then_the_conventions(paper, name):
    stored, printed = results(paper, name, details=True), published(paper, name)["value"]
    html = _tables.table_html(paper, name, False)[0]
    grid = {place: text for _, cells in panels(html) for place, text in cells.items() if text}
    places = zip(*(map(tuple, f.to_numpy()) for f in arrange(paper, name, stored)), strict=True)
    assert stored["published"].tolist() == printed.astype(float).tolist()
    for place, cell, text in zip(places, stored.itertuples(), printed, strict=True):
        lines = grid.pop(place).replace("−", "-").split("<br>")
        expected = [cell.published, cell.replicated]
        expected += [cell.alternative] * bool(cell.cause and cell.standing != "as described")
        figures = [
            float(re.sub(r"<.*?>|[^-+.\w]", "", line).replace("none", "nan")) for line in lines
        ]
        factor, decimals = (100, 1) if "T" in stored else (1, len(text.partition(".")[2]))
        for figure, value in zip(figures, factor * np.array(expected), strict=True):
            rounding = 0.0501 * value if value >= 1e8 else 0.501 / 10**decimals
            assert figure == value or abs(figure - value) < rounding or cell.standing == "no data"
        assert lines[-1].partition("<")[0].strip() == MARKS.get(cell.standing, "")
        assert lines[0].count("*") == getattr(cell, "stars", 0)
    assert not grid


@pytest.mark.parametrize(
    ("table", "names", "row", "column", "widths"),
    [
        ("kruse2008 1", "level", "10%", "detrended", [3]),
        ("kruse2008 2", "data test", "detrended|τ", "MA(1)|10%", [9]),
        (
            "kruse2008 3",
            "model data test",
            "LSTAR|detrended|τ",
            "γ = 0.01 to 0.1|c = −10 to 0",
            [7],
        ),
        ("hlx2007 3", "data φ δ θ", "I(1)|1.5|−1.4|0.9", "T = 300|W₁", [5, 5]),
        ("hlx2007 5", "country", "US", "W* at 1%", [4]),
        ("kruse_sandberg2010 1", "level", "10%", "case = c", [3]),
        ("kruse_sandberg2010 3", "errors φ test", "normal|0.5|W* robust", "T = 500|ρ = 1", [8, 4]),
        (
            "kruse_sandberg2010 4",
            "model φ₁ φ₂ φ₃ φ₄",
            "TV-STAR|−0.3|0.3|0.3|0.9",
            "T = 300|W* of HL",
            [6],
        ),
        ("kruse_sandberg2010 6", "", "", "W* of HL", [5]),
        ("vpp2009 1", "γ locations", "−0.1|3", "Ξ = 0.25", [4]),
        ("vpp2009 4a", "γ locations θ", "−1|3|0.00206", "KSS detrended", [7]),
        ("kapetanios_shin2003 3", "quantile test", "99%|STAR2", "d = 0.9", [4]),
        ("kapetanios_shin2003 23", "experiment", "14", "STAR2|T = 400", [6]),
        ("kapetanios_shin2003 24", "country", "Venezuela", "STAR2|d = 0.9", [4, 4]),
        ("kapetanios_shin2003 27", "country", "Venezuela", "SETAR3 exp|d = 0.9", [4]),
    ],
)
def test_the_headings_of_a_tables_last_cell(table, names, row, column, widths):
    found = list(panels(_tables.table_html(*table.split(), False)[0]))
    assert [len({column for _, column in cells}) for _, cells in found] == widths
    assert " ".join(found[-1][0]) == names
    last = ["|".join(labels).replace("\xa0", " ") for labels in list(found[-1][1])[-1]]
    assert last == [row, column]


def test_a_range_of_one_value_is_that_value():
    first = next(iter(next(panels(_tables.table_html("kruse2008", "3", False)[0]))[1]))
    assert first == (("ESTAR", "raw", "KSS"), ("γ\xa0= 0.001 to 0.01", "c\xa0= 0"))


@pytest.mark.parametrize(
    ("printed", "ours", "standing", "expected"),
    [
        ("-1.50", -1.234, "equal", "<td>−1.50<br><b>−1.23</b></td>"),
        ("12", 999.5, "equal", "<td>12<br><b>999.500</b></td>"),
        ("12", 1_000.0, "equal", "<td>12<br><b>1000</b></td>"),
        ("1.5", 1e8, "equal", "<td>1.5<br><b>1.0e+08</b></td>"),
        ("1.5", np.nan, "no data", "<td>1.5<br><b>none</b></td>"),
        (
            "1.5",
            1.6,
            "close",
            '<td style="background:rgba(86,180,233,.3)">1.5<br>≈ <b>1.6</b></td>',
        ),
    ],
)
def test_how_a_figure_is_written(printed, ours, standing, expected):
    row = SimpleNamespace(replicated=ours, standing=standing, cause="")
    assert _tables._cell(row, printed, False) == expected


def test_the_legend_and_the_score_explain_just_what_is_shown():
    columns = ["standing", "cause", "alternative_agrees", "note"]
    rows = [
        ("as described", "unseen", True, ""),
        ("as run", "A", True, ""),
        ("as run", "A", True, ""),
    ]
    rows += [("unexplained", "B", False, "Why.")]
    cells = pd.DataFrame(rows, columns=columns)
    assert _tables._legend(cells, True) == (
        "Printed above, ours in bold below, in per cent. In italics, with A; or with B. "
        "†\xa0Agrees as run. ‡\xa0Unexplained. Why."
    )
    assert "fails its block" in _tables._legend(cells.assign(alternative_agrees=True), True)
    starred = unescape(_tables._legend(cells[:1].assign(stars=1), False))
    assert starred == "Printed above, ours in bold below. Stars are the paper's."
    assert _tables._score(cells) == "1 of 4 cells agree, 2 more as run"
    others = cells.assign(standing=["equal", "close", "under a fit", "equal"])
    assert _tables._score(others) == "2 of 4 cells agree, 1 more under a fit, 1 close"


def test_each_table_is_displayed_with_its_title(shown):
    display.table("kruse2008", 2)
    display.table("kruse2008", "text", folded=True)
    (size, how), (text, _) = shown
    agreeing = results("kruse2008", 2)["agrees"].sum()
    assert size["text/plain"].startswith(f"Table 2. Size: {agreeing} of 54 cells agree")
    assert text["text/plain"].startswith(
        "From the text. The euro area's real exchange rate: 0 of 6"
    )
    assert size["text/html"].startswith("<details open><summary><b>Table 2.")
    assert text["text/html"].startswith("<details><summary>")
    assert how == {"raw": True}


def test_the_plot_of_agreement_has_every_cell_in_per_cent():
    display.agreement("vpp2009", "3a", "4a")
    cells = pd.concat(results("vpp2009", name, details=True) for name in ("3a", "4a"))
    left, right = plt.gcf().axes
    (diagonal, *rates), (axis, *gaps), count = left.lines, right.lines, 0
    assert (diagonal.get_xy1(), diagonal.get_slope(), axis.get_ydata()) == ((0, 0), 1, [0, 0])
    for rate, gap in zip(rates, gaps, strict=True):
        number, standing = rate.get_label().split(" ", 1)
        some = cells[cells["standing"] == standing]
        theirs, ours = 100 * some["published"], 100 * some["replicated"]
        np.testing.assert_allclose(rate.get_xydata().T, [theirs, ours])
        np.testing.assert_allclose(gap.get_xydata().T, [theirs, ours - theirs])
        assert int(number) == len(ours) > 0
        count += len(ours)
    assert count == len(cells)
    assert len({line.get_marker() for line in rates}) == len(plt.gcf().legends[0].texts) > 2
    assert (left.get_ylabel(), right.get_ylabel()) == (
        "our rate (%)",
        "ours minus printed (points)",
    )


@pytest.mark.parametrize(
    ("names", "message"),
    [
        ((), "at least one"),
        ((1,), "Only"),
        (("text",), "Only"),
        ((2, 1), "Only"),
        ((2, "text"), "Only"),
    ],
)
def test_only_rates_can_be_plotted(names, message):
    with pytest.raises(ValueError, match=message):
        display.agreement("kruse2008", *names)
