"""From the AISC tables: W14X90 has Ix = 999 and Iy = 362, and an area of 26.5."""

import pytest

import selector
from selector.shapes.catalog import catalog

EXPORT = (
    "Story,Column,Unique Name,Output Case,Case Type,Station,P,M2,M3",
    ",,,,,ft,kip,kip-ft,kip-ft",
    *(f"L2,C{n},{n},Dead,LinStatic,{at},-100,0,5" for n in (1, 2) for at in (0, 13)),
    *(f"L2,C1,1,Wind,LinStatic,{at},-10,0,{moment}" for at, moment in ((0, 40), (13, -40))),
    *(f"L2,C2,2,Wind,LinStatic,{at},-10,0,0" for at in (0, 13)),
)


@pytest.mark.parametrize(
    ("header", "cell", "name", "least"),
    [
        ("min_ix", "999", "Ix", 999),
        ("Min Ix (in^4)", "1000", "Ix", 1000),
        ("min_ix", "Drawn", "Ix", 999),
        ("Min Iy (cm4)", "10000", "Iy", 240.3),
        ("min_iy", "drawn", "Iy", 362),
        ("min_area", "12000 mm2", "area", 18.6),
        ("Min Area (in²)", "drawn", "area", 26.5),
    ],
)
def test_the_lightest_shape_with_that_much_is_chosen(schedule, header, cell, name, least):
    result = selector.optimize(
        schedule(f"mark,height,pu,shape,{header}", f"A,10,50,W14X90,{cell}"), shapes="W"
    )
    s = catalog()
    strong = (s.family == "W") & (getattr(s, name) >= least)
    assert result.weight_lb == 10 * s.weight[strong].min()
    assert f"is below min_{name.lower()}" in result.obstacles[0].reason


@pytest.mark.parametrize(("ending", "units"), [("csv", "us"), ("xlsx", "si")])
def test_drawn_keeps_its_meaning_in_an_output(schedule, tmp_path, ending, units):
    building = schedule("mark,height,pu,shape,min_ix,min_area", "A,10,50,W12X106,drawn,", "B,10,50,,,26.5")
    result = selector.optimize(building, shapes="W14", units=units)
    assert [piece.shape for piece in result.pieces] == ["W14X90", "W14X90"]  # W12X106 has Ix = 933
    for n in range(2):
        result.save(path := tmp_path / f"{n}.{ending}")
        result = selector.optimize(again := selector.read_schedule(path), shapes="W14")
    assert selector.check(again).status == "pass"
    assert selector.optimize(again, shapes="W12X106,W14X109").pieces[0].shape == "W12X106"


def test_a_zone_sets_the_limits_and_its_drawn_sizes_survive_an_output(schedule, tmp_path):
    rows = (f"{mark},10,50,W12X106" for mark in "ABC")
    zones = {"stiff": {"marks": "A", "min_ix": "drawn"}, "ductile": {"marks": "B", "system": "SCBF"}}
    building = schedule("mark,height,pu,shape", *rows)
    result = selector.optimize(building, shapes="W14X43,W14X48,W14X90", zones=zones)
    assert [piece.shape for piece in result.pieces] == ["W14X90", "W14X48", "W14X43"]
    result.save(path := tmp_path / "sized.csv")
    again = selector.optimize(selector.read_schedule(path), shapes="W12X106,W14X43,W14X48,W14X109")
    assert [piece.shape for piece in again.pieces] == ["W12X106", "W14X48", "W14X43"]


def test_a_size_that_is_overruled_is_held_to_the_one_drawn(schedule):
    frame = selector.check(schedule("mark,height,pu,shape,min_iy", "A,10,50,W14X90,drawn")).to_frame()
    result = selector.check(selector.read_schedule(frame.assign(shape="W14X82")))
    assert result.segments[0].faults == ("Iy 148 in.⁴ is below min_iy, 362 in.⁴ of the W14X90 drawn",)
    assert [(step.symbol, step.value) for step in result.calculations[0][-2:]] == [
        ("Iy", 148),
        ("min_iy", 362),
    ]


def test_each_part_of_a_stepped_column_meets_its_own_minimum(schedule):
    rows = ("A,L2,10,20,90,W14X132,drawn", "A,L3,10,20,50,W14X90,drawn")
    assert selector.check(schedule("mark,level,height,ly,pu,shape,min_ix", *rows)).status == "pass"


def test_a_minimum_that_no_shape_has_is_named(schedule):
    result = selector.optimize(schedule("mark,height,pu,min_ix", "A,10,50,90000"))
    assert result.status == "infeasible"
    assert "below min_ix, 90,000 in.⁴" in result.reasons[0]
    assert selector.pick(pu=50, lc=10, min_iy=362, shapes="W14").shape == "W14X90"


@pytest.mark.parametrize(
    ("cells", "cure"), [(",drawn", "has no shape"), ("W14X90,stiff", "number"), ("W14X90,9 ft", "in.⁴")]
)
def test_a_minimum_that_cannot_be_known_is_refused(schedule, cells, cure):
    with pytest.raises(selector.InputError, match=f"min_ix.*{cure}"):
        selector.optimize(schedule("mark,height,pu,shape,min_ix", f"A,10,50,{cells}"))


@pytest.fixture
def analysed(csv_file):
    frames = csv_file(
        "frame,mark,level,height,shape", "1,C1,L2,13,W14X90", "2,C2,L2,13,W14X90", name="frames.csv"
    )
    return selector.read_schedule(csv_file(*EXPORT), frames=frames)


def softer(result):
    return [warning for warning in result.warnings if "less stiff" in warning]


def test_a_softer_frame_column_is_named_and_the_cure_works_as_printed(analysed, tmp_path):
    [warning] = softer(selector.optimize(analysed))
    assert "C1 at L2" in warning
    assert "C2" not in warning
    (settings := tmp_path / "rules.toml").write_text(warning.partition("settings file: ")[2])
    cured = selector.optimize(analysed, settings=settings)
    assert not softer(cured)
    assert [piece.shape == "W14X90" for piece in cured.pieces] == [True, False]


def test_an_exports_output_remembers_the_sizes_analysed(analysed):
    frame = selector.optimize(analysed).to_frame()
    assert softer(selector.check(selector.read_schedule(frame)))
    cured = selector.optimize(selector.read_schedule(frame.assign(min_ix="drawn")))
    assert {piece.shape for piece in cured.pieces} == {"W14X90"}


@pytest.mark.parametrize(("column", "figure"), [("min_ix", 416), ("min_iy", 15100), ("min_area", 171)])
def test_a_metric_table_s_figure_is_not_taken_for_millimetres(schedule, column, figure):
    building = schedule(f"mark,height,pu,{column}", f"A,4,900,{figure}", units="si")
    with pytest.raises(selector.InputError, match=f"row 2, column {column}: .* too small for a column"):
        selector.optimize(building, units="si")
