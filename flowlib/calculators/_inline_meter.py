"""What the orifice plate and the flow nozzle share: one law, with Cd given or found from Re."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from flowlib.calculators import _u_tube as u_tube
from flowlib.calculators._common import BETA, DENSITY, METER_WORDS, correlated_cd, mode, sized_meter
from flowlib.calculators._shapes import arc, blend, dial, fluid_colour, tube
from flowlib.calculators.frame import Choice, Number, Preset, Quantity, Readout, Spec, Values, View, require
from flowlib.calculators.frame.plot import Curve, Plot, sweep
from flowlib.display.canvas import Canvas, squash
from flowlib.physics.arguments import GRAVITY, quietly
from flowlib.physics.coefficients import cd_from_flow_coefficient, flow_coefficient
from flowlib.physics.constrictions import Constriction
from flowlib.physics.correlated_meter import CorrelatedMeter
from flowlib.physics.correlations import discharge_coefficient
from flowlib.physics.losses import permanent_loss
from flowlib.physics.properties import reynolds_number
from flowlib.quantities import kinds as units

AXIS, PLATE = 138, 165
"""Where the pipe's axis and the device lie in the drawing."""

DrawDevice = Callable[[Canvas, Values, float], None]

_has_head_gauge = mode("instrument", "head")
_cd_given, _k_given = mode("source", "cd"), mode("source", "k")


def _correlated(v: Values) -> bool:
    return v.source not in ("cd", "k")


def _meter(v: Values) -> Constriction | CorrelatedMeter:
    require(v.d < v.D, "The bore must be narrower than the pipe.")
    if _correlated(v):
        return CorrelatedMeter(v.source, v.D, v.d, density=v.rho, viscosity=v.mu, g=v.g)
    cd = cd_from_flow_coefficient(v.K, v.d / v.D) if _k_given(v) else v.Cd
    require(cd <= 1, "With this bore, so large a K would mean more than the ideal flow. Lower K.")
    return Constriction(v.D, v.d, cd=cd, g=v.g)


def _measured_head(v: Values) -> Any:
    return u_tube.head(v) if u_tube.in_use(v) else v.h


def _bore(v: Values) -> float:
    head = _measured_head(v)
    require(head > 0 and v.Q > 0, "To size a bore, give a discharge and a head that are both above zero.")
    if _correlated(v):
        return sized_meter(v.source, v, head).throat_diameter
    if _k_given(v):
        # K takes in the approach factor, so the bore follows as for a hole in a tank.
        return (v.Q / (v.K * math.pi / 4 * (2 * v.g * head) ** 0.5)) ** 0.5
    return Constriction.sized_for(v.D, v.Q, head, cd=v.Cd, g=v.g).throat_diameter


def _derive(v: Values) -> dict[str, float]:
    meter = _meter(v)
    require(
        v.Q > 0 or not _correlated(v),
        "The correlation needs a Reynolds number, so the fluid must be flowing.",
    )
    cd = correlated_cd(meter, v.Q) if isinstance(meter, CorrelatedMeter) else meter.cd
    head = _measured_head(v)
    return {
        "beta": meter.beta,
        "h": head,
        "Cd": cd,
        "K": flow_coefficient(cd, meter.beta),
        "Re": reynolds_number(v.Q / (math.pi / 4 * v.D**2), v.D, density=v.rho, viscosity=v.mu),
        "loss": permanent_loss(v.rho * v.g * head, meter.beta, cd=cd),
    }


def jet(canvas: Canvas, v: Values, pipe: float, radius_at: Callable[[float], float]) -> None:
    """The stream through the device, and the eddies that waste its energy."""
    fluid = fluid_colour(v.rho)
    edge = [(x, radius_at(x)) for x in range(12, 469, 6)]
    canvas.polygon([(x, AXIS - r) for x, r in edge] + [(x, AXIS + r) for x, r in edge[::-1]], fluid, 0.25)
    for share in (-0.98, -0.5, 0.5, 0.98):
        canvas.line([(x, AXIS + share * r) for x, r in edge], fluid, 1)
    for x in (PLATE + 72, PLATE + 112):
        room = (pipe - radius_at(x)) / 2
        for side in (-1, 1) if room > 5 else ():
            curl = arc(x, AXIS + side * (pipe - room), room * 0.6, 0, 290 * side)
            canvas.line(curl, fluid, 1.3)
            canvas.arrow(curl[-6], curl[-1], fluid, 1)


