"""Files that leave the course: where they may be written, and ZIPs that carry this project's own code."""

import io
import re
import stat
import time
import zipfile
from collections.abc import Collection, Mapping
from importlib import metadata
from pathlib import Path
from typing import Any

from autograder.errors import WorkbookError

DISTRIBUTION = "flow-workbook"
_UNDATED = (1980, 1, 1, 0, 0, 0)  # so that the same files make the same ZIP


def checked_output(path: Path, *suffixes: str) -> Path:
    """Insisting on the suffix keeps a slip from replacing a notebook or the gradebook."""
    path = path.expanduser()
    if path.is_dir() or path.suffix.lower() not in suffixes:
        what = "is a folder" if path.is_dir() else f"does not end in {suffixes[0]}"
        raise WorkbookError(f"{path} {what}. Name a file to write, such as out{suffixes[0]}.")
    return path


def files_under(folder: Path, *, without: Collection[str] = ()) -> dict[str, bytes]:
    """By relative path, less hidden files, caches, and the files or folders that are named."""
    found = {}
    for path in sorted(folder.rglob("*")):
        parts = path.relative_to(folder).parts
        litter = any(part.startswith(".") or part == "__pycache__" for part in parts)
        if path.is_file() and not litter and not any(path.is_relative_to(folder / name) for name in without):
            found["/".join(parts)] = path.read_bytes()
    return found


def inside(folder: str, files: Mapping[str, bytes]) -> dict[str, bytes]:
    return {f"{folder}/{name}": content for name, content in files.items()}


def dependencies() -> dict[str, str]:
    """This project's requirements as it was installed, by distribution, without those of its extras."""
    lines = [line for line in metadata.requires(DISTRIBUTION) or () if not re.search(r"\bextra\s*==", line)]
    return {canonical(re.split(r"[^\w.-]", line)[0]): line for line in lines}


def canonical(distribution: str) -> str:
    return re.sub(r"[-_.]+", "-", distribution).lower()


def dated_zip(files: Mapping[str, bytes], *, executable: Collection[str] = ()) -> bytes:
    # The real time: Python would take a module of the same time and size for the one that it has cached.
    return zipped(files, time.localtime()[:6], executable)


def zipped(files: Mapping[str, bytes], when: Any = _UNDATED, executable: Collection[str] = ()) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name, when)
            entry.create_system = 3  # Unix, so that the mode counts wherever the ZIP is made
            entry.external_attr = (stat.S_IFREG | (0o755 if name in executable else 0o644)) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
