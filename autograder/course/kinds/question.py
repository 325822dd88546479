"""What the grader needs of anything that it marks."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from autograder.course.blueprint import Cell
from flowlib.questions.problem import Problem
from flowlib.questions.sheet import Sheet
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
    inquire: Callable[[Any, Diagnosis], "Inquiry | None"] = lambda *_: None
    """From the observation and its diagnosis, a further look at the student's code, if that may explain more."""


@dataclass(frozen=True)
class Inquiry:
    request: dict[str, Any]
    """For `search`, in the student's process. It holds only what the release does, and inputs."""
    conclude: Callable[[Any, bool], Diagnosis]
    """A pure function of what was found, and of whether the course gives credit for it."""


class Question(ABC):
    """Its answer cell has the `grade_id` `id` and defines that name; its test cell is `<id>_test`."""

    id: str
    title: str
    points: float
    lesson: str = ""
    erratum: str = ""
    problem: Problem | None = None
    is_stated: bool = False
    """Whether it has its words, so that its cells need not be written by hand."""
    warnings: Sequence[str] = ()

    def _pose(self, problem: Problem) -> None:
        self.problem, self.id, self.title, self.points = problem, problem.id, problem.title, problem.points
        self.lesson, self.erratum, self.is_stated = problem.lesson, problem.erratum, bool(problem.statement)

    @abstractmethod
    def vet(self) -> None:
        """Raises `DefinitionError` if it cannot be marked fairly."""

    @abstractmethod
    def public_data(self) -> str:
        """What the released notebook carries for this question. Students can read it."""

    @abstractmethod
    def pose(self, student: str, secret: str) -> Posed: ...

    def cells(self) -> list[Cell]:
        """Those that put it in a master."""
        return []

    def shown_sheet(self, student: str, variables: Mapping[str, Any]) -> Sheet | None:
        """The problem worked on the numbers that this student was shown."""
        return None

    @classmethod
    def review(cls, questions: Sequence[Any], seen: Mapping[str, Mapping[str, Any]]) -> dict[str, list[str]]:
        """Flags that need the whole class. `seen` has the observed variables, by student and question id."""
        return {}
