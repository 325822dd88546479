"""Draws the givens of a personal question: cases on which one number tells key and mistakes apart."""

import itertools
from collections import Counter
from dataclasses import replace
from typing import Any

from flowlib.questions.formulas import STATED, Case, Value, apply, evaluate, gap
from flowlib.questions.problem import DefinitionError, Formula, Problem
from flowlib.questions.sheet import Sheet, typed_sheet
from flowlib.questions.variants import draw_cases, seeded, unseparated

_TRIES = 400


def with_round_givens(problem: Problem) -> Problem:
    """Givens that a formula draws get three figures, like the others: a student has to key them in."""

    def rounded(rule: Formula) -> Formula:
        def draw(**known: Any) -> Any:
            value = apply(rule, known)
            # Nine figures first, so that a last bit which differs between machines cannot tip a tie.
            return float(f"{float(f'{value:.9g}'):.3g}") if isinstance(value, float) else value

        return draw

    return replace(problem, vary={name: rounded(r) if callable(r) else r for name, r in problem.vary.items()})


def draw_place(problem: Problem, question: str, place: int) -> Sheet:
    """One case of the pool. Each has a seed of its own, so marking a student draws only theirs."""
    rng, clashes = seeded("pool", question, str(place)), Counter[str]()
    for _ in range(_TRIES):
        [givens] = draw_cases(problem, rng, 1)
        if not (found := _plain_clashes(problem, givens)):
            sheet = typed_sheet(problem, givens)
            if not (found := _clashes(sheet)):
                return sheet
        clashes.update(set(found))
    raise DefinitionError(
        f"too few of its cases can be marked from one number: in most, {clashes.most_common(1)[0][0]}. "
        "Move the ranges in `vary`, or leave that mistake out of `mistakes`."
    )


def rows_agree(sheet: Sheet | Problem, row: list[Value], other: list[Value], margin: float) -> bool:
    return all(gap(a, b, part.floor) <= margin for a, b, part in zip(row, other, sheet.parts, strict=True))


def _plain_clashes(problem: Problem, givens: Case) -> list[str]:
    """Under the stated constants alone. Most cases that fail do so here, at a tenth of the cost."""
    rows = [("the key", evaluate(problem, problem.solve, givens, STATED))]
    for mistake in problem.mistakes:
        try:
            row = evaluate(problem, mistake.solve, givens, STATED)
        except (ValueError, ArithmeticError):
            row = [None]
        if None in row:
            return [f"{mistake.name!r} has no real value"]
        rows.append((repr(mistake.name), row))
    return [
        f"{second} gives the same number as {first}"
        for (first, row), (second, other) in itertools.combinations(rows, 2)
        if first != second and rows_agree(problem, other, row, 2 * problem.tolerance)
    ]


def _clashes(sheet: Sheet) -> list[str]:
    """Under every accepted choice of constants."""
    return [f"{name!r} gives the same number as the key" for name in unseparated(sheet)] + [
        f"{slip.name!r} gives the same number as {other.name!r}"
        for slip, other in itertools.permutations(sheet.slips, 2)
        if slip.name != other.name
        and any(rows_agree(sheet, slip.tables[0][0], table[0], 2 * sheet.tolerance) for table in other.tables)
    ]
