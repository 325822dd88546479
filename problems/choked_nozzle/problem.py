from flowlib import GasNozzle, Mistake, Part, Problem, Step, critical_pressure_ratio
from flowlib.catalogue import ABSOLUTE, coefficient, mistake


def solve(d, p_gauge, p_atm, T_celsius, molar_mass, kappa, Cd):
    nozzle, p0 = GasNozzle(d, cd=Cd, kappa=kappa, molar_mass=molar_mass), p_gauge + p_atm
    return p0 * critical_pressure_ratio(kappa), nozzle.mass_flow(p0, T_celsius + 273.15, back_pressure=p_atm)


PROBLEM = Problem(
    id="choked_nozzle",
    title="A choked nozzle",
    lesson="04_nozzles_and_tank_orifices",
    guidance="""Your function will be tried on other gases, always at a pressure high enough to choke the
    nozzle.""",
    given={
        "d": 0.006,
        "p_gauge": 450000.0,
        "p_atm": 101000.0,
        "T_celsius": 25.0,
        "molar_mass": 0.016,
        "kappa": 1.31,
        "Cd": 0.97,
    },
    vary={
        "d": (0.003, 0.015),
        "p_gauge": (250000.0, 900000.0),
        "p_atm": (95000.0, 103000.0),
        "T_celsius": (15.0, 80.0),
        "which": [0, 1, 2, 3],  # helium, methane, argon, carbon dioxide
        "molar_mass": lambda which: (0.004, 0.016, 0.04, 0.044)[which],
        "kappa": lambda which: (1.67, 1.31, 1.67, 1.29)[which],
        "Cd": (0.9, 0.99),
    },
    solve=solve,
    parts=[Part("p_throat", "Pa"), Part("m_dot", "kg/s", weight=3)],
    steps=[
        ABSOLUTE.without("atmospheric pressure in the gas law"),
        Step(
            "The nozzle is choked, so the throat's pressure is the critical share of the vessel's.",
            "ratio = (2 / (kappa + 1))**(kappa / (kappa - 1))",
            "p_throat = ratio * p [Pa]",
        ),
        Step(
            "The gas cools as it expands, and the heat that it gives up becomes speed.",
            "R_gas = 8.314 / molar_mass [J/(kg K)]",
            "T_throat = T * ratio**((kappa - 1) / kappa) [K]",
            "u = sqrt(2 * kappa / (kappa - 1) * R_gas * (T - T_throat)) [m/s]",
        ),
        Step(
            "The mass flow takes the density at the throat.",
            "rho = p_throat / (R_gas * T_throat) [kg/m³]",
            "m_dot = Cd * (pi * d**2 / 4) * rho * u [kg/s]",
        ),
    ],
    mistakes=[
        *coefficient("Cd"),
        mistake("diameter taken as radius", "m_dot *= 4"),
        mistake("gas treated as air", "molar_mass = 0.02897"),
        Mistake(
            "choking overlooked",
            "The throat's pressure cannot fall below the critical ratio times p0. Once the gas there moves at the speed of "
            "sound, a lower pressure outside makes no difference.",
            "ratio = p_atm / p",
        ),
        Mistake(
            "gas treated as incompressible",
            "√(2ρ Δp) holds while the density hardly changes. Here the gas expands greatly, and chokes: use the isentropic "
            "formula.",
            "rho = p / (R_gas * T); u = sqrt(2 * R_gas * T * (1 - p_atm / p))",
        ),
        Mistake(
            "vessel's state taken for the throat's",
            "You multiplied the vessel's density by its speed of sound. The gas at the throat has expanded and cooled, so "
            "both are lower.",
            "rho = p / (R_gas * T); u = sqrt(kappa * R_gas * T)",
        ),
        Mistake(
            "a remembered κ for the given one",
            "κ = 1.4, and the ratio 0.528 that follows from it, are for air. Use the kappa that is given.",
            "kappa = 1.4",
        ),
    ],
)
