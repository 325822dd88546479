"""The quiz: problems from across the course, with each student's own numbers. This file never reaches students.

One number cannot tell as many mistakes apart as a function can. So each question lists fewer than its
homework problem does, and moves the ranges to where those few stand clear of the key and of one another.
The ranges are wide, so that a classmate's answer is seldom right.
"""

from autograder import PersonalQuestion

TWO, RADIUS = "the 2 lost from √(2gh)", "diameter taken as radius"
AS_HEAD, MINUS_ONE = "manometer reading taken as head", "the − 1 dropped from the manometer"
CD = ["Cd left out", "divided by Cd"]
APPROACH = ["approach factor left out", "β² for β⁴"]


PROBLEMS = [
    PersonalQuestion(
        "q1",
        "pitot_water",
        title="Q1. A Pitot tube in a water main",
        points=2,
        ask="Q",
        vary={"D": (0.1, 0.6), "Cp": (0.92, 0.97)},
        mistakes=[
            "Cp left out",
            "divided by Cp",
            "centre velocity taken as mean",
            "upright U-tube's formula on an inverted one",
            AS_HEAD,
            RADIUS,
            TWO,
        ],
    ),
    PersonalQuestion(
        "q2",
        "p7_1",
        title="Q2. Discharge through a Venturi meter",
        points=2,
        vary={"D": (0.1, 0.36), "beta": (0.55, 0.72), "sg": (0.78, 0.92), "Cd": (0.92, 0.94)},
        mistakes=[
            *CD,
            *APPROACH,
            "pipe area for throat area",
            MINUS_ONE,
            "oil treated as water",
            AS_HEAD,
            RADIUS,
            TWO,
        ],
    ),
    PersonalQuestion(
        "q3",
        "p7_2",
        title="Q3. The reading of a mercury U-tube",
        points=2,
        vary={"beta": (0.5, 0.7), "sg": (0.75, 0.92), "u_throat": (6.0, 16.0), "Cd": (0.93, 0.975)},
        mistakes=[
            *CD,
            *APPROACH,
            "pipe area for throat area",
            MINUS_ONE,
            "oil treated as water",
            AS_HEAD,
            RADIUS,
            TWO,
        ],
    ),
    PersonalQuestion(
        "q4",
        "orifice_bore",
        title="Q4. Sizing an orifice plate",
        points=2,
        vary={"D": (0.05, 0.4), "beta": (0.58, 0.73)},
        mistakes=[*CD, *APPROACH, "radius given for the diameter", "pressure taken as head", TWO],
    ),
    PersonalQuestion(
        "q5",
        "rotameter_flow",
        title="Q5. A rotameter",
        points=2,
        ask="Q",
        vary={"sg": (0.7, 0.9), "up": (0.5, 0.9)},
        mistakes=[
            *CD,
            "buoyancy left out",
            "g counted twice",
            "g left out",
            "approach factor left out",
            "tube area for gap area",
            TWO,
        ],
    ),
    PersonalQuestion(
        "q6",
        "p7_6",
        title="Q6. The height of a weir",
        points=2,
        vary={"depth": (0.5, 3.5), "head_share": (0.2, 0.4)},
        mistakes=[*CD, "2/3 left out", "head reported as crest height", "exponent not inverted", TWO],
    ),
    PersonalQuestion(
        "q7",
        "p7_9",
        title="Q7. Draining over a V-notch",
        points=2,
        vary={"time": (90.0, 900.0)},
        mistakes=[
            *CD,
            "8/15 left out",
            "exponent 3/2 on a V-notch",
            "drain time at the mean head",
            "drain time at the starting head",
            "2/3 left out of the integral",
            "limits of the integral swapped",
            TWO,
        ],
    ),
    PersonalQuestion(
        "q8",
        "transit_velocity",
        title="Q8. A transit-time meter",
        points=2,
        mistakes=[
            "the 2 lost from the transit times",
            "cos θ left out",
            "diameter taken as path length",
            "angle taken from the wall's normal",
        ],
    ),
]
