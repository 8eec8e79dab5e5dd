"""Files as people have them give the clean series, or a message that names the remedy."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nonlintools as nt

VALUES = np.round(1500 + 300 * nt.dgp.RandomWalk().sample(40, rng=0), 2)
MONTHS = pd.date_range("1998-01", periods=40, freq="MS")
QUARTERS = pd.date_range("1995-01", periods=40, freq="QS")
ENDS = pd.date_range("1998-01", periods=40, freq="ME")
ISO = MONTHS.strftime("%Y-%m-%d")


def lines(dates=ISO, number="{:.2f}".format, sep=","):
    return [f"{d}{sep}{number(v)}" for d, v in zip(dates, VALUES, strict=True)]


def european(value):
    return f"{value:,.2f}".translate(str.maketrans(",.", ".,"))


@pytest.fixture
def read(tmp_path):
    def read(rows, *args, saved_as="utf-8", end="\n", **options):
        path = tmp_path / "series.csv"
        path.write_bytes((end.join(rows) + end).encode(saved_as))
        return nt.read_series(path, *args, **options)

    return read


def assert_clean(series, dates=MONTHS):
    assert series.tolist() == VALUES.tolist()
    assert dates is None or series.index.tolist() == dates.tolist()


CLEAN = ["date,rate", *lines()]
LAYOUTS = {
    "clean": CLEAN,
    "no header": lines(),
    "newest first": ["date,rate", *lines()[::-1]],
    "shuffled": ["date,rate", *lines()[1::2], *lines()[::2]],
    "tabs": ["date\trate", *lines(sep="\t")],
    "spaces": ["date   rate", *lines(sep="   ")],
    "decimal commas": ["date;rate", *lines(number=european, sep=";")],
    "declared": ["sep=|", "date|rate", *lines(sep="|")],
    "thousands": ["date,rate", *lines(number='"{:,.2f}"'.format)],
    "narrow spaces": lines(number=lambda v: european(v).replace(".", "\u202f"), sep=";"),
    "units": ["date,rate", *lines(number=" {:.2f} %".format)],
    "titles": ["Rates, monthly", "2024-05-01", "Table,3", "", *CLEAN, "", "Source: a bank, 2024"],
    "empty rows": [*CLEAN[:9], "", ",", *CLEAN[9:]],
    "total": [*CLEAN, "Total,12345"],
    "units row": ["date,rate", ",per cent", *lines()],
    "row numbers": [",date,rate", *(f"{i},{line}" for i, line in enumerate(lines()))],
    "labels": ["country,date,rate,", *(f"NOR,{line}," for line in lines())],
    "year and month": ["year,month,rate", *lines(MONTHS.strftime("%Y,%m"))[::-1]],
    "year and period": ["Year,Period,rate", *lines(MONTHS.strftime("%Y,M%m"))[::-1]],
    "date of publication": ["updated,period,rate", *(f"12/03/24,{line}" for line in lines())],
    "unix times": ["timestamp,rate", *lines([int(d.timestamp()) for d in MONTHS])[::-1]],
    "date and time": ["date,time,rate", *lines(MONTHS.strftime("%Y-%m-%d,%H:%M"))],
    "across": [",".join(["name", *ISO]), ",".join(["rate", *map(str, VALUES)])],
}


@pytest.mark.parametrize("rows", LAYOUTS.values(), ids=LAYOUTS)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_layouts(read, rows, end):
    assert_clean(read(rows, end=end))


@pytest.mark.parametrize(
    ("encoding", "name"),
    [(e, "taux d'intérêt €") for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")]
    + [("cp1251", "процентная ставка по кредитам")],
)
def test_encodings(read, encoding, name):
    assert_clean(read([f"date,{name}", *lines()], name, saved_as=encoding))


SPELLINGS = ["%YM%m", "%Y:%m", "%Y-%m", "%m/%Y", "%b %Y", "%b-%y", "%B %Y", "%Y %b", "%d.%m.%Y"]
SPELLINGS += ["%d/%m/%Y", "%m/%d/%Y", "%m/%d/%y", "%d%b%Y", "%Y%m", "%Y%m%d", "%Y.%m"]
SPELLINGS += ["%Y-%m-%dT00:00:00+01:00", '"%b %d, %Y"']
DATES = [(MONTHS.strftime(form), MONTHS) for form in SPELLINGS]
DATES += [(ENDS.strftime("%d.%m.%Y"), ENDS), (46_000 - 10_204 + (MONTHS - MONTHS[0]).days, MONTHS)]
DATES += [
    ([form.format(d.year, d.quarter) for d in QUARTERS], QUARTERS)
    for form in ("{}Q{}", "{}-Q{}", "{} q{}", "{}:{}", "{}.{}", "Q{1} {0}")
]
DATES += [(1995 + np.arange(40) / 4, QUARTERS)]
DATES += [(range(1960, 2000), pd.date_range("1960", periods=40, freq="YS"))]


@pytest.mark.parametrize(("texts", "dates"), DATES, ids=[str(texts[1]) for texts, _ in DATES])
@pytest.mark.parametrize("order", [1, -1])
def test_dates(read, texts, dates, order):
    assert_clean(read(["date,rate", *lines(texts)[::order]]), dates)


@pytest.mark.parametrize("header", [[], ["rate"], ["A title", "", "rate"]])
def test_one_column(read, header):
    assert_clean(read([*header, *map(str, VALUES)]), None)
    assert_clean(read([*header, *map(european, VALUES)], decimal=None if header else ","), None)


@pytest.mark.parametrize("mark", [".", "", "NA", "#N/A"])
def test_a_missing_value_keeps_its_place(read, mark):
    for rows in (
        [*CLEAN[:11], f"{ISO[10]},{mark}", *CLEAN[12:]],
        ["x", *map(str, VALUES[:10]), mark, *map(str, VALUES[11:])],
    ):
        with pytest.raises(ValueError, match="position 10"):
            nt.adf(read(rows, skip_empty=False))


def test_workbooks_and_stata(tmp_path):
    frame = pd.DataFrame({"date": MONTHS, "rate": VALUES})
    frame.astype({"rate": "float32"}).to_stata(tmp_path / "a.dta", convert_dates={"date": "tm"})
    assert_clean(nt.read_series(tmp_path / "a.dta"))
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        pd.DataFrame(["About these data"]).to_excel(book, sheet_name="Notes", index=False)
        frame[::-1].to_excel(book, sheet_name="Data", index=False, startrow=3, startcol=1)
    assert_clean(nt.read_series(tmp_path / "a.xlsx"))
    with pd.ExcelWriter(tmp_path / "a.xlsx", mode="a") as book:
        frame.assign(rate=-VALUES).to_excel(book, sheet_name="More", index=False)
    with pytest.raises(ValueError, match=r"Set sheet to one of \['Data', 'More'\]"):
        nt.read_series(tmp_path / "a.xlsx")
    assert_clean(nt.read_series(tmp_path / "a.xlsx", sheet="Data"))


@pytest.mark.parametrize(
    ("rows", "message", "options", "expected"),
    [
        (["d,a,b", "1990Q1,1,2", "1990Q2,3,4"], "Set column to one of", {"column": "B"}, [2, 4]),
        (["d,a", "01/02/1990,1", "02/01/1990,2"], "Set dayfirst", {"dayfirst": True}, [2, 1]),
        (["d\ta", "1990Q1\t1,234", "1990Q2\t987"], "Set decimal", {"decimal": "."}, [1234, 987]),
        (["a", "1", "2", "", "3"], "Line 4 .* Set skip_empty", {"skip_empty": True}, [1, 2, 3]),
        (["d,a", "autumn 90,5", "spring 91,6"], "date_column", {"date_column": False}, [5, 6]),
    ],
)
def test_the_message_names_the_option_that_settles_it(read, rows, message, options, expected):
    with pytest.raises(ValueError, match=message):
        read(rows)
    assert read(rows, **options).tolist() == expected


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([*CLEAN[:5], f"{ISO[4]},12o4", *CLEAN[6:]], "Line 6: '12o4'"),
        ([*CLEAN[:-1], f"{ISO[-1]},12o4"], "Line 41: '12o4'"),
        ([*CLEAN[:5], "1998-13-01,1", *CLEAN[6:]], "Line 6: '1998-13-01'"),
        ([*CLEAN, "2001-o5-01,1"], "Line 42: '2001-o5-01'"),
        ([*CLEAN, CLEAN[3]], "Line 42: the date 1998-03-01 is repeated"),
        (["date,rate", *lines(number="{:,.2f}".format)], "more fields than the header"),
        (["only,words"], "no column of numbers"),
        ([], "no column of numbers"),
        (["PK\x03\x04 broken"], "not a readable xlsx"),
        (["\x89PNG\x00\x00\x01"], "not text"),
    ],
)
def test_damage_is_named(read, rows, message):
    with pytest.raises(ValueError, match=message):
        read(rows)


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(10**8 + 1)
    with pytest.raises(ValueError, match="100 MB"):
        nt.read_series(tmp_path / "huge.csv")


@given(st.lists(st.floats(-1e15, 1e15), min_size=3, max_size=30), st.sampled_from(",\t"))
def test_what_pandas_writes_comes_back(tmp_path_factory, values, sep):
    path = tmp_path_factory.mktemp("written") / "series.csv"
    pd.Series(values, MONTHS[: len(values)], name="x").to_csv(path, sep=sep)
    assert nt.read_series(path).tolist() == values
