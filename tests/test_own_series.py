"""The chapter "Your own series", run as a reader would on other data, and the report it writes."""

import ast
import re
from typing import NamedTuple
from unittest import mock

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pandas as pd
import pytest

import nonlintools as nt
from nonlintools import display
from scripts.browser import ROOT
from scripts.notebooks.problems import problem_cells

DRAWS = 199
JOINT = {
    "a unit root": nt.joint_unit_root,
    "linearity": nt.joint_linearity,
    "linear long memory": nt.fractional_linearity,
}
WALK = "A linear series with a unit root would look like this one."


def chapter_code(planted):
    """All but the problems. The planted faults are slow, and the same for every series."""
    notebook = nbformat.read(ROOT / "chapters/your_own_series.ipynb", 4)
    heading = ""
    for cell in notebook.cells[: -len(problem_cells(notebook))]:
        if cell.cell_type == "markdown":
            heading = [heading, *re.findall(r"(?m)^#+ (.*)", cell.source)][-1]
        elif planted or heading != "Four faults, planted":
            yield cell.source


def run_chapter(planted=False, **settings):
    """Run the chapter with these lines of the plan changed, and return its last words."""
    names, said = {}, []
    plt.switch_backend("agg")
    with (
        mock.patch.multiple(display, say=said.append, sliders=mock.DEFAULT),
        mock.patch.object(plt, "show", lambda: plt.close("all")),
        plt.rc_context(),
    ):
        for source in chapter_code(planted):
            if not source.startswith("# THE PLAN"):
                exec(source, names)
                continue
            for line in ast.parse(source).body:
                name = line.targets[0].id
                if name in settings:
                    names[name] = settings.pop(name)
                else:
                    exec(ast.unparse(line), names)
            assert not settings, "the plan has no such setting"
    names["folder"].cleanup()
    return said[-1]


class Case(NamedTuple):
    """`values` are what should be tested, and `other` those on the other scale, if there is one."""

    settings: dict
    values: np.ndarray
    opening: str
    conclusion: str | None
    cautions: tuple[str, ...] = ()
    other: np.ndarray | None = None


def walk(nobs, seed):
    return np.random.default_rng(seed).standard_normal(nobs).cumsum()


def annual_file_with_a_drift(folder):
    values = nt.datasets.load("dollar_sterling").to_numpy()
    values = values - values.mean()
    path = folder / "sterling.csv"
    pd.DataFrame({"year": range(1791, 1991), "Sterling": values}).to_csv(path, index=False)
    p = [test(values, trend="ct", bootstrap=DRAWS).pvalue for test in JOINT.values()]
    return Case(
        {"path": path},
        values,
        "We test the series “Sterling” in levels, from 1791 to 1990 (200 annual observations).",
        "the tests reject a unit root.",
        (
            "drifts down",
            f"With a linear trend, the p-value is {p[0]:.3f} for a unit root",
            f"{p[1]:.3f} for linearity",
            f"{p[2]:.3f} for linear long memory",
        ),
    )


def quarterly_growth_in_logs(folder):
    output = np.exp(5 + 0.01 * (np.arange(160) + walk(160, 1)))
    quarters = pd.period_range("1960Q1", periods=160, freq="Q")
    raw = pd.Series(output, quarters, name="GDP_real *in $*")
    return Case(
        {"raw": raw, "logs": True, "trend": "ct", "first": "1965-04", "last": 1997},
        np.log(output[21:152]),
        "We test the series “GDP_real *in $*” in logs, from 1965Q2 to 1997Q4 "
        "(131 quarterly observations).",
        WALK,
        other=output[21:152],
    )


def seasonal_months():
    months = pd.date_range("2001-03", periods=180, freq="MS")
    return pd.Series(walk(180, 2) - 50 + 5 * (months.month == 12), months, name="Balance")


