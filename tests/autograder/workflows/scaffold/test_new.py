import ast
import shutil

import nbformat
import pytest

from autograder.course.assignment import load_assignment
from autograder.course.definitions import load_definitions
from tests.support.authoring import cell, command, editing, empty_course, snapshot
from tests.support.keys import ROOT

ONE = 'Problem(id="mine", title="Mine", given={"x": 2.0}, vary={"x": (1, 3)}, solve=lambda x: x, parts=[Part("y", "m")])'
IMPORTS = "from autograder import Mistake, Part, Problem\n"


@pytest.fixture
def course(tmp_path):
    course = empty_course(tmp_path / "my course")
    command(course, "new", "hw6")
    return course


def ids(course, name="hw6"):
    return list(load_definitions(course.source / name).questions)


def test_a_new_assignment_with_an_added_problem_builds_as_it_stands(course):
    command(course, "new", "hw6", "--problem", "second")
    nbformat.validate(nbformat.read(course.master("hw6"), 4))
    assert "hw6: 2 problems verified, 10 points" in command(course, "build", "hw6")
    slots = load_assignment(course, "hw6").blueprint.slots
    assert slots[0].released.startswith("# hw6\n")
    assert [slot.grade_id for slot in slots if slot.points] == ["example_test", "second_test", "explanation"]


@pytest.mark.parametrize(
    "name",
    ["", ".", "../out", "a/b", "a\\b", ".hidden", "hw 7", "hw+7", "hw7\n", "é", "NUL", "feedback", "x" * 61],
)
def test_an_unsafe_name_is_refused_and_nothing_is_written(course, tmp_path, name):
    before = snapshot(tmp_path)
    assert "name" in command(course, "new", name, status=1)
    assert snapshot(tmp_path) == before


@pytest.mark.parametrize("name", ["hw6", "HW6"])
def test_an_existing_assignment_is_never_replaced(course, name):
    (course.source / "hw6/problems.py").write_text("# mine", encoding="utf-8")
    before = snapshot(course.source)
    assert "already exists" in command(course, "new", name, status=1)
    assert snapshot(course.source) == before


@pytest.mark.parametrize("name", ["hw6", "hw7"])
@pytest.mark.parametrize("id", ["", "7up", "a-b", "lambda", "check", "Δp", "setup", "explanation", "x" * 51])
def test_an_unusable_or_taken_id_is_refused_and_nothing_is_written(course, name, id):
    before = snapshot(course.source)
    assert " id" in command(course, "new", name, "--problem", id, status=1)
    assert snapshot(course.source) == before


def test_a_problem_is_not_added_twice(course):
    assert "already has a cell" in command(course, "new", "hw6", "--problem", "example", status=1)


def test_a_defined_problem_gets_cells_that_fit_it(course):
    path = course.source / "hw6/problems.py"
    path.write_text(text := f"{IMPORTS}PROBLEMS = [{ONE}]", encoding="utf-8")
    command(course, "new", "hw6", "--problem", "mine")
    assert path.read_text(encoding="utf-8") == text
    with editing(course, "hw6") as cells:
        assert cell(cells, "mine_statement").source == "## Mine\n\nGiven `x` = 2, **find** `y`."
        assert cell(cells, "mine").source.startswith('def mine(x):\n    """Returns y (in m)."""')


@pytest.mark.parametrize(
    "text",
    [
        f"{IMPORTS}PROBLEMS = [\n    {ONE},  # café\n]\n",
        f"{IMPORTS}PROBLEMS = [\n    {ONE}\n]",
        f"{IMPORTS}PROBLEMS = ({ONE},)\n",
        f"{IMPORTS}PROBLEMS = []\nPROBLEMS.append({ONE})\n",
        f"from autograder import Part, Problem\nPROBLEMS = [\n    {ONE},\n]\n",
        f"\ufeff{IMPORTS}PROBLEMS = [\n    {ONE},\n]\n".replace("\n", "\r\n"),
    ],
)
def test_a_definition_is_added_however_the_list_is_written(course, text):
    path = course.source / "hw6/problems.py"
    path.write_bytes(text.encode())
    command(course, "new", "hw6", "--problem", "second")
    assert ids(course) == ["mine", "second"]
    after = iter(path.read_bytes().decode().split("\n"))
    assert all(line in after for line in text.rstrip("\n").split("\n")), "every line is kept, in order"


def test_a_shipped_assignment_keeps_all_that_it_had(course):
    shutil.copytree(ROOT / "problems", course.bank)
    shutil.copytree(ROOT / "source/hw4_weirs", course.source / "hw4_weirs")
    before = nbformat.read(course.master("hw4_weirs"), 4)
    command(course, "new", "hw4_weirs", "--problem", "extra")
    after = nbformat.read(course.master("hw4_weirs"), 4)
    assert [cell for cell in after.cells if not cell.id.startswith("extra")] == before.cells
    assert ids(course, "hw4_weirs") == ["p7_6", "p7_7", "p7_8", "p7_9", "extra"]


def test_an_old_plain_notebook_gains_all_that_a_problem_needs(course):
    (course.source / "hw6/problems.py").unlink()
    old = '{"cells": [], "metadata": {}, "nbformat": 4, "nbformat_minor": 2}'
    course.master("hw6").write_text(old, encoding="utf-8")
    command(course, "new", "hw6", "--problem", "first")
    nbformat.validate(notebook := nbformat.read(course.master("hw6"), 4))
    assert "use_problems()" in notebook.cells[0].source
    assert ast.parse(notebook.cells[2].source).body[0].name == "first"
    assert load_assignment(course, "hw6").blueprint.max_score == 4


@pytest.mark.parametrize("broken", ["hw6.ipynb", "problems.py"])
def test_a_broken_file_is_named_and_left_alone(course, broken):
    (course.source / "hw6" / broken).write_text("{[", encoding="utf-8")
    before = snapshot(course.source)
    assert broken in command(course, "new", "hw6", "--problem", "second", status=1)
    assert snapshot(course.source) == before
