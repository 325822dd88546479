import math

from flowlib import Mistake, Part, Problem, Step, VNotch, drain_time
from flowlib.catalogue import V_NOTCH, mistake, remembered


def solve(length, width, H1, H2, Cd, g, pi):
    notch = VNotch(90 * pi / math.pi, cd=Cd, g=g)  # a rounded pi enters through tan(pi/4)
    return drain_time(notch, length * width, H1, H2)


PROBLEM = Problem(
    id="p7_9",
    title="P.7.9 Draining over a V-notch",
    lesson="07_draining_tanks",
    given={"length": 3.0, "width": 1.5, "H1": 0.3, "H2": 0.075, "Cd": 0.62},
    vary={
        "width": (1.5, 3.0),
        "H1": (0.2, 0.45),
        "H2": (0.05, 0.11),
        "Cd": (0.55, 0.70),
        # Long enough to give in whole seconds, and alike enough for one time span to integrate them all.
        "time": (210.0, 290.0),
        "length": lambda time, width, H1, H2, Cd: time / solve(1.0, width, H1, H2, Cd, 9.81, math.pi),
    },
    solve=solve,
    parts=[Part("T", "s", printed=87)],
    steps=[
        V_NOTCH.where(theta="90"),
        Step(
            "What leaves comes from the falling surface: −A dH = k H^2.5 dt. Separate the variables, and "
            "integrate between the two heads.",
            "A = length * width [m²]",
            "T = 2 * A / (3 * k) * (1 / H2**1.5 - 1 / H1**1.5) [s]",
        ),
    ],
    mistakes=[
        *remembered("Cd", 0.58, 0.6, 0.61, 0.62, 0.65),
        mistake("an empirical shortcut instead of the given Cd", "k = 1.417"),
        mistake("an empirical shortcut instead of the given Cd", "k = 1.38"),
        mistake("exponent 3/2 on a V-notch", "T = 2 * A / k * (1 / sqrt(H2) - 1 / sqrt(H1))"),
        mistake("drain time at the mean head", "T = A * (H1 - H2) / (k * ((H1 + H2) / 2)**2.5)"),
        mistake("drain time at the starting head", "T = A * (H1 - H2) / (k * H1**2.5)"),
        mistake("2/3 left out of the integral", "T *= 3 / 2"),
        mistake("limits of the integral swapped", "T *= -1"),
        Mistake(
            "full angle for half, and degrees passed to tan",
            "Your time is negative because tan(90) is −2. Take half the angle, and convert it with `math.radians`.",
            "s = tan(90)",
        ),
    ],
)
