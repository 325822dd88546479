"""An assignment's marks as they stand now, and which of them may be written down."""

from dataclasses import dataclass

from nbgrader import api
from sqlalchemy import select

from autograder.course import Course
from autograder.definitions import load_definitions
from autograder.feedback.writing import refresh_feedback
from autograder.gradebook.connection import open_gradebook
from autograder.gradebook.standings import Standing, all_standings, class_flags, marked_book
from autograder.lms.collection import load_collection
from autograder.lms.names import name_key
from autograder.policy.applying import apply_policy
from autograder.policy.changes import Applied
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
    policy: Applied

    @property
    def max_score(self) -> float:
        return sum(self.points.values())


def current_results(course: Course, name: str) -> Results:
    """Applies the policy and renews the feedback first, so that all agree. Hold the course's lock."""
    with open_gradebook(course) as gradebook:
        book = marked_book(gradebook, name)
        policy = apply_policy(course, book)
        refresh_feedback(course, book, course_secret(course))
        people = gradebook.db.execute(select(api.Student.__table__)).all()
        everyone = all_standings(course, book)
    flags = {
        standing.student: standing.flags + policy.flags.get(standing.student, []) for standing in everyone
    }
    if typed := {
        each.student: each.record.variables for each in everyone if each.record and each.record.variables
    }:
        for student, raised in class_flags(load_definitions(course.source / name), typed).items():
            flags[student] += raised
    names = {row.id: " ".join(filter(None, (row.first_name, row.last_name))) for row in people}
    held = set(map(name_key, load_collection(course, name).held.values())) - {""}
    for student in (standing.student for standing in everyone if held and standing.status == "not submitted"):
        if name_key(names.get(student, "")) in held:
            flags[student].append("work under this name was not collected: see `workbook collect`")
    master = course.master(name).read_text(encoding="utf-8-sig")
    order = sorted(book.points, key=lambda cell: master.find(f'"grade_id": "{cell}"'))
    return Results(name, {cell: book.points[cell] for cell in order}, everyone, flags, names, policy)
