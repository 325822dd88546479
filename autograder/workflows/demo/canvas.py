"""The two files that Canvas would give an instructor for the synthetic class."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path

from autograder.archives import dated_zip
from autograder.files import write_atomically
from autograder.workflows.demo.students import ASSIGNMENT, Notebook, Student

LATE = "s009"
ABSENT = "s021"
_FIRST_USER, _FIRST_ATTACHMENT, _COLUMN = 48000, 9917000, 55021


def write_download(path: Path, students: Sequence[Student], release: Notebook) -> None:
    files = {}
    for number, student in enumerate(students, 1):
        sender = f"{student.id}synthetic{'_LATE' if student.id == LATE else ''}_{_FIRST_USER + number}"
        for name, content in student.files(release).items():
            files[f"{sender}_{_FIRST_ATTACHMENT + number}_{name}"] = content
    write_atomically(path, dated_zip(files))


def write_roster(path: Path, students: Sequence[Student], points: float) -> None:
    """It lists one more student, who handed in nothing."""
    table = io.StringIO()
    rows = csv.writer(table)
    rows.writerow(["Student", "ID", "SIS User ID", "SIS Login ID", "Section", f"{ASSIGNMENT} ({_COLUMN})"])
    rows.writerow(["    Points Possible", "", "", "", "", f"{points:.2f}"])
    for number, login in enumerate([*(student.id for student in students), ABSENT], 1):
        rows.writerow(
            [f"{login.upper()}, Synthetic", _FIRST_USER + number, "", login, "Synthetic section", ""]
        )
    write_atomically(path, table.getvalue())
