"""The rig and the readings so far, as pictures."""

import math

from flowlib.display.canvas import Canvas, round_up
from flowlib.rig.meters import METERS, Meter, Reading

_AXIS = 205  # of the pipe


def draw_rig(meter: Meter, valve: int, last: Reading | None) -> Canvas:
    """`last` is the reading that the instruments still show."""
    state = f"{valve}% open" if valve else "shut"
    canvas = Canvas(
        f"Water passes a valve, which is {state}, and the {METERS[meter.name]}, {meter.sizes}. "
        "It falls into a bucket that is timed with a stopwatch."
    )
    outlet = _notch(canvas, meter, valve) if meter.name == "notch" else _pipe_meter(canvas, meter, valve)
    _valve(canvas, state)
    if valve:
        fall = [
            (outlet[0] + 42 * t, outlet[1] + (300 - outlet[1]) * t * t) for t in (i / 10 for i in range(11))
        ]
        canvas.line(fall, "water", 2 + valve / 14, opacity=0.55)
    if valve and last:
        canvas.polygon([(384, 268), (456, 268), (451, 312), (389, 312)], "water", 0.45)
    canvas.line([(382, 252), (389, 312), (451, 312), (458, 252)], "wall", 3)
    canvas.text(420, 332, f"{last.volume:.2f} L" if last and valve else "bucket", bold=bool(last and valve))
    _stopwatch(canvas, last.time if last and valve else None)
    canvas.text(190, 22, f"gauge: {last.gauge:.1f} mm" if last else "gauge", bold=bool(last))
    canvas.text(200, 332, meter.sizes)
    return canvas


def _valve(canvas: Canvas, state: str) -> None:
    canvas.polygon([(24, _AXIS - 17), (60, _AXIS + 17), (60, _AXIS - 17), (24, _AXIS + 17)], "accent")
    canvas.line([(42, _AXIS), (42, _AXIS - 32)], "accent", 3)
    canvas.line([(29, _AXIS - 32), (55, _AXIS - 32)], "accent", 4)
    canvas.text(42, _AXIS + 42, state, size=14)


def _stopwatch(canvas: Canvas, seconds: float | None) -> None:
    canvas.rect(415, 42, 425, 54, "wall")
    canvas.dots([(420, 80)], 28, "wall")
    canvas.dots([(420, 80)], 25, "paper")
    turn = 2 * math.pi * (seconds or 0) / 60
    canvas.line([(420, 80), (420 + 20 * math.sin(turn), 80 - 20 * math.cos(turn))], "accent", 2.5)
    canvas.text(420, 128, f"{seconds:.1f} s" if seconds else "stopwatch", bold=bool(seconds))


def _pipe_meter(canvas: Canvas, meter: Meter, valve: int) -> tuple[float, float]:
    bore, throat = 26.0, 26 * meter.d / meter.D
    waist = [(150, bore), (195, throat), (225, throat), (320, bore)] if meter.name == "venturi" else []
    outline = [(4, 11), (72, 11), (90, bore), *waist, (345, bore), (360, 11), (378, 11)]
    upper, lower = ([(x, _AXIS + side * r) for x, r in outline] for side in (-1, 1))
    canvas.polygon([*upper, *reversed(lower)], "water", 0.3)
    for wall in (upper, lower):
        canvas.line(wall, "wall", 3)
    for side in () if waist else (-1, 1):
        canvas.line([(178, _AXIS + side * (bore + 8)), (178, _AXIS + side * throat)], "ink", 4)
    rise = 0.2 * meter.head(valve)
    levels = (104 - rise / 2, 104 + rise / 2)
    for x, foot, level in zip((130, 210), (bore, throat if waist else bore), levels, strict=True):
        canvas.rect(x - 5, level, x + 5, _AXIS - foot, "water", 0.55)
        for edge in (x - 5, x + 5):
            canvas.line([(edge, 36), (edge, _AXIS - foot)], "wall", 1.5)
        canvas.line([(x, level), (250, level)], "muted", 1, dashed=True)
    canvas.dimension((244, levels[0]), (244, levels[1]))
    canvas.text(256, 109, "h", "start", bold=True)
    return 378, _AXIS


def _notch(canvas: Canvas, meter: Meter, valve: int) -> tuple[float, float]:
    """The tank from the side, and above it the plate from downstream."""
    vertex, depth = 222.0, 0.3 * meter.head(valve)
    canvas.rect(4, _AXIS - 11, 90, _AXIS + 11, "water", 0.3)
    for y in (_AXIS - 11, _AXIS + 11):
        canvas.line([(4, y), (90, y)], "wall", 3)
    canvas.rect(90, vertex - depth, 372, 290, "water", 0.3)
    canvas.line([(90, 170), (90, _AXIS - 11)], "wall", 3)
    canvas.line([(90, _AXIS + 11), (90, 290), (372, 290), (372, vertex)], "wall", 3)
    canvas.line([(372, vertex), (372, 170)], "wall", 2, dashed=True)
    canvas.line([(150, vertex), (372, vertex)], "muted", 1, dashed=True)
    canvas.line([(190, 32), (190, vertex - depth)], "ink", 2)
    for y in range(44, 140, 12):
        canvas.line([(190, y), (197, y)], "ink", 1)
    canvas.dimension((166, vertex - depth), (166, vertex))
    canvas.text(146, vertex - depth / 2 + 3, "H", "end", bold=True)
    slope, wet = math.tan(math.radians(meter.angle / 2)), 0.5 * meter.head(valve)
    notch = [(300 - 66 * slope, 50), (300, 116), (300 + 66 * slope, 50)]
    canvas.polygon([(242, 50), *notch, (358, 50), (358, 136), (242, 136)], "wall", 0.6)
    canvas.polygon([(300 - wet * slope, 116 - wet), (300, 116), (300 + wet * slope, 116 - wet)], "water", 0.6)
    canvas.text(300, 154, "the plate, face on", size=13, colour="muted")
    return 374, vertex - depth / 2


def draw_readings(meter: Meter, readings: list[Reading]) -> Canvas:
    """Raw readings on fixed axes, so that a gap in the range shows."""
    canvas = Canvas(f"Volume over time against the gauge's reading, for {len(readings)} readings.")
    left, right, top, bottom = 62, 456, 30, 290
    steps = [round_up(most / 7) for most in (meter.full_head + meter.zero, meter.flow(100))]
    ends = (meter.full_head + meter.zero + 5, 1.03 * meter.flow(100))
    across, up = (math.ceil(end / step) for end, step in zip(ends, steps, strict=True))
    for i in range(across + 1):
        x = left + (right - left) * i / across
        canvas.line([(x, top), (x, bottom)], "grid" if i else "muted", 1)
        canvas.text(x, bottom + 18, f"{i * steps[0]:g}", size=13, colour="muted")
    for i in range(up + 1):
        y = bottom - (bottom - top) * i / up
        canvas.line([(left, y), (right, y)], "grid" if i else "muted", 1)
        canvas.text(left - 8, y + 4, f"{i * steps[1]:.3g}", "end", size=13, colour="muted")
    canvas.text((left + right) / 2, 332, "Gauge reading (mm)")
    canvas.text(10, 18, "Volume / time (L/s)", "start")
    shares = [(r.gauge / (across * steps[0]), r.volume / (r.time or 1) / (up * steps[1])) for r in readings]
    inside = [(x, y) for x, y in shares if 0 <= x <= 1 and 0 <= y <= 1]
    canvas.dots([(left + (right - left) * x, bottom - (bottom - top) * y) for x, y in inside], 4.5, "accent")
    return canvas
