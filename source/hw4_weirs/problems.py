"""P.7.6 to P.7.9: weirs and notches, by their ids in problems/. This file never reaches students."""

PROBLEMS = ["p7_6", "p7_7", "p7_8", "p7_9"]
