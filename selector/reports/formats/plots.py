"""Plots, as figures for Python, as PNG and SVG files, and as graphs inside a page."""

import io
import math
import re
import threading
import warnings
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from selector.errors import InputError
from selector.reports.content import composition, drawing, notation, summary
from selector.reports.content.palette import INK, MUTED
from selector.reports.formats import column_curves, graphs
from selector.reports.terminal.renderer import fill
from selector.results.members import LoadTable, Strength
from selector.results.schedule import Result
from selector.results.studies import Batch, Comparison, Study, WhatIf

PIXELS_PER_INCH, DPI = 96, 160
MOST_PIXELS = 60e6  # of a PNG: a campus is drawn at a lower resolution
MOST_WARNINGS = 4  # under a graph
BORDER, GAP = 18.0, 9.0
_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a mark may hold dollar signs
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "selector",
    "savefig.bbox": "standard",
    "font.family": ["sans-serif", "DejaVu Sans"],  # the second for signs that the first lacks, as in in.⁴
    "font.sans-serif": ["Arial", "Liberation Sans", "Helvetica", "DejaVu Sans"],
    "font.size": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10.5,
    "grid.color": "#e3e7eb",
    "legend.frameon": False,
}
# matplotlib's settings belong to the whole process, so one thread draws at a time.
_DRAWING = threading.RLock()
_GRAPHS: dict[type, Any] = {WhatIf: graphs.what_if, Comparison: graphs.comparison, Batch: graphs.batch}
_GRAPHS |= {Strength: column_curves.column_curve, LoadTable: column_curves.column_curves}
_STROKES = {
    "plates": (INK, 0.6),
    "dimensions": (MUTED, 0.4),
    "frame": (INK, 0.55),
    "levels": ("#98a2ad", 0.55),
    "splices": (INK, 1.5),
    "bases": (INK, 3.0),
}


class Plot(Figure):
    """A figure that shows in Jupyter without pyplot, and so without its list of open figures."""

    def _repr_png_(self) -> bytes:
        return _render(self, "png")


def plot(result: Any, *, captioned: bool = True) -> Figure:
    """The plot that suits the result. A page gives the title and the rules itself, and needs no caption."""
    with _DRAWING, mpl.rc_context(_STYLE):
        if isinstance(result, Result):
            return _schedule(result)
        if type(result) not in _GRAPHS:
            raise InputError(f"A {type(result).__name__} has no plot. Its to_frame() holds the figures.")
        figure = Plot(figsize=(9.0, 4.4), layout="constrained", facecolor="white")
        _GRAPHS[type(result)](figure, result)
        if captioned:
            _caption(figure, result)
        return figure


def _caption(figure: Figure, result: Any) -> None:
    if isinstance(result, Study):
        title, rules, notes = summary.title(result), summary.rules_in_force(result), summary.notes(result)
        title += "".join(f"\n{label}: {names}" for label, names, _ in summary.unread(result))
    else:
        title, rules, notes = "Column curves", summary.member_rules(result), []
    lead = summary.lead(result) if isinstance(result, Study) else summary.member_lead(result)
    text = " ".join(
        (lead, *notes, *result.warnings[:MOST_WARNINGS], f"Rules in force: {summary.rules_sentence(rules)}")
    )
    width, height = figure.get_size_inches()
    lines = fill(f"{text} {summary.REVIEW}".split(" "), width * 20)
    figure.set_size_inches(width, height + 0.4 + 0.13 * len(lines))
    figure.set_layout_engine("constrained", h_pad=0.08, w_pad=0.1)
    figure.suptitle(
        "\n".join(map(notation.visible, title.split("\n"))), x=0.01, ha="left", fontsize=13, fontweight="bold"
    )
    figure.supxlabel("\n".join(lines), x=0.01, ha="left", fontsize=7, color=MUTED)


def _schedule(result: Result) -> Figure:
    # A large building gets wider bands, so that the picture is not a ribbon.
    cells = len(result.merged_stacks) * len(result.building.levels)
    panels = composition.compose(result, max(drawing.PAGE_WIDTH, 52 * math.sqrt(cells)), coloured=True)
    width = max(panel.width for panel in panels) + 2 * BORDER
    height = sum(panel.height + GAP for panel in panels) - GAP + 2 * BORDER
    figure = Plot(figsize=(width / PIXELS_PER_INCH, height / PIXELS_PER_INCH), facecolor="white")
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-BORDER, width - BORDER), ylim=(height - BORDER, -BORDER))
    axes.set_axis_off()
    top = 0.0
    for panel in panels:
        corners = [
            [(b.x + dx * b.width, top + b.y + dy * b.height) for dx, dy in ((0, 0), (1, 0), (1, 1), (0, 1))]
            for b in panel.boxes
        ]
        fills = [box.shade.fill for box in panel.boxes]
        axes.add_collection(PolyCollection(corners, facecolors=fills, edgecolors=INK, linewidths=0.4), False)
        for layer, lines in panel.lines.items():
            ends = [[(x1, top + y1), (x2, top + y2)] for x1, y1, x2, y2 in lines]
            colour, weight = _STROKES[layer]
            axes.add_collection(LineCollection(ends, colors=colour, linewidths=weight), False)
        for x, y, radius in panel.circles:
            axes.add_artist(Circle((x, top + y), radius, fill=False, color=INK, linewidth=0.6))
        inks = [(label, MUTED if label.layer == "levels" else INK) for label in panel.labels]
        for label, ink in (*inks, *((label, box.shade.ink) for box in panel.boxes for label in box.labels)):
            axes.text(
                label.x,
                top + label.y + 0.36 * label.size,
                label.text,
                color=ink,
                ha={"start": "left", "middle": "center", "end": "right"}[label.anchor],
                fontsize=label.size * 72 / PIXELS_PER_INCH,
                fontweight="bold" if label.layer in ("title", "marks", "shapes") else "normal",
            )
        top += panel.height + GAP
    return figure


def _render(figure: Figure, kind: str) -> bytes:
    content = io.BytesIO()
    width, height = figure.get_size_inches()
    dpi = min(DPI, math.sqrt(MOST_PIXELS / (width * height)), 60_000 / max(width, height))
    blank = dict.fromkeys(("Creator", "Date", "Format", "Type") if kind == "svg" else ("Software",))
    with _DRAWING, mpl.rc_context(_STYLE), warnings.catch_warnings():
        if kind == "svg":  # whose text the viewer sets, with fonts of its own
            warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(content, format=kind, dpi=dpi, metadata=blank)
    return content.getvalue()


def write(result: Any, path: Path) -> None:
    kind = path.suffix.removeprefix(".")
    content = _render(plot(result), kind)
    if kind == "svg":  # the links lead to the parts of a page, and here there is none
        content = re.sub(rb"<a [^>]*>|</a>", b"", content)
    path.write_bytes(content)


def inline_svg(result: Any) -> str:
    """The graph as an element of a page, with its links kept inside that page."""
    svg = _render(plot(result, captioned=False), "svg").decode()
    svg = re.sub(r"<style.*?</style>", "", svg[svg.index("<svg") :], count=1, flags=re.DOTALL)
    return re.sub(
        r"<(svg|a|use) [^>]*>",
        lambda tag: re.sub(r' (xmlns(:\w+)?|target)="[^"]*"|xlink:', "", tag[0]),
        svg,
    )
