"""The width-to-thickness limits of AISC 341, for the segments that have a class of ductility."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.building.building import Building
from selector.building.lateral import SYSTEMS
from selector.building.member import Member
from selector.codes import d1
from selector.codes.calculation import SCRATCH, Calculation
from selector.errors import InputError, listed
from selector.grid.assumptions import fy_of
from selector.loads.review import named, rows_of
from selector.rules.settings import Rules
from selector.rules.steels import EXPECTED_YIELD, expected_yield_ratio
from selector.shapes.sections import Sections

_RATIOS = {"flange": "bf/2tf", "web": "h/tw", "short wall": "b/t", "long wall": "h/t", "wall": "D/t"}


class Ductility:
    """`Pr` is a segment's largest compression, with the columns' weight. More of it never turns a fail into a pass."""

    def __init__(self, building: Building, rules: Rules, sections: Sections, eligible: Bools) -> None:
        self._rules, self._sections = rules, sections
        laterals = [segment.lateral for segment in building.segments]
        self._class = np.array([lateral.ductility for lateral in laterals])
        self.applies: Bools = self._class != ""
        self.warnings = tuple(_cautions(building, rules, self.applies))
        if not self.applies.any():
            return
        self._frames = np.array([(lateral.moment_frame, lateral.other_frame) for lateral in laterals]).T
        members = [segment.member for segment in building.segments]
        keys = [(m.fy, m.grade, m.other_steels) for m in members]
        distinct = dict(zip(keys, members, strict=True))
        number = {key: n for n, key in enumerate(distinct)}
        self._steel_of = np.array([number[key] for key in keys])
        steels = [_steels(sections, rules, member) for member in distinct.values()]
        most = max(map(len, steels))
        # [possible steel, kind of member, shape]
        self._Fy, self._Ry = np.array([(s * most)[:most] for s in steels]).transpose(2, 1, 0, 3)
        self._refuse_unchecked(building, eligible & self.applies[:, None])

    def _refuse_unchecked(self, building: Building, asked: Bools) -> None:
        s = self._sections
        lacks = (
            (
                ~np.isin(s.form, d1.FORMS),
                "no limits are built in for {}",
                "Rolled I-shapes, HSS and pipe have them: keep to those, with --shapes or the column shapes.",
            ),
            (
                np.isnan(self._Ry).any(axis=0)[self._steel_of],
                "no Ry is known for the steel of {}",
                f"Name its grade, one of {', '.join(EXPECTED_YIELD)}.",
            ),
        )
        for lacking, what, cure in lacks:
            if (unchecked := asked & lacking).any():
                raise InputError(
                    f"{building.source}: a class of ductility is asked ({rows_of(building, np.any(unchecked, axis=1))}),"
                    f" and {what.format(listed(s.label[unchecked.any(axis=0)].tolist()))}. {cure}"
                )

    def _limits(
        self, segments: Ints, shapes: Ints, Pr: Floats, steel: Ints | int, calc: Calculation = SCRATCH
    ) -> tuple[Floats, ...]:
        """Ca, and the limits on the two elements. The arguments broadcast together."""
        s, at = self._sections.take(shapes), (steel, self._steel_of[segments], shapes)
        members = d1.Members(s.form, s.area, self._Fy[at], self._Ry[at], Pr, *self._frames[:, segments])
        limits: tuple[Floats, ...] = (np.full((), np.nan),) * 3
        for ductility in d1.CLASSES:
            if (here := self._class[segments] == ductility).any():
                new = d1.width_limits(
                    members, self._rules.seismic_spec, ductility, self._rules.method, calc, here
                )
                limits = tuple(np.where(here, *pair) for pair in zip(new, limits, strict=True))
        return limits

    def _usage(self, segments: Ints, shapes: Ints, Pr: Floats) -> Floats:
        """[possible steel, ...]: the worse element's ratio over its limit. Infinite without a limit."""
        s, usages = self._sections.take(shapes), []
        for steel in range(len(self._Fy)):
            _, first, second = self._limits(segments, shapes, Pr, steel)
            with np.errstate(divide="ignore", invalid="ignore"):
                usages.append(np.maximum(s.plate0_ratio / first, s.plate1_ratio / second))
        return np.where(np.isnan(usages), np.inf, usages)

    def passes(self, segments: Ints, Pr: Floats) -> Bools:
        """[segment, shape] for all shapes, where `Pr` broadcasts to that."""
        passed = np.ones((len(segments), len(self._sections)), dtype=bool)
        if len(rows := np.flatnonzero(self.applies[segments])):
            usage = self._usage(segments[rows, None], np.arange(len(self._sections)), Pr[rows])
            passed[rows] = (usage <= 1).all(axis=0)
        return passed

    def faults(
        self, segments: Ints, shapes: Ints, Pr: Floats, calc: Calculation
    ) -> Iterator[tuple[int, str]]:
        """Each i for which shapes[i] breaks a limit in segments[i], and how."""
        s, edition, classes = self._sections.take(shapes), self._rules.seismic_spec, self._class[segments]
        if not (applies := self.applies[segments]).any():
            return
        Ca, *limits = self._limits(
            segments, shapes, Pr, self._usage(segments, shapes, Pr).argmax(axis=0), calc
        )
        elements = ((s.plate0_name, s.plate0_ratio), (s.plate1_name, s.plate1_ratio))
        for (names, ratio), limit in zip(elements, limits, strict=True):
            for ductility in d1.CLASSES if calc.recording else ():
                for name, symbol in _RATIOS.items():
                    shown = (classes == ductility) & (names == name)
                    calc.note(
                        d1.heading(edition, ductility), symbol, ratio, "", f"of the {name}", where=shown
                    )
            with np.errstate(divide="ignore", invalid="ignore"):
                broken = applies & (names != "") & ~(ratio / limit <= 1)
            for i in np.flatnonzero(broken).tolist():
                load = f" at Ca = {Ca[i]:.3f}" if names[i] == "web" else ""
                yield (
                    i,
                    (
                        f"{names[i]} {_RATIOS.get(names[i], 'b/t')} {ratio[i]:.4g} exceeds {limit[i]:.4g}, the"
                        f" width-to-thickness limit for {classes[i]} ductility{load} (AISC {edition} {d1.TABLES[edition]})"
                    ),
                )


