"""The way down: from each segment to the one below it, and from a column's base to those it lands on."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.building.building import Building
from selector.building.rows import problem
from selector.building.segment import Segment
from selector.errors import Fault, InputError, refuse, suggestion

WALL = "wall"  # in lands_on: a support that is not in the schedule
SHARE_TOLERANCE = 0.011  # thirds may be typed as 0.33
_SHARE = re.compile(r"(.+?)\s*(?:[:=(]|\s)\s*(-?(?:\d+\.?\d*|\.\d+))\s*(%|/\s*[1-9]\d*)?\s*\)?")


class Transfer(NamedTuple):
    source: int  # the lowest segment of the column that lands
    target: int  # the segment that takes the load
    part: float  # of one source column's load, on one target column


@dataclass(frozen=True)
class LoadPaths:
    stack_of: Ints  # [segment]
    starts: Ints  # [stack]: its lowest segment
    transfers: tuple[Transfer, ...]
    order: tuple[int, ...]  # the stacks that land on others, each after those that carry it
    warnings: tuple[str, ...]

    def in_stack(self, flags: Bools) -> Bools:
        """For each segment, whether any segment of its stack is flagged. [segment, ...]."""
        return np.logical_or.reduceat(flags, self.starts)[self.stack_of]

    @cached_property
    def has_above(self) -> Bools:
        """[segment]: whether the next segment stands on it in the same stack."""
        return np.append(self.stack_of[1:] == self.stack_of[:-1], False)

    @cached_property
    def _steps(self) -> tuple[tuple[Ints, Ints, Floats | None], ...]:
        """Sources, targets and parts, in an order in which each source is complete before it is used."""
        rise = np.arange(len(self.stack_of)) - self.starts[self.stack_of]
        landings: dict[int, list[Transfer]] = {}
        for transfer in self.transfers:
            landings.setdefault(int(self.stack_of[transfer.source]), []).append(transfer)
        base = np.zeros(len(self.starts), dtype=np.intp)
        by_depth: dict[int, list[Transfer]] = {}
        for stack in self.order:
            its_landings = landings.get(stack, [])
            base[stack] = max(
                (1 + base[self.stack_of[t.target]] + rise[t.target] for t in its_landings), default=0
            )
            by_depth.setdefault(int(base[stack]), []).extend(its_landings)
        depth = base[self.stack_of] + rise
        steps: list[tuple[Ints, Ints, Floats | None]] = []
        for level in range(int(depth.max()), 0, -1):
            upper = np.flatnonzero((depth == level) & (rise > 0))
            steps.append((upper, upper - 1, None))
            if by_depth.get(level):
                sources, targets, parts = map(np.array, zip(*by_depth[level], strict=True))
                steps.append((sources, targets, parts))
        return tuple(steps)

    def carry(self, applied: Floats | Bools, takes: Bools | None = None) -> Floats:
        """The sum in each segment of all that is `applied` [segment, ...] to it and above it.

        Where `takes` is false, a segment's value is whole already and nothing is added to it.
        """
        total = np.array(applied, dtype=float)
        for sources, targets, parts in self._steps:
            flow = total[sources]
            if takes is not None:
                flow = (flow.T * takes[targets].T).T
            if parts is None:
                total[targets] += flow
            else:
                np.add.at(total, targets, (flow.T * parts).T)
        return total


def row_with(segment: Segment, *columns: str) -> int:
    """The number of the segment's row that fills one of these columns."""
    return next((row.number for row in segment.rows if any(map(row.values.get, columns))), segment.row)


