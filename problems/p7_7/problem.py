import math
from dataclasses import replace

from flowlib import Part, Problem, RectangularWeir, Step, VNotch
from flowlib.catalogue import RECTANGLE, V_NOTCH, coefficient, mistake, remembered


def solve(b, H, Cd, g, pi):
    notch = VNotch(90 * pi / math.pi, cd=Cd, g=g)  # a rounded pi enters through tan(pi/4)
    Q = RectangularWeir(b, cd=Cd, g=g).discharge(H)
    return Q, notch.head(Q)


PROBLEM = Problem(
    id="p7_7",
    title="P.7.7 From a rectangular notch to a V-notch",
    lesson="06_notches_and_weirs",
    given={"b": 1.0, "H": 0.4, "Cd": 0.62},
    vary={"b": (0.7, 1.8), "H": (0.25, 0.55), "Cd": (0.55, 0.70)},
    solve=solve,
    parts=[Part("Q", "m^3/s", printed=0.464), Part("H_v", "m", printed=0.631, liquid="water")],
    steps=[
        RECTANGLE,
        Step("Put in the width and the head.", "Q = k * b * H**1.5 [m³/s]"),
        V_NOTCH.where(theta="90", k="k_v"),
        Step("Solve the V-notch's law for the head.", "H_v = (Q / k_v)**(2 / 5) [m]"),
    ],
    mistakes=[
        *remembered("Cd", 0.58, 0.6, 0.61, 0.62, 0.65),
        mistake("exponent 5/2 on a rectangular weir", "Q = k * b * H**2.5"),
        mistake("exponent 3/2 on a V-notch", "H_v = (Q / k_v)**(2 / 3)"),
        mistake("an empirical shortcut instead of the given Cd", "k_v = 1.417"),
        mistake("an empirical shortcut instead of the given Cd", "k_v = 1.38"),
        replace(coefficient("Cd")[0], solve="k_v /= Cd"),  # on the V-notch alone
    ],
)
