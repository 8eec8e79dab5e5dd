"""From bytes to cells: encodings, delimiters, archives, sheets and the limits on size."""

import codecs
import datetime
import gzip
import io
import zipfile

import openpyxl
import pandas as pd
import pytest
from sheets import grid, read

import nonlintools as nt
from nonlintools.datasets._reading import files, text, workbooks
from nonlintools.datasets._reading.numbers import Percent

each = pytest.mark.parametrize


@each(
    ("data", "encoding"),
    [
        (b"", "utf-8"),
        ("é".encode("utf-32"), "utf-32"),
        (codecs.BOM_UTF16_BE + b"\0a", "utf-16"),
        ("1,2".encode("utf-16-le"), "utf-16-le"),
        ("1,2".encode("utf-16-be"), "utf-16-be"),
        (b"a\0aa" * 10, "utf-8"),
        (b"a\0aa" * 10 + b"a\0", "utf-16-le"),
        (b"a\0" * 9 + b"\0\0", "utf-8"),
        (b"a\0" * 10 + b"\0\0", "utf-16-le"),
        (b"1,2\ncr\xe9\xe9", "cp1252"),
        ("1,2\nпроцентная ставка по кредитам".encode("cp1251"), "cp1251"),
    ],
)
def test_the_encoding(data, encoding):
    assert text._guess_encoding(data) == encoding


