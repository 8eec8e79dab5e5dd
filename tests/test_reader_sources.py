"""Made-up files in the shapes that statistical offices and data vendors publish."""

import ast
import re

import numpy as np
import pandas as pd
import pytest

import nonlintools as nt

A, B = (np.round(100 + np.random.default_rng(k).normal(size=48).cumsum(), 1) for k in (0, 1))
MONTHS = pd.date_range("2012-01", periods=48, freq="MS")
QUARTERS = pd.date_range("2000-01", periods=48, freq="QS")
YEARS = pd.date_range("1970", periods=48, freq="YS")
DAYS = pd.bdate_range("2021-01-04", periods=48)
NAMES = {
    "German": "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
    "French": "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
    "Spanish": "ENE FEB MAR ABR MAY JUN JUL AGO SEP OCT NOV DIC",
    "Italian": "gen feb mar apr mag giu lug ago set ott nov dic",
    "Portuguese": "jan fev mar abr mai jun jul ago set out nov dez",
    "Dutch": "januari februari mrt april mei juni juli augustus september okt november december",
    "Polish": "sty lut mar kwi maj cze lip sie wrz paź lis gru",
    "Turkish": "Ocak Şubat Mart Nisan Mayıs Haziran Temmuz Ağustos Eylül Ekim Kasım Aralık",
    "Russian": "янв фев март апр май июнь июль авг сент окт нояб дек",
    "Finnish": "tammi helmi maalis huhti touko kesä heinä elo syys loka marras joulu",
}
ENGLISH = list(MONTHS[:12].strftime("%b"))


def rows(form, dates=MONTHS, a=A, b=B, language="German"):
    """One line for each date. `form` may use d, a, b, c (a with a comma), month and others."""
    return [
        form.format(
            d=d,
            a=x,
            b=y,
            c=str(x).replace(".", ","),
            i=i + 1,
            month=NAMES[language].split()[d.month - 1],
            roman=["I", "II", "III", "IV"][d.quarter - 1],
            first=d.year if d.month == 1 else "",
        )
        for i, (d, x, y) in enumerate(zip(dates, a, b, strict=False))
    ]


def across(start, form, dates=MONTHS, sep=",", **more):
    return sep.join([start, *rows(form, dates, **more)])


def grid(values=A, sep=",", end=""):
    table = values.reshape(4, 12)
    return [sep.join(map(str, [2012 + k, *row])) + end for k, row in enumerate(table)]


@pytest.fixture
def read(tmp_path):
    def read(lines, *args, **options):
        path = tmp_path / "download.csv"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return nt.read_series(path, *args, **options)

    return read


def assert_is(series, values=A, dates=MONTHS):
    assert series.tolist() == values.tolist()
    assert series.index.tolist() == dates.tolist()


ONS = ['"Title","An index"', '"CDID","ZZ9Z"', '"PreUnit",""', '"Release date","17-01-2018"']
ONS += ['"Important notes",', *rows('"{d.year}","{b}"', YEARS)]
ONS += [*rows('"{d.year} Q{d.quarter}","{b}"', QUARTERS), *rows('"{d:%Y %b}","{a}"')]
FRENCH = ["Made up, for a test.", "", " Value weighted", ",F1,F2", *rows("{d:%Y%m},  {a},  {b}")]
FRENCH += ["", " Equal weighted", ",F1,F2", *rows("{d:%Y%m},  {b},  {a}")]
FRENCH += ["", " Annual", ",F1,F2", *rows("  {d.year},  {b},  {a}", YEARS), "", "Copyright 2024"]
OECD = ["LOCATION,INDICATOR,FREQUENCY,TIME,Value,Flag Codes"]
OECD += [*rows("BBB,IX,M,{d:%Y-%m},{b},"), *rows("AAA,IX,A,{d.year},{b},E", YEARS)]
OECD += rows("AAA,IX,M,{d:%Y-%m},{a},")
YAHOO = ["Price,Close,Close,Open,Open", "Ticker,BBB,AAA,BBB,AAA", "Date,,,,"]
YAHOO += rows("{d:%Y-%m-%d},{b},{a},1{a},1{b}", DAYS)
BLS = [
    "Series Id:,CUUR0000",
    "Years:,2012 to 2015",
    "",
    f"Year,{','.join(ENGLISH)},Annual,HALF1,HALF2",
]
BLS += grid(end=",7.5,7.1,7.9")
EUROSTAT = [
    across("freq,unit,geo\\TIME_PERIOD", "{d:%Y-%m} ", sep="\t"),
    across("M,IX,BB", "{b} ", sep="\t"),
    across("M,IX,AA", "{a} ep", sep="\t"),
    across("M,IX,CC", ": c", sep="\t"),
]
BANK = ['"Data Source","Indicators",', "", '"Last Updated Date","2022-06-28",', ""]
BANK += [
    across("Country Name,Country Code,Indicator Name,Indicator Code", "{d.year}", YEARS) + ",",
    across("Freedonia,FRE,Index,XX.IDX", "{b}") + ",",
    across('"Ruritania, Rep.",RUR,Index,XX.IDX', "{a}") + ",",
    across("Sylvania,SYL,Index,XX.IDX", "") + ",",
]
SDMX = "DATAFLOW,LAST UPDATE,freq,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG,UNIT_MULT,DECIMALS"

