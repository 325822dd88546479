"""Ultrasonic meters, laser Doppler, PIV and uncertainty. This file never reaches students."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

from autograder import Mistake, Part, Problem
from flowlib import DopplerMeter, LaserDoppler, OrificePlate, TransitTimeMeter, turbulence_intensity

Array = NDArray[Any]

ULTRASONIC, LASER = "08_ultrasonic_meters", "09_laser_doppler"
PIV, CALIBRATION = "10_particle_image_velocimetry", "11_calibration"
SAMPLES, WINDOW, PARTICLES = 256, 24, 8
DATA = Path(__file__).parent / "data"


def recorded(name: str) -> list[Any]:
    """Stated data that students get as a file, so that they can plot it."""
    return np.loadtxt(DATA / name, delimiter=",").tolist()


def noise(rng: Random, *shape: int) -> Array:
    """Bell-shaped, with unit variance. Only `rng.random` gives the same numbers on every machine."""
    draws = [2 * (rng.random() + rng.random() + rng.random()) - 3 for _ in range(math.prod(shape))]
    return np.reshape(draws, shape)


def burst(cycles: float, rng: Random) -> Array:
    """A digitiser's counts. They are whole numbers, so the last bits of `cos` and `exp` cannot show."""
    time = np.arange(SAMPLES) / SAMPLES - 0.5
    light = np.exp(-32 * time**2) * (1 + 0.8 * np.cos(2 * np.pi * (cycles * time + rng.random())))
    return np.rint(20 + 110 * light + 4 * noise(rng, SAMPLES))


def scatter(rng: Random) -> list[list[float]]:
    """(x, y, brightness) of particles that neither touch nor leave the window, so that all methods agree."""
    spots: list[list[float]] = []
    while len(spots) < PARTICLES:
        x, y = 4.5 + 14 * rng.random(), 4.5 + 14 * rng.random()
        if all((x - a) ** 2 + (y - b) ** 2 > 3.5**2 for a, b, _ in spots):
            spots.append([x, y, 120 + 110 * rng.random()])
    return spots


def exposure(spots: Array, right: float, down: float, rng: Random) -> Array:
    row, column = np.mgrid[:WINDOW, :WINDOW]
    light = sum(
        peak * np.exp(-((column - x - right) ** 2 + (row - y - down) ** 2) / 1.6) for x, y, peak in spots
    )
    return np.rint(4 + light + noise(rng, WINDOW, WINDOW))


def solve_transit(
    D: float, angle_deg: float, t_down: float, dt: float, k: float
) -> tuple[float, float, float]:
    meter, t_up = TransitTimeMeter(D, angle_deg), t_down + dt
    sound = meter.path_length * (1 / t_down + 1 / t_up) / 2
    return sound, meter.velocity(t_down, t_up), meter.discharge(t_down, t_up, profile_factor=k)


def solve_doppler(f0: float, angle_deg: float, c: float, shifts: Array) -> Array:
    return DopplerMeter(f0, angle_deg, sound_speed=c).velocity(shifts)


def solve_burst(
    samples: Array, sample_rate: float, wavelength: float, angle_deg: float
) -> tuple[float, float, float]:
    probe, frequency = LaserDoppler(wavelength, angle_deg), strongest(samples, sample_rate, above=10)
    return probe.fringe_spacing, frequency, probe.velocity(frequency)


def strongest(samples: Array, sample_rate: float, above: int, padding: int = 16) -> float:
    """The frequency at which the spectrum is highest, from the line numbered `above` on."""
    spectrum = np.abs(np.fft.rfft(samples - samples.mean(), padding * len(samples)))
    return float(above + spectrum[padding * above :].argmax() / padding) * sample_rate / len(samples)


def solve_turbulence(frequencies: Array, f_shift: float, spacing: float) -> tuple[float, float]:
    velocities = (frequencies - f_shift) * spacing
    return velocities.mean(), turbulence_intensity(velocities)


def sine(degrees: float) -> float:
    return math.sin(math.radians(degrees))


def cosine(degrees: float) -> float:
    return math.cos(math.radians(degrees))


def gaussian_offset(before: float, top: float, after: float) -> float:
    before, top, after = math.log(before), math.log(top), math.log(after)
    return (before - after) / (2 * (before - 2 * top + after))


