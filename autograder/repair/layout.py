"""A submission's cells while they are being repaired, and the notebook that they end as."""

from dataclasses import dataclass, field

from autograder.course.blueprint import Blueprint, Cell, Slot
from autograder.repair.cell_identity import Item
from autograder.repair.markup import disarmed
from autograder.repair.notebook_file import SubmittedCell


@dataclass
class Layout:
    blueprint: Blueprint
    items: list[Item]
    repairs: list[str] = field(default_factory=list)
    attempted: set[int] = field(default_factory=set)
    """The answer slots, code or written, that hold an attempt."""
    unsure: set[int] = field(default_factory=set)
    """The test slots whose place is a guess: the student may have checked the answer elsewhere."""

    def slots(self, *roles: str) -> list[tuple[int, Slot]]:
        return [(index, slot) for index, slot in enumerate(self.blueprint.slots) if slot.role in roles]

    def holders(self, index: int) -> list[Item]:
        return [item for item in self.items if item.slot == index]

    def role(self, item: Item) -> str:
        return "own" if item.slot is None else self.blueprint.slots[item.slot].role

    def insert_after(self, anchor: Item | None, item: Item) -> None:
        self.items.insert(0 if anchor is None else self.items.index(anchor) + 1, item)

    def nearest_before(self, index: int) -> Item | None:
        """The item that holds the closest earlier cell of the master."""
        earlier = [item for item in self.items if item.slot is not None and item.slot < index]
        return max(earlier, key=lambda item: item.slot or 0, default=None)

    def restore(self, index: int, source: str | None = None) -> None:
        """Puts a missing cell of the master back after the one that it followed."""
        self.insert_after(self.nearest_before(index), self.fresh(index, source))

    def fresh(self, index: int, source: str | None = None) -> Item:
        slot = self.blueprint.slots[index]
        return Item(SubmittedCell(slot.cell["cell_type"], slot.released if source is None else source), index)

    def cells(self) -> list[Cell]:
        """Valid nbformat 4.5, with each of nbgrader's cells exactly once."""
        return [self._cell(position, item) for position, item in enumerate(self.items)]

    def _cell(self, position: int, item: Item) -> Cell:
        cell: Cell = {"cell_type": item.cell.kind, "metadata": {}, "source": item.cell.source}
        if item.cell.attachments and item.cell.kind == "markdown":
            cell["attachments"] = item.cell.attachments
        if item.slot is not None:
            slot = self.blueprint.slots[item.slot]
            if slot.role in ("test", "locked", "task"):
                cell = dict(slot.cell)
            cell["metadata"] = slot.cell["metadata"]  # shared by the whole class, and never changed
        if cell["cell_type"] == "code":
            cell |= {"execution_count": None, "outputs": []}
        elif item.slot is None or item.cell.source != self.blueprint.slots[item.slot].released:
            cell = disarmed(cell)
        return cell | {"id": f"cell-{position}"}