def _steels(s: Sections, rules: Rules, member: Member) -> list[tuple[Floats, Floats]]:
    """Fy and Ry of each shape in each steel that the member may be made of.

    The weakest need not govern: a stronger steel has a lower Ca, but stricter limits.
    """
    steels = []
    for fy, grade in ((member.fy, member.grade), *member.other_steels):
        Fy = fy_of(s, rules, replace(member, fy=fy, grade=grade, other_steels=()))
        steels.append((Fy, grade if fy or grade else rules.grade))
    if not np.isnan(s.fy).all():
        steels.append((np.where(np.isnan(s.fy), steels[0][0], s.fy), steels[0][1]))
    return [
        (
            Fy,
            np.array(
                [
                    expected_yield_ratio(rules.spec, *each, grades)
                    for each in zip(s.steel.tolist(), Fy.tolist(), strict=True)
                ]
            ),
        )
        for Fy, grades in steels
    ]


def _cautions(building: Building, rules: Rules, applies: Bools) -> Iterator[str]:
    if vague := list(dict.fromkeys(filter(None, (s.lateral.vague_system for s in building.segments)))):
        yield (
            f"No limits of AISC 341 are applied for system {listed(vague)}. If that is a seismic system, name it"
            f" ({', '.join(SYSTEMS)}) or give ductility: high, moderate or none."
        )
    if not applies.any():
        return
    yield (
        f"Of AISC {rules.seismic_spec}, only the width-to-thickness limits are checked, from second-hand sources."
        " Ca takes the largest compression of all combinations, those of omega0 among them. Capacity-limited"
        " forces count only if your loads hold them. Strong column-weak beam, panel zones, bracing, splices and"
        " bases are not checked."
    )
    blank = np.zeros_like(applies)
    for stack in (stack for stack in building.stacks if applies[stack].sum() == 1):
        blank[stack] = [
            building.segments[i].rows[0].values.keys().isdisjoint(("ductility", "system")) for i in stack
        ]
    if blank.any():
        yield (
            f"A class of ductility holds for its own row, and there is none for {named(building, blank)}, though"
            " one row of the mark has one. Give it on each row of the frame."
        )
