"""What became of each column of a table of forces."""

import re
from collections.abc import Mapping
from dataclasses import replace

from selector.building.building import HeaderUse, Use
from selector.errors import InputError
from selector.readers.cells.headers import IGNORE
from selector.readers.cells.sheets import column_letters
from selector.readers.cells.values import has_number
from selector.readers.cures import columns_flag
from selector.readers.exports.analysis import Analysis
from selector.readers.exports.dialects.export_tables import ExportTable, Head
from selector.readers.log import Log
from selector.shell import BLANK
from selector.units import kinds_of

# Shear and torsion, which no check takes, and the places and names that programs write beside the forces.
_HARMLESS = re.compile(
    "v[23]|t|f[yz]|[yz]?shear[yz]?|torsion|torque|(frame)?elem(ent)?(station)?|location|guid|steplabel"
    "|station|sec|part|node|dist(ance)?|unnamed0"
)
MOMENT = re.compile("m[_ ]?([xyz]{1,2}|[23]{1,2}|maj(or)?|min(or)?)|.*(moment|bending).*")


def is_moment(head: Head) -> bool:
    return bool(MOMENT.fullmatch(head.key)) or "moment" in kinds_of(head.unit)


def lacking_moments(forces: ExportTable, analysis: Analysis) -> list[str]:
    held = {analysis.columns.get(key) for key in forces.by_key}
    return [name for name in ("minor_moment", "major_moment") if name not in held]


def account(forces: ExportTable, analysis: Analysis, log: Log) -> None:
    """Any other column of numbers is unread, or refused if it may be a moment that the table lacks."""
    read = {head: analysis.columns[key] for key, head in forces.by_key.items() if key in analysis.columns}
    lacking = lacking_moments(forces, analysis)
    for head in forces.heads:
        use, label = _use(head, forces, read), head.label
        if head.mapped and head not in read and use != "ignored" and not _HARMLESS.fullmatch(head.key):
            cause = f"this table of forces has no place for {head.name!r}. Add a load in the model."
            flag = replace(columns_flag([(label, IGNORE)], forces.how), when="To leave the column out")
            raise InputError(forces.fault(forces.header_row, label, cause, flag))
        if use == "unread" and lacking and is_moment(head):
            cause = f"this looks like a moment. Say that it is {', '.join(lacking)} or {IGNORE}."
            flag = replace(columns_flag([(label, BLANK)], forces.how), choices=(*lacking, IGNORE))
            raise InputError(forces.fault(forces.header_row, label, cause, flag))
        if use == "unread":
            log.unread.append(label)
            log.questions[label] = BLANK if lacking else IGNORE  # the table has a place for nothing else
        if head.typed or use == "unread":
            meaning = (read[head],) if read.get(head) else ()
            place = forces.sheet.name, forces.header_row, column_letters(head.position)
            log.headers.append(HeaderUse(label, use, meaning, head.unit, *place))


def _use(head: Head, forces: ExportTable, read: Mapping[Head, str]) -> Use:
    if read.get(head):
        return "mapped" if head.mapped else "read"
    if head in read:
        return "note"
    if head.key == IGNORE:
        return "ignored"
    is_row_count = head.position == 0 and not head.typed
    is_harmless = is_row_count or _HARMLESS.fullmatch(head.key)
    return "note" if is_harmless or not any(map(has_number, forces.cells(head))) else "unread"
