"""The one error that bad input raises."""

import difflib
from collections.abc import Iterable, Sequence

MOST_PROBLEMS_SHOWN = 50
MOST_NAMED = 4


class InputError(ValueError):
    """Input that cannot be used safely. The message names the cause and the cure."""


def refuse(source: str, problems: Sequence[str]) -> None:
    """Raise one InputError that lists all the problems found in `source`, if there are any."""
    if len(problems) == 1:
        raise InputError(f"{source}: {problems[0]}")
    if problems:
        lines = [f"{source}: {len(problems)} problems", *problems[:MOST_PROBLEMS_SHOWN]]
        if len(problems) > MOST_PROBLEMS_SHOWN:
            lines.append(f"... and {len(problems) - MOST_PROBLEMS_SHOWN} more")
        raise InputError("\n  ".join(lines))


def listed(names: Sequence[str], most: int = MOST_NAMED) -> str:
    """'A-1 at L2, A-1 at L3 and 7 more'."""
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def suggestion(word: str, known: Iterable[str]) -> str:
    """' Did you mean ...?' with the nearest known words, or '' when none is near."""
    by_case = {name.casefold(): name for name in known}
    near = difflib.get_close_matches(word.casefold(), by_case, n=3)
    return f" Did you mean {' or '.join(by_case[name] for name in near)}?" if near else ""
