"""Evaluates an author's formulas, under each accepted choice of constants."""

import inspect
import itertools
import math
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from flowlib.questions.problem import ACCEPTED, STATED, Part, Problem
from flowlib.questions.steps import Formula

Case = dict[str, Any]
Value = float | str | list[float] | None
"""One part's value; None where there is none to compare."""

_SHOWN = {"g": "g = {:g} m/s²", "mercury": "mercury at about {:g} kg/m³", "pi": "π = {:g}"}


@lru_cache(maxsize=4096)
def arguments_of(formula: Formula) -> tuple[str, ...] | None:
    """The names that a formula takes; None if it takes them all."""
    parameters = inspect.signature(formula).parameters.values()
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters):
        return None
    return tuple(parameter.name for parameter in parameters)


def apply(formula: Formula, known: Mapping[str, Any]) -> Any:
    names = arguments_of(formula)
    chosen = {name: known[name] for name in (known if names is None else names) if name in known}
    for name, value in chosen.items():
        if type(value) is list:
            chosen[name] = np.array(value)
    return formula(**chosen)


def evaluate(problem: Problem, formula: Formula, case: Case, choice: Mapping[str, float]) -> list[Value]:
    """A value for each part. One that is not a finite real number becomes None."""
    result = apply(formula, {**choice, **case})
    results = [result] if len(problem.parts) == 1 else result
    if not isinstance(results, tuple | list | np.ndarray) or len(results) != len(problem.parts):
        raise TypeError(f"it must return {len(problem.parts)} values, one for each part")
    return [as_value(item, part) for item, part in zip(results, problem.parts, strict=True)]


def as_value(result: Any, part: Part) -> Value:
    if part.words:
        return str(result) if result in part.words else None
    if part.array:
        values = np.asarray(result)
        usable = values.ndim == 1 and np.isrealobj(values) and np.isfinite(values).all()
        return values.astype(float).tolist() if usable else None
    if isinstance(result, complex):
        return None
    return float(result) if math.isfinite(result) else None


def choices_for(problem: Problem) -> list[dict[str, float]]:
    """Every accepted choice of the constants that the solution takes. The stated one is first."""
    taken = arguments_of(problem.solve) or ACCEPTED
    names = [name for name in ACCEPTED if name in taken and name not in problem.given]
    combinations = itertools.product(*(ACCEPTED[name] for name in names))
    return [STATED | dict(zip(names, values, strict=True)) for values in combinations]


def is_landmark(choice: Mapping[str, float]) -> bool:
    """Every choice is within 0.5% of one of these few, so mistakes are tabulated for them alone."""
    return choice["pi"] == math.pi and choice["g"] != 9.8 and choice["mercury"] != 13550


def describe_choice(choice: Mapping[str, float]) -> str:
    return " and ".join(_SHOWN[name].format(value) for name, value in choice.items() if value != STATED[name])


def gap(value: Value, key: Value, floor: float = 0.0) -> float:
    """How far a value is from a key, relative to the key; for arrays, at the worst element."""
    if type(value) is float and type(key) is float:
        return abs(value - key) / (max(abs(key), floor) or 1e-300)
    if isinstance(value, list) and isinstance(key, list) and len(value) == len(key):
        return max((gap(a, b, floor) for a, b in zip(value, key, strict=True)), default=0.0)
    return 0.0 if isinstance(key, str) and value == key else math.inf


def numbers_in(value: Value) -> list[float]:
    return value if isinstance(value, list) else [value] if isinstance(value, float) else []
