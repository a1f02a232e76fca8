"""Results as JSON holds them. Every key here is promised for ever, and docs/reports.md lists them."""

import math
from typing import TYPE_CHECKING, Any

from selector.checks.checker import SegmentCheck
from selector.results.takeoff import Quantity
from selector.rules.settings import plain

if TYPE_CHECKING:
    from selector.results.schedule import Result, SizedPiece
    from selector.results.studies import Comparison, WhatIf

RESULT_FORMAT = 1
Record = dict[str, Any]


def finite(value: float | None) -> float | None:
    """JSON has no NaN or infinity."""
    return value if value is not None and math.isfinite(value) else None


def schedule_record(result: "Result") -> Record:
    takeoff = result.takeoff
    return {
        "format": RESULT_FORMAT,
        **_outcome(result),
        "rules": result.rules.to_dict(),
        "levels": [level for level in result.building.levels if level],
        "takeoff": {
            "by_shape": _shapes(takeoff.by_shape),
            "by_tier": [
                {
                    "tier": tier.number,
                    "levels": [level for level in tier.levels if level],
                    **_quantity(tier.total),
                    "by_shape": _shapes(tier.by_shape),
                }
                for tier in takeoff.by_tier
            ],
        },
        "pieces": [_piece(result, sized) for sized in result.pieces],
        "segments": [
            _segment(result.segments[i], number)
            for number, sized in enumerate(result.pieces)
            for i in sized.piece.segments
        ],
        "reasons": list(result.reasons),
        "warnings": list(result.warnings),
        "notes": list(result.building.notes),
    }


def comparison_record(comparison: "Comparison") -> Record:
    return {
        "format": RESULT_FORMAT,
        "unread": list(comparison.lrfd.building.unread),
        "difference_lb": comparison.difference_lb,
        "live_to_dead": comparison.typical_live_to_dead,
        "differences": [
            {
                "mark": d.mark,
                "levels": [level for level in d.levels if level],
                "lrfd_shape": d.lrfd.shape,
                "asd_shape": d.asd.shape,
                "difference_lb": d.difference_lb,
                "live_to_dead": d.live_to_dead,
            }
            for d in comparison.differences
        ],
        "lrfd": comparison.lrfd.to_dict(),
        "asd": comparison.asd.to_dict(),
    }


def what_if_record(study: "WhatIf") -> Record:
    rules = [scenario.result.rules.to_dict() for scenario in study.scenarios]
    # One rule can move another, as an older edition brings ASD with it.
    shared = {
        name: value
        for name, value in rules[0].items()
        if name not in study.varied and all(name in other and other[name] == value for other in rules)
    }
    return {
        "format": RESULT_FORMAT,
        "unread": list(study.scenarios[0].result.building.unread),
        "varied": list(study.varied),
        "rules": shared,
        "scenarios": [
            {
                "settings": {name: plain(value) for name, value in scenario.settings.items()},
                **_outcome(scenario.result),
                "knee": i in study.knees,
                "rules": {name: value for name, value in rules[i].items() if name not in shared},
                "takeoff": {"by_shape": _shapes(scenario.result.takeoff.by_shape)},
                "reasons": list(scenario.result.reasons),
                "warnings": list(scenario.result.warnings),
            }
            for i, scenario in enumerate(study.scenarios)
        ],
        "notes": list(study.scenarios[0].result.building.notes),
    }


def _outcome(result: "Result") -> Record:
    return {
        "status": result.status,
        "unread": list(result.building.unread),
        "proof": result.proof,
        "weight_lb": result.weight_lb,
        "bound_lb": finite(result.bound_lb),
        "gap": finite(result.gap),
        "objective": {
            "name": result.rules.objective,
            "value": finite(result.value),
            "bound": finite(result.bound),
        },
        "cost": finite(result.cost),
        "carbon_kg": finite(result.carbon_kg),
        "existing_weight_lb": finite(result.existing_weight_lb),
        "saving_lb": finite(result.saving_lb),
        "alone_weight_lb": finite(result.alone_weight_lb),
        "price_of_rules_lb": finite(result.price_of_rules_lb),
    }


def _quantity(quantity: Quantity) -> Record:
    return {"pieces": quantity.pieces, "length_ft": quantity.length, "weight_lb": quantity.weight_lb}


def _shapes(by_shape: dict[str, Quantity]) -> list[Record]:
    return [{"shape": shape, **_quantity(quantity)} for shape, quantity in by_shape.items()]


def _piece(result: "Result", sized: "SizedPiece") -> Record:
    segments = [result.building.segments[i] for i in sized.piece.segments]
    return {
        "mark": segments[0].mark,
        "levels": [segment.level for segment in segments if segment.level],
        "shape": sized.shape,
        "count": sized.piece.count,
        "length_ft": round(sized.piece.length, 6),
        "weight_lb": round(sized.weight_lb, 6),
        "ratio": finite(sized.ratio),
    }


def _segment(check: SegmentCheck, piece: int) -> Record:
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
