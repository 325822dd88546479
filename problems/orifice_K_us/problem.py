import math

from flowlib import Mistake, OrificePlate, Part, Problem, Step, cd_from_flow_coefficient
from flowlib.catalogue import coefficient, mistake, remembered


def solve(D, d, Q, K, g, pi):
    # A rounded pi scales the area, and the area only ever multiplies the coefficient.
    return OrificePlate(D, d, cd=cd_from_flow_coefficient(K, d / D) * pi / math.pi, g=g).head(Q) / 0.3048


PROBLEM = Problem(
    id="orifice_K_us",
    title="An orifice in US units",
    lesson="03_orifice_meter",
    points=3,
    guidance="""As in every problem, the arguments reach your function in SI: `D` is {D}, `d` is {d} and `Q`
    is {Q}. **A bare number that you return is read as feet**; with its unit, any length will do.""",
    given={"D": 0.3048, "d": 0.2032, "Q": 0.14158423296, "K": 0.68},
    vary={
        "D": [0.1524, 0.2032, 0.254, 0.3048, 0.4064],
        "beta": (0.45, 0.75),
        "d": lambda D, beta: D * beta,
        "u_hole": (2.0, 4.5),
        "Q": lambda d, u_hole: u_hole * math.pi * d**2 / 4,
        "K": lambda beta: round(0.607 / math.sqrt(1 - beta**4), 3),
    },
    solve=solve,
    parts=[Part("R", "ft", printed=6.8, corrected=6.89)],
    steps=[
        Step(
            "K holds the approach factor already. Solve Q = K A_o √(2gh) for the head.",
            "A_o = pi * d**2 / 4 [m²]",
            "h = 1 / (2 * g) * (Q / (K * A_o))**2 [m]",
        ),
        Step("Only air is above the water, so the deflection is the head itself.", "R = h / 0.3048 [ft]"),
    ],
    mistakes=[
        *coefficient("K"),
        *remembered("K", 0.61),
        mistake("K taken for Cd", "K /= sqrt(1 - (d / D)**4)"),
        mistake("pipe area for throat area", "A_o = pi * D**2 / 4"),
        mistake("diameter taken as radius", "A_o = pi * d**2"),
        mistake("the 2 lost from √(2gh)", "h *= 2"),
        Mistake(
            "answer in m with no unit",
            'Your number is right in metres, but this one is read as feet. Divide by 0.3048, or write "1.25 m".',
            "R = h",
            credit=0.75,
        ),
        Mistake(
            "answer in inches with no unit",
            'Your number is right in inches, but it is read as feet. Divide by 12, or write the unit, as in "15 in".',
            "R *= 12",
        ),
        Mistake(
            "g in ft/s² with lengths in metres",
            "The arguments arrive in SI. Convert all of them to feet before using 32.2, or keep to SI and convert the result.",
            "R = h * 0.3048",
        ),
        Mistake(
            "air gauge taken for a mercury one",
            "Above the water there is only air, whose weight is negligible, so the deflection is the head itself.",
            "R /= 12.6",
            lesson="00_start_here",
        ),
    ],
    erratum="The source prints a deflection of 6.8 ft, which is 1.3% low. Its own data give 6.89 ft.",
)
