"""What moments cost: tower-40 as it is, against the same tower with moments and every kind of load.

The second has dead, live, wind and seismic moments about both axes at both ends of every segment, with snow,
rain, wind and seismic axial loads, so that all the ASCE 7-22 combinations apply. The figures are random, with
a fixed seed, and grow with the dead load. Time is the least of five whole `optimize` calls on a building that
is already read. Memory is the peak of a new process that reads the file and optimizes it.

Then what beam reactions cost: one column of three stories, in any W or HSS on any other, with them and without.
"""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import selector
from benchmarks.measure import DATA, Figure, in_turns, peak_megabytes, timed

SDS = 0.5
MOMENTS = {"dead": 0.5, "live": 0.4, "wind": 1.5, "seismic": 1.8}  # kip-ft about x, per √kips of dead load


def bent_tower() -> pd.DataFrame:
    rng, tower = np.random.default_rng(1), pd.read_csv(DATA / "tower-40.csv")

    def random(low: float, high: float) -> np.ndarray:
        return rng.uniform(low, high, len(tower))

    tower["snow"], tower["rain"] = 2.0 * tower.roof_live, tower.roof_live
    tower["wind"], tower["seismic"] = tower.dead * random(0, 0.3), tower.dead * random(0, 0.4)
    for kind, size in MOMENTS.items():
        for axis, part in (("x", 1.0), ("y", 0.3)):
            top = size * part * np.sqrt(tower.dead) * random(0.3, 1.5) * np.sign(random(-1, 1))
            tower[f"{kind}_m{axis}_top"], tower[f"{kind}_m{axis}_bottom"] = top, top * random(-1, 0.3)
    return tower.round(2)


def with_reactions() -> Figure:
    loads = {"dead": [130, 80, 30], "live": [70, 40, 12]}
    column = pd.DataFrame({"mark": "B-1", "level": ["L2", "L3", "Roof"], "height": [15, 13, 13], **loads})
    framed = column.assign(dead_flange1=[20, 20, 12], live_flange1=[15, 15, 8])
    solves = [
        partial(selector.optimize, selector.read_schedule(table), shapes="W,HSS", stack="free")
        for table in (column, framed)
    ]
    without, seconds = in_turns(*solves)
    return Figure(
        "three rows with beam reactions, `--shapes W,HSS --stack free`",
        f"{seconds:.3f} s against {without:.3f} s without: {seconds / without:.1f} times",
        "at most 2 times",
        seconds <= 2 * without and solves[1]().status == "optimal",
    )


def run() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "tower-40-moments.csv"
        bent_tower().to_csv(path, index=False)
        plain, bent = selector.read_schedule(DATA / "tower-40.csv"), selector.read_schedule(path)
        for label, rules in (("", {}), (", `--max-shapes 12`", {"max_shapes": 12})):
            without, _ = timed(partial(selector.optimize, plain, **rules), 5)
            seconds, result = timed(partial(selector.optimize, bent, sds=SDS, **rules), 5)
            yield Figure(
                f"tower-40 with moments and all combinations{label}",
                f"{seconds:.3f} s against {without:.3f} s without: {seconds / without:.1f} times, {result.status}",
                "at most 3 times",
                seconds <= 3 * without and result.status == "optimal",
            )
        code = f"import selector; selector.optimize(selector.read_schedule({str(path)!r}), sds={SDS})"
        megabytes = peak_megabytes(code)
    yield Figure("tower-40 with moments, memory", f"{megabytes:.0f} MB", "under 1 GB", megabytes < 1000)
    yield with_reactions()
