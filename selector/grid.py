"""The shapes and steels in force under the rules, and the strength of every shape at every effective length."""

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice, pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.building.member import Member
from selector.building.options import options_of
from selector.building.rules import Rules, Settings, load_settings, make_rules
from selector.building.steels import yield_stresses
from selector.building.strength_rules import ASD_ONLY, OwnSections
from selector.codes import euler
from selector.codes.compression import available_strength, compression
from selector.codes.strut import Strut
from selector.errors import InputError
from selector.limits import MAX_GRID_CELLS
from selector.readers.options import ReadOptions
from selector.shapes.catalog import catalog
from selector.shapes.names import match_shapes
from selector.shapes.sections import Sections
from selector.units import Units, parse_quantity

if TYPE_CHECKING:
    import pandas as pd

CELLS_PER_BLOCK = 160_000  # small enough to stay in the cache, large enough that threads seldom wait
PARALLEL_FROM = 2_000_000  # cells; below this, starting workers costs more than it saves
_ANY_MEMBER = Member(0.0, 0.0, 0.0, 0.0, 0.0)


def known_sections(rules: Rules) -> Sections:
    """Every shape that a name may mean under these rules: the catalog, and the firm's own."""
    return _with_own(rules.sections) if rules.sections and rules.sections.sections else catalog()


@lru_cache(maxsize=8)
def _with_own(own: OwnSections) -> Sections:
    return catalog().extended([section.row for section in own.sections])


def in_stock(sections: Sections, rules: Rules) -> Bools:
    """Which of the known sections may be chosen freely."""
    if rules.stock is None:
        return np.ones(len(sections), dtype=bool)
    try:
        return match_shapes(rules.stock, sections)
    except InputError as error:
        raise InputError(f"--stock: {error}") from None


def yield_stress(s: Sections, by_rules: Floats, named: Bools | bool) -> Floats:
    """A section with a steel of its own keeps it, unless a weaker one is `named` for the member."""
    if np.isnan(s.fy).all():
        return by_rules
    return np.where(named | np.isnan(s.fy), np.fmin(by_rules, s.fy), s.fy)


def _said(rules: Rules, member: Member, name: str) -> Any:
    return getattr(rules if getattr(member, name) is None else member, name)


def loading_of(rules: Rules, member: Member = _ANY_MEMBER) -> dict[str, Any]:
    """The fields of a Strut that say how it is joined and loaded. What the row leaves open, the rules say."""
    connectors, leg = _said(rules, member, "connectors"), _said(rules, member, "connected_leg")
    method = member.angle_method or (
        None if member.connected_leg and rules.angle_method == "concentric" else rules.angle_method
    )
    return {
        "connectors": math.nan if connectors is None else float(connectors),
        "snug_tight": _said(rules, member, "connector_type") == "snug-tight",
        # To name a connected leg is to say that the load comes through it.
        "one_leg": method != "concentric" if method else leg is not None,
        "space_truss": method == "space",
        "short_leg": leg == "short",
    }


def steel_of(rules: Rules, member: Member) -> tuple[tuple[float, ...], bool]:
    """The least Fy of each product among the steels that a member may be made of, and whether one is named."""
    given = ((member.fy, member.grade), *member.other_steels)
    steels = [steel if any(steel) else (rules.fy, rules.grade) for steel in given]
    own, *others = (yield_stresses(rules.spec, *steel) for steel in steels)
    return tuple(map(min, own, *others)) if others else own, any(map(any, steels))


def fy_of(s: Sections, rules: Rules, member: Member = _ANY_MEMBER) -> Floats:
    by_product, named = steel_of(rules, member)
    return yield_stress(s, np.array(by_product)[s.steel], named)


def unusable(s: Sections, rules: Rules, member: Member = _ANY_MEMBER) -> Iterator[tuple[int, str, str]]:
    """The first shape of each sort that cannot be checked as asked, the column to blame, and why."""
    grades = ",".join(_said(rules, member, "grade") or ())
    sorts = (
        (
            np.isnan(fy_of(s, rules, member)),
            "grade",
            f"is not made in {grades}. Name a grade for it too (A992,A500-C), or give fy.",
        ),
        ((s.form == "timber") & (rules.spec != "euler"), "spec", "is timber. Check it with --spec euler."),
        (
            s.single_angle & loading_of(rules, member)["one_leg"] & (rules.spec in ASD_ONLY),
            "angle_method",
            f"is loaded through one leg, and --spec {rules.spec} has no Section E5. Use a 360 edition.",
        ),
    )
    for shapes, column, message in sorts:
        for shape in np.flatnonzero(shapes)[:1].tolist():
            yield shape, column, f"{s.label[shape]} {message}"


