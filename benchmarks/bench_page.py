"""How quickly the page follows a change, and whether it holds on to memory. It needs playwright and Chromium; Linux only.

`selector serve` runs in a process of its own. A change is a new depth limit typed into the page. Its time runs, by the
browser's clock, from the change to the frame after the one that draws the new schedule. The baseline is `optimize` under
the same limit, on a building that is already read. The two take turns, and the median of their differences counts.

Memory is the server's resident size and the browser's count of nodes, after 100 changes and after 500 more.
"""

import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import selector
from benchmarks.measure import DATA, Figure, timed

TARGETS = {"midrise-12": 0.3, "tower-40": 1.0}  # seconds beyond the solve
CHANGE = """(depth) => new Promise((resolve) => {
  const [input, began] = [document.getElementById("set-max_depth"), performance.now()];
  const drawn = () => requestAnimationFrame(() => requestAnimationFrame(() => resolve((performance.now() - began) / 1000)));
  document.addEventListener("schedule", drawn, { once: true });
  input.value = depth;
  input.dispatchEvent(new Event("change", { bubbles: true }));
})"""


@contextmanager
def opened(browser: Any, name: str) -> Iterator[tuple[Any, int]]:
    """The page with this building's schedule, and the id of the server's process."""
    command = [sys.executable, "-m", "selector", "serve", str(DATA / f"{name}.csv"), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=DATA.parent) as server:
        try:
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(server.stdout.readline().split()[-1])
            page.click("#to-schedule")
            page.wait_for_selector(".piece")
            yield page, server.pid
            page.close()
        finally:
            server.terminate()


def delay(page: Any, name: str) -> Figure:
    building, pairs = selector.read_schedule(DATA / f"{name}.csv"), []
    for depth in (23 + step / 10 for step in range(11)):
        seconds, result = timed(partial(selector.optimize, building, max_depth=depth), 1)
        pairs.append((page.evaluate(CHANGE, f"{depth:g}"), seconds))
        assert f"{result.tons:,.2f} tons" in page.inner_text("#facts")
    more, solve = median(shown - solved for shown, solved in pairs), median(solved for _, solved in pairs)
    measured = f"{more:.2f} s more than the solve's {solve:.2f} s"
    return Figure(
        f"{name}, from a change to the redrawn page",
        measured,
        f"at most {TARGETS[name]:g} s more",
        more <= TARGETS[name],
    )


def growth(page: Any, server: int) -> Figure:
    tools, held = page.context.new_cdp_session(page), []
    for changes in (range(100), range(100, 600)):
        for step in changes:  # no limit comes twice, and both runs end on the same schedule
            page.evaluate(CHANGE, f"{14.5 + step % 100 / 50 + step / 1e5:.5f}")
        tools.send("HeapProfiler.collectGarbage")
        resident = re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{server}/status").read_text())
        held.append((int(resident[1]) * 1024 / 1e6, tools.send("Memory.getDOMCounters")["nodes"]))
    (before, nodes_before), (after, nodes_after) = held
    measured = f"server {before:.0f} to {after:.0f} MB; browser {nodes_before:,} to {nodes_after:,} nodes"
    met = after < 1.05 * before and nodes_after < 1.05 * nodes_before
    return Figure("midrise-12, memory over 500 changes", measured, "within 5%", met)


def run() -> Iterator[Figure]:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        with opened(browser, "tower-40") as (page, _):
            yield delay(page, "tower-40")
        with opened(browser, "midrise-12") as (page, server):
            yield delay(page, "midrise-12")
            yield growth(page, server)
