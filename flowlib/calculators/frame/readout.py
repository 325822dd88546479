"""Numbers as text, in the units that the user chose."""

from collections.abc import Mapping

from flowlib.calculators.frame.values import Quantity, Values
from flowlib.quantities.kinds import Kind, Unit
from flowlib.quantities.numbers import figures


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
