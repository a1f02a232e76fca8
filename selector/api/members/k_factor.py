"""K from the alignment charts, for one column."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from selector.api.members.one_row import rules_from
from selector.building.ends import BASE_G
from selector.codes import alignment
from selector.constants import ALPHA
from selector.errors import InputError
from selector.grid.alignment_charts import stiffness_of
from selector.grid.assumptions import fy_of
from selector.grid.stock import chosen_sections, known_sections
from selector.grid.struts import cross_section_strength
from selector.results.members import KFactor
from selector.rules.options import choice, quantity
from selector.rules.settings import Rules, Settings
from selector.shapes.names import find_shape

Joint = float | str | Mapping[str, Any]


def k_factor(ga: Joint, gb: Joint, sway: bool = False, **options: Any) -> float:
    """K of a column in a frame that is braced, or free to `sway`.

    Each end is its G; "pinned" or "fixed" for a base; or the members at the joint, as in
    {"columns": "W12X96@12; W12X120@12", "girders": "W18X50@20; W18X50@30 pinned"}, with the columns bending
    about `axis`. For inelastic buckling give `tau_b`, or the column's `shape` and its required strength
    `load` (with `method` and `fy`). τb multiplies each G but a base's 10 or 1.
    """
    return solve_chart(ga, gb, sway, **options).k


def solve_chart(
    ga: Joint, gb: Joint, sway: bool, *, axis: str = "x", tau_b: Any = None, shape: Any = None, load: Any = None,
    settings: Settings = None, **options: Any,
) -> KFactor:  # fmt: skip
    rules = rules_from(settings, options if shape is None else options | {"shapes": [shape]})
    if sway not in (True, False):
        raise InputError(f"sway must be True or False, not {sway!r}.")
    if (shape is None) != (load is None) or (load is not None and tau_b is not None):
        raise InputError("For τb give either --tau-b, or both --shape and --load.")
    try:
        given = quantity("number", most=1.0)(1 if tau_b is None else tau_b, "us")
        tau = given if load is None else _reduction(str(shape), load, rules)
    except InputError as error:
        raise error.within("τb") from None
    ends = []
    for name, joint in (("A", ga), ("B", gb)):
        try:
            ends.append(_ratio(joint, bool(sway), tau, axis, rules))
        except InputError as error:
            raise error.within(f"G{name}") from None
    if sway and np.isinf(ends).all():
        raise InputError(
            "A column that sways with a hinge at each end is unstable. Restrain one end, or brace it."
        )
    K = (alignment.sway_k if sway else alignment.braced_k)(*map(np.asarray, ends))
    return KFactor(float(K), ends[0], ends[1], bool(sway), tau)


def _ratio(joint: Joint, sway: bool, tau_b: float, axis: str, rules: Rules) -> float:
    if isinstance(joint, Mapping):
        if set(joint) != {"columns", "girders"}:
            raise InputError("a joint needs its columns and its girders, and nothing else.")
        known, inertia = known_sections(rules), "I" + choice("x", "y")(axis, "us")
        columns, girders = (
            v if isinstance(v, str) else "; ".join(map(str, np.ravel(v)))
            for v in (joint["columns"], joint["girders"])
        )
        stiffness = tau_b * stiffness_of(columns, known, rules.units, inertia=inertia)
        return float(
            alignment.joint_ratio(stiffness, 0.0, stiffness_of(girders, known, rules.units, sway=sway))
        )
    word = str(joint).strip().lower()
    if word in BASE_G:
        return BASE_G[word]
    if word in ("inf", "infinity"):
        return np.inf
    return float(alignment.inelastic_ratio(quantity("number", zero=True)(joint, "us"), np.asarray(tau_b)))


def _reduction(shape: str, load: Any, rules: Rules) -> float:
    find_shape(shape, known_sections(rules))  # a whole series will not do
    s, alpha = chosen_sections(rules), ALPHA[rules.method]
    Pr = quantity("force", zero=True)(load, rules.units)
    Pns = cross_section_strength(s, fy_of(s, rules), rules.spec)
    if alpha * Pr >= Pns[0]:
        raise InputError(f"{s.label[0]} yields or buckles locally under this load. Take a heavier shape.")
    return float(alignment.stiffness_reduction(alpha, Pr, Pns)[0])
