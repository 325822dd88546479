"""A problem that each student answers with a typed number, for givens of their own."""

import math
import string
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import wraps
from typing import Any

from autograder.course.kinds.owner import Owner, owner_of, variables_in
from autograder.course.kinds.pool import draw_place, with_round_givens
from autograder.course.kinds.question import Posed, Question
from autograder.course.kinds.review import Answer, class_review
from autograder.course.kinds.typed import is_right, mark_typed, values_of
from autograder.course.vetting import check_fields
from flowlib.questions.diagnosis import show
from flowlib.questions.formulas import Case
from flowlib.questions.identity import ID_NAME, plain_id
from flowlib.questions.problem import DefinitionError, Formula, Mistake, Problem
from flowlib.questions.sheet import Sheet, typed_sheet
from flowlib.questions.variants import draw_cases, seeded, stated_case, unphysical
from flowlib.questions.verdict import Diagnosis
from flowlib.quizzes.paper import Paper, fill, place_of

_SAMPLE_CASES = 50
_FEWEST_POOL = 10


class PersonalQuestion(Question):
    """A `Problem`, put to each student with their own givens and answered by typing a number and its unit.

    Args:
        id: The name that the answer is assigned to, and the `grade_id` of its cell.
        problem: Defined here, or borrowed with `problems_of`.
        statement: Its words. `{D:cm}` is the given D, from SI into that unit; `{Cd}` is a pure number.
        title: As the student sees it; the problem's if None.
        ask: The name of the one part to ask for; all of them if None.
        vary: Replaces these of the problem's rules for drawing givens.
        mistakes: Those to recognise, by name or as a `Mistake`; all of the problem's if None.
        points, tolerance, credit: The problem's if None.
        pool: How many sets of givens there are.
    """

    def __init__(
        self,
        id: str,
        problem: Problem,
        statement: str,
        *,
        title: str | None = None,
        ask: str | None = None,
        vary: Mapping[str, Any] | None = None,
        mistakes: Sequence[str | Mistake] | None = None,
        points: float | None = None,
        tolerance: float | None = None,
        credit: float | None = None,
        pool: int = 120,
    ) -> None:
        if not isinstance(problem, Problem):
            raise DefinitionError(f"{id}: `problem` must be a `Problem`, such as problems_of(NAME)[ID].")
        changes = {"title": title, "points": points, "tolerance": tolerance, "credit": credit}
        try:
            problem = replace(
                problem,
                id=id,
                vary={**problem.vary, **(vary or {})},
                mistakes=problem.mistakes if mistakes is None else _chosen(problem, mistakes),
                erratum="",
                **{name: value for name, value in changes.items() if value is not None},  # type: ignore[arg-type]
            )
            check_fields(problem)
            problem = problem if ask is None else _one_part(problem, ask)
            _check_typable(problem, statement, pool)
        except DefinitionError as fault:
            raise DefinitionError(f"{id}: {fault}") from None
        self.id, self.title, self.points, self.lesson = id, problem.title, problem.points, problem.lesson
        self._problem, self._statement, self._size = with_round_givens(problem), statement, pool
        self._sheets: dict[int, Sheet] = {}

    def vet(self) -> None:
        draw_cases(self._problem, seeded("vetting", self.id), _SAMPLE_CASES, strict=True)
        sheets = [self._sheet(place) for place in range(self._size)]
        try:
            fill(self._statement, sheets[0].cases[0])
        except ValueError as error:
            raise DefinitionError(f"in its statement, {error}. Write a given like {{D:cm}}.") from None
        for sheet in sheets[:_FEWEST_POOL]:
            if 4 * sum(is_right(other, sheet.keys[0].table[0]) for other in sheets) > max(len(sheets), 12):
                raise DefinitionError("over a quarter of the class would have the same answer. Widen `vary`.")

    def public_data(self) -> str:
        pool = [self._sheet(place).cases[0] for place in range(self._size)]
        return Paper(self.id, self.title, self._statement, list(self._problem.parts), pool).freeze()

    def pose(self, student: str, secret: str) -> Posed:
        return Posed({"variables": [ID_NAME, self.id]}, lambda observation: self._mark(student, observation))

    @classmethod
    def review(cls, questions: Sequence[Any], seen: Mapping[str, Mapping[str, Any]]) -> dict[str, list[str]]:
        answers = {
            student: [q._answer(student, by_id.get(q.id)) for q in questions]
            for student, by_id in seen.items()
        }
        return class_review([question.id for question in questions], answers)

    def sheet_of(self, student: str) -> Sheet:
        return self._sheet(place_of(plain_id(student), self.id, self._size))

    def _sheet(self, place: int) -> Sheet:
        if place not in self._sheets:
            self._sheets[place] = draw_place(self._problem, self.id, place)
        return self._sheets[place]

    def _answer(self, submitter: str, variables: Any) -> Answer:
        variables = variables if isinstance(variables, dict) else {}
        owner = owner_of(submitter, variables)
        sheet = self.sheet_of(owner.id)
        return Answer(sheet, values_of(sheet, variables.get(self.id)))

    def _mark(self, submitter: str, observation: Any) -> Diagnosis:
        variables = variables_in(observation)
        owner, answer = owner_of(submitter, variables), variables.get(self.id)
        sheet, flags = self.sheet_of(owner.id), list(owner.flags)
        if released := self._other_givens(observation, owner.id, sheet.cases[0]):
            sheet = typed_sheet(self._problem, released)
            flags.append(
                "marked against the numbers in the notebook, which are not those of problems.py: "
                "the question was changed after its release, or the notebook was tampered with"
            )
        diagnosis = mark_typed(sheet, answer)
        if diagnosis.status in ("wrong", "mistake"):
            flags += self._doubts(owner, values_of(sheet, answer))
        notes = [f"The question, with the numbers of {owner.id}: {self._stated(sheet)}", *diagnosis.notes]
        if submitter == "master" and diagnosis.fraction < 1:
            keys = (
                show(key, part.unit) for key, part in zip(sheet.keys[0].table[0], sheet.parts, strict=True)
            )
            notes.append(f'In the master, type {self.id} = "{"; ".join(keys)}".')
        return replace(diagnosis, notes=notes, flags=[*flags, *diagnosis.flags])

    def _stated(self, sheet: Sheet) -> str:
        return fill(self._statement, sheet.cases[0]).replace("**", "")

    def _other_givens(self, observation: Any, student: str, current: Case) -> Case | None:
        """The student's givens in the pool that their own notebook carries, if they differ and make sense."""
        paper = Paper.thaw(observation.get("carried")) if isinstance(observation, dict) else None
        if paper is None or (givens := replace(paper, id=self.id).givens(student)) == current:
            return None
        alike = givens.keys() == current.keys() and all(
            _alike(givens[name], current[name]) for name in current
        )
        try:
            return givens if alike and not unphysical(self._problem, givens) else None
        except (LookupError, TypeError):
            return None

    def _doubts(self, owner: Owner, values: list[Any]) -> list[str]:
        """Signs that a wrong answer was worked for other numbers than it is marked against."""
        fitting = [other for other in owner.rivals if is_right(self.sheet_of(other), values)]
        doubts = [f"wrong for the numbers of {owner.id}, but right for those of {other}" for other in fitting]
        if owner.assumed:
            doubts.append(
                f"{ID_NAME}: blank, so the numbers of {owner.id} were assumed; others may have been seen"
            )
        return doubts


