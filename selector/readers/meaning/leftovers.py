"""The columns that are left once the known ones are read.

Whatever could bear on the answer is read, refused, or listed as unread. The rest passes without a word.
"""

import re
from collections.abc import Sequence

from selector.building.assemble import COLUMNS, LOADS
from selector.building.lateral import named_systems
from selector.readers.cells.headers import is_known, split_unit, squeezed
from selector.readers.cells.sheets import text_of
from selector.readers.cells.values import has_number, typed_unit
from selector.readers.meaning import guesses
from selector.readers.meaning.account import Account
from selector.readers.meaning.remarks import OTHER_PARTS, Topic
from selector.readers.meaning.stated import CURES, Stated, yes_or_no
from selector.readers.summing.evidence import TypedLoads
from selector.units import kinds_of

_WHICH_LOAD = (
    "Say which load it is: dead, live, roof_live, snow, rain, wind or seismic, which add to others of their kind;"
    " pu or pa if it is combined; mux, muy or dead_mx for a moment; or ignore."
)
_FLOORS = re.compile(
    "(no|nr|num|number|qty|n)?(of)?(typ|typical)?(floors|flrs|stories|storeys|levels)|(floor|story|level)count|repeats?"
)
_LEVEL_NAME = re.compile(r"(l|lvl|level|story|floor) ?[0-9]|ground|basement", re.I)
_SWAYING_ENDS = re.compile(r"((fixed|free|guided|pinned)[ /-]*)?(free|guided)([ /-]*fixed)?", re.I)
# Ends and braces that are no worse than the default.
_HELD = re.compile(
    r"(pin(ned)?|hinged|fixed|simple)([ /-]+(pin(ned)?|hinged|fixed))?|n/?a|typ(ical|\.)?|(each|every|all) (floor|level)s?"
    r"|both( \w+)?|full(y)?|braced|non-? ?sway|no sway|inhibited|prevented|restrained|(at )?(slab|beam|floor|diaphragm)s?",
    re.I,
)


def judge_column(account: Account, i: int, stated: Stated) -> None:
    if not account.filled(i):
        return
    label = account.fields[i].label
    figures = [cell for cell in account.filled(i) if has_number(cell) and typed_unit(cell) is not None]
    units = [account.fields[i].unit, *(typed_unit(cell) or "" for cell in figures[:100])]
    has_load_unit = any(map(guesses.is_load_unit, units))
    if not split_unit(label)[0]:
        _unlabelled(account, i, bool(figures), stated)
    elif _FLOORS.fullmatch(squeezed(label)):
        _floor_count(account, i, stated.loads)
    elif squeezed(label) in ("splice", "spliced", "splicelevel") or _names_ductile_system(account, i):
        account.leave_unread(i)
    elif figures and account.load_name(i) and "area" not in kinds_of(account.fields[i].unit):
        _further_load(account, i, has_load_unit)
    elif topic := _topic(account, i, bool(figures)):
        _on_topic(account, i, topic, stated)
    elif guesses.is_result(label):
        account.settle(i, "result")
    else:
        _unknown_header(account, i, figures, has_load_unit, stated)


def _unknown_header(
    account: Account, i: int, figures: Sequence[object], has_load_unit: bool, stated: Stated
) -> None:
    """It holds remarks, unless it may be a slip for a known header, or a load."""
    label = account.fields[i].label
    if guesses.has_no_bearing(label) or (guesses.is_reference(label) and not has_load_unit):
        stated.remarks_column(i, has_figures=False)
    elif near := _slip_for(account, i, bool(figures)):
        account.refuse(
            i, f"not a known header. Did you mean {near}? Only a unit may follow it, in brackets.", near
        )
    elif any(map(has_number, account.filled(i))) and (has_load_unit or guesses.looks_like_load(label, "")):
        holds_several = any("/" in text_of(cell) for cell in figures)
        cure = "Give each load a column of its own." if holds_several else _WHICH_LOAD
        account.refuse(i, f"this looks like a load, and no load is dropped in silence. {cure}")
    else:
        stated.remarks_column(i, has_figures=bool(figures))


def _unlabelled(account: Account, i: int, has_figures: bool, stated: Stated) -> None:
    """A row count is passed over, and numbers beside the table are unread. Those within it may be loads."""
    counts = [text_of(cell) for cell in account.cells[i]]
    is_count = all(count.isdecimal() and len(count) < 9 for count in counts)
    if i == 0 and is_count and int(counts[0]) <= 2 and sorted(set(counts), key=int) == counts:
        account.settle(i, "note")
    elif i and any(f.label for f in account.fields[i - 1 :]) and any(map(has_number, account.filled(i))):
        account.refuse(
            i, "numbers without a header, which may be loads. Name them. Feet and inches go in one cell."
        )
    else:
        stated.remarks_column(i, has_figures)


