from itertools import pairwise
from xml.etree import ElementTree

import ezdxf
import pytest

import selector
from selector import strength, table
from selector.reports.content import drawing
from selector.reports.content.palette import SHADES
from selector.reports.formats.plots import plot


def dxf_texts(path):
    return [text.dxf.text for text in ezdxf.readfile(path).modelspace().query("TEXT")]


def svg_texts(path):
    return ["".join(text.itertext()) for text in ElementTree.parse(path).iterfind(".//{*}text")]


def test_the_dxf_passes_its_audit_with_everything_on_named_layers(office, saved):
    document = ezdxf.readfile(saved(office, "dxf"))
    audit = document.audit()
    assert (audit.errors, audit.fixes) == ([], [])
    used = {entity.dxf.layer for entity in document.modelspace()}
    assert {"S-SCHD-COLUMNS", "S-SCHD-SPLICES", "S-SCHD-SHAPES", "S-SCHD-LEVELS"} <= used
    assert all(name.startswith("S-SCHD-") and name in document.layers for name in used)
    shapes = document.modelspace().query('TEXT[layer=="S-SCHD-SHAPES"]')
    assert {text.dxf.text for text in shapes} == {piece.shape for piece in office.pieces}


@pytest.mark.parametrize(("units", "code", "height"), [("us", 1, 3 / 32), ("si", 4, 2.5)])
def test_the_dxf_is_drawn_at_its_size_on_paper(small, saved, units, code, height):
    document = ezdxf.readfile(saved(selector.optimize(small, units=units), "dxf"))
    shape = document.modelspace().query('TEXT[layer=="S-SCHD-SHAPES"]').first
    assert (document.units, shape.dxf.height) == (code, pytest.approx(height))


def test_a_failure_shows_with_the_ratios_layer_off(pair, saved):
    (text,) = ezdxf.readfile(saved(pair, "dxf")).modelspace().query('TEXT[layer=="S-SCHD-FAILS"]')
    assert text.dxf.text == "1.08 FAILS"


def test_marks_stay_text_in_dxf(awkward, awkward_marks, saved):
    # In a DXF, %%% is a percent sign, and a caret and a space are a caret.
    text = " ".join(dxf_texts(saved(awkward, "dxf"))).replace("%%%", "%").replace("^ ", "^")
    assert all(mark in text for mark in awkward_marks)


def test_marks_stay_text_in_svg(awkward, awkward_marks, saved):
    text = " ".join(svg_texts(saved(awkward, "svg")))
    assert all(mark in text for mark in awkward_marks)


def test_a_tower_is_cut_into_bands_that_hold_every_piece_once(data):
    result = selector.optimize(selector.read_schedule(data / "tower-40.csv"))
    bands = drawing.bands(result)
    boxes = [box for band in bands for box in band.boxes]
    assert sorted(i for box in boxes for i in box.piece.pieces) == list(range(len(result.pieces)))
    assert max(band.width for band in bands) <= drawing.PAGE_WIDTH
    assert all(drawing.text_width(box.piece.shape) < box.width and box.height > drawing.FONT for box in boxes)


def test_the_shades_darken_in_order_so_that_they_need_no_colour_vision():
    def luminance(shade):
        red, green, blue = ((channel / 255) ** 2.2 for channel in bytes.fromhex(shade.fill[1:]))
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue

    assert all(lighter > 1.25 * darker for lighter, darker in pairwise(map(luminance, SHADES)))


def test_the_what_if_curve_plots_tons_and_marks_what_is_infeasible(depths):
    (axes,) = depths.plot().axes
    points = {tuple(line.get_xydata()[0]) for line in axes.lines if line.get_marker() == "o"}
    assert (12.5, depths.scenarios[1].result.tons) in points
    assert [line.get_xdata()[0] for line in axes.lines if line.get_marker() == "X"] == [8.5]


def test_two_rules_give_a_heat_map(small, saved):
    study = selector.what_if(small, {"max_depth": [8.5, None], "method": ["lrfd", "asd"]})
    texts = svg_texts(saved(study, "svg"))
    assert texts.count("infeasible") == 2
    assert f"{study.scenarios[3].result.tons:.2f}" in texts


def test_a_plot_is_a_png_in_a_file_and_in_jupyter(pair, saved):
    assert saved(pair, "png").read_bytes()[:4] == pair.plot()._repr_png_()[:4] == b"\x89PNG"


def test_the_column_curve_starts_at_the_yield_load(saved):
    member = strength("W14X90", lc=15)
    assert tuple(plot(member).axes[0].lines[0].get_xydata()[0]) == pytest.approx((0, 0.9 * 50 * 26.5))
    assert "W14X90" in svg_texts(saved(table("W14X90,W14X99", lc=range(0, 30, 5)), "svg"))
