"""The small JSON files in which a course remembers its students, its downloads and its policy."""

import contextlib
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from autograder.errors import WorkbookError
from autograder.files import write_atomically

FORMAT = 1


@contextlib.contextmanager
def reading(path: Path) -> Iterator[dict[str, Any]]:
    """Its content, empty if there is no such file. A block that trips on its shape reports it as damaged."""
    try:
        stored = json.loads(path.read_bytes()) if path.exists() else {"format": FORMAT}
        if stored.pop("format") > FORMAT:
            raise WorkbookError(f"{path} was written by a newer workbook. Upgrade this one.")
        yield stored
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise WorkbookError(f"{path} is damaged. Restore it from a backup.") from error


def save(path: Path, content: dict[str, Any]) -> None:
    write_if_changed(path, json.dumps({"format": FORMAT} | content).encode())


def write_if_changed(path: Path, content: bytes) -> None:
    if not path.is_file() or path.read_bytes() != content:
        write_atomically(path, content)
