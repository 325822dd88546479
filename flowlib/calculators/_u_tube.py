"""The U-tube that a meter is read with: a reading `R` of gauge fluid `rho_m` under fluid `rho`."""

import math
from collections.abc import Sequence
from typing import Any

from flowlib.calculators._common import MERCURY, mode
from flowlib.calculators._shapes import arc, fluid_colour, tube
from flowlib.calculators.frame import Number, Values, require
from flowlib.display.canvas import Canvas, Point
from flowlib.physics.manometer import manometer_head, manometer_reading
from flowlib.quantities import kinds as units

in_use = mode("instrument", "u_tube")

GAUGE_FLUID = Number("rho_m", "Gauge fluid", "ρ_m", units.DENSITY, MERCURY, 1200, MERCURY, when=in_use)
HEAD = r"[h] = [R] * \left(\frac{[rho_m]}{[rho]} - 1\right)"


def scale(default: float, high: float) -> Number:
    return Number("R", "U-tube reading", "R", units.BORE, default, 0, high, when=in_use)


def _fluids(v: Values) -> dict[str, Any]:
    require(
        v.rho_m > v.rho, "The gauge fluid must be denser than the flowing fluid, or it would be carried off."
    )
    return {"density": v.rho, "gauge_density": v.rho_m}


def head(v: Values) -> Any:
    return manometer_head(v.R, **_fluids(v))


def reading(v: Values, head: float) -> float:
    return manometer_reading(head, **_fluids(v))


def draw(
    canvas: Canvas,
    leads: Sequence[Sequence[Point]],
    bend: float,
    reading: float,
    v: Values,
    label: str,
    level: float,
) -> None:
    """A U-tube whose legs go on from the ends of two leads, to turn at y = `bend`.

    The gauge fluid rests at y = `level`, and its two surfaces are `reading` apart. A bend above the
    level makes an inverted tube. Either way, the higher pressure pushes its surface towards the bend.
    """
    high_lead, low_lead = leads
    high_x, low_x = high_lead[-1][0], low_lead[-1][0]
    towards = math.copysign(1, bend - level)
    r, side = 12, math.copysign(1, low_x - high_x)
    corner = [(x * side, y * towards) for x, y in arc(0, 0, r, 180, 90)]
    turn = [(high_x + r * side + x, bend - r * towards + y) for x, y in corner]
    turn += [(low_x - r * side - x, bend - r * towards + y) for x, y in reversed(corner)]
    tube(canvas, [*high_lead, *turn, *reversed(low_lead)], fluid_colour(v.rho))

    high_y, low_y = level + towards * reading / 2, level - towards * reading / 2
    column = [(high_x, high_y), *turn, (low_x, low_y)]
    colour = fluid_colour(v.rho_m)
    if colour == "gas":
        canvas.line(column, "paper", 9)
    else:
        canvas.line(column, "purple" if colour == fluid_colour(v.rho) else colour, 9)
    rule = max(high_x, low_x) + 22
    canvas.line([(high_x, high_y), (rule + 6, high_y)], "muted", 1, dashed=True)
    canvas.line([(low_x, low_y), (rule + 6, low_y)], "muted", 1, dashed=True)
    canvas.dimension((rule, high_y), (rule, low_y))
    canvas.text(rule + 10, level + 5, label, "start", bold=True)
