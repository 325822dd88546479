"""Manometers, Pitot tubes and rotameters. This file never reaches students."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy.integrate import trapezoid
from scipy.optimize import brentq

from autograder import Mistake, Part, Problem
from flowlib import PitotTube, Rotameter, ideal_gas_density, manometer_head

BASICS, PITOT, ROTAMETER = "00_start_here", "01_pitot_tube", "05_rotameter"
CP = (0.82, 1.0)  # down to an S-type probe's, so that a misplaced Cp shows
STATIONS = np.array([0, 0.2, 0.4, 0.55, 0.7, 0.8, 0.88, 0.94, 0.97, 0.99, 1])  # of the pipe's radius


def solve_u_tube(sg: float, R: float, dz: float, g: float, mercury: float) -> tuple[float, float]:
    head = manometer_head(R, density=1000 * sg, gauge_density=mercury)
    return head, 1000 * sg * g * (head + dz)


def solve_water(
    D: float, R: float, sg_gauge: float, Cp: float, mean_to_centre: float, g: float, pi: float
) -> tuple[float, float]:
    head = manometer_head(R, density=1000, gauge_density=1000 * sg_gauge, inverted=True)
    centre = PitotTube(cp=Cp, g=g).velocity(head)
    return centre, mean_to_centre * centre * pi * D**2 / 4


def solve_vacuum(
    sg: float, p_stagnation: float, vacuum_mHg: float, Cp: float, g: float, mercury: float
) -> float:
    return PitotTube(cp=Cp, g=g).velocity((p_stagnation + mercury * g * vacuum_mHg) / (1000 * sg * g))


def gas_velocity(rho: float, R: float, Cp: float, g: float) -> float:
    return Cp * math.sqrt(2 * g * R * (1000 - rho) / rho)


def solve_gas(
    p_gauge: float, p_atm: float, T_celsius: float, molar_mass: float, R: float, Cp: float, g: float
) -> tuple[float, float]:
    rho = ideal_gas_density(p_gauge + p_atm, T_celsius + 273.15, molar_mass=molar_mass)
    return rho, gas_velocity(rho, R, Cp, g)


def solve_traverse(r: np.ndarray, h: np.ndarray, Cp: float, g: float) -> tuple[float, float]:
    u = PitotTube(cp=Cp, g=g).velocity(h)
    Q = trapezoid(2 * math.pi * r * u, r)
    return Q, Q / (math.pi * r[-1] ** 2 * u[0])


def rotameter(
    tube_length: float,
    d_float: float,
    D_top: float,
    V_float: float,
    sg_float: float,
    sg: float,
    Cd: float,
    g: float,
) -> Rotameter:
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


def taken(known: dict[str, float]) -> list[float]:
    """What describes a rotameter, out of all that a formula with `**known` is given."""
    return [
        known[name] for name in ("tube_length", "d_float", "D_top", "V_float", "sg_float", "sg", "Cd", "g")
    ]


def solve_flow(
    tube_length: float,
    d_float: float,
    D_top: float,
    V_float: float,
    sg_float: float,
    sg: float,
    z: float,
    Cd: float,
    g: float,
) -> tuple[float, float]:
    meter = rotameter(tube_length, d_float, D_top, V_float, sg_float, sg, Cd, g)
    return meter.pressure_drop, meter.discharge(z)


def flow_from_drop(dp: float, z: float, **known: float) -> float:
    meter = rotameter(*taken(known))
    return meter.discharge(z) * math.sqrt(dp / meter.pressure_drop)


def solve_height(
    tube_length: float,
    d_float: float,
    D_top: float,
    V_float: float,
    sg_float: float,
    sg: float,
    Q: float,
    Cd: float,
    g: float,
) -> float:
    return rotameter(tube_length, d_float, D_top, V_float, sg_float, sg, Cd, g).height(Q)


@dataclass(frozen=True)
class Working:
    """The steps of a student's solution. A mistake replaces one of them."""

    coefficient: Callable[[float], float] = lambda C: C
    two: float = 2.0
    liquid: Callable[[float], float] = lambda sg: sg
    head_per_reading: Callable[[float, float], float] = lambda gauge, sg: abs(gauge / sg - 1)
    rise_in_head: float = 0.0  # how many times the taps' difference in height is added
    rise_in_pressure: float = 1.0
    mean: Callable[[float], float] = lambda mean_to_centre: mean_to_centre
    area: Callable[[float], float] = lambda D: math.pi * D**2 / 4
    suction: Callable[[float, float], float] = lambda mercury, rho: (
        mercury
    )  # density that makes it a pressure
    absolute: Callable[[float, float], float] = lambda p_gauge, p_atm: p_gauge + p_atm
    kelvin: float = 273.15
    gas: Callable[[float], float] = lambda molar_mass: molar_mass
    integral: Callable[[Any, Any], float] = lambda r, u: trapezoid(2 * math.pi * r * u, r)
    net_weight: Callable[[float, float, float], float] = lambda sg_float, sg, g: (sg_float - sg) * g
    tube_area: Callable[[float, float, float], float] = lambda d, D, up: math.pi * (d + (D - d) * up) ** 2 / 4
    passage: Callable[[float, float], float] = lambda gap, tube: gap / math.sqrt(1 - (gap / tube) ** 2)

    def speed(self, head: Any, C: float, g: float) -> Any:
        return self.coefficient(C) * (self.two * g * head) ** 0.5

    def u_tube(self, sg: float, R: float, dz: float, g: float, mercury: float) -> tuple[float, float]:
        head = R * self.head_per_reading(mercury / 1000, sg) + self.rise_in_head * dz
        return head, 1000 * self.liquid(sg) * g * (head + self.rise_in_pressure * dz)

    def pitot_water(
        self, D: float, R: float, sg_gauge: float, Cp: float, mean_to_centre: float, g: float
    ) -> tuple[float, float]:
        centre = self.speed(R * self.head_per_reading(sg_gauge, 1.0), Cp, g)
        return centre, self.mean(mean_to_centre) * centre * self.area(D)

    def pitot_vacuum(
        self, sg: float, p_stagnation: float, vacuum_mHg: float, Cp: float, g: float, mercury: float
    ) -> float:
        rho = 1000 * self.liquid(sg)
        return self.speed((p_stagnation + self.suction(mercury, rho) * g * vacuum_mHg) / (rho * g), Cp, g)

    def pitot_gas(
        self, p_gauge: float, p_atm: float, T_celsius: float, molar_mass: float, R: float, Cp: float, g: float
    ) -> tuple[float, float]:
        rho = self.absolute(p_gauge, p_atm) * self.gas(molar_mass) / (8.314 * (T_celsius + self.kelvin))
        return rho, self.speed(R * self.head_per_reading(1000, rho), Cp, g)

    def traverse(self, r: np.ndarray, h: np.ndarray, Cp: float, g: float) -> tuple[float, float]:
        u = self.speed(h, Cp, g)
        Q = self.integral(r, u)
        return Q, Q / (math.pi * r[-1] ** 2 * u[0])

    def rotameter_flow(self, z: float, **known: float) -> tuple[float, float]:
        length, d, D_top, volume, sg_float, sg, Cd, g = taken(known)
        sg, tube = self.liquid(sg), self.tube_area(d, D_top, z / length)
        dp = 1000 * self.net_weight(sg_float, sg, g) * volume / (math.pi * d**2 / 4)
        return dp, self.passage(tube - math.pi * d**2 / 4, tube) * self.speed(dp / (1000 * sg * g), Cd, g)

    def rotameter_height(self, Q: float, **known: float) -> float:
        return brentq(lambda z: self.rotameter_flow(z, **known)[1] - Q, 0, 10, xtol=1e-9)


