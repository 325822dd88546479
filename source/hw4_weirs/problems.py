"""P.7.6 to P.7.9: weirs and notches. This file never reaches students."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from autograder import Mistake, Part, Problem
from flowlib import RectangularWeir, VNotch, drain_time

LESSON = "06_notches_and_weirs"
CD = (0.55, 0.70)


def right_angle(Cd: float, g: float, pi: float) -> VNotch:
    return VNotch(90 * pi / math.pi, cd=Cd, g=g)  # a rounded pi enters through tan(pi/4)


def solve_7_6(b: float, Q: float, depth: float, Cd: float, g: float) -> float:
    return depth - RectangularWeir(b, cd=Cd, g=g).head(Q)


def solve_7_7(b: float, H: float, Cd: float, g: float, pi: float) -> tuple[float, float]:
    Q = RectangularWeir(b, cd=Cd, g=g).discharge(H)
    return Q, right_angle(Cd, g, pi).head(Q)


def solve_7_8(H1: float, Q2: float, Cd: float, g: float, pi: float) -> tuple[float, float]:
    notch = right_angle(Cd, g, pi)
    return notch.discharge(H1), notch.head(Q2)


def solve_7_9(length: float, width: float, H1: float, H2: float, Cd: float, g: float, pi: float) -> float:
    return drain_time(right_angle(Cd, g, pi), length * width, H1, H2)


@dataclass(frozen=True)
class Working:
    """The steps of a student's solution. A mistake replaces one of them."""

    coefficient: Callable[[float], float] = lambda Cd: Cd
    two: float = 2.0
    two_thirds: float = 2 / 3
    eight_fifteenths: float = 8 / 15
    tangent: float = 1.0
    power: float = 1.5
    v_power: float = 2.5
    shortcut: float | None = None
    v_shortcut: float | None = None

    def rectangle(self, Cd: float, g: float) -> float:
        return self.shortcut or self.two_thirds * self.coefficient(Cd) * math.sqrt(self.two * g)

    def vee(self, Cd: float, g: float) -> float:
        ideal = self.eight_fifteenths * self.tangent * math.sqrt(self.two * g)
        return self.v_shortcut or self.coefficient(Cd) * ideal

    def p7_6(self, b: float, Q: float, depth: float, Cd: float, g: float) -> float:
        return depth - (Q / (self.rectangle(Cd, g) * b)) ** (1 / self.power)

    def p7_7(self, b: float, H: float, Cd: float, g: float) -> tuple[float, float]:
        Q = self.rectangle(Cd, g) * b * H**self.power
        return Q, (Q / self.vee(Cd, g)) ** (1 / self.v_power)

    def p7_8(self, H1: float, Q2: float, Cd: float, g: float) -> tuple[float, float]:
        Q1 = self.vee(Cd, g) * H1**self.v_power
        return Q1, H1 * (Q2 / Q1) ** (1 / self.v_power)

    def p7_9(self, length: float, width: float, H1: float, H2: float, Cd: float, g: float) -> float:
        n = self.v_power - 1
        return length * width * (H2**-n - H1**-n) / (n * self.vee(Cd, g))


Slips = list[tuple[str, str, Working]]


def remembered(value: float) -> tuple[str, str, Working]:
    advice = f"You used Cd = {value} whatever the argument says. Use the Cd that the function is given."
    return "a remembered Cd for the given one", advice, Working(coefficient=lambda Cd: value)


def shortcut(formula: str, working: Working) -> tuple[str, str, Working]:
    advice = f"{formula} has one particular Cd built in. Use the full equation, with the Cd that is given."
    return "an empirical shortcut instead of the given Cd", advice, working


