import math

from flowlib import Part, Problem, Step, Venturi, manometer_head
from flowlib.catalogue import METER_FLOW, METER_GEOMETRY, U_TUBE, mistake, remembered


def solve(D, d, R, Cd, g, mercury, pi):
    head = manometer_head(R, density=1000, gauge_density=mercury)
    # A rounded pi scales the area, and the area only ever multiplies Cd.
    return Venturi(D, d, cd=Cd * pi / math.pi, g=g).discharge(head)


PROBLEM = Problem(
    id="p7_4",
    title="P.7.4 An inclined meter",
    lesson="02_venturi_meter",
    given={"D": 0.15, "d": 0.05, "R": 0.075, "angle_deg": 60.0, "L": 0.9, "Cd": 0.98},
    vary={
        "D": (0.12, 0.25),
        "beta": (0.35, 0.75),
        "d": lambda D, beta: D * beta,
        "R": (0.1, 0.3),
        "angle_deg": (20.0, 80.0),
        "L": (0.5, 1.2),
        "Cd": (0.90, 0.995),
    },
    solve=solve,
    parts=[Part("Q", "m^3/s", printed=0.00832, within=(0.012, 0.3))],
    steps=[
        Step(
            "The U-tube's leads are full of water, so it reads the piezometric head, heights included. The "
            "slope and the length drop out."
        ),
        U_TUBE.where(rho_gauge="mercury", rho="water"),
        METER_GEOMETRY,
        METER_FLOW,
    ],
    mistakes=[
        *remembered("Cd", 0.95, 0.96, 0.97, 0.98, 0.99),
        mistake("elevation counted twice", "h -= L * sin(radians(angle_deg))"),
        mistake("elevation counted twice", "h += L * sin(radians(angle_deg))"),
        mistake("U-tube reading taken as p1 − p2", "h = R * mercury / water - L * sin(radians(angle_deg))"),
    ],
)
