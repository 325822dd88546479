"""A submission as it was last graded: where its files are, and the work that they hold."""

import json
from pathlib import Path

from autograder.course.blueprint import Cell
from autograder.course.folder import Course
from autograder.store.answer_digests import answer_digests
from autograder.store.records import load_record


def autograded_path(course: Course, name: str, student: str) -> Path:
    return course.autograded / student / name / f"{name}.ipynb"


def feedback_path(course: Course, name: str, student: str) -> Path:
    return course.feedback / student / name / f"{name}.html"


def autograded_cells(course: Course, name: str, student: str) -> list[Cell]:
    try:
        cells = json.loads(autograded_path(course, name, student).read_bytes())["cells"]
        return [cell | {"source": "".join(cell["source"])} for cell in cells]
    except (FileNotFoundError, ValueError, KeyError, TypeError):  # marked on paper, or since removed
        return []


def answers_before(course: Course, name: str, student: str) -> dict[str, str]:
    """The work that any manual marks were given for."""
    if (record := load_record(course, name, student)) is not None:
        return record.answers
    try:  # graded by nbgrader's own steps
        return answer_digests(autograded_cells(course, name, student))
    except (OSError, ValueError, KeyError, TypeError):
        return {}
