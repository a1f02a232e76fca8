"""Member forces from any other program: the user says with --columns what each header means."""

import re
from collections.abc import Sequence
from dataclasses import replace

from selector.building.assemble import LOADS
from selector.errors import Fault, InputError
from selector.readers.cells.headers import IGNORE, header_of, squeezed
from selector.readers.cells.sheets import Sheet
from selector.readers.cures import columns_flag
from selector.readers.exports.analysis import Analysis, Frame, Station
from selector.readers.exports.dialects.export_tables import HEADER_ROWS, UNNAMED, ExportTable, Head, heads_of
from selector.readers.exports.dialects.unread import MOMENT, is_moment
from selector.readers.options import ReadOptions
from selector.shell import BLANK

PROGRAM = "another program"
MEANINGS = ("frame", "case", "compression", "tension", "major_moment", "minor_moment")
_FRAME = re.compile("(member|memb|frame|bar|elem|element|beam)(label|name|id|no|number)?")
_CASE = re.compile("lc|load|(output|load|result)?(case|comb|combo|combination)(name|id|no|label)?")
_AXIAL = re.compile("axial.*|p|fx|nx?|normal(force)?|compression|tension")
_JOINED = re.compile("(bar|member)(node|point)case")
_PROGRAMS = {
    "RISA": {"lc", "sec"},
    "STAAD": {"beam", "lc"},
    "midas": {"elem", "part"},
    "Robot": {"barnodecase"},
}
# What a header says beyond doubt. Signs and local axes differ between programs, and between their settings.
_PROVEN = {
    "compression": "compression",
    "tension": "tension",
    "major_moment": ".*(maj|strong).*",
    "minor_moment": ".*(minor|weak).*",
    IGNORE: ".*(torsion|torque).*",
}


def holds_forces(listing: ExportTable) -> bool:
    named = all(listing.key(*names) for names in (("frame",), ("case",), ("compression", "tension")))
    return named and not _is_schedule(listing.heads, listing.sheet)


def read_foreign(forces: ExportTable) -> Analysis:
    """Programs differ in the signs of end moments, so only each moment's peak is taken."""
    if forces.key("compression") and forces.key("tension"):
        raise InputError("the axial force is both compression and tension. Keep one signed column.")
    axial, sign = ("compression", 1) if forces.key("compression") else ("tension", -1)
    numbers = forces.quantities({axial: "force", "majormoment": "moment", "minormoment": "moment"})
    analysis = Analysis(PROGRAM, {squeezed(meaning): meaning for meaning in MEANINGS})
    header = squeezed(forces.label("case"))
    is_risa = header == "lc" and forces.key("sec")  # whose LC is a load combination
    kind = "Combination" if is_risa or ("comb" in header and "case" not in header) else ""
    names = forces.filled_down("frame"), forces.filled_down("case")
    for row, name, case, p, mx, my in zip(forces.numbers, *names, *numbers.values(), strict=True):
        if not name or not case:
            raise InputError(forces.fault(row, forces.label("frame"), UNNAMED))
        frame = analysis.frames.get(name) or analysis.frames.setdefault(name, Frame(row, peaks_only=True))
        frame.cases[case][""].append(Station(row, 0.0, sign * p, mx, my))
        analysis.case_types[case] = kind
    return analysis


def _is_schedule(heads: Sequence[Head], sheet: Sheet) -> bool:
    forces = {"compression", "tension", "majormoment", "minormoment"}
    others = (head for head in heads if head.key not in forces and not MOMENT.fullmatch(head.key))
    columns = {name for h in others for name in header_of(h.typed, sheet.meanings, h.position).columns}
    return bool(columns & {"height", "elevation", *LOADS})


def unmapped_forces(sheet: Sheet) -> ExportTable | None:
    """A table that names a member, a case and an axial force, in headers that are not known."""
    for i, row in enumerate(sheet.rows[:HEADER_ROWS]):
        heads = heads_of(row, sheet.meanings)
        named = _first(heads, _JOINED) or (_first(heads, _FRAME) and _first(heads, _CASE))
        keys = {head.key for head in heads}
        not_columns = "story" in keys and keys & {"beam", "brace"}  # ETABS's other members
        if named and _first(heads, _AXIAL) and not not_columns and not _is_schedule(heads, sheet):
            return ExportTable("", sheet, i, len(sheet.rows))
    return None


def _first(heads: Sequence[Head], names: re.Pattern[str]) -> Head | None:
    return next((head for head in heads if names.fullmatch(head.key)), None)


def headers_question(forces: ExportTable, how: ReadOptions) -> Fault:
    heads = forces.heads
    program = next((name for name, keys in _PROGRAMS.items() if keys <= forces.by_key.keys()), PROGRAM)
    meanings = [(_first(heads, _FRAME), "frame"), (_first(heads, _CASE), "case")]
    if joined := _first(heads, _JOINED):
        meanings = [(joined, f"frame/{IGNORE}/case")]
    for head in filter(None, (_first(heads, _AXIAL), *filter(is_moment, heads))):
        proven = (meaning for meaning, words in _PROVEN.items() if re.fullmatch(words, head.key))
        meanings.append((head, next(proven, BLANK)))
    pairs = [(head.label, meaning) for head, meaning in meanings if head and not head.mapped]
    asked = (
        f"this seems to be a table of member forces from {program}. Call the axial force compression or tension,"
        " whichever is positive in it. Call the moment about the strong axis major_moment, the other"
        " minor_moment, and torsion ignore. A table of frames (--frames) must then say which are columns."
    )
    cure = (replace(columns_flag(pairs, how), choices=(*MEANINGS, IGNORE)),)
    return Fault(asked, "question", forces.header_row, sheet=forces.sheet.name, cure=cure)
