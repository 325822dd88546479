"""P.7.1 to P.7.5: Venturi meters. This file never reaches students."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from scipy.optimize import brentq

from autograder import Mistake, Part, Problem
from flowlib import Venturi, manometer_head, manometer_reading

LESSON = "02_venturi_meter"
CD = (0.90, 0.995)
BETA = (0.35, 0.75)
SG = (0.65, 1.5)  # wide, because (S_m - 1)/S is within 1% of the truth for most oils


def meter(D: float, d: float, Cd: float, g: float, pi: float) -> Venturi:
    # A rounded pi scales the area, and the area only ever multiplies Cd.
    return Venturi(D, d, cd=Cd * pi / math.pi, g=g)


def solve_7_1(
    D: float, d: float, R: float, Cd: float, g: float, mercury: float, pi: float, sg: float = 1.0
) -> float:
    return meter(D, d, Cd, g, pi).discharge(manometer_head(R, density=1000 * sg, gauge_density=mercury))


def solve_7_2(
    D: float, d: float, sg: float, Q: float, Cd: float, g: float, mercury: float, pi: float
) -> float:
    return manometer_reading(meter(D, d, Cd, g, pi).head(Q), density=1000 * sg, gauge_density=mercury)


def solve_7_3(D: float, area_ratio: float, h1: float, h2: float, Cd: float, g: float, pi: float) -> float:
    return meter(D, D / math.sqrt(area_ratio), Cd, g, pi).discharge(h1 - h2)


def solve_7_5(
    D: float, Q: float, R: float, Cd: float, g: float, mercury: float, pi: float
) -> tuple[float, float]:
    head = manometer_head(R, density=1000, gauge_density=mercury)
    return Venturi.sized_for(D, Q, head, cd=Cd * pi / math.pi, g=g).throat_diameter, R


@dataclass(frozen=True)
class Working:
    """The steps of a student's solution. A mistake replaces one of them."""

    coefficient: Callable[[float], float] = lambda Cd: Cd
    approach: Callable[[float], float] = lambda beta: 1 / math.sqrt(1 - beta**4)
    area: Callable[[float, float], float] = lambda D, d: math.pi * d**2 / 4
    two: float = 2.0
    head_per_reading: Callable[[float, float], float] = lambda sg_mercury, sg: sg_mercury / sg - 1
    rise: float = 0.0  # how many times the throat's height is added to the head

    def flow(self, D: float, d: float, head: float, Cd: float, g: float) -> float:
        return self.coefficient(Cd) * self.area(D, d) * self.approach(d / D) * math.sqrt(self.two * g * head)

    def p7_1(self, D: float, d: float, sg: float, R: float, Cd: float, g: float, mercury: float) -> float:
        return self.flow(D, d, R * self.head_per_reading(mercury / 1000, sg), Cd, g)

    def p7_2(self, D: float, d: float, sg: float, Q: float, Cd: float, g: float, mercury: float) -> float:
        return (Q / self.p7_1(D, d, sg, 1.0, Cd, g, mercury)) ** 2

    def p7_3(self, D: float, area_ratio: float, h1: float, h2: float, Cd: float, g: float) -> float:
        return self.flow(D, D / math.sqrt(area_ratio), h1 - h2, Cd, g)

    def p7_4(
        self, D: float, d: float, R: float, angle_deg: float, L: float, Cd: float, g: float, mercury: float
    ) -> float:
        height = L * math.sin(math.radians(angle_deg))
        return self.flow(D, d, R * self.head_per_reading(mercury / 1000, 1.0) + self.rise * height, Cd, g)

    def p7_5(self, D: float, Q: float, R: float, Cd: float, g: float, mercury: float) -> tuple[float, float]:
        return brentq(lambda d: self.p7_1(D, d, 1.0, R, Cd, g, mercury) - Q, 0, 0.9999 * D, xtol=1e-9), R


Slips = list[tuple[str, str, Working]]


def remembered(value: float) -> tuple[str, str, Working]:
    advice = f"You used Cd = {value} whatever the argument says. Use the Cd that the function is given."
    return "a remembered Cd for the given one", advice, Working(coefficient=lambda Cd: value)


