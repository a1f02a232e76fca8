"""Acts on what a file says in words: in titles, footnotes, remarks and a column such as Material.

Words stop a run only where they would weaken these columns, and no column or flag allows for that.
"""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from selector.building.member import MEMBER_COLUMNS
from selector.errors import Fault
from selector.readers.cells.headers import mapped_meaning
from selector.readers.cells.sheets import text_of
from selector.readers.cells.values import typed_unit
from selector.readers.meaning.account import Account
from selector.readers.meaning.columns import SERVICE_LOADS
from selector.readers.meaning.remarks import (
    OTHER_PARTS,
    Statement,
    Topic,
    says_reduced,
    says_several_floors,
    share_a_product,
    statements,
    stresses_of,
    yield_stresses_of,
)
from selector.readers.options import ReadOptions
from selector.readers.summing.evidence import TypedLoads, in_prose
from selector.rules.steels import GRADES, parse_grades
from selector.shell import BLANK

Values = dict[str, Any]

_MEMBER = [column.name for column in MEMBER_COLUMNS]
# The columns that speak of each topic.
_COLUMNS: dict[Topic, tuple[str, ...]] = {
    "steel": ("fy", "grade"),
    "K": tuple(name for name in _MEMBER if re.match("k|lc|ends|sway|g[ab]_|girders|base_[xy]", name)),
    "bracing": tuple(name for name in _MEMBER if re.match("l[xyzbc]|braces", name)),
    "a base": ("base_elevation", "base_level"),
}
CURES: dict[Topic, str] = {
    "steel": "Give the steel with --fy or --grade, or in a column named fy or grade.",
    "K": "Give it in a column named k, kx, ky, lc or ends.",
    "bracing": "Give it in a column named lu, lx, ly, braces_x or braces_y.",
    "a base": "Give it with --base-elevation, or in a column named base_elevation or base_level.",
}
_REDUCIBLE = {"live_psf", "storage_psf", "roof_live_psf"}
_ANSWERS = {"yes": True, "y": True, "true": True, "no": False, "n": False, "false": False, "none": False}
_USUAL_STRESSES = ("33", "35", "36", "42", "46", "50")
_LOADS_IN = re.compile(r"\bloads? (are )?in (kn|lb|pound|kg|(metric )?ton)", re.I)
_YIELD = re.compile("fy|yield|σ|gr", re.I)
_OTHER_MATERIAL = re.compile(
    r"[0-9]|stainless|cold|conc|alum|iron|wood|timber|glulam|masonry|exist|\b(old|ms|ss|rc|cfs|cmu|lvl|psl)\b",
    re.I,
)
_OTHER_STEEL = re.compile(r"\b(all )?other (structural |rolled )?(steel|shapes)", re.I)


def yes_or_no(cell: Any) -> bool | None:
    return _ANSWERS.get(text_of(cell).casefold())


