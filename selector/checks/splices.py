"""The changes of shape that bear on who takes a joint's moment.

The search starts from steps that are the same whatever shapes it is offered, so no shape on a list makes another
fail. A schedule is then checked with its own steps as well, which can only ask for more.
"""

import math
from collections.abc import Container

from selector.arrays import Ints
from selector.building.building import Building
from selector.building.pieces import split_into_pieces
from selector.loads.joints import eccentricities
from selector.loads.shares import NO_SPLICES, ShapeChange, Splices
from selector.rules.settings import Rules
from selector.shapes.sections import Sections


def splices_of(building: Building, rules: Rules) -> Splices:
    """Where the rules let the shape change, with a step that holds whatever the shapes are."""
    if not has_joint_moments(building):
        return NO_SPLICES
    tops = [piece.segments[-1] for piece in split_into_pieces(building, rules) if piece.spliced_above]
    joins = [i for i in _joins(building) if i not in building.supports.continued]
    steps = dict.fromkeys(tops, _assumed(rules.stack)) | dict.fromkeys(joins, _assumed("free"))
    return Splices(steps, rules.splice_height)


def splices_between(
    building: Building, rules: Rules, s: Sections, shapes: Ints, only: Container[int] | None = None
) -> Splices:
    """Those of `splices_of` and each change of shape, with the step between the segments' `shapes` too.

    `only` has the segments at whose tops that step is wanted.
    """
    if not has_joint_moments(building):
        return NO_SPLICES
    assumed, labels = splices_of(building, rules).above, s.label[shapes].tolist()
    tops = [piece.segments[-1] for piece in split_into_pieces(building, rules, labels) if piece.spliced_above]
    tops += [i for i in _joins(building) if i in assumed or labels[i] != labels[i + 1]]
    lower, upper = shapes[tops], shapes[[i + 1 for i in tops]]
    by_axis = (
        map(ShapeChange, (I[upper] / I[lower]).tolist(), (e[lower] / e[upper]).tolist())
        for I, e in zip((s.Ix, s.Iy), eccentricities(s, rules.connection_offset), strict=True)
    )
    usual = _assumed(rules.stack)
    steps = {
        i: [
            (*its, step) if only is None or i in only else its
            for its, step in zip(assumed.get(i, usual), drawn, strict=True)
        ]
        for i, *drawn in zip(tops, *by_axis, strict=True)
    }
    return Splices(steps, rules.splice_height)


def _assumed(stack: str) -> list[tuple[ShapeChange, ...]]:
    """In a series the upper shape is seldom the stiffer. Under a looser rule it may be, by any amount."""
    return [(ShapeChange(1.0 if stack == "same-series" else math.inf, 1.0),)] * 2


def has_joint_moments(building: Building) -> bool:
    return bool(building.supports.posts) or any(segment.loading.reactions for segment in building.segments)


def _joins(building: Building) -> list[int]:
    """The top segments of marks that another mark continues."""
    return sorted({stack[-1] for stack in building.stacks} - {line[-1] for line in building.supports.lines})
