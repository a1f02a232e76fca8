"""The tables that only a workbook holds: pieces, the takeoff, and where two methods differ."""

from collections.abc import Sequence
from typing import Any

from selector.results.bases import FOOTING_FIELDS, JOINT_FIELDS, footing_row, joint_rows, takeoff_records
from selector.results.schedule import Result
from selector.results.studies import Comparison
from selector.results.tables import WEIGHT_FIELDS, Field, Table, table_of
from selector.results.takeoff import Quantity
from selector.units import LB_PER_TON


def piece_table(result: Result) -> Table:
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


def takeoff_tables(parts: Sequence[tuple[str, Result]]) -> tuple[Table, Table]:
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
    fields = [*map(Field, names), Field("length", "length", 1), *WEIGHT_FIELDS]
    units = parts[0][1].rules.units
    return table_of(fields, shapes, units), table_of(fields, tiers, units)


def plate_takeoff(parts: Sequence[tuple[str, Result]]) -> list[Table]:
    """One table, or none without plates."""
    rows: list[dict[str, Any]] = [
        ({"solve": title} if len(parts) > 1 else {})
        | record
        | {"plate": record["name"], "tons": record["weight_lb"] / LB_PER_TON}
        for title, result in parts
        if result.bases
        for record in takeoff_records(result.bases)
    ]
    if rows and len(parts) == 1:
        rows.append(
            {"plate": "Total"}
            | {name: sum(row[name] for row in rows) for name in ("pieces", "weight_lb", "tons")}
        )
    fields = [
        Field("solve"),
        Field("plate"),
        *(Field(name, "size") for name in "nbt"),
        Field("fy", "stress"),
        Field("pieces"),
        *WEIGHT_FIELDS,
    ]
    return [table_of(fields, rows, parts[0][1].rules.units)] if rows else []


def base_tables(parts: Sequence[tuple[str, Result]]) -> dict[str, Table]:
    """By the name of its sheet: a row for each footing, and for each extreme case of a joint that is not designed."""
    footings, joints = [], []
    for title, result in parts:
        solve = {"solve": title} if len(parts) > 1 else {}
        if bases := result.bases:
            footings += [solve | footing_row(footing) for footing in bases.footings]
            joints += [solve | row for row in joint_rows(bases)]
    units = parts[0][1].rules.units
    tables = {
        "Base plates": table_of(FOOTING_FIELDS, footings, units),
        "Not designed": table_of(JOINT_FIELDS, joints, units),
    }
    return {name: table for name, table in tables.items() if table.rows}


def _quantity(quantity: Quantity) -> dict[str, Any]:
    weight = quantity.weight_lb
    return {
        "pieces": quantity.pieces,
        "length": quantity.length,
        "weight_lb": weight,
        "tons": weight / LB_PER_TON,
    }


def difference_table(comparison: Comparison) -> Table:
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
