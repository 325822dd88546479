"""Refuses a problem that could mark a student wrongly."""

import inspect
import keyword
import math
from collections import Counter
from typing import Any

import numpy as np

from autograder.course.names import fault_in_problem_id
from flowlib.quantities.registry import parse_unit
from flowlib.questions import formulas
from flowlib.questions.comparison import compare
from flowlib.questions.formulas import STATED, evaluate, gap
from flowlib.questions.problem import DefinitionError, Formula, Mistake, Part, Problem
from flowlib.questions.sheet import Sheet, make_sheet
from flowlib.questions.variants import (
    VARIANTS,
    draw_cases,
    seeded,
    show_case,
    stated_case,
    unphysical,
    unseparated,
)

_SAMPLE_CASES = 200
_SAMPLE_SHEETS = 4
_TRIES_FOR_THE_SAMPLE = 40
_LARGEST_SENSITIVITY = 25.0


def check_fields(problem: Problem) -> None:
    """The checks that need no sums, so they run whenever a problem is loaded."""
    _need(not (fault := fault_in_problem_id(problem.id)), f"`id` {fault}")
    _need(_words(problem.title), "`title` must be text, as the student is to see it.")
    _need(
        isinstance(problem.erratum, str) and isinstance(problem.lesson, str),
        "`erratum` and `lesson` are text.",
    )
    _need(_number(problem.points) and problem.points >= 0, "`points` must be a number, zero or more.")
    _need(
        _number(problem.tolerance) and 0 < problem.tolerance < 0.5, "`tolerance` is a fraction, like 0.005."
    )
    _need(
        isinstance(problem.given, dict) and bool(problem.given), "`given` must be a dictionary of the data."
    )
    _need(isinstance(problem.vary, dict) and bool(problem.vary), "`vary` must give a range for some given.")
    _need(_all_are(problem.parts, Part) and bool(problem.parts), "`parts` must be a list of `Part(...)`.")
    _need(_all_are(problem.mistakes, Mistake), "`mistakes` must be a list of `Mistake(...)`.")
    for credit in (problem.credit, *(m.credit for m in problem.mistakes if m.credit is not None)):
        _need(_number(credit) and 0 <= credit < 1, f"`credit` is {credit!r}. It must be from 0 to below 1.")
    _check_givens(problem)
    _check_vary(problem)
    known = [*problem.given, *STATED]
    _check_arguments("`solve`", problem.solve, known)
    for mistake in problem.mistakes:
        worded = _words(mistake.name) and _words(mistake.advice)
        _need(worded, "a mistake lacks its name or its advice. Write Mistake(name, advice, solve).")
        _check_arguments(f"the mistake {mistake.name!r}", mistake.solve, known)
    for index, part in enumerate(problem.parts):
        _check_part(part, [earlier.name for earlier in problem.parts[:index]], known)


def _check_givens(problem: Problem) -> None:
    for name, value in problem.given.items():
        named = (
            isinstance(name, str) and name.isidentifier() and not keyword.iskeyword(name) and name != "rng"
        )
        _need(named, f"the given {name!r} cannot be a function's argument. Rename it.")
        _need(
            _is_data(value),
            f"the given {name} must be a finite number with no unit attached, text, or a list of numbers.",
        )


def _is_data(value: Any) -> bool:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return all(map(_is_data, value))
    return isinstance(value, str | bool) or _number(value)


def _check_vary(problem: Problem) -> None:
    known = [*problem.given, *STATED]
    unused = set(problem.vary) - set(problem.given)
    for name, rule in problem.vary.items():
        if callable(rule):
            _check_arguments(f"vary[{name!r}]", rule, [*known, "rng"])
            unused -= set(formulas.arguments_of(rule) or unused)
        elif isinstance(rule, tuple):
            _need(
                _is_range(rule) and all(map(_number, rule)),
                f"vary[{name!r}] must be (low, high). For a set of choices, use a list.",
            )
        else:
            _need(
                isinstance(rule, list) and bool(rule), f"vary[{name!r}] must be a range, a list or a formula."
            )
        known.append(name)
    _need(not unused, f"`vary` has {', '.join(sorted(unused))}, which is no given and feeds none. A typo?")
    if problem.require:
        _check_arguments("`require`", problem.require, known)


def _check_part(part: Part, earlier: list[str], known: list[str]) -> None:
    _need(
        _words(part.name) and isinstance(part.unit, str), 'a part has a name and a unit: Part("Q", "m^3/s").'
    )
    _need(
        part.printed is None or _number(part.printed), f"the `printed` of {part.name} must be a plain number."
    )
    _need(
        _number(part.floor) and part.floor >= 0, f"the `floor` of {part.name} must be a number, zero or more."
    )
    _need(part.within is None or _is_range(part.within), f"the `within` of {part.name} must be (low, high).")
    _need(part.name not in earlier, f"two parts are named {part.name}. Give each its own name.")
    _need(_number(part.weight) and part.weight > 0, f"the `weight` of {part.name} must be above zero.")
    _need(part.liquid in (None, "mercury", "water"), f'the `liquid` of {part.name} is "mercury" or "water".')
    try:
        parse_unit(part.unit)
    except ValueError as error:
        raise DefinitionError(f"the unit of {part.name}: {error}. Write it like m^3/s.") from None
    if part.follows:
        _check_arguments(f"the `follows` of {part.name}", part.follows, known + earlier)
        used = set(formulas.arguments_of(part.follows) or earlier) & set(earlier)
        _need(bool(used), f"the `follows` of {part.name} must take an earlier part as an argument.")


