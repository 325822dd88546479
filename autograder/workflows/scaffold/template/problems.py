"""This assignment's problems, each defined once. This file never reaches students."""

from autograder import Mistake, Part, Problem, Step

PROBLEMS = [
    Problem(
        id="example",  # the name of the student's function, and of its cell
        title="Kinetic energy",
        points=4,
        tolerance=0.005,  # an answer counts within 0.5% of the key
        credit=0.5,  # the share that a listed mistake keeps
        statement="A car of mass `m` = {m:kg} moves at `v` = {v:m/s}. **Find its kinetic energy.**",
        given={"m": 1200.0, "v": 25.0},  # in SI
        vary={"m": (800.0, 2000.0), "v": (10.0, 35.0)},  # the ranges of the hidden variants
        parts=[Part("E", "J")],
        steps=[Step("It is the work done in bringing the car up to speed.", "E = m * v**2 / 2 [J]")],
        mistakes=[
            Mistake("the half left out", "The work to reach a speed v is ½ m v².", "E = m * v**2"),
            Mistake("speed not squared", "Energy goes as the square of the speed.", "E = m * v / 2"),
        ],
    )
]
