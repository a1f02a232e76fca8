"""The graphical schedule as DXF, at its size on paper: place it on a sheet at 1:1."""

import re
from pathlib import Path

from ezdxf import units, zoom
from ezdxf.colors import RGB
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace

from selector.reports.content import composition, drawing, summary
from selector.reports.content.palette import FAILS, ZONE_SHADES

SHEET_WIDTH = 2500.0  # pixels: 30 in., which fits a 36 in. or an A0 sheet
CAPITALS = 0.72  # CAD measures text by its capitals, not by the em
TEXT_HEIGHT = {"us": 3 / 32, "si": 2.5}  # in. and mm
GAP = 14.0
BY_LAYER = 256  # as a colour index
PREFIX = "S-SCHD-"
# Colour index, and line weight in hundredths of a millimetre.
LAYERS = {
    "frame": (7, 25), "levels": (8, 13), "columns": (7, 25), "splices": (7, 35), "bases": (7, 35),
    "marks": (7, 25), "shapes": (7, 25), "ratios": (8, 18), "loads": (7, 18), "notes": (7, 18),
    "title": (7, 35), "fails": (1, 50), "plates": (7, 25), "dimensions": (8, 13), "zones": (30, 13),
}  # fmt: skip
HEAVY = {"splices": 2.0, "bases": 4.0}  # drawn with a width, which no plot style can thin
_ALIGNMENTS = {
    "start": TextEntityAlignment.MIDDLE_LEFT,
    "middle": TextEntityAlignment.MIDDLE_CENTER,
    "end": TextEntityAlignment.MIDDLE_RIGHT,
}


def write(report: summary.Report, path: Path) -> None:
    system = summary.units_of(report)
    document = new("R2013", units=units.MM if system == "si" else units.IN)
    document.header["$LWDISPLAY"] = 1
    document.styles.add("SCHEDULE", font="arial.ttf")
    for name, (colour, weight) in LAYERS.items():
        if name != "zones" or any(result.zones for _, result in report.parts):
            document.layers.add(PREFIX + name.upper(), color=colour, lineweight=weight)
    panels = composition.compose(report, SHEET_WIDTH, coloured=False)
    space, scale = document.modelspace(), TEXT_HEIGHT[system] / (drawing.FONT * CAPITALS)
    top = height = sum(panel.height + GAP for panel in panels)
    for panel in panels:
        _draw(panel, space, top, scale)
        top -= panel.height + GAP
    corner = (max(panel.width for panel in panels) * scale, height * scale)
    space.reset_extents((0, 0, 0), (*corner, 0))
    zoom.window(space, (0, 0), corner)
    document.saveas(path)


def _draw(panel: drawing.Panel, space: Modelspace, top: float, scale: float) -> None:
    def point(x: float, y: float) -> tuple[float, float]:
        return round(x * scale, 5), round((top - y) * scale, 5)

    def on(layer: str) -> dict[str, str]:
        return {"layer": PREFIX + layer.upper()}

    def text(label: drawing.Label, layer: str) -> None:
        entity = space.add_text(
            _literal(label.text),
            height=label.size * CAPITALS * scale,
            dxfattribs=on(layer) | {"style": "SCHEDULE"},
        )
        entity.set_placement(point(label.x, label.y), align=_ALIGNMENTS[label.anchor])

    for layer, lines in panel.lines.items():
        for x1, y1, x2, y2 in lines:
            if layer in HEAVY:
                width = {"const_width": HEAVY[layer] * scale}
                space.add_lwpolyline([point(x1, y1), point(x2, y2)], dxfattribs=on(layer) | width)
            else:
                space.add_line(point(x1, y1), point(x2, y2), dxfattribs=on(layer))
    for x, y, radius in panel.circles:
        space.add_circle(point(x, y), radius * scale, dxfattribs=on("plates"))
    for box in panel.boxes:
        right, bottom, fails = box.x + box.width, box.y + box.height, box.shade is FAILS
        corners = [point(box.x, box.y), point(right, box.y), point(right, bottom), point(box.x, bottom)]
        where = "zones" if box.shade in ZONE_SHADES else "fails" if fails else "columns"
        space.add_lwpolyline(corners, close=True, dxfattribs=on(where))
        if where == "zones":
            shading = space.add_hatch(BY_LAYER, dxfattribs=on(where))
            shading.paths.add_polyline_path(corners)
            shading.rgb, shading.transparency = RGB.from_hex(box.shade.fill), 0.5
        for label in box.labels:
            # Switching the ratios off for issue must not hide a failure.
            text(label, "fails" if fails and label.layer == "ratios" else label.layer)
    for label in panel.labels:
        text(label, label.layer)


def _literal(text: str) -> str:
    """CAD reads %%c, ^I and \\U+00B0 as codes. Escaped, they show as typed."""
    text = re.sub("%{2,}", lambda run: "%%%" * len(run[0]), text).replace("^", "^ ")
    return re.sub(r"\\(?=[UMum]\+)", r"\\U+005C", text)
