"""Which of a table's columns are read, and as what."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from selector.building.assemble import LOADS
from selector.building.loading import GRAVITY
from selector.building.rows import Column
from selector.errors import suggestion
from selector.readers.cells.headers import (
    COMPOSED,
    IGNORE,
    MAPPED,
    load_in,
    mapped_meaning,
    read_header,
    result_column,
)
from selector.readers.cells.sheets import text_of
from selector.readers.cells.table import InputColumn, InputTable
from selector.readers.cells.values import has_number, is_dash, typed_unit
from selector.readers.meaning.account import Account
from selector.readers.meaning.context import settle_by_context
from selector.readers.meaning.load_columns import AXIAL
from selector.units import kinds_of

_FACTORED = re.compile(r"(?<!un-)(?<!not )(?<!be )(?<!non-)\b(factored|ultimate) |\bloads are factored", re.I)
SERVICE_LOADS = re.compile(
    r"\b(un-?|not |non-)factored|\b(service|working)([ -]level)? loads?|\bloads are (service|working)", re.I
)


def is_output(table: InputTable) -> bool:
    """Whether this program wrote the table."""
    results = {result_column(f.label) for f in table.fields if f.label}
    if {"ratio", "verdict", "remarks"} <= results and "limit_state" not in results:  # one without sizes
        return any(cell in ("infeasible", "unknown") for _, cells in table.records[:1] for cell in cells)
    return {"ratio", "limit_state"} <= results


def choose_columns(account: Account, columns: Mapping[str, Column]) -> list[int]:
    """The positions of the fields to read. Those that stay out of `account.uses` are yet to be judged."""
    fields = account.fields
    output = is_output(account.table)
    if not output:
        settle_by_context(account)
        _name_plain_force(account)
    used: list[int] = []
    loads: dict[str, list[int]] = defaultdict(list)
    for i in sorted(range(len(fields)), key=lambda i: fields[i].rank):
        if i in account.uses:
            continue
        if account.column(i) in AXIAL:
            loads[account.column(i)].append(i)
        elif fields[i].columns:
            if _is_first(account, i, used):
                used.append(i)
        elif fields[i].rank == MAPPED:
            _ignore(account, i, columns)
        elif output and result_column(fields[i].label):
            account.settle(i, "result")
    for positions in loads.values():
        used += _take_loads(account, positions)
    return sorted(used)


def _take(account: Account, i: int) -> None:
    account.settle(i, "mapped" if account.fields[i].rank == MAPPED else "read", account.fields[i].columns)


def _is_first(account: Account, i: int, used: Sequence[int]) -> bool:
    """Take a field, unless a more exact header gives its column already."""
    this, name = account.fields[i], account.column(i)
    rivals = [j for j in used if set(account.fields[j].columns) & set(this.columns)]
    if rivals and _is_merged(account, i, rivals[0]):
        return False
    if name in LOADS:  # several add up, where the user has said so
        rivals = [j for j in rivals if MAPPED not in (this.rank, account.fields[j].rank)]
    if not rivals:
        _take(account, i)
    elif name in ("mark", "level") and this.rank > account.fields[rivals[0]].rank:
        # Beside 'Mark', a column 'Grid' only says where it stands. Beside 'Level', 'Floor' may be a load.
        units = [typed_unit(cell) for cell in account.filled(i) if has_number(cell)]
        if not any(unit == "" or kinds_of(unit or "") for unit in units):
            account.settle(i, "note")
    else:
        account.refuse(i, f"it and {account.label(rivals[0])!r} both give {name}. Keep one of them.")
    return not rivals


def _is_merged(account: Account, i: int, rival: int) -> bool:
    """Whether the two are one column of a workbook, merged across both."""
    table, one, other = account.table, account.fields[i], account.fields[rival]
    merged = table.sheet.origin == "workbook" and account.cells[i] == account.cells[rival]
    if account.column(i) in LOADS or MAPPED in (one.rank, other.rank):  # two equal loads may be two loads
        above = table.sheet.rows[table.header_row - 2] if table.header_row > 1 else []
        merged &= one.label == other.label and i == rival + 1 and len(set(above[rival : i + 1]) - {""}) < 2
    if merged:
        account.settle(i, "note")
    return merged


def _take_loads(account: Account, positions: list[int]) -> list[int]:
    """Of the columns that name one load: those that the user maps to it, and the plainest of the others."""
    first, *others = _without_superseded(account, positions)
    positions = [first, *(i for i in others if not _is_merged(account, i, first))]
    mapped = [i for i in positions if account.fields[i].rank == MAPPED]
    has_parts = bool(mapped) or (
        account.column(first) == "dead" and ("sdl",) in [f.columns for f in account.fields]
    )
    whole = [i for i in positions if i not in mapped and not account.says(i, "older")]
    whole = [i for i in whole if not (has_parts and _is_sum_of_parts(account, i))]
    is_running = account.log.loads == "summed" and not has_parts
    whole.sort(key=lambda i: account.says(i, "running", "sum", "total") != is_running)
    taken = [*mapped, *whole[:1]]
    for i in taken:
        _take(account, i)
    return taken


def _is_sum_of_parts(account: Account, i: int) -> bool:
    """'Total DL' and 'DL + SDL' hold the SDL beside them."""
    name = account.load_name(i)
    return name is not None and (name.says("total") or (name.kind == "dead" and bool(name.factors)))


def _without_superseded(account: Account, positions: list[int]) -> list[int]:
    """'Revised Pu' replaces 'Pu', 'Pu' replaces 'Previous Pu', and 'Pu Rev B' replaces 'Pu Rev A'."""
    revisions = [name.revision if (name := account.load_name(i)) else "" for i in positions]
    if all(map(str.isalpha, revisions)) or all(map(str.isdecimal, revisions)):
        ages = [int(revision, 36) for revision in revisions]
    else:
        ages = [account.says(i, "newer") - account.says(i, "older") for i in positions]
    is_mapped = any(account.fields[i].rank == MAPPED and not account.says(i, "newer") for i in positions)
    if ages.count(max(ages)) > 1 or is_mapped:
        return positions
    newest, *older = (i for _, i in sorted(zip(ages, positions, strict=True), reverse=True))
    for i in older:
        has_other_unit = account.fields[i].unit != account.fields[newest].unit
        if has_other_unit and any(map(_is_unchanged, account.cells[newest])):
            return positions
        # Often only the rows that changed are typed again.
        pairs = zip(account.cells[newest], account.cells[i], strict=True)
        account.cells[newest] = [old if _is_unchanged(new) else new for new, old in pairs]
        account.settle(i, "note")
        account.log.notes.append(
            f"{account.label(newest)} is read in place of {account.label(i)}, except where it is blank."
        )
    return [newest]


def _is_unchanged(cell: object) -> bool:
    text = text_of(cell)
    return is_dash(text) or text.casefold() in ("same", "n/c", "nc", "no change", "unchanged")


def _ignore(account: Account, i: int, columns: Mapping[str, Column]) -> None:
    meaning = mapped_meaning(account.fields[i].label, account.table.sheet.meanings, i) or IGNORE
    if meaning.casefold() == IGNORE:
        account.settle(i, "ignored")
    else:
        cure = f"{suggestion(meaning, columns)} Give one such as dead, live, pu, k or fy, or ignore."
        account.refuse(i, f"--columns calls it {meaning!r}, which is no column of a schedule.{cure}")


def _sole_load(case: str) -> str:
    """'Dead' and '1.2D' each name a part of a combination, and '1.4D' a whole one."""
    name = load_in(case)[0]
    if name is None:
        return ""
    return name.kind or (name.factors[0][0] if len(name.factors) == 1 else "")


def _name_plain_force(account: Account) -> None:
    """A table's only force, headed P or Load, is what each row's case or else the title calls it."""
    i = _only_force(account)
    if i is None:
        return
    case = next((j for j, field in enumerate(account.fields) if field.columns == ("case",)), None)
    if case is not None and _split_by_case(account, i, case):
        return
    cases = [] if case is None else account.filled(case)
    if {"dead", "live"} <= {_sole_load(text_of(cell)) for cell in cases}:
        account.refuse(
            i, "its rows are load cases, which add up. Give each type of load a column of its own."
        )
    else:
        _name_by_title(account, i)


def _only_force(account: Account) -> int | None:
    """Its position, unless its meaning is settled already."""
    positions = range(len(account.fields))
    forces = [i for i in positions if account.load_name(i) and any(map(has_number, account.filled(i)))]
    if len(forces) != 1:
        return None
    (i,) = forces
    return None if account.fields[i].rank == MAPPED or i in account.uses else i


def _split_by_case(account: Account, i: int, case: int) -> bool:
    """Give each case a column of its own. False unless each names a load, and no gravity load comes twice."""
    force = account.fields[i]
    cases = {name: read_header(f"{name} {force.label}").columns for name in account.filled(case)}
    if not all(cases.values()) or "" in account.cells[case]:
        return False
    loads = [columns[0] for columns in cases.values()]
    gravity = [load for load in loads if load in (*GRAVITY, "sdl")]
    if not gravity or len(set(gravity)) < len(gravity):
        return False
    for name, columns in cases.items():
        account.fields.append(InputColumn(f"{name} {force.label}", columns, force.unit, COMPOSED))
        pairs = zip(account.cells[i], account.cells[case], strict=True)
        account.cells.append([cell if its_case == name else "" for cell, its_case in pairs])
    account.settle(i, "read", tuple(dict.fromkeys(loads)))
    return True


def _name_by_title(account: Account, i: int) -> None:
    force = account.fields[i]
    if force.columns or not account.says(i, "axial"):
        return
    titles = " ".join(text for _, text in account.table.remarks) + " "
    if _FACTORED.search(titles) and not SERVICE_LOADS.search(titles):
        account.fields[i] = replace(force, columns=read_header(f"Factored {force.label}").columns)
        if account.column(i):
            account.log.notes.append(
                f"{force.label} is read as pu, since the title calls the loads factored."
            )
