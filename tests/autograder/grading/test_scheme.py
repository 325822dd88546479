import inspect
from pathlib import Path

import pytest

from autograder.course.definitions import load_definitions
from autograder.grading.scheme import _NO_SAY, marking_sources
from flowlib.rig import tasks
from tests.support.courses import ASSIGNMENTS
from tests.support.keys import ROOT


@pytest.mark.parametrize("name", ASSIGNMENTS)
def test_an_upgrade_to_any_kind_of_question_grades_the_class_again(name):
    kinds = {type(question) for question in load_definitions(ROOT / "source" / name).questions.values()}
    assert {Path(inspect.getfile(code)) for code in (*kinds, tasks)} <= set(marking_sources())


def test_the_digest_covers_what_loads_an_assignment_and_no_widget():
    covered = {path.relative_to(ROOT).as_posix() for path in marking_sources()}
    assert {f"autograder/course/{name}.py" for name in ("assignment", "blueprint", "definitions")} <= covered
    assert {"flowlib/catalogue/meters.py", "flowlib/quantities/text.py"} <= covered
    assert not [path for path in covered if "widget" in path or "pictures" in path]
    assert all(path.exists() or path.name == "shipped" for path in _NO_SAY)
