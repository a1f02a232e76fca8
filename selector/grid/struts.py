"""A building's distinct members under the rules, ready for the compression equations in any shape."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.building.building import Building
from selector.building.member import Member
from selector.codes import alignment, e7
from selector.codes.calculation import SCRATCH, Calculation, equation
from selector.codes.strut import Strut
from selector.constants import ALPHA
from selector.grid.alignment_charts import Chart, charts
from selector.grid.assumptions import fy_of, loading_of, steel_of, yield_stress
from selector.grid.stock import known_sections
from selector.rules.settings import Rules
from selector.shapes.sections import Sections

HEADING = "Effective length"
_NO_CHARTS = (Chart(), Chart())


@equation("E2", "Lc", "ft", "{K} × {L}")
def effective_length(K: Floats, L: Floats) -> Floats:
    return K * L


@equation("", "I/L", "in.⁴/ft", "{tau_b} × {I} / {L}")
def column_stiffness(tau_b: Floats, I: Floats, L: Floats) -> Floats:
    return tau_b * I / L


def cross_section_strength(s: Sections, Fy: Floats, spec: str) -> Floats:
    """Pns of Section C2.3: Fy on the area that is effective at Fy. Before 360-16, on the gross area."""
    gross, stub = Fy * s.area, np.zeros(())
    if spec not in ("360-22", "360-16"):
        return gross
    with np.errstate(all="ignore"):
        curve = e7.curve(s, np.full((), np.inf), Strut(Fy, stub, stub, stub, stub, stub, stub, stub), SCRATCH)
    return np.fmin(curve.nominal, gross)


@dataclass(frozen=True)
class Neighbours:
    """Stiffness of the columns that meet a segment's ends, as `AxialTable.stiffness` gives it; 0 for none.

    Each is [..., term]: I/L about x and y, and then Pns where τb applies. No larger term ever makes the
    segment stronger.
    """

    below: Floats
    above: Floats


class _Case(NamedTuple):
    member: Member
    charts: tuple[Chart, Chart]


class _Reductions(NamedTuple):
    """τb of a column, and of those that meet its ends."""

    own: Floats
    below: Floats
    above: Floats


_ELASTIC = _Reductions(*np.ones(3))


class Struts:
    """Segments that are alike share a case: `case_of[segment]`."""

    def __init__(self, building: Building, rules: Rules) -> None:
        self._rules = rules
        framing = charts(building, lambda: known_sections(rules), rules.units)
        keys: list[Any] = [segment.member for segment in building.segments]
        for i, pair in framing.items():
            keys[i] = _Case(keys[i], pair)
        number: dict[Member | _Case, int] = {}
        self.case_of: Ints = np.array([number.setdefault(key, len(number)) for key in keys], dtype=np.intp)
        cases = [key if isinstance(key, _Case) else _Case(key, _NO_CHARTS) for key in number]
        self.members = members = [case.member for case in cases]

        ideal = rules.k_values == "theoretical"
        self._lc = np.array([(*((ideal and m.theoretical) or (m.lcx, m.lcy)), m.lcz) for m in members])
        self._lengths = np.array([(m.lx, m.ly, m.length) for m in members])
        self._follows = np.array([m.lcz_follows for m in members])
        self._charts = np.array([case.charts for case in cases], dtype=float)  # [case, axis, field]
        loadings = [loading_of(rules, m) for m in members]
        self.loading = {name: np.array([each[name] for each in loadings]) for name in loadings[0]}
        steels = [steel_of(rules, m) for m in members]
        self.fy_by_product, self._steel_named = map(np.array, zip(*steels, strict=True))
        self._one_steel = len(set(steels)) == 1

        self.charted: Bools = np.isin(np.arange(len(keys)), list(framing))
        self.inelastic = rules.tau_b and bool(framing)
        self.sways = bool(self._charts[..., Chart._fields.index("sway")].any())
        girders = ~np.isnan(self._charts[..., -2:]).all(axis=1)[self.case_of]  # [segment, bottom or top]
        girders[[stack[0] for stack in building.stacks], 0] = False
        girders[[stack[-1] for stack in building.stacks], 1] = False
        self.framed: Bools = girders.any(axis=1)

    def fy(self, cases: Ints, s: Sections) -> Floats:
        if self._one_steel:
            return yield_stress(s, self.fy_by_product[0, s.steel], self._steel_named[0])
        return yield_stress(s, self.fy_by_product[cases, s.steel], self._steel_named[cases])

    def stiffness(self, segments: Ints, s: Sections) -> Floats:
        """The terms of `Neighbours`. A column counts at a joint whether or not its own row uses the charts."""
        cases = self.case_of[segments]
        terms = [I / self._span(cases, axis) for axis, I in enumerate((s.Ix, s.Iy))]
        if self.inelastic:
            terms.append(cross_section_strength(s, self.fy(cases, s), self._rules.spec))
        return np.stack(np.broadcast_arrays(*terms), axis=-1)

    def elastic_lengths(self, cases: Ints, s: Sections, neighbours: Neighbours | None) -> list[Floats]:
        """Lcx and Lcy without τb."""
        return [self._effective(cases, axis, s, _ELASTIC, neighbours, SCRATCH)[0] for axis in (0, 1)]

    def strut(
        self, cases: Ints, s: Sections, neighbours: Neighbours | None, loads: Floats | None, calc: Calculation
    ) -> Strut:
        """`loads` [..., 3] give τb: the required strengths of the member and of those below and above it.

        `cases` broadcasts with the sections, and with the neighbours and loads less their last dimension.
        """
        Fy = self.fy(cases, s)
        calc.note("Section", "Fy", Fy, "ksi", "yield stress", where=s.form != "timber")
        calc.note("Section", "Fc", Fy, "ksi", "compressive strength", where=s.form == "timber")
        calc.note("Section", "E", s.E, "ksi", "modulus of elasticity")
        calc.note("Section", "Ag", s.area, "in.²", "gross area")
        tau_b = _ELASTIC if loads is None else self._reductions(cases, s, Fy, neighbours, loads, calc)
        (lcx, least_x), (lcy, least_y) = (
            self._effective(cases, axis, s, tau_b, neighbours, calc) for axis in (0, 1)
        )
        follows, lcz = self._follows[cases], self._lc[cases, 2]
        # Girders do not restrain warping, so a K below 1 from the chart does not shorten Lcz.
        like_y = np.maximum(lcy, self._lc[cases, 1])
        lcz = like_y if follows.all() else np.where(follows, like_y, lcz)
        calc.note(HEADING, "Lcz", lcz, "ft", "effective length for twisting")
        lengths = self._lengths[cases]
        return Strut(
            Fy,
            lcx,
            lcy,
            lcz,
            length=lengths[..., 2],
            unbraced=np.maximum(lengths[..., :2].max(axis=-1), np.maximum(lcx, lcy)),
            least_lcx=least_x,
            least_lcy=least_y,
            twist_longer=~follows & (lcz > least_y),
            hss_at_yield=self._rules.hss_stress == "fy",
            factor_of_safety=self._rules.factor_of_safety,
            **{name: values[cases] for name, values in self.loading.items()},
        )

    def _span(self, cases: Ints, axis: int) -> Floats:
        unbraced: Floats = self._lengths[cases, axis]
        whole = self._lengths[cases, 2]
        return np.maximum(np.where(unbraced > 0, unbraced, whole), 1e-9)

    def _reductions(
        self,
        cases: Ints,
        s: Sections,
        Fy: Floats,
        neighbours: Neighbours | None,
        loads: Floats,
        calc: Calculation,
    ) -> _Reductions:
        def tau_b(symbol: str, Pr: Floats, Pns: Floats, where: Bools) -> Floats:
            with np.errstate(divide="ignore", invalid="ignore"):  # a missing neighbour has no Pns
                reductions = calc.apply(
                    HEADING, alignment.stiffness_reduction, where=where, symbol=symbol,
                    alpha=ALPHA[self._rules.method], Pr=Pr, Pns=Pns,
                )  # fmt: skip
            return np.nan_to_num(reductions, nan=1.0)

        used = np.any(self._charts[cases, :, Chart._fields.index("used")], axis=-1)
        Pns = cross_section_strength(s, Fy, self._rules.spec)
        calc.note(HEADING, "Pns", Pns, "kips", "compressive strength of the cross-section", where=used)
        reductions = _ELASTIC._replace(own=tau_b("τb", loads[..., 0], Pns, used))
        if neighbours is None:
            return reductions
        below, above = neighbours.below[..., 2], neighbours.above[..., 2]
        return reductions._replace(
            below=tau_b("τb below", loads[..., 1], below, used & (below > 0)),
            above=tau_b("τb above", loads[..., 2], above, used & (above > 0)),
        )

    def _effective(
        self,
        cases: Ints,
        axis: int,
        s: Sections,
        tau_b: _Reductions,
        neighbours: Neighbours | None,
        calc: Calculation,
    ) -> tuple[Floats, Floats]:
        """The effective length about one axis, and the least that it can be with any neighbours and loads."""
        name, lc = "xy"[axis], self._lc[cases, axis]
        chart: Any = Chart(*np.moveaxis(self._charts[cases, axis], -1, 0))
        used, sway = chart.used > 0, chart.sway > 0
        calc.note(HEADING, f"Lc{name}", lc, "ft", f"effective length about {name}", where=~used)
        if not used.any():
            return lc, lc

        by_girders = ~(np.isnan(chart.girders_bottom) & np.isnan(chart.girders_top))
        I, L = (s.Ix, s.Iy)[axis], self._span(cases, axis)
        own = calc.apply(
            HEADING, column_stiffness, where=by_girders, symbol=f"I{name}/L", tau_b=tau_b.own, I=I, L=L
        )
        below, above = (
            (tau_b.below * neighbours.below[..., axis], tau_b.above * neighbours.above[..., axis])
            if neighbours
            else (0.0, 0.0)
        )
        ends = {}
        for end, given, girders, other in (
            ("GA", chart.g_top, chart.girders_top, above),
            ("GB", chart.g_bottom, chart.girders_bottom, below),
        ):
            known, symbol = ~np.isnan(given), end + name
            G = alignment.inelastic_ratio(given, tau_b.own)
            calc.note(HEADING, symbol, G, "", "as given, times any τb", where=known)
            worked = calc.apply(
                HEADING, alignment.joint_ratio, where=used & ~known, symbol=symbol,
                column=own, next_column=other, girders=girders,
            )  # fmt: skip
            ends[end] = G if by_girders.sum() == 0 else np.where(known, G, worked)
        K: Floats = np.ones(())
        for eq, where in ((alignment.sway_k, used & sway), (alignment.braced_k, used & ~sway)):
            if where.any():
                K = np.where(where, calc.apply(HEADING, eq, where=where, symbol=f"K{name}", **ends), K)
        Lc = calc.apply(HEADING, effective_length, where=used, symbol=f"Lc{name}", K=K, L=lc)
        varies = by_girders | (used & self.inelastic)
        return Lc, np.where(
            varies, np.where(sway, alignment.LEAST_K[True], alignment.LEAST_K[False]) * lc, Lc
        )


def pinned_strut(s: Sections, rules: Rules, lc: Floats, axis: str | None = None) -> Strut:
    """Members of length `lc` in feet, free to buckle about all axes, or about one and to twist with it."""
    none = np.zeros(())
    lcx, lcy = none if axis == "y" else lc, none if axis == "x" else lc
    # A channel twists as it buckles about x, a single angle about either axis, and every other shape about y.
    lcz = lc if axis is None else np.select([s.form == "channel", s.single_angle], [lcx, lc], lcy)
    return Strut(
        fy_of(s, rules), lcx, lcy, lcz, lc, lc, lcx, lcy,
        hss_at_yield=rules.hss_stress == "fy",
        factor_of_safety=rules.factor_of_safety,
        **{name: np.asarray(value) for name, value in loading_of(rules).items()},
    )  # fmt: skip
