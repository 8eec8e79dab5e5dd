"""Workbooks, archives and large files, and the reader on the command line."""

import gzip
import json
import re
import tracemalloc
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import nonlintools as nt
from nonlintools.cli import _parser, _series, main

VALUES = np.round(100 + np.random.default_rng(0).normal(size=48).cumsum(), 1)
MONTHS = pd.date_range("2012-01", periods=48, freq="MS")
FRAME = pd.DataFrame({"date": MONTHS, "rate": VALUES})
CSV = FRAME.to_csv(index=False)


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def assert_clean(series):
    assert (series.tolist(), series.index.tolist()) == (VALUES.tolist(), MONTHS.tolist())


def workbook(cells, styles=("General",)):
    book = openpyxl.Workbook()
    book.active.append(["date", "rate"])
    for i, (date, cell) in enumerate(zip(MONTHS, cells, strict=True)):
        book.active.append([date, cell])
        book.active.cell(i + 2, 2).number_format = styles[i % len(styles)]
    book.save("a.xlsx")
    return "a.xlsx"


def test_an_old_workbook():
    """The file holds FRAME, newest first, under a title."""
    assert_clean(nt.read_series(Path(__file__).with_name("old_workbook.xls"), "rate"))


def test_an_opendocument_workbook():
    cell = '<table:table-cell office:value-type="{}" office:{}value="{}"/>'.format
    row = "<table:table-row>{}{}</table:table-row>".format
    rows = "".join(
        row(cell("date", "date-", d.date()), cell("float", "", x))
        for d, x in zip(MONTHS, VALUES, strict=True)
    )
    with zipfile.ZipFile("a.ods", "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        book.writestr("content.xml", f'<table:table table:name="a">{rows}</table:table>')
    assert_clean(nt.read_series("a.ods"))


def test_a_percentage_is_read_as_it_is_shown():
    assert_clean(nt.read_series(workbook(VALUES / 100, ["0.0%"])))
    assert_clean(nt.read_series(workbook(VALUES, ['0.0"%"'])))
    mixed = nt.read_series(workbook(VALUES, ["0.0%", "General"]))
    assert_clean(mixed)
    assert "Only some cells" in mixed.attrs["notes"][0]


def test_formulas_need_their_results():
    path = workbook([f"={x}" for x in VALUES])
    with pytest.raises(ValueError, match="Line 2: column 'rate' holds a formula"):
        nt.read_series(path, "rate")
    with zipfile.ZipFile(path) as old, zipfile.ZipFile("b.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(
                name, re.sub(rb"<f>(.*?)</f><v ?(/|></v)>", rb"<f>\1</f><v>\1</v>", old.read(name))
            )
    assert_clean(nt.read_series("b.xlsx"))


def test_a_panel_as_pandas_and_stata_save_it():
    panel = pd.concat([FRAME.assign(country="B", rate=-VALUES), FRAME.assign(country="A")])
    panel.set_index(["country", "date"]).to_excel("a.xlsx")
    assert_clean(nt.read_series("a.xlsx", "A"))
    panel.astype({"country": "category"}).to_stata("a.dta", write_index=False)
    assert_clean(nt.read_series("a.dta", "A"))


def test_archives():
    Path("a.gz").write_bytes(gzip.compress(CSV.encode()))
    assert_clean(nt.read_series("a.gz"))
    with zipfile.ZipFile("a.zip", "w") as archive:
        archive.writestr("Metadata_Country.csv", "a,b\n")
        archive.writestr("rates.csv", CSV)
    assert_clean(nt.read_series("a.zip"))
    with zipfile.ZipFile("a.zip", "a") as archive:
        archive.writestr("more.csv", CSV)
    with pytest.raises(ValueError, match="holds 2 files"):
        nt.read_series("a.zip")


@pytest.mark.parametrize(
    ("start", "message"),
    [
        (b"New MicroTSP Workfile\0\0\xff", "EViews"),
        (gzip.compress(b"X\n\0\0\0\3\0\4"), "R data"),
        (b"<!DOCTYPE html><td>1</td>", "web page"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged, or has a password"),
        (gzip.compress(CSV.encode())[:-20], "cut short"),
    ],
    ids=["EViews", "R", "HTML", "xls", "gzip"],
)
def test_a_file_that_cannot_be_read_is_named(start, message):
    Path("a").write_bytes(start)
    with pytest.raises(ValueError, match=message):
        nt.read_series("a")


def test_memory_is_in_proportion_to_the_file():
    values = np.random.default_rng(0).normal(size=(2_000, 100)).round(3)
    pd.DataFrame(values, pd.date_range("2000", periods=2_000)).add_prefix("x").to_csv("a.csv")
    tracemalloc.start()
    try:
        series, peak = nt.read_series("a.csv", "x7"), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert series.tolist() == values[:, 7].tolist()
    assert peak < 9 * Path("a.csv").stat().st_size  # a string for each cell takes 10 times alone


def prepared(*words):
    return _series.series(_parser().parse_args(["test", "a.csv", *words]))


def test_columns_on_the_command_line():
    FRAME.assign(b=-VALUES, c=2 * VALUES).to_csv("a.csv", index=False, header=["d", "P", "P", "0"])
    chosen = prepared("--column", "1", "--column", "0", "--column", "P #0", "--date-column", "d")
    assert [y.iloc[0] / VALUES[0] for y in chosen] == [-1, 2, 1]
    FRAME.to_csv("a.csv", index=False)
    assert_clean(prepared("--date-column", "0")[0])


def test_notes_outlive_the_transformations():
    Path("a.csv").write_text(CSV + "".join(f"{year},{year % 7}\n" for year in range(2012, 2016)))
    (y,) = prepared("--log", "--diff", "--start", "2013", "--end", "2014Q2")
    assert y.tolist() == np.diff(np.log(VALUES))[11:29].tolist()
    assert "monthly ones were read. Set --frequency" in y.attrs["notes"][0]
    assert prepared("--frequency", "annual")[0].tolist() == [3, 4, 5, 6]


def test_all_columns_of_a_panel_are_its_members():
    pd.concat([FRAME.assign(geo="B", rate=-VALUES), FRAME.assign(geo="A")]).to_csv(
        "a.csv", index=False
    )
    assert {y.name: y.iloc[0] for y in prepared("--all-columns")} == {
        "B": -VALUES[0],
        "A": VALUES[0],
    }


def test_a_range_of_decimal_years():
    FRAME.assign(date=1991.9 + np.arange(48) / 260).to_csv("a.csv", index=False)
    assert prepared("--start", "1992")[0].tolist() == VALUES[26:].tolist()


def test_holidays_are_suggested_only_where_they_would_help(capsys):
    days = FRAME.assign(date=pd.bdate_range("2021", periods=48))
    for rows, suggested in ((range(10, 30), False), ([10], True)):
        days.assign(rate=days["rate"].drop(rows)).to_csv("a.csv", index=False)
        assert main(["test", "a.csv"]) == 1
        assert ("--drop-holidays" in capsys.readouterr().err) == suggested
    assert (
        main(["test", "a.csv", "--drop-holidays", "--test=adf", "--lags=0", "--format=json"]) == 0
    )
    assert json.loads(capsys.readouterr().out)["results"][0]["nobs"] == 46
