"""What a cell's format says: that it is struck through, or that it shows another number than it holds.

samples/struck.xls was written with xlwt.
"""

import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

import selector
from selector.readers.files import prescan

HEADER = "Mark,Level,Height,Dead,Live"


@pytest.fixture
def struck(tmp_path):
    """Write CSV lines to sheets of an xlsx file. A cell that starts with ~ is struck through."""

    def write(*lines, merge=None, **more):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, its in {"Loads": lines, **more}.items():
            sheet = book.create_sheet(name)
            for row, line in enumerate(its, 1):
                for column, typed in enumerate(line.split(","), 1):
                    text = typed.removeprefix("~")
                    cell = sheet.cell(row, column, int(text) if text.isdigit() else text or None)
                    cell.font = Font(strike=typed != text)
        if merge:
            book["Loads"].merge_cells(merge)
        book.save(tmp_path / "a.xlsx")
        return tmp_path / "a.xlsx"

    return write


def dead(path):
    return {(s.mark, s.level): s.rows[0].values["dead"] for s in selector.read_schedule(path).segments}


def warned(path):
    return " ".join(selector.read_schedule(path).warnings)


@pytest.mark.parametrize("row", ["~A,~3,~13,~70,~50", "~A,3,13,70,50", "A,~3,13,70,50", "A,3,~13,~70,~50"])
def test_a_struck_row_is_left_out_and_named(struck, row):
    path = struck(HEADER, "A,3,13,80,60", row, "A,2,15,200,150")
    assert dead(path) == {("A", "3"): 80, ("A", "2"): 200}
    assert "on sheet Loads, and so left out of it: row 3 (A 3 13 70 50)" in warned(path)


@pytest.mark.parametrize(
    ("first", "merge"), [("~B,~3,~13,~9,~9", None), ("B,~3,~13,~9,~9", None), ("B,~3,~13,~9,~9", "A3:A4")]
)
def test_the_rows_below_keep_a_mark_that_was_typed_once(struck, first, merge):
    path = struck(HEADER, "A,3,13,80,60", first, ",2,15,200,150", merge=merge)
    assert dead(path) == {("A", "3"): 80, ("B", "2"): 200}


def test_a_mark_is_handed_down_past_blank_and_struck_rows(struck):
    path = struck(HEADER, "A,3,13,80,60", "~B,~4,~13,~9,~9", ",~3,~13,~9,~9", "", ",2,15,200,150")
    assert dead(path) == {("A", "3"): 80, ("B", "2"): 200}


@pytest.mark.parametrize("merge", [None, "A3:A4"])
def test_a_mark_that_is_struck_by_itself_takes_all_its_rows(struck, merge):
    path = struck(HEADER, "A,3,13,80,60", "~B,3,13,9,9", ",2,15,200,150", merge=merge)
    assert dead(path) == {("A", "3"): 80}
    assert "row 4 (B 2 15 200 150)" in warned(path)


def test_a_struck_column_is_left_out_and_named(struck):
    path = struck("Job,12", "Mark,Height,~Dead,Dead", "A,13,~70,80", "B,13,~75,90")
    assert dead(path) == {("A", ""): 80, ("B", ""): 90}
    assert "column C (Dead 70 75)" in warned(path)


def test_a_struck_mark_of_a_wide_table_is_left_out(struck):
    path = struck("Dead (kips)", "Level,Height,C1,~C2,C3", "3,13,40,~50,60", "2,13,90,~99,130")
    assert dead(path) == {("C1", "3"): 40, ("C1", "2"): 90, ("C3", "3"): 60, ("C3", "2"): 130}


@pytest.mark.parametrize("lines", [(HEADER, "A,2,13,~70,50"), ("Mark,Dead,Height", "A,~70,")])
def test_a_lone_struck_value_is_refused(struck, refusal, lines):
    assert "row 2, column Dead: 70 is struck through. Type the new value" in refusal(struck(*lines))


