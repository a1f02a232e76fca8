"""ETABS and SAP2000 tables. Compression is negative in them, and M3 is about the strong axis."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from selector.building.etabs_model import CONCRETE
from selector.errors import InputError
from selector.readers.exports.analysis import Analysis, Frame, Station
from selector.readers.exports.cases import pattern_types
from selector.readers.exports.dialects.export_tables import UNNAMED, ExportTable

_CASE = ("outputcase", "loadcasecombo", "loadcase", "combo", "load", "case")
_STATION = ("station", "loc")
_NAMES = {
    "column": "mark", "story": "level", "tower": "tower", "frame": "frame", "uniquename": "frame", "p": "axial",
    "casetype": "case_type", "steptype": "step", "stepnumber": "step", "stepnum": "step",
}  # fmt: skip
# How the titles of the other tables begin, once squeezed.
_LENGTHS = ("columnobjectconnectivity", "frameassignmentssummary")
_SECTIONS = ("frameassignmentssection", "frameassignmentssummary", "framesectionassignments")
_DESIGNS = ("steelframedesignsummary", "steelframesummary", "steelcolumnenvelope", "steeldesign1summary")
_CASES = ("loadcasedefinitionslinearstatic", "loadcasesstaticlinear", "casestatic1loadassignments")


def holds_forces(listing: ExportTable) -> bool:
    return all(listing.key(*names) for names in (("column", "frame"), _CASE, _STATION, ("p",)))


def read_csi(forces: ExportTable, others: Sequence[ExportTable]) -> Analysis:
    etabs = forces.key("column") is not None
    station = forces.key(*_STATION) or ""
    major, minor = forces.key("majormoment") or "m3", forces.key("minormoment") or "m2"
    columns = {forces.key(*_CASE) or "": "case", station: "station"}
    columns |= {major: "major_moment", minor: "minor_moment"}
    analysis = Analysis("ETABS" if etabs else "SAP2000", _NAMES | columns)
    numbers = forces.quantities({station: "length", "p": "force", minor: "moment", major: "moment"})
    for row, (name, values), (case, kind, step), at, p, m2, m3 in zip(
        forces.numbers, _members(forces, etabs), _cases(forces), *numbers.values(), strict=True
    ):
        if not name or not case:
            raise InputError(forces.fault(row, forces.label("p"), UNNAMED))
        frame = analysis.frames.get(name) or analysis.frames.setdefault(name, Frame(row, values))
        frame.cases[case][step].append(Station(row, at, -p, m3, m2))
        frame.clear_length = max(frame.clear_length, at)
        analysis.case_types.setdefault(case, kind)
    _add_sections(analysis, others)
    _find_concrete(analysis, others)
    _add_joints(analysis, others)
    _add_patterns(analysis, others)
    if etabs:
        _add_heights(analysis, others)
    return analysis


def _members(forces: ExportTable, etabs: bool) -> Iterator[tuple[str, dict[str, str]]]:
    """Each row's member, with its mark and level where the table has them."""
    if not etabs:
        yield from ((name, {}) for name in forces.texts("frame"))
        return
    several = len(set(forces.texts("tower"))) > 1
    for tower, story, label, name in forces.rows("tower", "story", "column", "uniquename"):
        mark = f"{tower} {label}" if several else label
        yield (name or f"{mark} at {story}") if label and story else "", {"mark": mark, "level": story}


def _cases(forces: ExportTable) -> Iterator[tuple[str, str, str]]:
    """Each row's case, the kind of that case, and its step."""
    older = forces.key("steptype") is None
    rows = forces.rows("|".join(_CASE), "casetype", "steptype", "stepnumber|stepnum")
    for case, kind, step, number in rows:
        if older and (match := re.fullmatch(r"(.+) (max|min)", case, re.I)):
            case, step = match[1], match[2]
        if step.lower() == "mode" or (not kind and re.fullmatch(r"(modal|mode)[ -]?[0-9]*", case, re.I)):
            case, kind = re.sub(" [0-9]+$", "", case) if older else case, "Modal"
        elif forces.key(*_CASE) == "combo":
            kind = "Combination"
        yield case, kind, step.lower() if step.lower() in ("max", "min") else number


def _titled(tables: Sequence[ExportTable], *titles: str) -> Iterator[ExportTable]:
    return (table for title in titles for table in tables if table.title.startswith(title))


