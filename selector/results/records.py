"""The parts of a result as JSON holds them. Every key is promised for ever, and docs/reports.md lists them."""

import math
from collections.abc import Sequence
from typing import Any

from selector.building.building import Building
from selector.checks.checker import SegmentCheck
from selector.results.layout import ColumnType
from selector.results.takeoff import Quantity, SizedPiece

RESULT_FORMAT = 1
Record = dict[str, Any]


def finite(value: float | None) -> float | None:
    """JSON has no NaN or infinity."""
    return value if value is not None and math.isfinite(value) else None


def quantity_record(quantity: Quantity) -> Record:
    return {"pieces": quantity.pieces, "length_ft": quantity.length, "weight_lb": quantity.weight_lb}


def shape_records(by_shape: dict[str, Quantity]) -> list[Record]:
    return [{"shape": shape, **quantity_record(quantity)} for shape, quantity in by_shape.items()]


def type_records(types: Sequence[ColumnType]) -> list[Record]:
    return [
        {"name": t.name, "marks": list(t.marks), "shapes": list(t.shapes), "count": t.count} for t in types
    ]


def piece_record(building: Building, sized: SizedPiece) -> Record:
    segments = [building.segments[i] for i in sized.piece.segments]
    return {
        "mark": segments[0].mark,
        "levels": [segment.level for segment in segments if segment.level],
        "shape": sized.shape,
        "count": sized.piece.count,
        "length_ft": round(sized.piece.length, 6),
        "weight_lb": round(sized.weight_lb, 6),
        "ratio": finite(sized.ratio),
    }


def segment_record(check: SegmentCheck, piece: int) -> Record:
    bending = check.bending and {
        "required_mx": finite(check.bending.required_x),
        "available_mx": finite(check.bending.available_x),
        "required_my": finite(check.bending.required_y),
        "available_my": finite(check.bending.available_y),
    }
    return {
        "mark": check.segment.mark,
        "level": check.segment.level,
        "shape": check.shape,
        "ratio": finite(check.ratio),
        "required": finite(check.required),
        "available": finite(check.available),
        "combination": check.combination,
        "limit_state": check.limit_state,
        "equation": check.equation,
        "passes": check.passes,
        "piece": piece,
        "count": check.segment.count,
        "height": check.segment.height,
        "fy": finite(check.fy),
        "lcx": finite(check.lcx),
        "lcy": finite(check.lcy),
        "lcz": finite(check.lcz),
        "slenderness": finite(check.slenderness),
        "bending": bending,
        "uplift": finite(check.uplift),
        "self_weight": finite(check.self_weight),
        "connectors": check.connectors,
        "faults": list(check.faults),
        "notes": list(check.notes),
    }
