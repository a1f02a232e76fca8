"""Hands a result to the user: standard output, warnings, files, and progress on the way."""

import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

from selector.cli.streams import remark, say
from selector.errors import InputError
from selector.progress import Progress

QUIET_SECONDS = 1.0  # work that ends sooner shows no progress
PIPED_WIDTH = 80


def deliver(result: Any, as_json: bool, outs: Sequence[Path] | None = None) -> None:
    """Print first and try every file after, so that one that cannot be written loses nothing else."""
    from selector.reports.content.notation import visible
    from selector.reports.formats.json_file import json_text
    from selector.reports.output import save

    failures = []
    try:
        say(json_text(result) + "\n" if as_json else _text(result))
    except InputError as error:
        failures.append(str(error))
    for warning in getattr(result, "warnings", ()):
        remark(f"Warning: {visible(warning)}\n")
    for path in dict.fromkeys(outs or ()):
        try:
            save(result, path)
        except InputError as error:
            failures.append(str(error))
        else:
            remark(f"Saved {path}\n")
    if failures:
        raise InputError("\n".join(failures))


def _text(result: Any) -> str:
    from rich.console import Console

    from selector.reports.terminal.renderer import Printout

    screen = Console()
    width = screen.width if screen.file.isatty() or "COLUMNS" in os.environ else PIPED_WIDTH
    # results/members.py is shown by reports/terminal/members.py, and so on. Studies are shown as schedules.
    home = "schedule" if hasattr(result, "parts") else type(result).__module__.rpartition(".")[2]
    printout: Printout = import_module(f"selector.reports.terminal.{home}").render(result, width)
    # Styles become escape codes, which an old Windows console would print as they are.
    has_styles = screen.is_terminal and not screen.is_dumb_terminal and not screen.legacy_windows
    return (printout.styled if has_styles else printout.plain) + "\n"


@contextmanager
def progress_display() -> Iterator[Progress]:
    """A callback that draws progress on standard error, if that is a terminal and the work takes long."""
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True)
    display = progress.Progress(
        progress.SpinnerColumn(),
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("Ctrl-C keeps the best so far"),
        console=console,
        transient=True,
        redirect_stdout=False,
    )
    task = display.add_task("Working", total=None)

    def report(doing: str, done: int, total: int) -> None:
        # update() takes None as "unchanged", so it cannot return to an unknown total.
        display.tasks[0].total = total or None
        display.tasks[0].finished_time = None
        display.update(task, description=doing, completed=done)

    timer = threading.Timer(QUIET_SECONDS, display.start)
    if console.is_interactive:
        timer.start()
    try:
        yield report
    finally:
        timer.cancel()
        if timer.is_alive():
            timer.join()
        if display.live.is_started:
            display.stop()
