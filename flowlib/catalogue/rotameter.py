"""Steps for the rotameter."""

from flowlib.catalogue.wording import coefficient, mistake
from flowlib.questions.steps import Step

FLOAT_BALANCE = Step(
    "The float hangs still, so the pressure drop across it carries its weight less its buoyancy. That drop is "
    "the same at every height, and gives liquid that starts from rest the speed u.",
    "A_f = pi * d_float**2 / 4 [m²]",
    "dp = g * V_float * (sg_float * water - rho) / A_f [Pa]",
    "u = Cd * sqrt(2 * dp / rho) [m/s]",
    mistakes=[
        *coefficient("Cd"),
        mistake("the 2 lost from √(2gh)", "u /= sqrt(2)"),
        mistake("buoyancy left out", "dp = g * V_float * sg_float * water / A_f"),
        mistake("g counted twice", "u *= sqrt(9.81)"),
        mistake("g left out", "dp /= g"),
    ],
)
GAP_FLOW = Step(
    "The liquid passes through the ring between the float and the tube. That ring is an orifice, with a "
    "velocity-of-approach factor E like any other.",
    "D = D_bottom + (D_top - D_bottom) * (z / tube_length) [m]",
    "A_tube = pi * D**2 / 4 [m²]",
    "A_gap = A_tube - A_f [m²]",
    "E = 1 / sqrt(1 - (A_gap / A_tube)**2)",
    "Q = E * A_gap * u [m³/s]",
    mistakes=[
        mistake("approach factor left out", "E = 1"),
        mistake("area ratio not squared", "E = 1 / sqrt(1 - A_gap / A_tube)"),
        mistake("tube area for gap area", "Q = E * A_tube * u"),
        mistake("taper left out", "D = D_top"),
    ],
)
