"""Rows that can be read two ways: a K or an Lc that may stand for a missing brace, or for a post."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import isclose

from selector.building.ends import END_CONDITIONS, FLAGPOLE_K
from selector.building.member import SLACK
from selector.building.segment import Segment
from selector.building.unbraced import MODES, LongSpan, Post, between_braces, is_held_on_top, merged

NEAR_K = 0.03  # how far K times a height may miss the stories that it stands for
NEAR_LC = 0.07  # and an Lc, which is often the clear length


def missing_braces(
    segments: Sequence[Segment], line: range, mode: str, firm: Sequence[LongSpan]
) -> list[LongSpan]:
    """Where an effective length covers several stories, and nothing says that the levels between them brace."""
    settled = {i for span in firm if span.mode == mode for i in span.segments}
    free = {i: lc for i in line if i not in settled and (lc := _open_length(segments[i], mode))}
    long = {i for i, lc in free.items() if lc > segments[i].height + SLACK}
    found: list[LongSpan] = []
    for is_long, members in groupby(line, key=long.__contains__):
        rows = list(members)
        group = range(rows[0], rows[-1] + 1)
        if is_long and len(group) > 1:
            found += _among(segments, group, free, mode)
        elif is_long and mode != "x":
            blank = {
                j for j in free if segments[j].values.keys().isdisjoint((f"k{mode}", "k", f"lc{mode}", "lc"))
            }
            found += _around(segments, group.start, blank, free[group.start], mode)
    return merged(found)


def typed_post(
    segments: Sequence[Segment], line: range, axis: int, spans: Sequence[LongSpan]
) -> Iterator[Post]:
    """A top length with a post's K, on one that does not sway, and that shows no girders at its top."""
    *lower, top = between_braces(line, MODES[axis], spans)
    if not lower or is_held_on_top(segments, lower[-1], axis):
        return
    members = [segments[i].member for i in top]
    if any(member.ends[axis] or member.frames[axis] for member in members):
        return
    # One K on every row is a frame's, though the rows below the top would pass for a missing brace by themselves.
    own, under = (
        [round(lc / s.height, 6) for lc in (s.member.lcx, s.member.lcy)]
        for s in (segments[top.start], segments[top.start - 1])
    )
    is_frame = len(top) == 1 and own[0] > 1 and (own[0], own[axis]) == (under[0], under[axis])
    if (
        _is_posts(_k(segments, top, axis, spans))
        and _k(segments, lower[-1], axis, spans) <= 1 + NEAR_K
        and not is_frame
    ):
        yield Post(axis, top, lower[-1], doubtful=True)


def _is_posts(k: float) -> bool:
    """Whether it is the K of a fixed base under a free top, or under a guided one."""
    return k >= FLAGPOLE_K or isclose(k, END_CONDITIONS["fixed-guided"][1])


def _k(segments: Sequence[Segment], run: range, axis: int, spans: Sequence[LongSpan]) -> float:
    lengths = [(m.ly, m.lcy) if axis else (m.lx, m.lcx) for m in (segments[i].member for i in run)]
    if len(run) > 1:
        whole = next(span.length for span in spans if span.segments == run and span.mode == MODES[axis])
        return max(effective for _, effective in lengths) / whole
    return lengths[0][1] / max(lengths[0][0], segments[run.start].height)


def _open_length(segment: Segment, mode: str) -> float:
    """The effective length of a row that says nothing of its braces or its ends; zero for any other."""
    member, given = segment.member, segment.values.keys()
    if not given.isdisjoint((f"l{mode}", f"braces_{mode}")):
        return 0.0
    if mode == "z":
        return segment.height if given.isdisjoint(("kz", "lcz")) else member.lcz
    axis = MODES.index(mode)
    return 0.0 if member.ends[axis] or member.frames[axis] else (member.lcx, member.lcy)[axis]


def _among(segments: Sequence[Segment], group: range, lengths: dict[int, float], mode: str) -> list[LongSpan]:
    """In adjacent rows that all have a K above 1. A moment frame bends its columns about x."""
    factors = {i: lengths[i] / segments[i].height for i in group}
    may_be_frame = mode == "x" or all(segments[i].member.lcx > segments[i].member.lx for i in group)

    def covers(run: range) -> bool:
        height = _height(segments, run)
        near = NEAR_LC if segments[run.start].values.keys() & {"lc", f"lc{mode}"} else NEAR_K
        if max(lengths[i] for i in run) - min(lengths[i] for i in run) <= SLACK:
            share = lengths[run.start] / height
        elif len({round(factors[i], 6) for i in run}) == 1:
            share = factors[run.start] / len(run)
        else:
            return False
        return share >= 1 - near and (share <= 1 + near or not may_be_frame)

    runs, start = [], group.start
    while start < group.stop:
        most = min(group.stop, start + int(2 * factors[start]) + 1)
        run = next((r for stop in range(most, start + 1, -1) if covers(r := range(start, stop))), None)
        runs += [run] if run else []
        start = run.stop if run else start + 1
    left = set(group).difference(*runs)
    # Where the stories do not come out even, the missing braces could be a level higher.
    shifted = [r for run in runs if run.stop in left and covers(r := range(run.start + 1, run.stop + 1))]
    is_uniform = len({round(k, 6) for k in factors.values()}) == 1
    sways = len(left) > 1 or any(not _is_posts(factors[i]) for i in left)
    if may_be_frame and (sways or (is_uniform and runs != [group])):
        return []
    return [LongSpan(mode, run, _height(segments, run), False, True) for run in (*runs, *shifted)]


def _around(
    segments: Sequence[Segment], i: int, blank: set[int], length: float, mode: str
) -> Iterator[LongSpan]:
    """One row's K, where it gives just the height of that story and of blank ones beside it."""
    for start in range(i, -1, -1):
        if start != i and start not in blank:
            return
        stop = i + 1
        while _height(segments, range(start, stop)) < length * (1 - NEAR_K) and stop in blank:
            stop += 1
        height = _height(segments, run := range(start, stop))
        if len(run) > 1 and abs(height - length) <= NEAR_K * length:
            yield LongSpan(mode, run, height, False, True)


def _height(segments: Sequence[Segment], run: range) -> float:
    return sum(segments[i].height for i in run)
