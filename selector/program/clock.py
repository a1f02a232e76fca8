"""The time limit of one solve, and Ctrl-C as a way to end it early."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class Clock:
    def __init__(self, seconds: float, stop: threading.Event | None = None) -> None:
        self._end = time.monotonic() + seconds
        self.stop = stop or threading.Event()

    @property
    def left(self) -> float:
        return 0.0 if self.stop.is_set() else max(self._end - time.monotonic(), 0.0)

    @property
    def expired(self) -> bool:
        return self.left == 0.0

    def share(self, fraction: float) -> "Clock":
        """A clock for one stage, which leaves the rest of the time to those after it."""
        return Clock(self.left * fraction, self.stop)


@contextmanager
def stop_on_interrupt(stop: threading.Event | None = None) -> Iterator[threading.Event]:
    """Inside, the first Ctrl-C sets the event, and a second raises KeyboardInterrupt as usual."""
    stop = stop or threading.Event()
    usual = signal.getsignal(signal.SIGINT)
    # A program that handles the signal itself keeps its handler.
    if threading.current_thread() is not threading.main_thread() or usual is not signal.default_int_handler:
        yield stop
        return

    def handle(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, usual)

    signal.signal(signal.SIGINT, handle)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)
