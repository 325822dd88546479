"""The constant k in a notch's law, Q = k H^n, and the mistakes made in finding it."""

from flowlib.examples.common import coefficient, lost_two
from flowlib.exercises.exercise import Misstep, every
from flowlib.exercises.working import Step

# Clear of 0.62 and 0.6, so that a remembered value or an empirical shortcut shows.
RECTANGLE_CD = [0.58, 0.59, 0.60, 0.64, 0.65, 0.66]
V_CD = every(0.01, 0.62, 0.66)
ANGLES = [45.0, 60.0, 90.0, 90.0]

RECTANGLE = Step(
    "Summing √(2gy) over the depth of a rectangle gives Q = k b H^1.5. Find its constant.",
    "k = 2 / 3 * Cd * sqrt(2 * g) [m^0.5/s]",
)
V_NOTCH = Step(
    "A V widens as the water rises, so Q = k H^2.5. Its constant takes the tangent of half the angle.",
    "s = tan(theta / 2)",
    "k = 8 / 15 * Cd * sqrt(2 * g) * s [m^0.5/s]",
)

NO_TWO_THIRDS = (
    "2/3 left out",
    "Only the water at the crest has the full speed √(2gH). Averaged over the depth, the speed is 2/3 of that.",
)
NO_EIGHT_FIFTEENTHS = (
    "8/15 left out",
    "Adding up the strips of a V, which are narrow where the water is fast, gives the factor 8/15.",
)
TWO_THIRDS_ON_A_V = ("2/3 on a V-notch", "2/3 belongs to the rectangle. The strips of a V add up to 8/15.")
LOW_EXPONENT = (
    "exponent 3/2 on a V-notch",
    "A V gains width as well as depth and speed when the head rises, so its flow goes as H^2.5.",
)
HIGH_EXPONENT = (
    "exponent 5/2 on a rectangle",
    "A rectangle's width is fixed. Its area goes as H and its speed as √H, so its flow goes as H^1.5.",
)

RECTANGLE_MISSTEPS = [
    *coefficient("Cd", 0.62),
    lost_two(),
    Misstep(*NO_TWO_THIRDS, "k = Cd * sqrt(2 * g)"),
    Misstep(
        "8/15 on a rectangle",
        "8/15 belongs to the V-notch. The strips of a rectangle add up to 2/3.",
        "k = 8 / 15 * Cd * sqrt(2 * g)",
    ),
    Misstep(
        "Francis's formula instead of the given C_d",
        "1.84 b H^1.5 has C_d = 0.623 built in. When a notch's own C_d is given, use the full equation.",
        "k = 1.84",
    ),
]
ANGLE_MISSTEPS = [
    Misstep(
        "full angle for half",
        "θ is the angle between the two sides. Each leans θ/2 from the vertical, so the law has tan(θ/2).",
        "s = tan(theta)",
    ),
    Misstep(
        "degrees passed to tan",
        "Your tangent took the angle as radians. Set the calculator to degrees, or write `tan(radians(theta / 2))`.",
        "s = tan_of_radians(theta / 2)",
    ),
]
V_MISSTEPS = [
    *coefficient("Cd", 0.6),
    *ANGLE_MISSTEPS,
    lost_two(),
    Misstep(*NO_EIGHT_FIFTEENTHS, "k = Cd * sqrt(2 * g) * s"),
    Misstep(*TWO_THIRDS_ON_A_V, "k = 2 / 3 * Cd * sqrt(2 * g) * s"),
    Misstep(
        "the 90° shortcut instead of the given C_d",
        "1.4 H^2.5 is for a right-angled notch with C_d near 0.59. Use this notch's own angle and coefficient.",
        "k = 1.4",
    ),
]
