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

from selector.building.etabs_model import CONCRETE, CaseLoad, EtabsModel, FrameSection, ModelColumn, Steel
from selector.errors import InputError
from selector.limits import MAX_LEVELS
from selector.readers.files.sources import read_bytes
from selector.shapes.catalog import catalog
from selector.shapes.names import find_shape
from selector.units import unit_size

_KEYWORDS = "UNITS|STORY|MATERIAL|FRAMESECTION|AUTOSECTION|POINT|LINE|LINEASSIGN|LOADPATTERN|LOADCASE"
_LINE_START = r"(?:^|(?<=[\r\n]))\ufeff?[ \t]*+"
_LINE = re.compile(rf'{_LINE_START}({_KEYWORDS})(?=[ \t"])([^\r\n]*)', re.I)
_LOG = re.compile(rf"{_LINE_START}(\$[ \t]*LOG|STARTCOMMENTS)\b", re.I)  # free text from here on
_WORD = re.compile(r'"[^"]*"|[^ \t"]+')  # a space may be missing after a closing quote
_AISC_NAME = re.compile("(2?L|HSS?|PIPE|[WMS]T?|HP|M?C)[ -]?[0-9]", re.I)  # a failed search is slow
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
    columns = tuple(_columns(lines, stories, sections, feet))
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
    found = defaultdict(list)
    for line in lines:
        found[line.word(0).casefold()].append(line)
    return found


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


def _columns(
    lines: Mapping[str, Sequence[_Line]],
    stories: Mapping[str, float],
    sections: Mapping[str, FrameSection],
    feet: float,
) -> Iterator[ModelColumn]:
    names, elevations = list(stories), list(accumulate(stories.values()))
    story_of = {name.casefold(): i for i, name in enumerate(names)}
    points = _by_name(lines["POINT"])
    drawn = _by_name(line for line in lines["LINE"] if line.word(1).upper() == "COLUMN")

    def end(line: _Line, i: int, story: int) -> tuple[float, float, float, str]:
        """A point's elevation, its place in plan, and its name. A third number is its depth below the story."""
        if not (found := points.get(line.word(i).casefold())):
            raise line.fault(f"point {line.word(i)} of column {line.word(0)} is not defined")
        point = found[0]
        has_depth = len(point.words) > 3 and not point.word(3)[:1].isalpha()
        z = elevations[story] - (point.number(3) * feet if has_depth else 0.0)
        return z, point.number(1) * feet, point.number(2) * feet, f"{point.word(0)} at {names[story]}"

    seen = set()
    for assigned in lines["LINEASSIGN"]:
        if (label := assigned.word(0).casefold()) not in drawn or not (i := assigned.after("SECTION")):
            continue
        line, section = drawn[label][0], assigned.word(i)
        where = f"{line.word(0)} at {assigned.word(1)}"
        if (top := story_of.get(assigned.word(1).casefold())) is None:
            raise assigned.fault(f"{where} is on a story that is not defined")
        if (label, top) in seen:
            raise assigned.fault(f"{where} is given a second section")
        seen.add((label, top))
        down = line.number(4)
        if not down.is_integer() or not 0 <= down <= top:
            raise assigned.fault(f"{where} cannot start {down:g} stories down")
        bottom = top - int(down)
        low, high = sorted((end(line, 2, bottom), end(line, 3, top)))
        yield ModelColumn(
            line.word(0),
            tuple(names[min(bottom + 1, top) : top + 1]),
            round(math.dist(low[:3], high[:3]), 6),
            (low[3], high[3]),
            sections.get(section.casefold(), FrameSection(section)),
            assigned.span(i),
        )
