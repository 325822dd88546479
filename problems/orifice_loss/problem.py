from flowlib import Mistake, Part, Problem, Step, loss_coefficient
from flowlib.catalogue import SUDDEN_EXPANSION, mistake

PROBLEM = Problem(
    id="orifice_loss",
    title="The loss of an orifice",
    lesson="12_choosing_a_meter",
    points=2,
    given={"area_ratio": 4.0, "Cc": 0.6},
    vary={"area_ratio": (2.0, 8.0), "Cc": (0.6, 0.7)},
    solve=lambda area_ratio, Cc: loss_coefficient(area_ratio**-0.5, cc=Cc),
    parts=[Part("K_loss")],
    steps=[
        Step(
            "The jet is fastest at the vena contracta. Compare its speed there with the pipe's.",
            "m = area_ratio / Cc",
        ),
        SUDDEN_EXPANSION,
    ],
    mistakes=[
        mistake("loss on the jet's velocity head", "K_loss /= m**2"),
        mistake("area ratio taken as diameter ratio", "area_ratio *= area_ratio"),
        Mistake(
            "contraction left out",
            "The jet goes on narrowing after the plate. It expands from the vena contracta, whose area is Cc times the "
            "hole's.",
            "Cc = 1",
        ),
        Mistake(
            "multiplied by Cc",
            "The vena contracta is smaller than the hole, so the jet is faster there: u_jet/u is area_ratio/Cc.",
            "m = area_ratio * Cc",
        ),
    ],
)
