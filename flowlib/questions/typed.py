"""A problem that is answered by typing, on one case. A number proves less than a function, so less is claimed."""

import random
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import wraps
from itertools import combinations
from typing import Any

from flowlib.questions.answers import read_call
from flowlib.questions.diagnosis import diagnose_typed
from flowlib.questions.formulas import Case, apply, arguments_of, evaluate, numbers_in
from flowlib.questions.problem import STATED, Part, Problem
from flowlib.questions.sheet import Sheet, typed_sheet
from flowlib.questions.statement import LONGEST_LIST
from flowlib.questions.steps import DefinitionError, Formula
from flowlib.questions.variants import draw_cases, stated_case, unseparated
from flowlib.questions.verdict import Diagnosis, Finding

_SHORTLIST = 3


def to_be_typed(problem: Problem, asked: Collection[str] = ()) -> Problem:
    """With only the `asked` parts, if any are named, and a part for each number of an array."""
    stated = stated_case(problem)
    keys = evaluate(problem, problem.solve, stated, STATED) if any(p.array for p in problem.parts) else []
    for value in (*stated.values(), *keys):
        if isinstance(value, list) and (len(value) > LONGEST_LIST or list in map(type, value)):
            raise DefinitionError("its data are too many to print or to type. Pose it as a function.")
    kept = [(index, part) for index, part in enumerate(problem.parts) if not asked or part.name in asked]
    if len(kept) == len(problem.parts) and not keys:
        return problem
    gone = {part.name for part in problem.parts} - {part.name for _, part in kept if not part.array}
    parts: list[Part] = []
    for index, part in kept:
        if part.array or (part.follows and gone & set(arguments_of(part.follows) or gone)):
            part = replace(part, follows=None)
        count = len(numbers_in(keys[index])) if part.array else 0
        single = replace(part, array=False, weight=part.weight / (count or 1))
        parts += [replace(single, name=f"{part.name}_{n + 1}") for n in range(count)] or [part]

    def picking(formula: Formula) -> Formula:
        @wraps(formula, updated=())  # its signature says which constants it depends on
        def solve(**known: Any) -> Any:
            result = apply(formula, known)
            row = result if len(problem.parts) > 1 else [result]
            values = [value for index, part in kept for value in (row[index] if part.array else [row[index]])]
            return values if len(values) > 1 else values[0]

        return solve

    return replace(
        problem,
        steps=(),
        solve=picking(problem.solve),
        parts=parts,
        mistakes=[replace(mistake, solve=picking(mistake.solve)) for mistake in problem.mistakes],
        alternatives={name: to_be_typed(method, asked) for name, method in problem.methods.items() if name},
    )


def candidates(problem: Problem, rng: random.Random, tries: int) -> Iterator[Sheet]:
    for _ in range(tries):
        yield typed_sheet(problem, draw_cases(problem, rng, 1)[0])


def clearest(problem: Problem, rng: random.Random, tries: int, avoid: Sequence[Case] = ()) -> Sheet:
    """A case on which no listed mistake passes for a key, if one turns up, and few pass for one another."""
    drawn: list[tuple[int, Sheet]] = []
    for sheet in candidates(problem, rng, tries):
        drawn.append((len(unseparated(sheet)) + 1000 * (sheet.cases[0] in avoid), sheet))
        if sum(faults == 0 for faults, _ in drawn) == _SHORTLIST:
            break
    fewest = min(faults for faults, _ in drawn)
    return min((s for faults, s in drawn if faults == fewest), key=lambda sheet: len(look_alikes(sheet, 3)))


def look_alikes(sheet: Sheet, margin: float) -> list[tuple[str, str]]:
    """The pairs of mistakes that lie within so many tolerances of one another, under the stated constants."""
    return [
        (one.name, other.name)
        for one, other in combinations(sheet.mistakes, 2)
        if one.name != other.name and sheet.row_off(other.tables[0][0], one.tables[0][0]) <= margin
    ]


def suspects(sheet: Sheet, typed: Sequence[Any], diagnosis: Diagnosis) -> list[list[Finding]]:
    """Each finding, with the mistakes that would be named in its place, and explain as much, were it not listed."""
    values = read_call({"value": list(typed)}, sheet.parts, need_unit=True).values
    fit_every_part = [m for m in sheet.mistakes if any(sheet.row_off(values, t[0]) <= 1 for t in m.tables)]
    groups = [[finding] for finding in diagnosis.findings]
    for group in groups:
        rest = fit_every_part or sheet.mistakes
        while True:
            rest = [mistake for mistake in rest if mistake.name != group[-1].name]
            again = diagnose_typed(replace(sheet, mistakes=rest), typed)
            new = [found for found in again.findings if found not in diagnosis.findings]
            if len(new) != 1 or [p.verdict for p in again.parts] != [p.verdict for p in diagnosis.parts]:
                break
            group += new
    return groups
