"""Turns declared options into a command's flags."""

import functools
import inspect
from collections.abc import Callable, Collection
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from selector.readers.options import ReadOptions
from selector.rules.base_rules import BaseRules
from selector.rules.load_rules import LoadRules
from selector.rules.options import options_of
from selector.rules.schedule_rules import SearchRules
from selector.rules.settings import Rules, rules_help
from selector.rules.strength_rules import StrengthRules
from selector.rules.title_block import TitleBlock
from selector.shell import flag_of

if TYPE_CHECKING:
    from selector.building.building import Building

Command = Callable[..., None]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Out = Annotated[
    list[Path] | None,
    typer.Option("--out", metavar="PATH", help="Also save here; the ending picks the format."),
]
SettingsFile = Annotated[Path | None, typer.Option("--settings", metavar="TOML", help="A file of rules.")]

RULES = tuple(options_of(Rules))
READING = tuple(options_of(ReadOptions))
_PANELS = {
    StrengthRules: "Strength",
    LoadRules: "Loads",
    BaseRules: "Base plates",
    SearchRules: "Search",
    TitleBlock: "Title block",
    ReadOptions: "Reading the file",
}


def flag_parameter(name: str, metavar: str, help: str, panel: str) -> inspect.Parameter:
    """A command's parameter that is None unless its flag is typed. Without a metavar it is a switch."""
    flag = typer.Option(
        flag_of(name), metavar=metavar or None, help=help, show_default=False, rich_help_panel=panel
    )
    annotation = Annotated[str | None, flag] if metavar else Annotated[bool | None, flag]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)


def with_flags(names: Collection[str]) -> Callable[[Command], Command]:
    """Give a command a flag for each named option. It receives those that were typed, as `**options`."""
    declared = options_of(Rules) | options_of(ReadOptions)
    with_defaults = rules_help()

    def parameter(name: str) -> inspect.Parameter:
        option = declared[name][1]
        panel = next((title for kind, title in _PANELS.items() if name in options_of(kind)), "Rules")
        return flag_parameter(name, option.metavar, with_defaults.get(name, option.help), panel)

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def run(**values: Any) -> None:
            command(
                **{name: value for name, value in values.items() if value is not None or name not in names}
            )

        own = [p for p in inspect.signature(command).parameters.values() if p.kind is not p.VAR_KEYWORD]
        parameters = [*own, *(parameter(name) for name in names if declared[name][1].flag)]
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {p.name: p.annotation for p in parameters}
        return run

    return decorate


def read_building(file: Path, settings: Path | None, options: dict[str, Any]) -> "Building":
    """Read `file`, taking the reading options out of `options`. The settings travel with the building."""
    from selector.readers.schedule import READER_RULES, read_schedule

    reading = {name: options.pop(name) for name in (*READING, *READER_RULES) if name in options}
    return read_schedule(file, settings=settings, **reading)
