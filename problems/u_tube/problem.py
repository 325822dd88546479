from flowlib import Part, Problem, Step, manometer_head
from flowlib.catalogue import OIL_HEAD, mistake


def solve(sg, R, dz, g, mercury):
    head = manometer_head(R, density=1000 * sg, gauge_density=mercury)
    return head, 1000 * sg * g * (head + dz)


PROBLEM = Problem(
    id="u_tube",
    title="A U-tube on a sloping pipe",
    lesson="00_start_here",
    given={"sg": 0.85, "R": 0.12, "dz": 0.6},
    vary={"sg": (0.65, 0.95), "R": (0.06, 0.3), "dz": (0.3, 1.2)},
    solve=solve,
    parts=[Part("head", "m"), Part("dp", "Pa")],
    steps=[
        OIL_HEAD.where(h="head").without("oil treated as water"),
        Step("The pressure must supply that head, and lift the oil too.", "dp = rho * g * (head + dz) [Pa]"),
    ],
    mistakes=[
        mistake("oil treated as water", "head = R * (mercury / water - 1)"),
        mistake("elevation counted twice", "head += dz"),
        mistake("elevation counted twice", "head -= dz"),
        mistake("U-tube reading taken as p1 − p2", "dz = 0"),
        mistake("elevation given the wrong sign", "dz *= -1"),
        mistake("water's density for the liquid's", "dp = water * g * (head + dz)"),
    ],
)
