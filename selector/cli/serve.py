"""The serve command."""

import threading
from pathlib import Path
from typing import Annotated

import typer

from selector.cli.streams import say

File = Annotated[Path | None, typer.Argument(metavar="FILE", help="A schedule to open.", show_default=False)]
Port = Annotated[int, typer.Option("--port", metavar="N", min=0, max=65535, help="0 takes any free port.")]
NoBrowser = Annotated[bool, typer.Option("--no-browser", help="Only print the address.")]


def serve(file: File = None, port: Port = 0, no_browser: NoBrowser = False) -> None:
    """Open a page that does all this without a terminal."""
    import webbrowser

    from selector.page import server

    def ready(address: str) -> None:
        say(f"The page runs until Ctrl-C, at {address}\n")
        if not no_browser:
            # Some browsers return only when they are closed.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    server.serve(Path(file) if file else None, port, ready)
