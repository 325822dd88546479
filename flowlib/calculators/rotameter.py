"""A rotameter, with its float riding in the tapered tube."""

import numpy as np

from flowlib.calculators._common import DENSITY, WATER, coefficient
from flowlib.calculators._shapes import fluid_colour
from flowlib.calculators.frame import Number, Preset, Quantity, Readout, Spec, Values, View, require
from flowlib.calculators.frame.plot import Curve, Plot
from flowlib.display.canvas import Canvas, squash
from flowlib.physics.rotameter import Rotameter
from flowlib.quantities import kinds as units


def _meter(v: Values) -> Rotameter:
    require(v.top > v.bottom, "The tube must widen towards the top.")
    require(v.df <= v.bottom * (1 + 1e-12), "The float is wider than the bottom of the tube.")
    require(v.rho_f > v.rho, "The float must be denser than the fluid, or it rises with no flow at all.")
    return Rotameter(
        tube_length=v.L,
        bottom_diameter=v.bottom,
        top_diameter=v.top,
        float_diameter=v.df,
        float_volume=v.Vf,
        float_density=v.rho_f,
        density=v.rho,
        cd=v.Cd,
    )


def _discharge(v: Values) -> float:
    require(v.z <= v.L * (1 + 1e-12), "The float cannot be above the top of the tube.")
    return _meter(v).discharge(v.z)


def _height(v: Values) -> float:
    meter = _meter(v)
    require(
        meter.discharge(v.L) * (1 + 1e-12) >= v.Q, "This flow is off the scale: the float jams at the top."
    )
    require(meter.discharge(0.0) <= v.Q + 1e-15, "This flow is too small to lift the float off its stop.")
    return meter.height(v.Q)


def _derive(v: Values) -> dict[str, float]:
    meter = _meter(v)
    gap, face = meter.gap_area(v.z), meter.float_area
    return {
        "Dz": meter.tube_diameter(v.z),
        "gap": gap,
        "Af": face,
        "At": gap + face,
        "dp": meter.pressure_drop,
    }


def _drawing(v: Values, say: Readout) -> Canvas:
    canvas = Canvas(
        f"A tapered tube, its float at {say('z')} of {say.value('L')}, and the gap seen from above."
    )
    x, foot, span, fluid = 150, 272, 240, fluid_colour(v.rho)
    scale = 44 / v.top
    low, float_radius, y = scale * v.bottom, scale * v.df - 2, foot - span * v.z / v.L
    half = [(low, foot + 46), (low, foot), (44, foot - span), (44, 8)]
    left, right = ([(x + side * r, height) for r, height in half] for side in (-1, 1))
    canvas.polygon(left + right[::-1], fluid, 0.3)
    canvas.line(left, "wall", 3)
    canvas.line(right, "wall", 3)
    for i in range(11):
        tick, labelled = foot - span * i / 10, i % 5 == 0
        canvas.line([(x - (64 if labelled else 58), tick), (x - 50, tick)], "muted", 1)
        if labelled:
            height = say.amount(v.L * i / 10, units.BORE, 3)
            canvas.text(x - 68, tick + 5, height, "end", size=14, colour="muted")
    bob = [(0.6, -14), (1, -5), (1, 0), (0.75, 4), (0.75, 18), (0, 40)]
    outline = [(x + side * r * max(float_radius, 2), y + dy) for side in (-1, 1) for r, dy in bob[::side]]
    canvas.polygon(outline, "accent")
    canvas.arrow((x, 338), (x, 338 - squash(v.Q, 3e-5, 28)), "ink", 2.5)
    canvas.line([(x - 50, y), (x + 62, y)], "ink", 1, dashed=True)
    canvas.text(x + 66, y + 5, say("z"), "start", bold=True)

    centre, radius = (410, 160), 56 * v.Dz / v.top
    canvas.dots([centre], radius + 3, "wall")
    canvas.dots([centre], radius, "paper")
    canvas.dots([centre], radius, fluid, 0.45)
    canvas.dots([centre], 56 * v.df / v.top, "accent")
    canvas.text(406, 80, "From above", colour="muted")
    canvas.text(406, 250, say("gap", 3))
    return canvas


def _view(v: Values, say: Readout) -> View:
    heights = np.linspace(0, v.L, 41)
    graph = Plot(say, "z", "Q", [Curve(heights, _meter(v).discharge(heights))], y_range=[0])
    equations = [
        r"[gap] = \frac{π}{4} * ([Dz]^2 - [df]^2)",
        r"[Q] = [Cd] * [gap] * \sqrt{\frac{2 * [g] * [Vf] * ([rho_f] - [rho])}"
        r"{[rho] * [Af] * (1 - ([gap]/[At])^2)}}",
    ]
    return View([_drawing(v, say), graph], ["Q", "z", "Dz", "dp"], equations)


_METER = {
    "L": "tube_length",
    "bottom": "D_bottom",
    "top": "D_top",
    "df": "d_float",
    "Vf": "V_float",
    "rho_f": lambda sg_float: sg_float * WATER,
}

SPEC = Spec(
    title="Rotameter",
    controls=[
        Number("z", "Float height", "z", units.BORE, 0.2, 0, 0.3),
        Number("Q", "Discharge", "Q", units.SMALL_FLOW, 1e-4, 0, 2e-4),
        DENSITY,
        Number("rho_f", "Float density", "ρ_f", units.DENSITY, 4800, 1200, 12000),
        Number("df", "Float diameter", "d_f", units.BORE, 0.02, 0.01, 0.03),
        Number("Vf", "Float volume", "V_f", units.SMALL_VOLUME, 6e-6, 1e-6, 1.2e-5),
        Number("bottom", "Bore at bottom", "D_0", units.BORE, 0.02, 0.01, 0.03),
        Number("top", "Bore at top", "D_1", units.BORE, 0.025, 0.02, 0.04),
        Number("L", "Tube length", "L", units.BORE, 0.3, 0.1, 0.6),
        coefficient(0.7, 0.5, 1),
    ],
    unknowns={"Q": _discharge, "z": _height},
    derived=[
        Quantity("Dz", "Bore at the float", "D", units.BORE),
        Quantity("gap", "Area of the gap", "A_{gap}", units.SMALL_AREA),
        Quantity("Af", "Area of the float", "A_f", units.SMALL_AREA),
        Quantity("At", "Area of the tube", "A_{tube}", units.SMALL_AREA),
        Quantity("dp", "Drop across the float", "Δp", units.PRESSURE),
    ],
    derive=_derive,
    view=_view,
    presets=[
        Preset("7.12", "7.12: float half-way up", _METER),
        Preset("7.13", "7.13: height for a flow", _METER, "z"),
    ],
)
