"""The steps and mistakes that several examples share."""

from flowlib.exercises.exercise import Misstep
from flowlib.exercises.working import Step

OIL_HEAD = Step(
    "Turn the reading into a head of the flowing oil. Over the height R one leg holds mercury and the other "
    "oil, so it is the difference of their densities that counts.",
    "rho = sg * water [kg/m³]",
    "h = R * (mercury / rho - 1) [m of oil]",
)
METER_GEOMETRY = Step(
    "Find the area of the opening, and the velocity-of-approach factor E, which credits the fluid with the "
    "speed that it already had in the pipe.",
    "A_2 = pi * d**2 / 4 [m²]",
    "beta = d / D",
    "E = 1 / sqrt(1 - beta**4)",
)
METER_FLOW = Step(
    "The head gives the ideal speed in the opening, and C_d corrects it to the real flow.",
    "Q = Cd * E * A_2 * sqrt(2 * g * h) [m³/s]",
)


def coefficient(name: str, remembered: float) -> list[Misstep]:
    """The ways to misuse `Cd` or `Cp`."""
    shown = f"C_{name[1]}"
    return [
        Misstep(
            f"{shown} left out",
            f"That is the answer for an ideal device. A real one gives {shown} times the ideal velocity or flow.",
            f"{name} = 1",
        ),
        Misstep(
            f"{shown} on the wrong side",
            f"Real = {shown} × ideal, so multiply by {shown} on the way to a flow, and divide on the way back.",
            f"{name} = 1 / {name}",
        ),
        Misstep(
            f"{shown} under the root",
            f"{shown} scales the velocity, not the head. It stands outside √(2gh), and is squared if taken inside.",
            f"{name} = sqrt({name})",
        ),
        Misstep(
            f"a remembered {shown}",
            f"Your number fits {shown} = {remembered}. A value that is given belongs to this very device: use it.",
            f"{name} = {remembered}",
        ),
    ]


def lost_two(*lines: str) -> Misstep:
    """Where g appears nowhere but under the root, halving it is the same mistake."""
    return Misstep(
        "the 2 lost from √(2gh)",
        "A velocity head is u²/2g, as kinetic energy is ½mu². So the speed that a head gives is √(2gh).",
        *(lines or ["g = g / 2"]),
    )


def radius(*lines: str) -> Misstep:
    return Misstep(
        "diameter used as radius",
        "A circle's area is πr², or πd²/4. With the diameter in πr², every area is four times too large.",
        *lines,
    )


def manometer(line: str = "h = R * ({})") -> list[Misstep]:
    """Mistakes with mercury under oil. `line` is the conversion, with a gap for the head per unit reading."""
    return [
        Misstep(
            "the − 1 dropped",
            "The other leg is not empty: oil stands in it, and offsets part of the mercury. h = R (ρ_m/ρ − 1).",
            line.format("mercury / rho"),
        ),
        Misstep(
            "the reading taken as the head",
            "R is a height of mercury, but the head is in metres of the flowing oil: h = R (ρ_m/ρ − 1).",
            line.format("1"),
        ),
        Misstep(
            "oil treated as water",
            "The factor 12.6 is for mercury under water. Here ρ is the oil's density, 1000 S kg/m³.",
            "rho = water",
        ),
        Misstep(
            "water's density subtracted",
            "You used (13.6 − 1)/S. It is oil that lies on the mercury, so the factor is (13.6 − S)/S.",
            line.format("(mercury - water) / rho"),
        ),
    ]


