"""Puts each test cell where it sees what the student saw."""

from autograder.repair.cell_identity import Item
from autograder.repair.layout import Layout
from autograder.repair.locked_cells import describe


def place_tests(layout: Layout, anchors: dict[int, Item], original: dict[Item, int | None]) -> None:
    """`original` has each item's slot as it was submitted, which tells a moved test from a moved answer."""
    tests = layout.slots("test")
    displaced = {}
    for index, _ in tests:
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
            layout.unsure.add(index)
        elif anchor and (
            list(anchors.values()).count(anchor) > 1 or _rebound_later(layout, anchor, slot.name)
        ):
            layout.unsure.add(index)


def _answer_for(layout: Layout, anchors: dict[int, Item], test: int) -> Item | None:
    slots = layout.blueprint.slots
    earlier = [index for index in anchors if index < test]
    if slots[test].is_problem:
        earlier = [index for index in earlier if slots[index].grade_id == slots[test].name]
    return anchors[max(earlier)] if earlier else None


def _overtaken(layout: Layout, anchor: Item, test: Item, original: dict[Item, int | None]) -> bool:
    """Whether a later problem, which may reuse a helper's name, begins between an answer and its test."""
    between = layout.items[layout.items.index(anchor) + 1 : layout.items.index(test)]
    return any(
        layout.role(item) != "test" and (original.get(item) or 0) > (test.slot or 0) for item in between
    )


def _rebound_later(layout: Layout, anchor: Item, name: str) -> bool:
    return any(name in item.code.binds for item in layout.items[layout.items.index(anchor) + 1 :])


def _end_of_working(layout: Layout, anchor: Item, test: int) -> Item:
    """The last of the cells that belong with an answer: the student's own, and its earlier tests."""
    last = tested = anchor
    for item in layout.items[layout.items.index(anchor) + 1 :]:
        if item.slot is None:
            last = item
        elif layout.role(item) == "test" and item.slot < test:
            last = tested = item
        else:  # cells that lead straight into another answer are that one's
            return tested if layout.role(item) == "answer" else last
    return last
