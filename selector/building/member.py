"""What a row says of its segment as a compression member: bracing, end conditions and steel."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Any

from selector.building.ends import BASE_G, SWAYING, Ends, k_of_ends, parse_ends
from selector.building.rows import Column, Row, problem
from selector.errors import Fault, InputError
from selector.rules.steels import checked_fy, parse_grades
from selector.rules.strength_rules import ANGLE_METHODS, CONNECTOR_TYPES, LEGS, one_of

SLACK = 1.0  # ft: lengths are rounded, and measured to centre lines or to a plate below the floor
_SWAY = dict.fromkeys(("yes", "true", "on", "1", "sway", "uninhibited", "unbraced"), True) | dict.fromkeys(
    ("no", "false", "off", "0", "braced", "inhibited"), False
)


def _about(axis: str) -> tuple[Column, ...]:
    what = "twisting" if axis == "z" else f"buckling about {axis}"
    return (
        Column(
            f"lc{axis}", "length", f"Effective length for {what}.", (f"kl{axis}", f"k{axis}l{axis}"), "zero"
        ),
        Column(f"k{axis}", "number", f"K factor for {what}.", least="positive"),
        Column(f"l{axis}", "length", f"Unbraced length for {what}.", least="zero"),
        Column(
            f"braces_{axis}", "lengths", f"Heights above the bottom of braces against {what}.", least="zero"
        ),
    )


def _joints(axis: str) -> tuple[Column, ...]:
    return (
        Column(
            f"ends_{axis}", "text", f"End conditions about {axis}, bottom first: fixed-pinned and the like."
        ),
        Column(f"sway_{axis}", "text", f"Whether the frame sways about {axis}: yes or no."),
        Column(f"ga_{axis}", "number", f"G at the top, about {axis}.", (f"g_top_{axis}",), "zero"),
        Column(f"gb_{axis}", "number", f"G at the bottom, about {axis}.", (f"g_bottom_{axis}",), "zero"),
        Column(f"base_{axis}", "text", f"The base about {axis}: pinned (G = 10) or fixed (G = 1)."),
        Column(
            f"girders_{axis}", "text", f"Girders that restrain the top about {axis}: W18X50@20; W18X50@30."
        ),
        Column(f"girders_bottom_{axis}", "text", f"Girders that restrain the bottom about {axis}."),
    )


MEMBER_COLUMNS = (
    Column("lc", "length", "Effective length for all three axes.", ("kl", "effective length"), "zero"),
    Column("k", "number", "K factor about x and y.", ("k factor",), "positive"),
    Column("ends", "text", "End conditions about x and y.", ("end conditions",)),
    *(column for axis in "xyz" for column in _about(axis)),
    Column("lb", "length", "Unbraced length for lateral-torsional buckling.", least="zero"),
    *(column for axis in "xy" for column in _joints(axis)),
    Column("fy", "stress", "Yield stress.", ("yield stress",), "positive"),
    Column("grade", "text", "Steel grade by name: A992, A500-C.", ("steel grade",)),
    Column("connectors", "whole", "Intermediate connectors of a built-up member.", least="zero"),
    Column("connector_type", "text", f"One of {', '.join(CONNECTOR_TYPES)}."),
    Column("angle_method", "text", f"How a single angle is loaded: {', '.join(ANGLE_METHODS)}."),
    Column("connected_leg", "text", "The leg through which a single angle is loaded: long or short."),
)


@dataclass(frozen=True, slots=True)
class Joints:
    """The joints at a column's ends, for the alignment charts. Each is G, or girders as typed."""

    sway: bool
    top: float | str | None  # None: the row above or below may say
    bottom: float | str | None


@dataclass(frozen=True, slots=True)
class Member:
    """Hashable, so that the grid evaluates each distinct member once. Lengths in feet."""

    lx: float  # unbraced
    ly: float
    lcx: float  # effective, with the recommended K; about an axis with a frame, still to be multiplied by K
    lcy: float
    lcz: float
    fy: float | None = None
    lb: float = 0.0  # the longest length that is unbraced against lateral movement or twist
    length: float = 0.0  # end to end
    theoretical: tuple[float, float] | None = None  # lcx and lcy with the theoretical K of the ends
    lcz_follows: bool = False  # lcz is lcy, whatever K that takes
    frames: tuple[Joints | None, Joints | None] = (None, None)
    ends: tuple[Ends | None, Ends | None] = (None, None)  # about x and y, where the row names ideal ends
    # None leaves these to the rules.
    grade: tuple[str, ...] | None = None
    # Fy and grade of the other rows of its piece: the weakest holds.
    other_steels: tuple[tuple[float | None, tuple[str, ...] | None], ...] = ()
    connectors: int | None = None
    connector_type: str | None = None
    angle_method: str | None = None
    connected_leg: str | None = None

    def sways_alone(self, axis: int) -> bool:
        """Whether the row names a free or guided end about this axis."""
        return not SWAYING.isdisjoint(self.ends[axis] or ())


_DETAILS: dict[str, Callable[[Any], Any]] = {
    "fy": checked_fy,
    "grade": parse_grades,
    "connectors": int,
    "connector_type": one_of(*CONNECTOR_TYPES),
    "angle_method": one_of(*ANGLE_METHODS),
    "connected_leg": one_of(*LEGS),
}
_NAMES = frozenset(column.name for column in MEMBER_COLUMNS)


