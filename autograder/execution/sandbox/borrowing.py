"""Notices a cell's calls to flowlib's physics, under whatever name it was imported."""

import contextlib
from types import FrameType

from autograder.execution.sandbox.output import Reporter
from flowlib.questions.observe import module_of, watching_physics

_OWN_CALLERS = ("flowlib.rig.", "flowlib.quizzes.", "flowlib.quantities.", "flowlib.questions.")


def reporting_devices(reporter: Reporter) -> contextlib.AbstractContextManager[None]:
    return watching_physics(lambda: reporter.send({"kind": "devices"}), _is_students)


def _is_students(frame: FrameType | None) -> bool:
    """Not if the lab or the quiz made the call, or flowlib did while it was being imported."""
    while frame:
        module = module_of(frame)
        if module.startswith(_OWN_CALLERS) or (
            module[:8] == "flowlib." and frame.f_code.co_name == "<module>"
        ):
            return False
        frame = frame.f_back
    return True
