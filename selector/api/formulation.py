"""The integer program, handed to the user for the firm's own constraints."""

import threading
from typing import Any, Unpack

from selector.api.rule_help import shows_rules
from selector.api.rule_keywords import RuleKeywords
from selector.api.sizing import existing_weight, rules_for, verified
from selector.bases.building import supports
from selector.building.building import Building
from selector.errors import InputError, suggestion
from selector.grid.stock import known_sections
from selector.program.clock import stop_on_interrupt
from selector.results.schedule import Result
from selector.rules.settings import Rules, Settings
from selector.shapes.names import find_shape
from selector.solving.open_program import OpenProgram
from selector.solving.optimizer import Optimizer


@shows_rules
def formulate(building: Building, *, settings: Settings = None, **rules: Unpack[RuleKeywords]) -> "Program":
    """The PuLP program of `optimize`, to add constraints to. The rules are the same keywords."""
    if str(rules.get("search") or "program").strip().lower() != "program":
        raise InputError("formulate always solves with the program. Leave search out.")
    return Program(building, rules_for(building, settings, rules, {"search": "program"}))


class Program:
    """Add constraints to `lp` in plain PuLP, as in `program.lp += program.uses("W10X49") == 0`, then `solve()`."""

    def __init__(self, building: Building, rules: Rules) -> None:
        self._existing = existing_weight(building, rules)
        supports(building, rules)  # a bad pedestal is refused before any solve
        self._program = OpenProgram(Optimizer(building), rules)
        self._job = self._program.job
        self._pieces: dict[str, dict[str, int]] = {}
        for number, piece in enumerate(self._job.pieces):
            for i in piece.segments:
                segment = self._job.building.segments[i]
                self._pieces.setdefault(segment.mark, {})[segment.level] = number

    @property
    def lp(self) -> Any:
        """The `pulp.LpProblem`. Its objective is the weight in lb, the cost or the carbon."""
        return self._program.lp

    @lp.setter
    def lp(self, lp: Any) -> None:
        # `program.lp += constraint` ends by assigning the problem to itself.
        if lp is not self._program.lp:
            raise InputError("program.lp cannot be replaced. Add to it, as in program.lp += constraint.")

    def uses(self, shape: str) -> Any:
        """A PuLP expression: 1 if any piece has this shape, else 0."""
        return self._program.uses(self._position(shape))

    def has(self, mark: str, level: str | None, shape: str) -> Any:
        """A PuLP expression: 1 if the segment of `mark` whose top is `level` has this shape, else 0.

        In a schedule without levels, `level` is None.
        """
        mark = _among(mark, self._pieces, "is not a mark of this building")
        levels = self._pieces[mark]
        level = _among("" if level is None else level, levels, f"is not the top of a segment of {mark}")
        return self._program.has(levels[level], self._position(shape))

    def solve(self, *, stop: threading.Event | None = None) -> Result:
        """The best schedule under the rules and all constraints added so far, verified like any other."""
        with stop_on_interrupt(stop) as stop:
            return verified(self._job, self._program.solve(stop), self._existing)

    def __repr__(self) -> str:
        name, added = self._job.building.source, self._program.added
        return f"<Program {name}: {len(self._job.pieces):,} pieces, {added:,} constraints added>"

    def _position(self, shape: str) -> int | None:
        """Among the job's shapes; None for one that is known and not among them."""
        known = known_sections(self._job.rules)
        return self._job.checker.sections.position.get(str(known.label[find_shape(str(shape), known)]))


def _among(typed: object, names: dict[str, Any], fault: str) -> str:
    text = str(typed).strip()
    matches = [text] if text in names else [name for name in names if name.casefold() == text.casefold()]
    if len(matches) != 1:
        first = next(iter(names))
        example = f" Name one, such as {first}." if first else " It has no levels, so give None."
        raise InputError(f"{typed!r} {fault}.{suggestion(text, names) or example}")
    return matches[0]
