"""Examples 7.12 and 7.13: the rotameter."""

from flowlib.examples.common import coefficient, lost_two, radius
from flowlib.exercises.exercise import Exercise, Misstep, every, nearest, rounded
from flowlib.exercises.working import Step
from flowlib.physics.rotameter import Rotameter
from flowlib.questions.formulas import apply
from flowlib.questions.problem import Part

_METER = (
    "A rotameter's tube is {tube_length:mm} long, and widens evenly from {D_bottom:mm} at the bottom to "
    "{D_top:mm} at the top. Its float is {d_float:mm} across, with a volume of {V_float:cm³}, a specific "
    "gravity of {sg_float} and C_d = {Cd}. "
)
_TUBE = {"tube_length": 0.3, "D_bottom": 0.02, "D_top": 0.025, "d_float": 0.02, "sg_float": 4.8}
_VARY = {
    "tube_length": every(0.05, 0.2, 0.4),
    "D_bottom": every(0.001, 0.015, 0.03),
    "D_top": lambda D_bottom, rng: nearest(0.001, D_bottom * (1.25 + 0.2 * rng.random())),
    "d_float": lambda D_bottom: D_bottom,
    "sg_float": [2.5, 2.7, 3.9, 4.5, 4.8, 7.9, 8.5],
    "V_float": lambda d_float, rng: rounded(d_float**3 * (0.6 + 0.5 * rng.random())),
    "Cd": every(0.01, 0.62, 0.80),
    "z": lambda tube_length, rng: nearest(0.005, tube_length * (0.4 + 0.45 * rng.random())),
}
_BALANCE = Step(
    "The float hangs still, so the pressure drop across it carries its weight less its buoyancy. That drop is "
    "the same at every height, and would bring still water to the speed u.",
    "A_f = pi * d_float**2 / 4 [m²]",
    "dp = g * V_float * (sg_float - 1) * water / A_f [Pa]",
    "u = sqrt(2 * dp / water) [m/s]",
)
_MISSTEPS = [
    *coefficient("Cd", 0.61),
    lost_two("u = sqrt(dp / water)"),
    Misstep(
        "g counted twice",
        "g turns the float's mass into a weight, and appears nowhere else: √(2 Δp/ρ) has no g of its own.",
        "u = sqrt(2 * g * dp / water)",
    ),
    Misstep(
        "g left out",
        "V_f (ρ_f − ρ) is a mass. The pressure drop carries its weight, so multiply by g.",
        "dp = V_float * (sg_float - 1) * water / A_f",
    ),
    Misstep(
        "buoyancy left out",
        "The water carries part of the float's weight even at rest. The flow supports only g V_f (ρ_f − ρ).",
        "dp = g * V_float * sg_float * water / A_f",
    ),
    Misstep(
        "the float's density under the root",
        "It is the water that speeds up in the gap, so Δp is divided by the water's density.",
        "u = sqrt(2 * dp / (sg_float * water))",
    ),
]
_APPROACH = [
    (
        "area ratio not squared",
        "Bernoulli's equation squares the velocities, and so the ratio of the gap's area to the tube's.",
        "sqrt(1 - {})",
    ),
    (
        "approach factor outside the root",
        "1 − (A_gap/A_tube)² divides the square of the speed, so the root is taken of it too.",
        "(1 - {}**2)",
    ),
    (
        "a plus in the approach factor",
        "The pressure drop pays for the gain in kinetic energy, a difference: 1 − (A_gap/A_tube)².",
        "sqrt(1 + {}**2)",
    ),
]


def _meter(
    tube_length: float,
    D_bottom: float,
    D_top: float,
    d_float: float,
    sg_float: float,
    V_float: float,
    Cd: float,
    g: float,
) -> Rotameter:
    return Rotameter(
        tube_length=tube_length,
        bottom_diameter=D_bottom,
        top_diameter=D_top,
        float_diameter=d_float,
        float_volume=V_float,
        float_density=1000 * sg_float,
        cd=Cd,
        g=g,
    )


def _discharge(
    tube_length: float,
    D_bottom: float,
    D_top: float,
    d_float: float,
    sg_float: float,
    V_float: float,
    Cd: float,
    g: float,
    z: float,
) -> float:
    return _meter(tube_length, D_bottom, D_top, d_float, sg_float, V_float, Cd, g).discharge(z)


def _height(
    tube_length: float,
    D_bottom: float,
    D_top: float,
    d_float: float,
    sg_float: float,
    V_float: float,
    Cd: float,
    g: float,
    Q: float,
) -> float:
    return _meter(tube_length, D_bottom, D_top, d_float, sg_float, V_float, Cd, g).height(Q)


