"""What the terminal shows of results for one member, and of the tables of strengths and stresses."""

from collections.abc import Iterable, Iterator, Sequence

from selector.reports.content.notation import amount, figure, ratio_text
from selector.reports.content.summary import REVIEW, changes, edition, rules_sentence
from selector.reports.terminal.renderer import Bands, Block, Paragraph, Printout, Section, lay_out
from selector.results.members import KFactor, LoadTable, Pick, Strength, TableColumn, ValueTable
from selector.results.tables import Table, text_table
from selector.rules.load_rules import LoadRules
from selector.rules.options import options_of
from selector.rules.schedule_rules import ONE_PIECE_RULES
from selector.rules.settings import Rules
from selector.rules.strength_rules import ASD_ONLY, StrengthRules
from selector.units import Kind, Units, quantity_text, to_units, unit_name

_FIGURE_WIDTH = 6  # characters for one method's figure in a load table
_STRESS_BLOCK_WIDTH = 20  # characters for an Lc/r and its stresses
_POWERS = {1: "", 2: "²", 4: "⁴"}

MemberResult = Strength | Pick | LoadTable | ValueTable


def render(result: MemberResult | KFactor, width: int) -> Printout:
    if isinstance(result, KFactor):
        return lay_out([Section(_k_factor(result))], width)
    if isinstance(result, Pick):
        sections = _pick(result)
    elif isinstance(result, Strength):
        sections = _strength(result)
    elif isinstance(result, LoadTable):
        sections = _load_table(result)
    else:
        sections = _tau_b_table(result) if result.kind == "tau-b" else _stress_table(result, width)
    rules = Paragraph(f"Rules: {rules_sentence(_rules_in_force(result))}", "dim")
    return lay_out([*sections, Section(rules, Paragraph(REVIEW, "dim"))], width)


def _rules_in_force(result: MemberResult) -> dict[str, str]:
    names = {*options_of(StrengthRules)}
    if isinstance(result, Pick):
        names |= {*ONE_PIECE_RULES, *options_of(LoadRules)}
    elif isinstance(result, Strength):
        names -= {"method"}
    else:
        names -= {"method", "k_values", "tau_b"}
    return result.rules.describe(names)


def _opening(result: MemberResult, subject: str, *blocks: Block) -> Section:
    lead = changes(_rules_in_force(result), result.rules.units)
    return Section(lead, *blocks, heading=f"{subject} ({edition(result.rules.spec)})")


def _methods(rules: Rules) -> tuple[str, ...]:
    return ("asd",) if rules.spec in ASD_ONLY else ("asd", "lrfd")


def _three(value: float | None, kind: Kind, units: Units) -> str:
    """At least three figures, and whole numbers from 100."""
    if value is None:
        return ""
    shown = abs(to_units(value, kind, units))
    decimals = 2
    if shown >= 99.95:
        decimals = 0
    elif shown >= 9.995:
        decimals = 1
    return figure(value, kind, units, decimals).replace(",", "")


def _k_factor(result: KFactor) -> str:
    frame = "free to sway" if result.sway else "braced against sway"
    reduced = f", after τb = {result.tau_b:g}" if result.tau_b < 1 else ""
    return f"K = {result.k:.3f} for a frame {frame} (GA = {result.ga:.4g}, GB = {result.gb:.4g}{reduced})"


