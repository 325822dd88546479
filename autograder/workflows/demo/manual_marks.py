"""Made-up marks for the written question, in place of an instructor at the formgrader."""

from nbgrader import api

from autograder.course.folder import Course
from autograder.store.gradebook import open_gradebook
from autograder.workflows.demo.students import ASSIGNMENT, WRITTEN_ID

LEFT_TO_MARK = ("s003", "s010")
_MARKS = (2.0, 1.5, 2.0, 1.0)
_COMMENT = "The demo made this mark up. An instructor's comment would stand here."


def give_manual_marks(course: Course) -> int:
    """Returns how many it gave."""
    given = 0
    with course.locked(), open_gradebook(course) as gradebook:
        grades = gradebook.db.query(api.Grade).filter_by(needs_manual_grade=True)
        for grade in sorted(grades, key=lambda grade: grade.student.id):
            if grade.student.id not in LEFT_TO_MARK:
                grade.manual_score, grade.needs_manual_grade = _MARKS[given % len(_MARKS)], False
                comment = gradebook.find_comment(WRITTEN_ID, ASSIGNMENT, ASSIGNMENT, grade.student.id)
                comment.manual_comment = _COMMENT
                given += 1
        gradebook.db.commit()
    return given
