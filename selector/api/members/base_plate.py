"""The base plate of one column."""

from dataclasses import replace
from typing import Any

import numpy as np

from selector.api.members.one_row import in_flags, one_member
from selector.bases.design import Footing, check_edition, design_alone, footprint
from selector.bases.forces import Forces, LoadCase, without_noise
from selector.building.loading import BASE_FORCES
from selector.errors import InputError
from selector.grid.stock import known_sections
from selector.loads.demands import demands
from selector.results.bases import BasePlate
from selector.rules.base_rules import mm_slip, rectangle
from selector.rules.settings import Settings
from selector.shapes.builtup import Section
from selector.shapes.names import find_shape


def base_plate(
    shape: str | Section, *, plate: Any = None, settings: Settings = None, **options: Any
) -> BasePlate:
    """The lightest plate under one column, or with `plate="22x22"` the thinnest of that size, N x B.

    Give `concrete`, and the forces at the base by the schedule's column names: `pu` and `mux`, `pa` and `max`, or
    `dead`, `live`, `wind_mx` ... Uplift is negative. `pedestal`, `plate_fy`, `method` and other rules may be given.
    """
    with in_flags():
        # The length only makes a row of the forces. Nothing is amplified, and no weight is added.
        building, rules = one_member(BASE_FORCES, settings, options | {"shapes": [shape], "length": "1 ft"})
        if rules.concrete is None:
            raise InputError(
                "A base plate needs the concrete's strength. Give it in ksi, as in --concrete 4."
            )
        if building.segments[0].loading.blank:
            raise InputError("No load is given. Give --dead and --live, or --pu or --pa.")
        if rules.units == "us" and rules.pedestal and rules.pedestal.likely_mm:
            raise InputError(f"A {mm_slip(rules.pedestal)}")
        check_edition(rules)
        known = known_sections(rules)
        at = find_shape(str(shape), known)
        loads = demands(building, replace(rules, sign_check=False), any_absent=True)
    try:
        size = None if plate is None else rectangle(plate, rules.units)
    except InputError as error:
        raise error.within("--plate") from None
    applies = np.flatnonzero(loads.applies[0])
    moments = (
        np.zeros((2, len(applies))) if loads.moments is None else np.abs(loads.moments[:, 0, 0, applies])
    )
    names = loads.names_of(np.zeros_like(applies), applies)
    forces = Forces(
        tuple(map(LoadCase, names, loads.axial[0, applies].tolist(), *without_noise(moments).tolist()))
    )
    footing = Footing(
        "", 1, str(known.label[at]), footprint(known, at), rules.concrete, rules.pedestal, forces, rules
    )
    footing = design_alone(footing, size)
    # What is said of uplift and sway concerns the column.
    of_loads = [
        text for text in loads.warnings if not text.startswith("Uplift") and "Stability is" not in text
    ]
    return BasePlate(footing, rules, tuple(of_loads))
