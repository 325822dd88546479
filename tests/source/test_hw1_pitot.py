"""The answers here are written as students write them, and share no code with problems.py or the master."""

from functools import partial
from math import pi, sqrt

import numpy as np
import pytest
from scipy.integrate import simpson, trapezoid
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq, fsolve

from flowlib import units
from tests.support.homework import Homework
from tests.support.keys import EXAMPLES


@pytest.fixture(scope="module")
def homework():
    return Homework("hw1_pitot")


def u_tube(sg, R, dz, g=9.81, mercury=13600, lift=1, back=1):
    """Walks round the tube, from tap 1 to tap 2."""
    dp = mercury * g * R - back * 1000 * sg * g * R + lift * 1000 * sg * g * dz
    return dp / (1000 * sg * g) - lift * dz, dp


def pitot_water(D, R, sg_gauge, Cp, mean_to_centre):
    u = Cp * sqrt(2 * (1000 - 1000 * sg_gauge) * 9.81 * R / 1000)
    return u, pi * (D / 2) ** 2 * u * mean_to_centre


def pitot_vacuum(sg, p_stagnation, vacuum_mHg, Cp, sign=-1):
    stagnation, static = 101325 + p_stagnation, 101325 + sign * 133322 * vacuum_mHg
    return Cp * sqrt(2 * (stagnation - static) / (sg * 1000))


def pitot_gas(p_gauge, p_atm, T_celsius, molar_mass, R, Cp, zero=273, air=1):
    rho = (p_gauge + air * p_atm) / (8.314 / molar_mass * (T_celsius + zero))
    return rho, Cp * sqrt(2 * 9810 * R / rho)  # the gas in the U-tube weighs nothing


def traverse(r, h, Cp, rule):
    u = Cp * np.sqrt(19.62 * h)
    Q = rule(r, u)
    return Q, Q / (pi * r.max() ** 2 * u.max())


def rings(r, u):
    return np.sum((u[1:] + u[:-1]) / 2 * np.diff(pi * r**2))


def rings_round_the_stations(r, u):
    return np.sum(u * np.diff(pi * np.r_[0, (r[1:] + r[:-1]) / 2, r[-1]] ** 2))


def monotone_cubic(r, u):
    return PchipInterpolator(r, 2 * pi * r * u).integrate(0, r[-1])


def rotameter_flow(
    tube_length, d_float, D_top, V_float, sg_float, sg, z, Cd, buoyancy=1, approach=1, extra=1
):
    tube = pi / 4 * np.interp(z / tube_length, [0, 9], [d_float, d_float + 9 * (D_top - d_float)]) ** 2
    disc = pi / 4 * d_float**2
    dp = 9810 * V_float * (sg_float - buoyancy * sg) / disc
    return dp, Cd * sqrt(extra * 2 * dp / (1000 * sg) / ((tube - disc) ** -2 - approach * tube**-2))


def by_bracket(tube_length, Q, **meter):
    return brentq(lambda z: rotameter_flow(tube_length, z=z, **meter)[1] - Q, 1e-6, tube_length)


def by_fsolve(tube_length, Q, **meter):
    return fsolve(lambda z: rotameter_flow(tube_length, z=z[0], **meter)[1] / Q - 1, tube_length / 2)


def in_units(function, *names):
    def answer(**givens):
        values = function(**givens)
        return [(value * units(si)).to(other) for value, (si, other) in zip(values, names, strict=True)]

    return answer


