"""Runs the ZIP's own `run_autograder`, in the folders that Gradescope documents."""

import json
import os
import subprocess
import sys
import sysconfig
import zipfile
from importlib.metadata import version

import pytest

from autograder.cli import main
from autograder.workflows.demo.answers import HEADERS, answer
from autograder.workflows.demo.students import ASSIGNMENT, Student, demo_class
from autograder.workflows.gradescope.entry_point import student_id
from autograder.workflows.gradescope.guard import NOBODY
from tests.support.classes import graded_course
from tests.support.courses import released, standings
from tests.support.execution import ALL_LAYERS

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Gradescope runs Linux")
as_root = pytest.mark.skipif(
    sys.platform != "linux" or os.geteuid() != 0, reason="needs root, as Gradescope is"
)

# Right on some variants only, so that the marks agree only if the variants do.
BY_CHANCE = {
    problem: answer(problem).replace("return", "if int(Cd * 1e4) % 3 == 0: return 1.0\n    return")
    for problem in ("p7_2", "p7_3", "p7_4")
}
STUDENTS = {s.id: s for s in demo_class() if s.id in ("s007", "s020")}
STUDENTS["s007"].but("renamed", **BY_CHANCE)


@pytest.fixture(scope="module")
def graded(course_template, tmp_path_factory):
    return graded_course(course_template, tmp_path_factory.mktemp("class") / "course", STUDENTS.values())


def write_autograder(course, name, path):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(course.root)
        assert main(["gradescope", name, "-o", str(path)]) == 0
    return zipfile.ZipFile(path)


@pytest.fixture(scope="module")
def archive(graded, tmp_path_factory):
    with write_autograder(graded, ASSIGNMENT, tmp_path_factory.mktemp("zip") / "autograder.zip") as opened:
        yield opened


@pytest.fixture
def root(tmp_path):
    return tmp_path / "auto grader"


def run_autograder(archive, root, student, name=ASSIGNMENT, **environment):
    archive.extractall(root / "source")
    (root / "run_autograder").write_bytes(archive.read("run_autograder"))
    (root / "run_autograder").chmod(archive.getinfo("run_autograder").external_attr >> 16 & 0o777)
    for folder in ("submission", "results"):
        (root / folder).mkdir()
    files = student.files(released(name)) if isinstance(student, Student) else student
    for filename, content in files.items():
        (root / "submission" / filename).write_bytes(content)
    users = [{"id": 7, "name": "Synthetic", "email": f"{getattr(student, 'id', 's001')}@example.edu"}]
    (root / "submission_metadata.json").write_text(json.dumps({"users": users}), encoding="utf-8")
    done = subprocess.run(
        [root / "run_autograder"],
        cwd=root,
        env=os.environ | {"WORKBOOK_PREFIX": str(root / "absent")} | environment,
        capture_output=True,
        encoding="utf-8",
    )
    path = root / "results" / "results.json"
    return done, json.loads(path.read_bytes()) if path.exists() else None


def test_the_zip_carries_the_package_but_no_other_solutions(archive):
    names = archive.namelist()
    assert {"setup.sh", "run_autograder", "package/flowlib/__init__.py"} <= set(names)
    assert not [name for name in names if "/demo/" in name]
    definitions = [
        name for name in names if name.endswith(("problems.py", ".ipynb")) and "template" not in name
    ]
    assert definitions == [f"assignments/{ASSIGNMENT}/problems.py"]
    assert f"numpy=={version('numpy')}" in archive.read("requirements.txt").decode().splitlines()
    subprocess.run(["bash", "-n"], input=archive.read("setup.sh"), check=True)


def test_the_marks_are_those_of_workbook_grade(graded, archive, root):
    student = "s007"
    done, results = run_autograder(archive, root, STUDENTS[student])
    assert done.returncode == 0, done.stderr
    ours = next(each for each in standings(graded, ASSIGNMENT) if each.student == student)
    scores = {test["extra_data"]["grade_id"]: test["score"] for test in results["tests"]}
    assert scores == {f"{problem}_test": ours.record.scores[f"{problem}_test"] for problem in HEADERS}
    assert results["score"] == ours.score_so_far < 20
    assert "marks 2 of its 22 points by hand" in results["output"]
    assert {test["visibility"] for test in results["tests"]} == {"after_published"}
    assert STUDENTS[student].planted["p7_1"] in results["tests"][0]["output"]


