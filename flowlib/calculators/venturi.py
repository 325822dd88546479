"""A Venturi meter at any slope, read with a U-tube or with two pressure gauges."""

import math

from flowlib.calculators import _u_tube as u_tube
from flowlib.calculators._common import (
    ATMOSPHERE,
    BETA,
    DENSITY,
    WATER,
    coefficient,
    gauge,
    mode,
    oil_density,
    vacuum,
)
from flowlib.calculators._shapes import dial, fluid_colour, tube
from flowlib.calculators.frame import Choice, Number, Preset, Quantity, Readout, Spec, Values, View, require
from flowlib.calculators.frame.plot import Curve, Plot, sweep
from flowlib.display.canvas import Canvas, Point, squash
from flowlib.physics.constrictions import Venturi
from flowlib.quantities import kinds as units

_VAPOUR_PRESSURE = 2340.0  # Pa, of water at 20 °C


_has_gauges = mode("instrument", "gauges")


def _meter(v: Values) -> Venturi:
    require(v.d < v.D, "The throat must be narrower than the pipe.")
    return Venturi(v.D, v.d, cd=v.Cd)


def _rise(v: Values) -> float:
    return v.L * math.sin(math.radians(v.slope))


def _measured_head(v: Values) -> float:
    if u_tube.in_use(v):
        return u_tube.head(v)
    head = (v.p1 - v.p2) / (v.rho * v.g) - _rise(v)
    require(head >= 0, "The piezometric head must fall from inlet to throat: raise p₁ or lower p₂.")
    return head


def _pressure_drop(v: Values) -> float:
    return v.rho * v.g * (_meter(v).head(v.Q) + _rise(v))


def _throat(v: Values) -> float:
    head = _measured_head(v)
    require(head > 0 and v.Q > 0, "To size a throat, give a discharge and a head that are both above zero.")
    return Venturi.sized_for(v.D, v.Q, head, cd=v.Cd).throat_diameter


def _coefficient(v: Values) -> float:
    head = _measured_head(v)
    require(head > 0, "To find the coefficient, the meter must show a head.")
    return v.Q / _meter(v.but(Cd=1.0)).discharge(head)


def _derive(v: Values) -> dict[str, float]:
    meter = _meter(v)
    return {
        "beta": meter.beta,
        "h": _measured_head(v),
        "dz": _rise(v),
        "dp": _pressure_drop(v),
        "u2": v.Q / meter.throat_area,
    }


def _drawing(v: Values, say: Readout) -> Canvas:
    shown = say("R") if u_tube.in_use(v) else f"{say('p1')} and {say('p2')}"
    canvas = Canvas(
        f"A Venturi meter with {say('D')} and {say('d')}, at a slope of {say.value('slope')}: {shown}."
    )
    sin, cos = math.sin(math.radians(abs(v.slope))), math.cos(math.radians(v.slope))
    # The right-hand end is always the higher, to leave room for the gauges; downward flow runs leftwards.
    forwards = -1 if v.slope < 0 else 1
    scale = 1 - 0.38 * sin**0.7
    centre = (240 - 150 * sin**1.3, 104 + 34 * sin**0.5)

    def at(along: float, across: float) -> Point:
        along, across = scale * along * forwards, scale * across
        return centre[0] + along * cos + across * sin, centre[1] - along * sin + across * cos

    pipe = 22 + squash(v.D, 0.2, 40)
    throat = max(pipe * v.beta, 1.5)
    profile = [(-215, pipe), (-85, pipe), (-15, throat), (25, throat), (185, pipe), (215, pipe)]
    inlet, neck = at(-105, pipe / 2), at(5, throat / 2)
    lower, upper = (inlet, neck)[::forwards]
    legs = [lower[0] + 100 * sin**0.6, max(upper[0] + 100 * sin**0.6, lower[0] + 100 * sin**0.6 + 70)]
    if forwards < 0:
        legs.reverse()
    leads = [[tap, (leg, tap[1] + 45 * cos**2)] for tap, leg in zip((inlet, neck), legs, strict=True)]
    fluid = fluid_colour(v.rho)
    if u_tube.in_use(v):
        u_tube.draw(canvas, leads, 330, squash(v.R, 0.15, 110), v, say("R"), level=263)
    else:
        for lead, name, leg in zip(leads, ("p1", "p2"), legs, strict=True):
            tube(canvas, [*lead, (leg, 285)], fluid, 4)
            dial(canvas, leg, 285, squash(getattr(v, name), 1e5, 1))
            left = leg == min(legs)
            canvas.text(leg + (25 if left else -25), 330, say(name), "end" if left else "start", bold=True)

    walls = [[at(s, side * r) for s, r in profile] for side in (-1, 1)]
    canvas.polygon(walls[0] + walls[1][::-1], "paper")
    canvas.polygon(walls[0] + walls[1][::-1], fluid, 0.3)
    for share in (-0.66, -0.33, 0.33, 0.66):
        canvas.line([at(s, share * r) for s, r in profile], fluid, 1, opacity=0.7)
    for wall in walls:
        canvas.line(wall, "wall", 4)
    speed = squash(v.u2, 6, 130)
    for s, length in ((-150, speed * v.beta**2), (5, speed)):
        canvas.arrow(at(s - length / 2, 0), at(s + length / 2, 0), "ink", 2.5)
    for s, r, name in ((-150, pipe, "D"), (5, throat, "d")):
        x, y = at(s, -r - 12)
        if sin < 0.25:
            canvas.text(x, min(y, at(s - 40, -pipe - 8)[1], at(s + 40, -r - 8)[1]), say(name))
        else:
            canvas.text(472, 150 if name == "D" else 172, say(name), "end")
    return canvas


