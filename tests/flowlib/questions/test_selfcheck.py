import math
import shutil

import pytest

from flowlib import check
from tests.support.answers import answer, function
from tests.support.keys import ROOT


@pytest.fixture(autouse=True)
def students_folder(tmp_path, monkeypatch):
    shutil.copy(ROOT / "release/hw2_venturi/hw2_venturi.ipynb", tmp_path / "my copy (1).ipynb")
    (tmp_path / "broken.ipynb").write_text("{")
    monkeypatch.chdir(tmp_path)


def run_check(source):
    exec(f"{source}\ncheck(p7_1)", {"math": math, "check": check})


@pytest.mark.parametrize(
    ("source", "said"),
    [
        (answer("p7_1"), "P.7.1 Discharge of oil: Right"),
        (answer("p7_1", cd="1"), "Mistake: Cd left out"),
        (function("p7_1", "raise NotImplementedError()"), "Not answered"),
        (function("p7_1", "return D / 0"), "raised ZeroDivisionError"),
        (answer("p7_1").replace("p7_1", "mine") + "\np7_1 = mine", "Right"),
        ("p7_1 = 0.064", "no longer a function"),
    ],
)
def test_check_diagnoses_and_raises_only_under_validate(source, said, capsys, monkeypatch):
    run_check(source)
    assert said in capsys.readouterr().out
    monkeypatch.setenv("NBGRADER_VALIDATING", "1")
    if "Right" in said:
        run_check(source)
    else:
        with pytest.raises(AssertionError, match=said):
            run_check(source)


def test_check_of_a_result_says_what_to_pass(capsys):
    check(0.064)
    assert "with no brackets after it: p7_1" in capsys.readouterr().out


def test_check_without_its_notebook_says_how_to_get_it_back(tmp_path, capsys):
    (tmp_path / "my copy (1).ipynb").unlink()
    run_check(answer("p7_1"))
    assert "put a fresh copy of it" in capsys.readouterr().out
