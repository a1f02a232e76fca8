"""The governing combination of each beam-column once more, step by step, for its report."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.checks.beam_columns import AXES, BeamColumns, Capacity, Ends
from selector.codes import h1
from selector.codes.calculation import Calculation
from selector.codes.flexure import flexure
from selector.grid.axial import Axial
from selector.shapes.sections import Sections


@dataclass(frozen=True)
class Members:
    """One-dimensional arrays: each member under its governing combination."""

    segments: Ints
    sections: Sections
    axial: Axial
    combinations: Ints
    Pr: Floats
    Pc: Floats
    tension: Bools


@dataclass(frozen=True)
class AboutAxis:
    """Kip-ft."""

    bent: Bools
    required: Floats
    available: Floats

    @property
    def usage(self) -> Floats:
        return np.where(self.bent, self.required / self.available, 0.0)


def explain(
    columns: BeamColumns, m: Members, capacities: Sequence[Capacity], spec: str, calc: Calculation
) -> tuple[AboutAxis, AboutAxis]:
    """About x and y. `capacities` are those in compression and in tension."""
    x, y = (
        _about_axis(columns, m, a, _worst_pattern(columns, m, a, capacities), capacities[0], spec, calc)
        for a in range(2)
    )
    if calc.recording:
        bent = x.bent | y.bent
        p = calc.apply("Interaction", h1.axial_ratio, where=bent, symbol="Pr/Pc", Pr=m.Pr, Pc=m.Pc)
        for name, about in zip(AXES, (x, y), strict=True):
            symbol, Mr, Mc = f"Mr{name}/Mc{name}", about.required, about.available
            calc.apply("Interaction", h1.moment_ratio, where=about.bent, symbol=symbol, Mr=Mr, Mc=Mc)
        columns.interaction(p, x.usage, y.usage, calc, bent)
    return x, y


def _worst_pattern(columns: BeamColumns, m: Members, axis: int, capacities: Sequence[Capacity]) -> Ends:
    arm = capacities[0].ey if axis else capacities[0].ex
    patterns = list(columns.patterns(m.segments, m.combinations, axis, arm))
    if len(patterns) == 1:
        return patterns[0]
    pushed, pulled = (
        list(columns.usages(m.segments, m.combinations, axis, m.Pr, capacity, bool(sense)))
        for sense, capacity in enumerate(capacities)
    )
    worst = np.where(m.tension, pulled, pushed).argmax(axis=0)
    return Ends(*np.array(patterns)[worst, :, np.arange(len(worst))].T)


def _about_axis(
    columns: BeamColumns, m: Members, axis: int, ends: Ends, c: Capacity, spec: str, calc: Calculation
) -> AboutAxis:
    name, s, segments = AXES[axis], m.sections, m.segments
    heading, d = f"Moment about {name}", c.limited(axis, columns.diagram(segments, axis, ends))
    bent = d.moment > 0
    amplified = bent & ~m.tension & columns.amplified[axis, segments]
    if calc.recording:
        _record_moments(columns, m, axis, ends, bent, amplified, c, calc)
    calc.note(heading, "Mnt", d.moment, "kip-ft", "the largest moment", where=bent)

    Lc1 = columns.length_for_b1(segments, axis, m.axial.elastic_lcy if axis else m.axial.elastic_lcx)
    calc.note(heading, "Lc1", Lc1, "ft", "elastic effective length for B1", where=amplified)
    calc.apply(heading, h1.elastic_buckling_load, where=amplified, I=s.Iy if axis else s.Ix, Lc1=Lc1)
    calc.note(
        heading,
        "Pns",
        c.Pns,
        "kips",
        "compressive strength of the cross-section",
        where=amplified & columns.direct,
    )
    Mr = np.where(amplified, columns.amplify(axis, d, m.Pr, c, calc, amplified), d.moment)
    calc.note(heading, "Mr", Mr, "kip-ft", "not amplified", where=bent & ~amplified)

    Cb, lb, heading = (
        d.Cb,
        columns.lateral_lengths[axis, segments],
        f"Flexure about {name}",
    )
    if not axis:
        calc.note(heading, "Lb", 12 * lb, "in.", "unbraced length", where=bent)
        stiffened = bent & m.tension & columns.may_stiffen[segments] & (lb > 0)
        Pey = calc.apply(heading, h1.tension_buckling_load, where=stiffened, Iy=s.Iy, Lb=lb)
        raised = calc.apply(
            heading, h1.gradient_in_tension, where=stiffened, Cb=Cb, α=columns.alpha, Pr=m.Pr, Pey=Pey
        )
        Cb = np.where(stiffened, raised, Cb)
    bending = flexure(s, name, np.asarray(m.axial.fy), lb, Cb, spec, calc, bent)
    if calc.recording:
        states = bending.limit_state
        for state in np.unique(states).tolist():
            words = f"the least: {state}"
            calc.note(heading, "Mn", bending.nominal, "kip-in.", words, where=bent & (states == state))
    Mc = calc.apply(heading, columns.available, where=bent, Mn=bending.nominal)
    return AboutAxis(bent, Mr, Mc)


def _record_moments(
    columns: BeamColumns,
    m: Members,
    axis: int,
    ends: Ends,
    bent: Bools,
    amplified: Bools,
    c: Capacity,
    calc: Calculation,
) -> None:
    heading, segments = f"Moment about {AXES[axis]}", m.segments
    joints = columns.demands.joints
    framed = np.zeros_like(bent) if joints is None else bent & np.any(joints[axis], axis=(0, 1, 3))[segments]
    arm = 12 * columns.arms(m.sections)[axis]
    calc.note(heading, "e", arm, "in.", "from the column's axis to the beam reactions", where=framed)
    calc.note(heading, "M", ends.anywhere, "kip-ft", "combined, place not given", where=ends.anywhere != 0)
    at_ends = (ends.top != 0) | (ends.bottom != 0)
    for where, words in (
        (at_ends & ~framed, "combined"),
        (at_ends & framed, "combined, with this story's share of the reactions in their worst pattern"),
    ):
        calc.note(heading, "Mtop", ends.top, "kip-ft", words, where=where)
        calc.note(heading, "Mbottom", ends.bottom, "kip-ft", words, where=where)

    straight, (M1, M2) = ends.anywhere == 0, ends.larger_last()
    d = c.limited(axis, columns.diagram(segments, axis, ends))
    by_ends = straight & (columns.Cm[axis, segments] == 0) & ((c.least_Cmy if axis else c.least_Cmx) == 0)
    factors = [(h1.equivalent_moment_factor, d.Cm, amplified, by_ends)]
    if not axis:
        by_ends = straight & (columns.Cb[segments] == 0) & np.isinf(c.most_Cb)
        factors.append((h1.moment_gradient_factor, d.Cb, bent, by_ends))
    used = np.any([needed & derived for _, _, needed, derived in factors], axis=0)
    ratio = calc.apply(heading, h1.end_moment_ratio, where=used, M1=M1, M2=M2)
    for equation, value, needed, derived in factors:
        calc.apply(heading, equation, where=needed & derived, M1_M2=ratio)
        words = "as given, or 1 where end moments do not settle it"
        calc.note(heading, equation.symbol, value, "", words, where=needed & ~derived)
