"""Runs the page on this machine alone, until Ctrl-C, and leaves no copy of a building behind."""

import os
import secrets
import signal
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import uvicorn

from selector.errors import InputError
from selector.page.guard import HOST, Guard
from selector.page.project import settings_in
from selector.page.routes import Page
from selector.page.uploads import Uploads
from selector.readers.files.sources import read_bytes


class Server(uvicorn.Server):
    def __init__(self, page: Page, listener: socket.socket) -> None:
        port = listener.getsockname()[1]
        self.page, self.listener, self.address = page, listener, f"http://{HOST}:{port}/?token={page.token}"
        guarded = Guard(page.application(), page.token, port)
        super().__init__(
            uvicorn.Config(
                guarded,
                log_config=None,
                log_level="error",
                access_log=False,  # it would hold the token
                lifespan="off",
                ws="none",
                proxy_headers=False,
                server_header=False,
                timeout_graceful_shutdown=3,
            )
        )

    def run_until_stopped(self) -> None:
        self.run([self.listener])

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self.page.lanes.close()
        await super().shutdown(sockets)


@contextmanager
def page_server(file: Path | None = None, port: int = 0) -> Iterator[Server]:
    """A server that listens already, so its address can be opened before it runs."""
    with (
        TemporaryDirectory(prefix="selector-", ignore_cleanup_errors=True) as folder,
        _listening(port) as listener,
    ):
        uploads, first = Uploads(Path(folder)), None
        if file:
            try:
                first = uploads.add(file.name, read_bytes(file))
            except InputError as error:
                raise error.within(file.name) from None
            settings_in(file)
        yield Server(Page(secrets.token_hex(24), uploads, first), listener)


def _listening(port: int) -> socket.socket:
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno else error
        raise InputError(
            f"--port {port} cannot be used ({reason}). Give another, or 0 for any free one."
        ) from None
    # Connections inherit this. Without it, the end of each reply waits 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def serve(file: Path | None, port: int, ready: Callable[[str], None]) -> None:
    """Call `ready` with the address, and answer until a signal says to end."""
    with page_server(file, port) as server:
        # uvicorn passes a signal on once it has stopped. The usual handlers would end the process before it tidies up.
        for name in (
            ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
            if threading.current_thread() is threading.main_thread()
            else ()
        ):
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), lambda *_: setattr(server, "should_exit", True))
        ready(server.address)
        server.run_until_stopped()
