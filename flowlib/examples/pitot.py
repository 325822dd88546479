"""Examples 7.1 to 7.4: the Pitot tube."""

from math import pi, sqrt

from flowlib.examples.common import OIL_HEAD, coefficient, lost_two, manometer, radius, vacuum
from flowlib.exercises.exercise import Exercise, Misstep, every
from flowlib.exercises.working import Step
from flowlib.physics.manometer import manometer_head
from flowlib.physics.pitot import PitotTube
from flowlib.physics.properties import ideal_gas_density
from flowlib.questions.problem import Part

# Lower than a good probe's 0.98 to 1, at which leaving Cp out could not be told from taking g as 10.
_CP = every(0.01, 0.90, 0.95)
_RATIO = every(0.01, 0.80, 0.86)
_AREA = "A = pi * D**2 / 4 [m²]"
_PROBE = coefficient("Cp", 0.98)
_PROFILE = [
    Misstep(
        "centre velocity taken as the mean",
        "The probe sits where the flow is fastest. The discharge needs the mean velocity, which is lower.",
        "mean_to_centre = 1",
    ),
    Misstep(
        "velocity ratio upside down",
        "The wall slows the fluid beside it, so the mean is below the centre velocity: multiply by the ratio.",
        "mean_to_centre = 1 / mean_to_centre",
    ),
    radius("A = pi * D**2"),
]


def _local_velocity(sg: float, R: float, Cp: float, g: float, mercury: float) -> tuple[float, float]:
    head = manometer_head(R, density=1000 * sg, gauge_density=mercury)
    return head, PitotTube(cp=Cp, g=g).velocity(head)


def _discharge(D: float, mean_to_centre: float, Cp: float, g: float, head: float) -> float:
    return mean_to_centre * PitotTube(cp=Cp, g=g).velocity(head) * pi * D**2 / 4


def _two_liquids(
    D: float, mean_to_centre: float, R: float, sg_oil: float, Cp: float, g: float
) -> list[float]:
    heads = R, manometer_head(R, density=1000 * sg_oil, gauge_density=1000)
    return [_discharge(D, mean_to_centre, Cp, g, head) for head in heads]


def _under_vacuum(
    D: float,
    vacuum_mHg: float,
    p_stagnation: float,
    mean_to_centre: float,
    Cp: float,
    g: float,
    mercury: float,
) -> float:
    return _discharge(D, mean_to_centre, Cp, g, (p_stagnation / g + vacuum_mHg * mercury) / 1000)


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


