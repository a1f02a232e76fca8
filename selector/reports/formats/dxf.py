"""The graphical schedule as DXF, at its size on paper: place it on a sheet at 1:1."""

import re
from dataclasses import dataclass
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

Point = tuple[float, float]


def write(report: summary.Report, path: Path) -> None:
    system = summary.units_of(report)
    document = new("R2013", units=units.MM if system == "si" else units.IN)
    document.header["$LWDISPLAY"] = 1
    document.styles.add("SCHEDULE", font="arial.ttf")
    for name, (colour, weight) in LAYERS.items():
        if name != "zones" or any(result.zones for _, result in report.parts):
            document.layers.add(PREFIX + name.upper(), color=colour, lineweight=weight)
    panels = composition.compose(report, SHEET_WIDTH, coloured=False)
    space = document.modelspace()
    scale = TEXT_HEIGHT[system] / (drawing.FONT * CAPITALS)
    top = height = sum(panel.height + GAP for panel in panels)
    for panel in panels:
        _Pen(space, top, scale).draw(panel)
        top -= panel.height + GAP
    corner = (max(panel.width for panel in panels) * scale, height * scale)
    space.reset_extents((0, 0, 0), (*corner, 0))
    zoom.window(space, (0, 0), corner)
    document.saveas(path)


@dataclass(frozen=True)
class _Pen:
    """Draws one panel, whose top edge is at `top`."""

    space: Modelspace
    top: float
    scale: float

    def draw(self, panel: drawing.Panel) -> None:
        for layer, lines in panel.lines.items():
            for x1, y1, x2, y2 in lines:
                self._line(self._point(x1, y1), self._point(x2, y2), layer)
        for x, y, radius in panel.circles:
            self.space.add_circle(self._point(x, y), radius * self.scale, dxfattribs=_on("plates"))
        for box in panel.boxes:
            self._box(box)
        for label in panel.labels:
            self._text(label, label.layer)

    def _point(self, x: float, y: float) -> Point:
        return round(x * self.scale, 5), round((self.top - y) * self.scale, 5)

    def _line(self, start: Point, end: Point, layer: str) -> None:
        if layer in HEAVY:
            width = {"const_width": HEAVY[layer] * self.scale}
            self.space.add_lwpolyline([start, end], dxfattribs=_on(layer) | width)
        else:
            self.space.add_line(start, end, dxfattribs=_on(layer))

    def _box(self, box: drawing.Box) -> None:
        right = box.x + box.width
        bottom = box.y + box.height
        corners = [
            self._point(x, y) for x, y in ((box.x, box.y), (right, box.y), (right, bottom), (box.x, bottom))
        ]
        fails = box.shade is FAILS
        if box.shade in ZONE_SHADES:
            self.space.add_lwpolyline(corners, close=True, dxfattribs=_on("zones"))
            shading = self.space.add_hatch(BY_LAYER, dxfattribs=_on("zones"))
            shading.paths.add_polyline_path(corners)
            shading.rgb = RGB.from_hex(box.shade.fill)
            shading.transparency = 0.5
        else:
            self.space.add_lwpolyline(corners, close=True, dxfattribs=_on("fails" if fails else "columns"))
        for label in box.labels:
            # Switching the ratios off for issue must not hide a failure.
            self._text(label, "fails" if fails and label.layer == "ratios" else label.layer)

    def _text(self, label: drawing.Label, layer: str) -> None:
        entity = self.space.add_text(
            _literal(label.text),
            height=label.size * CAPITALS * self.scale,
            dxfattribs=_on(layer) | {"style": "SCHEDULE"},
        )
        entity.set_placement(self._point(label.x, label.y), align=_ALIGNMENTS[label.anchor])


def _on(layer: str) -> dict[str, str]:
    return {"layer": PREFIX + layer.upper()}


def _literal(text: str) -> str:
    """CAD reads %%c, ^I and \\U+00B0 as codes. Escaped, they show as typed."""
    text = re.sub("%{2,}", lambda run: "%%%" * len(run[0]), text).replace("^", "^ ")
    return re.sub(r"\\(?=[UMum]\+)", r"\\U+005C", text)
