"""Numbers as text, in the units that the user chose."""

import math
from collections.abc import Mapping

from flowlib.calculators.frame.spec import Quantity, Values
from flowlib.quantities.kinds import Kind, Unit

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def power_of_ten(power: int) -> str:
    return f"10{str(power).translate(_SUPERSCRIPT)}"


def figures(value: float, digits: int = 4) -> str:
    """A number to so many significant figures, with a power of ten only where it helps."""
    if not math.isfinite(value):
        raise OverflowError(value)
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    power = int(exponent)
    if value == 0:
        return "0"
    if -4 <= power < 5:
        text = f"{value:.{max(digits - 1 - power, 0)}f}"
        text = text.rstrip("0").rstrip(".") if "." in text else text
    else:
        text = f"{float(mantissa):g}×{power_of_ten(power)}"
    return text.replace("-", "−")


def with_unit(value: float, unit: Unit, digits: int = 4) -> str:
    if unit.name == "$":
        value = unit.from_si(value)
        return f"${value:,.0f}" if 100 <= value < 1e9 else f"${figures(value, 3)}"
    gap = "" if unit.name in ("", "°", "%") else " "
    return figures(unit.from_si(value), digits) + gap + unit.name


class Readout:
    """Words for the present values, for a calculator's drawing and notes."""

    def __init__(self, quantities: Mapping[str, Quantity], values: Values, system: str) -> None:
        self.quantities = quantities
        self.values = values
        self.system = system

    def __call__(self, name: str, digits: int = 4) -> str:
        """Such as "D = 200 mm"."""
        return f"{self.quantities[name].symbol} = {self.value(name, digits)}"

    def value(self, name: str, digits: int = 4) -> str:
        """Such as "200 mm"."""
        return self.amount(getattr(self.values, name), self.quantities[name].kind, digits)

    def amount(self, value: float, kind: Kind, digits: int = 4) -> str:
        """Any SI value of a kind, such as "200 mm"."""
        return with_unit(value, kind.handy(self.system), digits)

    def unit(self, name: str) -> Unit:
        return self.quantities[name].kind.handy(self.system)
