"""Manometers, Pitot tubes and rotameters, by their ids in problems/. This file never reaches students."""

NUMBERED = True
PROBLEMS = [
    "u_tube",
    "pitot_water",
    "pitot_vacuum",
    "pitot_gas",
    "traverse",
    "rotameter_flow",
    "rotameter_height",
]
