import ezdxf
import openpyxl
import pytest

import selector
from selector.reports.content import drawing
from selector.reports.content.palette import ZONE_SHADES
from tests.building.test_zones import LOBBY, ROWS

PRICE = "Price: 0.17 tons"  # 28 ft of W10X77 for W12X65


@pytest.fixture
def result(schedule):
    return selector.optimize(schedule(*ROWS), zones=LOBBY)


def test_the_shading_lies_behind_the_zones_story_and_column(result):
    [band] = drawing.bands(result)
    [shaded] = [box for box in band.boxes if box.shade in ZONE_SHADES]
    held, free = (box for box in band.boxes if box.piece)
    assert shaded.x < held.x and held.x + held.width < shaded.x + shaded.width < free.x
    assert (shaded.y, shaded.height) == (held.y + held.height / 2, held.height / 2)
    assert [label.text for label in shaded.labels] == ["Z1"]


def test_a_zone_that_holds_for_some_marks_of_a_column_stands_in_brackets(schedule):
    [band] = drawing.bands(selector.optimize(schedule(*ROWS), zones=LOBBY, max_shapes=1))
    assert [label.text for box in band.boxes if not box.piece for label in box.labels] == ["(Z1)"]


@pytest.mark.parametrize("ending", [".html", ".svg", ".dxf"])
def test_each_drawing_gives_the_zone_and_its_price(result, tmp_path, ending):
    result.save(path := tmp_path / f"a{ending}")
    text = path.read_text(encoding="utf-8")
    assert "Z1 lobby: A-1 at L2; max-depth 11 in." in text and PRICE in text
    if ending == ".dxf":
        assert (
            len(ezdxf.readfile(path).modelspace().query('HATCH[layer=="S-SCHD-ZONES"]')) == 2
        )  # and the key


def test_the_workbook_marks_the_zones_cell_and_leaves_the_shape_in_it(result, tmp_path):
    result.save(tmp_path / "a.xlsx")
    cells = [cell for row in openpyxl.load_workbook(tmp_path / "a.xlsx")["Schedule"] for cell in row]
    assert [cell.value for cell in cells if "Z1" in cell.number_format] == ["W10X77"]
    assert any(PRICE in str(cell.value) for cell in cells)


def test_the_terminal_and_jupyter_tag_the_zone(run, csv_file, tmp_path, result):
    (settings := tmp_path / "z.toml").write_text(
        '[zones.lobby]\nmarks = ["A-*"]\nlevels = "L2"\nmax-depth = 11'
    )
    lines = run("optimize", csv_file(*ROWS), "--settings", settings).out.splitlines()
    assert [line.split()[0] for line in lines if "Z1" in line] == ["L2", "-"]
    assert any(line.startswith("Price of zone lobby") and "0.17 tons" in line for line in lines)
    assert ">Z1</small>" in result._repr_html_() and PRICE in result._repr_html_()