def assumptions(s: Sections, rules: Rules, member: Member = _ANY_MEMBER) -> Iterator[str]:
    """What the user must know of the strengths of these shapes."""
    if rules.spec == "euler":
        yield euler.WARNING
        return
    if (s.slips_x | s.slips_y).any():
        if _said(rules, member, "connector_type") is None:
            yield "Intermediate connectors are taken as welded or pretensioned. If not, give --connector-type snug-tight."
        yield (
            "Section E6.1 holds only where the end connections of a built-up member are welded, or have"
            " pretensioned bolts with Class A or B faying surfaces."
        )
    if s.single_angle.any():
        one_leg = loading_of(rules, member)["one_leg"]
        if one_leg:
            yield (
                "Section E5 holds only for an angle that is loaded through the same leg at both ends, is welded"
                " or has two bolts, and carries no transverse load. Its L runs between work points, whatever the"
                " braces; in a truss, adjacent web members must be on the same side of the gusset or chord."
            )
        elif _said(rules, member, "angle_method") is None:
            yield "Single angles are taken as loaded at the centroid. If through a leg, give --angle-method planar."
        if one_leg and _said(rules, member, "connected_leg") is None and (s.single_angle & (s.b > s.d)).any():
            yield "Unequal angles are taken as connected by the long leg. If not, give --connected-leg short."
    for shape in np.flatnonzero(s.caveat != "").tolist():
        yield f"{s.label[shape]}: {s.caveat[shape]}"


def rules_from(settings: Settings, options: dict[str, Any]) -> Rules:
    """The rules of a call that has no building."""
    reading = options_of(ReadOptions)
    saved = {name: value for name, value in load_settings(settings).items() if name not in reading}
    return make_rules(saved, options)


def chosen_sections(rules: Rules) -> Sections:
    """The shapes that `rules.shapes` names, all of which can be checked."""
    known = known_sections(rules)
    s = known.take(np.flatnonzero(match_shapes(rules.shapes, known)))
    for _, _, message in unusable(s, rules):
        raise InputError(message)
    return s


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


def lengths_in_feet(lc: Any, units: Units, shapes: int, most_cells: int = MAX_GRID_CELLS) -> Floats:
    """One length or several, as numbers or with their units."""
    most = most_cells // shapes
    if isinstance(lc, str) or not isinstance(lc, Iterable):
        lc = [lc]
    elif not hasattr(lc, "__len__"):
        lc = list(islice(lc, most + 1))
    if len(lc) > most:
        raise InputError(
            f"lc: more than {most:,} lengths for {shapes:,} shapes pass the limit of {most_cells:,} grid cells."
            " Ask for fewer of either."
        )
    try:
        lengths: Floats = np.asarray(lc, dtype=float) * parse_quantity(1, "length", units)
    except (TypeError, ValueError):
        lengths = np.array([parse_quantity(length, "length", units) for length in lc])
    if lengths.ndim != 1 or not len(lengths) or not (np.isfinite(lengths) & (lengths >= 0)).all():
        raise InputError("lc: give a list of effective lengths, each zero or more.")
    return lengths


def strength_grid(
    shapes: Any = None, lc: Any = range(41), *, settings: Settings = None, **options: Any
) -> "pd.DataFrame":
    """Available strength in kips: one row per effective length in feet, one column per shape.

    The length holds for all axes. A cell is NaN where no clause covers the member, and
    `attrs["warnings"]` lists what is assumed. Any rule may be given: method, spec, fy, jobs ...
    """
    import pandas as pd

    rules = rules_from(settings, options if shapes is None else options | {"shapes": shapes})
    s = chosen_sections(rules)
    lengths = lengths_in_feet(lc, rules.units, len(s))
    # Lengths run along the last axis, where numpy's inner loops are longest.
    values = np.empty((len(s), len(lengths)))

    def fill(blocks: Iterable[tuple[Ints, slice]]) -> None:
        for shapes, columns in blocks:
            some = s.take(shapes[:, None])
            found = compression(some, pinned_strut(some, rules, lengths[columns]), rules.spec)
            values[shapes[0] : shapes[-1] + 1, columns] = available_strength(found.curve, rules.method)

    blocks = list(_blocks(s, len(lengths)))
    # glibc hands freed memory back, and faults it in again for each block, until it has seen one large array freed.
    np.empty(4_000_000)
    if values.size < PARALLEL_FROM or rules.jobs == 1:
        fill(blocks)
    else:
        from joblib import Parallel, cpu_count, delayed

        # numpy lets go of the interpreter, so threads work side by side and copy nothing.
        jobs = min(rules.jobs or cpu_count(), cpu_count())
        Parallel(jobs, require="sharedmem")(delayed(fill)(blocks[job::jobs]) for job in range(jobs))
    frame = pd.DataFrame(values.T, pd.Index(lengths, name="lc"), pd.Index(s.label, name="shape"), copy=False)
    frame.attrs["warnings"] = list(assumptions(s, rules))
    return frame


def _blocks(s: Sections, lengths: int) -> Iterator[tuple[Ints, slice]]:
    """Runs of one form, so that a block skips the equations of the others."""
    edges = [0, *(np.flatnonzero(s.form[1:] != s.form[:-1]) + 1).tolist(), len(s)]
    width = min(lengths, CELLS_PER_BLOCK)
    for start, stop in pairwise(edges):
        for shapes in np.array_split(
            np.arange(start, stop), math.ceil((stop - start) / (CELLS_PER_BLOCK // width))
        ):
            for first in range(0, lengths, width):
                yield shapes, slice(first, first + width)
