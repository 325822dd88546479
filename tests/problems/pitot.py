"""Pitot tubes, at a point and along a radius."""

import numpy as np
from scipy.integrate import trapezoid

from tests.problems.textbook import (
    MERCURY,
    WATER,
    G,
    circle,
    coefficient,
    density,
    each,
    gas_constant_of,
    gas_state,
    head_over_vacuum,
    manometer,
    speed,
)


def probe(Cp, head, **slip):
    return coefficient(Cp, **slip) * speed(head, **slip)


def pipe(centre, D, mean_to_centre, *, profile=1, **slip):
    """The velocity on the axis, the mean velocity and the discharge."""
    mean = centre * mean_to_centre**profile
    return centre, mean, mean * circle(D, **slip)


def in_oil(sg, R, Cp, **slip):
    head = manometer(R, MERCURY, density(sg, **slip), **slip)
    return head, probe(Cp, head, **slip)


def water_then_oil(D, mean_to_centre, R, sg_oil, Cp, *, gauge=WATER, **slip):
    heads = R, manometer(R, gauge, density(sg_oil), **slip)
    return [pipe(probe(Cp, head, **slip), D, mean_to_centre, **slip)[2] for head in heads]


def inverted_gauge(D, R, sg_gauge, Cp, mean_to_centre, **slip):
    head = manometer(R, density(sg_gauge), WATER, **slip)
    return pipe(probe(Cp, head, **slip), D, mean_to_centre, **slip)[::2]


def under_vacuum(sg, p_stagnation, vacuum_mHg, Cp, **slip):
    return probe(Cp, head_over_vacuum(p_stagnation, vacuum_mHg, density(sg, **slip), **slip), **slip)


def main_under_vacuum(D, mean_to_centre, **data):
    return pipe(under_vacuum(1, **data), D, mean_to_centre, **data)[2]


def in_gas(p_gauge, p_atm, T_celsius, molar_mass, R, Cp, *, rho=None, **slip):
    p, T = gas_state(p_gauge, p_atm, T_celsius, **slip)
    rho = rho or p / (gas_constant_of(molar_mass, **slip) * T)
    return rho, probe(Cp, manometer(R, WATER, rho, **slip), **slip)


def air_duct(D, mean_to_centre, static_gauge_mH2O, molar_mass_kg_per_kmol, **data):
    _, centre = in_gas(
        static_gauge_mH2O * WATER * G,
        molar_mass=molar_mass_kg_per_kmol / 1000,
        **{"universal": 8.31446} | data,
    )
    return pipe(centre, D, mean_to_centre, **data)


def over_rings(u, r):
    return trapezoid(2 * np.pi * r * u, r) / (np.pi * r[-1] ** 2)


def traverse(r, h, Cp, *, average=over_rings, **slip):
    u = probe(Cp, h, **slip)
    mean = average(u, r)
    return mean * np.pi * r[-1] ** 2, mean / u[0]


PROBLEMS = {
    "example_7_1": in_oil,
    "example_7_2": water_then_oil,
    "example_7_3": main_under_vacuum,
    "example_7_4": air_duct,
    "pitot_water": inverted_gauge,
    "pitot_vacuum": under_vacuum,
    "pitot_gas": in_gas,
    "traverse": traverse,
}

SLIPS = {
    "a remembered Cp for the given one": each("remembered", 0.98),
    "centre velocity taken as mean": [{"profile": 0, "average": lambda u, r: u[0]}],
    "divided by the velocity ratio": each("profile", -1),
    "mercury taken as the gauge fluid": each("gauge", MERCURY),
    "head left in metres of water": each("column", lambda gauge, fluid: (gauge - fluid) / WATER),
    "upright U-tube's formula on an inverted one": each("column", lambda gauge, fluid: fluid / gauge - 1),
    "a remembered density of air": each("rho", 1.2),
    "readings averaged without their areas": each("average", lambda u, r: u.mean()),
    "averaged along the radius, not over the area": each("average", lambda u, r: trapezoid(u, r) / r[-1]),
    "stations taken as evenly spaced": each(
        "average", lambda u, r: trapezoid(2 * r * u, dx=r[-1] / (len(r) - 1)) / r[-1] ** 2
    ),
    "πr for 2πr": each("average", lambda u, r: over_rings(u, r) / 2),
}
