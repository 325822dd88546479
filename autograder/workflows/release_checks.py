"""Refuses a master whose release would mislead students, or show them what is the instructor's."""

import posixpath
import re
from pathlib import Path
from urllib.parse import unquote

from markdown_it import MarkdownIt

from autograder.course.assignment import Assignment
from autograder.course.blueprint import Slot
from autograder.course.kinds.question import FunctionQuestion
from autograder.errors import WorkbookError

_OURS = re.compile(r"^\s*(?:from|import) autograder\b|^hidden_test\(", re.MULTILINE)
_MARKER = re.compile(
    r"^\W*(?:BEGIN|END)\W+(?:SOLUTION|HIDDEN\W+TEST|MARK(?:ING)?\W+SCHEME)S?\W*$", re.I | re.M
)


def proofread(master: Path, assignment: Assignment) -> None:
    for number, slot in enumerate(assignment.blueprint.slots, 1):
        if fault := _fault(slot, assignment):
            cell = slot.grade_id or slot.cell.get("id") or number
            where = f"problem {slot.name}" if slot.is_problem else f"cell {cell}"
            raise WorkbookError(f"{master}, {where}: {fault}")


def _fault(slot: Slot, assignment: Assignment) -> str:
    if marker := _MARKER.search(slot.released):
        return (
            f"`{marker[0].strip()}` is not a marker that works here, so students would see what it guards. "
            "Use BEGIN and END, in capitals, with SOLUTION in an answer, HIDDEN TESTS in a test, "
            "or MARK SCHEME in a read-only Markdown cell."
        )
    if not slot.is_code:
        missing = [image for image in _images(slot.released) if image not in assignment.files]
        return (
            f"the image {missing[0]} is not beside the notebook. Add it, or mend its name." if missing else ""
        )
    if _OURS.search(slot.released):
        if slot.role == "test":
            return "put `hidden_test` and its import between ### BEGIN HIDDEN TESTS and ### END HIDDEN TESTS."
        return "students do not have `autograder`. Give this cell the tag instructor-only."
    question = assignment.definitions.questions.get(slot.name)
    if slot.role == "answer" and isinstance(question, FunctionQuestion) and not slot.is_function:
        return (
            f"students would not get the line `def {slot.name}({', '.join(question.problem.given)}):`. "
            "Start the cell with it, and put only the body between ### BEGIN SOLUTION and ### END SOLUTION."
        )
    return ""


def _images(markdown: str) -> list[str]:
    """Those that a Markdown cell expects in the assignment's own folder."""
    tokens = [child for token in MarkdownIt().parse(markdown) for child in token.children or ()]
    addresses = [unquote(str(token.attrs["src"])) for token in tokens if token.type == "image"]
    local = [posixpath.normpath(re.split("[?#]", address)[0]) for address in addresses if ":" not in address]
    return [address for address in local if not address.startswith(("..", "/"))]
