"""The graphical column schedule as boxes, lines and labels. HTML, DXF and the plots all draw from this.

Coordinates are CSS pixels, with y downward. A label's y is the middle of its line.
"""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Literal

from selector.reports.content import listings, notation, zones
from selector.reports.content.palette import SHADES, Shade, shade_of
from selector.results.layout import MergedPiece, MergedStack
from selector.results.schedule import Result
from selector.units import unit_name

Layer = Literal[
    "frame", "levels", "splices", "bases", "marks", "shapes", "ratios", "loads", "notes", "title", "zones",
    "plates", "dimensions",
]  # fmt: skip

PAGE_WIDTH = 1120.0  # a laptop's window, and a landscape page
FONT, LINE = 11.0, 14.0
PAD = 5.0
TAG = 9.0  # the font of a zone's tag
TALLEST_STORY, LOWEST_STORY = 40.0, 16.0
STORIES_HEIGHT = 640.0  # shared among the stories, so that a band fits a page
WIDEST_COLUMN = 150.0  # when there is room to spare
LONGEST_MARK = 420.0  # a longer one is broken over lines
TWO_LINES = 2 * FONT + 4
TYPE_ROW = LINE + 2 * PAD
FOOT_ROW = LINE + 4


@dataclass(frozen=True, slots=True)
class Label:
    x: float
    y: float
    text: str
    layer: Layer
    anchor: Literal["start", "middle", "end"] = "middle"
    size: float = FONT


@dataclass(frozen=True, slots=True)
class Box:
    x: float
    y: float
    width: float
    height: float
    shade: Shade
    labels: tuple[Label, ...] = ()
    piece: MergedPiece | None = None  # None for a zone, and in the legend


@dataclass
class Panel:
    width: float
    height: float = 0.0
    boxes: list[Box] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    lines: dict[Layer, list[tuple[float, float, float, float]]] = field(default_factory=dict)
    circles: list[tuple[float, float, float]] = field(default_factory=list)  # x, y and radius

    def line(self, layer: Layer, x1: float, y1: float, x2: float, y2: float) -> None:
        self.lines.setdefault(layer, []).append((x1, y1, x2, y2))


def text_width(text: str, size: float = FONT) -> float:
    """On the generous side for common sans-serif fonts, since the reader's own is not known."""
    return size * sum(map(_em, text))


def _em(char: str) -> float:
    if char in "WMmw@%" or unicodedata.east_asian_width(char) in "WF":
        return 1.0
    return 0.36 if char in " .,:;-/'()Iijlft" else 0.72 if char.isupper() else 0.62 if char.isalnum() else 0.8


def bands(result: Result, width: float = PAGE_WIDTH) -> list[Panel]:
    """The schedule, cut into as many bands as the width needs. None without a schedule."""
    return _Layout(result, width).bands() if result.pieces else []


@dataclass(frozen=True)
class _Rows:
    """The y of each part of a band."""

    head: float  # the rule under the marks
    ground: float  # the building's base, which may lie below the band
    foot: float  # the rule over the figures
    floors: dict[int, float]  # by the story below; -1 is the base
    figures: list[float]


