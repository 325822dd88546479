"""P.7.1 to P.7.5: Venturi meters, by their ids in problems/. This file never reaches students."""

PROBLEMS = ["p7_1", "p7_2", "p7_3", "p7_4", "p7_5"]
