"""Hints for a mistake that nobody listed, found by seeing how the function responds to each given."""

import math

from flowlib.quantities.numbers import show
from flowlib.questions.formulas import Value, numbers_in
from flowlib.questions.sheet import Sheet, Table
from flowlib.questions.variants import show_case

_FACTORS = (
    (1e6, "a conversion between millimetres and metres, squared?"),
    (1e4, "a conversion between centimetres and metres, squared?"),
    (3600.0, "seconds and hours?"),
    (1000.0, "litres, millimetres, or a density where a specific gravity belongs?"),
    (100.0, "centimetres, or a percentage?"),
    (60.0, "seconds and minutes?"),
    (10.0, "a slipped decimal point?"),
    (9.81, "a factor g?"),
    (math.sqrt(9.81), "a g missing under the root, or there twice?"),
    (math.pi, "a factor π?"),
    (4.0, "a radius and a diameter confused, or the 4 of πd²/4?"),
    (2.0, "a factor 2?"),
    (math.sqrt(2), "a 2 under a square root?"),
)
_MOST_HINTS = 3


def hints_for(sheet: Sheet, table: Table, probed: Table, index: int) -> list[str]:
    name = sheet.parts[index].name
    yours = [row[index] for row in table]
    keys = [row[index] for row in sheet.keys[0].table]
    if any(value is None for value in yours):
        return []
    if isinstance(yours[0], list) and isinstance(keys[0], list) and len(yours[0]) != len(keys[0]):
        return [f"Your {name} has {len(yours[0])} values, where {len(keys[0])} are expected."]
    if len(yours) > 1 and all(value == yours[0] for value in yours):
        return [f"Your {name} is the same whatever the givens. Work it out from the function's arguments."]
    if sheet.parts[index].words:
        return [f"Your {name} is not the right word{' on every case' * (len(yours) > 1)}. Check its rule."]
    ratios = _ratios(yours, keys)
    if ratios and max(ratios) - min(ratios) <= 2e-3 * abs(ratios[0]):
        return [_constant_factor(name, ratios[0], always=len(yours) > 1)]
    if ratios and all(abs(ratio - 1) < 0.05 for ratio in ratios) and all(map(_looks_rounded, yours)):
        return [f"Your {name} is close, but seems to be rounded. Return it with all its digits."]
    exponents = {}
    for probe, row in zip(sheet.probes, probed, strict=False):
        step = math.log(probe.case[probe.given] / sheet.cases[0][probe.given])
        mine, right = _exponent(yours[0], row[index], step), _exponent(keys[0], probe.key[index], step)
        if mine is not None and right is not None and (hint := _response(name, probe.given, mine, right)):
            exponents[probe.given] = (hint, mine - right)
    if len(exponents) == 2:
        (first, ((rank, _), error)), (second, ((other_rank, _), opposite)) = exponents.items()
        if min(rank, other_rank) > 1 and abs(error + opposite) < 0.4 * abs(error):
            return [
                f"Your {name} depends wrongly on the ratio of {second} to {first}. Check the term that holds it."
            ]
    found = sorted((hint for hint, _ in exponents.values()), key=lambda hint: hint[0])
    return [text for _, text in found[:_MOST_HINTS]] or [
        f"Your {name} does not fit the key or any listed mistake. Check each step, and its units, by hand."
    ]


def counterexample(sheet: Sheet, table: Table, index: int) -> str:
    """The public case on which a part is furthest from the key, if it has a value there."""
    offs = [
        sheet.off(index, row[index], sheet.keys[0].table[case][index]) if row[index] is not None else 0
        for case, row in enumerate(table)
    ]
    if max(offs) <= 1:
        return ""
    case, part = offs.index(max(offs)), sheet.parts[index]
    yours, key = (show(rows[case][index], part.unit) for rows in (table, sheet.keys[0].table))
    return f"With {show_case(sheet.cases[case])}, it is {yours}, and should be {key}."


def partly_right(sheet: Sheet, table: Table, index: int, count: int) -> str:
    """For a method that is right on many cases, and so is probably sound."""
    offs = [
        sheet.off(index, row[index], sheet.keys[0].table[case][index])
        for case, row in enumerate(table)
        if row[index] is not None
    ]
    cause = "Look at any first guess or bracket, and at any threshold or other number that is fixed in it."
    if max(offs) > 1 and max(offs) * sheet.tolerances[index] < 0.15:
        cause = "It is close, so it may need more passes or a finer step, or a term that it takes as small is not."
    said = f"Your {sheet.parts[index].name} is right on {count} of {len(table)} cases, so its method may be sound."
    return " ".join(filter(None, [said, counterexample(sheet, table, index), cause]))


def _ratios(yours: list[Value], keys: list[Value]) -> list[float]:
    ratios: list[float] = []
    for value, key in zip(yours, keys, strict=True):
        ratios += [a / b for a, b in zip(numbers_in(value), numbers_in(key), strict=False) if b]
    return ratios if all(map(math.isfinite, ratios)) else []


def _constant_factor(name: str, ratio: float, *, always: bool) -> str:
    if ratio <= 0:
        return f"Your {name} is zero or has the wrong sign. Check the order of each subtraction."
    size, direction = (ratio, "large") if ratio > 1 else (1 / ratio, "small")
    start = f"Your {name} is {'always ' if always else ''}"
    factor, cause = min(_FACTORS, key=lambda known: abs(size / known[0] - 1))
    if abs(size / factor - 1) < 0.006:
        return f"{start}{round(factor, 2):.7g} times too {direction}: {cause}"
    amount = f"{size:.3g} times" if size > 1.5 else f"{abs(ratio - 1):.1%}"
    advice = "The form is right, so check the constants." if always else "Check each step, and its units."
    return f"{start}{amount} too {direction}. {advice}"


def _exponent(before: Value, after: Value, step: float) -> float | None:
    """The local power of a given, from the values before and after it changed by the log ratio `step`."""
    sizes = [max(map(abs, numbers_in(value)), default=0.0) for value in (before, after)]
    return (math.log(sizes[1]) - math.log(sizes[0])) / step if min(sizes) > 0 else None


def _response(name: str, given: str, yours: float, right: float) -> tuple[int, str] | None:
    """Compares the local power of one given with the key's. The number ranks the hint."""
    if abs(yours) < 1e-9 and abs(right) > 1e-3:
        return 0, f"Your {name} ignores {given}."
    if abs(right) < 1e-9 and abs(yours) > 1e-3:
        return 0, f"Your {name} changes with {given}, but should not depend on it."
    if abs(yours - right) < 0.01:
        return None
    if any(abs(yours * parts - round(yours * parts)) < 2e-3 for parts in (3, 4, 5)):
        return 1, f"Your {name} grows as {given}^{yours:.3g}; check the exponent."
    if yours * right < 0:
        return 2, f"Your {name} moves the wrong way when {given} changes. Check where {given} enters."
    strength = "strongly" if abs(yours) > abs(right) else "weakly"
    return 3, f"Your {name} responds too {strength} to {given}. Check where {given} enters."


def _looks_rounded(value: Value) -> bool:
    return isinstance(value, float) and math.isclose(value, float(f"{value:.3g}"), rel_tol=1e-12)
