"""An orifice plate, a nozzle and a Venturi on the same duty: what each loses, and what that costs."""

import math
from typing import Any, NamedTuple

import numpy as np

from flowlib.calculators._common import METER_WORDS, WATER, correlated_cd, mode, sized_meter
from flowlib.calculators.frame import Choice, Number, Preset, Quantity, Readout, Spec, Values, View
from flowlib.calculators.frame.plot import Curve, Plot
from flowlib.display.canvas import Canvas
from flowlib.physics.arguments import GRAVITY
from flowlib.physics.correlated_meter import CorrelatedMeter
from flowlib.physics.losses import loss_coefficient, permanent_loss
from flowlib.quantities import kinds as units

_HOUR, _KWH = 3600.0, 3.6e6
_MONEY = units.kind(units.Unit("$"))
_HOURS = units.TIME.shown_as(units.Unit("h", _HOUR))
_TARIFF = units.kind(units.Unit("$/kWh", 1 / _KWH))

_KINDS = {
    "orifice": ("Orifice plate", "orifice_corner_taps", "purple"),
    "nozzle": ("Flow nozzle", "long_radius_nozzle", "water"),
    "venturi": ("Venturi", "venturi_as_cast", "green"),
}


class _Duty(NamedTuple):
    name: str
    colour: str
    beta: float
    reading: float
    loss: float
    cost: float


def _duty(v: Values, device: str) -> _Duty:
    name, kind, colour = _KINDS[device]
    if v.basis == "beta":
        meter = CorrelatedMeter(kind, v.D, v.beta * v.D, density=v.rho, viscosity=v.mu)
    else:
        meter = sized_meter(kind, v, v.dp / (v.rho * v.g))
    reading, cd = meter.pressure_drop(v.rho * v.Q), correlated_cd(meter, v.Q)
    if device == "venturi":
        velocity_pressure = v.rho * (v.Q / (math.pi / 4 * v.D**2)) ** 2 / 2
        loss = velocity_pressure * loss_coefficient(meter.beta, cv=cd, diffuser_half_angle_deg=v.cone)
    else:
        loss = permanent_loss(reading, meter.beta, cd=cd)
    return _Duty(name, colour, meter.beta, reading, loss, loss * v.Q / v.eta * v.hours * v.price)


def _derive(v: Values) -> dict[str, Any]:
    duties = {device: _duty(v, device) for device in _KINDS}
    orifice = duties["orifice"]
    return {
        **{device: duty.cost for device, duty in duties.items()},
        "duties": list(duties.values()),
        "loss": orifice.loss,
        "power": orifice.loss * v.Q / v.eta,
        "saving": orifice.cost - duties["venturi"].cost,
    }


def _bars(v: Values, say: Readout) -> Canvas:
    losses = "; ".join(f"{duty.name}, {say.amount(duty.loss, units.PRESSURE, 3)}" for duty in v.duties)
    canvas = Canvas(f"Bars of each meter's reading and of the part that is lost for good: {losses}.")
    scale = 340 / max(max(duty.reading, duty.loss) for duty in v.duties)
    canvas.text(
        120, 19, "Pale: the reading. Solid: the part lost for good.", "start", size=14, colour="muted"
    )
    for i, duty in enumerate(v.duties):
        y, bore = 85 + 100 * i, 24 * duty.beta
        insides = (
            [(38, 24), (38, bore)],
            [(30, 24), (33, (24 + 3 * bore) / 4), (42, bore), (58, bore)],
            [(22, 24), (40, bore), (50, bore), (100, 24)],
        )
        canvas.rect(10, y - 24, 104, y + 24, "water", 0.2)
        for side in (-1, 1):
            canvas.line([(10, y + 24 * side), (104, y + 24 * side)], "wall", 3)
            canvas.line([(x, y + r * side) for x, r in insides[i]], duty.colour, 3.5)
        canvas.text(120, y - 20, duty.name, "start", bold=True)
        canvas.text(460, y - 20, f"β = {duty.beta:.3f}", "end", colour="muted")
        canvas.rect(120, y - 12, 120 + scale * duty.reading, y + 12, duty.colour, 0.25)
        canvas.rect(120, y - 12, 120 + scale * duty.loss, y + 12, duty.colour)
        lost, read = (say.amount(p, units.PRESSURE, 3) for p in (duty.loss, duty.reading))
        canvas.text(120, y + 31, f"loses {lost} of {read} ({duty.loss / duty.reading:.0%})", "start")
    return canvas


