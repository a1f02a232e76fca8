"""The --columns flag that a message prints. What each header means is left blank, for the user to say."""

from collections.abc import Iterable
from dataclasses import replace

from selector.errors import Fault, Flag, question
from selector.readers.cells.headers import header_key
from selector.readers.log import Log
from selector.readers.options import ReadOptions
from selector.shell import BLANK

_FILL_IN = "Fill in what each means, or ignore for one that the design allows for already"


def columns_flag(pairs: Iterable[tuple[str, str]], how: ReadOptions) -> Flag:
    """A second flag would replace the first, so this one repeats what the user has given."""
    merged = {header_key(name): (name, meaning) for name, meaning in (*(how.columns or ()), *pairs)}
    return Flag("columns", tuple(merged.values()))


def meanings_flag(log: Log, how: ReadOptions) -> Flag:
    names = log.questions or log.unread
    return replace(columns_flag(((name, BLANK) for name in names), how), when=_FILL_IN)


def ask_for_meanings(log: Log, how: ReadOptions, first: int) -> None:
    """One cure for all the faults from `first` on, after the last of them. Without faults, it ends a warning."""
    if log.questions and len(log.problems) > first:
        log.problems[-1] = replace(log.problems[-1], cure=(meanings_flag(log, how),))
    elif log.questions:
        unread = ", ".join(dict.fromkeys(log.unread))
        log.warnings.append(f"Not read, and could bear on the answer: {unread}. {meanings_flag(log, how)}")


def unread_refusal(log: Log, how: ReadOptions) -> Fault:
    cause = f"--strict allows nothing unread, and these could bear on the answer: {', '.join(log.unread)}."
    return question(cause, meanings_flag(log, how))
