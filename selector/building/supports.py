"""What holds each column, derived once from all that its rows say. Buckling, moments and splices read it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from selector.building.doubtful import missing_braces, typed_post
from selector.building.lines import lines_of
from selector.building.segment import Segment
from selector.building.unbraced import MODES, LongSpan, Post, long_spans, merged, named_posts


@dataclass(frozen=True)
class Supports:
    """Every level braces every column that passes it, but for its spans. Ranges are positions in Building.segments."""

    lines: tuple[range, ...]
    spans_of: Mapping[range, Sequence[LongSpan]]  # by line
    posts: tuple[Post, ...]

    @cached_property
    def spans(self) -> list[LongSpan]:
        return [span for spans in self.spans_of.values() for span in spans]

    @cached_property
    def members(self) -> list[range]:
        """The runs of segments that buckle together, in any mode. Each must keep one shape."""
        joined = [span.segments for span in self.spans]
        joined += [range(post.support.start, post.segments.stop) for post in self.posts]
        runs: list[range] = []
        for run in sorted(joined, key=lambda run: run.start):
            if runs and run.start < runs[-1].stop:
                run = range(runs[-1].start, max(run.stop, runs.pop().stop))
            runs.append(run)
        return runs

    @cached_property
    def continued(self) -> set[int]:
        """The segments that are one member with the segment above."""
        return {i for run in self.members for i in run[:-1]}


def supports_of(segments: Sequence[Segment], stacks: Sequence[range], as_typed: bool) -> Supports:
    """Where rows can be read two ways, it holds both, unless they are taken `as_typed`."""
    lines, spans, posts = lines_of(segments, stacks), dict[range, list[LongSpan]](), list[Post]()
    for line in lines:
        if len(line) == 1 or not any(segments[i].is_long for i in line):
            continue
        firm = [span for mode in MODES for span in long_spans(segments, line, mode)]
        spans[line] = list(firm)
        for axis, mode in enumerate("xyz"):
            doubtful = [] if as_typed else missing_braces(segments, line, mode, firm)
            if mode != "z":
                if typed := None if as_typed else typed_post(segments, line, axis, firm):
                    posts.append(typed[0])
                    doubtful = merged([*doubtful, *typed[1]])
                posts += named_posts(segments, line, axis, [*firm, *doubtful])
            spans[line] += doubtful
    return Supports(lines, spans, tuple(posts))
