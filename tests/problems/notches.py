"""Notches and weirs. Heads come from a root finder, and drain times from quadrature."""

from functools import partial

import numpy as np
from scipy.integrate import quad

from tests.problems.textbook import coefficient, each, root, speed


def rectangle(H, b, Cd, *, strips=2 / 3, exponent=1.5, francis=None, **slip):
    return (francis or strips * coefficient(Cd, **slip) * speed(1, **slip)) * b * H**exponent


def vee(
    H, Cd, theta=90, *, half=0.5, radians=np.radians, v_strips=8 / 15, v_exponent=2.5, thomson=None, **slip
):
    tangent = np.tan(radians(half * theta))
    return (thomson or v_strips * coefficient(Cd, **slip) * speed(1, **slip) * tangent) * H**v_exponent


def head_for(law, Q, *, inverted=True, **_):
    return root(law, Q) if inverted else (Q / law(1)) ** np.log2(law(2) / law(1))


def below(depth, H, *, crest=lambda depth, H: depth - H, **_):
    return crest(depth, H)


def weir_flow(b, H, Cd, *, per_metre=1, per_cubic_metre=1, **slip):
    return rectangle(H * per_metre, b, Cd, **slip) * per_cubic_metre


def weir_height(b, Q, depth, Cd, **slip):
    return below(depth, head_for(partial(rectangle, b=b, Cd=Cd, **slip), Q, **slip), **slip)


def weir_width(Q, Cd, *, shape=lambda b: (b / 2, b), seconds=1, report=1, **slip):
    """`shape` gives the head and the width that go into the law."""
    return report * root(lambda b: rectangle(*shape(b), Cd, **slip), Q * seconds)


def rectangle_then_vee(b, H, Cd, *, second=None, **slip):
    Q = rectangle(H, b, Cd, **slip)
    return Q, head_for(partial(vee, Cd=Cd, **slip | (second or {})), Q)


def similarity(H1, Q2, Cd, *, scaling=0.4, **slip):
    Q1 = vee(H1, Cd, **slip)
    return Q1, H1 * (Q2 / Q1) ** scaling


def calibration(volume, time, H, theta, *, timed=True, report=1, power=1, **slip):
    Q = volume / time if timed else volume
    return (Q / vee(H, 1, theta, **slip)) ** (report / power)


def vee_in_channel(channel_width, Q, depth, Cd, theta, **slip):
    H = head_for(partial(vee, Cd=Cd, theta=theta, **slip), Q)
    return H, below(depth, H, **slip)


def trapezium(
    b_top, b_bottom, notch_height, H, Cd, *, ends=1, full=False, over_head=False, wide=False, **slip
):
    H = notch_height if full else H
    theta = 2 * np.degrees(np.arctan((b_top - b_bottom) / 2 / (H if over_head else notch_height)))
    return rectangle(H, b_top if wide else b_bottom, Cd, **slip) + ends * vee(H, Cd, theta, **slip)


def integrated(Q, H1, H2):
    return quad(lambda H: 1 / Q(H), H2, H1)[0]


def drain(law, area, H1, H2, *, per_area=integrated, times=1, **slip):
    return times * area * per_area(partial(law, **slip), H1, H2)


PROBLEMS = {
    "p7_6": weir_height,
    "p7_7": rectangle_then_vee,
    "p7_8": similarity,
    "p7_9": lambda length, width, **data: drain(vee, length * width, **data),
    "example_7_14": weir_flow,
    "example_7_15": weir_width,
    "example_7_16": calibration,
    "example_7_17": vee_in_channel,
    "example_7_18": trapezium,
    "example_7_19": partial(drain, rectangle),
    "example_7_20": partial(drain, vee),
}

SLIPS = {
    "a remembered Cd for the given one": each("remembered", 0.58, 0.6, 0.61, 0.62, 0.65),
    "Cd left out": [{"power": 0}, {"second": {"power": 0}}],  # on every notch, or on the second alone
    "2/3 left out": each("strips", 1),
    "8/15 for 2/3": each("strips", 8 / 15),
    "8/15 left out": each("v_strips", 1),
    "2/3 for 8/15": each("v_strips", 2 / 3),
    "exponent 5/2 on a rectangular weir": each("exponent", 2.5),
    "the depth left out of the area": each("exponent", 0.5),
    "exponent 3/2 on a V-notch": [{"scaling": 2 / 3}, {"v_exponent": 1.5, "scaling": 2 / 3}],
    "exponent not inverted": [{"inverted": False, "scaling": 2.5}],
    "ratio upside down": each("scaling", -0.4),
    "an empirical shortcut instead of the given Cd": [
        {"francis": 1.84},
        {"francis": 1.86, "ends": 0},  # Cipolletti's, for a trapezium
        *each("thomson", 1.38, 1.4, 1.417),
    ],
    "degrees passed to tan": each("radians", float),
    "full angle for half, and degrees passed to tan": [{"half": 1, "radians": float}],
    "head reported as crest height": each("crest", lambda depth, H: H),
    "head added to the depth": each("crest", lambda depth, H: depth + H),
    "head left in centimetres, or litres written as cubic metres": [
        *each("per_metre", 100),
        *each("per_cubic_metre", 1000),
    ],
    "flow left per minute": each("seconds", 60),
    "the head given for the width": each("report", 0.5),
    "the half not raised to the power": each("shape", lambda b: (b, b / 2)),
    "head taken as twice the width": each("shape", lambda b: (2 * b, b)),
    "the width counted only in the head": each("shape", lambda b: (b / 2, 1)),
    "ideal over real": each("report", -1),
    "volume taken as the discharge": each("timed", False),
    "the ends counted twice": each("ends", 2),
    "the ends left out": each("ends", 0),
    "slope taken over the head": each("over_head", True),
    "top width for the rectangle": each("wide", True),
    "the notch's height taken as the head": each("full", True),
    "drain time at the mean head": each("per_area", lambda Q, H1, H2: (H1 - H2) / Q((H1 + H2) / 2)),
    "drain time at the starting head": each("per_area", lambda Q, H1, H2: (H1 - H2) / Q(H1)),
    "first and last flows averaged": each("per_area", lambda Q, H1, H2: (H1 - H2) * 2 / (Q(H1) + Q(H2))),
    "limits of the integral swapped": each("per_area", lambda Q, H1, H2: integrated(Q, H2, H1)),
    "an orifice's formula used": each("per_area", lambda Q, H1, H2: 2 * (H1**0.5 - H2**0.5) / Q(1)),
    "2/3 left out of the integral": each("times", 3 / 2),
    "2 left out of the integral": each("times", 1 / 2),
}
