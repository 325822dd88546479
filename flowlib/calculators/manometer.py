"""A U-tube between two pipes, upright or inverted."""

from typing import Any

from flowlib.calculators._common import (
    MERCURY,
    U_TUBE_HEAD,
    WATER,
    G,
    fluid_colour,
    mode,
    u_tube,
)
from flowlib.calculators.frame import (
    Canvas,
    Choice,
    Curve,
    Number,
    Plot,
    Preset,
    Quantity,
    Readout,
    Spec,
    Values,
    View,
    require,
    squash,
    sweep,
    units,
)
from flowlib.physics.arguments import GRAVITY
from flowlib.physics.manometer import manometer_head, manometer_reading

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
    return v.rho * GRAVITY * (_head(v) + v.dz)


def _reading(v: Values) -> float:
    head = v.dp / (v.rho * GRAVITY) - v.dz
    require(head > -1e-12, "Pipe 2 now has the higher piezometric head. Raise p₁ − p₂, or lower pipe 2.")
    return manometer_reading(max(head, 0.0), **_fluids(v))


def _drawing(v: Values, say: Readout) -> Canvas:
    canvas = Canvas(f"An {v.tube} U-tube between pipes 1 and 2, reading {say('R')}.")
    base, bend, level = (62, 326, 215) if _upright(v) else (278, 14, 125)
    rise = squash(v.dz, 0.5, 60)
    pipes = [(62, base + rise / 2), (388, base - rise / 2)]
    leads = [[(x, y), (leg, y)] for (x, y), leg in zip(pipes, (180, 270), strict=True)]
    fluids = v if _upright(v) else v.but(rho_m=v.rho_top)
    u_tube(canvas, leads[0], leads[1], bend, squash(v.R, 0.2, 190), fluids, say("R"), level=level)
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
    head = U_TUBE_HEAD if _upright(v) else r"[h] = [R] * \left(1 - \frac{[rho_top]}{[rho]}\right)"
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
        Number("R", "Reading", "R", units.BORE, 0.15, 0, 0.6, sign="not negative"),
        Number("rho", "Fluid density", "ρ", units.DENSITY, WATER, 600, 1600),
        Number("rho_m", "Gauge fluid", "ρ_m", units.DENSITY, MERCURY, 1200, MERCURY, when=_upright),
        Number(
            "rho_top", "Gauge fluid", "ρ_m", units.DENSITY, 1.2, 0, 950, sign="not negative", when=_inverted
        ),
        Number("dz", "Rise to pipe 2", "Δz", units.LENGTH, 0, -1, 1, sign="any"),
        Number("dp", "Difference", "p_1 − p_2", units.PRESSURE, 2e4, 0, 6e4, sign="any"),
    ],
    unknowns={"dp": _pressure_difference, "R": _reading},
    derived=[G, Quantity("h", "Head", "h", units.LENGTH)],
    derive=lambda v: {"g": GRAVITY, "h": _head(v)},
    view=_view,
    presets=[
        Preset("mercury-under-oil", "Mercury under oil", {"rho": 800, "R": 0.1}),
        Preset("water-under-air", "Water under air", {"rho": 1.2, "rho_m": WATER, "R": 0.05}),
        Preset("air-over-water", "Air over water", {"tube": "inverted", "R": 0.3}),
        Preset("oil-over-water", "Oil over water", {"tube": "inverted", "rho_top": 900, "R": 0.3}),
    ],
)
