from flowlib import Mistake, Part, Problem, Step, TankOrifice
from flowlib.catalogue import THROAT_SPEED, mistake, remembered


def solve(d, H, p_gauge, sg, Cd, g):
    head = H + p_gauge / (1000 * sg * g)
    return head, TankOrifice(d, cd=Cd, g=g).discharge(head)


PROBLEM = Problem(
    id="short_tube",
    title="A short tube on a closed tank",
    lesson="04_nozzles_and_tank_orifices",
    points=3,
    given={"d": 0.04, "H": 1.8, "p_gauge": 15000.0, "sg": 0.86, "Cd": 0.82},
    vary={
        "d": (0.02, 0.08),
        "H": (0.8, 3.0),
        "p_gauge": (8000.0, 25000.0),
        "sg": (0.72, 0.92),
        "Cd": (0.76, 0.85),
    },
    solve=solve,
    parts=[Part("head", "m"), Part("Q", "m^3/s", weight=2)],
    steps=[
        Step(
            "The gas pushes on the surface, and adds its own head to the depth.",
            "rho = sg * water [kg/m³]",
            "head = H + p_gauge / (rho * g) [m of oil]",
        ),
        THROAT_SPEED.where(h="head"),
        Step("The tank is large, so the oil does start from rest.", "Q = pi * d**2 / 4 * u_h [m³/s]"),
    ],
    mistakes=[
        *remembered("Cd", 0.61, 0.82),
        mistake("diameter taken as radius", "Q *= 4"),
        mistake("oil treated as water", "rho = water"),
        Mistake(
            "gas pressure left out",
            "Torricelli's √(2gH) is for an open tank. Here the gas pushes on the surface too, and adds p_gauge/(ρg) to the "
            "head.",
            "p_gauge = 0",
        ),
        Mistake(
            "absolute pressure for gauge",
            "The atmosphere presses back on the jet, so only the excess over it drives the flow. Use p_gauge as it is.",
            "p_gauge += 101325",
        ),
    ],
)
