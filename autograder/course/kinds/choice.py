"""A problem that is answered by choosing among its options."""

from dataclasses import replace
from typing import Any

from autograder.course.blueprint import Cell
from autograder.course.kinds.cells import marking_cell, statement_cell, typed_cell
from autograder.course.kinds.owner import variables_in
from autograder.course.kinds.question import Posed, Question
from autograder.course.kinds.typed import flagged_if_unread
from flowlib.questions.choices import choice_statement, has_several, mark_choice, right_letters
from flowlib.questions.problem import Problem
from flowlib.questions.verdict import Diagnosis
from flowlib.quizzes.paper import Paper


class ChoiceQuestion(Question):
    problem: Problem

    def __init__(self, problem: Problem) -> None:
        self._pose(problem)

    def vet(self) -> None:
        """There is nothing to draw, and the options were checked when they were loaded."""

    def public_data(self) -> str:
        options = self.problem.options
        return Paper(self.id, self.title, "", [], [{}], False, list(options), has_several(options)).freeze()

    def pose(self, student: str, secret: str) -> Posed:
        return Posed({"variables": [self.id]}, self._mark)

    def cells(self) -> list[Cell]:
        return [
            statement_cell(self.problem, choice_statement(self.problem)),
            typed_cell(self.id, ", ".join(right_letters(self.problem.options))),
            marking_cell(self.problem, typed=True),
        ]

    def _mark(self, observation: Any) -> Diagnosis:
        problem, answer, flags = self.problem, variables_in(observation).get(self.id), []
        paper = Paper.thaw(observation.get("carried")) if isinstance(observation, dict) else None
        seen = list(map(str, paper.options)) if paper and isinstance(paper.options, list) else []
        if seen and seen != list(problem.options):
            flags.append("the notebook's options are not the problem's: they were changed after its release")
            if sorted(seen) == sorted(problem.options):  # the letters mean what the student saw
                problem = replace(problem, options={option: problem.options[option] for option in seen})
        diagnosis = flagged_if_unread(mark_choice(problem, answer), answer)
        return replace(diagnosis, flags=[*flags, *diagnosis.flags])
