"""Flags and commands as they are printed, so that they paste into bash and PowerShell alike."""

import re
import shlex
from fnmatch import fnmatchcase

BLANK = "___"  # in a printed flag, what only the user can know

# Either shell acts on these inside double quotes. PowerShell takes curly quotation marks for straight ones.
_ACTIVE = '"$`\\!“”„'
_NOT_IN_A_NAME = re.compile(f"[{re.escape(_ACTIVE)},;=\\x00-\\x1f]")


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def quoted(word: str) -> str:
    """One argument of a command."""
    if re.fullmatch(r"[\w.-]+", word):
        return word
    return f'"{word}"' if set(_ACTIVE).isdisjoint(word) else shlex.quote(word)


def typable(name: str) -> str:
    """A name for a flag's list, with ? for each sign that a shell or the list would take for its own."""
    return _NOT_IN_A_NAME.sub("?", name)


def names_match(typed: str, name: str) -> bool:
    """Whether a name in a flag means this one. There, ? stands for one character and * for any text."""
    return fnmatchcase(name.casefold(), typed.casefold().replace("[", "[[]"))
