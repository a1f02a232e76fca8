"""From a path or a DataFrame to its sheets. A file's content decides its format, not its name."""

from pathlib import Path
from typing import Any

from selector.errors import InputError
from selector.limits import MAX_FILE_BYTES
from selector.readers.cells.sheets import Sheet, check_size, is_blank, stripped, without_filler
from selector.readers.files.text import read_text


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            too_large = path.stat().st_size > MAX_FILE_BYTES
            data = b"" if too_large else file.read(MAX_FILE_BYTES + 1)  # a pipe states no size
    except FileNotFoundError:
        raise InputError(f"no such file: {path}. Check the path, or start one with: selector init") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        cure = "Give a file that no other program has locked."
        raise InputError(f"cannot be read ({reason}). {cure}") from None
    if too_large or len(data) > MAX_FILE_BYTES:
        limit = f"{MAX_FILE_BYTES / 1e6:,.0f} MB"
        raise InputError(f"the file passes the limit of {limit}. Keep only the columns' tables in it.")
    return data


def file_sheets(path: Path, sheet: str | None, encoding: str | None) -> list[Sheet]:
    """The sheets that hold anything: the one called `sheet`, or all."""
    data = read_bytes(path)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from selector.readers.files.workbooks import read_workbook

        sheets = read_workbook(data, sheet)
    else:
        sheets = [read_text(data, encoding)]
    if filled := [without_filler(sheet) for sheet in sheets if not all(map(is_blank, sheet.rows))]:
        return filled
    what = "sheet" if sheet else "file"
    raise InputError(f"the {what} is empty. See a schedule's layout with: selector init")


def frame_sheet(frame: Any) -> Sheet:
    """A DataFrame as the sheet that it would be saved as, so its first row is row 2."""
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"give a path or a DataFrame, not {type(frame).__name__}.")
    check_size(len(frame), len(frame.columns), frame.size)
    if named := [name for name in frame.index.names if name is not None and name not in frame.columns]:
        frame = frame.reset_index(named)
    headers = [list(frame.columns.get_level_values(i)) for i in range(frame.columns.nlevels)]
    rows = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    return without_filler(Sheet("", stripped(map(_plain, row) for row in (*headers, *rows)), "frame"))


def _plain(cell: Any) -> Any:
    if isinstance(cell, list | tuple | set):
        return "; ".join(map(str, cell))
    if isinstance(cell, dict) or getattr(cell, "shape", None):
        return str(cell)
    if cell is None:
        return ""
    return cell.item() if hasattr(cell, "item") else cell
