"""Keeps `feedback/` current: a page is written again when, and only when, what it shows has changed."""

import contextlib
import hashlib
import hmac
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from autograder.course.folder import Course
from autograder.files import write_atomically
from autograder.pages.feedback.page import TEMPLATE, render
from autograder.pages.templates import template_text
from autograder.repair.folder import Folder
from autograder.store.graded import autograded_path, feedback_path
from autograder.store.marks import MarkBook
from autograder.store.standings import Standing, standings_of


@dataclass(frozen=True)
class Due:
    standing: Standing
    digest: str


def pages_due(
    course: Course, name: str, students: Sequence[str], book: MarkBook
) -> tuple[int, Iterator[Due]]:
    """How many pages are missing or stale, and each of them in turn."""
    stale = [
        standing.student
        for standing in standings_of(course, book, students, verify=False)
        if _digest(standing).encode() not in _opening(feedback_path(course, name, standing.student))
    ]
    due = standings_of(course, book, stale, verify=False)
    return len(stale), (Due(replace(standing, record=None), _digest(standing)) for standing in due)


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
    write_atomically(path, render(name, page.standing, notebook, digest=page.digest))


def _digest(standing: Standing) -> str:
    entry, record = standing.entry, standing.record
    marks = (
        (sorted(entry.marks.items()), sorted(entry.comments.items()), entry.late_penalty) if entry else None
    )
    graded = (record.submission, record.scheme, record.diagnoses, record.repairs) if record else None
    shown = repr((standing.status, standing.reason, marks, graded, _template_digest()))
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
