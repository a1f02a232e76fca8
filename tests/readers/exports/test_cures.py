"""One refusal asks for all that is missing, and its flags work once their blanks are filled."""

import shlex

import pytest

import selector
from selector.shell import BLANK

KIP, FOOT = 4.4482216152605, 0.3048
ETABS = ("Story,Column,Output Case,Case Type,Station,P,M2,M3", ",,,,ft,kip,kip-ft,kip-ft")


def cures(path, **options):
    """The flags that a refusal offers, by option."""
    with pytest.raises(selector.InputError) as error:
        selector.read_schedule(path, **options)
    return {flag.option: flag for fault in error.value.faults for flag in fault.cure}


def pasted(flag, *answers):
    """The words that a shell makes of a printed flag, with these answers in its blanks."""
    text = str(flag).removeprefix(f"{flag.when}: ")
    assert text.count(BLANK) == len(answers)
    for answer in answers:
        text = text.replace(BLANK, answer, 1)
    return shlex.split(text)


def etabs(stories, cases):
    return [
        f"{story},C1,{case},{kind},{at},-50,0,0"
        for story in stories
        for case, kind in cases
        for at in (0, 16)
    ]


@pytest.mark.parametrize(
    ("name", "program", "member", "answers", "forces"),
    [
        ("risa.tsv", "RISA", "M1", ("compression", "minor_moment", "major_moment"), (210, 28, 0)),
        (
            "robot.csv",
            "Robot",
            "1",
            ("compression", "ignore", "major_moment", "minor_moment"),
            (900.5 / KIP, 20 / KIP / FOOT, 2 / KIP / FOOT),
        ),
    ],
)
def test_another_programs_sign_and_axes_are_left_blank(
    faults, frames, refusal, name, program, member, answers, forces
):
    assert program in refusal(faults / name) and "--frames" in refusal(faults / name)
    _, columns = pasted(cures(faults / name)["columns"], *answers)
    table = frames(f"{member},A,L2,14")
    building = selector.read_schedule(
        faults / name, frames=table, combined="lrfd", columns=columns, strict=True
    )
    values = max((row.values for row in building.segments[0].rows), key=lambda values: values["pu"])
    assert values["pu"] == pytest.approx(forces[0])
    for end in ("top", "bottom"):  # the peak counts all along
        peaks = (building.segments[0].rows[0].values.get(f"mu{axis}_{end}", 0) for axis in "xy")
        assert tuple(peaks) == pytest.approx(forces[1:])


@pytest.mark.parametrize(
    ("name", "member", "answers", "more", "required"),
    [
        ("midas.csv", "1", ("tension", "major_moment", "minor_moment"), ("--combined", "lrfd"), 900 / KIP),
        ("unknown-headers.csv", "COL1", ("tension",), ("--units", "us"), 1.2 * 200 + 1.6 * 80),
    ],
)
def test_forces_that_are_positive_in_tension_are_read(
    run, faults, frames, name, member, answers, more, required
):
    flag, table = pasted(cures(faults / name)["columns"], *answers), frames(f"{member},A,L2,14")
    done = run("optimize", faults / name, *flag, *more, "--frames", table, "--json", "--strict")
    assert done.json["segments"][0]["required"] == pytest.approx(required)


def test_what_a_header_proves_is_filled_in(csv_file):
    path = csv_file("Member,Load case,Compression (kip),Major moment (kip-ft),My (kip-ft)", "1,Dead,9,2,1")
    meanings = [meaning for _, meaning in cures(path)["columns"].pairs]
    assert meanings == ["frame", "case", "compression", "major_moment", BLANK]


def test_heights_cases_levels_units_and_sds_are_asked_for_together(run, csv_file):
    cases = [("Dead", "LinStatic"), ("EQX", "LinStatic"), ("Facade", "LinStatic"), ("GM 1", "NonDirHist")]
    path = csv_file(ETABS[0], *etabs(("PLR", "TYP", "GFL"), cases))
    asked = cures(path)
    flags = [*pasted(asked["cases"], "dead", "seismic"), *pasted(asked["heights"], *["18 ft"] * 3)]
    flags += [*pasted(asked["levels"]), *pasted(asked["sds"], "1")]
    assert asked["units"].when
    done = run("optimize", path, *flags, "--units", "us", "--json", "--strict")
    assert [segment["level"] for segment in done.json["segments"]] == ["GFL", "TYP", "PLR"]


def test_names_with_the_signs_of_a_shell_or_a_list_paste(csv_file):
    cases = [(name, "LinStatic") for name in ("Dead", '"8"" slab, $5"', "T=20*")]
    path = csv_file(*ETABS, *etabs(['"L2, 12""$"'], cases))
    asked = cures(path)
    (_, types), (_, heights) = pasted(asked["cases"], "dead", "live"), pasted(asked["heights"], "18 ft")
    values = selector.read_schedule(path, cases=types, heights=heights).segments[0].rows[0].values
    assert (values["dead"], values["live"], values["height"]) == (100, 50, 18)


def test_a_cure_repeats_the_answers_that_were_given(csv_file):
    path = csv_file(*ETABS, *etabs(["L2", "L3"], [("Tank", "LinStatic"), ("Wall", "LinStatic")]))
    asked = cures(path, cases="T*=live", heights="l2=17.25")
    assert asked["cases"].typed == f"T*=live,Wall={BLANK}"
    assert asked["heights"].typed == f"L2=17.25 ft,L3={BLANK}"


def test_the_cure_for_an_unknown_unit_works(run, csv_file):
    path = csv_file(ETABS[0], ETABS[1].replace("kip-ft", "t-m"), *etabs(["L2"], [("Dead", "LinStatic")]))
    flag = pasted(cures(path)["columns"], "tonf-m", "tonf-m")
    assert run("optimize", path, *flag, "--heights", "18").status == 0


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
    assert "from STAAD" in message and f"Mz kip-ft={BLANK}" in message
