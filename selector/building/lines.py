"""A line is one column from its base to its top: a mark, with any mark that stands wholly on it."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from selector.building.segment import Segment
from selector.errors import InputError, suggestion

Stack = Sequence[Segment]

WALL = "wall"  # in lands_on: a support that is not in the schedule
SHARE_TOLERANCE = 0.011  # thirds may be typed as 0.33
_SHARE = re.compile(r"(.+?)\s*(?:[:=(]|\s)\s*(-?(?:\d+\.?\d*|\.\d+))\s*(%|/\s*[1-9]\d*)?\s*\)?")


def in_lines(stacks: Sequence[Stack]) -> Iterator[Segment]:
    """The segments, with a mark moved to follow the one that it stands on, where the two act together."""
    upper_of = {
        lower: its_uppers[0] for lower, its_uppers in standing_on(stacks).items() if len(its_uppers) == 1
    }
    uppers = set(upper_of.values())
    chains = [_chain(n, upper_of) for n in range(len(stacks)) if n not in uppers]
    together = [c for c in chains if len(c) > 1 and any(s.may_act_with_next for n in c for s in stacks[n])]
    following = {chain[0]: chain for chain in together}
    moved = {n for chain in together for n in chain[1:]}
    for first in (n for n in range(len(stacks)) if n not in moved):
        for n in following.get(first, [first]):
            yield from stacks[n]


def lines_of(segments: Sequence[Segment], stacks: Sequence[range]) -> tuple[range, ...]:
    """Positions in `segments`, which stand as `in_lines` puts them."""
    if not any(segments[stack.start].loading.lands_on for stack in stacks):
        return tuple(stacks)
    uppers = standing_on([segments[stack.start : stack.stop] for stack in stacks])
    lines: list[range] = []
    for n, stack in enumerate(stacks):
        lines.append(range(lines.pop().start, stack.stop) if uppers.get(n - 1) == [n] else stack)
    return tuple(lines)


def standing_on(stacks: Sequence[Stack]) -> dict[int, list[int]]:
    """For each stack, those that land on its top and on nothing else."""
    marks = {stack[0].mark: n for n, stack in enumerate(stacks)}
    has_levels = any(segment.story for stack in stacks for segment in stack)
    uppers_of = defaultdict(list)
    for n, (base, *_) in enumerate(stacks):
        lower = _sole_carrier(base, marks)
        if lower is None or lower == n:
            continue
        top = stacks[lower][-1]
        if (top.story < base.story or not has_levels) and base.count <= top.count:
            uppers_of[lower].append(n)
    return uppers_of


def _sole_carrier(base: Segment, marks: Mapping[str, int]) -> int | None:
    """The stack that takes all of this base's load, if one does."""
    if not base.loading.lands_on:
        return None
    try:
        shares = landing_shares(base.loading.lands_on, marks)
    except InputError:
        return None  # the takedown refuses it, and names the row
    return next((stack for stack, share in shares.items() if math.isclose(share, 1.0)), None)


def landing_shares(text: str, marks: Mapping[str, int]) -> dict[int, float]:
    """From 'B-2', 'B-2; B-3' (equal shares) or 'B-2: 0.6; B-3: 40%': the share of each stack."""
    items = [text] if text in marks else text.split(";" if ";" in text else ",")
    targets = [_target(item.strip(), marks) for item in items if item.strip()]
    given = [share for _, share in targets if share is not None]
    if not targets or (given and not _is_whole(given, len(targets))):
        raise InputError(
            f"the shares in {text!r} must each be above zero and add up to 1, or all be left out."
        )
    total = sum(given) or len(targets)
    shares: dict[int, float] = {}
    for stack, share in targets:
        if stack is not None:
            shares[stack] = shares.get(stack, 0.0) + (share or 1.0) / total
    return shares


def _is_whole(shares: Sequence[float], targets: int) -> bool:
    return len(shares) == targets and min(shares) > 0 and abs(sum(shares) - 1) <= SHARE_TOLERANCE


def _target(item: str, marks: Mapping[str, int]) -> tuple[int | None, float | None]:
    """From 'B-3' or 'B-3: 40%': the stack, or None for a wall, and its share if one is given."""
    mark, share = item, None
    match = _SHARE.fullmatch(item)
    if match and _stack_named(item, marks) is None:
        mark, number, divisor = match.groups()
        share = float(number)
        if divisor:
            share /= 100 if divisor == "%" else float(divisor.removeprefix("/"))
    stack = _stack_named(mark, marks)
    if stack is None and mark.casefold() != WALL:
        raise InputError(
            f"{mark!r} is not a mark of this schedule.{suggestion(mark, marks)}"
            f" Write B-2, or B-2: 0.6; B-3: 0.4, with '{WALL}' for any other support."
        )
    return stack, share


def _stack_named(mark: str, marks: Mapping[str, int]) -> int | None:
    if mark in marks:
        return marks[mark]
    alike = [number for name, number in marks.items() if name.casefold() == mark.casefold()]
    return alike[0] if len(alike) == 1 else None


def _chain(first: int, upper_of: Mapping[int, int]) -> list[int]:
    chain = [first]
    while chain[-1] in upper_of:
        chain.append(upper_of[chain[-1]])
    return chain
