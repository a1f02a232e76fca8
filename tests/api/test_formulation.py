"""formulate: the user's constraints in plain PuLP, against brute force and hand derivations."""

import operator
import random

import pulp
import pytest

import selector
from selector.solving import open_program
from tests.program.oracle import brute_force, building_of, pieces_of, random_case
from tests.search.test_exactness import SCALE, assert_matches

SOLVERS = pulp.listSolvers(onlyAvailable=True)


@pytest.fixture
def program(schedule):
    """At 14 ft, Table 4-1a gives a W12X40 304 kips, a W12X65 685 and a W12X72 761. So A has one option."""
    building = schedule("mark,level,height,pu", "A,L2,14,700", "B,L2,14,300", "C,L2,14,300")
    return selector.formulate(building, shapes="W12X40,W12X65,W12X72")


def shapes(result):
    return [piece.shape for piece in result.pieces]


def random_constraint(rng, places, labels):
    """Terms (factor, place or None for `uses`, shape), a comparison and a side."""
    terms = [
        (rng.choice([1, 1, 1, 2, -1]), rng.choice([None, rng.choice(places)]), rng.choice(labels))
        for _ in range(rng.randint(1, 4))
    ]
    return terms, rng.choice([operator.le, operator.ge, operator.ge, operator.eq]), rng.choice([0, 1, 1])


@pytest.mark.parametrize("seed", range(50 * SCALE))
def test_constraints_added_one_by_one_equal_brute_force(seed):
    rng = random.Random(7000 + seed)
    size = rng.choice([(1, 4, 7), (2, 2, 7), (3, 2, 5), (4, 1, 6)])
    rows, rules = random_case(rng, *size, costs=seed % 4 == 0, self_weight=seed % 5 == 0)
    if rng.random() < 0.3:
        rules["max_types"] = rng.randint(2, 3)
    piece_at = {
        (row["mark"], row["level"]): p for p, (_, own, _) in enumerate(pieces_of(rows, rules)) for row in own
    }
    program = selector.formulate(building_of(rows), gap=0, solver=SOLVERS[seed % len(SOLVERS)], **rules)
    added = []

    def allowed(labels):
        return all(
            compare(
                sum(k * (s in labels if at is None else labels[piece_at[at]] == s) for k, at, s in terms),
                side,
            )
            for terms, compare, side in added
        )

    for _ in range(3):
        terms, compare, side = random_constraint(rng, list(piece_at), [*rules["shapes"], "W36X150"])
        added.append((terms, compare, side))
        total = pulp.lpSum(k * (program.uses(s) if at is None else program.has(*at, s)) for k, at, s in terms)
        program.lp += compare(total, side)
        result = program.solve()
        assert_matches(result, brute_force(rows, rules, allowed))
        if not result.pieces:
            break
        assert allowed(shapes(result))


def test_without_constraints_it_is_optimize(data):
    result = selector.formulate(selector.read_schedule(data / "office-4.csv"), max_shapes=4).solve()
    assert (result.status, result.proved_by) == ("optimal", ("program",))
    assert (result.weight_lb, result.alone_weight_lb) == (67671, 61040)  # optima.csv


def test_a_shape_that_must_be_used_is_used_though_twins_then_differ(program):
    program.lp += program.uses("W12X65") == 1
    result = program.solve()
    assert sorted(shapes(result)) == ["W12X40", "W12X65", "W12X72"]
    assert result.price_of_rules_lb == 14 * (65 - 40)
    assert pulp.value(program.lp.objective) == pytest.approx(result.weight_lb)
    assert "1 added constraint" in result.proof
    assert any("added constraints" in obstacle.reason for obstacle in result.obstacles)


