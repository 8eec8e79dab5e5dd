"""What a verdict says for given p-values, and how its printouts lay that out."""

import dataclasses
import json
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from bs4 import BeautifulSoup

import nonlintools as nt
from nonlintools._verdict import verdict as module
from nonlintools._verdict.cautions import Caution
from nonlintools._verdict.wording import (
    LINEARITY,
    LONG_MEMORY,
    UNIT_ROOT,
    listed,
    paragraphs,
    shown,
)

NULLS = UNIT_ROOT, LINEARITY, LONG_MEMORY
WALK = nt.dgp.RandomWalk().sample(60, rng=0)
# A letter for each test: it Rejects, does Not, its rejection Falls, or the cautions had Hidden one.
BEFORE, AFTER = {"R": 0.05, "N": 0.051, "F": 0.05, "H": 0.051}, {"F": 0.051, "H": 0.05}
SEEMS = "The series seems to revert to its mean, but a unit root is not ruled out. "
ALLOWED = " With the cautions allowed for, the tests reject "


def words(outcomes, d=0.0, trending=False, **options):
    named = dict(zip(NULLS, outcomes, strict=True))
    pvalues = {null: BEFORE[letter] for null, letter in named.items()}
    allowed = {null: AFTER[letter] for null, letter in named.items() if letter in AFTER}
    return dict(paragraphs(pvalues, allowed, d, trending, ["one", "two"], **options))


def test_lists_and_small_pvalues():
    assert [listed("abc"[:count]) for count in (1, 2, 3)] == ["a", "a and b", "a, b and c"]
    assert [shown(p) for p in (0.25, 0.0014, 0.00049)] == ["0.250", "0.001", "0.0005"]


@pytest.mark.parametrize(
    ("outcomes", "plain", "answer"),
    [
        ("RRR", True, "The series reverts to its mean, and it is nonlinear."),
        ("RNN", False, "The series reverts to its mean, with no firm sign of nonlinearity."),
        ("RFF", False, "The series reverts to its mean, with no firm sign of nonlinearity."),
        ("FRR", False, "The series is nonlinear, and it may have a unit root."),
        ("NNN", False, "A linear series with a unit root would look like this one."),
        ("RRF", False, "The series reverts to its mean. The evidence on nonlinearity is mixed."),
        ("NNR", False, "The series may have a unit root. The evidence on nonlinearity is mixed."),
        (
            "NFN",
            False,
            "No rejection survives the cautions: the series may be linear, with a unit root.",
        ),
        ("NNN", True, SEEMS + "There is no firm sign of nonlinearity."),
        ("NNR", True, SEEMS + "The evidence on nonlinearity is mixed."),
        ("FRR", True, SEEMS + "It is nonlinear."),
        ("HHN", False, f"The answer turns on the cautions.{ALLOWED}a unit root and linearity."),
        (
            "HRR",
            False,
            f"The series is nonlinear, and it may have a unit root.{ALLOWED}a unit root.",
        ),
    ],
)
def test_the_answer(outcomes, plain, answer):
    assert words(outcomes, plain=plain)["Verdict"] == answer
    trending = words(outcomes, trending=True, plain=plain)["Verdict"]
    assert trending == answer.replace("its mean", "its trend")


def test_a_rejection_with_and_without_the_hazards_is_neither_hidden_nor_fallen():
    pvalues = dict.fromkeys(NULLS, 0.05)
    assert dict(paragraphs(pvalues, pvalues, 0, False, ["one", "two"])) == words("RRR")


@pytest.mark.parametrize(
    ("outcomes", "text"),
    [
        (
            "NNN",
            "At 5%, the tests do not reject a unit root (p = 0.051), linearity (p = 0.051) or "
            "linear long memory (p = 0.051).",
        ),
        (
            "RFH",
            "At 5%, the tests reject a unit root (p = 0.050) and linearity (p = 0.050). They do "
            "not reject linear long memory (p = 0.051). The rejection of linearity does not "
            "survive the cautions.",
        ),
        (
            "FFR",
            "At 5%, the tests reject a unit root (p = 0.050), linearity (p = 0.050) and linear "
            "long memory (p = 0.050). The rejections of a unit root and linearity do not survive "
            "the cautions.",
        ),
    ],
)
def test_what_the_data_show(outcomes, text):
    assert words(outcomes)["The data show"] == text


