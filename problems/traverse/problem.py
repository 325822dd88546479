import math

import numpy as np
from scipy.integrate import trapezoid

from flowlib import Mistake, Part, PitotTube, Problem, Step
from flowlib.catalogue import PITOT, mistake, remembered

STATIONS = np.array([0, 0.2, 0.4, 0.55, 0.7, 0.8, 0.88, 0.94, 0.97, 0.99, 1])  # of the pipe's radius
RINGS = "A reading stands for a ring of area 2πr dr, so outer ones count for more. Integrate u 2πr over r."


def solve(r, h, Cp, g):
    u = PitotTube(cp=Cp, g=g).velocity(h)
    Q = trapezoid(2 * math.pi * r * u, r)
    return Q, Q / (math.pi * r[-1] ** 2 * u[0])


PROBLEM = Problem(
    id="traverse",
    title="A traverse",
    lesson="01_pitot_tube",
    guidance="""`r` and `h` reach your function as NumPy arrays that run from the axis to the wall.
    `scipy.integrate.trapezoid(y, x)` applies the trapezoidal rule.""",
    given={
        "r": [0.0, 0.04, 0.08, 0.11, 0.14, 0.16, 0.176, 0.188, 0.194, 0.198, 0.2],
        "h": [0.32, 0.3, 0.276, 0.255, 0.227, 0.202, 0.175, 0.143, 0.118, 0.086, 0.0],
        "Cp": 0.99,
    },
    vary={
        "radius": (0.1, 0.4),
        "centre_head": (0.15, 0.6),
        "n": (4.0, 9.0),  # the profile is u/u_centre = (1 − r/radius)^(1/n)
        "r": lambda radius: radius * STATIONS,
        "h": lambda centre_head, n: (centre_head * (1 - STATIONS) ** (2 / n)).round(4),
        "Cp": (0.82, 1.0),
    },
    solve=solve,
    tolerance=0.015,  # room for Simpson's rule, rings, or a fitted profile
    parts=[Part("Q", "m^3/s", weight=3), Part("mean_to_centre")],
    steps=[
        PITOT,
        Step(
            "Each velocity stands for a thin ring, of area 2πr dr. Add up the rings.",
            "Q = trapezoid(2 * pi * r * u, r) [m³/s]",
            using=[trapezoid],
        ),
        Step(
            "The mean velocity is the discharge over the area.",
            "A = pi * r[-1]**2 [m²]",
            "mean_to_centre = Q / (A * u[0])",
        ),
    ],
    mistakes=[
        *remembered("Cp", 0.98),
        mistake("centre velocity taken as mean", "Q = pi * r[-1]**2 * u[0]"),
        Mistake(
            "readings averaged without their areas",
            f"A plain average suits only stations that stand for equal areas. {RINGS}",
            "Q = pi * r[-1]**2 * u.mean()",
        ),
        Mistake("averaged along the radius, not over the area", RINGS, "Q = pi * r[-1] * trapezoid(u, r)"),
        Mistake(
            "stations taken as evenly spaced",
            "The stations crowd towards the wall. Give the trapezoidal rule the radii themselves, not one step.",
            "Q = trapezoid(2 * pi * r * u, dx=r[-1] / (len(r) - 1))",
        ),
        Mistake("πr for 2πr", "A thin ring's area is its circumference, 2πr, times its width.", "Q /= 2"),
    ],
)
