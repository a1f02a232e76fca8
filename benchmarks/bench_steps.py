"""The staircase of depth beside a solve for each distinct depth of the default shapes."""

from functools import partial

import numpy as np

import selector
from benchmarks.measure import DATA, Figure, in_turns
from selector.grid.stock import chosen_sections
from selector.rules.settings import Rules


def staircase(building, title, **rules):
    steps = partial(selector.what_if, building, {"max_depth": "steps"}, jobs=1, **rules)
    found = [(scenario.settings["max_depth"], scenario.weight_lb) for scenario in steps().scenarios]
    # The baseline is spared the depths without a schedule, which take longer, since each is explained.
    depths = [depth for depth in np.unique(chosen_sections(Rules()).depth).tolist() if depth >= found[0][0]]

    def each():
        return [selector.optimize(building, max_depth=d, search="fast", **rules).weight_lb for d in depths]

    first = {}
    for depth, weight in zip(depths, each(), strict=True):
        first.setdefault(weight, depth)
    agree = found == [(depth, weight) for weight, depth in first.items()]
    ours, theirs = in_turns(steps, each, 3)
    measured = (
        f"{len(found)} steps in {ours:.2f} s against {len(depths)} depths in {theirs:.2f} s:"
        f" {theirs / ours:.1f} times faster"
    )
    return Figure(title, measured, "2 times a solve for each depth", agree and theirs >= 2 * ours)


def run():
    midrise = selector.read_schedule(DATA / "midrise-12.csv")
    yield staircase(midrise, "midrise-12, steps of depth")
