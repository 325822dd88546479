from pathlib import Path

import numpy as np

from flowlib import Mistake, Part, Problem, Step
from flowlib.catalogue import noise

FIRST, SECOND = (
    np.loadtxt(Path(__file__).parent / f"data/{n}.csv", delimiter=",") for n in ("first", "second")
)
ORIGIN = (
    'Zero shift is at index N − 1 of a "full" correlation, and at N // 2 after fftshift. '
    "Test your code by correlating an image with itself."
)


def scatter(rng):
    """(x, y, brightness) of particles that neither touch nor leave the window, so that all methods agree."""
    spots = []
    while len(spots) < 8:
        x, y = 4.5 + 14 * rng.random(), 4.5 + 14 * rng.random()
        if all((x - a) ** 2 + (y - b) ** 2 > 3.5**2 for a, b, _ in spots):
            spots.append([x, y, 120 + 110 * rng.random()])
    return spots


def exposure(spots, right, down, rng):
    row, column = np.mgrid[:24, :24]
    light = sum(
        peak * np.exp(-((column - x - right) ** 2 + (row - y - down) ** 2) / 1.6) for x, y, peak in spots
    )
    return np.rint(4 + light + noise(rng, 24, 24))


def correlation(first, second):
    before, after = (np.fft.fft2(image - image.mean()) for image in (first, second))
    return np.fft.ifft2(before.conj() * after).real


def gaussian_offset(values, peak):
    before, top, after = np.log(np.roll(values, 1 - peak)[:3])
    return (before - after) / (2 * (before - 2 * top + after))


PROBLEM = Problem(
    id="piv_window",
    title="A displacement from a PIV window",
    lesson="10_particle_image_velocimetry",
    points=5,
    setup="""first = np.loadtxt("data/first.csv", delimiter=",")
    second = np.loadtxt("data/second.csv", delimiter=",")
    first.shape, second.shape""",
    given={"first": FIRST, "second": SECOND, "pixel": 8e-5, "dt": 4e-4},
    vary={
        "right": [-3.6, -2.7, -2.35, 2.4, 3.3, 3.65],
        "down": [-2.6, -1.7, -1.35, 1.4, 2.3, 2.65],
        "spots": scatter,
        "first": lambda spots, right, down, rng: exposure(spots, -right / 2, -down / 2, rng),
        "second": lambda spots, right, down, rng: exposure(spots, right / 2, down / 2, rng),
        "pixel": (4e-5, 2e-4),
        "dt": (2e-4, 2e-3),
    },
    tolerance=0.03,  # with the floor, 0.12 pixel: room for a parabola, or a correlation without an FFT
    parts=[
        Part("dx", signed=True, floor=4.0, weight=2),
        Part("dy", signed=True, floor=4.0, weight=2),
        Part("speed", "m/s"),
    ],
    steps=[
        Step(
            "Correlate the two windows, and find the highest point.",
            "plane = correlation(first, second)",
            "N = len(plane)",
            "row = plane.argmax() // N",
            "column = plane.argmax() % N",
            using=[correlation],
        ),
        Step(
            "The correlation wraps round: an index past the middle stands for a negative shift.",
            "x_whole = column - N if column > N // 2 else column [pixels]",
            "y_whole = row - N if row > N // 2 else row [pixels]",
        ),
        Step(
            "A Gaussian through the peak and its two neighbours places it between pixels.",
            "x_fine = gaussian_offset(plane[row], column) [pixels]",
            "y_fine = gaussian_offset(plane[:, column], row) [pixels]",
            "dx = x_whole + x_fine [pixels]",
            "dy = y_whole + y_fine [pixels]",
            using=[gaussian_offset],
        ),
        Step(
            "Turn the whole displacement into metres, and divide by the time.",
            "speed = sqrt(dx**2 + dy**2) * pixel / dt [m/s]",
        ),
    ],
    mistakes=[
        Mistake(
            "exposures swapped",
            "Your displacement runs from the second image to the first. Conjugate the first image's transform, or swap the "
            "arguments.",
            "dx *= -1; dy *= -1",
        ),
        Mistake(
            "rows and columns swapped",
            "An image is indexed [row, column], so the first index of the peak is dy and the second is dx.",
            "dx = y_whole + y_fine; dy = x_whole + x_fine",
        ),
        Mistake("dy measured upward", "Here dy counts down the image, as the row number does.", "dy *= -1"),
        Mistake(
            "whole pixels only",
            "The highest point can be half a pixel out, which is a large part of so short a move. Fit the peak and its two "
            "neighbours, each way.",
            "x_fine = 0; y_fine = 0",
        ),
        Mistake(
            "sub-pixel step the wrong way",
            "The true peak lies towards the higher of the two neighbours. Check the order of the subtraction in your fit.",
            "x_fine *= -1; y_fine *= -1",
        ),
        Mistake(
            "negative shifts not unwrapped",
            "An FFT's correlation wraps round: an index past the middle stands for that index minus the window's size.",
            "x_whole = column; y_whole = row",
        ),
        Mistake("zero shift misplaced by a pixel", ORIGIN, "dx -= 1; dy -= 1"),
        Mistake("zero shift misplaced by a pixel", ORIGIN, "dx += 1; dy += 1"),
        Mistake(
            "one component for the speed",
            "The speed comes from the whole displacement, √(dx² + dy²).",
            "speed = abs(dx) * pixel / dt",
        ),
        Mistake(
            "speed in pixels per second",
            "Turn the displacement into metres first: each pixel covers the length `pixel` of the flow.",
            "pixel = 1",
        ),
    ],
)
