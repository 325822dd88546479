"""Finds each code answer, wherever the student wrote it."""

import re

from autograder.course.blueprint import Slot
from autograder.course.code import code_of
from autograder.repair.cell_identity import Item, squeezed
from autograder.repair.layout import Layout


def find_answers(layout: Layout) -> dict[int, Item]:
    """For each answer slot, the cell with its last definition. Leaves one holder of each slot."""
    answers = [(index, slot) for index, slot in layout.slots("answer") if slot.is_code]
    names = [slot.name for _, slot in answers]
    anchors = {}
    for index, slot in answers:
        named = bool(slot.name) and names.count(slot.name) == 1
        if found := _last_definition(layout, index, slot) if named else _last_filled(layout, index, slot):
            anchors[index] = found
            layout.attempted.add(index)
            _report(layout, index, slot, found)
            if named:
                _drop_stubs(layout, slot, found)
        elif any(_holds_work(item, slot) for item in layout.holders(index)):
            layout.attempted.add(index)  # work that does not define the name is unreadable, not blank
        elif named and any("import *" in item.cell.source for item in layout.items):
            for item in layout.holders(index):  # the answer may come from the student's own module
                item.rewrite(item.code.without_stubs(slot.name))
    for index, _ in answers:
        for item in layout.holders(index):
            if item is not anchors.get(index, layout.holders(index)[-1]):
                item.slot = None
    for index, slot in answers:
        anchor = anchors.get(index)
        if anchor is not None and anchor.slot is None:
            anchor.slot = index
        elif anchor is not None and anchor.slot != index:  # nbgrader allows a cell only one id
            layout.insert_after(anchor, layout.fresh(index, f"# {slot.name} is defined in the cell above."))
        elif not layout.holders(index):
            layout.repairs.append(
                f"The answer cell {slot.grade_id} was missing, and no answer to it was found."
            )
            layout.restore(index, slot.released if slot.is_problem else "# This cell was missing.")
    return {index: anchors.get(index) or layout.holders(index)[0] for index, _ in answers}


def _last_definition(layout: Layout, index: int, slot: Slot) -> Item | None:
    mentioning = [
        item
        for item in layout.items
        if slot.name in item.cell.source
        and (
            item.slot in (None, index)
            or (slot.is_problem and layout.role(item) in ("answer", "plain", "written"))
        )
    ]
    real = [item for item in mentioning if item.code.attempts(slot.name)]
    if slot.is_function:
        real = [item for item in real if item.code.declares(slot.name, aliases=slot.is_problem)] or real
    elif not slot.is_problem:  # an instructor's variable, such as Q, may well be used again further down
        real = [item for item in real if item.slot == index] or real
    if real:
        if layout.role(real[-1]) in ("plain", "written"):
            real[-1].slot = None
        return real[-1]
    for item in reversed(mentioning):
        source = item.cell.source
        if item.cell.kind != "code" and code_of(source).attempts(slot.name) and not code_of(source).broken:
            layout.repairs.append(f"The answer {slot.grade_id} was in a text cell, and was run as code.")
            item.rewrite(source)
            return item
    return next((item for item in reversed(mentioning) if item.code.tries_to_define(slot.name)), None)


def _holds_work(item: Item, slot: Slot) -> bool:
    if slot.is_problem and not slot.is_function:  # a typed answer may stand bare, or in a comment
        return bool(set(re.findall(r"\w+", item.cell.source)) - set(re.findall(r"\w+", slot.released)))
    return item.code.adds_to(code_of(slot.released))


def _last_filled(layout: Layout, index: int, slot: Slot) -> Item | None:
    filled = [item for item in layout.holders(index) if squeezed(item.cell.source) != squeezed(slot.released)]
    return filled[-1] if filled else None


def _report(layout: Layout, index: int, slot: Slot, found: Item) -> None:
    holders = layout.holders(index)
    if len(holders) > 1:
        layout.repairs.append(f"The answer cell {slot.grade_id} was duplicated; the last definition counts.")
    elif holders and found is not holders[0]:
        layout.repairs.append(f"The answer {slot.grade_id} was in another cell; the last definition counts.")


def _drop_stubs(layout: Layout, slot: Slot, found: Item) -> None:
    mentioning = [item for item in layout.items if slot.name in item.cell.source]
    last = mentioning.index(found)
    for position, item in enumerate(mentioning):
        # Code that names the stub on the way to the real definition ran for the student, so it must here.
        between = [other for other in mentioning[position + 1 : last + 1] if layout.role(other) != "test"]
        if slot.name in item.code.stubs and not any(slot.name in other.code.uses for other in between):
            untouched = squeezed(item.cell.source) == squeezed(slot.released)
            for name in list(item.code.stubs) if untouched else [slot.name]:
                item.rewrite(item.code.without_stubs(name))
            if item.code.is_empty:
                layout.items.remove(item)
