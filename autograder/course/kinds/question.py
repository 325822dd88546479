"""What the grader needs of anything that it marks, and how a function problem provides it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from autograder.course.vetting import vet
from flowlib.questions.diagnosis import diagnose
from flowlib.questions.problem import Problem
from flowlib.questions.public import freeze
from flowlib.questions.variants import draw_sheet, seeded
from flowlib.questions.verdict import Diagnosis

MASTER = "master"
"""Stands for both the student and the secret when the master marks itself."""


@dataclass(frozen=True)
class Posed:
    """A question as it is put to one student."""

    request: dict[str, Any]
    """For `observe`, in the student's process: inputs only."""
    mark: Callable[[Any], Diagnosis]
    """A pure function of what was observed, which it must not trust."""


class Question(ABC):
    """Its answer cell has the `grade_id` `id` and defines that name; its test cell is `<id>_test`."""

    id: str
    title: str
    points: float
    lesson: str = ""
    erratum: str = ""

    @abstractmethod
    def vet(self) -> None:
        """Raises `DefinitionError` if it cannot be marked fairly."""

    @abstractmethod
    def public_data(self) -> str:
        """What the released notebook carries for this question. Students can read it."""

    @abstractmethod
    def pose(self, student: str, secret: str) -> Posed: ...

    @classmethod
    def review(cls, questions: Sequence[Any], seen: Mapping[str, Mapping[str, Any]]) -> dict[str, list[str]]:
        """Flags that need the whole class. `seen` has the observed variables, by student and question id."""
        return {}


class FunctionQuestion(Question):
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.id, self.title, self.points = problem.id, problem.title, problem.points
        self.lesson, self.erratum = problem.lesson, problem.erratum

    def vet(self) -> None:
        vet(self.problem)

    def public_data(self) -> str:
        return freeze(draw_sheet(self.problem, seeded("public", self.id)))

    def pose(self, student: str, secret: str) -> Posed:
        sheet = draw_sheet(self.problem, seeded(secret, student, self.id))
        return Posed(sheet.request(), lambda observation: diagnose(sheet, observation))
