"""The time limit of one solve, and the two ways to end it early: Ctrl-C, and a stall."""

import copy
import math
import signal
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from time import monotonic as now
from weakref import WeakKeyDictionary

from selector.checkpoints import cut_short
from selector.rules.schedule_rules import SearchRules

OVERTIME = 0.6  # seconds past the limit, or past Ctrl-C, for the work without which there is no schedule
# A search has stalled when so many steps, about ten seconds' worth, have not taken this share off its gap.
STALL_STEPS, PROGRESS = 1e9, 0.2
TRIAL_STEPS = 1e8

_stopped_at = WeakKeyDictionary[threading.Event, float]()  # so that all solves of a study share one overtime


class Clock:
    def __init__(
        self, seconds: float, stop: threading.Event | None = None, ends_on_stall: bool = False
    ) -> None:
        self.ends_on_stall = ends_on_stall
        self._work = [0.0]  # a list, so that all shares of the clock add to it
        self._end = self._limit = now() + seconds
        self._past_stop, self._most_work = 0.0, math.inf
        self.stop = stop or threading.Event()

    @classmethod
    def under(cls, rules: SearchRules, stop: threading.Event | None = None) -> "Clock":
        """A limit that the user gave is used in full. The default one is not spent on a search that has stalled."""
        return cls(rules.time_limit, stop, ends_on_stall=not rules.has_own_time_limit)

    @property
    def left(self) -> float:
        moment, end = now(), self._end if self.work < self._most_work else -math.inf
        if self.stop.is_set():
            end = min(end, _stopped_at.setdefault(self.stop, moment) + self._past_stop)
        return max(end - moment, 0.0)

    @property
    def expired(self) -> bool:
        return self.left == 0.0

    @property
    def work(self) -> float:
        return self._work[0]

    def spend(self, steps: float) -> None:
        """Count work that is the same on any machine. A step is about one cell of an array that is passed over."""
        self._work[0] += steps

    def share(self, fraction: float) -> "Clock":
        """A clock for one stage, which leaves the rest of the time to those after it."""
        stage = copy.copy(self)
        stage._end, stage._past_stop = (
            min(now() + self.left * fraction, self._end),
            self._past_stop * fraction,
        )
        return stage

    def for_a_trial(self, fraction: float) -> "Clock":
        """A share for a search that only adds advice. Without a limit of the user's own, it gets few steps too."""
        trial = self.share(fraction)
        if self.ends_on_stall:
            trial._most_work = min(self.work + TRIAL_STEPS, self._most_work)
        return trial

    def overtime(self) -> "Clock":
        """A clock that runs a little past the limit of the whole solve."""
        longer = copy.copy(self)
        longer._end, longer._past_stop = self._limit + OVERTIME, OVERTIME
        return longer

    def enforced(self) -> AbstractContextManager[None]:
        """A block that is left at the first checkpoint after the time is up."""
        return cut_short(lambda: self.expired)


class Stall:
    """Tells a loop that has no end in sight when its schedule and its bound have both stopped improving."""

    def __init__(self, clock: Clock) -> None:
        self._clock, self._gap, self._since = clock, math.inf, clock.work

    def at(self, gap: float) -> bool:
        """`gap` is infinite without a schedule, which is never a reason to give up."""
        if gap <= self._gap * (1 - PROGRESS):
            self._gap, self._since = gap, self._clock.work
        return self._clock.ends_on_stall and self._clock.work - self._since > STALL_STEPS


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
