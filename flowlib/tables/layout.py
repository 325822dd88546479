"""Finding the table among a file's titles, comments, blank rows and footnotes."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from flowlib.tables.headers import unit_in_cell
from flowlib.tables.numbers import Field, is_missing, numbers_in

_COMMENT = re.compile(r"#(?!$|N/A|[A-Z/0]+[!?])|//|%\s")  # but not a heading "#", nor Excel's #DIV/0!
_SUMMARY = re.compile(
    r"(?:(?:grand |sub)?totals?|sum|mean|average|avg|median|min|max|sd|std|st(?:d|andard)?\.? ?dev\w*)[.:]?",
    re.IGNORECASE,
)
_NEARLY_A_NUMBER = re.compile(r"[-+−<>~]?\s*[.,]?\d|\S*\d$")


@dataclass
class Row:
    """A row's line number in the file, and its cells up to the last that holds anything."""

    line: int
    cells: list[Field]

    def __post_init__(self) -> None:
        while self.cells and self.cells[-1] == "":
            self.cells.pop()

    @cached_property
    def filled(self) -> list[Field]:
        return [cell for cell in self.cells if not is_missing(cell)]

    @cached_property
    def numbers(self) -> int:
        return sum(bool(numbers_in(cell)) for cell in self.filled)

    @cached_property
    def has_reading(self) -> bool:
        """Whether any cell is a number, or looks like a mistyped one such as "3 mm" or "l.5"."""
        return self.numbers > 0 or any(_NEARLY_A_NUMBER.match(str(cell)) for cell in self.filled)

    @property
    def label(self) -> str:
        return str(self.filled[0]) if self.filled else ""

    @property
    def is_comment(self) -> bool:
        return bool(_COMMENT.match(self.label))


@dataclass
class Block:
    """Headings, perhaps a row of units, and the rows beneath."""

    header: Row
    units: Row | None
    body: list[Row] = field(default_factory=list)

    @property
    def is_settings(self) -> bool:
        """Whether it is only a list such as "Pipe diameter, 50", under a title."""
        return all(row.numbers <= 1 and not numbers_in(row.label) for row in self.body)

    def split_body(self) -> tuple[list[Row], list[Row]]:
        """The rows of readings, and the comments, remarks and totals that are left out."""
        data: list[Row] = []
        skipped: list[Row] = []
        for row in self.body:
            is_remark = len(row.filled) < len(self.header.filled) and not row.has_reading
            (skipped if row.is_comment or is_remark else data).append(row)
        # Only at the foot, and only once each: elsewhere "Max" may name a run or a student.
        labels = [row.label for row in data]
        while data and _SUMMARY.fullmatch(data[-1].label) and labels.count(data[-1].label) == 1:
            skipped.append(data.pop())
        return data, sorted(skipped, key=lambda row: row.line)


def find_blocks(rows: list[Row], header_line: int | None = None) -> list[Block]:
    """Every table: a row of words, followed by a row with numbers. Or just the one at `header_line`."""
    blocks: list[Block] = []
    pending: list[Row] = []  # rows since the last that had a number
    for row in rows:
        if not row.filled:
            continue
        if row.is_comment or not row.numbers or row.line == header_line:
            pending.append(row)
            continue
        block = _block_under(pending, row, header_line, blocks[-1] if blocks else None)
        if blocks:
            blocks[-1].body += [above for above in pending if not block or above.line < block.header.line]
        if block:
            block.body += [below for below in pending if below.line > (block.units or block.header).line]
            blocks.append(block)
        if blocks:
            blocks[-1].body.append(row)
        pending = []
    if blocks:
        blocks[-1].body += pending
    if header_line is not None:
        return [block for block in blocks if block.header.line == header_line]
    return [block for block in blocks if not block.is_settings] or blocks


def _block_under(
    above: list[Row], first: Row, header_line: int | None, current: Block | None
) -> Block | None:
    if not above:
        return None
    words = [row for row in above if not row.is_comment or row.line == header_line]
    if not words and current is None and len(above[-1].cells) == len(first.cells):
        # NumPy and many loggers write the headings as a comment.
        last = above[-1]
        words = [Row(last.line, [str(last.cells[0]).lstrip("#/% "), *last.cells[1:]])]
        words = [row for row in words if not row.numbers]
    units = None
    if len(words) > 1 and words[-1].line != header_line and _is_units(words[-1], words[-2]):
        units = words.pop()
    if named := [row for row in words if row.line == header_line]:
        return Block(named[0], units)
    # Within a table, a remark must be as wide as the readings to pass for new headings.
    if current and not current.is_settings:
        candidates = [
            row for row in words if len(row.filled) >= max(first.numbers, 2) and not row.has_reading
        ]
    else:
        candidates = [row for row in words if len(row.filled) >= min(len(first.filled), 2)]
    if not candidates:
        return None
    wide_enough = [row for row in candidates if len(row.cells) >= len(first.cells)]
    return Block((wide_enough or candidates)[-1], units)


def _is_units(row: Row, header: Row) -> bool:
    known = [unit_in_cell(str(cell)) is not None for cell in row.filled]
    return len(row.cells) <= len(header.cells) and 2 * sum(known) > len(known)
