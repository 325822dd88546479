"""Keeps a student's Markdown from acting in the formgrader, which renders its HTML with the instructor's rights."""

import re

from autograder.course.blueprint import Cell
from flowlib.questions.public import METADATA_KEY

_HARMLESS = "b|i|u|em|strong|sub|sup|br|p|ul|ol|li|code|table|tr|td|th"
_TAG = re.compile(rf"<(?!/?(?:{_HARMLESS}) ?/?>)(?=[a-z/!?])", re.IGNORECASE)


def disarmed(cell: Cell) -> Cell:
    """A space after `<` makes a tag plain text, and changes nothing in a formula. The original is kept."""
    source = _TAG.sub("< ", cell["source"])
    if source == cell["source"]:
        return cell
    return cell | {"source": source, "metadata": cell["metadata"] | {METADATA_KEY: {"typed": cell["source"]}}}


def as_typed(cell: Cell) -> str:
    ours = cell["metadata"].get(METADATA_KEY)
    typed = ours.get("typed") if isinstance(ours, dict) else None
    return typed if isinstance(typed, str) else "".join(cell["source"])
