"""Each fault of a hand-typed problem is reported by `workbook build`, with its file and its problem."""

import contextlib

import pytest

from autograder.execution import Executor, Limits
from tests.support.authoring import cell, command, editing, empty_course

TYPED_BY_HAND = '''\
"""This assignment's problems, each defined once. This file never reaches students."""

from autograder import Mistake, Part, Problem

PROBLEMS = [
    Problem(
        id="example",  # the name of the student's function, and of its cell
        title="Kinetic energy",
        points=4,
        tolerance=0.005,  # an answer counts within 0.5% of the key
        credit=0.5,  # the share that a listed mistake keeps
        given={"m": 1200.0, "v": 25.0},  # the data in the statement
        vary={"m": (800.0, 2000.0), "v": (10.0, 35.0)},  # the ranges of the hidden variants
        solve=lambda m, v: m * v**2 / 2,
        parts=[Part("E", "J")],
        mistakes=[
            Mistake("the half left out", "The work to reach a speed v is ½ m v².", lambda m, v: m * v**2),
            Mistake("speed not squared", "Energy goes as the square of the speed.", lambda m, v: m * v / 2),
        ],
    ),
]
'''
ANSWER = "def example(m, v):\n    ### BEGIN SOLUTION\n    return m * v**2 / 2\n    ### END SOLUTION"
SOLVE = "solve=lambda m, v: m * v**2 / 2,"
VARY = '"v": (10.0, 35.0)'
PART = 'Part("E", "J")'
MISTAKE = "lambda m, v: m * v / 2"
IN_THE_DEFINITION = [
    ("tolerance=", "tolerence=", "Did you mean 'tolerance'?"),
    (PART, 'Part("E", "J", colour=1)', "It takes name, unit,"),
    (PART, 'Prat("E", "J")', "NameError"),
    ("points=4,", "points=4 4,", "SyntaxError"),
    (SOLVE, "", "Give it `steps`, or a function as `solve`"),
    ("points=4", 'points="4"', "`points` must be a number"),
    ("tolerance=0.005", "tolerance=5", "`tolerance` is a fraction"),
    ("credit=0.5", "credit=50", "`credit` is 50"),
    ('title="Kinetic energy"', "title=None", "`title` must be text"),
    ('"m": 1200.0', '"m": None', "the given m must be a finite number"),
    ('"m": 1200.0', '"m": 1200.0, "lambda": 1.0', "cannot be a function's argument"),
    (VARY, '"V": (10.0, 35.0)', "`vary` has V, which is no given"),
    (VARY, '"v": (35.0, 10.0)', "must be (low, high)"),
    (VARY, '"v": lambda: 10 + __import__("random").random()', "other variants each time"),
    (VARY, '"v": lambda m: m.speed', "AttributeError"),
    ('"m": (800.0, 2000.0)', '"m": (-800.0, 2000.0)', "a variant is unphysical: E is not positive"),
    (SOLVE, "solve=lambda m, v: m * (v - 20) ** 0.5,", "a variant is unphysical"),
    (SOLVE, "solve=lambda m, v: m / (v - 25),", "on the stated data, the solution raises ZeroDivisionError"),
    (SOLVE, "solve=lambda m, v: m * 9.0**v,", "ill conditioned"),
    (SOLVE, "solve=lambda m, speed: m,", "`solve` takes 'speed', but can take only m, v"),
    (SOLVE, "solve=lambda m, v: m * V,", "NameError"),
    (SOLVE, "solve=lambda m, v: None,", "`solve` returns nothing"),
    (SOLVE, "solve=lambda m, v: (m, v),", "returns 2 value(s), but `parts` lists E"),
    (SOLVE, 'solve=lambda m, v: f"{m} J",', "as a plain number"),
    (SOLVE, "solve=lambda m, v: 7.0,", "the same answer on every variant"),
    (SOLVE, f"{SOLVE} require=lambda v: v > 99,", "no variant meets `require`"),
    (PART, 'Part("E", "joles")', "the unit of E"),
    (PART, 'Part("E", "J", within=5)', "the `within` of E"),
    (PART, 'Part("E", "J", printed=380000)', "E is printed as 380000"),
    (PART, 'Part("E", "J", follows=lambda m: m)', "must take an earlier part"),
    (
        MISTAKE,
        "lambda m, v: m * v**2 / 2.002",
        "do not separate the mistake 'speed not squared' from the key",
    ),
    (
        MISTAKE,
        "lambda m, v: m * v**2 / (2 if v < 34.2 else 3)",
        "seldom separate the mistake 'speed not squared'",
    ),
    (MISTAKE, "lambda m, v: v**2 * m", "'speed not squared' from 'the half left out'"),
    (MISTAKE, "lambda m, v: (-m) ** 0.5", "has no real value on most variants"),
    (MISTAKE, "lambda m, v: m * speed", "the mistake 'speed not squared' fails"),
    ('"Energy goes as the square of the speed."', '""', "lacks its name or its advice"),
    ("    ),\n]", "    ),\n] * 2", "two problems have this id"),
    ('id="example"', 'id="example2"', "needs an autograded-answer cell with the id example2"),
]
IN_THE_MASTER = [
    ("example", "/ 2", "/ 3", "hw6.ipynb, problem example: the master's own answer does not earn full marks"),
    ("example", "(m, v)", "(mass, v)", "hw6.ipynb, problem example: the master's own answer"),
    (
        "example",
        "    ### BEGIN SOLUTION\n    return m * v**2 / 2\n    ### END SOLUTION",
        "    return m * v**2 / 2",
        "hw6.ipynb, problem example: students would not get the line `def example(m, v):`",
    ),
    (
        "example",
        "    ### BEGIN",
        "    return m * v**2 / 2\n    ### BEGIN",
        "hw6.ipynb: the untouched release earns points in example_test",
    ),
    ("example", "    ### END SOLUTION", "", "hw6.ipynb cannot be released"),
    (
        "example_test",
        'hidden_test("example")',
        "",
        "problems.py, problem example: the cell example_test must end with",
    ),
    (
        "example_test",
        "check(example)",
        "assert example(2, 1) == 1",
        "problems.py, problem example: an `assert`",
    ),
    (
        "example_test",
        "check(example)",
        "check(example",
        "problems.py, problem example: the cell example_test is not valid Python",
    ),
    (
        "example_test",
        "HIDDEN TESTS",
        "hidden tests",
        "hw6.ipynb, problem example: `### BEGIN hidden tests` is not a marker",
    ),
    (
        "example_test",
        "HIDDEN TESTS",
        "GRADING",
        "hw6.ipynb, problem example: put `hidden_test` and its import between",
    ),
    (
        "explanation_prompt",
        "MARK SCHEME",
        "MARKING SCHEME",
        "hw6.ipynb, cell explanation_prompt: `=== BEGIN MARKING",
    ),
    (
        "example_statement",
        "A car",
        "![A car](figures/car.svg)",
        "hw6.ipynb, cell example_statement: the image figures/car.svg",
    ),
    ("setup", "import math", "import autograder", "hw6.ipynb, cell setup: students do not have `autograder`"),
]


