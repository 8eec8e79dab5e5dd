"""Every export, cell by cell, against the results' own fields."""

import csv
import dataclasses
import io
import json
import re

import pandas as pd
import pytest
from bs4 import BeautifulSoup

import nonlintools as nt
from nonlintools._battery.battery import run_tests
from nonlintools._procedures.record import record_of

Y = pd.Series(nt.dgp.ESTAR(-1, 0.02).sample(200, rng=3), name="rate")
SURFACE = "finite-sample distribution for T = 200 (response surface)"
HEADS = ["Series", "Test", "Null", "Statistic", "P-value", "5% critical", "Lags", "Obs."]
TESTS = {nt.adf: ("ADF", "unit root"), nt.hlx: ("HLX", "linear")}


def made_up(name="rate", **fields):
    fields = {"statistic": 11.23456, "pvalue": 0.03456, "notes": ("One.", "Two.")} | fields
    critical = {"1%": 13.5, "5%": 10.25, "10%": 8.5}
    result = nt.kruse(Y.rename(name), lags=[1, 2])
    return dataclasses.replace(result, critical_values=critical, **fields)


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


ROW = {
    "test": "Kruse",
    "series": "rate",
    "statistic": 11.23456,
    "pvalue": 0.03456,
    **{"1%": 13.5, "5%": 10.25, "10%": 8.5},
    "lags": (1, 2),
    "nobs": 197,
    "null": "unit root",
    "alternative": "stationary ESTAR with any location",
    "options": "demeaned",
    "pvalue_source": SURFACE,
    "pvalue_bound": "",
}


def test_frame():
    assert made_up().to_frame().reset_index().to_dict("records") == [ROW]


def test_csv():
    expected = {key: str(value) for key, value in ROW.items()}
    text = made_up().to_csv()
    assert rows_of(text) == [expected | {"lags": "[1, 2]", "notes": "One. Two."}]
    assert text.split("\n")[0].endswith(",pvalue_source,notes,pvalue_bound")


def test_json():
    text = made_up(components={"a": 1.5, "b": float("inf")}).to_json()
    expected = {key: value for key, value in ROW.items() if "%" not in key} | {
        "lags": [1, 2],
        "pvalue_text": "0.0346",
        "critical_values": {"1%": 13.5, "5%": 10.25, "10%": 8.5},
        "lag_rule": "fixed",
        "components": {"a": 1.5, "b": None},
        "notes": ["One.", "Two."],
    }
    assert json.loads(text) == {"format": 1, "results": [expected]}
    assert text.startswith('{\n  "format"')
    with pytest.raises(ValueError, match="not JSON compliant"):
        made_up(statistic=float("nan")).to_json()


def test_markdown():
    assert made_up().to_markdown().split("\n") == [
        "| Series | Test | Null | Statistic | P-value | 5% critical | Lags | Obs. |",
        "| :-- | :-- | :-- | --: | --: | --: | --: | --: |",
        r"| rate | Kruse | unit root | 11.235 | 0.0346 | 10.250 | \[1, 2\] | 197 |",
        "",
        f"Kruse: demeaned; lags fixed; p-value from {SURFACE}.",
        "",
    ]


def test_latex_of_a_series_without_a_name():
    assert made_up(None).to_latex().split("\n") == [
        r"\begin{tabular}{llrrrrr}",
        r"\hline",
        r"Test & Null & Statistic & P-value & 5\% critical & Lags & Obs. \\",
        r"\hline",
        r"Kruse & unit root & $11.235$ & $0.0346$ & $10.250$ & {[}1, 2{]} & $197$ \\",
        r"\hline",
        r"\end{tabular}",
        f"% Kruse: demeaned; lags fixed; p-value from {SURFACE}.",
        "",
    ]


def cells_of(report, kind):
    if kind == "html":
        rows = BeautifulSoup(report._repr_html_(), "html.parser").select("table tr")
        return [[cell.text for cell in row.select("th, td")] for row in rows]
    text, between = {
        "text": (repr(report), r"\s\s+"),
        "markdown": (report.to_markdown(), r" \| "),
        "latex": (re.sub(r"[$\\]", "", report.to_latex()), " & "),
    }[kind]
    rows = [re.split(between, line.strip("| ")) for line in text.splitlines()]
    return [row for row in rows if len(row) == len(HEADS) and row[0] != ":--"]


@pytest.mark.parametrize("kind", ["text", "html", "markdown", "latex"])
def test_a_table_of_several_results(kind):
    columns, expected = [Y, nt.dgp.RandomWalk().sample(99, rng=0)], [HEADS]
    columns[1] = pd.Series(columns[1], name="walk")
    for y in columns:
        for test, words in TESTS.items():
            r = test(y)
            numbers = f"{r.statistic:.3f} {r.pvalue:.4f} {r.critical_values['5%']:.3f}".split()
            expected.append([y.name, *words, *numbers, str(r.lags), str(r.nobs)])
    assert cells_of(run_tests(columns, [*map(record_of, TESTS)], {}), kind) == expected