class _Layout:
    def __init__(self, result: Result, width: float) -> None:
        self.result = result
        self.stacks = result.merged_stacks
        self.feet = listings.feet(result)
        units = result.rules.units
        levels = result.building.levels
        self.story = max(LOWEST_STORY, min(TALLEST_STORY, STORIES_HEIGHT // len(levels)))
        self.levels = [notation.visible(level) or "Top" for level in levels]
        self.heights = [notation.elevation(e, units) if levels[0] else "" for e in result.elevations]
        heading = "Elev." if units == "us" else f"Elev. ({unit_name('length', units)})"
        self.height_heading = heading if levels[0] else ""
        self.margin = 2 * PAD + max(
            max(map(text_width, (*self.levels, "Level")))
            + max(map(text_width, (*self.heights, self.height_heading)))
            + PAD,
            *(text_width(label) for label, _ in self.feet),
        )
        self.room = width - self.margin
        self.tags = zones.tags(result)
        # Room for its tags on one side of a column, and as much on the other.
        self.sides = [
            max((text_width(zones.tag_text(own), TAG) + PAD for own in stack.values()), default=0.0)
            for stack in self.tags
        ]

    def bands(self) -> list[Panel]:
        needs = [self._needed(stack, side) for stack, side in zip(self.stacks, self.sides, strict=True)]
        for _, texts in listings.plate_lines(self.result):
            needs = [max(need, text_width(text) + PAD) for need, text in zip(needs, texts, strict=True)]
        cuts = _cut(needs, self.room)
        # As even as can be without another band: a last band of one column looks like a mistake.
        even = (_cut(needs, self.room * share / 100) for share in range(50, 100, 2))
        cuts = next((tried for tried in even if len(tried) == len(cuts)), cuts)
        return [self._band(cut, _spread([needs[i] for i in cut], self.room)) for cut in cuts]

    def _piece_width(self, stack: MergedStack) -> float:
        return PAD + max(
            max(map(text_width, _texts(piece)))
            if bottom - top >= TWO_LINES
            else text_width(" ".join(_texts(piece)))
            for piece, top, bottom in self._spans(stack, 0.0)
        )

    def _needed(self, stack: MergedStack, side: float) -> float:
        marks = min(max(text_width(notation.visible(mark) + ",") for mark in stack.marks), LONGEST_MARK)
        # Many marks widen their column, rather than push the whole band down the page.
        abreast = min(1 + len(stack.marks) // 7, 5) * (marks + PAD) + PAD
        return max(self._piece_width(stack) + 2 * max(PAD, side), marks + 2 * PAD, min(abreast, LONGEST_MARK))

    def _spans(self, stack: MergedStack, ground: float) -> Iterator[tuple[MergedPiece, float, float]]:
        """Each piece's top and bottom, where the building's base is at `ground`."""
        bottom = ground - stack.stories.start * self.story
        for piece in stack.pieces:
            top = ground - piece.stories.stop * self.story
            if piece is not stack.pieces[-1] and self.result.rules.splice_height:
                top -= self.story / 4  # a sign that the splice is above the floor, not a measure of it
            yield piece, top, bottom
            bottom = top

    def _band(self, cut: range, widths: Sequence[float]) -> Panel:
        stacks = [self.stacks[i] for i in cut]
        marks = [
            notation.fill(stack.marks, width - 2 * PAD, ",", text_width)
            for stack, width in zip(stacks, widths, strict=True)
        ]
        rows = self._rows(stacks, mark_lines=max(map(len, marks)))
        panel = self._frame(self.margin + sum(widths), rows)
        left = self.margin
        reached = dict.fromkeys(rows.floors.values(), left)  # how far each level's line has been drawn
        for i, width, lines in zip(cut, widths, marks, strict=True):
            panel.labels += self._column_labels(i, lines, left + width / 2, rows)
            panel.boxes += self._zone_boxes(self.tags[i], left, width, rows.ground)
            self._column(panel, i, left, width, rows.ground, reached)
            if i != cut[0]:
                panel.line("frame", left, 0, left, rows.head)
                panel.line("frame", left, rows.foot, left, panel.height)
            left += width
        for y, x in reached.items():
            panel.line("levels", x, y, panel.width, y)
        return panel

    def _rows(self, stacks: Sequence[MergedStack], mark_lines: int) -> _Rows:
        lowest = min(stack.stories.start for stack in stacks)
        highest = max(stack.stories.stop for stack in stacks)
        head = TYPE_ROW + LINE * mark_lines + 2 * PAD
        ground = head + LINE + highest * self.story
        foot = ground - lowest * self.story + LINE
        floors = {story - 1: ground - story * self.story for story in range(lowest, highest + 1)}
        figures = [foot + (n + 0.5) * FOOT_ROW for n in range(len(self.feet))]
        return _Rows(head, ground, foot, floors, figures)

    def _frame(self, width: float, rows: _Rows) -> Panel:
        """A band without its columns: the rules, and the names in the margin."""
        panel = Panel(width, rows.foot + len(self.feet) * FOOT_ROW)
        panel.lines["levels"] = []  # first, so that they lie under the splices
        for y in (0.0, TYPE_ROW, rows.head, rows.foot, panel.height):
            panel.line("frame", 0, y, panel.width, y)
        for x in (0.0, self.margin, panel.width):
            panel.line("frame", x, 0, x, panel.height)
        self._stub(panel, TYPE_ROW / 2, "Type", "")
        self._stub(panel, rows.head - PAD - LINE / 2, "Level", self.height_heading)
        for story, y in rows.floors.items():
            if story < 0:
                self._stub(panel, y, "Base", "")
            else:
                self._stub(panel, y, self.levels[story], self.heights[story])
        for y, (label, _) in zip(rows.figures, self.feet, strict=True):
            panel.labels.append(Label(PAD, y, label, "loads", "start"))
        return panel

    def _column_labels(self, i: int, marks: Sequence[str], middle: float, rows: _Rows) -> Iterator[Label]:
        yield Label(middle, TYPE_ROW / 2, self.stacks[i].type, "marks")
        for n, text in enumerate(reversed(marks)):
            yield Label(middle, rows.head - PAD - (n + 0.5) * LINE, text, "marks")
        for y, (_, figures) in zip(rows.figures, self.feet, strict=True):
            yield Label(middle, y, figures[i], "loads")

    def _column(
        self, panel: Panel, i: int, left: float, width: float, ground: float, reached: dict[float, float]
    ) -> None:
        """Its pieces, and the level lines up to it. They stop at a column, so that none crosses a name."""
        middle = left + width / 2
        clear = width - 2 * max(2 * PAD, self.sides[i])
        half = max(self._piece_width(self.stacks[i]), min(clear, 76)) / 2
        spans = list(self._spans(self.stacks[i], ground))
        for n, (piece, top, bottom) in enumerate(spans):
            panel.boxes.append(_box(piece, middle, half, top, bottom))
            panel.line("splices" if n else "bases", middle - half - 3, bottom, middle + half + 3, bottom)
        for y, x in reached.items():
            if spans[-1][1] <= y <= spans[0][2]:
                panel.line("levels", x, y, middle - half, y)
                reached[y] = middle + half

    def _zone_boxes(
        self, tags: dict[int, tuple[zones.Tag, ...]], left: float, width: float, ground: float
    ) -> Iterator[Box]:
        """Behind a column, for each run of stories in the same zones. Zones that overlap share the width."""
        for own, run in groupby(range(max(tags, default=-1) + 1), key=lambda story: tags.get(story, ())):
            stories = list(run)
            top, height = ground - (stories[-1] + 1) * self.story, len(stories) * self.story
            label = Label(left + width - 2, top + self.story / 2, zones.tag_text(own), "zones", "end", TAG)
            for n, tag in enumerate(own):
                part, labels = width / len(own), (label,) if tag is own[-1] else ()
                yield Box(left + n * part, top, part, height, tag.shade, labels)

    def _stub(self, panel: Panel, y: float, level: str, height: str) -> None:
        panel.labels.append(Label(PAD, y, level, "marks", "start"))
        if height:
            panel.labels.append(Label(self.margin - PAD, y, height, "levels", "end"))


def _cut(needs: Sequence[float], room: float) -> list[range]:
    cuts, start, used = [], 0, 0.0
    for i, need in enumerate(needs):
        if used and used + need > room:
            cuts.append(range(start, i))
            start, used = i, 0.0
        used += need
    return [*cuts, range(start, len(needs))]


def _spread(needs: Sequence[float], room: float) -> list[float]:
    """Widths as nearly equal as the needs allow."""
    even = WIDEST_COLUMN
    while even > 0 and sum(max(need, even) for need in needs) > room:
        even -= 0.5
    return [max(need, even) for need in needs]


def _texts(piece: MergedPiece) -> tuple[str, str]:
    return notation.visible(piece.shape), notation.ratio_text(piece.ratio, 2) + (
        "" if piece.passes else " FAILS"
    )


def _box(piece: MergedPiece, middle: float, half: float, top: float, bottom: float) -> Box:
    (shape, ratio), y = _texts(piece), (top + bottom) / 2
    if bottom - top >= TWO_LINES:
        labels = Label(middle, y - 6, shape, "shapes"), Label(middle, y + 6, ratio, "ratios")
    else:
        labels = (
            Label(middle - half + 3, y, shape, "shapes", "start"),
            Label(middle + half - 3, y, ratio, "ratios", "end"),
        )
    return Box(middle - half, top, 2 * half, bottom - top, shade_of(piece.ratio, piece.passes), labels, piece)


def legend(result: Result) -> Panel:
    panel = Panel(0.0, LINE)
    panel.labels.append(Label(0, LINE / 2, "Ratio", "notes", "start"))
    x = text_width("Ratio") + 2 * PAD
    for shade in SHADES if result.failures else SHADES[:-1]:
        panel.boxes.append(Box(x, 1, 20, LINE - 2, shade))
        panel.labels.append(Label(x + 20 + PAD, LINE / 2, shade.label, "notes", "start"))
        x += 20 + 3 * PAD + text_width(shade.label)
    panel.width = x
    return panel


def zone_key(result: Result, width: float = PAGE_WIDTH) -> Panel:
    """Each zone's shade beside its sentence."""
    panel, indent = Panel(width), 20 + PAD
    for tag, text in zones.key(result):
        if tag is not None:
            panel.boxes.append(Box(0, panel.height + 1, 20, LINE - 2, tag.shade))
        words = paragraphs([text], width - indent)
        panel.labels += [replace(label, x=indent, y=panel.height + label.y) for label in words.labels]
        panel.height += words.height
    return panel


def paragraphs(texts: Sequence[str], width: float, layer: Layer = "notes", size: float = FONT) -> Panel:
    panel = Panel(width)
    for text in texts:
        # A line of DXF text holds at most 255 characters.
        for line in notation.fill(
            text.split(" "), min(width, 90 * size) / size * FONT * 1.05, "", text_width
        ):
            panel.labels.append(Label(0, panel.height + size * 0.65, line, layer, "start", size))
            panel.height += size * 1.3
        panel.height += 2
    return panel
