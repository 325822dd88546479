"""This assignment's problems, each defined once. This file never reaches students."""

from autograder import Mistake, Part, Problem

PROBLEMS = [
    Problem(
        id="example",  # the name of the student's function, and of its cell
        title="Kinetic energy",
        points=4,
        tolerance=0.005,  # an answer counts within 0.5% of the key
        credit=0.5,  # the share that a listed mistake keeps
        given={"m": 1200.0, "v": 25.0},  # the data in the statement
        vary={"m": (800.0, 2000.0), "v": (10.0, 35.0)},  # the ranges of the hidden variants
        solve=lambda m, v: m * v**2 / 2,
        parts=[Part("E", "J")],
        mistakes=[
            Mistake("the half left out", "The work to reach a speed v is ½ m v².", lambda m, v: m * v**2),
            Mistake("speed not squared", "Energy goes as the square of the speed.", lambda m, v: m * v / 2),
        ],
    ),
]
