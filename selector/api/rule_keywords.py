"""The rules as keywords, for editors, which read source and run none. Written by scripts/make_keywords.py."""

from typing import Any, TypedDict


class RuleKeywords(TypedDict, total=False):
    method: Any
    """Design method; asd-89 and euler mean asd. Default: lrfd"""
    spec: Any
    """One of 360-22, 360-16, 360-10, asd-89, euler. Default: 360-22"""
    seismic_spec: Any
    """The Seismic Provisions, for columns with a ductility or a system. Default: 341-22"""
    fy: Any
    """Yield stress, in place of the usual grades."""
    grade: Any
    """Steel by name: A992, or A913-65,A500-C for open and hollow shapes."""
    k_values: Any
    """K of ideal ends: recommended or theoretical. Default: recommended"""
    tau_b: Any
    """Reduce G by τb in the alignment charts. Default: off"""
    connectors: Any
    """Intermediate connectors of a built-up member; by default the fewest."""
    connector_type: Any
    """welded (assumed), pretensioned or snug-tight."""
    angle_method: Any
    """Single angles: concentric (assumed), or planar or space by E5."""
    connected_leg: Any
    """The loaded leg under E5."""
    slender_elements: Any
    """Whether a shape with slender elements may be used. Default: allow"""
    hss_stress: Any
    """360-10: the stress f for the effective widths of HSS walls. Default: iterated"""
    factor_of_safety: Any
    """euler: the factor on the buckling load. Default: 3"""
    stock: Any
    """Choose only among these shapes or series."""
    sections: Any
    """The firm's own sections."""
    combinations: Any
    """asce7-22, asce7-16, or your own: '1.4D; 1.2D + 1.6L'. Default: asce7-22"""
    sds: Any
    """SDS, for the vertical seismic effect; needed with seismic loads."""
    omega0: Any
    """The overstrength factor: adds its combinations, axial only, to rows with a seismic load."""
    companion_live: Any
    """Factor on floor live load beside roof, wind or seismic load: 1, or the permitted 0.5. Default: 1"""
    loads: Any
    """Whether dead, live ... are already summed from above, or applied at each level. Default: summed"""
    sign_check: Any
    """Refuse loads that look tension-positive; off where the members really hang. Default: on"""
    live_reduction: Any
    """Reduce live loads that are given by area. Default: on"""
    kll: Any
    """Live load element factor. Default: 4"""
    self_weight: Any
    """Add the weight of the chosen shapes; auto does for a takedown, but not for summed loads. Default: auto"""
    moments: Any
    """first-order moments are amplified by B1; second-order ones only where beam reactions add to them. Default: first-
    order"""
    stability: Any
    """The method behind the forces given: effective-length, or direct, which reduces the stiffness in B1. Default:
    effective-length"""
    connection_offset: Any
    """From a column's face to a beam's reaction. Default: 3 in."""
    shapes: Any
    """Families, series or single shapes to choose from. Default: W8,W10,W12,W14"""
    max_depth: Any
    """Largest actual depth."""
    max_width: Any
    """Largest actual width."""
    max_nominal_depth: Any
    """Largest number in a shape's name."""
    min_width: Any
    """Least flange or tube width, for the beams' connections."""
    max_shapes: Any
    """Most distinct shapes in the building."""
    max_types: Any
    """Most column types: stacks that differ on the drawing."""
    min_repeat: Any
    """Fewest pieces of a shape that is used. Default: 1"""
    min_tons: Any
    """Least tonnage of a shape that is used."""
    splice_every: Any
    """Stories per piece, from the lowest level. Default: 2"""
    splice_at: Any
    """Splice at these levels instead."""
    splice_height: Any
    """Height of a splice above its floor. Default: 0 ft"""
    max_piece_length: Any
    """Longest piece; splices are added to keep to it."""
    stack: Any
    """What may stand on what: same-series, step-down or free. Default: same-series"""
    max_ratio: Any
    """Largest required / available. Default: 1"""
    max_slenderness: Any
    """Largest Lc/r, or none. Default: 200"""
    objective: Any
    """What to minimize. Default: weight"""
    price: Any
    """Price per ton: 1800, or W=1800,HSS=2400."""
    splice_cost: Any
    """Cost of one splice. Default: 0"""
    shape_cost: Any
    """Cost of each distinct shape. Default: 0"""
    carbon: Any
    """kg CO2e per tonne: W=900,HSS=1500. Default: other 1,163, HSS 1,898, Pipe 1,898 (US GSA "better than average"
    limits for fabricated hot-rolled sections and HSS)"""
    concrete: Any
    """f'c of the footings. Giving it turns base plates on."""
    pedestal: Any
    """The support under each plate, as 24x24. Without it A2 = A1."""
    plate_fy: Any
    """The plates' yield stress. Default: 50 ksi"""
    thick_plate_fy: Any
    """That of plates above 4 in. thick, in place of A36's. Never more than --plate-fy."""
    plate_step: Any
    """Between stock thicknesses above 1.25 in. Default: 0.25 in."""
    rod_grade: Any
    """The anchor rods' grade of F1554. Default: 36"""
    max_plates: Any
    """Most distinct base plates."""
    gap: Any
    """Relative gap that counts as proven. Default: 0.0001"""
    time_limit: Any
    """Seconds for one whole solve. Unless you give it, a stalled search ends sooner. Default: 60"""
    search: Any
    """Who finds and proves the optimum: the PuLP program, the fast search, or with auto both if it is small. Default:
    auto"""
    solver: Any
    """The PuLP solver for the integer program. Default: HiGHS"""
    jobs: Any
    """Cores to use; all by default."""
    project: Any
    """The project's name."""
    job_number: Any
    """The firm's number for it."""
    engineer: Any
    """Who is responsible."""
    revision: Any
    """The revision's number or letter."""
    units: Any
    """Units of bare numbers and of reports. Default: us"""
    zones: Any
    """Marks and levels with rules of their own."""
