"""Orifices, nozzles and their losses. This file never reaches students."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from scipy.optimize import brentq

from autograder import Mistake, Part, Problem
from flowlib import (
    CorrelatedMeter,
    GasNozzle,
    OrificePlate,
    TankOrifice,
    cd_from_flow_coefficient,
    critical_pressure_ratio,
    loss_coefficient,
    manometer_head,
)

BASICS, ORIFICE = "00_start_here", "03_orifice_meter"
NOZZLE, LOSSES = "04_nozzles_and_tank_orifices", "12_choosing_a_meter"
FOOT, ATMOSPHERE = 0.3048, 101325.0
RELATION = 0.01248  # A_o √(2 g head) over √R, in SI, as problem 1 states it
BETA = (0.35, 0.75)
CD = (0.58, 0.68)
AREA_RATIO = (2.0, 8.0)


def solve_gauge_fluid(d: float, R: float, g: float, specific_weight: float, K: float) -> tuple[float, float]:
    head_per_reading = (RELATION / (math.pi * d**2 / 4)) ** 2 / (2 * g)
    return K * RELATION * math.sqrt(R), specific_weight * (head_per_reading + 1)


def solve_us(D: float, d: float, Q: float, K: float, g: float, pi: float) -> float:
    # A rounded pi scales the area, and the area only ever multiplies the coefficient.
    return OrificePlate(D, d, cd=cd_from_flow_coefficient(K, d / D) * pi / math.pi, g=g).head(Q) / FOOT


def solve_air(
    D: float,
    d: float,
    T_kelvin: float,
    p_abs: float,
    gas_constant: float,
    R: float,
    rho_gauge: float,
    Cd: float,
    g: float,
) -> float:
    head = manometer_head(R, density=p_abs / (gas_constant * T_kelvin), gauge_density=rho_gauge)
    return OrificePlate(D, d, cd=Cd, g=g).discharge(head)


def solve_loss(area_ratio: float, Cc: float = 1.0, Cv: float = 1.0, half_angle_deg: float = 90.0) -> float:
    return loss_coefficient(area_ratio**-0.5, cc=Cc, cv=Cv, diffuser_half_angle_deg=half_angle_deg)


def solve_iteration(D: float, d: float, rho: float, mu: float, dp: float) -> tuple[float, float]:
    meter = CorrelatedMeter("course_orifice", D, d, density=rho, viscosity=mu)
    Q = meter.mass_flow(dp) / rho
    return meter.cd_at(Q), Q


def solve_bore(D: float, m_dot: float, rho: float, dp: float, Cd: float) -> float:
    return OrificePlate.sized_for(D, m_dot / rho, dp / (rho * 9.81), cd=Cd).throat_diameter


def solve_tube(d: float, H: float, p_gauge: float, sg: float, Cd: float, g: float) -> tuple[float, float]:
    head = H + p_gauge / (1000 * sg * g)
    return head, TankOrifice(d, cd=Cd, g=g).discharge(head)


def solve_choked(
    d: float, p_gauge: float, p_atm: float, T_celsius: float, molar_mass: float, kappa: float, Cd: float
) -> tuple[float, float]:
    nozzle, p0 = GasNozzle(d, cd=Cd, kappa=kappa, molar_mass=molar_mass), p_gauge + p_atm
    return p0 * critical_pressure_ratio(kappa), nozzle.mass_flow(p0, T_celsius + 273.15, back_pressure=p_atm)


def flow_from_throat(
    p_throat: float, d: float, T_celsius: float, molar_mass: float, kappa: float, Cd: float
) -> float:
    nozzle = GasNozzle(d, cd=Cd, kappa=kappa, molar_mass=molar_mass)
    return nozzle.choked_flow(p_throat / critical_pressure_ratio(kappa), T_celsius + 273.15)


def corner_taps(beta: float, reynolds: float) -> float:
    return 0.5959 + 0.0312 * beta**2.1 - 0.184 * beta**8 + 91.71 * beta**2.5 / reynolds**0.75


def flow_from_cd(Cd: float, D: float, d: float, rho: float, dp: float) -> float:
    return Cd * math.pi * d**2 / 4 * math.sqrt(2 * dp / rho / (1 - (d / D) ** 4))


def from_ideal_flow(D: float, d: float, rho: float, mu: float, dp: float) -> tuple[float, float]:
    ideal = flow_from_cd(1.0, D, d, rho, dp)
    Cd = corner_taps(d / D, 4 * rho * ideal / (math.pi * D * mu))
    return Cd, Cd * ideal


def isentropic_flux(ratio: float, kappa: float) -> float:
    """Mass flux over √(p0 ρ0), where the pressure has fallen to `ratio` times p0."""
    return math.sqrt(2 * kappa / (kappa - 1) * (ratio ** (2 / kappa) - ratio ** (1 + 1 / kappa)))


@dataclass(frozen=True)
class Working:
    """The steps of a student's solution. A mistake replaces one of them."""

    coefficient: Callable[[float], float] = lambda C: C
    approach: Callable[[float], float] = lambda beta: 1 / math.sqrt(1 - beta**4)
    after_K: Callable[[float], float] = lambda beta: 1.0
    area: Callable[[float, float], float] = lambda D, d: math.pi * d**2 / 4
    two: float = 2.0
    head_per_reading: Callable[[float, float], float] = lambda rho_gauge, rho: rho_gauge / rho - 1
    absolute: Callable[[float, float], float] = lambda p_gauge, p_atm: p_gauge + p_atm
    kelvin: float = 273.15
    liquid: Callable[[float], float] = lambda rho: rho
    correlation: Callable[[float, float], float] = corner_taps
    reynolds: Callable[[float, float, float], float] = lambda pipe_reynolds, beta, rho: pipe_reynolds
    surface: Callable[[float], float] = lambda p_gauge: p_gauge
    gas: Callable[[float, float], tuple[float, float]] = lambda molar_mass, kappa: (molar_mass, kappa)
    throat_ratio: Callable[[float, float], float] = lambda critical, outside: critical
    flux: Callable[[float, float, float], float] = lambda ratio, outside, kappa: isentropic_flux(ratio, kappa)

    def flow(self, D: float, d: float, energy: float, C: float) -> float:
        """`energy` is g times the head, or Δp/ρ. There is no approach factor yet."""
        return self.coefficient(C) * self.area(D, d) * math.sqrt(self.two * energy)

    def gauge_fluid(
        self, D: float, d: float, R: float, g: float, specific_weight: float, K: float
    ) -> tuple[float, float]:
        Q = self.coefficient(K) * self.after_K(d / D) * RELATION * math.sqrt(R)
        return Q, specific_weight * ((RELATION / self.area(D, d)) ** 2 / (self.two * g) + 1)

    def us(self, D: float, d: float, Q: float, K: float, g: float) -> float:
        return (Q / (self.flow(D, d, g, K) * self.after_K(d / D))) ** 2 / FOOT

    def air(
        self,
        D: float,
        d: float,
        T_kelvin: float,
        p_abs: float,
        gas_constant: float,
        R: float,
        rho_gauge: float,
        Cd: float,
        g: float,
    ) -> float:
        rho = self.absolute(p_abs - ATMOSPHERE, ATMOSPHERE) / (
            gas_constant * (T_kelvin - 273.15 + self.kelvin)
        )
        return self.flow(D, d, g * R * self.head_per_reading(rho_gauge, rho), Cd) * self.approach(d / D)

    def iteration(self, D: float, d: float, rho: float, mu: float, dp: float) -> tuple[float, float]:
        Cd = 0.61
        for _ in range(25):
            Q = self.flow(D, d, dp / rho, Cd) * self.approach(d / D)
            Cd = self.correlation(d / D, self.reynolds(4 * rho * Q / (math.pi * D * mu), d / D, rho))
        return Cd, Q

    def bore(self, D: float, m_dot: float, rho: float, dp: float, Cd: float) -> float:
        rho = self.liquid(rho)
        return brentq(
            lambda d: rho * self.flow(D, d, dp / rho, Cd) * self.approach(d / D) - m_dot,
            0,
            0.9999 * D,
            xtol=1e-10,
        )

    def tube(self, d: float, H: float, p_gauge: float, sg: float, Cd: float, g: float) -> tuple[float, float]:
        head = H + self.surface(p_gauge) / (self.liquid(1000 * sg) * g)
        return head, self.flow(d, d, g * head, Cd)

    def choked(
        self,
        d: float,
        p_gauge: float,
        p_atm: float,
        T_celsius: float,
        molar_mass: float,
        kappa: float,
        Cd: float,
    ) -> tuple[float, float]:
        p0, (molar_mass, kappa) = self.absolute(p_gauge, p_atm), self.gas(molar_mass, kappa)
        rho0 = p0 * molar_mass / (8.314 * (T_celsius + self.kelvin))
        ratio = self.throat_ratio((2 / (kappa + 1)) ** (kappa / (kappa - 1)), p_atm / p0)
        flux = math.sqrt(p0 * rho0) * self.flux(ratio, p_atm / p0, kappa)
        return ratio * p0, self.coefficient(Cd) * self.area(d, d) * flux


