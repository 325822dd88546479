"""Names the problem, and the likely word, behind an error that stops a `problems.py` from loading."""

import contextlib
import difflib
import inspect
import re
import traceback
from collections.abc import Iterator
from pathlib import Path

from autograder.errors import WorkbookError
from flowlib.questions.problem import Part, Problem
from flowlib.questions.steps import DefinitionError, Mistake, Step

_OPENING = re.compile(r"""\b(?:Problem|\w+Question)\(\s*(?:id\s*=\s*)?(["'])(\w+)\1""")
_KINDS = {kind.__name__: kind for kind in (Problem, Part, Mistake, Step)}


def problem_at(path: Path, line: int) -> str:
    """The id of the definition that holds this line, if any. It reads text, since the file may not parse."""
    text = path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""
    lines = text.split("\n")
    openings = [(text.count("\n", 0, found.start()), found[2]) for found in _OPENING.finditer(text)]
    start, id = max((opening for opening in openings if opening[0] < line), default=(0, ""))
    # A definition has ended once a later line starts no further in than it did.
    inner = [later for later in lines[start + 1 : line] if later.strip()]
    return id if all(_indent(later) > _indent(lines[start]) for later in inner) else ""


def suggestion(error: Exception) -> str:
    """A sentence about a misspelt field, or nothing."""
    found = re.match(r"(\w+)\.__init__\(\) got an unexpected keyword argument '(\w+)'$", str(error))
    if not found or found[1] not in _KINDS:
        return ""
    names = list(inspect.signature(_KINDS[found[1]]).parameters)
    close = difflib.get_close_matches(found[2], names, n=1)
    return f". Did you mean {close[0]!r}?" if close else f". It takes {', '.join(names)}."


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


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
