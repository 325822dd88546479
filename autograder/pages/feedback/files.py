"""Keeps `feedback/` current: a page is written again when, and only when, what it shows has changed."""

import contextlib
import hashlib
import hmac
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from autograder.course.definitions import Definitions, load_definitions
from autograder.course.folder import Course
from autograder.files import write_atomically
from autograder.pages.feedback.page import TEMPLATE, render
from autograder.pages.templates import template_text
from autograder.policy.settings import read_policy
from autograder.repair.folder import Folder
from autograder.store.graded import autograded_path, feedback_path
from autograder.store.marks import MarkBook
from autograder.store.standings import Standing, standings_of


@dataclass(frozen=True)
class Due:
    standing: Standing
    digest: str
    solutions: str
    """The digest of the problems whose worked solutions it shows; empty if it shows none."""


def pages_due(
    course: Course, name: str, students: Sequence[str], book: MarkBook
) -> tuple[int, Iterator[Due]]:
    """How many pages are missing or stale, and each of them in turn. Removes those of work that is gone."""
    for folder in course.feedback.iterdir() if course.feedback.is_dir() else ():
        if folder.is_dir() and not (course.submitted / folder.name / name).is_dir():
            feedback_path(course, name, folder.name).unlink(missing_ok=True)
    solutions = allowed.digest() if (allowed := allowed_solutions(course, name)) else ""
    stale = [
        standing.student
        for standing in standings_of(course, book, students, verify=False)
        if _digest(standing, solutions).encode()
        not in _opening(feedback_path(course, name, standing.student))
    ]
    due = standings_of(course, book, stale, verify=False)
    return len(stale), (
        Due(each if solutions else replace(each, record=None), _digest(each, solutions), solutions)
        for each in due
    )


def allowed_solutions(course: Course, name: str) -> Definitions | None:
    """The assignment's problems, if its instructor lets feedback show how they are worked."""
    return load_definitions(course.source / name) if read_policy(course, name).show_solutions else None


@lru_cache(maxsize=1)
def _solutions(course: Course, name: str, digest: str) -> Definitions | None:
    return allowed_solutions(course, name) if digest else None


def refresh_feedback(course: Course, book: MarkBook, secret: str) -> None:
    """Brings marks and comments from the formgrader into the pages, without grading anything."""
    for page in pages_due(course, book.name, course.submitters(book.name), book)[1]:
        write_feedback(course, book.name, page, secret)


def write_feedback(course: Course, name: str, page: Due, secret: str) -> None:
    student = page.standing.student
    source, path = autograded_path(course, name, student), feedback_path(course, name, student)
    notebook = json.loads(source.read_bytes()) if source.exists() else None
    # `nbgrader release_feedback` stops at a page without these. Nobody can fetch by the stand-in's hash.
    stand_in = hmac.new(secret.encode(), f"{name}/{student}".encode(errors="replace"), "sha256").hexdigest()
    receipts = {"timestamp.txt": b"", "submission_secret.txt": stand_in.encode()}
    with contextlib.suppress(OSError):  # then the page says that the submission cannot be read
        receipts |= Folder.scan(course.submitted / student / name).receipts()
    for receipt, content in receipts.items():
        write_atomically(path.with_name(receipt), content)
    solutions = _solutions(course, name, page.solutions)
    write_atomically(path, render(name, page.standing, notebook, digest=page.digest, solutions=solutions))


def _digest(standing: Standing, solutions: str) -> str:
    entry, record = standing.entry, standing.record
    marks = (
        (sorted(entry.marks.items()), sorted(entry.comments.items()), entry.late_penalty) if entry else None
    )
    graded = (record.submission, record.scheme, record.diagnoses, record.repairs) if record else None
    shown = repr((standing.status, standing.reason, marks, graded, solutions, _template_digest()))
    return hashlib.sha256(shown.encode(errors="replace")).hexdigest()[:24]


@lru_cache(maxsize=1)
def _template_digest() -> str:
    return hashlib.sha256(template_text(TEMPLATE).encode()).hexdigest()


def _opening(path: Path) -> bytes:
    try:
        with open(path, "rb") as page:
            return page.read(120)
    except FileNotFoundError:
        return b""