@pytest.fixture(scope="module")
def executor():
    with Executor(Limits(), []) as executor:
        yield executor


@pytest.fixture
def course(tmp_path, executor, monkeypatch):
    monkeypatch.setattr(
        "autograder.grading.scheme.start_executor", lambda _: contextlib.nullcontext(executor)
    )
    course = empty_course(tmp_path)
    command(course, "new", "hw6")
    (course.source / "hw6/problems.py").write_text(TYPED_BY_HAND, encoding="utf-8")
    with editing(course, "hw6") as cells:
        cell(cells, "example").source = ANSWER
        for each in cells:
            each.metadata.pop("flow_workbook", None)
    return course


def refusal(course):
    said = command(course, "build", "hw6", status=1)
    assert len(said.splitlines()) == 1
    assert not course.release.exists()
    return said


def changed(text, old, new):
    assert old in text
    return text.replace(old, new)


@pytest.mark.parametrize(("old", "new", "said"), IN_THE_DEFINITION)
def test_a_fault_in_a_definition(course, old, new, said):
    path = course.source / "hw6/problems.py"
    path.write_text(changed(path.read_text(encoding="utf-8"), old, new), encoding="utf-8")
    message = refusal(course)
    assert message.startswith(f"workbook build: {path}, ")
    assert ", problem example" in message
    assert said in message


@pytest.mark.parametrize(("id", "old", "new", "said"), IN_THE_MASTER)
def test_a_fault_in_the_master(course, id, old, new, said):
    with editing(course, "hw6") as cells:
        cell(cells, id).source = changed(cell(cells, id).source, old, new)
    assert said in refusal(course)


@pytest.mark.parametrize("id", ["example", "example_test"])
def test_a_missing_cell(course, id):
    with editing(course, "hw6") as cells:
        cells.remove(cell(cells, id))
    message = refusal(course)
    assert "problems.py, problem example: the notebook needs" in message
    assert f"cell with the id {id}" in message


@pytest.mark.parametrize(
    ("addition", "said"),
    [
        ("PROBLEMS = []", "problems.py, problem example: the notebook tests it, but it is not in PROBLEMS"),
        ("del PROBLEMS", "problems.py must set PROBLEMS"),
        ("def helper():\n    return 1 / 0\nhelper()", "problems.py, line 23: ZeroDivisionError"),
        ("from autograder import problems_of\nproblems_of('hw9')", "is missing or empty"),
        ("from autograder import problems_of\nproblems_of('hw6')", "borrows from itself"),
    ],
)
def test_a_fault_outside_any_definition_blames_no_innocent_problem(course, addition, said):
    with open(course.source / "hw6/problems.py", "a", encoding="utf-8") as file:
        file.write(addition)
    assert said in refusal(course)


def test_one_assignments_fault_does_not_stop_the_others(course):
    command(course, "new", "hw7")
    (course.source / "hw6/problems.py").write_text("PROBLEMS = [", encoding="utf-8")
    assert "hw7: 1 problem verified" in command(course, "build", status=1)
    assert [folder.name for folder in course.release.iterdir()] == ["hw7"]
