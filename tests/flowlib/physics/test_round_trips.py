"""Each inverse undoes its forward function, on floats and on arrays."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import flowlib as fl

pytestmark = pytest.mark.filterwarnings("ignore::flowlib.RangeWarning")

sizes, betas, cds, kappas = st.floats(0.5, 5), st.floats(0.2, 0.8), st.floats(0.5, 1), st.floats(1.1, 1.67)
heads = st.just(0.0) | st.floats(1e-4, 1.2)
shares = st.floats(0.001, 0.999)
constrictions = st.sampled_from([fl.Venturi, fl.OrificePlate, fl.FlowNozzle])
weirs = st.one_of(
    st.builds(fl.RectangularWeir, sizes, cd=cds, contractions=st.integers(0, 2)),
    st.builds(fl.VNotch, st.floats(10, 150), cd=cds),
    st.builds(fl.TrapezoidalWeir, st.floats(1e-3, 5), st.floats(0, 5), cd=cds, cd_sides=st.none() | cds),
    st.builds(fl.CipollettiWeir, sizes),
)
outlets = st.one_of(
    weirs,
    st.builds(fl.TankOrifice, sizes, cd=cds),
    st.builds(lambda kind, pipe, beta, cd: kind(pipe, beta * pipe, cd=cd), constrictions, sizes, betas, cds),
)


@given(outlets, heads)
def test_head_and_discharge(outlet, head):
    flow = outlet.discharge(head)
    assert isinstance(outlet, fl.Outlet)
    assert type(flow) is type(outlet.head(flow)) is float
    assert outlet.head(flow) == approx(head, rel=1e-9)
    assert outlet.discharge([[0, head]]) == approx(np.array([[0, flow]]))
    assert outlet.head([0, flow]) == approx([0, head], rel=1e-9)


@given(weirs, heads, st.floats(0, 1))
def test_weir_with_approach_velocity(weir, head, speed):
    flow = weir.discharge([0, head], approach_velocity=speed)
    assert weir.head(flow, approach_velocity=speed) == approx([0, head], rel=1e-7)


@given(constrictions, sizes, betas, cds, sizes, st.floats(1, 20))
def test_sizing(kind, pipe, beta, cd, head, g):
    meter = kind.sized_for(pipe, kind(pipe, beta * pipe, cd=cd, g=g).discharge(head), head, cd=cd, g=g)
    assert (type(meter), meter.beta, meter.g) == (kind, approx(beta), g)
    hole = fl.TankOrifice(pipe, cd=cd, g=g)
    assert fl.TankOrifice.sized_for(hole.discharge(head), head, cd=cd, g=g).diameter == approx(pipe)
    options = {"cd": cd, "g": g, "contractions": 2}
    flow = fl.RectangularWeir(pipe, **options).discharge(beta)
    assert fl.RectangularWeir.sized_for(flow, beta, **options).width == approx(pipe)


@given(st.sampled_from(["course_orifice", "course_nozzle"]), betas, sizes, st.floats(1e-4, 1e-2))
def test_course_correlations(kind, beta, head, viscosity):
    fluid = {"density": 900, "viscosity": viscosity}
    meter = fl.CorrelatedMeter(kind, 0.2, 0.2 * beta, **fluid)
    flow = meter.discharge(head)
    assert meter.head(flow) == approx(head, rel=1e-10)
    assert fl.CorrelatedMeter.sized_for(kind, 0.2, flow, head, **fluid).beta == approx(beta, rel=1e-10)


@given(heads, shares, st.booleans())
def test_manometer(reading, ratio, inverted):
    fluids = {"density": 900, "gauge_density": 900 * ratio if inverted else 900 / ratio, "inverted": inverted}
    assert fl.manometer_reading(fl.manometer_head(reading, **fluids), **fluids) == approx(reading)


@given(cds, heads, kappas)
def test_pitot(cp, head, kappa):
    probe, gas = fl.PitotTube(cp=cp), {"pressure": 1e5, "density": 1.2, "kappa": kappa}
    assert probe.head(probe.velocity(head)) == approx(head)
    assert probe.gas_pressure_difference(probe.gas_velocity(5e4 * head, **gas), **gas) == approx(5e4 * head)


@given(st.floats(0, 1), st.floats(1.01, 3), st.floats(0.8, 1))
def test_rotameter(height, taper, fit):
    tube = {"tube_length": 1, "bottom_diameter": 0.02, "top_diameter": 0.02 * taper}
    meter = fl.Rotameter(**tube, float_diameter=0.02 * fit, float_volume=5e-6, float_density=7900, cd=0.7)
    assert meter.height(meter.discharge(height)) == approx(height, abs=1e-9)
    assert meter.discharge(meter.height(meter.discharge([0, 1]))) == approx(meter.discharge([0, 1]))


@given(kappas, st.floats(0.6, 0.9999) | st.just(1.0))
def test_gas_nozzle(kappa, ratio):
    nozzle = fl.GasNozzle(0.01, cd=0.98, kappa=kappa)
    flow = nozzle.mass_flow(1e6, 300, back_pressure=1e6 * ratio)
    assert nozzle.back_pressure(flow, 1e6, 300) == approx(1e6 * ratio)


@given(cds, cds, betas)
def test_coefficients(cc, cv, beta):
    cd = fl.cd_from_jet(cc, cv, beta)
    assert (fl.cc_from_cd(cd, cv, beta), fl.cv_from_cd(cd, cc, beta)) == approx((cc, cv))
    assert fl.cd_from_flow_coefficient(fl.flow_coefficient(cd, beta), beta) == approx(cd)


@given(outlets, st.sampled_from([50.0, lambda h: 20 + 30 * h * h]), st.sampled_from([0.0, 0.2, 1.0]), shares)
def test_drain_time_and_tank_level(outlet, area, final, share):
    inflow, end = outlet.discharge(final), final + share * (0.6 - final)
    time = fl.drain_time(outlet, area, 0.6, end, inflow=inflow)
    assert fl.tank_level(outlet, area, 0.6, time, inflow=inflow) == approx(end, rel=1e-5)
