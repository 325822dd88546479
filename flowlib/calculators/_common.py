"""Constants, quantities and bits of drawing that several calculators share."""

import math
import warnings
from collections.abc import Callable, Sequence
from typing import Any

from flowlib.calculators.frame import Canvas, Number, Quantity, Values, require
from flowlib.display.canvas import Point
from flowlib.physics.arguments import GRAVITY, RangeWarning
from flowlib.physics.correlated_meter import CorrelatedMeter
from flowlib.physics.manometer import manometer_head, manometer_reading
from flowlib.quantities import kinds as units

WATER, MERCURY = 1000.0, 13600.0
ATMOSPHERE = 101325.0

G = Quantity("g", "Gravity", "g", units.ACCELERATION)
BETA = Quantity("beta", "Diameter ratio", "β", units.PURE)

METER_WORDS = {
    "course_orifice": "a corner-tap orifice",
    "orifice_corner_taps": "an ISO orifice with corner taps",
    "orifice_flange_taps": "an ISO orifice with flange taps",
    "orifice_d_d2_taps": "an ISO orifice with D and D/2 taps",
    "course_nozzle": "a flow nozzle",
    "long_radius_nozzle": "a long-radius nozzle",
    "isa_1932_nozzle": "an ISA 1932 nozzle",
    "venturi_as_cast": "an as-cast Venturi",
}

U_TUBE_HEAD = r"[h] = [R] * \left(\frac{[rho_m]}{[rho]} - 1\right)"


def _check_upright(v: Values) -> None:
    require(
        v.rho_m > v.rho, "The gauge fluid must be denser than the flowing fluid, or it would be carried off."
    )


def u_tube_head(v: Values) -> Any:
    """The head for a reading `R` of gauge fluid `rho_m` under fluid `rho`."""
    _check_upright(v)
    return manometer_head(v.R, density=v.rho, gauge_density=v.rho_m)


def u_tube_reading(v: Values, head: float) -> float:
    _check_upright(v)
    return manometer_reading(head, density=v.rho, gauge_density=v.rho_m)


def oil_density(sg: float) -> float:
    """A preset's `rho`, from a worked example's given."""
    return sg * WATER


def vacuum(vacuum_mHg: float) -> float:
    """A preset's gauge pressure, from a worked example's given."""
    return -vacuum_mHg * MERCURY * GRAVITY


def mode(choice: str, *options: str) -> Callable[[Values], bool]:
    """A control's `when`: true while a menu is on one of these options."""
    return lambda v: getattr(v, choice) in options


def gauge(name: str, label: str, symbol: str, default: float, low: float, high: float) -> Number:
    """A gauge pressure, shown while the `instrument` is "gauges". It may be a vacuum."""
    when = mode("instrument", "gauges")
    return Number(
        name, label, symbol, units.PRESSURE, default, low, high, sign="any", least=-ATMOSPHERE, when=when
    )


def sized_meter(kind: str, v: Values, head: float, g: float = GRAVITY) -> CorrelatedMeter:
    """The meter in pipe `D` that passes `Q` of a fluid (`rho`, `mu`) under a head above zero."""
    try:
        return CorrelatedMeter.sized_for(kind, v.D, v.Q, head, density=v.rho, viscosity=v.mu, g=g)
    except ValueError as error:
        raise ValueError(
            "No bore in this pipe gives this reading at this flow: change one of them."
        ) from error


def correlated_cd(meter: CorrelatedMeter, discharge: float) -> float:
    cd = meter.cd_at(discharge)
    require(cd <= 1, "The correlation is too far outside its limits: try a smaller bore or a faster flow.")
    return cd


def quietly() -> warnings.catch_warnings:
    """For sweeping a curve: only the operating point should warn of a formula's limits."""
    return warnings.catch_warnings(action="ignore", category=RangeWarning)


def fluid_colour(density: float) -> str:
    if density < 100:
        return "gas"
    if density < 980:
        return "oil"
    if density < 1100:
        return "water"
    return "green" if density < 10000 else "mercury"


def arc(x: float, y: float, radius: float, start_deg: float, end_deg: float) -> list[Point]:
    """Points on a circle. Angles run clockwise from the right, since y is downwards."""
    angles = (math.radians(start_deg + (end_deg - start_deg) * i / 24) for i in range(25))
    return [(x + radius * math.cos(a), y + radius * math.sin(a)) for a in angles]


def tube(canvas: Canvas, points: Sequence[Point], fluid: str, width: float = 9) -> None:
    """A glass tube full of a fluid."""
    canvas.line(points, "wall", width + 3)
    canvas.line(points, "paper", width)
    canvas.line(points, fluid, width, opacity=0.3)


def u_tube(
    canvas: Canvas,
    high_lead: Sequence[Point],
    low_lead: Sequence[Point],
    bend: float,
    reading: float,
    v: Values,
    label: str,
    *,
    level: float,
) -> None:
    """A U-tube whose legs go on from the ends of two leads, to turn at y = `bend`.

    The gauge fluid rests at y = `level`, and its two surfaces are `reading` apart. A bend above the
    level makes an inverted tube. Either way, the higher pressure pushes its surface towards the bend.
    """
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


def dial(canvas: Canvas, x: float, y: float, swing: float) -> None:
    """A pressure gauge, whose needle swings from -1 to 1 and stands upright at 0."""
    canvas.dots([(x, y)], 24, "wall")
    canvas.dots([(x, y)], 21, "paper")
    canvas.dots(arc(x, y, 17, 150, 390)[::3], 1.2, "muted")
    angle = math.radians(120 * swing)
    canvas.line([(x, y), (x + 17 * math.sin(angle), y - 17 * math.cos(angle))], "accent", 2.5)
    canvas.dots([(x, y)], 3)


def blend(s: float, start: float, end: float) -> float:
    """Rises smoothly from 0 at `start` to 1 at `end`."""
    t = min(max((s - start) / (end - start), 0), 1)
    return t * t * (3 - 2 * t)