def _check_arguments(what: str, formula: Formula, known: list[str]) -> None:
    _need(callable(formula), f"{what} must be a function.")
    for name, parameter in inspect.signature(formula).parameters.items():
        needed = parameter.default is parameter.empty and parameter.kind is not parameter.VAR_KEYWORD
        _need(name in known or not needed, f"{what} takes {name!r}, but can take only {', '.join(known)}.")


def vet(problem: Problem) -> None:
    stated = stated_case(problem)
    _check_result(problem, stated)
    if fault := unphysical(problem, stated):
        raise DefinitionError(f"on the stated data, {fault}. Mend `given` or `solve`.")
    for part, key in zip(problem.parts, evaluate(problem, problem.solve, stated, STATED), strict=True):
        _need(
            part.printed is None
            or bool(problem.erratum)
            or gap(float(part.printed), key) <= problem.tolerance,
            f"{part.name} is printed as {part.printed}, but the solution gives {key}. "
            "Mend one of them, or explain the difference in `erratum`.",
        )
    cases = draw_cases(problem, seeded("vetting", problem.id), _SAMPLE_CASES, strict=True)
    for case in cases[:20]:
        _check_conditioning(problem, case)
    _check_repeatable(problem)
    for sheet in _sample_sheets(problem):
        _check_follows(sheet)
        _check_named(sheet, len(problem.mistakes))
    constant = compare(sheet, [sheet.keys[0].table[0]] * len(sheet.cases))
    _need(
        not any(match.right for match in constant.matches),
        "a part has the same answer on every variant, so copying the key would earn it. Widen `vary`.",
    )


def _check_result(problem: Problem, stated: formulas.Case) -> None:
    try:
        result = formulas.apply(problem.solve, STATED | stated)
    except (ValueError, ArithmeticError):
        return  # reported as unphysical
    names = ", ".join(part.name for part in problem.parts)
    _need(result is not None, f"`solve` returns nothing. It must return {names}.")
    several = isinstance(result, tuple | list) or (isinstance(result, np.ndarray) and result.ndim > 0)
    values = list(result) if several and (len(problem.parts) > 1 or not problem.parts[0].array) else [result]
    _need(
        len(values) == len(problem.parts),
        f"`solve` returns {len(values)} value(s), but `parts` lists {names}. For an array, use `array=True`.",
    )
    for part, value in zip(problem.parts, values, strict=True):
        plain = not (value is None or isinstance(value, str) or hasattr(value, "units"))
        _need(plain, f"`solve` must give {part.name} as a plain number, in its part's unit ({part.unit}).")


def _check_repeatable(problem: Problem) -> None:
    """Otherwise grading a class twice would give two sets of marks."""
    first, second = (draw_cases(problem, seeded("vetting", problem.id), VARIANTS) for _ in range(2))
    _need(
        first == second, "`vary` gives other variants each time. Take `rng`, and draw only with rng.random()."
    )
    keys = [[evaluate(problem, problem.solve, case, STATED) for case in first] for _ in range(2)]
    _need(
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


def _check_conditioning(problem: Problem, case: formulas.Case) -> None:
    """If a small change in a given moves the answer greatly, so would a student's harmless rounding."""
    step, before = 1e-5, evaluate(problem, problem.solve, case, STATED)
    for name, value in case.items():
        if isinstance(value, float) and not unphysical(problem, nudged := case | {name: value * (1 - step)}):
            after = evaluate(problem, problem.solve, nudged, STATED)
            for part, old, new in zip(problem.parts, before, after, strict=True):
                _need(
                    gap(new, old, part.floor) / step < _LARGEST_SENSITIVITY * problem.tolerance / 0.005,
                    f"a variant is ill conditioned: {part.name} is too sensitive to {name} with "
                    f"{show_case(case)}. Move the ranges in `vary` apart, or give the part a `floor`.",
                )


def _check_follows(sheet: Sheet) -> None:
    for index, part in enumerate(sheet.parts):
        for case, row in enumerate(sheet.keys[0].table if part.follows else ()):
            _need(
                gap(sheet.follow(index, 0, case, row), row[index], part.floor) < sheet.tolerance / 10,
                f"the `follows` of {part.name} disagrees with `solve` when the earlier parts are right.",
            )


def _check_named(sheet: Sheet, listed: int) -> None:
    for slip in sheet.slips[:listed]:
        _need(
            2 * sum(None in row for row in slip.tables[0]) < len(sheet.cases),
            f"the mistake {slip.name!r} has no real value on most variants. Mend it, or move `vary`.",
        )
        named = {match.slip.name for match in compare(sheet, slip.tables[0]).matches if match.slip}
        other = repr(min(named)) if named else "the key"
        _need(
            named == {slip.name},
            f"the variants do not separate the mistake {slip.name!r} from {other}. "
            "Widen `vary`, or merge the two.",
        )


def _need(condition: bool, message: str) -> None:
    if not condition:
        raise DefinitionError(message)


def _number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)


def _words(value: Any) -> bool:
    return isinstance(value, str) and bool(value.strip())


def _is_range(value: Any) -> bool:
    pair = isinstance(value, tuple | list) and len(value) == 2
    return pair and all(isinstance(end, int | float) for end in value) and value[0] <= value[1]


def _all_are(items: Any, kind: type) -> bool:
    return isinstance(items, list | tuple) and all(isinstance(item, kind) for item in items)
