"""Formulas with no answer key, against first principles and published tables."""

from math import log, pi, sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

import flowlib as fl

G = 9.81
HOLE = fl.TankOrifice(0.05, cd=0.6)
K = 0.6 * pi * 0.025**2 * sqrt(2 * G)


@pytest.mark.parametrize("speed", [0, 0.3, 1.5])
@pytest.mark.parametrize(
    ("weir", "cd_times_width"),
    [
        (fl.RectangularWeir(2, cd=0.6), lambda y: 0.6 * 2),
        (fl.RectangularWeir(2, cd=0.6, contractions=1), lambda y: 0.6 * 1.96),
        (fl.VNotch(60, cd=0.6), lambda y: 0.6 * 2 * y / sqrt(3)),
        (fl.TrapezoidalWeir(1, 0.5, cd=0.62, cd_sides=0.58), lambda y: 0.62 + 0.58 * y),
    ],
)
def test_weirs_are_the_sum_of_their_strips(weir, cd_times_width, speed):
    strips, _ = quad(lambda y: cd_times_width(y) * sqrt(2 * G * (0.4 - y) + speed**2), 0, 0.4)
    assert weir.discharge(0.4, approach_velocity=speed) == approx(strips)


def test_approach_velocity_in_a_channel_is_the_flow_over_its_area():
    weir = fl.RectangularWeir(2, cd=0.62)
    flow = weir.discharge_in_channel([0, 0.4], 1.2)
    assert flow[1] > weir.discharge(0.4)
    assert weir.discharge([0, 0.4], approach_velocity=flow / 1.2) == approx(flow)


def test_empirical_weirs():
    assert fl.RectangularWeir.francis(3).discharge(0.5) == approx(1.84 * 3 * 0.5**1.5)
    assert fl.RectangularWeir.francis(3, contractions=2).discharge(0.5) == approx(1.84 * 2.9 * 0.5**1.5)
    assert fl.CipollettiWeir(3).discharge(0.5) == approx(1.86 * 3 * 0.5**1.5)
    assert fl.VNotch.shortcut("SI").discharge(0.5) == approx(1.4 * 0.5**2.5)
    assert fl.VNotch.shortcut("US").discharge(2 * 0.3048) / 0.3048**3 == approx(2.5 * 2**2.5)


@pytest.mark.parametrize("weir", [fl.CipollettiWeir(1), fl.RectangularWeir.francis(1, contractions=2)])
def test_a_deep_weir_warns_once_even_while_draining(weir):
    with pytest.warns(fl.RangeWarning, match="a third of the width") as caught:
        fl.drain_time(weir, lambda h: 100, 0.5, 0.1)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("outlet", "area", "seconds"),
    [
        (HOLE, 3, 2 * 3 * sqrt(2) / K),
        (HOLE, lambda h: pi * h**2, pi * 2**2.5 / (2.5 * K)),
        (HOLE, lambda h: pi * h * (2 - h), 16 * pi * sqrt(2) / (15 * K)),
        (HOLE, lambda h: 1 if h < 1 else 4, (2 + 8 * (sqrt(2) - 1)) / K),
        (fl.VNotch.shortcut(), lambda h: h**2, 2 * sqrt(2) / 1.4),
    ],
    ids=["cylinder", "cone", "sphere", "stepped", "pyramid over a notch"],
)
def test_emptying(outlet, area, seconds):
    assert fl.drain_time(outlet, area, 2, 0) == approx(seconds, rel=1e-5)
    late, first, nearly = fl.tank_level(outlet, area, 2, [1.01 * seconds, 0, 0.99 * seconds])
    assert (late, first) == (0, 2)
    assert fl.drain_time(outlet, area, 2, nearly) == approx(0.99 * seconds, rel=1e-5)


def test_a_ledge_just_under_the_surface_is_not_missed():
    seconds = 2 * (sqrt(0.98) + 50 * (1 - sqrt(0.98))) / K
    assert fl.drain_time(HOLE, lambda h: 1 if h < 0.98 else 50, 1, 0) == approx(seconds, rel=1e-4)


