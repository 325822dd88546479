import numpy as np
import pytest

from flowlib import (
    CorrelatedMeter,
    GasNozzle,
    OrificePlate,
    PitotTube,
    RectangularWeir,
    TransitTimeMeter,
    VNotch,
    uncertainty_budget,
    units,
)

NOTCH = VNotch(90, cd=0.6)


def test_an_orifice_follows_the_differentiated_equation():
    doubts = {"cd": 0.005, "head": 0.01, "throat_diameter": 0.001, "pipe_diameter": 0.004}
    budget = uncertainty_budget(OrificePlate(0.1, 0.06, cd=0.61), {"head": 2}, relative=doubts)
    b4 = 0.6**4
    parts = np.array([0.005, 0.01 / 2, 2 / (1 - b4) * 0.001, 2 * b4 / (1 - b4) * 0.004])
    assert budget.relative == pytest.approx(np.linalg.norm(parts), rel=1e-6)
    assert [budget.terms[name].share for name in doubts] == pytest.approx(
        parts**2 / (parts @ parts), rel=1e-6
    )
    assert budget.terms["pipe_diameter"].sensitivity < 0
    assert list(budget.terms)[-1] == "pipe_diameter"


def test_quantities_are_converted_and_angles_stay_in_degrees():
    budget = uncertainty_budget(
        NOTCH, {"head": 10 * units.cm}, {"head": 1 * units.mm, "angle_deg": 0.01 * units.radian}
    )
    assert budget.relative == pytest.approx(np.hypot(2.5 * 0.01, 0.01), rel=1e-6)


def test_any_method_of_a_device_serves():
    pitot = uncertainty_budget(PitotTube(cp=0.99).velocity, {"head": 0.5}, relative={"head": 0.02})
    assert pitot.relative == pytest.approx(0.01)
    meter = TransitTimeMeter(0.1, 45)
    times = dict(zip(["time_down", "time_up"], meter.transit_times(1), strict=True))
    assert uncertainty_budget(meter.velocity, times, {"time_up": 1e-9}).uncertainty == pytest.approx(
        1482**2 / 0.2 * 1e-9, rel=2e-3
    )


def test_a_function_gets_si_numbers_and_a_degree_of_doubt_is_one_kelvin():
    budget = uncertainty_budget(
        lambda temperature, pressure=1e5: pressure / (287 * temperature),
        {"temperature": units.Quantity(26.85, "degC")},
        {"temperature": units.Quantity(3, "degC"), "pressure": 1 * units.kPa},
    )
    assert budget.relative == pytest.approx(0.01 * 2**0.5)


def test_an_input_at_the_edge_of_its_range_is_varied_one_way():
    budget = uncertainty_budget(
        TransitTimeMeter(0.1, 45).velocity, {"time_down": 1, "time_up": 1}, {"angle_deg": 1}
    )
    assert (budget.value, budget.uncertainty) == (0, 0)
    assert uncertainty_budget(NOTCH, {"head": 0}, {"head": 0.001}).uncertainty == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ((NOTCH, {"head": 0.1}, {"width": 0.1}), "choose from angle_deg, cd"),
        ((NOTCH, {"H": 0.1}, {"cd": 0.1}), "at must hold"),
        ((NOTCH, {"head": 0.1}), "one input at least"),
        ((NOTCH, 0.1, {"cd": 0.1}), "dictionaries"),
        ((NOTCH, {"head": 0.1}, {"head": -1}), "uncertainty of head"),
        ((NOTCH, {"head": 0.1}, {"head": 1 * units.s}), "head must be in m"),
        ((NOTCH, {"head": 10 * units.cm}, {"head": 0.1}), "has a unit"),
        ((NOTCH, {"head": 0.1}, {"cd": 1 * units.percent}), "relative"),
        ((RectangularWeir(1, cd=0.6), {"head": 0.1}, {"contractions": 1}), "smoothly"),
    ],
)
def test_bad_arguments_are_named(arguments, named):
    with pytest.raises(ValueError, match=named):
        uncertainty_budget(*arguments)


def test_devices_that_solve_or_have_no_head_serve_too():
    meter = CorrelatedMeter("orifice_flange_taps", 0.1, 0.05, density=1000, viscosity=0.001)
    budget = uncertainty_budget(meter, {"head": 2}, relative={"head": 0.02, "viscosity": 0.02})
    assert budget.relative == pytest.approx(0.01, rel=0.01)
    assert 0 < budget.terms["viscosity"].share < 1e-3
    nozzle = GasNozzle(0.01, cd=0.98)
    choked = uncertainty_budget(
        nozzle.mass_flow, {"pressure": 5e5, "temperature": 300, "back_pressure": 1e5}, {"temperature": 6}
    )
    assert choked.relative == pytest.approx(0.01)
