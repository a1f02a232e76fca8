"""A line is one column from its base to its top: a mark, with any mark that stands wholly on it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from selector.building.segment import Segment

Stack = Sequence[Segment]

_WHOLE_SHARE = re.compile(r"\s*[:=( ]\s*(1(\.0*)?|100 ?%)\s*\)?$")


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
    numbers = {stack[0].mark.casefold(): n for n, stack in enumerate(stacks)}
    numbers |= {stack[0].mark: n for n, stack in enumerate(stacks)}
    has_levels = any(segment.story for stack in stacks for segment in stack)
    uppers_of = defaultdict(list)
    for n, (base, *_) in enumerate(stacks):
        typed = (base.loading.lands_on or "").strip()
        names = (typed, typed.casefold(), _WHOLE_SHARE.sub("", typed).casefold()) if typed else ()
        if (lower := next((numbers[name] for name in names if name in numbers), n)) != n:
            top = stacks[lower][-1]
            if (top.story < base.story or not has_levels) and base.count <= top.count:
                uppers_of[lower].append(n)
    return uppers_of


def _chain(first: int, upper_of: Mapping[int, int]) -> list[int]:
    chain = [first]
    while chain[-1] in upper_of:
        chain.append(upper_of[chain[-1]])
    return chain
