"""The overstrength combinations. Expected values are by hand, for D = 300, L = 100, QE = 700 and SDS = 1."""

import pytest

import selector
from selector.loads.demands import demands
from selector.rules.settings import make_rules

HEADER, ROW = "mark,height,dead,live,seismic", "A,14,300,100,700"


def loads(building, **rules):
    return demands(building, make_rules({}, {"sds": 1} | rules))


def raised(demand, i=0):
    return {
        name: pytest.approx(demand.axial[i, k])
        for k, name in enumerate(demand.names)
        if name.startswith("Overstrength") and demand.applies[i, k]
    }


def test_a_braced_frame_column_is_sized_for_overstrength_and_its_output_reads_back(csv_file, run, tmp_path):
    path = csv_file(f"{HEADER},system", f"{ROW},SCBF")
    for saved in (tmp_path / "sized.csv", tmp_path / "sized.xlsx"):
        flags = ("--sds", 1, "--shapes", "W12,W14", "--omega0", 2, "--out", saved)
        for result in (run("optimize", path, "--json", *flags), run("check", saved, "--json")):
            (segment,) = result.json["segments"]
            assert (segment["shape"], segment["combination"]) == (
                "W14X176",
                "Overstrength: 1.2D + Ev + Emh + L",
            )
            assert (segment["required"], segment["uplift"]) == pytest.approx((420 + 1400 + 100, 1400 - 210))


@pytest.mark.parametrize(
    ("rules", "name", "kips"),
    [
        ({}, "1.2D + Ev + Emh + L + 0.15S", 420 + 1400 + 100 + 6),
        ({"combinations": "asce7-16"}, "1.2D + Ev + Emh + L + 0.2S", 420 + 1400 + 100 + 8),
        ({"companion_live": 0.5}, "1.2D + Ev + Emh + 0.5L + 0.15S", 420 + 1400 + 50 + 6),
        ({}, "0.9D - Ev - Emh", 210 - 1400),
        ({"method": "asd"}, "D + 0.7Ev + 0.7Emh", 342 + 980),
        ({"method": "asd"}, "D + 0.525Ev + 0.525Emh + 0.75L + 0.1S", 331.5 + 735 + 75 + 4),
        ({"method": "asd"}, "0.6D - 0.7Ev - 0.7Emh", 138 - 980),
        ({"combinations": "1.2D + L + S + E"}, "1.2D + L + S - Emh", 360 + 100 + 40 - 1400),
    ],
)
def test_each_seismic_combination_comes_again_with_overstrength(schedule, rules, name, kips):
    demand = loads(schedule(f"{HEADER},snow", f"{ROW},40"), omega0=2, **rules)
    assert raised(demand)[f"Overstrength: {name}"] == kips


def test_they_have_no_moment_whether_given_or_from_reactions(schedule):
    building = schedule(
        "mark,height,seismic,seismic_mx,dead_my_top,area_flange1,dead_psf,storage_psf",
        "A,14,700,80,9,300,80,125",
    )
    plain, demand = (loads(building, omega0=factor, companion_live=0.5) for factor in (None, 2))
    n = len(plain.names)
    assert len(demand.names) > n
    for ours, theirs in ((demand.moments, plain.moments), (demand.joints, plain.joints)):
        assert not ours[..., n:].any() and (ours[..., :n] == theirs).all()


def test_a_row_or_a_zone_overrules_the_flag_and_other_rows_are_left_alone(schedule):
    building = schedule(
        f"{HEADER},omega0", f"{ROW},", "B,14,300,100,700,3", "C,14,300,100,700,1", "D,14,300,100,,"
    )
    demand = loads(building, omega0=2)
    assert demand.axial.max(axis=1).tolist() == pytest.approx([1920, 2620, 1220, 520])
    assert not raised(demand, 2) and not raised(demand, 3)
    zoned = selector.takedown(building, sds=1, zones={"frame": {"marks": "A", "omega0": 2.5}})
    assert [s.required for s in zoned.segments] == pytest.approx([2270, 2620, 1220, 520])


