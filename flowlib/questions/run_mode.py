"""Why a notebook is being run. This imports nothing, so asking costs the grader no time."""

import os


def being_graded() -> bool:
    """A self-check has no say in a mark, so the grader does not spend time on it."""
    return bool(os.environ.get("WORKBOOK_GRADING")) or os.environ.get("NBGRADER_EXECUTION") == "autograde"


def fail_validation(message: str) -> None:
    if os.environ.get("NBGRADER_VALIDATING"):
        raise AssertionError(message)
