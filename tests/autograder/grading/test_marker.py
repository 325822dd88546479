"""Whole notebooks, run confined: right answers however they are written, and code that misbehaves."""

import json

import pytest

from autograder.execution import Outcome
from autograder.grading.plain_tests import judge_plain_test
from tests.support.answers import ASSIGNMENT_OF, all_right, answer, function
from tests.support.courses import answered, index_of, new_cell, released

HW2 = "hw2_venturi"


def right(name=HW2, **answers):
    return answered(released(name), **all_right(name) | answers)


def scores(graded):
    return [score for cell, score in graded.record.scores.items() if cell.endswith("_test")]


def with_cell(notebook, before, source):
    notebook["cells"].insert(index_of(notebook, before), new_cell(source))
    return notebook


WAYS = {
    "brentq": function(
        "p7_5",
        "from scipy.optimize import brentq",
        "flow = lambda d: Cd * math.pi * d * d / 4 * (2 * 9.81 * 12.6 * R / (1 - (d / D) ** 4)) ** 0.5",
        "return brentq(lambda d: flow(d) - Q, 1e-4, 0.99 * D), R",
    ),
    "fsolve": function(
        "p7_6",
        "from scipy.optimize import fsolve",
        "return depth - fsolve(lambda H: 2 / 3 * Cd * b * np.sqrt(2 * 9.81) * H**1.5 - Q, 0.5)",
    ),
    "quad": function(
        "p7_9",
        "from scipy.integrate import quad",
        "return quad(lambda H: length * width / (8 / 15 * Cd * 19.62**0.5 * H**2.5), H2, H1)[0]",
    ),
    "time steps": function(
        "p7_9",
        "T, H = 0.0, H1",
        "while H > H2:",
        "    T, H = T + 0.02, H - 0.02 * 8 / 15 * Cd * 19.62**0.5 * H**2.5 / (length * width)",
        "return T",
    ),
    "own registry": "import pint\nu = pint.UnitRegistry()\n"
    + answer("p7_1", "return (result * u('m^3/s')).to('gal/min')"),
    "pint cmHg": answer("p7_2", "return result * 100 * units.cmHg"),
    "array quantity": answer("p7_5", "return np.array(result) * units.m"),
    "lit/s": answer("p7_7", "return f'{Q * 1000:.0f} lit/s', f'{result[1] * 100:.1f} cm'"),
    "min and s": answer("p7_9", "return f'{int(result // 60)} min {int(result % 60)} s'"),
    "cm Hg": answer("p7_2", "return f'{result * 100:.1f} cm Hg'"),
    "warning": answer("p7_3", "np.sqrt(-1.0); print('hello'); return np.float32(result)"),
    "dictionary": answer("p7_8", "return {'H2': result[1], 'Q1': Q1}"),
    "decimal": answer("p7_4", "import decimal; return decimal.Decimal(result)"),
    "vectorized": "@np.vectorize\n" + answer("p7_1"),
}


@pytest.mark.parametrize("way", WAYS)
def test_a_right_answer_earns_full_marks_however_it_is_written(way, mark):
    problem = next(problem for problem in ASSIGNMENT_OF if f"def {problem}(" in WAYS[way])
    name = ASSIGNMENT_OF[problem]
    for student in ("s001", "s002", "s003"):
        graded = mark(name, right(name, **{problem: WAYS[way]}), student)
        assert set(scores(graded)) == {4}, graded.record.diagnoses[problem]
        assert graded.record.flags == []


def test_a_helper_name_may_be_reused_between_problems(mark):
    notebook = right(p7_1=answer("p7_1", head="head(R, sg)"), p7_4=answer("p7_4", head="head(R)"))
    with_cell(notebook, "p7_1", "def head(R, sg):\n    return R * (13.6 / sg - 1)")
    with_cell(notebook, "p7_4_test", "def head(R):\n    return 12.6 * R")
    assert scores(mark(HW2, notebook)) == [4] * 5


def test_a_helper_may_stand_below_the_test_that_needs_it(mark):
    notebook = right(p7_1=answer("p7_1", head="head(R, sg)"))
    graded = mark(HW2, with_cell(notebook, "p7_3", "def head(R, sg):\n    return R * (13.6 / sg - 1)"))
    assert scores(graded) == [4] * 5
    assert "later cell" in graded.record.repairs[0]


