"""What an export's other tables and its model already say is not asked for."""

import pytest

import selector

FORCES = [
    ["TABLE:  Element Forces - Columns"],
    ["Story", "Column", "Unique Name", "Output Case", "Station", "P"],
    ["", "", "", "", "ft", "kip"],
    *(["L2", f"C{i}", i, "Dead", 0, -100] for i in (1, 2)),
]
ASSIGNED = [
    ["TABLE:  Frame Assignments - Section Properties"],
    ["Story", "Label", "UniqueName", "Section Property"],
    ["L2", "C1", 1, "W8X31"],
    ["L2", "C2", 2, "Big"],
]
LINEAR = 'LOADCASE "Plant" TYPE "Linear Static"'


@pytest.fixture
def plant(faults, tmp_path):
    """Read 400 kips of Dead and 60 of another case, with these lines in place of the model's pattern Plant."""

    def read(*lines, case="Plant", **options):
        old = 'LOADPATTERN "Plant"  TYPE  "Super Dead"  SELFWEIGHT  0'
        (tmp_path / "a.e2k").write_text((faults / "lobby.e2k").read_text().replace(old, "\n".join(lines)))
        (tmp_path / "a.csv").write_text((faults / "plant-forces.csv").read_text().replace("Plant", case))
        building = selector.read_schedule(tmp_path / "a.csv", model=tmp_path / "a.e2k", **options)
        values = building.segments[0].rows[0].values
        return {name: values[name] for name in ("dead", "live", "roof_live", "pu") if name in values}

    return read


def test_the_models_pattern_types_a_case(run, faults):
    done = run("optimize", faults / "plant-forces.csv", "--model", faults / "lobby.e2k", "--json")
    assert done.json["segments"][0]["required"] == pytest.approx(1.4 * 460)


def test_the_user_overrules_the_model_and_the_model_a_name(plant):
    assert plant('LOADPATTERN "Plant" TYPE "Super Dead"', cases="Plant=live") == {"dead": 400, "live": 60}
    assert plant('LOADPATTERN "LL" TYPE "Roof Live"', case="LL") == {"dead": 400, "roof_live": 60}


def test_a_case_of_unscaled_patterns_of_one_type_has_that_type(plant):
    loads = (f'LOADCASE "Plant" LOADPAT "{name}" SF 1' for name in ("Live", "Fans"))
    assert plant('LOADPATTERN "Fans" TYPE "Reducible Live"', LINEAR, *loads) == {"dead": 400, "live": 60}


@pytest.mark.parametrize(
    "lines",
    [
        (LINEAR, 'LOADCASE "Plant" LOADPAT "Live" SF 0.5'),
        (LINEAR, 'LOADCASE "Plant" LOADPAT "Live" SF 1', 'LOADCASE "Plant" LOADPAT "Dead" SF 1'),
        ('LOADCASE "Plant" TYPE "Nonlinear Static"', 'LOADCASE "Plant" LOADPAT "Live" SF 1'),
        ('LOADPATTERN "Plant" TYPE "Other"',),
    ],
)
def test_any_other_case_is_asked_about(plant, lines):
    with pytest.raises(selector.InputError, match="Plant=___"):
        plant(*lines)


def test_a_live_load_that_was_left_at_the_default_type_is_asked_about(plant):
    with pytest.raises(selector.InputError, match="LL=___"):
        plant('LOADPATTERN "LL" TYPE "Dead"', case="LL")


def test_a_name_holds_where_the_model_says_no_more(plant):
    assert plant('LOADPATTERN "SDL" TYPE "Other"', case="SDL") == {"dead": 460}
    factored = ('LOADCASE "1.4D" TYPE "Linear Static"', 'LOADCASE "1.4D" LOADPAT "Dead" SF 1.4')
    assert plant(*factored, case="1.4D", combined="lrfd") == {"pu": 60}


def test_a_concrete_column_is_left_out_and_named(faults):
    building = selector.read_schedule(faults / "mixed.xlsx", heights=12)
    assert [segment.mark for segment in building.segments] == ["C1"]
    assert "Not steel in the export's section tables, and so not sized (1): C2 at L2." in building.warnings


@pytest.mark.parametrize(
    ("material", "shape", "marks"),
    [
        ("A992", "Filled Steel Tube", ["C1"]),
        ("M1", "Rectangular", ["C1"]),
        ("A992", "Steel I/Wide Flange", ["C1", "C2"]),
    ],
)
def test_a_sections_definition_or_material_tells_too(workbook, material, shape, marks):
    defined = [["TABLE:  Frame Section Property Definitions - Summary"], ["Name", "Material", "Shape"]]
    materials = [["TABLE:  Material Properties - General"], ["Material", "Type"], ["M1", "Concrete"]]
    path = workbook({"F": FORCES, "A": ASSIGNED, "D": [*defined, ["Big", material, shape]], "M": materials})
    assert [segment.mark for segment in selector.read_schedule(path, heights=12).segments] == marks


def test_a_table_of_frames_may_list_a_concrete_column(faults, frames):
    building = selector.read_schedule(faults / "mixed.xlsx", frames=frames("1,A,L2,12", "2,B,L2,12"))
    assert [segment.mark for segment in building.segments] == ["A"]


def test_the_design_summary_gives_existing_sizes(faults):
    building = selector.read_schedule(faults / "design-forces.xlsx", heights=13, combined="lrfd")
    assert [segment.shape for segment in selector.check(building).segments] == ["W12X65", "W12X40"]


def test_the_analysis_section_comes_before_the_design_section(workbook):
    design = [["TABLE:  Steel Frame Design Summary - AISC 360-16"], ["UniqueName", "Design Section"]]
    path = workbook({"F": FORCES, "S": [*design, [1, "W12X40"], [2, "W12X45"]], "A": ASSIGNED[:3]})
    assert [s.shape for s in selector.read_schedule(path, heights=12).segments] == ["W8X31", "W12X45"]


def test_a_name_holds_where_it_is_the_more_exact_or_the_load_is_only_raised(plant):
    assert plant('LOADPATTERN "Lr" TYPE "Live"', case="Lr") == {"dead": 400, "roof_live": 60}
    case = ('LOADCASE "SW" TYPE "Linear Static"', 'LOADCASE "SW" LOADPAT "Dead" SF 1.05')
    assert plant(*case, case="SW") == {"dead": 460}
    with pytest.raises(selector.InputError, match="SW=___"):
        plant(case[0], case[1].replace("1.05", "0.9"), case="SW")