def test_a_piece_with_one_option_and_a_shape_that_is_none_are_constants(program):
    assert pulp.value(program.has("A", "L2", "W12X72")) == 1
    assert pulp.value(program.has("A", "L2", "W12X40") + program.uses("HSS8X8X1/2")) == 0
    program.lp += program.has("a", "l2", "w12x72") == 1
    assert program.solve().status == "optimal"
    program.lp += program.has("A", "L2", "W12X65") == 1, "lobby"
    result = program.solve()
    assert (result.status, result.proved_by) == ("infeasible", ("program",))
    assert "constraints leave no schedule" in result.reasons[0] and "lobby" in result.reasons[1]


def test_the_rules_are_blamed_when_they_alone_leave_no_schedule(schedule):
    program = selector.formulate(schedule("mark,height,pu", "A,14,700"), shapes="W12X40")
    program.lp += program.has("A", None, "W12X40") <= 1
    result = program.solve()
    assert result.status == "infeasible" and "even without" in result.reasons[0]
    assert any("700" in reason for reason in result.reasons)


@pytest.mark.parametrize(("banned", "expected"), [("W14X90", "W10X45"), ("W10X45", "W12X45")])
def test_a_tie_goes_to_the_shallower_unless_a_constraint_forbids(schedule, banned, expected):
    program = selector.formulate(schedule("mark,height,pu", "A,10,100"), shapes="W12X45,W10X45")
    program.lp += program.uses(banned) == 0
    assert shapes(program.solve()) == [expected]
    assert pulp.value(program.uses(expected)) == 1


def test_the_users_own_variables(program):
    which = program.lp.add_variable("which", 0, 1, "Integer")
    program.lp += program.has("B", "L2", "W12X72") >= which
    program.lp += program.has("C", "L2", "W12X65") >= 1 - which
    assert shapes(program.solve()) == shapes(program.solve()) == ["W12X72", "W12X40", "W12X65"]
    assert which.value() == 0


def test_an_answer_that_breaks_a_constraint_is_withheld(program, monkeypatch):
    light = program._program._model.problem.options.argmax(axis=1)
    monkeypatch.setattr(open_program, "solve_model", lambda *_: open_program.Solution(light, 14 * 152))
    program.lp += program.uses("W12X40") == 0, "no_W12X40"
    result = program.solve()
    assert (result.status, result.pieces) == ("unknown", ()) and "no_W12X40" in result.reasons[1]


@pytest.mark.filterwarnings("ignore:Overwriting")
def test_a_changed_objective_is_refused(program):
    program.lp += program.uses("W12X65")
    with pytest.raises(selector.InputError, match="objective"):
        program.solve()


@pytest.mark.parametrize(
    ("names", "said"),
    [(("Z", "L2", "W12X40"), "not a mark"), (("A", "L9", "W12X40"), "L2"), (("A", "L2", "W12X41"), "W12X40")],
)
def test_a_misspelt_name_is_refused(program, names, said):
    with pytest.raises(selector.InputError, match=said):
        program.has(*names)


@pytest.mark.parametrize("ending", ["html", "xlsx", "csv", "json", "dxf"])
def test_the_result_has_the_reports(program, tmp_path, ending):
    program.lp += program.uses("W12X40") == 0
    program.solve().save(path := tmp_path / f"sized.{ending}")
    assert path.stat().st_size
    if ending in ("csv", "xlsx"):
        assert selector.check(selector.read_schedule(path)).weight_lb == 14 * (72 + 65 + 65)


def test_a_changed_bound_is_a_constraint_like_any_other(schedule):
    """At 14 ft, Table 4-1a gives each of these shapes more than 300 kips."""
    program = selector.formulate(schedule("mark,height,pu", "A,14,300"), shapes="W12X53,W14X53,W12X58")
    shallow, deep = (next(iter(program.uses(shape).items()))[0] for shape in ("W12X53", "W14X53"))
    shallow.upBound = 0
    assert shapes(program.solve()) == ["W14X53"]  # the tie may not go to the shallower
    deep.upBound = 0
    result = program.solve()
    assert shapes(result) == ["W12X58"]
    assert "2 added constraints" in result.proof
    shallow.upBound = deep.upBound = 1
    result = program.solve()
    assert shapes(result) == ["W12X53"]
    assert "added" not in result.proof
