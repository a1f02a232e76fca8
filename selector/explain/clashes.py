"""Which columns clash with which rules, when no schedule exists."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from selector.arrays import Ints
from selector.building.pieces import piece_name, too_long
from selector.checks.checker import Checker, SegmentCheck
from selector.errors import listed
from selector.explain.unlike_marks import unlike_marks
from selector.grid.stock import in_stock, known_sections
from selector.program.job import Job
from selector.program.presolve import presolve, shared_by_groups
from selector.program.problem import Problem
from selector.rules.piece_limits import PieceLimit
from selector.shapes.sections import Sections
from selector.units import Kind, printable_limit, quantity_text

MOST_REASONS = 8


class Need(str):
    """A cause, with what its one piece needs. remedies.py finds out whether that gives the building a schedule."""

    series: str = ""  # to add to the shapes
    piece_length: float = 0.0


def clashes(job: Job, relaxation: Problem) -> list[str]:
    """The faults that lie in a piece, a group or a few stacks; empty when only the building as a whole fails."""
    problem = replace(job.problem, quotas=())
    long = [p for p, piece in enumerate(job.pieces) if too_long(piece, job.rules)]
    if long:
        return _some((_too_long(job, p) for p in long), len(long), "pieces are too long")
    bare = np.flatnonzero(~problem.options.any(axis=1))
    if len(bare):
        # The most loaded first: what cures them tends to cure the rest.
        loads = job.checker.demands.axial.max(axis=1)[job.starts[bare]]
        worst = bare[np.argsort(-loads, kind="stable")].tolist()
        return _some((_bare_piece(job, p) for p in worst), len(bare), "pieces have no shape")
    split = np.unique(job.node[~shared_by_groups(problem, problem.options).any(axis=1)]).tolist()
    if split:
        return _some((_bare_group(job, node) for node in split), len(split), "groups have no shape")
    blocks = np.unique(job.stacks.linked[~presolve(problem).any(axis=1)]).tolist()
    if blocks:
        return _some((_bare_stack(job, block) for block in blocks), len(blocks), "stacks have no shapes")
    numbers = (
        [] if relaxation.quotas else np.unique(job.stacks.stack[~relaxation.options.any(axis=1)]).tolist()
    )
    marks = (job.building.segments[job.building.stacks[stack][0]].mark for stack in numbers)
    cause = (
        "their own weight"
        if job.checker.demands.self_weight
        else "the stiffness of the columns above and below"
    )
    sentences = (
        f"{mark}: no allowed shapes pass once {cause} is counted. Allow stronger shapes." for mark in marks
    )
    return _some(sentences, len(numbers), "stacks fail so") or unlike_marks(job, relaxation)


def _some(sentences: Iterator[str], total: int, what: str) -> list[str]:
    if total <= MOST_REASONS + 1:
        return list(sentences)
    return [*islice(sentences, MOST_REASONS), f"{total - MOST_REASONS} more {what}."]


def _text(job: Job, value: float, kind: Kind) -> str:
    return quantity_text(value, kind, job.rules.units)


def _name(job: Job, piece: int) -> str:
    return piece_name(job.pieces[piece], job.building)


def _too_long(job: Job, p: int) -> str:
    feet = printable_limit(job.pieces[p].length, "length", job.rules.units)
    length = _text(job, feet, "length")
    uncut = "is one story" if len(job.pieces[p].segments) == 1 else "must keep one shape between its braces"
    need = Need(
        f"{_name(job, p)} {uncut} and ships {length} long, so --max-piece-length must be at least {length}."
    )
    need.piece_length = feet
    return need


def _bare_piece(job: Job, p: int) -> str:
    sections, listed = job.checker.sections, job.listed[p]
    if not listed.any():
        rows = ", ".join(str(job.building.segments[i].row) for i in job.pieces[p].segments)
        return (
            f"{_name(job, p)} is one piece, but the shapes and fixed_shape of its rows ({rows}) and its group have"
            " no shape in common. Make them agree, or splice between them."
        )
    segments = job.piece_segments[1][job.piece_segments[0] == p]
    binding = {limit: within[p] for limit, within in job.within_limits.items() if (listed & ~within[p]).any()}
    allowed = np.all([listed, *binding.values()], axis=0)
    bounds = _bounds(job, p, list(binding))
    if allowed.any():
        said = _shortfall(
            job, p, _strongest(job, segments, np.flatnonzero(allowed)), allowed.sum() == 1, bounds
        )
    else:
        said = f"{_name(job, p)}: none of its shapes is {bounds}."

    passing = listed & job.strong[p]
    if not passing.any():
        return _beyond_the_list(job, p, segments, said)
    for limit in binding:
        others = np.all([passing, *(within for other, within in binding.items() if other != limit)], axis=0)
        if others.any():
            nearest = limit.tightest(limit.sizes(sections)[others].tolist())
            value = _text(job, limit.admitting(nearest, job.rules.units), limit.kind)
            must = (
                f"{limit.words} limit must be at least"
                if limit.is_max
                else f"least {limit.words} must be at most"
            )
            return f"{said} The {must} {value}".rstrip(".") + "."
    j = int(passing.argmax())
    size = f"{_text(job, sections.depth[j], 'size')} by {_text(job, sections.width[j], 'size')}"
    return f"{said} More than one size limit must give: the lightest shape that passes, {sections.label[j]}, is {size}."


def _bounds(job: Job, p: int, limits: list[PieceLimit]) -> str:
    """'within 12 in. of depth and 10 in. of width and at least 8 in. in width'."""
    values = {limit: _text(job, float(job.limits[limit][p]), limit.kind) for limit in limits}
    most = " and ".join(f"{value} of {limit.words}" for limit, value in values.items() if limit.is_max)
    least = [f"at least {value} in {limit.words}" for limit, value in values.items() if not limit.is_max]
    return " and ".join([f"within {most}", *least] if most else least)


def _shortfall(job: Job, p: int, check: SegmentCheck, is_only_shape: bool, bounds: str) -> str:
    """What a piece needs, and what the best of its shapes gives."""
    if job.node[p] in fixed_nodes(job):
        which = "The shape fixed for it"
    else:
        which = "Its only shape" if is_only_shape else "The strongest shape"
    if bounds or not is_only_shape:
        which += f" {bounds or 'allowed'}"
    if check.bending is None and check.required > check.available * job.rules.max_ratio:
        outcome = f"gives {_text(job, check.available, 'force')}"
    else:
        outcome = f"fails: {'; '.join(check.faults)}"
    need = f"{_text(job, check.required, 'force')} at {_text(job, max(check.lcx, check.lcy), 'length')}"
    if check.bending:
        need += " with its moments"
    return f"{check.segment.name} needs {need}. {which}, {check.shape}, {outcome}."


def fixed_nodes(job: Job) -> set[int]:
    """The pieces and groups in which a row fixes the shape."""
    segments, nodes = job.building.segments, zip(job.node.tolist(), job.pieces, strict=True)
    return {node for node, piece in nodes if any(segments[i].fixed_shape for i in piece.segments)}


def _strongest(job: Job, segments: Ints, shapes: Ints) -> SegmentCheck:
    """The worst check of the shape whose worst check is best."""
    pairs = np.tile(segments, len(shapes)), np.repeat(shapes, len(segments))
    checks = job.checker.check(*pairs, job.checker.alone(len(pairs[0])))
    by_shape = [checks[i : i + len(segments)] for i in range(0, len(checks), len(segments))]
    worst = [max(own, key=lambda check: (not check.passes, check.ratio)) for own in by_shape]
    return min(reversed(worst), key=lambda check: check.ratio)


def _beyond_the_list(job: Job, p: int, segments: Ints, said: str) -> str:
    """What was `said` of a piece, and the lightest shape of the same families that would pass."""
    known = known_sections(job.rules)
    families = np.unique(job.checker.sections.family[job.listed[p]])
    wider = np.flatnonzero(np.isin(known.family, families) & in_stock(known, job.rules))
    if len(wider):
        sections = known.take(wider[np.lexsort((known.depth[wider], known.weight[wider]))])
        unasked = np.broadcast_to(False, (len(job.building.segments), len(wider)))
        checker = Checker(job.building, job.rules, sections, unasked)
        passing = checker.passes(segments, checker.alone(len(segments), len(wider))).all(axis=0)
        if passing.any():
            return _lightest_unlisted(job, p, sections.take(np.flatnonzero(passing)), said)
    if job.checker.lateral[segments].any():
        return f"{said} No {' or '.join(families)} shape is both strong enough and within its limits as a lateral column."
    return f"{said} No {' or '.join(families)} shape passes: brace it, raise its fy, or define a built-up section."


def _lightest_unlisted(job: Job, p: int, passing: Sections, said: str) -> str:
    """`passing` is sorted by weight. A shape within the piece's limits on size comes before a lighter one beyond them."""
    within = np.ones(len(passing), dtype=bool)
    for limit, values in job.limits.items():
        within &= limit.admits(limit.sizes(passing), values[p]) | np.isinf(values[p])
    j = int(within.argmax())
    shape = f"{passing.label[j]} ({_text(job, passing.depth[j], 'size')} deep)"
    if within.any():
        said += f" The lightest shape that would pass is {shape}, which is not among those allowed."
    else:
        said += f" No {passing.family[j]} shape within the limits on size would pass. The lightest beyond them is {shape}."
    segments = (job.building.segments[i] for i in job.pieces[p].segments)
    if job.node[p] in fixed_nodes(job) or any(segment.shapes for segment in segments):
        return said
    need = Need(said)
    need.series = str(passing.series[j])  # the whole series, since the pieces above and below must go with it
    return need


