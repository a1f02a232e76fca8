"""Which segments take the overstrength combinations, and what to say of those that do not."""

from collections.abc import Iterator

import numpy as np

from selector.arrays import Bools, Floats
from selector.building.building import Building
from selector.building.loading import COMBINED
from selector.loads.review import named
from selector.loads.unfactored import UnfactoredLoads
from selector.rules.load_rules import OwnCombinations
from selector.rules.settings import Rules

USUAL_ON_SEISMIC = {"lrfd": 1.0, "asd": 0.7}


def overstrength_factors(building: Building, rules: Rules, table: UnfactoredLoads) -> Floats:
    """Ω0 by segment; 1 where none is given, or there is no seismic force for it to raise."""
    return np.where(_shaken(table), np.maximum(_given(building, rules), 1.0), 1.0)


def _given(building: Building, rules: Rules) -> Floats:
    """The row's own, or else the rule's, or else zero."""
    return np.array([segment.lateral.omega0 or rules.omega0 or 0.0 for segment in building.segments])


def _shaken(table: UnfactoredLoads) -> Bools:
    shaken: Bools = np.any(table.axial[:, table.of_kind("seismic")], axis=1)
    return shaken


def overstrength_cautions(building: Building, rules: Rules, table: UnfactoredLoads) -> Iterator[str]:
    given, shaken = _given(building, rules), _shaken(table)
    asked = given > 1
    in_frame = np.array([segment.lateral.seismic for segment in building.segments])
    in_frame |= table.paths.in_stack(table.paths.carry(asked) > 0)
    if (unchecked := shaken & in_frame & (given == 0)).any():
        yield (
            f"Overstrength is not checked for {named(building, unchecked)}, which is part of a seismic system or"
            " carries one. Give the system's factor as --omega0 or in the column omega0, or 1 if your loads or"
            " combinations hold it already."
        )
    if (combined := asked & np.any(table.acting[:, table.combined], axis=1)).any():
        name = COMBINED[rules.method]
        yield (
            f"omega0 cannot raise the {name} of {named(building, combined)}, which is already combined. Give its"
            f" overstrength force as a further case of {name}, or give dead, live and seismic."
        )
    elif asked.any() and not (asked & shaken).any():
        yield "omega0 has no effect, because no row that it holds for has an axial load under seismic."
    raised = asked & shaken
    if table.moments is not None and (bent := raised & np.any(table.moments, axis=(0, 2))).any():
        yield (
            f"The overstrength combinations leave out the moments of {named(building, bent)}. Where a load acts"
            " between a column's braces, or its base is fixed, check that moment with them yourself."
        )
    if raised.any() and isinstance(rules.combinations, OwnCombinations):
        most = max(abs(dict(c.factors).get("seismic", 0.0)) for c in rules.combinations.of(rules.method))
        if most > USUAL_ON_SEISMIC[rules.method]:
            yield (
                f"Your combinations put {most:g} on seismic load, and omega0 multiplies that. If they hold"
                " overstrength already, it counts twice."
            )
