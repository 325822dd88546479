"""Draws one set of numbers for an exercise, and marks the answers typed for it."""

import random
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, wraps
from itertools import combinations
from typing import Any

from flowlib.exercises.exercise import Exercise
from flowlib.questions.answers import read_call
from flowlib.questions.diagnosis import diagnose_typed
from flowlib.questions.formulas import Case, apply, arguments_of, gap
from flowlib.questions.problem import DefinitionError, Formula, Problem
from flowlib.questions.sheet import Sheet, typed_sheet
from flowlib.questions.variants import draw_cases, stated_case, unseparated
from flowlib.questions.verdict import Diagnosis, Finding

_TRIES = 500
_SHORTLIST = 3
_OF_OIL = re.compile(r"\s+(of\s+)?oil\.?\s*$", re.IGNORECASE)


@dataclass(frozen=True)
class Marked:
    diagnosis: Diagnosis
    """Of the parts that were filled in. It names only those mistakes that no other would explain."""
    suspects: list[list[Finding]]
    """Groups of mistakes that give the same numbers."""
    missing: list[str]
    """The parts that were left empty."""

    @property
    def solved(self) -> bool:
        return self.diagnosis.status == "right" and not self.missing


def draw(exercise: Exercise, rng: random.Random, previous: Case | None = None) -> Case:
    """Numbers on which no listed mistake passes for a key, and few pass for one another."""
    problem = exercise.problem
    shortlist: list[Sheet] = []
    for _ in range(_TRIES):
        (case,) = draw_cases(problem, rng, 1)
        if case not in (previous, stated_case(problem)) and not unseparated(
            sheet := typed_sheet(problem, case)
        ):
            shortlist.append(sheet)
            if len(shortlist) == _SHORTLIST:
                return min(shortlist, key=_look_alikes).cases[0]
    raise DefinitionError(f"the ranges of example {exercise.number} do not tell its mistakes from its key")


def _look_alikes(sheet: Sheet) -> int:
    rows = [slip.tables[0][0] for slip in sheet.slips]
    return sum(max(map(gap, one, other)) < 3 * sheet.tolerance for one, other in combinations(rows, 2))


def mark(exercise: Exercise, case: Case, typed: Sequence[str]) -> Marked:
    """Marks one text for each part. Parts may be left empty, to check the work so far."""
    problem = exercise.problem
    filled = tuple(index for index, text in enumerate(typed) if text.strip()) or tuple(range(len(typed)))
    missing = [part.name for index, part in enumerate(problem.parts) if index not in filled]
    sheet = typed_sheet(_only(problem, filled) if missing else problem, case)
    answers = [_OF_OIL.sub("", typed[index]) for index in filled]
    diagnosis = diagnose_typed(sheet, answers)
    groups = [[finding, *_rivals(sheet, answers, diagnosis, finding)] for finding in diagnosis.findings]
    certain = [group[0] for group in groups if len(group) == 1]
    return Marked(
        replace(diagnosis, findings=certain), [group for group in groups if len(group) > 1], missing
    )


def _rivals(sheet: Sheet, answers: list[str], diagnosis: Diagnosis, finding: Finding) -> list[Finding]:
    """The mistakes that would be named in this one's place, with as much explained, if it were not listed."""

    def verdicts(of: Diagnosis) -> list[str]:
        return [part.verdict for part in of.parts]

    values = read_call({"value": answers}, sheet.parts, need_unit=True).values
    fit_every_part = [
        slip
        for slip in sheet.slips
        if any(max(map(gap, values, table[0])) <= sheet.tolerance for table in slip.tables)
    ]
    slips = fit_every_part or sheet.slips
    rivals: list[Finding] = []
    while True:
        slips = [slip for slip in slips if slip.name != finding.name]
        again = diagnose_typed(replace(sheet, slips=slips), answers)
        new = [found for found in again.findings if found not in diagnosis.findings]
        if len(new) != 1 or verdicts(again) != verdicts(diagnosis):
            return rivals
        finding = new[0]
        rivals.append(finding)


@cache
def _only(problem: Problem, kept: tuple[int, ...]) -> Problem:
    """The problem with some of its parts."""

    def narrowed(formula: Formula) -> Formula:
        @wraps(formula)  # Its signature says which constants it depends on.
        def solve(**known: float) -> Any:
            values = apply(formula, known)
            return values[kept[0]] if len(kept) == 1 else [values[index] for index in kept]

        return solve

    dropped = {part.name for index, part in enumerate(problem.parts) if index not in kept}
    parts = [
        replace(part, follows=None)
        if part.follows and dropped & set(arguments_of(part.follows) or ())
        else part
        for part in (problem.parts[index] for index in kept)
    ]
    mistakes = [replace(mistake, solve=narrowed(mistake.solve)) for mistake in problem.mistakes]
    return replace(problem, solve=narrowed(problem.solve), parts=parts, mistakes=mistakes)
