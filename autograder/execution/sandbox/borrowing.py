"""Notices a cell's calls to flowlib's physics, under whatever name it was imported."""

import contextlib
import sys
from collections.abc import Iterator
from types import FrameType
from typing import Any

from autograder.execution.sandbox.output import Reporter

_OWN_CALLERS = ("flowlib.rig.", "flowlib.quizzes.", "flowlib.quantities.", "flowlib.questions.")


@contextlib.contextmanager
def reporting_devices(reporter: Reporter) -> Iterator[None]:
    def watch(frame: FrameType, event: str, argument: Any) -> None:
        if event == "call" and _module(frame).startswith("flowlib.physics.") and _is_students(frame):
            sys.setprofile(None)
            reporter.send({"kind": "devices"})

    sys.setprofile(watch)
    try:
        yield
    finally:
        sys.setprofile(None)


def _is_students(frame: FrameType | None) -> bool:
    """Not if the lab or the quiz made the call, or flowlib did while it was being imported."""
    while frame:
        module = _module(frame)
        if module.startswith(_OWN_CALLERS) or (
            module[:8] == "flowlib." and frame.f_code.co_name == "<module>"
        ):
            return False
        frame = frame.f_back
    return True


def _module(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__"))
