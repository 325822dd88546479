"""Signs that a problem's numbers are not in the units that it says. Nothing converts a line's value."""

import ast
import itertools
import math
import re
from collections.abc import Iterator

from flowlib.quantities.registry import from_si
from flowlib.questions.problem import Problem
from flowlib.questions.statement import placeholders, template_of
from flowlib.questions.working import lines_of


def unit_doubts(problem: Problem) -> Iterator[str]:
    shown, lines = placeholders(template_of(problem)), lines_of(problem.steps)
    for name, unit in shown:
        value, rule = problem.given[name], problem.vary.get(name)
        if isinstance(value, int | float) and isinstance(rule, tuple) and rule[0] > 0:
            if not rule[0] / 10 <= value <= rule[1] * 10:
                yield f"{name} is given as {value}, far outside its range in `vary`. Write both in one unit."
            if unit[:1] != "=" and _size(unit) and from_si(0.0, unit) and value < 150:
                yield f"{{{name}:{unit}}} takes {value} as kelvins. If it is in {unit}, write {{{name}:={unit}}}."
    numbers = [n.value for line in lines for n in ast.walk(line.tree) if isinstance(n, ast.Constant)]
    sizes = [1.0, *(n**sign for n in numbers if isinstance(n, int | float) and n for sign in (1, -1))]
    factors = [a * b for a, b in itertools.product(sizes, repeat=2)]
    factors += [_size(unit[1:]) or 1.0 for _, unit in shown if unit.startswith("=")]
    for part, line in ((p, line) for p in problem.parts for line in lines if line.name == p.name):
        size, written = _size(part.unit) or 1.0, _size(re.sub(r" of \w+$", "", line.unit))
        if written and not math.isclose(written, size):
            yield f"the line for {part.name} says {line.unit}, but its part says {part.unit}. Make them agree."
        elif not any(math.isclose(factor, size, rel_tol=0.01) for factor in factors):
            yield f"{part.name} is in {part.unit}, but no line converts it. Multiply it by {size:g}, or use SI."


def _size(unit: str) -> float | None:
    """How many of it make the SI unit; None if it is no unit."""
    try:
        return from_si(1.0, unit) - from_si(0.0, unit) if unit else None
    except ValueError:
        return None
