"""The shapes that each segment may be asked to take, as a checker over just those shapes."""

from collections.abc import Sequence

import numpy as np

from selector.arrays import Bools, Ints
from selector.building.building import Building
from selector.building.rows import problem
from selector.checks.checker import Checker
from selector.errors import Fault, InputError, refuse
from selector.grid.stock import in_stock, known_sections
from selector.limits import MAX_GRID_CELLS
from selector.rules.options import names
from selector.rules.settings import Rules
from selector.shapes.names import find_shape, match_shapes
from selector.shapes.sections import Sections


def find_column(building: Building, column: str, known: Sections, problems: list[Fault]) -> Ints:
    """Where the shape in each segment's `column` stands in `known`; -1 where it is blank or unknown."""
    by_name: dict[str | None, int | InputError] = {None: -1}
    positions = []
    for segment in building.segments:
        name = getattr(segment, column)
        if name not in by_name:
            try:
                by_name[name] = find_shape(name, known)
            except InputError as error:
                by_name[name] = error
        position = by_name[name]
        if isinstance(position, InputError):
            problems.append(problem(segment.row, column, str(position)))
        positions.append(position if isinstance(position, int) else -1)
    return np.array(positions, dtype=np.intp)


def checker_for_search(building: Building, rules: Rules, ties: Sequence[Sequence[int]]) -> Checker:
    """Shapes stand from the lightest, and among equals from the shallowest.

    Each of `ties` lists segments that share a shape: a fixed shape on one frees all from their lists.
    """
    known, problems = known_sections(rules), list[Fault]()
    stocked = in_stock(known, rules)
    try:
        general = match_shapes(rules.shapes, known) & stocked
    except InputError as error:
        raise error.within("--shapes") from None
    _check_zones(rules, known)
    lists: dict[tuple[str, ...] | None, Bools] = {None: general}
    for segment in building.segments:
        if segment.shapes is not None and segment.shapes not in lists:
            try:
                lists[segment.shapes] = match_shapes(segment.shapes, known) & stocked
            except InputError as error:
                problems.append(problem(segment.row, "shapes", str(error)))
    fixed = find_column(building, "fixed_shape", known, problems)
    refuse(building.source, problems)

    wanted = np.any(list(lists.values()), axis=0)
    wanted[fixed[fixed >= 0]] = True
    if not wanted.any():
        raise InputError(
            f"--shapes {rules.text_of('shapes')} names no shape of the stock list. Widen one of them."
        )
    if len(building.segments) * int(wanted.sum()) > MAX_GRID_CELLS:
        raise InputError(
            f"{len(building.segments):,} segments in {wanted.sum():,} shapes pass the limit of"
            f" {MAX_GRID_CELLS:,} grid cells. Narrow --shapes, or split the building."
        )
    order = np.lexsort((known.label, known.width, known.depth, known.weight))
    order = order[wanted[order]]
    number = {shapes: i for i, shapes in enumerate(lists)}
    eligible = np.array([mask[order] for mask in lists.values()])[
        [number[s.shapes] for s in building.segments]
    ]
    if (fixed >= 0).any():
        for tie in map(list, ties):
            if (fixed[tie] >= 0).any():
                eligible[tie] = np.isin(order, fixed[tie])
        eligible[fixed >= 0] = order == fixed[fixed >= 0, None]
    return Checker(building, rules, known.take(order), eligible)


def _check_zones(rules: Rules, known: Sections) -> None:
    """An unknown shape is refused once, by its zone, and not on each of the zone's rows."""
    for zone in rules.zones or ():
        for rule in zone.rules:
            try:
                if rule.column == "shapes":
                    match_shapes(names(rule.value), known)
                elif rule.column == "fixed_shape":
                    find_shape(rule.value, known)
            except InputError as error:
                raise error.within(f"zone {zone.name}: {rule.column}") from None


def checker_for_sizes(building: Building, rules: Rules) -> tuple[Checker, Ints]:
    """A checker over the shapes on the drawings, and each segment's shape in it."""
    known, problems = known_sections(rules), list[Fault]()
    if all(segment.shape is None for segment in building.segments):
        raise InputError(
            f"{building.source}: no sizes to check. Give each row's size in a column named shape."
        )
    sizes = find_column(building, "shape", known, problems)
    problems += [
        problem(segment.row, "shape", f"{segment.name} has no size. Give the size to check.")
        for segment in building.segments
        if segment.shape is None
    ]
    refuse(building.source, problems)
    used, shapes = np.unique(sizes, return_inverse=True)
    eligible = shapes[:, None] == np.arange(len(used))
    return Checker(building, rules, known.take(used), eligible), shapes
