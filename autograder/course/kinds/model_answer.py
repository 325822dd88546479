"""A problem's steps as the function that a student might write."""

import inspect
import re
import textwrap

from flowlib.quantities.numbers import show_unit
from flowlib.questions.problem import STATED, Problem
from flowlib.questions.statement import listed
from flowlib.questions.steps import FIXED, FUNCTIONS, MOST_PASSES, Formula, Line
from flowlib.questions.working import inputs_of, lines_of


def model_answer(problem: Problem) -> str:
    """With no steps, the body is left for its author to write."""
    returned = [p.name + (f" (in {show_unit(p.unit)})" if p.unit != "1" else "") for p in problem.parts]
    body = _body(problem) if problem.steps else ["raise NotImplementedError()"]
    lines = [f'"""Returns {listed(returned)}."""', "### BEGIN SOLUTION", *body, "### END SOLUTION"]
    return f"def {problem.id}({', '.join(problem.given)}):\n" + textwrap.indent("\n".join(lines), "    ")


def _body(problem: Problem) -> list[str]:
    helpers = list(dict.fromkeys(function for step in problem.steps for function in step.using))
    own = [textwrap.dedent(inspect.getsource(f)) for f in helpers if f.__module__.startswith("problems_of_")]
    used, inputs = {name for line in lines_of(problem.steps) for name in line.uses}, inputs_of(problem.steps)
    used -= {*problem.given, *(line.name for line in lines_of(problem.steps))}
    has_arrays = "np" in used or any(hasattr(value, "__len__") for value in problem.given.values())
    code = " ".join([*own, *(f"{name}." for name in used)])
    body = [
        line
        for name, line in (("math", "import math"), ("np", "import numpy as np"))
        if re.search(rf"\b{name}\.", code)
    ]
    if functions := sorted(used & {*FUNCTIONS, "pi"}):
        names = [f"arc{f[1:]} as {f}" if has_arrays and f[0] == "a" else f for f in functions]
        body.append(f"from {'numpy' if has_arrays else 'math'} import {', '.join(names)}")
    body += [_import_of(f) for f in helpers if not f.__module__.startswith("problems_of_")]
    body += [*([""] if body else []), *own]
    constants = {name: value for name, value in (STATED | FIXED).items() if name in used and name != "pi"}
    body += [f"{name} = {value:g}" for name, value in constants.items() if name in inputs]
    for step in problem.steps:
        body += textwrap.wrap(step.text, 100, initial_indent="# ", subsequent_indent="# ")
        if step.start:
            body += [_statement(step.start), f"for _ in range({MOST_PASSES}):"]
        body += ["    " * bool(step.start) + _statement(line) for line in step.lines]
    return [*body, f"return {', '.join(part.name for part in problem.parts)}"]


def _statement(line: Line) -> str:
    return f"{line.name} = {line.source}" + (f"  # {line.unit}" if line.unit else "")


def _import_of(function: Formula) -> str:
    return f"from {function.__module__.partition('._')[0]} import {function.__name__}"
