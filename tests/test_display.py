"""What the chapters show with: checks, prose, the style and sliders."""

import base64
import io
import json
import sys

import ipywidgets
import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pytest
from bs4 import BeautifulSoup
from PIL import Image

from nonlintools import display
from nonlintools.display import Slider, check


@pytest.mark.parametrize(
    ("answer", "expected", "options", "said"),
    [
        (..., 1, {}, "Your answer: not answered yet."),
        ([1, (2, ...)], [1, 2], {"name": "(a)"}, "(a): not answered yet."),
        ({"a": 1, "b": ...}, 1, {}, "Your answer: not answered yet."),
        (1 + 9e-9, 1, {}, "Your answer: right."),
        ([[1], [2.5]], [1, 2], {"tolerance": 0.5}, "Your answer: right."),
        ("above", "above", {}, "Your answer: right."),
        ([True, False], [True, False], {}, "Your answer: right."),
    ],
)
def test_an_answer_that_is_right_or_not_yet_given(answer, expected, options, said, capsys):
    check(answer, expected, **options)
    assert capsys.readouterr().out == said + "\n"


@pytest.mark.parametrize(
    ("answer", "expected", "fault"),
    [
        (1_000.001, 1_000, "You gave 1000.001."),
        (np.nan, 1.0, "You gave nan."),
        ("below", "above", "You gave 'below'."),
        (None, 1, "It is None. Does your function return its result?"),
        ("one", 1, "It should be made of numbers, but it is 'one'."),
        (1, [1, 1], "Its shape should be (2,), but it is ()."),
        ([1, 0, 0], [1, 2, 3], "2 of its 3 entries are off."),
    ],
)
def test_a_wrong_answer_is_described_without_giving_the_right_one(answer, expected, fault):
    for hint in ("", "Try again."):
        with pytest.raises(AssertionError) as wrong:
            check(answer, expected, name="(b)", hint=hint)
        assert str(wrong.value) == f"(b): not right yet. {fault} {hint}".strip()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-1, (-2) and -0.5", "−1, (−2) and −0.5"),
        ("1-2, χ-3, a - 1 and -x", None),
        ("`-1` ``a ` -1`` $x = -1$ $$\n-1\n$$", None),
        (r"\$5 or -2 or \$6", r"\$5 or −2 or \$6"),
        ("\n    one\n      -2\n", "one\n  −2"),
    ],
)
def test_say_makes_minus_signs_outside_code_and_maths(text, expected, shown):
    display.say(text)
    assert shown == [({"text/markdown": expected or text}, {"raw": True})]


def test_the_style():
    with matplotlib.rc_context():
        display.use_style()
        figure, ax = plt.subplots()
        lines = [ax.plot([0, 1])[0] for _ in display.COLORS]
        legend = ax.legend(["a"])
        ax.set_title("title")
    assert [line.get_color() for line in lines] == list(display.COLORS.values())
    assert figure.canvas.get_width_height() == (770, 396)
    assert (figure.get_constrained_layout(), figure.get_facecolor()) == (True, (1, 1, 1, 1))
    assert [side for side, spine in ax.spines.items() if spine.get_visible()] == ["left", "bottom"]
    assert (ax.get_xgridlines()[0].get_visible(), ax.get_axisbelow()) == (True, True)
    sizes = [text.get_fontsize() for text in (ax.xaxis.label, ax._left_title, legend.texts[0])]
    assert (sizes, lines[0].get_linewidth(), legend.get_frame_on()) == ([11, 11, 10], 1.5, False)


RANGES = {
    "red": Slider(np.arange(-1, 2) * 0.1 + 0.2, start=0.3, label="<red>"),
    "green": Slider(["off", "<on>"], start="off", label="green"),
}


def swatch(red, green):
    """A figure whose colour tells its arguments."""
    return plt.figure(figsize=(0.4, 0.2), dpi=100, facecolor=(red, float(green != "off"), 0))


def colour(data):
    picture = Image.open(io.BytesIO(bytes(data)))
    assert picture.size == (40, 20)
    return tuple(round(value / 255, 1) for value in picture.getpixel((9, 9))[:2])


