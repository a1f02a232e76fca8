"""Zones. Strengths quoted are LRFD at Fy = 50 ksi, worked out by AISC 360 E3."""

import random

import pytest

import selector
from selector.errors import InputError
from tests.program.oracle import brute_force, building_of, random_case
from tests.search.test_exactness import SCALE, assert_matches

# At 14 ft, W12X65 gives 685 kips and W10X68 658; W10X77 gives 753 and is 10.6 in. deep.
ROWS = ("mark,level,height,pu", "A-1,L2,14,680", "A-1,L3,14,100", "B-1,L2,14,680", "B-1,L3,14,100")
LOBBY = {"lobby": {"marks": ["A-*"], "levels": "L2", "max_depth": 11}}


def shapes(result):
    return [piece.shape for piece in result.pieces]


def with_random_zones(rng, rows, rules):
    """Zones that may overlap, the rows to give with them, and the same rows with the values typed in."""
    marks, levels = (sorted({row[name] for row in rows}) for name in ("mark", "level"))
    given, typed, zones = [dict(row) for row in rows], [dict(row) for row in rows], {}
    others = {
        "shapes": ",".join(rng.sample(rules["shapes"], len(rules["shapes"]) - 1)),
        "kx": 1.5,
        "group": "a",
        "fixed_shape": rng.choice(rules["shapes"][-3:]),
    }
    if any("fixed_shape" in row for row in rows):  # the oracle takes two on one piece for a choice
        del others["fixed_shape"]
    for name in ("lobby", "hotel", "core")[: rng.randint(1, 3)]:
        seed = rng.choice(rows)
        low, high = sorted((levels.index(seed["level"]), rng.randrange(len(levels))))
        picks = {
            "marks": sorted({seed["mark"], rng.choice(marks)}),
            "levels": f"{levels[low]}..{levels[high]}",
        }
        picks = {pick: picks[pick] for pick in rng.choice([("marks",), ("levels",), ("marks", "levels"), ()])}
        inside = [
            i
            for i, row in enumerate(rows)
            if (row is seed if not picks else row["mark"] in picks.get("marks", marks))
            and ("levels" not in picks or low <= levels.index(row["level"]) <= high)
        ]
        limit, sizes = rng.choice([("max_depth", [10.5, 12.3, 12.8, 14.0]), ("max_width", [10.2, 12.1])])
        values = {limit: rng.choice(sizes)}
        other = rng.choice(list(others))
        if rng.random() < 0.5 and not any(other in typed[i] for i in inside):
            values[other] = others[other]
        zones[name] = picks | values
        for i in inside:
            typed[i] |= values | {limit: min(values[limit], typed[i].get(limit, 99))}
            if not picks:
                given[i]["zone"] = f"{given[i].get('zone', '')};{name}".lstrip(";")
    return zones, given, typed


def random_zoned_case(seed):
    rng = random.Random(9000 + seed)
    size = rng.choice([(1, 4, 8), (2, 3, 6), (3, 2, 6), (5, 1, 6)])
    rows, rules = random_case(rng, *size, costs=seed % 4 == 0, self_weight=seed % 5 == 0)
    if seed % 3 == 0:
        rules["max_types"] = rng.randint(1, 3)
    return (*with_random_zones(rng, rows, rules), rules)


@pytest.mark.parametrize("seed", range(60 * SCALE))
def test_zones_under_all_other_rules_equal_brute_force(seed):
    zones, given, typed, rules = random_zoned_case(seed)
    result = selector.optimize(building_of(given), zones=zones, gap=0, search="fast", **rules)
    assert_matches(result, brute_force(typed, rules))


@pytest.mark.parametrize("seed", range(25 * SCALE))
def test_a_zones_price_equals_brute_force_with_and_without_it(seed):
    rng = random.Random(seed)
    rows, rules = random_case(rng, 2, 2, 7)
    limit = rng.choice([10.5, 12.3, 12.8])
    typed = [r | {"max_depth": min(limit, r.get("max_depth", 99))} if r["mark"] == "C0" else r for r in rows]
    zones = {"edge": {"marks": "C0", "max_depth": limit}}
    [zone] = selector.optimize(building_of(rows), zones=zones, gap=0, search="fast", **rules).to_dict()[
        "zones"
    ]
    held = brute_force(typed, rules)
    assert zone["price_proven"] == (held is not None)
    assert zone["price_lb"] == (held and pytest.approx(held - brute_force(rows, rules), abs=1e-4))


