from pathlib import Path

import numpy as np

from flowlib import LaserDoppler, Mistake, Part, Problem, Step
from flowlib.catalogue import mistake, noise

PEDESTAL = (
    "The highest lines are the lowest ones, which belong to the burst's slow hump. Plot the spectrum, "
    "and search above them."
)


def burst(cycles, rng):
    """A digitiser's counts. They are whole numbers, so the last bits of `cos` and `exp` cannot show."""
    time = np.arange(256) / 256 - 0.5
    light = np.exp(-32 * time**2) * (1 + 0.8 * np.cos(2 * np.pi * (cycles * time + rng.random())))
    return np.rint(20 + 110 * light + 4 * noise(rng, 256))


def strongest_line(samples):
    """Where the spectrum is highest, from its tenth line on. Padding with zeros gives a sixteenth of a line."""
    spectrum = np.abs(np.fft.rfft(samples - samples.mean(), 16 * len(samples)))
    return 10 + float(spectrum[16 * 10 :].argmax()) / 16


def solve(samples, sample_rate, wavelength, angle_deg):
    probe, f = LaserDoppler(wavelength, angle_deg), strongest_line(samples) * sample_rate / len(samples)
    return probe.fringe_spacing, f, probe.velocity(f)


PROBLEM = Problem(
    id="ldv_burst",
    title="A velocity from a laser Doppler burst",
    lesson="09_laser_doppler",
    setup="""samples = np.loadtxt("data/burst.csv")
    samples.shape""",
    given={
        "samples": np.loadtxt(Path(__file__).parent / "data/burst.csv"),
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
    solve=solve,
    tolerance=0.02,  # so that the nearest spectral line counts
    parts=[Part("spacing", "m"), Part("f", "Hz", weight=2), Part("V", "m/s")],
    steps=[
        Step(
            "Each beam makes half of the angle with their bisector.",
            "spacing = wavelength / (2 * sin(radians(angle_deg / 2))) [m]",
        ),
        Step(
            "Find the highest line of the spectrum, above the pedestal. Turn its number into a frequency.",
            "line = strongest_line(samples)",
            "f = line * sample_rate / len(samples) [Hz]",
            using=[strongest_line],
        ),
        Step("The particle flashes once for each fringe that it crosses.", "V = f * spacing [m/s]"),
    ],
    mistakes=[
        mistake("full angle for half", "angle_deg *= 2"),
        mistake("degrees passed to sin or cos", "angle_deg = degrees(angle_deg)"),
        Mistake(
            "the 2 lost from the fringe spacing",
            "Both beams are tilted, in opposite senses, so their phases part twice as fast: the spacing is λ/(2 sin(α/2)).",
            "spacing *= 2",
        ),
        Mistake(
            "line number taken as frequency",
            "argmax gives the number of a spectral line. The lines are sample_rate/len(samples) apart, as np.fft.rfftfreq "
            "tells you.",
            "f = line",
        ),
        Mistake(
            "spectrum's length for the signal's",
            "The lines of an rfft run only to half the sample rate. Their spacing is sample_rate over the length of the "
            "signal.",
            "f = line * sample_rate / (len(samples) // 2 + 1)",
        ),
        Mistake(
            "sample rate left out",
            "Your frequency is in cycles per sample. Pass rfftfreq the time between samples, 1/sample_rate.",
            "sample_rate = 1",
        ),
        Mistake(
            "angular frequency for frequency",
            "The particle flashes once for each fringe, so f is in cycles per second, with no 2π.",
            "f *= 2 * pi",
        ),
        Mistake(
            "divided by the fringe spacing",
            "The particle crosses f fringes a second, each s wide, so V = f s.",
            "V = f / spacing",
        ),
        # No credit, or `return 0` would earn some.
        Mistake("pedestal taken for the Doppler peak", PEDESTAL, "line = 0", credit=0),
        Mistake("pedestal taken for the Doppler peak", PEDESTAL, "line = 1", credit=0),
    ],
)
