from flowlib import Part, Problem, Rotameter, Step
from flowlib.catalogue import FLOAT_BALANCE, mistake, remembered


def meter(tube_length, d_float, D_top, V_float, sg_float, sg, Cd, g, **_):
    return Rotameter(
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


def solve(tube_length, d_float, D_top, V_float, sg_float, sg, Q, Cd, g):
    return meter(tube_length, d_float, D_top, V_float, sg_float, sg, Cd, g).height(Q)


PROBLEM = Problem(
    id="rotameter_height",
    title="A rotameter: height from flow",
    lesson="05_rotameter",
    guidance="""A root finder, such as `scipy.optimize.brentq`, will do as well. The flow is always on the
    scale.""",
    given={
        "tube_length": 0.35,
        "d_float": 0.03,
        "D_top": 0.042,
        "V_float": 2e-5,
        "sg_float": 2.7,
        "sg": 1.18,
        "Q": 0.00022,
        "Cd": 0.78,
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
        "up": (0.3, 0.65),
        "Q": lambda up, **known: float(f"{meter(**known).discharge(up * known['tube_length']):.3g}"),
    },
    solve=solve,
    parts=[Part("z", "m")],
    steps=[
        Step("Find the liquid's density.", "rho = sg * water [kg/m³]"),
        FLOAT_BALANCE,
        Step(
            "The velocity-of-approach factor E depends on the gap, which is unknown. Work out each from the "
            "other.",
            "E = 1 / sqrt(1 - (A_gap / (A_gap + A_f))**2)",
            "A_gap = Q / (E * u) [m²]",
            start="A_gap = Q / u",
        ),
        Step(
            "Find the bore that leaves this gap, and the height at which the tube has that bore.",
            "D = sqrt(4 * (A_gap + A_f) / pi) [m]",
            "z = tube_length * ((D - d_float) / (D_top - d_float)) [m]",
        ),
    ],
    mistakes=[
        *remembered("Cd", 0.7),
        mistake("liquid treated as water", "rho = water"),
        mistake("approach factor left out", "E = 1"),
        mistake("area ratio not squared", "E = 1 / sqrt(1 - A_gap / (A_gap + A_f))"),
        mistake("area, not bore, taken to grow evenly", "z *= (D + d_float) / (D_top + d_float)"),
    ],
)
