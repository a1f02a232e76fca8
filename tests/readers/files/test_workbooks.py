"""Workbooks, and the wide layout. The files in samples/ were written with xlwt, and shown.* by LibreOffice."""

import datetime
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

import selector

FILES = Path(__file__).parent / "samples"
HEADER = ["mark", "level", "height", "dead", "live"]
ROWS = [["A-1", "L2", 15, 200, 80], ["A-1", "L3", 13, 100, 40], ["B-1", "L2", 15, 90, 30]]
EXPECTED = {(mark, level): dict(zip(HEADER[2:], rest, strict=True)) for mark, level, *rest in ROWS}
COVER = [["Project 12"], ["Date", datetime.date(2024, 1, 2)], ["Sum", "=1/0"]]


def ods(path, *rows):
    """A minimal OpenDocument file. A cell is a value, or its own XML."""

    def cell(value):
        if isinstance(value, str):
            text = f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
            return value if value.startswith("<") else text
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    body = "".join(
        row if isinstance(row, str) else f"<table:table-row>{''.join(map(cell, row))}</table:table-row>"
        for row in rows
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Columns">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return path


def test_xlsx_xls_and_ods_read_alike(workbook, tmp_path, table):
    padding = '<table:table-row table:number-rows-repeated="1048570"><table:table-cell/></table:table-row>'
    for path in (
        workbook([HEADER, *ROWS]),
        FILES / "plain.xls",
        ods(tmp_path / "a.ods", HEADER, *ROWS, padding),
    ):
        assert table(selector.read_schedule(path)) == EXPECTED


def test_the_content_decides_the_format(workbook, table):
    assert table(selector.read_schedule(workbook([HEADER, *ROWS], name="a.csv"))) == EXPECTED


def test_the_table_is_found_on_a_later_sheet_below_a_title(workbook, table):
    rows = [
        [],
        [None, "Column loads"],
        *([None, *row] for row in (HEADER, *ROWS)),
        [None, "Total", "", "", "=9"],
    ]
    assert table(selector.read_schedule(workbook({"Cover": COVER, "Loads": rows}, ["B2:F2"]))) == EXPECTED


def test_several_schedules_need_the_sheet_option(workbook, refusal, table):
    sheets = {"Old": [HEADER, ROWS[0]], "New": [HEADER, *ROWS]}
    path = workbook(sheets)
    assert "Old, New" in refusal(path) and "--sheet" in refusal(path)
    assert "Did you mean New?" in refusal(path, sheet="News")
    assert table(selector.read_schedule(path, sheet="new")) == EXPECTED
    assert table(selector.read_schedule(workbook(sheets, hidden=["Old"]))) == EXPECTED


def test_a_merged_cell_holds_for_each_of_its_rows(workbook, tmp_path):
    rows = [[*HEADER, "ky"], ["A-1", "L2", 15, 200, 80, 2], [None, "L3", 13, 100, 40]]
    spanned = '<table:table-cell table:number-rows-spanned="2" office:value-type="float" office:value="2"/>'
    covered = "<table:covered-table-cell/>"
    open_document = ods(tmp_path / "a.ods", rows[0], [*rows[1][:5], spanned], [*ROWS[1], covered])
    for path in (workbook(rows, ["A2:A3", "F2:F3"]), open_document):
        assert [s.member.lcy for s in selector.read_schedule(path).segments] == [30, 26]


def test_headers_may_be_merged_over_two_rows(workbook, table):
    rows = [["Mark", "Level", "Height", "Loads (lb)"], [None, None, None, "Dead", "Live"]]
    rows += [[*row[:3], 1000 * row[3], 1000 * row[4]] for row in ROWS]
    assert table(selector.read_schedule(workbook(rows, ["A1:A2", "B1:B2", "C1:C2", "D1:E1"]))) == EXPECTED


def test_numbers_as_names_lose_their_point(workbook):
    (segment,) = selector.read_schedule(workbook([HEADER, [7.0, 2.0, 13, "1,250 kips", " 40 "]])).segments
    assert (segment.mark, segment.level, segment.rows[0].values["dead"]) == ("7", "2", 1250)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (["A", "L2", 13, 100, "#DIV/0!"], "row 2, column live: the formula error #DIV/0!"),
        (["A", "L2", 13, 100, "=D2/2"], "row 2, column live: a formula with no saved value"),
        (["=1", "=1", "=1", "=1", "=1"], "row 2, column dead: a formula with no saved value"),
        ([datetime.date(2024, 1, 2), "L2", 13, 100, 5], "row 2, column mark: the spreadsheet has turned"),
        (["A", "L2", datetime.date(2024, 6, 13), 100, 5], "row 2, column height"),
        (["A", "L2", 13, 100, True], "row 2, column live"),
    ],
)
def test_a_broken_cell_is_never_a_blank(workbook, refusal, row, words):
    assert words in refusal(workbook([HEADER, row]))


