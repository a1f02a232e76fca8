"""Reads an ETABS text model. Each line is a keyword, quoted names, and then keys with their values."""

import codecs
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

from selector.building.etabs_model import (
    BOTH_WAYS,
    CONCRETE,
    CaseLoad,
    EtabsModel,
    FrameSection,
    ModelColumn,
    Point,
    Steel,
    plan_direction,
    point_at,
)
from selector.errors import InputError
from selector.limits import MAX_LEVELS
from selector.readers.files.framing import Framing, find_holds
from selector.readers.files.sources import read_bytes
from selector.shapes.catalog import catalog
from selector.shapes.names import find_shape
from selector.units import unit_size

_KEYWORDS = (
    "UNITS|STORY|MATERIAL|FRAMESECTION|AUTOSECTION|POINT|LINE|LINEASSIGN|LOADPATTERN|LOADCASE"
    "|AREA|AREAASSIGN|POINTASSIGN|POINTSPRING|DIAPHRAGM|ACTIVEDOF"
)
_LINE_START = r"(?:^|(?<=[\r\n]))\ufeff?[ \t]*+"
_LINE = re.compile(rf'{_LINE_START}({_KEYWORDS})(?=[ \t"])([^\r\n]*)', re.I)
_LOG = re.compile(rf"{_LINE_START}(\$[ \t]*LOG|STARTCOMMENTS)\b", re.I)  # free text from here on
_WORD = re.compile(r'"[^"]*"|[^ \t"]+')  # a space may be missing after a closing quote
_AISC_NAME = re.compile("(2?L|HSS?|PIPE|[WMS]T?|HP|M?C)[ -]?[0-9]", re.I)  # a failed search is slow
_DIRECTIONS = dict(zip(("UX", "UY"), BOTH_WAYS, strict=True))
_PLUMB = 1e-3  # the sine of the slope up to which ETABS takes a member as vertical
_CURE = "Export the model again, with File > Export > ETABS .e2k Text File."


@dataclass(frozen=True, slots=True)
class _Line:
    """What follows a keyword."""

    text: str  # of the whole file
    start: int
    end: int
    words: list[str]  # with their quotes

    def fault(self, cause: str) -> InputError:
        number = len(re.findall("\r\n?|\n", self.text[: self.start])) + 1
        return InputError(f"line {number}: {cause}. {_CURE}")

    def word(self, i: int) -> str:
        if i >= len(self.words):
            raise self.fault("it is cut short")
        return self.words[i].strip('"')

    def number(self, i: int) -> float:
        with suppress(ValueError):  # ETABS writes the decimal mark of the computer that it runs on
            if abs(number := float(self.word(i).replace(",", "."))) < 1e15:
                return number
        raise self.fault(f"{self.word(i)[:40]!r} stands where a number should")

    def after(self, key: str) -> int:
        """The position of a key's value, or 0."""
        return next((i + 1 for i, word in enumerate(self.words) if i and word.upper() == key), 0)

    def span(self, i: int) -> tuple[int, int]:
        """Where a quoted name stands in the text."""
        match = list(_WORD.finditer(self.text, self.start, self.end))[i]
        if self.text.count('"', self.start, self.end) % 2 or not match[0].startswith('"'):
            raise self.fault("a quotation mark is missing")
        return match.start() + 1, match.end() - 1


_ByKeyword = Mapping[str, Sequence[_Line]]


class _Geometry:
    """Where the points of a model lie, in ft."""

    def __init__(self, points: Sequence[_Line], stories: Mapping[str, float], feet: float) -> None:
        self.names, self.elevations = list(stories), list(accumulate(stories.values()))
        self._story_of = {name.casefold(): i for i, name in enumerate(stories)}
        self._points, self._feet = _by_name(points), feet
        self._plan: dict[str, Point] = {}

    def story(self, assigned: _Line, down: float = 0.0) -> int:
        """The story of an assignment, or the one so many below it."""
        where = f"{assigned.word(0)} at {assigned.word(1)}"
        if (top := self._story_of.get(assigned.word(1).casefold())) is None:
            raise assigned.fault(f"{where} is on a story that is not defined")
        if not down.is_integer() or not 0 <= down <= top:
            raise assigned.fault(f"{where} cannot start {down:g} stories down")
        return top - int(down)

    def exact(self, line: _Line, i: int, story: int) -> Point:
        """The point that word `i` names. A third number is its depth below the story."""
        if (name := line.word(i).casefold()) not in self._plan:
            if name not in self._points:
                raise line.fault(f"point {line.word(i)} of {line.word(0)} is not defined")
            point = self._points[name][0]
            has_depth = len(point.words) > 3 and not point.word(3)[:1].isalpha()
            self._plan[name] = point.number(1), point.number(2), point.number(3) if has_depth else 0.0
        x, y, depth = self._plan[name]
        return x * self._feet, y * self._feet, self.elevations[story] - depth * self._feet

    def joint(self, line: _Line, i: int, story: int) -> Point:
        return point_at(*self.exact(line, i, story))


