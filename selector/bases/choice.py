"""The lightest plate for one base, and the lightest few that serve many. Both are exact."""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from selector.arrays import Bools, Floats
from selector.bases.check import Base, Plans, PlateCheck, check_plate
from selector.codes import anchor_rods
from selector.codes.base_plates import STEEL_DENSITY
from selector.constants import ROUNDING
from selector.program.clock import Clock
from selector.program.problem import Candidates, Problem, Stacks, within_gap
from selector.program.solver import solver_named
from selector.rules.settings import Rules
from selector.search.stages import Search, SearchParams

LONGEST_SIDE = 120  # in.
THINNEST, FINE_STEP, FINE_UP_TO = 0.75, 0.125, 1.25  # in.
WIDER_BY = 6.0  # in.: than the column, as Design Example J.6 asks
ROD_SIZES = len(anchor_rods.DIAMETERS)
CELLS_PER_PASS = 40_000


class Plate(NamedTuple):
    """In inches."""

    n: float
    b: float
    t: float
    rod: int  # position in anchor_rods.DIAMETERS

    @property
    def weight_lb(self) -> float:
        return self.n * self.b * self.t * STEEL_DENSITY

    @property
    def plan(self) -> Plans:
        return Plans(np.array([self.n]), np.array([self.b]), np.array([self.rod]))


class SharedPlates(NamedTuple):
    plates: list[Plate] | None  # of each base; None where too few are allowed, or time ran out
    proven: bool


@cache
def whole_inches(rod_sizes: int) -> Plans:
    """Every plan, in the order of preference among equal weights: small rods, then square, then long."""
    sides = np.arange(1.0, LONGEST_SIDE + 1)
    N, B, rod = (values.ravel() for values in np.meshgrid(sides, sides, np.arange(rod_sizes)))
    return Plans(N, B, rod).take(np.lexsort((B, np.abs(N - B), rod)))


def stock_thickness(required: Floats, step: float) -> Floats:
    fine = np.maximum(np.ceil(required / FINE_STEP - ROUNDING) * FINE_STEP, THINNEST)
    return np.where(fine <= FINE_UP_TO, fine, np.ceil(required / step - ROUNDING) * step)


def stock_plate(required: Floats, rules: Rules) -> Floats:
    """The thinnest that serves, where --plate-fy would need `required` and thick plates have less.

    Each thickness that this gives is stronger than all thinner ones, so it serves whatever they do.
    """
    t = stock_thickness(required, rules.plate_step)
    for above, fy in rules.plate_steels().items():
        if fy < rules.plate_fy and (thick := t > above).any():
            t[thick] = stock_thickness(required[thick] * math.sqrt(rules.plate_fy / fy), rules.plate_step)
    return t


def holds_rods(base: Base, plans: Plans) -> Bools:
    """Whether it covers the column, with room for a row of rods beyond each flange."""
    edge, c = anchor_rods.EDGES[plans.rod], base.column
    wide: Bools = anchor_rods.gage(plans.B) >= np.maximum(2 * edge, anchor_rods.LEAST_GAGE)
    long: Bools = c.d + 4 * edge <= plans.N + ROUNDING
    return wide & long & (c.bf <= plans.B)


def practical(base: Base, plans: Plans) -> Bools:
    """A plate is narrower than the usual only where its pedestal is."""
    n, b = (base.pedestal.n, base.pedestal.b) if base.pedestal else (LONGEST_SIDE, LONGEST_SIDE)
    narrowest = min(base.column.bf + WIDER_BY - ROUNDING, math.floor(b))
    return holds_rods(base, plans) & (n >= plans.N) & (b >= plans.B) & (narrowest <= plans.B)


def needed(check: PlateCheck, rules: Rules) -> Floats:
    """The thickness that keeps the reserve of --max-ratio; infinite where the concrete or the rods fail."""
    limit = min(rules.max_ratio, 1.0)
    holds = np.maximum(check.concentric_ratio, check.rod_tension / check.rod_strength) <= limit * (
        1 + ROUNDING
    )
    return np.where(holds, check.t / math.sqrt(limit), np.inf)


