"""The init command."""

import json
from pathlib import Path
from typing import Annotated

import typer

from selector.cli.flags import Json
from selector.cli.streams import say

Target = Annotated[Path, typer.Argument(metavar="[PATH]", help="A new .csv or .xlsx file.")]


def init(path: Target = Path("schedule.csv"), as_json: Json = False) -> None:
    """Write a starter schedule, as CSV or Excel."""
    from selector.api.starter import HEADERS, ROWS, write_starter

    write_starter(path)
    if as_json:
        say(
            json.dumps({"format": 1, "path": str(path), "columns": HEADERS, "rows": len(ROWS)}, indent=2)
            + "\n"
        )
    else:
        typed = f'"{path}"' if " " in str(path) else path
        say(f"Wrote {path}. Put in your own columns and loads, then run: selector optimize {typed}\n")