def _drawing(v: Values, say: Readout, title: str, draw_device: DrawDevice) -> Canvas:
    canvas = Canvas(f"{title} with {say('D')} and {say('d')}. The pressure recovers only in part.")
    fluid, pipe = fluid_colour(v.rho), 32 + squash(v.D, 0.1, 28)
    high, low = [(PLATE - 45, AXIS + pipe)], [(PLATE + 45, AXIS + pipe)]
    if u_tube.in_use(v):
        u_tube.draw(canvas, [high, low], 330, squash(v.R, 0.15, 112), v, say("R"), level=260)
    else:
        tube(canvas, [*high, (PLATE - 45, 265), (PLATE + 45, 265), *low], fluid, 5)
        dial(canvas, PLATE, 265, squash(v.h, 1, 2) - 1)
        canvas.text(PLATE, 314, say("h"), bold=True)
    canvas.rect(12, AXIS - pipe, 468, AXIS + pipe, fluid, 0.12)
    draw_device(canvas, v, pipe)
    for y in (AXIS - pipe, AXIS + pipe):
        canvas.line([(12, y), (468, y)], "wall", 4)
    speed = squash(v.Q / v.d**2, 3, 90)
    canvas.arrow((40, AXIS), (40 + speed * v.beta**2, AXIS), "ink", 2.5)
    canvas.arrow((PLATE + 10, AXIS), (PLATE + 10 + speed, AXIS), "ink", 2.5)
    canvas.text(468, AXIS + pipe + 24, say("D"), "end")
    canvas.text(468, AXIS + pipe + 45, say("d"), "end")

    drop = squash(v.h, 0.5, 56)
    kept = drop * (1 - permanent_loss(1.0, v.beta, cd=v.Cd))
    trace = [
        (x, 16 + drop * blend(x, PLATE - 25, PLATE + 35) - kept * blend(x, PLATE + 45, 400))
        for x in range(12, 429, 8)
    ]
    canvas.line([(PLATE - 25, 16), (428, 16)], "muted", 1, dashed=True)
    canvas.line(trace, "accent", 2.5)
    canvas.dimension((422, 16), (422, 16 + drop - kept), "muted")
    canvas.text(12, 37, "pressure", "start", colour="muted")
    canvas.text(434, 21 + (drop - kept) / 2, "loss", "start", colour="muted")
    return canvas


def _graph(v: Values, say: Readout) -> Plot:
    if _correlated(v):
        reynolds = np.geomspace(min(v.Re, 1e4), max(v.Re, 1e7), 60)
        with quietly():
            cds = discharge_coefficient(v.source, v.beta, reynolds, pipe_diameter=v.D)
        return Plot(say, "Re", "Cd", [Curve(reynolds, cds)], log_x=True)
    x = "R" if u_tube.in_use(v) else "h"
    xs = sweep(say, x, 0.02)
    heads = _measured_head(v.but(**{x: xs}))
    ideal = Constriction(v.D, v.d, cd=1.0, g=v.g)
    curves = [
        Curve(xs, ideal.discharge(heads), "Ideal", "muted", dashed=True),
        Curve(xs, _meter(v).discharge(heads), "This meter"),
    ]
    return Plot(say, x, "Q", curves)


def inline_meter(
    title: str,
    *,
    cd: Number,
    correlations: Mapping[str, str],
    correlation_equations: Mapping[str, str],
    caution: Callable[[Values], str],
    draw_device: DrawDevice,
    presets: Sequence[Preset],
) -> Spec:
    """`correlations` maps kinds of `CorrelatedMeter` to labels. `caution` says when a fixed Cd is unsafe."""

    def view(v: Values, say: Readout) -> View:
        equations = [u_tube.HEAD] if u_tube.in_use(v) else []
        if v.source in correlation_equations:
            equations.append(correlation_equations[v.source])
        if _k_given(v):
            equations.append(r"[Q] = [K] * \frac{π * [d]^2}{4} * \sqrt{2 * [g] * [h]}")
        else:
            equations.append(r"[Q] = [Cd] * \frac{π * [d]^2}{4} * \sqrt{\frac{2 * [g] * [h]}{1 - [beta]^4}}")
        note = caution(v) if _cd_given(v) and v.Q > 0 else ""
        pictures = [_drawing(v, say, title, draw_device), _graph(v, say)]
        return View(
            pictures, ["Q", "K" if _cd_given(v) else "Cd", "Re", "loss"], equations, [note] if note else []
        )

    return Spec(
        title=title,
        controls=[
            Number("D", "Pipe diameter", "D", units.BORE, 0.1, 0.025, 0.275),
            Number("d", "Bore", "d", units.BORE, 0.06, 0.01, 0.2),
            Number("Q", "Discharge", "Q", units.FLOW, 0.01, 0, 0.1),
            Choice("instrument", "Read with", {"u_tube": "A U-tube", "head": "A head gauge"}),
            u_tube.scale(0.15, 1),
            u_tube.GAUGE_FLUID,
            Number("h", "Head", "h", units.LENGTH, 1.5, 0, 5, when=_has_head_gauge),
            DENSITY,
            Number("mu", "Viscosity", "μ", units.VISCOSITY, 1e-3, 1e-4, 0.1, log=True),
            Choice("source", "Coefficient from", {"cd": "A given Cd", "k": "A given K", **correlations}),
            cd,
            Number("K", "Flow coefficient", "K", units.PURE, cd.default, 0.55, 1.15, when=_k_given),
            Number("g", "Gravity", "g", units.ACCELERATION, GRAVITY, 9.7, 10),
        ],
        unknowns={
            "Q": lambda v: _meter(v).discharge(_measured_head(v)),
            "R": lambda v: u_tube.reading(v, _meter(v).head(v.Q)),
            "h": lambda v: _meter(v).head(v.Q),
            "d": _bore,
        },
        derived=[
            BETA,
            Quantity("Re", "Pipe Reynolds number", "Re", units.PURE),
            Quantity("loss", "Permanent loss", "Δp_L", units.PRESSURE),
        ],
        derive=_derive,
        view=view,
        presets=presets,
        wording=METER_WORDS,
    )