def _strength(s: Strength) -> Iterator[Section]:
    units = s.rules.units
    methods = ("asd",) if s.lrfd is None else ("lrfd", "asd")
    yield _opening(s, s.shape, *_member_facts(s))
    available = ", ".join(f"{name.upper()} {_force(getattr(s, name), units)}" for name in methods)
    yield Section(
        f"Governed by {s.limit_state} ({s.equation})",
        heading=f"{available}; nominal {_force(s.nominal, units)}",
    )
    yield Section(_limit_states(s, methods))
    if s.elements:
        rows = (
            (e.name, f"{e.ratio:.1f}", f"{e.limit:.1f}", "slender" if e.slender else "nonslender")
            for e in s.elements
        )
        yield Section(text_table(("element", "width / thickness", "limit", ""), "<>><", rows))
    if s.modes:
        yield Section(
            f"Critical load {_force(s.critical_load, units)}; crushing load {_force(s.crushing_load, units)}"
        )
        modes = ((mode.axis, str(mode.number), figure(mode.load, "force", units, 1)) for mode in s.modes)
        yield Section(
            text_table(("axis", "half-waves", f"Euler load, {unit_name('force', units)}"), "<>>", modes)
        )


def _force(kips: float, units: Units) -> str:
    return amount(kips, "force", units, 1)


def _member_facts(s: Strength) -> Iterator[str]:
    units = s.rules.units
    lengths = ", ".join(f"Lc{a} {quantity_text(getattr(s, 'lc' + a), 'length', units)}" for a in "xyz")
    stress = "Fy" if s.elements or s.fy > 15 else "Fc"
    yield f"{stress} {quantity_text(s.fy, 'stress', units)}; {lengths}"
    yield f"Lc/r {s.slenderness:.1f}: {s.slenderness_class}"
    if s.connectors is not None:
        yield f"Intermediate connectors: {s.connectors} (the three-quarter rule needs {s.connectors_needed})"


def _limit_states(s: Strength, methods: Sequence[str]) -> Table:
    units = s.rules.units
    headers = ("limit state", "equation", f"Fe, {unit_name('stress', units)}", "Pn", *map(str.upper, methods))
    rows = (
        (
            f"{state.name} *" if state.governs else state.name,
            state.equation,
            _three(state.elastic_stress, "stress", units),
            *(figure(getattr(state, name), "force", units, 1) for name in ("nominal", *methods)),
        )
        for state in s.limit_states
    )
    return text_table(headers, "<<>>" + ">" * len(methods), rows)


def _pick(pick: Pick) -> Iterator[Section]:
    if not pick.choices:
        yield _opening(pick, "No shape fits", *pick.reasons)
        return
    best = pick.choices[0].check
    required = quantity_text(best.required, "force", pick.rules.units)
    steel = quantity_text(best.fy, "stress", pick.rules.units)
    demand = f"{pick.rules.method.upper()}: {required} required by {best.combination}; Fy {steel}"
    yield _opening(pick, f"Lightest shape: {best.shape}", demand)
    yield Section(_choices(pick))


def _choices(pick: Pick) -> Table:
    units = pick.rules.units
    has_connectors = any(choice.check.connectors is not None for choice in pick.choices)
    headers = (
        "shape",
        unit_name("weight_per_length", units),
        f"available, {unit_name('force', units)}",
        "ratio",
        "Lc/r",
        "limit state",
        "connectors" if has_connectors else "",
    )
    rows = (
        (
            choice.shape,
            _weight(choice.weight, units),
            figure(choice.check.available, "force", units, 1),
            ratio_text(choice.check.ratio),
            f"{choice.check.slenderness:.0f}",
            f"{choice.check.limit_state} ({choice.check.equation})",
            _count(choice.check.connectors),
        )
        for choice in pick.choices
    )
    return text_table(headers, "<>>>><>", rows)


def _weight(lb_per_ft: float, units: Units) -> str:
    return f"{to_units(lb_per_ft, 'weight_per_length', units):.4g}"


def _count(connectors: int | None) -> str:
    return "" if connectors is None else str(connectors)


def _load_table(table: LoadTable) -> Iterator[Section]:
    rules = table.rules
    about = f", buckling about {table.axis} only" if table.axis else ""
    yield _opening(table, f"Available compressive strength, {unit_name('force', rules.units)}{about}")
    yield Section(_strengths(table))
    notes = []
    if any(column.slender for column in table.columns):
        notes.append("c  The shape has a slender element, which the strengths allow for.")
    if rules.max_slenderness:
        notes.append(f"A column of figures stops where Lc/r passes {rules.max_slenderness:g}.")
    if notes:
        yield Section(*notes)


