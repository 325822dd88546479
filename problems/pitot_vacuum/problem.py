from flowlib import Part, PitotTube, Problem, Step
from flowlib.catalogue import PITOT, VACUUM, mistake, remembered


def solve(sg, p_stagnation, vacuum_mHg, Cp, g, mercury):
    return PitotTube(cp=Cp, g=g).velocity((p_stagnation + mercury * g * vacuum_mHg) / (1000 * sg * g))


PROBLEM = Problem(
    id="pitot_vacuum",
    title="A static pressure below the atmosphere's",
    lesson="01_pitot_tube",
    given={"sg": 0.88, "p_stagnation": 6500.0, "vacuum_mHg": 0.04, "Cp": 0.97},
    vary={
        "sg": (0.72, 0.95),
        "p_stagnation": (4000.0, 12000.0),
        "share": (0.6, 0.95),  # below 1, so that the wrong sign still gives a number to recognise
        "vacuum_mHg": lambda p_stagnation, share: round(share * p_stagnation / (13600 * 9.81), 3),
        "Cp": (0.82, 1.0),
    },
    solve=solve,
    parts=[Part("u", "m/s")],
    steps=[
        Step("Find the liquid's density.", "rho = sg * water [kg/m³]"),
        VACUUM.where(p1="p_stagnation"),
        PITOT,
    ],
    mistakes=[*remembered("Cp", 0.98), mistake("oil treated as water", "rho = water")],
)
