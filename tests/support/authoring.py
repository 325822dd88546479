"""An empty course in which `workbook` runs in this process, for the tests of writing one's own problems."""

import contextlib
import io
import re
import shutil

import nbformat

from autograder.cli import main
from autograder.course.assignment import load_assignment
from autograder.course.folder import CONFIG_FILE, Course
from autograder.grading.marker import Marker
from autograder.grading.scheme import start_executor
from autograder.repair.folder import Folder
from autograder.store.gradebook import open_gradebook
from tests.support.courses import submit
from tests.support.keys import ROOT

_blank_gradebook = bytearray()  # making one takes seconds


def empty_course(folder):
    (folder / "source").mkdir(parents=True)
    shutil.copyfile(ROOT / CONFIG_FILE, folder / CONFIG_FILE)
    course, gradebook = Course(folder.resolve()), folder / "gradebook.db"
    if not _blank_gradebook:
        with open_gradebook(course):
            _blank_gradebook.extend(gradebook.read_bytes())
    gradebook.write_bytes(_blank_gradebook)
    return course


def command(course, *words, status=0):
    """What it printed. An exception other than a WorkbookError, and so any traceback, fails the test."""
    printed = io.StringIO()
    with (
        contextlib.chdir(course.root),
        contextlib.redirect_stdout(printed),
        contextlib.redirect_stderr(printed),
    ):
        assert main(words) == status, printed.getvalue()
    return printed.getvalue()


@contextlib.contextmanager
def editing(course, name):
    """Yields the master's cells, as a list, and saves them."""
    notebook = nbformat.read(course.master(name), 4)
    yield notebook.cells
    nbformat.write(notebook, course.master(name))


def cell(cells, id):
    return next(cell for cell in cells if cell.id == id)


def nbgrader_cell(kind, id, source, **flags):
    defaults = {"grade": False, "solution": False, "locked": False, "task": False, "schema_version": 3}
    make = nbformat.v4.new_code_cell if kind == "code" else nbformat.v4.new_markdown_cell
    return make(source, id=id, metadata={"nbgrader": defaults | flags | {"grade_id": id}})


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def put_in_bank(course, definition):
    path = course.bank / re.search(r'id="(\w+)"', definition)[1] / "problem.py"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(definition, encoding="utf-8")
    return path


def replace_in(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def graded(course, name, notebook, student="s001"):
    folder = submit(course, student, name, notebook).parent
    with start_executor(course) as executor:
        marker = Marker(load_assignment(course, name), executor, "a test's secret")
        return marker.grade_folder(student, Folder.scan(folder)).record
