"""A column that is worked out from the others is never added to them, and one that is not is never dropped."""

import pytest

import selector

HEADER, ROWS = "mark,level,height,DL,LL", ("C1,Roof,13,50,30", "C1,L2,15,130,90")


def with_columns(headers, *cells):
    return [f"{HEADER},{headers}", *(f"{row},{more}" for row, more in zip(ROWS, cells, strict=True))]


def required(building, **rules):
    return [load.required for load in selector.takedown(building, self_weight="none", **rules).segments]


@pytest.mark.parametrize(
    ("headers", "top", "bottom"),
    [("D+L", "80", "220"), ("Pu,Pa", "108,80", "300,220"), ("1.2D,1.6L,Total factored", "60,48,108", "156,144,300"),
     ("Factored DL", "60", "156"), ("1.4D,Max", "70,108", "182,300"), ("Service load (kN)", "356", "979")],
)  # fmt: skip
def test_worked_columns_leave_both_methods_to_the_service_loads(schedule, headers, top, bottom):
    building = schedule(*with_columns(headers, top, bottom), strict=True)
    assert {use.use for use in building.headers[5:]} == {"total"}
    assert (required(building), required(building, method="asd")) == (pytest.approx([300, 108]), [220, 80])


def test_a_pu_above_what_the_service_loads_give_is_still_checked(schedule):
    assert required(schedule(*with_columns("Pu", "109", "301"))) == [301, 109]
    assert required(schedule(*with_columns("1.35G+1.5Q", "112.5", "310.5"))) == [310.5, 112.5]


@pytest.mark.parametrize(
    ("header", "top", "bottom"), [("Load", 30, 90), ("Facade", 50, 180), ("PD", 50, 130)]
)
def test_a_load_that_only_happens_to_fit_is_asked_about(refusal, header, top, bottom):
    assert f"{header}=___" in refusal(*with_columns(header, top, bottom))


def test_a_running_total_that_has_gone_stale_is_refused(refusal):
    assert "neither follows from the other" in refusal(*with_columns("Cum DL", 50, 160))


def test_kips_that_are_the_area_times_its_load_are_counted_once(schedule):
    rows = ("A,Roof,13,400,50,20,20", "A,L2,13,400,100,40,60")
    building = schedule("mark,level,height,area,DL (psf),DL (k),Cum DL (k)", *rows, strict=True)
    assert required(building) == pytest.approx([1.4 * 60, 1.4 * 20])


def test_of_several_combinations_the_greatest_is_read(schedule):
    building = schedule("mark,height,1.4D,1.2D+1.6L", "A,13,140,130", "B,13,140,200", strict=True)
    assert required(building) == [140, 200]


@pytest.mark.parametrize("headers", ["Pu,Revised Pu", "Previous Pu,Pu", "Pu Rev A,Pu Rev B", "Pu (old),Pu"])
def test_a_revised_load_replaces_the_earlier_one_where_it_is_given(schedule, headers):
    building = schedule(
        f"mark,height,{headers}", "A,13,394,492", "B,13,200,", "C,13,100,-", "D,13,50,same", strict=True
    )
    assert required(building) == [492, 200, 100, 50]


def test_case_rows_take_their_type_from_the_case(schedule, refusal):
    rows = ("A,13,Dead,100", "A,13,SDL,20", "A,13,Live,50")
    assert required(schedule("mark,height,Load Case,Service load", *rows)) == pytest.approx([224])
    assert "which add up" in refusal("mark,height,Load Case,Pu", *rows)
    assert "P=___" in refusal("mark,height,Load Case,P", "A,13,Dead,100", "A,13,Tank,20")
    assert "which add up" in refusal("mark,height,Load Case,Pu", "A,13,1.2D,288", "A,13,1.6L,235")


@pytest.mark.parametrize(
    "header", ["Floor finish (k)", "Fire pump (k)", "Shelf angle (k)", "Steel weight (k)"]
)
def test_kips_are_never_passed_over_for_their_name(refusal, header):
    assert f"{header}=___" in refusal(*with_columns(header, 15, 15))


def test_a_sum_of_dead_loads_is_not_added_to_its_part(refusal):
    assert "DL+SDL=___" in refusal("mark,height,SDL,DL+SDL", "A,13,10,60")


def test_equal_loads_from_two_sides_are_not_one_merged_column(workbook, refusal):
    rows = [["", "", "Left", "Right"], ["mark", "height", "DL", "DL"], ["A", 13, 35, 35]]
    assert "both give dead" in refusal(workbook(rows))
