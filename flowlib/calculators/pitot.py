"""A Pitot tube on the axis of a pipe: the velocity there, and the discharge that it implies."""

import math
from typing import Any

import numpy as np

from flowlib.calculators import _u_tube as u_tube
from flowlib.calculators._common import MERCURY, WATER, gauge, mode, oil_density, vacuum
from flowlib.calculators._shapes import arc, dial, fluid_colour, tube
from flowlib.calculators.frame import Choice, Number, Preset, Quantity, Readout, Spec, Values, View, require
from flowlib.calculators.frame.plot import Curve, Plot, sweep
from flowlib.display.canvas import Canvas, squash
from flowlib.physics.arguments import GRAVITY
from flowlib.physics.pitot import PitotTube
from flowlib.physics.properties import ideal_gas_density, reynolds_number
from flowlib.physics.traverse import mean_to_centre
from flowlib.quantities import kinds as units

_has_columns = mode("instrument", "columns")
_ratio_given = mode("profile", "given")


def _measured_head(v: Values) -> Any:
    if u_tube.in_use(v):
        return u_tube.head(v)
    if _has_columns(v):
        return v.rise
    require(v.p0 >= v.p, "The stagnation pressure cannot be below the static pressure.")
    return (v.p0 - v.p) / (v.rho * v.g)


def _needed_head(v: Values) -> float:
    return PitotTube(cp=v.Cp).head(v.u)


def _derive(v: Values) -> dict[str, float]:
    reynolds = reynolds_number(v.u, v.D, density=v.rho, viscosity=v.mu)
    ratio = v.ratio if _ratio_given(v) else mean_to_centre(max(reynolds, 1.0))
    mean = ratio * v.u
    discharge = mean * math.pi / 4 * v.D**2
    return {"h": _measured_head(v), "Re": reynolds, "ratio": ratio, "mean": mean, "Q": discharge}


def _drawing(v: Values, say: Readout) -> Canvas:
    canvas = Canvas(
        f"A Pitot tube facing the flow on a pipe's axis, where {say('u')}, and a static tap in the wall."
    )
    fluid, radius = fluid_colour(v.rho), 38 + squash(v.D, 0.3, 36)
    axis, outwards = (258, -1) if _has_columns(v) else (98, 1)
    wall = axis + outwards * radius
    canvas.rect(12, axis - radius, 468, axis + radius, fluid, 0.3)
    for y in (axis - radius, axis + radius):
        canvas.line([(12, y), (468, y)], "wall", 4)

    # 1 - (r/R)^m has the right ratio of mean to centre velocity, and is the parabola at one half.
    power, peak = 2 * v.ratio / max(1 - v.ratio, 0.01), squash(v.u, 3, 150)
    across = np.sin(np.linspace(-math.pi / 2, math.pi / 2, 41))
    canvas.line(zip(30 + peak * (1 - abs(across) ** power), axis + radius * across, strict=True), fluid, 2)
    for share in np.linspace(-0.8, 0.8, 7):
        y = axis + radius * share
        canvas.arrow((30, y), (30 + peak * (1 - abs(share) ** power), y), "ink", 1.2)
    canvas.text(30, axis + outwards * (radius + 16) + 5, say("u"), "start")
    canvas.text(460, axis + 5, say("D"), "end")

    probe, tap = [(215, axis), *arc(275, axis + 15 * outwards, 15, -90 * outwards, 0)], [(200, wall)]
    if u_tube.in_use(v):
        u_tube.draw(canvas, [probe, tap], 330, squash(v.R, 0.1, 130), v, say("R"), level=250)
    elif _has_columns(v):
        static, rise = 160, squash(v.rise, 0.1, 140)
        for lead, top in ((probe, static - rise), (tap, static)):
            x = lead[-1][0]
            tube(canvas, [*lead, (x, 10)], fluid)
            canvas.line([(x, top), (x, 9)], "paper", 9)
            canvas.line([(x, top), (318, top)], "muted", 1, dashed=True)
        canvas.dimension((312, static), (312, static - rise))
        canvas.text(322, static - rise / 2 + 5, say("rise"), "start", bold=True)
    else:
        for lead, name, side in ((probe, "p0", 1), (tap, "p", -1)):
            x = lead[-1][0]
            tube(canvas, [*lead, (x, 255)], fluid, 6)
            dial(canvas, x, 255, squash(getattr(v, name), 3e4, 1))
            canvas.text(x - 25 * side, 304, say(name), "start" if side > 0 else "end", bold=True)
    canvas.dots([(215, axis)], 4, "accent")
    return canvas


