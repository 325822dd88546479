"""flowlib's devices behind a typed answer."""

import pytest

from tests.support.courses import index_of, new_cell, solved
from tests.support.personal import quiz_answers, quiz_notebook

FLAG = "calls flowlib's devices instead of using the equations"


@pytest.mark.parametrize(
    ("code", "flags"),
    [
        ("from flowlib import Venturi\nprint(Venturi(0.2, 0.1, cd=0.98).discharge(1))", [f"q2: {FLAG}"]),
        ("from flowlib import manometer_head as h\nh(0.2, density=900)", [f"q2: {FLAG}"]),
        ("import flowlib as f\ndef mine():\n    return f.VNotch\nmine()(90, cd=0.6)", [f"q2: {FLAG}"]),
        ("from flowlib import *", []),
        ("import flowlib as f\nf.units('1 m').to('cm'), f.quiz.show('q2'), f.quiz.check('q1')", []),
    ],
)
def test_the_quiz_flags_devices_and_nothing_else_of_flowlib(code, flags, mark):
    notebook = quiz_notebook("s001", quiz_answers("s001"))
    notebook["cells"].insert(index_of(notebook, "q2"), new_cell(code))
    record = mark("quiz", notebook).record
    assert record.flags == flags
    assert {diagnosis.status for diagnosis in record.diagnoses.values()} == {"right"}


def test_working_below_the_last_question_is_flagged(mark):
    notebook = quiz_notebook("s001", quiz_answers("s001"))
    notebook["cells"].append(new_cell("import flowlib\nflowlib.Venturi(0.2, 0.1, cd=0.98)"))
    assert mark("quiz", notebook).record.flags == [f"a cell below the last question {FLAG}"]


@pytest.mark.parametrize(("code", "flags"), [("", []), ("f.Venturi(0.2, 0.1, cd=1)", [f"notch_cd: {FLAG}"])])
def test_the_labs_own_calls_are_not_flagged(code, flags, mark):
    notebook = solved("lab_calibration")
    own = f"import flowlib as f\nf.lab.keep(readings).venturi\n{code}"
    notebook["cells"].insert(index_of(notebook, "notch_cd"), new_cell(own))
    assert [flag for flag in mark("lab_calibration", notebook).record.flags if FLAG in flag] == flags
