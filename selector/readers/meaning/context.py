"""Headers whose meaning depends on their cells, or on the columns beside them."""

import re
from dataclasses import replace
from typing import Any

from selector.building.floor import AREAS, ROOF_AREAS
from selector.building.loading import SERVICE
from selector.readers.cells.headers import COMPOSED, MAPPED, header_key, split_unit
from selector.readers.cells.level_names import are_levels
from selector.readers.cells.load_names import load_name, spaced
from selector.readers.cells.sheets import text_of
from selector.readers.cells.values import typed_unit
from selector.readers.meaning.account import Account
from selector.units import kinds_of

Columns = tuple[str, ...]

_SHAPE_NAME = re.compile(
    r"(.*: ?)?(w|m|s|hp|c|mc|2?l|wt|mt|st|hss) ?[0-9./-]+ ?[x×].*|(.*: ?)?pipe ?[0-9].*", re.I
)
_MODULI = ("29000", "29000000", "200000", "210000")  # of steel, in ksi, psi and MPa
_SECOND_MEANINGS = {
    "d": "a depth",
    "l": "an unbraced length (lu)",
    "s": "a section modulus",
    "r": "a radius of gyration",
    "w": "a weight",
    "e": "an eccentricity",
}
_STORY = "(floor|flr|fl|f|store?y|level|lvl)"
# Looser names, which count only where no column has an exact one.
_STAND_INS = {
    "mark": r"((col|column|member|grid) )?(col|column|member|stanchion|tag|mark|mk|gridline)( (id|no|ref|name|tag))?"
    r"|(col|column|grid) (id|no|number|ref|reference|label|location|designation)",
    "level": rf"{_STORY} (id|number|supported|above)|(supports|supporting|below|under) {_STORY}|floors|stories|storeys",
    "case": "combination|(load )?type|output case",
    "height": rf"(({_STORY}|col|column|member|segment) )?(height|ht|hgt|length|len)( ft in)?"
    rf"|({_STORY}( to| /)? {_STORY}|ftf|ff)( (height|ht|hgt))?",
    "area": r"a|at|a t|ta|a ?trib|trib\w*",
}


def settle_by_context(account: Account) -> None:
    for i, this in enumerate(account.fields):
        if this.rank != MAPPED and this.label and account.filled(i):
            figures = (text_of(cell).replace(",", "") for cell in account.filled(i))
            if this.columns == ("seismic",) and all(figure in _MODULI for figure in figures):
                account.fields[i] = replace(this, columns=())
                account.leave_unread(i)
            elif (meaning := _by_cells(account, i)) is not None:
                account.fields[i] = replace(this, columns=meaning)
            elif doubt := _doubt(account, i):
                account.refuse(i, f"{split_unit(this.label)[0]} may be {doubt}. Say which.")
    _supply_missing(account)


def _present(account: Account) -> list[str]:
    return [name for field in account.fields for name in field.columns]


def _kinds(account: Account, i: int) -> set[Any]:
    """What the column's units can measure, be they in its header or its cells."""
    units = {account.fields[i].unit, *(typed_unit(cell) or "" for cell in account.filled(i)[:100])}
    return set().union(*map(kinds_of, units))


def _by_cells(account: Account, i: int) -> Columns | None:
    """Another meaning than the header alone has, where the cells show it. Empty for none that is known."""
    this, cells, present = account.fields[i], account.filled(i), _present(account)
    key = header_key(split_unit(this.label)[0])
    if key in ("type", "member", "designation") and "shape" not in present:
        return ("shape",) if all(_SHAPE_NAME.fullmatch(text_of(cell)) for cell in cells) else None
    if this.columns == ("elevation",) and "level" not in present:
        is_named = any(text_of(cell)[0].isalpha() for cell in cells) and are_levels(map(text_of, cells))
        return ("level",) if is_named else None
    if _is_misleading(account, i, key):
        return ()
    if this.rank == COMPOSED or kinds_of(this.unit) or not this.columns:
        return None
    return _abbreviated(account, i, key)


