from flowlib import Part, Problem, RectangularWeir, Step
from flowlib.catalogue import RECTANGLE, mistake, remembered

PROBLEM = Problem(
    id="p7_6",
    title="P.7.6 Height of a weir",
    lesson="06_notches_and_weirs",
    given={"b": 8.0, "Q": 9.0, "depth": 2.0, "Cd": 0.62},
    vary={
        "b": (4.0, 12.0),
        "depth": (1.4, 2.6),
        "head_share": (0.28, 0.45),
        "Cd": (0.55, 0.70),
        "Q": lambda b, depth, head_share, Cd: RectangularWeir(b, cd=Cd).discharge(head_share * depth),
    },
    solve=lambda b, Q, depth, Cd, g: depth - RectangularWeir(b, cd=Cd, g=g).head(Q),
    parts=[Part("height", "m", printed=1.277)],
    steps=[
        RECTANGLE,
        Step("Solve for the head over the crest.", "H = (Q / (k * b))**(2 / 3) [m]"),
        Step("The crest stands that far below the highest surface.", "height = depth - H [m]"),
    ],
    mistakes=[
        *remembered("Cd", 0.58, 0.6, 0.61, 0.62, 0.65),
        mistake("exponent 5/2 on a rectangular weir", "H = (Q / (k * b))**(2 / 5)"),
        mistake("head reported as crest height", "height = H"),
        mistake("exponent not inverted", "H = (Q / (k * b))**(3 / 2)"),
    ],
)
