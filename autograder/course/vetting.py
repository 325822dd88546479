"""Refuses a problem that could mark a student wrongly."""

from collections import Counter

import numpy as np

from autograder.course.fields import need
from flowlib.questions import formulas
from flowlib.questions.comparison import compare
from flowlib.questions.formulas import evaluate, gap
from flowlib.questions.problem import STATED, Problem
from flowlib.questions.sheet import Sheet, make_sheet
from flowlib.questions.steps import DefinitionError, altered, work
from flowlib.questions.variants import (
    VARIANTS,
    draw_cases,
    oversensitive,
    seeded,
    show_case,
    stated_case,
    unphysical,
    unseparated,
)
from flowlib.questions.working import Working

_SAMPLE_CASES = 200
_SAMPLE_SHEETS = 4
_TRIES_FOR_THE_SAMPLE = 40


def vet(problem: Problem) -> None:
    stated = stated_case(problem)
    _check_result(problem, stated)
    if fault := unphysical(problem, stated):
        raise DefinitionError(f"on the stated data, {fault}. Mend `given`, or the solution.")
    for part, key in zip(problem.parts, evaluate(problem, problem.solve, stated, STATED), strict=True):
        need(
            part.printed is None
            or bool(problem.erratum)
            or gap(float(part.printed), key) <= (part.tolerance or problem.tolerance),
            f"{part.name} is printed as {part.printed}, but the solution gives {key}. "
            "Mend one of them, or explain the difference in `erratum`.",
        )
    cases = draw_cases(problem, seeded("vetting", problem.id), _SAMPLE_CASES, strict=True)
    check_steps(problem, [stated, *cases[:20]])
    for case in cases[:20]:
        if fault := oversensitive(problem, case):
            raise DefinitionError(
                f"a variant is ill conditioned: {fault} with {show_case(case)}. "
                "Move the ranges in `vary` apart, or give the part a `floor`."
            )
    _check_repeatable(problem)
    for sheet in _sample_sheets(problem):
        _check_follows(sheet)
        _check_named(sheet, len(problem.mistakes))
    constant = compare(sheet, [sheet.keys[0].table[0]] * len(sheet.cases))
    need(
        not any(match.right for match in constant.matches),
        "a part has the same answer on every variant, so copying the key would earn it. Widen `vary`.",
    )


def check_steps(problem: Problem, cases: list[formulas.Case]) -> None:
    """The worked solution must be the one that earns full marks."""
    sheet, steps = make_sheet(problem, cases), Working(problem.steps, [part.name for part in problem.parts])
    for case, key in zip(cases, sheet.keys[0].table, strict=True) if problem.steps else ():
        worked = evaluate(problem, steps, case, STATED)
        need(
            sheet.row_off(worked, key) < 0.1,
            f"its steps give {worked}, but `solve` gives {key}, with {show_case(case)}. Mend one of them.",
        )
        for step in filter(lambda step: step.start, problem.steps):
            done = formulas.apply(lambda **known: work(problem.steps, known), STATED | case)
            again = work([altered(step, start=None)], done)
            need(
                all(np.allclose(again[line.name], done[line.name], rtol=1e-5, atol=0) for line in step.lines),
                f"the step {step.text!r} does not settle, with {show_case(case)}. Rearrange it, or mend `start`.",
            )


def _check_result(problem: Problem, stated: formulas.Case) -> None:
    try:
        result = formulas.apply(problem.solve, STATED | stated)
    except (ValueError, ArithmeticError):
        return  # reported as unphysical
    names = ", ".join(part.name for part in problem.parts)
    need(result is not None, f"`solve` returns nothing. It must return {names}.")
    several = isinstance(result, tuple | list) or (isinstance(result, np.ndarray) and result.ndim > 0)
    values = list(result) if several and (len(problem.parts) > 1 or not problem.parts[0].array) else [result]
    need(
        len(values) == len(problem.parts),
        f"`solve` returns {len(values)} value(s), but `parts` lists {names}. For an array, use `array=True`.",
    )
    for part, value in zip(problem.parts, values, strict=True):
        plain = bool(part.words) or not (value is None or isinstance(value, str) or hasattr(value, "units"))
        need(plain, f"`solve` must give {part.name} as a plain number, in its part's unit ({part.unit}).")


def _check_repeatable(problem: Problem) -> None:
    """Otherwise grading a class twice would give two sets of marks."""
    first, second = (draw_cases(problem, seeded("vetting", problem.id), VARIANTS) for _ in range(2))
    need(
        first == second, "`vary` gives other variants each time. Take `rng`, and draw only with rng.random()."
    )
    keys = [[evaluate(problem, problem.solve, case, STATED) for case in first] for _ in range(2)]
    need(
        all(
            gap(one, other, part.floor) < problem.tolerance / 10
            for rows in zip(*keys, strict=True)
            for part, one, other in zip(problem.parts, *rows, strict=True)
        ),
        "`solve` gives another answer each time. It must depend on the givens alone.",
    )


def _sample_sheets(problem: Problem) -> list[Sheet]:
    """Grading draws until every mistake shows, but not for ever. So it must show on a good share of draws."""
    rng, sheets, missed = seeded("vetting", problem.id, "sheets"), [], Counter[str]()
    for _ in range(_TRIES_FOR_THE_SAMPLE):
        sheet = make_sheet(problem, [stated_case(problem), *draw_cases(problem, rng, VARIANTS)])
        if hidden := unseparated(sheet):
            missed.update(hidden)
        else:
            sheets.append(sheet)
        if len(sheets) == (_SAMPLE_SHEETS if not missed else _TRIES_FOR_THE_SAMPLE // 2):
            return sheets[:_SAMPLE_SHEETS]
    raise DefinitionError(
        f"its variants {'seldom' if sheets else 'do not'} separate the mistake {missed.most_common(1)[0][0]!r} "
        "from the key by two tolerances. Widen the ranges in `vary`, tighten `tolerance`, or drop the mistake."
    )


def _check_follows(sheet: Sheet) -> None:
    for index, part in enumerate(sheet.parts):
        for case, row in enumerate(sheet.keys[0].table if part.follows else ()):
            need(
                sheet.off(index, sheet.follow(index, 0, case, row), row[index]) < 0.1,
                f"the `follows` of {part.name} disagrees with `solve` when the earlier parts are right.",
            )


def _check_named(sheet: Sheet, listed: int) -> None:
    for mistake in sheet.mistakes[:listed]:
        need(
            2 * sum(None in row for row in mistake.tables[0]) < len(sheet.cases),
            f"the mistake {mistake.name!r} has no real value on most variants. Mend it, or move `vary`.",
        )
        named = {match.mistake.name for match in compare(sheet, mistake.tables[0]).matches if match.mistake}
        other = repr(min(named)) if named else "the key"
        need(
            named == {mistake.name},
            f"the variants do not separate the mistake {mistake.name!r} from {other}. "
            "Widen `vary`, or merge the two.",
        )
