"""The table of best known values: a row for each file."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from deap_vega.formats.files import quote
from deap_vega.formats.tables.cells.faults import TooManyFaults
from deap_vega.formats.tables.cells.reading import Reading
from deap_vega.formats.tables.cells.words import as_text
from deap_vega.formats.tables.columns.header_rows import HeaderRows
from deap_vega.formats.tables.columns.layouts import Layout
from deap_vega.formats.tables.columns.table import Table, open_table
from deap_vega.formats.tables.columns.titles import matches
from deap_vega.formats.tables.grids.csv_file import read_csv
from deap_vega.formats.tables.grids.grid import Value
from deap_vega.model import InputError, Objective
from deap_vega.model.values import Number

_LAYOUT = Layout("best values", (("file",),), ("file", "makespan", "objective"))


@dataclass(frozen=True)
class Known:
    """What is known of a project under one objective. None: nothing."""

    feasible: bool | None = None
    value: float | None = None


@dataclass(frozen=True)
class Listed:
    """One row. An empty value says that the project is infeasible."""

    column: str
    value: Decimal | Number | None

    def under(self, goal: Objective) -> Known:
        if self.value is None:
            return Known(feasible=False)
        if self.column == "objective":
            return Known(True, float(self.value))
        if goal.deadline is not None and self.value > goal.deadline:
            return Known()
        return Known(True, float(self.value) if goal.kind == "makespan" else None)


def read_best(path: Path) -> dict[str, Listed]:
    """By file name, in the order of the rows."""
    try:
        grid = read_csv(path, lambda title: bool(matches(_LAYOUT.name, title)), None)
    except InputError as error:
        raise error.within(path) from None
    if not HeaderRows(grid, _LAYOUT, {}).complete:
        raise InputError(f'{path}: no header row names the column "file"')
    reading = Reading()
    with suppress(TooManyFaults):
        table = open_table(grid, _LAYOUT, reading)
        listed = {} if table is None else _rows(table)
    if reading.faults:
        raise reading.faults.error()
    if not listed:
        raise InputError(f"{path}: it lists no file")
    return listed


def _rows(table: Table) -> dict[str, Listed]:
    columns = table.header.columns.keys() - {"file"}
    if len(columns) != 1:
        table.fault(table.header.row, 0, 'the header needs either "makespan" or "objective"')
        return {}
    column, listed = columns.pop(), {}
    parse: Callable[[Value], Decimal | Number] = table.values.count
    if column == "objective":
        parse = table.values.price
    for row in table.rows:
        name, value = table.required(row, "file", as_text), table.read(row, column, parse)
        if name in listed:
            table.fault(row, "file", f"{quote(name)} is listed twice")
        elif name is not None:
            listed[name] = Listed(column, value)
    return listed
