"""The cells that hold links, which may name their activities by WBS code instead of by id."""

from collections import Counter
from decimal import Decimal
from typing import NamedTuple

from deap_vega.formats.tables.cells.links import Written, parse_links
from deap_vega.formats.tables.cells.names import Names
from deap_vega.formats.tables.cells.words import as_id
from deap_vega.formats.tables.columns.table import Table
from deap_vega.formats.tables.grids.grid import Value
from deap_vega.formats.tables.plan.tasks import Tasks
from deap_vega.model import InputError


class LinkCell(NamedTuple):
    """The links in one cell, and the faults of the rest of it."""

    row: int
    column: int
    links: list[Written]
    faults: list[str]


def link_cell(table: Table, row: int, column: int, ids: Names) -> LinkCell:
    return LinkCell(row, column, *_parsed(table.cell(row, column), ids))


def by_wbs(tasks: Tasks, table: Table, cells: list[LinkCell]) -> list[LinkCell]:
    """All of these cells read as WBS codes, if that mends most of their faults."""
    faulty = sum(bool(cell.faults) for cell in cells)
    for column in map(tasks.table.column, ("wbs", "outline number") if faulty else ()):
        if column in (0, tasks.id_column):
            continue
        ids = _ids_by_code(tasks, column)
        codes = Names(ids)
        others = [_coded(table, cell, codes, ids) for cell in cells]
        if 2 * sum(bool(cell.faults) for cell in others) < faulty:
            tasks.code_column = column
            if any(_could_be_ids(table, *pair) for pair in zip(cells, others, strict=True)):
                words = "Links are taken as the codes in this column, though some could be ids"
                table.reading.findings.warn(words, tasks.table.title(column))
            return others
    return cells


def _ids_by_code(tasks: Tasks, column: int) -> dict[str, str]:
    """A code that several rows share names a group, not a row."""
    codes = {task.id: tasks.table.peek(task.row, column, as_id) for task in tasks}
    counts = Counter(codes.values())
    return {code: id for id, code in codes.items() if code and counts[code] == 1}


def _coded(table: Table, cell: LinkCell, codes: Names, ids: dict[str, str]) -> LinkCell:
    value = table.cell(cell.row, cell.column)
    # A spreadsheet makes a number of the code 1.2, and the same number of 1.20.
    if isinstance(value, Decimal) and as_id(value) in codes and f"{as_id(value)}0" not in codes:
        value = as_id(value)
    links, faults = _parsed(value, codes)
    return cell._replace(links=[link._replace(id=ids[link.id]) for link in links], faults=faults)


def _could_be_ids(table: Table, by_id: LinkCell, by_code: LinkCell) -> bool:
    """The number 1.2 can also be what became of the list 1,2."""
    is_number = isinstance(table.cell(by_id.row, by_id.column), Decimal)
    return by_id != by_code and (is_number or not by_id.faults)


def _parsed(value: Value | None, ids: Names) -> tuple[list[Written], list[str]]:
    try:
        return ([], []) if value is None else parse_links(value, ids)
    except InputError as error:
        return [], list(error.faults)
