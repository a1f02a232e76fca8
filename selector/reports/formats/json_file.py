"""A result as JSON. Its `to_dict` says what goes in."""

import json
from pathlib import Path
from typing import Any


def json_text(result: Any) -> str:
    return json.dumps(result.to_dict(), indent=2, allow_nan=False)


def write(result: Any, path: Path) -> None:
    path.write_text(json_text(result) + "\n", encoding="utf-8")