Slips = list[tuple[str, str, Working]]


def misplaced(C: str, *remembered: float) -> Slips:
    """The ways to go wrong with the coefficient named `C`."""
    return [
        (
            f"{C} left out",
            f"That is the ideal opening. Contraction and friction make the real flow smaller, by the factor {C}.",
            Working(coefficient=lambda C: 1.0),
        ),
        (
            f"divided by {C}",
            f"{C} is on the wrong side. The real flow is {C} times the ideal one, so it is the smaller of the two.",
            Working(coefficient=lambda C: 1 / C),
        ),
        (
            f"{C} under the root",
            f"{C} multiplies the flow, not the head. It stands outside the square root, or squared inside it.",
            Working(coefficient=math.sqrt),
        ),
        *(
            (
                f"a remembered {C} for the given one",
                f"You used {C} = {value} whatever the argument says. Use the {C} that the function is given.",
                Working(coefficient=partial(lambda value, C: value, value)),
            )
            for value in remembered
        ),
    ]


RADIUS: Slips = [
    (
        "diameter taken as radius",
        "The area of a circle is πd²/4, or πr². Yours is four times too large.",
        Working(area=lambda D, d: math.pi * d**2),
    ),
]
TWO: Slips = [
    (
        "the 2 lost from √(2gh)",
        "Velocity head is u²/(2g), and dynamic pressure is ρu²/2, so a factor 2 stands under the root.",
        Working(two=1.0),
    ),
]
PIPE_AREA: Slips = [
    (
        "pipe area for throat area",
        "An orifice's coefficient goes with the area of the hole, not that of the pipe.",
        Working(area=lambda D, d: math.pi * D**2 / 4),
    ),
]
K_AS_CD: Slips = [
    (
        "K taken for Cd",
        "K is Cd/√(1 − β⁴): it already holds the approach factor, and you applied that factor again.",
        Working(after_K=lambda beta: 1 / math.sqrt(1 - beta**4)),
    ),
]
APPROACH: Slips = [
    (
        "approach factor left out",
        "The fluid is already moving in the pipe, which brings in 1/√(1 − β⁴). "
        "A flow coefficient K includes that factor, but Cd does not.",
        Working(approach=lambda beta: 1.0),
    ),
    (
        "β² for β⁴",
        "Velocity goes as 1/d² and Bernoulli's equation squares it, so the approach factor holds β⁴: "
        "the square of the area ratio.",
        Working(approach=lambda beta: 1 / math.sqrt(1 - beta**2)),
    ),
    (
        "approach factor outside the root, or K taken for Cd",
        "Your result has 1 − β⁴ where its square root belongs. Either it slipped out of the root, or you "
        "worked out K, which already holds the approach factor, and then applied the factor again.",
        Working(approach=lambda beta: 1 / (1 - beta**4)),
    ),
    (
        "1 + β⁴ for 1 − β⁴",
        "The head pays for the difference of the two velocity heads, so the pipe's is subtracted.",
        Working(approach=lambda beta: 1 / math.sqrt(1 + beta**4)),
    ),
    (
        "area ratio taken as diameter ratio",
        "β is the ratio of the diameters, d/D. You raised the ratio of the areas to the fourth power.",
        Working(approach=lambda beta: 1 / math.sqrt(1 - beta**8)),
    ),
]
GAS_LAW: Slips = [
    (
        "gauge pressure in the gas law",
        "A gas's density, and every pressure ratio, count pressure from a perfect vacuum. Use the absolute pressure.",
        Working(absolute=lambda p_gauge, p_atm: p_gauge),
    ),
    (
        "Celsius in the gas law",
        "The gas law counts temperature from absolute zero. Use kelvins.",
        Working(kelvin=0.0),
    ),
]
AIR: Slips = [
    (
        "atmosphere added twice",
        "p_abs is already absolute: the atmosphere's pressure is in it.",
        Working(absolute=lambda p_gauge, p_atm: p_gauge + 2 * p_atm),
    ),
    (
        "atmospheric pressure in the gas law",
        "The air in the pipe is compressed. Its density follows from its own absolute pressure, p_abs.",
        Working(absolute=lambda p_gauge, p_atm: p_atm),
    ),
    (
        "manometer reading taken as head",
        "R is a height of the gauge liquid, but the meter's equation needs metres of air: hundreds of times as many.",
        Working(head_per_reading=lambda rho_gauge, rho: 1.0),
    ),
    (
        "gauge liquid treated as water",
        "The pressure difference is set by the liquid in the U-tube. Use rho_gauge.",
        Working(head_per_reading=lambda rho_gauge, rho: 1000 / rho - 1),
    ),
    (
        "mass flow given for discharge",
        "Your number is in kg/s. Divide by the upstream density to get the volume that flows each second.",
        Working(head_per_reading=lambda rho_gauge, rho: (rho_gauge - rho) * rho),
    ),
]
REYNOLDS: Slips = [
    (
        "throat Reynolds number for the pipe's",
        "This correlation takes the pipe's Reynolds number, 4ρQ/(πDμ). That of the hole is larger, by 1/β.",
        Working(reynolds=lambda pipe_reynolds, beta, rho: pipe_reynolds / beta),
    ),
    (
        "dynamic viscosity taken as kinematic",
        "mu is in Pa s, so the Reynolds number is ρuD/μ. Yours has lost the density.",
        Working(reynolds=lambda pipe_reynolds, beta, rho: pipe_reynolds / rho),
    ),
    (
        "Reynolds term left out",
        "Without its last term the correlation holds only at a very high Reynolds number. "
        "In this oil that term adds several percent.",
        Working(correlation=lambda beta, reynolds: corner_taps(beta, math.inf)),
    ),
]
OIL: Slips = [
    (
        "oil treated as water",
        "A pressure becomes a head, or a velocity, through the density of the liquid that flows. Use the oil's.",
        Working(liquid=lambda rho: 1000.0),
    ),
]
CLOSED_TANK: Slips = [
    (
        "gas pressure left out",
        "Torricelli's √(2gH) is for an open tank. "
        "Here the gas pushes on the surface too, and adds p_gauge/(ρg) to the head.",
        Working(surface=lambda p_gauge: 0.0),
    ),
    (
        "absolute pressure for gauge",
        "The atmosphere presses back on the jet, so only the excess over it drives the flow. Use p_gauge as it is.",
        Working(surface=lambda p_gauge: p_gauge + ATMOSPHERE),
    ),
]
CHOKING: Slips = [
    (
        "choking overlooked",
        "The throat's pressure cannot fall below the critical ratio times p0. Once the gas there moves at the speed "
        "of sound, a lower pressure outside makes no difference.",
        Working(throat_ratio=lambda critical, outside: outside),
    ),
    (
        "gas treated as incompressible",
        "√(2ρ Δp) holds while the density hardly changes. "
        "Here the gas expands greatly, and chokes: use the isentropic formula.",
        Working(flux=lambda ratio, outside, kappa: math.sqrt(2 * (1 - outside))),
    ),
    (
        "vessel's state taken for the throat's",
        "You multiplied the vessel's density by its speed of sound. "
        "The gas at the throat has expanded and cooled, so both are lower.",
        Working(flux=lambda ratio, outside, kappa: math.sqrt(kappa)),
    ),
    (
        "a remembered κ for the given one",
        "κ = 1.4, and the ratio 0.528 that follows from it, are for air. Use the kappa that the function is given.",
        Working(gas=lambda molar_mass, kappa: (molar_mass, 1.4)),
    ),
    (
        "gas treated as air",
        "287 J/(kg K) is the gas constant of air alone. For any gas it is 8.314 / molar_mass.",
        Working(gas=lambda molar_mass, kappa: (0.02897, kappa)),
    ),
]


