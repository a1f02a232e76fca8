"""Who takes a moment that is put on a column's joint: by statics, and by stiffness.

What the rows leave open, such as the shapes on the two sides of a splice, makes a share a range, and the checks
meet both of its ends. At a splice the joints' moments are added for each extreme apart, since both cannot hold.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise, product
from math import ceil, inf
from typing import NamedTuple

from selector.building.ends import FLAGPOLE_K, SWAYING
from selector.building.member import SLACK
from selector.building.segment import Segment
from selector.building.supports import Supports
from selector.building.unbraced import between_braces, named_ends

NEGLIGIBLE = 0.005  # of a joint's moment: less is carried over no further
TOP, BOTTOM = range(2)
# The moment that turns one end of a length by one radian, in EI/L, by its far end: the least and the most.
# A guided end slides only as far as the rest of its story lets it.
STIFFNESS = {"pinned": (3.0, 3.0), "fixed": (4.0, 4.0), "guided": (1.0, 4.0), "free": (0.0, 0.0)}
Range = tuple[float, float]
# At a splice: with an upper shape that has no stiffness, and with the stiffest. Any real one lies between the two.
Either = tuple[Range, Range]
ALL: Either = ((1.0, 1.0), (1.0, 1.0))


class ShapeChange(NamedTuple):
    """A change of shape at a splice, about one axis."""

    stiffness: float  # I above over I below
    reach: float  # the eccentricity of a reaction below, where the beams frame in, over that above


class Splices(NamedTuple):
    """Where the shape may change. Of a splice's steps, the first is assumed, and a second is that of its shapes."""

    above: Mapping[int, Sequence[tuple[ShapeChange, ...]]]  # by the segment below each, and by axis
    height: float = 0.0  # ft above the floor


NO_SPLICES = Splices({})


class Share(NamedTuple):
    """The part of a joint's moment that stands in the moment diagram at one end of one segment."""

    segment: int
    end: int
    parts: Either
    is_carried: bool = False  # over from a span that ends at the joint


@dataclass(frozen=True, slots=True)
class _Span:
    """The column between two levels that brace it in one plane."""

    segments: range
    rises: tuple[float, ...]  # of each segment's ends above the span's bottom, ft
    ends: tuple[str, str] | None  # as named
    k: float  # as typed; infinite for the sway chart
    located: bool

    @property
    def length(self) -> float:
        return self.rises[-1]

    @property
    def sways_alone(self) -> bool:
        return not SWAYING.isdisjoint(self.ends or ())

    def diagram(self, bottom: Either, top: Either, is_carried: bool = False) -> Iterator[Share]:
        """A straight moment diagram between its ends."""
        yield Share(self.segments[0], BOTTOM, bottom, is_carried)
        yield Share(self.segments[-1], TOP, top, is_carried)
        for i, rise in zip(self.segments[1:], self.rises[1:], strict=False):
            t = rise / self.length
            least, most = (a * (1 - t) + b * t for a, b in zip(_hull(*bottom), _hull(*top), strict=True))
            yield Share(i - 1, TOP, _both((least, most)), is_carried)
            yield Share(i, BOTTOM, _both((least, most)), is_carried)


