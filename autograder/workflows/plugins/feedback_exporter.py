"""Makes `nbgrader generate_feedback` render our page. Its own shows the hidden tests."""

from typing import Any

from nbconvert.exporters import Exporter
from nbformat import NotebookNode
from traitlets import default

from autograder.course.folder import Course
from autograder.errors import WorkbookError
from autograder.pages.feedback.files import allowed_solutions
from autograder.pages.feedback.page import render
from autograder.store.gradebook import open_gradebook
from autograder.store.marks import MarkBook
from autograder.store.standings import standings_of


class FeedbackExporter(Exporter):
    output_mimetype = "text/html"

    @default("file_extension")
    def _html(self) -> str:
        return ".html"

    def from_notebook_node(self, nb: NotebookNode, resources: Any = None, **kw: Any) -> tuple[Any, Any]:
        nb, resources = super().from_notebook_node(nb, resources, **kw)
        course = Course.configured(self.config)
        whose = resources["nbgrader"]
        with open_gradebook(course) as gradebook:
            book = MarkBook(gradebook, whose["assignment"], whose["notebook"])
            standing = next(standings_of(course, book, [whose["student"]], verify=False))
        if not (course.submitted / whose["student"] / whose["assignment"]).is_dir():
            raise WorkbookError(f"{whose['student']} gets no feedback, as their submission's folder is gone.")
        solutions = allowed_solutions(course, whose["assignment"])
        return render(whose["notebook"], standing, nb, solutions=solutions), resources
