"""The page's addresses. Each takes a request apart, and leaves the work to another module."""

import asyncio
import json
import logging
from collections.abc import AsyncIterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import quote

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, Response, StreamingResponse
from starlette.routing import Mount, Route

from selector.errors import InputError
from selector.limits import MAX_FILE_BYTES
from selector.page import answers, controls, starts, zoning
from selector.page.guard import Fields, TooLarge, arriving
from selector.page.lanes import Answer, Gone, Lane, Lanes, Run
from selector.page.project import Project, confined, settings_in
from selector.page.uploads import Upload, Uploads
from selector.reports.output import endings_for
from selector.results.schedule import Result
from selector.rules.options import key_of
from selector.rules.settings import Rules

NEWS_SECONDS = 0.25
NARROWEST, WIDEST = 640.0, 2000.0  # of the drawing, in pixels
FAULT = "column-selector failed on this request. Please report it, with what its window printed."
_STATIC = {path.name: path for path in (Path(__file__).parent / "static").iterdir()}
_OF_REPORTS = ("report.css", "sheet.js")
_MEDIA = {".css": "text/css", ".js": "text/javascript"}


class Page:
    def __init__(self, token: str, uploads: Uploads, first: Upload | None) -> None:
        self.token, self.uploads, self.first, self.lanes = token, uploads, first, Lanes()

    def application(self) -> Starlette:
        posts = (
            self.upload,
            self.example,
            self.grid,
            self.solve,
            self.stop,
            self.sheets,
            self.zone,
            self.download,
        )
        inner = [
            Route("/static/{name}", self.static),
            *(Route(f"/{p.__name__}", p, methods=["POST"]) for p in posts),
        ]
        handlers: dict[Any, Any] = dict.fromkeys((InputError, ClientDisconnect, Exception), self._failed)
        return Starlette(
            routes=[Route("/", self.index), Mount(f"/{self.token}", routes=inner)],
            exception_handlers=handlers,
        )

    def _failed(self, _: Request, error: Exception) -> Response:
        if not isinstance(error, InputError):
            return _json({"error": FAULT}, 500)
        status = {TooLarge: 413, Gone: 409}.get(type(error), 400)
        return _json({"error": self.uploads.unplaced(str(error))}, status)

    def index(self, _: Request) -> Response:
        facts = {
            "first": self.first and _named(self.first),
            "controls": {name: control.facts for name, control in controls.CONTROLS.items()},
            "defaults": controls.in_force(Rules()),
            "mostBytes": MAX_FILE_BYTES,
        }
        return HTMLResponse(answers.render("index.html", token=self.token, facts=facts, starts=starts))

    def static(self, request: Request) -> Response:
        name = request.path_params["name"]
        if name not in (*_STATIC, *_OF_REPORTS):
            return Response(status_code=404)
        content = _STATIC[name].read_bytes() if name in _STATIC else answers.render(name)
        return Response(content, media_type=_MEDIA[Path(name).suffix])

    async def upload(self, request: Request) -> Response:
        """The body is the file itself. A TOML file without a grid is settings, and an .e2k goes with the forces."""
        upload = self.uploads.place_for(request.query_params.get("name", ""))
        try:
            with upload.path.open("wb") as file:
                async for chunk in arriving(request, MAX_FILE_BYTES, upload.path.name):
                    file.write(chunk)
            settings = await run_in_threadpool(settings_in, upload.path)
        except BaseException:
            self.uploads.discard(upload)
            raise
        if settings is None or "building" in settings:
            option = "model" if upload.path.suffix.lower() == ".e2k" else None
            return _json({"file": _named(self.uploads.keep(upload)), "option": option})
        self.uploads.discard(upload)
        return _json({"settings": settings})

    async def example(self, request: Request) -> Response:
        name = (await Fields.of(request)).get("name", "")
        return _json({"file": _named(self.uploads.add(name, starts.example(name)))})

    async def grid(self, request: Request) -> Response:
        content = starts.grid((await Fields.of(request)).table)
        return _json({"file": _named(self.uploads.add("grid.toml", content))})

    async def solve(self, request: Request) -> Response:
        """Lines of JSON: news while the work goes on, and then the answer."""
        fields = await Fields.of(request)
        project = Project.of(
            self.uploads, fields.get("file", ""), fields.get("settings", {}), fields.get("attached", {})
        )
        study = (fields.get("vary", ""), fields.get("values", ""))
        confined({key_of(study[0]): study[1]}, "The study")
        earlier = self.lanes.find(fields.get("resume", ""))
        asked = answers.Asked(
            project,
            study,
            min(WIDEST, max(NARROWEST, fields.get("width", 0.0))),
            fields.get("baseline_lb", 0.0),
            earlier.answer if earlier else None,
        )
        lane, run = self.lanes.open(fields.get("lane", "")), Run(fields.get("number", 0))
        work = asyncio.wrap_future(lane.start(run, lambda: _answered(lane, run, asked)))

        async def lines() -> AsyncIterator[str]:
            try:
                while not (await asyncio.wait([work], timeout=NEWS_SECONDS))[0]:
                    yield json.dumps({name: run.news.pop(name) for name in list(run.news)}) + "\n"
                answer = work.result()
                told = {
                    name: self.uploads.unplaced(answer[name]) for name in answer.keys() & {"input", "refusal"}
                }
                yield json.dumps(answer | told | {"done": not run.cancelled}) + "\n"
            finally:
                run.cancel()  # the tab has its answer, or has gone

        return StreamingResponse(lines(), media_type="application/x-ndjson")

    async def stop(self, request: Request) -> Response:
        fields = await Fields.of(request)
        lane = self.lanes.find(fields.get("lane", ""))
        if lane and lane.run.number == fields.get("number", 0):
            lane.run.stop.set()
        return _json({})

    async def sheets(self, request: Request) -> Response:
        result, pieces = self._picked(await Fields.of(request))
        stored = await run_in_threadpool(answers.sheets, result, pieces)
        return _json({"sheets": stored, "shapes": zoning.shapes_offered(result)})

    async def zone(self, request: Request) -> Response:
        fields = await Fields.of(request)
        rule, value, name = (fields.get(key, "").strip() for key in ("rule", "value", "name"))
        return _json({"zones": zoning.zones_for(*self._picked(fields), rule, value, name)})

    async def download(self, request: Request) -> Response:
        fields = await Fields.of(request)
        name, content = await run_in_threadpool(self._file, self._answer(fields), fields.get("what", ""))
        headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name)}"}
        return Response(content, media_type="application/octet-stream", headers=headers)

    def _file(self, answer: Answer, what: str) -> tuple[str, bytes]:
        """The settings, the input, or the answer in the format of an ending."""
        project = answer.project
        if what == "settings":
            return project.settings_name, project.settings_file()
        if what == "input":
            return project.file.path.name, self.uploads.get(project.file.id).path.read_bytes()
        if what not in (endings := endings_for(answer.report)):
            raise InputError(f"{what!r} is not one of {', '.join(endings)}, settings and input.")
        with TemporaryDirectory(dir=self.uploads.folder) as folder:
            path = (
                Path(folder) / f"{project.file.path.stem}-{'study' if answer.study[0] else 'schedule'}{what}"
            )
            answer.report.save(path)
            return path.name, path.read_bytes()

    def _answer(self, fields: Fields) -> Answer:
        return self.lanes.answer(fields.get("lane", ""), fields.get("number", 0))

    def _picked(self, fields: Fields) -> tuple[Result, list[int]]:
        result, pieces = self._answer(fields).report, fields.get("pieces", [])
        if isinstance(result, Result) and all(type(n) is int and 0 <= n < len(result.pieces) for n in pieces):
            return result, list(dict.fromkeys(pieces))
        raise InputError("The schedule has no such piece. Click one in the drawing.")


def _named(upload: Upload) -> dict[str, str]:
    return {"id": upload.id, "name": upload.path.name}


def _json(content: dict[str, Any], status: int = 200) -> Response:
    # In ASCII, which can carry any text of a file, even half a character.
    return Response(json.dumps(content), status, media_type="application/json")


def _answered(lane: Lane, run: Run, asked: answers.Asked) -> dict[str, Any]:
    """The response has begun, so a fault can be told only in its body."""
    try:
        return answers.answer(lane, run, asked)
    except Exception:
        logging.getLogger(__name__).exception("A solve failed")
        return {"error": FAULT}