@pytest.mark.parametrize(
    "values",
    [
        {"max_depth": 11},
        {"max_width": "260 mm"},
        {"shapes": "W14"},
        {"grade": "A913-65"},
        {"fy": 36},
        {"fixed_shape": "W14X90"},
        {"group": "g"},
        {"k": 1.2},
        {"braces_y": 7},
        {"ductility": "moderate"},
        {"min_ix": 900},
    ],
    ids=lambda values: next(iter(values)),
)
def test_a_zone_equals_the_same_values_typed_row_by_row(data, values):
    frame = selector.optimize(selector.read_schedule(data / "office-4.csv")).to_frame()
    frame = frame[["mark", "level", "height", "dead", "live", "roof_live"]]
    inside = frame["mark"].str.startswith("B-") & frame["level"].isin(["L2", "L3"])
    typed = frame.assign(**{name: inside.map({True: value, False: None}) for name, value in values.items()})
    zones = {"lobby": {"marks": ["b-*"], "levels": "L2..L3", **values}}
    by_zone = selector.optimize(
        selector.read_schedule(frame), zones=zones, max_shapes=6, search="fast"
    ).to_dict()
    by_row = selector.optimize(selector.read_schedule(typed), max_shapes=6, search="fast").to_dict()
    assert by_zone["status"] == "optimal"
    assert all(by_zone[key] == by_row[key] for key in ("weight_lb", "pieces", "segments", "warnings"))


def test_a_zone_limits_its_own_segments_and_has_a_price(schedule):
    result = selector.optimize(schedule(*ROWS), zones=LOBBY)
    assert shapes(result) == ["W10X77", "W12X65"]
    assert result.to_dict()["zones"] == [
        {
            "name": "lobby",
            "marks": ["A-1"],
            "levels": ["L2"],
            "segments": 1,
            "rules": {"max_depth": 11},
            "price_lb": 28 * (77 - 65),
            "price_proven": True,
        }
    ]


def test_without_time_left_a_zone_has_no_price_and_says_so(schedule, tmp_path):
    result = selector.optimize(schedule(*ROWS), zones=LOBBY, time_limit=1e-9)
    assert (result.zones[0].price_lb, result.to_dict()["zones"][0]["price_proven"]) == (None, False)
    result.save(tmp_path / "a.html")
    assert "the time ran out" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_every_command_keeps_to_a_zone(schedule):
    building = schedule(
        "mark,level,height,dead,live,shape", "A-1,L2,14,430,100,W12X65", settings={"zones": LOBBY}
    )
    both = selector.compare(building)
    [batch] = selector.optimize_batch([building]).results
    assert (shapes(both.lrfd), shapes(both.asd), shapes(batch)) == (["W10X77"], ["W10X88"], ["W10X77"])
    assert both.lrfd.zones[0].price_lb == batch.zones[0].price_lb == 14 * (77 - 65)
    assert selector.check(building).failures[0].faults == ("depth 12.1 in. exceeds 11 in.",)
    assert selector.check(building, zones="none").status == "pass"


def test_a_takedown_weighs_the_shapes_that_the_zone_forces(schedule):
    building = schedule("mark,level,height,dead,live", "A-1,L2,14,430,100")
    [loads] = selector.takedown(building, zones=LOBBY, self_weight="chosen").segments
    assert loads.self_weight == pytest.approx(14 * 77 / 1000)


def test_where_zones_overlap_the_tighter_limit_holds(schedule):
    wide = {"all": {"levels": "L2..", "max_depth": 20, "min_ix": 100}}
    tight = {"lobby": LOBBY["lobby"] | {"min_ix": 500}}  # Ix is 455 for W10X77 and 534 for W10X88
    for zones in (wide | tight, tight | wide):
        assert shapes(selector.optimize(schedule(*ROWS), zones=zones)) == ["W10X88", "W12X65"]


def test_two_spellings_of_one_value_are_no_clash(schedule):
    zones = {
        "a": {"marks": "A-1", "shapes": ["W12", "W14"], "grade": "ASTM A913 Gr. 65"},
        "b": {"levels": "L2..L3", "shapes": "w14,w12", "grade": "A913-65"},
    }
    assert {check.fy for check in selector.optimize(schedule(*ROWS), zones=zones).segments} == {65}


