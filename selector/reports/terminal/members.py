"""Results for one member, and tables, in the terminal."""

from collections.abc import Iterable, Iterator, Sequence

from rich import box
from rich.console import Console, ConsoleOptions, Group, RenderableType
from rich.table import Table
from rich.text import Text

from selector.reports.content.notation import figure, ratio_text, visible
from selector.reports.content.summary import REVIEW, changes, edition, rules_sentence
from selector.results.members import KFactor, LoadTable, Pick, Strength, TableColumn, ValueTable
from selector.rules.load_rules import LoadRules
from selector.rules.options import options_of
from selector.rules.schedule_rules import ONE_PIECE_RULES
from selector.rules.settings import Rules
from selector.rules.strength_rules import ASD_ONLY, StrengthRules
from selector.units import Kind, Units, quantity_text, to_units, unit_name

_PAIR = 7  # characters for one method's figure in a load table
_MARGIN = 11


def render(result: Strength | Pick | LoadTable | ValueTable | KFactor) -> RenderableType:
    if isinstance(result, KFactor):
        frame = "free to sway" if result.sway else "braced against sway"
        reduced = f", after τb = {result.tau_b:g}" if result.tau_b < 1 else ""
        return Text(
            f"K = {result.k:.3f} for a frame {frame} (GA = {result.ga:.4g}, GB = {result.gb:.4g}{reduced})"
        )
    rules = result.rules
    names = {*options_of(StrengthRules)}
    if isinstance(result, Pick):
        body = _pick(result)
        names |= {*ONE_PIECE_RULES, *options_of(LoadRules)}
    elif isinstance(result, Strength):
        body = _strength(result)
    else:
        body = _load_table(result) if isinstance(result, LoadTable) else _value_table(result)
        names -= {"k_values", "tau_b"}
    in_force = rules.describe(names if isinstance(result, Pick) else names - {"method"})
    lead = _line(changes(in_force, rules.units))
    closing = _line(f"Rules: {rules_sentence(in_force)}", "dim"), _line(REVIEW, "dim")
    return Group(next(body), lead, *body, *closing)


def _line(text: str, style: str = "") -> Text:
    return Text(visible(text), style=style)


def _title(subject: str, rules: Rules) -> Text:
    return _line(f"{subject} ({edition(rules.spec)})", "bold")


def _grid(headers: Sequence[str], rows: Iterable[Sequence[str]], left: Sequence[int] = (0,)) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for i, header in enumerate(headers):
        table.add_column(Text(header), justify="left" if i in left else "right", overflow="fold")
    for row in rows:
        table.add_row(*map(_line, row))
    return table


def _three(value: float | None, kind: Kind, units: Units) -> str:
    """At least three figures, and whole numbers from 100."""
    if value is None:
        return ""
    shown = abs(to_units(value, kind, units))
    return figure(value, kind, units, 0 if shown >= 99.95 else 1 if shown >= 9.995 else 2).replace(",", "")


def _strength(s: Strength) -> Iterator[RenderableType]:
    units, methods = s.rules.units, ("asd",) if s.lrfd is None else ("lrfd", "asd")
    force = unit_name("force", units)
    yield _title(s.shape, s.rules)
    lengths = ", ".join(f"Lc{a} {quantity_text(getattr(s, 'lc' + a), 'length', units)}" for a in "xyz")
    stress = "Fy" if s.elements or s.fy > 15 else "Fc"
    yield _line(f"{stress} {quantity_text(s.fy, 'stress', units)}; {lengths}")
    yield _line(f"Lc/r {s.slenderness:.1f}: {s.slenderness_class}")
    if s.connectors is not None:
        yield _line(
            f"Intermediate connectors: {s.connectors} (the three-quarter rule needs {s.connectors_needed})"
        )
    yield Text()
    figures = [f"{name.upper()} {figure(getattr(s, name), 'force', units, 1)} {force}" for name in methods]
    yield _line(f"{', '.join(figures)}; nominal {figure(s.nominal, 'force', units, 1)} {force}", "bold")
    yield _line(f"Governed by {s.limit_state} ({s.equation})")
    yield _grid(
        ("limit state", "equation", f"Fe, {unit_name('stress', units)}", "Pn", *map(str.upper, methods)),
        (
            (
                state.name + " *" * state.governs,
                state.equation,
                _three(state.elastic_stress, "stress", units),
                *(figure(getattr(state, name), "force", units, 1) for name in ("nominal", *methods)),
            )
            for state in s.limit_states
        ),
        left=(0, 1),
    )
    if s.elements:
        rows = (
            (e.name, f"{e.ratio:.1f}", f"{e.limit:.1f}", "slender" if e.slender else "nonslender")
            for e in s.elements
        )
        yield _grid(("element", "width / thickness", "limit", ""), rows, left=(0, 3))
    if s.modes:
        critical, crushing = (figure(load, "force", units, 1) for load in (s.critical_load, s.crushing_load))
        yield _line(f"Critical load {critical} {force}; crushing load {crushing} {force}")
        modes = ((mode.axis, str(mode.number), figure(mode.load, "force", units, 1)) for mode in s.modes)
        yield _grid(("axis", "half-waves", f"Euler load, {force}"), modes)


