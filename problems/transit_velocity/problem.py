from flowlib import Part, Problem, Step, TransitTimeMeter
from flowlib.catalogue import BEAM, PATH, mistake


def solve(D, angle_deg, c, dt):
    meter = TransitTimeMeter(D, angle_deg, sound_speed=c)
    return meter.constant * meter.path_length * dt


PROBLEM = Problem(
    id="transit_velocity",
    title="A velocity from two transit times",
    lesson="08_ultrasonic_meters",
    given={"D": 0.3, "angle_deg": 55.0, "c": 1480.0, "dt": 400e-9},
    vary={
        "D": (0.1, 0.6),
        "angle_deg": [25.0, 30.0, 35.0, 40.0, 50.0, 55.0, 60.0, 65.0],
        "c": (1200.0, 1520.0),
        "log_speed": (-0.5, 0.7),
        "dt": lambda D, angle_deg, c, log_speed: 10**log_speed / solve(D, angle_deg, c, 1.0),
    },
    solve=solve,
    parts=[Part("V", "m/s")],
    steps=[
        PATH,
        BEAM.without("multiplied by cos θ", "sin θ for cos θ"),
        Step(
            "One pulse is hastened by V cos θ and the other held back by as much, which parts them by Δt.",
            "V = c**2 * dt / (2 * L * share) [m/s]",
        ),
    ],
    mistakes=[
        mistake("the 2 lost from the transit times", "V *= 2"),
        mistake("angle taken from the wall's normal", "angle_deg = 90 - angle_deg"),
    ],
)
