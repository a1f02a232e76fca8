"""A column that the model divides into several members is one segment, unbraced at the joints between them."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from selector.readers.exports.analysis import Frame
from selector.readers.stacks.heights import TOLERANCE

Rows = Sequence[Mapping[str, Any]]  # the schedule columns of each member


def _chain(frames: Sequence[Frame]) -> list[int] | None:
    """Their order, if each starts at the joint where the one before it ends."""
    starts = {frame.joints[0]: i for i, frame in enumerate(frames) if frame.joints}
    ends = {i: frame.joints[1] for i, frame in enumerate(frames) if frame.joints}
    order = [starts.pop(joint) for joint in starts.keys() - set(ends.values())]
    if len(order) != 1:
        return None
    while ends[order[-1]] in starts:
        order.append(starts.pop(ends[order[-1]]))
    return order if len(order) == len(frames) else None


def _fits_in_one(frames: Sequence[Frame], rows: Rows) -> bool:
    """Whether the stations show that each height is that of the whole column, and not the member's own."""
    clear, heights = [frame.clear_length for frame in frames], {row["height"] for row in rows}
    return all(clear) and len(heights) == 1 and sum(clear) <= heights.pop() + TOLERANCE


def _differing(rows: Rows) -> list[str]:
    columns = dict.fromkeys(column for row in rows for column in row)
    return [column for column in columns if len({row[column] for row in rows if column in row}) > 1]


def why_not_one(frames: Sequence[Frame], rows: Rows) -> str:
    """The end of a sentence on members that cannot be joined, or ''."""
    if not any("frame" in row for row in rows) and not _chain(frames) and not _fits_in_one(frames, rows):
        return "seem to be separate columns. Tell them apart with --frames."
    if differing := [column for column in _differing(rows) if column not in ("frame", "height", "shape")]:
        return f"are one segment, but differ in {differing[0]}. Give it once, for the whole column."
    joints = {joint for frame in frames for joint in frame.joints or ()}
    if all(frame.joints for frame in frames) and not _chain(frames) and len(joints) != len(frames) + 1:
        return "do not join end to end. Give each column a mark or a level of its own."
    return ""


def joined(frames: Sequence[Frame], rows: Rows) -> tuple[Frame, dict[str, Any]]:
    """One frame with all their stations, and the schedule columns that they share."""
    whole = _fits_in_one(frames, rows)
    lengths = [frame.clear_length for frame in frames] if whole else [row["height"] for row in rows]
    order = _chain(frames)
    column = Frame(min(frame.row for frame in frames), peaks_only=any(f.peaks_only for f in frames))
    if order is None and all(frame.joints for frame in frames):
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
    differing = _differing(rows)
    shared = {name: value for row in rows for name, value in row.items() if name not in differing}
    return column, shared | {"height": rows[0]["height"] if whole else sum(lengths)}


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