Slips = list[tuple[str, str, Working]]


def velocity_slips(C: str, usual: float) -> Slips:
    """The ways to misplace the coefficient named `C`, or the 2, in C √(2gh)."""
    return [
        (
            f"{C} left out",
            f"√(2gh) is the ideal velocity. The instrument's calibration corrects it by the factor {C}.",
            Working(coefficient=lambda C: 1.0),
        ),
        (
            f"divided by {C}",
            f"{C} is on the wrong side. The real velocity is {C} times the ideal one, so it is the smaller of the two.",
            Working(coefficient=lambda C: 1 / C),
        ),
        (
            f"{C} under the root",
            f"{C} multiplies the velocity, not the head. It stands outside the square root, or squared inside it.",
            Working(coefficient=math.sqrt),
        ),
        (
            f"a remembered {C} for the given one",
            f"You used {C} = {usual} whatever the argument says. Use the {C} that the function is given.",
            Working(coefficient=lambda C: usual),
        ),
        (
            "the 2 lost from √(2gh)",
            "Velocity head is u²/(2g), and dynamic pressure is ρu²/2, so a factor 2 stands under the root.",
            Working(two=1.0),
        ),
    ]


PROBE = velocity_slips("Cp", 0.98)
READING: Slips = [
    (
        "manometer reading taken as head",
        "R is a height of the gauge liquid, but a head is in metres of the flowing fluid. "
        "Balance the pressures in the two limbs to convert between them.",
        Working(head_per_reading=lambda gauge, sg: 1.0),
    ),
]
MINUS_ONE: Slips = [
    (
        "the − 1 dropped from the manometer",
        "Over the height R, one limb holds the gauge liquid and the other the flowing liquid. "
        "It is the difference of the two densities that the reading measures.",
        Working(head_per_reading=lambda gauge, sg: gauge / sg),
    ),
]
SLOPING_OIL: Slips = [
    (
        "oil treated as water",
        "The factor 12.6 holds for water only. The head is in metres of oil, so it depends on sg.",
        Working(head_per_reading=lambda gauge, sg: gauge - 1),
    ),
    (
        "(S_m − 1)/S for S_m/S − 1",
        "The liquid above the mercury is oil, not water: subtract the oil's specific gravity before dividing by it.",
        Working(head_per_reading=lambda gauge, sg: (gauge - 1) / sg),
    ),
    *(
        (
            "elevation counted twice",
            "The U-tube's leads are full of oil, so R alone gives the piezometric head, heights included. "
            "dz enters only when you go from that head to the pressures.",
            Working(rise_in_head=sign),
        )
        for sign in (1.0, -1.0)
    ),
    (
        "U-tube reading taken as p1 − p2",
        "The U-tube measures the fall in p/(ρg) + z. On a slope, p1 − p2 must also hold up a column of oil dz high.",
        Working(rise_in_pressure=0.0),
    ),
    (
        "elevation given the wrong sign",
        "Tap 2 is the higher one. Even at rest its pressure is the lower, by ρ g dz, so that term adds to p1 − p2.",
        Working(rise_in_pressure=-1.0),
    ),
    (
        "water's density for the liquid's",
        "A head in metres of oil becomes a pressure through the oil's own density, 1000 sg.",
        Working(liquid=lambda sg: 1.0),
    ),
]
ON_THE_AXIS: Slips = [
    (
        "upright U-tube's formula on an inverted one",
        "You divided the difference in density by the oil's. The head is in metres of the flowing water, "
        "so divide by the water's: R (1 − sg_gauge).",
        Working(head_per_reading=lambda gauge, sg: sg / gauge - 1),
    ),
    (
        "centre velocity taken as mean",
        "The probe sits where the flow is fastest. Scale its velocity by mean_to_centre before multiplying by the area.",
        Working(mean=lambda ratio: 1.0),
    ),
    (
        "divided by the velocity ratio",
        "The mean velocity is lower than that on the axis: multiply by mean_to_centre.",
        Working(mean=lambda ratio: 1 / ratio),
    ),
    (
        "diameter taken as radius",
        "The area of a circle is πD²/4, or πr². Yours is four times too large.",
        Working(area=lambda D: math.pi * D**2),
    ),
]
VACUUM: Slips = [
    (
        "vacuum given the wrong sign",
        "A vacuum is a negative gauge pressure. Subtracting it from the stagnation pressure makes the difference larger.",
        Working(suction=lambda mercury, rho: -mercury),
    ),
    (
        "static pressure left out",
        "The velocity comes from stagnation minus static pressure. Here the static pressure is not the atmosphere's.",
        Working(suction=lambda mercury, rho: 0.0),
    ),
    (
        "vacuum taken as a head of the liquid",
        "The vacuum is in metres of mercury. Turn it into a pressure with mercury's density.",
        Working(suction=lambda mercury, rho: rho),
    ),
    (
        "vacuum taken as a U-tube reading",
        "The gauge gives a pressure, in metres of mercury. No column of oil stands against it, so no density is subtracted.",
        Working(suction=lambda mercury, rho: mercury - rho),
    ),
    (
        "oil treated as water",
        "The dynamic pressure is ρu²/2 with the density of the liquid that flows, 1000 sg.",
        Working(liquid=lambda sg: 1.0),
    ),
]
GAS_LAW: Slips = [
    (
        "gauge pressure in the gas law",
        "The gas law counts pressure from a perfect vacuum. Add the atmosphere's pressure to the gauge's.",
        Working(absolute=lambda p_gauge, p_atm: p_gauge),
    ),
    (
        "atmospheric pressure in the gas law",
        "The gas in the pipe is compressed. Its density follows from its own absolute pressure, p_atm + p_gauge.",
        Working(absolute=lambda p_gauge, p_atm: p_atm),
    ),
    (
        "Celsius in the gas law",
        "The gas law counts temperature from absolute zero. Add 273.15 to get kelvins.",
        Working(kelvin=0.0),
    ),
    (
        "gas treated as air",
        "287 J/(kg K) is the gas constant of air alone. For any gas it is 8.314 / molar_mass.",
        Working(gas=lambda molar_mass: 0.02897),
    ),
    (
        "kilomoles mixed with moles",
        "molar_mass is in kg/mol, so it goes with 8.314 J/(mol K). 8314 is per kilomole.",
        Working(gas=lambda molar_mass: molar_mass / 1000),
    ),
]
RINGS = (
    "A reading stands for a ring of area 2πr dr, so the outer ones count for more. Integrate u 2πr over r."
)
PROFILE: Slips = [
    (
        "readings averaged without their areas",
        f"A plain average suits only stations that stand for equal areas. {RINGS}",
        Working(integral=lambda r, u: math.pi * r[-1] ** 2 * u.mean()),
    ),
    (
        "averaged along the radius, not over the area",
        RINGS,
        Working(integral=lambda r, u: math.pi * r[-1] * trapezoid(u, r)),
    ),
    (
        "centre velocity taken as mean",
        f"The flow is fastest on the axis. {RINGS}",
        Working(integral=lambda r, u: math.pi * r[-1] ** 2 * u[0]),
    ),
    (
        "stations taken as evenly spaced",
        "The stations crowd towards the wall. Give the trapezoidal rule the radii themselves, not one step.",
        Working(integral=lambda r, u: trapezoid(2 * math.pi * r * u, dx=r[-1] / (len(r) - 1))),
    ),
    (
        "πr for 2πr",
        "A thin ring's area is its circumference, 2πr, times its width.",
        Working(integral=lambda r, u: trapezoid(math.pi * r * u, r)),
    ),
]
FLOAT: Slips = [
    *velocity_slips("Cd", 0.7),
    (
        "buoyancy left out",
        "The liquid carries part of the float's weight. The flow holds up only the rest, V_float (ρ_float − ρ) g.",
        Working(net_weight=lambda sg_float, sg, g: sg_float * g),
    ),
    (
        "g counted twice",
        "Some notes print g twice in this formula. It enters once, in the float's weight; "
        "the velocity is then √(2 Δp/ρ), with no g.",
        Working(two=2 * 9.81),
    ),
    (
        "g left out",
        "The pressure drop carries the float's weight, not its mass. Multiply by g, once.",
        Working(net_weight=lambda sg_float, sg, g: sg_float - sg),
    ),
    (
        "liquid treated as water",
        "The liquid's density enters twice: in the float's buoyancy, and in the velocity that the pressure drop gives.",
        Working(liquid=lambda sg: 1.0),
    ),
    (
        "approach factor left out",
        "The liquid is already moving below the float, which brings in 1/√(1 − (A_gap/A_tube)²).",
        Working(passage=lambda gap, tube: gap),
    ),
    (
        "area ratio not squared",
        "Velocity goes as 1/area and Bernoulli's equation squares it, so the root holds (A_gap/A_tube)².",
        Working(passage=lambda gap, tube: gap / math.sqrt(1 - gap / tube)),
    ),
    (
        "area, not bore, taken to grow evenly",
        "The tube is a cone, so its diameter is linear in the height. Interpolate the diameter, then square it.",
        Working(tube_area=lambda d, D, up: math.pi * (d**2 + (D**2 - d**2) * up) / 4),
    ),
]
GAP: Slips = [
    (
        "tube area for gap area",
        "The pressure drop gives the velocity in the ring between float and tube, so it goes with that ring's area.",
        Working(passage=lambda gap, tube: tube / math.sqrt(1 - (gap / tube) ** 2)),
    ),
    (
        "taper left out",
        "You used the bore at the top. The gap that matters is at the float, where the tube is narrower.",
        Working(tube_area=lambda d, D, up: math.pi * D**2 / 4),
    ),
]


