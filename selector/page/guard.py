"""What every request must pass: the token, the host and the origin, and a limit on its size as it arrives."""

import json
import secrets
from collections.abc import AsyncIterator
from typing import Any

from starlette.datastructures import Headers, MutableHeaders, QueryParams
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from selector.errors import InputError
from selector.limits import MAX_REQUEST_BYTES
from selector.rules.settings import check_nesting

HOST = "127.0.0.1"
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self';"
        " base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class TooLarge(InputError):
    """A request that passes its limit."""


class Guard:
    """The token stands in the query, or first in the path, where a script's relative imports inherit it.

    There is no cookie, since a browser would also send that to every other port of this machine.
    """

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self.app, self.token = app, token.encode()
        self.hosts = {f"{name}:{port}".removesuffix(":80") for name in (HOST, "localhost")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(HEADERS)
            await send(message)

        refusal = self._refusal(scope)
        await (PlainTextResponse(refusal, 403) if refusal else self.app)(scope, receive, send_guarded)

    def _refusal(self, scope: Scope) -> str | None:
        headers = Headers(scope=scope)
        # A site that points its own name at this machine still sends that name.
        if (host := headers.get("host")) not in self.hosts:
            return f"This page answers only at {HOST}."
        if any(origin != f"http://{host}" for origin in headers.getlist("origin")):
            return "This page takes no requests from other pages."
        offered = (QueryParams(scope["query_string"]).get("token", ""), *scope["path"].split("/")[1:2])
        if not any(secrets.compare_digest(word.encode(errors="replace"), self.token) for word in offered):
            return "Open the whole address that `selector serve` printed, with its token."
        return None


async def arriving(request: Request, most: int, what: str) -> AsyncIterator[bytes]:
    """The body, piece by piece. It is refused as soon as it is known to hold more than `most` bytes."""
    too_large = TooLarge(
        f"{what} passes the limit of {most / 1e6:,g} MB. Keep only the columns' tables in it."
    )
    if int(request.headers.get("content-length", 0)) > most:
        raise too_large
    size = 0
    async for chunk in request.stream():
        size += len(chunk)
        if size > most:
            raise too_large
        yield chunk


class Fields:
    """A JSON table from a request, whose values are taken only with their types."""

    def __init__(self, table: dict[str, Any]) -> None:
        self.table = table

    @classmethod
    async def of(cls, request: Request) -> "Fields":
        body = b"".join([chunk async for chunk in arriving(request, MAX_REQUEST_BYTES, "The request")])
        try:
            table = json.loads(body)
            check_nesting(table)
        except (ValueError, RecursionError):
            table = None
        if not isinstance(table, dict):
            raise InputError("The request must be one JSON table. Reload the page.")
        return cls(table)

    def get(self, name: str, default: Any) -> Any:
        """A value of the same type as `default`, which stands in for one that is left out."""
        value = self.table.get(name)
        if (
            value is not None
            and type(value) is not type(default)
            and (type(value), type(default)) != (int, float)
        ):
            raise InputError(f"The request's {name} must be a {type(default).__name__}. Reload the page.")
        return default if value is None else value
