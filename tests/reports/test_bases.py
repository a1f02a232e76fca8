"""Base plates in every report, and the command for one base."""

import ezdxf
import openpyxl
import pytest

import selector

ROWS = (
    "mark,level,height,dead,live,wind,wind_mx_bottom,dead_my_bottom,shapes,count,pedestal",
    *("A,L2,14,200,100,20,150,,,2,", "A,L3,13,100,50,10,40,,,2,"),
    *("B,L2,14,150,90,,,,HSS8X8,,24x30", "<C>,L2,14,60,30,,,10,,,"),
)
UNCHECKED = "Anchorage in the concrete, shear and welds are not checked"


@pytest.fixture
def result(schedule):
    return selector.optimize(schedule(*ROWS), concrete=4, splice_every=1)


def text_of(path):
    if path.suffix == ".xlsx":
        return " ".join(
            str(cell) for sheet in openpyxl.load_workbook(path) for row in sheet.values for cell in row
        )
    if path.suffix == ".dxf":
        return " ".join(text.dxf.text for text in ezdxf.readfile(path).modelspace().query("TEXT"))
    return path.read_text(encoding="utf-8")


@pytest.mark.parametrize("ending", ["html", "xlsx", "dxf", "csv", "json"])
def test_every_file_has_the_plates_and_says_what_is_unchecked(result, tmp_path, ending):
    result.save(path := tmp_path / f"out.{ending}")
    text = text_of(path)
    assert [part for part in ("BP1", "BP2", UNCHECKED, "weak-axis moment") if part not in text] == []


def test_the_terminal_and_jupyter_list_what_is_not_designed(result, run, csv_file):
    printed = " ".join(run("optimize", csv_file(*ROWS), "--concrete", 4, "--splice-every", 1).out.split())
    for text in (printed, result._repr_html_()):
        assert [
            p for p in ("BP2", UNCHECKED, "Bases not designed", "Splices with net tension") if p not in text
        ] == []


def test_each_plate_has_a_plan_with_four_rods_and_a_sheet(result, tmp_path):
    for ending in ("dxf", "html"):
        result.save(tmp_path / f"out.{ending}")
    assert len(ezdxf.readfile(tmp_path / "out.dxf").modelspace().query("CIRCLE")) == 8
    page = text_of(tmp_path / "out.html")
    assert (page.count("<circle"), page.count('<details class="plate">'), "<C>" in page) == (8, 2, False)


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.parametrize("units", ["us", "si"])
def test_an_output_reads_back_with_the_same_plates(schedule, tmp_path, ending, units):
    rules = {
        "concrete": "4 ksi",
        "pedestal": "900x800 mm",
        "plate_fy": "36 ksi",
        "rod_grade": 55,
        "max_plates": 1,
    }
    zones = {"all": {"marks": ["A"], "pedestal": "700x700" if units == "si" else "28x28"}}
    first = selector.optimize(schedule(*ROWS), units=units, zones=zones, **rules)
    first.save(path := tmp_path / f"out.{ending}")
    again = selector.check(selector.read_schedule(path, strict=True))
    for one, other in zip(first.to_dict()["base_plates"], again.to_dict()["base_plates"], strict=True):
        assert [one[key] for key in ("name", "n", "b", "t")] == [
            other[key] for key in ("name", "n", "b", "t")
        ]
        assert one["pedestal"] == pytest.approx(other["pedestal"])


def test_a_what_if_weighs_the_plates(schedule, tmp_path):
    study = selector.what_if(
        schedule(*ROWS), {"max_plates": [1, 2], "pedestal": ["30x30", "none"]}, concrete=4, jobs=1
    )
    frame = study.to_frame()
    assert list(frame["distinct_plates"]) == [1, 1, 2, 2]
    assert frame["plates_weight_lb"][0] > frame["plates_weight_lb"][2]
    for ending in ("xlsx", "json"):
        study.save(path := tmp_path / f"study.{ending}")
        assert UNCHECKED in text_of(path)


def test_the_command_gives_design_example_j6(run):
    example = ("baseplate", "W12X96", "--pu", 690, "--concrete", 3, "--pedestal", "24x24", "--plate", "22x22")
    found = run(*example, "--plate-step", 0.125, "--json").json
    assert (found["n"], found["b"], found["t"]) == (22, 22, 1.625)
    assert found["required_t"] == pytest.approx(1.54, abs=0.005)
    assert found["bearing_ratio"] == pytest.approx(690 / 875, abs=0.001)
    assert "22 x 22 x 1-3/4 in." in run(*example).out


def test_the_command_takes_no_millimetres_for_inches(run):
    base = ("baseplate", "W12X96", "--pu", "2000 kN", "--concrete", "28 MPa", "--pedestal")
    slip = run(*base, "600x600")
    assert slip.status == 2
    assert "likely in mm" in slip.err
    assert run(*base, "600x600 mm").status == run(*base, "600x600", "--units", "si").status == 0


def test_the_command_fails_where_it_designs_nothing(run):
    small = run("baseplate", "W12X96", "--pu", 900, "--concrete", 3, "--plate", "20x20", "--json")
    assert (small.status, small.json["t"]) == (1, None)
    assert small.json["bearing_ratio"] == pytest.approx(900 / (0.65 * 0.85 * 3 * 400))
    for flags in (
        ("--pu", 100),
        ("--concrete", 4),
        ("--pu", 100, "--concrete", 4, "--pedestal", 20, "--plate", 22),
    ):
        assert run("baseplate", "W12X96", *flags).status == 2


def test_a_workbook_says_what_to_order(schedule, tmp_path):
    building = schedule("mark,height,pu", "A,14,300", "B,14,5000")
    selector.optimize(building, concrete=4, pedestal="60x50", rod_grade=55).save(
        path := tmp_path / "out.xlsx"
    )
    headers, *rows = openpyxl.load_workbook(path)["Base plates"].iter_rows(values_only=True)
    wanted = ("fy (ksi)", "concrete (ksi)", "pedestal_n (in.)", "pedestal_b (in.)", "rod_grade")
    assert [[row[headers.index(name)] for name in wanted] for row in rows] == [
        [50, 4, 60, 50, "55"],
        [36, 4, 60, 50, "55"],
    ]


def test_studies_show_the_bases_that_their_plates_leave_out(run, tmp_path):
    (path := tmp_path / "one.csv").write_text("mark,height,dead\nA,14,500\n")
    study = run("whatif", path, "--concrete", 4, "--vary", "pedestal=12x12,30x30", "--jobs", 1)
    assert "No plate" in study.out
    assert "ASD plates" in run("compare", path, "--concrete", 4).out
