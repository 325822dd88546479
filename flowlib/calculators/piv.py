"""PIV on a simulated pair of exposures: the particles, the vectors found, and the truth."""

from functools import lru_cache
from typing import Any

import numpy as np

from flowlib import piv, simulate_piv
from flowlib.calculators.frame import Choice, Number, Preset, Quantity, Readout, Spec, Values, View, require
from flowlib.calculators.frame.plot import Curve, Plot
from flowlib.display.canvas import Canvas
from flowlib.physics.piv.analysis import VectorField
from flowlib.physics.piv.simulator import ParticlePair
from flowlib.quantities import kinds as units

_ROWS, _COLUMNS = 128, 192
_ZOOM, _CORNER = 2.3, np.array([19, 6])
_CORE = 40  # px, the vortex's radius of greatest speed


def _unit_flow(flow: str, x: Any, y: Any) -> tuple[Any, Any]:
    """Displacement over its greatest value."""
    x, y = x - (_COLUMNS - 1) / 2, y - (_ROWS - 1) / 2
    if flow == "channel":
        return 1 - (2 * y / _ROWS) ** 2, 0
    if flow == "vortex":
        turn = 2 * _CORE / (_CORE**2 + x**2 + y**2)
        return -turn * y, turn * x
    return 1, 0


@lru_cache(maxsize=8)
def _exposures(flow: str, shift: float, seeding: float, lost: float) -> ParticlePair:
    def displacement(x: np.ndarray, y: np.ndarray) -> tuple[Any, Any]:
        dx, dy = _unit_flow(flow, x, y)
        return shift * dx, shift * dy

    return simulate_piv(displacement, shape=(_ROWS, _COLUMNS), seeding=seeding, lost=lost)


def _derive(v: Values) -> dict[str, Any]:
    require(v.shift <= 48, "The particles would move over 48 px, farther than any window here. Shorten Δt.")
    pair = _exposures(v.flow, v.shift, v.seeding, v.lost)
    try:
        field = piv(pair.first, pair.second, windows=[v.window] * v.passes)
    except ValueError:
        raise ValueError("No window finds its particles again. Shorten Δt, or enlarge the window.") from None
    return {
        "pair": pair,
        "field": field,
        "error": round(pair.rms_error(field), 3),
        "replaced": field.replaced.mean(),
        "count": v.seeding * v.window**2,
    }


def _picture(v: Values, say: Readout) -> Canvas:
    field: VectorField = v.field
    picture = Canvas(f"Particles in two exposures, and {field.x.size} vectors of up to {say.value('shift')}.")
    size = np.array([_COLUMNS, _ROWS])
    (left, top), (right, bottom) = _CORNER, _CORNER + _ZOOM * size
    picture.rect(left, top, right, bottom, "grid", 0.35)
    for positions, colour in zip(v.pair.positions, ("water", "oil"), strict=True):
        seen = positions[((positions > 0) & (positions < size)).all(axis=1)]
        picture.dots(_CORNER + _ZOOM * seen, 1.6, colour, 0.75)
    centres = _CORNER + _ZOOM * np.stack([field.x, field.y], axis=-1)
    square = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]) * _ZOOM * v.window / 2
    picture.line(centres[0, 0] + square, "purple", 2)
    # Arrows are stretched so that the longest true one nearly reaches its neighbour.
    every = 2 if v.window < 24 else 1
    stretch = 0.42 * every * v.window * _ZOOM / max(v.shift, 2)
    arrows = stretch * np.stack([field.dx, field.dy], axis=-1)
    drawn = np.s_[::every, ::every]
    for centre, arrow, replaced in zip(
        centres[drawn].reshape(-1, 2),
        arrows[drawn].reshape(-1, 2),
        field.replaced[drawn].ravel(),
        strict=True,
    ):
        picture.arrow(
            tuple(centre - arrow / 2), tuple(centre + arrow / 2), "accent" if replaced else "ink", 2
        )
    key = (("First", "water"), ("Second exposure", "oil"), ("One window", "purple"), ("Replaced", "accent"))
    for x, (label, colour) in zip((24, 94, 254, 380), key, strict=True):
        picture.dots([(x, 319)], 5, colour)
        picture.text(x + 10, 324, label, "start", size=14)
    return picture


def _profile(v: Values, say: Readout) -> Canvas:
    field, speed = v.field, v.m / v.dt
    middle = field.x.shape[1] // 2
    y = np.linspace(0, _ROWS - 1, 50)
    true, _ = v.pair.truth(field.x[0, middle], y)
    # In a vortex each column has a profile of its own.
    columns = np.s_[:, middle] if v.flow == "vortex" else np.s_[:, :]
    curves = [
        Curve(y * v.m, true * speed, "True"),
        Curve(
            field.y[columns].ravel() * v.m, field.dx[columns].ravel() * speed, "Measured", "accent", dots=True
        ),
    ]
    return Plot(say, "y", "u", curves, point=False, y_range=(0, 1.15 * v.U))


def _view(v: Values, say: Readout) -> View:
    notes = []
    if v.shift > v.window / 4 * (1 + 1e-9):
        notes.append("Particles move more than a quarter of the window, so many leave it between exposures.")
    if v.count < 5:
        notes.append(f"A window holds about {v.count:.0f} particles. Aim for ten.")
    return View(
        [_picture(v, say), _profile(v, say)],
        ["error", "replaced"],
        [r"[U] = \frac{[m] * [shift]}{[dt]}"],
        notes,
    )


SPEC = Spec(
    title="Particle image velocimetry",
    controls=[
        Choice("flow", "Flow", {"vortex": "A vortex", "channel": "Laminar channel", "uniform": "Uniform"}),
        Number("U", "Top speed", "U", units.VELOCITY, 0.25, 0.02, 1),
        Number("dt", "Between flashes", "Δt", units.MILLISECONDS, 2e-3, 2e-4, 8e-3),
        Number("shift", "Top shift", "Δx", units.PIXELS, 5, 0.5, 20),
        Number("m", "Length per pixel", "m", units.MICRONS, 1e-4, 4e-5, 3e-4),
        Choice("window", "Window", {32: "32 px", 16: "16 px", 24: "24 px", 48: "48 px"}),
        Choice("passes", "Passes", {2: "Two, deforming", 1: "One", 3: "Three, deforming"}),
        Number("seeding", "Particles per pixel", "n", units.PURE, 0.02, 0.002, 0.06, most=0.1),
        Number("lost", "Leave the sheet", "p", units.PERCENT, 0, 0, 0.8, most=1),
    ],
    unknowns={
        "shift": lambda v: v.U * v.dt / v.m,
        "U": lambda v: v.m * v.shift / v.dt,
        "dt": lambda v: v.m * v.shift / v.U,
    },
    derived=[
        Quantity("error", "RMS error", "ε", units.PIXELS),
        Quantity("replaced", "Vectors replaced", "r", units.PERCENT),
        Quantity("y", "Distance down the image", "y", units.BORE),
        Quantity("u", "Velocity to the right", "u", units.VELOCITY),
    ],
    derive=_derive,
    view=_view,
    presets=[
        Preset("10.1", "10.1: timing the flashes", {"flow": "channel", "U": 0.2, "m": 5e-5, "shift": 8}, "dt")
    ],
)