def load_paths(building: Building) -> LoadPaths:
    stacks, segments = building.stacks, building.segments
    starts = np.array([stack.start for stack in stacks], dtype=np.intp)
    stack_of = np.repeat(np.arange(len(stacks)), [len(stack) for stack in stacks])
    landing = dict.fromkeys(stack_of[[i for i, s in enumerate(segments) if s.loading.lands_on]].tolist())
    if not landing:
        return LoadPaths(stack_of, starts, (), (), ())

    marks = {segments[stack.start].mark: number for number, stack in enumerate(stacks)}
    problems, shares = list[Fault](), dict[int, dict[int, float]]()
    for number in landing:
        stack = [segments[i] for i in stacks[number]]
        stray = next((s for s in stack if s.loading.lands_on not in (None, stack[0].loading.lands_on)), None)
        try:
            if stray:
                raise InputError(f"only a column's base lands. Give it on row {stack[0].row}, the lowest.")
            shares[number] = _shares(stack[0].loading.lands_on or "", marks)
        except InputError as error:
            problems.append(_complaint(stray or stack[0], str(error)))
    try:
        order = tuple(number for number in TopologicalSorter(shares).static_order() if number in shares)
    except CycleError as error:
        loop = [segments[stacks[number].start] for number in reversed(error.args[1])]
        way = " lands on ".join(f"{s.mark} (row {row_with(s, 'lands_on')})" for s in loop)
        problems.append(_complaint(loop[0], f"the transfers loop: {way}. One of them must reach the ground."))
    refuse(building.source, problems)

    warnings = list[str]()
    transfers = tuple(t for n in order for t in _transfers(building, n, shares[n], problems, warnings))
    refuse(building.source, problems)
    return LoadPaths(stack_of, starts, transfers, order, tuple(warnings))


def _complaint(segment: Segment, message: str) -> Fault:
    return problem(row_with(segment, "lands_on"), "lands_on", message)


def _find(mark: str, marks: Mapping[str, int]) -> int | None:
    if mark in marks:
        return marks[mark]
    alike = [number for name, number in marks.items() if name.casefold() == mark.casefold()]
    return alike[0] if len(alike) == 1 else None


def _shares(text: str, marks: Mapping[str, int]) -> dict[int, float]:
    """From 'B-2', 'B-2; B-3' (equal shares) or 'B-2: 0.6; B-3: 40%': the share of each stack."""
    items = [text] if text in marks else text.split(";" if ";" in text else ",")
    targets: list[tuple[int | None, float | None]] = []
    for item in filter(None, map(str.strip, items)):
        mark, share = item, None
        if _find(item, marks) is None and (match := _SHARE.fullmatch(item)):
            mark, number, divisor = match.groups()
            share = float(number) / (100 if divisor == "%" else float(divisor[1:]) if divisor else 1)
        if (stack := _find(mark, marks)) is None and mark.casefold() != WALL:
            raise InputError(
                f"{mark!r} is not a mark of this schedule.{suggestion(mark, marks)}"
                f" Write B-2, or B-2: 0.6; B-3: 0.4, with '{WALL}' for any other support."
            )
        targets.append((stack, share))
    given = [share for _, share in targets if share is not None]
    if not targets or (
        given and (len(given) < len(targets) or min(given) <= 0 or abs(sum(given) - 1) > SHARE_TOLERANCE)
    ):
        raise InputError(
            f"the shares in {text!r} must each be above zero and add up to 1, or all be left out."
        )
    shares: dict[int, float] = {}
    for stack, share in targets:
        if stack is not None:
            shares[stack] = shares.get(stack, 0.0) + (share or 1.0) / (sum(given) or len(targets))
    return shares


def _transfers(
    building: Building, stack: int, shares: Mapping[int, float], problems: list[Fault], warnings: list[str]
) -> Iterator[Transfer]:
    source = building.stacks[stack].start
    upper = building.segments[source]
    for number, share in shares.items():
        target = _segment_under(upper, building.stacks[number], building.segments, len(building.levels))
        if target is None:
            lowest = building.segments[building.stacks[number].start]
            problems.append(
                _complaint(
                    upper,
                    f"{lowest.name} (row {lowest.row}) is not below the base of {upper.name}."
                    f" Give {lowest.mark} a row for the level that {upper.mark} stands on.",
                )
            )
            continue
        lower = building.segments[target]
        # Columns of one mark are alike, so each is sized as the one that carries most.
        each = math.ceil(upper.count / lower.count)
        if upper.count % lower.count:
            warnings.append(
                f"{upper.count} of {upper.mark} do not land evenly on {lower.count} of {lower.mark}:"
                f" each {lower.mark} is taken to carry {each}."
            )
        yield Transfer(source, target, share * each)


def _segment_under(upper: Segment, stack: range, segments: Sequence[Segment], levels: int) -> int | None:
    """The segment of `stack` that ends at the base of `upper`, passes it, or is the last below it."""
    if levels > 1 and segments[stack.start].story >= upper.story:
        return None
    return next((i for i in stack if segments[i].story >= upper.story - 1), stack[-1])
