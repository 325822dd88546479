"""What an edit is, and the kinds of fault that a student is told of."""

from dataclasses import dataclass

SIGN, BRACKET, CONSTANT, POWER = "its signs", "its brackets", "its constants", "its powers and roots"
FACTOR, TERM = (
    "its factors: one is missing, or does not belong",
    "its terms: one is missing, or does not belong",
)
OPERATOR, ORDER, NAME = "its operators", "the order of what is in it", "which variables it uses"
FUNCTION, CONDITION = "the functions that it calls", "its condition"
KINDS = (SIGN, BRACKET, CONSTANT, POWER, FACTOR, TERM, OPERATOR, ORDER, NAME, FUNCTION, CONDITION)
HOLE = "_k_"

KNOWN = (9.81, 9.8, 32.2, 13.6, 8.314, 273.15, 0.3048, 0.0254)
"""Constants that are seldom the slip where they stand."""


@dataclass(frozen=True)
class Edit:
    text: str
    kind: str
    rank: int = 0
    """0 for a slip that is commonly made, and higher for one that is more far-fetched."""
    fitted: bool = False


@dataclass(frozen=True)
class Hole:
    """An edit with a number, `HOLE`, that is to be solved for."""

    text: str
    kind: str
    start: float
    """The value that leaves the expression as it was."""
    scales: bool
