import json

import pytest

import selector
from selector.rules.settings import load_settings, make_rules


@pytest.mark.parametrize(
    ("rules", "named"),
    [
        ({"max_shapes": 0}, "--max-shapes"),
        ({"max_shapes": 2.5}, "whole number"),
        ({"max_shapes": True}, "whole number"),
        ({"max_depth": -1}, "more than zero"),
        ({"max_depth": float("nan")}, "--max-depth"),
        ({"max_ratio": 95}, "at most 1.1"),
        ({"method": "wsd"}, "lrfd"),
        ({"max_dpeth": 12}, "max_depth"),
        ({"shapes": ""}, "empty"),
        ({"shapes": "W14X91"}, "W14X90"),
        ({"objective": "cost"}, "--price"),
        ({"price": "HSS=2400"}, "no figure for W"),
        ({"price": "Q=5,W=1800"}, "not a family"),
        ({"carbon": "W=1,w=2"}, "once"),
        ({"splice_at": "L9"}, "no level 'L9'"),
        ({"splice_at": "L2", "splice_every": 3}, "not both"),
        ({"splice_every": 1, "splice_height": 12}, "under the 12 ft height"),
    ],
)
def test_a_bad_rule_is_refused_with_its_cause(schedule, rules, named):
    building = schedule("mark,level,height,pu", "A,L2,12,200", "A,L3,12,100")
    with pytest.raises(selector.InputError, match=named):
        selector.optimize(building, **rules)


def test_keywords_overrule_the_settings_file(tmp_path, data):
    settings = tmp_path / "rules.toml"
    settings.write_text('format = 1\nmethod = "asd"\nmax-shapes = 4\n')
    office = selector.read_schedule(data / "office-4.csv")
    weights = [
        selector.optimize(office, settings=settings, **k).weight_lb for k in ({}, {"max_shapes": None})
    ]
    assert weights == [73420, 65494]  # optima.csv


@pytest.mark.parametrize(
    ("text", "named"), [("method = ", "not TOML"), ("format = 2", "Upgrade"), (None, "cannot read")]
)
def test_a_bad_settings_file_is_refused(tmp_path, text, named):
    if text is not None:
        (tmp_path / "rules.toml").write_text(text)
    with pytest.raises(selector.InputError, match=named):
        load_settings(tmp_path / "rules.toml")


def test_bare_numbers_follow_the_units():
    rules = make_rules({"units": "si", "max_depth": 254, "splice_height": 1.2192, "price": 1000})
    assert (rules.max_depth, rules.splice_height) == pytest.approx((10, 4))
    assert rules.price.to_setting() == pytest.approx({"other": 907.18474})
    assert rules.describe()["price"] == "1,000 per tonne"


def test_prices_may_have_thousands_separators():
    assert make_rules({"price": "W=1,800,HSS=2,400.5"}).price.to_setting() == {"W": 1800, "HSS": 2400.5}


@pytest.mark.parametrize("units", ["us", "si"])
def test_saved_rules_read_back_the_same_under_any_units(units):
    given = {
        "method": "asd",
        "max_depth": 12.5,
        "max_slenderness": "none",
        "shapes": "W10,HSS",
        "min_tons": 2,
    }
    rules = make_rules(given | {"objective": "cost", "price": "W=1800,HSS=2400", "splice_at": "L2"})
    saved = json.loads(json.dumps(rules.to_settings()))
    assert make_rules(saved, {"units": units}).to_dict() == rules.to_dict()
