"""Expected values are worked from the limits in docs/lateral.md, in plain Python."""

import random
from itertools import product

import numpy as np
import pandas as pd
import pytest

import selector
from selector.checks.candidates import checker_for_search
from selector.checks.checker import Surroundings
from selector.codes import d1
from selector.codes.calculation import SCRATCH
from selector.rules.settings import make_rules
from selector.shapes.catalog import catalog

EDITIONS, CLASSES = ("341-22", "341-16"), ("high", "moderate")


def web_limit(edition, high, system, Ca):
    """In multiples of k."""
    if edition == "341-16":
        if Ca <= 0.114:
            return 2.57 * (1 - 1.04 * Ca) if high else 3.96 * (1 - 3.04 * Ca)
        return max(0.88 * (2.68 - Ca) if high else 1.29 * (2.12 - Ca), 1.57)
    moment = (2.5 if high else 5.4) * max(1 - Ca, 0) ** 2.3
    if Ca <= 0.113:
        other = 2.45 * (1 - 1.04 * Ca) if high else 3.76 * (1 - 3.05 * Ca)
    else:
        other = max(2.26 * (1 - 0.38 * Ca) if high else 2.61 * (1 - 0.49 * Ca), 1.56)
    return {"SMF": moment, "IMF": moment, "SCBF": other}.get(system, min(moment, other))


def ductile(shape, Pr, ductility, system="", edition="341-22", method="lrfd"):
    """Of A992."""
    s, k = catalog().row(catalog().position[shape]), (29000 / 55) ** 0.5
    high, new = ductility == "high" or system in ("SMF", "SCBF"), edition == "341-22"
    factor = {"lrfd": 1 if new else 1 / 0.9, "asd": 1.5 if new else 1.67}[method]
    flange = (0.30 if high else 0.38) + (0 if new else 0.02)
    Ca = factor * max(Pr, 0) / (55 * s["area"])
    return s["b_t"] <= flange * k and s["h_t"] <= web_limit(edition, high, system, Ca) * k


def checked(rows, **rules):
    frame = pd.DataFrame([{"mark": f"M{i}", "height": 4, "pu": 1} | row for i, row in enumerate(rows)])
    return selector.check(selector.read_schedule(frame), **rules)


@pytest.mark.parametrize(
    ("edition", "ductility", "ruled_out"),
    [
        ("341-16", "high", {43, 61, 90, 99, 109, 120}),
        ("341-22", "high", {43, 61, 68, 90, 99, 109, 120, 132, 145}),
        ("341-16", "moderate", {90, 99}),
        ("341-22", "moderate", {90, 99}),
    ],
)
def test_the_flanges_that_rule_out_a_w14(edition, ductility, ruled_out):
    weights = (43, 48, 53, 61, 68, 74, 82, 90, 99, 109, 120, 132, 145, 159, 176)
    result = checked([{"shape": f"W14X{w}", "ductility": ductility} for w in weights], seismic_spec=edition)
    assert {int(check.shape[4:]) for check in result.failures} == ruled_out


@pytest.mark.parametrize(("edition", "method"), list(product(EDITIONS, ("lrfd", "asd"))))
def test_webs_follow_each_shapes_own_ca(edition, method):
    rng, s = random.Random(1), catalog()
    rows = [
        {
            "shape": shape,
            "pu": (P := rng.uniform(-0.1, 0.55) * 50 * s.area[s.position[shape]]),
            "pa": P,
            "ductility": rng.choice(CLASSES),
            "system": rng.choice(["", "SMF", "IMF", "SCBF"]),
        }
        for shape in s.label[s.family == "W"].tolist()
    ]
    checks = checked(rows, seismic_spec=edition, method=method).segments
    verdicts = [not any("ductility" in fault for fault in check.faults) for check in checks]
    assert verdicts == [
        ductile(r["shape"], r["pu"], r["ductility"], r["system"], edition, method) for r in rows
    ]
    assert sum(any("web" in fault for fault in check.faults) for check in checks) > 20