# The lines, the column to ask for, the dates of A, and words that the notes must hold.
SOURCES = {
    "ONS": (ONS, "ZZ9Z", MONTHS, "annual, quarterly and monthly values; the monthly"),
    "ONS, a series with no months": (
        [
            "Title,One,Two",
            *rows("{d.year} Q{d.quarter},{a},{b}", QUARTERS),
            *rows("{d:%Y %b},,{b}"),
        ],
        "One",
        QUARTERS,
        "only quarterly",
    ),
    "Ken French": (FRENCH, "F1", MONTHS, "3 tables"),
    "Ken French, by title": (FRENCH, ("Equal weighted", "F2"), MONTHS, "'Equal weighted'"),
    "years above months": (
        ["Year,x", *rows("{d.year},{b}", YEARS), "", "Month,x", *rows("{d:%Y-%m},{a}")],
        None,
        MONTHS,
        "2 tables",
    ),
    "a second table with no header": (
        ["date,x", *rows("{d:%Y-%m},{a}"), "", *rows("{d:%Y-%m},{b}")],
        None,
        MONTHS,
        "2 tables",
    ),
    "a header on each page": (
        ["date,x", *rows("{d:%Y-%m},{a}")[:30], "", "date,x", *rows("{d:%Y-%m},{a}")[30:]],
        None,
        MONTHS,
        "passed over line 33",
    ),
    "OECD": (OECD, "AAA", MONTHS, "the monthly ones"),
    "OECD.Stat": (
        [
            "LOCATION,Country,TIME,Time,PowerCode Code,Reference Period,Value,Flags",
            *rows("BBB,Bland,{d.year},{d.year},0,2015=100,{b},", YEARS),
            *rows("AAA,Aland,{d.year},{d.year},6,2010=100,{a},Estimated", YEARS),
        ],
        "aland",
        YEARS,
        "'Estimated'",
    ),
    "SDMX": (
        [SDMX, *rows("E:X(1.0),19/11/18 23:00:00,A,AA,{d.year},{a},,0,1", YEARS)],
        None,
        YEARS,
        "",
    ),
    "SDMX, unsorted": (
        [
            SDMX,
            *sorted(
                rows("E:X,19/11/18 23:00:00,Q,AA,{d.year}-Q{d.quarter},{a},A,0,1", QUARTERS)
                + rows("E:X,19/11/18 23:00:00,Q,BB,{d.year}-Q{d.quarter},{b},A,0,1", QUARTERS),
                key=lambda line: line[-9:],
            ),
        ],
        "geo=AA",
        QUARTERS,
        "",
    ),
    "BIS": (
        [
            "FREQ:Frequency,REF_AREA:Reference area,TIME_PERIOD:Time period,OBS_VALUE:Value",
            *rows("M: Monthly,BB: Bland,{d:%Y-%m},{b}"),
            *rows("M: Monthly,AA: Aland,{d:%Y-%m},{a}"),
        ],
        "AA",
        MONTHS,
        "",
    ),
    "Eurostat": (EUROSTAT, "AA", MONTHS, "48 values are flagged ('ep')"),
    "Eurostat, flags in columns": (
        [
            across("TIME", "{d.year},", YEARS),
            "GEO (Labels)",
            across("Aland", "{a},p"),
            "",
            ":,none",
        ],
        None,
        YEARS,
        "flags",
    ),
    "World Bank": (BANK, "Ruritania", YEARS, ""),
    "DataBank": (
        [
            across("Series Name,Country Code", "{d.year} [YR{d.year}]", YEARS),
            across("Index,RUR", "{a}"),
            ",,",
            "Last Updated: 06/28/2022",
        ],
        None,
        YEARS,
        "",
    ),
    "IMF": (
        [
            across(across("Country Name,Country Code", "{d.year}", YEARS), "{d.year}M{d.month}")
            + ",Base Year",
            across(across("Aland,134", "{b}"), "{a}") + ",2010",
            across(across("Bland,135", "{a}"), "{b}") + ",2010",
        ],
        "134",
        MONTHS,
        "annual and monthly",
    ),
    "INSEE, across": (
        [
            across(
                "Libellé;idBank;Dernière mise à jour;Période",
                "{d.year}-T{d.quarter}",
                QUARTERS,
                ";",
            ),
            across("Un taux;000000001;14/08/2018 07:30;", "{a}", sep=";"),
            across("Codes;;;", "A", sep=";"),
        ],
        "000000001",
        QUARTERS,
        "",
    ),
    "INSEE, down": (
        ["Libellé;Un taux;Codes", "idBank;001;", "Période;;", *rows("{d:%Y-%m};{a};P")[::-1]],
        "Un taux",
        MONTHS,
        "in column 'Codes' ('P')",
    ),
    "Bundesbank": (
        [
            '"";BBX.D.AAA;BBX.D.AAA_FLAGS',
            '"";Ein Kurs;',
            "Dezimalstellen;4;",
            "Stand vom;26.04.2021 16:01:15 Uhr;",
            *rows("{d:%Y-%m-%d};{c};", DAYS),
            '"";Bemerkung: erfunden.;',
        ],
        "BBX.D.AAA",
        DAYS,
        "",
    ),
    "Destatis": (
        [
            "Tabelle: 61111-0002",
            "Preisindex: Deutschland, Monate;;;",
            ";;Preisindex;Veränderung",
            ";;2020=100;in (%)",
            *rows("{d.year};{month};{c};+0,5"),
            "__________",
            "Stand: 12.01.2024 / 10:00:00",
        ],
        "Preisindex",
        MONTHS,
        "",
    ),
    "Destatis, each year once": (
        [";;Index", *rows("{first};{d.quarter}. Quartal;{c}", QUARTERS)],
        None,
        QUARTERS,
        "",
    ),
    "Destatis, flat": (
        [
            "statistics_code;time_code;time;1_attribute_code;1_attribute_label;value;value_unit",
            *sorted(
                rows("61111;JAHR;{d.year};MONAT{d:%m};{month};{c};2020=100"),
                key=lambda line: line[-14:],
            ),
            *rows("61111;JAHR;{d.year};MONAT{d:%m};{month};0,{i};%"),
        ],
        "2020=100",
        MONTHS,
        "",
    ),
    "BEA": (
        [
            across("Line,", "{first}", QUARTERS),
            across(",", "Q{d.quarter}", QUARTERS),
            across("1,Output", "{a}"),
            across("2,Goods", "{b}"),
        ],
        "Output",
        QUARTERS,
        "",
    ),
    "Banco de España": (
        [
            '"CÓDIGO DE LA SERIE",D_1,D_2',
            '"NÚMERO SECUENCIAL",77,78',
            '"FRECUENCIA","TRIMESTRAL","MENSUAL"',
            *rows(
                '"{month} {d.year}",{a},1.5',
                pd.date_range("2000", periods=144, freq="MS"),
                [cell for x in A for cell in (x, '"_"', '"_"')],
                range(144),
                "Spanish",
            ),
            '"FUENTE","INE","INE"',
        ],
        "D_1",
        QUARTERS,
        "only quarterly",
    ),
    "ECB": (
        ['"DATE","TIME PERIOD","A rate (EXR.M.AAA)"', *rows('"{d:%Y-%m-%d}","{d:%Y%b}","{a}"')],
        "EXR.M.AAA",
        MONTHS,
        "",
    ),
    "BLS grid": (BLS, None, MONTHS, "a row for each year"),
    "BLS flat": (
        [
            "series_id   \tyear\tperiod\t   value\tfootnote_codes",
            *rows("CU01 \t{d.year}\tM{d:%m}\t {a}(P)\t"),
            *rows("CU01 \t{d.year}\tM13\t {b}\t", MONTHS[::12]),
            *rows("CU02 \t{d.year}\tM{d:%m}\t {b}\t"),
        ],
        "CU01",
        MONTHS,
        "('(P)')",
    ),
    "a grid of quarters": (
        [
            "Anno;I;II;III;IV",
            *(f"{2000 + k};" + ";".join(map(str, A[4 * k :][:4])) for k in range(12)),
        ],
        None,
        QUARTERS,
        "a row for each year",
    ),
    "a grid of numbered months": (
        ["year," + ",".join(map(str, range(1, 13))), *grid()[::-1]],
        None,
        MONTHS,
        "a row for each year",
    ),
    "a grid with years across": (
        [
            ",2012,2013,2014,2015",
            *(",".join([m, *map(str, A[k::12])]) for k, m in enumerate(ENGLISH)),
        ],
        None,
        MONTHS,
        "a row for each year",
    ),
    "grids of two countries": (
        [
            f"country,year,{','.join(ENGLISH)}",
            *(f"B,{x}" for x in grid(B)),
            *(f"A,{x}" for x in grid()),
        ],
        "A",
        MONTHS,
        "a row for each year",
    ),
    "a year only at January": (["when,x", *rows("{first} {d:%b},{a}")], None, MONTHS, ""),
    "Yahoo": (YAHOO, ("AAA", "Close"), DAYS, ""),
    "merged headers": (
        [",B,,A,", "date,x,y,x,y", *rows("{d:%Y-%m},{b},1,{b},{a}")],
        "A / y",
        MONTHS,
        "",
    ),
    "side by side": (
        [
            "Date,B,,Date,A",
            *map(
                ",,".join,
                zip(
                    rows("{d:%Y-%m},{b}")[:40] + [","] * 8,
                    rows("{d:%Y-%m-%d},{a}", DAYS),
                    strict=True,
                ),
            ),
        ],
        "A",
        DAYS,
        "",
    ),
    "two tables across": (
        [
            across("geo", "{d.year}", YEARS),
            across("A", "{a}"),
            "",
            "Growth",
            across("geo", "{d.year}", YEARS),
            across("A", "{b}"),
        ],
        None,
        YEARS,
        "2 tables",
    ),
    "a table across, continued": (
        [
            across("geo", "{d.year}", YEARS[:24]),
            across("A", "{a}", YEARS[:24]),
            "",
            across("geo", "{d.year}", YEARS[24:]),
            across("A", "{a}", a=A[24:]),
        ],
        None,
        YEARS,
        "",
    ),
    "several variables in a panel": (
        [
            "code,country,year,gdp,pop",
            *rows("BBB,Bland,{d.year},{b},{a}", YEARS),
            *rows("AAA,Aland,{d.year},{a},{b}", YEARS),
        ],
        "Aland gdp",
        YEARS,
        "",
    ),
    "Stata, numbered members": (
        [
            "firm,qdate,y",
            *rows("1,{d.year}q{d.quarter},{b}", QUARTERS),
            *rows("2,{d.year}q{d.quarter},{a}", QUARTERS),
        ],
        "firm=2",
        QUARTERS,
        "",
    ),
    "members that never overlap": (
        ["country,date,y", *rows("B,{d:%Y-%m},{b}", QUARTERS), *rows("A,{d:%Y-%m},{a}")],
        "A",
        MONTHS,
        "",
    ),
    "a regime is no member": (["date,state,y", *rows("{d:%Y-%m},s{d.year},{a}")], None, MONTHS, ""),
    "unnamed dates at the right": (["x,", *rows("{a},{d:%Y%m}")[::-1]], None, MONTHS, ""),
    "unnamed day numbers": (
        [",x", *rows("{b},{a}", b=(MONTHS - pd.Timestamp("1899-12-30")).days)[::-1]],
        None,
        MONTHS,
        "as Excel counts days",
    ),
    "labels at the right": (
        [
            ",".join(line.split(",")[::-1])
            for line in (across("geo", "{d.year}", YEARS), across("A", "{a}"))
        ],
        "A",
        YEARS,
        "",
    ),
    "tables whose names differ in case": (
        [",f1", *rows("{d:%Y%m},{a}"), "", ",F1", *rows("{d.year},{b}", YEARS)],
        "F1",
        MONTHS,
        "2 tables",
    ),
    "an accent written in two ways": (
        ["geo,date,x", *rows("é,{d:%Y-%m},{a}")[:9], *rows("e\u0301,{d:%Y-%m},{a}")[9:]],
        None,
        MONTHS,
        "",
    ),
    "Statistics Canada": (
        [
            "REF_DATE,Products,VECTOR,COORDINATE,VALUE",
            *rows("{d:%Y-%m},All,v1,2.2,{a}"),
            *rows("{d:%Y-%m},Food,v2,2.3,{b}"),
        ],
        "v1",
        MONTHS,
        "",
    ),
    "a member with no code": (
        [
            "Entity,Code,Year,x",
            *rows("Aland,ALA,{d.year},{a}", YEARS),
            *rows("World,,{d.year},{b}", YEARS),
        ],
        "ALA",
        YEARS,
        "",
    ),
    "CRSP": (
        [
            "PERMNO,date,RET",
            *rows("10001,{d:%Y%m%d},{a}", DAYS),
            *rows("10002,{d:%Y%m%d},{b}", DAYS),
        ],
        10001,
        DAYS,
        "",
    ),
    "two grids": (
        [*BLS, "", "Change", BLS[3], *grid(B, end=",1,2,3")],
        None,
        MONTHS,
        "2 tables, the one from line 5 ",
    ),
    "R, with row names": (['"date" "x"', *rows('"{i}" {d:%Y-%m-%d} {a}')], "x", MONTHS, ""),
}


