"""Examples 7.1 to 7.4: the Pitot tube."""

from math import pi, sqrt

from flowlib.catalogue import ABSOLUTE, OIL_HEAD, PIPE_FLOW, PITOT, U_TUBE, VACUUM, mistake, remembered
from flowlib.examples.common import every, example
from flowlib.physics.manometer import manometer_head
from flowlib.physics.pitot import PitotTube
from flowlib.physics.properties import ideal_gas_density
from flowlib.questions.problem import Part
from flowlib.questions.steps import Mistake, Step

LESSON = "01_pitot_tube"

# Lower than a good probe's 0.98 to 1, at which leaving Cp out could not be told from taking g as 10.
_CP = every(0.01, 0.90, 0.95)
_RATIO = every(0.01, 0.80, 0.86)
_USUAL = remembered("Cp", 0.98)


def _local_velocity(sg: float, R: float, Cp: float, g: float, mercury: float) -> tuple[float, float]:
    head = manometer_head(R, density=1000 * sg, gauge_density=mercury)
    return head, PitotTube(cp=Cp, g=g).velocity(head)


def _discharge(D: float, mean_to_centre: float, Cp: float, g: float, head: float) -> float:
    return mean_to_centre * PitotTube(cp=Cp, g=g).velocity(head) * pi * D**2 / 4


def _both_flows(D: float, mean_to_centre: float, R: float, sg_oil: float, Cp: float, g: float) -> list[float]:
    heads = R, manometer_head(R, density=1000 * sg_oil, gauge_density=1000)
    return [_discharge(D, mean_to_centre, Cp, g, head) for head in heads]


def _air_duct(
    D: float,
    T_celsius: float,
    R: float,
    static_gauge_mH2O: float,
    p_atm: float,
    molar_mass_kg_per_kmol: float,
    mean_to_centre: float,
    Cp: float,
    g: float,
) -> tuple[float, float, float]:
    pressure = p_atm + 1000 * g * static_gauge_mH2O
    density = ideal_gas_density(pressure, T_celsius + 273.15, molar_mass=molar_mass_kg_per_kmol / 1000)
    head = manometer_head(R, density=density, gauge_density=1000)
    centre = PitotTube(cp=Cp, g=g).velocity(head)
    return centre, mean_to_centre * centre, _discharge(D, mean_to_centre, Cp, g, head)


