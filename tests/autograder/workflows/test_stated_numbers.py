import zipfile

import pytest

from autograder.course.assignment import load_assignment
from autograder.course.folder import Course
from autograder.workflows.release_checks import warnings_about
from autograder.workflows.stated_numbers import disagreements
from tests.support.authoring import command, replace_in
from tests.support.keys import ROOT


@pytest.mark.parametrize(
    ("statement", "value"),
    [
        ("reads `R` = 20 cm.", 0.2),
        ("reads `R` = 20 cm", 20),
        ("$R = 20\\,\\mathrm{cm}$", 0.2),
        ("a 200 mm reading", 0.2),
        ("`R` = 6.5 m of water", 6.5),
        ("`R` = 13 600 kg/m³", 13600),
        ("`R` = 1,200 kg", 1200),
        ("`R` = 0,25 m", 0.25),
        ("`R` = 10⁻⁶ m²/s", 1e-6),
        ("$R = 1.5 \\times 10^{-5}$", 1.5e-5),
        ("`R` = −4 °C", 269.15),
        ("`R` = 60° above", 60),
        ("`R` = 299.8 K", 299.817),
        ("`R` =\n5 ft³/s", 0.14158),
        ("`R` = 890, 780 and 920 kHz", [890e3, 780e3, 920e3]),
    ],
)
def test_a_number_agrees_with_its_given_and_with_no_other(statement, value):
    assert list(disagreements(statement, {"R": value})) == []
    other = [*value[:-1], 1.02 * value[-1]] if isinstance(value, list) else 1.02 * value
    assert len(list(disagreements(statement, {"R": other}))) == 1


def test_a_changed_unit_and_swapped_numbers_are_seen():
    assert list(disagreements("`R` = 20 mm", {"R": 0.2})) == [
        (True, "the statement says R = 20 mm, but the given is 0.2")
    ]
    assert len(list(disagreements("`D` = 10 cm, `d` = 15 cm", {"D": 0.15, "d": 0.1}))) == 2


def test_the_first_releases_masters_agree_until_a_number_is_edited(tmp_path):
    zipfile.ZipFile(ROOT / "tests/promises/release_1/course.zip").extractall(tmp_path)
    course = Course(next(tmp_path.rglob("nbgrader_config.py")).parent)
    for name in course.assignment_names():
        assert list(warnings_about(course.master(name), load_assignment(course, name))) == []
    replace_in(course.master("hw2_venturi"), "`R` = 20 cm", "`R` = 25 cm")
    said = " ".join(command(course, "build", "hw2_venturi").split())
    assert "problem p7_1: the statement says R = 25 cm, but the given is 0.2" in said