@pytest.mark.parametrize(("lines", "column", "dates", "note"), SOURCES.values(), ids=SOURCES)
def test_sources(read, lines, column, dates, note):
    series = read(lines, column)
    assert_is(series, A, dates)
    assert note in " ".join(series.attrs["notes"]) if note else series.attrs["notes"] == ()


@pytest.mark.parametrize("language", [name for name in NAMES if name != "Finnish"])
def test_months_in_other_languages(read, language):
    assert_is(read(["t;x", *rows("{month} {d.year};{a}", language=language)[::-1]]))


LABELS = [
    (form, QUARTERS)
    for form in (
        "{d.year}-T{d.quarter}",
        "T{d.quarter}-{d.year}",
        "{d.quarter}T{d.year}",
        "{d.year}T{roman}",
        "{roman} trim. {d.year}",
        "{d.quarter}.º Trimestre de {d.year}",
        "{d.quarter}e trimestre {d.year}",
        "{d.quarter}. Vj. {d.year}",
        "{d.year}K{d.quarter}",
        "{d.year}KW0{d.quarter}",
        "{d.year} {d.quarter}e kwartaal*",
        "{d.year}年第{d.quarter}季度",
        "{roman} квартал {d.year}",
    )
]
LABELS += [(form, MONTHS) for form in ("{d:%Y}MM{d:%m}", "{d:%Y-M%m} (p)", "{d.year}年{d.month}月")]
LABELS += [("{d:%YM%mD%d}", DAYS), ("{d.day}. {month} {d.year}", DAYS), ("{d:%a, %d %b %y}", DAYS)]
LABELS += [("{d:%G} KW {d:%V}", pd.date_range("2020-06-01", periods=48, freq="7D"))]
LABELS += [
    ("FY{d.year}", YEARS),
    ("{d:%Y-%m-%d %H:%M}+00:00", pd.date_range("2020", periods=48, freq="h")),
]