RIGHT = [
    ("u_tube", u_tube),
    ("u_tube", partial(u_tube, g=10, mercury=13534)),
    ("u_tube", in_units(u_tube, ("m", "ft"), ("Pa", "psi"))),
    ("pitot_water", pitot_water),
    (
        "pitot_water",
        lambda **givens: (pitot_water(**givens)[0], f"{pitot_water(**givens)[1] * 1e3} L/s"),
    ),
    ("pitot_vacuum", pitot_vacuum),
    ("pitot_gas", pitot_gas),
    ("pitot_gas", in_units(pitot_gas, ("kg/m^3", "g/L"), ("m/s", "km/h"))),
    ("traverse", partial(traverse, rule=lambda r, u: trapezoid(u, pi * r**2))),
    ("traverse", partial(traverse, rule=lambda r, u: 2 * pi * simpson(r * u, x=r))),
    ("traverse", partial(traverse, rule=rings)),
    ("traverse", partial(traverse, rule=rings_round_the_stations)),
    ("traverse", partial(traverse, rule=monotone_cubic)),
    ("rotameter_flow", rotameter_flow),
    ("rotameter_flow", in_units(rotameter_flow, ("Pa", "mbar"), ("m^3/s", "L/min"))),
    ("rotameter_height", by_bracket),
    ("rotameter_height", by_fsolve),
]
WRONG = [
    ("u_tube", partial(u_tube, lift=0), "U-tube reading taken as p1 − p2"),
    ("u_tube", partial(u_tube, lift=-1), "elevation given the wrong sign"),
    ("u_tube", partial(u_tube, back=0), "the − 1 dropped from the manometer"),
    ("u_tube", lambda sg, R, dz: (12.6 * R, 9810 * sg * (12.6 * R + dz)), "oil treated as water"),
    ("pitot_water", lambda Cp, **rest: pitot_water(Cp=1, **rest), "Cp left out"),
    ("pitot_water", lambda Cp, **rest: pitot_water(Cp=0.98, **rest), "a remembered Cp for the given one"),
    (
        "pitot_water",
        lambda **given: pitot_water(**given | {"mean_to_centre": 1}),
        "centre velocity taken as mean",
    ),
    (
        "pitot_water",
        lambda sg_gauge, **rest: pitot_water(sg_gauge=0, **rest),
        "manometer reading taken as head",
    ),
    (
        "pitot_vacuum",
        lambda p_stagnation, vacuum_mHg, sg, Cp: (
            Cp * sqrt(19.62 * (p_stagnation / 9810 - 13.6 * vacuum_mHg) / sg)
        ),
        "vacuum given the wrong sign",
    ),
    ("pitot_vacuum", partial(pitot_vacuum, sign=0), "static pressure left out"),
    ("pitot_gas", partial(pitot_gas, zero=0), "Celsius in the gas law"),
    ("pitot_gas", partial(pitot_gas, air=0), "gauge pressure in the gas law"),
    ("pitot_gas", lambda molar_mass, **rest: pitot_gas(molar_mass=0.029, **rest), "gas treated as air"),
    (
        "traverse",
        partial(traverse, rule=lambda r, u: np.mean(u) * pi * r[-1] ** 2),
        "readings averaged without their areas",
    ),
    ("traverse", lambda r, h, Cp: traverse(r, h, 1, rings), "Cp left out"),
    ("rotameter_flow", partial(rotameter_flow, buoyancy=0), "buoyancy left out"),
    ("rotameter_flow", partial(rotameter_flow, approach=0), "approach factor left out"),
    ("rotameter_flow", partial(rotameter_flow, extra=9.81), "g counted twice"),
    ("rotameter_height", partial(by_bracket, approach=0), "approach factor left out"),
    ("rotameter_height", partial(by_bracket, extra=9.81), "g counted twice"),
    ("rotameter_height", lambda **givens: 100 * by_bracket(**givens), "answer in cm with no unit"),
]


@pytest.mark.parametrize(("id", "function"), RIGHT)
def test_a_right_answer_earns_full_marks_however_it_is_written(homework, id, function):
    homework.assert_full_marks(id, function)


@pytest.mark.parametrize(("id", "function", "mistake"), WRONG)
def test_a_students_own_wrong_answer_is_named(homework, id, function, mistake):
    homework.assert_named(id, function, mistake)


def test_the_solutions_reproduce_the_chapters_examples_of_the_same_kind(homework):
    def solve(id, *givens):
        return homework.questions[id].problem.solve(*givens)

    def key(example, part):
        return pytest.approx(EXAMPLES[example]["answers"][part]["key"], rel=1e-4)

    assert solve("pitot_water", 0.3, 0.06, 1e-9, 0.98, 0.84, 9.81, pi)[1] == key("7.2", "Q_water")
    assert solve("pitot_vacuum", 1.0, 9810, 0.1, 0.98, 9.81, 13600) * 0.85 * pi * 0.15**2 == key("7.3", "Q")
    assert solve("pitot_gas", 0.205 * 9810, 101325, 65.5, 0.029, 0.0107, 0.98, 9.81)[1] == key(
        "7.4", "u_centre"
    )
    assert solve("u_tube", 0.9, 0.25, 0.3, 9.81, 13600)[1] == key("7.8", "dp")
    assert solve("rotameter_flow", 0.3, 0.02, 0.025, 6e-6, 4.8, 1.0, 0.15, 0.7, 9.81)[1] == key("7.12", "Q")
    assert solve("rotameter_height", 0.3, 0.02, 0.025, 6.6e-6, 4.8, 1.0, 1e-4, 0.72, 9.81) == key("7.13", "z")


def test_the_traverse_is_near_the_seventh_power_profile_that_its_readings_follow(homework):
    exact = 49 / 60
    assert homework.key("traverse") == pytest.approx(
        {"Q": exact * 0.99 * sqrt(19.62 * 0.32) * pi * 0.2**2, "mean_to_centre": exact}, rel=0.01
    )


def test_an_unlisted_error_is_charged_once(homework):
    homework.assert_carried("u_tube", lambda sg, R, dz: u_tube(sg, 1.3 * R, dz), 1 / 2)
    homework.assert_carried("pitot_water", lambda R, **rest: pitot_water(R=3 * R, **rest), 1 / 2)
    homework.assert_carried("pitot_gas", partial(pitot_gas, zero=460), 1 / 2)
    homework.assert_carried(
        "rotameter_flow", lambda V_float, **rest: rotameter_flow(V_float=3 * V_float, **rest), 3 / 4
    )
