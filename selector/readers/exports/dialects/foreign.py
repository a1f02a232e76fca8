"""Member forces from any other program: the user says with --columns what each header means."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from selector.building.assemble import LOADS
from selector.building.rows import problem
from selector.errors import InputError
from selector.readers.cells.headers import IGNORE, header_of, squeezed
from selector.readers.cells.sheets import Sheet, text_of
from selector.readers.cells.table import spread
from selector.readers.cells.values import has_number
from selector.readers.exports.analysis import Analysis, Frame, Station
from selector.readers.exports.dialects.export_tables import HEADER_ROWS, ExportTable, Head, heads_of
from selector.readers.exports.dialects.unread import MOMENT
from selector.readers.options import ReadOptions
from selector.units import Kind, Units

PROGRAM = "another program"
MEANINGS = ("frame", "case", "compression", "tension", "major_moment", "minor_moment")
_FRAME = re.compile("(member|memb|frame|bar|elem|element|beam)(label|name|id|no|number)?")
_CASE = re.compile("lc|load|(output|load|result)?(case|comb|combo|combination)(name|id|no|label)?")
_AXIAL = re.compile("axial.*|p|fx|nx?|normal(force)?|compression|tension")
_JOINED = re.compile("(bar|member)(node|point)case")
# Each program's telling headers, and what is positive in its axial force.
_PROGRAMS = (
    ("RISA", {"lc", "sec"}, "compression"),
    ("STAAD", {"beam", "lc"}, "compression"),
    ("midas", {"elem", "part"}, "tension"),
    ("Robot", {"barnodecase"}, "compression"),
    ("Robot", {"membernodecase"}, "compression"),
)


def holds_forces(listing: ExportTable) -> bool:
    named = all(listing.key(*names) for names in (("frame",), ("case",), ("compression", "tension")))
    return named and not _is_schedule(listing.heads, listing.sheet)


def read_foreign(forces: ExportTable, units: Units | None, how: ReadOptions) -> Analysis:
    """Programs differ in the signs of end moments, so only each moment's peak is taken."""
    if forces.key("compression") and forces.key("tension"):
        raise InputError("the axial force is both compression and tension. Keep one signed column.")
    axial = forces.key("compression", "tension") or ""
    kinds: dict[str, Kind] = {axial: "force"}
    kinds |= {key: "moment" for key in ("majormoment", "minormoment") if forces.key(key)}
    numbers = forces.quantities(kinds, units, how)
    zeros, sign = [0.0] * len(forces.records), 1 if axial == "compression" else -1
    columns = {"frame": "frame", "case": "case", axial: axial}
    columns |= {"majormoment": "major_moment", "minormoment": "minor_moment"}
    analysis = Analysis(PROGRAM, columns, has_moments=len(kinds) == 3)
    header = squeezed(forces.label("case"))  # RISA's LC is a load combination
    combined = ("comb" in header and "case" not in header) or (
        header == "lc" and forces.key("sec") is not None
    )
    for row, name, case, p, mx, my in zip(
        forces.numbers,
        *(spread(forces.texts(key), len(zeros)) for key in ("frame", "case")),
        *(numbers.get(key, zeros) for key in (axial, "majormoment", "minormoment")),
        strict=True,
    ):
        if not name or not case:
            cure = "names no member or no load case. Export the table again, whole."
            raise InputError(forces.place(problem(row, forces.label("frame"), cure)))
        frame = analysis.frames.get(name) or analysis.frames.setdefault(name, Frame(row, peaks_only=True))
        frame.cases[case][""].append(Station(row, 0.0, sign * p, mx, my))
        analysis.case_types[case] = "Combination" if combined else ""
    return analysis


def _is_schedule(heads: Sequence[Head], sheet: Sheet) -> bool:
    forces = {"compression", "tension", "majormoment", "minormoment"}
    others = (head for head in heads if head.key not in forces and not MOMENT.fullmatch(head.key))
    columns = {name for h in others for name in header_of(h.typed, sheet.meanings, h.position).columns}
    return bool(columns & {"height", "elevation", *LOADS})


def unmapped_forces(sheet: Sheet) -> ExportTable | None:
    """A table that names a member, a case and an axial force, in headers that are not known."""
    for i, row in enumerate(islice(sheet.rows, HEADER_ROWS)):
        heads = heads_of(row, sheet.meanings)
        named = _first(heads, _JOINED) or (_first(heads, _FRAME) and _first(heads, _CASE))
        if named and _first(heads, _AXIAL) and not _is_schedule(heads, sheet):
            return ExportTable("", sheet, i, len(sheet.rows))
    return None


def _first(heads: Sequence[Head], names: re.Pattern[str]) -> Head | None:
    return next((head for head in heads if names.fullmatch(head.key)), None)


def likely_meanings(forces: ExportTable) -> tuple[str, dict[str, str]]:
    """The program that seems to have written the table, and what --columns would say of it."""
    heads = forces.heads
    program, sign = next(((n, s) for n, keys, s in _PROGRAMS if keys <= forces.by_key.keys()), (PROGRAM, ""))
    axial = _first(heads, _AXIAL)
    if axial and axial.key in ("compression", "tension"):
        sign = axial.key
    elif axial and not sign:  # most members of a table for columns are in compression
        signs = [text_of(cell)[0] in "-−(" for cell in forces.cells(axial) if has_number(cell)]
        sign = "tension" if 2 * sum(signs) > len(signs) else "compression"
    found = [(_first(heads, _FRAME), "frame"), (_first(heads, _CASE), "case")]
    if joined := _first(heads, _JOINED):
        found = [(joined, f"frame/{IGNORE}/case")]
    found += [(axial, sign), *_moments(heads, z_is_major=program in ("RISA", "STAAD"))]
    return program, {head.label: meaning for head, meaning in found if head}


def _moments(heads: Sequence[Head], z_is_major: bool) -> Iterator[tuple[Head | None, str]]:
    by_axis: dict[str, Head] = {}
    for head in heads:
        if MOMENT.fullmatch(head.key) and (axis := re.search("maj|min|strong|weak|[xyz23]", head.key)):
            by_axis.setdefault(axis[0], head)
    if "z" in by_axis:
        yield by_axis.pop("x", None), IGNORE  # torsion
    majors = ("maj", "strong", "3", "z" if z_is_major else "y" if "z" in by_axis else "x")
    major = next((by_axis.pop(axis) for axis in majors if axis in by_axis), None)
    yield major, "major_moment"
    yield next(iter(by_axis.values()), None), "minor_moment"
