"""Saves one graded submission, in an order that a kill at any moment cannot corrupt.

The gradebook commits first and the record is written last. Until the record matches the submission, the
next run grades it again, and an export calls it not graded.
"""

import shutil
from dataclasses import replace
from pathlib import Path

from autograder.course.assignment import Assignment
from autograder.course.folder import Course
from autograder.files import write_atomically
from autograder.grading.marker import Graded
from autograder.store.attempts import parse_time
from autograder.store.graded import answers_before, autograded_path
from autograder.store.marks import MarkBook
from autograder.store.records import Record, save_record


def store(course: Course, assignment: Assignment, book: MarkBook, graded: Graded) -> Record:
    record, name = graded.record, assignment.name
    path = autograded_path(course, name, record.student)
    before = answers_before(course, name, record.student)
    if record.not_graded:
        record = replace(record, answers=before)  # manual marks wait for the next readable attempt
        book.withdraw(record.student)
        shutil.rmtree(path.parent, ignore_errors=True)
    else:
        stamp = (graded.files or {}).get("timestamp.txt", b"").decode("utf-8-sig", "replace").strip()
        timestamp = parse_time(stamp)
        if stamp and timestamp is None:
            record = replace(
                record, flags=[*record.flags, "timestamp.txt cannot be read, so lateness is unknown"]
            )
        changed = {cell for cell, digest in record.answers.items() if before.get(cell, digest) != digest}
        book.write(record.student, timestamp, record.scores, blank=graded.blank, changed=changed)
        _replace_folder(
            path.parent, (graded.files or {}) | assignment.files | {path.name: graded.notebook.encode()}
        )
    save_record(course, name, record)
    return record


def _replace_folder(folder: Path, files: dict[str, bytes]) -> None:
    if folder.exists():
        keep = {folder / name for name in files}
        needed = {parent for path in keep for parent in path.parents}
        for path in sorted(folder.rglob("*"), reverse=True):
            if path.is_dir() and path not in needed:
                path.rmdir()
            elif not path.is_dir() and path not in keep:
                path.unlink()
    for name, content in files.items():
        write_atomically(folder / name, content)