class Plane:
    """One line in one plane of bending. A span's `far` end is 0 for its bottom, and 1 for its top."""

    def __init__(
        self, segments: Sequence[Segment], line: range, axis: int, supports: Supports, splices: Splices
    ) -> None:
        self.line, self._segments, self._axis, self._splices = line, segments, axis, splices
        long = [s for s in supports.spans_of.get(line, ()) if s.mode == "xy"[axis]]
        unsure = {i for s in long if not s.located for i in s.segments}
        spans = [self._span(run, unsure.isdisjoint(run)) for run in between_braces(line, "xy"[axis], long)]
        # Guided stories on one another are a moment frame, whose girders hold each joint: their K says it all.
        guided = {n for n, span in enumerate(spans) if span.ends and span.ends[1] == "guided"}
        self._spans = [
            replace(span, ends=None) if n in guided and guided & {n - 1, n + 1} else span
            for n, span in enumerate(spans)
        ]
        self._one_member = supports.continued
        self._number = {i: n for n, span in enumerate(self._spans) for i in span.segments}

    def _span(self, run: range, located: bool) -> _Span:
        axis, k = self._axis, 0.0
        rises = (0.0, *accumulate(self._segments[i].height for i in run))
        for i in run:
            m = self._segments[i].member
            unbraced, effective = (m.ly, m.lcy) if axis else (m.lx, m.lcx)
            whole = rises[-1] if len(run) > 1 else unbraced
            frame = m.frames[axis]
            plain = effective == unbraced or abs(effective - whole) <= SLACK * (len(run) > 1)
            k = max(k, inf if frame and frame.sway else 1.0 if plain or not whole else effective / whole)
        changes = any(i in self._splices.above for i in run[:-1])
        return _Span(run, rises, named_ends(self._segments, run, axis), k, located and not changes)

    def shares(self, joint: int) -> Iterator[Share]:
        """Of a unit moment at the top of segment `joint`."""
        n = self._number[joint]
        span = self._spans[n]
        if joint != span.segments[-1]:
            yield from self._within(n, joint)
            return
        above = self._spans[n + 1] if n + 1 < len(self._spans) else None
        if above is None:
            yield from self._down(n, ALL)
        elif self._sways_at(n) or not (span.located and above.located):  # the level may not hold the column
            whole = self._whole(joint)
            yield from self._down(n, whole if joint in self._one_member else _both((-1.0, 1.0)))
            yield from above.diagram(whole, whole)
            if carried := self._carry_overs[1][n + 1]:
                yield from self._along(n + 2, 1, _each(carried[1], whole[0]), False)
        else:
            top, bottom = self._divided(n)
            if joint in self._one_member:  # which is checked in the upper shape too
                top = _each(top, (1.0, self._whole(joint)[0][1]))
            yield from self._down(n, top)
            yield from self._along(n + 1, 1, bottom)

    def under(self, base: int) -> Iterator[Share]:
        """Of a unit moment that stands at the bottom of segment `base`."""
        return self._down(self._number[base - 1], ALL)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Plane) and self._likeness == other._likeness

    def __hash__(self) -> int:
        return hash(self._likeness)

    @cached_property
    def _likeness(self) -> Hashable:
        """Equal for planes whose shares are equal, row for row."""
        name, rows = f"braces_{'xy'[self._axis]}", ((i, self._segments[i]) for i in self.line)
        return (
            *(
                (s.member.ly if self._axis else s.member.lx, s.values.get(name), self._steps(i))
                for i, s in rows
            ),
            *(i in self._one_member for i in self.line),
            *((span.rises, span.ends, span.k, span.located) for span in self._spans),
            self._splices.height,
        )

    def _steps(self, below: int) -> tuple[ShapeChange, ...]:
        steps = self._splices.above.get(below)
        return steps[self._axis] if steps else ()

    def _whole(self, joint: int) -> Either:
        """All of the moment, either way, where statics does not settle a share."""
        most = max((1.0, *(step.reach for step in self._steps(joint))))
        return _both((-most, most))

    def _sways_at(self, n: int) -> bool:
        """Whether an end at the top of span `n` is named free or guided."""
        below, above = self._spans[n : n + 2]
        return not SWAYING.isdisjoint({below.ends and below.ends[1], above.ends and above.ends[0]})

    def _down(self, n: int, top: Either, is_loaded: bool = True) -> Iterator[Share]:
        """A moment at the top of span `n`. One that sways hands it on to the column below."""
        span = self._spans[n]
        if not (span.sways_alone or not span.located or self._may_be_post(span)):
            yield from self._along(n, 0, top, is_loaded)
            return
        whole = _hull(*top)
        bottom = _both(
            whole if span.ends == ("fixed", "free") else _hull(_to_named_end(span, 0, whole), whole)
        )
        if n:
            yield from self._down(n - 1, bottom, is_loaded)
        yield from span.diagram(bottom, top, not is_loaded)

    def _along(self, n: int, far: int, near: Either, is_loaded: bool = True) -> Iterator[Share]:
        """A moment at one end of span `n`, and what it carries over to the spans beyond.

        The span at the loaded joint takes no credit for the reverse curvature that this gives it.
        """
        span, carried, whole = self._spans[n], self._carry_overs[far][n], _hull(*near)
        end = _each(carried[0], whole) if carried else _both(_to_named_end(span, far, whole))
        end = _each(end, (0.0, 1.0)) if is_loaded else end
        yield from span.diagram(*((near, end) if far else (end, near)), not is_loaded)
        if not carried:
            return
        onward = _each(carried[1], whole)
        if max(map(abs, _hull(*onward))) > NEGLIGIBLE:
            yield from self._along(n + 1, 1, onward, False) if far else self._down(n - 1, onward, False)

    @cached_property
    def _restraints(self) -> tuple[dict[int, Range], dict[int, Range]]:
        """By far end and span: the stiffness of the column beyond, in the span's own EI/L, were it of one shape."""
        restraints: tuple[dict[int, Range], dict[int, Range]] = {}, {}
        for far in (0, 1):
            for joint in range(len(self._spans) - 1)[:: -1 if far else 1]:
                n, beyond = (joint, joint + 1) if far else (joint + 1, joint)
                span, named = self._spans[n], self._spans[n].ends
                if (
                    (span.k > 1 and span.located)
                    or (named and named[far] != "pinned")
                    or self._sways_at(joint)
                ):
                    continue
                low, high = self._stiffness(beyond, far, restraints[far].get(beyond))
                if not (span.located and self._spans[beyond].located):  # any of its levels may brace
                    low, high = 0.0, max(high, 4 / min(b - a for a, b in pairwise(self._spans[beyond].rises)))
                restraints[far][n] = low * span.length, high * span.length
        return restraints

    def _springs(self, n: int, far: int, of_one_shape: Range) -> Either:
        """The restraint, with the step at a splice there."""
        low, high = of_one_shape
        if not (steps := self._steps_at(n, far)):
            return _both(of_one_shape)
        assumed, most = steps[0].stiffness, max(step.stiffness for step in steps)
        if far:
            return (0.0, 0.0), (_product(low, assumed), _product(high, most))
        return (_product(low, inf), _product(high, inf)), (_over(low, most), _over(high, assumed))

    def _steps_at(self, n: int, far: int) -> tuple[ShapeChange, ...]:
        run = self._spans[n].segments
        return self._steps(run[-1] if far else run[0] - 1)

    @cached_property
    def _carry_overs(self) -> list[list[tuple[Either, Either] | None]]:
        """By far end and span: its far moment over its near one, at its own eccentricity and at the next span's."""
        return [[self._carry_over(n, far) for n in range(len(self._spans))] for far in (0, 1)]

    def _carry_over(self, n: int, far: int) -> tuple[Either, Either] | None:
        if (restraint := self._restraints[far].get(n)) is None:
            return None
        span, steps = self._spans[n], self._steps_at(n, far)
        flexible, stiff = (
            (-_carried(high), -_carried(low)) for low, high in self._springs(n, far, restraint)
        )
        own: Either = flexible, stiff
        if len(span.segments) == 1 and self._to_first_brace(span.segments[0], far):
            own = _each(own, (-0.5, 0.5))  # each brace on the way reverses it, and halves it at least
        elif not span.located:
            own = _each(own, (-1.0, 1.0))
        elif span.k < 1 and not span.ends:
            own = _each(own, (0.0, 1.0))
        # The next span is checked at its own eccentricity, which may be less than that of the loaded joint.
        steps = steps if far else tuple(ShapeChange(_over(1, s.stiffness), 1 / s.reach) for s in steps)
        parts = (_carried(_product(restraint[1], step.stiffness)) * step.reach for step in steps)
        return own, _each(own, (1.0, max((1.0, *(part / -min(flexible + stiff) for part in parts if part)))))

    def _may_be_post(self, span: _Span) -> bool:
        return span is self._spans[-1] and span.k >= FLAGPOLE_K

    def _divided(self, n: int) -> tuple[Either, Either]:
        below, above = self._spans[n : n + 2]
        # Stories that sway alike, as in a moment frame, restrain each other alike.
        alike = below.k > 1 and above.k > 1 and not (below.ends or above.ends or self._may_be_post(above))
        low, high = self._stiffness(n, 0, self._restraints[0].get(n), alike)
        if self._splices.height and (foot := self._steps_at(n, 0)):
            # The shape from further below makes up the foot of this span. At most it is rigid.
            low /= max(step.stiffness for step in foot)
            high /= 1 - (self._splices.height / below.length) ** 3
        upper = self._stiffness(n + 1, 1, self._restraints[1].get(n + 1), alike)
        return _by_stiffness((low, high), upper, self._steps_at(n, 1))

    def _stiffness(self, n: int, far: int, restraint: Range | None, alike: bool = False) -> Range:
        """Per EI, against a moment at the end that is not `far`."""
        span = self._spans[n]
        if span.ends:
            low, high = STIFFNESS[span.ends[far]]
            if span.sways_alone and not (far and span.ends[0] == "fixed" and span is self._spans[-1]):
                low, high = 0.0, 4.0
        elif span.k == 1 or alike:
            low, high = STIFFNESS["pinned"]
        elif span.k < 1:  # a fixed end, or a brace that the row does not place
            low, high = 3.0, 4.0 / span.k if span.k else inf
        else:
            low, high = 1.0 if span.k < FLAGPOLE_K else 0.0, 4.0
        if restraint and low == high:
            low, high = (4 - 4 / (4 + spring) for spring in _hull(*self._springs(n, far, restraint)))
        if len(span.segments) == 1 and (near := self._to_first_brace(span.segments[0], far)):
            return min(low, 3.0) / near[1], 4.0 / near[0] if near[0] else inf
        return low / span.length, high / span.length

    def _to_first_brace(self, i: int, far: int) -> Range | None:
        """How far from the joint a brace within the story stands, at least and at most."""
        segment, mode = self._segments[i], "xy"[self._axis]
        longest, height = segment.member.ly if self._axis else segment.member.lx, segment.height
        if longest >= height:
            return None
        if points := segment.values.get(f"braces_{mode}"):
            gaps = [point if far else height - point for point in points]
            gap = min(gap for gap in gaps if gap > 0)
            return gap, gap
        return (height - (ceil(height / longest - 1e-9) - 1) * longest, longest) if longest else (0.0, height)

    def _within(self, n: int, joint: int) -> Iterator[Share]:
        """A couple between two braces, as on a beam whose ends are each pinned, fixed or in between."""
        span = self._spans[n]
        if not span.located or span.k > 1:
            yield from self._down(n, self._whole(joint))
            if n + 1 < len(self._spans):
                yield from self._along(n + 1, 1, self._whole(joint))
            return
        xi = span.rises[joint + 1 - span.segments.start] / span.length
        named = span.ends or (("fixed", "fixed") if span.k < 1 else ("pinned", "pinned"))
        held = (n > 0 or named[0] == "fixed", n + 1 < len(self._spans) or named[1] == "fixed")
        # The end rotations of the simple span, in ML/EI, and the end moments that undo them.
        a, b = 1 / 6 - (1 - xi) ** 2 / 2, 1 / 3 - (1 - xi**2) / 2
        cases = {(False, False): (0.0, 0.0), (True, False): (-3 * a, 0.0), (False, True): (0.0, -3 * b)}
        cases[True, True] = (2 * b - 4 * a, 2 * a - 4 * b)
        moments = [cases[fixed] for fixed in product({False, held[0]}, {False, held[1]})]
        for m, i in enumerate(span.segments):
            for end, rise in ((BOTTOM, span.rises[m]), (TOP, span.rises[m + 1])):
                t = rise / span.length
                values = [t - (i > joint) + A * (1 - t) + B * t for A, B in moments]
                yield Share(i, end, _both(_hull(values)))
        bottom, top = (_both(_hull(values)) for values in zip(*moments, strict=True))
        if n:
            yield from self._down(n - 1, bottom)
        if n + 1 < len(self._spans):
            yield from self._along(n + 1, 1, top)


