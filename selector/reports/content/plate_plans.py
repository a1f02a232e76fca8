"""A dimensioned plan of each base plate, with the largest column that stands on it."""

from collections.abc import Sequence
from itertools import pairwise

from selector.bases.check import Footprint
from selector.bases.design import Footing
from selector.reports.content import bases, notation
from selector.reports.content.drawing import FONT, LINE, PAD, Label, Panel
from selector.units import Units, quantity_text, unit_name

CELL, SIDE = 280.0, 140.0  # a plan with its dimensions, and the plate's longer side in it
OFFSET, TICK = 16.0, 3.0  # of a dimension line from the plate


def plans(plates: Sequence[Sequence[Footing]], units: Units, width: float) -> list[Panel]:
    """From the footings on each plate, in rows as wide as `width`. Each plan has a scale of its own."""
    abreast, panels = max(1, int(width // CELL)), []
    for start in range(0, len(plates), abreast):
        row = plates[start : start + abreast]
        panels.append(panel := Panel(CELL * len(row), SIDE + 2 * OFFSET + 6.5 * LINE))
        for n, footings in enumerate(row):
            _plan(panel, (n + 0.5) * CELL, OFFSET + 1.5 * LINE + SIDE / 2, footings, units)
    return panels


def _plan(panel: Panel, x: float, y: float, footings: Sequence[Footing], units: Units) -> None:
    largest = max(footings, key=lambda footing: footing.column[1:])
    plate, rods = largest.plate, largest.rods
    assert plate and rods
    scale = SIDE / max(plate.n, plate.b)
    across, along = plate.b * scale / 2, plate.n * scale / 2
    _outline(panel, x, y, [(across, along)])
    _column(panel, x, y, largest.column, scale)
    for dx in (-rods.gage, rods.gage):
        for dy in (-rods.spacing, rods.spacing):
            panel.circles.append(
                (x + dx * scale / 2, y + dy * scale / 2, max(rods.diameter * scale / 2, 1.5))
            )

    def chain(sides: Sequence[float], side: int, upright: bool) -> None:
        """A dimension line through ± half of each of `sides`, beyond one edge of the plate."""
        edge = side * (across if upright else along)
        at, marks = edge + side * OFFSET, sorted(sign * length / 2 for length in sides for sign in (-1, 1))

        def line(a1: float, b1: float, a2: float, b2: float) -> None:
            ends = (x + b1, y + a1, x + b2, y + a2) if upright else (x + a1, y + b1, x + a2, y + b2)
            panel.line("dimensions", *ends)

        line(marks[0] * scale, at, marks[-1] * scale, at)
        for mark in (mark * scale for mark in marks):
            line(mark, edge + side * TICK, mark, at + side * TICK)
            line(mark - TICK, at + TICK, mark + TICK, at - TICK)
        for low, high in pairwise(marks):
            text, middle, size = notation.size(high - low, units), (low + high) / 2 * scale, FONT - 1
            panel.labels.append(
                Label(
                    x + at + side * PAD, y + middle, text, "dimensions", "end" if side < 0 else "start", size
                )
                if upright
                else Label(x + middle, y + at + side * (TICK + LINE / 2), text, "dimensions", size=size)
            )

    chain((plate.b, rods.gage), -1, upright=False)
    chain((plate.b,), 1, upright=False)
    chain((plate.n, rods.spacing), -1, upright=True)
    chain((plate.n,), 1, upright=True)
    unit, top = unit_name("size", units), y + SIDE / 2 + OFFSET + 2 * LINE
    others = " (the largest)" * (len({footing.shape for footing in footings}) > 1)
    fy = quantity_text(largest.fy, "stress", units)
    panel.labels += [
        Label(x, top, f"{largest.name}: {bases.plate_text(plate, units)} {unit}, Fy {fy}", "marks"),
        Label(
            x,
            top + LINE,
            f"Four {notation.size(rods.diameter, units)} {unit} rods, F1554 Gr. {rods.grade}",
            "notes",
        ),
        Label(x, top + 2 * LINE, notation.visible(largest.shape) + others, "notes"),
    ]


def _column(panel: Panel, x: float, y: float, column: Footprint, scale: float) -> None:
    across, along, wall = column.bf * scale / 2, column.d * scale / 2, column.wall * scale
    if column.form == "round":
        panel.circles += [(x, y, along), (x, y, along - wall)]
    elif column.form == "box":
        _outline(panel, x, y, [(across, along)])
        _outline(panel, x, y, [(across - wall, along - wall)])
    else:
        # The web bears on nothing that is calculated, and is drawn at a usual part of the flange.
        _outline(panel, x, y, [(across, along), (across, along - wall), (0.3 * wall, along - wall)])


def _outline(panel: Panel, x: float, y: float, quarter: Sequence[tuple[float, float]]) -> None:
    """A doubly symmetric figure about (x, y), from its corners in one quarter, starting furthest along N."""
    half = [*quarter, *((dx, -dy) for dx, dy in reversed(quarter))]
    corners = [*half, *((-dx, dy) for dx, dy in reversed(half)), half[0]]
    for (x1, y1), (x2, y2) in pairwise(corners):
        panel.line("plates", x + x1, y + y1, x + x2, y + y2)
