"""The sheets of an Excel 97-2003 workbook as grids, through xlrd."""

import io
from pathlib import Path
from typing import Any

import xlrd
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from deap_vega.formats.tables.grids.archive import damage_named
from deap_vega.formats.tables.grids.grid import INDENT_STEP, Grid, Unreadable, Value, sheet_grid
from deap_vega.formats.tables.grids.styles import Style

_DAMAGED = "this is no .xls workbook, has a password, or is damaged"


class XlsWorkbook:
    def __init__(self, path: Path, data: bytes) -> None:
        self._path = path
        with damage_named(_DAMAGED, Exception):  # xlrd fails in many ways on a damaged file
            self._book = book = xlrd.open_workbook(
                file_contents=data,
                logfile=io.StringIO(),
                formatting_info=True,
                on_demand=True,
                ragged_rows=True,
            )
            self.sheets: list[str] = book.sheet_names()
            self._styles = [self._style(style) for style in book.xf_list]
        self._epoch = MAC_EPOCH if book.datemode else WINDOWS_EPOCH

    def grid(self, sheet: str, most_rows: int | None = None) -> Grid:
        grid = sheet_grid(self._path, sheet)
        with damage_named(_DAMAGED, Exception):
            cells = self._book.sheet_by_name(sheet)
            for row in range(cells.nrows):
                if len(grid.rows) == most_rows:
                    break
                for column, cell in enumerate(cells.row(row), 1):
                    if cell.value != "":
                        style = self._styles[cell.xf_index]
                        grid.add(row + 1, column, self._value(cell, style), style.indent)
            grid.groups = {row + 1: own.outline_level for row, own in cells.rowinfo_map.items()}
            merged = cells.merged_cells
            grid.merge((left + 1, top + 1, right, bottom) for top, bottom, left, right in merged)
        return grid

    def _style(self, style: Any) -> Style:
        shown = self._book.format_map.get(style.format_key)
        found = Style.of(
            (shown and shown.format_str) or "", style.alignment.indent_level * INDENT_STEP
        )
        return (
            found._replace(is_date=True) if shown and shown.type == xlrd.formatting.FDT else found
        )

    def _value(self, cell: Any, style: Style) -> Value:
        match cell.ctype:
            case xlrd.XL_CELL_TEXT:
                return str(cell.value)
            case xlrd.XL_CELL_BOOLEAN:
                return "TRUE" if cell.value else "FALSE"
            case xlrd.XL_CELL_ERROR:
                return Unreadable(
                    f"the cell holds the error {xlrd.error_text_from_code[cell.value]}"
                )
        return style.value(float(cell.value), self._epoch)
