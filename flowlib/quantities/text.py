"""Answers written as text: `63,9 l/s`, `6.39e-2 m3/s`, `1 min 27 s`, `29.6 cm Hg`."""

import math
import re

import pint

from flowlib.quantities.numbers import show_unit
from flowlib.quantities.registry import liquid_column, parse_unit, units

LONGEST_TEXT = 200
_DIGITS = r"(?:\d{1,3}(?: \d{3})+(?:[.,]\d+)?(?!\d)|\d[\d.,]*|[.,]\d+)"
_POWER = r"(?:\s*[eE](?P<e>[-+]?\d+)|\s*[xX×*·]\s*10\s*(?:\^|\*\*)\s*\(?(?P<ten>[-+]?\d+)\)?)?"
_NUMBER = re.compile(rf"(?P<sign>[-+]?)\s*(?P<digits>{_DIGITS}){_POWER}\s*(?P<unit>.*)", re.DOTALL)
_TERM = re.compile(r"(\d+(?:[.,]\d+)?)\s*([^\W\d_]+)\.?(?:\s*,|\s+and)?\s*")
_LABEL = re.compile(r"[^\W\d][\w ]{0,30}?\s*[=:≈]\s*")
_METRE_SECOND = re.compile(r"ms(?=[\s^*(]*[-⁻])")  # ms⁻¹ is seldom meant as per millisecond
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


class Unreadable(ValueError):
    """An answer that is neither right nor wrong. The message says how to mend it."""


def read_text(text: str, unit: str, *, liquid: str | None = None, need_unit: bool = False) -> float:
    """The value of `text` in `unit`. `liquid` marks a manometer reading, so `cm Hg` is a length.

    >>> read_text("1 min 27 s", "s")
    87.0
    """
    if len(text) > LONGEST_TEXT:
        raise Unreadable("That text is too long to be an answer. Give one number and its unit.")
    plain = " ".join(text.replace("−", "-").split()).removesuffix(".")
    plain = re.sub(r"(?<=10)([⁰¹²³⁴-⁹⁻]+)", lambda power: "^" + power[1].translate(_RAISED), plain)
    if label := _LABEL.match(plain):
        plain = plain[label.end() :]
    if (total := _sum_of_terms(plain, unit)) is not None:
        return total
    found = _NUMBER.fullmatch(plain)
    if not found:
        raise Unreadable(f"“{text}” does not start with a number. Write it like “{_example(unit)}”.")
    number = float(f"{found['sign']}{_decimal(found['digits'])}e{found['e'] or found['ten'] or 0}")
    if found["unit"]:
        number = convert(number, found["unit"], unit, liquid=liquid)
    elif need_unit and unit != "1":
        raise Unreadable(f"“{text}” has no unit. Add one, as in “{_example(unit)}”.")
    if not math.isfinite(number):
        raise Unreadable(f"“{text}” is too large a number. Check its exponent.")
    return number


def convert(number: float, written: str, unit: str, *, liquid: str | None = None) -> float:
    """`number` of the unit spelled `written`, in `unit`."""
    wanted = parse_unit(unit)
    column = liquid_column(written)
    if column and liquid is not None:
        if column[1] != liquid:
            raise Unreadable(f"The answer is a column of {liquid}, not of {column[1]}. Give that height.")
        return float(units.Quantity(number, column[0]).m_as(wanted))
    known = False
    for spelling in (
        written,
        written.lower(),
        _METRE_SECOND.sub("m s", written.lower()),
        f"°{written.upper()}",
    ):
        try:
            given = parse_unit(spelling)
            known = True
            return float(units.Quantity(number, given).m_as(wanted))
        except (ValueError, ArithmeticError, pint.PintError):
            continue
    if not known:
        raise Unreadable(f"I do not know the unit “{written}”. Write it like “{_example(unit)}”.")
    need = "is a pure number" if unit == "1" else f"must convert to {show_unit(unit)}"
    raise Unreadable(f"“{written}” has the wrong dimension: the answer {need}. Check the units of each term.")


def _sum_of_terms(text: str, unit: str) -> float | None:
    terms = list(_TERM.finditer(text))
    if len(terms) < 2 or "".join(term[0] for term in terms) != text:
        return None
    try:
        sizes = [convert(1.0, term[2], unit) for term in terms]
    except Unreadable:
        return None
    if any(larger <= smaller for larger, smaller in zip(sizes, sizes[1:], strict=False)):
        return None  # "4 m, 6 m" is two answers, not their sum
    return sum(float(_decimal(term[1])) * size for term, size in zip(terms, sizes, strict=True))


def _decimal(digits: str) -> str:
    """The digits with a decimal point and no grouping."""
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        small, large = digits.replace(",", "."), digits.replace(",", "")
        raise Unreadable(f"Does “{digits}” mean {small} or {large}? Write it in one of those two ways.")
    digits = digits.replace(" ", "")
    if re.fullmatch(r"\d*[.,]?\d*", digits):
        return digits.replace(",", ".")
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits):
        return digits.replace(",", "")
    if re.fullmatch(r"[1-9]\d{0,2}(\.\d{3})+(,\d*)?", digits):
        return digits.replace(".", "").replace(",", ".")
    raise Unreadable(f"“{digits}” is not one number. Use a single decimal point.")


def _example(unit: str) -> str:
    return f"1.25 {show_unit(unit)}".strip()
