"""The plates that are chosen, against brute force over every plate and every grouping."""

import random
from functools import cache
from math import inf

import pytest

import selector
from selector.search.stages import Search, Solution
from tests.bases import oracle


def random_base(rng):
    """A shape, and one to three pairs of P (kips) and M (kip-ft)."""
    loads = [
        (
            rng.choice([rng.randint(10, 600), rng.randint(10, 200), -rng.randint(5, 90)]),
            rng.choice([0, 0, rng.randint(5, 160)]),
        )
        for _ in range(rng.randint(1, 3))
    ]
    return rng.choice(list(oracle.COLUMNS)), loads


def checked(schedule, bases, counts, pedestals, method="lrfd", **rules):
    force, moment = ("pu", "mux") if method == "lrfd" else ("pa", "max")
    rows = [
        f"M{i},10,{shape},{count},{pedestal}x{pedestal},c{k},{P},{M}"
        for i, ((shape, loads), count, pedestal) in enumerate(zip(bases, counts, pedestals, strict=True))
        for k, (P, M) in enumerate(loads)
    ]
    building = schedule(f"mark,height,shape,count,pedestal,case,{force},{moment}_bottom", *rows)
    result = selector.check(
        building, concrete=4, method=method, moments="second-order", sign_check=False, **rules
    )
    return result.to_dict()["base_plates"]


def table(base, pedestal, method="lrfd"):
    return oracle.thicknesses(base[0], [(P, 12 * M) for P, M in base[1]], 4, pedestal, method)


def volume(plate):
    return plate["n"] * plate["b"] * plate["t"] if plate["designed"] else inf


@pytest.mark.parametrize("seed", range(8))
def test_each_plate_is_the_lightest_that_serves(schedule, seed):
    rng, method = random.Random(seed), ("lrfd", "asd")[seed % 2]
    bases, pedestals = [random_base(rng) for _ in range(8)], [rng.randint(16, 36) for _ in range(8)]
    for plate, base, pedestal in zip(
        checked(schedule, bases, [1] * 8, pedestals, method), bases, pedestals, strict=True
    ):
        every = table(base, pedestal, method)
        assert volume(plate) == oracle.least_volume([every])
        if every:
            assert every[plate["n"], plate["b"], plate["rods"]["diameter"]] == plate["t"]


@pytest.mark.parametrize("seed", range(8))
def test_max_plates_equals_the_best_of_all_groupings(schedule, seed):
    rng, kept = random.Random(100 + seed), []
    while len(kept) < 6:
        base, pedestal = random_base(rng), rng.choice([19, 24, 30, 30])
        if every := table(base, pedestal):
            kept.append((base, pedestal, every))
    (bases, pedestals, tables), counts = zip(*kept, strict=True), [rng.randint(1, 9) for _ in kept]
    cost = cache(lambda part: sum(counts[i] for i in part) * oracle.least_volume([tables[i] for i in part]))
    for most in (1, 2, 3, 4):
        plates = checked(schedule, bases, counts, pedestals, max_plates=most)
        best = min(sum(map(cost, parts)) for parts in oracle.partitions(tuple(range(6)), most))
        assert sum(count * volume(plate) for count, plate in zip(counts, plates, strict=True)) == best
        assert len({(plate["name"], plate["n"], plate["b"], plate["t"]) for plate in plates}) <= most
        assert best < inf or all("too few" in plate["notes"][0] for plate in plates)


@pytest.mark.parametrize("seed", range(12))
def test_more_load_never_gives_a_lighter_plate(seed):
    rng = random.Random(200 + seed)
    shape, [(P, M), *_] = random_base(rng)
    pedestal = rng.choice([None, "30x26"])
    # More compression alone may rightly relieve a moment, so either both forces grow or the moment does.
    for ladder in (
        [(P * k, M * k) for k in (0.2, 0.6, 1, 1.1, 2, 4)],
        [(P, M + more) for more in (0, 1, 30, 90, 300)],
    ):
        plates = [selector.base_plate(shape, pu=p, mux=m, concrete=4, pedestal=pedestal) for p, m in ladder]
        weights = [plate.weight_lb or inf for plate in plates]
        assert weights == sorted(weights)


