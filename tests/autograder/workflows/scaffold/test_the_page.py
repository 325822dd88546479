"""Follows docs/authoring.md, with the commands, code and results that its blocks hold."""

import dataclasses
import re
import shlex
import shutil

import nbformat
import pytest

from autograder import Mistake, Part, Problem
from autograder.course.assignment import load_assignment
from autograder.grading.marker import Marker
from autograder.grading.scheme import start_executor
from autograder.repair.folder import Folder
from flowlib import check
from tests.support.authoring import cell, command, editing, empty_course, nbgrader_cell
from tests.support.courses import answered, released, solved, submit
from tests.support.keys import ROOT

PAGE = (ROOT / "docs/authoring.md").read_text(encoding="utf-8")
(
    NEW,
    DEFINITION,
    ADD,
    STATEMENT,
    ANSWER,
    BUILD,
    BUILT,
    HANDED_IN,
    TOLD,
    BORROWING,
    PLAIN_TEST,
    PROMPT,
) = re.findall(r"^```\w+\n(.*?)\n```", PAGE, re.DOTALL | re.MULTILINE)
NAME = "hw6_heat"


def run(course, line):
    return command(course, *shlex.split(line.removeprefix("workbook ")))


def graded(course, name, notebook):
    folder = submit(course, "s001", name, notebook).parent
    with start_executor(course) as executor:
        marker = Marker(load_assignment(course, name), executor, "a test's secret")
        return marker.grade_folder("s001", Folder.scan(folder)).record


@pytest.fixture(scope="module")
def followed(tmp_path_factory):
    course = empty_course(tmp_path_factory.mktemp("course"))
    run(course, NEW)
    (course.source / NAME / "problems.py").write_text(DEFINITION, encoding="utf-8")
    run(course, ADD)
    with editing(course, NAME) as cells:
        cells[:] = [cell for cell in cells if not cell.id.startswith(("example", "explanation"))]
        cell(cells, "wall_statement").source, cell(cells, "wall").source = STATEMENT, ANSWER
    return course, run(course, BUILD)


def test_the_build_says_what_the_page_shows(followed):
    assert followed[1].replace("\\", "/").splitlines() == BUILT.splitlines()


def test_the_students_mark_feedback_and_self_check_are_as_the_page_says(followed, monkeypatch, capsys):
    course, _ = followed
    record = graded(course, NAME, answered(released(NAME, course.root), wall=HANDED_IN))
    assert record.scores == {"wall_test": 3}
    assert record.diagnoses["wall"].lines() == TOLD.splitlines()

    monkeypatch.chdir(course.release / NAME)
    exec(HANDED_IN, student := {})
    check(student["wall"])
    assert [line.strip() for line in capsys.readouterr().out.splitlines()[1:]] == TOLD.splitlines()


def test_a_borrowed_problem_a_plain_test_and_a_written_question_work_as_shown(followed, tmp_path):
    course = empty_course(tmp_path)
    shutil.copytree(followed[0].source / NAME, course.source / NAME)
    run(course, "new exam --problem wall")
    (course.source / "exam/problems.py").write_text(BORROWING, encoding="utf-8")
    with editing(course, "exam") as cells:
        cell(cells, "wall").source, cell(cells, "explanation_prompt").source = ANSWER, PROMPT
        cells.append(nbgrader_cell("code", "signs", PLAIN_TEST, grade=True, locked=True, points=1))
        cells.append(nbformat.v4.new_markdown_cell("Too easy?", metadata={"tags": ["instructor-only"]}))
    assert "1 problem verified, 13 points" in run(course, "build exam")

    text = "\n".join(cell["source"] for cell in released("exam", course.root)["cells"])
    assert "double glazing" in text
    assert not re.search("still air|< 0|Too easy", text)
    mistaken = solved("exam", course.root, wall=HANDED_IN)
    assert graded(course, "exam", mistaken).scores == {"wall_test": 6.25, "signs": 1, "explanation": None}


@pytest.mark.parametrize("kind", [Problem, Part, Mistake])
def test_the_reference_lists_every_field(kind):
    table = PAGE.split(f"### `{kind.__name__}`\n\n")[1].split("\n\n")[0]
    assert re.findall(r"^\| `(\w+)`", table, re.MULTILINE) == [f.name for f in dataclasses.fields(kind)]