def thicknesses(base: Base, plans: Plans, rules: Rules, most: float = np.inf) -> Floats:
    """The stock thickness of each plan; infinite where none serves within a volume of `most` in.³."""
    area, loads = plans.N * plans.B, np.array(base.loads)
    t, alive = np.full(len(area), THINNEST), np.flatnonzero(area * THINNEST <= most)
    # The extremes come first, and leave few plans for the other cases.
    first = [loads[:, 0].argmax(), loads[:, 1].argmax(), loads[:, 0].argmin()]
    loads = loads[list(dict.fromkeys((*first, *range(len(loads)))))]
    while len(loads) and len(alive):
        some, loads = np.split(loads, [max(1, CELLS_PER_PASS // 10 // len(alive))])
        check = check_plate(base, plans.take(alive), some[:, :1], some[:, 1:], rules)
        t[alive] = np.maximum(t[alive], stock_plate(needed(check, rules).max(axis=0), rules))
        alive = alive[np.isfinite(t[alive]) & (t[alive] * area[alive] <= most)]
    served = np.full(len(area), np.inf)
    served[alive] = t[alive]
    return served


def _plans_for(bases: Sequence[Base]) -> Plans:
    """Where no rod can be pulled, the smallest will do."""
    pulled = any(M or P < 0 for base in bases for P, M in base.loads)
    return whole_inches(ROD_SIZES if pulled else 1)


def _plate(plans: Plans, i: int, t: float) -> Plate:
    return Plate(float(plans.N[i]), float(plans.B[i]), float(t), int(plans.rod[i]))


def lightest(bases: Sequence[Base], rules: Rules, plans: Plans | None = None) -> Plate | None:
    """The one plate that serves all these bases, among `plans` or else among the practical ones.

    A limit on the volume rises until a plate is within it, so that few heavy plates are ever checked.
    """
    if plans is None:
        plans = _plans_for(bases)
        for base in {(base.column, base.pedestal): base for base in bases}.values():
            plans = plans.take(practical(base, plans))
    area = plans.N * plans.B
    if not len(area):
        return None
    for most in (*(area.min() * THINNEST * 3.0 ** np.arange(1, 6)), np.inf):
        alive = np.flatnonzero(area * THINNEST <= most)
        t = np.zeros(len(alive))
        for base in bases:
            t = np.maximum(t, thicknesses(base, plans.take(alive), rules, most))
            alive, t = alive[np.isfinite(t)], t[np.isfinite(t)]
        if len(alive):
            best = (t * area[alive]).argmin()
            return _plate(plans, alive[best], t[best])
    return None


def shared(bases: Sequence[Base], counts: Sequence[int], rules: Rules) -> SharedPlates:
    """At most --max-plates plates, of least total weight. Each base must have some plate that serves it.

    This is the p-median problem that --max-shapes poses, so the same search solves it.
    """
    for_all = lightest(sorted(bases, key=lambda base: -max(base.loads)[0]), rules)
    if for_all and rules.max_plates == 1:
        return SharedPlates([for_all] * len(bases), True)
    # The plate that serves all could replace any heavier one.
    plates, serves = _candidates(bases, rules, for_all.n * for_all.b * for_all.t if for_all else np.inf)
    weight, each = np.array([plate.weight_lb for plate in plates]), np.arange(len(bases))
    problem = Problem(
        Stacks(np.ones(len(each)), np.array(counts, dtype=float), np.zeros(len(each), dtype=bool), each),
        Candidates(
            np.array(list(map(str, plates))),
            weight,
            weight,
            np.ones(len(plates)),
            np.ones((len(plates),) * 2, dtype=bool),
        ),
        serves,
    )
    solution = Search(problem).run(
        rules.max_plates, SearchParams(0.0, solver_named(rules.solver), Clock(rules.time_limit))
    )
    if solution.choice is None:
        return SharedPlates([for_all] * len(bases) if for_all else None, solution.bound == np.inf)
    proven = within_gap(problem.value(solution.choice), solution.bound, 0.0)
    return SharedPlates([plates[j] for j in solution.choice.tolist()], proven)


def _candidates(bases: Sequence[Base], rules: Rules, most: float) -> tuple[list[Plate], Bools]:
    """The plates that no lighter one can replace, from the lightest, and [base, plate] whom each serves."""
    plans = _plans_for(bases)
    plans = plans.take(plans.N * plans.B * THINNEST <= most)
    table = np.full((len(bases), len(plans.N)), np.inf, dtype=np.float32)
    for row, base in zip(table, bases, strict=True):
        fits = practical(base, plans)
        row[fits] = thicknesses(base, plans.take(fits), rules, most)
    useful = np.flatnonzero(np.isfinite(table).any(axis=0))
    plans, table = plans.take(useful), table[:, useful]

    batches = []
    for t in np.unique(table[np.isfinite(table)]):
        at = np.flatnonzero((table == t).any(axis=0))
        batches.append((np.full(len(at), t), at, np.packbits(table[:, at] <= t, axis=0).T))
    levels, at, sets = map(np.concatenate, zip(*batches, strict=True))
    # The table's single precision is undone by rounding to stock again.
    thick = stock_thickness(levels.astype(float) - 1e-4, rules.plate_step)
    left, kept = np.lexsort((at, thick * plans.N[at] * plans.B[at])), []
    while len(left):
        kept.append(left[0])
        left = left[(sets[left] & ~sets[left[0]]).any(axis=1)]
    serves = np.unpackbits(sets[kept], axis=1, count=len(bases)).T.astype(bool)
    return [_plate(plans, at[j], thick[j]) for j in kept], serves
