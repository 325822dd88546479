"""The answers here are written as students write them, and share no code with problems.py or the master."""

import statistics
from functools import partial
from math import cos, hypot, log, pi, radians, sin, sqrt

import numpy as np
import pytest
from scipy import signal as dsp
from scipy.optimize import curve_fit

from flowlib import units
from flowlib.questions.variants import draw_cases, seeded
from tests.support.homework import Homework


@pytest.fixture(scope="module")
def homework():
    return Homework("hw5_modern_meters")


def transit(D, angle_deg, t_down, dt, k, angle=radians, sound=None):
    """V = K L Δt."""
    L = D / sin(angle(angle_deg))
    c = sound or L / t_down
    V = c**2 / (2 * L**2 * cos(angle(angle_deg))) * L * dt
    return c, V, pi * D**2 / 4 * k * V


def transit_exactly(D, angle_deg, t_down, dt, k):
    L, along = D / sin(radians(angle_deg)), cos(radians(angle_deg))
    c, V = np.linalg.solve([[1, along], [1, -along]], [L / t_down, L / (t_down + dt)])
    return c, V, f"{250 * pi * D**2 * k * V} L/s"


def doppler(f0, angle_deg, c, shifts):
    """Exact: the echo returns at f0 (c + w) / (c − w)."""
    return [c * shift / (2 * f0 + shift) / cos(radians(angle_deg)) for shift in shifts]


def burst(samples, sample_rate, wavelength, angle_deg, method, half=0.5):
    spacing, f = wavelength / 2 / sin(radians(half * angle_deg)), method(samples) * sample_rate
    return spacing, f, spacing * f


def highest(cycles, power, above=0.1):
    return cycles[cycles > above][power[cycles > above].argmax()]


def nearest_line(samples, above=0.1):
    return highest(np.fft.fftfreq(len(samples)), abs(np.fft.fft(samples)), above)


def windowed(samples):
    return highest(*dsp.periodogram(samples, window="hann", nfft=4096))


def centroid(samples):
    cycles, power = dsp.periodogram(samples)
    band = (cycles > 0.1) & (cycles < 0.4)
    return np.average(cycles[band], weights=power[band])


def zero_crossings(samples):
    ripple = dsp.filtfilt(*dsp.butter(4, 0.2, "high"), samples)[88:168]
    before = np.flatnonzero(ripple[:-1] * ripple[1:] < 0)
    return 0.5 / np.diff(before + ripple[before] / (ripple[before] - ripple[before + 1])).mean()


def turbulence(frequencies, f_shift, spacing, spread=statistics.pstdev):
    velocities = [float(spacing * (f - f_shift)) for f in frequencies]
    return statistics.fmean(velocities), spread(velocities) / abs(statistics.fmean(velocities))


def gaussian(left, top, right):
    return log(left / right) / (2 * log(left * right / top**2))


def parabola(left, top, right):
    return (left - right) / (2 * (left - 2 * top + right))


def by_fft(first, second):
    return np.fft.fftshift(np.fft.irfft2(np.conj(np.fft.rfft2(first)) * np.fft.rfft2(second))), 12


def by_padded_fft(first, second):
    a, b = (np.fft.fft2(image - image.min(), (48, 48)) for image in (first, second))
    return np.fft.fftshift(np.fft.ifft2(a.conj() * b).real), 24


def by_sums(first, second):
    first, second = first - first.mean(), second - second.mean()
    lags = range(-6, 7)
    return np.array([[np.sum(first * np.roll(second, (-j, -i), (0, 1))) for i in lags] for j in lags]), 6


def by_overlap(first, second):
    return dsp.fftconvolve(second, first[::-1, ::-1]), 23


def window(first, second, pixel, dt, correlate=by_fft, fit=gaussian):
    plane, zero = correlate(first, second)
    j, i = np.argwhere(plane == plane.max())[0]
    dx, dy = i - zero + fit(*plane[j, i - 1 : i + 2]), j - zero + fit(*plane[j - 1 : j + 2, i])
    return dx, dy, hypot(dx, dy) * pixel / dt


def by_fitting_a_bell(first, second, pixel, dt):
    def bell(at, x, y, height, width, floor):
        return floor + height * np.exp(-((at[1] - x) ** 2 + (at[0] - y) ** 2) / width)

    plane, zero = by_fft(first, second)
    j, i = np.unravel_index(plane.argmax(), plane.shape)
    near = np.mgrid[j - 1 : j + 2, i - 1 : i + 2].reshape(2, -1)
    x, y, *_ = curve_fit(bell, near, plane[tuple(near)] / plane.max(), (i, j, 1, 3, 0))[0]
    return x - zero, y - zero, hypot(x - zero, y - zero) * pixel / dt


def budget(step=1.0, size=abs, combine=np.linalg.norm, **givens):
    def discharge(D, d, dp, rho, Cd):
        return Cd * sqrt(dp / rho / (d**-4 - D**-4))

    at = {name: givens[name] for name in ("D", "d", "dp", "rho", "Cd")}
    moved = [discharge(**at | {name: value + step * givens[f"u_{name}"]}) for name, value in at.items()]
    effects = [size((Q / discharge(**at) - 1) / step) for Q in moved]
    return effects, combine(effects)


