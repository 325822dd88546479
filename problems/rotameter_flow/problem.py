from flowlib import Part, Problem, Rotameter, Step
from flowlib.catalogue import FLOAT_BALANCE, GAP_FLOW, mistake, remembered


def solve(tube_length, d_float, D_top, V_float, sg_float, sg, z, Cd, g):
    meter = Rotameter(
        tube_length=tube_length,
        bottom_diameter=d_float,
        top_diameter=D_top,
        float_diameter=d_float,
        float_volume=V_float,
        float_density=1000 * sg_float,
        density=1000 * sg,
        cd=Cd,
        g=g,
    )
    return meter.pressure_drop, meter.discharge(z)


PROBLEM = Problem(
    id="rotameter_flow",
    title="A rotameter: flow from height",
    lesson="05_rotameter",
    given={
        "tube_length": 0.25,
        "d_float": 0.024,
        "D_top": 0.033,
        "V_float": 9e-6,
        "sg_float": 7.9,
        "sg": 0.79,
        "z": 0.16,
        "Cd": 0.75,
    },
    vary={
        "tube_length": (0.2, 0.4),
        "d_float": (0.015, 0.04),
        "taper": (1.25, 1.5),
        "D_top": lambda d_float, taper: float(f"{d_float * taper:.3g}"),
        "slenderness": (0.5, 1.0),
        "V_float": lambda d_float, slenderness: float(f"{slenderness * d_float**3:.3g}"),
        "sg_float": (2.5, 8.0),
        "sg": (0.7, 1.3),
        "Cd": (0.6, 0.85),
        "up": (0.3, 0.9),
        "z": lambda tube_length, up: round(tube_length * up, 3),
    },
    solve=solve,
    parts=[Part("dp", "Pa"), Part("Q", "m^3/s", weight=3)],
    steps=[
        Step("Find the liquid's density.", "rho = sg * water [kg/m³]"),
        FLOAT_BALANCE,
        GAP_FLOW.where(D_bottom="d_float"),
    ],
    mistakes=[
        *remembered("Cd", 0.7),
        mistake("liquid treated as water", "rho = water"),
        mistake(
            "area, not bore, taken to grow evenly",
            "D = sqrt(d_float**2 + (D_top**2 - d_float**2) * z / tube_length)",
        ),
    ],
)
