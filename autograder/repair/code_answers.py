"""Finds each code answer wherever the student wrote it, and puts its test where it sees what they saw."""

from autograder.blueprint import Slot
from autograder.repair.code import Code
from autograder.repair.identifying import Item, squeezed
from autograder.repair.layout import Layout
from autograder.repair.locked_cells import describe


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
    real = [item for item in mentioning if item.code.defines(slot.name, function=slot.is_function)]
    if real:
        return real[-1]
    for item in reversed(mentioning):
        source = item.cell.source
        if item.cell.kind != "code" and Code(source).defines(slot.name, function=slot.is_function):
            layout.repairs.append(f"The answer {slot.grade_id} was in a text cell, and was run as code.")
            item.rewrite(source)
            return item
    return next((item for item in reversed(mentioning) if item.code.tries_to_define(slot.name)), None)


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
            item.rewrite(item.code.without_stubs(slot.name))
            if item.code.is_empty:
                layout.items.remove(item)


def place_tests(layout: Layout, anchors: dict[int, Item], original: dict[Item, int | None]) -> None:
    """`original` has each item's slot as it was submitted, which tells a moved test from a moved answer."""
    tests = layout.slots("test")
    displaced = {}
    for index, _ in tests:  # those above their answers go first, or they would make the rest look moved
        anchor, holder = _answer_for(layout, anchors, index), next(iter(layout.holders(index)), None)
        if holder and anchor and layout.items.index(holder) < layout.items.index(anchor):
            layout.items.remove(holder)
            displaced[index] = original.get(anchor) is not None
    for index, slot in tests:
        anchor, holder = _answer_for(layout, anchors, index), next(iter(layout.holders(index)), None)
        if holder and anchor and _overtaken(layout, anchor, holder, original):
            layout.items.remove(holder)
            displaced[index] = True
        if index in displaced:
            why = "was moved, and was put back" if displaced[index] else "was run after the answer's cell"
            layout.repairs.append(f"The {describe(slot)} {why}.")
        elif holder is None:
            layout.repairs.append(f"The {describe(slot)} was missing, and was restored.")
        if not layout.holders(index):
            after = _end_of_working(layout, anchor, index) if anchor else layout.nearest_before(index)
            layout.insert_after(after, layout.fresh(index))


def _answer_for(layout: Layout, anchors: dict[int, Item], test: int) -> Item | None:
    slots = layout.blueprint.slots
    earlier = [index for index in anchors if index < test]
    if slots[test].is_problem:
        earlier = [index for index in earlier if slots[index].grade_id == slots[test].name]
    return anchors[max(earlier)] if earlier else None


def _overtaken(layout: Layout, anchor: Item, test: Item, original: dict[Item, int | None]) -> bool:
    """Whether a later problem, which may reuse a helper's name, stands between an answer and its test."""
    between = layout.items[layout.items.index(anchor) + 1 : layout.items.index(test)]
    return any(
        layout.role(item) == "answer" and (original.get(item) or 0) > (test.slot or 0) for item in between
    )


def _end_of_working(layout: Layout, anchor: Item, test: int) -> Item:
    """The last of the student's cells that belong with an answer."""
    start = layout.items.index(anchor)
    run = [anchor]
    for item in layout.items[start + 1 :]:
        if item.slot is None or (layout.role(item) == "test" and item.slot < test):
            run.append(item)
        elif layout.role(item) != "answer":
            return run[-1]
        else:
            break
    else:
        return run[-1]
    # The next answer follows with no statement between: of these cells, take those that this one needs.
    bound = set().union(*(item.code.binds for item in layout.items[: start + 1]))
    needed, last = anchor.code.uses - bound, anchor
    for item in run[1:]:
        if item.slot is not None or item.code.binds & needed:
            bound |= item.code.binds
            needed, last = (needed | item.code.uses) - bound, item
    return last
