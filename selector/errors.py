"""The one error that bad input raises, and sentences that carry what a form needs to act on them."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Self

MOST_PROBLEMS_SHOWN = 50
MOST_NAMED = 4


class InputError(ValueError):
    """Input that cannot be used safely. The message names the cause and the cure."""

    headers: tuple[Any, ...] = ()  # of a file that was refused: the HeaderUse of each column read so far

    def __init__(self, *message: object, problems: Iterable[str] = ()) -> None:
        super().__init__(*message)
        # What the message lists, one by one. Some are CellProblems or Questions.
        self.problems = tuple(problems) or tuple(part for part in message if isinstance(part, str))


class CellProblem(str):
    """A problem with one cell of the user's table, or with a whole row."""

    row: int
    column: str  # its header as typed, or the column of the schedule that it fills

    def __new__(cls, text: str, row: int = 0, column: str = "") -> Self:
        self = super().__new__(cls, text)
        self.row, self.column = row, column
        return self

    def __add__(self, more: str) -> "CellProblem":
        return CellProblem(f"{self}{more}", self.row, self.column)


class Question(str):
    """A problem that one option settles."""

    option: str
    choices: tuple[str, ...]
    example: str | Mapping[str, str]  # a mapping where each of several names needs its own answer

    def __new__(
        cls, text: str, option: str = "", choices: Iterable[str] = (), example: str | Mapping[str, str] = ""
    ) -> Self:
        self = super().__new__(cls, text)
        self.option, self.choices, self.example = option, tuple(choices), example
        return self


class Cure(str):
    """A change to the rules that gives a schedule."""

    settings: Mapping[str, str]  # as they would be typed

    def __new__(cls, text: str, /, **settings: str) -> Self:
        self = super().__new__(cls, text)
        self.settings = settings
        return self


def refuse(source: str, problems: Sequence[str]) -> None:
    """Raise one InputError that lists all the problems found in `source`, if there are any."""
    if len(problems) == 1:
        raise InputError(f"{source}: {problems[0]}", problems=problems)
    if problems:
        lines = [f"{source}: {len(problems)} problems", *problems[:MOST_PROBLEMS_SHOWN]]
        if len(problems) > MOST_PROBLEMS_SHOWN:
            lines.append(f"... and {len(problems) - MOST_PROBLEMS_SHOWN} more")
        raise InputError("\n  ".join(lines), problems=problems)


def listed(names: Sequence[str], most: int = MOST_NAMED) -> str:
    """'A-1 at L2, A-1 at L3 and 7 more'."""
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def suggestion(word: str, known: Iterable[str]) -> str:
    """' Did you mean ...?' with the nearest known words, or '' when none is near."""
    by_case = {name.casefold(): name for name in known}
    near = difflib.get_close_matches(word.casefold(), by_case, n=3)
    return f" Did you mean {' or '.join(by_case[name] for name in near)}?" if near else ""
