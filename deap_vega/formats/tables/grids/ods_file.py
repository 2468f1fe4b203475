"""The sheets of an OpenDocument spreadsheet as grids, through calamine."""

import io
from datetime import date, datetime
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

from deap_vega.formats.limits import MAX_FIELDS
from deap_vega.formats.tables.grids.archive import Archive, damage_named
from deap_vega.formats.tables.grids.grid import (
    Grid,
    Unreadable,
    Value,
    date_cell,
    number_cell,
    sheet_grid,
)
from deap_vega.model import InputError

_DAMAGED = "this is no .ods workbook, has a password, or is damaged"
Range = tuple[int, int, int, int]


class OdsWorkbook:
    def __init__(self, path: Path, data: bytes) -> None:
        self._path = path
        self._merged: dict[str, list[Range]] = {}
        self._errors: dict[str, list[tuple[int, int]]] = {}
        with damage_named(_DAMAGED, CalamineError):
            self._survey(Archive(data))
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self.sheets = self._book.sheet_names

    def grid(self, sheet: str, most_rows: int | None = None) -> Grid:
        grid = sheet_grid(self._path, sheet)
        with damage_named(_DAMAGED, CalamineError):
            lines = self._book.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
        for row, line in enumerate(lines, 1):
            if len(grid.rows) == most_rows:
                break
            for column, value in enumerate(line, 1):
                if value != "":
                    grid.add(row, column, _value(value))
        for at in self._errors.get(sheet, ()):
            grid.add(*at, Unreadable("the cell holds an error"))
        grid.merge(self._merged.get(sheet, ()))
        return grid

    def _survey(self, archive: Archive) -> None:
        """Find what calamine does not tell, and refuse a sheet that would use up its memory."""
        merged: list[Range] = []
        errors: list[tuple[int, int]] = []
        row, column, widest, extent = 1, 1, 0, 0
        for tag, given, _, _, above in archive.elements("content.xml"):
            own = {name.rpartition(":")[2]: value for name, value in given.items()}
            if tag in ("table-cell", "covered-table-cell"):
                down, across = (int(own.get(f"number-{n}-spanned", 1)) for n in ("rows", "columns"))
                if down * across > 1:
                    merged.append((column, row, column + across - 1, row + down - 1))
                if given.get("calcext:value-type") == "error":
                    errors.append((row, column))
                column += int(own.get("number-columns-repeated", 1))
                if "value-type" in own or "formula" in own:
                    widest = max(widest, column)
                    rows = row + int(above.get("table:number-rows-repeated", 1))
                    if extent + widest * rows > MAX_FIELDS:
                        raise InputError(
                            f"the workbook is above the limit of {MAX_FIELDS:,} fields"
                        )
                    last = widest * rows
            elif tag == "table-row":
                row, column = row + int(own.get("number-rows-repeated", 1)), 1
            elif tag == "table":
                self._merged[own["name"]], self._errors[own["name"]] = merged, errors
                merged, errors, row, extent = [], [], 1, extent + (last if widest else 0)
                widest = 0


def _value(value: object) -> Value:
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return number_cell(float(value))
    if isinstance(value, datetime):
        return date_cell(value)
    if isinstance(value, str | date):
        return value
    return Unreadable(f"the cell holds the time {value}")
