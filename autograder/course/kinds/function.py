"""A problem that is answered by a function of its givens: homework."""

import inspect
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from autograder.course.blueprint import Cell
from autograder.course.kinds.cells import code_cell, marking_cell, statement_cell
from autograder.course.kinds.model_answer import model_answer
from autograder.course.kinds.question import Inquiry, Posed, Question
from autograder.course.vetting import vet
from flowlib.questions.diagnosis import diagnose
from flowlib.questions.formulas import gap
from flowlib.questions.problem import Problem
from flowlib.questions.public import freeze
from flowlib.questions.sheet import Sheet, typed_sheet
from flowlib.questions.slips.explanation import explained, needs_explaining
from flowlib.questions.statement import fill, template_of
from flowlib.questions.trials import Trials
from flowlib.questions.variants import stated_case, unphysical
from flowlib.questions.verdict import Diagnosis


class FunctionQuestion(Question):
    problem: Problem

    def __init__(self, problem: Problem) -> None:
        if problem.statement and (part := _printed_for_other_data(problem)):
            self.warnings = [
                f"the key is no longer the printed {part}, so `printed` and any `erratum` are set aside. "
                "If you changed a given, that is as it should be: remove them."
            ]
            problem = replace(problem, erratum="", parts=[replace(p, printed=None) for p in problem.parts])
        self._pose(problem)

    def vet(self) -> None:
        vet(self.problem)

    @cached_property
    def trials(self) -> Trials:
        return Trials(self.problem)

    def public_data(self) -> str:
        return freeze(self.trials.public)

    @cached_property
    def _keys_alone(self) -> str:
        bare = replace(self.trials.public, mistakes=[], pairs=dict, sources=[[] for _ in self.problem.parts])
        return freeze(bare)

    def pose(self, student: str, secret: str) -> Posed:
        sheet, hidden = self.trials.public, self.trials.hidden(secret)

        def inquire(observation: Any, diagnosis: Diagnosis) -> Inquiry | None:
            def conclude(found: Any, credited: bool) -> Diagnosis:
                credit = self.problem.credit if credited else None
                return explained(sheet, diagnosis, observation, found, credit, hidden)

            wanted = needs_explaining(diagnosis)
            return Inquiry(sheet.request(hidden) | {"sheet": self._keys_alone}, conclude) if wanted else None

        return Posed(sheet.request(hidden), lambda observation: diagnose(sheet, observation, hidden), inquire)

    def cells(self) -> list[Cell]:
        problem, case = self.problem, stated_case(self.problem)
        if not problem.statement:  # a start for its author
            data = ", ".join(f"`{n}`" if isinstance(v, list) else f"`{n}` = {{{n}}}" for n, v in case.items())
            asked = ", ".join(f"`{part.name}`" for part in problem.parts)
            problem = replace(problem, statement=f"Given {data}, **find** {asked}.")
        return [
            statement_cell(problem, fill(template_of(problem, as_function=True), case)),
            *([code_cell(f"{self.id}_data", inspect.cleandoc(problem.setup))] if problem.setup else []),
            code_cell(self.id, model_answer(problem), solution=True),
            marking_cell(problem, typed=False),
        ]

    def shown_sheet(self, student: str, variables: Mapping[str, Any]) -> Sheet:
        return typed_sheet(self.problem, stated_case(self.problem))


def _printed_for_other_data(problem: Problem) -> str:
    """The part that shows the givens to be no longer the textbook's, if any does."""
    known = [p.corrected if problem.erratum else p.printed for p in problem.parts]
    if not any(known) or unphysical(problem, case := stated_case(problem)):
        return ""
    sheet = typed_sheet(problem, case)
    rows = zip(problem.parts, known, sheet.keys[0].table[0], sheet.tolerances, strict=True)
    return next((p.name for p, value, key, most in rows if value and gap(float(value), key) > most), "")
