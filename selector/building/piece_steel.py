"""One piece is rolled from one steel, whatever its rows say one by one."""

from collections.abc import Sequence
from dataclasses import replace

from selector.building.building import Building
from selector.building.pieces import Piece
from selector.errors import listed


def one_steel(building: Building, pieces: Sequence[Piece]) -> Building:
    """The building with each segment held to the weakest steel that it may be made of.

    That is any steel of its piece, where a blank is the default steel, and one that its mark gives on a single
    row. A stronger steel never spreads, because the splices on site need not be those of the rules.
    Where no mark mixes steels, the result is `building` itself.
    """
    steels = [(segment.member.fy, segment.member.grade) for segment in building.segments]
    if len(set(steels)) < 2:
        return building
    given = [[steels[i] for i in stack if any(steels[i])] for stack in building.stacks]
    segments, mixed = list(building.segments), dict[str, None]()
    for piece in pieces:
        once = given[piece.stack] if len(given[piece.stack]) == 1 else []
        possible = dict.fromkeys([*(steels[i] for i in piece.segments), *once])
        for i in piece.segments if len(possible) > 1 else ():
            others = tuple(steel for steel in possible if steel != steels[i])
            segments[i] = replace(segments[i], member=replace(segments[i].member, other_steels=others))
            mixed[segments[i].mark] = None
    if not mixed:
        return building
    warning = (
        f"In {listed(list(mixed))}, a steel is given on one row only, or differs within a piece."
        " One piece has one steel, so the weaker is used there, with a blank as the default steel."
        " Give the steel on every row, and splice where it changes."
    )
    return replace(building, segments=tuple(segments), warnings=(*building.warnings, warning))