@pytest.mark.parametrize(("form", "dates"), LABELS, ids=[ascii(form) for form, _ in LABELS])
def test_period_labels(read, form, dates):
    assert_is(read(["when;x", *rows(form + ";{a}", dates)[::-1]]), A, dates)


def test_fiscal_years_are_not_months(read):
    lines = [f"{d.year}-{(d.year + 1) % 100:02},{x}" for d, x in zip(YEARS, A, strict=True)]
    assert_is(read(["year,x", *lines]), A, YEARS)


def test_statas_years_have_52_weeks(read):
    weeks = [f"{2015 + (30 + i) // 52}w{(30 + i) % 52 + 1},{x}" for i, x in enumerate(A)]
    assert nt.adf(read(["week,x", *weeks])).statistic == nt.adf(A).statistic


@pytest.mark.parametrize("header", ["time,y", "Index,y"])
@pytest.mark.parametrize(
    ("times", "dates"),
    [
        (1991.5 + np.arange(48) / 260, None),
        (1991.9 + np.arange(48) / 52, None),
        (2012 + np.arange(48) / 12, MONTHS),
        (2012 + (np.arange(48) + 0.5) / 12, MONTHS),
        (2021 + (DAYS.day_of_year - 1) / 365, DAYS),
    ],
    ids=["260 days", "52 weeks", "months", "mid-months", "calendar days"],
)
def test_decimal_years(read, header, times, dates):
    series = read([header, *(f"{t:.11f},{x}" for t, x in zip(times[::-1], A[::-1], strict=True))])
    assert_is(series, A, np.round(times, 11) if dates is None else dates)


