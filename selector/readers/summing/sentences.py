"""What the user is told and asked about the summing of loads, in the figures of one mark."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise, product
from typing import get_args

from selector.errors import Fault, Flag, listed, question
from selector.readers.summing.evidence import TypedLoad
from selector.readers.summing.numbers import Stacks
from selector.rules.load_rules import PER_LEVEL
from selector.units import Units, to_units, unit_name

MEANS = {"per-level": "each floor's own", "summed": "already summed from above"}
MOST_FLOORS_NAMED = 6
_FACTORS = {"dead": 1.2, "sdl": 1.2, "live": 1.6, "roof_live": 0.5}
_NAMES = {"pu": "Pu", "pa": "Pa", "sdl": "SDL"}


def report_lines(
    stacks: Stacks, columns: Sequence[TypedLoad], lead: TypedLoad, reasons: Mapping[str, str]
) -> dict[tuple[str, str], str]:
    """The reports' line, by the rules `loads` and `units`. `reasons` has the value that the file itself led to."""
    if not stacks.marks:
        return {}
    mark = _heaviest(stacks, lead)
    each = (stacks.down(mark, column.key) for column in columns if column.load == lead.load)
    typed = [sum(kips) for kips in zip(*each, strict=True)]
    floors = {"per-level": typed, "summed": [below - above for above, below in pairwise((0.0, *typed))]}
    lines = {}
    for (how, added), units in product(floors.items(), get_args(Units)):
        since = f", since {reasons[how]}" if reasons.get(how) else ""
        lines[how, units] = (
            f"Loads are read as {MEANS[how]}{since}. So from the top, the floors of {mark} add"
            f" {_figures(added, units)} {unit_name('force', units)} of {_name(lead.load)},"
            f" for {_figure(sum(added), units)} at its base."
        )
        if how == "summed" and reasons.get(how) == "":
            lines[how, units] += f" {PER_LEVEL}"
    return lines


def which_is_it(
    stacks: Stacks,
    columns: Sequence[TypedLoad],
    doubtful: Sequence[TypedLoad],
    known: Mapping[str, str | None],
    units: Units,
) -> Fault:
    """Both answers, each with the load that it puts on one base. `known` are the columns that neither changes."""
    first = doubtful[0]
    mark = _heaviest(stacks, first)
    answers = []
    for answer, meaning in MEANS.items():
        base: dict[str, float] = defaultdict(float)
        for column in columns:
            typed = stacks.down(mark, column.key)
            base[column.load] += typed[-1] if known.get(column.key, answer) == "summed" else sum(typed)
        answers.append(
            Flag("loads", answer, f"{meaning.capitalize()}, so its base has {_at_base(base, units)}")
        )
    cause = (
        f"are the loads each floor's own, or already summed from above? From the top, {mark} has"
        f" {_figures(stacks.down(mark, first.key), units)} {unit_name('force', units)} under {first.label}"
    )
    cause += (
        f", and {first.evidence.reason}."
        if first.evidence.reason
        else ", which does not grow as a sum would."
    )
    if len(doubtful) + len(known) < len(columns):
        cause += f" If only that column is per floor, head it '{first.label} per floor'."
    return question(cause, *answers)


def _heaviest(stacks: Stacks, column: TypedLoad) -> str:
    return max(sorted(stacks.marks), key=lambda mark: sum(stacks.down(mark, column.key)))


def _at_base(base: Mapping[str, float], units: Units) -> str:
    """'Pu 471 kips (dead load 195, live load 148)'."""
    unit = unit_name("force", units)
    each = listed([f"{_name(load)} {_figure(kips, units)}" for load, kips in base.items() if kips])
    if "dead" not in base or not base.keys() <= _FACTORS.keys():
        return f"{each} {unit}"
    factored = sum(_FACTORS[load] * kips for load, kips in base.items())
    return f"Pu {_figure(max(factored, 1.4 * base['dead']), units)} {unit} ({each})"


def _name(load: str) -> str:
    return _NAMES.get(load, f"{load.replace('_', ' ')} load")


def _figure(kips: float, units: Units) -> str:
    shown = to_units(kips, "force", units)
    return f"{shown:z,.0f}" if abs(shown) >= 100 else f"{round(shown, 1):zg}"


def _figures(loads: Sequence[float], units: Units) -> str:
    shown = [_figure(kips, units) for kips in loads]
    if len(shown) > MOST_FLOORS_NAMED:
        shown[MOST_FLOORS_NAMED - 2 : -1] = ["..."]
    return ("; " if any("," in figure for figure in shown) else ", ").join(shown)
