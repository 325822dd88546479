"""Names the problem, and the likely word, behind an error that stops a `problems.py` from loading."""

import dataclasses
import difflib
import re
from pathlib import Path

from flowlib.questions.problem import Mistake, Part, Problem

_OPENING = re.compile(r"""\b(?:Problem|\w+Question)\(\s*(?:id\s*=\s*)?(["'])(\w+)\1""")
_KINDS = {kind.__name__: kind for kind in (Problem, Part, Mistake)}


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
    names = [field.name for field in dataclasses.fields(_KINDS[found[1]])]
    close = difflib.get_close_matches(found[2], names, n=1)
    return f". Did you mean {close[0]!r}?" if close else f". It takes {', '.join(names)}."


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())
