"""The quiz: problems from across the course, with each student's own numbers. This file never reaches students.

One number cannot tell as many mistakes apart as a function can. So each question lists fewer than its
homework problem does, and moves the ranges to where those few stand clear of the key and of one another.
The ranges are wide, so that a classmate's answer is seldom right.
"""

import math
from collections.abc import Callable

from autograder import Mistake, Part, PersonalQuestion, Problem, problems_of
from flowlib import TransitTimeMeter

PITOT, VENTURI = problems_of("hw1_pitot"), problems_of("hw2_venturi")
ORIFICE, WEIRS = problems_of("hw3_orifice"), problems_of("hw4_weirs")

TWO, RADIUS = "the 2 lost from √(2gh)", "diameter taken as radius"
AS_HEAD, MINUS_ONE = "manometer reading taken as head", "the − 1 dropped from the manometer"
CD = ["Cd left out", "divided by Cd"]
APPROACH = ["approach factor left out", "β² for β⁴"]


def transit_velocity(D: float, angle_deg: float, c: float, dt: float) -> float:
    meter = TransitTimeMeter(D, angle_deg, sound_speed=c)
    return meter.constant * meter.path_length * dt


def transit_times(factor: Callable[[float], float]) -> Callable[..., float]:
    """A mistake that multiplies the velocity by a function of the path's angle, in radians."""
    return lambda D, angle_deg, c, dt: transit_velocity(D, angle_deg, c, dt) * factor(math.radians(angle_deg))


TRANSIT = Problem(
    id="transit",
    title="A transit-time meter",
    lesson="08_ultrasonic_meters",
    given={"D": 0.3, "angle_deg": 55.0, "c": 1480.0, "dt": 400e-9},
    vary={
        "D": (0.1, 0.6),
        "angle_deg": [25.0, 30.0, 35.0, 40.0, 50.0, 55.0, 60.0, 65.0],
        "c": (1200.0, 1520.0),
        "log_speed": (-0.5, 0.7),
        "dt": lambda D, angle_deg, c, log_speed: 10**log_speed / transit_velocity(D, angle_deg, c, 1.0),
    },
    solve=transit_velocity,
    parts=[Part("V", "m/s")],
    mistakes=[
        Mistake(
            "the 2 left out",
            "One pulse is hastened and the other held back, so the difference holds the flow's effect twice.",
            transit_times(lambda angle: 2),
        ),
        Mistake(
            "cos θ left out",
            "That is the velocity along the path. The flow runs along the axis: divide by cos θ.",
            transit_times(math.cos),
        ),
        Mistake(
            "diameter taken as path length",
            "The path crosses on a slant, so it is longer than the diameter: L = D/sin θ.",
            transit_times(lambda angle: 1 / math.sin(angle)),
        ),
        Mistake(
            "sine and cosine swapped",
            "The angle is measured from the pipe's axis. So L = D/sin θ, and V cos θ acts along the path.",
            transit_times(lambda angle: 1 / math.tan(angle) ** 2),
        ),
    ],
)

PROBLEMS = [
    PersonalQuestion(
        "q1",
        PITOT["pitot_water"],
        """A Pitot tube with Cp = {Cp} sits on the axis of a water main of diameter D = {D:cm}. An inverted
        U-tube, with oil of specific gravity {sg_gauge} above the water, reads R = {R:cm}. The mean velocity
        is {mean_to_centre} times that on the axis (mean_to_centre). **Find the discharge.**""",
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
        VENTURI["p7_1"],
        """Oil of specific gravity sg = {sg} flows through a horizontal Venturi meter with an inlet of
        D = {D:cm}, a throat of d = {d:cm} and Cd = {Cd}. A mercury U-tube, its leads full of oil, reads
        R = {R:cm}. **Find the discharge.**""",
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
        VENTURI["p7_2"],
        """A horizontal Venturi meter with an inlet of D = {D:cm}, a throat of d = {d:cm} and Cd = {Cd}
        carries Q = {Q:L/s} of oil of specific gravity sg = {sg}. **Find the reading of a mercury U-tube**
        between inlet and throat, its leads full of oil.""",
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
        ORIFICE["orifice_bore"],
        """A pipe of D = {D:mm} carries up to m_dot = {m_dot:kg/s} of kerosene, of density {rho:kg/m^3}. At
        that flow an orifice plate with Cd = {Cd} is to give a pressure difference of dp = {dp:kPa}.
        **Find the diameter of its hole.**""",
        title="Q4. Sizing an orifice plate",
        points=2,
        vary={"D": (0.05, 0.4), "beta": (0.58, 0.73)},
        mistakes=[*CD, *APPROACH, "radius given for the diameter", "pressure taken as head", TWO],
    ),
    PersonalQuestion(
        "q5",
        PITOT["rotameter_flow"],
        """A rotameter's tube is {tube_length:cm} long. Its bore widens evenly from the float's own diameter,
        {d_float:mm}, to {D_top:mm} at the top. The float has a volume of {V_float:cm^3} and a specific
        gravity of {sg_float}. In a liquid of specific gravity {sg}, its rim rides z = {z:cm} above the bottom,
        and Cd = {Cd}. **Find the discharge**, allowing for the velocity of approach in the tube at the rim.""",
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
        WEIRS["p7_6"],
        """A channel b = {b:m} wide carries Q = {Q:m^3/s}. A weir across its whole width, with Cd = {Cd}, is to
        hold the water upstream at a depth of {depth:m}. **Find the height of its crest** above the bed.
        Neglect the velocity of approach.""",
        title="Q6. The height of a weir",
        points=2,
        vary={"depth": (0.5, 3.5), "head_share": (0.2, 0.4)},
        mistakes=[*CD, "2/3 left out", "head reported as crest height", "exponent not inverted", TWO],
    ),
    PersonalQuestion(
        "q7",
        WEIRS["p7_9"],
        """A tank {length:m} long and {width:m} wide drains over a 90° V-notch with Cd = {Cd}. Nothing flows in.
        **Find the time** that the head over the vertex takes to fall from H1 = {H1:cm} to H2 = {H2:cm}.""",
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
        TRANSIT,
        """The path of a transit-time meter crosses a pipe of D = {D:cm} once, at θ = {angle_deg}° to its axis.
        Sound travels at c = {c:m/s} in the liquid, and a pulse takes Δt = {dt:ns} longer against the flow than
        with it. **Find the velocity of the flow**, averaged along the path.""",
        title="Q8. A transit-time meter",
        points=2,
    ),
]
