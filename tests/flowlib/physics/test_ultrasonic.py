import numpy as np
import pytest
from fluids import friction_factor
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from flowlib import DopplerMeter, RangeWarning, TransitTimeMeter, profile_factor, units


def test_transit_times_by_hand():
    # A 3-4-5 triangle: L = 0.5 m and cos θ = 0.8, so the pulses travel at 1500 ± 4 m/s.
    meter = TransitTimeMeter(0.3, np.degrees(np.arccos(0.8)), sound_speed=1500)
    assert meter.transit_times(5) == pytest.approx((0.5 / 1504, 0.5 / 1496), rel=1e-12)
    assert meter.constant * 0.5 * (0.5 / 1496 - 0.5 / 1504) == pytest.approx(5, rel=1e-4)
    assert meter.discharge(0.5 / 1504, 0.5 / 1496, profile_factor=0.9) == pytest.approx(4.5 * 0.0225 * np.pi)


@given(st.floats(-30, 30), st.floats(5, 85), st.floats(300, 2000), st.integers(1, 4))
def test_velocity_round_trips_whatever_the_speed_of_sound(velocity, angle, sound, crossings):
    times = TransitTimeMeter(0.1, angle, sound_speed=sound, crossings=crossings).transit_times(velocity)
    assert TransitTimeMeter(0.1, angle, crossings=crossings).velocity(*times) == pytest.approx(
        velocity, abs=1e-9
    )


def test_jitter_scatters_the_velocity_as_theory_says():
    meter = TransitTimeMeter(100 * units.mm, np.pi / 4 * units.radian)
    readings = meter.velocity(*meter.simulate(2, shots=4000, jitter=2 * units.ns))
    assert readings.mean() == pytest.approx(2, abs=0.003)
    assert readings.std() == pytest.approx(1482**2 / (2 * 0.1) * 2e-9 * 2**0.5, rel=0.05)


@pytest.mark.parametrize("reynolds", [1e4, 1e5, 1e6, 1e7])
def test_profile_factor_integrates_the_logarithmic_law(reynolds):
    def defect(r):
        return 2.5 * np.sqrt(friction_factor(reynolds) / 8) * np.log(1 - r)

    path = 1 + quad(defect, 0, 1)[0] - quad(lambda r: 2 * r * defect(r), 0, 1)[0]
    assert profile_factor(reynolds) == pytest.approx(1 / path, abs=5e-4)


def test_profile_factor_in_laminar_and_transitional_flow():
    assert profile_factor([10, 2300]) == pytest.approx((1 / 2) / (2 / 3))
    with pytest.warns(RangeWarning, match="transitional"):
        assert 0.75 < profile_factor(3000) < 0.92


def test_doppler_shift_matches_a_moving_mirror():
    assert DopplerMeter(2e6, 60, sound_speed=1500).shift(3) == pytest.approx(
        2e6 * (1501.5 / 1498.5 - 1), rel=2e-3
    )


@given(st.floats(-20, 20), st.floats(0, 85))
def test_doppler_round_trips(velocity, angle):
    meter = DopplerMeter(1e6, angle)
    assert meter.velocity(meter.shift(velocity)) == pytest.approx(velocity)


@pytest.mark.parametrize(("spread", "noise"), [(0.002, 0.3), (0.1, 0), (0.1, 1), (0.25, 0.3)])
def test_doppler_finds_the_mean_speed_of_many_particles(spread, noise):
    meter = DopplerMeter(1e6, 45)
    found = [meter.measure(meter.simulate(1.7, spread=spread, noise=noise, seed=seed)) for seed in range(20)]
    assert found == pytest.approx([1.7] * 20, rel=0.03)
    assert np.mean(found) == pytest.approx(1.7, rel=0.005)


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: TransitTimeMeter(0.1, 90), "angle_deg"),
        (lambda: TransitTimeMeter(0.1, 0), "angle_deg"),
        (lambda: TransitTimeMeter(0.1, 45, crossings=1.5), "crossings"),
        (lambda: TransitTimeMeter(0.1, 45).transit_times(2000), "sound_speed"),
        (lambda: TransitTimeMeter(0.1, 45).velocity(0, 1e-4), "time_down"),
        (lambda: DopplerMeter(1 * units.m, 45), "frequency"),
    ],
)
def test_bad_arguments_are_named(call, named):
    with pytest.raises(ValueError, match=named):
        call()
