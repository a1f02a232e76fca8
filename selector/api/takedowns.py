"""The loads that a building's columns carry, down to the footings."""

from typing import Unpack

import numpy as np

from selector.api.rule_help import shows_rules
from selector.api.rule_keywords import RuleKeywords
from selector.api.sizing import check, optimize, rules_for
from selector.arrays import Floats
from selector.building.building import Building
from selector.building.loading import SERVICE
from selector.building.zones import zoned
from selector.loads.demands import Demands, demands
from selector.results.takedown import SegmentLoads, Takedown
from selector.rules.settings import Settings, load_settings


@shows_rules
def takedown(building: Building, *, settings: Settings = None, **rules: Unpack[RuleKeywords]) -> Takedown:
    """The service loads and the governing combination in every segment and at each base.

    Where self-weight counts, it is that of the sizes in the `shape` column if every row has one, and else
    that of the schedule that `optimize` finds under the same rules.
    """
    given = load_settings(settings)
    in_force = rules_for(building, given, rules)
    building = zoned(building, in_force.zones, in_force.units)
    loads = demands(building, in_force)
    weight, source, warnings = np.zeros(len(building.segments)), None, loads.warnings
    if loads.self_weight:
        drawn = not building.foreign_shapes and all(segment.shape for segment in building.segments)
        sized = (check if drawn else optimize)(building, settings=given, **rules)
        if sized.segments:
            weight = np.array([segment.self_weight for segment in sized.segments])
            source = "drawn" if drawn else "optimized"
        else:
            lead = "These loads lack the columns' own weight, because no schedule was found."
            warnings += (" ".join((lead, *sized.reasons[:1])),)
    segments = _segment_loads(building, loads, weight)
    return Takedown(building, in_force, segments, source, (*building.warnings, *warnings))


def _segment_loads(building: Building, loads: Demands, weight: Floats) -> tuple[SegmentLoads, ...]:
    table, every = loads.table, np.arange(len(building.segments))
    forces = loads.compression(every, weight)
    columns = {"self_weight": weight, "required": np.maximum(forces.max(axis=1), 0.0), "uplift": loads.uplift}
    for kind in SERVICE:
        cases = np.column_stack((np.zeros(len(every)), table.axial[:, table.of_kind(kind)]))
        columns[kind] = cases[every, np.abs(cases).argmax(axis=1)]
    area, live, roof = np.zeros(len(every)), columns["live"], columns["roof_live"]
    if floors := table.floors:
        area = floors.reducible.area
        live = live + sum(part.unreduced - part.load for part in (floors.reducible, floors.storage))
        roof = roof + floors.roof_unreduced - floors.roof_reduced
    columns |= {"area": area, "live_unreduced": live, "roof_live_unreduced": roof}
    numbers = (np.column_stack(list(columns.values())).round(9) + 0.0).tolist()
    lowest = {stack.start for stack in building.stacks}
    return tuple(
        SegmentLoads(
            mark=segment.mark,
            level=segment.level,
            count=segment.count,
            combination=name,
            lands_on=segment.loading.lands_on if i in lowest else None,
            footing=i in lowest and not segment.loading.lands_on,
            **dict(zip(columns, row, strict=True)),
        )
        for i, (segment, name, row) in enumerate(
            zip(building.segments, loads.names_of(every, forces.argmax(axis=1)), numbers, strict=True)
        )
    )
