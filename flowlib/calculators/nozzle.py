"""A flow nozzle in a pipe. For an opening in a tank see `tank_orifice`, and for a gas `gas_nozzle`."""

from flowlib.calculators._common import coefficient, mode
from flowlib.calculators._inline_meter import AXIS, PLATE, inline_meter, jet
from flowlib.calculators._shapes import arc, blend
from flowlib.calculators.frame import Preset, Values
from flowlib.display.canvas import Canvas

_MOUTH, _EXIT = PLATE - 22, PLATE + 40


def _draw_nozzle(canvas: Canvas, v: Values, pipe: float) -> None:
    bore = pipe * v.beta
    jet(
        canvas,
        v,
        pipe,
        lambda x: bore + (pipe - bore) * (1 - blend(x, _MOUTH - 50, PLATE + 10) + blend(x, _EXIT, 450)),
    )
    flare = (pipe - bore) * 0.8
    bell = [(_MOUTH + 40 + 40 * x, bore + 2 + flare * (1 - y)) for x, y in arc(0, 0, 1, 180, 90)]
    for side in (-1, 1):
        outline = [(_MOUTH, pipe + 10), *bell, (_EXIT, bore + 2)]
        canvas.line([(x, AXIS + side * r) for x, r in outline], "ink", 4.5)


def _caution(v: Values) -> str:
    return "" if v.Re >= 3e4 else "Below a pipe Reynolds number of 30,000, take C_d from the correlation."


SPEC = inline_meter(
    "Flow nozzle",
    cd=coefficient(0.96, 0.9, 1, when=mode("source", "cd")),
    correlations={
        "course_nozzle": "The nozzle correlation",
        "long_radius_nozzle": "ISO 5167, long radius",
        "isa_1932_nozzle": "ISO 5167, ISA 1932",
    },
    correlation_equations={
        "course_nozzle": r"[Cd] = 0.9975 - 6.53 * \sqrt{\frac{[beta]}{[Re]}}",
        "long_radius_nozzle": r"[Cd] = 0.9965 - 6.53 * \sqrt{\frac{[beta]}{[Re]}}",
    },
    caution=_caution,
    draw_device=_draw_nozzle,
    presets=[
        Preset("water", "Water, Cd from Re", {"source": "course_nozzle"}),
        Preset("oil", "Oil, Cd from Re", {"source": "course_nozzle", "rho": 870, "mu": 0.012}),
        Preset(
            "sizing",
            "Sizing the bore",
            {"source": "course_nozzle", "instrument": "head", "Q": 0.015, "h": 2},
            "d",
        ),
    ],
)
