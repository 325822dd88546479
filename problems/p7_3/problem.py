import math

from flowlib import Part, Problem, Step, Venturi
from flowlib.catalogue import METER_FLOW, METER_GEOMETRY, mistake, remembered


def solve(D, area_ratio, h1, h2, Cd, g, pi):
    # A rounded pi scales the area, and the area only ever multiplies Cd.
    return Venturi(D, D / math.sqrt(area_ratio), cd=Cd * pi / math.pi, g=g).discharge(h1 - h2)


PROBLEM = Problem(
    id="p7_3",
    title="P.7.3 Discharge from two pressure heads",
    lesson="02_venturi_meter",
    given={"D": 0.3, "area_ratio": 9.0, "h1": 6.5, "h2": 4.25, "Cd": 0.99},
    vary={
        "D": (0.2, 0.4),
        "beta": (0.35, 0.75),
        "area_ratio": lambda beta: beta**-2,
        "h1": (5.5, 9.0),
        "h2": (2.0, 4.5),
        "Cd": (0.90, 0.995),
    },
    solve=solve,
    parts=[Part("Q", "m^3/s", printed=0.052, within=(0.02, 0.8))],
    steps=[
        Step("The meter is level, so the head is the difference of the pressure heads.", "h = h1 - h2 [m]"),
        Step("Diameters go as the square roots of areas.", "d = D / sqrt(area_ratio) [m]"),
        METER_GEOMETRY,
        METER_FLOW,
    ],
    mistakes=[
        *remembered("Cd", 0.95, 0.96, 0.97, 0.98, 0.99),
        mistake("area ratio taken as diameter ratio", "d = D / area_ratio"),
        mistake("pressure heads taken as a mercury reading", "h *= 12.6"),
    ],
)