def negative_seasonal_and_newest_first(folder):
    raw = seasonal_months()
    return Case(
        {"raw": raw[::-1]},
        raw.to_numpy(),
        "We test the series “Balance” in levels, from March 2001 to February 2016 "
        "(180 monthly observations).",
        "the series may be linear, with a unit root.",
        ("seasonal pattern repeats every 12 observations",),
    )


def remedied(folder):
    raw = seasonal_months()
    values = raw.to_numpy(copy=True)
    values[40] = (values[39] + values[41]) / 2
    raw["2004-07-01"] = 999
    dummies = np.eye(12)[np.arange(1, 180) % 12]
    means = np.linalg.lstsq(dummies, np.diff(values))[0]
    values[1:] -= (dummies @ (means - means.mean())).cumsum()
    return Case(
        {"raw": raw, "errors": ["2004-07"], "season": 12},
        values,
        "We test the series “Balance” in levels, from March 2001 to February 2016 "
        "(180 monthly observations). We interpolate over the wrong value at July 2004. "
        "We remove a fixed seasonal pattern of length 12.",
        WALK,
    )


def long_daily_file_that_is_nonlinear(folder):
    values = nt.dgp.ESTAR(-1, 0.02).sample(1500, rng=3)
    days = pd.bdate_range("2015-01-05", periods=1500, name="Date")
    path = folder / "market.csv"
    pd.DataFrame({"Index": walk(1500, 3), "Spread": values}, days).to_csv(path)
    return Case(
        {"path": path, "column": "Spread"},
        values,
        "We test the series “Spread” in levels, from 5 January 2015 to 2 October 2020 "
        "(1,500 daily observations).",
        "The series reverts to its mean, and it is nonlinear.",
    )


def short_list_with_an_outlier(folder):
    values = 100 + walk(50, 4)
    values[24] += 25
    return Case(
        {"raw": list(values)},
        values,
        "We test a series in levels (50 observations).",
        "unit root",
        ("an outlier at observation 25 ",),
        other=np.log(values),
    )


def policy_rate_in_steps(folder):
    moves = np.random.default_rng(0).choice([-0.25, 0, 0.25], 300, p=[0.03, 0.94, 0.03])
    values = 5 + moves.cumsum()
    weeks = pd.date_range("2010-01-08", periods=300, freq="7D")
    return Case(
        {"raw": pd.Series(values, weeks)},
        values,
        "We test a series in levels, from 8 January 2010 to 2 October 2015 "
        "(300 weekly observations). The tests allow for a mean but no trend. "
        f"The series does not move in {sum(moves[1:] == 0)} of 299 periods",
        None,
        other=np.log(values),
    )


def too_short_after_empty_ends(folder):
    values = walk(26, 5) - 20
    return Case(
        {"raw": np.r_[np.nan, np.nan, values, np.nan]},
        values,
        "We test a series in levels, from row 3 to row 28 (26 observations).",
        None,
    )


def pvalues(values, trend, rng=0):
    """Those of the joint tests that can be run, on bare numbers."""
    found = {}
    for null, test in JOINT.items():
        try:
            found[null] = test(values, trend=trend, bootstrap=DRAWS, rng=rng).pvalue
        except ValueError:
            continue
    return found


def quoted(text, start, names):
    """The p-value that follows each of the names, in the sentence with this start."""
    sentence = re.search(rf"{re.escape(start)}(.*?\))\.( |$)", text)
    pairs = re.findall(rf"({'|'.join(names)}) \(p = ([\d.]+)\)", sentence[1] if sentence else "")
    return {name: float(p) for name, p in pairs}


def check_findings(text, case, trend, planned):
    assert text.startswith(case.opening)
    terms = {"c": "a mean but no trend", "ct": "a mean and a linear trend"}[trend]
    assert f"The tests allow for {terms}." in text
    assert (f"with {DRAWS} draws" in text) == bool(planned)
    rejected = {null: p for null, p in planned.items() if p <= 0.05}
    kept = {null: p for null, p in planned.items() if p > 0.05}
    assert quoted(text, "At the 5% level we reject", JOINT) == rejected
    assert quoted(text, "do not reject", JOINT) == kept
    refused = re.search("cannot run the joint test of ([^.]*)", text)
    assert {null for null in JOINT if refused and null in refused[1]} == set(JOINT) - set(planned)

    evidence, _, conclusion = text.partition("We conclude as follows. ")
    assert ("We therefore draw no conclusion" in text) == (len(planned) < 3)
    assert case.conclusion in conclusion if case.conclusion else not conclusion
    assert ("finds none" in text) == bool(case.conclusion and not case.cautions)
    for words in case.cautions:
        assert words in evidence


