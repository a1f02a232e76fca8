import csv

import openpyxl
import pytest

import selector
from selector import strength, table

BUILDINGS = {
    "gravity": (
        "mark,level,height,count,dead,live,ky,fy",
        *("A,L2,15,2,300,90,0.8,65", "A,L3,12,2,200,60,,65", "A,L4,12,2,100,30,,", "B,L2,15,1,80,20,,"),
    ),
    "no levels": ("mark,height,pa", "A,14,300", "B,22,150"),
    "cases and uplift": (
        "mark,level,height,case,pa,max,may",
        *("A,L2,14,G,300,40,10", "A,L2,14,W,-80,90,0", "A,L3,14,G,150,30,5"),
    ),
    "takedown": (
        "mark,level,height,area,dead_psf,live_psf",
        *("A,L2,14,900,80,50", "A,L3,14,900,80,50", "A,L4,14,900,80,50"),
    ),
    "braced": ("mark,level,height,dead,live,ends_x,braces_y", "A,L2,24,200,100,fixed-pinned,8; 16"),
}


def ratios(result):
    return {(check.segment.name, check.shape): check.ratio for check in result.segments}


@pytest.mark.parametrize("name", BUILDINGS)
@pytest.mark.parametrize(("form", "units"), [("csv", "us"), ("xlsx", "si"), ("frame", "us"), ("frame", "si")])
def test_an_output_reads_back_into_check_with_the_same_ratios(name, form, units, schedule, saved):
    result = selector.optimize(schedule(*BUILDINGS[name]), method="asd", splice_height="4 ft", units=units)
    building = selector.read_schedule(result.to_frame() if form == "frame" else saved(result, form))
    again = selector.check(building)
    assert (again.status, building.warnings) == ("pass", ())
    assert ratios(again) == pytest.approx(ratios(result), rel=1e-9)
    assert again.weight_lb == pytest.approx(result.weight_lb)


def test_a_size_overruled_in_excel_is_what_check_checks(office, saved, run):
    book = openpyxl.load_workbook(path := saved(office, "xlsx"))
    header = [cell.value for cell in book["Segments"][1]]
    book["Segments"].cell(2, header.index("shape") + 1, "W8X18")
    book.save(path)
    done = run("check", path, "--json")
    failing = [(s["mark"], s["level"], s["shape"]) for s in done.json["segments"] if s["ratio"] > 1]
    assert (done.status, failing) == (1, [("A-1", "L2", "W8X18")])


def test_the_workbook_has_numbers_as_numbers_and_frozen_headers(pair, saved):
    book = openpyxl.load_workbook(saved(pair, "xlsx"))
    assert book.sheetnames == ["Summary", "Schedule", "Segments", "Pieces", "Takeoff", "Rules"]
    assert all(sheet.freeze_panes for sheet in book)
    first = dict(zip(*list(book["Segments"].values)[:2], strict=True))
    assert first["available (kips)"] == pytest.approx(927.5, abs=0.1)
    assert next(row for row in book["Takeoff"].values if row[0] == "Total")[1:4] == (2, 30, 2700)
    assert dict(book["Rules"].values)["max-slenderness"] == 200


def test_marks_stay_text_in_excel(awkward, awkward_marks, saved):
    book = openpyxl.load_workbook(saved(awkward, "xlsx"))
    assert {cell.value for cell in book["Segments"]["A"][1:]} == set(awkward_marks)
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)


def test_no_csv_cell_can_run_as_a_formula(awkward, saved):
    with saved(awkward, "csv").open(encoding="utf-8-sig", newline="") as file:
        cells = [cell for row in csv.reader(file) for cell in row]
    assert "'=1+1" in cells
    assert not any(cell.startswith(tuple("=+-@\t\r")) for cell in cells)


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_awkward_marks_read_back_as_typed(awkward, awkward_marks, saved, ending):
    assert {s.mark for s in selector.read_schedule(saved(awkward, ending)).segments} == set(awkward_marks)


def test_without_a_schedule_the_csv_offers_no_shapes(schedule, saved):
    result = selector.optimize(schedule("mark,height,pu,shape", "A,14,700,W8X31"), shapes="W8")
    with saved(result, "csv").open(encoding="utf-8-sig", newline="") as file:
        (row,) = csv.DictReader(file)
    assert (row["shape"], row["previous_shape"], row["verdict"]) == ("", "W8X31", "infeasible")


def test_a_member_table_follows_the_units(saved):
    def first_row(result):
        with saved(result, "csv").open(encoding="utf-8-sig", newline="") as file:
            return next(csv.DictReader(file))

    row = first_row(strength("W14X90", lcx="30 ft", lcy="15 ft", units="si"))
    assert float(row["lrfd (kN)"]) == pytest.approx(927.5 * 4.448, rel=1e-3)
    assert float(row["area (mm²)"]) == pytest.approx(26.5 * 645.16)
    assert float(first_row(table("stress"))["lrfd (ksi)"]) == pytest.approx(45, abs=0.01)


def test_long_sentences_in_a_workbook_wrap_in_rows_that_hold_them(depths, saved):
    book = openpyxl.load_workbook(saved(depths, "xlsx"))
    for name in ("Summary", "Scenarios"):
        long = [cell for row in book[name] for cell in row if len(str(cell.value)) > 100]
        assert long
        assert all(c.alignment.wrap_text and book[name].row_dimensions[c.row].height >= 30 for c in long)
