"""Faults in the input, as records, and the one error that carries them.

Code acts on a fault's kind, place and cure. Only `str()` puts them into words, for the terminal.
"""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Self

from selector.shell import BLANK, flag_of, quoted, typable

MOST_PROBLEMS_SHOWN = 50
MOST_NAMED = 4

FaultKind = Literal[
    "cell",  # a value, or a whole row, to mend in the file
    "header",  # a column whose meaning is not known
    "note",  # a title, footnote or remark that would change the design
    "question",  # the file can be read in more than one way, and a flag says which
    "other",
]


@dataclass(frozen=True)
class Flag:
    """An option that cures a fault. Its value is known to be right, or is right `when` that holds, or is blank."""

    option: str
    # A tuple is a list of names. Pairs give each of several names its own answer.
    value: str | tuple[str, ...] | tuple[tuple[str, str], ...] = BLANK
    when: str = ""
    choices: tuple[str, ...] = ()  # that may fill a blank

    @property
    def pairs(self) -> list[tuple[str, str]]:
        return [item for item in self.value if isinstance(item, tuple)]

    @property
    def typed(self) -> str:
        """The value as the option takes it."""
        if isinstance(self.value, str):
            return self.value
        if self.pairs:
            return ",".join(f"{typable(name)}={answer}" for name, answer in self.pairs)
        return ",".join(typable(str(name)) for name in self.value)

    def __str__(self) -> str:
        flag = f"{flag_of(self.option)} {quoted(self.typed)}"
        return f"{self.when}: {flag}" if self.when else flag


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong. Where no flag cures it, `cause` ends with what to change in the file."""

    cause: str
    kind: FaultKind = "other"
    row: int = 0  # as the user's spreadsheet counts
    column: str = ""  # its header as typed, or the column of the schedule that it fills
    sheet: str = ""
    cure: tuple[Flag, ...] = ()  # several are the answers to one question

    @property
    def without_cure(self) -> str:
        """For the page, which shows the cure as a control."""
        named = (("sheet", self.sheet), ("row", self.row), ("column", self.column))
        place = ", ".join(f"{word} {name}" for word, name in named if name)
        return f"{place}: {self.cause}" if place else self.cause

    def __str__(self) -> str:
        return "\n    ".join((self.without_cure, *map(str, self.cure)))


def question(cause: str, *answers: Flag) -> Fault:
    return Fault(cause, "question", cure=answers)


class InputError(ValueError):
    """Input that cannot be used safely. The message names the cause and the cure."""

    headers: tuple[Any, ...] = ()  # of a file that was refused: the HeaderUse of each column read so far

    def __init__(self, *faults: Fault | str, source: str = "") -> None:
        self.faults = tuple(fault if isinstance(fault, Fault) else Fault(str(fault)) for fault in faults)
        self.source = source
        lines = [str(fault) for fault in self.faults[:MOST_PROBLEMS_SHOWN]]
        if len(faults) > MOST_PROBLEMS_SHOWN:
            lines.append(f"... and {len(faults) - MOST_PROBLEMS_SHOWN} more")
        if len(faults) > 1:
            lines.insert(0, f"{len(faults)} problems")
        super().__init__((f"{source}: " if source else "") + "\n  ".join(lines))

    def within(self, source: str) -> "InputError":
        """The same faults, as those of a file or of a flag."""
        return InputError(*self.faults, source=f"{source}: {self.source}" if self.source else source)


class Cure(str):
    """A change to the rules that gives a schedule."""

    settings: Mapping[str, str]  # as they would be typed

    def __new__(cls, text: str, /, **settings: str) -> Self:
        self = super().__new__(cls, text)
        self.settings = settings
        return self


def refuse(source: str, faults: Sequence[Fault]) -> None:
    """Raise one InputError that lists all the faults found in `source`, if there are any."""
    if faults:
        raise InputError(*faults, source=source)


def listed(names: Sequence[str], most: int = MOST_NAMED) -> str:
    """'A-1 at L2, A-1 at L3 and 7 more'."""
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def suggestion(word: str, known: Iterable[str]) -> str:
    """' Did you mean ...?' with the nearest known words, or '' when none is near."""
    by_case = {name.casefold(): name for name in known}
    near = difflib.get_close_matches(word.casefold(), by_case, n=3)
    return f" Did you mean {' or '.join(by_case[name] for name in near)}?" if near else ""