def check_robustness(text, case, trend, planned):
    values, half = case.values, len(case.values) // 2
    checks = {
        "in the first half": pvalues(values[:half], trend),
        "in the second half": pvalues(values[half:], trend),
        "with another seed": pvalues(values, trend, rng=1),
    }
    if trend == "c":
        checks["with a linear trend"] = pvalues(values, "ct")
    if case.other is not None:
        checks["in levels" if case.settings.get("logs") else "in logs"] = pvalues(case.other, trend)
    places = [*checks, "in levels", "in logs", "with a linear trend"]

    def named(start):
        sentence = re.search(rf"{start}[^.]*", text)
        return {place for place in places if sentence and place in sentence[0]}

    assert named("We repeat") == {k for k, found in checks.items() if set(found) & set(planned)}
    assert named("Not every test") == {
        k for k, found in checks.items() if set(planned) - set(found)
    }
    changes = 0
    for null, p in planned.items():
        others = {place: found[null] for place, found in checks.items() if null in found}
        lost = {place: q for place, q in others.items() if p <= 0.05 < q}
        gained = {place: q for place, q in others.items() if q <= 0.05 < p}
        assert quoted(text, f"The rejection of {null} is lost", places) == lost
        assert quoted(text, f"a check rejects {null}", places) == gained
        changes += len(lost | gained)
    assert ("No decision changes" in text) == bool(planned and not changes)

    lags = re.search(r"lags fixed at (.*?), the separate.* in (\d+) of (\d+) cases", text)
    rejections = [
        test(values, trend=trend, lags=int(p), bootstrap=DRAWS, rng=0).reject()
        for test in (nt.adf, nt.kss, nt.kruse)
        for p in re.findall(r"\d+", lags[1])
    ]
    assert (int(lags[2]), int(lags[3])) == (sum(rejections), len(rejections))


@pytest.mark.parametrize(
    "make",
    [
        annual_file_with_a_drift,
        quarterly_growth_in_logs,
        negative_seasonal_and_newest_first,
        remedied,
        long_daily_file_that_is_nonlinear,
        short_list_with_an_outlier,
        policy_rate_in_steps,
        too_short_after_empty_ends,
    ],
)
def test_the_report_is_true_of_the_readers_series(make, tmp_path):
    case = make(tmp_path)
    markdown = run_chapter(planted=make is remedied, draws=DRAWS, **case.settings)
    assert not re.search(r"(?<!\\)[*_$]", markdown), "a name must not turn into markup"
    assert not re.search(r"(?i)funds|\b(nan|inf)\b|(?<!finds )\bnone\b", markdown)
    findings, robustness = re.sub(r"(?m)^> |\\", "", markdown).split("\n>\n")
    trend = case.settings.get("trend", "c")
    planned = pvalues(case.values, trend)
    check_findings(findings, case, trend, planned)
    check_robustness(robustness, case, trend, planned)


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"raw": walk(80, 0) - 20, "logs": True}, "Set logs = False"),
        ({"raw": np.insert(walk(80, 0), 40, np.nan)}, "missing value"),
        ({"raw": pd.Series(walk(80, 0), range(2020, 1940, -1))}, "neither dates nor a count"),
        ({"errors": ["1980"]}, "'1980' is not one observation"),
        ({"first": "2030"}, "no observations"),
    ],
)
def test_a_plan_that_cannot_be_followed_stops_with_the_reason(settings, reason):
    with pytest.raises(ValueError, match=reason):
        run_chapter(**settings)
