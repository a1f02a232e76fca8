"""Exports of ETABS, SAP2000 and STAAD, in those programs' layouts with invented forces."""

import pytest

import selector

KIP, FOOT = 4.4482216152605, 0.3048
FORCES = [
    ["TABLE:  Element Forces - Columns"],
    ["Story", "Column", "Unique Name", "Output Case", "Case Type", "Step Type", "Step Number", "Station", "P", "M2", "M3"],
    ["", "", "", "", "", "", "", "ft", "kip", "kip-ft", "kip-ft"],
]  # fmt: skip
STORIES = [
    ["TABLE:  Story Definitions"],
    ["Tower", "Name", "Height"],
    ["", "", "in"],
    ["T1", "Attic", 144],
    ["T1", "Lobby", 156],
]


def case(name, p, m3=(0, 0), m2=(0, 0), kind="LinStatic", step="", number="", story="Lobby"):
    """The rows of one case, at stations that repeat and stand unsorted."""
    middle = m3[2] if len(m3) > 2 else (m3[0] + m3[1]) / 2
    stations = [(11, p + 1, m2[1], m3[1]), (0, p, m2[0], m3[0]), *[(5.5, p + 0.5, sum(m2) / 2, middle)] * 2]
    return [[story, "C1", story, name, kind, step, number, *station] for station in stations]


@pytest.fixture
def etabs(workbook):
    def etabs(*cases, **sheets):
        return workbook(
            {"Forces": FORCES + [row for rows in cases for row in rows], "Stories": STORIES} | sheets
        )

    return etabs


def loads(path, **options):
    """The load columns of the lowest segment, by case."""
    rows = selector.read_schedule(path, **options).segments[0].rows
    general = ("mark", "level", "height", "case", "shape", "ky")
    return {r.values.get("case", ""): {k: v for k, v in r.values.items() if k not in general} for r in rows}


def test_etabs_cases_become_service_loads_with_compression_positive(etabs):
    path = etabs(
        case("Dead", -100, m3=(-10, 20)),
        case("SDL", -30, m3=(-1, 2)),
        case("Live", -50, m2=(3, 4)),
        case("WX", 40, m3=(5, -5)),
        case("Modal", 999, kind="LinModEigen", step="Mode", number=1),
    )
    assert loads(path) == {
        "": {"dead": 130, "dead_mx_bottom": -11, "dead_mx_top": 22, "live": 50, "live_my_bottom": 3, "live_my_top": 4},
        "WX": {"wind": -41, "wind_mx_bottom": 5, "wind_mx_top": -5},
    }  # fmt: skip
    building = selector.read_schedule(path)
    assert {"Load cases, as dead: Dead, SDL.", "Load cases, modes, dropped: Modal."} <= set(building.notes)
    assert "new analysis" in building.warnings[0]


def test_the_height_is_not_the_last_station_and_units_are_the_tables_own(workbook):
    forces = [*FORCES[:2], ["", "", "", "", "", "", "", "m", "kN", "kN-m", "kN-m"]]
    forces += [["Story1", "C1", 7, "Dead", "LinStatic", "", "", at, -100, 0, 10] for at in (0, 2.597)]
    connectivity = [["TABLE:  Column Object Connectivity"], ["Unique Name", "Story", "ColumnBay", "Length"]]
    connectivity += [["", "", "", "mm"], ["7", "Story1", "C1", 3000]]
    control = [["TABLE:  Program Control"], ["ProgramName", "CurrUnits"], ["", ""], ["ETABS", "kip, in, F"]]
    path = workbook({"Control": control, "Forces": forces, "Connectivity": connectivity})
    values = selector.read_schedule(path).segments[0].rows[0].values
    found = values["height"], values["dead"], values["dead_mx_top"]
    assert found == pytest.approx((3 / FOOT, 100 / KIP, 10 / KIP / FOOT))


def test_the_story_table_gives_heights_and_order(etabs):
    building = selector.read_schedule(
        etabs(case("Dead", -50, story="Attic"), case("Dead", -50)), sheet="Forces"
    )
    assert [(s.level, s.height) for s in building.segments] == [("Lobby", 13), ("Attic", 12)]


