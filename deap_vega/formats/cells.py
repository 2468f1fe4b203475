"""Writing a value into a workbook so that text stays text."""

import re
from typing import TYPE_CHECKING

from deap_vega.formats.files import quote
from deap_vega.model import InputError

if TYPE_CHECKING:
    from datetime import date
    from decimal import Decimal

    from openpyxl.cell.cell import Cell
    from openpyxl.worksheet.worksheet import Worksheet

MAX_CELL_TEXT = 32_767  # Excel's limit, at which openpyxl would cut text silently
# What XML cannot hold is spelt _xHHHH_ in a workbook, and so is the _ of such a spelling.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


def put(
    sheet: "Worksheet", row: int, column: int, value: "str | float | Decimal | date | None"
) -> "Cell":
    """Set a cell, counting from 1. Text such as `=1+1`, `#N/A` or `007` stays that text."""
    cell: Cell = sheet.cell(row, column)  # type: ignore[assignment]
    if not isinstance(value, str):
        cell.value = value
    elif value:
        text = _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
        if len(text) > MAX_CELL_TEXT:
            raise InputError(f"{quote(value)} is above a cell's limit of {MAX_CELL_TEXT:,} letters")
        cell.value = text
        cell.data_type = "s"
        if value[0] in "=+-@'":
            cell.quotePrefix = True  # or editing the cell would make it a formula after all
    return cell
