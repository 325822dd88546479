"""Takes problems from the bank for an assignment's `problems.py`, and notes the files that its marks rest on."""

import difflib
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from autograder.course.blame import blaming
from autograder.errors import WorkbookError
from flowlib.questions.bank import bank_near, read_problem
from flowlib.questions.problem import Problem
from flowlib.questions.steps import DefinitionError


@dataclass
class Sources:
    """An assignment's `problems.py`, and all that it borrows from: when one changes, the marks may."""

    path: Path
    texts: list[bytes] = field(default_factory=list)
    banked: dict[str, Path] = field(default_factory=dict)
    """The file of each problem that came from the bank, by its id there."""


loading: list[Sources] = []
_reading: list[Path] = []


def from_bank(id: str, **changes: Any) -> Problem:
    """For a `problems.py`: a problem of the course's bank, with any fields changed, such as `points=10`."""
    if not loading:
        raise WorkbookError("`from_bank` works only inside a problems.py.")
    sources = loading[-1]
    bank = bank_near(sources.path.parent)
    if (path := bank.get(id)) is None:
        if id not in (examples := worked_examples()):
            raise DefinitionError(no_such_problem(id, [*bank, *examples]))
        return replace(examples[id], **changes)
    if path in _reading:
        raise DefinitionError(f"{id} borrows from itself through `from_bank`. Break the circle.")
    _reading.append(path)
    try:
        with blaming(path, id):
            problem = read_problem(path)
    finally:
        _reading.pop()
    sources.texts += [
        path.read_bytes(),
        *(data for name, data in problem.files.items() if name.startswith("data/")),
    ]
    sources.banked[id] = path
    return replace(problem, **changes)


def worked_examples() -> dict[str, Problem]:
    from flowlib.examples import EXAMPLES

    return {problem.id: problem for problem in EXAMPLES.values()}


def no_such_problem(id: object, known: Collection[str]) -> str:
    close = difflib.get_close_matches(str(id).lower().replace(".", "_"), known, n=1)
    guess = f" Did you mean {close[0]}?" if close else ""
    return f"the bank has no problem {id!r}.{guess} It has: {', '.join(known)}."
