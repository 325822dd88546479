"""What the instructor reads when grading ends."""

import csv
import io
from collections import Counter

from rich import box
from rich.table import Table

from autograder.console import console, safe, say, say_folded, say_list, shown_path
from autograder.course.folder import Course, is_storable
from autograder.files import write_atomically
from autograder.formula_guard import as_text
from autograder.store.gradebook import open_gradebook
from autograder.store.mark_changes import Change, list_path, told, untold
from autograder.store.marks import MarkBook
from autograder.store.standings import Standing, class_flags, standings_of
from autograder.workflows.class_run import Run

LARGEST_TABLE = 60
MOST_CHANGES = 30


def print_summary(course: Course, run: Run) -> None:
    name, students = run.assignment.name, course.submitters(run.assignment.name)
    cells = [slot.grade_id for slot in run.assignment.blueprint.slots if slot.points is not None]
    table = _table(cells, run.assignment.blueprint.max_score) if len(students) <= LARGEST_TABLE else None
    statuses: Counter[str] = Counter()
    repairs, flags, ungraded, typed, fresh = [], [], [], {}, set(run.graded)
    with open_gradebook(course) as gradebook:
        book, present = MarkBook(gradebook, name), set(students)
        for standing in standings_of(course, book, sorted(present.union(book.students())), verify=False):
            student, record = standing.student, standing.record
            if student not in present and standing.status != "not graded":
                continue
            statuses[standing.status] += 1
            if table is not None:
                table.add_row(*_row(standing, cells))
            if standing.status == "not graded":
                ungraded.append(f"{student}: {standing.explanation}")
            flags += [f"{student}: {flag}" for flag in standing.flags]
            if record is not None and student in fresh:
                repairs += [f"{student}: {repair}" for repair in record.repairs]
            if record is not None and record.variables:
                typed[student] = record.variables
    across = class_flags(run.assignment.definitions, typed)
    flags += [f"{student}: {flag}" for student, raised in across.items() for flag in raised]

    if table is not None:
        console().print(table)
    say_list("Repaired", repairs, "")
    _tell_changes(course, name)
    say_list("To review (a flag never changes a mark)", flags, "yellow")
    say_list("Due dates and overrides", run.policy_notes, "yellow")
    say_list("Not graded (never exported as 0)", ungraded, "red")
    say_list("Not in a folder that is graded", _strays(course, name, present), "red")
    say_list("Not confined on this machine", run.unconfined, "yellow")
    counts = ", ".join(f"{count} {status}" for status, count in statuses.most_common())
    say_folded(f"{name}: {len(run.graded)} marked now, {run.unchanged} unchanged. In all: {counts}.", "bold")
    say(f"Feedback: {shown_path(course.feedback / '<student>' / name / f'{name}.html')}")


def _tell_changes(course: Course, name: str) -> None:
    with course.locked(), open_gradebook(course) as gradebook:
        if changes := untold(course, MarkBook(gradebook, name)):
            text, path = io.StringIO(), list_path(course, name)
            rows = ((as_text(student), *rest) for student, *rest in changes)
            csv.writer(text).writerows([Change._fields, *rows])
            write_atomically(path, text.getvalue())
            lines = [str(change) for change in changes[:MOST_CHANGES]]
            lines += [f"and {len(changes) - MOST_CHANGES} more"] if len(changes) > MOST_CHANGES else []
            say_list(f"Marks that changed (all are in {shown_path(path)})", lines, "yellow")
        told(course, name)


def _table(cells: list[str], max_score: float) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    table.add_column("Student", overflow="fold")
    for cell in cells:
        table.add_column(_heading(cell.removesuffix("_test")), justify="right", no_wrap=True)
    table.add_column(f"of {max_score:g}", justify="right", no_wrap=True, style="bold")
    table.add_column("Diagnosis")
    return table


def _heading(name: str) -> str:
    return name if len(name) <= 7 else f"{name[:6]}…"


def _row(standing: Standing, cells: list[str]) -> list:
    if standing.entry is None or standing.score_so_far is None:
        return [safe(standing.student), *[""] * len(cells), "", safe(standing.status, "red")]
    marks = [standing.entry.marks[cell].score for cell in cells]
    diagnoses = standing.record.diagnoses.values() if standing.record else ()
    remarks = dict.fromkeys(
        remark
        for diagnosis in diagnoses
        if diagnosis.status != "right"
        for remark in [finding.name for finding in diagnosis.findings] or [diagnosis.status]
    )
    total = f"{round(standing.score_so_far, 2):g}{'' if standing.status == 'graded' else '+?'}"
    shown = ["?" if score is None else f"{round(score, 2):g}" for score in marks]
    return [safe(standing.student), *shown, total, safe("; ".join(remarks))]


def _strays(course: Course, name: str, students: set[str]) -> list[str]:
    """Notebooks that look like this assignment's, from someone who would otherwise count as not submitting."""
    lines, known = [], course.assignment_names()
    for folder in sorted(folder for folder in course.submitted.iterdir() if folder.name not in students):
        if (folder / name).is_dir() and not is_storable(folder.name):
            lines.append(f"{shown_path(folder)}: rename it, as its name is not UTF-8")
        for path in sorted(folder.iterdir()) if folder.is_dir() else [folder]:
            if name.lower() in path.name.lower() and path.name not in known:
                lines.append(
                    f"{shown_path(path)}: move it into {shown_path(course.submitted / '<student>' / name)}"
                )
    return lines
