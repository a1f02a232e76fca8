"""How a file was understood, before anything is sized."""

from collections import defaultdict
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from selector.building.assemble import LOADS
from selector.building.building import Building
from selector.building.floor import FACES, ROOF_PRESSURES, areas_of
from selector.results.records import RESULT_FORMAT
from selector.rules.settings import Rules


@dataclass(frozen=True, repr=False, eq=False)
class Reading:
    building: Building
    rules: Rules

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.building.warnings

    @property
    def notes(self) -> list[str]:
        return self.building.notes_under(self.rules)

    @property
    def marks(self) -> list[str]:
        return [self.building.segments[stack.start].mark for stack in self.building.stacks]

    @cached_property
    def totals(self) -> dict[str, float]:
        """Kips on the whole building under each axial load's column, unreduced, with `count`.

        A summed load counts at each mark's lowest segment, and any other at every level. Of several cases,
        the largest counts.
        """
        totals: dict[str, float] = defaultdict(float)
        lowest = {stack.start for stack in self.building.stacks}
        for i, segment in enumerate(self.building.segments):
            cases: dict[str, list[float]] = defaultdict(list)
            for values in (row.values for row in segment.rows):
                for name in values.keys() & LOADS.keys():
                    applied = self.rules.loads == "per-level" or name.endswith(("_point", *FACES))
                    if LOADS[name].kind == "pressure":
                        floor, roof = areas_of(values)
                        area = sum(roof if name in ROOF_PRESSURES else floor)
                        cases[name].append(values[name] * area / 1000)
                    elif LOADS[name].kind == "force" and (applied or i in lowest):
                        cases[name].append(values[name])
            for name, loads in cases.items():
                totals[name] += max(loads, key=abs) * segment.count
        return {name: round(totals[name], 9) for name in LOADS if name in totals}

    def to_dict(self) -> dict[str, Any]:
        building = self.building
        return {
            "format": RESULT_FORMAT,
            "headers": [asdict(use) | {"columns": list(use.columns)} for use in building.headers],
            "unread": list(building.unread),
            "levels": [level for level in building.levels if level],
            "marks": self.marks,
            "segments": len(building.segments),
            "loads": self.rules.loads,
            "totals": self.totals,
            "warnings": list(self.warnings),
            "notes": self.notes,
        }
