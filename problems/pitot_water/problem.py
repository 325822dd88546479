from flowlib import Mistake, Part, PitotTube, Problem, Step, manometer_head
from flowlib.catalogue import PIPE_FLOW, PITOT, mistake, remembered


def solve(D, R, sg_gauge, Cp, mean_to_centre, g, pi):
    head = manometer_head(R, density=1000, gauge_density=1000 * sg_gauge, inverted=True)
    centre = PitotTube(cp=Cp, g=g).velocity(head)
    return centre, mean_to_centre * centre * pi * D**2 / 4


PROBLEM = Problem(
    id="pitot_water",
    title="A Pitot tube in a water main",
    lesson="01_pitot_tube",
    given={"D": 0.25, "R": 0.32, "sg_gauge": 0.82, "Cp": 0.99, "mean_to_centre": 0.83},
    vary={
        "D": (0.15, 0.5),
        "R": (0.15, 0.6),
        "sg_gauge": (0.68, 0.88),
        "Cp": (0.82, 1.0),  # down to an S-type probe's, so that a misplaced Cp shows
        "mean_to_centre": (0.78, 0.87),
    },
    solve=solve,
    parts=[Part("u_centre", "m/s"), Part("Q", "m^3/s")],
    steps=[
        Step(
            "Over the height R one limb holds water and the other oil. Write the difference as a head of "
            "water.",
            "h = R * (1 - sg_gauge) [m]",
        ),
        PITOT.where(u="u_centre"),
        PIPE_FLOW.where(u="u_centre"),
    ],
    mistakes=[
        *remembered("Cp", 0.98),
        mistake("manometer reading taken as head", "h = R"),
        mistake("the − 1 dropped from the manometer", "h = R * sg_gauge"),
        Mistake(
            "upright U-tube's formula on an inverted one",
            "You divided the difference in density by the oil's. The head is in metres of the flowing water, so divide by the "
            "water's: R (1 − sg_gauge).",
            "h /= sg_gauge",
        ),
    ],
)