EXERCISES = [
    Exercise(
        "7.1",
        "a local velocity in oil",
        statement="A Pitot-static probe, calibrated at C_p = {Cp}, faces a stream of oil of specific gravity {sg}. "
        "The mercury U-tube across it reads {R:mm}. Find the head h in metres of oil, and the velocity u.",
        given={"sg": 0.8, "R": 0.1, "Cp": 0.98},
        vary={"sg": every(0.01, 0.72, 0.80), "R": every(0.002, 0.02, 0.15), "Cp": _CP},
        solve=_local_velocity,
        parts=[Part("h", "m"), Part("u", "m/s", follows=lambda h, Cp, g: Cp * sqrt(2 * g * h))],
        steps=[
            OIL_HEAD,
            Step(
                "The oil comes to rest at the probe's nose, so this head is its velocity head.",
                "u = Cp * sqrt(2 * g * h) [m/s]",
            ),
        ],
        missteps=[*manometer(), *_PROBE, lost_two()],
    ),
    Exercise(
        "7.2",
        "discharge from the centre-line velocity",
        statement="A Pitot-static probe with C_p = {Cp} lies on the axis of a {D:mm} pipe, where the mean velocity "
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
        solve=_two_liquids,
        parts=[
            Part("Q_water", "m^3/s"),
            Part("Q_oil", "m^3/s", follows=lambda Q_water, sg_oil: Q_water * sqrt(1 / sg_oil - 1)),
        ],
        steps=[
            Step(
                "With water flowing, the gauge shows the head itself, which gives the velocity on the axis.",
                "u_water = Cp * sqrt(2 * g * R) [m/s]",
            ),
            Step(
                "The discharge is the mean velocity times the pipe's area.",
                _AREA,
                "Q_water = mean_to_centre * u_water * A [m³/s]",
            ),
            Step(
                "With oil flowing, water is the gauge fluid. It is little denser than the oil, so the head is "
                "much less than the reading.",
                "rho = sg_oil * water [kg/m³]",
                "h = R * (water / rho - 1) [m of oil]",
            ),
            Step(
                "Go from the head to the discharge as before.",
                "u_oil = Cp * sqrt(2 * g * h) [m/s]",
                "Q_oil = mean_to_centre * u_oil * A [m³/s]",
            ),
        ],
        missteps=[
            *_PROBE,
            *_PROFILE,
            lost_two(),
            Misstep(
                "the − 1 dropped",
                "Oil stands in the other leg, and offsets most of the water: h = R (ρ_w/ρ − 1).",
                "h = R * water / rho",
            ),
            Misstep(
                "the reading taken as the head",
                "In (ii) the reading is a height of water under oil. The head of oil is R (ρ_w/ρ − 1).",
                "h = R",
            ),
            Misstep(
                "mercury taken as the gauge fluid",
                "This U-tube holds water, so the gauge fluid's density is 1000 kg/m³.",
                "h = R * (mercury / rho - 1)",
            ),
            Misstep(
                "head left in metres of water",
                "R (1 − S) is the pressure difference as a height of water. Divide by S for a head of oil.",
                "h = R * (1 - sg_oil)",
            ),
        ],
    ),
    Exercise(
        "7.3",
        "a Pitot tube in a pipe under vacuum",
        statement="Water flows in a {D:mm} pipe. A Pitot tube on the axis, with C_p = {Cp}, senses a gauge "
        "pressure of {p_stagnation:kPa}, while a wall tap level with it shows a vacuum of {vacuum_mHg:mm} of "
        "mercury. The mean velocity is {mean_to_centre} of the centre velocity. Find the discharge Q.",
        given={"D": 0.3, "vacuum_mHg": 0.1, "p_stagnation": 9810, "mean_to_centre": 0.85, "Cp": 0.98},
        vary={
            "D": every(0.05, 0.15, 0.5),
            "vacuum_mHg": every(0.005, 0.05, 0.14),
            "p_stagnation": every(500.0, 6000, 18000),
            "mean_to_centre": _RATIO,
            "Cp": _CP,
        },
        solve=_under_vacuum,
        parts=[Part("Q", "m^3/s")],
        steps=[
            Step(
                "Write both pressures as heads of water. A vacuum is a negative gauge pressure.",
                "h_0 = p_stagnation / (water * g) [m]",
                "h_static = -vacuum_mHg * (mercury / water) [m]",
            ),
            Step(
                "Their difference is the velocity head on the axis.",
                "h = h_0 - h_static [m]",
                "u = Cp * sqrt(2 * g * h) [m/s]",
            ),
            Step(
                "The discharge is the mean velocity times the pipe's area.",
                _AREA,
                "Q = mean_to_centre * u * A [m³/s]",
            ),
        ],
        missteps=[*vacuum("h_static"), *_PROBE, *_PROFILE, lost_two("u = Cp * sqrt(g * h)")],
    ),
    Exercise(
        "7.4",
        "air in a duct",
        statement="Air at {T_celsius:°C} flows in a {D:mm} duct, at a gauge pressure of {static_gauge_mH2O:mm} of "
        "water. The barometer shows {p_atm:kPa}, and air's molar mass is {molar_mass_kg_per_kmol:kg/kmol}. A "
        "Pitot-static probe on the axis, with C_p = {Cp}, gives {R:mm} on a water U-tube. At this Reynolds "
        "number the mean velocity is {mean_to_centre} of the centre velocity. Find both, and the discharge Q.",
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
        parts=[
            Part("u_centre", "m/s"),
            Part("u_mean", "m/s", follows=lambda u_centre, mean_to_centre: mean_to_centre * u_centre),
            Part("Q", "m^3/s", follows=lambda u_mean, D: u_mean * pi * D**2 / 4),
        ],
        steps=[
            Step(
                "The gas law gives the air's density, from the absolute pressure and the absolute temperature.",
                "p = p_atm + water * g * static_gauge_mH2O [Pa]",
                "T = T_celsius + 273.15 [K]",
                "rho = p * molar_mass_kg_per_kmol / (R_u * T) [kg/m³]",
            ),
            Step(
                "A few millimetres of water are many metres of air.", "h = R * (water / rho - 1) [m of air]"
            ),
            Step(
                "That is the velocity head on the axis. The mean velocity is lower.",
                "u_centre = Cp * sqrt(2 * g * h) [m/s]",
                "u_mean = mean_to_centre * u_centre [m/s]",
            ),
            Step("The discharge is the mean velocity times the duct's area.", _AREA, "Q = u_mean * A [m³/s]"),
        ],
        missteps=[
            *_PROBE,
            *_PROFILE,
            lost_two("u_centre = Cp * sqrt(g * h)"),
            Misstep(
                "gauge pressure in the gas law",
                "Density is proportional to the absolute pressure. Add the barometer's reading to the gauge's.",
                "p = water * g * static_gauge_mH2O",
            ),
            Misstep(
                "the duct's pressure left out",
                "The air in the duct is above atmospheric pressure, and so denser. Add its gauge pressure.",
                "p = p_atm",
            ),
            Misstep(
                "Celsius in the gas law",
                "The gas law counts temperature from absolute zero. Add 273.15.",
                "T = T_celsius",
            ),
            Misstep(
                "a remembered density of air",
                "1.2 kg/m³ is for a room. Work out the density at the duct's temperature and pressure.",
                "rho = 1.2",
            ),
            Misstep(
                "the reading taken as the head",
                "R is a height of water, but the head is in metres of the flowing air: h = R (ρ_w/ρ − 1).",
                "h = R",
            ),
        ],
    ),
]
