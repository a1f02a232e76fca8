"""What the program's confirmation adds to `optimize`, and `--search program` beside the fast search."""

from functools import partial

import selector
from benchmarks.measure import DATA, Figure, in_turns, timed

OFFICE_RULES = (
    {},
    {"max_shapes": 4},
    {"max_shapes": 4, "stack": "step-down"},
    {"max_shapes": 6, "self_weight": "chosen"},
    {"min_repeat": 8},
)


def _title(name, rules):
    return ", ".join([name, *(f"{rule.replace('_', '-')} {value}" for rule, value in rules.items())])


def run():
    office, tower = (selector.read_schedule(DATA / f"{name}.csv") for name in ("office-4", "tower-40"))
    for rules in OFFICE_RULES:
        auto = partial(selector.optimize, office, **rules)
        both, fast = in_turns(auto, partial(auto, search="fast"), 5)
        yield Figure(
            f"{_title('office-4', rules)}, confirmed",
            f"{both:.2f} s against {fast:.2f} s: {both - fast:.2f} s more",
            "at most 0.5 s more than the search alone",
            both - fast <= 0.5 and auto().proved_by == ("search", "program"),
        )
    solve = partial(selector.optimize, tower)
    (slow, program), (quick, fast) = (timed(partial(solve, search=way), 1) for way in ("program", "fast"))
    yield Figure(
        "tower-40, search program",
        f"{slow:.1f} s against {quick:.2f} s, {program.status}",
        "the fast search's optimum",
        program.status == "optimal" and abs(program.weight_lb / fast.weight_lb - 1) <= 1e-4,
    )