@pytest.mark.parametrize(
    ("row", "edition", "limit"),
    [
        ({"shape": "HSS12X4X1/4", "ductility": "high"}, "341-22", 0.55 * (29000 / 1.3 / 50) ** 0.5),
        ({"shape": "HSS12X4X1/4", "ductility": "moderate"}, "341-22", 1.00 * (29000 / 1.3 / 50) ** 0.5),
        ({"shape": "HSS12X4X1/4", "ductility": "high", "fy": 46}, "341-16", 0.65 * (29000 / 1.4 / 46) ** 0.5),
        ({"shape": "HSS12X4X1/4", "system": "IMF", "grade": "A500-B"}, "341-16", 1.18 * (29000 / 1.4 / 46) ** 0.5),
        ({"shape": "HSS10.000X0.250", "ductility": "high"}, "341-22", 0.038 * 29000 / 1.3 / 50),
        ({"shape": "HSS10.000X0.250", "ductility": "moderate"}, "341-22", 0.070 * 29000 / 1.3 / 50),
        ({"shape": "Pipe12STD", "ductility": "high"}, "341-16", 0.053 * 29000 / 1.6 / 35),
        ({"shape": "Pipe12STD", "ductility": "moderate"}, "341-16", 0.062 * 29000 / 1.6 / 35),
        ({"shape": "W14X90", "ductility": "high", "grade": "A36"}, "341-22", 0.30 * (29000 / 1.5 / 36) ** 0.5),
        ({"shape": "W14X90", "ductility": "high", "fy": 65}, "341-22", 0.30 * (29000 / 1.1 / 65) ** 0.5),
    ],
)  # fmt: skip
def test_each_family_and_steel_has_its_limit_on_the_sheet_and_in_the_fault(row, edition, limit):
    result = checked([row], seismic_spec=edition)
    assert f"exceeds {limit:.4g}" in result.segments[0].faults[-1]
    step = next(step for step in result.calculations[0] if step.symbol.startswith(("λhd", "λmd")))
    assert (step.value, edition in step.heading) == (pytest.approx(limit), True)


@pytest.mark.parametrize(("edition", "ductility"), list(product(EDITIONS, CLASSES)))
@pytest.mark.parametrize("frames", [(True, False), (False, True), (True, True)])
def test_more_load_never_raises_a_limit(edition, ductility, frames):
    Pr = np.linspace(0, 66, 200_001)
    members = d1.Members(np.array("I"), 1.0, 50.0, 1.1, Pr, *map(np.array, frames))
    assert (np.diff(d1.width_limits(members, edition, ductility, "lrfd", SCRATCH)[2]) <= 0).all()


@pytest.mark.parametrize("edition", EDITIONS)
def test_the_grid_agrees_with_the_check_of_each_pair(schedule, edition):
    building = schedule(
        "mark,level,height,dead,live,seismic,ductility,system,min_ix,grade",
        "A,L2,10,90,40,200,high,,,", "A,L3,10,60,20,-90,,IMF,300,A913-65;A500-B",
        "B,L2,10,300,90,,,SCBF,,", "B,L3,10,20,5,,,,900,",
    )  # fmt: skip
    rules = make_rules({"shapes": "W10,W24,HSS8X8X1/2,HSS8X4X1/4,Pipe", "sds": 1, "seismic_spec": edition})
    checker = checker_for_search(building, rules, [])
    size = checker.eligible.shape
    around = Surroundings(np.random.default_rng(0).uniform(0, 300, size))
    segments, shapes = np.indices(size).reshape(2, -1)
    checks = checker.check(segments, shapes, around.cells(segments, shapes, size))
    assert checker.passes(np.arange(4), around).ravel().tolist() == [check.passes for check in checks]


@pytest.mark.parametrize("seed", range(10))
def test_the_optimum_equals_brute_force(seed):
    rng, s = random.Random(seed), catalog()
    shapes = [
        *rng.sample(["W14X53", "W14X68", "W14X82", "W14X90", "W18X60", "W21X73", "W24X84"], 3),
        "W14X193",
    ]
    rules = {
        "seismic_spec": rng.choice(EDITIONS), "method": rng.choice(["lrfd", "asd"]),
        "self_weight": "chosen", "stack": "free", "splice_every": 1, "max_shapes": rng.choice([1, 2]),
    }  # fmt: skip
    loads = [
        {"mark": "A", "level": f"L{2 + i}", "height": 10, "dead": rng.uniform(80, 150) * (2 - i)}
        for i in range(2)
    ]
    limits = [
        {
            "ductility": rng.choice(CLASSES),
            "system": rng.choice(["", "IMF", "SCBF"]),
            "min_ix": rng.choice([0, 800]),
        }
        for _ in loads
    ]
    valid = []
    for choice in product(shapes, repeat=2):
        plain = checked(
            [row | {"pu": None, "shape": j} for row, j in zip(loads, choice, strict=True)], **rules
        )
        if len(set(choice)) <= rules["max_shapes"] and all(
            c.passes
            and s.Ix[s.position[c.shape]] >= row["min_ix"]
            and ductile(
                c.shape, c.required, row["ductility"], row["system"], rules["seismic_spec"], rules["method"]
            )
            for c, row in zip(plain.segments, limits, strict=True)
        ):
            valid.append(plain.weight_lb)
    building = selector.read_schedule(pd.DataFrame([a | b for a, b in zip(loads, limits, strict=True)]))
    result = selector.optimize(building, shapes=shapes, **rules)
    assert (result.status, result.weight_lb) == ("optimal", min(valid))


def test_the_columns_own_weight_counts_in_ca(schedule):
    # W24X84: h/tw = 45.9 and Ag = 24.7, so an SMF's web allows Ca = 1 - (45.9 / 57.41)^(1 / 2.3): 125.9 kips.
    building = schedule("mark,height,pu,system", "A,10,125.3,SMF")
    results = (selector.optimize(building, shapes="W24X84,W24X94", self_weight=w) for w in ("none", "chosen"))
    assert [result.pieces[0].shape for result in results] == ["W24X84", "W24X94"]


