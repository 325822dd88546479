"""Reading a student's own lab file into columns with units."""

import os
import re
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from flowlib.tables.columns import headings_of, match_name, read_column
from flowlib.tables.delimited import SPACES, WIDE_GAPS, read_rows
from flowlib.tables.layout import Block, Row, find_blocks
from flowlib.tables.numbers import NumberStyle
from flowlib.tables.spreadsheet import OLD_OR_LOCKED, read_sheets
from flowlib.tables.text_file import decode

MAX_BYTES = 5_000_000
_ROWS_SHOWN = 12


class LabTable(Mapping[str, Any]):
    """A file's columns by name, in any case and without the unit.

    A column of numbers is a pint quantity, with NaN where a reading is missing; any other is a tuple of
    text. `skipped` lists the (line, text) of each comment, remark or total left out beneath the headings.
    """

    def __init__(self, columns: dict[str, Any], skipped: list[tuple[int, str]]) -> None:
        self._columns = columns
        self.skipped = tuple(skipped)

    def __getitem__(self, name: str) -> Any:
        found = match_name(name, list(self._columns))
        if found is None:
            raise KeyError(f"There is no column {name!r}. The columns are: {', '.join(self._columns)}")
        return self._columns[found]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __repr__(self) -> str:
        shown = []
        for name, column in self._columns.items():
            if isinstance(column, tuple):
                cells = [name, *column[:_ROWS_SHOWN]]
            else:
                unit = re.sub(r"\b(m?)l\b", r"\1L", f"{column.units:~P}")  # a small l looks like a 1
                cells = [f"{name} ({unit})" if unit else name]
                cells += [f"{value:.6g}" for value in column.magnitude[:_ROWS_SHOWN]]
            shown.append([cell.rjust(max(map(len, cells))) for cell in cells])
        lines = ["  ".join(cells).rstrip() for cells in zip(*shown, strict=True)]
        if len(column) > _ROWS_SHOWN:
            lines.append(f"... {len(column)} rows in all")
        lines += [f"Left out line {line}: {text}" for line, text in self.skipped[:_ROWS_SHOWN]]
        return "\n".join(lines)


def read_lab_file(
    path: str | os.PathLike[str],
    *,
    units: Mapping[str, str] | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
    header_line: int | None = None,
) -> LabTable:
    """Read a CSV, TSV or xlsx file of up to 5 MB, whose headings carry units, as in "Head (mm)".

    The encoding, delimiter, decimal mark and place of the table are found from the file. Where it could be
    read in two ways, a ValueError names the line and the option that settles it. `units` gives or replaces
    the units of columns, by name.
    """
    if decimal not in (None, ".", ","):
        raise ValueError(f'decimal must be "." or ",", not {decimal!r}.')
    if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
        raise ValueError(f'delimiter must be one character, such as ";" or "\\t", not {delimiter!r}.')
    if header_line is not None and (not isinstance(header_line, int) or header_line < 1):
        raise ValueError(f"header_line counts from 1, so it cannot be {header_line!r}.")
    try:
        data = _load(Path(path))
        if data.startswith(b"PK\x03\x04"):
            rows, delimiter = _sheet_rows(data, sheet, header_line), None
        else:
            rows, delimiter = read_rows(decode(data).text, delimiter, header_line)
        return _table(_only_block(rows, header_line), units or {}, decimal, delimiter)
    except ValueError as error:
        raise ValueError(f"{Path(path).name}: {error}") from None


def _load(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ValueError(f"{error.strerror}. Check the file's name, and the folder that it is in.") from None
    if len(data) > MAX_BYTES:
        raise ValueError(
            f"It is over the limit of {MAX_BYTES // 10**6} MB. Keep only the rows that you need."
        )
    if data.startswith(OLD_OR_LOCKED):
        raise ValueError("It is an old xls workbook, or has a password. Save it as plain xlsx or CSV.")
    return data


def _sheet_rows(data: bytes, sheet: str | None, header_line: int | None) -> list[Row]:
    sheets = read_sheets(data)
    if sheet is not None:
        if sheet not in sheets:
            raise ValueError(f"There is no sheet {sheet!r}. The sheets are: {', '.join(sheets)}.")
        return sheets[sheet]
    blocks = {name: find_blocks(rows, header_line) for name, rows in sheets.items()}
    names = [name for name, found in blocks.items() if any(not block.is_settings for block in found)]
    names = names or [name for name, found in blocks.items() if found]
    if len(names) > 1:
        raise ValueError(
            f'There are tables on the sheets {", ".join(names)}. Choose, as in sheet="{names[0]}".'
        )
    return sheets[names[0]] if names else []


def _only_block(rows: list[Row], header_line: int | None) -> Block:
    blocks = find_blocks(rows, header_line)
    if not blocks:
        where = "" if header_line is None else f" at line {header_line}"
        raise ValueError(
            f'There is no table{where}. It needs a row of headings with units, such as "Head (mm)", and '
            "beneath it rows of plain numbers."
        )
    if len(blocks) > 1:
        first, second = (block.header.line for block in blocks[:2])
        raise ValueError(
            f"Lines {first} and {second} both look like the headings of a table. Choose one, as in "
            f"header_line={first}, or start a line that is only a remark with #."
        )
    return blocks[0]


def _table(block: Block, given: Mapping[str, str], decimal: str | None, delimiter: str | None) -> LabTable:
    rows, skipped = block.split_body()
    if not rows:
        raise ValueError(f"There are no readings under the headings on line {block.header.line}.")
    width = len(block.header.cells)
    for row in rows:
        _check_width(row, block.header, delimiter)
    grid = [row.cells + [""] * (width - len(row.cells)) for row in rows]
    headings = headings_of(block, given, grid)
    usual = "." if delimiter == "," else None
    style = NumberStyle((cell for cells in grid for cell in cells), given=decimal, usual=usual)
    columns = {
        name: read_column(
            name, unit, [(row.line, cells[i]) for row, cells in zip(rows, grid, strict=True)], style
        )
        for i, (name, unit) in headings.items()
    }
    for row in skipped:
        if row.numbers and not row.is_comment:
            warnings.warn(
                f"Line {row.line}, {row.label!r}, is taken for a summary and left out.", stacklevel=3
            )
    return LabTable(columns, [(row.line, " ".join(map(str, row.filled))) for row in skipped])


def _check_width(row: Row, header: Row, delimiter: str | None) -> None:
    count, width = len(row.cells), len(header.cells)
    if count > width:
        remedy = "If some commas are decimal, save it with semicolons between values. " * (delimiter == ",")
    elif count < width and delimiter in (SPACES, WIDE_GAPS):
        remedy = "Spaces cannot show which is missing: write NA in its place. "
    else:
        return
    raise ValueError(
        f"Line {row.line} has {count} values, but line {header.line} has {width} headings. "
        f"{remedy}Each column needs one heading."
    )
