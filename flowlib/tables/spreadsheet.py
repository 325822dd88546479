"""Rows from the sheets of an xlsx workbook."""

import io
import warnings
import zipfile
from contextlib import closing
from typing import Any

import openpyxl

from flowlib.tables.delimited import tidy
from flowlib.tables.layout import Row
from flowlib.tables.numbers import Cell

MAX_UNPACKED_BYTES = 50_000_000
_MAX_CELLS = 2_000_000


class _RefusalError(ValueError):
    """A message of ours, to tell it from whatever a damaged file makes openpyxl raise."""


def read_sheets(data: bytes) -> dict[str, list[Row]]:
    """The visible sheets by name. A formula gives the value that it had when the file was saved."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise _RefusalError(
                    f"It unpacks to over {MAX_UNPACKED_BYTES // 10**6} MB. Save the readings alone."
                )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no readings
            with closing(_open(data, values=True)) as values, closing(_open(data, values=False)) as formulas:
                return {
                    sheet.title: _rows(sheet, formulas[sheet.title])
                    for sheet in values.worksheets
                    if sheet.sheet_state == "visible"
                }
    except _RefusalError as error:
        raise ValueError(str(error)) from None
    except Exception as error:
        raise ValueError(
            "It is damaged, or is not an xlsx workbook. Save it again as xlsx or CSV."
        ) from error


def _open(data: bytes, values: bool) -> Any:
    return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)


def _rows(values: Any, formulas: Any) -> list[Row]:
    values.reset_dimensions()  # some programs record a wrong size, which would cut the table short
    formulas.reset_dimensions()
    rows, count = [], 0
    for number, (cells, sources) in enumerate(zip(values.rows, formulas.values, strict=True), 1):
        count += len(cells)
        if count > _MAX_CELLS:
            raise _RefusalError(
                f"A sheet has over {_MAX_CELLS:,} cells. Copy the readings to a new workbook."
            )
        if cells:
            rows.append(Row(number, [_cell(*pair) for pair in zip(cells, sources, strict=True)]))
    return rows


def _cell(cell: Any, source: Any) -> Cell:
    value = cell.value
    if value is None:
        if source is not None and cell.data_type == "n":
            raise _RefusalError(
                f"The formula in {cell.coordinate} has no value yet. Open the workbook and save it again."
            )
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        shown_as_percentage = "%" in cell.number_format.replace('"%"', "").replace("\\%", "")
        return f"{value * 100:.12e}%" if shown_as_percentage else float(value)
    return tidy(str(value))