def _substitutions(factor: str) -> list[str]:
    """Four rounds of correcting the gap's area. `factor` has a gap for the ratio of the areas."""
    names = ["A_0", "A_1", "A_2", "A_3", "A_gap"]
    return [
        f"{new} = A_0 * {factor.format(f'({old} / ({old} + A_f))')} [m²]"
        for old, new in zip(names, names[1:], strict=False)
    ]


EXERCISES = [
    Exercise(
        "7.12",
        "a rotameter's flow from its height",
        statement=_METER + "Find the discharge Q of water that holds the float {z:mm} above the bottom.",
        given={**_TUBE, "V_float": 6e-6, "z": 0.15, "Cd": 0.7},
        vary=_VARY,
        solve=_discharge,
        parts=[Part("Q", "m^3/s")],
        steps=[
            _BALANCE,
            Step(
                "Find the bore at the float, and the area of the ring through which the water passes.",
                "D = D_bottom + (D_top - D_bottom) * (z / tube_length) [m]",
                "A_tube = pi * D**2 / 4 [m²]",
                "A_gap = A_tube - A_f [m²]",
            ),
            Step(
                "The ring is an orifice, with a velocity-of-approach factor E like any other.",
                "E = 1 / sqrt(1 - (A_gap / A_tube)**2)",
                "Q = Cd * E * A_gap * u [m³/s]",
            ),
        ],
        missteps=[
            *_MISSTEPS,
            *(Misstep(*words, f"E = 1 / {form.format('(A_gap / A_tube)')}") for *words, form in _APPROACH),
            Misstep(
                "approach factor left out",
                "The water is already moving below the float. Divide by √(1 − (A_gap/A_tube)²).",
                "E = 1",
            ),
            Misstep(
                "the float's diameter in β",
                "The opening is the ring, not the float. The ratio that belongs under the root is A_gap/A_tube.",
                "E = 1 / sqrt(1 - (d_float / D)**4)",
            ),
            Misstep(
                "tube area for the gap's",
                "The fast water is in the ring around the float, so its speed multiplies the ring's area.",
                "Q = Cd * E * A_tube * u",
            ),
            Misstep(
                "diameters subtracted before squaring",
                "A ring's area is the difference of two circles, π (D² − d²)/4, and not π (D − d)²/4.",
                "A_gap = pi * (D - d_float)**2 / 4",
            ),
            Misstep(
                "the bore at the top used",
                "The gap is beside the float. Interpolate the bore to the float's height.",
                "D = D_top",
            ),
            Misstep(
                "height measured from the top",
                "The tube is narrowest at the bottom, and the height is counted from there.",
                "z = tube_length - z",
            ),
            radius("A_f = pi * d_float**2", "A_tube = pi * D**2"),
        ],
    ),
    Exercise(
        "7.13",
        "a rotameter's height from its flow",
        statement=_METER + "Find the height z of the float above the bottom when water flows at {Q:L/min}.",
        given={**_TUBE, "V_float": 6.6e-6, "Q": 1e-4, "Cd": 0.72},
        vary={**_VARY, "Q": lambda **known: rounded(60_000 * apply(_discharge, known)) / 60_000},
        solve=_height,
        parts=[Part("z", "m")],
        steps=[
            _BALANCE,
            Step(
                "The approach factor depends on the gap, which is unknown. Take it as 1 for a first guess.",
                "A_0 = Q / (Cd * u) [m²]",
            ),
            Step(
                "Work out the factor from each guess to get the next, until the area settles.",
                *_substitutions("sqrt(1 - {}**2)"),
            ),
            Step(
                "Find the bore that leaves this gap, and the height at which the tube has that bore.",
                "D = sqrt(4 * (A_gap + A_f) / pi) [m]",
                "z = tube_length * ((D - D_bottom) / (D_top - D_bottom)) [m]",
            ),
        ],
        missteps=[
            *_MISSTEPS,
            *(Misstep(name, advice, *_substitutions(form)) for name, advice, form in _APPROACH),
            Misstep(
                "approach factor left out, or no iteration",
                "With the factor taken as 1 the gap is only a first guess. Use it to find the factor, and repeat.",
                "A_1 = A_0",
                "A_gap = A_0",
            ),
            Misstep(
                "diameters subtracted before squaring",
                "A ring's area is π (D² − d²)/4. Add the float's area to the gap's, and then take the root.",
                "D = d_float + sqrt(4 * A_gap / pi)",
            ),
            Misstep(
                "area taken to grow evenly with height",
                "In a cone it is the diameter that grows evenly. Interpolate in D, not in the area.",
                "z = tube_length * (D**2 - D_bottom**2) / (D_top**2 - D_bottom**2)",
            ),
            Misstep(
                "height measured from the top",
                "The tube is narrowest at the bottom, and the height is counted from there.",
                "z = tube_length * (D_top - D) / (D_top - D_bottom)",
            ),
            radius("A_f = pi * d_float**2", "D = sqrt((A_gap + A_f) / pi)"),
        ],
    ),
]