EXAMPLES = [
    example(
        "7.1",
        "a local velocity in oil",
        statement="A Pitot-static probe, calibrated at $C_p$ = {Cp}, faces a stream of oil of specific gravity {sg}. "
        "The mercury U-tube across it reads {R:mm}. Find the head h in metres of oil, and the velocity u.",
        given={"sg": 0.8, "R": 0.1, "Cp": 0.98},
        vary={"sg": every(0.01, 0.72, 0.80), "R": every(0.002, 0.02, 0.15), "Cp": _CP},
        solve=_local_velocity,
        parts=[Part("h", "m"), Part("u", "m/s")],
        steps=[OIL_HEAD, PITOT],
        mistakes=_USUAL,
    ),
    example(
        "7.2",
        "discharge from the centre-line velocity",
        statement="A Pitot-static probe with $C_p$ = {Cp} lies on the axis of a {D:mm} pipe, where the mean velocity "
        "is {mean_to_centre} of the centre velocity. Its gauge shows {R:mm}. Find the discharge (i) if water "
        "flows, and this is the head of water; (ii) if oil of specific gravity {sg_oil} flows, and this is the "
        "reading of a U-tube with water under the oil.",
        given={"D": 0.3, "mean_to_centre": 0.84, "R": 0.06, "sg_oil": 0.78, "Cp": 0.98},
        vary={
            "D": every(0.05, 0.15, 0.5),
            "mean_to_centre": _RATIO,
            "R": every(0.005, 0.04, 0.25),
            "sg_oil": every(0.01, 0.72, 0.88),
            "Cp": _CP,
        },
        solve=_both_flows,
        parts=[
            Part("Q_water", "m^3/s"),
            Part("Q_oil", "m^3/s", follows=lambda Q_water, sg_oil: Q_water * sqrt(1 / sg_oil - 1)),
        ],
        steps=[
            PITOT.where(u="u_water", h="R").without("the 2 lost from √(2gh)"),
            PIPE_FLOW.where(u="u_water", Q="Q_water"),
            Step(
                "With oil flowing, water is the gauge fluid. It is little denser than the oil, so the head is "
                "much less than the reading.",
                "rho = sg_oil * water [kg/m³]",
                "h = R * (water / rho - 1) [m of oil]",
                mistakes=U_TUBE.where(rho_gauge="water").mistakes,
            ),
            Step(
                "Go from the head to the discharge as before.",
                "u_oil = Cp * sqrt(2 * g * h) [m/s]",
                "Q_oil = mean_to_centre * u_oil * A [m³/s]",
            ),
        ],
        mistakes=[
            *_USUAL,
            mistake("the 2 lost from √(2gh)", "g /= 2"),
            Mistake(
                "mercury taken as the gauge fluid",
                "This U-tube holds water, so the gauge fluid's density is 1000 kg/m³.",
                "h = R * (mercury / rho - 1)",
            ),
            Mistake(
                "head left in metres of water",
                "R (1 − S) is the pressure difference as a height of water. Divide by S for a head of oil.",
                "h = R * (1 - sg_oil)",
            ),
        ],
    ),
    example(
        "7.3",
        "a Pitot tube in a pipe under vacuum",
        statement="Water flows in a {D:mm} pipe. A Pitot tube on the axis, with $C_p$ = {Cp}, senses a gauge "
        "pressure of {p_stagnation:kPa}, while a wall tap level with it shows a vacuum of {vacuum_mHg:mm} of "
        "mercury. The mean velocity is {mean_to_centre} of the centre velocity. Find the discharge Q.",
        given={"D": 0.3, "vacuum_mHg": 0.1, "p_stagnation": 9810, "mean_to_centre": 0.85, "Cp": 0.98},
        vary={
            "D": every(0.05, 0.15, 0.5),
            "vacuum_mHg": every(0.005, 0.05, 0.14),
            "p_stagnation": every(500.0, 14000, 26000),  # so that a vacuum's wrong sign still gives a number
            "mean_to_centre": _RATIO,
            "Cp": _CP,
        },
        solve=lambda D, vacuum_mHg, p_stagnation, mean_to_centre, Cp, g, mercury: _discharge(
            D, mean_to_centre, Cp, g, (p_stagnation / g + vacuum_mHg * mercury) / 1000
        ),
        parts=[Part("Q", "m^3/s")],
        steps=[VACUUM.where(p1="p_stagnation", rho="water"), PITOT, PIPE_FLOW],
        mistakes=_USUAL,
    ),
    example(
        "7.4",
        "air in a duct",
        statement="Air at {T_celsius:=°C} flows in a {D:mm} duct, at a gauge pressure of {static_gauge_mH2O:mm} of "
        "water. The barometer shows {p_atm:kPa}, and air's molar mass is {molar_mass_kg_per_kmol:=kg/kmol}. A "
        "Pitot-static probe on the axis, with $C_p$ = {Cp}, gives {R:mm} on a water U-tube. At this Reynolds "
        "number the mean velocity is {mean_to_centre} of the centre velocity. Find both, and the discharge Q. "
        "The gas constant is 8314.46 J/(kmol K).",
        given={
            "D": 0.6,
            "T_celsius": 65.5,
            "R": 0.0107,
            "static_gauge_mH2O": 0.205,
            "p_atm": 101325,
            "molar_mass_kg_per_kmol": 29,
            "mean_to_centre": 0.85,
            "Cp": 0.98,
        },
        vary={
            "D": every(0.05, 0.3, 0.9),
            "T_celsius": every(1.0, 45, 120),
            "R": every(0.0005, 0.006, 0.04),
            "static_gauge_mH2O": every(0.01, 0.4, 0.95),
            "p_atm": every(100.0, 98000, 103000),
            "mean_to_centre": every(0.01, 0.83, 0.86),
            "Cp": _CP,
        },
        solve=_air_duct,
        parts=[Part("u_centre", "m/s"), Part("u_mean", "m/s"), Part("Q", "m^3/s")],
        steps=[
            Step(
                "The duct's gauge pressure is given as a height of water.",
                "p_gauge = water * g * static_gauge_mH2O [Pa]",
            ),
            ABSOLUTE,
            Step("Find the air's density.", "rho = p * molar_mass_kg_per_kmol / (8314.46 * T) [kg/m³]"),
            U_TUBE.where(rho_gauge="water").without("the − 1 dropped from the manometer"),
            PITOT.where(u="u_centre"),
            PIPE_FLOW.where(u="u_centre"),
        ],
        mistakes=[
            *_USUAL,
            Mistake(
                "a remembered density of air",
                "1.2 kg/m³ is for a room. Work out the density at the duct's temperature and pressure.",
                "rho = 1.2",
            ),
        ],
    ),
]
