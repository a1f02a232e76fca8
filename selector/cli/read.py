"""The read command."""

from pathlib import Path
from typing import Annotated, Any

import typer

from selector.cli.deliver import deliver
from selector.cli.flags import READING, Command, Json, SettingsFile, read_building, with_flags

File = Annotated[Path, typer.Argument(metavar="FILE", help="The column schedule.", show_default=False)]


@with_flags(("units", "loads", "sign_check", "fy", "grade", *READING))
def read(file: File, as_json: Json = False, settings: SettingsFile = None, **options: Any) -> None:
    """Show how a file is understood, without sizing anything."""
    from selector.building.rules import make_rules
    from selector.results.reading import Reading

    building = read_building(file, settings, options)
    deliver(Reading(building, make_rules(building.settings)), as_json)


COMMANDS: dict[str, Command] = {"read": read}
