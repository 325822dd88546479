"""An assignment's marks as they stand now, and which of them may be written down."""

from dataclasses import dataclass

from nbgrader import api
from sqlalchemy import select

from autograder.course import Course
from autograder.definitions import load_definitions
from autograder.errors import WorkbookError
from autograder.feedback.writing import refresh_feedback
from autograder.gradebook.connection import open_gradebook
from autograder.gradebook.marks import MarkBook
from autograder.gradebook.standings import Standing, class_flags, standings
from autograder.secret import course_secret


@dataclass(frozen=True)
class Gaps:
    """What to write for a student with no final mark. Unless asked, nothing."""

    zero_not_submitted: bool = False
    zero_not_graded: bool = False
    so_far: bool = False

    def score(self, standing: Standing) -> float | None:
        if standing.status == "not submitted":
            return 0.0 if self.zero_not_submitted else None
        if standing.status == "not graded":
            return 0.0 if self.zero_not_graded else None
        return standing.score_so_far if self.so_far else standing.score


@dataclass(frozen=True)
class Results:
    name: str
    points: dict[str, float]
    """By `grade_id`, in the notebook's order."""
    standings: list[Standing]
    flags: dict[str, list[str]]
    names: dict[str, str]
    emails: dict[str, str]

    @property
    def max_score(self) -> float:
        return sum(self.points.values())


def current_results(course: Course, name: str) -> Results:
    """Brings the feedback up to date first, so that it agrees with what is exported. Hold the course's lock."""
    with open_gradebook(course) as gradebook:
        try:
            book = MarkBook(gradebook, name)
        except api.MissingEntry:
            raise WorkbookError(f"{name} has no marks yet. Run `workbook grade {name}` first.") from None
        refresh_feedback(course, book, course_secret(course))
        people = gradebook.db.execute(select(api.Student.__table__)).all()
    everyone = standings(course, name)
    flags = {standing.student: standing.flags for standing in everyone}
    if records := [standing.record for standing in everyone if standing.record and standing.record.variables]:
        for student, raised in class_flags(load_definitions(course.source / name), records).items():
            flags[student] += raised
    master = course.master(name).read_text(encoding="utf-8-sig")
    order = sorted(book.points, key=lambda cell: master.find(f'"grade_id": "{cell}"'))
    return Results(
        name,
        {cell: book.points[cell] for cell in order},
        everyone,
        flags,
        names={row.id: " ".join(filter(None, (row.first_name, row.last_name))) for row in people},
        emails={row.id: row.email for row in people if row.email},
    )
