"""ETABS and SAP2000 tables. Compression is negative in them, and M3 is about the strong axis."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from selector.building.rows import problem
from selector.errors import InputError
from selector.readers.cells.headers import squeezed
from selector.readers.exports.analysis import Analysis, Frame, Station
from selector.readers.exports.dialects.export_tables import ExportTable
from selector.readers.options import ReadOptions
from selector.units import Kind, Units

_CASE = ("outputcase", "loadcasecombo", "loadcase", "combo", "load", "case")
_STATION = ("station", "loc")
_NAMES = {
    "column": "mark", "story": "level", "tower": "tower", "frame": "frame", "uniquename": "frame", "p": "axial",
    "casetype": "case_type", "steptype": "step", "stepnumber": "step", "stepnum": "step",
}  # fmt: skip
_LENGTH_TABLES = ("columnobjectconnectivity", "frameassignmentssummary")
_SECTION_TABLES = ("frameassignmentssection", "frameassignmentssummary", "framesectionassignments")
_STATIC_CASE_TABLES = (
    "loadcasedefinitionslinearstatic",
    "loadcasesstaticlinear",
    "casestatic1loadassignments",
)


def holds_forces(listing: ExportTable) -> bool:
    return all(listing.key(*names) for names in (("column", "frame"), _CASE, _STATION, ("p",)))


def read_csi(
    forces: ExportTable, others: Sequence[ExportTable], units: Units | None, how: ReadOptions
) -> Analysis:
    etabs = forces.key("column") is not None
    station = forces.key(*_STATION) or ""
    major, minor = forces.key("majormoment", "m3") or "m3", forces.key("minormoment", "m2") or "m2"
    kinds: dict[str, Kind] = {station: "length", "p": "force"}
    kinds |= {key: "moment" for key in (minor, major) if forces.key(key)}
    columns = {
        forces.key(*_CASE) or "": "case",
        station: "station",
        major: "major_moment",
        minor: "minor_moment",
    }
    analysis = Analysis("ETABS" if etabs else "SAP2000", _NAMES | columns, has_moments=len(kinds) == 4)
    numbers = forces.quantities(kinds, units, how)
    zeros = [0.0] * len(forces.records)
    stations = zip(
        numbers[station], numbers["p"], numbers.get(major, zeros), numbers.get(minor, zeros), strict=True
    )
    for row, (name, values), (case, kind, step), (at, p, m3, m2) in zip(
        forces.numbers, _members(forces, etabs), _cases(forces), stations, strict=True
    ):
        if not name or not case:
            cure = "names no member or no load case. Export the table again, whole."
            raise InputError(forces.place(problem(row, forces.label("p"), cure)))
        frame = analysis.frames.get(name) or analysis.frames.setdefault(name, Frame(row, values))
        frame.cases[case][step].append(Station(row, at, -p, m3, m2))
        frame.clear_length = max(frame.clear_length, at)
        analysis.case_types.setdefault(case, kind)
    _add_sections(analysis, others)
    _add_joints(analysis, others)
    _add_patterns(analysis, others)
    if etabs:
        _add_heights(analysis, others, units, how)
    return analysis


def _members(forces: ExportTable, etabs: bool) -> Iterator[tuple[str, dict[str, str]]]:
    """Each row's member, with its mark and level where the table has them."""
    if not etabs:
        yield from ((name, {}) for name in forces.texts("frame"))
        return
    towers = forces.texts("tower")
    several = len(set(towers)) > 1
    for tower, story, label, name in zip(
        towers, forces.texts("story"), forces.texts("column"), forces.texts("uniquename"), strict=True
    ):
        mark = f"{tower} {label}" if several else label
        yield (name or f"{mark} at {story}") if label and story else "", {"mark": mark, "level": story}


def _cases(forces: ExportTable) -> Iterator[tuple[str, str, str]]:
    """Each row's case, the kind of that case, and its step."""
    older = forces.key("steptype") is None
    for case, kind, step, number in zip(
        forces.texts(*_CASE),
        forces.texts("casetype"),
        forces.texts("steptype"),
        forces.texts("stepnumber", "stepnum"),
        strict=True,
    ):
        if older and (match := re.fullmatch(r"(.+) (max|min)", case, re.I)):
            case, step = match[1], match[2]
        if step.lower() == "mode" or (not kind and re.fullmatch(r"(modal|mode)[ -]?[0-9]*", case, re.I)):
            case, kind = re.sub(" [0-9]+$", "", case) if older else case, "Modal"
        elif forces.key(*_CASE) == "combo":
            kind = "Combination"
        yield case, kind, step.lower() if step.lower() in ("max", "min") else number