def _view(v: Values, say: Readout) -> View:
    if u_tube.in_use(v):
        x, head_equation = "R", u_tube.HEAD
        xs = sweep(say, "R", 0.05)
        heads = u_tube.head(v.but(R=xs))
    else:
        x, head_equation = "h", r"[h] = \frac{[p1] - [p2]}{[rho] * [g]} - [dz]"
        xs = heads = sweep(say, "h", 0.5)
    curves = [
        Curve(xs, _meter(v.but(Cd=1.0)).discharge(heads), "No friction", "muted", dashed=True),
        Curve(xs, _meter(v).discharge(heads), "This meter"),
    ]
    notes = []
    if v.slope and u_tube.in_use(v):
        notes.append(
            f"The throat is {say.amount(abs(v.dz), units.LENGTH)} {'above' if v.dz > 0 else 'below'} the "
            "inlet. That changes p_1 − p_2, but not the U-tube's reading."
        )
    if _has_gauges(v) and v.p2 + ATMOSPHERE < _VAPOUR_PRESSURE:
        notes.append(
            "At this throat pressure cold water would boil. The equation fails in a cavitating meter."
        )
    flow_equation = r"[Q] = [Cd] * \frac{π * [d]^2}{4} * \sqrt{\frac{2 * [g] * [h]}{1 - [beta]^4}}"
    pictures = [_drawing(v, say), Plot(say, x, "Q", curves)]
    return View(pictures, ["Q", "h", "dp", "u2"], [head_equation, flow_equation], notes)


SPEC = Spec(
    title="Venturi meter",
    controls=[
        Number("D", "Pipe diameter", "D", units.BORE, 0.2, 0.025, 0.5),
        Number("d", "Throat diameter", "d", units.BORE, 0.1, 0.01, 0.25),
        Number("Q", "Discharge", "Q", units.FLOW, 0.05, 0, 0.25),
        coefficient(0.98, 0.9, 1),
        DENSITY,
        Choice("instrument", "Read with", {"u_tube": "A U-tube", "gauges": "Two pressure gauges"}),
        u_tube.scale(0.15, 0.6),
        u_tube.GAUGE_FLUID,
        gauge("p1", "Inlet gauge", "p_1", 1e5, 0, 2.5e5),
        gauge("p2", "Throat gauge", "p_2", 8e4, -1e5, 1.5e5),
        Number("slope", "Upward slope", "θ", units.DEGREES, 0, -90, 90, least=-90, most=90),
        Number("L", "Inlet to throat", "L", units.LENGTH, 0.3, 0.1, 1),
    ],
    unknowns={
        "Q": lambda v: _meter(v).discharge(_measured_head(v)),
        "R": lambda v: u_tube.reading(v, _meter(v).head(v.Q)),
        "p2": lambda v: v.p1 - _pressure_drop(v),
        "d": _throat,
        "Cd": _coefficient,
    },
    derived=[
        BETA,
        Quantity("h", "Head", "h", units.LENGTH),
        Quantity("dz", "Rise", "Δz", units.LENGTH),
        Quantity("dp", "Pressure drop", "p_1 − p_2", units.PRESSURE),
        Quantity("u2", "Throat velocity", "u_2", units.VELOCITY),
    ],
    derive=_derive,
    view=_view,
    presets=[
        Preset("7.5", "7.5: reading for oil", {"rho": oil_density}, "R"),
        Preset("7.6", "7.6: vacuum at the throat", {"instrument": "gauges", "p2": vacuum}),
        Preset(
            "7.7",
            "7.7: smallest throat",
            {"instrument": "gauges", "p1": lambda h1, g: h1 * WATER * g, "p2": 0, "Cd": 1},
            "d",
        ),
        Preset("7.8", "7.8: vertical meter", {"rho": oil_density, "slope": 90, "L": "dz"}),
    ],
)
