"""Makes the gradebook's list of an assignment's cells match its master, even after marking has begun."""

import json
from typing import Any

from nbgrader import api

from autograder.course.blueprint import Blueprint
from autograder.errors import WorkbookError

Rows = dict[tuple[type, str], dict[str, Any]]


def register(gradebook: api.Gradebook, blueprint: Blueprint) -> None:
    """One transaction, and no write at all when nothing differs."""
    db, name = gradebook.db, blueprint.name
    assignment = db.query(api.Assignment).filter_by(name=name).one_or_none()
    if assignment is None:
        assignment = api.Assignment(name=name, course_id=gradebook.course_id)
        db.add(assignment)
    notebook = next((notebook for notebook in assignment.notebooks if notebook.name == name), None)
    if notebook is None:
        notebook = api.Notebook(name=name, assignment=assignment)
        db.add(notebook)
    notebook.kernelspec = json.dumps(blueprint.kernelspec)

    wanted = _rows(blueprint)
    existing = [*notebook.grade_cells, *notebook.solution_cells, *notebook.task_cells, *notebook.source_cells]
    for row in existing:
        if (values := wanted.pop((type(row), row.name), None)) is None:
            _remove(gradebook, row, name)
        for column, value in (values or {}).items():
            setattr(row, column, value)
    for (kind, cell), values in wanted.items():
        db.add(kind(name=cell, notebook=notebook, **values))
    db.commit()


def _rows(blueprint: Blueprint) -> Rows:
    rows: Rows = {}
    for slot in blueprint.slots:
        if slot.role == "plain":
            continue
        cell_type = slot.cell["cell_type"]
        if slot.points is not None:
            kind = api.TaskCell if slot.role == "task" else api.GradeCell
            rows[kind, slot.grade_id] = {"max_score": slot.points, "cell_type": cell_type}
        if slot.role in ("answer", "written"):
            rows[api.SolutionCell, slot.grade_id] = {}
        rows[api.SourceCell, slot.grade_id] = {
            "cell_type": cell_type,
            "locked": slot.role not in ("answer", "written"),
            "source": slot.cell["source"],
            "checksum": slot.cell["metadata"]["nbgrader"].get("checksum"),
        }
    return rows


def _remove(gradebook: api.Gradebook, row: Any, assignment: str) -> None:
    db = gradebook.db
    grades = db.query(api.Grade).filter_by(cell_id=row.id)
    comments = db.query(api.Comment).filter_by(cell_id=row.id)
    by_hand = grades.filter(api.Grade.manual_score.is_not(None) | api.Grade.extra_credit.is_not(None)).count()
    if by_hand or comments.filter(api.Comment.manual_comment != "").count():
        message = (
            f"The cell {row.name} is gone from the master of {assignment}, but has manual marks or comments. "
            "Put it back (with 0 points, if it should not count), or clear them in the formgrader first."
        )
        db.rollback()
        raise WorkbookError(message)
    grades.delete()
    comments.delete()
    db.delete(row)