@dataclass(frozen=True)
class Working:
    """The steps of a student's solution. A mistake replaces one of them."""

    sin: Callable[[float], float] = sine
    cos: Callable[[float], float] = cosine
    two: float = 2.0
    sound: Callable[[float], float] = lambda c: c
    profile: Callable[[float], float] = lambda k: k
    area: Callable[[float], float] = lambda D: math.pi * D**2 / 4
    signed: Callable[[Any], Any] = lambda value: value
    frequency: Callable[[Array, float], float] = lambda samples, rate: strongest(samples, rate, above=10)
    velocity: Callable[[Any, float], Any] = lambda frequency, spacing: frequency * spacing
    bragg: float = 1.0  # how many times the shift is taken off
    intensity: Callable[[Array], float] = lambda V: V.std() / abs(V.mean())
    lag: Callable[[int], int] = lambda index: index - WINDOW if index > WINDOW // 2 else index
    offset: Callable[[float, float, float], float] = gaussian_offset
    axes: Callable[[float, float], tuple[float, float]] = lambda dx, dy: (dx, dy)
    speed: Callable[[float, float, float], float] = lambda dx, dy, scale: math.hypot(dx, dy) * scale
    powers: Callable[[float], list[float]] = lambda b4: [-2 * b4 / (1 - b4), 2 / (1 - b4), 0.5, -0.5, 1]
    effects: Callable[[Array, float], Array] = lambda relative, Q: abs(relative)
    combine: Callable[[Array], float] = lambda effects: math.hypot(*effects)

    def transit(
        self, D: float, angle_deg: float, t_down: float, dt: float, k: float
    ) -> tuple[float, float, float]:
        L = D / self.sin(angle_deg)
        c = self.sound(L / (t_down + dt / 2))
        V = c**2 * dt / (self.two * L * self.cos(angle_deg))
        return c, V, self.profile(k) * V * self.area(D)

    def doppler(self, f0: float, angle_deg: float, c: float, shifts: Array) -> Array:
        return self.sound(c) * self.signed(shifts) / (self.two * f0 * self.cos(angle_deg))

    def burst(
        self, samples: Array, sample_rate: float, wavelength: float, angle_deg: float
    ) -> tuple[float, float, float]:
        spacing, frequency = (
            wavelength / (self.two * self.sin(angle_deg / 2)),
            self.frequency(samples, sample_rate),
        )
        return spacing, frequency, self.velocity(frequency, spacing)

    def turbulence(self, frequencies: Array, f_shift: float, spacing: float) -> tuple[float, float]:
        V = self.signed(frequencies - self.bragg * f_shift) * spacing
        return V.mean(), self.intensity(V)

    def window(self, first: Array, second: Array, pixel: float, dt: float) -> tuple[float, float, float]:
        spectra = [np.fft.fft2(image - image.mean()) for image in (first, second)]
        plane = np.fft.ifft2(spectra[0].conj() * spectra[1]).real
        row, column = divmod(int(plane.argmax()), WINDOW)
        around = np.roll(plane, (1 - row, 1 - column), axis=(0, 1))[:3, :3]
        dx, dy = self.axes(
            self.lag(column) + self.offset(*around[1]), self.lag(row) + self.offset(*around[:, 1])
        )
        return dx, dy, self.speed(dx, dy, pixel / dt)

    def budget(
        self,
        D: float,
        d: float,
        dp: float,
        rho: float,
        Cd: float,
        u_D: float,
        u_d: float,
        u_dp: float,
        u_rho: float,
        u_Cd: float,
    ) -> tuple[Array, float]:
        relative = np.array([u_D / D, u_d / d, u_dp / dp, u_rho / rho, u_Cd / Cd]) * self.powers((d / D) ** 4)
        effects = self.effects(relative, OrificePlate(D, d, cd=Cd).discharge(dp / (rho * 9.81)))
        return effects, self.combine(effects)


Slips = list[tuple[str, str, Working]]