def read_model(path: Path, encoding: str | None) -> EtabsModel:
    text, encoding = _decoded(read_bytes(path), encoding)
    lines: dict[str, list[_Line]] = defaultdict(list)
    log = _LOG.search(text)
    for match in _LINE.finditer(text, 0, log.start() if log else len(text)):
        lines[match[1].upper()].append(_Line(text, *match.span(2), _WORD.findall(match[2])))
    if lacking := [keyword for keyword in ("UNITS", "STORY", "FRAMESECTION") if not lines[keyword]]:
        raise InputError(f"not a whole ETABS text model: it has no line {' or '.join(lacking)}. {_CURE}")
    kips, feet = _units(lines["UNITS"][0])
    stories = _stories(lines["STORY"], feet)
    steels = _steels(lines["MATERIAL"], kips / (12 * feet) ** 2)
    sections = _sections(lines["FRAMESECTION"], lines["AUTOSECTION"], steels)
    geometry = _Geometry(lines["POINT"], stories, feet)
    frames = list(_assigned(lines["LINE"], lines["LINEASSIGN"]))
    columns = tuple(_column(line, its, geometry, sections) for line, its in frames if _is_column(line, its))
    if not any(column.section.steel for column in columns):
        raise InputError("it has no steel column. Give the model of the steel building, exported whole.")
    return EtabsModel(
        path.name,
        text,
        encoding,
        dict(list(stories.items())[1:]),
        columns,
        tuple(sections.values()),
        tuple(steels.values()),
        lines["FRAMESECTION"][-1].end,
        tuple(line.word(i) for line in lines["FRAMESECTION"] if (i := line.after("FILE"))),
        {line.word(0): _text_of("TYPE", [line]) for line in lines["LOADPATTERN"]},
        tuple(_case_loads(lines["LOADCASE"])),
        find_holds(_framing(lines, frames, columns, geometry)),
    )


def _case_loads(lines: Sequence[_Line]) -> Iterator[CaseLoad]:
    """A case of another kind may start from the loads of an earlier one, so its patterns do not tell all."""
    for its in _by_name(lines).values():
        for line in its if _text_of("TYPE", its).casefold() == "linear static" else ():
            if i := line.after("LOADPAT"):
                scale = line.number(at) if (at := line.after("SF")) else 1.0
                yield line.word(0), line.word(i), scale


def _decoded(data: bytes, given: str | None) -> tuple[str, str]:
    """The text, and an encoding that gives back every byte. `given` may be that of the export alone."""
    wide = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}.get(data[:2])
    for encoding in filter(None, (wide, "utf-8", given)):
        with suppress(ValueError, LookupError):
            text = data.decode(encoding)
            if text.encode(encoding) == data and _LINE.search(text):
                return text, encoding
    with suppress(UnicodeError):
        return data.decode("cp1252"), "cp1252"
    return data.decode("latin-1"), "latin-1"


def _by_name(lines: Iterable[_Line]) -> dict[str, list[_Line]]:
    by_name = defaultdict(list)
    for line in lines:
        by_name[line.word(0).casefold()].append(line)
    return by_name


def _text_of(key: str, lines: Sequence[_Line]) -> str:
    return next((line.word(i) for line in lines if (i := line.after(key))), "")


def _units(line: _Line) -> tuple[float, float]:
    """Kips and feet in the file's units."""
    force, length = line.word(0), line.word(1)
    kips = unit_size({"ton": "tonf", "kg": "kgf"}.get(force.lower(), force), "force")
    if not kips or not (feet := unit_size(length, "length")):
        raise InputError(
            f"{force[:20]!r} and {length[:20]!r} are no known units of force and length."
            " Export the model in others, such as kip and in."
        )
    return kips, feet