def mistakes(method: Callable[..., object], slips: Slips, lesson: str | None = None) -> list[Mistake]:
    return [Mistake(name, advice, partial(method, working), lesson=lesson) for name, advice, working in slips]


def loss_mistakes() -> list[Mistake]:
    """Those that all three meters share. The defaults stand in for the givens that a problem lacks."""

    def wrong(change: Callable[[float, float, float], float]) -> Callable[..., float]:
        def solve(area_ratio: float, Cc: float = 1.0, Cv: float = 1.0, half_angle_deg: float = 90.0) -> float:
            m = area_ratio / Cc
            return change(m, (1 / Cv**2 - 1) * m**2, min(2.6 * math.sin(math.radians(half_angle_deg)), 1))

        return solve

    return [
        Mistake(
            "loss on the jet's velocity head",
            "Your coefficient multiplies the jet's velocity head. The problem asks for the one that multiplies the "
            "pipe's, which is larger by the square of the ratio of the two velocities.",
            wrong(lambda m, inlet, share: (inlet + share * (m - 1) ** 2) / m**2),
        ),
        Mistake(
            "the reading taken for the loss",
            "u_jet² − u² is the fall in pressure on the way in, and some of it comes back. "
            "A sudden expansion loses the square of the difference, (u_jet − u)².",
            wrong(lambda m, inlet, share: inlet + share * (m**2 - 1)),
        ),
        Mistake(
            "the jet's whole velocity head lost",
            "That is the loss into a still tank. In a pipe the water keeps moving, so the loss goes as (u_jet − u)².",
            wrong(lambda m, inlet, share: inlet + share * m**2),
        ),
        Mistake(
            "velocity difference not squared",
            "A head goes as a velocity squared: the loss is (u_jet − u)²/(2g).",
            wrong(lambda m, inlet, share: inlet + share * (m - 1)),
        ),
        Mistake(
            "area ratio taken as diameter ratio",
            "The ratio given is of the areas, so by continuity it is that of the velocities too. "
            "Do not square it first.",
            lambda area_ratio, Cc=1.0, Cv=1.0, half_angle_deg=90.0: solve_loss(
                area_ratio**2, Cc, Cv, half_angle_deg
            ),
        ),
    ]


