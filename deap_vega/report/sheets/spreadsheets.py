"""Tables as CSV and as workbooks, in which a user's text never becomes a formula."""

import csv
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from io import BytesIO, StringIO

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet
from rich.cells import cell_len

from deap_vega.formats.cells import put
from deap_vega.model import Result, Tradeoff
from deap_vega.model.values import Number
from deap_vega.report.palette import INK
from deap_vega.report.plan import Plan
from deap_vega.report.sheets import tables
from deap_vega.report.sheets.changes import comparison_table
from deap_vega.report.sheets.schedule import schedule_table
from deap_vega.report.sheets.tables import Table
from deap_vega.report.text import answer
from deap_vega.report.text.words import Cell, plain, shorten, show

_FORMATS: dict[type, str] = {
    Decimal: "#,##0.00",
    float: "0.0%",
    date: "ddd d mmm yyyy",
    datetime: "ddd d mmm yyyy hh:mm",
}
_LONGEST_TEXT = 8000  # well within what a cell holds
_WIDEST_COLUMN = 50


def csv_bytes(table: Table) -> bytes:
    """UTF-8, with the mark that Excel needs only where there is more than ASCII to get wrong."""
    stream = StringIO()
    writer = csv.writer(stream)
    writer.writerow(table.columns)
    writer.writerows(map(_csv_cell, row) for row in table.rows)
    text = stream.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def schedule_workbook(plan: Plan, schedule: Table) -> bytes:
    result = plan.result
    facts = [answer.Fact("Result", result.status, answer.verdict(result)), *answer.facts(result)]
    return _workbook(
        {
            "schedule": schedule,
            "answer": _answer_table(result, facts),
            "costs": tables.cost_table(plan),
            "resource use": tables.resource_table(plan),
            **({"changes": comparison_table(plan, plan.before)} if plan.before else {}),
        }
    )


def tradeoff_workbook(tradeoff: Tradeoff) -> bytes:
    """The curve, any remarks on it, and a sheet with the schedule of each point."""
    sheets = {"curve": tables.tradeoff_table(tradeoff)}
    if tradeoff.warnings or tradeoff.notes:
        verdict = answer.Fact("Result", "", answer.tradeoff_verdict(tradeoff))
        sheets["answer"] = _answer_table(tradeoff, [verdict, *answer.tradeoff_facts(tradeoff)])
    for plan in map(Plan, tradeoff):
        sheets[f"makespan {_plain_number(plan.makespan)}"] = schedule_table(plan)
    return _workbook(sheets)


def _answer_table(found: Result | Tradeoff, facts: Sequence[answer.Fact]) -> Table:
    rows = [
        *(("Warning", "", warning) for warning in found.warnings),
        *facts,
        *(("Note", "", note) for note in found.notes),
    ]
    return Table((answer.title(found.project), "value", "detail"), rows)


def _plain_number(number: Number) -> int | float:
    """A spreadsheet would take 1/3 for a date."""
    return number.numerator if number.denominator == 1 else round(float(number), 9)


def _csv_cell(value: Cell) -> Cell:
    if isinstance(value, Fraction):
        return _plain_number(value)
    if not isinstance(value, str):
        return value
    # Quotes do not stop a spreadsheet from running such a cell; an apostrophe does.
    words = plain(value)
    return f"'{words}" if words.lstrip().startswith(("=", "+", "-", "@")) else words


def _workbook(sheets: Mapping[str, Table]) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    for name, table in sheets.items():
        sheet = book.create_sheet(name)
        _write_header(sheet, table)
        _write_rows(sheet, table)
        _lay_out(sheet, table)
    stream = BytesIO()
    book.save(stream)
    return stream.getvalue()


def _write_header(sheet: Worksheet, table: Table) -> None:
    for column, (name, right) in enumerate(zip(table.columns, table.numeric(), strict=True), 1):
        cell = put(sheet, 1, column, shorten(name, _LONGEST_TEXT))
        cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
        cell.fill = PatternFill("solid", fgColor=INK.lstrip("#"))
        cell.alignment = Alignment(horizontal="right" if right else "left")


def _write_rows(sheet: Worksheet, table: Table) -> None:
    for row, values in enumerate(table.rows, 2):
        for column, value in enumerate(values, 1):
            if isinstance(value, str):
                put(sheet, row, column, shorten(plain(value), _LONGEST_TEXT))
            elif isinstance(value, Fraction):
                put(sheet, row, column, _plain_number(value))
            elif value is not None:
                cell = put(sheet, row, column, value)
                if type(value) in _FORMATS:
                    cell.number_format = _FORMATS[type(value)]


def _lay_out(sheet: Worksheet, table: Table) -> None:
    """Columns wide enough that no number shows as ####, and a header that stays in view."""
    for column, values in enumerate(zip(table.columns, *table.rows, strict=True), 1):
        width = max(cell_len(show(v)) + 4 * isinstance(v, date) for v in set(values))
        sheet.column_dimensions[get_column_letter(column)].width = min(width + 3, _WIDEST_COLUMN)
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
