from flowlib import Part, Problem, Step, loss_coefficient
from flowlib.catalogue import SUDDEN_EXPANSION, mistake

PROBLEM = Problem(
    id="nozzle_loss",
    title="The loss of a nozzle",
    lesson="12_choosing_a_meter",
    points=2,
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