def _alike(value: Any, other: Any) -> bool:
    if isinstance(other, str):
        return isinstance(value, str) and len(value) < 100
    return type(value) in (int, float) and abs(value) < 1e30 and math.isfinite(value)


def _chosen(problem: Problem, wanted: Sequence[str | Mistake]) -> list[Mistake]:
    chosen = []
    for item in wanted:
        found = [item] if isinstance(item, Mistake) else [m for m in problem.mistakes if m.name == item]
        if not found:
            names = ", ".join(dict.fromkeys(repr(mistake.name) for mistake in problem.mistakes))
            raise DefinitionError(f"the problem has no mistake {item!r}. It has {names or 'none'}.")
        chosen += found
    return chosen


def _one_part(problem: Problem, name: str) -> Problem:
    names = [part.name for part in problem.parts]
    if name not in names:
        raise DefinitionError(f"`ask` is {name!r}, but the problem's parts are {', '.join(names)}.")
    index = names.index(name)

    def picking(formula: Formula) -> Formula:
        return wraps(formula)(lambda **known: formula(**known)[index]) if len(names) > 1 else formula

    return replace(
        problem,
        solve=picking(problem.solve),
        parts=[replace(problem.parts[index], follows=None)],
        mistakes=[replace(mistake, solve=picking(mistake.solve)) for mistake in problem.mistakes],
    )


def _check_typable(problem: Problem, statement: str, pool: int) -> None:
    if type(pool) is not int or pool < _FEWEST_POOL:
        raise DefinitionError(f"`pool` must be a whole number, {_FEWEST_POOL} or more.")
    if any(part.array for part in problem.parts) or list in map(type, stated_case(problem).values()):
        raise DefinitionError("a personal question cannot give or ask for an array. Set it as homework.")
    try:
        stated = {name for _, name, _, _ in string.Formatter().parse(statement) if name is not None}
    except (ValueError, TypeError) as error:
        raise DefinitionError(
            f"its statement cannot be read ({error}). Write a given like {{D:cm}}."
        ) from None
    if unknown := stated - set(problem.given):
        raise DefinitionError(
            f"its statement has {{{min(unknown)}}}, but the givens are {', '.join(problem.given)}."
        )
    if hidden := set(problem.given) & set(problem.vary) - stated:
        raise DefinitionError(f"{min(hidden)} varies, so its statement must show it: add {{{min(hidden)}}}.")
