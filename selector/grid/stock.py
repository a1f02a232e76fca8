"""The shapes that a name may mean under the rules, and those that may be chosen."""

from functools import lru_cache

import numpy as np

from selector.arrays import Bools
from selector.errors import InputError
from selector.grid.assumptions import unusable
from selector.rules.settings import Rules
from selector.rules.strength_rules import OwnSections
from selector.shapes.catalog import catalog
from selector.shapes.names import match_shapes
from selector.shapes.sections import Sections


def known_sections(rules: Rules) -> Sections:
    """Every shape that a name may mean under these rules: the catalog, and the firm's own."""
    return _with_own(rules.sections) if rules.sections and rules.sections.sections else catalog()


@lru_cache(maxsize=8)
def _with_own(own: OwnSections) -> Sections:
    return catalog().extended([section.row for section in own.sections])


def in_stock(sections: Sections, rules: Rules) -> Bools:
    """Which of the known sections may be chosen freely."""
    if rules.stock is None:
        return np.ones(len(sections), dtype=bool)
    try:
        return match_shapes(rules.stock, sections)
    except InputError as error:
        raise error.within("--stock") from None


def chosen_sections(rules: Rules) -> Sections:
    """The shapes that `rules.shapes` names, all of which can be checked."""
    known = known_sections(rules)
    s = known.take(np.flatnonzero(match_shapes(rules.shapes, known)))
    for _, _, message in unusable(s, rules):
        raise InputError(message)
    return s
