"""Why each piece is not lighter: the next lighter shape, and the limit state or rule that stops it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from selector.arrays import Ints
from selector.building.pieces import piece_name
from selector.checks.checker import shapes_of_segments
from selector.explain.clashes import fixed_nodes, node_name
from selector.program.coupling import Coupling
from selector.program.job import Job
from selector.program.problem import KNOWN_RULES
from selector.program.verifier import size_faults
from selector.shell import flag_of


@dataclass(frozen=True, slots=True)
class Obstacle:
    """Why a piece is not lighter."""

    shape: str | None  # the next lighter shape; None when there is none
    reason: str


@dataclass(frozen=True, eq=False)
class _Trial:
    job: Job
    choice: Ints
    uses: Ints  # pieces of each shape
    constrained: bool  # the user added constraints to the program

    @cached_property
    def _types(self) -> Counter[tuple[int, ...]]:
        """The number of stacks of each type."""
        return Counter(self._type(stack, self.choice) for stack in range(len(self.job.stacks.bases)))

    def _type(self, stack: int, choice: Ints) -> tuple[int, ...]:
        stacks = self.job.stacks
        assert stacks.outline is not None
        return int(stacks.outline[stack]), *choice[stacks.stack == stack].tolist()

    def _adds_a_type(self, p: int, k: int) -> bool:
        """Whether piece p in shape k would take the schedule past its limit on types."""
        stack, trial = self.job.pieces[p].stack, self.choice.copy()
        trial[p] = k
        full, shared = (
            len(self._types) == self.job.rules.max_types,
            self._types[self._type(stack, self.choice)] > 1,
        )
        return full and shared and self._type(stack, trial) not in self._types

    def rules_against(self, p: int, k: int) -> Iterator[str]:
        """The rules between pieces that stop piece p alone from taking shape k."""
        job, choice, rules = self.job, self.choice, self.job.rules
        piece, labels, j = job.pieces[p], job.candidates.label, choice[p]
        if job.stacks.grouped and np.count_nonzero(job.node == job.node[p]) > 1:
            yield f"{node_name(job, job.node[p])} has one shape, and all of it would have to change"
        if piece.spliced_above and not job.candidates.fits[k, choice[p + 1]]:
            above = piece_name(job.pieces[p + 1], job.building)
            yield f"--stack {rules.stack}: {labels[choice[p + 1]]} of {above} could not stand on it"
        if piece.spliced_below and not job.candidates.fits[choice[p - 1], k]:
            yield f"--stack {rules.stack}: it could not stand on the {labels[choice[p - 1]]} below"
        shapes = np.count_nonzero(self.uses) + int(self.uses[k] == 0) - int(self.uses[j] == 1)
        if rules.max_shapes is not None and shapes > rules.max_shapes:
            yield f"it would be one shape more than --max-shapes {rules.max_shapes}"
        if rules.max_types is not None and self._adds_a_type(p, k):
            yield f"its mark would leave its type, for one more than --max-types {rules.max_types}"
        for quota in job.problem.quotas:
            short = quota.shortfall(np.where(np.arange(len(choice)) == p, k, choice))
            if short.any():
                yield f"{labels[short.argmax()]} would fall short of {flag_of(quota.rule)} {rules.text_of(quota.rule)}"
        added = job.problem.shape_cost * (shapes - np.count_nonzero(self.uses))
        if added + job.stacks.feet[p] * (job.candidates.rate[k] - job.candidates.rate[j]) >= 0:
            yield f"it would not lower the {rules.objective}"
        if not job.problem.has_only(KNOWN_RULES) and not job.problem.holds(
            np.where(np.arange(len(choice)) == p, k, choice)
        ):
            yield "it would break a rule between pieces"
        causes = "the added constraints, " * self.constrained + "the columns beside it or the search's gap"
        yield f"it passes here, but {causes} leave no better schedule with it"


def obstacles(job: Job, choice: Ints, constrained: bool = False) -> list[Obstacle]:
    """For each piece: the next lighter shape of its series, or else of any, and what stops it."""
    sections = job.checker.sections
    weight, series = sections.weight, np.unique(sections.series, return_inverse=True)[1]
    lighter = job.listed & (weight < weight[choice, None])
    kin = lighter & (series == series[choice, None])
    lighter = np.where(kin.any(axis=1, keepdims=True), kin, lighter)
    trial = np.where(lighter.any(axis=1), np.where(lighter, weight, 0.0).argmax(axis=1), choice)

    piece, segment = job.piece_segments
    around = Coupling(job).instead(choice, trial)
    checker = job.checker.as_spliced(shapes_of_segments(job.pieces, choice))
    faults: dict[int, tuple[float, str]] = {}
    for p, check in zip(piece.tolist(), checker.check(segment, trial[piece], around), strict=True):
        its_faults = check.faults + size_faults(check.segment, sections, trial[p], job.rules)
        if its_faults and check.ratio > faults.get(p, (-1.0, ""))[0]:
            faults[p] = (
                check.ratio,
                "; ".join(its_faults) + (f" at {check.segment.level}" if check.segment.level else ""),
            )

    others = _Trial(job, choice, np.bincount(choice, minlength=len(weight)), constrained)
    fixed = fixed_nodes(job)

    def obstacle(p: int, k: int) -> Obstacle:
        if k == choice[p]:
            return Obstacle(
                None, "its shape is fixed" if job.node[p] in fixed else "it is the lightest shape allowed"
            )
        return Obstacle(
            str(sections.label[k]), faults[p][1] if p in faults else next(others.rules_against(p, k))
        )

    return [obstacle(p, k) for p, k in enumerate(trial.tolist())]
