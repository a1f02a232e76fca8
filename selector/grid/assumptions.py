"""What a shape's strength rests on besides its lengths: its steel, its connectors and how it is loaded."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from selector.arrays import Bools, Floats
from selector.building.member import Member
from selector.codes import euler
from selector.rules.settings import Rules
from selector.rules.steels import yield_stresses
from selector.rules.strength_rules import ASD_ONLY
from selector.shapes.sections import Sections

_ANY_MEMBER = Member(0.0, 0.0, 0.0, 0.0, 0.0)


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