ANY_WEIR: Slips = [
    (
        "Cd left out",
        "That is the ideal weir. The real nappe contracts, and carries only Cd times the ideal discharge.",
        Working(coefficient=lambda Cd: 1.0),
    ),
    (
        "divided by Cd",
        "Cd is on the wrong side. The real discharge is Cd times the ideal one, so it is the smaller of the two.",
        Working(coefficient=lambda Cd: 1 / Cd),
    ),
    (
        "Cd under the root",
        "Cd multiplies the discharge. It stands outside the square root of 2g.",
        Working(coefficient=math.sqrt),
    ),
    *(remembered(value) for value in (0.58, 0.6, 0.61, 0.62, 0.65)),
    (
        "the 2 lost from √(2gh)",
        "Each strip of the nappe moves at √(2gh), so a factor 2 stands under the root with g.",
        Working(two=1.0),
    ),
]
RECTANGLE: Slips = [
    (
        "2/3 left out",
        "Only the deepest strip feels the whole head. Integrating √h over the opening brings a factor 2/3.",
        Working(two_thirds=1.0),
    ),
    (
        "exponent 5/2 on a rectangular weir",
        "A rectangle's width does not grow with the head, so its discharge goes as H^(3/2).",
        Working(power=2.5),
    ),
    shortcut("Francis's 1.84 b H^1.5", Working(shortcut=1.84)),
]
V_EXPONENT = (
    "exponent 3/2 on a V-notch",
    "A V-notch widens as the head rises, which adds one power of H: its discharge goes as H^(5/2).",
)
VEE: Slips = [
    (
        "8/15 left out",
        "Integrating the strips over a triangular opening brings a factor 8/15.",
        Working(eight_fifteenths=1.0),
    ),
    (
        "2/3 for 8/15",
        "The factor 2/3 belongs to a rectangle. The strips of a triangle add up to 8/15.",
        Working(eight_fifteenths=2 / 3),
    ),
    (*V_EXPONENT, Working(v_power=1.5)),
    (
        "full angle for half",
        "The equation takes the tangent of half the notch's angle. That of the full 90° is all but infinite.",
        Working(tangent=math.tan(math.pi / 2)),
    ),
    (
        "degrees passed to tan",
        "Python's `tan` takes radians, so tan(45) is 1.62, not 1. Convert the angle with `math.radians`.",
        Working(tangent=math.tan(45)),
    ),
    shortcut("1.417 H^2.5", Working(v_shortcut=1.417)),
    shortcut("1.4 H^2.5", Working(v_shortcut=1.4)),
    shortcut("1.38 H^2.5", Working(v_shortcut=1.38)),
]


def mistakes(method: Callable[..., object], slips: Slips) -> list[Mistake]:
    return [Mistake(name, advice, partial(method, working)) for name, advice, working in slips]


def similar(H1: float, Q2: float, Cd: float, g: float, *, power: float) -> tuple[float, float]:
    Q1 = Working().vee(Cd, g) * H1**2.5
    return Q1, H1 * (Q2 / Q1) ** power


def at_steady_head(
    length: float, width: float, H1: float, H2: float, Cd: float, g: float, *, start: float
) -> float:
    head = start * H1 + (1 - start) * H2
    return length * width * (H1 - H2) / (Working().vee(Cd, g) * head**2.5)


def scaled_time(
    length: float, width: float, H1: float, H2: float, Cd: float, g: float, *, by: float
) -> float:
    return by * Working().p7_9(length, width, H1, H2, Cd, g)


