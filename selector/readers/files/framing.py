"""Which way a model's beams, braces, floors, walls and supports hold each of its joints in plan."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, pairwise
from typing import NamedTuple

from selector.building.etabs_model import BOTH_WAYS, Holds, Point, is_held, plan_direction

_TOUCH = 0.05  # ft: what is this near a joint meets it
_STEEP = math.sin(math.radians(15))  # a member or an area nearer than this to the vertical is upright
# Points around a joint. None lies on a grid line or a diagonal, as the edges of areas do.
_AROUND = [(_TOUCH * math.cos(a), _TOUCH * math.sin(a)) for a in (math.pi * (i + 0.5) / 8 for i in range(16))]

Line = tuple[Point, Point]
Held = defaultdict[Point, set[float]]


@dataclass
class Framing:
    """What a model draws. Directions are in degrees from global X."""

    elevations: Sequence[float]  # of the stories, from the base at zero
    columns: list[Line]
    members: list[Line] = field(default_factory=list)  # beams and braces
    areas: list[Sequence[Point]] = field(default_factory=list)  # floors and walls
    openings: list[Sequence[Point]] = field(default_factory=list)
    diaphragm_areas: list[Sequence[Point]] = field(default_factory=list)  # that have no section
    diaphragm_joints: set[Point] = field(default_factory=set)
    disconnected: set[Point] = field(default_factory=set)  # from any diaphragm
    supports: list[tuple[Point, float]] = field(default_factory=list)  # restraints and springs
    has_fixed_support: bool = False
    left_out: Sequence[float] = ()  # the direction that the analysis of a plane frame lacks


class _Tie(NamedTuple):
    """A member or a wall: its joints move together in its direction."""

    direction: float
    joints: Sequence[Point]


class _Joints:
    """Sorted by elevation, then x, then y, so that a member or an area visits only those near it."""

    def __init__(self, points: Iterable[Point]) -> None:
        self._ys: dict[float, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
        for x, y, z in sorted(set(points)):
            self._ys[z][x].append(y)
        self._xs = {z: list(lines) for z, lines in self._ys.items()}
        self._zs = sorted(self._ys)

    def near(self, corners: Sequence[Point]) -> Iterator[Point]:
        """Those in the box around these corners."""
        box = [(min(values) - _TOUCH, max(values) + _TOUCH) for values in zip(*corners, strict=True)]

        def within(values: list[float], axis: int) -> list[float]:
            return values[bisect_left(values, box[axis][0]) : bisect_right(values, box[axis][1])]

        for z in within(self._zs, 2):
            for x in within(self._xs[z], 0):
                yield from ((x, y, z) for y in within(self._ys[z][x], 1))

    def along(self, line: Line) -> list[Point]:
        return [joint for joint in self.near(line) if joint in line or _distance(joint, line) <= _TOUCH]


def _distance(point: Point, line: Line) -> float:
    start, end = line
    step = [b - a for a, b in zip(start, end, strict=True)]
    reach = sum((p - a) * d for p, a, d in zip(point, start, step, strict=True))
    share = reach / (sum(d * d for d in step) or 1.0)
    return math.dist(point, [a + share * d for a, d in zip(start, step, strict=True)])


class _Area:
    """A flat polygon. It is seen from above, or a wall from its side."""

    def __init__(self, corners: Sequence[Point]) -> None:
        self.corners = corners
        edges = list(pairwise((*corners, corners[0])))
        normal = [sum((a[i] - b[i]) * (a[j] + b[j]) for a, b in edges) for i, j in ((1, 2), (2, 0), (0, 1))]
        size = math.hypot(*normal) or 1.0
        self._normal = nx, ny, nz = [part / size for part in normal]
        self.is_wall = abs(nz) < _STEEP
        self.direction = math.degrees(math.atan2(nx, -ny)) % 180
        self.view = (int(abs(nx) > abs(ny)), 2) if self.is_wall else (0, 1)
        self._edges = [[end[axis] for end in edge for axis in self.view] for edge in edges]

    def in_plane(self, joints: _Joints) -> Iterator[Point]:
        for joint in joints.near(self.corners) if any(self._normal) else ():
            offsets = (n * (a - b) for n, a, b in zip(self._normal, joint, self.corners[0], strict=True))
            if joint in self.corners or abs(sum(offsets)) <= _TOUCH:
                yield joint

    def reaches(self, joint: Point, openings: Sequence["_Area"]) -> bool:
        """Whether any of it is left beside the joint, once the openings are cut."""
        holes = [opening for opening in openings if opening.view == self.view]
        if not holes and joint in self.corners:
            return True
        around = ((joint[self.view[0]] + du, joint[self.view[1]] + dv) for du, dv in _AROUND)
        return any(self._covers(*at) and not any(hole._covers(*at) for hole in holes) for at in around)

    def _covers(self, u: float, v: float) -> bool:
        """A ray from a point inside crosses an odd number of edges."""
        crossings = (
            u < u1 + (u2 - u1) * (v - v1) / (v2 - v1)
            for u1, v1, u2, v2 in self._edges
            if (v1 > v) != (v2 > v)
        )
        return sum(crossings) % 2 == 1


def find_holds(framing: Framing) -> Holds | None:
    """None for a model of columns alone, held only at their feet, which says nothing of bracing."""
    if not _shows_bracing(framing):
        return None
    drawn = chain(framing.columns, framing.members, framing.areas, framing.diaphragm_areas)
    points = {*chain.from_iterable(drawn), *framing.diaphragm_joints, *(at for at, _ in framing.supports)}
    joints = _Joints(points)
    on_floors, walls = _floors_and_walls(framing, joints)
    held: Held = defaultdict(set)
    for joint in on_floors | {point for point in points if point[2] <= 0}:
        held[joint].update(BOTH_WAYS)
    for joint, direction in framing.supports:
        held[joint].add(direction)
    members = [
        _Tie(plan_direction(*line), joints.along(line)) for line in framing.members if not _is_upright(line)
    ]

    is_cut_out = False
    left_out: Sequence[float] = ()
    if all(z <= 0 for _, _, z in on_floors):
        is_cut_out = _hold_without_floors(framing, joints, members, walls, held)
        left_out = framing.left_out
    _follow([*members, *walls], held)
    directions = {joint: (*its, *left_out) for joint, its in held.items() if its}
    return Holds(directions, is_cut_out, is_plane=bool(left_out))


def _shows_bracing(framing: Framing) -> bool:
    if framing.members or framing.areas or framing.diaphragm_areas or framing.diaphragm_joints:
        return True
    tops = {max(line, key=lambda point: point[2]) for line in framing.columns}
    return any(at in tops for at, _ in framing.supports)


def _is_upright(line: Line) -> bool:
    return math.dist(line[0][:2], line[1][:2]) <= _STEEP * math.dist(*line)


def _hold_without_floors(
    framing: Framing, joints: _Joints, members: Sequence[_Tie], walls: Sequence[_Tie], held: Held
) -> bool:
    """Let the beams stand for the floors. Gives whether the model is cut out of a larger building."""
    on_columns = {joint for line in framing.columns for joint in joints.along(line)}
    on_walls = {joint for wall in walls for joint in wall.joints}
    spanning = _without_stubs(members, {*on_columns, *held, *on_walls})
    # Such a model cannot stand as it is drawn, so its beams run on to a building that it leaves out.
    is_cut_out = not (spanning or walls or framing.has_fixed_support)
    framed = on_columns if is_cut_out else _framed(spanning, on_columns, framing.elevations)
    for member in members if is_cut_out else spanning:
        for joint in framed.intersection(member.joints):
            held[joint].add(member.direction)
    return is_cut_out


def _floors_and_walls(framing: Framing, joints: _Joints) -> tuple[set[Point], list[_Tie]]:
    """The joints on a floor or in a diaphragm, and the walls."""
    openings = defaultdict(list)
    for opening in map(_Area, framing.openings):
        for joint in opening.in_plane(joints):
            openings[joint].append(opening)

    def reached(area: _Area) -> list[Point]:
        return [joint for joint in area.in_plane(joints) if area.reaches(joint, openings.get(joint, ()))]

    on_floors, walls = set(framing.diaphragm_joints), []
    for area in map(_Area, framing.areas):
        if area.is_wall:
            walls.append(_Tie(area.direction, reached(area)))
        else:
            on_floors.update(reached(area))
    for area in map(_Area, framing.diaphragm_areas):
        if not area.is_wall:
            on_floors.update(set(reached(area)) - framing.disconnected)
    return on_floors, walls


def _ties_at(ties: Sequence[_Tie]) -> Mapping[Point, set[int]]:
    by_joint = defaultdict(set)
    for i, tie in enumerate(ties):
        for joint in tie.joints:
            by_joint[joint].add(i)
    return by_joint


def _follow(ties: Sequence[_Tie], held: Held) -> None:
    """A tie that is held along its direction at one joint holds all its joints so."""
    ties_at, waiting = _ties_at(ties), list(held)
    while waiting:
        start = waiting.pop()
        for i in [i for i in ties_at[start] if is_held(held[start], ties[i].direction)]:
            for joint in ties[i].joints:
                ties_at[joint].discard(i)
                held[joint].add(ties[i].direction)
                waiting.append(joint)


def _without_stubs(members: Sequence[_Tie], supports: set[Point]) -> list[_Tie]:
    """A stub has at most one joint on a support or on a member that is no stub."""
    ties_at, kept = _ties_at(members), dict(enumerate(members))
    waiting = list(kept)
    while waiting:
        i = waiting.pop()
        if i in kept and sum(joint in supports or len(ties_at[joint]) > 1 for joint in kept[i].joints) < 2:
            for joint in kept.pop(i).joints:
                ties_at[joint].discard(i)
                waiting += ties_at[joint]
    return list(kept.values())


def _connected(members: Sequence[_Tie]) -> dict[Point, int]:
    """A number for each joint, which is the same for those that members join."""
    ties_at, parts = _ties_at(members), dict[Point, int]()
    for number, member in enumerate(members):
        waiting = list(member.joints)
        while waiting:
            if (joint := waiting.pop()) not in parts:
                parts[joint] = number
                waiting += [other for i in ties_at[joint] for other in members[i].joints]
    return parts


def _framed(members: Sequence[_Tie], on_columns: set[Point], elevations: Sequence[float]) -> set[Point]:
    """The joints of a model without floors whose framing stands for a floor.

    It joins most of its story's columns. A much smaller frame beside it only ties a few columns together.
    """
    frame_of = _connected(members)
    story_of = {joint: bisect_left(elevations, joint[2] - _TOUCH) for joint in (*frame_of, *on_columns)}
    standing = Counter(story for story, _ in {(story_of[joint], joint[:2]) for joint in on_columns})
    sizes: dict[int, Counter[int]] = defaultdict(Counter)  # the columns of each frame, by story
    for story, frame, _ in {(story_of[j], frame_of[j], j[:2]) for j in on_columns if j in frame_of}:
        sizes[story][frame] += 1
    floors: set[tuple[int, int]] = set()
    for story, its in sizes.items():
        least = max(1, max(its.values()) / 2)
        main = [frame for frame, size in its.items() if size > least]
        if sum(its[frame] for frame in main) > standing[story] / 2:
            floors.update((story, frame) for frame in main)
    return {joint for joint, frame in frame_of.items() if (story_of[joint], frame) in floors}
