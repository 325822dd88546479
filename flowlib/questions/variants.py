"""Draws variants of a problem that are physical, and that tell its known mistakes from the key.

Only `random.Random.random` is used, whose sequence Python keeps the same on every version and machine.
"""

import contextlib
import hashlib
import random
from collections.abc import Mapping
from functools import cache, partial
from typing import Any

import numpy as np

from flowlib.questions.formulas import Case, apply, evaluate, gap, numbers_in
from flowlib.questions.problem import STATED, TOLERANCE, Problem
from flowlib.questions.sheet import Sheet, Table, make_sheet
from flowlib.questions.steps import DefinitionError

VARIANTS = 6
_LARGEST_SENSITIVITY = 25.0
_TRIES_FOR_A_CASE = 500
_TRIES_IN_A_BAND = 8
_TRIES_FOR_A_SHEET = 30


def hashed(*words: str) -> int:
    """SHA-256 as a number, so that a draw is the same on any machine and with any NumPy."""
    return int.from_bytes(hashlib.sha256("\0".join(words).encode("utf-8", "replace")).digest(), "big")


def seeded(*words: str) -> random.Random:
    return random.Random(hashed(*words))


def stated_case(problem: Problem) -> Case:
    return {name: _plain(value) for name, value in problem.given.items()}


def telling_cases(problem: Problem, rng: random.Random) -> list[Case]:
    """The stated data and `VARIANTS` more cases, on which every known mistake shows."""
    hidden: list[str] = []
    for _ in range(_TRIES_FOR_A_SHEET):
        cases = [stated_case(problem), *draw_cases(problem, rng, VARIANTS)]
        if not (hidden := unseparated(make_sheet(problem, cases))):
            return cases
    raise DefinitionError(
        f"its variants do not separate {', '.join(map(repr, hidden))} from the key by two tolerances. "
        "Widen the ranges in `vary`, tighten `tolerance`, or drop the mistake."
    )


def draw_cases(problem: Problem, rng: random.Random, count: int, *, strict: bool = False) -> list[Case]:
    """A Latin hypercube, so that a few cases span every range.

    An unphysical case is drawn again, or with `strict`, as `workbook build` asks, refused.
    """
    bands = {name: sorted(range(count), key=lambda _: rng.random()) for name in problem.vary}
    return [
        _draw_case(problem, rng, {name: order[index] for name, order in bands.items()}, count, strict)
        for index in range(count)
    ]


def unseparated(sheet: Sheet) -> list[str]:
    """The known mistakes that could pass for an accepted key on this sheet's cases."""
    # The stated data is left out where there are variants: it carries only a quarter of the points.
    cases = range(len(sheet.cases) - 1, 0 if len(sheet.cases) > 1 else -1, -1)
    spread = cache(partial(_spread, sheet))

    def misses_all(table: Table, margin: float) -> bool:
        """Being far from the stated key settles it for every key at once, and nearly always does."""
        return any(
            gap(value, right, part.floor) > margin * tolerance + (1 + margin * tolerance) * width
            for case in cases
            for value, right, part, tolerance, width in zip(
                table[case],
                sheet.keys[0].table[case],
                sheet.parts,
                sheet.tolerances,
                spread(case),
                strict=True,
            )
        ) or all(any(sheet.row_off(table[c], key.table[c]) > margin for c in cases) for key in sheet.keys)

    return [
        mistake.name
        for mistake in sheet.mistakes
        if not all(misses_all(table, 1 if index else 2) for index, table in enumerate(mistake.tables))
    ] + [
        f"one word for {part.name}, whatever the givens"
        for index, part in enumerate(sheet.parts)
        if part.words and len(cases) > 1 and len({sheet.keys[0].table[case][index] for case in cases}) == 1
    ]


def _spread(sheet: Sheet, case: int) -> list[float]:
    """For each part, how far the accepted keys lie from the stated one."""
    rows = [key.table[case] for key in sheet.keys]
    return [
        max(gap(row[index], rows[0][index], part.floor) for row in rows)
        for index, part in enumerate(sheet.parts)
    ]


