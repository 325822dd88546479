import math

from flowlib import Part, Problem, Venturi, manometer_head
from flowlib.catalogue import METER_FLOW, METER_GEOMETRY, OIL_HEAD, remembered


def solve(D, d, sg, R, Cd, g, mercury, pi):
    head = manometer_head(R, density=1000 * sg, gauge_density=mercury)
    # A rounded pi scales the area, and the area only ever multiplies Cd.
    return Venturi(D, d, cd=Cd * pi / math.pi, g=g).discharge(head)


PROBLEM = Problem(
    id="p7_1",
    title="P.7.1 Discharge of oil",
    lesson="02_venturi_meter",
    given={"D": 0.15, "d": 0.1, "sg": 0.9, "R": 0.2, "Cd": 0.98},
    vary={
        "D": (0.12, 0.3),
        "beta": (0.35, 0.75),
        "d": lambda D, beta: D * beta,
        "sg": (0.65, 1.5),  # wide, because (S_m - 1)/S is within 1% of the truth for most oils
        "R": (0.12, 0.5),
        "Cd": (0.90, 0.995),
    },
    solve=solve,
    parts=[Part("Q", "m^3/s", printed=0.06393, within=(0.02, 0.5))],
    steps=[OIL_HEAD, METER_GEOMETRY, METER_FLOW],
    mistakes=remembered("Cd", 0.95, 0.96, 0.97, 0.98, 0.99),
)
