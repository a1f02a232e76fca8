"""What a foot of each shape adds to the weight, the cost or the carbon."""

from collections.abc import Sequence

import numpy as np

from selector.arrays import Floats, Ints
from selector.building.pieces import Piece
from selector.errors import InputError, suggestion
from selector.rules.schedule_rules import OTHER, Rates
from selector.rules.settings import Rules
from selector.shapes.catalog import catalog
from selector.shapes.sections import Sections
from selector.units import LB_PER_TON, to_units


def rates(sections: Sections, rules: Rules) -> Floats:
    """The objective per foot."""
    if rules.objective == "weight":
        return sections.weight
    return cost_per_foot(sections, rules) if rules.objective == "cost" else carbon_per_foot(sections, rules)


def cost_per_foot(sections: Sections, rules: Rules) -> Floats:
    assert rules.price is not None
    return sections.weight / LB_PER_TON * _by_family(rules.price, sections, "--price")


def carbon_per_foot(sections: Sections, rules: Rules) -> Floats:
    """In kg CO2e."""
    tonnes_per_lb = to_units(1 / LB_PER_TON, "tonnage", "si")
    return sections.weight * tonnes_per_lb * _by_family(rules.carbon, sections, "--carbon")


def totals(sections: Sections, rules: Rules, pieces: Sequence[Piece], choice: Ints) -> dict[str, float]:
    """A schedule's weight, its carbon and, with prices, its cost."""
    feet = np.bincount(choice, [piece.length * piece.count for piece in pieces], len(sections))
    by_objective = {"weight": feet @ sections.weight, "carbon": feet @ carbon_per_foot(sections, rules)}
    if rules.price is not None:
        extras = fixed_cost(pieces, rules) + rules.shape_cost * np.count_nonzero(feet)
        by_objective["cost"] = feet @ cost_per_foot(sections, rules) + extras
    # Twelve figures drop the noise of the sum, however small the prices.
    return {name: float(f"{total:.12g}") for name, total in by_objective.items()}


def fixed_cost(pieces: Sequence[Piece], rules: Rules) -> float:
    """A splice costs the same whether the shape changes there or not."""
    return rules.splice_cost * sum(piece.count for piece in pieces if piece.spliced_above)


def _by_family(table: Rates, sections: Sections, flag: str) -> Floats:
    families, family = np.unique(sections.family, return_inverse=True)
    known = {*catalog().family.tolist(), *families.tolist(), OTHER}
    given = {name.casefold(): rate for name, rate in table.by_family}
    for name, _ in table.by_family:
        if name.casefold() not in map(str.casefold, known):
            raise InputError(f"{flag}: {name!r} is not a family of shapes.{suggestion(name, sorted(known))}")
    if OTHER not in given and (
        missing := [name for name in families.tolist() if name.casefold() not in given]
    ):
        raise InputError(f"{flag} has no figure for {', '.join(missing)}. Add one, as in {missing[0]}=1800.")
    return np.array([given.get(name.casefold()) or given[OTHER] for name in families.tolist()])[family]
