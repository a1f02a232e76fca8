"""An ETABS text model (.e2k): its stories, columns and sections, and where their names stand in its text."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

Place = tuple[str, str]  # a label and a story, or a mark and a level
CaseLoad = tuple[str, str, float]  # a linear static case, a pattern in it, and its scale factor
CONCRETE = re.compile("filled|encase|concrete|composite", re.I)  # in what CSI calls a section's shape


def place_key(label: str, story: str) -> Place:
    """ETABS does not tell capitals from small letters."""
    return label.strip().casefold(), story.strip().casefold()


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
    members: Mapping[Place, tuple[ModelColumn, ...]] = field(default_factory=dict)  # of each segment

    def column(self, label: str, story: str) -> ModelColumn | None:
        """The member with this label that ends at the story, or else passes through it."""
        return self._by_place.get(place_key(label, story))

    def section(self, name: str) -> FrameSection | None:
        return self._by_name.get(name.strip().casefold())

    def parts(self, column: ModelColumn) -> list[ModelColumn]:
        """It, and the steel members that continue it upward within its story: ETABS labels each anew."""
        found = [column]
        while (above := self._by_bottom.get((found[-1].joints[1], column.story))) and above not in found:
            found.append(above)
        return found

    def under(self, mark: str, level: str) -> ModelColumn | None:
        """The steel column that this segment stands on. One of another length has another label."""
        own = self.members[mark, level]
        below = (self._by_top.get(column.joints[0]) for column in own)
        return next((column for column in below if column and column not in own), None)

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