def _floor_count(account: Account, i: int, loads: TypedLoads) -> None:
    """A row that stands for several floors would be counted once, unless its loads are summed."""
    if all(text_of(cell) == "1" for cell in account.filled(i)):
        return account.settle(i, "note")
    cause = "each row counts as one floor. Name typical floors in the level's cell, as in L3-L8."
    if any(re.search("^(roof_)?area|_point|_web|_flange", column) for column in account.read):
        return account.refuse(i, cause)
    loads.floor_count = account.fault(i, cause)
    return account.leave_unread(i)


def _names_ductile_system(account: Account, i: int) -> bool:
    """Whether a column such as 'Frame Type' asks for limits that no other column gives."""
    cells = account.filled(i)
    return (
        account.read.isdisjoint(("system", "ductility"))
        and not any(map(has_number, cells))
        and any(s.ductility for cell in cells[:100] for s in named_systems(text_of(cell)[:80]))
    )


def _further_load(account: Account, i: int, has_load_unit: bool) -> None:
    """It names a load, but is neither the one that is read nor worked out from those."""
    load, name = account.column(i), account.load_name(i)
    rivals = [
        j for j, use in account.uses.items() if set(use.columns) & ({load} if load else {"dead", "pu", "pa"})
    ]
    is_bare_total = name and not (name.kind or name.factors or name.says("axial", "running") or has_load_unit)
    # With --loads, the user has said which of a floor's load and a running total counts.
    is_other_sort = (
        account.log.loads and len({account.says(j, "running", "sum") for j in (i, *rivals[:1])}) > 1
    )
    if (is_bare_total and {"dead", "live"} <= account.read) or (rivals and is_other_sort):
        account.leave_unread(i)
    elif rivals and load:
        cure = f"Say ignore for the one that does not count, or {load} for this one to add the two."
        first = account.label(rivals[0])
        account.refuse(i, f"it and {first!r} both give {load}, and neither follows from the other. {cure}")
    elif rivals:
        account.refuse(i, f"this looks like a load, and does not follow from those beside it. {_WHICH_LOAD}")
    else:
        account.refuse(i, f"this looks like a load, and no load is dropped in silence. {_WHICH_LOAD}")


def _slip_for(account: Account, i: int, has_figures: bool) -> str | None:
    """'Wing' over East and West is no slip for wind, nor 'Base PL' over BP1 for a base's elevation."""
    label = account.fields[i].label
    near = None if is_known(label) else guesses.near_miss(label, has_figures)
    if near is None or (near in account.read and near not in LOADS):
        return None
    return near if has_figures or COLUMNS[near].kind == "text" else None


def _topic(account: Account, i: int, has_figures: bool) -> Topic | None:
    label, texts = account.fields[i].label, [text_of(cell) for cell in account.filled(i)]
    topic = guesses.topic_of(label)
    if topic != "steel" and guesses.is_reference(label):
        topic = None
    names_levels = re.search(r"(?<!e)lev|lvl|stor|floor", label, re.I) or any(map(_LEVEL_NAME.match, texts))
    has_heights = has_figures and not all(re.search("[0-9'\"] ?[x×] ?[0-9]", text) for text in texts)
    if topic == "a base" and not has_heights and not names_levels:
        topic = None
    if topic == "steel" and all(yes_or_no(text) is not None for text in texts):
        topic = None
    if topic is None and not OTHER_PARTS.search(label) and any(map(_SWAYING_ENDS.fullmatch, texts)):
        return "K"
    return topic


def _on_topic(account: Account, i: int, topic: Topic, stated: Stated) -> None:
    """A header that speaks of steel, K, bracing or a base passes only if its cells say what holds anyway."""
    if topic == "steel":
        return stated.steel_column(i)
    says_unbraced = re.search(r"\bun|\bnot?\b", account.fields[i].label, re.I)
    usual_answer = topic == "bracing" and not says_unbraced  # yes to 'Braced?', and no to 'Cantilever?'
    for text in map(text_of, account.filled(i)):
        is_brace_name = topic == "bracing" and re.fullmatch(
            r"(x|v|k|chevron|diagonal)[ -]?brac\w+|chevron|bf-?[0-9]+", text, re.I
        )
        if not (_HELD.fullmatch(text) or yes_or_no(text) == usual_answer or is_brace_name):
            near = guesses.near_miss(account.fields[i].label, has_number(text))
            cure = f"Did you mean {near}?" if near else CURES[topic]
            return account.refuse(i, f"this speaks of {topic}, and {text!r} may weaken the column. {cure}")
    return account.settle(i, "note")
