"""ISO 5167 against the `fluids` package, over each device's limits of use."""

import warnings
from itertools import product
from math import pi

import fluids
import numpy as np
import pytest

import flowlib as fl

pytestmark = pytest.mark.filterwarnings("error::flowlib.RangeWarning")

# kind: the name and taps in fluids, then the limits on D, beta and Re, and the least bore.
ORIFICE = (0.05, 1), (0.1, 0.75), (5e3, 1e8), 0.0125
DEVICES = {
    "orifice_corner_taps": ("ISO 5167 orifice", "corner", *ORIFICE),
    "orifice_flange_taps": ("ISO 5167 orifice", "flange", *ORIFICE),
    "orifice_d_d2_taps": ("ISO 5167 orifice", "D", *ORIFICE),
    "isa_1932_nozzle": ("ISA 1932 nozzle", None, (0.05, 0.5), (0.3, 0.8), (2e4, 1e7), 0),
    "long_radius_nozzle": ("long radius nozzle", None, (0.05, 0.63), (0.2, 0.8), (1e4, 1e7), 0),
    "venturi_nozzle": (fluids.VENTURI_NOZZLE, None, (0.065, 0.5), (0.316, 0.775), (1.5e5, 2e6), 0.05),
    "venturi_as_cast": (fluids.AS_CAST_VENTURI_TUBE, None, (0.1, 0.8), (0.3, 0.75), (2e5, 2e6), 0),
    "venturi_machined": (
        fluids.MACHINED_CONVERGENT_VENTURI_TUBE,
        None,
        (0.05, 0.25),
        (0.4, 0.75),
        (2e5, 1e6),
        0,
    ),
    "venturi_welded": (
        fluids.ROUGH_WELDED_CONVERGENT_VENTURI_TUBE,
        None,
        (0.2, 1.2),
        (0.4, 0.7),
        (2e5, 2e6),
        0,
    ),
}
WATER = {"density": 1000, "viscosity": 1e-3}


def least_reynolds(kind, pipe, beta):
    if kind == "orifice_flange_taps":
        return 170 * beta**2 * pipe * 1000
    if kind.startswith("orifice") and beta > 0.56:
        return 16000 * beta**2
    return 7e4 if kind == "isa_1932_nozzle" and beta < 0.44 else 0


def cases(kind, pressure_ratio):
    """Columns of D, d, viscosity and mass flow by fluids. The viscosity is chosen to hit each Re."""
    name, taps, pipes, betas, (low, high), least_bore = DEVICES[kind]
    for pipe, beta in product(np.geomspace(*pipes, 10), np.linspace(*betas, 7)):
        if beta * pipe < least_bore:
            continue
        for reynolds in np.geomspace(max(low, least_reynolds(kind, pipe, beta)), high, 5):
            state = pipe, beta * pipe, 1e6, 1e6 * (pressure_ratio or 0.9)
            cd, expansibility = fluids.differential_pressure_meter_C_epsilon(
                *state[:2], reynolds * pi * pipe / 4, *state[2:], 10, 1, 1.3, name, taps
            )
            flow = fluids.flow_meter_discharge(*state, 10, cd, expansibility if pressure_ratio else 1)
            yield pipe, beta * pipe, 4 * flow / (pi * pipe * reynolds), flow


@pytest.mark.parametrize("pressure_ratio", [None, 0.999, 0.9, 0.75])
@pytest.mark.parametrize("kind", DEVICES)
def test_flow_drop_and_bore_agree_with_fluids(kind, pressure_ratio):
    pipe, bore, viscosity, flow = np.array(list(cases(kind, pressure_ratio))).T
    drop = 1e6 * (1 - (pressure_ratio or 0.9))
    fluid = {"density": 10, "viscosity": viscosity} | (
        {"pressure": 1e6, "kappa": 1.3} if pressure_ratio else {}
    )
    meter = fl.CorrelatedMeter(kind, pipe, bore, **fluid)
    np.testing.assert_allclose(meter.mass_flow(drop), flow, rtol=1e-9)
    np.testing.assert_allclose(meter.pressure_drop(flow), drop, rtol=1e-9)
    sized = fl.CorrelatedMeter.sized_for_mass_flow(kind, pipe, flow, drop, **fluid)
    np.testing.assert_allclose(sized.throat_diameter, bore, rtol=1e-9)