@pytest.mark.parametrize(
    ("outcomes", "options", "first", "second"),
    [
        ("HNN", {"plain": True}, "Whether there is a unit root depends", "Mild nonlinearity can"),
        ("NRR", {"plain": True}, "ADF with few lags rejects", "They do not say which nonlinear"),
        ("FHR", {}, "A slow return would look like", "Only one of the two tests"),
        ("RRN", {"d": 0.4}, "The return may be as slow", "d = 0.40. Linearity may fail through"),
        ("RRN", {"d": 0.39}, "The tests do not measure", "Linearity may fail through"),
        ("RRR", {"d": 0.9, "plain": True}, "The tests do not measure", "They do not say which"),
    ],
)
def test_what_they_cannot_tell(outcomes, options, first, second):
    text = words(outcomes, **options)["They cannot tell"]
    assert text.startswith(first) and second in text


@pytest.fixture
def judged(monkeypatch):
    """A verdict whose examination finds what is given."""

    def judged(y, trend="c", **found):
        nothing = {"cautions": [], "allowed": {}, "drifts": False, "plainly_reverts": False}
        monkeypatch.setattr(module, "Examination", lambda *_: SimpleNamespace(**nothing | found))
        return nt.verdict(y, trend=trend, bootstrap=99)

    return judged


@pytest.mark.parametrize(
    ("trend", "drifts", "centre"),
    [("c", False, "mean"), ("c", True, "trend"), ("ct", False, "trend")],
)
def test_a_series_with_a_drift_reverts_to_a_trend(judged, trend, drifts, centre):
    found = judged(WALK, trend, drifts=drifts, plainly_reverts=True)
    assert f"seems to revert to its {centre}" in found.reading


def test_the_printouts_hold_the_answer_then_the_cautions_then_the_notes(judged):
    long = "a < b, " + "x " * 90 + "end."
    cautions = [Caution(long, (7, 3), {}), Caution("Second.", (3,), {})]
    found = judged(pd.Series([np.nan, *WALK], name="two\nlines"), cautions=cautions)
    blocks = found.reading.split("\n\n")
    assert [block.partition(":")[0] for block in blocks] == [
        *("Verdict", "The data show", "They cannot tell", "Caution", "Caution"),
        *("Further reading", "Note"),
    ]
    assert blocks[5] == "Further reading: In the book, see the chapter on a verdict on real data."
    heading, rule, *lines = repr(found).splitlines()
    assert (heading, rule) == ("two lines, 60 observations", "-" * 26)
    assert (" ".join(lines).split(), max(map(len, lines))) in [
        (found.reading.split(), width) for width in (87, 88)
    ]
    page = BeautifulSoup(found._repr_html_(), "html.parser")
    assert [p.text for p in page.select("p")] == [heading, *blocks]
    assert "a &lt; b" in found._repr_html_()
    assert json.loads(found.to_json())["reading"] == found.reading
    assert (found.cautions, found._marked) == ((long, "Second."), (3, 7))


def test_verdicts_are_values(judged):
    found = judged(WALK)
    assert repr(found).startswith("A series, 60 observations\n")
    assert found == judged(WALK.copy(), allowed={LINEARITY: 0.9}) != judged(WALK[::-1])
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.cautions = ()


def test_a_test_is_run_again_with_the_same_draws_and_the_trend_asked_for(monkeypatch):
    seen, examination = [], module.Examination
    monkeypatch.setattr(module, "Examination", lambda *a: seen.append(a[-1]) or examination(*a))
    nt.verdict(WALK, bootstrap=99, rng=4)
    expected = nt.fractional_linearity(WALK[::-1], trend="ct", bootstrap=99, rng=4).pvalue
    assert seen[0](LONG_MEMORY, WALK[::-1].copy(), "ct") == expected


def test_the_default_draws_are_those_of_the_joint_tests():
    assert nt.verdict(WALK).unit_root == nt.joint_unit_root(WALK)