@pytest.mark.parametrize(
    ("zones", "said"),
    [
        ({"a": {"marks": "A-1", "grade": "A36"}, "b": {"levels": "L2", "grade": "A992"}}, "zone a, and A992"),
        ({"a": {"marks": "A-1", "shapes": "W12"}, "b": {"levels": "L2", "shapes": "W14"}}, "from zone b"),
        ({"a": {"marks": "A-1", "fy": 50}, "b": {"levels": "L2", "grade": "A36"}}, "zone a and b.*together"),
        ({"a": {"marks": ["A-1", "C-*"], "max_depth": 12}}, "zone a: 'C-\\*' matches no mark"),
        ({"a": {"levels": "L2..L9", "max_depth": 12}}, "'L9' matches no level.*L2, L3"),
        ({"a": {"max_depth": 12}}, "zone a matches nothing"),
        ({"a": {"levels": "L2", "max_dept": 12}}, "Did you mean max_depth"),
        ({"a": {"levels": "L2", "dead": 12}}, "not something that a zone can set"),
        ({"a": {"levels": "L2", "max_depth": -1}}, "zone a: max_depth: -1 must be more than zero"),
        ({"a": {"levels": "L2", "max_depth": [12, 14]}}, "zone a: max_depth"),
        ({"a": {"levels": "L2", "max_depth": float("nan")}}, "zone a: max_depth"),
        ({"a": {"levels": "L2", "shapes": "W13"}}, "zone a: shapes"),
        ({"a": {"levels": "L2", "fixed_shape": "W12X66"}}, "zone a: fixed_shape"),
        ({"a": {"levels": "L2", "grade": "A37"}}, "zone a.*not a known grade"),
        ({"a": {"marks": []}}, "zone a: marks: the list is empty"),
        ({"a": {"levels": "L2"}, "A": {"levels": "L3"}}, "a name of its own"),
        ({"a": 12}, "zone a: must be a table"),
        ([{"name": "a"}], "a table for each zone"),
    ],
)
def test_a_bad_zone_is_refused_by_name(schedule, zones, said):
    with pytest.raises(InputError, match=said):
        selector.optimize(schedule(*ROWS), zones=zones)


def test_a_zone_never_overrules_a_rows_own_steel(schedule):
    with pytest.raises(InputError, match="A36 from its row, and A913-65 from zone a"):
        selector.optimize(
            schedule("mark,height,pu,grade", "A,14,600,A36"), zones={"a": {"marks": "*", "grade": "A913-65"}}
        )


def test_the_column_zone_puts_a_row_into_a_zone(schedule):
    building = schedule("mark,height,pu,zone", "A,14,680,Lobby", "B,14,680,")
    assert shapes(selector.optimize(building, zones={"lobby": {"max_depth": 11}})) == ["W10X77", "W12X65"]
    with pytest.raises(InputError, match=r"row 2, column zone: no zone is named 'Lobby'. Did you mean loby"):
        selector.optimize(building, zones={"loby": {"marks": "B", "max_depth": 11}})
    assert "no zone is defined" in " ".join(selector.optimize(building).warnings)


@pytest.mark.parametrize("header", ["Done", "Zone 1", "One"])
def test_a_note_under_a_header_like_zone_stays_a_note(schedule, header):
    assert selector.optimize(schedule(f"mark,height,pu,{header}", "A,14,680,yes")).warnings == ()


def test_later_settings_add_change_and_drop_zones(schedule):
    building = schedule(*ROWS, settings={"zones": LOBBY})
    more = {"hall": {"marks": "B-1", "max_depth": 11}}
    assert shapes(selector.optimize(building, zones=more)) == ["W10X77", "W10X77"]
    assert shapes(selector.optimize(building, zones=more | {"lobby": None})) == ["W12X65", "W10X77"]
    assert shapes(selector.optimize(building, zones={"lobby": more["hall"]})) == ["W12X65", "W10X77"]
    assert shapes(selector.optimize(building, **{"lobby.max_depth": 13})) == ["W12X65", "W12X65"]


@pytest.mark.parametrize("ending", [".csv", ".xlsx"])
@pytest.mark.parametrize("units", ["us", "si"])
def test_an_output_reads_back_with_its_zones_still_free_to_change(schedule, tmp_path, ending, units):
    building = schedule("mark,height,pu,zone", "A,14 ft,680 kips,lobby", "B,14 ft,680 kips,", units=units)
    zones = {
        "lobby": {"max_depth": 11 if units == "us" else 279.4},
        "b": {"marks": "B", "braces_y": ["7 ft"]},
    }
    result = selector.optimize(building, zones=zones)
    result.save(path := tmp_path / f"out{ending}")
    again = selector.read_schedule(path)
    assert selector.optimize(again).rules.zones == result.rules.zones
    assert shapes(selector.optimize(again)) == shapes(result) and shapes(result)[0] == "W10X77"
    loosened = selector.read_schedule(path, settings={"zones": {"lobby": {"max_depth": "13 in"}}})
    assert shapes(selector.optimize(loosened)) == ["W12X65", shapes(result)[1]]
    assert shapes(selector.optimize(result.building, **{"lobby.max_depth": None}))[0] == "W12X65"
