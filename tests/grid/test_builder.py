"""The one grid, as a building and as a list of lengths reach it."""

import joblib
import pytest

import selector
from selector.grid import builder


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_building_is_sized_from_the_same_grid_on_any_number_of_cores(schedule, monkeypatch, jobs):
    shapes, lengths = "W8,W10,HSS6,Pipe", [8 + i / 4 for i in range(40)]
    strengths = selector.strength_grid(shapes, lengths)
    weight = {shape: selector.strength(shape, lc=0).weight for shape in strengths}
    lightest = [min(weight[shape] for shape in row.index[row >= 200]) for _, row in strengths.iterrows()]

    pools, parallel = [], joblib.Parallel
    monkeypatch.setattr(
        joblib, "Parallel", lambda *given, **more: pools.append(1) or parallel(*given, **more)
    )
    monkeypatch.setattr(builder, "CELLS_PER_BLOCK", 30)
    monkeypatch.setattr(builder, "PARALLEL_FROM", 0)
    building = schedule("mark,level,height,pu", *(f"C{i},L2,{lc},200" for i, lc in enumerate(lengths)))
    result = selector.optimize(building, shapes=shapes, jobs=jobs)
    assert [piece.weight_per_foot for piece in result.pieces] == lightest
    assert bool(pools) == (jobs > 1)
