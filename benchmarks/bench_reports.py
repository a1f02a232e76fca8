"""How large and how quick the reports are.

A file's time is the wall time of `result.save` in a new Python process, after the solve: it includes
importing the format's libraries, the calculation sheets and "why not lighter". The least of three runs
counts. The terminal's time is that of laying out a fresh result's whole text at 80 columns.
"""

import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import selector
from benchmarks.measure import DATA, Figure, timed
from selector.reports.terminal.schedule import render

SAVE = """
import sys, time, selector
result = selector.optimize(selector.read_schedule(sys.argv[1]))
start = time.perf_counter()
result.save(sys.argv[2])
print(time.perf_counter() - start)
"""


def saved(ending: str) -> tuple[float, float]:
    """Seconds and megabytes for tower-40."""
    with TemporaryDirectory() as folder:
        path = Path(folder) / f"tower.{ending}"
        command = [sys.executable, "-c", SAVE, str(DATA / "tower-40.csv"), str(path)]
        seconds = min(float(subprocess.check_output(command, cwd=DATA.parent)) for _ in range(3))
        return seconds, path.stat().st_size / 1e6


def run() -> Iterator[Figure]:
    seconds, megabytes = saved("html")
    yield Figure("tower-40 HTML report, size", f"{megabytes:.2f} MB", "under 5 MB", megabytes < 5)
    yield Figure("tower-40 HTML report, written", f"{seconds:.2f} s", "under 3 s", seconds < 3)
    for ending in ("xlsx", "dxf"):
        seconds, megabytes = saved(ending)
        yield Figure(f"tower-40 as .{ending}", f"{seconds:.2f} s, {megabytes:.2f} MB", "none", True)
    campus = selector.optimize(selector.read_schedule(DATA / "campus-40.csv"))
    seconds, _ = timed(lambda: render(replace(campus), 80))
    yield Figure("campus-40 schedule in the terminal", f"{seconds:.2f} s", "under 2 s", seconds < 2)
