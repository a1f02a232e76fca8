"""The user's table that says which members of a model are columns, and where each stands."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from selector.building.assemble import COLUMNS
from selector.building.rows import Column, problem
from selector.errors import InputError, refuse
from selector.readers.cells.headers import mapped_meaning, squeezed
from selector.readers.cells.sheets import Sheet
from selector.readers.cells.table import InputColumn, InputTable, find_table
from selector.readers.log import Log
from selector.readers.meaning.records import read_rows
from selector.readers.options import ReadOptions
from selector.units import Units

_FRAME = Column("frame", "text", "The member's name in the model.")
_HEADERS = ("frame", "beam", "member", "uniquename", "element", "frameid", "frameno", "beamno", "memberno")
LAYOUT = "a table with the columns frame, mark, level and height"


def find_frames(sheets: Sequence[Sheet]) -> InputTable | None:
    for sheet in sheets:
        if table := find_table(sheet):
            fields = [
                InputColumn(f.label, ("frame",))
                if squeezed(mapped_meaning(f.label, sheet.meanings, i) or f.label) in _HEADERS
                else f
                for i, f in enumerate(table.fields)
            ]
            table = replace(table, fields=fields)
            if all(table.position(column) is not None for column in ("frame", "mark", "height")):
                return table
    return None


def read_frames(
    table: InputTable, source: str, how: ReadOptions, units: Units, log: Log
) -> dict[str, dict[str, Any]]:
    """The schedule columns of each frame."""
    if table.has_loads:
        raise InputError(f"{source}: loads come from the export alone. Take them out of this table.")
    own = replace(log, problems=[])
    rows, _ = read_rows(table, how, units, own, COLUMNS | {"frame": _FRAME})
    refuse(source, own.problems)
    first: dict[str, int] = {}
    for row in rows:
        values = row.values
        own.problems += [
            problem(row.number, column, "blank. Give it for each column of the model.")
            for column in ("frame", "mark", "height")
            if column not in values
        ]
        if (name := values.get("frame")) and first.setdefault(name, row.number) != row.number:
            own.problems.append(problem(row.number, "frame", f"repeats row {first[name]}. Keep one of them."))
    refuse(source, own.problems)
    if not rows:
        raise InputError("no rows under the header. Add one for each column of the model.", source=source)
    return {row.values["frame"]: dict(row.values) for row in rows}