def _stories(lines: Sequence[_Line], feet: float) -> dict[str, float]:
    """The height of each from the base, which has none."""
    if len(lines) > MAX_LEVELS + 1:
        raise InputError(f"{len(lines):,} stories pass the limit of {MAX_LEVELS:,}. {_CURE}")
    for same in _by_name(lines).values():
        if len(same) > 1:
            raise InputError(f"story {same[0].word(0)} stands twice. Give a model with one tower.")
    *upper, base = lines
    if base.after("HEIGHT") and not base.after("ELEV"):
        raise base.fault("the stories end without the base")
    heights = {base.word(0): 0.0}
    for line in reversed(upper):
        if not (i := line.after("HEIGHT")) or line.number(i) <= 0:
            raise line.fault(f"story {line.word(0)} has no height")
        heights[line.word(0)] = round(line.number(i) * feet, 6)
    return heights


def _steels(lines: Sequence[_Line], ksi: float) -> dict[str, Steel]:
    steels = {}
    for key, its in _by_name(lines).items():
        if (_text_of("DESIGNTYPE", its) or _text_of("TYPE", its)).casefold() == "steel":
            fy = next((round(line.number(i) * ksi, 2) for line in its if (i := line.after("FY"))), None)
            steels[key] = Steel(its[0].word(0), fy)
    return steels


def _sections(
    lines: Sequence[_Line], lists: Sequence[_Line], steels: Mapping[str, Steel]
) -> dict[str, FrameSection]:
    sections = {}
    for key, its in _by_name(lines).items():
        shape = _text_of("SHAPE", its)
        steel = None if CONCRETE.search(shape) else steels.get(_text_of("MATERIAL", its).casefold())
        keys = {word.upper() for line in its for word in line.words[1:] if not word.startswith('"')}
        is_list, is_plain = shape.casefold().startswith("auto select"), keys <= {"MATERIAL", "SHAPE", "FILE"}
        sections[key] = FrameSection(its[0].word(0), steel, _catalog_label(shape), is_list, is_plain)
    for key, its in _by_name(lists).items():
        held = (sections.get(word.strip('"').casefold()) for line in its for word in line.words[1:])
        steel = next((section.steel for section in held if section), None)
        own = sections.get(key, FrameSection(its[0].word(0)))
        sections[key] = FrameSection(own.name, steel or own.steel, is_list=True)
    return sections


def _catalog_label(shape: str) -> str | None:
    """A section's own name is the user's, and may be that of another shape."""
    if shape in catalog().position:
        return shape
    if _AISC_NAME.match(shape):
        with suppress(InputError):
            return str(catalog().label[find_shape(shape, catalog())])
    return None


def _assigned(drawn: Sequence[_Line], assigns: Sequence[_Line]) -> Iterator[tuple[_Line, list[_Line]]]:
    """Each line or area on each story that has it, with its assignments there."""
    by_label, by_place = _by_name(drawn), defaultdict(list)
    for line in assigns:
        if (label := line.word(0).casefold()) in by_label:
            by_place[label, line.word(1).casefold()].append(line)
    for (label, _), its in by_place.items():
        yield by_label[label][0], its


def _is_column(line: _Line, assigns: Sequence[_Line]) -> bool:
    return line.word(1).upper() == "COLUMN" and any(each.after("SECTION") for each in assigns)


def _column(
    line: _Line, assigns: Sequence[_Line], geometry: _Geometry, sections: Mapping[str, FrameSection]
) -> ModelColumn:
    assigned, *more = (each for each in assigns if each.after("SECTION"))
    if more:
        raise more[0].fault(f"{line.word(0)} at {assigned.word(1)} is given a second section")
    at, names = assigned.after("SECTION"), geometry.names
    top, bottom = geometry.story(assigned), geometry.story(assigned, line.number(4))
    ends = [
        (geometry.exact(line, i, story), f"{line.word(i).casefold()} at {names[story]}")
        for i, story in ((2, bottom), (3, top))
    ]
    (low, low_name), (high, high_name) = sorted(ends, key=lambda end: end[0][2])
    length = math.dist(low, high)
    # Axis 2 of a plumb column starts along global X, and that of a leaning one in its vertical plane.
    lean = plan_direction(low, high) if math.dist(low[:2], high[:2]) > _PLUMB * length else 0.0
    turn = next((each.number(i) for each in assigns if (i := each.after("ANG"))), 0.0)
    meshing = _text_of("AUTOMESH", assigns) or _text_of("MESH", assigns)
    return ModelColumn(
        line.word(0),
        tuple(names[min(bottom + 1, top) : top + 1]),
        round(length, 6),
        (low_name, high_name),
        sections.get(assigned.word(at).casefold(), FrameSection(assigned.word(at))),
        assigned.span(at),
        (point_at(*low), point_at(*high)),
        (lean + turn) % 180,
        meshing.upper() not in ("NO", "NONE"),
    )


