"""A calculator's equation, from its template. Numbers are in coherent units, so that a reader can redo the sum."""

from flowlib.calculators.frame.readout import Readout, with_unit
from flowlib.display.equations import equation, typeset
from flowlib.quantities.numbers import figures


def equation_html(template: str, say: Readout) -> str:
    """The left side of `template` is one quantity."""

    def number(name: str) -> str:
        unit = say.quantities[name].kind.coherent(say.system)
        return figures(unit.from_si(getattr(say.values, name))) + ("°" if unit.name == "°" else "")

    left, right = template.split(" = ", 1)
    name = left.strip("[]")
    quantity, value = say.quantities[name], getattr(say.values, name)
    sides = [typeset(right, lambda name: say.quantities[name].symbol), typeset(right, number, numbers=True)]
    units = (quantity.kind.coherent(say.system), quantity.kind.handy(say.system))
    return equation(quantity.symbol, sides, [with_unit(value, unit) for unit in units])
