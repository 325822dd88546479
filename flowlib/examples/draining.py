"""Examples 7.19 and 7.20: tanks that drain over a notch."""

from flowlib.catalogue import RECTANGLE, V_NOTCH, mistake, remembered
from flowlib.examples.common import ANGLES, RECTANGLE_CD, V_CD, every, example, nearest
from flowlib.physics.draining import drain_time
from flowlib.physics.weirs import RectangularWeir, VNotch
from flowlib.questions.problem import Part
from flowlib.questions.steps import Mistake, Step

LESSON = "07_draining_tanks"

_HEADS = {"H1": every(0.05, 0.6, 1.6), "H2": lambda H1, rng: nearest(0.05, H1 * (0.25 + 0.3 * rng.random()))}
_OVER_V = "2 * area / (3 * k) * (1 / H2**1.5 - 1 / H1**1.5)"


def _averaged(flow: str) -> list[Mistake]:
    """Ways round the integral, and its sign. `flow` has a gap for the head."""
    first, last, middle = map(flow.format, ("H1", "H2", "((H1 + H2) / 2)"))
    return [
        mistake("drain time at the mean head", f"T = area * (H1 - H2) / ({middle})"),
        mistake("drain time at the starting head", f"T = area * (H1 - H2) / ({first})"),
        mistake("first and last flows averaged", f"T = 2 * area * (H1 - H2) / ({first} + {last})"),
        mistake("limits of the integral swapped", "T *= -1"),
    ]


EXAMPLES = [
    example(
        "7.19",
        "a reservoir draining over a weir",
        statement="A reservoir with upright sides and a surface of {area:m²} spills over a rectangular notch "
        "{b:m} wide, with $C_d$ = {Cd}. Nothing flows in. Find the time T for the head to fall from {H1:m} to {H2:m}.",
        given={"area": 10000, "b": 2.0, "H1": 2.0, "H2": 1.0, "Cd": 0.6},
        vary={"area": every(500.0, 2000, 20000), "b": every(0.25, 1.5, 4.0), **_HEADS, "Cd": RECTANGLE_CD},
        solve=lambda area, b, H1, H2, Cd, g: drain_time(RectangularWeir(b, cd=Cd, g=g), area, H1, H2),
        parts=[Part("T", "s")],
        steps=[
            RECTANGLE,
            Step(
                "What leaves comes from the falling surface: −A dH = k b H^1.5 dt. Separate the variables, and "
                "integrate between the two heads.",
                "T = 2 * area / (k * b) * (1 / sqrt(H2) - 1 / sqrt(H1)) [s]",
            ),
        ],
        mistakes=[
            *remembered("Cd", 0.62),
            mistake("8/15 for 2/3", "k = 8 / 15 * Cd * sqrt(2 * g)"),
            *_averaged("k * b * {}**1.5"),
            mistake("exponent 5/2 on a rectangular weir", f"T = {_OVER_V} / b"),
            Mistake(
                "2 left out of the integral",
                "Integrating H to the power −3/2 divides by the new exponent: a factor 2.",
                "T /= 2",
            ),
            Mistake(
                "an orifice's formula used",
                "√H₁ − √H₂ is for a hole of fixed area. A notch's wetted area shrinks too, giving 1/√H₂ − 1/√H₁.",
                "T = 2 * area / (k * b) * (sqrt(H1) - sqrt(H2))",
            ),
        ],
    ),
    example(
        "7.20",
        "a tank draining over a V-notch",
        statement="A tank with upright sides and a surface of {area:m²} spills over a {theta:=°} V-notch with "
        "$C_d$ = {Cd}. Nothing flows in. Find the time T for the head to fall from {H1:m} to {H2:m}.",
        given={"area": 375, "H1": 1.5, "H2": 0.5, "Cd": 0.62, "theta": 90},
        vary={"area": every(25.0, 100, 600), "theta": ANGLES, **_HEADS, "Cd": V_CD},
        solve=lambda area, theta, H1, H2, Cd, g: drain_time(VNotch(theta, cd=Cd, g=g), area, H1, H2),
        parts=[Part("T", "s")],
        steps=[
            V_NOTCH,
            Step(
                "What leaves comes from the falling surface: −A dH = k H^2.5 dt. Separate the variables, and "
                "integrate between the two heads.",
                f"T = {_OVER_V} [s]",
            ),
        ],
        mistakes=[
            *remembered("Cd", 0.6),
            *_averaged("k * {}**2.5"),
            mistake("2/3 left out of the integral", "T *= 3 / 2"),
            mistake("exponent 3/2 on a V-notch", "T = 2 * area / k * (1 / sqrt(H2) - 1 / sqrt(H1))"),
        ],
    ),
]
