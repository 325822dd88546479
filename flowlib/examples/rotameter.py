"""Examples 7.12 and 7.13: the rotameter."""

from flowlib.catalogue import FLOAT_BALANCE, GAP_FLOW, mistake, remembered
from flowlib.examples.common import every, example, nearest, rounded
from flowlib.physics.rotameter import Rotameter
from flowlib.questions.formulas import apply
from flowlib.questions.problem import Part
from flowlib.questions.steps import Mistake, Step

LESSON = "05_rotameter"

_METER = (
    "A rotameter's tube is {tube_length:mm} long, and widens evenly from {D_bottom:mm} at the bottom to "
    "{D_top:mm} at the top. Its float is {d_float:mm} across, with a volume of {V_float:cm³}, a specific "
    "gravity of {sg_float} and $C_d$ = {Cd}. "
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
_BALANCE = FLOAT_BALANCE.where(rho="water")
_MISTAKES = [*remembered("Cd", 0.61), mistake("the float's density under the root", "u /= sqrt(sg_float)")]
_TWICE, _PLUS = "approach factor outside the root, or K taken for Cd", "1 + β⁴ for 1 − β⁴"


def _solve(
    tube_length: float,
    D_bottom: float,
    D_top: float,
    d_float: float,
    sg_float: float,
    V_float: float,
    Cd: float,
    g: float,
    z: float = 0,
    Q: float = 0,
) -> float:
    """Whichever of the height and the flow is not given."""
    meter = Rotameter(
        tube_length=tube_length,
        bottom_diameter=D_bottom,
        top_diameter=D_top,
        float_diameter=d_float,
        float_volume=V_float,
        float_density=1000 * sg_float,
        cd=Cd,
        g=g,
    )
    return meter.discharge(z) if z else meter.height(Q)


def _substitutions(factor: str) -> list[str]:
    """Four rounds of correcting the gap's area. `factor` has a gap for the ratio of the areas."""
    names = ["A_0", "A_1", "A_2", "A_3", "A_gap"]
    return [
        f"{new} = A_0 * {factor.format(f'({old} / ({old} + A_f))')} [m²]"
        for old, new in zip(names, names[1:], strict=False)
    ]


EXAMPLES = [
    example(
        "7.12",
        "a rotameter's flow from its height",
        statement=_METER + "Find the discharge Q of water that holds the float {z:mm} above the bottom.",
        given={**_TUBE, "V_float": 6e-6, "z": 0.15, "Cd": 0.7},
        vary=_VARY,
        solve=_solve,
        parts=[Part("Q", "m^3/s")],
        steps=[_BALANCE, GAP_FLOW],
        mistakes=[
            *_MISTAKES,
            mistake(_TWICE, "E *= E"),
            mistake(_PLUS, "E = 1 / sqrt(1 + (A_gap / A_tube)**2)"),
            mistake("diameters subtracted before squaring", "A_gap = pi * (D - d_float)**2 / 4"),
            mistake("height measured from the top", "z = tube_length - z"),
            mistake("diameter taken as radius", "A_f *= 4; A_tube *= 4"),
            Mistake(
                "the float's diameter in β",
                "The opening is the ring, not the float. The ratio that belongs under the root is the gap's area to the tube's.",
                "E = 1 / sqrt(1 - (d_float / D)**4)",
            ),
        ],
    ),
    example(
        "7.13",
        "a rotameter's height from its flow",
        statement=_METER + "Find the height z of the float above the bottom when water flows at {Q:L/min}.",
        given={**_TUBE, "V_float": 6.6e-6, "Q": 1e-4, "Cd": 0.72},
        vary={**_VARY, "Q": lambda **known: rounded(60_000 * apply(_solve, known)) / 60_000},
        solve=_solve,
        parts=[Part("z", "m")],
        steps=[
            _BALANCE,
            Step(
                "The approach factor depends on the gap, which is unknown. Take it as 1 for a first guess.",
                "A_0 = Q / u [m²]",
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
        mistakes=[
            *_MISTAKES,
            mistake("area ratio not squared", ";".join(_substitutions("sqrt(1 - {})"))),
            mistake(_TWICE, ";".join(_substitutions("(1 - {}**2)"))),
            mistake(_PLUS, ";".join(_substitutions("sqrt(1 + {}**2)"))),
            mistake("approach factor left out", "A_1 = A_0; A_gap = A_0"),
            mistake("diameters subtracted before squaring", "D = d_float + sqrt(4 * A_gap / pi)"),
            mistake("area, not bore, taken to grow evenly", "z *= (D + D_bottom) / (D_top + D_bottom)"),
            mistake("height measured from the top", "z = tube_length * (D_top - D) / (D_top - D_bottom)"),
            mistake("diameter taken as radius", "A_f *= 4; D /= 2"),
        ],
    ),
]
