"""Commands for one member: strength, pick, table, kfactor."""

import inspect
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Annotated, Any

import typer

import selector
from selector.building.lateral import LIMIT_COLUMNS
from selector.building.loading import BASE_FORCES, COMBINED, LOAD_COLUMNS, MOMENT_COLUMNS, SERVICE
from selector.building.member import MEMBER_COLUMNS
from selector.building.rows import Column
from selector.cli.deliver import deliver
from selector.cli.flags import RULES, Command, Json, Out, SettingsFile, flag_parameter, with_flags
from selector.errors import InputError
from selector.rules.base_rules import BaseRules
from selector.rules.load_rules import LoadRules
from selector.rules.options import key_of, number_range, options_of
from selector.rules.schedule_rules import ONE_PIECE_RULES
from selector.rules.strength_rules import StrengthRules

NOTHING_FITS = 1
MOST_LENGTHS = 10_000

_STRENGTH = tuple(
    name for name in options_of(StrengthRules) if name not in ("stock", "slender_elements", "seismic_spec")
)
_LOADS = (*SERVICE, *COMBINED.values(), *MOMENT_COLUMNS["pu"], *MOMENT_COLUMNS["pa"], "cb")
_BASE_RULES = (
    *(name for name in options_of(BaseRules) if name != "max_plates"),
    *("method", "spec", "combinations", "sds", "omega0", "companion_live", "max_ratio", "units"),
)
_METAVARS = {
    "length": "FT",
    "lengths": "LIST",
    "force": "KIPS",
    "moment": "KIP-FT",
    "number": "N",
    "inertia": "IN4",
    "section_area": "IN2",
}

Length = Annotated[
    str | None,
    typer.Option(
        "--length", "--height", metavar="FT", help="The member's length, for K factors and braces.",
        rich_help_panel="Member",
    ),
]  # fmt: skip


def _with_columns(columns: Iterable[Column], panel: str) -> Callable[[Command], Command]:
    """Give a command a flag for each column of the schedule that is not a rule already."""

    def decorate(command: Command) -> Command:
        *own, rest = inspect.signature(command).parameters.values()
        added = [
            flag_parameter(c.name, _METAVARS.get(c.kind, "TEXT"), c.help, panel)
            for c in columns
            if c.name not in RULES
        ]
        command.__signature__ = inspect.Signature([*own, *added, rest])  # type: ignore[attr-defined]
        return command

    return decorate


@with_flags((*_STRENGTH, "units"))
@_with_columns((column for column in MEMBER_COLUMNS if column.name != "lb"), "Member")
def strength(
    shape: Annotated[
        str, typer.Argument(metavar="SHAPE", help='W14X90, a section of --settings, or "timber 3x7".')
    ],
    length: Length = None,
    e: Annotated[str | None, typer.Option("--e", metavar="KSI", help="A timber's modulus.")] = None,
    fc: Annotated[
        str | None, typer.Option("--fc", metavar="KSI", help="A timber's crushing strength.")
    ] = None,
    out: Out = None,
    as_json: Json = False,
    settings: SettingsFile = None,
    **options: Any,
) -> None:
    """The compressive strength of one member, with every limit state."""

    deliver(selector.strength(shape, length=length, e=e, fc=fc, settings=settings, **options), as_json, out)


@with_flags((*ONE_PIECE_RULES, *options_of(StrengthRules), *options_of(LoadRules), "units"))
@_with_columns(MEMBER_COLUMNS, "Member")
@_with_columns(LIMIT_COLUMNS, "Lateral system")
@_with_columns((column for column in LOAD_COLUMNS if column.name in _LOADS), "Loads")
def pick(
    length: Length = None,
    more: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="Any other load column, such as dead_mx=20."),
    ] = None,
    out: Out = None,
    as_json: Json = False,
    settings: SettingsFile = None,
    **options: Any,
) -> None:
    """The lightest shape for one member, and the lightest of each series."""

    options["length"] = length
    for text in more or ():
        name, equals, value = text.partition("=")
        if not equals or options.get(key_of(name)) is not None or key_of(name) == "settings":
            raise InputError(f"--set {text}: give each column once, as in --set dead_mx=20.")
        options[key_of(name)] = value
    result = selector.pick(settings=settings, **options)
    deliver(result, as_json, out)
    if result.shape is None:
        raise typer.Exit(NOTHING_FITS)


