"""What only instructors run. These names are for `problems.py`, master notebooks and `nbgrader_config.py`.

They load when first used: the process that runs students' code imports a part of this package, and must
find nothing here about any problem.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "LabQuestion": "autograder.course.kinds.lab",
    "Mistake": "flowlib.questions.steps",
    "Part": "flowlib.questions.problem",
    "PersonalQuestion": "autograder.course.kinds.personal",
    "Problem": "flowlib.questions.problem",
    "Step": "flowlib.questions.steps",
    "configure_nbgrader": "autograder.course.nbgrader_settings",
    "from_bank": "autograder.course.bank",
    "hidden_test": "autograder.workflows.plugins.in_kernel",
    "problems_of": "autograder.course.definitions",
    "use_problems": "autograder.workflows.plugins.in_kernel",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'autograder' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
