"""Shows the rules in `help()` and in Jupyter, for a function that takes them as `**rules`."""

import inspect
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

from selector.rules.settings import rules_help

Function = TypeVar("Function", bound=Callable[..., Any])

_HELP = rules_help()
_LISTING = "\n".join(
    textwrap.fill(f"{name}: {text}", 100, subsequent_indent="    ") for name, text in _HELP.items()
)
_KEYWORDS = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None) for name in _HELP]


def shows_rules(function: Function) -> Function:
    signature = inspect.signature(function)
    *own, rules = signature.parameters.values()
    function.__signature__ = signature.replace(parameters=[*own, *_KEYWORDS, rules])  # type: ignore[attr-defined]
    heading = "The rules. None means the default, and a size may carry its unit, as in '320 mm'."
    function.__doc__ = f"{inspect.getdoc(function)}\n\n{heading}\n\n{_LISTING}"
    return function