def cone_loss(area_ratio: float, inlet: float, sine: float) -> float:
    return inlet * area_ratio**2 + 2.6 * sine * (area_ratio - 1) ** 2


def sine(degrees: float) -> float:
    return math.sin(math.radians(degrees))


PROBLEMS = [
    Problem(
        id="orifice_gauge_fluid",
        title="1. An unlabelled gauge fluid",
        lesson=ORIFICE,
        points=4,
        given={"D": 0.05, "d": 0.03163, "R": 0.4, "g": 9.8, "specific_weight": 9800.0, "nu": 1e-6, "K": 0.66},
        vary={
            "d": (0.032, 0.06),  # from mercury down to a fluid twice as heavy as water
            "beta": (0.45, 0.75),
            "D": lambda d, beta: round(d / beta, 3),
            "R": (0.15, 0.6),
            "K": lambda beta: round(0.607 / math.sqrt(1 - beta**4), 3),
        },
        solve=solve_gauge_fluid,
        parts=[Part("Q", "m^3/s", printed=0.00521), Part("gauge_weight", "N/m^3", printed=135959.82)],
        mistakes=[
            *mistakes(Working.gauge_fluid, misplaced("K", 0.61) + K_AS_CD + PIPE_AREA + RADIUS + TWO),
            Mistake(
                "the − 1 dropped from the manometer",
                "Water fills the other limb and presses back, so head/R is gauge_weight/specific_weight − 1. "
                "Add that 1 back.",
                lambda d, R, g, specific_weight, K: (
                    K * RELATION * math.sqrt(R),
                    solve_gauge_fluid(d, R, g, specific_weight, K)[1] - specific_weight,
                ),
                lesson=BASICS,
            ),
            Mistake(
                "approach factor read into the relation",
                "The stated relation is for A_o √(2 g head) alone. "
                "The approach factor is in K, and plays no part in the gauge fluid.",
                lambda D, d, R, g, specific_weight, K: Working(two=2 / (1 - (d / D) ** 4)).gauge_fluid(
                    D, d, R, g, specific_weight, K
                ),
            ),
            Mistake(
                "relation taken for the real discharge",
                "0.01248 √R is A_o √(2 g head) itself, with no K in it. "
                "K enters the discharge, but not the gauge fluid.",
                lambda D, d, R, g, specific_weight, K: Working(
                    two=2 * K**2, coefficient=lambda K: 1.0
                ).gauge_fluid(D, d, R, g, specific_weight, K),
            ),
            Mistake(
                "density given for specific weight",
                "Specific weight is weight per unit volume, ρg, in N/m³. You gave the density.",
                lambda d, R, g, specific_weight, K: solve_gauge_fluid(d, R, g, specific_weight / g, K),
                lesson=BASICS,
            ),
            Mistake(
                "specific gravity given for specific weight",
                "You found how many times heavier than water the fluid is. Multiply by water's specific weight.",
                lambda d, R, g, K: solve_gauge_fluid(d, R, g, 1.0, K),
                lesson=BASICS,
            ),
        ],
    ),
    Problem(
        id="orifice_K_us",
        title="2. An orifice in US units",
        lesson=ORIFICE,
        points=3,
        given={"D": 0.3048, "d": 0.2032, "Q": 0.14158423296, "K": 0.68},
        vary={
            "D": [0.1524, 0.2032, 0.254, 0.3048, 0.4064],
            "beta": (0.45, 0.75),
            "d": lambda D, beta: D * beta,
            "u_hole": (2.0, 4.5),
            "Q": lambda d, u_hole: u_hole * math.pi * d**2 / 4,
            "K": lambda beta: round(0.607 / math.sqrt(1 - beta**4), 3),
        },
        solve=solve_us,
        parts=[Part("R", "ft", printed=6.8)],
        erratum="The source prints a deflection of 6.8 ft, which is 1.3% low. Its own data give 6.89 ft.",
        mistakes=[
            *mistakes(Working.us, misplaced("K", 0.61) + K_AS_CD + PIPE_AREA + RADIUS + TWO),
            Mistake(
                "answer in m with no unit",
                "Your number is right in metres, but this one is read as feet. "
                'Divide by 0.3048, or write the unit, as in "1.25 m".',
                lambda D, d, Q, K, g: Working().us(D, d, Q, K, g) * FOOT,
                credit=0.75,
            ),
            Mistake(
                "answer in inches with no unit",
                "Your number is right in inches, but it is read as feet. "
                'Divide by 12, or write the unit, as in "15 in".',
                lambda D, d, Q, K, g: Working().us(D, d, Q, K, g) * 12,
            ),
            Mistake(
                "g in ft/s² with lengths in metres",
                "The arguments arrive in SI. "
                "Convert all of them to feet before using 32.2, or keep to SI and convert the result.",
                lambda D, d, Q, K, g: Working().us(D, d, Q, K, g) * FOOT**2,
            ),
            Mistake(
                "air gauge taken for a mercury one",
                "Above the water there is only air, whose weight is negligible, so the "
                "deflection is the head itself.",
                lambda D, d, Q, K, g: Working().us(D, d, Q, K, g) / 12.6,
                lesson=BASICS,
            ),
        ],
    ),
    Problem(
        id="orifice_air",
        title="3. Metering air",
        lesson=ORIFICE,
        points=4,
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
            "beta": BETA,
            "d": lambda D, beta: D * beta,
            "T_kelvin": (295.0, 340.0),
            "p_abs": (115000.0, 180000.0),
            "R": (0.08, 0.26),
            "rho_gauge": (780.0, 900.0),
            "Cd": CD,
        },
        solve=solve_air,
        parts=[Part("Q", "m^3/s")],
        mistakes=[
            *mistakes(Working.air, misplaced("Cd", 0.61) + APPROACH + PIPE_AREA + RADIUS + TWO),
            *mistakes(Working.air, GAS_LAW + AIR, BASICS),
        ],
    ),
    Problem(
        id="orifice_iteration",
        title="4. When Cd depends on the flow",
        lesson=ORIFICE,
        points=4,
        given={"D": 0.08, "d": 0.056, "rho": 850.0, "mu": 0.009, "dp": 12000.0},
        vary={
            # A wide hole, just inside the correlation's limits, is where its Reynolds term matters.
            "D": (0.06, 0.15),
            "beta": (0.64, 0.745),
            "d": lambda D, beta: D * beta,
            "rho": (800.0, 920.0),
            "dp": (5000.0, 30000.0),
            "reynolds": (10500.0, 13500.0),
            "mu": lambda D, d, rho, dp, reynolds: float(
                f"{4 * rho * flow_from_cd(0.63, D, d, rho, dp) / (math.pi * D * reynolds):.3g}"
            ),
        },
        solve=solve_iteration,
        parts=[Part("Cd"), Part("Q", "m^3/s", follows=flow_from_cd)],
        mistakes=[
            Mistake(
                "no iteration",
                "0.61 is only the first guess. "
                "Find Re from the discharge that it gives, a new Cd from Re, and repeat until Cd settles.",
                partial(Working.iteration, Working(correlation=lambda beta, reynolds: 0.61)),
                credit=0.25,
            ),
            Mistake(
                "Reynolds number from the ideal flow",
                "You found Re from the discharge with no Cd in it, which is far too high. "
                "Put Cd in, and repeat until it settles.",
                from_ideal_flow,
            ),
            *mistakes(Working.iteration, REYNOLDS + APPROACH + PIPE_AREA + RADIUS + TWO),
        ],
    ),
    Problem(
        id="orifice_bore",
        title="5. Sizing a plate",
        lesson=ORIFICE,
        points=4,
        given={"D": 0.15, "m_dot": 32.0, "rho": 810.0, "dp": 25000.0, "Cd": 0.605},
        vary={
            "D": (0.08, 0.3),
            "beta": (0.4, 0.73),
            "rho": (700.0, 900.0),
            "dp": [10000.0, 16000.0, 25000.0, 40000.0, 50000.0],
            "Cd": CD,
            "m_dot": lambda D, beta, rho, dp, Cd: float(
                f"{rho * flow_from_cd(Cd, D, beta * D, rho, dp):.3g}"
            ),
        },
        solve=solve_bore,
        parts=[Part("d", "m")],
        mistakes=[
            *mistakes(Working.bore, misplaced("Cd", 0.61) + APPROACH + RADIUS + TWO + OIL),
            Mistake(
                "radius given for the diameter",
                "You found the hole's radius. The problem asks for its diameter.",
                lambda D, m_dot, rho, dp, Cd: solve_bore(D, m_dot, rho, dp, Cd) / 2,
            ),
            Mistake(
                "β given for the diameter",
                "You found the ratio d/D. Multiply it by the pipe's diameter.",
                lambda D, m_dot, rho, dp, Cd: solve_bore(D, m_dot, rho, dp, Cd) / D,
            ),
            Mistake(
                "pressure taken as head",
                "dp is in pascals. The head is dp/(ρg), so the velocity is √(2 dp/ρ), with no g.",
                lambda D, m_dot, rho, dp, Cd: solve_bore(D, m_dot, rho, dp * rho * 9.81, Cd),
                lesson=BASICS,
            ),
        ],
    ),
    Problem(
        id="short_tube",
        title="6. A short tube on a closed tank",
        lesson=NOZZLE,
        points=3,
        given={"d": 0.04, "H": 1.8, "p_gauge": 15000.0, "sg": 0.86, "Cd": 0.82},
        vary={
            "d": (0.02, 0.08),
            "H": (0.8, 3.0),
            "p_gauge": (8000.0, 25000.0),
            "sg": (0.72, 0.92),
            "Cd": (0.76, 0.85),
        },
        solve=solve_tube,
        parts=[
            Part("head", "m"),
            Part(
                "Q",
                "m^3/s",
                weight=2,
                follows=lambda head, d, Cd, g: TankOrifice(d, cd=Cd, g=g).discharge(head),
            ),
        ],
        mistakes=mistakes(Working.tube, misplaced("Cd", 0.61, 0.82) + RADIUS + TWO + OIL + CLOSED_TANK),
    ),
    Problem(
        id="choked_nozzle",
        title="7. A choked nozzle",
        lesson=NOZZLE,
        points=4,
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
        solve=solve_choked,
        parts=[Part("p_throat", "Pa"), Part("m_dot", "kg/s", weight=3, follows=flow_from_throat)],
        mistakes=[
            *mistakes(Working.choked, misplaced("Cd") + RADIUS + CHOKING),
            *mistakes(Working.choked, GAS_LAW, BASICS),
        ],
    ),
    Problem(
        id="nozzle_loss",
        title="8. The loss of a nozzle",
        lesson=LOSSES,
        points=2,
        given={"area_ratio": 4.0},
        vary={"area_ratio": AREA_RATIO},
        solve=solve_loss,
        parts=[Part("K_loss")],
        mistakes=loss_mistakes(),
    ),
    Problem(
        id="orifice_loss",
        title="9. The loss of an orifice",
        lesson=LOSSES,
        points=2,
        given={"area_ratio": 4.0, "Cc": 0.6},
        vary={"area_ratio": AREA_RATIO, "Cc": (0.6, 0.7)},
        solve=solve_loss,
        parts=[Part("K_loss")],
        mistakes=[
            *loss_mistakes(),
            Mistake(
                "contraction left out",
                "The jet goes on narrowing after the plate. "
                "It expands from the vena contracta, whose area is Cc times the hole's.",
                lambda area_ratio: solve_loss(area_ratio),
            ),
            Mistake(
                "multiplied by Cc",
                "The vena contracta is smaller than the hole, so the jet is faster there: u_jet/u is area_ratio/Cc.",
                lambda area_ratio, Cc: (area_ratio * Cc - 1) ** 2,
            ),
        ],
    ),
    Problem(
        id="venturi_loss",
        title="10. The loss of a Venturi",
        lesson=LOSSES,
        points=3,
        given={"area_ratio": 4.0, "Cv": 0.98, "half_angle_deg": 5.0},
        vary={"area_ratio": AREA_RATIO, "Cv": (0.93, 0.99), "half_angle_deg": (3.5, 10.0)},
        solve=solve_loss,
        parts=[Part("K_loss")],
        mistakes=[
            *loss_mistakes(),
            Mistake(
                "inlet friction left out",
                "You have the diffuser's loss alone. "
                "Add that of the inlet, (1/Cv² − 1) velocity heads of the throat.",
                lambda area_ratio, half_angle_deg: cone_loss(area_ratio, 0, sine(half_angle_deg)),
            ),
            Mistake(
                "inlet friction on the pipe's velocity head",
                "1/Cv² − 1 multiplies the throat's velocity head, which is area_ratio² times the pipe's.",
                lambda area_ratio, Cv, half_angle_deg: cone_loss(
                    area_ratio, (1 / Cv**2 - 1) / area_ratio**2, sine(half_angle_deg)
                ),
            ),
            Mistake(
                "Cv not squared",
                "Cv is a ratio of velocities, and heads go as their squares: the inlet loses "
                "1/Cv² − 1 velocity heads.",
                lambda area_ratio, Cv, half_angle_deg: cone_loss(
                    area_ratio, 1 / Cv - 1, sine(half_angle_deg)
                ),
            ),
            Mistake(
                "diffuser taken as a sudden expansion",
                "The cone is what makes a Venturi cheap to run. "
                "It loses only 2.6 sin α times as much as a sudden expansion.",
                lambda area_ratio, Cv: solve_loss(area_ratio, Cv=Cv),
            ),
            Mistake(
                "full angle for half",
                "The model takes the angle between the wall and the axis, and that is the one given. "
                "Do not double it.",
                lambda area_ratio, Cv, half_angle_deg: cone_loss(
                    area_ratio, 1 / Cv**2 - 1, sine(2 * half_angle_deg)
                ),
            ),
            Mistake(
                "half angle halved again",
                "The angle given is already that between the wall and the axis. Use it as it is.",
                lambda area_ratio, Cv, half_angle_deg: cone_loss(
                    area_ratio, 1 / Cv**2 - 1, sine(half_angle_deg / 2)
                ),
            ),
            Mistake(
                "degrees passed to sin",
                "Python's sin takes radians. Convert with math.radians first.",
                lambda area_ratio, Cv, half_angle_deg: cone_loss(
                    area_ratio, 1 / Cv**2 - 1, math.sin(half_angle_deg)
                ),
            ),
        ],
    ),
]
