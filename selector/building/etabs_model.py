"""An ETABS text model (.e2k): its stories, columns, sections and bracing, and where their names stand in its text."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

Place = tuple[str, str]  # a label and a story, or a mark and a level
CaseLoad = tuple[str, str, float]  # a linear static case, a pattern in it, and its scale factor
CONCRETE = re.compile("filled|encase|concrete|composite", re.I)  # in what CSI calls a section's shape
Point = tuple[float, float, float]  # x, y and the height above the base, in ft
BOTH_WAYS = (0.0, 90.0)  # directions in plan are in degrees from global X, counterclockwise
ALIGNED = 5.0  # degrees: a brace this far off an axis costs the other axis under 1% of its stiffness
APART = 15.0  # degrees between two braces that hold a joint in every direction


def place_key(label: str, story: str) -> Place:
    """ETABS does not tell capitals from small letters."""
    return label.strip().casefold(), story.strip().casefold()


def point_at(x: float, y: float, z: float) -> Point:
    """To a hundredth of a foot, so that one joint is one point. The first rounding removes that of the file."""
    return round(round(x, 4), 2), round(round(y, 4), 2), round(round(z, 4), 2)


def plan_direction(start: Point, end: Point) -> float:
    return math.degrees(math.atan2(end[1] - start[1], end[0] - start[0])) % 180


def is_held(held: Collection[float], direction: float) -> bool:
    """Whether a joint that is held in these directions cannot move in this one."""

    def between(a: float, b: float) -> float:
        return abs((a - b + 90) % 180 - 90)

    is_along = any(between(each, direction) <= ALIGNED for each in held)
    return is_along or any(between(a, b) >= APART for a, b in combinations(held, 2))


@dataclass(frozen=True, slots=True)
class Holds:
    """What a model shows of its bracing."""

    directions: Mapping[Point, tuple[float, ...]]  # in which each joint is held
    is_cut_out: bool  # its beams all end in the air, and are taken to run on
    is_plane: bool  # a plane frame, which is taken as held across its plane


@dataclass(frozen=True, slots=True)
class Steel:
    name: str
    fy: float | None  # ksi

    def has_fy(self, fy: float) -> bool:
        """345 MPa is 50 ksi, to within the rounding of either."""
        return self.fy is not None and abs(self.fy - fy) <= 0.01 * fy


@dataclass(frozen=True, slots=True)
class FrameSection:
    name: str
    steel: Steel | None = None  # None for concrete, composite and all else that is not sized
    shape: str | None = None  # the catalog's label, for a shape from a library
    is_list: bool = False  # an auto-select list
    is_plain: bool = False  # it has no dimensions or stiffness modifiers of its own


@dataclass(frozen=True, slots=True)
class ModelColumn:
    """One member: a line on a story."""

    label: str
    stories: tuple[str, ...]  # that it passes through, from the lowest
    length: float  # ft
    joints: tuple[str, str]  # at its bottom and its top
    section: FrameSection
    section_at: tuple[int, int]  # where the section's name stands in the text, without its quotes
    ends: tuple[Point, Point]  # its bottom and its top
    angle: float  # the direction of its local axis 2, along which it moves as it buckles about x
    is_meshed: bool  # ETABS joins it to what meets it between its ends

    @property
    def story(self) -> str:
        return self.stories[-1]

    @property
    def name(self) -> str:
        return f"{self.label} at {self.story}"


@dataclass(frozen=True, repr=False)
class EtabsModel:
    name: str  # of its file
    text: str
    encoding: str  # it turns `text` back into the file's own bytes
    stories: Mapping[str, float]  # the height of each, from the lowest above the base
    columns: tuple[ModelColumn, ...]
    sections: tuple[FrameSection, ...]
    steels: tuple[Steel, ...]
    sections_end: int  # where the last line that defines a section ends, before its line end
    libraries: tuple[str, ...]  # that the sections name, in their order
    patterns: Mapping[str, str]  # the type of each load pattern, in ETABS's words
    case_loads: tuple[CaseLoad, ...]
    holds: Holds | None  # None where it has columns alone
    members: Mapping[Place, tuple[ModelColumn, ...]] = field(default_factory=dict)  # of each segment

    def column(self, label: str, story: str) -> ModelColumn | None:
        """The member with this label that ends at the story, or else passes through it."""
        return self._by_place.get(place_key(label, story))

    def marked(self, mark: str, story: str) -> ModelColumn | None:
        """The member of a row. Members that may buckle as one column may bear the label of a lower one."""
        return self.column(mark, story) or self._by_lower_label.get(place_key(mark, story))

    def section(self, name: str) -> FrameSection | None:
        return self._by_name.get(name.strip().casefold())

    def parts(self, column: ModelColumn) -> list[ModelColumn]:
        """It, and the steel members that continue it upward within its story: ETABS labels each anew."""
        joined = [column]
        while (above := self._by_bottom.get((joined[-1].joints[1], column.story))) and above not in joined:
            joined.append(above)
        return joined

    def under(self, mark: str, level: str) -> ModelColumn | None:
        """The steel column that this segment stands on. One of another length has another label."""
        own = self.members[mark, level]
        below = (self._by_top.get(column.joints[0]) for column in own)
        return next((column for column in below if column and column not in own), None)

    @cached_property
    def lines(self) -> list[list[ModelColumn]]:
        """The members that stand end to end, from the lowest. The branches of a fork share its trunk."""
        ending = {c.ends[1]: c for c in self.columns if c.ends[0][2] < c.ends[1][2]}
        carrying = {ending.get(column.ends[0]) for column in self.columns}
        lines = [[column] for column in self.columns if column not in carrying]
        for line in lines:
            while below := ending.get(line[-1].ends[0]):
                line.append(below)
        return [line[::-1] for line in lines]

    @cached_property
    def _by_lower_label(self) -> Mapping[Place, ModelColumn]:
        if not self.holds:
            return {}
        by_place: dict[Place, ModelColumn] = {}
        for line in self.lines:
            tops = [self.holds.directions.get(column.ends[1], ()) for column in line]
            if all(is_held(top, way) for top in tops for way in BOTH_WAYS):
                continue
            labels = set()
            for column in line:
                labels.add(column.label)
                for place in (place_key(label, story) for label in labels for story in column.stories):
                    by_place.setdefault(place, column)
        return by_place

    @cached_property
    def _by_top(self) -> Mapping[str, ModelColumn]:
        return {c.joints[1]: c for c in self.columns if c.section.steel}

    @cached_property
    def _by_place(self) -> Mapping[Place, ModelColumn]:
        passed = {place_key(c.label, story): c for c in self.columns for story in c.stories}
        return passed | {place_key(c.label, c.story): c for c in self.columns}

    @cached_property
    def _by_name(self) -> Mapping[str, FrameSection]:
        return {section.name.strip().casefold(): section for section in self.sections}

    @cached_property
    def _by_bottom(self) -> Mapping[tuple[str, str], ModelColumn]:
        return {(c.joints[0], c.story): c for c in self.columns if c.section.steel}
