from flowlib import Mistake, OrificePlate, Part, Problem, Step
from flowlib.catalogue import SIZING, THROAT_SPEED, mistake, remembered


def solve(D, m_dot, rho, dp, Cd):
    return OrificePlate.sized_for(D, m_dot / rho, dp / (rho * 9.81), cd=Cd).throat_diameter


PROBLEM = Problem(
    id="orifice_bore",
    title="Sizing a plate",
    lesson="03_orifice_meter",
    given={"D": 0.15, "m_dot": 32.0, "rho": 810.0, "dp": 25000.0, "Cd": 0.605},
    vary={
        "D": (0.08, 0.3),
        "beta": (0.4, 0.73),
        "rho": (700.0, 900.0),
        "dp": [10000.0, 16000.0, 25000.0, 40000.0, 50000.0],
        "Cd": (0.58, 0.68),
        "m_dot": lambda D, beta, rho, dp, Cd: float(
            f"{rho * OrificePlate(D, beta * D, cd=Cd).discharge(dp / (rho * 9.81)):.3g}"
        ),
    },
    solve=solve,
    parts=[Part("d", "m")],
    steps=[
        Step(
            "Find the discharge, and the speed that the pressure difference would give to liquid at rest.",
            "Q = m_dot / rho [m³/s]",
            "u_h = Cd * sqrt(2 * dp / rho) [m/s]",
            mistakes=THROAT_SPEED.mistakes,
        ),
        SIZING,
    ],
    mistakes=[
        *remembered("Cd", 0.61),
        mistake("oil treated as water", "rho = water"),
        Mistake(
            "β given for the diameter",
            "You found the ratio d/D. Multiply it by the pipe's diameter.",
            "d /= D",
        ),
        Mistake(
            "pressure taken as head",
            "dp is in pascals. The head is dp/(ρg), so the velocity is √(2 dp/ρ), with no g.",
            "dp *= rho * 9.81",
            lesson="00_start_here",
        ),
    ],
)
