"""Lays the sheets out in an .xlsx file."""

import io
from datetime import datetime
from decimal import Decimal

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from deap_vega.formats.cells import put
from deap_vega.formats.tables.writing.help import HELP
from deap_vega.formats.tables.writing.sheets import Record, Sheet, project_sheets
from deap_vega.model import Project

# Formatted as text, so that a typed 1,2 or 007 does not become a number.
_TEXTS = ("id", "name", "predecessors", "mode", "resource", "parent")
_PRICES = ("fixed cost", "unit cost", "late cost")
_BOLD = Font(bold=True)
_DEEPEST = 15  # steps of indentation that a cell can have


def render(project: Project) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "deap-vega"
    for sheet in project_sheets(project):
        _add_sheet(book, sheet)
    book["activities"].freeze_panes = "C2"
    for cell in book["project"]["B"]:
        cell.alignment = Alignment(horizontal="left")
    titles = ("sheet", "column", "what to write")
    lines: list[Record] = [dict(zip(titles, line, strict=True)) for line in HELP]
    for cells in _add_sheet(book, Sheet("help", titles, lines), widest=90).iter_rows(min_row=2):
        for cell in cells:
            cell.alignment = Alignment(wrap_text=True, vertical="top")
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _add_sheet(book: Workbook, content: Sheet, widest: int = 45) -> Worksheet:
    sheet: Worksheet = book.create_sheet(content.name)
    for column, title in enumerate(content.columns, 1):
        head = put(sheet, 1, column, title)
        head.font, head.fill = _BOLD, PatternFill("solid", fgColor="DDE6F0")
        dimension = sheet.column_dimensions[get_column_letter(column)]
        width = max(10, len(title), _fill_column(sheet, column, title, content))
        dimension.width = min(width + 3, widest)
        if title in _TEXTS:
            dimension.number_format = "@"
    sheet.freeze_panes = "A2"
    return sheet


def _fill_column(sheet: Worksheet, column: int, title: str, content: Sheet) -> int:
    """Returns the length of its longest cell."""
    longest = 0
    for index, record in enumerate(content.records):
        value = record.get(title)
        if value is None and title not in _TEXTS:
            continue
        cell, depth = put(sheet, index + 2, column, value), 0
        if title in _TEXTS:
            cell.number_format = "@"
        elif isinstance(value, datetime):
            cell.number_format = "yyyy-mm-dd hh:mm" + ":ss" * bool(value.second)
        elif isinstance(value, Decimal) and title in _PRICES:
            cell.number_format = "#,##0.00#######"
        if title == "name" and content.depths and (depth := content.depths[index]):
            cell.alignment = Alignment(horizontal="left", indent=min(depth, _DEEPEST))
        if title == "name" and record.get("summary"):
            cell.font = _BOLD
        longest = max(longest, len(str(value)) + 2 * depth)
    return longest
