"""Textbook pieces that several topics share. Nothing here or in the topics may import flowlib.

A keyword-only argument is a switch: its default is the right physics. A problem's function hands
its switches, `slip`, to every piece, and each piece takes those that it knows. `SLIPS` gives, for
the name of a mistake, the switches of each form that it may take; a topic's own table comes first.
"""

import numpy as np
from scipy.optimize import brentq

G, WATER, MERCURY = 9.81, 1000.0, 13600.0


def each(switch, *values):
    return [{switch: value} for value in values]


def root(function, target, low=1e-9, high=1e3):
    """The least x at which `function` reaches `target`, or NaN: a wrong law may have two, or none."""
    grid = np.geomspace(low, high, 2000)
    excess = function(grid) - target
    crossings = np.flatnonzero(excess[:-1] * excess[1:] <= 0)
    if not crossings.size:
        return np.nan
    return brentq(lambda x: function(x) - target, *grid[crossings[0] :][:2], xtol=1e-15)


def circle(d, *, radius=0.5, **_):
    return np.pi * (radius * d) ** 2


def speed(head, g=G, *, two=2, **_):
    return np.sqrt(two * g * head)


def coefficient(given, *, power=1, remembered=None, **_):
    return (remembered or given) ** power


def approach(m, *, factor=lambda m: (1 - m**2) ** -0.5, **_):
    """`m` is the opening's area over the pipe's."""
    return factor(np.float64(m))


def density(sg, *, as_water=False, **_):
    return WATER if as_water else sg * WATER


def manometer(R, gauge, fluid, *, column=lambda gauge, fluid: abs(gauge - fluid) / fluid, **_):
    """The head of the flowing fluid, from the reading and the two densities."""
    return R * column(gauge, fluid)


def head_over_vacuum(p, vacuum, rho, *, suction=lambda rho: MERCURY / rho, **_):
    """From a gauge pressure down to a vacuum in metres of mercury."""
    return p / (rho * G) + vacuum * suction(rho)


def gas_state(p_gauge, p_atm, celsius, *, atmospheres=1, gauges=1, zero=273.15, **_):
    return gauges * p_gauge + atmospheres * p_atm, celsius + zero


def gas_constant_of(molar_mass, *, universal=8.314, taken_as=None, **_):
    return universal / (taken_as or molar_mass)


SLIPS = {
    **{f"{C} left out": each("power", 0) for C in ("Cd", "Cp", "K")},
    **{f"divided by {C}": each("power", -1) for C in ("Cd", "Cp", "K")},
    **{f"{C} under the root": each("power", 0.5) for C in ("Cd", "Cp", "K")},
    "diameter taken as radius": each("radius", 1),
    "the 2 lost from √(2gh)": each("two", 1),
    "approach factor left out": each("factor", lambda m: 1),
    "approach factor outside the root, or K taken for Cd": each("factor", lambda m: 1 / (1 - m**2)),
    "1 + β⁴ for 1 − β⁴": each("factor", lambda m: (1 + m**2) ** -0.5),
    "oil treated as water": each("as_water", True),
    "manometer reading taken as head": each("column", lambda gauge, fluid: 1),
    "the − 1 dropped from the manometer": each("column", lambda gauge, fluid: gauge / fluid),
    "(S_m − 1)/S for S_m/S − 1": each("column", lambda gauge, fluid: (gauge - WATER) / fluid),
    "vacuum given the wrong sign": each("suction", lambda rho: -MERCURY / rho),
    "static pressure left out": each("suction", lambda rho: 0),
    "vacuum taken as a head of the liquid": each("suction", lambda rho: 1),
    "vacuum taken as a U-tube reading": each("suction", lambda rho: MERCURY / rho - 1),
    "gauge pressure in the gas law": each("atmospheres", 0),
    "atmosphere added twice": each("atmospheres", 2),
    "atmospheric pressure in the gas law": each("gauges", 0),
    "Celsius in the gas law": each("zero", 0),
    "gas treated as air": each("taken_as", 0.02897),
    "kilomoles mixed with moles": each("universal", 8314),
    "full angle for half": each("half", 1),
    "degrees passed to sin or cos": each("radians", float),
    "percentage for a fraction": each("whole", 100),
}