def _values(tables: Sequence[ExportTable], titles: Sequence[str], *headers: str) -> Iterator[Any]:
    return (row for table in _titled(tables, *titles) for row in table.rows(*headers))


def _names_in(table: ExportTable, analysis: Analysis) -> Iterator[str]:
    """What the table of forces calls the member of each row."""
    for name, story, label in table.rows("uniquename|frame", "story", "label|columnbay"):
        yield name if name in analysis.frames else f"{label} at {story}"


def _of_frames(
    analysis: Analysis, tables: Sequence[ExportTable], titles: Sequence[str], *headers: str
) -> Iterator[tuple[str, ...]]:
    """The rows of members that have forces, each after the member's name."""
    for table in _titled(tables, *titles):
        for name, values in zip(_names_in(table, analysis), table.rows(*headers), strict=True):
            if name in analysis.frames:
                yield name, *values


def _add_sections(analysis: Analysis, others: Sequence[ExportTable]) -> None:
    frames, analysed = analysis.frames, "sectionproperty|analysissection|analsect"
    designed = "designsection|designsect"
    for name, section, design in _of_frames(analysis, others, _SECTIONS + _DESIGNS, analysed, designed):
        if section:
            frames[name].values.setdefault("shape", section)
        if design.upper() not in ("", "N/A", "N.A."):
            frames[name].design_section = design


def _add_joints(analysis: Analysis, others: Sequence[ExportTable]) -> None:
    titles = ("columnobjectconnectivity", "connectivityframe")
    for name, start, end in _of_frames(analysis, others, titles, "uniquepti|jointi", "uniqueptj|jointj"):
        if start and end:
            analysis.frames[name].joints = (start, end)


def _find_concrete(analysis: Analysis, others: Sequence[ExportTable]) -> None:
    """By a section's shape or the type of its material, and never by a name, which is the user's."""
    types = _values(others, ["materialproperties"], "material|name", "type")
    materials = {name for name, kind in types if CONCRETE.search(kind)}
    rows = _values(others, ["framesectionprop"], "name|sectionname", "shape", "material")
    sections = {
        name for name, shape, made_of in rows if name and (CONCRETE.search(shape) or made_of in materials)
    }
    shapes = _of_frames(analysis, others, _SECTIONS, "shape|sectiontype")
    analysis.not_steel = {name for name, shape in shapes if CONCRETE.search(shape)}
    for name, frame in analysis.frames.items():
        if frame.values.get("shape", frame.design_section) in sections:
            analysis.not_steel.add(name)


def _add_heights(analysis: Analysis, others: Sequence[ExportTable]) -> None:
    """A column's own length, or else its story's height. The last station is only the clear length."""
    for table in _titled(others, *_LENGTHS):
        if table.key("length"):
            lengths = table.quantities({"length": "length"})["length"]
            for name, length in zip(_names_in(table, analysis), lengths, strict=True):
                if name in analysis.frames and length > 0:
                    analysis.frames[name].values.setdefault("height", length)
    for table in _titled(others, "storydefinitions", "storydata"):
        names = table.texts("name", "story")
        if table.key("height"):
            heights = table.quantities({"height": "length"})["height"]
            # Towers may share a story's name. Sorted, the tallest of them is kept.
            analysis.story_heights = dict(sorted(zip(names, heights, strict=True)))
        if len(set(table.texts("tower"))) == 1:
            analysis.stories = tuple(reversed(names))  # ETABS lists them from the top
    for frame in analysis.frames.values():
        if (height := analysis.story_heights.get(frame.values["level"], 0.0)) > 0:
            frame.values.setdefault("height", height)


def _add_patterns(analysis: Analysis, others: Sequence[ExportTable]) -> None:
    patterns = _values(others, ("loadpatterndefinitions", "loadpatterns"), "name|loadpat", "type|designtype")
    loads = [
        (case, pattern, bool(re.fullmatch(r"(1([.,]0*)?)?", factor)))
        for case, pattern, factor in _values(others, _CASES, "name|case", "loadname", "loadsf|scalefactor")
    ]
    analysis.patterns = pattern_types(dict(patterns), loads)
    for (name,) in _values(others, ("loadcombination", "combinationdefinitions"), "name|comboname"):
        if analysis.case_types.get(name) == "":
            analysis.case_types[name] = "Combination"
