"""Every base of a sized building, and the joints that are left to the connection designer."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from selector.arrays import Ints
from selector.bases import choice
from selector.bases.check import Base
from selector.bases.choice import Plate
from selector.bases.design import Footing, check_edition, footprint, on_plate, outside_method, why_none
from selector.bases.forces import Forces, forces_under
from selector.building.building import Building
from selector.building.pieces import Piece
from selector.building.rows import Row, problem
from selector.building.segment import Segment
from selector.checks.checker import Checker
from selector.errors import Fault, InputError, listed, refuse
from selector.rules.base_rules import BaseRules, Rectangle, checked_concrete, mm_slip, rectangle
from selector.rules.options import options_of
from selector.rules.settings import Rules
from selector.shell import flag_of

Support = tuple[float | None, Rectangle | None]  # f'c and the pedestal
RAISED = "It has no row in the lowest story, and is taken to stand on concrete, not on a girder."
METRIC = ("m", "mm", "kN", "N", "MPa")


@dataclass(frozen=True)
class Joint:
    """A splice with net tension or moment, or the base of a column that lands on others."""

    mark: str
    count: int
    level: str  # that it stands at or above; empty where the column lands
    upper: str
    lower: str  # a shape, or what the column lands on
    forces: Forces


@dataclass(frozen=True)
class Bases:
    footings: tuple[Footing, ...]
    splices: tuple[Joint, ...]
    transfers: tuple[Joint, ...]
    warnings: tuple[str, ...]

    @property
    def by_name(self) -> dict[str, list[Footing]]:
        """The footings on each plate, from BP1."""
        named: dict[str, list[Footing]] = {}
        for footing in self.footings:
            if footing.name:
                named.setdefault(footing.name, []).append(footing)
        return dict(sorted(named.items(), key=lambda item: (len(item[0]), item[0])))

    @property
    def not_designed(self) -> list[Footing]:
        return [footing for footing in self.footings if not footing.plate]

    @property
    def weight_lb(self) -> float:
        """Of all plates, with each mark's count."""
        return round(sum(f.plate.weight_lb * f.count for f in self.footings if f.plate), 6)


def supports(building: Building, rules: Rules) -> list[Support] | None:
    """Of each stack: what its lowest row that says so gives, or else the rules. None where plates are off.

    A zone counts only where the base lies in it: a column may pass a podium on its way to the footing.
    """
    if rules.concrete is None and not any("concrete" in s.rows[0].values for s in building.segments):
        return None
    check_edition(rules)
    as_read = building.unzoned or building
    by_mark, problems = [], list[Fault]()
    for stack in building.stacks:
        segments = [building.segments[stack.start], *as_read.segments[stack.start + 1 : stack.stop]]
        by_mark.append(_support([segment.rows[0] for segment in segments], rules, problems))
    if rules.units == "us" and any(header.unit in METRIC for header in building.headers):
        pedestals = dict.fromkeys(pedestal for _, pedestal in by_mark if pedestal and pedestal.likely_mm)
        problems += [Fault(f"the file is metric, and a {mm_slip(pedestal)}") for pedestal in pedestals]
    refuse(building.source, problems)
    return by_mark


def _support(rows: Sequence[Row], rules: Rules, problems: list[Fault]) -> Support:
    """From one stack's rows, the lowest first. Cells that cannot be read are added to `problems`."""
    parsers: dict[str, Callable[[Any], Any]] = {
        "concrete": checked_concrete,
        "pedestal": lambda text: rectangle(text, rules.units),
    }
    given = {name: getattr(rules, name) for name in parsers}
    for name, parse in parsers.items():
        row = next((row for row in rows if name in row.values), None)
        if row is None:
            continue
        try:
            given[name] = parse(row.values[name])
        except InputError as error:
            problems.append(problem(row.number, name, str(error)))
    return given["concrete"], given["pedestal"]


