"""Generate selector/api/rule_keywords.py from the declarations of the rules. Run it after changing one.

python -m scripts.make_keywords
"""

import textwrap
from pathlib import Path

from selector.rules.settings import rules_help

TARGET = Path(__file__).parent.parent / "selector" / "api" / "rule_keywords.py"
HEAD = '''\
"""The rules as keywords, for editors, which read source and run none. Written by scripts/make_keywords.py."""

from typing import Any, TypedDict


class RuleKeywords(TypedDict, total=False):
'''


def source() -> str:
    lines = [HEAD]
    for name, help in rules_help().items():
        wrapped = textwrap.fill(f'"""{help}"""', 120, initial_indent="    ", subsequent_indent="    ")
        lines.append(f"    {name}: Any\n{wrapped}\n")
    return "".join(lines)


if __name__ == "__main__":
    TARGET.write_text(source(), encoding="utf-8", newline="\n")