def test_each_seismic_case_is_raised_by_itself(schedule):
    building = schedule(f"{HEADER},case,omega0", f"{ROW},EX,", "A,14,,,-200,EY,2")
    forces = raised(loads(building))
    assert forces["Overstrength: 1.2D + Ev + Emh (EX) + L"] == 1920
    assert forces["Overstrength: 1.2D + Ev - Emh (EY) + L"] == 920


def test_the_sheet_shows_the_factor_and_ca_takes_the_force(schedule):
    result = selector.check(schedule(f"{HEADER},system,shape", f"{ROW},SCBF,W14X176"), sds=1, omega0=2)
    shown = {step.symbol: step.value for step in result.calculations[0]}
    expected = [2, 1400, 1920, 1920 / (1.1 * 50 * 51.8)]
    assert [shown[symbol] for symbol in ("Ω0", "Emh", "P", "Ca")] == pytest.approx(expected)


def test_a_base_takes_their_compression_and_uplift(schedule, run):
    building = schedule(f"{HEADER},shape", "A,14,300,100,150,W14X90")
    (footing,) = selector.check(building, sds=1, omega0=2, concrete=4).bases.footings
    assert (footing.forces.compression, footing.forces.tension) == pytest.approx((820, 90))
    forces = ("--dead", 300, "--live", 100, "--seismic", 150, "--sds", 1, "--omega0", 2)
    alone = run("baseplate", "W14X90", "--concrete", 4, *forces)
    assert "Overstrength: 0.9D - Ev - Emh" in alone.out and "omega0 2" in alone.out


def test_a_study_varies_it(csv_file, run):
    path = csv_file(HEADER, ROW)
    study = run("whatif", path, "--sds", 1, "--shapes", "W14", "--vary", "omega0=1,2", "--json")
    assert "W14X109" in study.out and "W14X176" in study.out


@pytest.mark.parametrize(
    ("lines", "rules", "words"),
    [
        ((f"{HEADER},system", f"{ROW},OCBF"), {}, "Overstrength is not checked for A"),
        ((f"{HEADER},ductility", f"{ROW},high"), {}, "Overstrength is not checked for A"),
        ((f"{HEADER},system,omega0", f"{ROW},SCBF,1"), {}, None),
        ((f"{HEADER},system", f"{ROW},SCBF"), {"omega0": 2}, None),
        ((f"{HEADER},system", f"{ROW},Gravity"), {}, None),
        ((f"{HEADER},system", "A,14,300,100,,SCBF"), {}, None),
        ((f"{HEADER},level,omega0", "A,14,9,9,9,L3,2", f"{ROW},L2,"), {}, "not checked for A at L2"),
        (
            (f"{HEADER},level,omega0,lands_on", "A,14,9,9,9,L3,2,B", "B,14,9,9,,L2,,"),
            {"loads": "per-level"},
            "not checked for B at L2",
        ),
        ((HEADER, "A,14,300,100,"), {"omega0": 2}, "omega0 has no effect"),
        (("mark,height,pu", "A,14,900"), {"omega0": 2}, "omega0 cannot raise the pu of A"),
        ((f"{HEADER},seismic_mx", f"{ROW},50"), {"omega0": 2}, "leave out the moments of A"),
        ((HEADER, ROW), {"omega0": 2, "combinations": "1.2D + L + Ev + 2E"}, "counts twice"),
    ],
)
def test_what_overstrength_does_not_cover_is_said(schedule, lines, rules, words):
    said = [text for text in loads(schedule(*lines), **rules).warnings if not text.startswith("Uplift")]
    said = [text for text in said if "omega0" in text or "overstrength" in text]
    assert [words in text for text in said] == ([True] if words else [])


@pytest.mark.parametrize("factor", [0, 0.5, 25])
def test_a_factor_out_of_range_is_refused(schedule, factor):
    with pytest.raises(selector.InputError, match=r"--omega0.*Give 1 to 5"):
        loads(schedule(HEADER, ROW), omega0=factor)
    with pytest.raises(selector.InputError, match=r"row 2, column omega0.*Give 1 to 5"):
        schedule(f"{HEADER},omega0", f"{ROW},{factor}")