def _titled(export_tables: Sequence[ExportTable], *titles: str) -> Iterator[ExportTable]:
    return (listing for title in titles for listing in export_tables if listing.title.startswith(title))


def _frames_of(listing: ExportTable, analysis: Analysis) -> Iterator[Frame | None]:
    for name, story, label in zip(
        listing.texts("uniquename", "frame"),
        listing.texts("story"),
        listing.texts("label", "columnbay"),
        strict=True,
    ):
        yield analysis.frames.get(name) or analysis.frames.get(f"{label} at {story}")


def _add_sections(analysis: Analysis, others: Sequence[ExportTable]) -> None:
    for listing in _titled(others, *_SECTION_TABLES):
        sections = listing.texts("sectionproperty", "analysissection", "analsect")
        for frame, section in zip(_frames_of(listing, analysis), sections, strict=True):
            if frame and section:
                frame.values.setdefault("shape", section)


def _add_joints(analysis: Analysis, others: Sequence[ExportTable]) -> None:
    for listing in _titled(others, "columnobjectconnectivity", "connectivityframe"):
        starts, ends = listing.texts("uniquepti", "jointi"), listing.texts("uniqueptj", "jointj")
        for frame, start, end in zip(_frames_of(listing, analysis), starts, ends, strict=True):
            if frame and start and end:
                frame.joints = (start, end)


def _add_heights(
    analysis: Analysis, others: Sequence[ExportTable], units: Units | None, how: ReadOptions
) -> None:
    """A column's own length, or else its story's height. The last station is only the clear length."""
    for listing in _titled(others, *_LENGTH_TABLES):
        if listing.key("length"):
            lengths = listing.quantities({"length": "length"}, units, how)["length"]
            for frame, length in zip(_frames_of(listing, analysis), lengths, strict=True):
                if frame and length > 0:
                    frame.values.setdefault("height", length)
    for listing in _titled(others, "storydefinitions", "storydata"):
        names, towers = listing.texts("name", "story"), listing.texts("tower")
        if listing.key("height"):
            heights: dict[str, float] = defaultdict(float)
            for name, height in zip(
                names, listing.quantities({"height": "length"}, units, how)["height"], strict=True
            ):
                heights[name] = max(height, heights[name])  # towers may share a story's name
            analysis.story_heights = heights
            for frame in analysis.frames.values():
                if heights[frame.values["level"]] > 0:
                    frame.values.setdefault("height", heights[frame.values["level"]])
        if len(set(towers)) == 1:
            analysis.stories = tuple(reversed(names))  # ETABS lists them from the top


def _add_patterns(analysis: Analysis, others: Sequence[ExportTable]) -> None:
    """A case is of a pattern's kind when it holds only such patterns, unscaled."""
    kinds = {
        name: kind
        for listing in _titled(others, "loadpatterndefinitions", "loadpatterns")
        for name, kind in zip(
            listing.texts("name", "loadpat"), listing.texts("type", "designtype"), strict=True
        )
    }
    analysis.patterns = {name: kind for name, kind in kinds.items() if kind}
    for listing in _titled(others, *_STATIC_CASE_TABLES):
        held: dict[str, list[str]] = defaultdict(list)
        for case, pattern, factor in zip(
            listing.texts("name", "case"),
            listing.texts("loadname"),
            listing.texts("loadsf", "scalefactor"),
            strict=True,
        ):
            unscaled = re.fullmatch(r"(1([.,]0*)?)?", factor)
            held[case].append(kinds.get(pattern, "") if unscaled else "scaled patterns")
        for case, found in held.items():
            if len({squeezed(kind).removeprefix("super") for kind in found}) > 1:
                analysis.patterns[case] = "several patterns"
            elif found[0]:
                analysis.patterns[case] = found[0]
    for listing in _titled(others, "loadcombination", "combinationdefinitions"):
        for name in listing.texts("name", "comboname"):
            if analysis.case_types.get(name) == "":
                analysis.case_types[name] = "Combination"
