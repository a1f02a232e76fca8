"""The strength grid against a scalar library, and on two cores against one.

Each time is the least of several runs of the whole `strength_grid` call, DataFrame included, with the catalog
already loaded. The baseline is libdenavit's WideFlangeMember_AISC2016.Pnc (pip install libdenavit), called once
for each shape and length on members that are built beforehand. Both are compared in values per second, since
libdenavit has the shapes of an older database.

One job and two take turns. So does a loop of bare numpy, which shows what the machine's second core is worth.
"""

import sys
import warnings
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from unittest import mock

import numpy as np

from benchmarks.measure import Figure, timed
from selector.api.strength_grid import strength_grid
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
    one, two, spin_one, spin_two = turns.min(axis=0)
    return Figure(
        "strength grid, all shapes at 20,000 lengths, 2 jobs",
        f"{two:.2f} s against {one:.2f} s: {one / two:.2f} times"
        f" (median of the turns: {np.median(turns[:, 0] / turns[:, 1]):.2f}); values {'identical' if same else 'DIFFER'}"
        f" (two threads of bare numpy: {spin_one / spin_two:.2f} times)",
        "1.5 times 1 job, identical values",
        same and one >= 1.5 * two,
    )


def run() -> Iterator[Figure]:
    yield _against_a_scalar_library()
    yield _two_jobs()