PROBLEMS = [
    Problem(
        id="p7_6",
        title="P.7.6 Height of a weir",
        lesson=LESSON,
        points=4,
        given={"b": 8.0, "Q": 9.0, "depth": 2.0, "Cd": 0.62},
        vary={
            "b": (4.0, 12.0),
            "depth": (1.4, 2.6),
            "head_share": (0.28, 0.45),
            "Cd": CD,
            "Q": lambda b, depth, head_share, Cd: RectangularWeir(b, cd=Cd).discharge(head_share * depth),
        },
        solve=solve_7_6,
        parts=[Part("height", "m", printed=1.277)],
        mistakes=[
            *mistakes(Working.p7_6, ANY_WEIR + RECTANGLE),
            Mistake(
                "head reported as crest height",
                "You found the head over the crest. The crest stands that far below the water's surface.",
                lambda b, Q, Cd, g: RectangularWeir(b, cd=Cd, g=g).head(Q),
            ),
            Mistake(
                "exponent not inverted",
                "To undo H^(3/2), raise both sides to the power 2/3.",
                partial(Working.p7_6, Working(power=2 / 3)),
            ),
        ],
    ),
    Problem(
        id="p7_7",
        title="P.7.7 From a rectangular notch to a V-notch",
        lesson=LESSON,
        points=4,
        given={"b": 1.0, "H": 0.4, "Cd": 0.62},
        vary={"b": (0.7, 1.8), "H": (0.25, 0.55), "Cd": CD},
        solve=solve_7_7,
        parts=[
            Part("Q", "m^3/s", printed=0.464),
            Part("H_v", "m", printed=0.631, follows=lambda Q, Cd, g, pi: right_angle(Cd, g, pi).head(Q)),
        ],
        mistakes=[
            *mistakes(Working.p7_7, ANY_WEIR + RECTANGLE + VEE),
            Mistake(
                "Cd left out",
                "The V-notch has the same Cd as the rectangular notch, and its equation needs it too.",
                lambda b, H, Cd, g: (Working().p7_7(b, H, Cd, g)[0], Working().p7_7(b * Cd, H, 1.0, g)[1]),
            ),
        ],
    ),
    Problem(
        id="p7_8",
        title="P.7.8 Similarity on a V-notch",
        lesson=LESSON,
        points=4,
        given={"H1": 0.25, "Q2": 1.4176, "Cd": 0.62},
        vary={"H1": (0.18, 0.4), "Q2": (0.5, 2.0), "Cd": CD},
        solve=solve_7_8,
        parts=[
            Part("Q1", "m^3/s", printed=0.0443),
            Part("H2", "m", printed=1.0, follows=lambda Q1, H1, Q2: H1 * (Q2 / Q1) ** 0.4),
        ],
        erratum="The chapter prints 0.0443 m³/s and 1.0 m, which follow from Cd = 0.60. With the stated "
        "Cd = 0.62 they are 0.04577 m³/s and 0.987 m. Its hint has the exponent 3/2, where a V-notch needs 5/2.",
        mistakes=[
            *mistakes(Working.p7_8, ANY_WEIR + VEE),
            Mistake(*V_EXPONENT, partial(similar, power=2 / 3)),
            Mistake(
                "exponent not inverted",
                "To undo (H2/H1)^(5/2), raise both sides to the power 2/5.",
                partial(similar, power=2.5),
            ),
            Mistake(
                "ratio upside down",
                "The larger discharge needs the larger head, so Q2 and H2 both go on top.",
                partial(similar, power=-0.4),
            ),
        ],
    ),
    Problem(
        id="p7_9",
        title="P.7.9 Draining over a V-notch",
        lesson="07_draining_tanks",
        points=4,
        given={"length": 3.0, "width": 1.5, "H1": 0.3, "H2": 0.075, "Cd": 0.62},
        vary={
            "width": (1.5, 3.0),
            "H1": (0.2, 0.45),
            "H2": (0.05, 0.11),
            "Cd": CD,
            # Long enough to give in whole seconds, and alike enough for one time span to integrate them all.
            "time": (210.0, 290.0),
            "length": lambda time, width, H1, H2, Cd: time / Working().p7_9(1.0, width, H1, H2, Cd, 9.81),
        },
        solve=solve_7_9,
        parts=[Part("T", "s", printed=87)],
        mistakes=[
            *mistakes(Working.p7_9, ANY_WEIR + VEE),
            Mistake(
                "full angle for half, and degrees passed to tan",
                "Your time is negative because tan(90) is −2. Take half the angle, and convert it with `math.radians`.",
                partial(Working.p7_9, Working(tangent=math.tan(90))),
            ),
            Mistake(
                "drain time at the mean head",
                "The outflow falls steeply as the level drops, so no average head will do. Integrate over the fall.",
                partial(at_steady_head, start=0.5),
            ),
            Mistake(
                "drain time at the starting head",
                "The tank does not keep its first outflow: that falls with the level. Integrate over the fall.",
                partial(at_steady_head, start=1.0),
            ),
            Mistake(
                "2/3 left out of the integral",
                "Integrating H^(−5/2) divides by the new exponent, which brings a factor 2/3.",
                partial(scaled_time, by=1.5),
            ),
            Mistake(
                "limits of the integral swapped",
                "Your time is negative. The level falls, so dH/dt carries a minus sign, which swaps the limits.",
                partial(scaled_time, by=-1.0),
            ),
        ],
    ),
]