def test_a_printed_r_series_may_start_and_end_within_a_year(read):
    cells = np.array([" "] * 3 + list(map(str, A[3:-5])) + [" "] * 5)
    assert_is(read(["     " + " ".join(ENGLISH), *grid(cells, " ")]), A[3:-5], MONTHS[3:-5])


@pytest.mark.parametrize(
    ("lines", "column", "frequency", "values", "dates"),
    [
        (ONS, None, "annual", B, YEARS),
        (ONS, None, "quarterly", B, QUARTERS),
        (FRENCH, "F2", "annual", A, YEARS),
        (OECD, "AAA", "annual", B, YEARS),
        (BLS, None, "annual", np.full(4, 7.5), MONTHS[::12]),
    ],
)
def test_a_frequency_can_be_chosen(read, lines, column, frequency, values, dates):
    assert_is(read(lines, column, frequency=frequency), values, dates)
    with pytest.raises(ValueError, match="no daily ones"):
        read(lines, column, frequency="daily")


@pytest.mark.parametrize("flag", [" p", "p", " (r)", "[e]", "*", " E", " bep", "¹", " 1)"])
def test_a_flag_is_dropped_and_reported(read, flag):
    series = read(["date;x", *rows("{d:%Y-%m};{c}")[:-1], rows("{d:%Y-%m};{c}")[-1] + flag])
    assert_is(series)
    assert f"1 value is flagged ({flag.strip()!r})" in series.attrs["notes"][0]