def test_struck_runs_of_shared_strings_are_dropped(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        strike, plain = book.add_format({"font_strikeout": True}), book.add_format({"bold": True})
        for row, cells in enumerate((["Mark", "Height", "Dead"], ["A", 13], ["B", 13])):
            sheet.write_row(row, 0, cells)
        sheet.write_rich_string(1, 2, strike, "420", " 480")
        sheet.write_rich_string(2, 2, "300", plain, " 350", strike)  # the first run has the cell's font
    assert dead(path) == {("A", ""): 480, ("B", ""): 350}


def test_inline_runs_and_the_style_of_a_row_count(tmp_path):
    book = openpyxl.Workbook()
    revised = CellRichText(TextBlock(InlineFont(strike=True), "420"), " 480")
    for row in (["Mark", "Height", "Dead"], ["A", 13, revised], ["B", 13, 5]):
        book.active.append(row)
    book.save(path := tmp_path / "a.xlsx")
    assert dead(path) == {("A", ""): 480, ("B", ""): 5}
    book.active.row_dimensions[3].font = Font(strike=True)
    book.save(path)
    assert dead(path) == {("A", ""): 480}


def test_a_workbook_without_struck_fonts_takes_the_quick_scan(struck, monkeypatch):
    monkeypatch.setattr(prescan, "_scan_xlsx", None)
    assert dead(struck(HEADER, "A,2,13,70,50")) == {("A", "2"): 70}


def test_xls_has_struck_rows_and_runs():
    """A holds 420 struck and 480, the row of B is struck, and C holds 90."""
    assert dead(Path(__file__).parent / "samples" / "struck.xls") == {("A", ""): 480, ("C", ""): 90}


def ods(path, rows, columns=""):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:automatic-styles><style:style style:name="s">'
            '<style:text-properties style:text-line-through-style="solid"/></style:style>'
            '<style:style style:name="child" style:parent-style-name="s"/></office:automatic-styles>'
            f'<office:body><office:spreadsheet><table:table table:name="Loads">{columns}{"".join(rows)}'
            "</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return path


def ods_row(*texts, row="", cell=""):
    start = f'<table:table-cell office:value-type="string" {cell}>'
    cells = (
        t if t.startswith("<table") else f"{start}<text:p>{t}</text:p></table:table-cell>" for t in texts
    )
    return f"<table:table-row {row}>{''.join(cells)}</table:table-row>"


def test_ods_has_struck_cells_rows_columns_and_spans(tmp_path):
    default = 'table:default-cell-style-name="s"'
    columns = f'<table:table-column table:number-columns-repeated="3"/><table:table-column {default}/>'
    rows = [
        ods_row("Mark", "Height", "Dead", "Dead"),
        ods_row("A", "13", '<text:span text:style-name="s">420</text:span> 480', "7"),
        ods_row("B", "13", "5", cell='table:style-name="child"'),
        ods_row("C", "13", "5", row=default),
    ]
    assert dead(ods(tmp_path / "a.ods", rows, columns)) == {("A", ""): 480}


@pytest.mark.parametrize(
    ("code", "shown"), [("0.0,", "108"), ("#,##0,", "108"), ("0.000,,", "0.108"), ('0," thousand"', "108")]
)
def test_a_format_that_scales_without_a_unit_is_refused_with_both_figures(tmp_path, refusal, code, shown):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Mark", "Height", "Dead"])
        sheet.write_row(1, 0, ["A", 13], book.add_format({"num_format": "#,##0.0"}))
        sheet.write(1, 2, 108000, book.add_format({"num_format": code}))
    message = refusal(path)
    assert f"holds 108000, which its number format shows as {shown}." in message and "Height" not in message


def test_ods_shows_a_scale_in_its_text(tmp_path, refusal):
    def path(value, shown):
        number = (
            f'<table:table-cell office:value-type="float" office:value="{value}"><text:p>{shown}</text:p>'
        )
        rows = [ods_row("Mark", "Height", "Dead"), ods_row("A", "13", f"{number}</table:table-cell>")]
        return ods(tmp_path / "a.ods", rows)

    assert "holds 108000, which its number format shows as 108." in refusal(path(108000, "108.0"))
    for shown in ("1,001", "1.001", "1.00E+03"):
        assert dead(path(1000.6, shown)) == {("A", ""): 1000.6}