def test_a_schedule_beside_an_export_needs_the_sheet_option(etabs, refusal):
    path = etabs(case("Dead", -100), Mine=[["mark", "height", "pu"], ["A", 13, 500]])
    assert "--sheet" in refusal(path)
    assert loads(path, sheet="Mine") == {"": {"pu": 500}}
    assert loads(path, sheet="Forces") == {"": {"dead": 100}}


def test_a_missing_height_is_asked_for(workbook, refusal):
    path = workbook(FORCES + case("Dead", -100))
    assert "--heights" in refusal(path)
    assert "station at 11 ft" in refusal(path, heights="10")
    assert "no story" in refusal(path, heights="Loby=13")
    assert selector.read_schedule(path, heights="12,lobby=4 m").segments[0].height == pytest.approx(4 / FOOT)


def test_forces_without_units_are_refused(workbook, refusal):
    assert "no unit for Station, P" in refusal(workbook(FORCES[:2] + case("Dead", -100)), heights=13)


def test_an_unmapped_case_is_refused_until_it_is_mapped_or_dropped(etabs, refusal):
    path = etabs(case("Dead", -100), case("Tank", -20), case("T1", -5), case("T2", -5))
    assert "T1, T2, Tank" in refusal(path) and "--cases" in refusal(path)
    assert loads(path, cases="T*=drop,tank=live") == {"": {"dead": 100, "live": 20}}


def test_the_pattern_table_overrules_names(etabs, refusal):
    patterns = [["TABLE:  Load Pattern Definitions"], ["Name", "Type"], ["", ""]]
    patterns += [["Slab", "Super Dead"], ["Live", "Roof Live"], ["S", "Temperature"]]
    cases = case("Slab", -100), case("Live", -20)
    assert loads(etabs(*cases, Patterns=patterns)) == {"": {"dead": 100, "roof_live": 20}}
    assert "no load type is known for S." in refusal(etabs(*cases, case("S", -9), Patterns=patterns))
    scaled = [
        ["TABLE:  Load Case Definitions - Linear Static"],
        ["Name", "Load Name", "Load SF"],
        ["Live", "Live", 0.25],
    ]
    assert "known for Live." in refusal(etabs(*cases, Patterns=patterns, Cases=scaled))


def test_combinations_are_never_factored_again_and_need_their_method(etabs, refusal):
    path = etabs(case("Dead", -100), case("Gravity", -200, m3=(5, 9), kind="Combination"))
    assert "for LRFD: --combined lrfd" in refusal(path) and "for ASD: --combined asd" in refusal(path)
    assert loads(path, combined="lrfd") == {"Gravity": {"pu": 200, "mux_bottom": 5, "mux_top": 9}}
    assert loads(path, combined="asd") == {"Gravity": {"pa": 200, "max_bottom": 5, "max_top": 9}}
    assert loads(path, combined="drop") == {"": {"dead": 100}}
    assert "ASD1" in refusal(etabs(case("ASD1", -9, kind="Combination")), combined="lrfd")


def test_max_and_min_rows_are_an_envelope(etabs, refusal):
    most = case("Env", 30, m3=(5, 9), kind="Combination", step="Max")
    least = case("Env", -200, m3=(-12, -3), kind="Combination", step="Min")
    moments = {"mux_bottom": 12, "mux_top": 12}
    expected = {"Env": {"pu": 200, **moments}, "Env (tension)": {"pu": -31, **moments}}
    assert loads(etabs(most, least), combined="lrfd") == expected
    assert "Max and its Min" in refusal(etabs(most), combined="lrfd")


def test_a_response_spectrum_moment_takes_either_sign(etabs):
    found = loads(etabs(case("Dead", -100), case("SPECX", 29, m3=(8, 6), kind="LinRespSpec", step="Max")))
    assert [(row["seismic"], row["seismic_mx_top"]) for row in found.values() if "seismic" in row] == [
        (-30, 8),
        (-30, -8),
    ]