@pytest.mark.parametrize(("start", "end"), [(4, 1.1), (0, 0.9)])
def test_with_inflow_the_level_falls_or_rises_towards_a_balance(start, end):
    seconds = 2 * 3 / K * (sqrt(start) - sqrt(end) + log((sqrt(start) - 1) / (sqrt(end) - 1)))
    assert fl.drain_time(HOLE, 3, start, end, inflow=K) == approx(seconds)
    assert fl.tank_level(HOLE, 3, start, [seconds, 1e9], inflow=K) == approx([end, 1])


@pytest.mark.parametrize("area", [2, lambda h: 2])
def test_drain_times_broadcast(area):
    assert fl.drain_time(HOLE, area, [0, 1, 4], 0) == approx([0, 4 / K, 8 / K])
    assert fl.drain_time(fl.VNotch.shortcut(), area, [0, 1], [0, 0.25]) == approx([0, 2 * 7 / 2.1])


def test_gas_tables():
    # Isentropic flow at kappa = 1.4: p / p0 = 0.84302 and A / A* = 1.33984 at Mach 0.5; 0.52828 at Mach 1.
    nozzle = fl.GasNozzle(sqrt(4 / pi), cd=1)
    choked = nozzle.choked_flow(1e5, 300)
    assert choked == approx(0.040415 * 1e5 / sqrt(300), rel=1e-4)  # Fliegner's formula
    flows = nozzle.mass_flow(1e5, 300, back_pressure=[1e5, 84302, 52828, 100])
    assert flows == approx([0, choked / 1.33984, choked, choked], rel=1e-4)
    assert nozzle.back_pressure(choked, 1e5, 300) == approx(52828, rel=1e-4)
    speed = fl.PitotTube(cp=1).gas_velocity(1e5 - 84302, pressure=84302, density=1)
    assert speed == approx(0.5 * sqrt(1.4 * 84302), rel=1e-4)
    assert fl.expansibility("nozzle", 0.5, 1) == approx(1)


def test_course_nozzle_correlation():
    assert fl.discharge_coefficient("course_nozzle", 0.4, 4e5) == approx(0.9975 - 6.53e-3)


def test_the_three_forms_of_the_momentum_balance_agree():
    beta, cc, speed = 0.6, 0.64, 2.0
    drop = 500 * speed**2 * ((cc * beta**2) ** -2 - 1)
    loss = 500 * speed**2 * fl.loss_coefficient(beta, cc=cc)
    assert drop - fl.pressure_recovery(speed, beta, density=1000, cc=cc) == approx(loss)
    assert fl.permanent_loss(drop, beta, cd=fl.cd_from_jet(cc, 1, beta)) == approx(loss)


def test_mean_to_centre():
    seventh_power = 10 ** (8.7 / 1.8)
    assert fl.mean_to_centre([1000, seventh_power]) == approx([1 / 2, 49 / 60])
    with pytest.warns(fl.RangeWarning, match="between the limits"):
        fl.mean_to_centre(8000)


@pytest.mark.parametrize(
    "radius",
    [
        np.linspace(0, 1, 6),
        np.linspace(-1, 1, 11),
        fl.equal_area_radii(2, 5),
        np.array([0.95, 0.3, 0.6, 0.3, 0.8]),
    ],
)
def test_traverses(radius):
    assert fl.traverse_discharge(radius, 1 - radius**2, pipe_diameter=2) == approx(pi / 2)
    turbulent = (1 - abs(radius)) ** (1 / 7)
    assert fl.traverse_discharge(radius, turbulent, pipe_diameter=2) == approx(pi * 49 / 60, rel=0.01)


def test_a_lopsided_traverse_averages_its_sides():
    radius = np.linspace(-0.95, 0.95, 21)
    lopsided = (1 - radius**2) * (1 + 0.2 * radius)
    assert fl.traverse_discharge(radius, lopsided, pipe_diameter=2) == approx(pi / 2, rel=1e-3)


def test_a_traverse_that_stops_short_warns():
    with pytest.warns(fl.RangeWarning, match="radius reaches 0.4"):
        fl.traverse_discharge([0, 0.4], [1, 0.9], pipe_diameter=2)
