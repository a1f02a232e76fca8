"""Rows that can be read two ways: a K or an Lc that may stand for a missing brace, or for a post."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from math import isclose

from selector.building.ends import END_CONDITIONS, FLAGPOLE_K
from selector.building.member import SLACK
from selector.building.segment import Segment
from selector.building.unbraced import (
    MODES,
    LongSpan,
    Post,
    between_braces,
    is_held_on_top,
    long_spans,
    merged,
)

ROUNDED_K = (-0.051, 0.099)  # what rounding to one decimal, or up to it, adds to a K
NEAR_LC = 0.07  # by how much an Lc, which is often the clear length, may miss the stories that it stands for


def missing_braces(
    segments: Sequence[Segment], line: range, mode: str, firm: Sequence[LongSpan]
) -> list[LongSpan]:
    """Where an effective length covers several stories, and nothing says that the levels between them brace."""
    settled = {i for span in firm if span.mode == mode for i in span.segments}
    free = {i: lc for i in line if i not in settled and (lc := _open_length(segments[i], mode))}
    long = {i for i, lc in free.items() if lc > segments[i].height + SLACK}
    spans: list[LongSpan] = []
    for is_long, members in groupby(line, key=long.__contains__):
        rows = list(members)
        group = range(rows[0], rows[-1] + 1)
        if is_long and len(group) > 1:
            spans += _among(segments, group, free, mode)
        elif is_long and mode != "x":
            blank = {
                j for j in free if segments[j].values.keys().isdisjoint((f"k{mode}", "k", f"lc{mode}", "lc"))
            }
            spans += _around(segments, group.start, blank, free[group.start], mode)
    return merged(spans)


def typed_post(
    segments: Sequence[Segment], line: range, axis: int, firm: Sequence[LongSpan]
) -> tuple[Post, list[LongSpan]] | None:
    """A top length with a post's K, on one that neither sways nor shows girders. And the doubtful spans under it."""
    mode = MODES[axis]
    top = between_braces(line, mode, firm)[-1]
    if len(top) == 1 or not is_k_of_a_post(_k(segments, top, axis, firm)):
        top = _top_length(segments, line, mode)
    members, rest = [segments[i].member for i in top], range(line.start, top.start)
    if not rest or any(member.ends[axis] or member.frames[axis] for member in members):
        return None
    spans = long_spans(segments, rest, mode)
    doubtful = missing_braces(segments, rest, mode, spans)
    support = between_braces(rest, mode, [*spans, *doubtful])[-1]
    # One K on every row is a frame's, though the rows below the top would pass for a missing brace by themselves.
    own, under = (
        [round(lc / s.height, 6) for lc in (s.member.lcx, s.member.lcy)]
        for s in (segments[top.start], segments[rest[-1]])
    )
    has_one_k = own[0] > 1 and (own[0], own[axis]) == (under[0], under[axis])
    is_frame = has_one_k and all(span.segments != support for span in spans)
    if is_frame or is_held_on_top(segments, support, axis):
        return None
    sways = _k(segments, support, axis, [*spans, *doubtful]) > 1 + NEAR_LC
    if sways or not is_k_of_a_post(_k(segments, top, axis, firm)):
        return None
    return Post(axis, top, support, doubtful=True), doubtful


def _top_length(segments: Sequence[Segment], line: range, mode: str) -> range:
    """The top row, with those under it that give the same effective length, while that is twice their height."""
    start, length = line[-1], _open_length(segments[line[-1]], mode)
    while (
        start > line.start
        and abs(_open_length(segments[start - 1], mode) - length) <= SLACK
        and length >= FLAGPOLE_K * _height(segments, range(start - 1, line.stop))
    ):
        start -= 1
    return range(start, line.stop)


def is_k_of_a_post(k: float) -> bool:
    """Whether it is the K of a fixed base under a free top, or under a guided one."""
    return k >= FLAGPOLE_K or isclose(k, END_CONDITIONS["fixed-guided"][1])


def _k(segments: Sequence[Segment], run: range, axis: int, spans: Sequence[LongSpan]) -> float:
    lengths = [(m.ly, m.lcy) if axis else (m.lx, m.lcx) for m in (segments[i].member for i in run)]
    own = [span.length for span in spans if span.segments == run and span.mode == MODES[axis]]
    whole = own[0] if own and any(_open_length(segments[i], MODES[axis]) == 0 for i in run) else 0.0
    return max(effective for _, effective in lengths) / max(whole, lengths[0][0], _height(segments, run))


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

    def fits(i: int, height: float) -> bool:
        if segments[i].values.keys() & {"lc", f"lc{mode}"}:
            return _is_near(lengths[i] / height - 1, -NEAR_LC, NEAR_LC, may_be_frame)
        return _is_near(factors[i] - height / segments[i].height, *ROUNDED_K, may_be_frame)

    def covers(run: range) -> bool:
        if all(_is_in_reverse_curvature(segments[i], "x" if may_be_frame else mode) for i in run):
            return False
        counts_stories = all(_is_near(factors[i] - len(run), *ROUNDED_K, may_be_frame) for i in run)
        return counts_stories or all(fits(i, _height(segments, run)) for i in run)

    runs = _covered_runs(group, factors, covers)
    left = set(group).difference(*runs)
    # Where the stories do not come out even, the missing braces could be a level higher.
    raised = [range(run.start + 1, run.stop + 1) for run in runs if run.stop in left]
    shifted = list(filter(covers, raised))
    is_uniform = len({round(k, 6) for k in factors.values()}) == 1
    sways = len(left) > 1 or any(i != group[-1] or not is_k_of_a_post(factors[i]) for i in left)
    if may_be_frame and (sways or (is_uniform and runs != [group])):
        return []
    return [LongSpan(mode, run, _height(segments, run), False, True) for run in (*runs, *shifted)]


def _covered_runs(group: range, factors: dict[int, float], covers: Callable[[range], bool]) -> list[range]:
    """From the lowest row up, each longest run of several stories that its rows' K covers."""
    runs = []
    start = group.start
    while start < group.stop:
        most = min(group.stop, start + int(2 * factors[start]) + 1)
        longest_first = (range(start, stop) for stop in range(most, start + 1, -1))
        if run := next(filter(covers, longest_first), None):
            runs.append(run)
        start = run.stop if run else start + 1
    return runs


def _is_near(excess: float, least: float, most: float, may_be_frame: bool) -> bool:
    """Outside a frame, a K that is more than the stories' height asks may be for a missing brace too."""
    return excess >= least and (excess <= most or not may_be_frame)


def _is_in_reverse_curvature(segment: Segment, mode: str) -> bool:
    """Girders at each level bend every story so."""
    return any(
        moment * row.values.get(name.replace("_top", "_bottom"), 0.0) < 0
        for row in segment.rows
        for name, moment in row.values.items()
        if re.search(rf"m[ua]?{mode}_top$", name)
    )


def _around(
    segments: Sequence[Segment], i: int, blank: set[int], length: float, mode: str
) -> Iterator[LongSpan]:
    """One row's K, where it gives just the height of that story and of blank ones beside it."""
    for start in range(i, -1, -1):
        if start != i and start not in blank:
            return
        stop = i + 1
        least, most = (length - added * segments[i].height for added in reversed(ROUNDED_K))
        while _height(segments, range(start, stop)) < least and stop in blank:
            stop += 1
        run = range(start, stop)
        height = _height(segments, run)
        if len(run) > 1 and least <= height <= most:
            yield LongSpan(mode, run, height, False, True)


def _height(segments: Sequence[Segment], run: range) -> float:
    return sum(segments[i].height for i in run)