def test_rods_that_would_have_to_push_are_no_equilibrium():
    # q = 2.21 × 19 = 42 kips/in., so 780 kips need 18.6 in. of concrete, past the rods at 17.5 in. e,crit is 0.21 in.
    plate = selector.base_plate("W12X96", pu=780, mux=15, concrete=4, plate="19x19")
    assert not plate.designed
    assert "overstressed" in plate.notes[0]


def test_max_ratio_keeps_its_reserve():
    plate = selector.base_plate("W12X96", pu=690, concrete=3, max_ratio=0.8)
    assert plate.bearing_ratio <= 0.8
    assert (plate.required_t / plate.t) ** 2 <= 0.8


@pytest.mark.parametrize(
    ("pu", "side", "rules", "fy", "t"),
    [
        (2500, 40, {}, 50, 4.0),
        (2600, 40, {}, 36, 5.0),
        (2600, 40, {"thick_plate_fy": 42}, 42, 4.5),
        (2600, 40, {"thick_plate_fy": 65}, 50, 4.25),
        (7000, 60, {}, 32, 9.25),
    ],
)
def test_a_thick_plate_has_the_steel_that_is_made_so_thick(pu, side, rules, fy, t):
    plate = selector.base_plate("W12X96", pu=pu, concrete=4, plate=(side, side), **rules)
    needed = (side - 0.8 * 12.2) / 2 * (2 * pu / (0.9 * fy * side**2)) ** 0.5
    assert (plate.fy, plate.t, plate.required_t) == (fy, t, pytest.approx(needed))


def test_shared_plates_on_both_sides_of_four_inches_equal_brute_force(schedule):
    bases = [("W12X96", [(P, 0)]) for P in (1900, 2500, 3000, 3400)]
    tables, counts = [table(base, 40) for base in bases], [1, 5, 2, 1]
    for most in (1, 2, 3, 4):
        plates = checked(schedule, bases, counts, [40] * 4, max_plates=most)
        assert sum(count * volume(plate) for count, plate in zip(counts, plates, strict=True)) == min(
            sum(
                sum(counts[i] for i in part) * oracle.least_volume([tables[i] for i in part])
                for part in parts
            )
            for parts in oracle.partitions(tuple(range(4)), most)
        )
    assert {plate["fy"] for plate in plates} == {36, 50}


def test_a_max_ratio_above_one_overstresses_neither_concrete_nor_plate():
    """By hand: 22 x 20 in. bear 972 kips (J8-1), and 500 kips need 5.12 √(2 × 500 / (45 × 440)) = 1.151 in."""
    rules = {"concrete": 4, "plate": (22, 20), "max_ratio": 1.1}
    assert not selector.base_plate("W12X96", pu=1000, **rules).designed
    assert selector.base_plate("W12X96", pu=500, **rules).t == 1.25


def test_a_search_that_runs_out_of_time_leaves_one_plate_for_all_and_a_warning(schedule, monkeypatch):
    """The plate is that of brute force."""
    monkeypatch.setattr(Search, "run", lambda *_: Solution(None, 0.0))
    loads = (100, 500, 900)
    building = schedule("mark,height,shape,pu", *(f"M{P},10,W12X96,{P}" for P in loads))
    report = selector.check(building, concrete=4, pedestal="24x24", max_plates=2).to_dict()
    least = oracle.least_volume([table(("W12X96", [(P, 0)]), 24) for P in loads])
    assert [volume(plate) for plate in report["base_plates"]] == [least] * 3
    assert any("without a proof" in warning for warning in report["warnings"])


@pytest.mark.parametrize(
    ("pu", "rules", "said"), [(2500, {}, False), (2600, {}, True), (2600, {"thick_plate_fy": 42}, False)]
)
def test_a_plate_that_is_taken_as_a36_for_its_thickness_says_so(pu, rules, said):
    """By hand, at 50 ksi: 2,500 kips need 3.98 in. and 2,600 kips 4.06 in."""
    plate = selector.base_plate("W12X96", pu=pu, concrete=4, plate=(40, 40), **rules)
    assert any("taken as A36" in note for note in plate.notes) == said
