from flowlib import Mistake, OrificePlate, Part, Problem, Step, manometer_head
from flowlib.catalogue import METER_FLOW, METER_GEOMETRY, U_TUBE, mistake, remembered


def solve(D, d, T_kelvin, p_abs, gas_constant, R, rho_gauge, Cd, g):
    head = manometer_head(R, density=p_abs / (gas_constant * T_kelvin), gauge_density=rho_gauge)
    return OrificePlate(D, d, cd=Cd, g=g).discharge(head)


PROBLEM = Problem(
    id="orifice_air",
    title="Metering air",
    lesson="03_orifice_meter",
    given={
        "D": 0.0508,
        "d": 0.0254,
        "T_kelvin": 299.817,
        "p_abs": 125456.998372,
        "gas_constant": 287.05,
        "R": 0.254,
        "rho_gauge": 790.0,
        "Cd": 0.61,
    },
    vary={
        "D": (0.05, 0.15),
        "beta": (0.35, 0.75),
        "d": lambda D, beta: D * beta,
        "T_kelvin": (295.0, 340.0),
        "p_abs": (115000.0, 180000.0),
        "R": (0.08, 0.26),
        "rho_gauge": (780.0, 900.0),
        "Cd": (0.58, 0.68),
    },
    solve=solve,
    parts=[Part("Q", "m^3/s")],
    steps=[
        Step("Find the air's density upstream.", "rho = p_abs / (gas_constant * T_kelvin) [kg/m³]"),
        U_TUBE.without("the − 1 dropped from the manometer"),
        METER_GEOMETRY,
        METER_FLOW,
    ],
    mistakes=[
        *remembered("Cd", 0.61),
        mistake("gauge pressure in the gas law", "p_abs -= 101325"),
        mistake("atmospheric pressure in the gas law", "p_abs = 101325"),
        mistake("Celsius in the gas law", "T_kelvin -= 273.15"),
        Mistake(
            "atmosphere added twice",
            "p_abs is already absolute: the atmosphere's pressure is in it.",
            "p_abs += 101325",
            lesson="00_start_here",
        ),
        Mistake(
            "gauge liquid treated as water",
            "The pressure difference is set by the liquid in the U-tube. Use rho_gauge.",
            "rho_gauge = water",
            lesson="00_start_here",
        ),
        Mistake(
            "mass flow given for discharge",
            "Your number is in kg/s. Divide by the upstream density to get the volume that flows each second.",
            "Q *= rho",
            lesson="00_start_here",
        ),
    ],
)
