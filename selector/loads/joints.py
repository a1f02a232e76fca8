"""The moments that joints put into a column: from beam reactions that stand off its axis, and from a post."""

from functools import lru_cache

import numpy as np

from selector.arrays import Bools, Floats
from selector.building.building import Building
from selector.building.loading import GRAVITY
from selector.loads.shares import Plane, Splices
from selector.shapes.sections import Sections

PATTERNED = np.isin(GRAVITY, ("live", "roof_live"))


def eccentricities(s: Sections, offset: float) -> tuple[Floats, Floats]:
    """In feet, of a reaction on a flange, and on the web or a tube's side. `offset` is from the face, in inches."""
    side = np.where(s.form == "I", s.tw, s.width)
    return (s.depth / 2 + offset) / 12, (side / 2 + offset) / 12


def unbalanced_reactions(building: Building, splices: Splices, reactions: Floats, factors: Floats) -> Floats:
    """Kips [axis, end, pattern, segment, combination], which times the eccentricity give end moments.

    `reactions` is [segment, gravity type, face] and `factors` [segment, gravity type, combination]. The ends are top
    and bottom. The two patterns are the extremes, with live load on each face present or absent.
    """
    signed = (reactions * (1, -1, 1, -1)).reshape(*reactions.shape[:2], 2, 2)  # [segment, type, axis, face]
    extremes = np.stack((np.minimum(signed, 0).sum(axis=3), np.maximum(signed, 0).sum(axis=3)), axis=3)
    by_type = np.where(PATTERNED[:, None, None], extremes, signed.sum(axis=3, keepdims=True))
    joint = np.einsum("stap,stc->apsc", by_type, factors)

    unbalanced = np.zeros((2, 2, *joint.shape[1:]))
    for axis in range(2):
        if len(table := _shares(building, splices, axis, np.any(joint[axis], axis=(0, 2)))):
            at, segment, end, is_carried = table[:, :4].T.astype(np.intp)
            count = len(building.segments)
            place = (is_carried * 2 + end) * count + segment
            order = np.argsort(place, kind="stable")
            places, starts = np.unique(place[order], return_index=True)
            sums = np.zeros(
                (2, 2, 4 * count, joint.shape[-1])
            )  # [extreme of a splice, pattern, place, combination]
            for total, parts in zip(sums, table[order, 4:].T.reshape(2, 2, -1), strict=True):
                corners = (parts[:, None, :, None] * joint[axis][:, at[order]]).reshape(4, len(at), -1)
                total[:, places] = np.add.reduceat(
                    np.stack((corners.min(axis=0), corners.max(axis=0))), starts, axis=1
                )
            own, carried = np.moveaxis(sums.reshape(2, 2, 2, 2, count, -1), 2, 0)
            # What carries over is counted only where it makes things worse.
            unbalanced[axis, :, 0] = (own + np.minimum(carried, 0))[:, 0].min(axis=0)
            unbalanced[axis, :, 1] = (own + np.maximum(carried, 0))[:, 1].max(axis=0)
    return unbalanced


def _shares(building: Building, splices: Splices, axis: int, loaded: Bools) -> Floats:
    """A row for each share: the loaded segment, the segment and the end that take it, `is_carried`, and its parts."""
    tables = [np.zeros((0, 8))]
    for line in building.supports.lines:
        if joints := np.flatnonzero(loaded[line.start : line.stop]).tolist():
            plane = Plane(building.segments, line, axis, building.supports, splices)
            tables.append(_in_line(plane, tuple(joints)) + np.repeat((line.start, 0), (2, 6)))
    return np.concatenate(tables)


@lru_cache(maxsize=512)
def _in_line(plane: Plane, joints: tuple[int, ...]) -> Floats:
    """With segments counted from the line's base. Marks are alike, and a search changes few at a time."""
    base = plane.line.start
    return np.array(
        [
            (j, i - base, end, is_carried, *flexible, *stiff)
            for j in joints
            for i, end, (flexible, stiff), is_carried in plane.shares(base + j)
        ]
    )


def with_posts_moments(building: Building, splices: Splices, moments: Floats) -> Floats:
    """A post's base moment goes into the column below. `moments` is [axis, place, segment, load].

    A row that gives a moment of its own for a load has it from an analysis, which holds the post's already.
    """
    supports = building.supports
    carried = moments.copy("K") if supports.posts else moments
    for post in supports.posts:
        anywhere, top, bottom = moments[post.axis, :, post.segments.start]
        at_base = anywhere + np.where(bottom != 0, bottom, top)
        line = next(line for line in supports.lines if post.segments.start in line)
        parts: dict[int, float] = {}
        for share in Plane(building.segments, line, post.axis, supports, splices).under(post.segments.start):
            parts[share.segment] = max(parts.get(share.segment, 0.0), np.abs(share.parts).max())
        for i, part in parts.items():
            has_own = np.any(moments[post.axis, :, i], axis=0)
            carried[post.axis, 0, i] += np.where(has_own, 0.0, part * at_base)
    return carried
