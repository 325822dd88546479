import math

from flowlib import Mistake, Part, Problem, Step
from flowlib.catalogue import coefficient, mistake, remembered


def solve(d, R, g, specific_weight, K):
    head_per_reading = (0.01248 / (math.pi * d**2 / 4)) ** 2 / (2 * g)
    return K * 0.01248 * math.sqrt(R), specific_weight * (head_per_reading + 1)


PROBLEM = Problem(
    id="orifice_gauge_fluid",
    title="An unlabelled gauge fluid",
    lesson="03_orifice_meter",
    guidance="""The number 0.01248 stays the same when your function is tried on other meters. You may not
    need every argument.""",
    given={"D": 0.05, "d": 0.03163, "R": 0.4, "g": 9.8, "specific_weight": 9800.0, "nu": 1e-6, "K": 0.66},
    vary={
        "d": (0.032, 0.06),  # from mercury down to a fluid twice as heavy as water
        "beta": (0.45, 0.75),
        "D": lambda d, beta: round(d / beta, 3),
        "R": (0.15, 0.6),
        "K": lambda beta: round(0.607 / math.sqrt(1 - beta**4), 3),
    },
    solve=solve,
    parts=[Part("Q", "m^3/s", printed=0.00521), Part("gauge_weight", "N/m^3", printed=135959.82)],
    steps=[
        Step(
            "The relation gives the ideal flow, and K makes it real.",
            "Q_ideal = 0.01248 * sqrt(R) [m³/s]",
            "Q = K * Q_ideal [m³/s]",
        ),
        Step(
            "The same relation gives the head.",
            "A_o = pi * d**2 / 4 [m²]",
            "h = (Q_ideal / A_o)**2 / (2 * g) [m]",
        ),
        Step(
            "The head is R times the ratio of the specific weights, less 1.",
            "gauge_weight = specific_weight * (h / R + 1) [N/m³]",
        ),
    ],
    mistakes=[
        *coefficient("K"),
        *remembered("K", 0.61),
        mistake("K taken for Cd", "K /= sqrt(1 - (d / D)**4)"),
        mistake("pipe area for throat area", "A_o = pi * D**2 / 4"),
        mistake("diameter taken as radius", "A_o = pi * d**2"),
        mistake("the 2 lost from √(2gh)", "h *= 2"),
        mistake("the − 1 dropped from the manometer", "gauge_weight -= specific_weight"),
        Mistake(
            "approach factor read into the relation",
            "The stated relation is for A_o √(2 g head) alone. The approach factor is in K, and plays no part in the gauge "
            "fluid.",
            "h *= 1 - (d / D)**4",
        ),
        Mistake(
            "relation taken for the real discharge",
            "0.01248 √R is A_o √(2 g head) itself, with no K in it. K enters the discharge, but not the gauge fluid.",
            "Q = Q_ideal; h /= K**2",
        ),
        Mistake(
            "density given for specific weight",
            "Specific weight is weight per unit volume, ρg, in N/m³. You gave the density.",
            "gauge_weight /= g",
            lesson="00_start_here",
        ),
        Mistake(
            "specific gravity given for specific weight",
            "You found how many times heavier than water the fluid is. Multiply by water's specific weight.",
            "specific_weight = 1",
            lesson="00_start_here",
        ),
    ],
)
