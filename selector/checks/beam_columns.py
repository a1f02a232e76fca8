"""Section H1 for a building's segments: the exact ratio of any segment, shape and combination."""

from collections.abc import Callable, Iterator
from functools import cached_property, reduce
from itertools import product
from typing import NamedTuple

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.building.building import Building
from selector.building.ends import FLAGPOLE_K
from selector.building.unbraced import is_effective_alone
from selector.codes import alignment, h1
from selector.codes.calculation import SCRATCH, Calculation
from selector.codes.flexure import Flexure
from selector.constants import ALPHA
from selector.grid.struts import cross_section_strength
from selector.loads.demands import Demands
from selector.loads.joints import eccentricities
from selector.loads.stability import swaying
from selector.rules.settings import Rules
from selector.shapes.sections import Sections

AXES = "xy"
_ZERO, _UNLIMITED = np.zeros(()), np.full((), np.inf)


class Ends(NamedTuple):
    """First-order moments in kip-ft: one whose place is unknown, and those at the ends."""

    anywhere: Floats
    top: Floats
    bottom: Floats

    def larger_last(self) -> tuple[Floats, Floats]:
        """M1 and M2. A moment of unknown place counts as uniform, the worst diagram there is."""
        on_top = np.abs(self.top) >= np.abs(self.bottom)
        M2 = np.where(on_top, self.top, self.bottom)
        return np.where(self.anywhere == 0, np.where(on_top, self.bottom, self.top), M2), M2


class Diagram(NamedTuple):
    """What matters of a moment diagram."""

    moment: Floats  # the largest, kip-ft
    Cm: Floats
    Cb: Floats


class Capacity(NamedTuple):
    """What members offer to one sense of axial force. Available strengths in kips and kip-ft."""

    axial: Floats
    local: Floats  # about x
    lateral: Floats  # about x, with Cb = 1
    minor: Floats
    Pex: Floats  # Pe1 with the full EI in compression; in tension, Pey is that of H1.2
    Pey: Floats
    ex: Floats  # ft, from the axis to a beam's reaction
    ey: Floats
    Pns: Floats = _UNLIMITED  # only under direct analysis
    # Each is 1 in a flagpole, whatever its end moments.
    most_Cb: Floats = _UNLIMITED
    least_Cmx: Floats = _ZERO
    least_Cmy: Floats = _ZERO

    def picked(self, pick: Callable[[Floats], Floats]) -> "Capacity":
        return Capacity(*(pick(values) if values.ndim else values for values in self))

    def limited(self, axis: int, d: Diagram) -> Diagram:
        if not self.most_Cb.ndim:
            return d
        Cm = np.maximum(d.Cm, self.least_Cmy if axis else self.least_Cmx)
        return Diagram(d.moment, Cm, d.Cb if axis else np.minimum(d.Cb, self.most_Cb))


def _unless_settled(derived: Floats, settled: Floats) -> Floats:
    return np.where(settled > 0, settled, derived) if settled.any() else derived


def possible_flagpoles(building: Building, rules: Rules, demands: Demands) -> list[int]:
    """Top stories whose K of 1, under direct analysis, may hide a free top. Reverse curvature shows a held one."""
    if rules.stability != "direct" or demands.moments is None or building.as_typed:
        return []
    _, top, bottom = demands.moments[0]
    like_one = np.any(
        (bottom != 0) & (np.abs(top) <= np.abs(bottom)) & (2 * top * bottom > -(bottom**2)), axis=1
    )
    tops = {line[-1]: building.segments[line[-1]] for line in building.supports.lines if like_one[line[-1]]}
    return [
        i
        for i, top in tops.items()
        if top.member.ends == top.member.frames == (None, None)
        and not any(row.values.keys() & {"cb", "lb"} for row in top.rows)
    ]