def _view(v: Values, say: Readout) -> View:
    # With the coefficients held, the loss goes as the square of the flow and the cost as its cube.
    shares = np.linspace(0, 1.25, 41)
    curves = [Curve(v.Q * shares, duty.cost * shares**3, duty.name, duty.colour) for duty in v.duties]
    graph = Plot(say, "Q", "cost", curves, point=False)
    for duty in v.duties:
        graph.mark(v.Q, duty.cost, duty.colour)
    equations = [r"[power] = \frac{[loss] * [Q]}{[eta]}"]
    notes = [
        f"That is the pump's extra power for the orifice plate. A year costs {say.value('power')} × "
        f"{say.value('hours')} × {say.value('price')} = {say.value('orifice')}; read $ as your own currency."
    ]
    if v.basis == "reading":
        notes.append(
            "For the same reading a nozzle loses as much as an orifice, since its jet is just as fast."
        )
    return View([_bars(v, say), graph], ["saving", "orifice", "nozzle", "venturi"], equations, notes)


SPEC = Spec(
    title="Choosing a meter",
    controls=[
        Number("Q", "Discharge", "Q", units.FLOW, 0.06, 0.005, 1, log=True),
        Number("D", "Pipe diameter", "D", units.BORE, 0.2, 0.05, 0.6),
        Choice("basis", "Give all three the same", {"beta": "Diameter ratio", "reading": "Reading"}),
        Number(
            "beta", "Diameter ratio", "β", units.PURE, 0.6, 0.3, 0.75, most=0.95, when=mode("basis", "beta")
        ),
        Number("dp", "Reading", "Δp", units.PRESSURE, 2.5e4, 1e3, 1e5, when=mode("basis", "reading")),
        Number("rho", "Fluid density", "ρ", units.DENSITY, WATER, 0.5, 2000, log=True),
        Number("mu", "Viscosity", "μ", units.VISCOSITY, 1e-3, 1e-5, 0.1, log=True),
        Number("cone", "Diffuser half angle", "α", units.DEGREES, 4, 3, 15, most=90),
        Number("eta", "Pump efficiency", "η", units.PERCENT, 0.7, 0.3, 1, most=1),
        Number(
            "hours",
            "Running time a year",
            "t",
            _HOURS,
            8000 * _HOUR,
            100 * _HOUR,
            8760 * _HOUR,
            most=8784 * _HOUR,
        ),
        Number("price", "Energy price", "c", _TARIFF, 0.15 / _KWH, 0.01 / _KWH, 0.5 / _KWH),
    ],
    derived=[
        Quantity("saving", "Yearly saving with a Venturi", "", _MONEY),
        *(Quantity(device, f"{name}, a year", "", _MONEY) for device, (name, *_) in _KINDS.items()),
        Quantity("cost", "Yearly cost of the loss", "", _MONEY),
        Quantity("loss", "Permanent loss", "Δp_L", units.PRESSURE),
        Quantity("power", "Pumping power", "P", units.POWER),
    ],
    derive=_derive,
    view=_view,
    wording=METER_WORDS,
    presets=[
        Preset(
            "orifice-sizing",
            "Air duct, 300 mm gauge",
            {
                "basis": "reading",
                "D": 0.25,
                "Q": 1,
                "rho": 1.23,
                "mu": 1.23 * 1.46e-5,
                "dp": 999 * GRAVITY * 0.3,
            },
        ),
        Preset("water-main", "A large water main", {"basis": "reading", "D": 0.6, "Q": 0.6, "dp": 2.5e4}),
    ],
)