def idle_rules(rules: Rules) -> tuple[str, ...]:
    """Where plates are off: a warning, if they have rules all the same."""
    idle = [flag_of(name) for name in options_of(BaseRules) if name in rules.in_force()]
    if not idle:
        return ()
    return (f"Without --concrete no base plates are designed, so nothing comes of {', '.join(idle)}.",)


def design_bases(checker: Checker, rules: Rules, pieces: Sequence[Piece], chosen: Ints) -> Bases | None:
    """When piece i has shape chosen[i]. None where plates are off."""
    building, s, loads = checker.building, checker.sections, checker.demands
    if not (under := supports(building, rules)):
        return None
    bent = loads.moments is not None or loads.joints is not None
    wanted = np.flatnonzero(
        [not p.spliced_below or bent or loads.uplift[p.segments.start] > 0 for p in pieces]
    )
    footings, splices, transfers = [], [], []
    for n, forces in zip(wanted.tolist(), forces_under(checker, rules, pieces, chosen, wanted), strict=True):
        piece, shape = pieces[n], str(s.label[chosen[n]])
        lowest = building.segments[piece.segments.start]
        if piece.spliced_below:
            if forces.tension or forces.mx or forces.my:
                level = building.segments[piece.segments.start - 1].level
                splices.append(
                    Joint(lowest.mark, piece.count, level, shape, str(s.label[chosen[n - 1]]), forces)
                )
        elif lands_on := _lands_on(building, lowest):
            transfers.append(Joint(lowest.mark, piece.count, "", shape, lands_on, forces))
        else:
            column = footprint(s, chosen[n])
            notes = (RAISED,) if lowest.story else ()
            footings.append(
                Footing(lowest.mark, piece.count, shape, column, *under[piece.stack], forces, rules, notes)
            )
    footings, warnings = _with_plates(footings, rules)
    if left := [footing.mark for footing in footings if not footing.plate]:
        warnings.append(
            f"No base plate is designed for {listed(left)}. The list of bases not designed says why."
        )
    return Bases(tuple(footings), tuple(splices), tuple(transfers), tuple(warnings))


def _lands_on(building: Building, lowest: Segment) -> str | None:
    under = building.model.under(lowest.mark, lowest.level) if building.model else None
    return lowest.loading.lands_on or (under.label if under else None)


def _with_plates(footings: Sequence[Footing], rules: Rules) -> tuple[list[Footing], list[str]]:
    reasons = [outside_method(footing) for footing in footings]
    covered = [footing for footing, reason in zip(footings, reasons, strict=True) if not reason]
    alone = {base: choice.lightest([base], rules) for base in dict.fromkeys(f.base for f in covered)}
    plates, warnings = {base: plate for base, plate in alone.items() if plate}, []
    too_few = f"--max-plates {rules.max_plates} is too few: no such set fits the columns and their pedestals."
    if rules.max_plates and len(set(plates.values())) > rules.max_plates:
        counts = Counter[Base]()
        for footing in covered:
            counts[footing.base] += footing.count
        sharing = choice.shared(list(plates), [counts[base] for base in plates], rules)
        plates = dict(zip(plates, sharing.plates, strict=True)) if sharing.plates else {}
        if not sharing.proven:
            too_few = f"no set within --max-plates {rules.max_plates} was found in time."
            warnings.append(
                f"The choice of plates ended within --time-limit {rules.time_limit:g} s without a proof."
            )
    distinct: list[Plate] = sorted(set(plates.values()), key=lambda plate: (plate.weight_lb, plate))
    names = {plate: f"BP{number}" for number, plate in enumerate(distinct, start=1)}

    def designed(footing: Footing) -> Footing:
        if plate := plates.get(footing.base):
            return on_plate(footing, plate, names[plate])
        return footing.refused(too_few if alone[footing.base] else why_none(footing))

    return [f.refused(r) if r else designed(f) for f, r in zip(footings, reasons, strict=True)], warnings
