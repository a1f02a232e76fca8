"""The files that the page has been given. A request names one by a random id, and never by a path."""

import re
import secrets
import shutil
import threading
from dataclasses import dataclass
from pathlib import Path

from selector.errors import InputError
from selector.limits import MAX_FILE_BYTES

MOST_BYTES_KEPT = 10 * MAX_FILE_BYTES
MOST_FILES_KEPT = 1_000
LONGEST_NAME = 60  # characters before the ending
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)\b", re.I)  # of Windows


@dataclass(frozen=True)
class Upload:
    id: str
    path: Path


def plain_name(given: str) -> str:
    """A file's own name without its folders, and without signs that a disk or a shell would act on."""
    stem, dot, ending = (
        re.sub(r"[^\w .,()&+#'-]", "_", re.split(r"[/\\]", given)[-1]).strip(" .-").rpartition(".")
    )
    name = f"{stem[:LONGEST_NAME]}.{ending[:10]}" if dot else ending[:LONGEST_NAME]
    return f"_{name}" if _DEVICES.match(name) else name or "schedule"


class Uploads:
    """Each lies alone in a folder of its own, under a private one that goes when the server ends."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._kept: dict[str, Upload] = {}  # from the one that was used longest ago
        self._lock = threading.Lock()

    def place_for(self, name: str) -> Upload:
        """Where to write a new file. It cannot be asked for before it is kept."""
        folder = self.folder / secrets.token_hex(16)
        folder.mkdir()
        return Upload(folder.name, folder / plain_name(name))

    def keep(self, upload: Upload) -> Upload:
        with self._lock:
            self._kept[upload.id] = upload
            while (
                len(self._kept) > MOST_FILES_KEPT
                or sum(each.path.stat().st_size for each in self._kept.values()) > MOST_BYTES_KEPT
            ):
                self.discard(self._kept.pop(next(iter(self._kept))))
        return upload

    def discard(self, upload: Upload) -> None:
        shutil.rmtree(upload.path.parent, ignore_errors=True)

    def add(self, name: str, content: bytes) -> Upload:
        upload = self.place_for(name)
        upload.path.write_bytes(content)
        return self.keep(upload)

    def get(self, file_id: object) -> Upload:
        with self._lock:
            if not isinstance(file_id, str) or file_id not in self._kept:
                raise InputError("The page no longer holds this file. Open it again: your rules are kept.")
            upload = self._kept[file_id] = self._kept.pop(file_id)
        return upload

    def unplaced(self, message: str) -> str:
        """A message that names a copy by its file's name alone."""
        return re.sub(re.escape(str(self.folder)) + r"[/\\]\w+[/\\]", "", message)
