"""The way down: from each segment to the one below it, and from a column's base to those it lands on."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.building.building import Building
from selector.building.lines import landing_shares
from selector.building.rows import problem
from selector.building.segment import Segment
from selector.errors import Fault, InputError, refuse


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

    problems = list[Fault]()
    shares = _shares(building, landing, problems)
    order = _carriers_first(building, shares, problems)
    refuse(building.source, problems)

    warnings = list[str]()
    transfers = tuple(t for n in order for t in _transfers(building, n, shares[n], problems, warnings))
    refuse(building.source, problems)
    return LoadPaths(stack_of, starts, transfers, order, tuple(warnings))


def _complaint(segment: Segment, message: str) -> Fault:
    return problem(row_with(segment, "lands_on"), "lands_on", message)


def _shares(building: Building, landing: Iterable[int], problems: list[Fault]) -> dict[int, dict[int, float]]:
    """For each stack that lands, the share of its load that goes to each other stack."""
    marks = {building.segments[stack.start].mark: number for number, stack in enumerate(building.stacks)}
    shares = {}
    for number in landing:
        base, *above = (building.segments[i] for i in building.stacks[number])
        stray = next((s for s in above if s.loading.lands_on not in (None, base.loading.lands_on)), None)
        if stray:
            message = f"only a column's base lands. Give it on row {base.row}, the lowest."
            problems.append(_complaint(stray, message))
            continue
        try:
            shares[number] = landing_shares(base.loading.lands_on or "", marks)
        except InputError as error:
            problems.append(_complaint(base, str(error)))
    return shares


def _carriers_first(
    building: Building, shares: Mapping[int, Mapping[int, float]], problems: list[Fault]
) -> tuple[int, ...]:
    """The stacks that land, each after those that carry it."""
    try:
        return tuple(number for number in TopologicalSorter(shares).static_order() if number in shares)
    except CycleError as error:
        loop = [building.segments[building.stacks[number].start] for number in reversed(error.args[1])]
        way = " lands on ".join(f"{s.mark} (row {row_with(s, 'lands_on')})" for s in loop)
        problems.append(_complaint(loop[0], f"the transfers loop: {way}. One of them must reach the ground."))
        return ()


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