def _strengths(table: LoadTable) -> Bands:
    """Shapes side by side, as on a page of the Manual."""
    units = table.rules.units
    methods = _methods(table.rules)

    def abreast(texts: Iterable[str]) -> str:
        return " ".join(text.rjust(_FIGURE_WIDTH) for text in texts)

    def cell(column: TableColumn, i: int) -> str:
        if column.asd[i] is None:
            return ""
        return abreast(_three(getattr(column, method)[i], "force", units) for method in methods)

    headers = ["", *(f"{column.shape} c" if column.slender else column.shape for column in table.columns)]
    steels = [[f"{to_units(column.fy, 'stress', units):.3g}"] for column in table.columns]
    method_names = [[abreast(map(str.upper, methods))] for _ in table.columns]
    subheaders = [
        [[f"Fy, {unit_name('stress', units)}"], *steels],
        [[f"Lc, {unit_name('length', units)}"], *method_names],
    ]
    rows = (
        [f"{to_units(lc, 'length', units):6.4g}", *(cell(column, i) for column in table.columns)]
        for i, lc in enumerate(table.lc)
    )
    align = "<" + ">" * len(table.columns)
    return Bands(text_table(headers, align, rows, footer=[*_properties(table.columns, units)]), subheaders)


def _properties(columns: Sequence[TableColumn], units: Units) -> Iterator[list[str]]:
    scale, unit = (25.4, "mm") if units == "si" else (1.0, "in.")

    def sizes(label: str, name: str, power: int) -> list[str]:
        cells = (f"{getattr(column, name) * scale**power:.5g}" for column in columns)
        return [f"{label}, {unit}{_POWERS[power]}", *cells]

    yield [unit_name("weight_per_length", units), *(_weight(column.weight, units) for column in columns)]
    yield sizes("Ag", "area", 2)
    yield sizes("Ix", "Ix", 4)
    yield sizes("Iy", "Iy", 4)
    yield sizes("rx", "rx", 1)
    yield sizes("ry", "ry", 1)
    if any(column.least_r < min(column.rx, column.ry) for column in columns):
        yield sizes("r min", "least_r", 1)
    yield ["rx/ry", *(f"{column.rx_ry:.2f}" for column in columns)]
    if any(column.connectors is not None for column in columns):
        yield ["connectors", *(_count(column.connectors) for column in columns)]


def _tau_b_table(table: ValueTable) -> Iterator[Section]:
    units = table.rules.units
    yield _opening(table, f"Stiffness reduction τb for Fy = {quantity_text(table.fy, 'stress', units)}")
    rows = (
        (f"{to_units(stress, 'stress', units):.4g}", *("" if tau is None else f"{tau:.3f}" for tau in taus))
        for stress, *taus in table.rows
    )
    yield Section(text_table((f"Pr/Ag, {unit_name('stress', units)}", "ASD", "LRFD"), ">>>", rows))


def _stress_table(table: ValueTable, width: int) -> Iterator[Section]:
    """One long list, folded into blocks side by side."""
    units = table.rules.units
    fy = quantity_text(table.fy, "stress", units)
    yield _opening(table, f"Available critical stress, {unit_name('stress', units)}, for Fy = {fy}")
    decimals = 1 if units == "si" else 2
    entries = [
        (f"{ratio:g}", *(figure(v, "stress", units, decimals) for v in values if v is not None))
        for ratio, *values in table.rows
    ]
    blocks = next((count for count in (4, 2) if count * _STRESS_BLOCK_WIDTH <= width), 1)
    height = len(entries) // blocks
    headers = ("Lc/r", *map(str.upper, _methods(table.rules))) * blocks
    rows = ([cell for entry in entries[i::height] for cell in entry] for i in range(height))
    yield Section(text_table(headers, ">" * len(headers), rows))
