"""Where the splices fall, and so which segments ship as one piece."""

from bisect import bisect_left
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from selector.building.building import Building
from selector.errors import InputError, listed, suggestion
from selector.rules.settings import Rules
from selector.units import quantity_text

LENGTH_TOLERANCE = 1e-9  # ft: sums of heights carry rounding
Outline = tuple[tuple[tuple[int, float], ...], ...]  # piece by piece, each segment's story and height


@dataclass(frozen=True, slots=True)
class Piece:
    """The segments between two splices."""

    stack: int  # index into Building.stacks
    tier: int  # between the building's splice levels, 0 at the base
    segments: range  # positions in Building.segments
    length: float  # as shipped, from splice to splice
    count: int
    spliced_below: bool
    spliced_above: bool  # with a splice height, the piece then reaches into segment `segments.stop`


def split_into_pieces(
    building: Building, rules: Rules, shapes: Sequence[str] | None = None
) -> tuple[Piece, ...]:
    """Pieces stack by stack, each from base to top. Given each segment's shape, a change is a splice too."""
    tiers, barred = _tiers(building, rules), _barred(building, rules)
    segments = building.segments
    pieces = []
    for number, stack in enumerate(building.stacks):
        starts = _moved(_asked(building, tiers, stack), stack, barred)
        if shapes:
            starts |= {i for i in stack[1:] if shapes[i] != shapes[i - 1]}
        for start, stop in pairwise((stack.start, *sorted(starts), stack.stop)):
            for span in _shippable(range(start, stop), stack, building, rules, barred):
                below, above = span.start > stack.start, span.stop < stack.stop
                if below and rules.splice_height >= segments[span.start].height:
                    height = quantity_text(segments[span.start].height, "length", rules.units)
                    raise InputError(
                        f"--splice-height must be under the {height} height of {segments[span.start].name}."
                    )
                tier, length = tiers[segments[span.start].story], _length(span, stack, building, rules)
                pieces.append(Piece(number, tier, span, length, segments[span.start].count, below, above))
    return tuple(pieces)


def moved_splices(building: Building, rules: Rules) -> tuple[str, ...]:
    """A warning that names the splices which could not stay where the rules put them."""
    if not building.supports.members or not (barred := _barred(replace(building, as_typed=True), rules)):
        return ()
    tiers, segments, moves = _tiers(building, rules), building.segments, []
    for stack in building.stacks:
        asked = _asked(building, tiers, stack)
        if gone := sorted(asked & barred):
            before, after = (
                ", ".join(segments[i - 1].level for i in starts)
                for starts in (gone, sorted(_moved(asked, stack, barred) - asked))
            )
            moves.append(f"{segments[stack.start].mark} from {before} to {after or 'none'}")
    lead = "A column keeps one shape over an unbraced length, and under a post that sways. Splices were moved"
    cure = (
        "If a level does brace it, give the story's height as lx and ly, and a longer length as lcx and lcy."
    )
    return (f"{lead}: {listed(moves)}. {cure}",) if moves else ()


def piece_name(piece: Piece, building: Building) -> str:
    lowest, highest = building.segments[piece.segments[0]], building.segments[piece.segments[-1]]
    joining = "and" if len(piece.segments) == 2 else "through"
    return lowest.name if lowest is highest else f"{lowest.name} {joining} {highest.level}"


def outline_of(building: Building, stack: Iterable[Piece]) -> Outline:
    """A stack's levels, heights and splices. Stacks of one outline that have the same shapes are one type."""
    pieces = (building.segments[piece.segments.start : piece.segments.stop] for piece in stack)
    return tuple(tuple((segment.story, round(segment.height, 6)) for segment in piece) for piece in pieces)


def too_long(piece: Piece, rules: Rules) -> bool:
    return rules.max_piece_length is not None and piece.length > rules.max_piece_length + LENGTH_TOLERANCE


def _tiers(building: Building, rules: Rules) -> list[int]:
    """The tier of each story."""
    stories = range(len(building.levels))
    if rules.splice_at is None:
        return [story // rules.splice_every for story in stories]
    story_of = {level.casefold(): story for story, level in enumerate(building.levels)}
    for level in rules.splice_at:
        if level.casefold() not in story_of:
            raise InputError(
                f"--splice-at: {building.source} has no level {level!r}.{suggestion(level, building.levels)}"
                f" Its levels are {', '.join(building.levels)}."
            )
    splices = sorted({story_of[level.casefold()] for level in rules.splice_at})
    return [bisect_left(splices, story) for story in stories]


def _asked(building: Building, tiers: Sequence[int], stack: range) -> set[int]:
    """The segments at whose bottom the rules put a splice."""
    segments = building.segments
    return {i for i in stack[1:] if tiers[segments[i].story] != tiers[segments[i - 1].story]}


def _barred(building: Building, rules: Rules) -> set[int]:
    """The segments that cannot start a piece, since the splice would lie inside one member."""
    return {i for run in building.supports.members for i in run[0 if rules.splice_height else 1 :]}


def _moved(starts: set[int], stack: range, barred: set[int]) -> set[int]:
    """Each barred splice goes to the nearest level above that can take one more, or else to the nearest below."""
    kept = starts - barred
    for i in sorted(starts & barred):
        for side in (range(i, stack.stop), range(i, stack.start, -1)):
            nearest = next((j for j in side if j not in barred), None)
            if nearest is not None and nearest not in kept:
                kept.add(nearest)
                break
    return kept


def _length(span: range, stack: range, building: Building, rules: Rules) -> float:
    shift = (span.stop < stack.stop) - (span.start > stack.start)
    return sum(building.segments[i].height for i in span) + shift * rules.splice_height


def _shippable(
    span: range, stack: range, building: Building, rules: Rules, barred: Container[int]
) -> Iterator[range]:
    """Cut `span` from its base into the longest pieces that can ship. One story or one member is never cut."""
    start = span.start
    if rules.max_piece_length is not None:
        longest = rules.max_piece_length + LENGTH_TOLERANCE
        for i, following in pairwise((*(i for i in span[1:] if i not in barred), span.stop)):
            if _length(range(start, following), stack, building, rules) > longest:
                yield range(start, i)
                start = i
    yield range(start, span.stop)
