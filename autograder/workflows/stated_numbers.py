"""Finds the numbers in a hand-typed statement that disagree with the problem's givens."""

import math
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from flowlib.quantities.numbers import figures
from flowlib.quantities.registry import parse_unit, units
from flowlib.quantities.text import Unreadable, read_text
from flowlib.questions.formulas import Case
from flowlib.questions.statement import LONGEST_LIST

_POWER = r"10(?:[⁰¹²³⁴-⁹⁻]+|\^-?\d+)"
_NUMBER = rf"(?:[-−]?(?:{_POWER}|(?:\d{{1,3}}(?:[ ,]\d{{3}})+(?!\d)|\d+)(?:[.,]\d+)?(?:[eE][-+]?\d+| ?[×x] ?{_POWER})?|\.\d+))"
_AMOUNT = rf"(?P<number>{_NUMBER})(?=(?P<after>[^\n,;|]{{0,30}}))"
_AGREEMENT = 1e-3  # a statement may round a given to four figures


def disagreements(statement: str, givens: Case) -> Iterator[tuple[bool, str]]:
    """Each with whether it is certain, as it is where the statement names the given."""
    text = re.sub(r"!\[[^\]]*\]\([^)]*\)|[$*`{}]|\\(?:text|mathrm)", "", statement).replace(r"\times", "×")
    text = re.sub(r"\\[,; ]|[^\S\n]|(?<!\n)\n(?![\n|])", " ", text).replace("\\", "")
    amounts = [(found["number"], found["after"]) for found in re.finditer(rf"(?<![\w.]){_AMOUNT}", text)]
    for name, value in givens.items():
        if isinstance(value, str | bool) or np.size(value) > LONGEST_LIST or np.ndim(value) > 1:
            continue
        spelt = "_?".join(name.replace("_", ""))  # C_d in maths is Cd
        named = list(re.finditer(rf"(?<![\w/]){spelt} *= *{_AMOUNT}", text))
        if isinstance(value, list):  # its unit is written once, for all of its numbers
            stated = [
                v
                for number, _ in amounts
                for after in {a for _, a in amounts}
                for v in _meanings(number, after)
            ]
            if missing := [item for item in value if not _among(item, stated)]:
                yield False, f"{name} holds {figures(missing[0], 7)}, which the statement does not"
        elif wrong := [found for found in named if not _among(value, _meanings(*found.groups()))]:
            said = " ".join([wrong[0]["number"], *_unit_in(wrong[0]["after"])[:1]])
            yield True, f"the statement says {name} = {said}, but the given is {figures(value, 7)}"
        elif not named and not any(_among(value, _meanings(*amount)) for amount in amounts):
            yield False, f"no number in the statement agrees with the given {name} = {figures(value, 7)}"


def _among(value: float, numbers: list[float]) -> bool:
    return any(math.isclose(value, number, rel_tol=_AGREEMENT) for number in numbers)


def _meanings(number: str, after: str) -> list[float]:
    """A given may be in SI, or in the unit that its statement uses."""
    number = re.sub(r"^([-−]?)(?=10[⁰¹²³⁴-⁹⁻^])", r"\g<1>1×", number)
    try:
        values = [read_text(number, "1")]
    except Unreadable:  # 1,200 may be either
        values = [float(number.replace(",", mark).replace("−", "-").replace(" ", "")) for mark in ("", ".")]
    quantities: list[Any] = [units.Quantity(v, parse_unit(unit)) for v in values for unit in _unit_in(after)]
    return values + [float(quantity.to_base_units().magnitude) for quantity in quantities]


@cache
def _unit_in(after: str) -> list[str]:
    """Each unit that the words after a number may begin with, the shortest first."""
    words, found = after.split()[:3], []
    for count in range(1, len(words) + 1):
        unit = " ".join(words[:count]).rstrip(".:?")
        unit = unit if "(" in unit else unit.rstrip(").")
        try:
            units.Quantity(1.0, parse_unit(unit)).to_base_units()
            found.append(unit)
        except Exception:  # pint has many ways to say that this is no unit
            continue
    return found