def read_member(row: Row, height: float, problems: list[Fault]) -> Member:
    """The member that a row describes. Contradictions are added to `problems`."""
    if _NAMES.isdisjoint(row.values):
        return _pinned(height)
    cells = _Cells(row, height, problems)
    x, y = _axis(cells, "x"), _axis(cells, "y")
    values = row.values
    cells.at_most_one("lcz", "kz")
    cells.at_most_one("fy", "grade")
    follows = not cells.given("lcz", "kz", "lz", "braces_z")
    lz = y.unbraced if follows else max(_spans(cells, "z"))
    lcz = y.effective if follows else values.get("lcz", values.get("kz", 1.0) * lz)
    if follows and "lc" in values:
        follows, lcz = False, values["lc"]
    # An effective length beyond the height, given alone, may stand for a missing brace as well as for K.
    lb = max(
        y.unbraced if cells.given("ly", "braces_y") else max(height, values.get("lcy", values.get("lc", 0))),
        lz if cells.given("lz", "braces_z") else max(lz, values.get("lcz", 0)),
    )
    details = {name: cells.parsed(name, parse) for name, parse in _DETAILS.items()}
    return Member(
        x.unbraced,
        y.unbraced,
        x.effective,
        y.effective,
        lcz,
        lb=values.get("lb", lb),
        length=height,
        theoretical=(x.theoretical, y.theoretical),
        lcz_follows=follows,
        frames=(x.frame, y.frame),
        ends=(x.ends, y.ends),
        **details,
    )


@lru_cache(maxsize=256)
def _pinned(height: float) -> Member:
    """Most rows are this, and one object for each height is quick to look up."""
    return Member(height, height, height, height, height, lb=height, length=height, lcz_follows=True)


@dataclass(frozen=True)
class _Cells:
    row: Row
    height: float
    problems: list[Fault]

    def given(self, *names: str) -> list[str]:
        return [name for name in names if name in self.row.values]

    def complain(self, name: str, message: str) -> None:
        if (text := problem(self.row.number, name, message)) not in self.problems[-4:]:
            self.problems.append(text)

    def at_most_one(self, *names: str) -> None:
        if len(given := self.given(*names)) > 1:
            self.complain(given[1], f"cannot stand together with {given[0]}. Keep one of them.")

    def parsed(self, name: str, parse: Callable[[Any], Any]) -> Any:
        try:
            return parse(self.row.values[name]) if name in self.row.values else None
        except InputError as error:
            self.complain(name, str(error))
            return None


@dataclass(frozen=True)
class _Axis:
    unbraced: float
    effective: float
    theoretical: float
    frame: Joints | None = None
    ends: Ends | None = None


def _axis(cells: _Cells, axis: str) -> _Axis:
    values, spans = cells.row.values, _spans(cells, axis)
    longest = max(spans)
    chart = cells.given(
        *(f"{name}_{axis}" for name in ("ga", "gb", "base", "girders", "girders_bottom", "sway"))
    )
    # What is said of one axis overrules what is said of all.
    ways = cells.given(f"lc{axis}", f"k{axis}", f"ends_{axis}", *chart[:1]) or cells.given("lc", "k", "ends")
    cells.at_most_one(*ways)
    if not ways:
        return _Axis(longest, longest, longest)
    way = ways[0]
    if way in chart:
        cells.at_most_one(f"braces_{axis}", way)
        return _Axis(longest, longest, longest, _frame(cells, axis))
    if not way.startswith("ends"):
        effective = values[way] * (1.0 if way.startswith("lc") else longest)
        return _Axis(longest, effective, effective)
    bottom, top = cells.parsed(way, parse_ends) or ("pinned", "pinned")
    if len(spans) > 1 and {bottom, top} & SWAYING:
        cells.complain(way, f"no ideal K holds for an end that sways beyond a brace. Give lc{axis} instead.")
        return _Axis(longest, longest, longest)
    # A brace holds the column in place and lets it turn.
    supports = [bottom, *["pinned"] * (len(spans) - 1), top]
    factors = [k_of_ends(*pair) for pair in pairwise(supports)]
    theoretical, recommended = (
        max(k[which] * span for k, span in zip(factors, spans, strict=True)) for which in (0, 1)
    )
    return _Axis(longest, recommended, theoretical, ends=(bottom, top))


def _spans(cells: _Cells, axis: str) -> list[float]:
    """The unbraced lengths from the bottom up."""
    name = f"braces_{axis}"
    cells.at_most_one(f"l{axis}", name)
    if name not in cells.row.values:
        return [cells.row.values.get(f"l{axis}", cells.height)]
    points = cells.row.values[name]
    if not all(0 <= point <= cells.height * (1 + 1e-9) for point in points):
        cells.complain(
            name,
            f"a brace lies outside the length of {cells.height:g} ft. Measure from this segment's bottom.",
        )
        return [cells.height]
    return [upper - lower for lower, upper in pairwise(sorted({0.0, *points, cells.height}))] or [0.0]


def _frame(cells: _Cells, axis: str) -> Joints:
    get = cells.row.values.get
    cells.at_most_one(f"ga_{axis}", f"girders_{axis}")
    cells.at_most_one(f"gb_{axis}", f"base_{axis}", f"girders_bottom_{axis}")
    sway = _SWAY.get(str(get(f"sway_{axis}")).strip().lower())
    if sway is None:
        cells.complain(
            f"sway_{axis}", "the alignment charts must know whether the frame sways. Give yes or no."
        )
    base = cells.parsed(f"base_{axis}", one_of(*BASE_G))
    bottom = BASE_G[base] if base else get(f"gb_{axis}", get(f"girders_bottom_{axis}"))
    return Joints(sway is not False, get(f"ga_{axis}", get(f"girders_{axis}")), bottom)
