"""Bits of drawing that several calculators share."""

import math
from collections.abc import Sequence

from flowlib.display.canvas import Canvas, Point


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