def test_one_meter_agrees_with_the_solver_of_fluids_and_gives_floats():
    meter = fl.CorrelatedMeter(
        "orifice_d_d2_taps", 0.06, 0.03, density=6, viscosity=2e-5, pressure=5e5, kappa=1.4
    )
    flow = fluids.differential_pressure_meter_solver(
        D=0.06, D2=0.03, P1=5e5, P2=4.5e5, rho=6, mu=2e-5, k=1.4, taps="D"
    )
    cd = fluids.C_Reader_Harris_Gallagher(0.06, 0.03, 6, 2e-5, flow, "D")
    results = meter.mass_flow(5e4), meter.pressure_drop(flow), meter.cd_at(flow / 6)
    assert results == pytest.approx((flow, 5e4, cd), rel=1e-6)
    assert {type(result) for result in results} == {float}


def test_permanent_loss_agrees_with_fluids():
    assert fl.permanent_loss(2e4, 0.7, cd=0.6) == pytest.approx(fluids.dP_orifice(1, 0.7, 1e5, 8e4, 0.6))


@pytest.mark.parametrize(
    ("kind", "pipe", "beta", "reynolds", "words"),
    [
        ("orifice_corner_taps", 0.04, 0.5, 1e5, "pipe_diameter = 0.04 m is below the limit of 0.05 m"),
        ("orifice_corner_taps", 0.1, 0.8, 1e5, "beta = 0.8 is above the limit of 0.75"),
        ("orifice_corner_taps", 0.1, 0.11, 1e5, "throat_diameter = 0.011 m is below the limit of 0.0125 m"),
        ("orifice_corner_taps", 0.1, 0.5, 4900, "Reynolds number = 4900 is below the limit of 5000"),
        ("orifice_d_d2_taps", 0.1, 0.7, 7000, "below the limit of 7840"),
        ("orifice_flange_taps", 0.5, 0.5, 2e4, "below the limit of 21250"),
        ("isa_1932_nozzle", 0.1, 0.4, 5e4, "below the limit of 70000"),
        ("venturi_nozzle", 0.1, 0.4, 5e5, "throat_diameter = 0.04 m is below the limit of 0.05 m"),
        ("venturi_machined", 0.1, 0.5, 1.5e6, "above the limit of 1e+06"),
        ("course_nozzle", 0.1, 0.2, 1e5, "beta = 0.2 is below the limit of 0.25"),
        ("course_orifice", 0.1, 0.5, 9000, "below the limit of 10000"),
    ],
)
def test_every_way_of_solving_warns_of_the_one_limit_exceeded(kind, pipe, beta, reynolds, words):
    flow = reynolds * pi * pipe / 4e6
    meter = fl.CorrelatedMeter(kind, pipe, beta * pipe, **WATER)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        head = meter.head(flow)
        assert meter.discharge(head) == pytest.approx(flow)
        assert fl.CorrelatedMeter.sized_for(kind, pipe, flow, head, **WATER).beta == pytest.approx(beta)
        fl.discharge_coefficient(kind, beta, reynolds, pipe_diameter=pipe)
    assert [(words in str(warning.message), warning.filename) for warning in caught] == [(True, __file__)] * 4


def test_a_gas_warns_below_the_standards_ratio_and_is_refused_when_choked():
    meter = fl.CorrelatedMeter(
        "long_radius_nozzle", 0.1, 0.05, density=1.2, viscosity=2e-5, pressure=1e5, kappa=1.4
    )
    with pytest.warns(fl.RangeWarning, match="0.7 is below the ISO 5167 limit of 0.75"):
        meter.mass_flow(3e4)
    with pytest.raises(ValueError, match="pressure_drop.*critical"):
        meter.mass_flow(6e4)
    with pytest.raises(ValueError, match="mass_flow.*critical"):
        meter.pressure_drop(1.0)


@pytest.mark.parametrize("kind", DEVICES)
def test_no_flow_is_no_error_and_exceeds_no_limit(kind):
    meter = fl.CorrelatedMeter(kind, 0.2, 0.1, density=5, viscosity=2e-5, pressure=4e5, kappa=1.4)
    assert meter.mass_flow(0) == meter.pressure_drop(0) == 0
    assert meter.pressure_drop(meter.mass_flow([0, 1e4])) == pytest.approx([0, 1e4])


def test_a_nozzle_correlation_is_refused_where_it_has_no_solution():
    meter = fl.CorrelatedMeter("course_nozzle", 0.1, 0.05, density=1000, viscosity=10)
    with pytest.raises(ValueError, match="head is too small"):
        meter.discharge([1000, 0.01])
    with pytest.raises(ValueError, match="discharge is too small"):
        meter.head(1e-4)
