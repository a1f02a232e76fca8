"""With beam reactions, a splice is checked for the two shapes that meet there, and for no others."""

import random
from itertools import product

import pandas as pd
import pytest

import selector
from tests.checks.test_continuity import read
from tests.checks.test_random_stacks import SEEDS
from tests.loads.oracle import shapes

SHAPES = (
    "W6X25", "W8X31", "W8X40", "W10X33", "W10X45", "W12X53", "W14X43", "W14X61", "W14X90",
    "HSS5X5X1/2", "HSS6X6X3/8", "HSS8X8X1/4", "HSS12X12X1/4", "HSS12X4X3/8",
)  # fmt: skip


def random_mark(rng, mark, stories=3):
    """A short story above a tall one takes most of their joint's moment, so its step matters."""
    return [
        {"mark": mark, "level": f"L{i + 2}", "height": (16, 5, 12)[i], "dead_point": rng.choice((0, 5, 20))}
        | {
            name: rng.choice((0, 8, 30))
            for name in ("dead_web1", "live_web1", "dead_flange1", "live_flange2")
        }
        for i in range(stories)
    ]


def building(rows):
    return selector.read_schedule(pd.DataFrame(rows))


def random_rules(rng):
    stack = rng.choice(("free", "free", "step-down", "same-series"))
    return {"stack": stack, "splice_every": 1, "self_weight": rng.choice(("none", "chosen"))}


def weight_of(mark, rows, **rules):
    checks = selector.optimize(building(rows), gap=0, **rules).segments
    own = [check for check in checks if check.segment.mark == mark]
    return sum(check.segment.height * shapes()[check.shape].weight for check in own) or float("inf")


@pytest.mark.parametrize("seed", range(20 * SEEDS))
def test_more_shapes_or_an_unrelated_mark_never_make_a_column_heavier(seed):
    rng = random.Random(seed)
    rows, rules, few = random_mark(rng, "A"), random_rules(rng), rng.sample(SHAPES, 6)
    alone = weight_of("A", rows, shapes=few, **rules)
    assert weight_of("A", rows, shapes=SHAPES, **rules) <= alone + 1e-6
    post = {"mark": "P", "level": "L2", "height": 16, "dead_point": 20, "fixed_shape": "HSS16X16X1/2"}
    assert weight_of("A", [*rows, post], shapes=few, **rules) == pytest.approx(alone)


TUBES = ("HSS6X6X1/2", "HSS8X8X1/4", "HSS8X8X3/8", "HSS12X12X1/4")
ROLLED = ("W6X25", "W8X31", "W8X40", "W10X49", "W10X68", "W14X90")


@pytest.mark.parametrize("seed", range(16 * SEEDS))
def test_the_optimum_is_the_lightest_schedule_that_check_passes(seed):
    """A tube's beams stand far off its axis, so the W that stands on it gets more than its own would give."""
    rng = random.Random(seed)
    rows, rules = random_mark(rng, "A", 2), random_rules(rng) | {"stack": "free"}
    rows[0] |= {"dead_web1": rng.choice((20, 30, 45))}
    if rng.random() < 0.5:  # the level may not hold the column
        rows[0] |= {"ends_y": "fixed-guided"}
    if rng.random() < 0.5:
        rows[1] |= {"mark": "B", "lands_on": "A"}

    def weight(labels):
        return sum(row["height"] * shapes()[label].weight for row, label in zip(rows, labels, strict=True))

    def with_column(name, cells):
        return building([row | {name: cell} for row, cell in zip(rows, cells, strict=True)])

    pairs = sorted(product(TUBES, ROLLED), key=weight)
    passing = (pair for pair in pairs if selector.check(with_column("shape", pair), **rules).status == "pass")
    lightest = next(map(weight, passing), None)
    for search in ("fast", "program"):
        result = selector.optimize(
            with_column("shapes", map(",".join, (TUBES, ROLLED))), gap=0, search=search, **rules
        )
        assert (result.status, result.weight_lb) == (
            "optimal" if lightest else "infeasible",
            pytest.approx(lightest),
        )


def test_a_pair_that_fails_between_two_marks_is_ruled_out_with_a_proof():
    result = selector.optimize(
        read("tube-under-w.csv"), shapes="W8,W10,W12,HSS-square", search="fast", self_weight="none"
    )
    assert result.status == "optimal"


def test_a_stiff_shape_on_a_wide_tube_takes_the_moment_at_the_tubes_face():
    rows = [
        {
            "mark": "A",
            "level": "L2",
            "height": 20,
            "dead": 60,
            "dead_web1": 30,
            "fixed_shape": "HSS12X12X1/4",
        },
        {"mark": "A", "level": "L3", "height": 3, "dead": 10},
    ]
    result = selector.optimize(building(rows), stack="free", splice_every=1, shapes="W8X67")
    upper = shapes()[result.segments[1].shape]
    share = upper.Iy / 3 / (upper.Iy / 3 + shapes()["HSS12X12X1/4"].Iy / 20)
    moment = 1.4 * 30 * max(share * (6 + 3), upper.tw / 2 + 3) / 12
    assert (result.status, share * 9 > upper.tw / 2 + 3) == ("optimal", True)
    assert result.segments[1].bending.required_y == pytest.approx(moment)


@pytest.mark.parametrize(
    ("name", "offered"),
    [("web-fixed.csv", "W8,W10,W12,W14,HSS12X12"), ("web.csv", "W8,W10,W12,W14,HSS12X12"), ("web.csv", "W8,W10"),
     ("web-two.csv", "W8,W10,W12,W14")],
)  # fmt: skip
def test_shapes_that_a_column_does_not_take_leave_it_alone(name, offered):
    result = selector.optimize(read(name), stack="free", shapes=offered)
    assert [check.shape for check in result.segments[:3]] == ["W10X45", "W10X45", "W8X31"]  # 1,663 lb


@pytest.mark.parametrize("moment", [None, 30])
def test_a_model_file_is_called_hopeful_only_where_a_posts_moment_meets_a_splice(tmp_path, moment):
    """Without a moment there is nothing for the two shapes at the splice to share."""
    rows = [{"mark": "A", "level": f"L{i + 2}", "height": 12, "pu": 60 - 20 * i} for i in range(3)]
    rows[-1] |= {"ends": "fixed-free", "mux_bottom": moment}
    result = selector.optimize(
        building(rows), shapes="W10X49,W10X68", splice_every=1, write_model=tmp_path / "model.lp"
    )
    assert any("at its most hopeful" in warning for warning in result.warnings) == bool(moment)
