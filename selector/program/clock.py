"""The time limit of one solve, and Ctrl-C as a way to end it early."""

import copy
import signal
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from time import monotonic as now
from weakref import WeakKeyDictionary

from selector.checkpoints import cut_short

OVERTIME = 0.6  # seconds past the limit, or past Ctrl-C, for the work without which there is no schedule

_stopped_at = WeakKeyDictionary[threading.Event, float]()  # so that all solves of a study share one overtime


class Clock:
    def __init__(self, seconds: float, stop: threading.Event | None = None) -> None:
        self._end = self._limit = now() + seconds
        self._past_stop = 0.0
        self.stop = stop or threading.Event()

    @property
    def left(self) -> float:
        moment, end = now(), self._end
        if self.stop.is_set():
            end = min(end, _stopped_at.setdefault(self.stop, moment) + self._past_stop)
        return max(end - moment, 0.0)

    @property
    def expired(self) -> bool:
        return self.left == 0.0

    def share(self, fraction: float) -> "Clock":
        """A clock for one stage, which leaves the rest of the time to those after it."""
        stage = copy.copy(self)
        stage._end, stage._past_stop = (
            min(now() + self.left * fraction, self._end),
            self._past_stop * fraction,
        )
        return stage

    def overtime(self) -> "Clock":
        """A clock that runs a little past the limit of the whole solve."""
        longer = copy.copy(self)
        longer._end, longer._past_stop = self._limit + OVERTIME, OVERTIME
        return longer

    def enforced(self) -> AbstractContextManager[None]:
        """A block that is left at the first checkpoint after the time is up."""
        return cut_short(lambda: self.expired)


@contextmanager
def stop_on_interrupt(stop: threading.Event | None = None) -> Iterator[threading.Event]:
    """Inside, the first Ctrl-C sets the event, and a second raises KeyboardInterrupt as usual."""
    stop = stop or threading.Event()
    _stopped_at.pop(stop, None)  # the caller's event may have served before
    usual = signal.getsignal(signal.SIGINT)
    # A program that handles the signal itself keeps its handler.
    if threading.current_thread() is not threading.main_thread() or usual is not signal.default_int_handler:
        yield stop
        return

    def handle(*_: object) -> None:
        _stopped_at.setdefault(stop, now())
        stop.set()
        signal.signal(signal.SIGINT, usual)

    signal.signal(signal.SIGINT, handle)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)
