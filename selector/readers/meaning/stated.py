"""Acts on what a file says in words: in titles, footnotes, remarks and a column such as Material."""

import re
from collections.abc import Mapping
from typing import Any

from selector.building.member import MEMBER_COLUMNS
from selector.building.rows import problem
from selector.errors import Fault
from selector.readers.cells.headers import IGNORE, mapped_meaning
from selector.readers.cells.sheets import text_of
from selector.readers.cells.values import typed_unit
from selector.readers.meaning.columns import Account
from selector.readers.meaning.guesses import (
    OTHER_PARTS,
    Topic,
)
from selector.readers.meaning.remarks import Statement, statements, yield_stresses_of
from selector.readers.options import ReadOptions
from selector.rules.steels import GRADES, parse_grades
from selector.units import Units

_MEMBER = [column.name for column in MEMBER_COLUMNS]
# The columns that speak of each topic.
_COLUMNS: dict[Topic, tuple[str, ...]] = {
    "steel": ("fy", "grade"),
    "K": tuple(name for name in _MEMBER if re.match("k|lc|ends|sway|g[ab]_|girders|base_[xy]", name)),
    "bracing": tuple(name for name in _MEMBER if re.match("l[xyzbc]|braces", name)),
    "a base": ("base_elevation", "base_level"),
    "a running total": (),
}
CURES: dict[Topic, str] = {
    "steel": "Give the steel with --fy or --grade, or in a column named fy or grade.",
    "K": "Give it in a column named k, kx, ky, lc or ends.",
    "bracing": "Give it in a column named lu, lx, ly, braces_x or braces_y.",
    "a base": "Give it with --base-elevation, or in a column named base_elevation or base_level.",
    "a running total": "Give --loads per-level if each row holds only its own level's load, or else --loads summed.",
}
_REDUCIBLE = {"live_psf", "storage_psf", "roof_live_psf"}
_USUAL_STRESSES = ("33", "35", "36", "42", "46", "50")
_LOADS_IN = re.compile(r"\bloads? (are )?in (kn|lb|pound|kg|(metric )?ton)", re.I)
_SERVICE = re.compile(
    r"\bun-?factored|\b(service|working)([ -]level)? loads?|\bloads are (service|working)", re.I
)
_YIELD = re.compile("fy|yield|σ|gr", re.I)
_JUST_STEEL = re.compile(r"((structural|carbon) )?steel|stl\.?|n/?a|typ\.?", re.I)


