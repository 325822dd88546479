"""A problem's steps as formulas: its solution, each mistake's, and one part from the parts before it."""

import ast
import contextlib
import inspect
import math
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from flowlib.questions.steps import (
    BUILT_IN,
    FIXED,
    FUNCTIONS,
    DefinitionError,
    Line,
    Step,
    altered,
    read_line,
    work,
)


class Working:
    """A formula that works through `steps`, and returns the values named in `results`."""

    def __init__(self, steps: Sequence[Step], results: Sequence[str], change: str = "") -> None:
        self.steps, self.results, self.change = steps, results, change
        self.__signature__ = inspect.Signature(
            [
                inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY)
                for name in inputs_of(steps)
                if name not in FIXED
            ]
            + [
                inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=v)
                for name, v in FIXED.items()
            ]
        )

    def __call__(self, **known: Any) -> Any:
        values = work(self.steps, known)
        return values[self.results[0]] if len(self.results) == 1 else tuple(values[r] for r in self.results)


def lines_of(steps: Sequence[Step]) -> list[Line]:
    return [line for step in steps for line in (step.start, *step.lines) if line]


def inputs_of(steps: Sequence[Step]) -> list[str]:
    """The names that lines use before any line sets them."""
    known, inputs = {*FUNCTIONS, *BUILT_IN, *(f.__name__ for step in steps for f in step.using)}, []
    for line in lines_of(steps):
        inputs += [name for name in line.uses if name not in known]
        known |= {line.name, *line.uses}
    return inputs


def changed(steps: Sequence[Step], change: str, data: Collection[str]) -> list[Step]:
    """The steps as someone works them who writes the lines in `change`.

    A line that sets one of the `data`, a given or a constant, sets it for the whole working. A line that
    sets a new name is a step towards the next one.
    """
    result, first, spare = list(steps), list[Line](), list[Line]()
    for line in map(read_line, change.split(";")):
        place = next((i for i, step in enumerate(result) if line.name in (a.name for a in step.lines)), None)
        if line.name in data:
            first += [*spare, line]
        elif place is None:
            spare.append(line)
            continue
        elif line.adjusts and line.name == getattr(result[place].start, "name", None):  # once it has settled
            result.insert(place + 1, altered(result[place], start=None, lines=(*spare, line)))
        else:
            lines = list(result[place].lines)
            at = [old.name for old in lines].index(line.name)
            lines[at + line.adjusts : at + 1] = [*spare, line]
            result[place] = altered(result[place], lines=lines)
        spare = []
    if spare:
        names = ", ".join(dict.fromkeys(line.name for line in lines_of(steps)))
        raise DefinitionError(f"{change!r} sets {spare[-1].name}, which is no given or line: {names}.")
    return [altered(Step(""), lines=first), *result] if first else result


def first_step_changed(steps: Sequence[Step], change: str) -> int:
    """The index of the first step in which a line of `change` shows."""
    names = {line.name for line in map(read_line, change.split(";"))}
    touched = (i for i, step in enumerate(steps) if any(names & {a.name, *a.uses} for a in step.lines))
    return next(touched, 0)


def from_earlier(steps: Sequence[Step], name: str, earlier: Collection[str]) -> Working | None:
    """`name` from the `earlier` parts, by the lines between them; None if it rests on none of them."""
    needed, count = {name}, 0
    while count < len(needed):
        count = len(needed)
        needed |= {n for line in lines_of(steps) if line.name in needed - set(earlier) for n in line.uses}
    if needed.isdisjoint(earlier):
        return None
    needed -= set(earlier)
    between = [
        altered(
            step,
            lines=[line for line in step.lines if line.name in needed],
            start=step.start if step.start and step.start.name in needed else None,
        )
        for step in steps
    ]
    return Working(between, [name])


def replaced_by(change: str) -> set[str]:
    return {line.name for line in map(read_line, change.split(";")) if not line.adjusts}


def values_within(steps: Sequence[Step], known: Mapping[str, Any]) -> list[list[float]]:
    """The numbers that the lines come to, and those that the terms within the lines do."""
    values, terms = work(steps, known), set[Any]()
    for step in steps:
        for node in (node for line in step.lines for node in ast.walk(line.tree)):
            if isinstance(node, ast.BinOp | ast.Call):
                term = altered(step, start=None, lines=[read_line(f"_ = {ast.unparse(node)}")])
                with contextlib.suppress(Exception):  # a branch that was not taken
                    terms.add(size_of(work([term], values)["_"]))
    named = {size_of(values[line.name]) for line in lines_of(steps)}
    return [sorted({float(f"{size:.4g}") for size in sizes if size}) for sizes in (named, terms)]


def size_of(value: Any) -> float:
    """One number that stands for a number or an array; 0 for anything else."""
    is_array = isinstance(value, np.ndarray) and value.dtype.kind in "fi"
    size = float(np.abs(value).sum()) if is_array else float(value) if isinstance(value, int | float) else 0.0
    return size if math.isfinite(size) else 0.0
