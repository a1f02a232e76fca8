"""Where solves run. A tab has a lane for its schedule and one for its study, and each does one thing at a time."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

from selector.errors import InputError
from selector.page.preview import Read
from selector.page.project import Project
from selector.reports.content.summary import Report

MOST_LANES = 32  # a tab that is closed says nothing, so the lane that was used longest ago makes room


class Gone(InputError):
    """The page asks about an answer that is no longer held."""


@dataclass
class Run:
    number: int  # the tab counts its requests, since they need not arrive in order
    stop: threading.Event = field(default_factory=threading.Event)  # end with the best so far
    cancelled: bool = False  # and nobody wants even that
    news: dict[str, Any] = field(default_factory=dict)  # what can be shown before the answer

    def cancel(self) -> None:
        self.cancelled = True
        self.stop.set()

    def progress(self, doing: str, done: int, total: int) -> None:
        self.news["progress"] = {"doing": doing, "done": done, "total": total}


@dataclass(frozen=True)
class Answer:
    number: int
    project: Project
    study: tuple[str, str]  # the rule that was varied, and its values; empty for the schedule itself
    report: Report


class Lane:
    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1, "solve")
        self.run = Run(0)
        self.read: Read | None = None
        self.answer: Answer | None = None

    def start(self, run: Run, work: Callable[[], dict[str, Any]]) -> Future[dict[str, Any]]:
        """The older of this run and the last is cancelled."""
        older, self.run = sorted((self.run, run), key=lambda each: each.number)
        older.cancel()
        return self._thread.submit(lambda: {} if run.cancelled else work())

    def close(self) -> None:
        self.run.cancel()
        self._thread.shutdown(wait=False)


class Lanes:
    """Used from the server's own thread alone."""

    def __init__(self) -> None:
        self._lanes: dict[str, Lane] = {}  # from the one that was used longest ago

    def find(self, name: str) -> Lane | None:
        if name in self._lanes:
            self._lanes[name] = self._lanes.pop(name)
        return self._lanes.get(name)

    def open(self, name: str) -> Lane:
        lane = self.find(name) or self._lanes.setdefault(name, Lane())
        if len(self._lanes) > MOST_LANES:
            self._lanes.pop(next(iter(self._lanes))).close()
        return lane

    def answer(self, name: str, number: int) -> Answer:
        """The very answer that the tab shows, so that a sheet or a file never belongs to another."""
        lane = self.find(name)
        answer = lane.answer if lane else None
        if answer is None or answer.number != number:
            raise Gone("This answer is out of date. Try again once the page has solved it anew.")
        return answer

    def close(self) -> None:
        for lane in list(self._lanes.values()):
            lane.close()
