from flowlib import Mistake, Part, PitotTube, Problem, Step, ideal_gas_density, manometer_head
from flowlib.catalogue import ABSOLUTE, PITOT, U_TUBE, mistake, remembered


def solve(p_gauge, p_atm, T_celsius, molar_mass, R, Cp, g):
    rho = ideal_gas_density(p_gauge + p_atm, T_celsius + 273.15, molar_mass=molar_mass)
    return rho, PitotTube(cp=Cp, g=g).velocity(manometer_head(R, density=rho, gauge_density=1000))


PROBLEM = Problem(
    id="pitot_gas",
    title="A Pitot tube in a gas line",
    lesson="01_pitot_tube",
    guidance="Your function will be tried on other gases.",
    given={
        "p_gauge": 60000.0,
        "p_atm": 99000.0,
        "T_celsius": 140.0,
        "molar_mass": 0.044,
        "R": 0.035,
        "Cp": 0.84,
    },
    vary={
        # So light a gas, even with Celsius in the gas law, that its weight in the U-tube may be left out.
        "p_gauge": (20000.0, 65000.0),
        "p_atm": (95000.0, 103000.0),
        "T_celsius": (120.0, 260.0),
        "molar_mass": (0.016, 0.044),
        "R": (0.015, 0.06),
        "Cp": (0.82, 1.0),
    },
    solve=solve,
    parts=[Part("rho", "kg/m^3"), Part("u", "m/s")],
    steps=[
        ABSOLUTE,
        Step("Find the gas's density.", "rho = p * molar_mass / (8.314 * T) [kg/m³]"),
        U_TUBE.where(rho_gauge="water").without("the − 1 dropped from the manometer"),
        PITOT,
    ],
    mistakes=[
        *remembered("Cp", 0.98),
        mistake("gas treated as air", "molar_mass = 0.02897"),
        Mistake(
            "kilomoles mixed with moles",
            "molar_mass is in kg/mol, so it goes with 8.314 J/(mol K). 8314 is per kilomole.",
            "molar_mass /= 1000",
            lesson="00_start_here",
        ),
    ],
)
