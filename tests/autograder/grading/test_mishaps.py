"""A failed statement costs only what depends on it, and other versions never cost a silent 0."""

import pytest

from autograder.course.blueprint import Slot
from autograder.grading.scripts import scripts_of
from tests.support.answers import all_right, answer, function
from tests.support.courses import answered, graded_cell, index_of, new_cell, released

HW2, RIGHT, TITLE = "hw2_venturi", answer("p7_1"), "P.7.1 Discharge of oil"


@pytest.fixture
def grade(mark):
    def record(source, above="", below="", check=""):
        notebook = answered(released(HW2), **all_right(HW2) | {"p7_1": source})
        cells, at = notebook["cells"], index_of(notebook, "p7_1")
        if check:
            shown = {"text/plain": f"{TITLE}: {check}".splitlines(keepends=True)}
            cells[at + 1]["outputs"] = [{"output_type": "display_data", "metadata": {}, "data": shown}]
        cells[at:at] = [new_cell(above)] if above else []
        cells += [new_cell(below)] if below else []
        found = mark(HW2, notebook).record
        assert [found.scores[f"p7_{n}_test"] for n in range(2, 6)] == [4] * 4
        return found

    return record


@pytest.mark.parametrize(
    "line",
    [
        "name = input()",
        "import sys; sys.exit()",
        "table = open('mine.csv').read()",
        "D = float(input())",
        "raise NotImplementedError()",
        "raise KeyboardInterrupt",
        "import os; os._exit(0)",
        "while True:\n    try: name = input(); break\n    except: pass",
        "print 'hello'",
        "print((1 + 2)",
        "My answer isn't long:",
        "%matplotlib inline\nx = [\n1,\n2]\nif x = 1:\n    pass\nelse:\n    pass",
        'print(f"{ {"a": 1}["a"] }", nothing)',
    ],
)
def test_a_failed_statement_above_a_right_answer_costs_nothing(line, grade):
    record = grade(f"{line}\n{RIGHT}")
    assert (record.scores["p7_1_test"], record.flags) == (4, [])
    assert any("p7_1" in repair for repair in record.repairs)


def test_helpers_and_added_cells_go_on_too(grade):
    uses, helper = answer("p7_1", g="gravity()"), "input()\ndef gravity():\n    return 9.81"
    for record in (
        grade(uses, above=helper),
        grade(uses, below=helper),
        grade(answer("p7_1", cd="1"), below=f"print 'again'\n{RIGHT}"),
    ):
        assert (record.scores["p7_1_test"], record.flags) == (4, [])
    assert grade("import not_here, math as m\n" + answer("p7_1", pi="m.pi")).scores["p7_1_test"] == 4


@pytest.mark.parametrize(
    ("lines", "score"),
    [
        ("G = 9.81\nG = float(input())", 4),
        ("G = 1\nG = float(input())", 2),  # the older value is one slip from right
        ("G = float(input())", 0),
        ("x = 9.81\nx *= float(input())\nG = x", 4),
        ("x = {'g': 9.81}\nx['g'] = float(input())\nG = x['g']", 4),
        ("x = [9.81]\nx.append(float(input()))\nG = x[-1]", 4),
        ("G = 9.81\ndef ask():\n    global G\n    G = input()\nask()", 4),
        ("G = 9.81\nG = 32.2 ft", 4),
        ("x = [9.81]\ndef ask():\n    x[0] = input()\nask()\nG = x[0]", 4),
        ("from scipy.constants import *\ng = float(input())\nG = g", 4),
    ],
)
def test_leaning_on_what_a_failed_statement_was_to_set_is_flagged(lines, score, grade):
    record = grade(f"{lines}\n{answer('p7_1', g='G')}")
    assert record.scores["p7_1_test"] == score
    assert "which a failed statement was to set" in record.flags[0]


def test_an_earlier_definition_does_not_silently_stand_for_a_broken_one(grade):
    assert "failed statement" in grade(RIGHT, below=function("p7_1", "return (D")).flags[0]


def test_an_untouched_stub_stays_blank(grade):
    blank = released(HW2)
    record = grade(blank["cells"][index_of(blank, "p7_1")]["source"], above="input()\nx = 1", check="Right")
    assert (record.scores["p7_1_test"], record.diagnoses["p7_1"].status, record.flags) == (0, "blank", [])


def test_the_instructors_cells_stop_at_their_first_error():
    cells = [graded_cell(role, "assert False\n1") for role in ("test", "locked", "answer")]
    slots = {r: Slot(r, r, cells[0], cells[0]["source"]) for r in ("test", "locked", "answer")}
    assert [script.go_on for script in scripts_of(cells, slots, {}).values()] == [False] * 3


@pytest.mark.parametrize(
    ("start", "two"),
    [
        ("", "np.trapz([2, 2])"),
        ("", "np.float_(np.product([1, 2]))"),
        ("from scipy.integrate import simps", "simps([1, 1, 1])"),
        ("from scipy import integrate", "integrate.cumtrapz([2, 2])[0]"),
    ],
)
def test_a_renamed_function_is_marked_as_usual(start, two, grade):
    record = grade(f"{start}\n{answer('p7_1', two=two)}")
    assert (record.scores["p7_1_test"], record.flags) == (4, [])
    assert grade(f"{start}\n{answer('p7_1', two=two, cd='1')}").scores["p7_1_test"] == 2


@pytest.mark.parametrize(
    ("start", "two", "cause"),
    [
        ("", "math.sumprod([1], [2])", "sumprod"),
        ("from math import *", "sumprod([1], [2])", "sumprod"),
        ("", "np.asfarray(2)", "asfarray"),
        ("", "np.array([0, 2]).ptp()", "ptp"),
        ("", 'float(f"{ {"a": 2}["a"] }")', "newer Python"),
        ("def same[T](x: T):\n    return x", "same(2)", "newer Python"),
        (
            "from scipy.optimize import fsolve",
            "fsolve(lambda x: math.sqrt(x) - 2**0.5, 1)[0]",
            "0-dimensional",
        ),
        ("from scipy.integrate import quadrature", "quadrature(lambda x: x, 0, 2)[0]", "quadrature"),
        ("from scipy.integrate import simps", "simps([1, 1, 1], even='avg')", "even"),
        ("from scipy.interpolate import interp2d", "interp2d([0, 1], [0, 1], [2] * 4)(0, 0)[0]", "interp2d"),
        ("import not_here\nTWO = not_here.two", "TWO", "not_here"),
    ],
)
def test_what_may_be_right_with_other_versions_is_held(start, two, cause, grade):
    record = grade(f"{start}\n{answer('p7_1', two=two)}")
    if record.scores["p7_1_test"] != 4:  # as it is where the grader has that version
        assert (record.scores["p7_1_test"], record.held) == (None, ["p7_1_test"])
        assert cause in next(flag for flag in record.flags if "held for a manual mark" in flag)
        assert "not a 0" in record.diagnoses["p7_1"].messages[0]


@pytest.mark.parametrize(
    ("line", "check", "score"),
    [
        ("return 1 / 0", "", 0),
        ("return (D", "", 0),
        ("return 1 / 0", "Right\n  Q = 0.06394 m³/s: right", None),
        ("return 1.0", "Right", 0),
        ("return math.sqroot(D)", "The code did not finish\n  module 'math' has no attribute 'sqroot'", 0),
    ],
)
def test_a_saved_check_is_evidence_for_holding_and_never_for_a_mark(line, check, score, grade):
    assert grade(function("p7_1", line), check=check).scores["p7_1_test"] == score
