"""A rule between pieces that no reduction has heard of, added as docs/architecture.md says, against brute force."""

import random
from collections import Counter
from dataclasses import dataclass, fields

import numpy as np
import pytest

import selector
from selector.program import model, problem
from selector.program.clock import Clock
from selector.program.job import Job
from selector.program.problem import KNOWN_RULES, Incumbent, Problem
from selector.rules.settings import make_rules
from selector.search import whole_program
from selector.search.column_types import stages
from selector.search.stages import SearchParams
from selector.solving.optimizer import Optimizer
from tests.program.oracle import brute_force, building_of, random_case
from tests.search.test_exactness import SCALE, assert_matches


@dataclass(frozen=True, eq=False)
class WithNewRules(Problem):
    in_stock: int | None = None  # the most pieces of any one shape
    unlike: tuple[int, ...] = ()  # two pieces that must have different shapes

    def holds(self, choice):
        return (
            super().holds(choice)
            and (self.in_stock is None or np.bincount(choice, self.stacks.count).max() <= self.in_stock)
            and not (self.unlike and choice[self.unlike[0]] == choice[self.unlike[1]])
        )


@pytest.fixture
def add_rules(monkeypatch):
    plain_problem, plain_rows = Job.problem.func, model.Model._add_rules

    def rows(self, types):
        plain_rows(self, types)
        p = self.problem
        for shape in np.eye(len(p.candidates.rate)):
            if getattr(p, "in_stock", None):
                terms, fixed = self._sum(p.stacks.node, p.stacks.count[:, None] * shape)
                self._row(terms, "<=", p.in_stock - fixed)
            if getattr(p, "unlike", ()):
                terms, fixed = self._sum(p.stacks.node[list(p.unlike)], [shape, shape])
                self._row(terms, "<=", 1 - fixed)

    def add(**new):
        def with_rules(job):
            plain = plain_problem(job)
            return WithNewRules(**{field.name: getattr(plain, field.name) for field in fields(plain)}, **new)

        monkeypatch.setattr(Job, "problem", property(with_rules))
        monkeypatch.setattr(model.Model, "_add_rules", rows)

    return add


def twins(seed, allowed):
    """A building with two equal marks whose optimum the new rule changes, and its optimum under that rule."""
    rng = random.Random(seed)
    while True:
        rows, rules = random_case(rng, 2, 2, 7)
        rows = [
            {name: value for name, value in row.items() if name != "group"} | {"count": 1} for row in rows
        ]
        rows += [row | {"mark": "C2"} for row in rows if row["mark"] == "C0"]
        rules = {name: value for name, value in rules.items() if not name.startswith("min_")}
        rules |= {"splice_every": 2, "max_piece_length": 99}
        if seed % 2:
            rules["max_types"] = 2
        expected = brute_force(rows, rules, allowed)
        if expected is not None and expected > brute_force(rows, rules):
            return building_of(rows, levels=["L2", "L3"]), rules, expected


@pytest.mark.parametrize("search", ["auto", "fast", "program"])
@pytest.mark.parametrize("seed", range(4 * SCALE))
def test_every_search_finds_the_optimum_under_a_rule_that_it_does_not_know(seed, search, add_rules):
    building, rules, expected = twins(seed, lambda labels: labels[0] != labels[2])
    add_rules(unlike=(0, 2))
    assert_matches(selector.optimize(building, gap=0, search=search, **rules), expected)


@pytest.mark.parametrize("search", ["auto", "fast", "program"])
@pytest.mark.parametrize("seed", range(8 * SCALE))
def test_each_reduction_stays_off_once_the_search_knows_the_rule(seed, search, add_rules, monkeypatch):
    most = 2 if seed % 2 else 1
    building, rules, expected = twins(seed, lambda labels: max(Counter(labels).values()) <= most)
    add_rules(in_stock=most)
    for module in (problem, model, stages, whole_program):
        monkeypatch.setattr(module, "KNOWN_RULES", (*KNOWN_RULES, "in_stock"))
    assert_matches(selector.optimize(building, gap=0, search=search, **rules), expected)


def test_no_type_gives_way_to_a_lighter_one_under_a_new_rule(schedule, add_rules, monkeypatch):
    """W10X49 carries 480 kips at 13 ft, but only two are in stock. So the one type has W10X54 below."""
    add_rules(in_stock=2)
    monkeypatch.setattr(problem, "KNOWN_RULES", (*KNOWN_RULES, "in_stock"))
    building = schedule("mark,level,height,pu", "A,L3,13,450", "A,L2,13,480", "B,L3,13,450", "B,L2,13,480")
    rules = make_rules({"shapes": "W10X49,W10X54", "splice_every": 1, "max_types": 1})
    best = Incumbent(Optimizer(building).job(rules).problem, 0.0)
    stages._settle(best, SearchParams(0.0, "HiGHS", Clock(60)))
    assert best.value == pytest.approx(best.bound) == 2 * 13 * (49 + 54)


def test_without_time_for_the_program_no_schedule_that_breaks_the_rule_is_given(data, add_rules):
    add_rules(in_stock=5)
    result = selector.optimize(selector.read_schedule(data / "office-4.csv"), time_limit=1e-9)
    assert result.status == "unknown"