def test_broken_cells_are_found_in_xls_and_ods(tmp_path, refusal):
    message = refusal(FILES / "broken.xls")
    assert "row 2, column live: the formula error #DIV/0!" in message
    assert "row 3, column live: a formula with no saved value" in message
    assert "row 4, column mark: the spreadsheet has turned" in message
    error = (
        '<table:table-cell table:formula="of:=1/0" office:value-type="float" office:value="0">'
        "<text:p>#DIV/0!</text:p></table:table-cell>"
    )
    unsaved = '<table:table-cell table:formula="of:=1+1"/>'
    message = refusal(ods(tmp_path / "a.ods", HEADER, [*ROWS[0][:4], error], [*ROWS[1][:4], unsaved]))
    assert "row 2, column live: the formula error" in message and "row 3, column live: a formula" in message


def test_a_formula_counts_by_its_saved_value_unless_that_is_a_placeholder(tmp_path, refusal, table):
    def write(*value):
        with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, HEADER)
            sheet.write_row(1, 0, ROWS[0])
            sheet.write_formula(1, 4, "=D2*0.4", None, *value)
        return tmp_path / "a.xlsx"

    assert table(selector.read_schedule(write(80)))["A-1", "L2"]["live"] == 80
    assert "no saved value" in refusal(write())


WIDE = {
    "a load after each mark": [
        "Level,Height,A-1 Dead,A-1 Live,B-1 DL,B-1 LL", "L3,13,100,40,,", "L2,15,200,80,90,30",
    ],
    "marks over loads": [
        "Level,Height,A-1,,B-1,", ",,D,L,D,L", "L3,13,100,40,-,-", "L2,15,200,80,90,30",
    ],
    "marks above the header": [
        ",,A-1,,B-1,", "Story,Height (ft),DL (k),LL (k),DL (k),LL (k)", "L3,13,100,40,,", "L2,15,200,80,90,30",
    ],
    "loads over marks": [
        ",,Dead,,Live,", "Level,Height,A-1,B-1,A-1,B-1", "L3,13,100,,40,", "L2,15,200,90,80,30",
    ],
    "a row for each load": [
        "Level,Height,Load,A-1,B-1", "L3,13,Dead,100,", ",,Live,40,", "L2,15,Dead,200,90", ",,Live,80,30",
    ],
    "two loads in a cell": [
        "Column loads: DL/LL (kips)", "Level,Height,A-1,B-1,Total", "L3,13,100/40,,", "L2,15,200/80,90 / 30,400",
    ],
}  # fmt: skip


@pytest.mark.parametrize("form", WIDE)
def test_the_wide_layout_reads_like_the_long_one(form, schedule, workbook, table):
    assert table(schedule(*WIDE[form])) == EXPECTED
    path = workbook([[int(c) if c.isdigit() else c or None for c in line.split(",")] for line in WIDE[form]])
    assert table(selector.read_schedule(path)) == EXPECTED


def test_a_wide_table_must_say_what_its_cells_hold(schedule, refusal, table):
    wide = ("Level,Height,A,D,E", "L2,15,300,200,100")
    expected = {
        (mark, "L2"): {"height": 15, "pu": pu} for mark, pu in zip("ADE", (300, 200, 100), strict=True)
    }
    assert "--values" in refusal(*wide)
    assert table(schedule("Total dead + live", *wide))["A", "L2"] == {"height": 15, "pa": 300}
    assert table(schedule(*wide, values="pu")) == expected
    assert table(schedule("Factored axial load Pu (kips)", *wide)) == expected


def test_wide_sheets_of_different_loads_are_joined(workbook, table, refusal):
    dead = [["Level", "Height", "A-1", "B-1"], ["L3", 13, 100], ["L2", 15, 200, 90]]
    live = [["Level", "A-1", "B-1"], ["L3", 40], ["L2", 80, 30]]
    assert table(selector.read_schedule(workbook({"Dead": dead, "Live load": live}))) == EXPECTED
    assert "sheet Crane" in refusal(workbook({"Dead": dead, "Crane": live}))


KIP = 4.4482216152605  # kN


@pytest.mark.parametrize(
    ("code", "value", "kips"),
    [
        ('#,##0" kN"', 1000.125, 1000.125 / KIP),
        (r"0.0\ \k\N;[Red]\-0.0\ \k\N", 500, 500 / KIP),
        ('General" lb"', 45000, 45),
        ('_(0.0,"k"_)', 120500, 120.5),
        ('"DL "0', 120, 120),
        ('0.0" typ."', 120, 120),
        ("#,##0.00_);(#,##0.00)", 120, 120),
    ],
)
def test_a_unit_that_the_number_format_shows_is_read(tmp_path, table, code, value, kips):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, ROWS[0])
        sheet.write(1, 3, value, book.add_format({"num_format": code}))
    found = table(selector.read_schedule(tmp_path / "a.xlsx"))
    assert found["A-1", "L2"] == pytest.approx({"height": 15, "dead": kips, "live": 80})


@pytest.mark.parametrize("name", ["shown.xls", "shown.ods"])
def test_libreoffice_files_give_what_their_cells_show(table, name):
    """They show 6.1 m, 1,000 kN and 120.5k, and the second live load is a formula that gives empty text."""
    found = table(selector.read_schedule(FILES / name))
    assert found["A", "L2"] == pytest.approx({"height": 20, "dead": 1000.125 / KIP, "live": 120.5})
    assert found["B", "L2"] == {"height": 13, "dead": 100}
