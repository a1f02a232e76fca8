"""The one model of a table, for files, DataFrames, pages, drawings and the terminal; and a schedule's fields."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from selector.building.assemble import COLUMNS
from selector.checks.checker import SegmentCheck
from selector.units import Kind, Units, to_units, unit_name

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    kind: Kind = "number"
    decimals: int | None = None  # worth showing; None for text and for the user's own figures
    si_name: str = ""  # for a name that holds its unit
    align: str = "<"  # or ">", for figures that are already text

    def header(self, units: Units, *, bare: bool = False) -> str:
        if self.si_name:
            return self.si_name if units == "si" else self.name
        unit = unit_name(self.kind, units)
        return f"{self.name} ({unit})" if unit and not bare else self.name


@dataclass(frozen=True)
class Table:
    """Of values, for CSV, Excel and DataFrames; or of text, for a person to read: see `text_table`."""

    fields: Sequence[Field]
    rows: Sequence[Sequence[Any]]  # inside values; None for a blank
    units: Units = "us"
    footer: Sequence[Sequence[str]] = ()  # under a table of text, such as its total

    @property
    def headers(self) -> list[str]:
        return [field.header(self.units) for field in self.fields]

    def cells(self) -> list[list[Any]]:
        """The rows in the user's units."""
        scales = [to_units(1.0, field.kind, self.units) for field in self.fields]
        return [list(map(_cell, row, scales)) for row in self.rows]

    def to_frame(self) -> "pd.DataFrame":
        """Bare names stand for US units, as in a schedule, so only SI columns name theirs."""
        import pandas as pd

        names = [field.header(self.units, bare=self.units == "us") for field in self.fields]
        frame = pd.DataFrame(self.cells(), columns=names)
        return frame.astype({n: float for n, f in zip(names, self.fields, strict=True) if f.decimals})


def _cell(value: Any, scale: float) -> Any:
    if isinstance(value, tuple):
        return "; ".join(f"{item * scale:.15g}" for item in value)
    if isinstance(value, float):
        # Fifteen figures drop the noise of a conversion, so that 3 m is written as 3.
        return None if math.isnan(value) else value if scale == 1 else float(f"{value * scale:.15g}")
    return value


def text_table(
    headers: Sequence[str], align: str, rows: Iterable[Sequence[str]], footer: Sequence[Sequence[str]] = ()
) -> Table:
    """Of cells that are already worded in the user's units. `align` has "<" or ">" for each column."""
    fields = [Field(header, align=side) for header, side in zip(headers, align, strict=True)]
    return Table(fields, list(rows), footer=footer)


def table_of(fields: Iterable[Field], records: Sequence[dict[str, Any]], units: Units) -> Table:
    """A table of the fields that any of the records has."""
    present = set().union(*records)
    kept = [field for field in fields if field.name in present]
    return Table(kept, [[record.get(field.name) for field in kept] for record in records], units)


def with_unread(table: Table, unread: Sequence[str]) -> Table:
    """With one more column, if the input holds anything that was not read."""
    if not unread:
        return table
    return Table(
        [*table.fields, Field("unread")], [[*row, ", ".join(unread)] for row in table.rows], table.units
    )


TEACHING = "A teaching method, not a building code."
WEIGHT_FIELDS = (Field("weight_lb", "weight", 1, "weight_kg"), Field("tons", "tonnage", 2, "tonnes"))
_LEADING = ("mark", "level", "case", "shape")
_CHECK_FIELDS = (
    Field("previous_shape"),
    Field("ratio", decimals=3),
    Field("verdict"),
    Field("required", "force", 1),
    Field("available", "force", 1),
    *(Field(name, "moment", 1) for name in ("required_mx", "available_mx", "required_my", "available_my")),
    Field("combination"),
    Field("limit_state"),
    Field("equation"),
    Field("slenderness", decimals=1),
    Field("uplift", "force", 1),
    Field("carried_self_weight", "force", 2),
    Field("connectors_needed"),
    Field("piece"),
    Field("piece_weight", "weight", 1),
    Field("chosen_plate"),
)


_GIVEN = [Field(n, c.unit_kind) for n, c in COLUMNS.items() if n not in (*_LEADING, "settings")]
SEGMENT_FIELDS = [*map(Field, _LEADING), *_CHECK_FIELDS, *_GIVEN, Field("remarks"), Field("settings")]


def check_values(check: SegmentCheck) -> dict[str, Any]:
    values = {
        "shape": check.shape,
        "ratio": check.ratio,
        "verdict": "pass" if check.passes else "fail",
        "required": check.required,
        "available": check.available,
        "combination": check.combination,
        "limit_state": check.limit_state,
        "equation": check.equation,
        "slenderness": check.slenderness,
    }
    if check.bending:
        values["required_mx"], values["available_mx"] = check.bending.required_x, check.bending.available_x
        values["required_my"], values["available_my"] = check.bending.required_y, check.bending.available_y
    rare = {
        "uplift": check.uplift,
        "carried_self_weight": check.self_weight,
        "connectors_needed": check.connectors,
        "remarks": "; ".join((*check.faults, *check.notes)),
    }
    return values | {name: value for name, value in rare.items() if value}