def _framing(
    lines: _ByKeyword,
    frames: Sequence[tuple[_Line, Sequence[_Line]]],
    columns: Sequence[ModelColumn],
    geometry: _Geometry,
) -> Framing:
    framing = Framing(geometry.elevations, [column.ends for column in columns])
    for line, its in frames:
        slides = {"PI", "PJ"}.intersection(_text_of("RELEASE", its).upper().split())
        if line.word(1).upper() != "COLUMN" and _has_section(its) and not slides:
            top, bottom = geometry.story(its[0]), geometry.story(its[0], line.number(4))
            framing.members.append((geometry.joint(line, 2, bottom), geometry.joint(line, 3, top)))
    # A semi-rigid diaphragm has no stiffness but that of its floor.
    loose = {
        line.word(0).casefold() for line in lines["DIAPHRAGM"] if "SEMI" in _text_of("TYPE", [line]).upper()
    }
    _add_areas(framing, lines, geometry, loose)
    _add_joints(framing, lines, geometry, loose)
    for line in lines["ACTIVEDOF"]:
        active = line.word(0).upper()
        framing.left_out = [direction for way, direction in _DIRECTIONS.items() if way not in active]
    return framing


def _add_areas(framing: Framing, lines: _ByKeyword, geometry: _Geometry, loose: set[str]) -> None:
    for line, its in _assigned(lines["AREA"], lines["AREAASSIGN"]):
        corners = _corners(line, its[0], geometry)
        is_opening = _text_of("OPENING", its).upper() == "YES"
        if not is_opening and _has_section(its):
            framing.areas.append(corners)
        elif not is_opening and _is_rigid(its, loose):
            framing.diaphragm_areas.append(corners)
        elif is_opening or not _text_of("SECTION", its):
            framing.openings.append(corners)


def _add_joints(framing: Framing, lines: _ByKeyword, geometry: _Geometry, loose: set[str]) -> None:
    """Their diaphragms, restraints and springs."""
    springs = _by_name(lines["POINTSPRING"])
    for _, its in _assigned(lines["POINT"], lines["POINTASSIGN"]):
        joint = geometry.joint(its[0], 0, geometry.story(its[0]))
        if _is_rigid(its, loose):
            framing.diaphragm_joints.add(joint)
        elif _text_of("DIAPH", its).upper() == "DISCONNECTED":
            framing.disconnected.add(joint)
        held = set(_text_of("RESTRAINT", its).upper().split())
        for spring in springs.get(_text_of("SPRINGPROP", its).casefold(), ()):
            held |= {
                way for way in ("UX", "UY", "RX", "RY") if (i := spring.after(way)) and spring.number(i) > 0
            }
        framing.supports += [(joint, direction) for way, direction in _DIRECTIONS.items() if way in held]
        framing.has_fixed_support |= not held.isdisjoint(("RX", "RY"))


def _has_section(assigns: Sequence[_Line]) -> bool:
    """A line or an area whose section is None only carries load."""
    return _text_of("SECTION", assigns).upper() not in ("", "NONE")


def _is_rigid(assigns: Sequence[_Line], loose: set[str]) -> bool:
    """Whether they name a rigid diaphragm. A joint may also be left to take that of its area."""
    name = _text_of("DIAPH", assigns).casefold()
    return name not in loose and not re.fullmatch("|none|disconnected|from ?(area|shell).*", name)


def _corners(area: _Line, assigned: _Line, geometry: _Geometry) -> list[Point]:
    """An area lists a count, that many points, and for each how many stories down it lies."""
    count = int(area.number(2))
    if not 3 <= count <= len(area.words) - 3:
        raise area.fault(f"area {area.word(0)} lacks its corners")
    has_offsets = len(area.words) > 3 + count
    return [
        geometry.joint(area, i, geometry.story(assigned, area.number(i + count) if has_offsets else 0.0))
        for i in range(3, 3 + count)
    ]
