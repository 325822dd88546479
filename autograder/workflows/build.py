"""Builds one assignment: vets it, tries the master and the blank release on the grader, writes `release/`."""

import json
from pathlib import Path

import nbformat

from autograder.course.assignment import Assignment, load_assignment, prepare
from autograder.course.definitions import blaming
from autograder.course.folder import Course
from autograder.course.kinds.question import MASTER
from autograder.course.release_steps import INSTRUCTOR_TAG
from autograder.errors import WorkbookError
from autograder.execution import Executor
from autograder.files import write_atomically
from autograder.grading.marker import Marker
from autograder.repair.arrangement import arrange
from autograder.repair.notebook_file import read_notebook
from autograder.store.records import Record
from autograder.workflows.release_checks import proofread


def build(course: Course, name: str, executor: Executor) -> tuple[Assignment, dict[str, bytes]]:
    """The assignment, and the files of its release."""
    assignment = load_assignment(course, name)
    for question in assignment.definitions.questions.values():
        with blaming(assignment.definitions.path, question.id):
            question.vet()
    proofread(course.master(name), assignment)
    files = release_files(course, assignment)
    marker = Marker(assignment, executor, MASTER)
    try_master(course, marker)
    blank = _grade(marker, files[f"{assignment.name}.ipynb"])
    if earned := [cell for cell, score in blank.scores.items() if score and cell[:-5] in blank.diagnoses]:
        raise WorkbookError(
            f"{course.master(name)}: the untouched release earns points in {', '.join(earned)}. "
            "Put the answer between ### BEGIN SOLUTION and ### END SOLUTION."
        )
    return assignment, files


def release_files(course: Course, assignment: Assignment) -> dict[str, bytes]:
    _, notebook = prepare(course, assignment.name, assignment.definitions, carry_data=True)
    return assignment.files | {f"{assignment.name}.ipynb": (nbformat.writes(notebook) + "\n").encode()}


def stale_files(folder: Path, files: dict[str, bytes]) -> list[str]:
    """What differs between a release folder and what it should hold."""
    present = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*") if path.is_file()}
    present = {name: path for name, path in present.items() if ".ipynb_checkpoints" not in name}
    same = {name for name in present.keys() & files.keys() if _same(present[name].read_bytes(), files[name])}
    return sorted((present.keys() | files.keys()) - same)


def write_release(folder: Path, files: dict[str, bytes]) -> bool:
    """Returns whether anything changed."""
    stale = stale_files(folder, files)
    for name in stale:
        if name in files:
            write_atomically(folder / name, files[name])
        else:
            (folder / name).unlink()
    return bool(stale)


def _same(first: bytes, second: bytes) -> bool:
    return first.replace(b"\r\n", b"\n") == second.replace(b"\r\n", b"\n")  # git may change line ends


def try_master(course: Course, marker: Marker) -> Record:
    path = course.master(marker.assignment.name)
    master = json.loads(path.read_bytes())
    master["cells"] = [
        cell for cell in master["cells"] if INSTRUCTOR_TAG not in cell["metadata"].get("tags", ())
    ]
    record = _grade(marker, json.dumps(master).encode())
    if record.not_graded:
        raise WorkbookError(f"{path} cannot be graded. {record.not_graded}")
    for slot in marker.assignment.blueprint.slots:
        if slot.role == "test" and slot.is_code and record.scores[slot.grade_id] != slot.points:
            diagnosis = record.diagnoses.get(slot.name)
            why = " ".join(diagnosis.lines()) if diagnosis else "Run the notebook to see why."
            raise WorkbookError(
                f"{path}, problem {slot.name or slot.grade_id}: the master's own answer does not earn full marks. {why}"
            )
    return record


def _grade(marker: Marker, notebook: bytes) -> Record:
    repaired = arrange(read_notebook(notebook, ""), marker.assignment.blueprint)
    return marker.grade_notebook(Record(MASTER, "", ""), repaired, {}).record