def _view(v: Values, say: Readout) -> View:
    x = "R" if u_tube.in_use(v) else "h"
    xs = sweep(say, x, 0.005)
    speeds = PitotTube(cp=v.Cp).velocity(u_tube.head(v.but(R=xs)) if u_tube.in_use(v) else xs)
    curves = [Curve(xs, speeds, "On the axis"), Curve(xs, speeds * v.ratio, "Mean", "muted", dashed=True)]
    head = {"u_tube": [u_tube.HEAD], "columns": [], "gauges": [r"[h] = \frac{[p0] - [p]}{[rho] * [g]}"]}
    equations = [
        *head[v.instrument],
        r"[u] = [Cp] * \sqrt{2 * [g] * [h]}",
        r"[Q] = ([ratio]) * [u] * \frac{π * [D]^2}{4}",
    ]
    notes = (
        [] if _ratio_given(v) else [f"On the centre velocity, {say('Re', 3)}, which gives {say('ratio', 3)}."]
    )
    if fluid_colour(v.rho) == "gas" and v.u > 100:
        notes.append("Air this fast is compressed as it stops, so the equation reads more than 1% high.")
    return View([_drawing(v, say), Plot(say, x, "u", curves)], ["u", "h", "mean", "Q"], equations, notes)


def _duct_air(
    p_atm: float, static_gauge_mH2O: float, T_celsius: float, molar_mass_kg_per_kmol: float
) -> float:
    pressure = p_atm + static_gauge_mH2O * WATER * GRAVITY
    return ideal_gas_density(pressure, 273.15 + T_celsius, molar_mass=molar_mass_kg_per_kmol / 1000)


_RATIO = {"ratio": "mean_to_centre"}

SPEC = Spec(
    title="Pitot tube",
    controls=[
        Choice(
            "instrument",
            "Read with",
            {"u_tube": "A U-tube", "columns": "Two open tubes", "gauges": "Two pressure gauges"},
        ),
        u_tube.scale(0.05, 0.25),
        Number("rise", "Rise of the column", "h", units.BORE, 0.1, 0, 0.5, when=_has_columns),
        gauge("p0", "Stagnation gauge", "p_0", 3e4, 0, 1e5),
        gauge("p", "Static gauge", "p", 2e4, -5e4, 5e4),
        Number("rho", "Fluid density", "ρ", units.DENSITY, WATER, 0.5, 2000, log=True),
        Number("rho_m", "Gauge fluid", "ρ_m", units.DENSITY, MERCURY, 800, MERCURY, when=u_tube.in_use),
        Number("u", "Centre velocity", "u_{max}", units.VELOCITY, 3, 0, 20),
        Number("Cp", "Coefficient", "C_p", units.PURE, 0.98, 0.9, 1, most=1),
        Number("D", "Pipe diameter", "D", units.BORE, 0.3, 0.05, 0.6),
        Choice("profile", "Mean to centre ratio", {"given": "Given", "reynolds": "From the Reynolds number"}),
        Number("ratio", "Ratio", "ū/u_{max}", units.PURE, 0.84, 0.5, 0.95, most=1, when=_ratio_given),
        Number(
            "mu", "Viscosity", "μ", units.VISCOSITY, 1e-3, 1e-5, 1, log=True, when=mode("profile", "reynolds")
        ),
    ],
    unknowns={
        "u": lambda v: PitotTube(cp=v.Cp).velocity(_measured_head(v)),
        "R": lambda v: u_tube.reading(v, _needed_head(v)),
        "rise": _needed_head,
        "p0": lambda v: v.p + v.rho * v.g * _needed_head(v),
    },
    derived=[
        Quantity("h", "Head", "h", units.LENGTH),
        Quantity("Re", "Reynolds number", "Re", units.PURE),
        Quantity("mean", "Mean velocity", "ū", units.VELOCITY),
        Quantity("Q", "Discharge", "Q", units.FLOW),
    ],
    derive=_derive,
    view=_view,
    wording={"centre_reynolds": "Re"},
    presets=[
        Preset("7.1", "7.1: velocity of oil", {"rho": oil_density}),
        Preset("7.2", "7.2 (i): water", {"instrument": "columns", "rise": "R", **_RATIO}),
        Preset("7.2-oil", "7.2 (ii): oil", {"rho": lambda sg_oil: sg_oil * WATER, "rho_m": WATER, **_RATIO}),
        Preset(
            "7.3", "7.3: static vacuum", {"instrument": "gauges", "p0": "p_stagnation", "p": vacuum, **_RATIO}
        ),
        Preset("7.4", "7.4: air duct", {"rho": _duct_air, "rho_m": WATER, "mu": 2.03e-5, **_RATIO}),
    ],
)
