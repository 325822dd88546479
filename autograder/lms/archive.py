"""The files in a download, from a ZIP or a folder, with nothing unpacked until it is known to be safe."""

import contextlib
import io
import os
import re
import stat
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from lzma import LZMAError
from pathlib import Path

from autograder.errors import WorkbookError
from autograder.lms.names import safe_file_name
from autograder.repair.folder import MOST_FILES, RECEIPTS

LARGEST_DOWNLOAD_MB = 4000
MOST_ENTRIES = 100_000
LARGEST_ATTEMPT_MB = 500
LARGEST_INNER_ZIP_MB = 100
_LONGEST_PATH = 150
_LITTER = {"__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini"}
_DAMAGE = (zipfile.BadZipFile, zlib.error, LZMAError, EOFError, NotImplementedError, ValueError, OSError)

Parts = tuple[str, ...]


@dataclass(frozen=True)
class Item:
    parts: Parts
    size: int
    read: Callable[[], bytes]

    @property
    def path(self) -> str:
        return "/".join(self.parts)


class _Refused(Exception):
    """Finishes a sentence that begins with the archive's name."""


@contextlib.contextmanager
def open_download(path: Path) -> Iterator[list[Item]]:
    if not path.exists():
        raise WorkbookError(f"There is no {path}. Name the ZIP from your LMS, or a folder of notebooks.")
    with contextlib.ExitStack() as stack:
        try:
            if path.is_dir():
                items = _walk(path)
            else:
                file = stack.enter_context(open(path, "rb"))
                items = _listed(file, LARGEST_DOWNLOAD_MB * 10**6, MOST_ENTRIES)
        except _Refused as refusal:
            raise WorkbookError(
                f"{path} {refusal}. Nothing was collected: download it again, in parts if it is large."
            ) from None
        yield sorted(items, key=lambda item: item.parts)


def _walk(root: Path) -> list[Item]:
    items = []
    for folder, folders, files in os.walk(root):
        folders[:] = [name for name in folders if not _is_litter((name,))]
        for path in (Path(folder, name) for name in files if not _is_litter((name,))):
            if path.is_file() and not path.is_symlink():  # a link could lead to the solutions
                items.append(Item(path.relative_to(root).parts, path.stat().st_size, path.read_bytes))
        if len(items) > MOST_ENTRIES:
            break
    _check_size([item.size for item in items], LARGEST_DOWNLOAD_MB * 10**6, MOST_ENTRIES)
    return items


def _listed(file: io.BufferedIOBase, room: int, most: int) -> list[Item]:
    try:
        archive = zipfile.ZipFile(file)
        entries = [(_parts(entry), entry) for entry in archive.infolist()]
        items = [
            Item(parts, entry.file_size, partial(_read, archive, entry))
            for parts, entry in entries
            if parts and not _is_litter(parts) and _is_file(entry)
        ]
        _check_size([item.size for item in items], room, most)
        if any(entry.flag_bits & 1 for _, entry in entries):
            raise _Refused("needs a password")
        for item in items:  # damage must show before anything is changed
            if item.size <= LARGEST_ATTEMPT_MB * 10**6:
                item.read()
    except _DAMAGE as error:
        raise _Refused(f"is not a ZIP, or is damaged or cut short ({error})") from None
    return items


def _read(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    with archive.open(entry) as file:
        return file.read(entry.file_size + 1)  # bounded, in case the stated size is a lie


def _is_file(entry: zipfile.ZipInfo) -> bool:
    return not entry.filename.endswith(("/", "\\")) and not stat.S_ISLNK(entry.external_attr >> 16)


def _check_size(sizes: list[int], room: int, most: int) -> None:
    if len(sizes) > most:
        raise _Refused(f"holds more than {most:,} files")
    if sum(sizes) > room:
        raise _Refused(f"unpacks to more than {room // 10**6:,} MB")


def _parts(entry: zipfile.ZipInfo) -> Parts:
    name = entry.filename
    if not entry.flag_bits & 0x800:  # many programs write UTF-8 without saying so
        with contextlib.suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    parts = tuple(part for part in re.split(r"[/\\]", name) if part not in ("", "."))
    if parts and (".." in parts or re.match(r"[/\\]|[A-Za-z]:[/\\]", name)):
        raise _Refused(f"holds a path that leads out of its folder, {name!r}")
    return parts


def _is_litter(parts: Parts) -> bool:
    return any(part.startswith(".") or part in _LITTER for part in parts)


class Unpacker:
    """Reads each attempt's files, opening students' own ZIPs while the download's allowance lasts."""

    def __init__(self, items: list[Item]) -> None:
        self._room = LARGEST_DOWNLOAD_MB * 10**6 - sum(item.size for item in items)

    def files(self, items: list[Item]) -> tuple[dict[str, bytes], list[str]]:
        """By safe relative path; and a sentence for each file that is not as the student meant it."""
        folder, notes, room = _Folder(), [], LARGEST_ATTEMPT_MB * 10**6
        for item in sorted(items, key=lambda item: item.size):
            if (room := room - item.size) < 0:
                notes.append(f"{item.path} was left out: an attempt may hold {LARGEST_ATTEMPT_MB} MB")
                continue
            content, inner = item.read(), []
            if item.path.lower().endswith(".zip"):
                try:
                    allowed = min(LARGEST_INNER_ZIP_MB * 10**6, self._room, room)
                    inner = _listed(io.BytesIO(content), allowed, MOST_FILES)
                except _Refused as refusal:
                    notes.append(f"{item.path} {refusal}, so it was not opened")
            for packed in inner:
                self._room, room = self._room - packed.size, room - packed.size
                folder.add((*item.parts[:-1], *packed.parts), packed.read())
            if not inner:
                folder.add(item.parts, content)
        return folder.files, notes


class _Folder:
    """Gives every file a path of its own, even where case is not told apart."""

    def __init__(self) -> None:
        self.files: dict[str, bytes] = {}
        # A student's file must never pass for the record of when they submitted.
        self._files, self._folders = set(RECEIPTS), set[str]()

    def add(self, parts: Parts, content: bytes) -> None:
        *folders, name = map(safe_file_name, parts)
        parents = {"/".join(folders[: depth + 1]).casefold() for depth in range(len(folders))}
        if len("/".join([*folders, name])) > _LONGEST_PATH or parents & self._files:
            folders, parents = [], set()
        path, copy = "/".join([*folders, name]), 1
        while path.casefold() in self._files or path.casefold() in self._folders:
            copy += 1
            path = "/".join([*folders, f"{copy}_{name}"])
        self._files.add(path.casefold())
        self._folders |= parents
        self.files[path] = content
