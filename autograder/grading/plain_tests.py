"""Marks an instructor's own `assert` cell. A point needs positive evidence."""

import math
import re

from autograder.execution import Outcome
from flowlib.questions.verdict import Diagnosis


def judge_plain_test(outcome: Outcome, points: float, *, has_hidden: bool) -> Diagnosis:
    """Full marks if the cell ran to its end; a number as its last value is partial credit, as in nbgrader."""
    if outcome.status != "ok":
        # An error's message can quote the hidden test.
        quiet = has_hidden and outcome.status == "error"
        return Diagnosis("wrong", messages=["A test did not pass." if quiet else _sentence(outcome.message)])
    if outcome.value in (None, "True"):
        return Diagnosis("right", 1.0)
    if outcome.value == "False":
        return Diagnosis("wrong", messages=["A test did not pass."])
    text = str(outcome.value)
    try:
        score = float(text)
    except ValueError:
        score = math.nan
    if not 0 <= score <= points:
        flag = f"the test cell ends in {text}, which is not a score from 0 to {points:g}; it was given 0"
        return Diagnosis("error", messages=["The test gave no valid score."], flags=[flag])
    return Diagnosis("right" if score == points else "wrong", score / points if points else 1.0)


def _sentence(message: str) -> str:
    return message if re.match(r"\w+(Error|Exception)", message) else f"The test did not finish: {message}"
