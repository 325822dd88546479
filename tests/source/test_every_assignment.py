"""What must hold for every assignment of the course."""

import json

import nbformat
import pytest

from autograder.course.assignment import load_assignment
from autograder.course.definitions import load_definitions
from autograder.course.folder import Course
from autograder.course.kinds.function import FunctionQuestion
from autograder.workflows.build import release_files, source_files, stale_files
from flowlib.questions.formulas import apply
from flowlib.questions.observe import observe
from flowlib.questions.problem import STATED
from tests.support.courses import ASSIGNMENTS, master, released, solved
from tests.support.keys import ROOT

pytestmark = pytest.mark.parametrize("name", ASSIGNMENTS)


def points_of(name):
    return {f"{q.id}_test": q.points for q in load_definitions(ROOT / "source" / name).questions.values()}


def test_the_master_earns_every_autograded_point(name, mark):
    for notebook in (master(name), solved(name)):
        graded = mark(name, notebook)
        assert {
            cell: score for cell, score in graded.record.scores.items() if score is not None
        } == points_of(name)
        nbformat.validate(nbformat.reads(graded.notebook, 4))


def test_the_untouched_release_earns_nothing(name, mark):
    record = mark(name, released(name)).record
    assert set(record.scores.values()) == {0}
    assert {diagnosis.status for diagnosis in record.diagnoses.values()} == {"blank"}
    assert record.repairs == []


def test_every_problem_passes_vetting_and_names_its_mistakes(name):
    for question in load_definitions(ROOT / "source" / name).questions.values():
        question.vet()
        for mistake in question.problem.mistakes if type(question) is FunctionQuestion else ():
            for student in ("s001", "s002", "s003"):
                posed = question.pose(student, "secret")
                function = {
                    question.id: lambda _solve=mistake.solve, **givens: apply(_solve, STATED | givens)
                }
                diagnosis = posed.mark(observe(function, posed.request))
                assert [finding.name for finding in diagnosis.findings] == [mistake.name]
                assert diagnosis.fraction < 1
                assert (ROOT / "course" / f"{diagnosis.findings[0].lesson}.ipynb").exists()


def test_the_release_is_current(name):
    assert source_files(Course(ROOT), load_assignment(Course(ROOT), name)) == {}, "run `workbook build`"
    files = release_files(Course(ROOT), load_assignment(Course(ROOT), name))
    assert stale_files(ROOT / "release" / name, files) == [], "run `workbook build`"


def test_the_release_holds_no_solution_hidden_test_or_definition(name):
    assert not list((ROOT / "release" / name).rglob("*.py*"))
    notebook = released(name)
    text = "\n".join(cell["source"] for cell in notebook["cells"]) + json.dumps(notebook["metadata"])
    for marker in ("BEGIN SOLUTION", "HIDDEN TESTS", "MARK SCHEME", "hidden_test", "autograder"):
        assert marker not in text
    assert not any(cell.get("outputs") for cell in notebook["cells"])
    for cell in master(name)["cells"]:
        if cell["metadata"].get("nbgrader", {}).get("solution") and cell["cell_type"] == "markdown":
            assert cell["source"][:60] not in text
        solution = cell["source"].partition("### BEGIN SOLUTION")[2].partition("### END SOLUTION")[0]
        assert not [line for line in solution.split("\n") if len(line.strip()) > 30 and line.strip() in text]


def test_errata_are_shown_to_students_and_on_the_errata_page(name):
    shown = "\n".join(cell["source"] for cell in released(name)["cells"])
    page = " ".join((ROOT / "docs/errata.md").read_text(encoding="utf-8").split())
    for question in load_definitions(ROOT / "source" / name).questions.values():
        assert question.erratum in shown
        assert question.erratum in page
