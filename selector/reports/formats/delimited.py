"""Tables as CSV."""

import csv
import io
import re
from pathlib import Path
from typing import Any

from selector.results.tables import Field, Table
from selector.units import Kind, Units, to_units, unit_name

_FORMULA = re.compile(r"'*[=+\-@\t\r]")
# The member results give their frames in inside units, under these names.
_KINDS: dict[str, Kind] = {
    **dict.fromkeys(
        ("nominal", "lrfd", "asd", "required", "available", "critical_load", "crushing_load"), "force"
    ),
    **dict.fromkeys(("lc", "lcx", "lcy", "lcz"), "length"),
    **dict.fromkeys(("fy", "stress"), "stress"),
    "weight": "weight_per_length",
}


def table_for(result: Any) -> Table:
    """Any result's table, with the units of its columns."""
    if hasattr(result, "to_table"):
        table: Table = result.to_table()
        return table
    frame, kinds = result.to_frame(), _KINDS
    units: Units = result.rules.units if hasattr(result, "rules") else "us"
    if type(result).__name__ == "ValueTable":
        kinds = kinds | dict.fromkeys(("lrfd", "asd"), "stress" if result.kind == "stress" else "number")
    if "area" in frame:  # of a section, where the kind of that name is a floor's
        frame["area"] *= to_units(1.0, "size", units) ** 2
        frame = frame.rename(columns={"area": f"area ({unit_name('size', units)}²)"})
    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return Table([Field(name, kinds.get(name, "number")) for name in frame.columns], rows, units)


def write(result: Any, path: Path) -> None:
    table, text = table_for(result), io.StringIO()
    csv.writer(text).writerows([_cell(value) for value in row] for row in (table.headers, *table.cells()))
    content = text.getvalue()
    # Excel reads UTF-8 only after a byte-order mark, which plain ASCII is spared.
    path.write_bytes(content.encode("ascii" if content.isascii() else "utf-8-sig", "backslashreplace"))


def _cell(value: Any) -> Any:
    if isinstance(value, str) and _FORMULA.match(value):
        return "'" + value  # so that no spreadsheet runs it; the reader takes this off again
    return repr(float(value)).removesuffix(".0") if isinstance(value, float) else value
