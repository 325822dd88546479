"""Examples 7.5 to 7.8: the Venturi meter."""

from math import pi

from flowlib.catalogue import (
    METER_FLOW,
    METER_GEOMETRY,
    METER_HEAD,
    OIL_HEAD,
    OIL_READING,
    SIZING,
    VACUUM,
    mistake,
    remembered,
)
from flowlib.examples.common import every, example, nearest, rounded
from flowlib.physics.constrictions import Venturi
from flowlib.physics.manometer import manometer_head, manometer_reading
from flowlib.questions.problem import Part
from flowlib.questions.steps import Mistake, Step

LESSON = "02_venturi_meter"

# A wide throat and a low Cd, since near β = 0.5 and Cd = 0.98 several mistakes hide within the tolerance.
_METER = {
    "D": every(0.025, 0.1, 0.4),
    "beta": (0.55, 0.75),
    "d": lambda D, beta: nearest(0.005, beta * D),
    "Cd": every(0.01, 0.90, 0.96),
}
_OIL = every(0.01, 0.72, 0.80)
_USUAL = remembered("Cd", 0.98)


def _reading(D: float, d: float, sg: float, Q: float, Cd: float, g: float, mercury: float) -> list[float]:
    head = Venturi(D, d, cd=Cd, g=g).head(Q)
    return [head, manometer_reading(head, density=1000 * sg, gauge_density=mercury)]


def _gauges(D: float, d: float, p1: float, vacuum_mHg: float, Cd: float, g: float, mercury: float) -> float:
    return Venturi(D, d, cd=Cd, g=g).discharge((p1 / g + vacuum_mHg * mercury) / 1000)


def _vertical(
    D: float, d: float, sg: float, dz: float, R: float, Cd: float, g: float, mercury: float
) -> list[float]:
    head = manometer_head(R, density=1000 * sg, gauge_density=mercury)
    return [head, Venturi(D, d, cd=Cd, g=g).discharge(head), 1000 * sg * g * (head + dz)]


EXAMPLES = [
    example(
        "7.5",
        "a Venturi meter's reading",
        statement="Oil of specific gravity {sg} flows at {Q:L/s} through a horizontal Venturi meter with a {D:mm} "
        "inlet, a {d:mm} throat and $C_d$ = {Cd}. Find the head h in metres of oil, and the reading R of a "
        "mercury U-tube across the meter.",
        given={"D": 0.2, "d": 0.1, "sg": 0.8, "Q": 0.06, "Cd": 0.98},
        vary={**_METER, "sg": _OIL, "u": (1.5, 4.0), "Q": lambda D, u: rounded(u * pi * D**2 / 4)},
        solve=_reading,
        parts=[Part("h", "m"), Part("R", "m", liquid="mercury", within=(0.05, 0.6))],
        steps=[METER_GEOMETRY, METER_HEAD, OIL_READING],
        mistakes=_USUAL,
    ),
    example(
        "7.6",
        "a vacuum at the throat",
        statement="Water flows through a horizontal Venturi meter with a {D:mm} inlet, a {d:mm} throat and "
        "$C_d$ = {Cd}. The gauge pressure at the inlet is {p1:kPa}, and the throat is under a vacuum of "
        "{vacuum_mHg:mm} of mercury. Find the discharge Q.",
        given={"D": 0.2, "d": 0.1, "p1": 176580, "vacuum_mHg": 0.35, "Cd": 0.98},
        vary={**_METER, "p1": every(1000.0, 30000, 80000), "vacuum_mHg": every(0.01, 0.2, 0.45)},
        require=lambda p1, vacuum_mHg: p1 > 140_000 * vacuum_mHg,
        solve=_gauges,
        parts=[Part("Q", "m^3/s")],
        steps=[VACUUM.where(rho="water"), METER_GEOMETRY, METER_FLOW],
        mistakes=_USUAL,
    ),
    example(
        "7.7",
        "the smallest throat",
        statement="A horizontal {D:mm} pipe carries {Q:L/s} of water at a gauge pressure head of {h1:m}. Find the "
        "diameter d of the smallest Venturi throat in which the gauge pressure is not negative. Neglect friction.",
        given={"D": 0.25, "Q": 0.12, "h1": 6.0},
        vary={
            "D": every(0.025, 0.1, 0.4),
            "u": (2.0, 4.0),
            "Q": lambda D, u: rounded(u * pi * D**2 / 4),
            "h1": every(0.1, 2.0, 6.0),
        },
        solve=lambda D, Q, h1, g: Venturi.sized_for(D, Q, h1, cd=1.0, g=g).throat_diameter,
        parts=[Part("d", "m")],
        steps=[
            Step(
                "At the limit the throat's gauge pressure is zero, so the whole pressure head has become speed.",
                "u_h = sqrt(2 * g * h1) [m/s]",
            ),
            SIZING.without("area ratio taken as diameter ratio", "diameter taken as radius"),
        ],
        mistakes=[
            mistake("area ratio taken as diameter ratio", "d = D * u_1 / u_2"),
            mistake("diameter taken as radius", "u_1 /= 4"),
            mistake("the 2 lost from √(2gh)", "g /= 2"),
            Mistake(
                "absolute zero taken as the limit",
                "The throat may fall to zero gauge pressure, which is atmospheric. Do not add the atmosphere's 10.3 m.",
                "h1 += 10.33",
            ),
        ],
    ),
    example(
        "7.8",
        "a vertical Venturi meter",
        statement="Oil of specific gravity {sg} flows up through a vertical Venturi meter with a {D:mm} inlet, a "
        "{d:mm} throat and $C_d$ = {Cd}. The throat is {dz:mm} above the inlet, and a mercury U-tube reads {R:mm}. "
        "Find the piezometric head h in metres of oil, the discharge Q, and the pressure drop Δp = p₁ − p₂.",
        given={"D": 0.3, "d": 0.15, "sg": 0.9, "dz": 0.3, "R": 0.25, "Cd": 0.98},
        vary={
            **_METER,
            "sg": _OIL,
            "dz": lambda D, rng: nearest(0.05, D * (1.2 + rng.random())),
            "R": every(0.005, 0.08, 0.3),
        },
        solve=_vertical,
        parts=[Part("h", "m"), Part("Q", "m^3/s"), Part("dp", "Pa")],
        steps=[
            OIL_HEAD,
            METER_GEOMETRY,
            METER_FLOW,
            Step(
                "Only now does the height matter: the pressure must supply the head, and lift the oil too.",
                "dp = rho * g * (h + dz) [Pa]",
            ),
        ],
        mistakes=[
            *_USUAL,
            mistake("elevation counted twice", "h -= dz"),
            mistake("elevation counted twice", "h += dz"),
            mistake("U-tube reading taken as p1 − p2", "dz = 0"),
            mistake("elevation given the wrong sign", "dz *= -1"),
            mistake("water's density for the liquid's", "dp = water * g * (h + dz)"),
            Mistake(
                "friction left out of the pressure drop",
                "The velocities account for only part of the head, and friction takes the rest. Use the measured h.",
                "dp = rho * g * (Cd**2 * h + dz)",
            ),
        ],
    ),
]
