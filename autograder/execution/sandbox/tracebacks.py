"""An exception as the student should see it: their own lines, and none of the grader's."""

import linecache
import traceback
from typing import Any

CELL_PREFIX = "<cell "
_MOST_FRAMES = 8
_LONGEST_TEXT = 400


def describe(error: BaseException, current_cell: str) -> dict[str, Any]:
    name = type(error).__name__[:100]
    places = [
        (frame.f_code.co_filename, line, frame.f_code.co_name)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if frame.f_code.co_filename.startswith(CELL_PREFIX) and line
    ]
    try:
        text = str(error)
        if isinstance(error, SyntaxError) and error.filename == current_cell and error.lineno:
            text = str(error.msg)
            places.append((current_cell, int(error.lineno), "<module>"))
    except BaseException:
        text = ""
    if isinstance(error, SystemExit):
        text = "exit() ends the cell here"
    elif isinstance(error, MemoryError):
        text = text or "this needs more memory than is allowed"
    text = text[:_LONGEST_TEXT]
    summary = f"{name}: {text}" if text else name
    lines = []
    for filename, line, function in places[-_MOST_FRAMES:]:
        where = f"Line {line}" if filename == current_cell else f"Line {line} of an earlier cell"
        inside = "" if function == "<module>" else f", in {function}"
        lines.append(f"{where}{inside}:\n    {linecache.getline(filename, line).strip()}"[:_LONGEST_TEXT])
    own_lines = [line for filename, line, _ in places if filename == current_cell]
    message = f"{summary} (line {own_lines[-1]})" if own_lines else summary
    return {"kind": "error", "name": name, "text": text, "traceback": [*lines, summary], "message": message}
