"""Steps to the constant k in a notch's law, Q = k H^n."""

from flowlib.catalogue.wording import coefficient, mistake
from flowlib.questions.steps import Step

_ANY_NOTCH = [*coefficient("Cd"), mistake("the 2 lost from √(2gh)", "g /= 2")]

RECTANGLE = Step(
    "Summing √(2gy) over the depth of a rectangle gives Q = k b H^1.5. Find its constant.",
    "k = 2 / 3 * Cd * sqrt(2 * g) [m^0.5/s]",
    mistakes=[
        *_ANY_NOTCH,
        mistake("2/3 left out", "k = Cd * sqrt(2 * g)"),
        mistake("an empirical shortcut instead of the given Cd", "k = 1.84"),
    ],
)
V_NOTCH = Step(
    "A V widens as the water rises, so Q = k H^2.5. Its constant takes the tangent of half the angle.",
    "s = tan(radians(theta / 2))",
    "k = 8 / 15 * Cd * sqrt(2 * g) * s [m^0.5/s]",
    mistakes=[
        *_ANY_NOTCH,
        mistake("full angle for half", "s = tan(radians(theta))"),
        mistake("degrees passed to tan", "s = tan(theta / 2)"),
        mistake("8/15 left out", "k = Cd * sqrt(2 * g) * s"),
        mistake("2/3 for 8/15", "k = 2 / 3 * Cd * sqrt(2 * g) * s"),
        mistake("an empirical shortcut instead of the given Cd", "k = 1.4"),
    ],
)
