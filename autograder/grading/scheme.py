"""All that decides a mark besides the submission itself: when it changes, the class is graded again."""

import hashlib
from dataclasses import fields
from functools import lru_cache
from pathlib import Path

import flowlib
from autograder.assignment import Assignment
from autograder.course import SETTINGS_FILE, Course, shipped_course
from autograder.errors import WorkbookError
from autograder.execution import Executor, Limits
from autograder.secret import secret_id

_AUTOGRADER = Path(__file__).parent.parent
_FLOWLIB = Path(flowlib.__file__).parent


def limits_of(course: Course) -> Limits:
    table = course.settings.get("limits", {})
    known = [limit.name for limit in fields(Limits)]
    if not isinstance(table, dict) or set(table) - set(known):
        raise WorkbookError(f"[limits] in {SETTINGS_FILE} may set only {', '.join(known)}. Remove the rest.")
    return Limits(**table)


def start_executor(course: Course) -> Executor:
    # The folders are named one by one because nbgrader lets any of them lie elsewhere.
    folders = [course.root, course.source, course.submitted, course.autograded, course.feedback, course.state]
    database = [course.database] if course.database else []
    hidden = [path.resolve() for path in (*folders, *database, shipped_course() / "source")]
    return Executor(limits_of(course), hidden)


def scheme_digest(course: Course, assignment: Assignment, secret: str) -> str:
    ingredients = [assignment.digest(), secret_id(secret), repr(limits_of(course)), _marking_code()]
    return hashlib.sha256(" ".join(ingredients).encode()).hexdigest()


@lru_cache(maxsize=1)
def _marking_code() -> str:
    """An upgrade that corrects a key or a repair must reach the marks already given."""
    total = hashlib.sha256()
    for path in marking_sources():
        total.update(path.read_bytes())
    return total.hexdigest()


def marking_sources() -> list[Path]:
    folders = [_FLOWLIB / name for name in ("marking", "personal", "physics")]
    folders += [_AUTOGRADER / name for name in ("execution", "grading", "personal", "repair")]
    return sorted(
        [_AUTOGRADER / "questions.py", *(path for folder in folders for path in folder.rglob("*.py"))]
    )
