from flowlib import Mistake, Part, PitotTube, Problem, Step, ideal_gas_density, manometer_head
from flowlib.catalogue import ABSOLUTE, PITOT, U_TUBE, mistake, remembered


def solve(p_gauge, p_atm, T_celsius, molar_mass, R, Cp, g):
    rho = ideal_gas_density(p_gauge + p_atm, T_celsius + 273.15, molar_mass=molar_mass)
    return rho, PitotTube(cp=Cp, g=g).velocity(manometer_head(R, density=rho, gauge_density=1000))


PROBLEM = Problem(
    id="pitot_gas",
    title="A Pitot tube in a gas line",
    lesson="01_pitot_tube",
    statement="""A gas of `molar_mass` = {molar_mass:kg/mol} flows along a pipe at
    `T_celsius` = {T_celsius:=°C}. A gauge on the pipe reads `p_gauge` = {p_gauge:kPa}, and the barometer
    `p_atm` = {p_atm:kPa}. The gas is dusty, so the probe is a wide-mouthed S-type, with `Cp` = {Cp}. Its
    water U-tube reads `R` = {R:mm}.

    {ask}

    Treat the gas as ideal, with a universal gas constant of 8.314 J/(mol K), and as too slow to be compressed
    by the probe.""",
    guidance="Your function will be tried on other gases.",
    figure="A Pitot tube and a static tap in a gas line lead down to a water U-tube, which reads R. A gauge on "
    "the line reads p_gauge, and the air outside is at p_atm.",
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
    parts=[
        Part("rho", "kg/m^3", ask="**Find the density of the gas**, `rho`."),
        Part("u", "m/s", ask="**Find the velocity at the probe**, `u`."),
    ],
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
