import math

from flowlib import Mistake, Part, Problem, Step, TransitTimeMeter
from flowlib.catalogue import BEAM, PATH, mistake


def solve(D, angle_deg, t_down, dt, k):
    meter, t_up = TransitTimeMeter(D, angle_deg), t_down + dt
    sound = meter.path_length * (1 / t_down + 1 / t_up) / 2
    return sound, meter.velocity(t_down, t_up), meter.discharge(t_down, t_up, profile_factor=k)


PROBLEM = Problem(
    id="transit_time",
    title="A transit-time meter",
    lesson="08_ultrasonic_meters",
    given={"D": 0.3, "angle_deg": 55.0, "t_down": 277.2e-6, "dt": 410e-9, "k": 0.94},
    vary={
        "D": (0.1, 0.6),
        "angle_deg": (30.0, 65.0),
        "sound": (1100.0, 1400.0),
        "velocity": (0.8, 3.0),
        "t_down": lambda D, angle_deg, sound: float(f"{D / math.sin(math.radians(angle_deg)) / sound:.4g}"),
        "dt": lambda t_down, angle_deg, sound, velocity: float(
            f"{2 * t_down * velocity * math.cos(math.radians(angle_deg)) / sound:.3g}"
        ),
        "k": (0.91, 0.96),
    },
    solve=solve,
    parts=[Part("c", "m/s"), Part("V", "m/s", weight=2), Part("Q", "m^3/s")],
    steps=[
        PATH,
        Step("The mean of the two times is that in still liquid.", "c = L / (t_down + dt / 2) [m/s]"),
        BEAM,
        Step(
            "One pulse is hastened by V cos θ and the other held back by as much, which parts them by Δt.",
            "V = c**2 * dt / (2 * L * share) [m/s]",
        ),
        Step("The discharge is the mean velocity times the pipe's area.", "Q = k * V * pi * D**2 / 4 [m³/s]"),
    ],
    mistakes=[
        mistake("degrees passed to sin or cos", "angle_deg = degrees(angle_deg)"),
        mistake("angle taken from the wall's normal", "angle_deg = 90 - angle_deg"),
        mistake("the 2 lost from the transit times", "V *= 2"),
        mistake("a remembered speed of sound", "c = 1482"),
        mistake("diameter taken as radius", "Q *= 4"),
        Mistake(
            "D/cos θ for the path length",
            "The diameter is the side opposite the angle θ, so L = D/sin θ.",
            "L = D / cos(radians(angle_deg))",
        ),
        Mistake(
            "path velocity taken as mean",
            "The path spends too much of its length in the fast core. Multiply by k to get the mean over the area.",
            "k = 1",
        ),
        Mistake(
            "divided by the profile factor",
            "The mean over the area is lower than that along a diameter: multiply by k.",
            "k = 1 / k",
        ),
    ],
)
