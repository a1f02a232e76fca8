"""A column that the model divides into several members is one segment, unbraced at the joints between them."""

from collections.abc import Sequence
from itertools import pairwise

from selector.errors import InputError
from selector.readers.exports.analysis import Frame
from selector.readers.stacks.heights import TOLERANCE


def chain(frames: Sequence[Frame]) -> list[int] | None:
    """Their order, if each starts at the joint where the one before it ends."""
    starts = {frame.joints[0]: i for i, frame in enumerate(frames) if frame.joints}
    ends = {i: frame.joints[1] for i, frame in enumerate(frames) if frame.joints}
    order = [starts.pop(joint) for joint in starts.keys() - set(ends.values())]
    if len(order) != 1:
        return None
    while ends[order[-1]] in starts:
        order.append(starts.pop(ends[order[-1]]))
    return order if len(order) == len(frames) else None


def fits_in_one(frames: Sequence[Frame], heights: Sequence[float]) -> bool:
    """Whether the stations show that each height is that of the whole column, and not the member's own."""
    clear = [frame.clear_length for frame in frames]
    return all(clear) and len(set(heights)) == 1 and sum(clear) <= heights[0] + TOLERANCE


def joined(frames: Sequence[Frame], heights: Sequence[float]) -> tuple[Frame, float]:
    """One frame with all their stations, and its length."""
    whole = fits_in_one(frames, heights)
    lengths = [frame.clear_length for frame in frames] if whole else heights
    order = chain(frames)
    column = Frame(min(frame.row for frame in frames), peaks_only=any(f.peaks_only for f in frames))
    if order is None and all(frame.joints for frame in frames):
        if len({joint for frame in frames for joint in frame.joints or ()}) != len(frames) + 1:
            raise InputError("do not join end to end. Give each column a mark or a level of its own.")
        column.peaks_only = True  # some are drawn downward, and so have other signs
    # A wrong order breaks the moment diagram, whose peak then counts all along it.
    listed = list(range(len(frames)))
    order = order or min(listed, listed[::-1], key=lambda each: _jumps([frames[i] for i in each]))
    start = 0.0
    for i in order:
        for case in frames[i].cases:
            for step, stations in frames[i].along(case, lengths[i]).items():
                column.cases[case][step] += [station._replace(at=start + station.at) for station in stations]
        start += lengths[i]
    return column, heights[0] if whole else sum(heights)


def _jumps(frames: Sequence[Frame]) -> float:
    """By how much the moments differ across the joints, in this order."""
    total = 0.0
    for lower, upper in pairwise(frames):
        for case in lower.cases.keys() & upper.cases.keys():
            for step in lower.cases[case].keys() & upper.cases[case].keys():
                below = max(lower.cases[case][step], key=lambda station: station.at)
                above = min(upper.cases[case][step], key=lambda station: station.at)
                total += abs(below.mx - above.mx) + abs(below.my - above.my)
    return total