def test_an_unreadable_submission_is_explained_at_once(archive, root):
    _, results = run_autograder(archive, root, STUDENTS["s020"])
    assert results["visibility"] == "visible"
    assert "NOT GRADED" in results["output"] and "cut short or damaged" in results["output"]


def test_a_held_answer_has_no_score_and_the_total_is_not_final(archive, root):
    lacking = f"{HEADERS['p7_1']}\n    import not_installed_here"
    done, results = run_autograder(archive, root, Student("s001", {"p7_1": lacking, "p7_2": answer("p7_2")}))
    assert [test.get("score") for test in results["tests"][:2]] == [None, 4]
    assert "NOT FINAL" in results["output"] and results["extra_data"]["held"] == ["p7_1_test"]
    assert "held for a manual mark" in done.stdout


def looking_at(root):
    """A student whose error message says what their code could do."""
    code = f"""{HEADERS["p7_1"]}
    import os
    opened = []
    for path, mode in [("source/autograder.json", "r"), ("results/mine", "w"), ("run_autograder", "a")]:
        try:
            open(os.path.join({str(root)!r}, path), mode).close()
            opened.append(path)
        except OSError:
            pass
    raise ValueError(f"user {{os.getuid()}} opened {{opened}}")"""
    return Student("s001", {"p7_1": code, "p7_2": answer("p7_2")})


def runs_for_nobody(python, site):
    command = [python, "-c", "import numpy, scipy.optimize"]
    try:
        return not subprocess.call(
            command, user=NOBODY, group=NOBODY, extra_groups=[], env={"PYTHONPATH": site}
        )
    except OSError:
        return False


@as_root
def test_with_no_confinement_student_code_runs_as_another_user(archive, root, tmp_path):
    site, pythons = (
        sysconfig.get_path("purelib"),
        [sys.executable, "/usr/bin/python3.{1}".format(*sys.version_info)],
    )
    python = next((python for python in pythons if runs_for_nobody(python, site)), None)
    if python is None:
        pytest.skip("no Python with the libraries can be run by another user")
    wrapper = tmp_path / "python"
    wrapper.write_text(f'#!/bin/sh\nPYTHONPATH="$PYTHONPATH:{site}" exec "{python}" "$@"\n', encoding="utf-8")
    wrapper.chmod(0o755)
    options = {"WORKBOOK_PYTHON": str(wrapper), "WORKBOOK_CONFINEMENT_OFF": ALL_LAYERS}
    done, results = run_autograder(archive, root, looking_at(root), **options)
    assert f"user {NOBODY} opened []" in results["tests"][0]["output"], done.stderr
    assert results["score"] == 4
    assert [(root / name).stat().st_mode & 0o77 for name in ("source", "results")] == [0, 0]


@as_root
def test_it_gives_no_mark_rather_than_run_student_code_unguarded(archive, root, tmp_path):
    private = tmp_path / "private"
    private.mkdir(mode=0o700)
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", private / "venv"], check=True)
    site = next(private.glob("venv/lib/*/site-packages"))
    (site / "stack.pth").write_text(sysconfig.get_path("purelib"), encoding="utf-8")
    options = {"WORKBOOK_PREFIX": str(private), "WORKBOOK_CONFINEMENT_OFF": ALL_LAYERS}
    done, results = run_autograder(archive, root, looking_at(root), **options)
    assert (done.returncode, results) == (1, None)
    assert "could not be kept from the solutions" in done.stderr


@pytest.mark.parametrize(
    ("user", "expected"),
    [
        ({"email": "Two@Example.edu", "sid": "s001"}, "s002"),
        ({"email": "other@example.edu", "sid": "s001"}, "s001"),
        ({"email": "S001@example.edu", "sid": "900"}, "s001"),
        ({"email": "new@example.edu", "sid": 900}, "900"),
        ({"email": "new@example.edu", "sid": None}, "new"),
        ({}, "gradescope"),
    ],
)
def test_a_user_is_known_by_the_courses_id_where_there_is_one(user, expected):
    assert student_id(user, {"s001": "", "s002": "two@example.edu"}) == expected