@pytest.mark.parametrize("suffix", ["K", " k", " M", " m", "B", " bn", " (m)", "o"])
def test_a_multiplier_is_no_flag(read, suffix):
    with pytest.raises(ValueError, match=r"Line 49: .* not a number"):
        read(["date,x", *rows("{d:%Y-%m},{a}")[:-1], f"2015-12,1.5{suffix}"])


def test_a_code_for_missing_values(read):
    lines = ["date,x", *rows("{d:%Y%m},{a}", a=np.r_[-99.99, A[1:]])]
    assert "may stand for a missing one" in read(lines).attrs["notes"][0]
    assert_is(read(["Missing data are -99.99 or -999.", *lines]).dropna(), A[1:], MONTHS[1:])


TWINS = ["Date,Price,Price", *rows("{d:%Y.%m},{a},{b}")]


@pytest.mark.parametrize(
    ("lines", "column", "firsts"),
    [
        (OECD, None, [B[0], A[0]]),
        (YAHOO, "Close", [B[0], A[0]]),
        (TWINS, "Price", [A[0], B[0]]),
        (FRENCH, None, [A[0], B[0]]),
        (EUROSTAT, "XX", [B[0], A[0]]),
        (SOURCES["Stata, numbered members"][0], None, [B[0], A[0]]),
    ],
)
def test_every_name_that_an_error_offers_reads_its_own_series(read, lines, column, firsts):
    with pytest.raises(ValueError, match="Set column to one of") as failure:
        read(lines, column)
    names = ast.literal_eval(re.search(r"\[.*\]", str(failure.value))[0])
    assert [read(lines, name).iloc[0] for name in names] == firsts


