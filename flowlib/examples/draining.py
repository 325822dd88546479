"""Examples 7.19 and 7.20: tanks that drain over a notch."""

from flowlib.examples import notch_laws as laws
from flowlib.exercises.exercise import Exercise, Misstep, every, nearest
from flowlib.exercises.working import Step
from flowlib.physics.draining import drain_time
from flowlib.physics.weirs import RectangularWeir, VNotch
from flowlib.questions.problem import Part

_HEADS = {"H1": every(0.05, 0.6, 1.6), "H2": lambda H1, rng: nearest(0.05, H1 * (0.25 + 0.3 * rng.random()))}
_OVER_RECTANGLE = "2 * area / (k * b) * (1 / sqrt(H2) - 1 / sqrt(H1))"
_OVER_V = "2 * area / (3 * k) * (1 / H2**1.5 - 1 / H1**1.5)"


def _missteps(flow: str, time: str, factor: str) -> list[Misstep]:
    """`flow` has a gap for the head, and the integration puts `factor` into the right `time`."""
    volume = "area * (H1 - H2)"
    return [
        Misstep(
            "flow taken at the mean head",
            "The level lingers at low heads, where the flow is least, so the middle head gives too short a time. "
            "Integrate A dH/Q.",
            f"T = {volume} / ({flow.format('((H1 + H2) / 2)')})",
        ),
        Misstep(
            "flow taken at the first head",
            "The flow dies away as the level falls, so the first flow gives too short a time. Integrate A dH/Q.",
            f"T = {volume} / ({flow.format('H1')})",
        ),
        Misstep(
            "first and last flows averaged",
            "The flow does not fall evenly in time: it is near its last value for longest. Integrate A dH/Q.",
            f"T = 2 * {volume} / ({flow.format('H1')} + {flow.format('H2')})",
        ),
        Misstep(
            "the integral's factor lost",
            f"Integrating a power divides by the new exponent, which here puts {factor} in front.",
            f"T = {time} / ({factor})",
        ),
        Misstep(
            "the limits swapped",
            "The head falls, so dH is negative, and the term with the final head comes first.",
            f"T = -{time}",
        ),
    ]


EXERCISES = [
    Exercise(
        "7.19",
        "a reservoir draining over a weir",
        statement="A reservoir with upright sides and a surface of {area:m²} spills over a rectangular notch "
        "{b:m} wide, with C_d = {Cd}. Nothing flows in. Find the time T for the head to fall from {H1:m} to {H2:m}.",
        given={"area": 10000, "b": 2.0, "H1": 2.0, "H2": 1.0, "Cd": 0.6},
        vary={
            "area": every(500.0, 2000, 20000),
            "b": every(0.25, 1.5, 4.0),
            **_HEADS,
            "Cd": laws.RECTANGLE_CD,
        },
        solve=lambda area, b, H1, H2, Cd, g: drain_time(RectangularWeir(b, cd=Cd, g=g), area, H1, H2),
        parts=[Part("T", "s")],
        steps=[
            laws.RECTANGLE,
            Step(
                "What leaves comes from the falling surface: −A dH = k b H^1.5 dt. Separate the variables, and "
                "integrate between the two heads.",
                f"T = {_OVER_RECTANGLE} [s]",
            ),
        ],
        missteps=[
            *laws.RECTANGLE_MISSTEPS,
            *_missteps("k * b * {}**1.5", _OVER_RECTANGLE, "2"),
            Misstep(*laws.HIGH_EXPONENT, f"T = {_OVER_V} / b"),
            Misstep(
                "an orifice's formula used",
                "√H₁ − √H₂ is for a hole of fixed area. A notch's wetted area shrinks too, giving 1/√H₂ − 1/√H₁.",
                "T = 2 * area / (k * b) * (sqrt(H1) - sqrt(H2))",
            ),
        ],
    ),
    Exercise(
        "7.20",
        "a tank draining over a V-notch",
        statement="A tank with upright sides and a surface of {area:m²} spills over a {theta:°} V-notch with "
        "C_d = {Cd}. Nothing flows in. Find the time T for the head to fall from {H1:m} to {H2:m}.",
        given={"area": 375, "H1": 1.5, "H2": 0.5, "Cd": 0.62, "theta": 90},
        vary={"area": every(25.0, 100, 600), "theta": laws.ANGLES, **_HEADS, "Cd": laws.V_CD},
        solve=lambda area, theta, H1, H2, Cd, g: drain_time(VNotch(theta, cd=Cd, g=g), area, H1, H2),
        parts=[Part("T", "s")],
        steps=[
            laws.V_NOTCH,
            Step(
                "What leaves comes from the falling surface: −A dH = k H^2.5 dt. Separate the variables, and "
                "integrate between the two heads.",
                f"T = {_OVER_V} [s]",
            ),
        ],
        missteps=[
            *laws.V_MISSTEPS,
            *_missteps("k * {}**2.5", _OVER_V, "2/3"),
            Misstep(*laws.LOW_EXPONENT, "T = 2 * area / k * (1 / sqrt(H2) - 1 / sqrt(H1))"),
        ],
    ),
]