class Stated:
    def __init__(self, account: Account, rows: list[Values], loads: TypedLoads, how: ReadOptions) -> None:
        self.loads = loads
        self.account = account
        self.rows = rows
        self.how = how
        self.log = account.log
        self.read = account.read
        self.grades: set[str] = set()  # that titles and footnotes name

    def steel_column(self, i: int) -> None:
        """Under a header such as Material, each cell names a grade or a yield stress, or just says steel."""
        account, given = self.account, set[str]()
        said = {cell: self._steel_in(i, cell) for cell in account.filled(i)}
        for (number, _), cell, row in zip(account.table.records, account.cells[i], self.rows, strict=True):
            values = said.get(cell, {})
            if values is None:
                cure = f"Write one of {', '.join(GRADES)}, or head the column fy and give yield stresses."
                return account.refuse(
                    i, f"this speaks of steel, but {text_of(cell)!r} is no known grade. {cure}"
                )
            if values and not _apply(values, row):
                return account.refuse(
                    i, f"{text_of(cell)!r} in row {number} is not that row's steel. Make them agree."
                )
            given |= values.keys()
        return account.settle(i, "read" if given else "note", tuple(sorted(given)))

    def _steel_in(self, i: int, cell: Any) -> Mapping[str, Any] | None:
        """A cell's `fy` or `grade`; nothing where the default holds; None where it may be a weaker steel."""
        text, unit = text_of(cell), self.account.fields[i].unit
        if typed_unit(cell) == "":  # under 'Material', 65 could as well be a number in a list of materials
            is_stress = unit or text in _USUAL_STRESSES or _YIELD.search(self.account.label(i))
            text = f"Fy = {text} {unit}" if is_stress else ""
        text = "ASTM A7" if text == "A7" else re.sub(r"^metal\b", "steel", text, flags=re.I)
        for statement in statements(text, self.account.units):
            if statement.topic == "steel":
                return statement.values or (None if statement.effect == "weaker" else {})
        return None if not text or _OTHER_MATERIAL.search(text) else {}

    def remarks_column(self, i: int, has_figures: bool) -> None:
        """A column of no known meaning, judged by its cells. One with figures is listed as unread."""
        account, label = self.account, self.account.label(i)
        texts = self._remarks_in(i)
        # In a title, units are compared with those of the headers instead.
        is_unread = has_figures or any(map(_LOADS_IN.search, texts.values()))
        given: set[str] = set()
        for position, text, statement in self._said_by_row(i, texts):
            row = self.rows[position]
            # A stronger steel may be an alternative.
            is_binding = statement.effect == "weaker" and statement.values
            if is_binding and _apply(statement.values, row):
                given |= statement.values.keys()
            elif is_binding or self._stops(statement, set(row)):
                self._refuse(text, statement, account.table.records[position][0], label)
                return account.settle(i, "refused")
            else:
                is_unread = True
        if given:
            self.log.notes.append(f"From the remarks under {label}: {', '.join(sorted(given))}.")
        if is_unread:
            return account.leave_unread(i)
        return account.settle(i, "read" if given else "note", tuple(sorted(given)))

    def _remarks_in(self, i: int) -> dict[Any, str]:
        """The text of each cell that may speak of the column. A yes says what its header says."""
        label = self.account.label(i)
        if OTHER_PARTS.search(label) or re.search(r"grid|loc|\bmark|detail|sheet|dwg", label, re.I):
            return {}
        worded = (cell for cell in self.account.filled(i) if isinstance(cell, str | bool))
        return {cell: label if yes_or_no(cell) else str(cell) for cell in worded}

    def _said_by_row(self, i: int, texts: Mapping[Any, str]) -> Iterator[tuple[int, str, Statement]]:
        """Each statement, with its row's position and its text. A text that repeats is judged once."""
        label = self.account.label(i)
        said = {cell: self._said(text, label) for cell, text in texts.items()}
        if any(said.values()):
            for position, cell in enumerate(self.account.cells[i]):
                for statement in said.get(cell, ()):
                    yield position, texts[cell], statement

    def remarks_in_names(self) -> None:
        """Such as the brackets of 'C1 (A36)' and 'L2 (unbraced)'."""
        for column in ("mark", "level"):
            for (number, _), row in zip(self.account.table.records, self.rows, strict=True):
                if "(" in (name := row.get(column, "")):
                    for statement in self._said(name.partition("(")[2], column):
                        if self._stops(statement, self.read):
                            self._refuse(name, statement, number, column)

    def titles_and_footnotes(self) -> None:
        table = self.account.table
        # Once A992 is named for the wide flanges, 'all other steel' is plates and angles.
        names_usual_steel = any("A992" in text.upper() for _, text in table.remarks)
        for number, text in table.remarks:
            if not mapped_meaning(f"row {number}", table.sheet.meanings):
                self._title_or_footnote(
                    number, _OTHER_STEEL.sub("plates", text) if names_usual_steel else text
                )

    def comments(self) -> None:
        """A comment may be of one cell or of its whole column, so no value is taken from it."""
        for number, text in self.account.table.sheet.comments:
            if not mapped_meaning(name := f"row {number}", self.account.table.sheet.meanings):
                for statement in self._said(text, f"a comment in {name}"):
                    self._stop_or_list(number, text, statement)

    def _title_or_footnote(self, number: int, text: str) -> None:
        """It holds for all rows that do not say otherwise."""
        name, records = f"row {number}", self.account.table.records
        only_factored = self.read & {"pu", "pa", "dead", "live"} == {"pu"}
        says_factored = re.search(r"(?<!un-)(?<!not )\bfactored", text, re.I)
        if only_factored and SERVICE_LOADS.search(text) and not says_factored:
            cure = "If they are service loads, head their column pa, or give dead and live."
            self.log.problems.append(
                Fault(f"{_quoted(text)} speaks of service loads, but pu is factored. {cure}", "note", number)
            )
            self.log.questions[name] = BLANK
        heads_block = bool(records) and records[0][0] < number < records[-1][0]
        for statement in self._said(text, name):
            # Only 'all' shows that what makes a column stronger is meant for every row.
            for_all = not heads_block and (statement.effect == "weaker" or re.search(r"\ball\b", text, re.I))
            take = self._take_k if statement.topic == "K" else self._take_steel
            if not (statement.values and for_all and take(name, statement.values)):
                self._stop_or_list(number, text, statement)

    def _stop_or_list(self, number: int, text: str, statement: Statement) -> None:
        if self._stops(statement, self.read):
            self._refuse(text, statement, number)
        elif statement.topic in (None, "steel") or re.search("[0-9]", text.lstrip("0123456789")):
            self.log.unread.append(f"row {number}")
        else:  # without a figure, it only explains a column or a rule
            return
        self.log.questions[f"row {number}"] = BLANK

    def _said(self, text: str, place: str) -> list[Statement]:
        """What the text says that does not hold anyway. What it says of the loads is noted on the way."""
        self.loads.said += in_prose(text, place)
        if says_several_floors(text):
            cure = "but each row counts as one. Name typical floors in the level's cell, as in L3-L8."
            self.loads.floor_count = Fault(
                f"{place}: {_quoted(text)} speaks of several floors, {cure}", "note"
            )
        if self.read & _REDUCIBLE and "live_reduction" not in self.log.stated and says_reduced(text):
            self.log.stated["live_reduction"] = "off"
            self.log.warnings.append(
                f"From {place}: {_quoted(text)}. So no live load is reduced again, unless --live-reduction is on."
            )
        return [
            statement for statement in statements(text, self.account.units) if statement.effect != "usual"
        ]

    def _stops(self, statement: Statement, columns: set[str]) -> bool:
        """Whether it would weaken the columns, in a way that neither `columns` nor a flag allows for."""
        topic = statement.topic
        if topic is None or statement.effect != "weaker":
            return False
        by_flag = {
            "steel": bool({"fy", "grade"} & self.log.given.keys()),
            "a base": self.how.base_elevation is not None,
        }
        return not by_flag.get(topic) and columns.isdisjoint(_COLUMNS[topic])

    def _refuse(self, text: str, statement: Statement, row: int, column: str = "") -> None:
        assert statement.topic is not None
        cause = f"{_quoted(text)} speaks of {statement.topic}, and may weaken the column. {CURES[statement.topic]}"
        self.log.problems.append(Fault(cause, "note", row, column))

    def _take_k(self, name: str, values: Mapping[str, Any]) -> bool:
        if any(row.keys() & _COLUMNS["K"] for row in self.rows):
            return False
        for row in self.rows:
            row |= values
        factors = ", ".join(f"{key} = {k:g}" for key, k in sorted(values.items()))
        self.log.notes.append(f"From {name}: {factors}.")
        return True

    def _take_steel(self, name: str, values: Mapping[str, Any]) -> bool:
        log = self.log
        ((rule, value),) = values.items()
        if log.given.keys() & {"fy", "grade"}:
            by_flag = str(log.given.get(rule)).upper().removesuffix(".0")
            return by_flag == (f"{value:g}" if rule == "fy" else value)
        if rule == "grade":
            if not self._add_grades(value):
                return False
        elif self.grades:
            return any(abs(value - fy) < 0.5 for fy in stresses_of(self.grades))
        else:
            value = f"{value:.6g} ksi"
            if log.stated.setdefault("fy", value) != value:
                return False
        if not any(_apply(values, dict(row)) for row in self.rows):
            return False  # every row has another steel of its own
        log.notes.append(f"From {name}: {rule} = {value}.")
        return True

    def _add_grades(self, names: str) -> bool:
        """False where an earlier note gives the same shapes another steel."""
        self.grades |= set(parse_grades(names))
        if "fy" in self.log.stated or share_a_product(self.grades):
            return False
        # A note on tubes rules out no other shape.
        covers_angles = any("angle" in GRADES[grade] for grade in self.grades)
        grades = self.grades if covers_angles else self.grades | {"A992"}
        self.log.stated["grade"] = ",".join(sorted(grades))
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
