"""Writes a new assignment, or adds a problem to one. Nothing of the instructor's is replaced."""

import json
import re
import shutil
from importlib.resources import files
from pathlib import Path
from typing import Any

import nbformat

from autograder.console import shown_path
from autograder.course.definitions import PROBLEMS_FILE, load_definitions
from autograder.course.folder import Course
from autograder.course.kinds.question import FunctionQuestion
from autograder.course.names import check_assignment_name, fault_in_problem_id
from autograder.errors import WorkbookError
from autograder.files import write_atomically
from autograder.workflows.scaffold.problems_file import with_problem
from flowlib.quantities.registry import show_unit
from flowlib.questions.problem import Problem

EXAMPLE = "example"


def start_assignment(course: Course, name: str, problem: str = EXAMPLE) -> None:
    check_assignment_name(name)
    _check_problem_id(problem)
    # On macOS and Windows, names that differ only in case are one folder.
    others = course.source.iterdir() if course.source.is_dir() else ()
    if taken := next((other for other in others if other.name.lower() == name.lower()), None):
        raise WorkbookError(
            f"{shown_path(taken)} already exists, and was left alone. Choose another name, "
            f"or add a problem to it with `workbook new {taken.name} --problem ID`."
        )
    notebook = _template_notebook(problem)
    _check_free(problem, _template_notebook(EXAMPLE).cells if problem != EXAMPLE else [], "The new notebook")
    notebook.cells[0].source = notebook.cells[0].source.replace("ASSIGNMENT", name, 1)
    folder = course.source / name
    folder.mkdir(parents=True)
    try:
        write_atomically(folder / PROBLEMS_FILE, _template(PROBLEMS_FILE, problem))
        _write(course.master(name), notebook)
    except OSError:
        shutil.rmtree(folder, ignore_errors=True)
        raise


def add_problem(course: Course, name: str, id: str) -> bool:
    """Adds its three cells to the master. Returns whether `problems.py` gained a definition too."""
    _check_problem_id(id)
    master, definitions = course.master(name), load_definitions(course.source / name)
    notebook = _read(master)
    _check_free(id, notebook.cells, shown_path(master))
    template = {cell.id: cell for cell in _template_notebook(id).cells}
    cells = [template[cell] for cell in _cell_ids(id)]
    if question := definitions.questions.get(id):
        if not isinstance(question, FunctionQuestion):
            raise WorkbookError(f"{id} is not answered by a function. Copy the cells of a question like it.")
        _fit(cells, question.problem)
    if not any("use_problems()" in cell.source for cell in notebook.cells):
        cells.insert(0, template["instructor"])
        cells[0].id = f"{id}_instructor"
    if notebook.nbformat_minor < 5:  # cells had no ids then
        for cell in cells:
            del cell["id"]
    tests = {f"{other}_test" for other in definitions.questions}
    places = [index + 1 for index, cell in enumerate(notebook.cells) if _grade_id(cell) in tests]
    place = max(places, default=len(notebook.cells))
    notebook.cells[place:place] = cells
    if not question:
        starter = _template(PROBLEMS_FILE, id)
        text = with_problem(definitions.texts[0], starter) if definitions.texts else starter
        write_atomically(definitions.path, text)
    _write(master, notebook)
    return not question


def _fit(cells: list[Any], problem: Problem) -> None:
    """Makes the template's cells those of a problem that is already defined."""
    statement, answer, test = cells
    data = ", ".join(
        f"`{name}` = {value}" if isinstance(value, int | float | str) else f"`{name}`"
        for name, value in problem.given.items()
    )
    asked = ", ".join(f"`{part.name}`" for part in problem.parts)
    statement.source = f"## {problem.title}\n\nGiven {data}, **find** {asked}."
    returned = ", and ".join(
        part.name if part.unit == "1" else f"{part.name} in {show_unit(part.unit)}" for part in problem.parts
    )
    answer.source = (
        f'def {problem.id}({", ".join(problem.given)}):\n    """Returns {returned}."""\n'
        "    ### BEGIN SOLUTION\n    raise NotImplementedError()\n    ### END SOLUTION"
    )
    test.metadata.nbgrader.points = problem.points


def _check_problem_id(id: str) -> None:
    if fault := fault_in_problem_id(id):
        raise WorkbookError(f"The problem's id, {id!r}, {fault}")


def _check_free(id: str, cells: list[Any], where: str) -> None:
    used = {name for cell in cells for name in (cell.get("id"), _grade_id(cell))}
    if taken := [name for name in _cell_ids(id) if name in used]:
        raise WorkbookError(f"{where} already has a cell {taken[0]}. Nothing was changed: choose another id.")


def _cell_ids(id: str) -> list[str]:
    return [f"{id}_statement", id, f"{id}_test"]


def _grade_id(cell: Any) -> str | None:
    return cell.metadata.get("nbgrader", {}).get("grade_id")


def _template(file: str, problem: str) -> str:
    text = files(__package__).joinpath("template", file).read_text(encoding="utf-8")
    return re.sub(rf"\b{EXAMPLE}(?=\b|_)", problem, text)


def _template_notebook(problem: str) -> Any:
    return nbformat.v4.to_notebook_json(json.loads(_template("master.ipynb", problem)))


def _read(path: Path) -> Any:
    try:
        return nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
    except Exception as error:  # nbformat raises many kinds
        raise WorkbookError(f"{path} is not a readable notebook. Mend it, or restore it.") from error


def _write(path: Path, notebook: Any) -> None:
    write_atomically(path, nbformat.writes(notebook) + "\n")
