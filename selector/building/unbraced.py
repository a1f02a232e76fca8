"""Where a column is one member over several rows: an unbraced length that passes a level, or a post.

A row gives the length of its unbraced span, not where that span lies. Where adjacent rows agree and their heights
add up to it, that settles it. Otherwise the span is taken to lie wherever it could.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from selector.building.member import SLACK
from selector.building.segment import Segment

MODES = "xyzb"  # buckling about x and y, twisting, and lateral-torsional buckling


class LongSpan(NamedTuple):
    """An unbraced length that passes at least one level."""

    mode: str  # one of MODES
    segments: range  # positions in Building.segments
    length: float  # ft
    located: bool  # whether the rows settle that it is exactly these segments
    doubtful: bool = False  # the rows give a K or an Lc, which may as well be for sway


class Post(NamedTuple):
    """A length that sways, and whose fixed base is nothing but the column below it."""

    axis: int
    segments: range
    support: range  # the unbraced length that it stands on
    doubtful: bool = False  # the rows give only its K, and girders may fix its base


def between_braces(stack: range, mode: str, spans: Sequence[LongSpan]) -> list[range]:
    """The stack cut at each level that braces it in this mode."""
    long = {
        s.segments.start: s.segments
        for s in merged([s for s in spans if s.mode == mode and s.segments.start in stack])
    }
    runs, start = [], stack.start
    while start < stack.stop:
        runs.append(long.get(start, range(start, start + 1)))
        start = runs[-1].stop
    return runs


def named_ends(segments: Sequence[Segment], run: range, axis: int) -> tuple[str, str] | None:
    """The ideal ends that the rows of one unbraced length name; of several, those with the largest K."""
    named = [m for i in run if (m := segments[i].member).ends[axis]]
    worst = max(named, key=lambda m: (m.lcx / (m.lx or 1), m.lcy / (m.ly or 1))[axis], default=None)
    return worst.ends[axis] if worst else None


def is_effective_alone(segment: Segment, mode: str) -> bool:
    """Whether an effective length is given alone. It may then stand for a missing brace, as well as for sway."""
    values = segment.values
    ways = (f"lc{mode}", f"k{mode}", f"ends_{mode}", f"sway_{mode}", "lc")
    way = next((name for name in ways if name in values), "")
    return way.startswith("lc") and values.keys().isdisjoint((f"l{mode}", f"braces_{mode}"))


def is_held_on_top(segments: Sequence[Segment], run: range, axis: int) -> bool:
    """Girders at a joint, or a row below that calls it fixed, hold it without the column's help."""
    ends = named_ends(segments, run, axis)
    return bool(segments[run[-1]].member.frames[axis] or (ends and ends[1] in ("fixed", "guided")))


def named_posts(
    segments: Sequence[Segment], stack: range, axis: int, spans: Sequence[LongSpan]
) -> Iterator[Post]:
    runs = between_braces(stack, MODES[axis], spans)
    for below, run in pairwise(runs):
        ends = named_ends(segments, run, axis) or ()
        is_cantilever = "fixed" in ends and ("free" in ends or "guided" in ends)
        if is_cantilever and not is_held_on_top(segments, below, axis):
            yield Post(axis, run, below)


def long_spans(segments: Sequence[Segment], stack: range, mode: str) -> list[LongSpan]:
    heights = {i: segments[i].height for i in stack}
    lengths = {i: _unbraced(segments, heights, i, mode) for i in stack}
    passing = {i for i in stack if lengths[i] > heights[i] + SLACK} - _rounded_up(heights, lengths)
    spans: list[LongSpan] = []
    for long, members in groupby(stack, key=passing.__contains__):
        rows = list(members)
        if long:
            group = range(rows[0], rows[-1] + 1)
            spans += _tiled(group, heights, lengths, mode) or _anywhere(
                segments, group, heights, lengths, mode
            )
    return merged(spans)


def merged(spans: Sequence[LongSpan]) -> list[LongSpan]:
    """Of one mode. Spans that are not located may overlap their neighbours."""
    joined: list[LongSpan] = []
    for span in sorted(spans, key=lambda span: span.segments.start):
        while joined and span.segments.start < joined[-1].segments.stop:
            last = joined.pop()
            both = range(last.segments.start, max(last.segments.stop, span.segments.stop))
            span = span._replace(segments=both, length=max(last.length, span.length), located=False)
        joined.append(span)
    return joined


