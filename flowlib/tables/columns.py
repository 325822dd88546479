"""From a table's cells to named columns with units."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from flowlib.quantities.registry import units as registry
from flowlib.tables.headers import lab_unit, split_heading, unit_in_cell
from flowlib.tables.layout import Block
from flowlib.tables.numbers import Field, NumberStyle, is_missing, numbers_in


def headings_of(
    block: Block, given: Mapping[str, str], grid: list[list[Field]]
) -> dict[int, tuple[str, str | None]]:
    """The name and unit of each column in use, by its position."""
    beneath = dict(enumerate(map(str, block.units.cells))) if block.units else {}
    found: dict[int, tuple[str, str | None]] = {}
    for i, heading in enumerate(map(str, block.header.cells)):
        if heading or any(cells[i] != "" for cells in grid):
            name, unit = split_heading(heading or f"column {i + 1}")
            if below := beneath.get(i, "").removesuffix("-"):
                below = unit_in_cell(below) or below
                if unit not in (None, below) and _is_unit(unit) and not match_name(name, list(given)):
                    raise ValueError(
                        f"Line {block.header.line} gives {name!r} in {unit}, but the next says {below}. "
                        f'Remove one, or choose, as in units={{"{name}": "{unit}"}}.'
                    )
                name, unit = name if _is_unit(unit) else heading or name, below
            found[i] = name, unit
    names = [name for name, _ in found.values()]
    for i, (name, unit) in found.items():
        if names.count(name) > 1:  # as with Q (L/s) beside Q (m3/s)
            found[i] = f"{name} ({unit})" if unit else name, unit
    positions = {}
    for i, (name, _) in found.items():
        if name in positions:
            raise ValueError(f"Line {block.header.line} has two columns called {name!r}. Rename one.")
        positions[name] = i
    for wanted, unit in given.items():
        if (match := match_name(wanted, list(positions))) is None:
            raise ValueError(f"units names {wanted!r}, but the columns are: {', '.join(positions)}.")
        found[positions[match]] = match, unit
    return found


def _is_unit(text: str | None) -> bool:
    try:
        return text is not None and lab_unit(text) is not None
    except ValueError:
        return False


def _without(unit_text: str, cell: Field) -> Field:
    """A reading without its column's unit, if that was typed beside it."""
    if (
        isinstance(cell, str)
        and cell.endswith(unit_text)
        and numbers_in(bare := cell[: -len(unit_text)].rstrip())
    ):
        return bare
    return cell


def read_column(name: str, unit_text: str | None, cells: list[tuple[int, Field]], style: NumberStyle) -> Any:
    """A quantity, or a tuple of text, from each line's cell."""
    present = [cell for _, cell in cells if not is_missing(cell)]
    if unit_text is None and present and all(str(cell).endswith("%") for cell in present):
        unit_text = "%"
    if unit_text:
        cells = [(line, _without(unit_text, cell)) for line, cell in cells]
    numeric = sum(bool(numbers_in(cell)) for _, cell in cells)
    as_text = tuple(f"{cell:.15g}" if isinstance(cell, float) else cell for _, cell in cells)
    if unit_text == "text" or (not unit_text and 2 * numeric <= len(present)):
        return as_text
    try:
        unit = lab_unit(unit_text or "")
    except ValueError as error:
        if not numeric:
            return as_text  # as under "Date (d/m/y)"
        raise ValueError(
            f'In the heading of {name!r}, {error}. Correct it, or give one, as in units={{"{name}": "mm"}}.'
        ) from None
    values = []
    for line, cell in cells:
        try:
            values.append(np.nan if is_missing(cell) else style.value(cell))
        except ValueError as error:
            labels = "" if unit_text else f' If the column holds labels, say units={{"{name}": "text"}}.'
            raise ValueError(f"On line {line}, {cell!r} under {name!r} {error}{labels}") from None
    return registry.Quantity(np.array(values), unit)


def match_name(wanted: str, names: list[str]) -> str | None:
    """The name itself, or else the only one that differs from it in case alone."""
    if wanted in names:
        return wanted
    alike = [name for name in names if name.casefold() == str(wanted).casefold()]
    return alike[0] if len(alike) == 1 else None
