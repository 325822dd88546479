"""A course that was made and used with the first release opens whole, and so do its students' notebooks."""

import csv
import json
import re
import shutil
import sqlite3
import zipfile
from contextlib import chdir, closing

import pytest
from bs4 import BeautifulSoup

from tests.promises.released import RELEASE_1, in_this_process, printed_by, recorded
from tests.support.courses import index_of, workbook

OLD = recorded("marks.json")
SHIPPED, OWN = ["hw2_venturi", "quiz", "lab_calibration"], "hw6_heat"


@pytest.fixture
def stored(tmp_path):
    with zipfile.ZipFile(RELEASE_1 / "course.zip") as archive:
        archive.extractall(tmp_path / "old course")
    return tmp_path / "old course"


def files_in(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(folder): path.read_bytes() for path in paths}


def text_of(page):
    return " ".join(BeautifulSoup(page.read_bytes(), "html.parser").body.get_text(" ").split())


def assert_exports(course, name, expected):
    with chdir(course):
        in_this_process("export", name, "--to", "csv", "-o", "marks.csv")
    with open(course / "marks.csv", encoding="utf-8-sig", newline="") as file:
        rows = {row["student"]: row for row in csv.DictReader(file)}
    # A later release may add columns.
    assert {s: {column: row[column] for column in expected[s]} for s, row in rows.items()} == expected


def query(course, columns, table, name):
    """By student and cell, from nbgrader's own tables."""
    statement = f"""
        SELECT work.student_id, cell.name, {columns} FROM {table} AS entry
        JOIN base_cell AS cell ON cell.id = entry.cell_id
        JOIN submitted_notebook AS notebook ON notebook.id = entry.notebook_id
        JOIN submitted_assignment AS work ON work.id = notebook.assignment_id
        JOIN assignment ON assignment.id = work.assignment_id WHERE assignment.name = ?"""
    found = {}
    with closing(sqlite3.connect(course / "gradebook.db")) as gradebook:
        for student, cell, value in gradebook.execute(statement, [name]):
            if value is not None:
                found.setdefault(student, {})[cell] = value
    return found


def assert_graded_as_before(course, name):
    assert query(course, "auto_score", "grade", name) == OLD[name]["automatic"]
    every = sorted({mistake for named in OLD[name]["mistakes"].values() for mistake in named})
    for student, named in OLD[name]["mistakes"].items():
        page = text_of(course / "feedback" / student / name / f"{name}.html")
        assert [mistake for mistake in every if mistake.lower() in page.lower()] == named, student


@pytest.mark.parametrize("name", OLD)
def test_the_stored_marks_are_exported_and_reported_without_regrading(stored, name):
    assert_exports(stored, name, OLD[name]["stored"])
    with chdir(stored):
        in_this_process("report", name, "-o", "report.html")
    page = text_of(stored / "report.html")
    assert re.search(rf"Mean {re.escape(OLD[name]['mean'])}(?![\d.])", page)
    assert all(mistake in page for named in OLD[name]["mistakes"].values() for mistake in named)


def test_stored_marks_are_withheld_once_their_points_change(stored):
    name = SHIPPED[0]
    path = stored / "source" / name / f"{name}.ipynb"
    notebook = json.loads(path.read_bytes())
    notebook["cells"][index_of(notebook, "cone_angles")]["metadata"]["nbgrader"]["points"] = 5
    path.write_text(json.dumps(notebook))
    workbook("build", name, cwd=stored)
    assert_exports(stored, name, {student: {"score": ""} for student in OLD[name]["stored"]})


def without_self_check_data(files):
    """Homework's `check` has more cases than in the first release."""
    for path in [path for path in files if path.suffix == ".ipynb" and path.name.startswith("hw")]:
        files[path] = json.loads(files[path])
        del files[path]["metadata"]["flow_workbook"]
    return files


def test_building_leaves_what_the_instructor_wrote(stored):
    source, release = (files_in(stored / folder) for folder in ("source", "release"))
    for name in (*SHIPPED, OWN):
        shutil.rmtree(stored / "release" / name)
    workbook("build", *SHIPPED, OWN, cwd=stored)
    assert files_in(stored / "source") == source
    assert without_self_check_data(files_in(stored / "release")) == without_self_check_data(release)


@pytest.mark.parametrize("name", OLD)
def test_regrading_gives_the_same_marks_and_keeps_the_instructors(stored, name):
    shutil.rmtree(stored / "feedback")  # or the old pages would name the mistakes
    workbook("grade", name, "--force", cwd=stored)
    assert_graded_as_before(stored, name)
    assert query(stored, "manual_comment", "comment", name) == OLD[name]["comments"]
    assert_exports(stored, name, OLD[name]["regraded"])


def test_old_notebooks_earn_the_same_in_a_new_course(stored, tmp_path):
    new = tmp_path / "new course"
    workbook("init", new, cwd=tmp_path)
    (new / "workbook.toml").write_text("[marking]\ncredit_for_slips = false\n")
    shutil.copytree(stored / "submitted", new / "submitted", ignore=shutil.ignore_patterns(OWN))
    for name in SHIPPED:
        workbook("grade", name, cwd=new)
        assert_graded_as_before(new, name)


def rerun(course, student, name, *wanted):
    """What a student's own cells print, by `grade_id`, when they are run in the release's folder."""
    notebook = json.loads((course / "submitted" / student / name / f"{name}.ipynb").read_bytes())
    cells = ["".join(notebook["cells"][index_of(notebook, each)]["source"]) for each in wanted]
    return dict(zip(wanted, printed_by(cells, course / "release" / name), strict=True))


def test_check_works_in_an_old_notebook(stored):
    said = rerun(stored, "s002", "hw2_venturi", "setup", "p7_1", "p7_1_test", "p7_2", "p7_2_test")
    assert "Cd left out" in said["p7_1_test"]
    assert ": Right" in said["p7_2_test"]


def test_the_quiz_works_in_an_old_notebook(stored):
    said = rerun(
        stored, "s003", "quiz", "setup", "student_id", "q2_numbers", "q2", "q2_test", "q8", "q8_test"
    )
    numbers = set(map(float, re.findall(r"\d+(?:\.\d+)?", said["q2_numbers"])))
    assert set(recorded("personal.json")["shown"]["s003"]["q2"]) <= numbers
    assert "Readable" in said["q2_test"]
    assert "Not answered" in said["q8_test"]


def test_the_lab_works_in_an_old_notebook(stored):
    cells = ("setup", "student_id", "readings", "readings_test", "venturi_cd", "venturi_cd_test")
    said = rerun(stored, "s003", "lab_calibration", *cells)
    assert ": Right" in said["readings_test"]
    assert ": Right" in said["venturi_cd_test"]