def _draw_case(problem: Problem, rng: random.Random, bands: dict[str, int], count: int, strict: bool) -> Case:
    for attempt in range(_TRIES_FOR_A_CASE):
        spots = {
            name: (band + rng.random()) / count if attempt < _TRIES_IN_A_BAND else rng.random()
            for name, band in bands.items()
        }
        known = _fill(problem, spots, rng)
        if problem.require and not apply(problem.require, STATED | known):
            continue
        case = {name: known[name] for name in problem.given}
        if fault := unphysical(problem, case):
            if strict:
                raise DefinitionError(
                    f"a variant is unphysical: {fault}, with {show_case(case)}. "
                    "Narrow the ranges in `vary`, or rule such cases out with `require`."
                )
        elif _within_bounds(problem, case):
            return case
    raise DefinitionError("no variant meets `require` and each part's `within`. Loosen them, or move `vary`.")


def case_at(problem: Problem, spots: Mapping[str, float], rng: random.Random, digits: int = 3) -> Case | None:
    """The variant that lies so far along each range, from 0 to 1; None if that is no fit variant."""
    try:
        known = _fill(problem, spots, rng, digits)
        if problem.require and not apply(problem.require, STATED | known):
            return None
    except (ValueError, ArithmeticError):
        return None
    case = {name: known[name] for name in problem.given}
    return None if unphysical(problem, case) or not _within_bounds(problem, case) else case


def oversensitive(problem: Problem, case: Case) -> str:
    """If a small change in a given moves the answer greatly, so would a student's harmless rounding."""
    step, before = 1e-5, evaluate(problem, problem.solve, case, STATED)
    for name in (name for name, value in case.items() if isinstance(value, float)):
        with contextlib.suppress(ValueError, ArithmeticError):
            after = evaluate(problem, problem.solve, case | {name: case[name] * (1 - step)}, STATED)
            for part, old, new in zip(problem.parts, before, after, strict=True):
                most = _LARGEST_SENSITIVITY * step * (part.tolerance or problem.tolerance) / TOLERANCE
                if not part.words and new is not None and gap(new, old, part.floor) >= most:
                    return f"{part.name} is too sensitive to {name}"
    return ""


def _fill(problem: Problem, spots: Mapping[str, float], rng: random.Random, digits: int = 3) -> Case:
    known = stated_case(problem)
    for name, rule in problem.vary.items():
        if callable(rule):
            known[name] = _plain(apply(rule, STATED | known | {"rng": rng}), digits=5)
        elif isinstance(rule, tuple):
            known[name] = _plain(rule[0] + (rule[1] - rule[0]) * spots[name], digits)
        else:
            known[name] = _plain(rule[min(int(spots[name] * len(rule)), len(rule) - 1)])
    return known


def unphysical(problem: Problem, case: Case) -> str:
    """Why the reference solution has no sensible answer to this case; empty if it has one."""
    try:
        values = evaluate(problem, problem.solve, case, STATED)
    except (ValueError, ArithmeticError) as error:
        return f"the solution raises {type(error).__name__} ({error})"
    for part, value in zip(problem.parts, values, strict=True):
        if value is None and part.words:
            return f"{part.name} is none of its `words` ({', '.join(part.words)})"
        if value is None:
            return f"{part.name} is not a finite real {'array' if part.array else 'number'}"
        if not part.signed and min(numbers_in(value), default=1) <= 0:
            return f"{part.name} is not positive (if it need not be, give its Part `signed=True`)"
    return ""


def _within_bounds(problem: Problem, case: Case) -> bool:
    if not any(part.within for part in problem.parts):
        return True
    for part, value in zip(problem.parts, evaluate(problem, problem.solve, case, STATED), strict=True):
        if part.within and not all(part.within[0] <= n <= part.within[1] for n in numbers_in(value)):
            return False
    return True


def _plain(value: Any, digits: int | None = None) -> Any:
    """A value that JSON carries unchanged. Rounding hides the last bits, which differ between machines."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item, digits) for item in value]
    return float(f"{value:.{digits}g}") if digits and isinstance(value, float) else value


def show_case(case: Case) -> str:
    return ", ".join(f"{name}={'[...]' if isinstance(v, list) else repr(v)}" for name, v in case.items())
