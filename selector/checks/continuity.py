"""What a row takes from the rest of its column: the whole length and the largest moments of a member that spans
several rows, and the splices that change who takes a joint's moment.

With one shape over such a member, its most loaded row checks it on the safe side.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.building.building import Building, Segment
from selector.building.member import Member
from selector.building.pieces import split_into_pieces
from selector.building.rows import problem
from selector.building.unbraced import Bracing, LongSpan, Post, is_effective_alone, named_ends
from selector.codes.flexure import has_flexure
from selector.errors import Fault, listed, refuse
from selector.loads.demands import Demands
from selector.loads.joints import NO_SPLICES, TOP, ShapeChange, Splices, eccentricities
from selector.rules.settings import Rules
from selector.shapes.sections import Sections

SWAY_MATTERS = 0.03  # the part of Lc² from which a post's sway also amplifies the moments below it


def splices_of(building: Building, rules: Rules, s: Sections, drawn: Ints | None) -> Splices:
    """Where the shape may change, among the sections `s`. `drawn` is each segment's, if it is known."""
    if not any(segment.loading.reactions for segment in building.segments):
        return NO_SPLICES
    pieces = split_into_pieces(building, rules, None if drawn is None else s.label[drawn].tolist())
    arms = eccentricities(s, rules.connection_offset)
    # In a series the upper shape is seldom the stiffer. Under a looser rule it may be, by any amount.
    assumed = ShapeChange(1.0 if rules.stack == "same-series" else math.inf, 1.0)

    def steps(upper: Ints, lower: Ints) -> list[tuple[ShapeChange, ...]]:
        return [
            _worst(
                [assumed, *map(ShapeChange, (I[upper] / I[lower]).tolist(), (e[lower] / e[upper]).tolist())]
            )
            for I, e in zip((s.Ix, s.Iy), arms, strict=True)
        ]

    tops = [piece.segments[-1] for piece in pieces if piece.spliced_above]
    if drawn is not None:
        return Splices({i: steps(drawn[[i + 1]], drawn[[i]]) for i in tops}, rules.splice_height)
    stacked = np.outer(has_flexure(s), has_flexure(s))
    if rules.stack != "free":
        stacked &= s.weight[:, None] <= s.weight
    if rules.stack == "same-series":
        stacked &= s.series[:, None] == s.series
    return Splices(dict.fromkeys(tops, steps(*np.nonzero(stacked))), rules.splice_height)


def _worst(steps: list[ShapeChange]) -> tuple[ShapeChange, ...]:
    """Those that no other passes in both stiffness and reach."""
    kept: list[ShapeChange] = []
    for step in sorted(steps, reverse=True):
        if not kept or step.reach > kept[-1].reach:
            kept.append(step)
    return tuple(kept)


def with_whole_moments(found: Demands, members: Sequence[range]) -> Demands:
    """Section H1 takes a member's largest force with its largest moment, wherever along it each one is.

    So each row takes the moments of the rows that carry no more than it does.
    """
    if not members or (found.moments is None and found.joints is None):
        return found
    moments, joints = (
        None if values is None else values.copy("K") for values in (found.moments, found.joints)
    )
    every = np.arange(len(found.combinations))
    for run in members:
        rows = np.array(run)
        names = np.array([found.names_of(np.full(len(every), i), every) for i in run])
        applies, force = found.applies[rows], found.axial[rows]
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
    return replace(found, moments=moments, joints=joints)


def with_whole_lengths(building: Building, bracing: Bracing, forces: Floats) -> tuple[Building, list[str]]:
    """The building as it is checked, and warnings. `forces` is [segment, combination]."""
    if not (bracing.spans or bracing.posts):
        return building, []
    refuse(building.source, list(dict.fromkeys(_uncheckable(building.segments, bracing))))
    segments = list(building.segments)
    for span in bracing.spans:
        members = _in_plane(segments, span) if span.mode in "xy" else _in_twist(segments, span)
        for i, member in zip(span.segments, members, strict=True):
            segments[i] = replace(segments[i], member=member)
    spanned = [new.name for old, new in zip(building.segments, segments, strict=True) if old != new]
    for post in bracing.posts:
        _carry(segments, post, forces)

    warnings = []
    if spanned:
        warnings.append(
            f"An unbraced length on another row reaches into {listed(spanned)}, which is checked at that length"
            " too. Give the length and its K on every row that it covers. If it is K times the height, give K."
        )
    if posts := list(dict.fromkeys(segments[post.segments.start].name for post in bracing.posts)):
        warnings.append(
            f"Only the column below holds the base of {listed(posts)}, which sways. The two keep one shape, and"
            " the lower is checked at the effective length of both. Where girders fix that base, give K."
        )
    return replace(building, segments=tuple(segments)), warnings