def test_the_steps_of_a_wind_case_are_alternatives(etabs):
    steps = [case("Wind", -10 * i, step="Step By Step", number=i) for i in (1, 2)]
    found = loads(etabs(case("Dead", -100), *steps))
    assert found == {"": {"dead": 100}, "Wind step 1": {"wind": 10}, "Wind step 2": {"wind": 20}}


def test_a_peak_between_the_ends_is_kept_and_cannot_cancel(etabs):
    found = loads(etabs(case("Dead", -100, m3=(-8, -8, 10)), case("Live", -50, m3=(-30, -30))))[""]
    assert (found["dead_mx_top"], found["live_mx_top"]) == (10, 30)


def test_a_member_that_lacks_a_case_is_refused(etabs, refusal):
    path = etabs(case("Dead", -100), case("Live", -50), case("Dead", -40, story="Attic"))
    assert "C1 at Attic has no forces for Live" in refusal(path)


def test_the_older_etabs_table_appends_max_and_min_to_the_case(csv_file):
    path = csv_file(
        "TABLE:  Column Forces",
        "Story,Column,Unique Name,Load Case/Combo,Station,P,V2,V3,T,M2,M3",
        ",,,,in,kip,kip,kip,kip-in,kip-in,kip-in",
        "Story1,C1,9,DStlS2 Max,0,-80,0,0,0,0,24",
        "Story1,C1,9,DStlS2 Min,0,-120,0,0,0,0,-60",
        "Story1,C1,9,Modal 1,0,-999,0,0,0,0,0",
        "",
        "TABLE:  Story Data",
        "Name,Height,Elevation",
        ",in,in",
        "Story1,156,156",
        "Base,0,0",
    )
    assert loads(path, combined="lrfd") == {"DStlS2": {"pu": 120, "mux_bottom": 5, "mux_top": 5}}


def test_sections_that_are_not_aisc_shapes_do_not_stop_optimize(etabs, run):
    sections = [
        ["TABLE:  Frame Assignments - Section Properties"],
        ["Story", "Label", "UniqueName", "Section Property"],
    ]
    path = etabs(case("Dead", -100), Sections=[*sections, ["Lobby", "C1", "Lobby", "310UC158"]])
    assert selector.read_schedule(path).segments[0].shape == "310UC158"
    done = run("optimize", path, "--json")
    assert (done.status, done.json["existing_weight_lb"]) == (0, None)
    assert done.json["segments"][0]["required"] == pytest.approx(1.4 * 100)


SAP = [
    ["TABLE:  Element Forces - Frames"],
    ["Frame", "Station", "OutputCase", "CaseType", "StepType", "P", "V2", "V3", "T", "M2", "M3"],
    ["Text", "ft", "Text", "Text", "Text", "Kip", "Kip", "Kip", "Kip-ft", "Kip-ft", "Kip-ft"],
    ["1", 0, "DEAD", "LinStatic", "", -100, 0, 0, 0, 2, -10],
    ["1", 13, "DEAD", "LinStatic", "", -99, 0, 0, 0, 2, 20],
    ["1", 0, "MODAL", "LinModal", "Mode", 500, 0, 0, 0, 0, 0],
    ["2", 0, "DEAD", "LinStatic", "", 0, 9, 0, 0, 0, 90],
]
FRAMES = ("Frame,Mark,Level,Height,ky", "1,A-1,L2,13,0.8")


def test_sap2000_needs_a_table_of_frames(workbook, csv_file, refusal):
    expected = {
        "": {"dead": 100, "dead_mx_bottom": -10, "dead_mx_top": 20, "dead_my_bottom": 2, "dead_my_top": 2}
    }
    path, frames = workbook(SAP), csv_file(*FRAMES, name="frames.csv")
    assert "--frames" in refusal(path)
    assert loads(path, frames=frames) == expected
    building = selector.read_schedule(path, settings=csv_file('frames = "frames.csv"', name="a.toml"))
    assert frames in building.inputs and building.segments[0].member.lcy == pytest.approx(10.4)
    assert any("not sized (1): 2" in note for note in building.notes)
    assert loads(workbook({"Forces": SAP, "Frames": [line.split(",") for line in FRAMES]})) == expected


