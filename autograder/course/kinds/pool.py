"""Draws the givens of a personal question: cases on which one number tells key and mistakes apart."""

import itertools
from collections import Counter
from dataclasses import replace
from typing import Any

from flowlib.questions.formulas import apply
from flowlib.questions.problem import Problem
from flowlib.questions.sheet import Sheet
from flowlib.questions.steps import DefinitionError, Formula
from flowlib.questions.typed import candidates, clearest, look_alikes
from flowlib.questions.variants import seeded, unseparated

_TRIES, _FEW_TRIES = 400, 12


def with_round_givens(problem: Problem) -> Problem:
    """Givens that a formula draws get three figures, like the others: a student has to key them in."""

    def rounded(rule: Formula) -> Formula:
        def draw(**known: Any) -> Any:
            value = apply(rule, known)
            # Nine figures first, so that a last bit which differs between machines cannot tip a tie.
            return float(f"{float(f'{value:.9g}'):.3g}") if isinstance(value, float) else value

        return draw

    return replace(problem, vary={name: rounded(r) if callable(r) else r for name, r in problem.vary.items()})


def draw_place(problem: Problem, question: str, place: int, *, strict: bool) -> Sheet:
    """One case of the pool. Each has a seed of its own, so marking a student draws only theirs.

    With `strict`, every mistake stands clear of the key and of the others.
    """
    rng, clashes = seeded("pool", question, str(place)), Counter[str]()
    if not strict:
        return clearest(problem, rng, _FEW_TRIES)
    for sheet in candidates(problem, rng, _TRIES):
        if not (found := _plain_clashes(sheet) or _clashes(sheet)):
            return sheet
        clashes.update(set(found))
    raise DefinitionError(
        f"too few of its cases can be marked from one number: in most, {clashes.most_common(1)[0][0]}. "
        "Move the ranges in `vary`, or leave that mistake out of `mistakes`."
    )


def _plain_clashes(sheet: Sheet) -> list[str]:
    """Under the stated constants alone. Most cases that fail do so here, at a tenth of the cost."""
    rows, key = [(mistake.name, mistake.tables[0][0]) for mistake in sheet.mistakes], sheet.keys[0].table[0]
    return [f"{name!r} has no real value" for name, row in rows if None in row] or [
        *(f"{name!r} gives the same number as the key" for name, row in rows if sheet.row_off(row, key) <= 2),
        *(f"{second!r} gives the same number as {first!r}" for first, second in look_alikes(sheet, 2)),
    ]


def _clashes(sheet: Sheet) -> list[str]:
    """Under every accepted choice of constants."""
    return [f"{name!r} gives the same number as the key" for name in unseparated(sheet)] + [
        f"{one.name!r} gives the same number as {other.name!r}"
        for one, other in itertools.permutations(sheet.mistakes, 2)
        if one.name != other.name and any(sheet.row_off(one.tables[0][0], t[0]) <= 2 for t in other.tables)
    ]
