"""A diagnosis as a test cell's output. Both engines write it, and the feedback page reads it back."""

from dataclasses import asdict
from typing import Any

from autograder.course.blueprint import Cell
from flowlib.questions.feedback import as_html, as_text
from flowlib.questions.verdict import Diagnosis

MIME = "application/vnd.flow-workbook.diagnosis.v1+json"


def score_for(points: float, diagnosis: Diagnosis) -> float:
    return min(float(points), round(points * diagnosis.fraction, 4))


def diagnosis_bundle(title: str, diagnosis: Diagnosis) -> dict[str, Any]:
    stored = {"title": title, "diagnosis": asdict(diagnosis)}
    return {"text/plain": as_text(title, diagnosis), "text/html": as_html(title, diagnosis), MIME: stored}


def marked_outputs(title: str, diagnosis: Diagnosis, score: float | None) -> list[dict[str, Any]]:
    """The score comes last as the cell's result, which is how nbgrader reads partial credit."""
    shown = {"output_type": "display_data", "metadata": {}, "data": diagnosis_bundle(title, diagnosis)}
    if score is None:
        return [shown]
    return [
        shown,
        {
            "output_type": "execute_result",
            "metadata": {},
            "execution_count": None,
            "data": {"text/plain": repr(score)},
        },
    ]


def stored_diagnosis(cell: Cell) -> tuple[str, Diagnosis] | None:
    for output in reversed(cell.get("outputs", [])):
        try:
            stored = output["data"][MIME]
            return str(stored["title"]), Diagnosis.from_dict(stored["diagnosis"])
        except (KeyError, TypeError):
            continue
    return None
