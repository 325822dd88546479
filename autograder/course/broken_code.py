"""Confines a syntax error to the top-level statement that holds it."""

import ast
import re
import warnings

_START = re.compile(r"(?!(?:else|elif|except|finally)\b)[^\s#)\]}]")
_UNFINISHED = re.compile("never closed|unterminated|unexpected EOF")
_MOST_JOINED = 100
_MOST_BROKEN = 50


def set_aside(source: str) -> tuple[str, dict[int, str]]:
    """The source with each statement that does not parse replaced by a `raise`, and all lines where they were.

    Also the text of those statements, by the line of their `raise`.
    """
    lines, broken = source.split("\n"), dict[int, str]()
    starts = [n for n, line in enumerate(lines) if n and _START.match(line) and lines[n - 1][:1] != "@"]
    ends, start = [*starts, len(lines)][::-1], 0
    while ends and len(broken) < _MOST_BROKEN:
        end = ends.pop()
        error = _error_in(lines[start:end])
        if error and _UNFINISHED.search(error.msg):  # a bracket or a string may go on at the margin
            further = reversed(ends[-_MOST_JOINED:])
            if whole := next((later for later in further if not _error_in(lines[start:later])), None):
                end, error, ends = whole, None, [later for later in ends if later > whole]
        if error:
            line = min(start + (error.lineno or 1), end)
            broken[line] = "\n".join(lines[start:end])
            lines[start:end] = [""] * (end - start)
            message = re.sub(r" (\(detected at|on) line \d+\)?", "", error.msg)  # counted from the statement
            lines[line - 1] = f"raise {type(error).__name__}({message!r})"
        start = end
    return "\n".join(lines), broken


def _error_in(lines: list[str]) -> SyntaxError | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            ast.parse("\n".join(lines))
    except SyntaxError as error:
        return error
    except (ValueError, RecursionError, MemoryError):
        return SyntaxError("this cannot be read as Python")
    return None
