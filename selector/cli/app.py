"""The `selector` command."""

import io
import os
import sys
import threading
from collections.abc import Collection
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from selector.checkpoints import SOLVER_THREAD
from selector.cli import buildings, init, members, serve
from selector.cli.flags import Command
from selector.cli.streams import SPELL_OUT, remark, say
from selector.cli.wildcards import matching_files, one_file
from selector.errors import InputError

BAD_INPUT = 2
ABOUT = "The lightest steel column schedule for a whole building, under AISC rules, proven."
_COMMANDS = (
    buildings.optimize, buildings.compare, buildings.whatif, buildings.check, buildings.takedown,
    buildings.read, members.strength, members.pick, members.table, members.kfactor,
    members.baseplate, init.init, serve.serve,
)  # fmt: skip
COMMANDS: dict[str, Command] = {command.__name__: command for command in _COMMANDS}


class Sectioned(TyperCommand):
    """Plain help with the flags in sections. Typer's boxes would add a third to the time of --help."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        # Parsing even this one flag would load typer's validators, which take longer than all the rest.
        if args == ["--help"]:
            say(self.get_help(ctx) + "\n")
            raise typer.Exit
        rest = super().parse_args(ctx, args)
        if ctx.params.get("files"):
            ctx.params["files"] = [file for name in ctx.params["files"] for file in matching_files(str(name))]
        if ctx.params.get("file"):
            ctx.params["file"] = one_file(str(ctx.params["file"]))
        return rest

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                usual = "Arguments" if parameter.param_type_name == "argument" else "Options"
                sections.setdefault(getattr(parameter, "rich_help_panel", None) or usual, []).append(record)
        for title, records in sections.items():
            with formatter.section(title):
                formatter.write_dl(records)


def _show_version(asked: bool) -> None:
    if asked:
        from selector.version import NAME, version

        say(f"{NAME} {version()}\n")
        raise typer.Exit


def _before_any_command(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Typer takes the flags of the whole program from a function's parameters."""


def application(names: Collection[str] = tuple(COMMANDS)) -> typer.Typer:
    """With a single name, the application is that command itself."""
    app = typer.Typer(
        help=ABOUT if len(names) > 1 else None,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    if len(names) > 1:
        app.callback()(_before_any_command)
    for name in names:
        app.command(name, cls=Sectioned)(COMMANDS[name])
    return app


def command() -> None:
    """`main` as a whole process, which does not wait for a solver that was left behind."""
    try:
        main()
    except SystemExit as end:
        if any(thread.name.startswith(SOLVER_THREAD) for thread in threading.enumerate()):
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(end.code if isinstance(end.code, int) else int(end.code is not None))
        raise


def main(arguments: list[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else arguments
    if isinstance(sys.stdout, io.TextIOWrapper):
        # The help has letters that a Windows code page lacks.
        sys.stdout.reconfigure(errors=SPELL_OUT)
    try:
        # The commands have hundreds of flags between them, so only the one that is asked for is built.
        if arguments and arguments[0] in COMMANDS:
            application(arguments[:1])(arguments[1:], prog_name=f"selector {arguments[0]}")
        else:
            application()(arguments, prog_name="selector")
    except InputError as error:
        remark(f"Error: {error}\n")
        sys.exit(BAD_INPUT)
