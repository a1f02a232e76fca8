"""What a reading finds beside the rows."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from selector.building.building import HeaderUse
from selector.errors import Fault


@dataclass
class Log:
    """What the user is told about the reading."""

    problems: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)  # headers and rows of text that could bear on the answer
    headers: list[HeaderUse] = field(default_factory=list)
    questions: dict[str, str] = field(default_factory=dict)  # headers for --columns, each with a blank
    given: Mapping[str, Any] = field(default_factory=dict)  # the rules that the user gave, as typed
    stated: dict[str, Any] = field(default_factory=dict)  # the rules that the file states: Fy in a footnote

    @property
    def loads(self) -> str | None:
        """The rule `loads`, if the user gave it."""
        return str(self.given["loads"]).strip().lower() if self.given.get("loads") else None