def test_words_stand_to_the_left_and_figures_to_the_right():
    report = run_tests([Y], [*map(record_of, TESTS)], {})
    head, _, row = [line for line in repr(report).splitlines() if "  " in line][:3]
    assert head == "Series  Test  Null       Statistic  P-value  5% critical  Lags  Obs."
    assert re.fullmatch(r"rate    HLX   linear +[\d.]+   0\.\d{4}        5\.991 +\d+   1\d\d", row)
    assert len(row) == len(head)


def test_the_footnote_states_each_tests_options_once():
    tests = [*map(record_of, (nt.kruse, nt.hlx))]
    footnote = run_tests([Y, -Y], tests, {"lags": 1}).to_markdown().splitlines()[-1]
    assert footnote == (
        f"Kruse: demeaned; lags fixed; p-value from {SURFACE}. "
        "HLX: lags fixed; p-value from asymptotic chi-square(2)."
    )


def test_exports_keep_every_digit():
    report = nt.battery(Y)
    for field in ("statistic", "pvalue"):
        expected = [getattr(result, field) for result in report.results]
        assert [float(row[field]) for row in rows_of(report.to_csv())] == expected
        assert [row[field] for row in json.loads(report.to_json())["results"]] == expected
        assert report.to_frame()[field].tolist() == expected


@pytest.mark.parametrize(
    ("test", "options", "pvalue", "text", "bound"),
    [
        (nt.kruse, {}, 0.0001, "< 0.0001", "<"),
        (nt.kruse, {}, 0.00012, "0.0001", ""),
        (nt.kruse, {}, 0.9989, "0.9989", ""),
        (nt.kruse, {}, 0.999, "> 0.999", ">"),
        (nt.kruse, {"lags": [2]}, 0.01, "< 0.0100", "<"),
        (nt.kruse, {"bootstrap": 99}, 0.01, "0.0100", ""),
        (nt.kruse, {"bootstrap": 99}, 1.0, "1.0000", ""),
        (nt.hlx, {}, 0.0, "< 0.0001", ""),
        (nt.hlx, {}, 0.00009, "< 0.0001", ""),
        (nt.hlx, {}, 0.0001, "0.0001", ""),
    ],
)
def test_a_pvalue_beyond_the_simulations_is_a_bound(
    test, options, pvalue, text, bound, simulate_nulls_with
):
    simulate_nulls_with(1_000)
    result = dataclasses.replace(test(Y, **options), pvalue=pvalue)
    (found,), (row,) = json.loads(result.to_json())["results"], rows_of(result.to_csv())
    assert (found["pvalue"], found["pvalue_text"], found["pvalue_bound"]) == (pvalue, text, bound)
    assert row["pvalue_bound"] == result.to_frame()["pvalue_bound"].item() == bound
    assert f"P-value        {text}\n" in repr(result)
    assert f"${text}$" in result.to_latex()


@pytest.mark.parametrize("make", [nt.kruse, nt.battery])
def test_a_name_stays_text(make):
    name = '=<b>50%_x & $y$ | "z"\n\\input{a}~^[*]#`'
    report = make(Y.rename(name))
    assert "<b>" not in report._repr_html_()
    markdown = r'=&lt;b&gt;50%\_x &amp; \$y\$ \| "z" \\input\{a\}\~^\[\*\]#\`'
    assert f"\n| {markdown} | " in report.to_markdown()
    latex = r'=\textless{}b\textgreater{}50\%\_x \& \$y\$ \textbar{} "z" \textbackslash{}input\{a\}'
    assert "\n" + latex + r"\textasciitilde{}\textasciicircum{}{[}{*}{]}\#` & " in report.to_latex()
    assert rows_of(report.to_csv())[0]["series"] == "'" + name
    assert json.loads(report.to_json())["results"][0]["series"] == name


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        *((name, name) for name in ("a\r=1+1", "a\n=1", "a\r\nb", "a=b", "a,b")),
        *((name, "'" + name) for name in ("+1", "-x", "@x", "\t=1", "\r=1")),
    ],
)
def test_a_name_is_one_cell_that_a_spreadsheet_will_not_run(name, cell):
    (row,) = rows_of(made_up(name, statistic=-1.5).to_csv())
    assert (row["series"], row["statistic"]) == (cell, "-1.5")


def test_one_named_column_is_enough_for_a_column_of_names():
    walks = nt.dgp.RandomWalk().sample(60, 2, rng=0)
    report = nt.battery(pd.DataFrame({"": walks[0], "b": walks[1]}))
    assert report.to_markdown().startswith("| Series | Test |")
