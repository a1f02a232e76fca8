"""One refusal asks for all that is missing, and its flags work as printed."""

import re

import pytest

import selector

KIP, FOOT = 4.4482216152605, 0.3048
ETABS = ("Story,Column,Output Case,Case Type,Station,P,M2,M3", ",,,,ft,kip,kip-ft,kip-ft")


def advice(message):
    """The first value that the message offers for each flag."""
    flags = {}
    for flag, quoted, bare in re.findall(r'(--[a-z]+) (?:"([^"]+)"|(lrfd|us|[0-9]\.[0-9]))', message):
        flags.setdefault(flag, quoted or bare)
    return [word for pair in flags.items() for word in pair]


def second_run(run, path, *later):
    first = run("optimize", path)
    assert first.status == 2
    done = run("optimize", path, *advice(first.err), *later, "--json", "--strict")
    assert done.status == 0, done.err
    return first.err, done.json


def etabs(stories, cases):
    return [
        f"{story},C1,{case},{kind},{at},-50,0,0"
        for story in stories
        for case, kind in cases
        for at in (0, 16)
    ]


@pytest.mark.parametrize(
    ("name", "program", "member", "required"),
    [
        ("risa.tsv", "RISA", "M1", 210),
        ("robot.csv", "Robot", "1", 900.5 / KIP),
        ("midas.csv", "midas", "1", 900 / KIP),
        ("unknown-headers.csv", "member forces", "COL1", 1.2 * 200 + 1.6 * 80),
    ],
)
def test_another_programs_forces_are_named_and_read(run, faults, frames, name, program, member, required):
    message, result = second_run(run, faults / name, "--frames", frames(f"{member},A,L2,14"))
    assert program in message and "--frames" in message
    assert result["segments"][0]["required"] == pytest.approx(required)


@pytest.mark.parametrize(
    ("name", "member", "moments"),
    [("risa.tsv", "M1", (28, 0)), ("robot.csv", "1", (20 / KIP / FOOT, 2 / KIP / FOOT))],
)
def test_another_programs_peak_moments_count_all_along(faults, frames, refusal, name, member, moments):
    flags = advice(refusal(faults / name))
    table = frames(f"{member},A,L2,14")
    building = selector.read_schedule(faults / name, frames=table, combined="lrfd", columns=flags[1])
    values = building.segments[0].rows[0].values
    for end in ("top", "bottom"):
        assert (values[f"mux_{end}"], values.get(f"muy_{end}", 0)) == pytest.approx(moments)


def test_heights_cases_levels_units_and_sds_are_asked_for_together(run, csv_file):
    histories = [(f"GM {i}", "NonDirHist") for i in range(30)]
    cases = [("Dead", "LinStatic"), ("T=20*", "LinStatic"), *histories]
    message, result = second_run(run, csv_file(ETABS[0], *etabs(("PLR", "TYP", "GFL"), cases)), "--sds", 1)
    assert all(name in message for name, _ in histories)
    assert [segment["level"] for segment in result["segments"]] == ["GFL", "TYP", "PLR"]


def test_the_cure_for_an_unknown_unit_works(run, csv_file):
    path = csv_file(ETABS[0], ETABS[1].replace("kip-ft", "t-m"), *etabs(["L2"], [("Dead", "LinStatic")]))
    message = run("optimize", path).err
    assert run("optimize", path, *advice(message), "--heights", "18").status == 0


def test_cases_that_are_never_checked_need_no_type(faults, csv_file, refusal):
    building = selector.read_schedule(faults / "combinations-only.csv", combined="lrfd", heights=13)
    assert [s.rows[0].values["pu"] for s in building.segments] == [150, 150]
    assert any("FACADE" in warning for warning in building.warnings)
    rows = etabs(["L2"], [("U1", "Combination"), ("U2 PDelta", "NonStatic")])
    assert "known for U2 PDelta" in refusal(*ETABS, *rows, combined="lrfd", heights=18)


def test_hundreds_of_combinations_take_one_short_note(schedule):
    rows = etabs(["L2"], [(f"Strength combination {i}", "Combination") for i in range(685)])
    notes = schedule(*ETABS, *rows, combined="lrfd", heights=18).notes
    assert sum(map(len, notes)) < 300


def test_a_height_that_is_too_low_is_reported_with_the_other_questions(refusal):
    message = refusal(*ETABS, *etabs(["L2"], [("Tank", "LinStatic")]), heights=13)
    assert "Tank" in message and "station at 16 ft" in message


def test_other_tables_of_known_programs_are_named(refusal):
    assert "Element Forces - Columns" in refusal("Story,Beam,Output Case,Station,P", "L2,B1,Dead,0,0")
    message = refusal("Beam,L/C,Dist ft,Fx kip,My kip-ft,Mz kip-ft", "1,DEAD,0,90,1,20")
    assert "from STAAD" in message and "Mz kip-ft=major_moment" in message
