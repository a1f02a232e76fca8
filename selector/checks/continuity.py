"""What a row takes from the rest of its column: the whole length and the largest moments of a member that spans
several rows.

With one shape over such a member, its most loaded row checks it on the safe side.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from selector.arrays import Bools, Floats
from selector.building.building import Building
from selector.building.doubtful import is_k_of_a_post
from selector.building.lines import standing_on
from selector.building.member import SLACK, Member
from selector.building.rows import problem
from selector.building.segment import Segment
from selector.building.unbraced import LongSpan, Post, is_effective_alone, named_ends
from selector.errors import Fault, listed, refuse
from selector.loads.demands import Demands
from selector.loads.shares import TOP

T = TypeVar("T")

SWAY_MATTERS = 0.03  # the part of Lc² from which a post's sway also amplifies the moments below it


def with_whole_moments(loads: Demands, members: Sequence[range]) -> Demands:
    """Section H1 takes a member's largest force with its largest moment, wherever along it each one is.

    So each row takes the moments of the rows that carry no more than it does.
    """
    if not members or (loads.moments is None and loads.joints is None):
        return loads
    moments, joints = (
        None if values is None else values.copy("K") for values in (loads.moments, loads.joints)
    )
    every = np.arange(len(loads.combinations))
    for run in members:
        rows = np.array(run)
        names = np.array([loads.names_of(np.full(len(every), i), every) for i in run])
        applies, force = loads.applies[rows], loads.axial[rows]
        # [row, other row, combination]. Rows with different cases meet each other's worst.
        paired = (names[:, None] == names) & applies
        counts = ~paired | (force <= force[:, None])

        def largest(sizes: Floats, paired: Bools = paired, counts: Bools = counts) -> Floats:
            """From and to [axis, row, combination]."""
            theirs = np.where(paired, sizes[:, None], sizes.max(axis=2)[:, None, :, None])
            worst: Floats = (theirs * counts).max(axis=2)
            return worst

        if moments is not None:
            anywhere = moments[:, 0, rows]
            own = np.abs(anywhere) + np.abs(moments[:, 1:, rows]).max(axis=1)
            moments[:, 0, rows] = anywhere + np.copysign((largest(own) - own) * applies, anywhere)
        if joints is not None:
            own = np.abs(joints[..., rows, :]).max(axis=(1, 2))
            reach = np.where(largest(own) > own, largest(own), 0.0)
            low, high = joints[:, TOP, 0, run.start : run.stop], joints[:, TOP, 1, run.start : run.stop]
            np.copyto(low, -reach, where=reach > 0)
            np.copyto(high, reach, where=reach > 0)
    return replace(loads, moments=moments, joints=joints)


def with_whole_lengths(building: Building, loads: Demands) -> tuple[Building, list[str]]:
    """The building as it is checked, and warnings."""
    supports = building.supports
    refuse(building.source, [*dict.fromkeys(_uncheckable(building)), *_on_shared_marks(building)])
    if not supports.members:
        return building, []
    segments = list(building.segments)
    for span in (span for span in supports.spans if not span.doubtful):
        members = _in_plane(segments, span) if span.mode in "xy" else _in_twist(segments, span)
        for i, member in zip(span.segments, members, strict=True):
            segments[i] = replace(segments[i], member=member)
    spanned = [new.name for old, new in zip(building.segments, segments, strict=True) if old != new]
    for post in supports.posts:
        _carry(segments, post, loads)
    for span in (span for span in supports.spans if span.doubtful):
        members = _unbraced_after_all(segments, span) if span.mode in "xy" else _in_twist(segments, span)
        for i, member in zip(span.segments, members, strict=True):
            segments[i] = replace(segments[i], member=member)

    warnings = []
    if spanned:
        warnings.append(
            f"An unbraced length on another row reaches into {listed(spanned)}, which is checked at that length"
            " too. Give the length and its K on every row that it covers. If it is K times the height, give K."
        )
    named_posts = [post for post in supports.posts if not post.doubtful]
    posts = list(dict.fromkeys(segments[post.segments.start].name for post in named_posts))
    if posts:
        warnings.append(
            f"Only the column below holds the base of {listed(posts)}, which sways. The two keep one shape, and"
            " the lower is checked at the effective length of both. Where girders fix that base, give the row below"
            " ends = pinned-fixed."
        )
    return replace(building, segments=tuple(segments)), warnings


def _uncheckable(building: Building) -> Iterator[Fault]:
    segments, supports = building.segments, building.supports
    for span in supports.spans:
        if (axis := "xy".find(span.mode)) < 0:
            continue
        frames = {frame for i in span.segments if (frame := segments[i].member.frames[axis])}
        if len(frames) > 1 or any(not isinstance(end, float) for f in frames for end in (f.top, f.bottom)):
            first, last, name = segments[span.segments[0]], segments[span.segments[-1]], span.mode
            yield problem(
                first.row,
                f"sway_{name}",
                f"one unbraced length about {name} runs from {first.name} to {last.level}, so the charts need the"
                f" joints at its two ends. Give the same ga_{name} and gb_{name} on each of its rows, or k{name}.",
            )
    for post in supports.posts:
        if "free" in (named_ends(segments, post.support, post.axis) or ()):
            name, upper = "xy"[post.axis], segments[post.segments.start]
            yield problem(
                upper.row,
                f"ends_{name}",
                f"{upper.name} cannot be fixed to a free end. For one cantilever over several stories, give its"
                f" whole length as l{name} on each of its rows.",
            )


def _on_shared_marks(building: Building) -> Iterator[Fault]:
    """Two marks that stand on one cannot both be one member with it."""
    if not any(segment.loading.lands_on for segment in building.segments):
        return
    stacks = [building.segments[stack.start : stack.stop] for stack in building.stacks]
    for lower, uppers in standing_on(stacks).items():
        top = stacks[lower][-1]
        for base in (stacks[n][0] for n in uppers if len(uppers) > 1):
            m = base.member
            runs_on = top.is_long and max(m.lx, m.ly) > base.height + SLACK
            # With too few columns to go round, they stand on a beam.
            if runs_on or (_is_post(m) and sum(stacks[n][0].count for n in uppers) <= top.count):
                yield problem(
                    base.row,
                    "lands_on",
                    f"{base.name} buckles together with {top.mark}, which another mark stands on too."
                    f" Give the {top.mark} that is under {base.mark} a mark of its own.",
                )


def _is_post(member: Member) -> bool:
    """Whether it sways on a fixed base about either axis, by its named ends or by its K."""
    for axis in (0, 1):
        unbraced, effective, _ = _lengths(member, axis)
        if member.sways_alone(axis) or is_k_of_a_post(effective / max(unbraced, member.length)):
            return True
    return False


def _lengths(member: Member, axis: int) -> tuple[float, float, float]:
    """Unbraced, effective, and effective with the theoretical K."""
    unbraced, effective = (member.ly, member.lcy) if axis else (member.lx, member.lcx)
    return unbraced, effective, member.theoretical[axis] if member.theoretical else effective


def _with_lengths(member: Member, axis: int, unbraced: float, effective: float, theoretical: float) -> Member:
    x, y = (theoretical if a == axis else _lengths(member, a)[2] for a in (0, 1))
    if not axis:
        return replace(member, lx=unbraced, lcx=effective, theoretical=(x, y))
    twist = effective if member.lcz_follows else member.lcz
    return replace(member, ly=unbraced, lcy=effective, lcz=twist, theoretical=(x, y))


def _in_plane(segments: list[Segment], span: LongSpan) -> Iterator[Member]:
    """Every row takes the whole length, and the largest K that any of them states."""
    axis, rows = "xy".index(span.mode), [segments[i] for i in span.segments]
    factors = [_length_factors(row, span) for row in rows]
    stated = [k for k, row in zip(factors, rows, strict=True) if k[0] != 1 or row.member.ends[axis]]
    ends = named_ends(segments, span.segments, axis)
    frames = (row.member.frames[axis] for row in rows)
    swaying = next((frame for frame in frames if frame and frame.sway), None)
    for row, own in zip(rows, factors, strict=True):
        member = row.member
        k, ideal = map(max, zip(own, *stated, strict=True))
        if not math.isclose(_lengths(member, axis)[1], k * span.length):
            member = _with_lengths(member, axis, span.length, k * span.length, ideal * span.length)
            if axis and "lb" not in row.values:
                member = replace(member, lb=max(member.lb, span.length))
        if ends and "fixed" in ends and k > 1:
            member = replace(member, ends=_with_axis(member.ends, axis, ends))
        if swaying:
            member = replace(member, frames=_with_axis(member.frames, axis, swaying))
        yield member


def _length_factors(row: Segment, span: LongSpan) -> tuple[float, float]:
    """The K that a row states for the span, and its theoretical K."""
    unbraced, effective, theoretical = _lengths(row.member, "xy".index(span.mode))
    if is_effective_alone(row, span.mode):
        unbraced = min(effective, span.length)
    if not unbraced:
        return 1.0, 1.0
    return effective / unbraced, theoretical / unbraced


def _with_axis(pair: tuple[T, T], axis: int, value: T) -> tuple[T, T]:
    return (pair[0], value) if axis else (value, pair[1])


def _unbraced_after_all(segments: list[Segment], span: LongSpan) -> Iterator[Member]:
    """No row gets shorter than it is as typed."""
    axis = "xy".index(span.mode)
    for row in (segments[i] for i in span.segments):
        member = _with_lengths(
            row.member, axis, *(max(own, span.length) for own in _lengths(row.member, axis))
        )
        yield replace(member, lb=max(member.lb, span.length)) if axis and "lb" not in row.values else member


def _in_twist(segments: list[Segment], span: LongSpan) -> Iterator[Member]:
    rows = [segments[i] for i in span.segments]
    lcz = max(span.length, *(row.member.lcz for row in rows if not row.member.lcz_follows), 0.0)
    for row in rows:
        member, given = row.member, row.values
        if span.mode == "z" and member.lcz < lcz and given.get("lz", 0.0) < span.length:
            member = replace(member, lcz=lcz, lcz_follows=False)
        if span.mode == "b" or "lb" not in given:
            member = replace(member, lb=max(member.lb, span.length))
        yield member


def _carry(segments: list[Segment], post: Post, loads: Demands) -> None:
    """Lengthen the column under a post by Dunkerley's bound, which never overstates a buckling load.

    Three flexibilities add: the lower column's, the post's on a fixed base, and the post's as a rigid bar on the
    lower column's rotational spring of 3EI/L. So Lc² = Lc,below² + (P,post / P,below)(Lc,post² + π² a L / 3).
    """
    axis = post.axis
    a, L = (sum(segments[i].height for i in run) for run in (post.segments, post.support))
    uppers, lowers = (loads.axial[run].max(axis=0).clip(0.0) for run in (post.segments, post.support))
    upper, lower = float(uppers.max()), float(lowers.max())
    share = upper / lower if upper < lower else 1.0
    if loads.moments is not None:  # a combination with less load may then govern
        bent = np.any(loads.moments[:, :, post.support], axis=(0, 1, 2)) & (lowers > 0)
        share = min(1.0, float((uppers[bent] / lowers[bent]).max(initial=share)))
    own = max(_lengths(segments[i].member, axis)[1] for i in post.segments)
    added = share * (own**2 + math.pi**2 * a * L / 3)
    unbraced, *effective = max(_lengths(segments[i].member, axis) for i in post.support)
    lc, ideal = (math.sqrt(length**2 + added) for length in effective)
    unbraced = lc if added > SWAY_MATTERS * lc**2 else unbraced
    for i in (*post.support, *(post.segments if upper > lower else ())):
        segments[i] = replace(
            segments[i], member=_with_lengths(segments[i].member, axis, unbraced, lc, ideal)
        )
