"""The strength grid against a scalar library, and on two cores against one.

Each time is the least of several runs of the whole `strength_grid` call, DataFrame included, with the catalog
already loaded. The baseline is libdenavit's WideFlangeMember_AISC2016.Pnc (pip install libdenavit), called once
for each shape and length on members that are built beforehand. Both are compared in values per second, since
libdenavit has the shapes of an older database.

One job and two take turns. So does a loop of bare numpy, which shows what the machine's second core is worth.
Each gain is the median over the turns, since the least times of one job and of two come from different spells.

The main job runs on campus-40 with up to 0.03 ft added to each height, so that no two segments share a row of the grid.
"""

import sys
import warnings
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from unittest import mock

import numpy as np
import pandas as pd

from benchmarks.measure import DATA, Figure, in_turns, timed
from selector import optimize, read_schedule, strength_grid
from selector.shapes.catalog import catalog


def _scalar_members() -> dict | None:
    # Its optional OpenSees raises where BLAS is missing, and no column strength needs it.
    with mock.patch.dict(sys.modules, {"openseespy": None}), warnings.catch_warnings(action="ignore"):
        try:
            from libdenavit.section import database, wide_flange
        except ImportError:
            return None
    known = catalog()
    return {
        label: wide_flange.WideFlangeMember_AISC2016(
            wide_flange.WideFlangeDB(label), 50, 29000, 11200, "design"
        )
        for label in known.label[known.family == "W"].tolist()
        if label in database.wide_flange_database
    }


def _against_a_scalar_library() -> Figure:
    work, target = "strength grid, all W shapes at 400 lengths", "20 times libdenavit"
    lengths = np.linspace(0.1, 40, 400)
    seconds, grid = timed(partial(strength_grid, "W", lengths), 20)
    ours = grid.size / seconds
    if (members := _scalar_members()) is None:
        return Figure(
            work, f"{ours:,.0f} values/s; NOT COMPARED, since libdenavit is not installed", target, False
        )
    inches = (12 * lengths).tolist()
    seconds, values = timed(lambda: [[member.Pnc(L, L) for L in inches] for member in members.values()])
    theirs = np.size(values) / seconds
    difference = np.median(np.abs(grid[list(members)].to_numpy().T / values - 1))
    measured = f"{ours:,.0f} values/s against {theirs:,.0f}: {ours / theirs:.0f} times; median difference {difference:.2%}"
    return Figure(work, measured, target, ours >= 20 * theirs)


def _spin(threads: int) -> None:
    def work(_: int) -> None:
        x, y = np.linspace(0, 1, 500_000), np.empty(500_000)
        for _ in range(1600 // threads):
            np.exp(x, out=y)

    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(work, range(threads)))


def _two_jobs() -> Figure:
    grid = partial(strength_grid, sorted(set(catalog().family.tolist())), np.linspace(0, 40, 20_000))
    same = grid(jobs=1).equals(grid(jobs=2))
    works = (partial(grid, jobs=1), partial(grid, jobs=2), partial(_spin, 1), partial(_spin, 2))
    turns = np.array([[timed(work, 1)[0] for work in works] for _ in range(7)])
    one, two, spin_one, spin_two = turns.T
    gain, bare = np.median(one / two), np.median(spin_one / spin_two)
    return Figure(
        "strength grid, all shapes at 20,000 lengths, 2 jobs",
        f"{two.min():.2f} s against {one.min():.2f} s: a gain of {gain:.2f}, which is {gain / bare:.0%} of bare"
        f" numpy's {bare:.2f}; values {'identical' if same else 'DIFFER'}",
        "85% of the gain of bare numpy, identical values",
        same and gain >= 0.85 * bare,
    )


def _every_length_different() -> Figure:
    rows = pd.read_csv(DATA / "campus-40.csv")
    varied = rows.assign(height=rows["height"] + np.arange(len(rows)) * 1e-6)
    different, usual = (partial(optimize, read_schedule(table), max_shapes=15) for table in (varied, rows))
    seconds, usual_seconds = in_turns(different, usual)
    status = different().status
    return Figure(
        f"campus-40, {varied['height'].nunique():,} different lengths, max-shapes 15",
        f"{seconds:.2f} s against {usual_seconds:.2f} s: {seconds / usual_seconds:.1f} times the time, {status}",
        "at most 3 times campus-40 as it is",
        seconds <= 3 * usual_seconds and status == "optimal",
    )


def run() -> Iterator[Figure]:
    yield _against_a_scalar_library()
    yield _two_jobs()
    yield _every_length_different()
