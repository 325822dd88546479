"""A U-tube between two pipes, upright or inverted."""

import math
from dataclasses import replace
from typing import Any

from flowlib.calculators import _u_tube as u_tube
from flowlib.calculators._common import DENSITY, WATER, mode
from flowlib.calculators._shapes import fluid_colour
from flowlib.calculators.frame import Choice, Number, Preset, Quantity, Readout, Spec, Values, View, require
from flowlib.calculators.frame.plot import Curve, Plot, sweep
from flowlib.display.canvas import Canvas, squash
from flowlib.physics.manometer import manometer_head, manometer_reading
from flowlib.quantities import kinds as units

_upright, _inverted = mode("tube", "upright"), mode("tube", "inverted")


def _fluids(v: Values) -> dict[str, Any]:
    if _upright(v):
        require(
            v.rho_m > v.rho,
            "An upright U-tube needs a gauge fluid denser than the flowing one: try inverting it.",
        )
    else:
        require(v.rho_top < v.rho, "An inverted U-tube needs a gauge fluid lighter than the flowing one.")
    return {
        "density": v.rho,
        "gauge_density": v.rho_m if _upright(v) else v.rho_top,
        "inverted": _inverted(v),
    }


def _head(v: Values) -> Any:
    return manometer_head(v.R, **_fluids(v))


def _pressure_difference(v: Values) -> Any:
    return v.rho * v.g * (_head(v) + v.dz)


def _reading(v: Values) -> float:
    head = v.dp / (v.rho * v.g) - v.dz
    require(head > -1e-12, "Pipe 2 now has the higher piezometric head. Raise p₁ − p₂, or lower pipe 2.")
    return manometer_reading(max(head, 0.0), **_fluids(v))


def _drawing(v: Values, say: Readout) -> Canvas:
    canvas = Canvas(f"An {v.tube} U-tube between pipes 1 and 2, reading {say('R')}.")
    base, bend, level = (62, 326, 215) if _upright(v) else (278, 14, 125)
    rise = squash(v.dz, 0.5, 60)
    pipes = [(62, base + rise / 2), (388, base - rise / 2)]
    leads = [[(x, y), (leg, y)] for (x, y), leg in zip(pipes, (180, 270), strict=True)]
    fluids = v if _upright(v) else v.but(rho_m=v.rho_top)
    u_tube.draw(canvas, leads, bend, squash(v.R, 0.2, 190), fluids, say("R"), level=level)
    for number, (x, y) in enumerate(pipes, 1):
        canvas.dots([(x, y)], 30, "wall")
        canvas.dots([(x, y)], 26, "paper")
        canvas.dots([(x, y)], 26, fluid_colour(v.rho), 0.3)
        canvas.text(x, y + 6, f"p_{number}", size=19)
    canvas.text(168, 140 if _upright(v) else 210, say("rho"), "end")
    canvas.text(168, 312 if _upright(v) else 38, say("rho_m" if _upright(v) else "rho_top"), "end")
    return canvas


def _view(v: Values, say: Readout) -> View:
    readings = sweep(say, "R", 0.05)
    graph = Plot(say, "R", "dp", [Curve(readings, _pressure_difference(v.but(R=readings)))])
    head = u_tube.HEAD if _upright(v) else r"[h] = [R] * \left(1 - \frac{[rho_top]}{[rho]}\right)"
    notes = (
        ["A U-tube shows the difference in piezometric head, h. Height enters only the pressures."]
        if v.dz
        else []
    )
    equations = [head, "[dp] = [rho] * [g] * ([h] + [dz])"]
    return View([_drawing(v, say), graph], ["dp", "h", "R"], equations, notes)


SPEC = Spec(
    title="U-tube manometer",
    controls=[
        Choice("tube", "The U-tube is", {"upright": "Upright", "inverted": "Inverted"}),
        Number("R", "Reading", "R", units.BORE, 0.15, 0, 0.6),
        DENSITY,
        replace(u_tube.GAUGE_FLUID, when=_upright),
        Number("rho_top", "Gauge fluid", "ρ_m", units.DENSITY, 1.2, 0, 950, when=_inverted),
        Number("dz", "Rise to pipe 2", "Δz", units.LENGTH, 0, -1, 1),
        Number("dp", "Difference", "p_1 − p_2", units.PRESSURE, 2e4, 0, 6e4, least=-math.inf),
    ],
    unknowns={"dp": _pressure_difference, "R": _reading},
    derived=[Quantity("h", "Head", "h", units.LENGTH)],
    derive=lambda v: {"h": _head(v)},
    view=_view,
    presets=[
        Preset("mercury-under-oil", "Mercury under oil", {"rho": 800, "R": 0.1}),
        Preset("water-under-air", "Water under air", {"rho": 1.2, "rho_m": WATER, "R": 0.05}),
        Preset("air-over-water", "Air over water", {"tube": "inverted", "R": 0.3}),
        Preset("oil-over-water", "Oil over water", {"tube": "inverted", "rho_top": 900, "R": 0.3}),
    ],
)