def test_a_piece_of_two_steels_must_be_ductile_in_both(schedule):
    # W14X82 has bf/2tf = 5.92, and W14X74 6.41: the limits are 6.89 at 50 ksi and 6.04 at 65.
    building = schedule("mark,level,height,pu,fy,ductility", "A,L2,10,90,50,high", "A,L3,10,50,65,none")
    assert selector.optimize(building, shapes="W14X74,W14X82").pieces[0].shape == "W14X82"


def test_why_not_lighter_and_pick_name_the_limit(schedule, run):
    result = selector.optimize(schedule("mark,height,pu,system", "A,13,900,SCBF"), shapes="W14")
    assert (result.pieces[0].shape, result.obstacles[0].shape) == ("W14X159", "W14X145")
    assert "flange bf/2tf 7.11 exceeds 6.889" in result.obstacles[0].reason
    assert "AISC 341-22" in result.obstacles[0].reason
    flags = ("--pu", 900, "--length", 13, "--shapes", "W14", "--system", "SCBF", "--seismic-spec", "341-16")
    assert run("pick", *flags, "--json").json["shape"] == "W14X132"


def test_an_infeasible_result_names_the_limits(schedule):
    result = selector.optimize(schedule("mark,height,pu,ductility", "A,13,700,high"), shapes="W14X90,W14X99")
    assert result.status == "infeasible"
    assert "limit for high ductility" in result.reasons[0]
    assert any("Without the ductility limits of AISC 341-22" in reason for reason in result.reasons)


@pytest.mark.parametrize(
    ("system", "ductility", "expected"),
    [
        ("smrf", "", ("high", True, False)),
        ("Special Moment Frame", "moderate", ("high", True, False)),
        ("IMF-2 (N-S)", "", ("moderate", True, False)),
        ("IMF/SCBF", "", ("high", True, True)),
        ("OCBF", "Highly ductile", ("high", False, True)),
        ("OMF", "", ("", True, False)),
        ("BRBF", "", ("high", False, True)),
        ("BRBF", "moderate", ("moderate", False, True)),
        ("Braced", "moderate", ("moderate", True, True)),
    ],
)
def test_a_system_gives_the_class_and_the_kind_of_frame(schedule, system, ductility, expected):
    lateral = schedule("mark,height,pu,System,Ductility", f"A,12,90,{system},{ductility}").segments[0].lateral
    assert (lateral.ductility, lateral.moment_frame, lateral.other_frame) == expected


@pytest.mark.parametrize(
    ("system", "warned"), [("Gravity", False), ("Braced", True), ("CBF", True), ("Part of MF-1", True)]
)
def test_a_system_in_the_users_own_words_changes_no_size(schedule, system, warned):
    result = selector.optimize(schedule("mark,height,pu,System", f"A,13,900,{system}"), shapes="W14")
    assert result.pieces[0].shape == "W14X90"
    assert any(system in warning for warning in result.warnings) == warned


def test_a_system_under_another_header_is_listed_as_unread(schedule):
    assert schedule("mark,height,pu,Frame Type", "A,13,900,SCBF").unread == ("Frame Type",)
    assert schedule("mark,height,pu,Frame Type", "A,13,900,Gravity").unread == ()


def test_a_class_typed_once_for_a_mark_is_pointed_out(schedule):
    building = schedule("mark,level,height,pu,system", "A,L2,12,200,SMF", "A,L3,12,100,")
    assert any("none for A at L3" in warning for warning in selector.optimize(building).warnings)


@pytest.mark.parametrize(
    ("row", "cure"),
    [
        ({"system": "SFM"}, "Did you mean SMF"),
        ({"system": "SCFB"}, "Did you mean SCBF"),
        ({"ductility": "very"}, "high, moderate or none"),
        ({"ductility": "high", "shape": "WT7X45"}, "Rolled I-shapes"),
        ({"ductility": "high", "fy": 44}, "Name its grade"),
        ({"ductility": "high", "grade": "A572-65"}, "no Ry is known"),
    ],
)
def test_what_cannot_be_checked_is_refused(row, cure):
    with pytest.raises(selector.InputError, match=cure):
        checked([{"shape": "W14X82"} | row])


@pytest.mark.parametrize(("tf", "passes"), [(0.83, True), (0.82, False)])
def test_a_section_with_its_own_stronger_steel_must_be_ductile_in_that_too(tf, passes):
    # At 65 ksi the limit on bf/2tf is 6.04, and at the row's 50 ksi it is 6.89.
    own = {"kind": "rolled", "form": "I", "d": 14, "bf": 10, "tw": 0.5, "tf": tf, "fy": 65}
    own |= {"area": 24, "Ix": 881, "Iy": 148}
    rows = [{"shape": "OWN", "ductility": "high", "fy": 50}, {"shape": "W14X82", "ductility": "high"}]
    assert [check.passes for check in checked(rows, sections={"OWN": own}).segments] == [passes, True]
