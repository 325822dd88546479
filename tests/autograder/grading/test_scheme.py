import inspect
from pathlib import Path

import pytest

from autograder.course.definitions import load_definitions
from autograder.grading.scheme import marking_sources
from flowlib.rig import tasks
from tests.support.courses import ASSIGNMENTS
from tests.support.keys import ROOT


@pytest.mark.parametrize("name", ASSIGNMENTS)
def test_an_upgrade_to_any_kind_of_question_grades_the_class_again(name):
    kinds = {type(question) for question in load_definitions(ROOT / "source" / name).questions.values()}
    assert {Path(inspect.getfile(code)) for code in (*kinds, tasks)} <= set(marking_sources())