@with_flags((*(n for n in _STRENGTH if n not in ("k_values", "tau_b")), "max_slenderness", "units"))
def table(
    shapes: Annotated[
        str, typer.Argument(metavar="SHAPES", help="Families, series or shapes; or stress, or tau-b.")
    ],
    lc: Annotated[
        str | None,
        typer.Option("--lc", metavar="LIST", help="Effective lengths: 0..40, 10..20:0.5 or 12,14."),
    ] = None,
    axis: Annotated[str | None, typer.Option(metavar="x|y", help="Buckling about this axis only.")] = None,
    out: Out = None,
    as_json: Json = False,
    settings: SettingsFile = None,
    **options: Any,
) -> None:
    """A column load table, the critical stress table, or the τb table."""

    lengths = None if lc is None else [length for item in re.split("[,;]", lc) for length in _lengths(item)]
    deliver(selector.table(shapes, lengths, axis=axis, settings=settings, **options), as_json, out)


def _lengths(text: str) -> Sequence[str | float]:
    return number_range(text, MOST_LENGTHS) if ".." in text else [text]


@with_flags(_BASE_RULES)
@_with_columns(BASE_FORCES, "Forces at the base")
def baseplate(
    shape: Annotated[str, typer.Argument(metavar="SHAPE", help="The column: an I-shape, HSS or pipe.")],
    plate: Annotated[
        str | None, typer.Option(metavar="NxB", help="Fix the plate's length and width, as 22x22.")
    ] = None,
    out: Out = None,
    as_json: Json = False,
    settings: SettingsFile = None,
    **options: Any,
) -> None:
    """The lightest base plate for one column."""

    result = selector.base_plate(shape, plate=plate, settings=settings, **options)
    deliver(result, as_json, out)
    if not result.designed:
        raise typer.Exit(NOTHING_FITS)


def _members_flag(what: str, end: str, example: str) -> Any:
    return typer.Option(metavar="LIST", help=f"The {what} at end {end}: {example}.")


@with_flags(("method", "fy", "grade", "units"))
def kfactor(
    ga: Annotated[
        str | None, typer.Option(metavar="G", help="G at one end, or pinned or fixed for a base.")
    ] = None,
    gb: Annotated[str | None, typer.Option(metavar="G", help="G at the other end.")] = None,
    sway: Annotated[bool, typer.Option("--sway/--braced", help="Whether the frame is free to sway.")] = False,
    columns_a: Annotated[str | None, _members_flag("columns", "A", "W12X96@12;W12X120@12")] = None,
    girders_a: Annotated[str | None, _members_flag("girders", "A", "W18X50@20;800@30 pinned")] = None,
    columns_b: Annotated[str | None, _members_flag("columns", "B", "as at A")] = None,
    girders_b: Annotated[str | None, _members_flag("girders", "B", "as at A")] = None,
    axis: Annotated[str, typer.Option(metavar="x|y", help="The axis about which the columns bend.")] = "x",
    tau_b: Annotated[str | None, typer.Option(metavar="N", help="The inelastic reduction of G.")] = None,
    shape: Annotated[str | None, typer.Option(metavar="NAME", help="The column, to work out τb.")] = None,
    load: Annotated[
        str | None, typer.Option(metavar="KIPS", help="Its required strength, to work out τb.")
    ] = None,
    out: Out = None,
    as_json: Json = False,
    settings: SettingsFile = None,
    **options: Any,
) -> None:
    """The K factor from the alignment charts, solved exactly."""
    from selector.api.members.k_factor import solve_chart

    ends: list[Any] = []
    for end, g, columns, girders in (("a", ga, columns_a, girders_a), ("b", gb, columns_b, girders_b)):
        if (columns is None) != (girders is None) or (g is None) == (columns is None):
            raise InputError(f"Give either --g{end}, or both --columns-{end} and --girders-{end}.")
        ends.append({"columns": columns, "girders": girders} if g is None else g)
    k_factor = solve_chart(
        ends[0], ends[1], sway, axis=axis, tau_b=tau_b, shape=shape, load=load, settings=settings, **options
    )
    deliver(k_factor, as_json, out)