def test_live_sliders_redraw(shown, monkeypatch):
    boxes, box = [], ipywidgets.VBox
    monkeypatch.delenv("NONLINTOOLS_FRAMES", raising=False)
    monkeypatch.setattr(ipywidgets, "VBox", lambda parts: boxes.append(parts) or box(parts))
    display.sliders(swatch, alt="A colour.", **RANGES)
    ((bundle, options),), ((red, green, image),) = shown, boxes
    assert options == {"raw": True, "metadata": {"image/png": {"alt": "A colour."}}}
    assert "application/vnd.jupyter.widget-view+json" in bundle
    assert colour(base64.b64decode(bundle["image/png"])) == (0.3, 0)
    assert (red.options, red.description, red.continuous_update) == (
        ("0.1", "0.2", "0.3"),
        "<red>",
        False,
    )
    assert isinstance(green, ipywidgets.ToggleButtons)
    red.index, green.index = 0, 1
    assert colour(image.value) == (0.1, 1)
    assert not plt.get_fignums()


def test_a_built_page_gets_every_frame_with_the_last_slider_moving_fastest(
    shown, monkeypatch, tmp_path
):
    monkeypatch.setenv("NONLINTOOLS_FRAMES", str(folder := tmp_path / "site/frames"))
    for _ in range(2):
        display.sliders(swatch, alt='A "colour".', **RANGES)
    page = BeautifulSoup(shown[0][0]["text/html"], "html.parser").div
    frames = [colour((folder / name).read_bytes()) for name in page["data-frames"].split()]
    assert frames == [(red, green) for red in (0.1, 0.2, 0.3) for green in (0, 1)]
    assert (page["data-folder"], page.img["alt"]) == ("frames", 'A "colour".')
    assert (page.img["width"], page.img["height"]) == ("40", "20")
    assert colour(base64.b64decode(page.img["src"].split(",")[1])) == (0.3, 0)
    slider, *buttons = page.select("input")
    assert [slider[key] for key in ("min", "max", "value", "aria-valuetext")] == [
        "0",
        "2",
        "2",
        "0.3",
    ]
    assert json.loads(slider["data-values"]) == ["0.1", "0.2", "0.3"]
    assert slider.parent.text == "<red>0.3"
    found = [
        (button["value"], button.has_attr("checked"), button.parent.text) for button in buttons
    ]
    assert found == [("0", True, "off"), ("1", False, "<on>")]


def test_a_page_holds_at_most_150_frames(monkeypatch, tmp_path):
    monkeypatch.setenv("NONLINTOOLS_FRAMES", str(tmp_path))
    for count, message in ((150, "must return its matplotlib Figure"), (151, "151 combinations")):
        with pytest.raises(ValueError, match=message):
            display.sliders(lambda x: None, alt="A", x=Slider(range(count), start=0, label="x"))


def test_a_sliders_read_out():
    slider = Slider(iter([-1, -1e-17, 1e-12, True, "a-b"]), start=0, label="x")
    assert slider._texts == ["−1", "0", "1e−12", "True", "a-b"]
    assert (slider._position, slider._is_choice) == (1, False)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Slider([1], start=1, label="x"), "two or more"),
        (lambda: Slider([1, 2, 1.0], start=1, label="x"), "all different"),
        (lambda: Slider([1, 2], start=3, label="x"), "Choose one of 1, 2"),
        (lambda: display.sliders(swatch, alt=" ", **RANGES), "alt is empty"),
        (lambda: display.sliders(swatch, alt="A"), "name=Slider"),
        (lambda: display.sliders(swatch, alt="A", **RANGES, blue=[1, 2]), "name=Slider"),
    ],
)
def test_bad_sliders(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_missing_widgets_are_named(monkeypatch):
    monkeypatch.delenv("NONLINTOOLS_FRAMES", raising=False)
    monkeypatch.setitem(sys.modules, "ipywidgets", None)
    with pytest.raises(ModuleNotFoundError, match="pip install ipywidgets"):
        display.sliders(swatch, alt="A", **RANGES)