def _is_misleading(account: Account, i: int, key: str) -> bool:
    """Whether the header only looks like one that is known."""
    this = account.fields[i]
    texts = map(text_of, account.filled(i))
    if key.startswith("family") and this.columns == ("shape",):
        return not any(map(_SHAPE_NAME.fullmatch, texts))
    if this.columns == ("concrete",):  # or the name of a mix
        return not any(text[0].isdigit() for text in texts)
    if this.rank == COMPOSED:  # or 'Service: yes'
        return not (any(re.search("[0-9#=]", text) for text in texts) and _is_load_letter(account, i))
    return key == "max" and "pa" not in _present(account)  # the greatest of some loads, and not Ma about x


def _abbreviated(account: Account, i: int, key: str) -> Columns | None:
    """LC may be a load case, L a length and EL an earthquake load."""
    name = split_unit(account.fields[i].label)[0]
    if key == "lc" and name not in ("Lc", "lc"):
        has_letters = all(re.search("[A-Za-z]", text_of(cell)) for cell in account.filled(i))
        is_worded = has_letters and not _kinds(account, i)
        return ("case",) if is_worded or "#" in name else None
    if key == "l" and "length" in _kinds(account, i):
        return ("lx", "ly") if "height" in _present(account) else ("height",)
    if key == "el" and "force" in _kinds(account, i):
        return ("seismic",)
    return None


def _is_load_letter(account: Account, i: int) -> bool:
    """G, Q and Cf are factors too. They are loads with a unit of force, or in a table that has no others."""
    if len(header_key(account.fields[i].label)) > 2 or "force" in _kinds(account, i):
        return True
    return all(
        field.rank == COMPOSED for field in account.fields if {"dead", "pu", "pa"} & set(field.columns)
    )


def _doubt(account: Account, i: int) -> str | None:
    """The two meanings of a header, where nothing tells them apart."""
    this, present = account.fields[i], _present(account)
    name = split_unit(this.label)[0]
    key = header_key(name)
    is_weight = this.unit.casefold() in ("psf", "kpa") or "force" in kinds_of(this.unit)
    if this.columns == ("concrete",) and is_weight:
        return "the weight of concrete (dead or dead_psf) or its strength (concrete)"
    if not this.columns or key not in ("lc", "el", *_SECOND_MEANINGS) or _kinds(account, i):
        return None
    if key == "lc":
        return None if name in ("Lc", "lc") else "a load case (case) or an effective length (lc)"
    if key == "el":
        among_loads = "height" in present and i and account.column(i - 1) in SERVICE
        return "an earthquake load (seismic) or an elevation (elevation)" if among_loads else None
    alone = sum(column in SERVICE for column in present) == 1 if key == "d" else "dead" not in present
    if alone and {"pu", "pa"} & set(present):
        return f"a service load ({this.columns[0]}) or {_SECOND_MEANINGS[key]}"
    return None


def _supply_missing(account: Account) -> None:
    """A column that the table needs and lacks is the one other column that could be it."""
    fields = account.fields
    unknown = [i for i, f in enumerate(fields) if not f.columns and f.rank != MAPPED and account.filled(i)]
    for column in _missing(account):
        positions = [i for i in unknown if _could_be(account, i, column)]
        if len(positions) == 1:
            fields[positions[0]] = replace(fields[positions[0]], columns=(column,))
    unbraced = [i for i, field in enumerate(fields) if field.columns == ("lx", "ly")]
    if unbraced and {"height", "elevation"}.isdisjoint(_present(account)):
        fields[unbraced[0]] = replace(fields[unbraced[0]], columns=("height",))
        account.log.notes.append(f"{fields[unbraced[0]].label} is taken as each segment's height too.")


def _missing(account: Account) -> list[str]:
    present = set(_present(account))
    if "elevation" in present:
        present |= {"height", "level"}
    needs_area = any(name.endswith("_psf") for name in present) and present.isdisjoint((*AREAS, *ROOF_AREAS))
    return [column for column in _STAND_INS if column not in present and (needs_area or column != "area")]


def _could_be(account: Account, i: int, column: str) -> bool:
    this = account.fields[i]
    if not re.fullmatch(_STAND_INS[column], spaced(split_unit(this.label)[0])):
        return False
    if column == "case":
        return all(load_name(text_of(cell)) for cell in account.filled(i))
    if column == "level":
        return are_levels(map(text_of, account.filled(i)))
    return column != "area" or "area" in kinds_of(this.unit)
