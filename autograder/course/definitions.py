"""Loads an assignment's `problems.py`."""

import contextlib
import hashlib
import sys
import traceback
import types
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from autograder.course.blame import problem_at, suggestion
from autograder.course.kinds.question import FunctionQuestion, Question
from autograder.course.vetting import check_fields
from autograder.errors import WorkbookError
from flowlib.questions.problem import DefinitionError, Problem

PROBLEMS_FILE = "problems.py"


@dataclass
class Definitions:
    path: Path
    questions: dict[str, Question] = field(default_factory=dict)
    texts: list[bytes] = field(default_factory=list)
    """This file and those that it borrows from: when one changes, the marks may."""

    def digest(self) -> str:
        """Empty if there is no such file. Git may change line ends between two graders' machines."""
        text = b"\0".join(self.texts).replace(b"\r\n", b"\n")
        return hashlib.sha256(text).hexdigest()[:16] if self.texts else ""


_loading: list[Definitions] = []


def load_definitions(folder: Path) -> Definitions:
    """The questions of the assignment in `folder`; none if it has only plain nbgrader cells."""
    loaded = Definitions(folder / PROBLEMS_FILE)
    if not loaded.path.exists():
        return loaded
    if any(other.path == loaded.path for other in _loading):
        raise WorkbookError(f"{loaded.path} borrows from itself through `problems_of`. Break the circle.")
    loaded.texts.append(loaded.path.read_bytes())
    module = types.ModuleType(f"problems_of_{folder.name}")
    module.__file__ = str(loaded.path)
    sys.modules[module.__name__] = module  # dataclasses look their module up
    _loading.append(loaded)
    try:
        with blaming(loaded.path):
            exec(compile(loaded.texts[0], loaded.path, "exec"), vars(module))
    finally:
        _loading.pop()
    entries = getattr(module, "PROBLEMS", None)
    if not isinstance(entries, list | tuple) or not all(isinstance(e, Problem | Question) for e in entries):
        raise WorkbookError(f"{loaded.path} must set PROBLEMS to a list of `Problem(...)`.")
    for entry in entries:
        with blaming(loaded.path, entry.id):
            if entry.id in loaded.questions:
                raise DefinitionError("two problems have this id. Give each its own.")
            if isinstance(entry, Problem):
                check_fields(entry)
        loaded.questions[entry.id] = FunctionQuestion(entry) if isinstance(entry, Problem) else entry
    return loaded


def problems_of(assignment: str) -> dict[str, Problem]:
    """For a `problems.py`: another assignment's problems by id, so that each stays defined once."""
    if not _loading:
        raise WorkbookError("`problems_of` works only inside a problems.py.")
    other = load_definitions(_loading[-1].path.parent.parent / assignment)
    if not other.questions:
        raise DefinitionError(f"{other.path} is missing or empty. Restore it, or stop borrowing from it.")
    _loading[-1].texts += other.texts
    return {name: q.problem for name, q in other.questions.items() if isinstance(q, FunctionQuestion)}


@contextlib.contextmanager
def blaming(path: Path, problem: str = "") -> Iterator[None]:
    """Reports whatever an author's code raises as a sentence with its file, line and problem."""
    try:
        yield
    except WorkbookError:
        raise
    except Exception as error:
        cause = error.__cause__ or error
        lines = [
            frame.lineno for frame in traceback.extract_tb(cause.__traceback__) if frame.filename == str(path)
        ]
        line = error.lineno if isinstance(error, SyntaxError) else lines[-1] if lines else None
        problem = problem or next(filter(None, (problem_at(path, at or 0) for at in lines or [line])), "")
        where = ", ".join(
            filter(None, [str(path), f"line {line}" if line else "", problem and f"problem {problem}"])
        )
        what = str(error) if isinstance(error, DefinitionError) else f"{type(error).__name__}: {error}"
        raise WorkbookError(f"{where}: {what}{suggestion(error)}") from error