@pytest.mark.parametrize(
    ("row", "words"),
    [("3,B,L2,13,1", "no forces for 3"), ("1,B,L2,13,1", "row 3, column frame"), ("2,B,L2,,1", "height")],
)
def test_a_bad_table_of_frames_is_refused_by_its_own_name(workbook, csv_file, refusal, row, words):
    message = refusal(workbook(SAP), frames=csv_file(*FRAMES, row, name="frames.csv"))
    assert "frames.csv" in message and words in message


STAAD = "Beam\tL/C\tNode\tFx kip\tFy kip\tFz kip\tMx kip-ft\tMy kip-ft\tMz kip-ft"


def test_staad_end_forces_become_a_moment_diagram(csv_file):
    # By statics over 13 ft: end moments of one sign need a shear, and bend the column both ways.
    path = csv_file(
        STAAD,
        "1\t101 1.2D + 1.6L\t9\t200\t2\t0\t0\t4\t10",
        "\t\t19\t-199\t-2\t0\t0\t-4\t16",
        "\t102 0.9D + 1.0W\t9\t-20\t0\t0\t0\t0\t0",
        "\t\t19\t21\t0\t0\t0\t0\t0",
    )
    assert loads(path, frames=csv_file(*FRAMES, name="f.csv"), combined="lrfd") == {
        "101 1.2D + 1.6L": {"pu": 200, "mux_bottom": -10, "mux_top": 16, "muy_bottom": -4, "muy_top": -4},
        "102 0.9D + 1.0W": {"pu": -21},
    }


def test_staad_load_across_a_column_bends_it_between_its_ends(csv_file):
    path = csv_file(STAAD, "1\t7\t9\t50\t4\t2\t0\t0\t0", "\t\t19\t-50\t4\t2\t0\t0\t0")
    found = loads(path, frames=csv_file(*FRAMES, name="f.csv"), cases={"7": "lrfd"})["7"]
    assert (found["mux_top"], found["muy_top"]) == pytest.approx((8 * 13 / 8, 4 * 13 / 8))  # WL/8


def test_staad_primary_cases_are_known_by_name_and_sorted_rows_are_refused(csv_file, refusal):
    rows = ["1\t1 DEAD LOAD\t9\t90\t0\t0\t0\t0\t0", "\t\t19\t-89\t0\t0\t0\t0\t0"]
    frames = csv_file(*FRAMES, name="f.csv")
    assert loads(csv_file(STAAD, *rows), frames=frames) == {"": {"dead": 90}}
    turned = ["\t2 LL\t19\t-40\t0\t0\t0\t0\t0", "\t\t9\t40\t0\t0\t0\t0\t0"]
    assert "unsorted" in refusal(STAAD, *rows, *turned, frames=frames)


def test_staad_forces_may_be_listed_node_by_node_as_in_its_report(csv_file):
    path = csv_file(
        STAAD.replace("L/C\tNode", "Node\tL/C"),
        "1\t9\t1:DEAD\t90\t2\t0\t0\t0\t10",
        "\t\t2:LIVE\t40\t0\t0\t0\t0\t0",
        "\t19\t1:DEAD\t-89\t-2\t0\t0\t0\t16",
        "\t\t2:LIVE\t-40\t0\t0\t0\t0\t0",
    )
    assert loads(path, frames=csv_file(*FRAMES, name="f.csv")) == {
        "": {"dead": 90, "dead_mx_bottom": -10, "dead_mx_top": 16, "live": 40}
    }


def test_a_table_of_frames_may_have_a_title_like_the_exports_own(workbook):
    forces = [STAAD.split("\t"), [1, "1 DEAD", 9, 90, *[0] * 5], ["", "", 19, -90, *[0] * 5]]
    frames = [["TABLE:  Columns"], *(line.split(",") for line in FRAMES)]
    assert loads(workbook({"Forces": forces, "Columns": frames})) == {"": {"dead": 90}}
