"""The changes of shape that bear on who takes a joint's moment.

The search starts from steps that are the same whatever shapes it is offered, so no shape on a list makes another
fail. A schedule is then checked with its own steps as well, which can only ask for more.
"""

import math
from collections.abc import Sequence

import numpy as np

from selector.arrays import Floats, Ints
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


def splices_between(building: Building, rules: Rules, s: Sections, shapes: Ints) -> Splices:
    """Those of `splices_of` and each change of shape, with the step between the segments' `shapes` too."""
    assumed, labels = splices_of(building, rules).above, s.label[shapes].tolist()
    tops = [piece.segments[-1] for piece in split_into_pieces(building, rules, labels) if piece.spliced_above]
    tops += [i for i in _joins(building) if i in assumed or labels[i] != labels[i + 1]]
    splices = Splices(dict.fromkeys(tops, _assumed(rules.stack)) | dict(assumed), rules.splice_height)
    return with_steps(splices, tops, steps_between(s, rules, shapes[tops], shapes[[i + 1 for i in tops]]))


def steps_between(s: Sections, rules: Rules, lower: Ints, upper: Ints) -> Floats:
    """[..., axis, term], with the terms of a ShapeChange. The two arrays of shapes broadcast."""
    inertia, arm = (
        np.stack((s.Ix, s.Iy), axis=1),
        np.stack(eccentricities(s, rules.connection_offset), axis=1),
    )
    return np.stack((inertia[upper] / inertia[lower], arm[lower] / arm[upper]), axis=-1)


def with_steps(splices: Splices, tops: Sequence[int], steps: Floats) -> Splices:
    """With one of `steps` more at the top of each of these segments."""
    added = {
        i: [(*assumed, ShapeChange(*step)) for assumed, step in zip(splices.above[i], by_axis, strict=True)]
        for i, by_axis in zip(tops, steps.tolist(), strict=True)
    }
    return splices._replace(above={**splices.above, **added})


def _assumed(stack: str) -> list[tuple[ShapeChange, ...]]:
    """In a series the upper shape is seldom the stiffer. Under a looser rule it may be, by any amount."""
    return [(ShapeChange(1.0 if stack == "same-series" else math.inf, 1.0),)] * 2


def has_joint_moments(building: Building) -> bool:
    return bool(building.supports.posts) or any(segment.loading.reactions for segment in building.segments)


def _joins(building: Building) -> list[int]:
    """The top segments of marks that another mark continues."""
    return sorted({stack[-1] for stack in building.stacks} - {line[-1] for line in building.supports.lines})
