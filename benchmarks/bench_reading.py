"""Reading time against size, and how soon and how cheaply a file past a limit is refused.

campus-40 has ten times the rows of tower-40, so one reading of it takes turns with ten of the tower, and the least of
five turns counts. Time counts as linear up to 1.5 times that ratio. The xlsx files are the CSV files saved with
XlsxWriter. A refusal is timed as a whole new process, whose peak memory is read from Linux.

Release 1.0.0 is taken from git. It and this version read the same file in new processes that take turns, three each.
A process reads it four times, and the least time of all counts, so imports do not.
"""

import csv
import io
import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import xlsxwriter

import selector
from benchmarks.measure import DATA, Figure, in_turns, peak_megabytes, timed
from selector import limits

REFUSE = """
import selector
try:
    selector.read_schedule({!r})
except selector.InputError as error:
    assert "limit" in str(error), error
else:
    raise SystemExit("not refused")
"""

FIRST_RELEASE = "4907bd2"  # the commit of 1.0.0
MOST_SLOWDOWN = 1.2
READ = """
import pathlib, selector, sys, timeit
assert pathlib.Path(selector.__file__).parent.parent.samefile("."), selector.__file__
print(min(timeit.repeat(lambda: selector.read_schedule(sys.argv[1]), "import gc; gc.enable()", repeat=4, number=1)))
"""


def as_xlsx(source: Path, folder: Path) -> Path:
    target = folder / f"{source.stem}.xlsx"
    with xlsxwriter.Workbook(target, {"strings_to_numbers": True}) as book, source.open() as file:
        sheet = book.add_worksheet()
        for number, row in enumerate(csv.reader(file)):
            sheet.write_row(number, 0, row)
    return target


def oversized(folder: Path) -> Iterator[tuple[str, Path]]:
    with (path := folder / "large.csv").open("wb") as file:
        file.truncate(10 * limits.MAX_FILE_BYTES)
    yield "a file of ten times the size limit", path

    (path := folder / "long.csv").write_text("mark,height,pu\n" + "A,13,100\n" * 5 * limits.MAX_ROWS)
    yield "a CSV of five times the row limit", path

    path = as_xlsx(DATA / "office-4.csv", folder)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive, archive.open("padding", "w") as part:
        for _ in range(limits.MAX_UNPACKED_BYTES // 10**6 + 1):
            part.write(bytes(10**6))
    yield "a workbook past the unpacked size", path

    with xlsxwriter.Workbook(path := folder / "stray.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "mark")
        sheet.write("XFD900000", "x")
    yield "a workbook with a stray cell at XFD900000", path


def read(path: Path, times: int) -> list:
    return [selector.read_schedule(path) for _ in range(times)]


def seconds_to_read(path: Path, project: Path) -> float:
    """With the package in the folder `project`."""
    done = subprocess.run(
        [sys.executable, "-c", READ, path.resolve()],
        env=os.environ | {"PYTHONPATH": str(project)},
        cwd=project,
        check=True,
        stdout=subprocess.PIPE,
    )
    return float(done.stdout)


def against_first_release(folder: Path) -> Iterator[Figure]:
    project, release = DATA.parent.resolve(), folder / "release"
    work, target = "read campus-40 against release 1.0.0", f"at most {MOST_SLOWDOWN} times"
    command = ["git", "archive", "--format=zip", FIRST_RELEASE, "selector"]
    try:
        packed = subprocess.run(command, cwd=project, check=True, capture_output=True).stdout
    except (OSError, subprocess.CalledProcessError):
        yield Figure(
            work, f"not measured: it needs git, and a clone with commit {FIRST_RELEASE}", target, False
        )
        return
    zipfile.ZipFile(io.BytesIO(packed)).extractall(release)
    campus = DATA / "campus-40.csv"
    for kind, path in (("CSV", campus), ("xlsx", as_xlsx(campus, folder))):
        turns = [(seconds_to_read(path, project), seconds_to_read(path, release)) for _ in range(3)]
        now, then = map(min, zip(*turns, strict=True))
        measured = f"{now:.2f} s against {then:.2f} s: {now / then:.2f} times"
        yield Figure(f"{work}, as {kind}", measured, target, now / then <= MOST_SLOWDOWN)


def run() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder, sources = Path(name), (DATA / "tower-40.csv", DATA / "campus-40.csv")
        for kind, paths in (("CSV", sources), ("xlsx", [as_xlsx(source, folder) for source in sources])):
            large, ten = in_turns(partial(read, paths[1], 1), partial(read, paths[0], 10), 5)
            small, most = ten / 10, 15
            yield Figure(
                f"read campus-40 against tower-40, as {kind}",
                f"{large:.2f} s against {small:.3f} s: {large / small:.1f} times",
                f"at most {most:.0f} times",
                large / small <= most,
            )
        yield from against_first_release(folder)
        for work, path in oversized(folder):
            seconds, megabytes = timed(partial(peak_megabytes, REFUSE.format(str(path))), repeats=1)
            measured = f"{seconds:.1f} s, {megabytes:.0f} MB"
            yield Figure(f"refuse {work}", measured, "under 5 s and 500 MB", seconds < 5 and megabytes < 500)
