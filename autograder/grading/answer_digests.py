"""Tells whether the work behind a mark has changed between two submissions."""

import hashlib
from collections.abc import Iterator

from autograder.blueprint import Cell, role_of


def sections(cells: list[Cell]) -> Iterator[tuple[Cell, list[Cell]]]:
    """Each cell that carries a mark, with the student's work that it is for."""
    answers = {grade_id(cell): cell for cell in cells if role_of(cell) == "answer"}
    work: list[Cell] = []
    for cell in cells:
        role = role_of(cell)
        if role == "answer" or (role == "plain" and cell["cell_type"] == "code" and cell["source"].strip()):
            work.append(cell)
        elif role == "written":
            yield cell, [cell]
        elif role in ("test", "task"):
            answer = answers.get(grade_id(cell).removesuffix("_test"))
            elsewhere = [answer] if answer is not None and not any(answer is other for other in work) else []
            yield cell, elsewhere + work
            work = []


def grade_id(cell: Cell) -> str:
    return str(cell["metadata"].get("nbgrader", {}).get("grade_id", ""))


def answer_digests(cells: list[Cell]) -> dict[str, str]:
    digests = {}
    for marked, work in sections(cells):
        if role_of(marked) == "task":  # its answer may be anywhere
            work = [cell for cell in cells if role_of(cell) in ("plain", "answer")]
        words = [(cell["source"].split(), cell.get("attachments") or None) for cell in work]
        digests[grade_id(marked)] = hashlib.sha256(repr(words).encode()).hexdigest()[:16]
    return digests
