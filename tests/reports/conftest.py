from dataclasses import replace

import pytest

import selector

AWKWARD = (
    "=1+1",
    "<script>alert(1)</script>",
    "[bold]",
    "$x^2$",
    "@SUM(A1)",
    "'+2",
    "<r>&amp;</r>",
    "%%c",
    "Süd",
)


@pytest.fixture(scope="session")
def office(data):
    return selector.optimize(selector.read_schedule(data / "office-4.csv"))


@pytest.fixture
def pair(schedule):
    """Two W14X90 columns with Lcx = 30 and Lcy = 15 ft, whose strength is 927.5 kips (AISC Example E.1D)."""
    header = "mark,level,height,lcx,lcy,pu,shape"
    return selector.check(schedule(header, "A,L2,15,30,15,840,W14X90", "B,L2,15,30,15,1000,W14X90"))


@pytest.fixture
def awkward(schedule):
    """Marks that some program would like to run or to typeset."""
    rows = (f"{mark},L2,12,{100 + 90 * i}" for i, mark in enumerate(AWKWARD))
    building = schedule("mark,level,height,pu", *rows)
    segments = tuple(
        replace(s, mark=mark, rows=(replace(s.rows[0], values={**s.rows[0].values, "mark": mark}),))
        for s in building.segments
        for mark in [AWKWARD[s.row - 2]]
    )
    return selector.optimize(replace(building, segments=segments))


@pytest.fixture
def awkward_marks():
    return AWKWARD


@pytest.fixture
def small(schedule):
    """Within a depth of 8.5 in. nothing carries B: a W8X35 yields at 515 kips."""
    rows = ("A,L2,12,150,50", "A,L3,12,75,25", "B,L2,12,400,120", "B,L3,12,200,60")
    return schedule("mark,level,height,dead,live", *rows)


@pytest.fixture
def depths(small):
    return selector.what_if(small, vary={"max_depth": [8.5, 12.5, None]})


@pytest.fixture
def saved(tmp_path):
    """Save a result under an ending, and give the path."""

    def saved(result, ending):
        result.save(path := tmp_path / f"result.{ending}")
        return path

    return saved
