from flowlib import Mistake, Part, Problem, Step, loss_coefficient
from flowlib.catalogue import SUDDEN_EXPANSION, mistake

PROBLEM = Problem(
    id="venturi_loss",
    title="The loss of a Venturi",
    lesson="12_choosing_a_meter",
    points=3,
    given={"area_ratio": 4.0, "Cv": 0.98, "half_angle_deg": 5.0},
    vary={"area_ratio": (2.0, 8.0), "Cv": (0.93, 0.99), "half_angle_deg": (3.5, 10.0)},
    solve=lambda area_ratio, Cv, half_angle_deg: loss_coefficient(
        area_ratio**-0.5, cv=Cv, diffuser_half_angle_deg=half_angle_deg
    ),
    parts=[Part("K_loss")],
    steps=[
        Step(
            "The throat's velocity is m times the pipe's, and its velocity head m² times.",
            "m = area_ratio",
            "K_in = (1 / Cv**2 - 1) * m**2",
        ),
        SUDDEN_EXPANSION.where(K_loss="K_sudden"),
        Step(
            "The cone loses only a share of that. Add the inlet's loss.",
            "share = 2.6 * sin(radians(half_angle_deg))",
            "K_loss = K_in + share * K_sudden",
        ),
    ],
    mistakes=[
        mistake("loss on the jet's velocity head", "K_loss /= m**2"),
        mistake("area ratio taken as diameter ratio", "area_ratio *= area_ratio"),
        mistake("full angle for half", "half_angle_deg *= 2"),
        mistake("degrees passed to sin or cos", "share = 2.6 * sin(half_angle_deg)"),
        Mistake(
            "inlet friction left out",
            "You have the diffuser's loss alone. Add that of the inlet, (1/Cv² − 1) velocity heads of the throat.",
            "K_in = 0",
        ),
        Mistake(
            "inlet friction on the pipe's velocity head",
            "1/Cv² − 1 multiplies the throat's velocity head, which is area_ratio² times the pipe's.",
            "K_in /= m**2",
        ),
        Mistake(
            "Cv not squared",
            "Cv is a ratio of velocities, and heads go as their squares: the inlet loses 1/Cv² − 1 velocity heads.",
            "K_in = (1 / Cv - 1) * m**2",
        ),
        Mistake(
            "diffuser taken as a sudden expansion",
            "The cone is what makes a Venturi cheap to run. It loses only 2.6 sin α times as much as a sudden expansion.",
            "share = 1",
        ),
        Mistake(
            "half angle halved again",
            "The angle given is already that between the wall and the axis. Use it as it is.",
            "half_angle_deg /= 2",
        ),
    ],
)
