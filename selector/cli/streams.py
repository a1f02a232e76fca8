"""Standard output and standard error, which may lack a letter, be closed, or be full."""

import codecs
import contextlib
import errno
import os
import sys
import unicodedata
from typing import TextIO

from selector.errors import InputError

SPELL_OUT = "selector.spell-out"  # the name of an error handler for codecs
_SIGNS = {
    "─": "-", "–": "-", "—": "-", "−": "-", "×": "x", "·": "*", "²": "2", "³": "3", "⁴": "4", "≤": "<=", "≥": ">=",
    "√": "sqrt", "∞": "inf", "…": "...", "°": "deg", "±": "+/-", "→": "->", "∑": "Sum",
}  # fmt: skip


def _spelled(character: str) -> str:
    """In ASCII: a sign by its look, a Greek letter by its name, and any other by its code."""
    match unicodedata.name(character, "").replace("LAMDA", "LAMBDA").split():
        case ["GREEK", size, "LETTER", name]:
            return name.title() if size == "CAPITAL" else name.lower()
    return _SIGNS.get(character) or ascii(character)[1:-1]


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


codecs.register_error(SPELL_OUT, _spell_out)


def say(text: str) -> None:
    """Write to standard output. A reader that has left, as `| head` does, is no error."""
    try:
        _write(text, sys.stdout)
    except OSError as error:
        if not isinstance(error, BrokenPipeError) and error.errno != errno.EINVAL:  # the same, on Windows
            raise InputError(
                f"standard output cannot be written ({error.strerror or error}). Send it elsewhere."
            ) from None


def remark(text: str) -> None:
    """Write to standard error. If that fails, there is nowhere left to say so."""
    with contextlib.suppress(OSError):
        _write(text, sys.stderr)


def _write(text: str, stream: TextIO | None) -> None:
    if stream is None:  # under pythonw, or closed by the shell
        return
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, SPELL_OUT).decode(encoding))
        stream.flush()
    except OSError:
        # Python's last flush would fail on what is still buffered, and change the exit status.
        with contextlib.suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())
        raise
