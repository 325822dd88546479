import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from flowlib import LaserDoppler, Signal, turbulence_intensity, units

PROBE = LaserDoppler(532e-9, 8)


def test_beams_at_sixty_degrees_make_fringes_one_wavelength_apart():
    probe = LaserDoppler(500 * units.nm, 60)
    assert probe.fringe_spacing == pytest.approx(500e-9)
    assert probe.velocity(2 * units.MHz) == pytest.approx(1)


@given(st.floats(-50, 50))
def test_a_shifted_probe_round_trips_either_way(velocity):
    probe = LaserDoppler(532e-9, 8, shift=40e6)
    assert probe.velocity(probe.frequency(velocity)) == pytest.approx(velocity, abs=1e-9)


@pytest.mark.parametrize("noise", [0, 0.1, 0.3])
@pytest.mark.parametrize("velocity", [0.01, 3.0, 200.0])
def test_a_noisy_burst_gives_its_velocity_nearly_as_well_as_theory_allows(velocity, noise):
    found = [PROBE.measure(PROBE.simulate(velocity, noise=noise, seed=seed)) for seed in range(50)]
    # The Cramér-Rao bound, for 20 fringes sampled about ten times each.
    cycles = np.arange(-200, 200) / 10
    ripple = 0.8 * np.exp(-8 * (cycles / 20) ** 2)
    bound = noise / np.sqrt(np.sum((2 * np.pi * cycles * ripple) ** 2) / 2)
    assert np.sqrt(np.mean((np.array(found) / velocity - 1) ** 2)) < 1.4 * bound + 1e-5


def test_only_a_bragg_shift_tells_the_direction():
    shifted = LaserDoppler(532e-9, 8, shift=5e6)
    assert PROBE.measure(PROBE.simulate(-2)) == pytest.approx(2, rel=0.01)
    assert shifted.measure(shifted.simulate(-2)) == pytest.approx(-2, rel=0.01)


@pytest.mark.parametrize("seed", range(10))
def test_pure_noise_is_refused(seed):
    noise = Signal(np.random.default_rng(seed).normal(size=1000), 1e6)
    for measure in (noise.peak_frequency, noise.mean_frequency):
        with pytest.raises(ValueError, match="noise"):
            measure()


@pytest.mark.parametrize("count", [100, 101])
def test_the_spectrum_adds_up_to_the_variance(count):
    samples = np.random.default_rng(0).normal(3, 2, count)
    assert Signal(samples, 10).spectrum()[1].sum() == pytest.approx(samples.var())


def test_transit_time_weights_undo_velocity_bias():
    # Equal times at 1 and 3 m/s bring three times as many fast particles.
    velocities = np.array([1, 3, 3, 3])
    assert turbulence_intensity(velocities, weights=1 / velocities) == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: LaserDoppler(532, 8), "wavelength"),
        (lambda: PROBE.simulate(0), "velocity"),
        (lambda: PROBE.simulate(1, fringes=2), "fringes"),
        (lambda: Signal([1, 2], 10), "samples"),
        (lambda: Signal(np.ones(64), 10).peak_frequency(), "noise"),
        (lambda: turbulence_intensity([-1, 1]), "mean of zero"),
    ],
)
def test_bad_arguments_are_named(call, named):
    with pytest.raises(ValueError, match=named):
        call()
