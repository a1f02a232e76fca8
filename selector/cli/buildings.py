"""Commands for a whole building: optimize, compare, whatif, check, takedown, read."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import selector
from selector.cli.deliver import deliver, progress_display
from selector.cli.flags import READING, RULES, Json, Out, SettingsFile, read_building, with_flags
from selector.errors import InputError

if TYPE_CHECKING:
    from selector.building.building import Building
    from selector.results.schedule import Result

NO_ANSWER = 1

File = Annotated[Path, typer.Argument(metavar="FILE", help="The column schedule.", show_default=False)]
FileOrGrid = Annotated[Path, typer.Argument(metavar="FILE", help="The schedule, or a grid.")]
Files = Annotated[
    list[Path],
    typer.Argument(metavar="FILE", help="The column schedule; several make a batch.", show_default=False),
]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run the solves on this Dask cluster.")
]
ModelFile = Annotated[
    Path | None,
    typer.Option("--write-model", metavar="PATH", help="Save the integer program as .lp or .mps."),
]
Vary = Annotated[
    list[str],
    typer.Option(
        "--vary",
        metavar="RULE=VALUES",
        help="As in max-depth=10.5,12.5,none or max-shapes=2..12. Repeat it to cross rules.",
        show_default=False,
    ),
]


@with_flags((*RULES, *READING))
def optimize(
    files: Files,
    out: Out = None,
    as_json: Json = False,
    settings: SettingsFile = None,
    write_model: ModelFile = None,
    scheduler: Scheduler = None,
    **options: Any,
) -> None:
    """Find the lightest schedule that meets the rules."""
    from selector.results.schedule import Result
    from selector.results.studies import Batch

    single = len(files) == 1
    if write_model and (scheduler or not single):
        raise InputError(
            "--write-model takes one building on this machine. Give one FILE and no --scheduler."
        )
    with progress_display() as progress:
        buildings = _read(files, settings, options, out, Result if single else Batch)
        if single and scheduler is None:
            batch = Batch(
                (selector.optimize(buildings[0], write_model=write_model, progress=progress, **options),)
            )
        else:
            batch = selector.optimize_batch(buildings, scheduler=scheduler, progress=progress, **options)
    deliver(batch.results[0] if single else batch, as_json, out)
    _exit(batch.results)


@with_flags([name for name in (*RULES, *READING) if name != "method"])
def compare(
    file: File, out: Out = None, as_json: Json = False, settings: SettingsFile = None, **options: Any
) -> None:
    """Optimize under LRFD and under ASD."""
    from selector.results.studies import Comparison

    with progress_display() as progress:
        [building] = _read([file], settings, options, out, Comparison)
        comparison = selector.compare(building, progress=progress, **options)
    deliver(comparison, as_json, out)
    _exit([comparison.lrfd, comparison.asd])


@with_flags((*RULES, *READING))
def whatif(
    file: File,
    vary: Vary,
    out: Out = None,
    as_json: Json = False,
    settings: SettingsFile = None,
    scheduler: Scheduler = None,
    **options: Any,
) -> None:
    """Optimize for several values of one or more rules."""
    from selector.results.studies import WhatIf

    varied = {name: values for name, _, values in (text.partition("=") for text in vary)}
    if len(varied) < len(vary):
        raise InputError("--vary names a rule twice. Give all its values at once.")
    with progress_display() as progress:
        [building] = _read([file], settings, options, out, WhatIf)
        study = selector.what_if(building, varied, scheduler=scheduler, progress=progress, **options)
    deliver(study, as_json, out)


@with_flags((*RULES, *READING))
def check(
    file: File, out: Out = None, as_json: Json = False, settings: SettingsFile = None, **options: Any
) -> None:
    """Check the sizes in the shape column."""
    from selector.results.schedule import Result

    [building] = _read([file], settings, options, out, Result)
    result = selector.check(building, **options)
    deliver(result, as_json, out)
    _exit([result])


def _read(
    files: Sequence[Path],
    settings: Path | None,
    options: dict[str, Any],
    outs: Sequence[Path] | None,
    kind: type,
) -> list["Building"]:
    """Read the files, leave only rules in `options`, and refuse outputs that could not be saved."""
    from selector.reports.output import check_destination

    buildings = [read_building(file, settings, dict(options)) for file in files[1:]]
    buildings.insert(0, read_building(files[0], settings, options))
    inputs = [source for building in buildings for source in building.inputs]
    for path in outs or ():
        check_destination(path, kind, inputs, buildings[0].model is not None)
    return buildings


def _exit(results: Sequence["Result"]) -> None:
    if any(result.status in ("infeasible", "unknown", "fail") for result in results):
        raise typer.Exit(NO_ANSWER)


@with_flags((*RULES, *READING))
def takedown(
    file: FileOrGrid, out: Out = None, as_json: Json = False, settings: SettingsFile = None, **options: Any
) -> None:
    """Show the loads in each column, and on each footing."""

    deliver(selector.takedown(read_building(file, settings, options), **options), as_json, out)


@with_flags(("units", "loads", "sign_check", "fy", "grade", *READING))
def read(file: File, as_json: Json = False, settings: SettingsFile = None, **options: Any) -> None:
    """Show how a file is understood, without sizing anything."""
    from selector.results.reading import Reading
    from selector.rules.settings import make_rules

    building = read_building(file, settings, options)
    deliver(Reading(building, make_rules(building.settings)), as_json)
