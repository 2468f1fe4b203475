"""An experiment's tables, as CSV files and as text."""

import math
from collections.abc import Mapping, Sequence
from io import StringIO
from pathlib import Path

import rich.box
import rich.console
import rich.table

from deap_vega.formats.files import write_whole
from deap_vega.report.sheets.spreadsheets import csv_bytes
from deap_vega.report.sheets.tables import Table
from deap_vega.report.text.words import Cell, plain

Row = Mapping[str, Cell]


def save_csv(path: Path, rows: Sequence[Row]) -> None:
    cells = [[_compact(cell) for cell in row.values()] for row in rows]
    write_whole(path, csv_bytes(Table(list(rows[0]), cells)))


def _compact(cell: Cell) -> Cell:
    """Four decimals, or for a small value such as a p-value three digits. NaN is left empty."""
    if not isinstance(cell, float):
        return cell
    if math.isnan(cell):
        return None
    if cell.is_integer():
        return int(cell)
    return float(f"{cell:.3g}") if abs(cell) < 0.01 else round(cell, 4)


def as_text(rows: Sequence[Mapping[str, str]]) -> str:
    """The columns that hold anything: the first to the left, the others to the right."""
    names = [name for name in rows[0] if any(row[name] for row in rows)]
    table = rich.table.Table(*names, box=rich.box.MARKDOWN)
    for column in table.columns[1:]:
        column.justify = "right"
    for row in rows:
        table.add_row(*(plain(row[name]) for name in names))
    stream = StringIO()
    rich.console.Console(file=stream, width=1000, markup=False, emoji=False).print(table)
    return stream.getvalue().strip()