METER: Slips = [
    (
        "Cd left out",
        "That is the ideal meter. Friction makes the real discharge smaller, by the factor Cd.",
        Working(coefficient=lambda Cd: 1.0),
    ),
    (
        "divided by Cd",
        "Cd is on the wrong side. The real discharge is Cd times the ideal one, so it is the smaller of the two.",
        Working(coefficient=lambda Cd: 1 / Cd),
    ),
    (
        "Cd under the root",
        "Cd multiplies the discharge, not the head. It stands outside the square root, or squared inside it.",
        Working(coefficient=math.sqrt),
    ),
    *(remembered(value) for value in (0.95, 0.96, 0.97, 0.98, 0.99)),
    (
        "approach factor left out",
        "The liquid is already moving at the inlet, which brings in 1/√(1 − β⁴). "
        "A flow coefficient K includes that factor, but Cd does not.",
        Working(approach=lambda beta: 1.0),
    ),
    (
        "β² for β⁴",
        "Velocity goes as 1/d² and Bernoulli's equation squares it, so the approach factor holds β⁴: "
        "the square of the area ratio.",
        Working(approach=lambda beta: 1 / math.sqrt(1 - beta**2)),
    ),
    (
        "approach factor outside the root, or K taken for Cd",
        "Your result has 1 − β⁴ where its square root belongs. Either it slipped out of the root, or you "
        "worked out K, which already holds the approach factor, and then applied the factor again.",
        Working(approach=lambda beta: 1 / (1 - beta**4)),
    ),
    (
        "1 + β⁴ for 1 − β⁴",
        "The head pays for the difference of the two velocity heads, so the inlet's is subtracted.",
        Working(approach=lambda beta: 1 / math.sqrt(1 + beta**4)),
    ),
    (
        "area ratio taken as diameter ratio",
        "β is the ratio of the diameters, d/D. You raised the ratio of the areas to the fourth power.",
        Working(approach=lambda beta: 1 / math.sqrt(1 - beta**8)),
    ),
    (
        "diameter taken as radius",
        "The area of a circle is πd²/4, or πr². Yours is four times too large.",
        Working(area=lambda D, d: math.pi * d**2),
    ),
    (
        "the 2 lost from √(2gh)",
        "Velocity head is u²/(2g), so a factor 2 stands under the root with g.",
        Working(two=1.0),
    ),
]
PIPE_AREA: Slips = [
    (
        "pipe area for throat area",
        "Bernoulli's equation gave you the velocity in the throat, so it goes with the throat's area.",
        Working(area=lambda D, d: math.pi * D**2 / 4),
    ),
]
MANOMETER: Slips = [
    (
        "the − 1 dropped from the manometer",
        "The flowing liquid fills the other limb and presses back. It is the difference of the two "
        "densities that the reading measures.",
        Working(head_per_reading=lambda sg_mercury, sg: sg_mercury / sg),
    ),
    (
        "manometer reading taken as head",
        "R is a height of mercury, but the meter's equation needs metres of the flowing liquid. Convert between them.",
        Working(head_per_reading=lambda sg_mercury, sg: 1.0),
    ),
]
OIL: Slips = [
    (
        "oil treated as water",
        "The factor 12.6 holds for water only. The head is in metres of oil, so it depends on sg.",
        Working(head_per_reading=lambda sg_mercury, sg: sg_mercury - 1),
    ),
    (
        "(S_m − 1)/S for S_m/S − 1",
        "The liquid above the mercury is oil, not water: subtract the oil's specific gravity before dividing by it.",
        Working(head_per_reading=lambda sg_mercury, sg: (sg_mercury - 1) / sg),
    ),
]
ELEVATION = (
    "The U-tube's leads are full of water, so its reading gives the piezometric head, which already "
    "includes the difference in height. The slope and the length drop out."
)
SLOPE: Slips = [
    ("elevation counted twice", ELEVATION, Working(rise=-1.0)),
    ("elevation counted twice", ELEVATION, Working(rise=1.0)),
    (
        "U-tube reading taken as p1 − p2",
        f"R is not a pressure difference in metres of mercury. {ELEVATION}",
        Working(head_per_reading=lambda sg_mercury, sg: sg_mercury, rise=-1.0),
    ),
]


def mistakes(method: Callable[..., object], slips: Slips) -> list[Mistake]:
    return [Mistake(name, advice, partial(method, working)) for name, advice, working in slips]


