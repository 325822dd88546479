"""Every answer key, reproduced through flowlib. Each solver takes a problem's givens by name."""

from math import pi, sqrt
from types import SimpleNamespace

import pytest
from scipy.optimize import brentq

import flowlib as fl
from tests.support.keys import EXAMPLES, FURTHER, HOMEWORK

SOLVERS = {}
G = 9.81


def solves(*ids):
    def register(solver):
        SOLVERS.update(dict.fromkeys(ids, solver))
        return solver

    return register


def circle(diameter):
    return pi / 4 * diameter**2


def mercury(p):
    return fl.manometer_head(p.R, density=1000 * getattr(p, "sg", 1))


def rotameter(p):
    return fl.Rotameter(
        tube_length=p.tube_length,
        bottom_diameter=p.D_bottom,
        top_diameter=p.D_top,
        float_diameter=p.d_float,
        float_volume=p.V_float,
        float_density=1000 * p.sg_float,
        cd=p.Cd,
    )


def plate_with_k(p, g=G):
    return fl.OrificePlate(p.D, p.d, cd=fl.cd_from_flow_coefficient(p.K, p.d / p.D), g=g)


SOLVERS |= {
    "P.7.3": lambda p: fl.Venturi(p.D, p.D / sqrt(p.area_ratio), cd=p.Cd).discharge(p.h1 - p.h2),
    "P.7.6": lambda p: p.depth - fl.RectangularWeir(p.b, cd=p.Cd).head(p.Q),
    "P.7.9": lambda p: fl.drain_time(fl.VNotch(90, cd=p.Cd), p.length * p.width, p.H1, p.H2),
    "7.1": lambda p: fl.PitotTube(cp=p.Cp).velocity(mercury(p)),
    "7.6": lambda p: fl.Venturi(p.D, p.d, cd=p.Cd).discharge(p.p1 / (1000 * G) + 13.6 * p.vacuum_mHg),
    "7.7": lambda p: fl.Venturi.sized_for(p.D, p.Q, p.h1, cd=p.Cd).throat_diameter,
    "7.9": lambda p: fl.OrificePlate(p.D, p.d, cd=p.Cd).discharge(mercury(p)),
    "7.10": lambda p: fl.OrificePlate(p.D, p.d, cd=p.Cd).head(p.Q),
    "7.12": lambda p: rotameter(p).discharge(p.z),
    "7.13": lambda p: rotameter(p).height(p.Q),
    "7.14": lambda p: fl.RectangularWeir(p.b, cd=p.Cd).discharge(p.H),
    "7.15": lambda p: brentq(lambda b: fl.RectangularWeir.sized_for(p.Q, b / 2, cd=p.Cd).width - b, 0.1, 9),
    "7.16": lambda p: p.volume / p.time / fl.VNotch(90, cd=1).discharge(p.H),
    "7.19": lambda p: fl.drain_time(fl.RectangularWeir(p.b, cd=p.Cd), p.area, p.H1, p.H2),
    "7.20": lambda p: fl.drain_time(fl.VNotch(90, cd=p.Cd), p.area, p.H1, p.H2),
    "orifice-K": lambda p: plate_with_k(p).discharge(mercury(p)),
    "nozzle-loss": lambda p: fl.loss_coefficient(p.area_ratio**-0.5),
    "orifice-loss": lambda p: fl.loss_coefficient(p.area_ratio**-0.5, cc=p.Cc),
    "venturi-loss": lambda p: fl.loss_coefficient(
        p.area_ratio**-0.5, cv=p.Cv, diffuser_half_angle_deg=p.half_angle_deg
    ),
}


@solves("P.7.1", "P.7.4")
def venturi_flow(p):
    return fl.Venturi(p.D, p.d, cd=p.Cd).discharge(mercury(p))


@solves("P.7.2", "7.5")
def venturi_reading(p):
    return fl.manometer_reading(fl.Venturi(p.D, p.d, cd=p.Cd).head(p.Q), density=1000 * p.sg)


@solves("P.7.5")
def venturi_throat(p):
    meter = fl.Venturi.sized_for(p.D, p.Q, mercury(p), cd=p.Cd)
    return meter.throat_diameter, fl.manometer_reading(meter.head(p.Q), density=1000)


@solves("P.7.7")
def notches_in_series(p):
    flow = fl.RectangularWeir(p.b, cd=p.Cd).discharge(p.H)
    return flow, fl.VNotch(90, cd=p.Cd).head(flow)


@solves("P.7.8")
def similar_notch(p):
    notch = fl.VNotch(90, cd=p.Cd)
    return notch.discharge(p.H1), notch.head(p.Q2)


