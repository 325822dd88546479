"""Which names an assignment or a problem may have."""

import keyword
import re

from autograder.errors import WorkbookError

_DEVICES = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)  # no folder can have these on Windows
_IN_EVERY_NOTEBOOK = ("check", "hidden_test", "use_problems", "units", "math", "np")


def check_assignment_name(name: str) -> None:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,59}", name):
        raise WorkbookError(
            f"{name!r} cannot name an assignment, since it names folders and files too. "
            "Use up to 60 of A-Z, a-z, 0-9, _ and -, and start with a letter or a digit: hw6_pumps, say."
        )
    if _DEVICES.fullmatch(name) or name.lower() == "feedback":
        raise WorkbookError(f"The name {name} is kept by Windows or by nbgrader. Choose another.")


def fault_in_problem_id(id: object) -> str:
    """Why this cannot name both a function and its cells; empty if it can."""
    if (
        not isinstance(id, str)
        or not re.fullmatch(r"[A-Za-z_]\w{0,49}", id, re.ASCII)
        or keyword.iskeyword(id)
    ):
        return "must be a Python name of up to 50 of A-Z, a-z, 0-9 and _, like p7_1."
    if id in _IN_EVERY_NOTEBOOK:
        return f"cannot be {id}, which the notebook already uses. Choose another."
    return ""
