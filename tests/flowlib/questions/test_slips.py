"""A wrong answer is shown its faulty line on evidence, and a guess is never one slip away."""

import pytest

from flowlib.questions.feedback import as_html
from tests.support.answers import answer, function
from tests.support.slips import checked, corpus, graded

HEAD = "h = R * (13.6 / sg - 1)"
STEPS = f"""import math
G = 9.81
def area(diameter):
    return math.pi * diameter**2 / 4
def p7_1(D, d, sg, R, Cd):
    {HEAD}
    approach = 1 - (d / D) ** 4
    u = math.sqrt(2 * G * h / approach)
    return Cd * area(d) * u
"""


@pytest.mark.parametrize(
    ("old", "new", "line", "kind"),
    [
        ("sg - 1", "sg + 1", "h = R * (13.6 / sg + 1)", "signs"),
        ("(13.6 / sg - 1)", "13.6 / (sg - 0.1)", None, None),
        ("R * (13.6 / sg - 1)", "R * 13.6 / sg - 1", "h = R * 13.6 / sg - 1", "brackets"),
        ("13.6", "16.3", "h = R * (16.3 / sg - 1)", "constants"),
        ("** 4", "** 3", "approach = 1 - (d / D) ** 3", "powers"),
        ("diameter**2", "diameter*2", "return math.pi * diameter*2 / 4", "powers"),
        ("G = 9.81", "G = 8.91", "G = 8.91", "constants"),
        ("h = R * (", "h = (", "h = (13.6 / sg - 1)", "factors"),
    ],
)
def test_the_faulty_line_comes_first_with_its_kind(old, new, line, kind):
    code = STEPS.replace(old, new)
    grade, check = graded("p7_1", code), checked("p7_1", code)
    assert grade.slips == check.slips
    assert grade == graded("p7_1", code)
    if line is None:  # two changes are needed, so nothing is claimed
        assert (grade.slips, grade.fraction) == ([], 0)
    else:
        assert (grade.slips[0].line, grade.fraction) == (line, 0.5)
        assert kind in grade.slips[0].kind


def test_the_line_is_marked_as_text_and_its_correction_is_not_given():
    diagnosis = checked("p7_1", STEPS.replace("sg - 1)", "sg + 1)  # <b>"))
    assert "<mark>h = R * (13.6 / sg + 1)  # &lt;b&gt;</mark>" in as_html("P.7.1", diagnosis)
    assert "sg - 1" not in repr(diagnosis)


def test_without_the_setting_the_line_is_shown_and_earns_nothing():
    diagnosis = graded("p7_1", STEPS.replace("sg - 1", "sg + 1"), credited=False)
    assert (len(diagnosis.slips), diagnosis.fraction) == (1, 0)


@pytest.mark.parametrize(("credited", "fraction"), [(True, 0.25), (False, 0)])
def test_two_listed_mistakes_are_both_named(credited, fraction):
    diagnosis = graded("p7_1", answer("p7_1", cd="1", approach="1"), credited)
    assert {finding.name for finding in diagnosis.findings} == {"Cd left out", "approach factor left out"}
    assert diagnosis.fraction == fraction


@pytest.mark.parametrize(
    ("problem", "code", "fraction"),
    [
        *(("p7_1", function("p7_1", line), 0) for line in ("pass", "return 0", "return 1.0", "return Cd")),
        ("p7_1", function("p7_1", "return D * d"), 0),
        ("p7_1", function("p7_1", "return 0.06394"), 0.25),
        ("p7_1", STEPS.replace("return Cd * area(d) * u", "Q = Cd * area(d) * u\n    return 0.06394"), 0.25),
        ("orifice_loss", "def orifice_loss(area_ratio, Cc):\n    return area_ratio", 0),
    ],
)
def test_a_guess_is_never_one_slip_away(problem, code, fraction):
    diagnosis = graded(problem, code)
    assert (diagnosis.slips, diagnosis.fraction) == ([], fraction)


@pytest.mark.parametrize(
    "lines",
    [
        "n = 1000 * 1000 * 1000",
        "n = 2\n    for _ in range(200):\n        n = n + n - n",
        "n = 0\n    while n < 3:\n        n += 1",
        "n = sum(1 for _ in range(10 * 10 * 10))",
    ],
)
def test_an_edit_that_would_run_away_is_stopped(lines):
    code = STEPS.replace(HEAD, f"{lines}\n    h = R * (13.6 / sg + 1)")
    assert checked("p7_1", code).slips[0].line == "h = R * (13.6 / sg + 1)"


def test_a_sample_of_the_corpus_is_located():
    """`benchmarks/slips.py` measures all of it."""
    outcomes = [slip.outcome(checked(slip.problem, slip.code)) for slip in list(corpus())[::7]]
    unlisted = [outcome for outcome in outcomes if outcome != "a listed mistake"]
    assert unlisted.count("located") >= 0.85 * len(unlisted) > 25
    assert unlisted.count("only a sound line") <= 1