@solves("7.2")
def centre_line(p):
    heads = [p.R, fl.manometer_head(p.R, density=1000 * p.sg_oil, gauge_density=1000)]
    return tuple(fl.PitotTube(cp=p.Cp).velocity(heads) * p.mean_to_centre * circle(p.D))


@solves("7.3")
def pitot_with_vacuum(p):
    head = p.p_stagnation / (1000 * G) + 13.6 * p.vacuum_mHg
    return fl.PitotTube(cp=p.Cp).velocity(head) * p.mean_to_centre * circle(p.D)


@solves("7.4")
def air_duct(p):
    pressure = p.p_atm + 1000 * G * p.static_gauge_mH2O
    air = fl.ideal_gas_density(pressure, p.T_celsius + 273.15, molar_mass=p.molar_mass_kg_per_kmol / 1000)
    centre = fl.PitotTube(cp=p.Cp).velocity(fl.manometer_head(p.R, density=air, gauge_density=1000))
    return centre, centre * p.mean_to_centre, centre * p.mean_to_centre * circle(p.D)


@solves("7.8")
def vertical_venturi(p):
    return venturi_flow(p), 1000 * p.sg * G * (mercury(p) + p.dz)


@solves("7.11")
def orifice_bore(p):
    plate = fl.OrificePlate.sized_for(p.D, p.Q, p.head, cd=p.Cd)
    return plate.throat_diameter, 1000 * G * plate.head(p.Q)


@solves("7.17")
def notch_apex(p):
    head = fl.VNotch(90, cd=p.Cd).head(p.Q)
    return head, p.depth - head


@solves("7.18")
def trapezoid(p):
    slope = (p.b_top - p.b_bottom) / 2 / p.notch_height
    return fl.TrapezoidalWeir(p.b_bottom, slope, cd=p.Cd).discharge(p.H)


@solves("orifice-iteration")
def iteration(p):
    head = fl.manometer_head(p.R, density=p.rho)
    flow = fl.CorrelatedMeter("course_orifice", p.D, p.d, density=p.rho, viscosity=p.mu).discharge(head)
    return fl.OrificePlate(p.D, p.d, cd=0.61).discharge(head), flow, flow / circle(p.D)


@solves("orifice-chart")
def chart(p):
    head = fl.manometer_head(p.R, density=1000, gauge_density=1000 * p.gauge_to_water_weight)
    return plate_with_k(p, p.g).discharge(head)


@solves("orifice-gauge-fluid")
def gauge_fluid(p):
    head = fl.TankOrifice(p.d, cd=1, g=p.g).head(0.01248 * sqrt(p.R))
    return plate_with_k(p, p.g).discharge(head), p.specific_weight * (1 + head / p.R)


@solves("orifice-sizing")
def sizing(p):
    recovery = fl.pressure_recovery(p.Q / circle(p.D), p.beta_from_chart, density=p.rho, cc=p.Cc)
    return p.beta_from_chart * p.D, recovery, (p.rho_water * G * p.R - recovery) / p.rho


@solves("orifice-K-us")
def air_over_water(p):
    return (
        fl.manometer_reading(plate_with_k(p).head(p.Q), density=1000, gauge_density=0, inverted=True) / 0.3048
    )


@solves("orifice-air")
def air_orifice(p):
    air = fl.ideal_gas_density(p.p_abs, p.T_kelvin, molar_mass=8.314462618 / p.gas_constant)
    return fl.OrificePlate(p.D, p.d, cd=p.Cd).discharge(
        fl.manometer_head(p.R, density=air, gauge_density=p.rho_gauge)
    )


PROBLEMS = HOMEWORK | EXAMPLES | FURTHER


@pytest.mark.parametrize("name", PROBLEMS)
def test_key(name):
    answers = SOLVERS[name](SimpleNamespace(**PROBLEMS[name]["given"]))
    keys = tuple(answer["key"] for answer in PROBLEMS[name]["answers"].values())
    tolerance = 1e-5 if name in HOMEWORK else 1e-4
    assert (answers if isinstance(answers, tuple) else (answers,)) == pytest.approx(keys, rel=tolerance)


def test_sizing_by_the_correlation_agrees_with_the_note_on_the_key():
    p = SimpleNamespace(**FURTHER["orifice-sizing"]["given"])
    head = p.R * p.rho_water / p.rho
    meter = fl.CorrelatedMeter.sized_for(
        "course_orifice", p.D, p.Q, head, density=p.rho, viscosity=p.rho * p.nu
    )
    assert meter.throat_diameter == pytest.approx(0.1655, abs=5e-5)
