"""Examples 7.9 to 7.11: the orifice meter."""

from math import pi

from flowlib.catalogue import (
    METER_FLOW,
    METER_GEOMETRY,
    METER_HEAD,
    OIL_HEAD,
    SIZING,
    THROAT_SPEED,
    mistake,
    remembered,
)
from flowlib.examples.common import every, example, nearest, rounded
from flowlib.physics.constrictions import OrificePlate
from flowlib.physics.manometer import manometer_head
from flowlib.physics.properties import reynolds_number
from flowlib.questions.problem import Part
from flowlib.questions.steps import Mistake, Step

LESSON = "03_orifice_meter"

_CD = every(0.01, 0.63, 0.68)


def _discharge(D: float, d: float, sg: float, R: float, Cd: float, g: float, mercury: float) -> list[float]:
    head = manometer_head(R, density=1000 * sg, gauge_density=mercury)
    return [head, OrificePlate(D, d, cd=Cd, g=g).discharge(head)]


def _head(D: float, d: float, Q: float, mu: float, Cd: float, g: float) -> list[float]:
    plate = OrificePlate(D, d, cd=Cd, g=g)
    return [reynolds_number(Q / plate.throat_area, d, density=1000, viscosity=mu), plate.head(Q)]


def _bore(D: float, Q: float, head: float, Cd: float, g: float) -> list[float]:
    return [OrificePlate.sized_for(D, Q, head, cd=Cd, g=g).throat_diameter, 1000 * g * head]


EXAMPLES = [
    example(
        "7.9",
        "oil through an orifice meter",
        statement="An orifice plate with a {d:mm} bore and $C_d$ = {Cd} meters oil of specific gravity {sg} in a "
        "{D:mm} pipe. A mercury U-tube across it reads {R:mm}. Find the head h in metres of oil, and the "
        "discharge Q.",
        given={"D": 0.25, "d": 0.1, "sg": 0.8, "R": 0.8, "Cd": 0.65},
        vary={
            "D": every(0.025, 0.1, 0.3),
            "beta": (0.55, 0.75),
            "d": lambda D, beta: nearest(0.005, beta * D),
            "sg": every(0.01, 0.72, 0.80),
            "R": every(0.01, 0.1, 0.8),
            "Cd": _CD,
        },
        solve=_discharge,
        parts=[Part("h", "m"), Part("Q", "m^3/s")],
        steps=[OIL_HEAD, METER_GEOMETRY, METER_FLOW],
        mistakes=remembered("Cd", 0.61),
    ),
    example(
        "7.10",
        "the head across an orifice",
        statement="Water of viscosity {mu:mPa s} flows at {Q:L/s} through a {d:mm} orifice in a {D:mm} pipe. The "
        "plate has $C_d$ = {Cd} if the orifice Reynolds number $Re_o$ is above 10 000. Find it, and then the head h.",
        given={"D": 0.075, "d": 0.025, "Q": 0.0003, "mu": 0.001, "Cd": 0.61},
        vary={
            "D": [0.05, 0.065, 0.075, 0.08, 0.1, 0.125],
            "beta": (0.45, 0.7),
            "d": lambda D, beta: nearest(0.001, beta * D),
            "u": (0.8, 3.0),
            "Q": lambda d, u: rounded(u * pi * d**2 / 4),
            "mu": every(0.0001, 0.0008, 0.0013),
        },
        solve=_head,
        parts=[Part("Re_o", within=(1.2e4, 1e6)), Part("head", "m", liquid="water")],
        steps=[
            METER_GEOMETRY,
            Step(
                "The orifice Reynolds number takes the velocity and the diameter of the hole. It is above 10 000, "
                "so the given C_d holds.",
                "u_2 = Q / A_2 [m/s]",
                "Re_o = water * u_2 * d / mu",
            ),
            METER_HEAD.where(h="head"),
        ],
        mistakes=[
            *remembered("Cd", 0.98),
            Mistake(
                "the pipe's Reynolds number",
                "That is the Reynolds number of the pipe. The orifice's uses the hole, and is 1/β times as large.",
                "Re_o *= beta",
            ),
            Mistake(
                "the hole's velocity with the pipe's diameter",
                "A Reynolds number takes its velocity and its diameter from one section: here, the hole.",
                "Re_o /= beta",
            ),
        ],
    ),
    example(
        "7.11",
        "sizing an orifice",
        statement="A {D:mm} water pipe is to have an orifice meter that gives a head of {head:m} at the greatest "
        "flow, {Q:L/s}. Take $C_d$ = {Cd}. Find the bore d, and the pressure drop Δp between the taps at that flow.",
        given={"D": 0.075, "Q": 0.004, "head": 1.0, "Cd": 0.6},
        vary={
            "D": [0.05, 0.065, 0.075, 0.08, 0.1, 0.125, 0.15],
            "u": (0.9, 2.5),
            "Q": lambda D, u: rounded(u * pi * D**2 / 4),
            "head": every(0.1, 0.6, 2.5),
            "Cd": every(0.01, 0.64, 0.68),
        },
        require=lambda D, Q, head, Cd, g: _bore(D, Q, head, Cd, g)[0] <= 0.75 * D,
        solve=_bore,
        parts=[Part("d", "m"), Part("dp", "Pa")],
        steps=[
            THROAT_SPEED.where(h="head"),
            SIZING.without("area ratio taken as diameter ratio", "diameter taken as radius"),
            Step("The head is a height of the flowing water.", "dp = water * g * head [Pa]"),
        ],
        mistakes=[
            *remembered("Cd", 0.61),
            mistake("area ratio taken as diameter ratio", "d = D * u_1 / u_2"),
            mistake("diameter taken as radius", "u_1 /= 4"),
            mistake("pressure heads taken as a mercury reading", "head *= mercury / water - 1"),
            Mistake(
                "g left out of the pressure",
                "ρh is the mass over each square metre. A pressure is its weight, ρgh.",
                "dp /= g",
            ),
        ],
    ),
]