class BeamColumns:
    """Index arrays broadcast throughout. `Pr` is never negative: `tension` tells its sense."""

    def __init__(self, building: Building, rules: Rules, demands: Demands) -> None:
        self.demands, segments = demands, building.segments
        derived = np.zeros((2, len(segments)), dtype=bool)  # by axis: whether beam reactions bend it
        if demands.joints is not None:
            derived |= np.any(np.any(demands.joints, axis=4), axis=(1, 2))
        self.bent: Bools = derived.copy()
        if demands.moments is not None:
            self.bent |= np.any(np.any(demands.moments, axis=3), axis=1)
        # No analysis has amplified the moments of reactions, whatever the order of those given.
        self.amplified: Bools = derived | (rules.moments == "first-order")

        members = [segment.member for segment in segments]
        self.lb = np.array([m.lb for m in members])
        self._longest = np.array([[m.lx for m in members], [m.ly for m in members]])  # that Lc1 can be
        effective = np.array([[m.lcx for m in members], [m.lcy for m in members]])
        # The effective length from which a member is a flagpole. With K from a chart, only some shapes are.
        self._derived, self._flagpole_from = derived, FLAGPOLE_K * self._longest
        self.sways = swaying(building)
        for axis, i in np.argwhere(self.sways).tolist():
            if derived[axis, i] and members[i].sways_alone(axis):
                self._flagpole_from[axis, i] = 0.0
            if is_effective_alone(segments[i], AXES[axis]):
                self._longest[axis, i] = effective[axis, i]
        self._flagpole_from[~self.sways] = np.inf
        # A box that is wider than deep buckles sideways about x.
        self.lateral_lengths = np.array([self.lb, np.maximum(self.lb, self._longest[0])])

        # The end moments describe the diagram between braces only if the braces are at the ends.
        known = np.isclose(np.vstack((self.lb, self._longest)), [segment.height for segment in segments])
        known[0] &= np.array([m.lcz for m in members]) < FLAGPOLE_K * self.lb
        known[0, possible_flagpoles(building, rules, demands)] = False
        given = np.zeros(known.shape)
        for i, segment in enumerate(segments):
            if segment.loading.gradient:
                given[:, i] = segment.loading.gradient
        settled = np.where(given > 0, given, ~known)  # zero where the end moments settle it
        self.Cb, self.Cm = settled[0], settled[1:]
        # A Cb that is given is final. And the increase for tension cannot stay once the columns' own
        # weight, which tension checks leave out, may take that tension away.
        self.may_stiffen: Bools = (given[0] == 0) & ~demands.weighed
        self.alpha, self.direct = ALPHA[rules.method], rules.stability == "direct"
        self._spec, self._all_amplified = rules.spec, bool(self.amplified.all())
        self.available = h1.AVAILABLE_MOMENT[rules.method]
        self._offset = rules.connection_offset
        # Above a ratio of 1, H1-1a starts lower than H1-1b ends, so more load could turn a fail into a pass.
        self.seamless = rules.max_ratio > 1

    def _drifts(self, segments: Ints, axis: int, effective: Floats) -> Bools:
        """Where beam reactions make a flagpole sway. No B2 of the user's covers that, so B1 must."""
        drifts: Bools = self._derived[axis, segments] & (effective >= self._flagpole_from[axis, segments])
        return drifts

    def length_for_b1(self, segments: Ints, axis: int, effective: Floats) -> Floats:
        """Lc1, from the effective length without τb."""
        no_sway: Floats = np.minimum(effective, self._longest[axis, segments])
        if not self.sways[axis, segments].any():
            return no_sway
        return np.where(self._drifts(segments, axis, effective), effective, no_sway)

    def arms(self, s: Sections) -> tuple[Floats, Floats]:
        return eccentricities(s, self._offset)

    def capacity(
        self,
        segments: Ints,
        s: Sections,
        Fy: Floats,
        Pc: Floats,
        lengths: tuple[Floats, Floats],
        flexure: tuple[Floats, Floats, Floats],
        tension: bool,
    ) -> Capacity:
        """`lengths` are the effective ones without τb, and `flexure` is as `strengths` gives it."""
        Pex, Pey = (
            h1.elastic_buckling_load(I, self.length_for_b1(segments, axis, lengths[axis]))
            for axis, I in enumerate((s.Ix, s.Iy))
        )
        if tension:
            Pey = np.where(
                self.may_stiffen[segments], h1.tension_buckling_load(s.Iy, self.lb[segments]), np.inf
            )
        capacity = Capacity(Pc, *flexure, Pex, Pey, *self.arms(s))
        if self.direct and not tension:
            capacity = capacity._replace(Pns=cross_section_strength(s, Fy, self._spec))
        if not self.sways[:, segments].any():
            return capacity
        x, y = (self._drifts(segments, axis, lengths[axis]) for axis in range(2))
        flagpole = x | (lengths[1] >= self._flagpole_from[1, segments])
        return capacity._replace(
            most_Cb=np.where(flagpole & (self.Cb[segments] == 0), 1.0, np.inf),
            least_Cmx=1.0 * (x & (self.Cm[0, segments] == 0)),
            least_Cmy=1.0 * (y & (self.Cm[1, segments] == 0)),
        )

    def strengths(self, major: Flexure, minor: Flexure) -> tuple[Floats, Floats, Floats]:
        return self.available(major.local), self.available(major.lateral), self.available(minor.nominal)

    @cached_property
    def _given(self) -> Floats:
        moments = self.demands.moments
        return np.broadcast_to(0.0, (2, 3, *self.demands.axial.shape)) if moments is None else moments

    @cached_property
    def diagrams(self) -> tuple[Diagram, ...]:
        """About each axis, [segment, combination], without the moments of beam reactions."""
        every = np.arange(len(self.lb))[:, None]
        return tuple(self.diagram(every, axis, Ends(*given)) for axis, given in enumerate(self._given))

    def patterns(self, segments: Ints, combinations: Ints, axis: int, arm: Floats) -> Iterator[Ends]:
        """The moments under each extreme pattern of live load on the two joints."""
        given = Ends(*self._given[axis][:, segments, combinations])
        if self.demands.joints is None:
            yield given
            return
        tops, bottoms = self.demands.joints[axis][:, :, segments, combinations] * arm
        for top, bottom in product(given.top + tops, given.bottom + bottoms):
            yield Ends(given.anywhere, top, bottom)

    def diagram(self, segments: Ints, axis: int, ends: Ends) -> Diagram:
        M1, M2 = ends.larger_last()
        ratio, Cm, Cb = h1.end_moment_ratio(M1, M2), self.Cm[axis, segments], self.Cb[segments]
        return Diagram(
            np.abs(ends.anywhere) + np.abs(M2),
            _unless_settled(h1.equivalent_moment_factor(ratio), Cm),
            np.ones(1) if axis else _unless_settled(h1.moment_gradient_factor(ratio), Cb),
        )

    def amplify(
        self,
        axis: int,
        d: Diagram,
        Pr: Floats,
        c: Capacity,
        calc: Calculation = SCRATCH,
        where: Bools | bool = True,
    ) -> Floats:
        """B1 times the moment."""
        heading, Pe1 = f"Moment about {AXES[axis]}", c.Pey if axis else c.Pex
        if self.direct:
            tau_b = calc.apply(
                heading, alignment.stiffness_reduction, where=where, alpha=self.alpha, Pr=Pr, Pns=c.Pns
            )
            Pe1 = calc.apply(heading, h1.reduced_buckling_load, where=where, tau_b=tau_b, Pe1=Pe1)
        B1 = calc.apply(heading, h1.amplifier, where=where, Cm=d.Cm, α=self.alpha, Pr=Pr, Pe1=Pe1)
        return calc.apply(heading, h1.amplified_moment, where=where, B1=B1, Mnt=d.moment)

    def usage(self, segments: Ints, axis: int, d: Diagram, Pr: Floats, c: Capacity, tension: bool) -> Floats:
        """Mr/Mc about one axis."""
        d = c.limited(axis, d)
        Mr, Cb = d.moment, d.Cb
        if self._all_amplified and not tension:
            Mr = self.amplify(axis, d, Pr, c)
        elif not tension and (amplified := self.amplified[axis, segments]).any():
            Mr = np.where(amplified, self.amplify(axis, d, Pr, c), Mr)
        if tension and not axis:
            Cb = h1.gradient_in_tension(Cb, self.alpha, Pr, c.Pey)
        return np.where(d.moment > 0, Mr / (c.minor if axis else np.minimum(c.local, Cb * c.lateral)), 0.0)

    def usages(
        self, segments: Ints, combinations: Ints, axis: int, Pr: Floats, c: Capacity, tension: bool
    ) -> Iterator[Floats]:
        """Mr/Mc under each of `patterns`."""
        if self.demands.joints is None:
            d, at = self.diagrams[axis], combinations * len(self.lb) + segments
            picked = Diagram(d.moment.T.take(at), d.Cm.T.take(at), d.Cb if axis else d.Cb.T.take(at))
            yield self.usage(segments, axis, picked, Pr, c, tension)
            return
        for ends in self.patterns(segments, combinations, axis, c.ey if axis else c.ex):
            yield self.usage(segments, axis, self.diagram(segments, axis, ends), Pr, c, tension)

    def interaction(
        self, p: Floats, mx: Floats, my: Floats, calc: Calculation = SCRATCH, where: Bools | bool = True
    ) -> Floats:
        """H1-1, and never less than the axial ratio `p`, which must hold by itself. NaN for no strength."""
        large = p >= h1.LARGE_AXIAL_FROM
        for_a, for_b = (where & large, where & ~large) if calc.recording else (False, False)
        a = calc.apply("Interaction", h1.large_axial, where=for_a, Pr_Pc=p, Mrx_Mcx=mx, Mry_Mcy=my)
        b = calc.apply("Interaction", h1.small_axial, where=for_b, Pr_Pc=p, Mrx_Mcx=mx, Mry_Mcy=my)
        if self.seamless:
            a = np.maximum(a, h1.small_axial(h1.LARGE_AXIAL_FROM, mx, my))
        return np.where(large, a, np.maximum(b, p))

    def ratio(self, segments: Ints, combinations: Ints, Pr: Floats, c: Capacity, tension: bool) -> Floats:
        """Infinite where there is no strength."""
        mx, my = (
            reduce(np.maximum, self.usages(segments, combinations, axis, Pr, c, tension)) for axis in range(2)
        )
        ratios = self.interaction(Pr / c.axial, mx, my)
        return np.where(np.isnan(ratios), np.inf, ratios)
