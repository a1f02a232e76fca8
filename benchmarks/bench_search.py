"""The whole `optimize` call beside its baselines. Each time is the least of several runs, with the file read before.

The textbook model is timed from a finished strength table, so only building and solving it count against it.
"""

from functools import partial

import numpy as np

import selector
from benchmarks.measure import DATA, Figure, in_turns, peak_megabytes, timed
from benchmarks.textbook import TextbookPiece, solve_textbook
from selector.program.verifier import shapes_of
from selector.rules.settings import make_rules
from selector.solving.optimizer import Optimizer


def textbook_pieces(building):
    job = Optimizer(building).job(make_rules())
    shapes = shapes_of(job.checker.sections)
    return [
        TextbookPiece(piece.stack, piece.length, piece.count, [shapes[j] for j in np.flatnonzero(options)])
        for piece, options in zip(job.pieces, job.problem.options, strict=True)
    ]


def against_textbook(name, building, limit):
    pieces = textbook_pieces(building)
    ours, result = timed(lambda: selector.optimize(building, max_shapes=limit), 5)
    theirs, weight = timed(lambda: solve_textbook(pieces, max_shapes=limit), 1)
    agree = result.status == "optimal" and abs(result.weight_lb / weight - 1) <= 1e-4
    measured = f"{ours:.3f} s against {theirs:.1f} s: {theirs / ours:.0f} times faster"
    return Figure(
        f"{name}, max-shapes {limit}", measured, "10 times the textbook model", agree and theirs >= 10 * ours
    )


def what_if(tower, title, vary):
    scenarios = selector.what_if(tower, vary).scenarios

    def one_by_one():
        return [selector.optimize(tower, **scenario.settings).weight_lb for scenario in scenarios]

    agree = [scenario.weight_lb for scenario in scenarios] == one_by_one()
    together, apart = in_turns(partial(selector.what_if, tower, vary), one_by_one)
    measured = f"{together:.2f} s against {apart:.2f} s: {apart / together:.1f} times faster"
    return Figure(
        f"tower-40 what-if, {title}", measured, "2 times the 20 one by one", agree and apart >= 2 * together
    )


def scaled(larger, base, most):
    """The ratio in words, and whether the larger work is proven within `most` times the base."""
    seconds, base_seconds = in_turns(larger, base)
    status = larger().status
    measured = (
        f"{seconds:.3f} s against {base_seconds:.3f} s: {seconds / base_seconds:.1f} times the time, {status}"
    )
    return measured, seconds <= most * base_seconds and status == "optimal"


def run():
    midrise, tower, campus = (
        selector.read_schedule(DATA / f"{n}.csv") for n in ("midrise-12", "tower-40", "campus-40")
    )
    for limit in (6, 12, 20):
        yield against_textbook("tower-40", tower, limit)
    yield against_textbook("midrise-12", midrise, 8)

    twelve = partial(selector.optimize, tower, max_shapes=12)
    measured, met = scaled(partial(twelve, shapes="W"), twelve, 3)
    yield Figure("tower-40, all W shapes, max-shapes 12", measured, "at most 3 times the default shapes", met)

    measured, met = scaled(*(partial(selector.optimize, b, max_shapes=15) for b in (campus, tower)), 15)
    path = str(DATA / "campus-40.csv")
    memory = peak_megabytes(
        f"import selector; selector.optimize(selector.read_schedule({path!r}), max_shapes=15)"
    )
    target = "at most 15 times tower-40, under 1.5 GB"
    yield Figure("campus-40, max-shapes 15", f"{measured}, {memory:.0f} MB", target, met and memory < 1500)

    yield what_if(tower, "max-shapes 2 to 21", {"max_shapes": "2..21"})
    yield what_if(
        tower, "4 depths by 5 max-shapes", {"max_depth": "21,21.5,22,none", "max_shapes": "4,8,12,16,20"}
    )
    yield what_if(tower, "20 depths", {"max_depth": "20.5..30:0.5"})
