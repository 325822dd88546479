"""A solution as lines of arithmetic, so that what a student is shown is what was computed.

A line reads `h = R * (mercury / rho - 1) [m of oil]`: a name, a Python expression of the givens, the
constants and earlier names, and a unit. Lines are an author's, and never a student's.
"""

import ast
import copy
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from types import CodeType
from typing import Any

import numpy as np

Formula = Callable[..., Any]
"""Takes, by name, whichever givens and constants (`g`, `mercury`, `pi`) it needs."""

FIXED = {"water": 1000.0}
FUNCTIONS = ("sqrt", "exp", "log", "log10", "sin", "cos", "tan", "asin", "acos", "atan", "radians", "degrees")
BUILT_IN = {function.__name__: function for function in (abs, len, max, min, sum)} | {"np": np}
MOST_PASSES = 50
_LINE = re.compile(r"\s*(\w+) *([-+*/]?)= *(.+?)(?<![-+*/(,=])(?: \[([^\[\]]+)\])?\s*", re.DOTALL)


class DefinitionError(ValueError):
    """A problem cannot be marked fairly as it is defined."""


@dataclass(frozen=True)
class Mistake:
    """A known way to go wrong.

    Args:
        name: A short phrase, such as "Cd left out". The class report counts by it.
        advice: A sentence or two for the student who made it.
        solve: The lines that its maker writes in place of the right ones, such as "E = 1" or "Q *= 2",
            with semicolons between; or a function that returns what theirs does.
        credit: The share kept on the parts that it changes; the problem's `credit` if None.
        lesson: The notebook in `course/` that treats it; the problem's `lesson` if None.
    """

    name: str
    advice: str
    solve: Any
    credit: float | None = field(default=None, kw_only=True)
    lesson: str | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Line:
    name: str
    source: str
    unit: str
    adjusts: bool
    """Whether it was written as `Q *= 2`, and so follows the right line rather than replaces it."""
    tree: ast.expr
    code: CodeType
    uses: tuple[str, ...]


@cache
def read_line(text: str) -> Line:
    try:
        if not (found := _LINE.fullmatch(text)) or "^" in found[3]:  # a power is **
            raise SyntaxError
        name, operator, source = found[1], found[2], " ".join(found[3].split())
        source = f"{name} {operator} ({source})" if operator else source
        tree = ast.parse(source, mode="eval")
    except SyntaxError:
        raise DefinitionError(f'{text!r} is not a line of working. Write it like "A = b**2 [m²]".') from None
    names = sorted((n for n in ast.walk(tree) if isinstance(n, ast.Name)), key=lambda node: node.col_offset)
    uses = tuple(dict.fromkeys(node.id for node in names))
    return Line(name, source, found[4] or "", bool(operator), tree.body, compile(tree, text, "eval"), uses)


class Step:
    """What to do and why, then the lines that do it.

    Args:
        start: A first guess, such as "f = 0.02". With it, the lines are repeated until they settle.
        using: Functions of the author's own that the lines call.
        mistakes: Those that are made in this step. Every problem that has the step has them too.
    """

    def __init__(
        self,
        text: str,
        *lines: str,
        start: str = "",
        using: Sequence[Formula] = (),
        mistakes: Sequence[Mistake] = (),
    ) -> None:
        if not all(isinstance(each, str) for each in (text, start, *lines)):
            raise DefinitionError('a step is its words, then its lines: Step("Find A.", "A = b * h [m²]").')
        self.text, self.lines = text, tuple(map(read_line, lines))
        self.start = read_line(start) if start else None
        if self.start and self.start.name not in (line.name for line in self.lines):
            raise DefinitionError(f"`start` sets {self.start.name}, which none of its step's lines does.")
        self.using, self.mistakes = tuple(using), tuple(mistakes)

    def where(self, **names: str) -> "Step":
        """The same step with other names, in its lines and its mistakes: `where(h="head")`."""

        def renamed(text: str) -> str:
            return re.sub(r"\w+", lambda word: names.get(word[0], word[0]), text)

        def line(old: Line) -> Line:
            return replace(read_line(renamed(f"{old.name} = {old.source}")), unit=old.unit)

        return altered(
            self,
            lines=tuple(map(line, self.lines)),
            start=self.start and line(self.start),
            mistakes=[
                replace(m, solve=renamed(m.solve)) if isinstance(m.solve, str) else m for m in self.mistakes
            ],
        )

    def without(self, *names: str) -> "Step":
        """The same step, less the mistakes with these names."""
        if unknown := set(names) - {mistake.name for mistake in self.mistakes}:
            listed = ", ".join(dict.fromkeys(repr(mistake.name) for mistake in self.mistakes))
            raise DefinitionError(f"the step has no mistake {min(unknown)!r}. It has {listed or 'none'}.")
        return altered(self, mistakes=[mistake for mistake in self.mistakes if mistake.name not in names])


def altered(step: Step, **changes: Any) -> Step:
    other = copy.copy(step)
    vars(other).update(changes)
    return other


def _for_arrays_too(name: str) -> Formula:
    plain, vectorised = getattr(math, name), getattr(np, re.sub("^a", "arc", name))
    return lambda value: vectorised(value) if isinstance(value, np.ndarray) else plain(value)


SCOPE = {
    "__builtins__": {"__import__": __import__},
    **BUILT_IN,
    **{n: _for_arrays_too(n) for n in FUNCTIONS},
}


def work(steps: Sequence[Step], known: Mapping[str, Any]) -> dict[str, Any]:
    """Everything known, and the value of each line."""
    values = {**FIXED, **known}
    for step in steps:
        scope = SCOPE | {function.__name__: function for function in step.using} if step.using else SCOPE
        if step.start:
            values[step.start.name] = eval(step.start.code, scope, values)
        for _ in range(MOST_PASSES if step.start else 1):
            before = values[step.start.name] if step.start else 0.0
            for line in step.lines:
                values[line.name] = eval(line.code, scope, values)
            if step.start and np.all(abs(values[step.start.name] - before) <= 1e-13 * abs(before)):
                break
    return values
