"""Whole notebooks, run confined: right answers however they are written, and code that misbehaves."""

import json

import pytest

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
    "three decimals": answer("p7_3", "return f'{result:.3f} m^3/s'"),
    "two decimals": answer("p7_6", "return round(result, 2)"),
    "fsolve from 5 cm": function(
        "p7_5",
        "from scipy.optimize import fsolve",
        "flow = lambda d: Cd * math.pi * d * d / 4 * np.sqrt(2 * 9.81 * 12.6 * R / (1 - (d / D) ** 4))",
        "return fsolve(lambda d: flow(d) - Q, 0.05)[0], R",
    ),
    "decorated": "def log(f):\n    return lambda *given: f(*given)\n@log\n" + answer("p7_1"),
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


HEAD_1 = "def head(R, sg):\n    return R * (13.6 / sg - 1)"
HEAD_2 = "def head(R, sg):\n    return 1"
USES_1, USES_2 = answer("p7_1", head="head(R, sg)"), answer("p7_2", "return result * head(0, 0)")


def reusing(**answers):
    """P.7.1 and P.7.2 each have a helper named `head`."""
    return with_cell(right(**{"p7_1": f"{HEAD_1}\n{USES_1}", "p7_2": USES_2} | answers), "p7_2", HEAD_2)


def _test_copied_below(notebook, keep):
    cells = notebook["cells"]
    test = cells[index_of(notebook, "p7_1_test")] if keep else cells.pop(index_of(notebook, "p7_1_test"))
    cells.insert(index_of(notebook, "p7_2"), test)
    return notebook


def _test_deleted(notebook):
    del notebook["cells"][index_of(notebook, "p7_1_test")]
    notebook["cells"].insert(index_of(notebook, "p7_1") + 1, new_cell(f"check(p7_1)\n{HEAD_2}"))
    return notebook


REUSE = {
    "test copied": lambda: _test_copied_below(reusing(), keep=True),
    "test moved": lambda: _test_copied_below(reusing(), keep=False),
    "test deleted": lambda: _test_deleted(reusing()),
    "helper typed under the check": lambda: reusing(
        p7_1_test=f"from flowlib import check\ncheck(p7_1)\n{HEAD_2}"
    ),
    "all in one cell": lambda: right(p7_1="\n".join([HEAD_1, USES_1, HEAD_2, USES_2]), p7_2=""),
    "helper below the test": lambda: with_cell(with_cell(right(p7_1=USES_1), "p7_2", HEAD_1), "p7_3", HEAD_2),
    "wrapped later": lambda: with_cell(reusing(), "p7_5", "p7_1 = np.vectorize(p7_1)"),
    "used up later": lambda: with_cell(reusing(), "p7_5", "p7_1 = round(p7_1(0.15, 0.1, 0.9, 0.2, 0.98), 4)"),
}


@pytest.mark.parametrize("mishap", REUSE)
def test_a_reused_name_costs_nothing_when_cells_are_out_of_place(mishap, mark):
    assert scores(mark(HW2, REUSE[mishap]())) == [4] * 5


def test_a_second_look_never_goes_back_to_an_earlier_definition(mark):
    notebook = _test_deleted(right(p7_1=f"{answer('p7_1')}\n{answer('p7_1', cd='head(0, 0)')}"))
    assert scores(mark(HW2, notebook))[0] == 2


def test_the_assignments_figures_are_there(mark):
    assert scores(mark(HW2, right(p7_1="open('figures/p7_1.svg').close()\n" + answer("p7_1")))) == [4] * 5


@pytest.mark.parametrize("source", [answer("p7_1").replace("p7_1", "P7_1"), "Q = 0.98 * 0.065\nprint(Q)"])
def test_work_with_no_function_is_unreadable_and_flagged_not_blank(source, mark):
    record = mark(HW2, right(p7_1=source)).record
    assert record.diagnoses["p7_1"].status == "unreadable"
    assert record.flags == ["p7_1: its cell holds work, but no finished function"]


def test_a_marks_digest_follows_the_work_that_it_leans_on_and_no_other(mark):
    def digests(helper=HEAD_1, scratch="", picture=b"1"):
        notebook = right(
            p7_1=f"{helper}\n{USES_1}", p7_4=answer("p7_4", head="head(R, 1)"), cone_angles="![](a.png)"
        )
        content = json.dumps(with_cell(notebook, "p7_2", scratch)).encode()
        return mark(HW2, {f"{HW2}.ipynb": content, "a.png": picture}).record.answers

    def changed(**change):
        return {cell for cell, _ in digests(**change).items() - digests().items()}

    assert changed(helper=HEAD_2) == {"p7_1_test", "p7_4_test"}
    assert changed(scratch="print(p7_1(0.2, 0.1, 0.9, 0.2, 1))") == set()
    assert changed(picture=b"2") == {"cone_angles"}