@each(
    ("data", "options", "message"),
    [
        (b"1", {"encoding": "nope"}, "encoding 'nope' is unknown"),
        (b"\xe9,1", {"encoding": "utf-8"}, "not utf-8 text. Set encoding"),
        (b"\xe9\0\0\0\0", {"encoding": "utf-8"}, "not text, a workbook"),
        *((b"1", {"delimiter": d}, "must be one character") for d in ("", ";;", '"', 5)),
        (b'1\n2\n"3\n4\n', {"delimiter": ","}, "Line 3 opens a quote"),
        (b'1\n2\n"' + b"3" * 140_000, {"delimiter": ","}, "Line 3 is not valid CSV"),
        (b'"' + b"3" * 140_000, {"delimiter": ","}, "Line 1 is not valid CSV"),
        (b"1", {"sheet": "a"}, "has no sheets"),
        (b"1", {"decimal": ";"}, "decimal must be"),
        (b"1", {"frequency": "hourly"}, "frequency must be"),
        (b"1", {"dayfirst": "no"}, "dayfirst must be"),
        (b"1", {"skip_empty": "no"}, "skip_empty must be"),
        (b'[{"a": 1}]', {}, "is JSON"),
        (b"<stata_dta>oops", {}, "not a readable Stata"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refused(tmp_path, data, options, message):
    (tmp_path / "a").write_bytes(data)
    with pytest.raises(ValueError, match=message):
        nt.read_series(tmp_path / "a", **options)


def test_a_path_is_needed_and_eviews_is_known_by_its_ending(tmp_path):
    with pytest.raises(ValueError, match="not a StringIO"):
        nt.read_series(io.StringIO("1"))
    (tmp_path / "a.WF2").write_text('{"a": 1}')
    with pytest.raises(ValueError, match="EViews"):
        nt.read_series(tmp_path / "a.WF2")


@each("data", ["1\n2\n3\x1a", "1\n2\n3\n\0\0", "1\n\u200b2\n3", "\ufeff1\n2\n\ufeff3", '1\n2\n"3'])
def test_invisible_marks_and_a_last_open_quote_do_no_harm(data):
    cells = text.read_text(data.encode(), "utf-8", ",", None)
    assert cells.sample(cells.ids.ravel(), 9) == ["1", "2", "3"]


def test_a_quote_may_follow_a_space_and_tabs_count_as_spaces():
    assert grid('a, "b,c"').row(0) == ["a", "b,c"]
    assert grid(" a \t b ", " ").row(0) == ["a", "b"]
    assert grid("a\tb").row(0) == ["a\tb"]


def test_a_declared_delimiter_yields_to_the_users():
    assert grid("sep=;|1;2", None).row(1) == ["1", "2"]
    assert read("sep=;|year,x|1990,1|1991,2").tolist() == [1, 2]


@each(
    ("lines", "decimal", "delimiter"),
    [
        ("", None, None),
        ("1.5|2.5", None, None),
        ("1;2|3", None, ";"),
        ("1;2|3|4", None, None),
        ("a;b|1,5;2,5|3,5;4,5", None, ";"),
        ("a;b,1,2|c;d,3,4", None, ","),
        ("a;b|c;d|1|2|3|4|5;6|7;8", None, None),
        ("1,5|2,5", None, ","),
        ("1,5|2,5", ",", None),
        ("Title, long|x|" + "1,5|" * 6, None, None),
        ("Title|x,y|" + "1,5|" * 6, None, ","),
        ("NA|1,5|2,5|3,5", None, ","),
        ("x|" + "1990,5|" * 9, None, ","),
        ("x|" + "1990,5|" * 9 + "12,5|" * 5, None, ","),
        ("x|" + "1990,5|" * 9 + "12,5|" * 6, None, None),
        ("x|" + "1990Q1,5|" * 9, None, ","),
        ("1,5|1,5|a,b", ",", ","),
        ("1990Q1 1,5|1990Q2 2,5", None, " "),
        ("1990Q1, 15|1990Q2, 25", None, ","),
        ("abc 1,5|abc 2,5", None, ","),
        ("1 2|3", None, " "),
        ("1 2|3|4", None, None),
        ("1 234|2 345", None, None),
        ("Jan 1990|Feb 1990", None, None),
        ("abcdefg 1|abcdefg 2", None, " "),
        ("abcdefghi 1|abcdefghi 2", None, None),
    ],
)
def test_the_delimiter(lines, decimal, delimiter):
    found = text._guess_delimiter([f"{line}\n" for line in lines.split("|")], decimal)
    assert found == (delimiter or text._NO_DELIMITER)


@each(
    ("line", "delimiter", "share"),
    [('1990Q1, "1,5",NA,abcde', ",", 11 / 16), ("5", ",", 1), ("", ",", 0), ("1\tabc", " ", 0.25)],
)
def test_a_delimiter_is_as_fit_as_the_share_that_it_makes_readable(line, delimiter, share):
    assert text._fitness([line + "\n"], delimiter) == share


def zipped(**members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, contents in members.items():
            archive.writestr(name, contents)
    return data.getvalue()


def test_an_archives_folders_and_companions_are_passed_over():
    assert files._unpacked(zipped(**{"a/": "", "a/.hidden": "x", "a/b.csv": "1"})) == b"1"
    assert files._unpacked(zipped(readme="1")) == b"1"


@each("pack", [gzip.compress, lambda data: zipped(a=data)], ids=["gzip", "zip"])
def test_the_limit_holds_for_what_an_archive_unpacks_to(monkeypatch, pack):
    monkeypatch.setattr(files, "MAX_BYTES", 10)
    assert files._unpacked(pack(b"1" * 10)) == b"1" * 10
    with pytest.raises(ValueError, match="larger than the limit"):
        files._unpacked(pack(b"1" * 11))


@each(("size", "message"), [(50, "not a readable"), (51, "past the size limit")])
def test_a_workbook_may_unpack_to_five_times_the_limit(monkeypatch, size, message):
    monkeypatch.setattr(workbooks, "MAX_BYTES", 10)
    with pytest.raises(ValueError, match=message):
        workbooks.read_workbook(zipped(mimetype="x" * size), None)


@each(
    ("counts", "title", "noted"),
    [
        ({"a": 0}, "a", False),
        ({"a": 2, "b": 9}, "b", False),
        ({"a": 9, "b": 10}, "b", False),
        ({"Notes": 20, "b": 10}, "b", True),
        ({"Notes": 20, "b": 9}, "Notes", False),
    ],
)
def test_a_sheet_with_ten_numbers_holds_data(counts, title, noted):
    sheets = {name: lambda n=n: [["5"]] * n for name, n in counts.items()}
    found, notes = workbooks._sheet_with_data(sheets, "")
    assert (found, [f"{title!r} was read" in note for note in notes]) == (title, [True] * noted)


def test_two_sheets_of_notes_leave_the_choice_open():
    with pytest.raises(ValueError, match=r"one of \['Notes', 'Contents'\]"):
        workbooks._sheet_with_data(dict.fromkeys(["Notes", "Contents"], lambda: [["5"]] * 10), "")


def test_a_workbooks_cells_keep_their_types_and_lines():
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in (["a\u200b", True, 2], [], [datetime.time(9), "=1+1", 0.5]):
        book.active.append(row)
    book.active["C3"].number_format = book.active["H3"].number_format = "0%"
    book.save(data)
    cells = workbooks.read_workbook(data.getvalue(), "Sheet")
    assert [cells.row(0), cells.row(2)] == [["a", "True", 2], ["09:00:00", "#UNCALCULATED!", 0.5]]
    assert [type(cells.row(i)[2]) for i in (0, 2)] == [float, Percent]
    assert cells.lines.tolist() == [1, 2, 3]
    for name in ("Other", ["Sheet"]):
        with pytest.raises(ValueError, match=r"no sheet .* one of \['Sheet'\]"):
            workbooks.read_workbook(data.getvalue(), name)


def test_an_old_workbooks_lines_count_from_the_top_of_the_sheet():
    cell = '<table:table-cell office:value-type="float" office:value="5"/>'
    rows = "".join(f"<table:table-row>{x}</table:table-row>" for x in ("<table:table-cell/>", cell))
    parts = {"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}
    parts["META-INF/manifest.xml"] = "<manifest:manifest/>"
    with pytest.raises(ValueError, match="no sheet of cells"):
        workbooks.read_workbook(zipped(**parts, **{"content.xml": "<a/>"}), None)
    parts["content.xml"] = f'<table:table table:name="a">{rows}</table:table>'
    cells = workbooks.read_workbook(zipped(**parts), None)
    assert (cells.line(1), cells.row(1), type(cells.row(1)[0])) == (2, [5], float)


def test_an_interrupt_is_not_blamed_on_the_file():
    with pytest.raises(KeyboardInterrupt), workbooks._failing_as("damaged"):
        raise KeyboardInterrupt


def stata(frame, **options):
    data = io.BytesIO()
    frame.to_stata(data, write_index=False, **options)
    return workbooks.read_stata(data.getvalue())


def test_statas_lines_are_its_observations():
    cells = stata(pd.DataFrame({"x": range(5_600)}))
    assert cells.cells(cells.ids[:, 0]) == ["x", *range(5_600)]
    assert cells.lines.tolist() == list(range(5_601))


@each(("labels", "shown"), [({1: "a", 2: "b"}, "a"), ({1: "a", 2: "a"}, 1)])
def test_statas_labels_name_members_and_never_replace_values(labels, shown):
    frame = pd.DataFrame({"id": [1, 2], "x": [1, 2], "y": [None, 1.5]})
    assert stata(frame, value_labels={"id": labels, "x": {1: "low"}}).row(1) == [shown, 1, ""]
