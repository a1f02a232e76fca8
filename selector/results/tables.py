"""Results as flat tables: what DataFrames, CSV files and Excel sheets share."""

import json
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from selector.building.assemble import COLUMNS
from selector.checks.checker import SegmentCheck
from selector.results.takeoff import Quantity
from selector.rules.options import options_of
from selector.rules.settings import Rules
from selector.units import LB_PER_TON, UNITS, Kind, Units, to_units, unit_name

if TYPE_CHECKING:
    import pandas as pd

    from selector.results.schedule import Result
    from selector.results.studies import Batch, Comparison, WhatIf


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    kind: Kind = "number"
    decimals: int | None = None  # worth showing; None for text and for the user's own figures
    si_name: str = ""  # for a name that holds its unit

    def header(self, units: Units, *, bare: bool = False) -> str:
        if self.si_name:
            return self.si_name if units == "si" else self.name
        unit = unit_name(self.kind, units)
        return f"{self.name} ({unit})" if unit and not bare else self.name


@dataclass(frozen=True)
class Table:
    fields: Sequence[Field]
    rows: Sequence[Sequence[Any]]  # inside values; None for a blank
    units: Units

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
_WEIGHT_FIELDS = (Field("weight_lb", "weight", 1, "weight_kg"), Field("tons", "tonnage", 2, "tonnes"))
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
)


def segment_table(result: "Result") -> Table:
    """The input rows with their checks. It reads back as the same building, under the same rules."""
    found: list[dict[str, Any]] = [{} for _ in result.building.segments]
    weights = {}
    for number, sized in enumerate(result.pieces, start=1):
        weights[sized.piece.segments[0]] = round(sized.weight_lb, 6)
        for i in sized.piece.segments:
            found[i] = _check_values(result.segments[i]) | {"piece": number}
    if not result.pieces:
        found = [{"shape": None, "ratio": None, "verdict": result.status} for _ in found]
        found[0]["remarks"] = " ".join(result.reasons)

    if unread := result.building.unread:
        found[0]["remarks"] = (
            f"Not read from the input: {', '.join(unread)}. {found[0].get('remarks', '')}".rstrip()
        )

    settings = json.dumps(saved, ensure_ascii=False) if (saved := result.rules.to_settings()) else None
    records = []
    for i, (segment, values) in enumerate(zip(result.building.segments, found, strict=True)):
        if segment.level:
            values["elevation"] = round(result.elevations[segment.story], 9)
        if segment.shape and not result.is_check:
            values["previous_shape"] = segment.shape
        if result.rules.spec == "euler":
            values["remarks"] = f"{TEACHING} {values.get('remarks', '')}".rstrip()
        if settings:
            values["settings"] = settings
        rows = [{"height": segment.height, **row.values, **values} for row in segment.rows]
        if i in weights:  # once, so that the column sums to the total
            rows[0]["piece_weight"] = weights[i]
        records += rows

    given = [
        Field(
            name, column.kind if column.kind in UNITS else "length" if column.kind == "lengths" else "number"
        )
        for name, column in COLUMNS.items()
        if name not in (*_LEADING, "settings")
    ]
    fields = [*map(Field, _LEADING), *_CHECK_FIELDS, *given, Field("remarks"), Field("settings")]
    return table_of(fields, records, result.rules.units)


def _check_values(check: SegmentCheck) -> dict[str, Any]:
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


def piece_table(result: "Result") -> Table:
    """One row for each piece, as a fabricator lists them."""
    fields = [
        *map(Field, ("piece", "mark", "lowest_level", "highest_level", "section", "pieces")),
        Field("length_each", "length", 2),
        Field("total_weight", "weight", 1),
        Field("ratio", decimals=3),
    ]
    rows = []
    for n, sized in enumerate(result.pieces):
        piece = sized.piece
        low, high = (result.building.segments[piece.segments[end]] for end in (0, -1))
        row = [n + 1, low.mark, low.level, high.level, sized.shape, piece.count, piece.length]
        why = [result.obstacles[n].shape, result.obstacles[n].reason] if result.obstacles else []
        rows.append([*row, sized.weight_lb, sized.ratio, *why])
    if result.obstacles:
        fields += [Field("next_lighter"), Field("why_not_lighter")]
    return Table(fields, rows, result.rules.units)


