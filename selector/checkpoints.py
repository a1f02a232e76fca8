"""How long work is cut short: every long loop calls `checkpoint()`, which may leave the block that the caller set up.

So work must record only what stays true if it ends at any checkpoint.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

SOLVER_THREAD = "solver"  # names the threads of solvers, which have no checkpoints and may be left behind

_reasons: ContextVar[tuple[Callable[[], bool], ...]] = ContextVar("reasons", default=())


class _CutShort(Exception):
    """Leaves the innermost `cut_short` block."""


@contextmanager
def cut_short(when: Callable[[], bool]) -> Iterator[None]:
    """Leave the block at the first checkpoint at which `when`, or that of an outer block, is true."""
    token = _reasons.set((*_reasons.get(), when))
    try:
        with suppress(_CutShort):
            yield
    finally:
        _reasons.reset(token)


def checkpoint() -> None:
    for when in _reasons.get():
        if when():
            raise _CutShort