def _rounded_up(heights: dict[int, float], lengths: dict[int, float]) -> set[int]:
    """Rows that repeat a taller story's height as their length, where it fits no run of stories."""
    rounded: set[int] = set()
    for length, alike in groupby(heights, key=lengths.__getitem__):
        rows = list(alike)
        tallest = max(heights[i] for i in rows)
        runs = (run for i in rows for run in _runs_of(length, i, heights))
        if abs(tallest - length) <= SLACK and not any(runs):
            rounded.update(rows)
    return rounded


def _unbraced(segments: Sequence[Segment], heights: dict[int, float], i: int, mode: str) -> float:
    """The unbraced length that row `i` states."""
    values = segments[i].values
    if mode == "b" or not is_effective_alone(segments[i], mode):
        return float(values.get(f"l{mode}", 0.0))

    def effective(j: int) -> float | None:
        given = segments[j].values
        return given.get(f"lc{mode}", given.get("lc"))  # type: ignore[no-any-return]

    # An effective length is a missing brace where it fits the stories around it. Any other holds a K.
    lc = effective(i) or 0.0
    if any(all(effective(j) in (lc, None) for j in run) for run in _runs_of(lc, i, heights)):
        return lc
    alike = [i]
    for step in (-1, 1):
        j = i + step
        while j in heights and effective(j) == lc:
            alike.append(j)
            j += step
    whole = sum(heights[j] for j in alike)
    return whole if whole <= lc else 0.0


def _runs_of(length: float, i: int, heights: dict[int, float]) -> Iterator[range]:
    """The runs of two or more stories around story `i` that are this long."""
    start, below = i, 0.0
    while start in heights and below + heights[i] <= length + SLACK:
        stop, total = i + 1, below + heights[i]
        while total < length - SLACK and stop in heights:
            total += heights[stop]
            stop += 1
        if abs(total - length) <= SLACK and stop - start > 1:
            yield range(start, stop)
        start -= 1
        below += heights.get(start, 0.0)


def _tiled(group: range, heights: dict[int, float], lengths: dict[int, float], mode: str) -> list[LongSpan]:
    """The adjacent long rows as whole spans from the lowest up, or nothing if they do not come out even."""
    spans, start = [], group.start
    while start < group.stop:
        run = next((r for r in _runs_of(lengths[start], start, heights) if r.start == start), None)
        if run is None or run.stop > group.stop or any(abs(lengths[j] - lengths[start]) > SLACK for j in run):
            return []
        spans.append(LongSpan(mode, run, max(lengths[j] for j in run), True))
        start = run.stop
    return spans


def _anywhere(
    segments: Sequence[Segment], group: range, heights: dict[int, float], lengths: dict[int, float], mode: str
) -> list[LongSpan]:
    """One span over all the stories that the lengths of these rows could reach."""
    length = max(lengths[i] for i in group)
    excess = length - sum(heights[i] for i in group)
    fits = [run for i in group for run in _runs_of(lengths[i], i, heights)]
    start, stop = min(r.start for r in (group, *fits)), max(r.stop for r in (group, *fits))
    # A row that describes its joints and fits no run of stories runs on below its base, or between work points.
    framed = mode in "xy" and all(segments[i].member.frames[MODES.index(mode)] for i in group)
    if framed and not fits and all(length < heights[i] + heights[j] for i, j in pairwise(group)):
        return []

    def may_reach(i: int) -> bool:
        """A story that gives its own height as its length is braced at both ends."""
        return i in heights and not (lengths[i] and abs(lengths[i] - heights[i]) <= SLACK)

    if not fits and not framed:
        down = up = excess
        while down > SLACK and may_reach(start - 1):
            start -= 1
            down -= heights[start]
        while up > SLACK and may_reach(stop):
            up -= heights[stop]
            stop += 1
    return [LongSpan(mode, range(start, stop), length, False)] if stop - start > 1 else []
