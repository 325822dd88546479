"""Opens the gradebook, creating it whole or not at all."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

from nbgrader.api import Grade, Gradebook, InvalidEntry
from sqlalchemy import URL, select
from sqlalchemy.exc import DBAPIError

from autograder.course.folder import Course
from autograder.course.nbgrader_settings import put_scripts_on_path
from autograder.errors import WorkbookError


@contextlib.contextmanager
def open_gradebook(course: Course) -> Iterator[Gradebook]:
    put_scripts_on_path()
    path = course.database
    try:
        if path is not None and not (path.exists() and path.stat().st_size):
            with course.locked():
                _create(course, path)
        with Gradebook(_url(path) if path else course.db_url, course.id) as gradebook:
            yield gradebook
    except (DBAPIError, InvalidEntry) as error:
        cause = str(getattr(error, "orig", error)).splitlines()[0]
        if "full" in cause or "I/O" in cause:
            remedy = "The disk is full or failing. Earlier marks are safe: free some space, and run it again."
        elif "locked" in cause:
            remedy = "Close the program that holds it, and run the command again."
        else:
            remedy = (
                "Check its permissions, restore it from a backup, or if it is old, run `nbgrader db upgrade`."
            )
        raise WorkbookError(f"The gradebook {path or ''} cannot be used ({cause}). {remedy}") from error


def _url(path: Path) -> URL:
    """Not text, in which a path's % or ? would be misread. The formgrader may be writing too, so it waits."""
    return URL.create("sqlite", database=str(path), query={"timeout": "60"})


def _create(course: Course, path: Path) -> None:
    if path.exists() and path.stat().st_size:
        return
    draft = path.with_name(f"{path.name}.part")
    for leftover in (draft, Path(f"{draft}-journal")):
        leftover.unlink(missing_ok=True)
    Gradebook(_url(draft), course.id).close()
    os.replace(draft, path)


def holds_marks(course: Course) -> bool:
    if any((course.state / "records").glob("*/*.json")):
        return True
    path = course.database
    if path is not None and not path.exists():
        return False
    with open_gradebook(course) as gradebook:
        return (
            gradebook.db.execute(select(Grade.id).where(Grade.auto_score.is_not(None)).limit(1)).first()
            is not None
        )