RADIANS = "Python's sin and cos take radians. Convert with math.radians first."
BEAM: Slips = [
    (
        "cos θ left out",
        "Sound senses only the part of the velocity that lies along its beam, V cos θ. Divide by cos θ to get V.",
        Working(cos=lambda angle: 1.0),
    ),
    (
        "multiplied by cos θ",
        "V cos θ is what the meter senses, so V is the larger of the two. Divide by cos θ.",
        Working(cos=lambda angle: 1 / cosine(angle)),
    ),
    (
        "sin θ for cos θ",
        "The angle is measured from the pipe's axis, so the part of the velocity along the beam is V cos θ.",
        Working(cos=sine),
    ),
    ("degrees passed to sin or cos", RADIANS, Working(sin=math.sin, cos=math.cos)),
]
TRANSIT: Slips = [
    (
        "diameter taken as path length",
        "The pulse crosses the pipe on a slant, so it travels L = D/sin θ.",
        Working(sin=lambda angle: 1.0),
    ),
    (
        "angle taken from the wall's normal",
        "The angle is measured from the pipe's axis. Then L = D/sin θ, and the flow along the path is V cos θ.",
        Working(sin=cosine, cos=sine),
    ),
    (
        "D/cos θ for the path length",
        "The diameter is the side opposite the angle θ, so L = D/sin θ.",
        Working(sin=cosine),
    ),
    (
        "the 2 lost from the transit times",
        "The flow speeds one pulse up and slows the other, so the two speeds differ by 2 V cos θ.",
        Working(two=1.0),
    ),
    (
        "a remembered speed of sound",
        "About 1480 m/s holds for cold water only. The two times give this liquid's own speed of sound.",
        Working(sound=lambda c: 1482.0),
    ),
    (
        "path velocity taken as mean",
        "The path spends too much of its length in the fast core. Multiply by k to get the mean over the area.",
        Working(profile=lambda k: 1.0),
    ),
    (
        "divided by the profile factor",
        "The mean over the area is lower than that along a diameter: multiply by k.",
        Working(profile=lambda k: 1 / k),
    ),
    (
        "diameter taken as radius",
        "The area of a circle is πD²/4, or πr². Yours is four times too large.",
        Working(area=lambda D: math.pi * D**2),
    ),
]
ECHO: Slips = [
    (
        "the 2 lost from the Doppler shift",
        "The sound is shifted twice: once as the moving particle hears it, and again as the particle sends it back.",
        Working(two=1.0),
    ),
    (
        "the 2 on the wrong side",
        "The shift is 2 f V cos θ / c. Solved for V, that puts the 2 below the line.",
        Working(two=0.5),
    ),
    (
        "a remembered speed of sound",
        "About 1480 m/s holds for cold water only. Use the c that the function is given.",
        Working(sound=lambda c: 1482.0),
    ),
    (
        "direction lost",
        "A negative shift means particles that move away: the flow has reversed. Keep the sign.",
        Working(signed=abs),
    ),
]
FRINGES: Slips = [
    (
        "full angle for half",
        "Each beam makes half of angle_deg with their bisector, so the spacing is λ/(2 sin(α/2)).",
        Working(sin=lambda half: sine(2 * half)),
    ),
    (
        "the 2 lost from the fringe spacing",
        "Both beams are tilted, in opposite senses, so their phases part twice as fast: the "
        "spacing is λ/(2 sin(α/2)).",
        Working(two=1.0),
    ),
    ("degrees passed to sin or cos", RADIANS, Working(sin=math.sin)),
    (
        "line number taken as frequency",
        "argmax gives the number of a spectral line. "
        "The lines are sample_rate/len(samples) apart, as np.fft.rfftfreq tells you.",
        Working(frequency=lambda samples, rate: strongest(samples, len(samples), above=10)),
    ),
    (
        "spectrum's length for the signal's",
        "The lines of an rfft run only to half the sample rate. "
        "Their spacing is sample_rate over the length of the signal.",
        Working(
            frequency=lambda samples, rate: strongest(samples, rate, above=10) * SAMPLES / (SAMPLES // 2 + 1)
        ),
    ),
    (
        "sample rate left out",
        "Your frequency is in cycles per sample. Pass rfftfreq the time between samples, 1/sample_rate.",
        Working(frequency=lambda samples, rate: strongest(samples, 1.0, above=10)),
    ),
    (
        "angular frequency for frequency",
        "The particle flashes once for each fringe, so f is in cycles per second, with no 2π.",
        Working(frequency=lambda samples, rate: 2 * math.pi * strongest(samples, rate, above=10)),
    ),
    (
        "divided by the fringe spacing",
        "The particle crosses f fringes a second, each s wide, so V = f s.",
        Working(velocity=lambda frequency, spacing: frequency / spacing),
    ),
]
PEDESTAL: Slips = [
    (
        "pedestal taken for the Doppler peak",
        "The highest lines are the lowest ones, which belong to the burst's slow hump. "
        "Plot the spectrum, and search above them.",
        Working(frequency=frequency),
    )
    for frequency in (lambda samples, rate: 0.0, lambda samples, rate: rate / len(samples))
]
BRAGG: Slips = [
    (
        "Bragg shift left in",
        "A particle at rest already flashes at f_shift, because the fringes move. "
        "Subtract it before multiplying by the spacing.",
        Working(bragg=0.0),
    ),
    (
        "Bragg shift added",
        "The burst's frequency is f_shift + V/s, so the shift comes off.",
        Working(bragg=-1.0),
    ),
    (
        "direction lost",
        "A burst below f_shift is a particle that moves backwards. Keep its sign: that is what the shift is for.",
        Working(signed=abs),
    ),
    (
        "variance for RMS",
        "The fluctuation is the root of the mean square, so that it is a velocity, like the mean.",
        Working(intensity=lambda V: V.var() / abs(V.mean())),
    ),
    (
        "RMS not divided by the mean",
        "That is the fluctuation, in m/s. The intensity is its ratio to the size of the mean.",
        Working(intensity=lambda V: V.std()),
    ),
    (
        "mean left in the RMS",
        "The fluctuation is what remains after the mean is taken from each velocity.",
        Working(intensity=lambda V: math.sqrt((V**2).mean()) / abs(V.mean())),
    ),
    (
        "percentage for a fraction",
        'A bare number is read as a fraction. Return 0.25 for a quarter, or write "25 %".',
        Working(intensity=lambda V: 100 * V.std() / abs(V.mean())),
    ),
]
CONVENTIONS: Slips = [
    (
        "N − 1 for N",
        "That estimate is sound, but the problem asks you to divide by the number of bursts, as np.std does.",
        Working(intensity=lambda V: V.std(ddof=1) / abs(V.mean())),
    ),
    (
        "intensity given a sign",
        "An intensity is a size. Divide by the mean's absolute value, for the flow may run backwards.",
        Working(intensity=lambda V: V.std() / V.mean()),
    ),
]
ORIGIN = (
    'Zero shift is at index N − 1 of a "full" correlation, and at N // 2 after fftshift. '
    "Test your code by correlating an image with itself."
)
CORRELATION: Slips = [
    (
        "exposures swapped",
        "Your displacement runs from the second image to the first. "
        "Conjugate the first image's transform, or swap the arguments.",
        Working(axes=lambda dx, dy: (-dx, -dy)),
    ),
    (
        "rows and columns swapped",
        "An image is indexed [row, column], so the first index of the peak is dy and the second is dx.",
        Working(axes=lambda dx, dy: (dy, dx)),
    ),
    (
        "dy measured upward",
        "Here dy counts down the image, as the row number does.",
        Working(axes=lambda dx, dy: (dx, -dy)),
    ),
    (
        "whole pixels only",
        "The highest point can be half a pixel out, which is a large part of so short a move. "
        "Fit the peak and its two neighbours, each way.",
        Working(offset=lambda before, top, after: 0.0),
    ),
    (
        "sub-pixel step the wrong way",
        "The true peak lies towards the higher of the two neighbours. "
        "Check the order of the subtraction in your fit.",
        Working(offset=lambda before, top, after: gaussian_offset(after, top, before)),
    ),
    (
        "negative shifts not unwrapped",
        "An FFT's correlation wraps round: an index past the middle stands for that index minus the window's size.",
        Working(lag=lambda index: index),
    ),
    ("zero shift misplaced by a pixel", ORIGIN, Working(axes=lambda dx, dy: (dx - 1, dy - 1))),
    ("zero shift misplaced by a pixel", ORIGIN, Working(axes=lambda dx, dy: (dx + 1, dy + 1))),
    (
        "one component for the speed",
        "The speed comes from the whole displacement, √(dx² + dy²).",
        Working(speed=lambda dx, dy, scale: abs(dx) * scale),
    ),
]
PROPAGATION: Slips = [
    (
        "uncertainties added",
        "Independent errors seldom all go the same way. Their squares add, so take the root of the sum of squares.",
        Working(combine=sum),
    ),
    (
        "root left out",
        "The sum of the squares is a variance. The uncertainty is its square root.",
        Working(combine=lambda effects: (effects**2).sum()),
    ),
    (
        "exponents left out",
        "An input counts in proportion to its power in the formula: dp and rho by a half, and d by more than two.",
        Working(powers=lambda b4: [1, 1, 1, 1, 1]),
    ),
    (
        "square root overlooked",
        "dp and rho stand under the root, so 1% in either moves Q by only ½%.",
        Working(powers=lambda b4: [-2 * b4 / (1 - b4), 2 / (1 - b4), 1, -1, 1]),
    ),
    (
        "approach factor taken as exact",
        "Both diameters enter through β as well. "
        "That gives D its whole effect, and raises that of d above the power 2.",
        Working(powers=lambda b4: [0, 2, 0.5, -0.5, 1]),
    ),
    (
        "d's part in β overlooked",
        "d is in the approach factor as well as in the area, and the two effects add: "
        "together its power is 2/(1 − β⁴).",
        Working(powers=lambda b4: [-2 * b4 / (1 - b4), 2, 0.5, -0.5, 1]),
    ),
    (
        "absolute uncertainties for relative",
        "Your values are in m³/s. Divide them by the discharge.",
        Working(effects=lambda relative, Q: abs(relative) * Q),
    ),
    (
        "percentage for a fraction",
        "A bare number is read as a fraction. Return 0.01 for 1%.",
        Working(effects=lambda relative, Q: abs(relative) * 100),
    ),
]
SIGNS: Slips = [
    (
        "contributions given signs",
        "A larger D or rho does lower Q, but an error may go either way. A budget lists sizes.",
        Working(effects=lambda relative, Q: relative),
    ),
]


def mistakes(method: Callable[..., object], slips: Slips, credit: float | None = None) -> list[Mistake]:
    return [Mistake(name, advice, partial(method, working), credit=credit) for name, advice, working in slips]


PROBLEMS = [
    Problem(
        id="transit_time",
        title="1. A transit-time meter",
        lesson=ULTRASONIC,
        points=4,
        given={"D": 0.3, "angle_deg": 55.0, "t_down": 277.2e-6, "dt": 410e-9, "k": 0.94},
        vary={
            "D": (0.1, 0.6),
            "angle_deg": (30.0, 65.0),
            "sound": (1100.0, 1400.0),
            "velocity": (0.8, 3.0),
            "t_down": lambda D, angle_deg, sound: float(f"{D / sine(angle_deg) / sound:.4g}"),
            "dt": lambda t_down, angle_deg, sound, velocity: float(
                f"{2 * t_down * velocity * cosine(angle_deg) / sound:.3g}"
            ),
            "k": (0.91, 0.96),
        },
        solve=solve_transit,
        parts=[
            Part("c", "m/s"),
            Part(
                "V",
                "m/s",
                weight=2,
                follows=lambda c, D, angle_deg, dt: c**2 * dt * sine(angle_deg) / (2 * D * cosine(angle_deg)),
            ),
            Part("Q", "m^3/s", follows=lambda V, D, k: k * V * math.pi * D**2 / 4),
        ],
        mistakes=mistakes(Working.transit, BEAM + TRANSIT),
    ),
    Problem(
        id="doppler_shift",
        title="2. A Doppler meter on a pulsing line",
        lesson=ULTRASONIC,
        points=3,
        given={
            "f0": 640000.0,
            "angle_deg": 35.0,
            "c": 1530.0,
            "shifts": [310.0, 1120.0, 1480.0, 1050.0, 240.0, -190.0],
        },
        vary={
            "f0": [500000.0, 640000.0, 1000000.0, 2000000.0],
            "angle_deg": (25.0, 65.0),
            "c": (1300.0, 1700.0),
            "peak": (1.0, 3.0),
            "shifts": lambda f0, angle_deg, c, peak, rng: np.rint(
                2
                * f0
                * cosine(angle_deg)
                / c
                * peak
                * (np.array([0.2, 0.75, 1, 0.7, 0.2, -0.15]) + 0.02 * noise(rng, 6))
            ),
        },
        solve=solve_doppler,
        parts=[Part("V", "m/s", array=True, signed=True)],
        mistakes=mistakes(Working.doppler, BEAM + ECHO),
    ),
    Problem(
        id="ldv_burst",
        title="3. A velocity from a laser Doppler burst",
        lesson=LASER,
        points=4,
        given={
            "samples": recorded("burst.csv"),
            "sample_rate": 2500000.0,
            "wavelength": 532e-9,
            "angle_deg": 9.5,
        },
        vary={
            "cycles": (54.0, 74.0),  # so many that the nearest spectral line is within about 1%
            "samples": burst,
            "sample_rate": [1000000.0, 2000000.0, 2500000.0, 5000000.0],
            "wavelength": [488e-9, 514.5e-9, 532e-9, 632.8e-9],
            "angle_deg": (5.0, 14.0),
        },
        solve=solve_burst,
        tolerance=0.02,
        parts=[
            Part("spacing", "m"),
            Part("f", "Hz", weight=2),
            Part("V", "m/s", follows=lambda spacing, f: spacing * f),
        ],
        mistakes=[
            *mistakes(Working.burst, FRINGES),
            *mistakes(Working.burst, PEDESTAL, credit=0),  # or `return 0` would earn something
        ],
    ),
    Problem(
        id="ldv_turbulence",
        title="4. Turbulence behind a step",
        lesson=LASER,
        points=3,
        given={
            "frequencies": [890e3, 780e3, 1040e3, 830e3, 950e3, 710e3, 860e3, 1020e3, 800e3, 920e3],
            "f_shift": 1e6,
            "spacing": 3.2e-6,
        },
        vary={
            "f_shift": [0.5e6, 1e6, 2e6],
            "spacing": (2e-6, 6e-6),
            "direction": [-1, 1],
            "share": (0.12, 0.25),  # of the fringes' own speed, so that every frequency is positive
            "speed": lambda f_shift, spacing, share: share * f_shift * spacing,
            "frequencies": lambda f_shift, spacing, direction, speed, rng: (
                f_shift + direction * speed * (1 + 0.8 * noise(rng, 10)) / spacing
            ).round(-3),
        },
        require=lambda frequencies, f_shift, spacing, direction, speed: (
            direction * (frequencies.mean() - f_shift) * spacing > speed / 2
            and (direction * (frequencies - f_shift)).min() * spacing < -speed / 10
        ),
        solve=solve_turbulence,
        parts=[Part("V_mean", "m/s", signed=True), Part("intensity")],
        mistakes=[
            *mistakes(Working.turbulence, BRAGG),
            *mistakes(Working.turbulence, CONVENTIONS, credit=0.75),
        ],
    ),
    Problem(
        id="piv_window",
        title="5. A displacement from a PIV window",
        lesson=PIV,
        points=5,
        given={"first": recorded("first.csv"), "second": recorded("second.csv"), "pixel": 8e-5, "dt": 4e-4},
        vary={
            "right": [-3.6, -2.7, -2.35, 2.4, 3.3, 3.65],
            "down": [-2.6, -1.7, -1.35, 1.4, 2.3, 2.65],
            "spots": scatter,
            "first": lambda spots, right, down, rng: exposure(spots, -right / 2, -down / 2, rng),
            "second": lambda spots, right, down, rng: exposure(spots, right / 2, down / 2, rng),
            "pixel": (4e-5, 2e-4),
            "dt": (2e-4, 2e-3),
        },
        solve=Working().window,
        tolerance=0.03,  # with the floor, 0.12 pixel: room for a parabola, or a correlation without an FFT
        parts=[
            Part("dx", signed=True, floor=4.0, weight=2),
            Part("dy", signed=True, floor=4.0, weight=2),
            Part("speed", "m/s", follows=lambda dx, dy, pixel, dt: math.hypot(dx, dy) * pixel / dt),
        ],
        mistakes=[
            *mistakes(Working.window, CORRELATION),
            Mistake(
                "speed in pixels per second",
                "Turn the displacement into metres first: each pixel covers the length `pixel` of the flow.",
                lambda first, second, dt: Working().window(first, second, 1.0, dt),
            ),
        ],
    ),
    Problem(
        id="orifice_budget",
        title="6. An uncertainty budget",
        lesson=CALIBRATION,
        points=4,
        given={
            "D": 0.1,
            "d": 0.065,
            "dp": 8000.0,
            "rho": 998.0,
            "Cd": 0.607,
            "u_D": 0.0004,
            "u_d": 0.0001,
            "u_dp": 120.0,
            "u_rho": 2.0,
            "u_Cd": 0.003,
        },
        vary={
            "D": (0.08, 0.2),
            "beta": (0.5, 0.72),
            "d": lambda D, beta: round(D * beta, 3),
            "dp": (6000.0, 25000.0),
            "rho": (780.0, 1100.0),
            "Cd": (0.6, 0.615),
            "u_D": (0.0002, 0.0004),
            "u_d": (0.00005, 0.00015),
            "u_dp": (60.0, 150.0),
            "u_rho": (1.0, 5.0),
            "u_Cd": (0.002, 0.005),
        },
        solve=Working().budget,
        tolerance=0.02,  # room for nudging each input by its whole uncertainty
        parts=[
            Part("contributions", array=True, weight=3),
            Part("total", follows=lambda contributions: math.hypot(*contributions)),
        ],
        mistakes=[*mistakes(Working.budget, PROPAGATION), *mistakes(Working.budget, SIGNS, credit=0.75)],
    ),
]