def _range_of(job: Job, p: int) -> str:
    labels = job.candidates.label[job.problem.options[p]]
    return f"{_name(job, p)} can be " + (
        " or ".join(labels) if len(labels) <= 3 else f"{labels[0]} to {labels[-1]}"
    )


def _bare_group(job: Job, node: int) -> str:
    members, options = np.flatnonzero(job.node == node), job.problem.options
    common, culprits = np.ones(options.shape[1], dtype=bool), []
    while common.any():
        culprits.append(int(members[(options[members] & common).sum(axis=1).argmin()]))
        common &= options[culprits[-1]]
    ranges = "; ".join(_range_of(job, p) for p in culprits)
    name = node_name(job, node)
    cure = "Take one of them out of the group" if name.startswith("group") else "Allow a shape in both"
    return f"No one shape suits all of {name}: {ranges}. {cure}."


def node_name(job: Job, node: int) -> str:
    pieces = (job.pieces[p] for p in np.flatnonzero(job.node == node))
    segments = [job.building.segments[i] for piece in pieces for i in piece.segments]
    if groups := sorted({segment.group for segment in segments if segment.group}):
        return f"group {', '.join(groups)}"
    return f"the member that {' and '.join(dict.fromkeys(segment.mark for segment in segments))} make"


def _bare_stack(job: Job, block: int) -> str:
    stacks, options, rule = job.stacks, job.problem.options, f"--stack {job.rules.stack}"
    pieces = np.flatnonzero(stacks.linked == block)
    numbers = np.unique(stacks.stack[pieces])
    for stack in numbers:
        own = np.flatnonzero(stacks.stack == stack).tolist()
        # The shortest run of pieces that cannot stand on each other.
        for span in range(1, len(own)):
            for lower in own[:-span]:
                reach = options[lower]
                for p in range(lower + 1, lower + span + 1):
                    reach = options[p] & job.candidates.fits[reach].any(axis=0)
                if not reach.any():
                    return (
                        f"{_range_of(job, lower)}, and above it {_range_of(job, lower + span)}. Under {rule} none"
                        " of those goes with the other. Loosen the limits on one of the two, or the stack rule."
                    )
    marks = listed([job.building.segments[job.building.stacks[n][0]].mark for n in numbers], MOST_REASONS)
    if not job.has_groups:
        return f"{marks} are one member where they meet, and no one shape there meets {rule} in both. Loosen that rule."
    return f"The groups that join {marks} leave no shapes that meet {rule}. Split a group, or loosen the stack rule."