@lru_cache(maxsize=1024)
def _by_stiffness(below: Range, above: Range, steps: tuple[ShapeChange, ...]) -> tuple[Either, Either]:
    """The moments just below and just above a braced joint. The diagram jumps there, so their signs differ."""

    def upper(stiffness: float, against: float) -> float:
        return 1.0 if stiffness == inf else stiffness and stiffness / (stiffness + against)

    least = upper(_product(above[0], steps[0].stiffness if steps else 1.0), below[1])
    most = [
        (upper(_product(above[1], s.stiffness), below[0]), s.reach) for s in steps or [ShapeChange(1.0, 1.0)]
    ]
    top, bottom = (1 - max(most)[0], 1 - least), (-max(share * reach for share, reach in most), -least)
    return (((1.0, 1.0), top), ((0.0, 0.0), bottom)) if steps else (_both(top), _both(bottom))


def _both(same: Range) -> Either:
    return same, same


def _each(either: Either, factor: Range) -> Either:
    return _times(either[0], factor), _times(either[1], factor)


def _hull(*ranges: Sequence[float]) -> Range:
    return min(map(min, ranges)), max(map(max, ranges))


def _times(a: Range, b: Range) -> Range:
    corners = (a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1])
    return min(corners), max(corners)


def _product(a: float, b: float) -> float:
    """Nothing times infinity is nothing."""
    return a and b and a * b


def _over(a: float, b: float) -> float:
    return 0.0 if b == inf else a / b


def _carried(spring: float) -> float:
    """The far moment over the near one, by slope-deflection, where a spring of so many EI/L holds the far end."""
    return 0.5 - 1.5 / (3 + spring)


def _to_named_end(span: _Span, far: int, near: Range) -> Range:
    """To the far end: up to half, reversed, where that is fixed, and up to all where it is guided."""
    end = span.ends[far] if span.ends else "pinned"
    half = (0.0, -near[0] / 2, -near[1] / 2)
    return _hull(half, near) if end == "guided" else _hull(half) if end == "fixed" else (0.0, 0.0)
