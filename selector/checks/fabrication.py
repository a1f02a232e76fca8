"""Advice on pieces that are too slender to ship and erect, however well they are braced in place."""

from collections.abc import Callable, Sequence

import numpy as np

from selector.arrays import Floats, Ints
from selector.building.pieces import Piece
from selector.checks.checker import Checker
from selector.codes.e2 import PREFERRED_FABRICATED
from selector.shapes.sections import Sections


def handling_warnings(s: Sections, lengths: Floats | float, name: Callable[[int], str]) -> tuple[str, ...]:
    """For pieces in the shapes `s`, with their `lengths` in feet."""
    L_r = np.where(s.form == "timber", 0.0, 12 * lengths / np.minimum(s.r1, s.r2))
    count = np.count_nonzero(L_r > PREFERRED_FABRICATED)
    if not count:
        return ()
    worst = int(L_r.argmax())
    others = f" It is the most slender of {count:,} such pieces." if count > 1 else ""
    return (
        f"As fabricated, {name(worst)} has an L/r of {L_r[worst]:.0f}, above the"
        f" {PREFERRED_FABRICATED:.0f} that Section E2 advises for handling.{others}",
    )


def piece_warnings(checker: Checker, pieces: Sequence[Piece], choice: Ints) -> tuple[str, ...]:
    """For a schedule in which piece i has shape choice[i]."""
    s, segments = checker.sections.take(choice), checker.building.segments
    lengths = np.array([piece.length for piece in pieces])
    return handling_warnings(
        s, lengths, lambda i: f"the {s.label[i]} from {segments[pieces[i].segments.start].name}"
    )
