"""A worked solution as lines of arithmetic, so that what a student is shown is what was computed.

A line reads `h = R * (mercury / rho - 1) [m of oil]`: a name, a Python expression of the givens, the
constants and earlier names, and a unit. Lines are written in this package, never by a user.
"""

import ast
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from types import CodeType
from typing import Any

FIXED = {"water": 1000.0, "R_u": 8314.46}
_FUNCTIONS = {
    "__builtins__": {},
    "abs": abs,
    "sqrt": math.sqrt,
    "tan": lambda degrees: math.tan(math.radians(degrees)),
    "tan_of_radians": math.tan,
}
_LINE = re.compile(r"(\w+) = (.+?)(?: \[(.+)\])?")


@dataclass(frozen=True)
class Line:
    name: str
    tree: ast.expr
    unit: str
    code: CodeType


def read_line(text: str) -> Line:
    found = _LINE.fullmatch(text)
    assert found, text
    tree = ast.parse(found[2], mode="eval")
    return Line(found[1], tree.body, found[3] or "", compile(tree, text, "eval"))


class Step:
    """What to do and why, then the lines that do it. `C_d` in the text is set with a subscript."""

    def __init__(self, text: str, *lines: str) -> None:
        self.text = text
        self.lines = [read_line(line) for line in lines]


def work(lines: Iterable[Line], known: Mapping[str, Any]) -> dict[str, float]:
    """Everything known, and the value of each line."""
    values = {**FIXED, **known}
    for line in lines:
        values[line.name] = eval(line.code, _FUNCTIONS, values)
    return values
