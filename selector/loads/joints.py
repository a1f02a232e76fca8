"""The moments that joints put into a column: from beam reactions that stand off its axis, and from a post."""

import numpy as np

from selector.arrays import Floats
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

    found = np.zeros((2, 2, *joint.shape[1:]))
    for axis in range(2):
        loaded, shares = np.any(joint[axis], axis=(0, 2)).tolist(), list[Floats]()
        for line in building.supports.lines:
            if joints := [i for i in line if loaded[i]]:
                shares.append(
                    _shares(Plane(building.segments, line, axis, building.supports, splices), joints)
                )
        if shares:
            table = np.concatenate(shares)
            at, segment, end = table[:, :3].T.astype(np.intp)
            corners = (table[:, 3:].T[:, None, :, None] * joint[axis][:, at]).reshape(4, len(at), -1)
            np.add.at(found[axis, :, 0], (end, segment), corners.min(axis=0))
            np.add.at(found[axis, :, 1], (end, segment), corners.max(axis=0))
    return found


def _shares(plane: Plane, joints: list[int]) -> Floats:
    return np.array([(i, *share) for i in joints for share in plane.shares(i)]).reshape(-1, 5)


def with_posts_moments(building: Building, splices: Splices, moments: Floats) -> Floats:
    """A post's base moment goes into the column below. `moments` is [axis, place, segment, load].

    A row that gives a moment of its own for a load has it from an analysis, which holds the post's already.
    """
    supports = building.supports
    found = moments.copy("K") if supports.posts else moments
    for post in supports.posts:
        anywhere, top, bottom = moments[post.axis, :, post.segments.start]
        at_base = anywhere + np.where(bottom != 0, bottom, top)
        line = next(line for line in supports.lines if post.segments.start in line)
        parts: dict[int, float] = {}
        for share in Plane(building.segments, line, post.axis, supports, splices).under(post.segments.start):
            parts[share.segment] = max(parts.get(share.segment, 0.0), -share.least, share.most)
        for i, part in parts.items():
            has_own = np.any(moments[post.axis, :, i], axis=0)
            found[post.axis, 0, i] += np.where(has_own, 0.0, part * at_base)
    return found
