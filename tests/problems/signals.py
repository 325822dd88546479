"""Ultrasonic meters, laser Doppler velocimetry and PIV."""

import numpy as np

from tests.problems.textbook import circle, each


def doppler(
    f0, angle_deg, c, shifts, *, along=np.cos, radians=np.radians, legs=2, sound=None, sign=np.positive
):
    return sign((sound or c) * shifts / (legs * f0 * along(radians(angle_deg))))


def path(D, angle_deg, *, across=np.sin, along=np.cos, radians=np.radians, **_):
    """The path's length, and the share of the axial velocity that lies along it."""
    return D / across(radians(angle_deg)), along(radians(angle_deg))


def transit_time(D, angle_deg, t_down, dt, k, *, legs=2, sound=None, profile=1, **slip):
    L, share = path(D, angle_deg, **slip)
    down, up = L / t_down, L / (t_down + dt)
    V = (sound**2 * dt / L if sound else down - up) / (legs * share)
    return sound or (down + up) / 2, V, k**profile * V * circle(D, **slip)


def transit_velocity(D, angle_deg, c, dt, *, legs=2, **slip):
    L, share = path(D, angle_deg, **slip)
    return c**2 * dt / (legs * L * share)


def burst(
    samples,
    sample_rate,
    wavelength,
    angle_deg,
    *,
    half=0.5,
    radians=np.radians,
    beams=2,
    lowest=None,
    hertz=lambda line, n, rate: line * rate / n,
    velocity=np.multiply,
):
    n = len(samples)
    spacing = wavelength / (beams * np.sin(radians(half * angle_deg)))
    if lowest is None:  # the key places the peak to a sixteenth of a line
        lines, samples = np.arange(n // 10, n // 2, 1 / 16), samples - samples.mean()
    else:
        lines = np.arange(lowest, n // 2 + 1)
    spectrum = abs(np.polyval(samples[::-1], np.exp(-2j * np.pi * lines / n)))
    f = hertz(lines[spectrum.argmax()], n, sample_rate)
    return spacing, f, velocity(f, spacing)


def turbulence(frequencies, f_shift, spacing, *, shifts=-1, sign=np.positive, rms=np.std, over=abs, whole=1):
    V = sign((frequencies + shifts * f_shift) * spacing)
    return V.mean(), whole * rms(V) / over(V.mean())


def piv(
    first,
    second,
    pixel,
    dt,
    *,
    step=1,
    wrapped=False,
    moved=lambda dx, dy: (dx, dy),
    length=np.hypot,
    scaled=True,
):
    n = len(first)
    a, b = first - first.mean(), second - second.mean()

    def overlap(shift):
        return np.sum(np.roll(a, shift, axis=(1, 0)) * b)

    peak = np.array(max(((x, y) for x in range(-6, 7) for y in range(-6, 7)), key=overlap))
    shift = []
    for whole, unit in zip(peak, np.eye(2, dtype=int), strict=True):
        # A Gaussian is a parabola in the logarithm.
        curve, slope, _ = np.polyfit([-1, 0, 1], np.log([overlap(peak + i * unit) for i in (-1, 0, 1)]), 2)
        shift.append((whole % n if wrapped else whole) - step * slope / (2 * curve))
    dx, dy = moved(*shift)
    return dx, dy, length(dx, dy) * (pixel if scaled else 1) / dt


PROBLEMS = {
    "doppler_shift": doppler,
    "transit_time": transit_time,
    "transit_velocity": transit_velocity,
    "ldv_burst": burst,
    "ldv_turbulence": turbulence,
    "piv_window": piv,
}

SLIPS = {
    "cos θ left out": each("along", lambda angle: 1),
    "multiplied by cos θ": each("along", lambda angle: 1 / np.cos(angle)),
    "sin θ for cos θ": each("along", np.sin),
    "diameter taken as path length": each("across", lambda angle: 1),
    "D/cos θ for the path length": each("across", np.cos),
    "angle taken from the wall's normal": [{"across": np.cos, "along": np.sin}],
    "a remembered speed of sound": each("sound", 1482),
    "direction lost": each("sign", abs),
    "the 2 lost from the Doppler shift": each("legs", 1),
    "the 2 lost from the transit times": each("legs", 1),
    "the 2 on the wrong side": each("legs", 0.5),
    "path velocity taken as mean": each("profile", 0),
    "divided by the profile factor": each("profile", -1),
    "the 2 lost from the fringe spacing": each("beams", 1),
    "line number taken as frequency": each("hertz", lambda line, n, rate: line),
    "spectrum's length for the signal's": each("hertz", lambda line, n, rate: line * rate / (n // 2 + 1)),
    "sample rate left out": each("hertz", lambda line, n, rate: line / n),
    "angular frequency for frequency": each("hertz", lambda line, n, rate: 2 * np.pi * line * rate / n),
    "divided by the fringe spacing": each("velocity", np.divide),
    "pedestal taken for the Doppler peak": each("lowest", 0, 1),
    "Bragg shift left in": each("shifts", 0),
    "Bragg shift added": each("shifts", 1),
    "variance for RMS": each("rms", np.var),
    "mean left in the RMS": each("rms", lambda V: np.sqrt(np.mean(V**2))),
    "N − 1 for N": each("rms", lambda V: np.std(V, ddof=1)),
    "RMS not divided by the mean": each("over", lambda mean: 1),
    "intensity given a sign": each("over", np.positive),
    "exposures swapped": each("moved", lambda dx, dy: (-dx, -dy)),
    "rows and columns swapped": each("moved", lambda dx, dy: (dy, dx)),
    "dy measured upward": each("moved", lambda dx, dy: (dx, -dy)),
    "zero shift misplaced by a pixel": each(
        "moved", lambda dx, dy: (dx + 1, dy + 1), lambda dx, dy: (dx - 1, dy - 1)
    ),
    "whole pixels only": each("step", 0),
    "sub-pixel step the wrong way": each("step", -1),
    "negative shifts not unwrapped": each("wrapped", True),
    "one component for the speed": each("length", lambda dx, dy: abs(dx)),
    "speed in pixels per second": each("scaled", False),
}
