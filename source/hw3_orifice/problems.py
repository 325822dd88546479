"""Orifices, nozzles and their losses, by their ids in problems/. This file never reaches students."""

NUMBERED = True
PROBLEMS = [
    "orifice_gauge_fluid",
    "orifice_K_us",
    "orifice_air",
    "orifice_iteration",
    "orifice_bore",
    "short_tube",
    "choked_nozzle",
    "nozzle_loss",
    "orifice_loss",
    "venturi_loss",
]
