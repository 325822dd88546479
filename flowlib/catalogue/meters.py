"""Steps for the Pitot tube, and for meters in a pipe."""

from flowlib.catalogue.wording import coefficient, mistake
from flowlib.questions.steps import Step

_TWO, _TWICE = "the 2 lost from √(2gh)", "approach factor outside the root, or K taken for Cd"

PITOT = Step(
    "The fluid comes to rest at the probe's nose, so this head is its velocity head.",
    "u = Cp * sqrt(2 * g * h) [m/s]",
    mistakes=[*coefficient("Cp"), mistake(_TWO, "u /= sqrt(2)")],
)
PIPE_FLOW = Step(
    "The discharge is the mean velocity times the pipe's area.",
    "u_mean = mean_to_centre * u [m/s]",
    "A = pi * D**2 / 4 [m²]",
    "Q = u_mean * A [m³/s]",
    mistakes=[
        mistake("centre velocity taken as mean", "mean_to_centre = 1"),
        mistake("divided by the velocity ratio", "mean_to_centre = 1 / mean_to_centre"),
        mistake("diameter taken as radius", "A = pi * D**2"),
    ],
)
METER_GEOMETRY = Step(
    "Find the area of the opening, and the velocity-of-approach factor E, which credits the fluid with the "
    "speed that it already had in the pipe.",
    "A_2 = pi * d**2 / 4 [m²]",
    "beta = d / D",
    "E = 1 / sqrt(1 - beta**4)",
    mistakes=[
        mistake("approach factor left out", "E = 1"),
        mistake("β² for β⁴", "E = 1 / sqrt(1 - beta**2)"),
        mistake(_TWICE, "E = 1 / (1 - beta**4)"),
        mistake("1 + β⁴ for 1 − β⁴", "E = 1 / sqrt(1 + beta**4)"),
        mistake("area ratio taken as diameter ratio", "E = 1 / sqrt(1 - beta**8)"),
        mistake("pipe area for throat area", "A_2 = pi * D**2 / 4"),
        mistake("diameter taken as radius", "A_2 = pi * d**2"),
    ],
)
METER_FLOW = Step(
    "The head gives the ideal speed in the opening, and C_d corrects it to the real flow.",
    "Q = Cd * E * A_2 * sqrt(2 * g * h) [m³/s]",
    mistakes=[*coefficient("Cd"), mistake(_TWO, "Q /= sqrt(2)")],
)
METER_HEAD = Step(
    "Solve the meter's equation, Q = C_d E A_2 √(2gh), for the head.",
    "h = 1 / (2 * g) * (Q / (Cd * E * A_2))**2 [m]",
    mistakes=[*coefficient("Cd"), mistake(_TWO, "h *= 2")],
)
THROAT_SPEED = Step(
    "Find the speed that the head would give in the opening, if the fluid started from rest.",
    "u_h = Cd * sqrt(2 * g * h) [m/s]",
    mistakes=[*coefficient("Cd"), mistake(_TWO, "u_h /= sqrt(2)")],
)
SIZING = Step(
    "The unknown bore is in both the area and β. But β²u_2 = u_1, so squaring the meter's equation gives the "
    "speed in the opening with no trial and error. Then find the opening that carries the flow at that speed.",
    "u_1 = 4 * Q / (pi * D**2) [m/s]",
    "u_2 = sqrt(u_1**2 + u_h**2) [m/s]",
    "d = sqrt(4 * Q / (pi * u_2)) [m]",
    mistakes=[
        mistake("approach factor left out", "u_2 = u_h"),
        mistake("β² for β⁴", "u_2 = (u_1 + sqrt(u_1**2 + 4 * u_h**2)) / 2"),
        mistake(_TWICE, "u_2 = (u_h + sqrt(u_h**2 + 4 * u_1**2)) / 2"),
        mistake("1 + β⁴ for 1 − β⁴", "u_2 = sqrt(u_h**2 - u_1**2)"),
        mistake("area ratio taken as diameter ratio", "u_2 = sqrt((u_h**2 + sqrt(u_h**4 + 4 * u_1**4)) / 2)"),
        mistake("diameter taken as radius", "u_1 /= 4; d /= 2"),
        mistake("radius given for the diameter", "d /= 2"),
    ],
)
SUDDEN_EXPANSION = Step(
    "A jet that is m times as fast as the pipe's flow loses the square of the difference when it expands suddenly.",
    "K_loss = (m - 1)**2",
    mistakes=[
        mistake("the reading taken for the loss", "K_loss = m**2 - 1"),
        mistake("the jet's whole velocity head lost", "K_loss = m**2"),
        mistake("velocity difference not squared", "K_loss = m - 1"),
    ],
)
PATH = Step(
    "The sound crosses the pipe on a slant.",
    "L = D / sin(radians(angle_deg)) [m]",
    mistakes=[mistake("diameter taken as path length", "L = D")],
)
BEAM = Step(
    "Sound senses only the share of the velocity that lies along its beam.",
    "share = cos(radians(angle_deg))",
    mistakes=[
        mistake("cos θ left out", "share = 1"),
        mistake("multiplied by cos θ", "share = 1 / cos(radians(angle_deg))"),
        mistake("sin θ for cos θ", "share = sin(radians(angle_deg))"),
    ],
)
