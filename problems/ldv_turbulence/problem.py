from flowlib import Mistake, Part, Problem, Step, turbulence_intensity
from flowlib.catalogue import mistake, noise


def solve(frequencies, f_shift, spacing):
    velocities = (frequencies - f_shift) * spacing
    return velocities.mean(), turbulence_intensity(velocities)


PROBLEM = Problem(
    id="ldv_turbulence",
    title="Turbulence behind a step",
    lesson="09_laser_doppler",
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
    solve=solve,
    parts=[Part("V_mean", "m/s", signed=True), Part("intensity")],
    steps=[
        Step(
            "Take off the shift, to get each particle's velocity with its sign.",
            "V = (frequencies - f_shift) * spacing [m/s]",
            "V_mean = V.mean() [m/s]",
        ),
        Step(
            "The fluctuation is the standard deviation of the velocities.",
            "V_rms = V.std() [m/s]",
            "intensity = V_rms / abs(V.mean())",
        ),
    ],
    mistakes=[
        mistake("direction lost", "V = abs(frequencies - f_shift) * spacing"),
        mistake("percentage for a fraction", "intensity *= 100"),
        Mistake(
            "Bragg shift left in",
            "A particle at rest already flashes at f_shift, because the fringes move. Subtract it before multiplying by the "
            "spacing.",
            "f_shift = 0",
        ),
        Mistake(
            "Bragg shift added",
            "The burst's frequency is f_shift + V/s, so the shift comes off.",
            "f_shift *= -1",
        ),
        Mistake(
            "variance for RMS",
            "The fluctuation is the root of the mean square, so that it is a velocity, like the mean.",
            "V_rms = V.var()",
        ),
        Mistake(
            "RMS not divided by the mean",
            "That is the fluctuation, in m/s. The intensity is its ratio to the size of the mean.",
            "intensity = V_rms",
        ),
        Mistake(
            "mean left in the RMS",
            "The fluctuation is what remains after the mean is taken from each velocity.",
            "V_rms = sqrt((V**2).mean())",
        ),
        Mistake(
            "N − 1 for N",
            "That estimate is sound, but the problem asks you to divide by the number of bursts, as np.std does.",
            "V_rms = V.std(ddof=1)",
            credit=0.75,
        ),
        Mistake(
            "intensity given a sign",
            "An intensity is a size. Divide by the mean's absolute value, for the flow may run backwards.",
            "intensity = V_rms / V_mean",
            credit=0.75,
        ),
    ],
)
