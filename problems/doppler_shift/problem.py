import math

import numpy as np

from flowlib import DopplerMeter, Mistake, Part, Problem, Step
from flowlib.catalogue import BEAM, mistake, noise


def stroke(f0, angle_deg, c, peak, rng):
    velocities = peak * (np.array([0.2, 0.75, 1, 0.7, 0.2, -0.15]) + 0.02 * noise(rng, 6))
    return np.rint(2 * f0 * math.cos(math.radians(angle_deg)) / c * velocities)


PROBLEM = Problem(
    id="doppler_shift",
    title="A Doppler meter on a pulsing line",
    lesson="08_ultrasonic_meters",
    points=3,
    guidance="Return the velocities as an array.",
    given={
        "f0": 640000.0,
        "angle_deg": 35.0,
        "c": 1530.0,
        "shifts": [310.0, 1120.0, 1480.0, 1050.0, 240.0, -190.0],
    },
    vary={
        "f0": [500000.0, 640000.0, 1000000.0, 2000000.0],
        "angle_deg": (25.0, 65.0),
        "c": (1300.0, 1700.0),
        "peak": (1.0, 3.0),
        "shifts": stroke,
    },
    solve=lambda f0, angle_deg, c, shifts: DopplerMeter(f0, angle_deg, sound_speed=c).velocity(shifts),
    parts=[Part("V", "m/s", array=True, signed=True)],
    steps=[
        BEAM,
        Step(
            "The sound is shifted twice: on its way to a particle, and on its way back.",
            "V = c * shifts / (2 * f0 * share) [m/s]",
        ),
    ],
    mistakes=[
        mistake("degrees passed to sin or cos", "share = cos(angle_deg)"),
        mistake("a remembered speed of sound", "c = 1482"),
        mistake("direction lost", "shifts = abs(shifts)"),
        Mistake(
            "the 2 lost from the Doppler shift",
            "The sound is shifted twice: once as the moving particle hears it, and again as the particle sends it back.",
            "V *= 2",
        ),
        Mistake(
            "the 2 on the wrong side",
            "The shift is 2 f V cos θ / c. Solved for V, that puts the 2 below the line.",
            "V *= 4",
        ),
    ],
)