class Stated:
    def __init__(self, account: Account, rows: list[dict[str, Any]], how: ReadOptions, units: Units) -> None:
        self.account, self.rows, self.how, self.units, self.log = account, rows, how, units, account.log
        self.read = {column for use in account.uses.values() for column in use.columns}
        self.grades: set[str] = set()  # that titles and footnotes name

    def steel_column(self, i: int) -> None:
        """Under a header such as Material, each cell names a grade or a yield stress, or just says steel."""
        account, given = self.account, set[str]()
        unit = account.fields[i].unit
        said: dict[Any, list[Statement]] = {"": []}
        for cell in account.filled(i):
            text = text_of(cell)
            # Under 'Material', 65 could as well be a number in a list of materials.
            if typed_unit(cell) == "" and not (
                unit or text in _USUAL_STRESSES or _YIELD.search(account.label(i))
            ):
                return account.refuse(i, f"this speaks of steel. Is {text} a yield stress?", "fy")
            text = (
                f"Fy = {text} {unit}" if typed_unit(cell) == "" else f"ASTM {text}" if text == "A7" else text
            )
            said[cell] = [
                s
                for s in statements(re.sub(r"^metal\b", "", text, flags=re.I), self.units)
                if s.topic == "steel"
            ]
            if not all(s.values or s.usual for s in said[cell]) or not (
                said[cell] or _JUST_STEEL.fullmatch(text)
            ):
                reason = f"this speaks of steel, but {text_of(cell)!r} is no grade that is known."
                cure = f" Write one of {', '.join(GRADES)}, or a yield stress; or leave it out and give --fy."
                return account.refuse(i, reason + cure, IGNORE)
        for position, cell in enumerate(account.cells[i]):
            for statement in said.get(cell, ()):
                if not _apply(statement.values, self.rows[position]):
                    reason = f"{text_of(cell)!r} in row {account.table.records[position][0]} is not that row's steel."
                    return account.refuse(i, reason + " Make them agree.", IGNORE)
                given |= statement.values.keys()
        return account.settle(i, "read" if given else "note", tuple(sorted(given)))

    def remarks_column(self, i: int, numbers: bool) -> bool:
        """A column of no known meaning, judged by its cells. True where it is to be listed as unread."""
        account, given, doubtful = self.account, set[str](), numbers
        label = account.label(i)
        elsewhere = OTHER_PARTS.search(label) or re.search(
            "grid|loc|mark|detail|sheet|dwg", label.replace("emark", ""), re.I
        )
        said = {
            cell: found
            for cell in account.filled(i)
            if isinstance(cell, str) and not elsewhere and (found := self._said(cell, label))
        }
        # In a title, units are compared with those of the headers instead.
        doubtful |= any(isinstance(cell, str) and _LOADS_IN.search(cell) for cell in account.filled(i))
        for position, cell in enumerate(account.cells[i] if said else ()):
            row = self.rows[position]
            for statement in said.get(cell, ()):
                topic = statement.topic
                if statement.usual:
                    continue
                plain = statement.values and not statement.strengthens  # it could be a mere alternative
                if plain and _apply(statement.values, row):
                    given |= statement.values.keys()
                elif topic is None or (not plain and self._is_answered(topic, set(row))):
                    doubtful = True
                else:
                    reason = f"{_quoted(cell)} speaks of {topic}, and cannot be passed over. {CURES[topic]}"
                    self.log.problems.append(problem(account.table.records[position][0], label, reason))
                    account.settle(i, "refused", suggested=IGNORE)
                    return False
        if given:
            self.log.notes.append(f"From the remarks under {label}: {', '.join(sorted(given))}.")
        account.settle(i, "read" if given else "note", tuple(sorted(given)))
        return doubtful

    def _said(self, text: str, place: str) -> list[Statement]:
        """The statements that remain, once live loads that are said to be reduced are kept from a second reduction."""
        found, log = statements(text, self.units), self.log
        rest = [statement for statement in found if statement.topic != "reduced live load"]
        if len(rest) < len(found) and self.read & _REDUCIBLE and "live_reduction" not in log.stated:
            log.stated["live_reduction"] = "off"
            log.warnings.append(
                f"From {place}: {_quoted(text)}. So no live load is reduced again, unless --live-reduction is on."
            )
        return rest

    def _is_answered(self, topic: Topic, columns: set[str]) -> bool:
        """Whether the user has given, in a column or a rule, what some text speaks of."""
        rules = {"steel": {"fy", "grade"}, "a running total": {"loads"}}.get(topic, set())
        by_flag = rules & self.log.given.keys() or (topic == "a base" and self.how.base_elevation is not None)
        return bool(by_flag or columns & set(_COLUMNS[topic]))

    def remarks_in_names(self) -> None:
        """Such as the brackets of 'C1 (A36)' and 'L2 (unbraced)'."""
        for column in ("mark", "level"):
            for position, row in enumerate(self.rows):
                if "(" not in (name := row.get(column, "")):
                    continue
                for statement in self._said(name.partition("(")[2], column):
                    topic = statement.topic
                    if topic and not statement.usual and not self._is_answered(topic, self.read):
                        reason = (
                            f"{_quoted(name)} speaks of {topic}, and cannot be passed over. {CURES[topic]}"
                        )
                        self.log.problems.append(
                            problem(self.account.table.records[position][0], column, reason)
                        )

    def title_or_footnote(self, number: int, text: str) -> None:
        """It holds for all rows that do not say otherwise."""
        name = f"row {number}"
        if mapped_meaning(name, self.account.table.sheet.meanings):
            return
        only_factored = self.read & {"pu", "pa", "dead", "live"} == {"pu"}
        if only_factored and _SERVICE.search(text) and not re.search(r"(?<!un-)\bfactored", text, re.I):
            self.log.problems.append(
                Fault(
                    f"{_quoted(text)} speaks of service loads, but pu is factored."
                    " If they are service loads, head their column pa, or give dead and live.",
                    "note",
                    number,
                )
            )
            self.log.questions[name] = IGNORE
        for statement in self._said(text, name):
            topic = statement.topic
            if statement.usual or (topic is None and re.search(r"total|\bsum\b|[Σ∑]", text, re.I)):
                continue
            # Between the rows it may head a block. Elsewhere, only 'all' shows that it is meant for every row.
            records = self.account.table.records
            for_all = not (records and records[0][0] < number < records[-1][0]) and (
                not statement.strengthens or re.search(r"\ball\b", text, re.I)
            )
            if statement.values and for_all and self._take(name, statement):
                continue
            if topic is None or self._is_answered(topic, self.read):
                # Without a figure, it only explains a column or a rule.
                if topic in (None, "steel") or re.search("[0-9]", text.lstrip("0123456789")):
                    self.log.unread.append(name)
                    self.log.questions[name] = IGNORE
            else:
                self.log.problems.append(
                    Fault(
                        f"{_quoted(text)} speaks of {topic}, and cannot be passed over. {CURES[topic]}",
                        "note",
                        number,
                    )
                )
                self.log.questions[name] = IGNORE

    def _take(self, name: str, statement: Statement) -> bool:
        values, log = statement.values, self.log
        if statement.topic == "K":
            if any(row.keys() & _COLUMNS["K"] for row in self.rows):
                return False
            for row in self.rows:
                row |= values
            log.notes.append(
                f"From {name}: {', '.join(f'{key} = {k:g}' for key, k in sorted(values.items()))}."
            )
            return True
        ((rule, value),) = values.items()
        if own := {key: log.given[key] for key in ("fy", "grade") if key in log.given}:
            return str(own.get(rule)).upper().removesuffix(".0") == (f"{value:g}" if rule == "fy" else value)
        if rule == "grade":
            self.grades |= set(parse_grades(value))
            products = [product for grade in self.grades for product in GRADES[grade]]
            if "fy" in log.stated or len(set(products)) < len(products):
                return False
            # A note on tubes rules out no other shape.
            log.stated[rule] = ",".join(
                sorted(self.grades | ({"A992"} if "angle" not in products else set()))
            )
        elif self.grades or log.stated.setdefault(rule, value := f"{value:.6g} ksi") != value:
            return any(abs(values["fy"] - fy) < 0.5 for grade in self.grades for fy in GRADES[grade].values())
        if not any(_apply(values, dict(row)) for row in self.rows):
            return False  # every row has another steel of its own
        log.notes.append(f"From {name}: {rule} = {value}.")
        return True


def _quoted(text: str) -> str:
    return repr(text if len(text) <= 80 else text[:77] + "...")


def _apply(values: Mapping[str, Any], row: dict[str, Any]) -> bool:
    """Put a statement's values in a row. False where the row says otherwise."""
    if values.keys() & {"fy", "grade"}:
        if not row.keys() & {"fy", "grade"}:
            row |= values
            return True
        return any(abs(a - b) < 0.5 for a in yield_stresses_of(values) for b in yield_stresses_of(row))
    if not row.keys() & _COLUMNS["K"]:
        row |= values
    return all(row.get(name, row.get("k")) == k for name, k in values.items())
