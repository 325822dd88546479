"""The synthetic class, graded, for the tests of what is made from its marks."""

import shutil

from autograder.course.folder import Course
from autograder.store.gradebook import open_gradebook
from autograder.workflows.class_run import grade_class
from autograder.workflows.demo.students import ASSIGNMENT, WRITTEN_ID
from tests.support.courses import released, submit


def graded_course(template, folder, students):
    course = Course(shutil.copytree(template.root, folder))
    for student in students:
        for filename, content in student.files(released(ASSIGNMENT)).items():
            submit(course, student.id, ASSIGNMENT, content, filename)
    grade_class(course, ASSIGNMENT, jobs=1)
    return course


def mark_by_hand(course, marks, cell=WRITTEN_ID):
    """As the formgrader does. `marks` is by student."""
    with open_gradebook(course) as gradebook:
        for student, score in marks.items():
            grade = gradebook.find_grade(cell, ASSIGNMENT, ASSIGNMENT, student)
            grade.manual_score, grade.needs_manual_grade = score, False
        gradebook.db.commit()
