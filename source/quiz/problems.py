"""The quiz: problems from across the course, with each student's own numbers. This file never reaches students.

One number cannot tell as many mistakes apart as a function can. So each question lists fewer than its
homework problem does, and moves the ranges to where those few stand clear of the key and of one another.
The ranges are wide, so that a classmate's answer is seldom right.
"""

from functools import partial

from autograder import PersonalQuestion

TWO, RADIUS = "the 2 lost from √(2gh)", "diameter taken as radius"
AS_HEAD, MINUS_ONE = "manometer reading taken as head", "the − 1 dropped from the manometer"
CD = ["Cd left out", "divided by Cd", TWO]
METER = [*CD, "approach factor left out", "β² for β⁴"]
VENTURI = [*METER, "pipe area for throat area", MINUS_ONE, "oil treated as water", AS_HEAD, RADIUS]
PROBE = ["Cp left out", "divided by Cp", "centre velocity taken as mean", AS_HEAD, RADIUS, TWO]
FLOAT = ["buoyancy left out", "g counted twice", "g left out"]
AVERAGED = ["drain time at the mean head", "drain time at the starting head"]
INTEGRAL = ["2/3 left out of the integral", "limits of the integral swapped"]
PATH = ["cos θ left out", "diameter taken as path length", "angle taken from the wall's normal"]
question = partial(PersonalQuestion, points=2)

PROBLEMS = [
    question(
        "q1",
        "pitot_water",
        title="Q1. A Pitot tube in a water main",
        ask="Q",
        vary={"D": (0.1, 0.6), "Cp": (0.92, 0.97)},
        mistakes=[*PROBE, "upright U-tube's formula on an inverted one"],
    ),
    question(
        "q2",
        "p7_1",
        title="Q2. Discharge through a Venturi meter",
        vary={"D": (0.1, 0.36), "beta": (0.55, 0.72), "sg": (0.78, 0.92), "Cd": (0.92, 0.94)},
        mistakes=VENTURI,
    ),
    question(
        "q3",
        "p7_2",
        title="Q3. The reading of a mercury U-tube",
        vary={"beta": (0.5, 0.7), "sg": (0.75, 0.92), "u_throat": (6.0, 16.0), "Cd": (0.93, 0.975)},
        mistakes=VENTURI,
    ),
    question(
        "q4",
        "orifice_bore",
        title="Q4. Sizing an orifice plate",
        vary={"D": (0.05, 0.4), "beta": (0.58, 0.73)},
        mistakes=[*METER, "radius given for the diameter", "pressure taken as head"],
    ),
    question(
        "q5",
        "rotameter_flow",
        title="Q5. A rotameter",
        ask="Q",
        vary={"sg": (0.7, 0.9), "up": (0.5, 0.9)},
        mistakes=[*CD, *FLOAT, "approach factor left out", "tube area for gap area"],
    ),
    question(
        "q6",
        "p7_6",
        title="Q6. The height of a weir",
        vary={"depth": (0.5, 3.5), "head_share": (0.2, 0.4)},
        mistakes=[*CD, "2/3 left out", "head reported as crest height", "exponent not inverted"],
    ),
    question(
        "q7",
        "p7_9",
        title="Q7. Draining over a V-notch",
        vary={"time": (90.0, 900.0)},
        mistakes=[*CD, *AVERAGED, *INTEGRAL, "8/15 left out", "exponent 3/2 on a V-notch"],
    ),
    question(
        "q8",
        "transit_velocity",
        title="Q8. A transit-time meter",
        mistakes=[*PATH, "the 2 lost from the transit times"],
    ),
]