def _uncheckable(segments: tuple[Segment, ...], bracing: Bracing) -> Iterator[Fault]:
    for span in bracing.spans:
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
    for post in bracing.posts:
        if "free" in (named_ends(segments, post.support, post.axis) or ()):
            name, upper = "xy"[post.axis], segments[post.segments.start]
            yield problem(
                upper.row,
                f"ends_{name}",
                f"{upper.name} cannot be fixed to a free end. For one cantilever over several stories, give its"
                f" whole length as l{name} on each of its rows.",
            )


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
    factors = []
    for row in rows:
        unbraced, *effective = _lengths(row.member, axis)
        alone = is_effective_alone(row, span.mode)
        whole = min(effective[0], span.length) if alone else unbraced
        factors.append([lc / whole if whole else 1.0 for lc in effective])
    stated = [k for k, row in zip(factors, rows, strict=True) if k[0] != 1 or row.member.ends[axis]]
    ends = named_ends(segments, span.segments, axis)
    swaying = next((f for row in rows if (f := row.member.frames[axis]) and f.sway), None)
    for row, own in zip(rows, factors, strict=True):
        member = row.member
        k, ideal = map(max, zip(own, *stated, strict=True))
        if not math.isclose(_lengths(member, axis)[1], k * span.length):
            member = _with_lengths(member, axis, span.length, k * span.length, ideal * span.length)
            if axis and "lb" not in row.rows[0].values:
                member = replace(member, lb=max(member.lb, span.length))
        if ends and "fixed" in ends and k > 1:
            member = replace(member, ends=(member.ends[0], ends) if axis else (ends, member.ends[1]))
        if swaying:
            frames = (member.frames[0], swaying) if axis else (swaying, member.frames[1])
            member = replace(member, frames=frames)
        yield member


def _in_twist(segments: list[Segment], span: LongSpan) -> Iterator[Member]:
    rows = [segments[i] for i in span.segments]
    lcz = max(span.length, *(row.member.lcz for row in rows if not row.member.lcz_follows), 0.0)
    for row in rows:
        member, given = row.member, row.rows[0].values
        if span.mode == "z" and member.lcz < lcz and given.get("lz", 0.0) < span.length:
            member = replace(member, lcz=lcz, lcz_follows=False)
        if span.mode == "b" or "lb" not in given:
            member = replace(member, lb=max(member.lb, span.length))
        yield member


def _carry(segments: list[Segment], post: Post, forces: Floats) -> None:
    """Lengthen the column under a post by Dunkerley's bound, which never overstates a buckling load.

    Three flexibilities add: the lower column's, the post's on a fixed base, and the post's as a rigid bar on the
    lower column's rotational spring of 3EI/L. So Lc² = Lc,below² + (P,post / P,below)(Lc,post² + π² a L / 3).
    """
    axis = post.axis
    a, L = (sum(segments[i].height for i in run) for run in (post.segments, post.support))
    upper, lower = (max(0.0, float(forces[run].max())) for run in (post.segments, post.support))
    own = max(_lengths(segments[i].member, axis)[1] for i in post.segments)
    added = (upper / lower if upper < lower else 1.0) * (own**2 + math.pi**2 * a * L / 3)
    unbraced, *effective = max(_lengths(segments[i].member, axis) for i in post.support)
    lc, ideal = (math.sqrt(length**2 + added) for length in effective)
    unbraced = lc if added > SWAY_MATTERS * lc**2 else unbraced
    for i in (*post.support, *(post.segments if upper > lower else ())):
        segments[i] = replace(
            segments[i], member=_with_lengths(segments[i].member, axis, unbraced, lc, ideal)
        )
