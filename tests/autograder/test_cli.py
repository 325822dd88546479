"""Bad input gets a sentence with a remedy, and changes nothing."""

import pytest

from autograder.cli import main
from tests.support.courses import ASSIGNMENTS, released, submit

HW2 = "hw2_venturi"


def refusal(capsys, *words):
    assert main(words) == 1
    said = capsys.readouterr().err
    assert "Traceback" not in said
    return said


def test_init_registers_every_assignment_and_hides_the_secret_from_git(course):
    from autograder.store.gradebook import open_gradebook

    with open_gradebook(course) as gradebook:
        assert sorted(assignment.name for assignment in gradebook.assignments) == ASSIGNMENTS
    assert "/.workbook/" in (course.root / ".gitignore").read_text()
    assert (course.root / "course" / "02_venturi_meter.ipynb").exists()


def test_init_never_overwrites_a_course(course, capsys):
    course.master(HW2).write_text("mine")
    assert "Nothing was changed" in refusal(capsys, "init", str(course.root))
    assert course.master(HW2).read_text() == "mine"


def test_outside_a_course(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert "workbook init DIR" in refusal(capsys, "grade", HW2)


@pytest.mark.parametrize(
    ("path", "content", "name", "said"),
    [
        ("notes.txt", "", "hw2", "Did you mean hw2_venturi?"),
        ("notes.txt", "", "hw4_weirs", "There are no submissions"),
        ("workbook.toml", "[limits", HW2, "not valid TOML"),
        ("workbook.toml", "[limits]\nsecs = 3", HW2, "may set only seconds"),
        ("workbook.toml", "[limits]\nseconds = -3", HW2, "above zero"),
        (
            "gradebook.db",
            "not a database, though long enough to have its header read",
            HW2,
            "restore it from a backup",
        ),
        ("nbgrader_config.py", "1 / 0", HW2, "nbgrader_config.py fails"),
        (f"source/{HW2}/problems.py", "\nPROBLEMS = [oops]", HW2, "problems.py, line 2: NameError"),
        (f"source/{HW2}/{HW2}.ipynb", "{", HW2, "Mend that notebook"),
        (".workbook/secret", "", HW2, "is damaged"),
    ],
)
def test_grade_names_the_cause(path, content, name, said, course, monkeypatch, capsys):
    submit(course, "s001", HW2, released(HW2))
    (course.root / path).write_text(content)
    monkeypatch.chdir(course.root)
    assert said in refusal(capsys, "grade", name)
    assert not course.autograded.exists()
