"""Rotameters. The height for a flow is the root of the law that gives the flow for a height."""

import numpy as np

from tests.problems.textbook import WATER, G, approach, circle, coefficient, density, each, root, speed


def cone(bottom, top, share):
    return bottom + (top - bottom) * share


def drop_and_flow(
    z,
    tube_length,
    d_float,
    D_top,
    V_float,
    sg_float,
    Cd,
    sg=1,
    D_bottom=None,
    *,
    buoyancy=1,
    gravity=G,
    float_accelerates=False,
    bore=cone,
    ring=lambda D, d: D**2 - d**2,
    through_tube=False,
    ratio=lambda gap, tube, disc: gap / tube,
    **slip,
):
    rho = density(sg, **slip)
    dp = V_float * (sg_float * WATER - buoyancy * rho) * gravity / circle(d_float, **slip)
    D = bore(D_bottom or d_float, D_top, z / tube_length)
    tube, gap = circle(D, **slip), circle(1, **slip) * ring(D, d_float)
    u = speed(dp / (G * (sg_float * WATER if float_accelerates else rho)), **slip)
    m = ratio(gap, tube, circle(d_float, **slip))
    return dp, coefficient(Cd, **slip) * approach(m, **slip) * (tube if through_tube else gap) * u


def height(Q, *, from_top=False, **data):
    z = root(lambda z: drop_and_flow(z, **data)[1], Q)
    return data["tube_length"] - z if from_top else z


def flow(z, *, from_top=False, **data):
    return drop_and_flow(data["tube_length"] - z if from_top else z, **data)[1]


PROBLEMS = {
    "rotameter_flow": drop_and_flow,
    "rotameter_height": height,
    "example_7_12": flow,
    "example_7_13": height,
}

SLIPS = {
    "a remembered Cd for the given one": each("remembered", 0.61, 0.7),
    "buoyancy left out": each("buoyancy", 0),
    "g counted twice": each("two", 2 * G),
    "g left out": each("gravity", 1),
    "liquid treated as water": each("as_water", True),
    "the float's density under the root": each("float_accelerates", True),
    "area ratio not squared": each("factor", lambda m: (1 - m) ** -0.5),
    "the float's diameter in β": each("ratio", lambda gap, tube, disc: disc / tube),
    "tube area for gap area": each("through_tube", True),
    "diameters subtracted before squaring": [
        {"ring": lambda D, d: (D - d) ** 2},
        # Working back from a flow, the areas are all found before any diameter is.
        {"ring": lambda D, d: (D - d) ** 2, "ratio": lambda gap, tube, disc: gap / (gap + disc)},
    ],
    "taper left out": each("bore", lambda bottom, top, share: top),
    "area, not bore, taken to grow evenly": each(
        "bore", lambda bottom, top, share: np.sqrt(cone(bottom**2, top**2, share))
    ),
    "height measured from the top": each("from_top", True),
}