PROBLEMS = [
    Problem(
        id="p7_1",
        title="P.7.1 Discharge of oil",
        lesson=LESSON,
        points=4,
        given={"D": 0.15, "d": 0.1, "sg": 0.9, "R": 0.2, "Cd": 0.98},
        vary={
            "D": (0.12, 0.3),
            "beta": BETA,
            "d": lambda D, beta: D * beta,
            "sg": SG,
            "R": (0.12, 0.5),
            "Cd": CD,
        },
        solve=solve_7_1,
        parts=[Part("Q", "m^3/s", printed=0.06393, within=(0.02, 0.5))],
        mistakes=mistakes(Working.p7_1, METER + PIPE_AREA + MANOMETER + OIL),
    ),
    Problem(
        id="p7_2",
        title="P.7.2 Manometer reading",
        lesson=LESSON,
        points=4,
        given={"D": 0.16, "d": 0.08, "sg": 0.8, "Q": 0.05, "Cd": 1.0},
        vary={
            "D": (0.12, 0.3),
            "beta": BETA,
            "d": lambda D, beta: D * beta,
            "sg": SG,
            "u_throat": (7.0, 11.0),
            "Q": lambda d, u_throat: u_throat * math.pi * d**2 / 4,
            "Cd": CD,
        },
        solve=solve_7_2,
        parts=[Part("R", "m", printed=0.296, within=(0.12, 0.9), liquid="mercury")],
        mistakes=mistakes(Working.p7_2, METER + PIPE_AREA + MANOMETER + OIL),
    ),
    Problem(
        id="p7_3",
        title="P.7.3 Discharge from two pressure heads",
        lesson=LESSON,
        points=4,
        given={"D": 0.3, "area_ratio": 9.0, "h1": 6.5, "h2": 4.25, "Cd": 0.99},
        vary={
            "D": (0.2, 0.4),
            "beta": BETA,
            "area_ratio": lambda beta: beta**-2,
            "h1": (5.5, 9.0),
            "h2": (2.0, 4.5),
            "Cd": CD,
        },
        solve=solve_7_3,
        parts=[Part("Q", "m^3/s", printed=0.052, within=(0.02, 0.8))],
        mistakes=[
            *mistakes(Working.p7_3, METER + PIPE_AREA),
            Mistake(
                "area ratio taken as diameter ratio",
                "The ratio given is of the areas. The diameters are in the ratio of its square root.",
                lambda D, area_ratio, h1, h2, Cd, g: Working().p7_3(D, area_ratio**2, h1, h2, Cd, g),
            ),
            Mistake(
                "pressure heads taken as a mercury reading",
                "h1 and h2 are already in metres of water. There is no manometer to convert from.",
                lambda D, area_ratio, h1, h2, Cd, g: Working().p7_3(
                    D, area_ratio, 12.6 * h1, 12.6 * h2, Cd, g
                ),
            ),
        ],
    ),
    Problem(
        id="p7_4",
        title="P.7.4 An inclined meter",
        lesson=LESSON,
        points=4,
        given={"D": 0.15, "d": 0.05, "R": 0.075, "angle_deg": 60.0, "L": 0.9, "Cd": 0.98},
        vary={
            "D": (0.12, 0.25),
            "beta": BETA,
            "d": lambda D, beta: D * beta,
            "R": (0.1, 0.3),
            "angle_deg": (20.0, 80.0),
            "L": (0.5, 1.2),
            "Cd": CD,
        },
        solve=solve_7_1,
        parts=[Part("Q", "m^3/s", printed=0.00832, within=(0.012, 0.3))],
        mistakes=mistakes(Working.p7_4, METER + PIPE_AREA + MANOMETER + SLOPE),
    ),
    Problem(
        id="p7_5",
        title="P.7.5 Sizing a throat",
        lesson=LESSON,
        points=4,
        given={"D": 0.1, "Q": 0.02, "R": 0.6, "Cd": 0.98},
        vary={
            "D": (0.1, 0.12),  # so that a root finder's bracket or guess that suits the stated data suits all
            "beta": (0.38, 0.66),
            "R": (0.2, 0.8),
            "Cd": CD,
            "Q": lambda D, beta, R, Cd: Working().p7_1(D, beta * D, 1.0, R, Cd, 9.81, 13600),
        },
        solve=solve_7_5,
        parts=[
            Part("d", "m", printed=0.04636, weight=3),
            Part("R_vertical", "m", printed=0.6, liquid="mercury"),
        ],
        erratum="The chapter prints a throat of 4.636 cm, which is 1.5% high: it follows from Cd = 0.95. "
        "With the stated Cd = 0.98 the throat is 4.568 cm.",
        mistakes=[
            *mistakes(Working.p7_5, METER + MANOMETER),
            Mistake(
                "radius given for the diameter",
                "You found the throat's radius. The problem asks for its diameter.",
                lambda D, Q, R, Cd, g, mercury: (Working().p7_5(D, Q, R, Cd, g, mercury)[0] / 2, R),
            ),
            Mistake(
                "the change given for the reading",
                "The reading does not change, but the problem asks for the reading itself.",
                lambda D, Q, R, Cd, g, mercury: (Working().p7_5(D, Q, R, Cd, g, mercury)[0], 0.0),
                credit=0,
            ),
            Mistake(
                "head given for the reading",
                "Your second value is the head in metres of water. The problem asks for the height of mercury.",
                lambda D, Q, R, Cd, g, mercury: (Working().p7_5(D, Q, R, Cd, g, mercury)[0], 12.6 * R),
            ),
        ],
    ),
]
