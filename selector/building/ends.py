"""The six ideal end conditions, and the conventions for a column's base."""

import re

from selector.errors import InputError, suggestion

# Commentary Table C-A-7.1: the theoretical K, and the K recommended for design.
END_CONDITIONS = {
    "fixed-fixed": (0.5, 0.65),
    "fixed-pinned": (0.7, 0.80),
    "fixed-guided": (1.0, 1.2),
    "pinned-pinned": (1.0, 1.0),
    "fixed-free": (2.0, 2.10),
    "pinned-guided": (2.0, 2.0),
}
Ends = tuple[str, str]  # at the bottom and at the top
SWAYING = frozenset(("free", "guided"))
FLAGPOLE_K = 1.995  # from a K of 2.00 on, an end may be free to move and twist
BASE_G = {"pinned": 10.0, "fixed": 1.0}
_SPELLINGS = {"pin": "pinned", "hinged": "pinned", "fix": "fixed", "clamped": "fixed"}


def parse_ends(text: str) -> Ends:
    """The conditions at the bottom and at the top."""
    typed = "fixed-free" if text.strip().lower() == "cantilever" else text
    words = [_SPELLINGS.get(word, word) for word in re.split(r"[\s,/_–-]+", typed.strip().lower())]
    if "-".join(words) not in END_CONDITIONS and "-".join(reversed(words)) not in END_CONDITIONS:
        raise InputError(
            f"{text!r} is not a stable pair of end conditions.{suggestion(text, END_CONDITIONS)}"
            f" Give one of {', '.join(END_CONDITIONS)}."
        )
    return words[0], words[1]


def k_of_ends(bottom: str, top: str) -> tuple[float, float]:
    """The theoretical and the recommended K."""
    return END_CONDITIONS.get(f"{bottom}-{top}") or END_CONDITIONS[f"{top}-{bottom}"]
