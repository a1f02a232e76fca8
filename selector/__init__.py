"""The lightest steel column schedule for a whole building, under AISC rules, proven.

The names in `__all__` are the public interface. Submodules are internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from selector.errors import InputError

if TYPE_CHECKING:
    from selector.api.formulation import formulate
    from selector.api.members.base_plate import base_plate
    from selector.api.members.k_factor import k_factor
    from selector.api.members.pick import pick
    from selector.api.members.strength import strength
    from selector.api.members.tables import strength_grid, table
    from selector.api.sizing import check, optimize
    from selector.api.studies import compare, optimize_batch, what_if
    from selector.api.takedowns import takedown
    from selector.readers.schedule import read_schedule
    from selector.shapes.builtup import built_up

__all__ = [
    "InputError", "base_plate", "built_up", "check", "compare", "formulate", "k_factor", "optimize",
    "optimize_batch", "pick", "read_schedule", "strength", "strength_grid", "table", "takedown", "what_if",
]  # fmt: skip

# Each name loads on first use, so that `selector --help` does not wait for numpy.
_HOMES = {
    "api.formulation": ("formulate",),
    "api.members.base_plate": ("base_plate",),
    "api.members.k_factor": ("k_factor",),
    "api.members.pick": ("pick",),
    "api.members.strength": ("strength",),
    "api.members.tables": ("strength_grid", "table"),
    "readers.schedule": ("read_schedule",),
    "shapes.builtup": ("built_up",),
    "api.sizing": ("check", "optimize"),
    "api.studies": ("compare", "optimize_batch", "what_if"),
    "api.takedowns": ("takedown",),
}


def __dir__() -> list[str]:
    return list(__all__)


# Hidden from type checkers, which would otherwise accept any misspelt name.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"selector.{home}"), name)
        raise AttributeError(f"module 'selector' has no attribute {name!r}")
