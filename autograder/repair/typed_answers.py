"""Puts quotes round an id or an answer that was typed without them, as the student's own kernel did."""

import re

from autograder.repair.layout import Layout
from flowlib.questions.quotes import with_quotes


def add_quotes(layout: Layout) -> None:
    names = [
        slot.name
        for _, slot in layout.slots("answer")
        if slot.name and re.search(rf'^{slot.name} = ""(?!")', slot.released, re.MULTILINE)
    ]
    for item in layout.items if names else ():
        if item.cell.kind == "code" and (mended := with_quotes(item.cell.source, names)) != item.cell.source:
            item.rewrite(mended)
            layout.repairs.append("Text that had curly quotes, or none, was put between straight ones.")
