"""Restores the cells that students must not change, keeping whatever work they put in them."""

from autograder.course.blueprint import Slot
from autograder.course.code import code_of
from autograder.repair.cell_identity import Item, squeezed
from autograder.repair.layout import Layout
from autograder.repair.notebook_file import SubmittedCell


def undo_edits(layout: Layout) -> None:
    """Leaves at most one holder of each such slot, with the released text."""
    for index, slot in layout.slots("test", "locked", "task"):
        holders = layout.holders(index)
        if len(holders) > 1:
            layout.repairs.append(f"The {describe(slot)} was duplicated; one copy was kept.")
        untouched = [item for item in holders if not _damage(item.cell, slot)]
        in_place = [item for item in untouched if _follows_its_place(layout, item, index)]
        kept = (in_place or untouched or holders)[0] if holders else None
        if len(untouched) != 1 or len(holders) != 1:
            layout.unsure.add(index)
        for item in holders:
            if damage := _damage(item.cell, slot):
                layout.repairs.append(f"The {describe(slot)} was {damage}, and was restored.")
                _keep_additions(layout, item, slot)
            if item is kept:
                item.rewrite(slot.released, slot.cell["cell_type"])
            else:
                layout.items.remove(item)


def restore_locked(layout: Layout) -> None:
    for index, slot in layout.slots("locked", "task"):
        holder = next(iter(layout.holders(index)), None)
        if holder is None:
            layout.repairs.append(f"The {describe(slot)} was missing, and was restored.")
            _restore(layout, index, slot)
        elif slot.is_code and any((item.slot or 0) > index for item in _code_above(layout, holder)):
            layout.repairs.append(f"The {describe(slot)} was moved, and was put back.")
            layout.items.remove(holder)
            _restore(layout, index, slot)


def describe(slot: Slot) -> str:
    return f"{'test' if slot.role == 'test' else 'read-only'} cell {slot.grade_id}"


def _follows_its_place(layout: Layout, item: Item, index: int) -> bool:
    return any(other.slot == index - 1 for other in layout.items[: layout.items.index(item)])


def _restore(layout: Layout, index: int, slot: Slot) -> None:
    later = [item for item in layout.items if item.slot is not None and item.slot > index]
    following = min(later, key=lambda item: item.slot or 0, default=None)
    if not slot.is_code:
        layout.items.insert(
            layout.items.index(following) if following else len(layout.items), layout.fresh(index)
        )
    elif not any(earlier.is_code for earlier in layout.blueprint.slots[:index]):
        layout.insert_after(None, layout.fresh(index))  # the set-up cell goes above every use of it
    else:
        layout.restore(index)


def _code_above(layout: Layout, holder: Item) -> list[Item]:
    return [item for item in layout.items[: layout.items.index(holder)] if layout.role(item) == "answer"]


def _damage(cell: SubmittedCell, slot: Slot) -> str:
    if cell.kind != slot.cell["cell_type"]:
        return f"turned into {'Markdown' if cell.kind == 'markdown' else cell.kind}"
    same = squeezed(cell.source) in (squeezed(slot.released), squeezed(slot.cell["source"]))
    return "" if same or _as_once_released(cell) else "edited"


def _as_once_released(cell: SubmittedCell) -> bool:
    """A cell that matches its own checksum differs only because the instructor has since changed it."""
    from nbformat import from_dict
    from nbgrader.utils import compute_checksum

    node = from_dict({"cell_type": cell.kind, "source": cell.source, "metadata": {"nbgrader": cell.nbgrader}})
    try:
        return bool(compute_checksum(node) == cell.nbgrader["checksum"])
    except (KeyError, TypeError, ValueError, AttributeError):
        return False


def _keep_additions(layout: Layout, item: Item, slot: Slot) -> None:
    """What a student typed into such a cell ran for them, so it stays as a cell of their own."""
    added = added_lines(item.cell.source, slot)
    if not added or (slot.is_code and item.cell.kind != "code"):
        return
    runs = slot.is_code and not code_of(added).is_empty
    own = Item(
        SubmittedCell(item.cell.kind if slot.is_code else "markdown", item.cell.source if runs else added)
    )
    layout.items.insert(layout.items.index(item) + (slot.role != "test"), own)


def added_lines(source: str, slot: Slot) -> str:
    known = {squeezed(line) for line in slot.released.split("\n")}
    return "\n".join(line for line in source.split("\n") if squeezed(line) not in known).strip()