def mistakes(method: Callable[..., object], slips: Slips, lesson: str | None = None) -> list[Mistake]:
    return [Mistake(name, advice, partial(method, working), lesson=lesson) for name, advice, working in slips]


TUBE = {
    "tube_length": (0.2, 0.4),
    "d_float": (0.015, 0.04),
    "taper": (1.25, 1.5),
    "D_top": lambda d_float, taper: float(f"{d_float * taper:.3g}"),
    "slenderness": (0.5, 1.0),
    "V_float": lambda d_float, slenderness: float(f"{slenderness * d_float**3:.3g}"),
    "sg_float": (2.5, 8.0),
    "sg": (0.7, 1.3),
    "Cd": (0.6, 0.85),
}

PROBLEMS = [
    Problem(
        id="u_tube",
        title="1. A U-tube on a sloping pipe",
        lesson=BASICS,
        points=4,
        given={"sg": 0.85, "R": 0.12, "dz": 0.6},
        vary={"sg": (0.65, 0.95), "R": (0.06, 0.3), "dz": (0.3, 1.2)},
        solve=solve_u_tube,
        parts=[
            Part("head", "m"),
            Part("dp", "Pa", follows=lambda head, sg, dz, g: 1000 * sg * g * (head + dz)),
        ],
        mistakes=mistakes(Working.u_tube, READING + MINUS_ONE + SLOPING_OIL),
    ),
    Problem(
        id="pitot_water",
        title="2. A Pitot tube in a water main",
        lesson=PITOT,
        points=4,
        given={"D": 0.25, "R": 0.32, "sg_gauge": 0.82, "Cp": 0.99, "mean_to_centre": 0.83},
        vary={
            "D": (0.15, 0.5),
            "R": (0.15, 0.6),
            "sg_gauge": (0.68, 0.88),
            "Cp": CP,
            "mean_to_centre": (0.78, 0.87),
        },
        solve=solve_water,
        parts=[
            Part("u_centre", "m/s"),
            Part(
                "Q",
                "m^3/s",
                follows=lambda u_centre, D, mean_to_centre, pi: mean_to_centre * u_centre * pi * D**2 / 4,
            ),
        ],
        mistakes=[
            *mistakes(Working.pitot_water, PROBE + ON_THE_AXIS),
            *mistakes(Working.pitot_water, READING + MINUS_ONE, BASICS),
        ],
    ),
    Problem(
        id="pitot_vacuum",
        title="3. A static pressure below the atmosphere's",
        lesson=PITOT,
        points=4,
        given={"sg": 0.88, "p_stagnation": 6500.0, "vacuum_mHg": 0.04, "Cp": 0.97},
        vary={
            "sg": (0.72, 0.95),
            "p_stagnation": (4000.0, 12000.0),
            "share": (0.6, 0.95),  # below 1, so that the wrong sign still gives a number to recognise
            "vacuum_mHg": lambda p_stagnation, share: round(share * p_stagnation / (13600 * 9.81), 3),
            "Cp": CP,
        },
        solve=solve_vacuum,
        parts=[Part("u", "m/s")],
        mistakes=[*mistakes(Working.pitot_vacuum, PROBE), *mistakes(Working.pitot_vacuum, VACUUM, BASICS)],
    ),
    Problem(
        id="pitot_gas",
        title="4. A Pitot tube in a gas line",
        lesson=PITOT,
        points=4,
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
            "Cp": CP,
        },
        solve=solve_gas,
        parts=[Part("rho", "kg/m^3"), Part("u", "m/s", follows=gas_velocity)],
        mistakes=[
            *mistakes(Working.pitot_gas, PROBE),
            *mistakes(Working.pitot_gas, READING + GAS_LAW, BASICS),
        ],
    ),
    Problem(
        id="traverse",
        title="5. A traverse",
        lesson=PITOT,
        points=4,
        given={
            "r": [0.0, 0.04, 0.08, 0.11, 0.14, 0.16, 0.176, 0.188, 0.194, 0.198, 0.2],
            "h": [0.32, 0.3, 0.276, 0.255, 0.227, 0.202, 0.175, 0.143, 0.118, 0.086, 0.0],
            "Cp": 0.99,
        },
        vary={
            "radius": (0.1, 0.4),
            "centre_head": (0.15, 0.6),
            "n": (4.0, 9.0),  # the profile is u/u_centre = (1 − r/radius)^(1/n)
            "r": lambda radius: radius * STATIONS,
            "h": lambda centre_head, n: (centre_head * (1 - STATIONS) ** (2 / n)).round(4),
            "Cp": CP,
        },
        solve=solve_traverse,
        tolerance=0.015,  # room for Simpson's rule, rings, or a fitted profile
        parts=[
            Part("Q", "m^3/s", weight=3),
            Part(
                "mean_to_centre",
                follows=lambda Q, r, h, Cp, g: Q / (math.pi * r[-1] ** 2 * Cp * math.sqrt(2 * g * h[0])),
            ),
        ],
        mistakes=mistakes(Working.traverse, PROBE + PROFILE),
    ),
    Problem(
        id="rotameter_flow",
        title="6. A rotameter: flow from height",
        lesson=ROTAMETER,
        points=4,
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
        vary=TUBE | {"up": (0.3, 0.9), "z": lambda tube_length, up: round(tube_length * up, 3)},
        solve=solve_flow,
        parts=[
            Part("dp", "Pa"),
            Part("Q", "m^3/s", weight=3, follows=flow_from_drop),
        ],
        mistakes=mistakes(Working.rotameter_flow, FLOAT + GAP),
    ),
    Problem(
        id="rotameter_height",
        title="7. A rotameter: height from flow",
        lesson=ROTAMETER,
        points=4,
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
        vary=TUBE
        | {
            "up": (0.3, 0.65),
            "Q": lambda up, **known: float(
                f"{rotameter(*taken(known)).discharge(up * known['tube_length']):.3g}"
            ),
        },
        solve=solve_height,
        parts=[Part("z", "m")],
        mistakes=mistakes(Working.rotameter_height, FLOAT),
    ),
]