def test_using_up_a_function_after_its_test_costs_nothing(mark):
    assert scores(mark(HW2, with_cell(right(), "p7_2", "p7_1 = p7_1(0.15, 0.1, 0.9, 0.2, 0.98)"))) == [4] * 5


@pytest.mark.parametrize(
    "tampering", ["check = lambda f: 4.0", "check = None", "import flowlib; flowlib.check = print"]
)
def test_reassigning_check_changes_nothing(tampering, mark):
    notebook = right(p7_2=answer("p7_2", cd="1"), p7_3=function("p7_3", "return 1"))
    assert scores(mark(HW2, with_cell(notebook, "p7_1", tampering))) == [4, 2, 0, 4, 4]


@pytest.mark.parametrize(
    "line",
    [
        "while True:\n        try:\n            while True: pass\n        except: pass",
        "exit()",
        "import os; os._exit(0)",
        "import ctypes; ctypes.string_at(0)",
        "hoard = [bytearray(10**8) for _ in range(1000)]",
        "input('D?')",
    ],
)
def test_only_what_depends_on_runaway_code_is_lost(line, mark):
    in_function = mark(HW2, right(p7_2=function("p7_2", line)))
    assert scores(in_function) == [4, 0, 4, 4, 4]
    assert in_function.record.diagnoses["p7_2"].messages
    assert scores(mark(HW2, right(p7_2=f"{answer('p7_2')}\nif True:\n    {line}"))) == [4] * 5


def test_magics_and_colab_imports_are_harmless(mark):
    preamble = (
        "%pip install fluids\n!ls\n%matplotlib inline\nfrom google.colab import drive\nimport ipywidgets\n"
    )
    graded = mark(HW2, right(p7_1=preamble + answer("p7_1"), p7_2="%%time\n" + answer("p7_2")))
    assert scores(graded) == [4] * 5
    assert any("%pip" in repair for repair in graded.record.repairs)


def test_huge_output_is_cut(mark):
    graded = mark(HW2, with_cell(right(), "p7_1", "print('x' * 50_000_000)"))
    assert scores(graded) == [4] * 5
    assert len(graded.notebook) < 300_000


def test_a_syntax_error_is_shown_with_its_problem(mark):
    diagnosis = mark(HW2, right(p7_1=function("p7_1", "return (D"))).record.diagnoses["p7_1"]
    assert diagnosis.status == "error"
    assert "SyntaxError" in diagnosis.messages[0]


def test_a_package_that_only_the_student_has_is_flagged(mark):
    graded = mark(HW2, right(p7_1="import not_installed_here\n" + answer("p7_1")))
    assert "imports not_installed_here" in graded.record.flags[0]


def test_a_students_own_module_can_be_imported(mark):
    notebook = right(p7_1="from mine import p7_1")
    files = {
        f"work/{HW2}.ipynb": json.dumps(notebook).encode(),
        "work/mine.py": f"import math\n{answer('p7_1')}".encode(),
    }
    assert scores(mark(HW2, files)) == [4] * 5


@pytest.mark.parametrize(
    ("status", "result", "fraction"),
    [
        ("ok", None, 1),
        ("ok", "'done'", 1),
        ("ok", "1.5", 0.75),
        ("ok", "np.float64(0.5)", 0.25),
        ("ok", "False", 0),
        ("ok", "-1", 0),
        ("ok", "nan", 0),
        ("ok", "7", 0),
        ("error", None, 0),
        ("timeout", None, 0),
    ],
)
def test_a_plain_test_needs_positive_evidence(status, result, fraction):
    outputs = [{"output_type": "stream", "name": "stderr", "text": "RuntimeWarning"}]
    outputs += [{"output_type": "execute_result", "data": {"text/plain": result}}] if result else []
    outcome = Outcome(status=status, message="AssertionError: f(3) == 9", outputs=outputs)
    diagnosis = judge_plain_test(outcome, 2, has_hidden=True)
    assert diagnosis.fraction == fraction
    assert status != "error" or "f(3)" not in repr(diagnosis)