def vacuum(name: str) -> list[Misstep]:
    """Mistakes in `name`, the head of water that a vacuum in metres of mercury stands for."""
    return [
        Misstep(
            "vacuum given the wrong sign",
            "A vacuum is a negative gauge pressure. Subtracting it makes the difference larger, not smaller.",
            f"{name} = vacuum_mHg * mercury / water",
        ),
        Misstep(
            "vacuum left in mercury",
            "Heads can be subtracted only in one liquid. A metre of mercury is 13.6 m of water.",
            f"{name} = -vacuum_mHg",
        ),
        Misstep(
            "vacuum treated as a U-tube reading",
            "The factor 12.6 is for a U-tube with water in both legs. A pressure quoted in mercury takes 13.6.",
            f"{name} = -vacuum_mHg * (mercury / water - 1)",
        ),
        Misstep(
            "vacuum left out",
            "The head is the difference of the two pressures, and the lower one is not atmospheric.",
            f"{name} = 0",
        ),
    ]


_APPROACH = {
    "left out": (
        "approach factor left out",
        "The fluid is already moving in the pipe, which 1/√(1 − β⁴) allows for. Only a flow coefficient K "
        "has that factor built in, and you were given C_d.",
    ),
    "squared": (
        "β² for β⁴",
        "Velocity goes as 1/d², and Bernoulli's equation squares it again. So β = d/D enters to the fourth power.",
    ),
    "outside": (
        "1 − β⁴ outside the root",
        "Bernoulli's equation gives u₂² (1 − β⁴) = 2gh, so the root is taken of 1 − β⁴ too.",
    ),
    "plus": (
        "1 + β⁴ for 1 − β⁴",
        "The head pays for the gain in kinetic energy, u₂² − u₁². That difference is where the minus comes from.",
    ),
}


def meter() -> list[Misstep]:
    """Mistakes in `METER_GEOMETRY`."""
    return [
        Misstep(*_APPROACH["left out"], "E = 1"),
        Misstep(*_APPROACH["squared"], "E = 1 / sqrt(1 - beta**2)"),
        Misstep(*_APPROACH["outside"], "E = 1 / (1 - beta**4)"),
        Misstep(*_APPROACH["plus"], "E = 1 / sqrt(1 + beta**4)"),
        Misstep(
            "K taken for C_d",
            "K = C_d/√(1 − β⁴) holds the approach factor already. Put in the place of C_d, it counts it twice.",
            "E = 1 / (1 - beta**4)",
        ),
        Misstep(
            "area ratio taken as β",
            "β is the ratio of the diameters. The ratio of the areas is β², and is squared only once more.",
            "beta = (d / D)**2",
        ),
        Misstep(
            "pipe area for the opening's",
            "√(2gh/(1 − β⁴)) is the speed in the narrow section, so it multiplies that section's area.",
            "A_2 = pi * D**2 / 4",
        ),
        radius("A_2 = pi * d**2"),
    ]


def sizing(gain: str) -> list[Misstep]:
    """Mistakes in finding a bore from u_2² = u_1² + `gain`."""
    return [
        Misstep(
            "approach factor left out, or no iteration",
            "Taking the pipe's velocity as zero, or 1 − β⁴ as 1, gives only a first guess. Repeat with the β "
            "that you found, or keep u₁² in Bernoulli's equation and solve in one go.",
            f"u_2 = sqrt({gain})",
        ),
        Misstep(*_APPROACH["squared"], f"u_2 = (u_1 + sqrt(u_1**2 + 4 * {gain})) / 2"),
        Misstep(*_APPROACH["outside"], f"u_2 = (sqrt({gain}) + sqrt({gain} + 4 * u_1**2)) / 2"),
        Misstep(*_APPROACH["plus"], f"u_2 = sqrt({gain} - u_1**2)"),
        Misstep(
            "area ratio taken as β",
            "u₁/u₂ is the ratio of the areas. The ratio of the diameters is its square root.",
            "d = D * u_1 / u_2",
        ),
        Misstep(
            "radius given for the diameter",
            "√(A/π) is the radius of the opening. Its diameter is √(4A/π).",
            "d = sqrt(Q / (pi * u_2))",
        ),
        radius("u_1 = Q / (pi * D**2)"),
        lost_two(f"u_2 = sqrt(u_1**2 + {gain} / 2)"),
    ]