def _pick(pick: Pick) -> Iterator[RenderableType]:
    rules, units = pick.rules, pick.rules.units
    if not pick.choices:
        yield _title("No shape fits", rules)
        yield from map(_line, pick.reasons)
        return
    best = pick.choices[0].check
    yield _title(f"Lightest shape: {best.shape}", rules)
    required = quantity_text(best.required, "force", units)
    steel = quantity_text(best.fy, "stress", units)
    yield _line(f"{rules.method.upper()}: {required} required by {best.combination}; Fy {steel}")
    joined = any(choice.check.connectors is not None for choice in pick.choices)
    headers = (
        "shape",
        unit_name("weight_per_length", units),
        f"available, {unit_name('force', units)}",
        "ratio",
        "Lc/r",
    )
    yield _grid(
        (*headers, "limit state", *["connectors"] * joined),
        (
            (
                choice.shape,
                f"{to_units(choice.weight, 'weight_per_length', units):.4g}",
                figure(check.available, "force", units, 1),
                ratio_text(check.ratio),
                f"{check.slenderness:.0f}",
                f"{check.limit_state} ({check.equation})",
                *["" if check.connectors is None else str(check.connectors)] * joined,
            )
            for choice in pick.choices
            for check in [choice.check]
        ),
        left=(0, 5),
    )


def _load_table(table: LoadTable) -> Iterator[RenderableType]:
    rules = table.rules
    about = f", buckling about {table.axis} only" if table.axis else ""
    yield _title(f"Available compressive strength, {unit_name('force', rules.units)}{about}", rules)
    yield _Panels(table)
    if any(column.slender for column in table.columns):
        yield _line("c  The shape has a slender element, which the strengths allow for.")
    if rules.max_slenderness:
        yield _line(f"A column of figures stops where Lc/r passes {rules.max_slenderness:g}.")


class _Panels:
    """As many shapes side by side as the terminal takes, as on a page of the Manual."""

    def __init__(self, table: LoadTable) -> None:
        self._table = table
        self._methods = ("asd",) if table.rules.spec in ASD_ONLY else ("asd", "lrfd")

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterator[RenderableType]:
        columns = self._table.columns
        width = max(_PAIR * len(self._methods), *(len(visible(column.shape)) + 4 for column in columns))
        across = max(1, (options.max_width - _MARGIN) // width)
        for start in range(0, len(columns), across):
            lines = (line.rstrip() for line in self._panel(columns[start : start + across], width))
            yield Text("\n" + "\n".join(lines), no_wrap=True, overflow="ignore")
        yield Text()

    def _panel(self, columns: Sequence[TableColumn], width: int) -> Iterator[str]:
        units = self._table.rules.units

        def line(label: str, cells: Iterable[str]) -> str:
            return label.ljust(_MARGIN) + "".join(cell.rjust(width) for cell in cells)

        def sizes(label: str, name: str, power: int) -> str:
            scale, unit = (25.4, "mm") if units == "si" else (1.0, "in.")
            cells = (f"{getattr(column, name) * scale**power:.5g}" for column in columns)
            return line(f"{label}, {unit}{' ²⁴'[power // 2].strip()}", cells)

        rule = "─" * (_MARGIN + width * len(columns))
        yield line("", (visible(column.shape) + " c" * column.slender for column in columns))
        yield line(
            f"Fy, {unit_name('stress', units)}", (f"{to_units(c.fy, 'stress', units):.3g}" for c in columns)
        )
        methods = "".join(method.upper().rjust(_PAIR) for method in self._methods)
        yield line(f"Lc, {unit_name('length', units)}", [methods] * len(columns))
        yield rule
        for i, lc in enumerate(self._table.lc):
            if any(column.asd[i] is not None for column in columns):
                cells = (
                    "".join(_three(getattr(column, m)[i], "force", units).rjust(_PAIR) for m in self._methods)
                    for column in columns
                )
                yield line(f"{to_units(lc, 'length', units):6.4g}", cells)
        yield rule
        weights = (f"{to_units(column.weight, 'weight_per_length', units):.4g}" for column in columns)
        yield line(unit_name("weight_per_length", units), weights)
        yield sizes("Ag", "area", 2)
        yield sizes("Ix", "Ix", 4)
        yield sizes("Iy", "Iy", 4)
        yield sizes("rx", "rx", 1)
        yield sizes("ry", "ry", 1)
        if any(column.least_r < min(column.rx, column.ry) for column in columns):
            yield sizes("r min", "least_r", 1)
        yield line("rx/ry", (f"{column.rx_ry:.2f}" for column in columns))
        if any(column.connectors is not None for column in columns):
            yield line("connectors", ("" if c.connectors is None else str(c.connectors) for c in columns))


def _value_table(table: ValueTable) -> Iterator[RenderableType]:
    rules, units = table.rules, table.rules.units
    unit, fy = unit_name("stress", units), quantity_text(table.fy, "stress", units)
    if table.kind == "tau-b":
        yield _title(f"Stiffness reduction τb for Fy = {fy}", rules)
        rows = (
            (
                f"{to_units(stress, 'stress', units):.4g}",
                *("" if tau is None else f"{tau:.3f}" for tau in taus),
            )
            for stress, *taus in table.rows
        )
        yield _grid((f"Pr/Ag, {unit}", "ASD", "LRFD"), rows, left=())
        return
    yield _title(f"Available critical stress, {unit}, for Fy = {fy}", rules)
    methods = ("ASD",) if rules.spec in ASD_ONLY else ("ASD", "LRFD")
    cells = [
        (
            f"{ratio:g}",
            *(figure(v, "stress", units, 1 if units == "si" else 2) for v in values if v is not None),
        )
        for ratio, *values in table.rows
    ]
    blocks = 4
    height = len(cells) // blocks
    yield _grid(
        ("Lc/r", *methods) * blocks,
        ([c for row in cells[i::height] for c in row] for i in range(height)),
        left=(),
    )
