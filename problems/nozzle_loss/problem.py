from flowlib import Part, Problem, Step, loss_coefficient
from flowlib.catalogue import SUDDEN_EXPANSION, mistake

PROBLEM = Problem(
    id="nozzle_loss",
    title="The loss of a nozzle",
    lesson="12_choosing_a_meter",
    points=2,
    statement=r"""A pipe's **area** is `area_ratio` = {area_ratio} times that of a flow nozzle's throat.
    Nothing is lost on the way in, and the jet does not contract. It then expands suddenly to fill the pipe.

    **Find the loss coefficient** $K_\text{loss}$. The head lost for good is $K_\text{loss}\,u^2/(2g)$, where
    $u$ is the mean velocity in the **pipe**. Neglect friction on the pipe's wall. *The problem is from
    Mironer, 7.18.*""",
    figure="The jet from a flow nozzle spreads, between eddies, until it fills the pipe again.",
    given={"area_ratio": 4.0},
    vary={"area_ratio": (2.0, 8.0)},
    solve=lambda area_ratio: loss_coefficient(area_ratio**-0.5),
    parts=[Part("K_loss")],
    steps=[
        Step("By continuity, the velocities are in the inverse ratio of the areas.", "m = area_ratio"),
        SUDDEN_EXPANSION,
    ],
    mistakes=[
        mistake("loss on the jet's velocity head", "K_loss /= m**2"),
        mistake("area ratio taken as diameter ratio", "area_ratio *= area_ratio"),
    ],
)