RIGHT = [
    ("transit_time", transit),
    ("transit_time", transit_exactly),
    ("doppler_shift", doppler),
    ("doppler_shift", lambda **givens: np.array(doppler(**givens)) * 100 * units("cm/s")),
    *(
        ("ldv_burst", partial(burst, method=way))
        for way in (nearest_line, windowed, centroid, zero_crossings)
    ),
    ("ldv_turbulence", turbulence),
    ("ldv_turbulence", lambda **givens: (turbulence(**givens)[0], f"{100 * turbulence(**givens)[1]} %")),
    *(
        ("piv_window", partial(window, correlate=way, fit=fit))
        for way in (by_fft, by_padded_fft, by_sums, by_overlap)
        for fit in (gaussian, parabola)
    ),
    ("piv_window", by_fitting_a_bell),
    *(("orifice_budget", partial(budget, step=step)) for step in (1.0, -1.0, 1e-3)),
]
WRONG = [
    ("transit_time", partial(transit, angle=float), "degrees passed to sin or cos"),
    ("transit_time", partial(transit, sound=1480), "a remembered speed of sound"),
    ("transit_time", lambda k, **rest: transit(k=1, **rest), "path velocity taken as mean"),
    (
        "doppler_shift",
        lambda f0, angle_deg, c, shifts: shifts * c / f0 / cos(radians(angle_deg)),
        "the 2 lost from the Doppler shift",
    ),
    ("doppler_shift", lambda angle_deg, **rest: doppler(angle_deg=90 - angle_deg, **rest), "sin θ for cos θ"),
    ("doppler_shift", lambda **givens: np.abs(doppler(**givens)), "direction lost"),
    ("ldv_burst", partial(burst, method=nearest_line, half=1), "full angle for half"),
    (
        "ldv_burst",
        partial(burst, method=partial(nearest_line, above=0)),
        "pedestal taken for the Doppler peak",
    ),
    (
        "ldv_burst",
        partial(burst, method=partial(nearest_line, above=-1)),
        "pedestal taken for the Doppler peak",
    ),
    (
        "ldv_burst",
        lambda sample_rate, **rest: burst(sample_rate=1, method=nearest_line, **rest),
        "sample rate left out",
    ),
    ("ldv_turbulence", partial(turbulence, spread=statistics.stdev), "N − 1 for N"),
    ("ldv_turbulence", lambda f_shift, **rest: turbulence(f_shift=0, **rest), "Bragg shift left in"),
    ("piv_window", lambda first, second, pixel, dt: window(second, first, pixel, dt), "exposures swapped"),
    (
        "piv_window",
        lambda first, second, pixel, dt: window(first.T, second.T, pixel, dt),
        "rows and columns swapped",
    ),
    ("piv_window", partial(window, fit=lambda *three: 0), "whole pixels only"),
    (
        "piv_window",
        partial(window, correlate=lambda *pair: (by_overlap(*pair)[0], 24)),
        "zero shift misplaced by a pixel",
    ),
    ("orifice_budget", partial(budget, combine=sum), "uncertainties added"),
    ("orifice_budget", partial(budget, size=float), "contributions given signs"),
]


@pytest.mark.parametrize(("id", "function"), RIGHT)
def test_every_sound_method_earns_full_marks(homework, id, function):
    homework.assert_full_marks(id, function)


@pytest.mark.parametrize(("id", "function", "mistake"), WRONG)
def test_a_students_own_wrong_answer_is_named(homework, id, function, mistake):
    homework.assert_named(id, function, mistake)


def test_the_keys_recover_what_the_stated_signals_were_made_from(homework):
    assert homework.key("ldv_burst")["f"] == pytest.approx(61.3 * 2.5e6 / 256, rel=0.002)
    moved = homework.key("piv_window")
    assert (moved["dx"], moved["dy"]) == pytest.approx((3.4, -1.6), abs=0.03)


@pytest.mark.parametrize(("id", "given"), [("ldv_burst", "samples"), ("piv_window", "second")])
def test_signals_are_whole_counts_so_that_every_machine_draws_the_same(homework, id, given):
    for case in draw_cases(homework.questions[id].problem, seeded("a test"), 6):
        assert np.array_equal(case[given], np.round(case[given]))
        assert np.min(case[given]) > 0


def test_an_unlisted_error_is_charged_once(homework):
    homework.assert_carried("transit_time", lambda dt, **rest: transit(dt=1.3 * dt, **rest), 1 / 2)
    homework.assert_carried(
        "ldv_burst", partial(burst, method=lambda samples: 1.3 * nearest_line(samples)), 1 / 2
    )
    homework.assert_carried("orifice_budget", lambda u_dp, **rest: budget(u_dp=9 * u_dp, **rest), 1 / 4)


def test_zeros_earn_nothing(homework):
    for id in ("transit_time", "ldv_burst", "piv_window"):
        assert {diagnosis.fraction for diagnosis in homework.diagnoses(id, lambda **givens: (0, 0, 0))} == {0}
