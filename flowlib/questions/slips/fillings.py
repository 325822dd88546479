"""Turns a number that was solved for into something that the student might have meant."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import permutations

from flowlib.questions.slips.kinds import CONSTANT, FACTOR, HOLE, KNOWN, TERM, Edit, Hole


def fillings(hole: Hole, value: float, numbers: Mapping[str, float]) -> Iterator[Edit]:
    """Ways to write a value that was solved for only roughly, the most natural first."""
    replaces = hole.kind == CONSTANT
    forms = {
        "{}": 1.0,
        "1 / {}": -1.0,
        "{} ** 2": 2.0,
        "1 / {} ** 2": -2.0,
        "{} ** 0.5": 0.5,
        "1 / {} ** 0.5": -0.5,
    }
    written: dict[str, int] = {}
    for name, number in {
        **numbers,
        "_math_.pi": 3.14159,
        "9.81": 9.81,
        "273.15": 273.15,
        "8.314": 8.314,
    }.items():
        for form, power in list(forms.items())[: 6 if hole.kind == FACTOR else 1]:
            size = abs(number) ** power if number else 0.0
            for sign in (1, -1) if hole.kind == TERM else (1,):
                if abs(sign * size - value) < 0.025 * abs(value):
                    written[f"{sign} * {form.format(name)}"] = 0 if replaces else 1 if abs(power) == 1 else 2
    fraction = Fraction(value).limit_denominator(15)
    if abs(fraction - value) < 0.012 * abs(value) and abs(fraction.numerator) < 20:
        written[f"{fraction.numerator} / {fraction.denominator}".removesuffix(" / 1")] = (
            1 if hole.kind != FACTOR and fraction.denominator < 4 else 2
        )
    digits = f"{hole.start:g}"
    for swapped in (
        "".join(p)
        for p in permutations(digits)
        if replaces and len(digits) < 7 and "e" not in digits and "-" not in digits
    ):
        if swapped != "." and abs(float(swapped) - value) < 0.012 * abs(value):
            written[repr(float(swapped))] = 0
    for places in (1, 2, 3, 4):
        rounded = float(f"{value:.{places}g}")
        if abs(rounded - value) < 0.025 * abs(value):
            alike = (
                replaces
                and sum(a != b for a, b in zip(f"{rounded:.3e}", f"{hole.start:.3e}", strict=False)) <= 1
            )
            written.setdefault(repr(rounded), 0 if alike else 2 if places == 1 else 3)
    for text, rank in sorted(written.items(), key=lambda item: item[1])[:8]:
        yield Edit(hole.text.replace(HOLE, f"({text})"), hole.kind, rank + 2 * (hole.start in KNOWN), True)