def takeoff_tables(parts: Sequence[tuple[str, "Result"]]) -> tuple[Table, Table]:
    """By shape and by tier. With several solves, each row names its own."""
    shapes, tiers = [], []
    for title, result in parts:
        solve = {"solve": title} if len(parts) > 1 else {}
        takeoff = result.takeoff
        shapes += [solve | {"shape": shape} | _quantity(q) for shape, q in takeoff.by_shape.items()]
        tiers += [
            solve
            | {"tier": t.number, "lowest_level": t.levels[0], "highest_level": t.levels[-1]}
            | _quantity(t.total)
            for t in takeoff.by_tier
        ]
        if result.pieces and not solve:
            shapes.append({"shape": "Total"} | _quantity(takeoff.total))
            tiers.append({"tier": "Total"} | _quantity(takeoff.total))
    names = ("solve", "shape", "tier", "lowest_level", "highest_level", "pieces")
    fields = [*map(Field, names), Field("length", "length", 1), *_WEIGHT_FIELDS]
    units = parts[0][1].rules.units
    return table_of(fields, shapes, units), table_of(fields, tiers, units)


def _quantity(quantity: Quantity) -> dict[str, Any]:
    weight = quantity.weight_lb
    return {
        "pieces": quantity.pieces,
        "length": quantity.length,
        "weight_lb": weight,
        "tons": weight / LB_PER_TON,
    }


def difference_table(comparison: "Comparison") -> Table:
    """One row for each piece whose shape depends on the method."""
    fields = [
        *map(Field, ("mark", "lowest_level", "highest_level", "lrfd_shape", "asd_shape")),
        Field("difference_lb", "weight", 1, "difference_kg"),
        Field("live_to_dead", decimals=2),
    ]
    rows = [
        [d.mark, d.levels[0], d.levels[-1], d.lrfd.shape, d.asd.shape, d.difference_lb, d.live_to_dead]
        for d in comparison.differences
    ]
    return Table(fields, rows, comparison.lrfd.rules.units)


def comparison_table(comparison: "Comparison") -> Table:
    """One row for each segment."""
    methods = {"lrfd": comparison.lrfd, "asd": comparison.asd}
    fields = [Field("mark"), Field("level"), Field("live_to_dead", decimals=2)]
    for method in methods:
        fields += [Field(f"{method}_shape"), Field(f"{method}_ratio", decimals=3)]
        fields += [Field(f"{method}_{name}", "force", 1) for name in ("required", "available")]
    rows = []
    for i, segment in enumerate(comparison.lrfd.building.segments):
        row: list[Any] = [segment.mark, segment.level, comparison.live_to_dead[i]]
        checks = [result.segments[i] if result.segments else None for result in methods.values()]
        for check in checks:
            row += [check.shape, check.ratio, check.required, check.available] if check else [None] * 4
        lrfd, asd = checks
        rows.append([*row, lrfd.shape != asd.shape if lrfd and asd else None])
    table = Table([*fields, Field("differs")], rows, comparison.lrfd.rules.units)
    return with_unread(table, comparison.lrfd.building.unread)


_OUTCOME_FIELDS = (
    Field("status"),
    Field("unread"),
    *_WEIGHT_FIELDS,
    Field("gap", decimals=5),
    Field("cost", decimals=2),
    Field("carbon_kg", decimals=1),
    Field("distinct_shapes"),
    Field("knee"),
    Field("reasons"),
)


def _outcome_values(result: "Result") -> dict[str, Any]:
    values = {name: getattr(result, name) for name in ("status", "weight_lb", "tons", "gap", "carbon_kg")}
    if result.building.unread:
        values["unread"] = ", ".join(result.building.unread)
    if result.rules.price is not None:
        values["cost"] = result.cost
    return values | {
        "distinct_shapes": len(result.takeoff.by_shape) or None,
        "reasons": " ".join(result.reasons),
    }


def what_if_table(study: "WhatIf") -> Table:
    """One row for each scenario. A lifted limit is a blank."""
    records = []
    for i, scenario in enumerate(study.scenarios):
        record = {
            name: value if isinstance(value, int | float | None) else scenario.result.rules.text_of(name)
            for name, value in scenario.settings.items()
        }
        records.append(
            _outcome_values(scenario.result) | record | ({"knee": i in study.knees} if study.knees else {})
        )
    varied = [Field(name, options_of(Rules)[name][1].kind) for name in study.varied]
    outcome = [field for field in _OUTCOME_FIELDS if field.name not in study.varied]
    return table_of([*varied, *outcome], records, study.scenarios[0].result.rules.units)


def batch_table(batch: "Batch") -> Table:
    """One row for each building."""
    records = [{"building": name} | _outcome_values(result) for name, result in batch.parts]
    return table_of([Field("building"), *_OUTCOME_FIELDS], records, batch.results[0].rules.units)
