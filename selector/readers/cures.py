"""The --columns flag that a message prints, ready to paste."""

from collections.abc import Iterable

from selector.errors import Fault, Flag, question
from selector.readers.cells.headers import IGNORE, header_key
from selector.readers.log import Log
from selector.readers.options import ReadOptions
from selector.shell import typable


def columns_flag(pairs: Iterable[tuple[str, str]], how: ReadOptions) -> Flag:
    """A second flag would replace the first, so this one repeats what the user has given."""
    merged = {header_key(name): (name, meaning) for name, meaning in (*(how.columns or ()), *pairs)}
    return Flag("columns", tuple(merged.values()))


def unread_refusal(log: Log, how: ReadOptions) -> Fault:
    pairs = log.questions.items() or [(name, IGNORE) for name in log.unread]
    return question(
        f"--strict allows nothing unread, and these could bear on the answer: {', '.join(log.unread)}."
        f" Say what each means, or that it may be left out.",
        columns_flag(pairs, how),
    )


def mapping_hint(wanted: str, log: Log, how: ReadOptions) -> str:
    """The end of a sentence on a missing column, where one that was not read could be it."""
    column = wanted.partition(",")[0]
    uses = ("note",) if column == "mark" else ("unread",)
    spare = [use.header for use in log.headers if use.use in uses and typable(use.header)]
    if not spare:
        return ""
    return f", or say which of {', '.join(spare)} it is, as in {columns_flag([(spare[0], column)], how)}"