def test_the_dates_answer_to_any_of_their_labels(read):
    for name in ("Date", "Price", 0):
        assert_is(read(YAHOO, "Close / AAA", date_column=name), A, DAYS)


def test_a_position_that_is_also_a_name_is_pointed_out(read):
    series = read(["date,1,2", *rows("{d:%Y-%m},{b},{a}")], 1)
    assert_is(series)
    assert "taken as a position" in series.attrs["notes"][0]


def test_without_dates_frequencies_and_members_stay_apart(read):
    assert read(ONS, date_column=False).tolist() == A.tolist()
    assert read(OECD, "AAA", date_column=False).tolist() == A.tolist()
    backwards = read(["date,x", *rows("{d:%Y-%m},{a}")[::-1]], date_column=False)
    assert backwards.tolist() == A[::-1].tolist()
    assert "do not rise" in backwards.attrs["notes"][0]


FINNISH = rows("{month}kuu {d.year},{a}", language="Finnish")


@pytest.mark.parametrize(
    ("lines", "offered"),
    [(FINNISH, True), (FINNISH[::-1], False), (FINNISH * 2, False), (["2011,5", *FINNISH], False)],
    ids=["in order", "newest first", "a panel", "mixed"],
)
def test_the_files_order_is_offered_only_where_it_may_be_right(read, lines, offered):
    with pytest.raises(ValueError, match="is not a date") as failure:
        read(["period,x", *lines])
    assert ("date_column" in str(failure.value)) == offered


@pytest.mark.parametrize(
    ("lines", "column", "message"),
    [
        (["x", "about 1.5", *rows("{a}")], None, "Line 2: 'about 1.5'"),
        (BLS, "Jan", "make one series"),
        (BANK, "Sylvania", "has no values"),
        (
            [f"Year,{','.join(ENGLISH[3:] + ENGLISH[:3])}", *grid()],
            None,
            "does not start in January",
        ),
        (
            [f"vuosi,{NAMES['Finnish'].replace(' ', ',')}", *grid()],
            None,
            "If the columns are months",
        ),
        (["vuosi,kk,x", *rows("{d.year},{month},{a}", language="Finnish")], None, "holds months"),
        (
            [across("x", "kausi {i} {d.year}"), across("A", "{a}")],
            None,
            "If the columns are periods",
        ),
        (["date,x", *rows("{d.year},{a}", YEARS), "2018Q1,5"], None, "only 1 .* Set frequency"),
        (["date,x", "Janury 2012,5", *rows("{d:%B %Y},{a}")[1:]], None, "Line 2: 'Janury 2012'"),
        (
            [
                "date,x,note",
                *rows("{d:%Y-%m},{a},")[:9],
                '2012-10,5,"oh',
                *rows("{d:%Y-%m},{a},")[10:],
            ],
            None,
            "Line 11 opens a quote",
        ),
    ],
)
def test_what_would_be_misread_is_refused(read, lines, column, message):
    with pytest.raises(ValueError, match=message):
        read(lines, column)
