"""A laser Doppler probe: its fringes, one particle's burst, and that burst's spectrum."""

import math
from typing import Any

import numpy as np

from flowlib import LaserDoppler, Signal
from flowlib.calculators.frame import Choice, Number, Preset, Quantity, Readout, Spec, Values, View, require
from flowlib.calculators.frame.plot import Curve, Plot
from flowlib.display.canvas import Canvas, round_up, squash
from flowlib.quantities import kinds as units

_MOST_POINTS = 900


def _probe(v: Values) -> LaserDoppler:
    return LaserDoppler(v.wavelength, v.alpha, shift=v.shift)


def _angle(v: Values) -> float:
    require(v.f != v.shift, "The burst's frequency must differ from the Bragg shift to give an angle.")
    spacing = v.V / (v.f - v.shift)
    require(
        spacing > v.wavelength / 2,
        "No angle gives that frequency at that velocity: fringes are at least half a wavelength apart.",
    )
    return 2 * math.degrees(math.asin(v.wavelength / (2 * spacing)))


def _derive(v: Values) -> dict[str, Any]:
    probe = _probe(v)
    burst = probe.simulate(v.V, fringes=v.fringes, noise=v.noise, seed=v.particle)
    try:
        measured = probe.measure(burst)
    except ValueError:
        measured = None
    return {"s": probe.fringe_spacing, "burst": burst, "measured": measured}


def _beams(v: Values, say: Readout) -> Canvas:
    picture = Canvas(
        f"Two beams cross at {say('alpha')}, making fringes {say.value('s')} apart. A burst is below."
    )
    x, y, half_width = 240, 116, 40
    slope = 0.05 + squash(v.alpha, 8, 0.19)
    for rise in (slope * 225, -slope * 225):
        left, right = (x - 225, y - rise), (x + 225, y + rise)
        edges = [(*left, -1), (*right, -1), (*right, 1), (*left, 1)]
        picture.polygon([(a, b + side * half_width * 0.8) for a, b, side in edges], "green", 0.16)
    spacing = 4 + squash(v.s, 4e-6, 16)
    for offset in spacing * np.arange(-int(half_width / spacing), int(half_width / spacing) + 1):
        reach = 100 * math.sqrt(max(1 - (offset / half_width) ** 2, 0.01))
        glow = 1 - 0.65 * abs(offset) / half_width
        picture.line([(x - reach, y + offset), (x + reach, y + offset)], "green", spacing / 2, opacity=glow)
    way = math.copysign(1, v.V)
    start = y + way * 66
    picture.line([(x, start), (x, y - way * 66)], "accent", 1, dashed=True)
    picture.arrow((x, start), (x, start - way * (16 + squash(abs(v.V), 4, 100))), "accent", 3)
    picture.dots([(x, start)], 6, "accent")
    picture.text(x, start + (24 if way > 0 else -11), say("V"), colour="accent", bold=True)
    picture.text(14, 18, f"{say('alpha')},  {say('s')}  (not to scale)", "start")
    _draw_burst(picture, v.burst, say)
    return picture


def _draw_burst(picture: Canvas, signal: Signal, say: Readout) -> None:
    light = signal.samples
    # A long record is drawn by the least and greatest of each stretch, which keeps its outline.
    if (stretch := 2 * len(light) // _MOST_POINTS) > 2:
        blocks = light[: len(light) // stretch * stretch].reshape(-1, stretch)
        light = np.column_stack([blocks.min(axis=1), blocks.max(axis=1)]).ravel()
    low, high = min(light.min(), -0.3), max(light.max(), 1.9)
    x, y = np.linspace(15, 465, len(light)), 316 - 95 * (light - low) / (high - low)
    picture.line(np.column_stack([x, y]), "green", 1.2)
    duration = say.amount(signal.time[-1], units.MICROSECONDS, 3)
    picture.text(240, 334, f"The detector's signal, over {duration}", size=14, colour="muted")


def _response(v: Values, say: Readout) -> Canvas:
    reach = round_up(max(1.1 * abs(v.V), 5))
    speeds = np.array([-reach, max(-v.shift * v.s, -reach), reach])
    return Plot(say, "V", "f", [Curve(speeds, _probe(v).frequency(speeds))], y_range=[0])


def _spectrum(v: Values, say: Readout) -> Canvas:
    frequency, power = v.burst.spectrum()
    shown = frequency <= round_up(1.3 * v.f, (1, 1.5, 2, 3, 4, 5, 8, 10))
    frequency, amplitude = frequency[shown], np.sqrt(power[shown])
    starts = np.arange(0, len(frequency), max(1, 2 * len(frequency) // _MOST_POINTS))
    curve = Curve(frequency[starts], np.maximum.reduceat(amplitude, starts), colour="green")
    graph = Plot(say, "f", "amplitude", [curve], point=False, y_range=(0, 0.1))
    if v.measured is not None:
        peak = _probe(v).frequency(v.measured)
        if peak <= frequency[-1]:
            graph.mark(peak, amplitude[np.abs(frequency - peak).argmin()])
    return graph


def _view(v: Values, say: Readout) -> View:
    notes = []
    if v.measured is None:
        notes.append("Noise hides this burst's peak, so a processor would discard it.")
    folded = -v.shift * v.s > v.V
    if folded:
        notes.append("This reversed flow is read wrongly, as a frequency has no sign. Raise the Bragg shift.")
    velocity = r"[V] = -([f] + [shift]) * [s]" if folded else r"[V] = ([f] - [shift]) * [s]"
    return View(
        [_beams(v, say), _spectrum(v, say) if v.graph == "spectrum" else _response(v, say)],
        ["s"] if v.measured is None else ["s", "measured"],
        [r"[s] = \frac{[wavelength]}{2 * sin([alpha]/2)}", velocity],
        notes,
    )


SPEC = Spec(
    title="Laser Doppler velocimeter",
    controls=[
        Number("V", "Velocity", "V", units.VELOCITY, 3, -10, 10),
        Number("f", "Frequency", "f", units.MEGAHERTZ, 1e6, 1e5, 8e6),
        Number("wavelength", "Wavelength", "λ", units.NANOMETRES, 532e-9, 400e-9, 800e-9),
        Number("alpha", "Between beams", "α", units.DEGREES, 8, 2, 30, most=179),
        Number("shift", "Bragg shift", "f_s", units.MEGAHERTZ, 0, 0, 1e7),
        Number("fringes", "Fringes", "N", units.PURE, 20, 6, 60, least=6, most=200, integer=True),
        Number("noise", "Noise", "σ", units.PERCENT, 0.1, 0, 1.5),
        Number("particle", "Particle number", "i", units.PURE, 1, 1, 50, integer=True),
        Choice("graph", "Graph", {"spectrum": "Spectrum", "response": "f against V"}),
    ],
    unknowns={
        "f": lambda v: _probe(v).frequency(v.V),
        "V": lambda v: _probe(v).velocity(v.f),
        "alpha": _angle,
    },
    derived=[
        Quantity("s", "Fringe spacing", "s", units.MICRONS),
        Quantity("measured", "Read from this burst", "V_m", units.VELOCITY),
        Quantity("amplitude", "Spectrum: RMS amplitude (relative)", "", units.PURE),
    ],
    derive=_derive,
    view=_view,
    presets=[
        Preset("9.1", "9.1: red laser", {"wavelength": 632.8e-9, "alpha": 10, "f": 1.2e6}, "V"),
        Preset("9.2", "9.2: reversed flow", {"shift": 5e6, "f": 4.4e6}, "V"),
    ],
)
