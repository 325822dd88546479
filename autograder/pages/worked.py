"""Worked solutions, for the solutions page and for feedback."""

from typing import Any

from markupsafe import Markup

from autograder.course.kinds.question import Question
from flowlib.quantities.numbers import show
from flowlib.questions.sheet import Sheet
from flowlib.questions.solution import steps_html
from flowlib.questions.verdict import Diagnosis


def worked_solution(question: Question, sheet: Sheet) -> Markup:
    problem = question.problem
    return Markup("".join(steps_html(problem, sheet.cases[0])) if problem and problem.steps else "")


def solution_for(question: Question, student: str, variables: dict[str, Any], diagnosis: Diagnosis) -> Markup:
    """With the numbers that this student saw. There is none if they were marked against other numbers."""
    if (sheet := question.shown_sheet(student, variables)) is None:
        return Markup()
    keys = [show(key, part.unit) for key, part in zip(sheet.keys[0].table[0], sheet.parts, strict=True)]
    return worked_solution(question, sheet) if [p.key for p in diagnosis.parts] in (keys, []) else Markup()
