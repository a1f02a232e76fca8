"""What a title block says of the job. It changes no result."""

from dataclasses import dataclass
from typing import Any

from selector.errors import InputError
from selector.rules.options import option, options_of
from selector.units import Units

LONGEST = 200  # characters


def _line(value: object, _: Units) -> str | None:
    # TOML has made 24.1 of 24.10 by now, so only text and whole numbers are known to be as typed.
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError('this is not text. Put it in quotes, as in "24.10".')
    line = " ".join(str(value).split())
    if len(line) > LONGEST:
        raise InputError(f"a title block has room for {LONGEST} characters, not {len(line):,}. Shorten it.")
    return line or None


def _entry(name: str, help: str) -> Any:
    return option(None, _line, help, "TEXT", when=lambda rules: getattr(rules, name) is not None)


@dataclass(frozen=True)
class TitleBlock:
    project: str | None = _entry("project", "The project's name.")
    job_number: str | None = _entry("job_number", "The firm's number for it.")
    engineer: str | None = _entry("engineer", "Who is responsible.")
    revision: str | None = _entry("revision", "The revision's number or letter.")

    def title_block(self) -> dict[str, str]:
        """The entries that are given, by their labels."""
        entries = {
            name.replace("_", " ").capitalize(): getattr(self, name) for name in options_of(TitleBlock)
        }
        return {label: text for label, text in entries.items() if text is not None}
